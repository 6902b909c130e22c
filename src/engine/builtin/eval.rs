//! Evaluation of ground terms, by the logic: guards are not checked.

use super::prover::{Halt, Host};
use super::world::World;
use crate::lisp::number::Rational;
use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::{Kind, Term, primitive};
use num_traits::{One, Signed, Zero};
use std::borrow::Cow;

/// The most calls that may be under way at once.
const DEEPEST: u32 = 400_000;
/// The most bits in a power.
const LARGEST_POWER: u64 = 1 << 24;

/// Why a term has no value.
#[derive(Debug, thiserror::Error)]
pub enum Stuck {
    #[error("{0} has no definition to evaluate")]
    Undefined(Symbol),
    #[error("the variable {0} has no value")]
    Unbound(Symbol),
    #[error("the evaluation is too deep or its numbers too large")]
    TooLarge,
    #[error("{0}")]
    HardError(Object),
    #[error(transparent)]
    Halted(#[from] Halt),
}

type Value = Result<Object, Stuck>;

pub struct Evaluator<'a> {
    world: &'a World,
    host: &'a dyn Host,
    /// How many calls are under way.
    depth: u32,
}

impl<'a> Evaluator<'a> {
    pub fn new(world: &'a World, host: &'a dyn Host) -> Self {
        Self {
            world,
            host,
            depth: 0,
        }
    }

    pub fn call(&mut self, function: Symbol, args: Vec<Object>) -> Value {
        let args: Vec<Term> = args.into_iter().map(Term::quote).collect();
        self.evaluate(&Term::apply(function, args), &[], &[])
    }

    /// With each of `names` bound to its value.
    pub fn evaluate(&mut self, term: &Term, names: &[Symbol], values: &[Object]) -> Value {
        match term.kind() {
            Kind::Quote(value) => Ok(value.clone()),
            Kind::Var(name) => {
                let binding = names.iter().zip(values).find(|(bound, _)| *bound == name);
                let (_, value) = binding.ok_or(Stuck::Unbound(*name))?;
                Ok(value.clone())
            }
            Kind::Call(..) | Kind::Lambda(..) => {
                if self.depth > DEEPEST {
                    return Err(Stuck::TooLarge);
                }
                self.depth += 1;
                let value = deep(|| self.compound(term, names, values));
                self.depth -= 1;
                value
            }
        }
    }

    /// A call in tail position takes the place of its caller, so that a loop needs no stack.
    fn compound<'t>(
        &mut self,
        mut term: &'t Term,
        mut names: &'t [Symbol],
        outer_values: &[Object],
    ) -> Value
    where
        'a: 't,
    {
        let mut values = Cow::Borrowed(outer_values);
        loop {
            if let Some((s::IF, [test, yes, no])) = term.call() {
                let value = self.evaluate(test, names, &values)?;
                if value.is_nil() {
                    term = no;
                } else if test == yes {
                    // This is an `OR`, whose first argument must not be evaluated twice.
                    return Ok(value);
                } else {
                    term = yes;
                }
                continue;
            }
            let mut args = Vec::with_capacity(term.args().len());
            for arg in term.args() {
                args.push(self.evaluate(arg, names, &values)?);
            }
            match term.kind() {
                Kind::Var(_) | Kind::Quote(_) => return self.evaluate(term, names, &values),
                Kind::Lambda(lambda, _) => {
                    term = &lambda.body;
                    names = &lambda.formals;
                }
                Kind::Call(name, _) => {
                    if let Some(value) = primitive::apply(*name, &args) {
                        return Ok(value);
                    }
                    if let Some(result) = self.native(*name, &args) {
                        return result;
                    }
                    self.host.poll()?;
                    let function = self.world.function(*name).ok_or(Stuck::Undefined(*name))?;
                    term = function.body.as_ref().ok_or(Stuck::Undefined(*name))?;
                    names = &function.formals;
                }
            }
            values = Cow::Owned(args);
        }
    }

    /// Functions of the prelude that have no body, or one too slow to run. `None` leaves the call
    /// to the body.
    fn native(&self, function: Symbol, args: &[Object]) -> Option<Value> {
        Some(match (function.system_name(), args) {
            ("LEXORDER", [a, b]) => Ok(primitive::lexorder(a, b).is_le().into()),
            ("INTERN-IN-PACKAGE-OF-SYMBOL", [name, witness]) => Ok(self.intern(name, witness)),
            ("HARD-ERROR", [_, message, _]) => Err(Stuck::HardError(message.clone())),
            ("LEN", [list]) => Ok(Object::Int(list.iter().count() as i64)),
            ("MEMBER-EQUAL", [item, list]) => Ok(member(item, list)),
            ("NONNEGATIVE-INTEGER-QUOTIENT", [i, j]) => Ok(natural_quotient(i, j)?),
            ("EXPT", [base, power]) => expt(base, power)?,
            _ => return None,
        })
    }

    fn intern(&self, name: &Object, witness: &Object) -> Object {
        let (Some(name), Some(witness)) = (name.text(), witness.symbol()) else {
            return Object::NIL;
        };
        let packages = &self.world.vocabulary.style.packages;
        packages.intern(witness.package(), name).into()
    }
}

fn member(item: &Object, mut list: &Object) -> Object {
    while let Some((first, rest)) = list.pair() {
        if first == item {
            return list.clone();
        }
        list = rest;
    }
    Object::NIL
}

/// For a natural number and a positive integer.
fn natural_quotient(dividend: &Object, divisor: &Object) -> Option<Object> {
    let dividend = integer(dividend).filter(|n| !n.is_negative())?;
    let divisor = integer(divisor).filter(Rational::is_positive)?;
    Some((dividend / divisor).floor().into())
}

/// For a rational base other than zero, and an integer power.
fn expt(base: &Object, power: &Object) -> Option<Value> {
    let base = base.rational().filter(|base| !base.is_zero())?;
    let power = integer(power)?;
    if base.is_one() {
        return Some(Ok(base.into()));
    }
    let bits = base.numer().bits() + base.denom().bits();
    Some(match i32::try_from(power.numer()) {
        Ok(power) if u64::from(power.unsigned_abs()) * bits <= LARGEST_POWER => {
            Ok(base.pow(power).into())
        }
        _ => Err(Stuck::TooLarge),
    })
}

fn integer(object: &Object) -> Option<Rational> {
    object.rational().filter(Rational::is_integer)
}
