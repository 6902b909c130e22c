//! Lisp objects, and their way from and to text.

mod fingerprint;
pub(crate) mod number;
mod object;
mod package;
pub(crate) mod pretty;
mod print;
#[cfg(test)]
mod properties;
mod reader;
pub(crate) mod source;
mod symbol;

pub use fingerprint::Fingerprint;
pub use object::Object;
pub(crate) use object::list;
pub(crate) use package::{Packages, common_lisp_symbols};
pub(crate) use print::{Style, displayed};
pub(crate) use reader::{ReadError, Reader};
pub use symbol::Symbol;
pub(crate) use symbol::s;

/// Runs one level of a recursion whose depth the input decides, growing the stack when it is low.
#[inline]
pub(crate) fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 << 10, 16 << 20, level)
}

/// Up to five of `known` that are spelled like `name`, the closest first.
pub(crate) fn near_names<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Vec<String> {
    let name = name.to_uppercase();
    let mut near: Vec<(usize, &str)> = known
        .filter_map(|other| {
            let distance = strsim::damerau_levenshtein(&name, &other.to_uppercase());
            let within = name.len() > 3 && other.contains(&name);
            (distance <= 1 + name.len() / 5 || within).then_some((distance, other))
        })
        .collect();
    near.sort_unstable();
    near.dedup();
    near.into_iter()
        .take(5)
        .map(|(_, other)| displayed(other).into_owned())
        .collect()
}

/// A sentence that offers `names`, or nothing when there are none.
pub(crate) fn suggestion(names: &[String]) -> String {
    if names.is_empty() {
        String::new()
    } else {
        format!(" Did you mean {}?", names.join(", "))
    }
}
