//! The types of calls of recognizers and of primitives, from the types of their arguments.

use super::arithmetic::{self, Typed};
use super::sets::{boolean, cdr_of, cons_with_cdr, of_truth, verdict, when};
use super::type_alist::canonical_representative;
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::world::Recognizer;
use crate::lisp::{Symbol, s};
use crate::logic::{Term, TypeAlist, TypeSet};
use crate::trace::{Use, UseKind};

/// Gives an argument's type. It is asked only for those that matter.
pub type TypeOf<'a> = &'a dyn Fn(&Term) -> TypeSet;

fn typed<'t>(term: &'t Term, type_of: TypeOf) -> Typed<'t> {
    Typed {
        term,
        set: type_of(term),
    }
}

impl Prover<'_> {
    pub(super) fn type_set_recognizer(&self, recognizer: &Recognizer, arg: TypeSet) -> TypeSet {
        let can_be_true = arg.meets(recognizer.if_true);
        let can_be_false = arg.meets(recognizer.if_false);
        let Some(rune) = &recognizer.rune else {
            return boolean(can_be_true, can_be_false);
        };
        self.tell_use(|| Use::new(UseKind::CompoundRecognizer, Some(rune.clone()), None));
        if can_be_true != can_be_false {
            self.push_lemma(rune);
        }
        // A compound recognizer need not be Boolean: its own type-prescription says whether it is.
        when(can_be_true, TypeSet::NON_NIL) | when(can_be_false, TypeSet::NIL)
    }

    pub(super) fn type_set_primitive(
        &self,
        function: Symbol,
        args: &[Term],
        type_alist: &TypeAlist,
        type_of: TypeOf,
    ) -> TypeSet {
        match (function, args) {
            (s::NOT, [arg]) => match verdict(type_of(arg)) {
                Some(truth) => of_truth(!truth),
                None => TypeSet::BOOLEAN,
            },
            (s::EQUAL, [left, right]) => type_set_equal(left, right, type_alist, type_of),
            (s::CONS, [_, cdr]) => cons_with_cdr(type_of(cdr)),
            (s::CAR, [list]) if type_of(list).meets(TypeSet::CONS) => TypeSet::UNKNOWN,
            (s::CAR, [_]) => TypeSet::NIL,
            (s::CDR, [list]) => cdr_of(type_of(list)),
            (s::LESS, [left, right]) => self.type_set_less(left, right, type_alist, type_of),
            (s::PLUS, [left, right]) => arithmetic::sum(typed(left, type_of), type_of(right)),
            (s::TIMES, [left, right]) => arithmetic::product(type_of(left), type_of(right)),
            (s::NEGATE, [arg]) => arithmetic::negation(type_of(arg)),
            (s::RECIPROCAL, [arg]) => arithmetic::reciprocal(type_of(arg)),
            (s::NUMERATOR, [arg]) => arithmetic::numerator(type_of(arg)),
            (s::DENOMINATOR, _) => TypeSet::POSITIVE_INTEGER,
            (s::REALPART | s::IMAGPART, _) => TypeSet::RATIONAL,
            (s::COMPLEX, _) => TypeSet::NUMBER,
            (s::CHAR_CODE, _) => TypeSet::NATURAL,
            (s::CODE_CHAR, _) => TypeSet::CHARACTER,
            (s::SYMBOL_NAME | s::SYMBOL_PACKAGE_NAME, _) => TypeSet::STRING,
            (s::INTERN_IN_PACKAGE_OF_SYMBOL, _) => TypeSet::SYMBOL,
            (s::COERCE, [_, to]) => match to.value() {
                Some(to) if to.is(s::LIST) => TypeSet::TRUE_LIST,
                Some(_) => TypeSet::STRING,
                None => TypeSet::TRUE_LIST_OR_STRING,
            },
            _ if self.world.is_equivalence(function) => TypeSet::BOOLEAN,
            _ => TypeSet::UNKNOWN,
        }
    }

    fn type_set_less(
        &self,
        left: &Term,
        right: &Term,
        type_alist: &TypeAlist,
        type_of: TypeOf,
    ) -> TypeSet {
        let converse = Term::apply(s::LESS, [right.clone(), left.clone()]);
        if self.assumed_type(&converse, type_alist) == Some(TypeSet::T) {
            return TypeSet::NIL;
        }
        let by_types = arithmetic::less(typed(left, type_of), typed(right, type_of));
        by_types & arithmetic::bounded(left, right, type_alist)
    }
}

fn type_set_equal(left: &Term, right: &Term, type_alist: &TypeAlist, type_of: TypeOf) -> TypeSet {
    let left_set = type_of(left);
    let right_set = type_of(right);
    let left_value = canonical_representative(s::EQUAL, left, type_alist).value();
    let right_value = canonical_representative(s::EQUAL, right, type_alist).value();
    let values_differ = left_value.is_some() && right_value.is_some() && left_value != right_value;
    let can_be_true = left_set.meets(right_set) && !values_differ;
    let can_be_false = left_set != right_set || left_set.sole_member().is_none();
    boolean(can_be_true, can_be_false)
}
