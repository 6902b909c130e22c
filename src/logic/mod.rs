//! Terms, and what can be done with them without a prover.

mod chain;
mod macros;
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
pub use rule::{Rule, Rune};
pub(crate) use rule::{RuleClass, RuleKind};
pub use term::Term;
pub(crate) use term::{Kind, Lambda};
pub(crate) use translate::{Translated, Translator};
pub(crate) use type_set::TypeSet;
pub(crate) use vocabulary::{Declaration, DeclarationKind, Vocabulary};
