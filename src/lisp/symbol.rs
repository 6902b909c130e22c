//! Interned symbols.

use super::Fingerprint;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{LazyLock, Mutex, PoisonError};

/// A symbol: a name and its home package. Copying and comparing one costs nothing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

pub const ACL2: &str = "ACL2";
pub const COMMON_LISP: &str = "COMMON-LISP";
pub const KEYWORD: &str = "KEYWORD";

/// The names that the Common Lisp standard exports, all of which the ACL2 package imports.
pub fn common_lisp_symbols() -> &'static FxHashSet<&'static str> {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        include_str!("common-lisp-symbols.txt")
            .split_whitespace()
            .collect()
    });
    &NAMES
}

struct Entry {
    package: &'static str,
    name: &'static str,
    fingerprint: Fingerprint,
}

/// Symbols live as long as the process, as they do in Lisp.
#[derive(Default)]
struct Table {
    entries: boxcar::Vec<Entry>,
    ids: Mutex<FxHashMap<Fingerprint, Symbol>>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let table = Table::default();
    for (package, name) in WELL_KNOWN {
        table.intern(package, name);
    }
    table
});

impl Table {
    fn intern(&self, package: &str, name: &str) -> Symbol {
        let fingerprint =
            Fingerprint::of(b'p', package.as_bytes()).then(Fingerprint::of(b'y', name.as_bytes()));
        let mut ids = self.ids.lock().unwrap_or_else(PoisonError::into_inner);
        *ids.entry(fingerprint).or_insert_with(|| {
            let entry = Entry {
                package: package.to_owned().leak(),
                name: name.to_owned().leak(),
                fingerprint,
            };
            Symbol(self.entries.push(entry) as u32)
        })
    }
}

impl Symbol {
    /// The symbol whose home is `package`. No import is followed.
    pub(crate) fn new(package: &str, name: &str) -> Self {
        TABLE.intern(package, name)
    }

    /// The symbol that `name` reads as in the ACL2 package.
    pub(crate) fn acl2(name: &str) -> Self {
        if common_lisp_symbols().contains(name) {
            Self::new(COMMON_LISP, name)
        } else {
            Self::new(ACL2, name)
        }
    }

    pub(crate) fn keyword(name: &str) -> Self {
        Self::new(KEYWORD, name)
    }

    fn entry(self) -> &'static Entry {
        &TABLE.entries[self.0 as usize]
    }

    /// The name, without the package.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// The name of the home package.
    pub fn package(self) -> &'static str {
        self.entry().package
    }

    pub(crate) fn fingerprint(self) -> Fingerprint {
        self.entry().fingerprint
    }

    pub(crate) fn is_keyword(self) -> bool {
        self.package() == KEYWORD
    }

    /// The name, if this is a symbol of the ACL2 package; else the empty string, which names
    /// nothing there.
    pub(crate) fn system_name(self) -> &'static str {
        if matches!(self.package(), ACL2 | COMMON_LISP) {
            self.name()
        } else {
            ""
        }
    }

    /// Whether it is spelled `*like-this*`.
    pub(crate) fn is_constant_name(self) -> bool {
        let name = self.name();
        name.len() > 2 && name.starts_with('*') && name.ends_with('*') && !self.is_keyword()
    }

    /// Whether it is spelled like `&REST`, which marks a section of a macro's formals.
    pub(crate) fn is_lambda_keyword(self) -> bool {
        self.name().starts_with('&')
    }

    /// ACL2's `symbol<`: by name, then by package.
    pub(crate) fn order(self, other: Self) -> std::cmp::Ordering {
        (self.name(), self.package()).cmp(&(other.name(), other.package()))
    }
}

/// Makes constants of the symbols that code matches on. The table interns them first and in this
/// order, so that the id of each is its position.
macro_rules! well_known {
    ($($constant:ident = $package:ident $name:literal,)*) => {
        const WELL_KNOWN: &[(&str, &str)] = &[$(($package, $name)),*];

        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($constant),* }

        /// Symbols that code matches on.
        pub(crate) mod s {
            use super::{Index, Symbol};

            $(pub const $constant: Symbol = Symbol(Index::$constant as u32);)*
        }
    };
}

well_known! {
    NIL = COMMON_LISP "NIL",
    T = COMMON_LISP "T",
    QUOTE = COMMON_LISP "QUOTE",
    LAMBDA = COMMON_LISP "LAMBDA",
    IF = COMMON_LISP "IF",
    NOT = COMMON_LISP "NOT",
    EQUAL = COMMON_LISP "EQUAL",
    IFF = ACL2 "IFF",
    IMPLIES = ACL2 "IMPLIES",
    CONS = COMMON_LISP "CONS",
    CAR = COMMON_LISP "CAR",
    CDR = COMMON_LISP "CDR",
    CONSP = COMMON_LISP "CONSP",
    LET = COMMON_LISP "LET",
    LET_STAR = COMMON_LISP "LET*",
    AND = COMMON_LISP "AND",
    OR = COMMON_LISP "OR",
    COND = COMMON_LISP "COND",
    CASE = COMMON_LISP "CASE",
    OTHERWISE = COMMON_LISP "OTHERWISE",
    LIST = COMMON_LISP "LIST",
    LIST_STAR = COMMON_LISP "LIST*",
    APPEND = COMMON_LISP "APPEND",
    BINARY_APPEND = ACL2 "BINARY-APPEND",
    DECLARE = COMMON_LISP "DECLARE",
    MV = ACL2 "MV",
    MV_LET = ACL2 "MV-LET",
    MV_NTH = ACL2 "MV-NTH",
    LESS = COMMON_LISP "<",
    AT_MOST = COMMON_LISP "<=",
    PLUS = ACL2 "BINARY-+",
    TIMES = ACL2 "BINARY-*",
    NEGATE = ACL2 "UNARY--",
    RECIPROCAL = ACL2 "UNARY-/",
    ACL2_NUMBERP = ACL2 "ACL2-NUMBERP",
    RATIONALP = COMMON_LISP "RATIONALP",
    INTEGERP = COMMON_LISP "INTEGERP",
    COMPLEX_RATIONALP = ACL2 "COMPLEX-RATIONALP",
    CHARACTERP = COMMON_LISP "CHARACTERP",
    STRINGP = COMMON_LISP "STRINGP",
    SYMBOLP = COMMON_LISP "SYMBOLP",
    CHAR_CODE = COMMON_LISP "CHAR-CODE",
    CODE_CHAR = COMMON_LISP "CODE-CHAR",
    COERCE = COMMON_LISP "COERCE",
    COMPLEX = COMMON_LISP "COMPLEX",
    REALPART = COMMON_LISP "REALPART",
    IMAGPART = COMMON_LISP "IMAGPART",
    NUMERATOR = COMMON_LISP "NUMERATOR",
    DENOMINATOR = COMMON_LISP "DENOMINATOR",
    SYMBOL_NAME = COMMON_LISP "SYMBOL-NAME",
    SYMBOL_PACKAGE_NAME = ACL2 "SYMBOL-PACKAGE-NAME",
    INTERN_IN_PACKAGE_OF_SYMBOL = ACL2 "INTERN-IN-PACKAGE-OF-SYMBOL",
    HIDE = ACL2 "HIDE",
    SYNP = ACL2 "SYNP",
    SYNTAXP = ACL2 "SYNTAXP",
    FORCE = ACL2 "FORCE",
    CASE_SPLIT = ACL2 "CASE-SPLIT",
    LEMMA = ACL2 "LEMMA",
    O_LESS = ACL2 "O<",
    O_P = ACL2 "O-P",
    ACL2_COUNT = ACL2 "ACL2-COUNT",
    BOOLEANP = ACL2 "BOOLEANP",
    TRUE_LISTP = ACL2 "TRUE-LISTP",
    DOUBLE_REWRITE = ACL2 "DOUBLE-REWRITE",
    STRING = COMMON_LISP "STRING",
    REWRITE = KEYWORD "REWRITE",
    DEFINITION = KEYWORD "DEFINITION",
    TYPE_PRESCRIPTION = KEYWORD "TYPE-PRESCRIPTION",
    EQUIVALENCE = KEYWORD "EQUIVALENCE",
    CONGRUENCE = KEYWORD "CONGRUENCE",
    INDUCTION = KEYWORD "INDUCTION",
    EXECUTABLE_COUNTERPART = KEYWORD "EXECUTABLE-COUNTERPART",
    FREE = KEYWORD "FREE",
}
