//! Suggestions for a misspelled name.

use super::displayed;

const MOST_SUGGESTIONS: usize = 5;
/// A name may have one slip, and another for each this many characters.
const CHARACTERS_PER_SLIP: usize = 5;
/// A shorter name is part of too many others to suggest them.
const SHORTEST_FRAGMENT: usize = 4;

/// A few of `known` that are spelled like `name`, the closest first.
pub(crate) fn near_names<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Vec<String> {
    let name = name.to_uppercase();
    let most_slips = 1 + name.len() / CHARACTERS_PER_SLIP;
    let mut near = Vec::new();
    for other in known {
        let distance = strsim::damerau_levenshtein(&name, &other.to_uppercase());
        let is_fragment = name.len() >= SHORTEST_FRAGMENT && other.contains(&name);
        if distance <= most_slips || is_fragment {
            near.push((distance, other));
        }
    }
    near.sort_unstable();
    near.dedup();
    near.into_iter()
        .take(MOST_SUGGESTIONS)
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
