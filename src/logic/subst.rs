//! Substitutions of terms for variables.

use super::{Chain, Fingerprinted, Kind, Lambda, Term};
use crate::lisp::{Fingerprint, Symbol, deep};

/// Variables and their values. A newer binding hides an older.
pub(crate) type Subst = Chain<(Symbol, Term)>;

impl Subst {
    /// Binds each of `names` to its value, in that order.
    pub fn pairs(names: &[Symbol], values: &[Term]) -> Self {
        let mut subst = Self::EMPTY;
        for (name, value) in names.iter().zip(values).rev() {
            subst = subst.push((*name, value.clone()));
        }
        subst
    }

    pub fn get(&self, name: Symbol) -> Option<&Term> {
        self.iter()
            .find(|(bound, _)| *bound == name)
            .map(|(_, value)| value)
    }
}

impl Fingerprinted for (Symbol, Term) {
    fn fingerprint(&self) -> Fingerprint {
        let (name, value) = self;
        Fingerprint::tag(b'b')
            .then(name.fingerprint())
            .then(value.fingerprint())
    }
}

impl Lambda {
    /// Binds its formals to `args`.
    pub fn bind(&self, args: &[Term]) -> Subst {
        Subst::pairs(&self.formals, args)
    }
}

impl Term {
    /// With each variable that `subst` binds replaced by its value.
    pub(crate) fn instance(&self, subst: &Subst) -> Self {
        if subst.is_empty() {
            return self.clone();
        }
        self.map(&mut |term| {
            if term.variable_count() == 0 {
                return Some(term.clone());
            }
            subst.get(term.variable()?).cloned()
        })
    }

    /// With every lambda application replaced by an instance of its body.
    pub(crate) fn without_lambdas(&self) -> Self {
        self.map(&mut |term| {
            let Kind::Lambda(lambda, args) = term.kind() else {
                return None;
            };
            deep(|| {
                let args: Vec<Self> = args.iter().map(Self::without_lambdas).collect();
                Some(lambda.body.without_lambdas().instance(&lambda.bind(&args)))
            })
        })
    }
}
