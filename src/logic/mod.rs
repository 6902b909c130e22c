//! Terms, and what can be done with them without a prover.
//!
//! A [`Translator`] makes a [`Term`] of a form, and [`Vocabulary::untranslate`] goes back. Both
//! take the meanings of names from a [`Vocabulary`].

mod chain;
pub(crate) mod connectives;
pub(crate) mod macros;
pub(crate) mod matching;
mod parse;
pub(crate) mod primitive;
mod representation;
mod rule;
mod subst;
mod term;
mod translate;
mod translate_bindings;
mod translate_code;
mod translate_declarations;
mod translate_error;
mod type_alist;
mod type_set;
mod untranslate;
mod vocabulary;

pub(crate) use chain::{Chain, Fingerprinted};
pub use matching::Pattern;
pub use rule::{Rule, Rune};
pub(crate) use rule::{RuleClass, RuneClass};
pub(crate) use subst::Subst;
pub use term::Term;
pub(crate) use term::{Kind, Lambda};
pub(crate) use translate::Translator;
pub(crate) use translate_code::{Code, Marker};
pub(crate) use translate_declarations::Declarations;
pub(crate) use translate_error::TranslateError;
pub(crate) use type_alist::TypeAlist;
pub(crate) use type_set::TypeSet;
pub(crate) use untranslate::Untranslator;
pub(crate) use vocabulary::{Declaration, Vocabulary};
