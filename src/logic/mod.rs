//! Terms, and what can be done with them without a prover.

mod chain;
pub(crate) mod macros;
pub(crate) mod matching;
pub(crate) mod primitive;
mod rule;
mod term;
mod translate;
mod type_set;
mod untranslate;
mod vocabulary;

pub(crate) use chain::{Chain, Fingerprinted, Subst, TypeAlist};
pub use matching::Pattern;
pub(crate) use rule::RuleClass;
pub use rule::{Rule, Rune};
pub use term::Term;
pub(crate) use term::{Kind, Lambda};
pub(crate) use translate::Translator;
pub(crate) use type_set::TypeSet;
pub(crate) use vocabulary::{Declaration, Vocabulary};

impl std::str::FromStr for Pattern {
    type Err = crate::Error;

    /// Reads a term or `(:free (v ...) term)` in the ACL2 package, expanding the standard macros.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Translator::new(&Vocabulary::default())
            .accepting_unknown()
            .read_pattern(text)
            .map_err(crate::Error::input)
    }
}

impl std::str::FromStr for Term {
    type Err = crate::Error;

    /// Reads a term in the ACL2 package, expanding the standard macros.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse::<Pattern>()?
            .ground()
            .cloned()
            .ok_or_else(|| crate::Error::input(":FREE makes a pattern, not a term."))
    }
}
