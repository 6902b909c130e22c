//! One self-contained page. The data goes in as JSON, and `page.js` makes only text nodes of it.
//!
//! The limits in these modules keep the page under 20 MB and quick to open.

mod applications;
mod goals;
mod texts;

use crate::error::Result;
use crate::store::{Scope, Trace};
use crate::view::scope::description;
use serde_json::json;
use texts::{Texts, embedded};

/// The bytes of text for goals and origins.
const GOAL_TEXT: usize = 6 << 20;
/// The bytes for those and the applications together.
const ALL_TEXT: usize = 13 << 20;

pub(crate) struct Page {
    pub html: String,
    /// What it says that it left out, in phrases such as `12 goals`.
    pub left_out: Vec<String>,
}

pub(crate) fn page(trace: &Trace, scope: &Scope) -> Result<Page> {
    let mut texts = Texts::default();
    texts.budget = GOAL_TEXT;
    let flames = applications::flames(trace, scope, &mut texts)?;
    let proofs = goals::proofs(trace, scope, &mut texts)?;
    texts.budget = ALL_TEXT;
    let applications = applications::applications(trace, scope, &mut texts)?;
    let left_out = texts.left_out();
    let data = json!({
        "file": scope.run.file,
        "engine": scope.run.version,
        "scope": description(scope),
        "leftOut": left_out,
        "texts": texts.all,
        "proofs": proofs,
        "applications": applications,
        "flames": flames,
    });
    let html = format!(
        include_str!("../page.html"),
        style = include_str!("../page.css"),
        data = embedded(&data),
        script = include_str!("../page.js"),
    );
    Ok(Page { html, left_out })
}
