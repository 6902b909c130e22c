//! Small operations on type-sets.

use crate::logic::TypeSet;

/// `set` if the condition holds, and otherwise no type at all.
pub fn when(condition: bool, set: TypeSet) -> TypeSet {
    if condition { set } else { TypeSet::EMPTY }
}

/// The type of a Boolean with that truth.
pub fn of_truth(truth: bool) -> TypeSet {
    if truth { TypeSet::T } else { TypeSet::NIL }
}

/// The type of any value with that truth.
pub fn with_truth(truth: bool) -> TypeSet {
    if truth {
        TypeSet::NON_NIL
    } else {
        TypeSet::NIL
    }
}

/// The type of a Boolean that has those possibilities.
pub fn boolean(can_be_true: bool, can_be_false: bool) -> TypeSet {
    when(can_be_true, TypeSet::T) | when(can_be_false, TypeSet::NIL)
}

/// Whether a value of that type is sure to be true, or to be false.
pub fn verdict(set: TypeSet) -> Option<bool> {
    if set == TypeSet::NIL {
        Some(false)
    } else if set.meets(TypeSet::NIL) {
        None
    } else {
        Some(true)
    }
}

/// The type as arithmetic sees it, which takes anything but a number for zero.
pub fn as_number(set: TypeSet) -> TypeSet {
    (set & TypeSet::NUMBER) | when(!set.is_within(TypeSet::NUMBER), TypeSet::ZERO)
}

/// The type of a cons whose cdr has that type: a list is proper just when its cdr is.
pub fn cons_with_cdr(cdr: TypeSet) -> TypeSet {
    when(cdr.meets(TypeSet::TRUE_LIST), TypeSet::PROPER_CONS)
        | when(cdr.meets(!TypeSet::TRUE_LIST), TypeSet::IMPROPER_CONS)
}

/// The type of the cdr of a value of that type.
pub fn cdr_of(list: TypeSet) -> TypeSet {
    when(list.meets(TypeSet::PROPER_CONS), TypeSet::TRUE_LIST)
        | when(list.meets(TypeSet::IMPROPER_CONS), !TypeSet::TRUE_LIST)
        | when(list.meets(!TypeSet::CONS), TypeSet::NIL)
}

pub fn union(sets: impl Iterator<Item = TypeSet>) -> TypeSet {
    sets.fold(TypeSet::EMPTY, |all, set| all | set)
}
