//! Evaluation of ground terms, by the logic: guards are not checked.

use super::prover::{Halt, Host};
use super::world::World;
use crate::lisp::number::Rational;
use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::{Kind, Term, primitive};
use num_traits::{One, Zero};

/// The most calls that may be under way at once.
const DEEPEST: u32 = 400_000;
/// The most bits in a power.
const LARGEST_POWER: u64 = 1 << 24;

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
        self.evaluate(
            &Term::apply(
                function,
                args.into_iter().map(Term::quote).collect::<Vec<_>>(),
            ),
            &[],
            &[],
        )
    }

    /// With each of `names` bound to its value.
    pub fn evaluate(&mut self, term: &Term, names: &[Symbol], values: &[Object]) -> Value {
        match term.kind() {
            Kind::Quote(value) => Ok(value.clone()),
            Kind::Var(name) => names
                .iter()
                .position(|it| it == name)
                .and_then(|at| values.get(at))
                .cloned()
                .ok_or(Stuck::Unbound(*name)),
            _ if self.depth > DEEPEST => Err(Stuck::TooLarge),
            _ => {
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
        outer: &[Object],
    ) -> Value
    where
        'a: 't,
    {
        let mut own: Option<Vec<Object>> = None;
        loop {
            let values = own.as_deref().unwrap_or(outer);
            if let Some((s::IF, [test, yes, no])) = term.call() {
                let value = self.evaluate(test, names, values)?;
                if !value.is_nil() && test == yes {
                    return Ok(value);
                }
                term = if value.is_nil() { no } else { yes };
                continue;
            }
            let args = term
                .args()
                .iter()
                .map(|arg| self.evaluate(arg, names, values))
                .collect::<Result<Vec<_>, _>>()?;
            (term, names) = match term.kind() {
                Kind::Var(_) | Kind::Quote(_) => return self.evaluate(term, names, values),
                Kind::Lambda(lambda, _) => (&lambda.body, lambda.formals.as_slice()),
                Kind::Call(name, _) => {
                    if let Some(value) = primitive::apply(*name, &args)
                        .map(Ok)
                        .or_else(|| self.native(*name, &args))
                    {
                        return value;
                    }
                    self.host.poll()?;
                    let defined = self.world.function(*name).and_then(|function| {
                        Some((function.body.as_ref()?, function.formals.as_slice()))
                    });
                    defined.ok_or(Stuck::Undefined(*name))?
                }
            };
            own = Some(args);
        }
    }

    /// Functions of the prelude that have no body, or one too slow to run.
    fn native(&self, function: Symbol, args: &[Object]) -> Option<Value> {
        Some(Ok(match (function.system_name(), args) {
            ("LEXORDER", [a, b]) => primitive::lexorder(a, b).is_le().into(),
            ("INTERN-IN-PACKAGE-OF-SYMBOL", [name, witness]) => {
                match name.text().zip(witness.symbol()) {
                    Some((name, witness)) => self
                        .world
                        .vocabulary
                        .style
                        .packages
                        .intern(witness.package(), name)
                        .into(),
                    None => Object::NIL,
                }
            }
            ("HARD-ERROR", [_, message, _]) => return Some(Err(Stuck::HardError(message.clone()))),
            ("LEN", [list]) => Object::Int(list.iter().count() as i64),
            ("NONNEGATIVE-INTEGER-QUOTIENT", [i, j]) => {
                let natural = |n: &Object| {
                    n.rational()
                        .filter(|n| n.is_integer() && *n >= Rational::zero())
                };
                (natural(i)? / natural(j).filter(|j| !j.is_zero())?)
                    .floor()
                    .into()
            }
            ("EXPT", [base, power]) => {
                let (base, power) = (
                    base.rational().filter(|base| !base.is_zero())?,
                    power.rational().filter(Rational::is_integer)?,
                );
                let bits = base.numer().bits() + base.denom().bits();
                match i32::try_from(power.numer())
                    .ok()
                    .filter(|power| u64::from(power.unsigned_abs()) * bits <= LARGEST_POWER)
                {
                    Some(power) => base.pow(power).into(),
                    None if base.is_one() => base.into(),
                    None => return Some(Err(Stuck::TooLarge)),
                }
            }
            _ => return None,
        }))
    }
}
