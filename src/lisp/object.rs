//! The objects of the ACL2 universe.

use super::number::{Number, Rational, rational};
use super::{Fingerprint, Symbol, deep, s};
use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A tree of fewer conses than this is cheap to walk whole, and shallow enough to recur on.
const SMALL: u32 = 64;

/// An atom or a cons. Clones share their structure.
///
/// The characters of strings and of symbols' names are Latin-1, as in ACL2: one for each byte of
/// the source file.
#[derive(Clone)]
#[non_exhaustive]
pub enum Object {
    /// A symbol, `T` and `NIL` among them.
    Symbol(Symbol),
    /// An integer that fits 64 bits.
    Int(i64),
    /// Any other number.
    Number(Arc<Number>),
    /// A character.
    Char(u8),
    /// A string.
    String(Arc<str>),
    /// A pair.
    Cons(Arc<Cons>),
}

/// A pair, with the facts about it that would otherwise need a walk.
pub struct Cons {
    car: Object,
    cdr: Object,
    fingerprint: Fingerprint,
    size: u32,
}

/// Builds a list from things that convert to objects.
macro_rules! list {
    ($($item:expr),* $(,)?) => {
        $crate::lisp::Object::list([$($crate::lisp::Object::from($item)),*])
    };
}
pub(crate) use list;

impl Object {
    pub(crate) const NIL: Self = Self::Symbol(s::NIL);
    pub(crate) const T: Self = Self::Symbol(s::T);

    pub(crate) fn cons(car: Self, cdr: Self) -> Self {
        let fingerprint = car.fingerprint().then(cdr.fingerprint());
        let size = car.size().saturating_add(cdr.size()).saturating_add(1);
        Self::Cons(Arc::new(Cons {
            car,
            cdr,
            fingerprint,
            size,
        }))
    }

    pub(crate) fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::dotted(items, Self::NIL)
    }

    pub(crate) fn symbols(symbols: &[Symbol]) -> Self {
        Self::list(symbols.iter().copied().map(Self::Symbol))
    }

    /// The form `(head . args)`.
    pub(crate) fn call(head: Symbol, args: impl IntoIterator<Item = Self>) -> Self {
        Self::cons(head.into(), Self::list(args))
    }

    /// A list of `items` whose final cdr is `tail`.
    pub(crate) fn dotted(items: impl IntoIterator<Item = Self>, tail: Self) -> Self {
        let items: Vec<Self> = items.into_iter().collect();
        items
            .into_iter()
            .rfold(tail, |rest, item| Self::cons(item, rest))
    }

    pub(crate) fn string(text: &str) -> Self {
        Self::String(text.into())
    }

    pub(crate) fn fingerprint(&self) -> Fingerprint {
        match self {
            Self::Symbol(symbol) => symbol.fingerprint(),
            Self::Int(n) => Fingerprint::tag(b'i').with(*n as u64),
            Self::Number(n) => {
                let mut fingerprint = Fingerprint::tag(b'n');
                for part in [n.re.numer(), n.re.denom(), n.im.numer(), n.im.denom()] {
                    let bytes = part.to_signed_bytes_le();
                    fingerprint = fingerprint.then(Fingerprint::of(b'n', &bytes));
                }
                fingerprint
            }
            Self::Char(c) => Fingerprint::tag(b'c').with(u64::from(*c)),
            Self::String(text) => Fingerprint::of(b's', text.as_bytes()),
            Self::Cons(cons) => cons.fingerprint,
        }
    }

    /// The conses in its tree, up to `u32::MAX`.
    pub(crate) fn size(&self) -> u32 {
        if let Self::Cons(cons) = self {
            cons.size
        } else {
            0
        }
    }

    /// The car and cdr, if this is a cons.
    pub(crate) fn pair(&self) -> Option<(&Self, &Self)> {
        if let Self::Cons(cons) = self {
            Some((&cons.car, &cons.cdr))
        } else {
            None
        }
    }

    /// As in the logic, the car and cdr of an atom are `NIL`.
    pub(crate) fn car(&self) -> &Self {
        static NIL: Object = Object::NIL;
        self.pair().map_or(&NIL, |(car, _)| car)
    }

    pub(crate) fn cdr(&self) -> &Self {
        static NIL: Object = Object::NIL;
        self.pair().map_or(&NIL, |(_, cdr)| cdr)
    }

    pub(crate) fn nthcdr(&self, n: usize) -> &Self {
        (0..n).fold(self, |rest, _| rest.cdr())
    }

    pub(crate) fn nth(&self, n: usize) -> &Self {
        self.nthcdr(n).car()
    }

    /// The elements, whatever the final cdr.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Self> + Clone {
        std::iter::successors(self.pair(), |(_, rest)| rest.pair()).map(|(item, _)| item)
    }

    /// The atom at the end of the cdrs.
    pub(crate) fn final_cdr(&self) -> &Self {
        let mut rest = self;
        while let Some((_, cdr)) = rest.pair() {
            rest = cdr;
        }
        rest
    }

    /// The elements, if this is a true list.
    pub(crate) fn items(&self) -> Option<Vec<Self>> {
        if !self.final_cdr().is_nil() {
            return None;
        }
        Some(self.iter().cloned().collect())
    }

    /// The elements, if this is a true list of just `N`.
    pub(crate) fn exactly<const N: usize>(&self) -> Option<[Self; N]> {
        self.items()?.try_into().ok()
    }

    pub(crate) fn is(&self, symbol: Symbol) -> bool {
        self.symbol() == Some(symbol)
    }

    pub(crate) fn is_nil(&self) -> bool {
        self.is(s::NIL)
    }

    pub(crate) fn is_cons(&self) -> bool {
        matches!(self, Self::Cons(_))
    }

    pub(crate) fn symbol(&self) -> Option<Symbol> {
        if let Self::Symbol(symbol) = self {
            Some(*symbol)
        } else {
            None
        }
    }

    /// A symbol's name, whatever its package; else the empty string.
    pub(crate) fn name(&self) -> &'static str {
        self.symbol().map_or("", Symbol::name)
    }

    /// The name of a symbol of the ACL2 package; else the empty string.
    pub(crate) fn system_name(&self) -> &'static str {
        self.symbol().map_or("", Symbol::system_name)
    }

    /// A keyword's name.
    pub(crate) fn keyword(&self) -> Option<&'static str> {
        self.symbol()
            .filter(|symbol| symbol.is_keyword())
            .map(Symbol::name)
    }

    /// A string's characters.
    pub(crate) fn text(&self) -> Option<&str> {
        if let Self::String(text) = self {
            Some(text)
        } else {
            None
        }
    }

    /// A natural number that fits 32 bits.
    pub(crate) fn natural(&self) -> Option<u32> {
        if let Self::Int(n) = self {
            u32::try_from(*n).ok()
        } else {
            None
        }
    }

    pub(crate) fn number(&self) -> Option<Number> {
        match self {
            Self::Int(n) => Some(rational(*n).into()),
            Self::Number(n) => Some((**n).clone()),
            _ => None,
        }
    }

    pub(crate) fn rational(&self) -> Option<Rational> {
        self.number().filter(|n| n.im.is_zero()).map(|n| n.re)
    }

    /// The `x` of `(quote x)`.
    pub(crate) fn unquoted(&self) -> Option<&Self> {
        let is_quotation =
            self.car().is(s::QUOTE) && self.cdr().is_cons() && self.nthcdr(2).is_nil();
        if is_quotation {
            Some(self.nth(1))
        } else {
            None
        }
    }

    /// Whether it means itself as a form, and so is printed without a quote.
    pub(crate) fn is_self_evaluating(&self) -> bool {
        match self {
            Self::Symbol(symbol) => matches!(*symbol, s::T | s::NIL) || symbol.is_keyword(),
            other => !other.is_cons(),
        }
    }

    /// Compares two conses of equal fingerprint, visiting each shared pair once.
    fn same_graph(&self, other: &Self) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(self, other)];
        while let Some(pair) = pending.pop() {
            match pair {
                (Self::Cons(a), Self::Cons(b)) => {
                    let is_new = a.size < SMALL || seen.insert((Arc::as_ptr(a), Arc::as_ptr(b)));
                    if is_new && !Arc::ptr_eq(a, b) {
                        pending.extend([(&a.cdr, &b.cdr), (&a.car, &b.car)]);
                    }
                }
                (a, b) if a != b => return false,
                _ => {}
            }
        }
        true
    }
}

impl PartialEq for Object {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Symbol(a), Self::Symbol(b)) => a == b,
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Char(a), Self::Char(b)) => a == b,
            (Self::String(a), Self::String(b)) => a == b,
            (Self::Cons(a), Self::Cons(b)) => {
                Arc::ptr_eq(a, b) || (a.fingerprint == b.fingerprint && self.same_graph(other))
            }
            _ => false,
        }
    }
}

impl Eq for Object {}

impl std::hash::Hash for Object {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.fingerprint().hash(state);
    }
}

/// The derived drop would overflow the stack on a long or deep list.
impl Drop for Cons {
    fn drop(&mut self) {
        if self.size < SMALL {
            return;
        }
        deep(|| self.car = Object::NIL);
        let mut rest = std::mem::replace(&mut self.cdr, Object::NIL);
        while let Object::Cons(cons) = rest {
            let Some(mut cons) = Arc::into_inner(cons) else {
                break;
            };
            rest = std::mem::replace(&mut cons.cdr, Object::NIL);
        }
    }
}

impl From<Symbol> for Object {
    fn from(symbol: Symbol) -> Self {
        Self::Symbol(symbol)
    }
}

impl From<&Object> for Object {
    fn from(object: &Object) -> Self {
        object.clone()
    }
}

impl From<bool> for Object {
    fn from(truth: bool) -> Self {
        if truth { Self::T } else { Self::NIL }
    }
}

impl From<i64> for Object {
    fn from(n: i64) -> Self {
        Self::Int(n)
    }
}

impl From<Number> for Object {
    fn from(n: Number) -> Self {
        match n.re.numer().to_i64() {
            Some(small) if n.im.is_zero() && n.re.is_integer() => Self::Int(small),
            _ => Self::Number(Arc::new(n)),
        }
    }
}

impl From<Rational> for Object {
    fn from(n: Rational) -> Self {
        Number::from(n).into()
    }
}

impl Default for Object {
    fn default() -> Self {
        Self::NIL
    }
}
