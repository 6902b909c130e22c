//! Why a form is not a term.

use crate::lisp::{ReadError, suggestion};

const FREE_USAGE: &str = "write (:free (v ...) term)";

/// Why a form is not a term. Names and forms are held as they print in the translator's package,
/// and `near` has the known names that may have been meant.
#[derive(Debug, thiserror::Error)]
pub(crate) enum TranslateError {
    #[error(transparent)]
    Unreadable(#[from] ReadError),
    #[error("{form} is not a well-formed term.")]
    Malformed { form: String },
    #[error("{form} is not a variable.")]
    NotAVariable { form: String },
    #[error("the variable {name} is a duplicate.")]
    DuplicateVariable { name: String },
    #[error("unknown constant {name}.{}", suggestion(near))]
    UnknownConstant { name: String, near: Vec<String> },
    #[error("unknown function {name}.{}", suggestion(near))]
    UnknownFunction { name: String, near: Vec<String> },
    #[error("{name} takes {}, but has {given} in {form}.", arguments(*arity))]
    WrongArity {
        name: String,
        arity: u32,
        given: u32,
        form: String,
    },

    #[error("the variable {name} is not used, and is not declared ignored.")]
    UnusedVariable { name: String },
    #[error("the variable {name} is declared ignored, and is used.")]
    IgnoredButUsed { name: String },
    #[error("{name} is declared where it is not bound.")]
    DeclaredElsewhere { name: String },
    #[error("the declaration {declaration} is not allowed there.")]
    MisplacedDeclaration { declaration: String },
    #[error("{spec} is not a type.")]
    UnknownType { spec: String },
    #[error("{form} is no declaration, and a body has only one form.")]
    SecondBody { form: String },
    #[error("a macro binds {name} around this use of it. Rename it.")]
    CapturedVariable { name: String },

    #[error("the macro {name} does not take the arguments in {form}.")]
    UnsuitedArguments { name: String, form: String },
    #[error("the expansion of the macro {name} does not end.")]
    EndlessExpansion { name: String },
    #[error(
        "{name} is a macro whose expansion is not in the trace. \
         Write the term that it expands to."
    )]
    UnrecordedMacro { name: String },
    /// The expander that was given for the user's macros has failed.
    #[error(transparent)]
    UserMacro(Box<dyn std::error::Error + Send + Sync>),

    #[error(":FREE takes a list of variables and a term: {FREE_USAGE}.")]
    MalformedFree,
    #[error("the variables of :FREE, {names}, are not a list: {FREE_USAGE}.")]
    FreeVariablesNotAList { names: String },
    #[error("the :FREE variable {name} is not in the term.{}", suggestion(near))]
    AbsentFreeVariable { name: String, near: Vec<String> },
}

fn arguments(count: u32) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count} argument{plural}")
}

/// For callers whose errors are sentences.
impl From<TranslateError> for String {
    fn from(error: TranslateError) -> Self {
        error.to_string()
    }
}
