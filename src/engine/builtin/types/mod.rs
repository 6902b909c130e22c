//! Type-set reasoning: the types that a term may have, under what is assumed.

mod arithmetic;
mod assume;
mod formula;
mod forward;
mod normalize;

pub use formula::type_hyps;
pub use forward::Context;

use super::prover::Prover;
use super::world::{Recognizer, TypeRule};
use crate::lisp::{Symbol, deep, s};
use crate::logic::matching::unify;
use crate::logic::{Kind, Subst, Term, TypeAlist, TypeSet};

/// How deep the hypotheses of type-prescription rules are followed.
const DEEPEST_HYP: u32 = 3;
/// A larger term gets only the type of its function, so that a small graph never takes long.
const LARGEST: u32 = 5_000;

pub fn truth(can_be_true: bool, can_be_false: bool) -> TypeSet {
    let when = |condition, set| if condition { set } else { TypeSet::EMPTY };
    when(can_be_true, TypeSet::T) | when(can_be_false, TypeSet::NIL)
}

/// Whether a value of that type is sure to be true, or to be false.
pub fn verdict(set: TypeSet) -> Option<bool> {
    if set == TypeSet::NIL {
        Some(false)
    } else {
        (!set.meets(TypeSet::NIL)).then_some(true)
    }
}

impl Prover<'_> {
    /// What the type-alist itself says of `term`.
    pub fn assumed_type(&self, term: &Term, assumed: &TypeAlist) -> Option<TypeSet> {
        let find = |term: &Term| {
            assumed
                .iter()
                .find(|(known, _)| known == term)
                .map(|(_, set)| *set)
        };
        let Some((equiv, left, right)) = self.world.equivalence(term) else {
            return find(term);
        };
        let (left, right) = (
            self.representative(equiv, left, assumed),
            self.representative(equiv, right, assumed),
        );
        if left == right {
            return Some(TypeSet::T);
        }
        let is_it = |a: &Term, b: &Term| {
            let (a, b) = (
                self.representative(equiv, a, assumed),
                self.representative(equiv, b, assumed),
            );
            (a, b) == (left, right) || (b, a) == (left, right)
        };
        let is_denial = |(known, set): &&(Term, TypeSet)| {
            *set == TypeSet::NIL
                && matches!(known.call(), Some((relation, [a, b])) if relation == equiv && is_it(a, b))
        };
        assumed.iter().find(is_denial).map(|_| TypeSet::NIL)
    }

    /// The least term assumed equivalent to `term`. Each assumed equivalence has its larger side first.
    pub fn representative<'t>(
        &self,
        equiv: Symbol,
        mut term: &'t Term,
        assumed: &'t TypeAlist,
    ) -> &'t Term {
        while let Some((known, _)) = assumed.iter().find(|(known, set)| {
            *set == TypeSet::T
                && known.function() == Some(equiv)
                && known.args().first() == Some(term)
        }) {
            term = &known.args()[1];
        }
        term
    }

    pub fn recognizer(&self, term: &Term) -> Option<&Recognizer> {
        self.world.called(term)?.recognizers.iter().find(|it| {
            it.rune
                .as_ref()
                .is_none_or(|rune| self.theory.enables(rune))
        })
    }

    pub fn type_set(&self, term: &Term, assumed: &TypeAlist) -> TypeSet {
        self.type_at(term, assumed, 0)
    }

    /// Whether `term` is sure to be true, or false.
    pub fn decide(&self, term: &Term, assumed: &TypeAlist) -> Option<bool> {
        self.tentatively(|| verdict(self.type_set(term, assumed)))
    }

    fn type_at(&self, term: &Term, assumed: &TypeAlist, depth: u32) -> TypeSet {
        let given = match term.value() {
            Some(value) => return TypeSet::of(value),
            None => self.assumed_type(term, assumed).unwrap_or(TypeSet::UNKNOWN),
        };
        let of = |arg: &Term| {
            if term.size() > LARGEST {
                TypeSet::UNKNOWN
            } else {
                deep(|| self.type_at(arg, assumed, depth))
            }
        };
        let computed = match term.kind() {
            Kind::Lambda(lambda, args) if term.size() <= LARGEST => {
                let bound = lambda
                    .formals
                    .iter()
                    .zip(args)
                    .fold(TypeAlist::EMPTY, |so_far, (formal, arg)| {
                        so_far.push((Term::var(*formal), of(arg)))
                    });
                deep(|| self.type_at(&lambda.body, &bound, depth))
            }
            Kind::Call(s::IF, args) if term.size() <= LARGEST => {
                let branches = deep(|| self.assume(&args[0], assumed));
                let branch = |arm: &Term, assumed: Option<TypeAlist>| {
                    assumed.map_or(TypeSet::EMPTY, |assumed| {
                        deep(|| self.type_at(arm, &assumed, depth))
                    })
                };
                let yes = branch(&args[1], branches.if_true)
                    & if args[0] == args[1] {
                        TypeSet::NON_NIL
                    } else {
                        TypeSet::UNKNOWN
                    };
                yes | branch(&args[2], branches.if_false)
            }
            Kind::Call(function, args) => {
                let primitive = match (self.recognizer(term), &args[..]) {
                    (Some(recognizer), [arg]) => self.recognized(recognizer, of(arg)),
                    _ => self.primitive_type(*function, args, assumed, &of),
                };
                let rules = self
                    .world
                    .function(*function)
                    .into_iter()
                    .flat_map(|function| &function.types);
                rules.fold(primitive, |so_far, rule| {
                    self.prescribe(rule, term, so_far, (assumed, depth), &of)
                        .unwrap_or(so_far)
                })
            }
            _ => TypeSet::UNKNOWN,
        };
        given & computed
    }

    /// A recognizer need not be Boolean: its own type-prescription says whether it is.
    fn recognized(&self, recognizer: &Recognizer, arg: TypeSet) -> TypeSet {
        let (can_be_true, can_be_false) = (
            arg.meets(recognizer.if_true),
            arg.meets(recognizer.if_false),
        );
        recognizer
            .rune
            .iter()
            .filter(|_| can_be_true != can_be_false)
            .for_each(|rune| self.uses(rune));
        let other_truths = if can_be_true && recognizer.rune.is_some() {
            TypeSet::NON_NIL
        } else {
            TypeSet::EMPTY
        };
        truth(can_be_true, can_be_false) | other_truths
    }

    /// A narrower type than `so_far`, if the rule gives one.
    fn prescribe(
        &self,
        rule: &TypeRule,
        term: &Term,
        so_far: TypeSet,
        (assumed, depth): (&TypeAlist, u32),
        of: &dyn Fn(&Term) -> TypeSet,
    ) -> Option<TypeSet> {
        if so_far.is_within(rule.set)
            || !self.theory.enables(&rule.rune)
            || depth >= DEEPEST_HYP && !rule.hyps.is_empty()
        {
            return None;
        }
        self.tentatively(|| {
            let matched = unify(&rule.term, term, &Subst::EMPTY)?;
            let subst = rule.hyps.iter().try_fold(matched, |subst, hyp| {
                self.establish(hyp, &subst, assumed, depth + 1).next()
            })?;
            let set = rule
                .variables
                .iter()
                .try_fold(rule.set, |set, name| Some(set | of(subst.get(*name)?)))?;
            self.uses(&rule.rune);
            Some(so_far & set).filter(|narrower| *narrower != so_far)
        })
    }

    /// The extensions of `subst` under which type reasoning alone shows `hyp`.
    pub fn establish<'s>(
        &'s self,
        hyp: &'s Term,
        subst: &'s Subst,
        assumed: &'s TypeAlist,
        depth: u32,
    ) -> Box<dyn Iterator<Item = Subst> + 's> {
        let hyp = if let Some((s::FORCE | s::CASE_SPLIT, [inner])) = hyp.call() {
            inner
        } else {
            hyp
        };
        if hyp
            .variables()
            .iter()
            .any(|name| subst.get(*name).is_none())
        {
            return Box::new(self.bindings(hyp, subst, assumed));
        }
        let instance = hyp.instance(subst);
        let instance = instance
            .call()
            .and_then(|(function, args)| self.execute(function, args).ok().flatten())
            .unwrap_or(instance);
        Box::new(
            (verdict(self.type_at(&instance, assumed, depth)) == Some(true))
                .then(|| subst.clone())
                .into_iter(),
        )
    }

    /// The extensions of `subst` under which `hyp` is among the assumptions.
    pub fn bindings<'s>(
        &'s self,
        hyp: &'s Term,
        subst: &'s Subst,
        assumed: &'s TypeAlist,
    ) -> impl Iterator<Item = Subst> + 's {
        let (is_negated, atom) = hyp.strip_not();
        let (pattern, wanted) = match (self.recognizer(atom), atom.args()) {
            (Some(recognizer), [arg]) => (
                arg,
                !if is_negated {
                    recognizer.if_true
                } else {
                    recognizer.if_false
                },
            ),
            _ => (
                atom,
                if is_negated {
                    TypeSet::NIL
                } else {
                    TypeSet::NON_NIL
                },
            ),
        };
        let flipped = self
            .world
            .equivalence(pattern)
            .map(|(_, left, right)| pattern.with_args(vec![right.clone(), left.clone()]));
        let entries = assumed.iter().filter(move |(_, set)| set.is_within(wanted));
        entries.filter_map(move |(term, _)| {
            unify(pattern, term, subst).or_else(|| unify(flipped.as_ref()?, term, subst))
        })
    }

    fn primitive_type(
        &self,
        function: Symbol,
        args: &[Term],
        assumed: &TypeAlist,
        of: &dyn Fn(&Term) -> TypeSet,
    ) -> TypeSet {
        let when = |condition, set| if condition { set } else { TypeSet::EMPTY };
        match (function, args) {
            (s::NOT, [arg]) => {
                verdict(of(arg)).map_or(TypeSet::BOOLEAN, |known| truth(!known, known))
            }
            (s::EQUAL, [left, right]) => {
                let (a, b) = (of(left), of(right));
                let constants =
                    [left, right].map(|side| self.representative(s::EQUAL, side, assumed).value());
                let differ = matches!(constants, [Some(a), Some(b)] if a != b);
                truth(a.meets(b) && !differ, a != b || a.sole_member().is_none())
            }
            (s::CONS, [_, rest]) => {
                let rest = of(rest);
                when(rest.meets(TypeSet::TRUE_LIST), TypeSet::PROPER_CONS)
                    | when(rest.meets(!TypeSet::TRUE_LIST), TypeSet::IMPROPER_CONS)
            }
            (s::CAR, [list]) => {
                if of(list).meets(TypeSet::CONS) {
                    TypeSet::UNKNOWN
                } else {
                    TypeSet::NIL
                }
            }
            (s::CDR, [list]) => {
                let list = of(list);
                let of_conses = when(list.meets(TypeSet::PROPER_CONS), TypeSet::TRUE_LIST)
                    | when(list.meets(TypeSet::IMPROPER_CONS), !TypeSet::TRUE_LIST);
                of_conses | when(list.meets(!TypeSet::CONS), TypeSet::NIL)
            }

            (s::LESS, [left, right]) => {
                let converse = self.assumed_type(
                    &Term::apply(s::LESS, [right.clone(), left.clone()]),
                    assumed,
                );
                if converse == Some(TypeSet::T) {
                    TypeSet::NIL
                } else {
                    arithmetic::less((left, of(left)), (right, of(right)))
                        & arithmetic::bounded(left, right, assumed)
                }
            }
            (s::PLUS, [left, right]) => arithmetic::sum((left, of(left)), (right, of(right))),
            (s::TIMES, [left, right]) => arithmetic::product(of(left), of(right)),
            (s::NEGATE, [arg]) => arithmetic::negation(of(arg)),
            (s::RECIPROCAL, [arg]) => arithmetic::reciprocal(of(arg)),
            (s::NUMERATOR, [arg]) => arithmetic::numerator(of(arg)),
            (s::DENOMINATOR, _) => TypeSet::POSITIVE_INTEGER,
            (s::REALPART | s::IMAGPART, _) => TypeSet::RATIONAL,
            (s::COMPLEX, _) => TypeSet::NUMBER,
            (s::CHAR_CODE, _) => TypeSet::NATURAL,
            (s::CODE_CHAR, _) => TypeSet::CHARACTER,
            (s::SYMBOL_NAME | s::SYMBOL_PACKAGE_NAME, _) => TypeSet::STRING,
            (s::INTERN_IN_PACKAGE_OF_SYMBOL, _) => TypeSet::SYMBOL,
            (s::COERCE, [_, to]) => to.value().map_or(TypeSet::TRUE_LIST_OR_STRING, |to| {
                if to.is(s::LIST) {
                    TypeSet::TRUE_LIST
                } else {
                    TypeSet::STRING
                }
            }),
            _ if self.world.is_equivalence(function) => TypeSet::BOOLEAN,
            _ => TypeSet::UNKNOWN,
        }
    }
}
