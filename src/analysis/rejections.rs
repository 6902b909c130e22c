//! Which of a file's forms were rejected, and which of those only because an earlier one failed?

use crate::lisp::source::{Source, spans};
use crate::store::EventRow;
use crate::trace::EventStatus;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(crate) struct Rejections<'a> {
    /// Those that are wrong in themselves.
    pub own: Vec<&'a EventRow>,
    pub knock_ons: Vec<KnockOn<'a>>,
}

/// A form that did not get in, and the later ones that name what it, or one of them, would have defined.
pub(crate) struct KnockOn<'a> {
    pub cause: &'a EventRow,
    pub forms: Vec<&'a EventRow>,
}

/// The names in a form, in upper case and without their packages.
#[derive(Default)]
struct Names {
    defined: FxHashSet<String>,
    mentioned: Vec<String>,
}

impl Names {
    fn add(&mut self, text: &[u8]) {
        let mut is_defining = false;
        for span in spans(text) {
            let is_operator = span.start > 0 && text[span.start - 1] == b'(';
            if text[span.start] == b'(' {
                is_defining = false;
                continue;
            }
            let token = String::from_utf8_lossy(&text[span]).to_uppercase();
            let name = token.rsplit("::").next().unwrap_or(&token);
            let name = name.trim_start_matches('\'').to_owned();
            if std::mem::replace(&mut is_defining, is_operator && name.starts_with("DEF")) {
                self.defined.insert(name);
            } else {
                self.mentioned.push(name);
            }
        }
    }
}

/// `source` is the file that `events` are the forms of.
pub(crate) fn rejections<'a>(events: &'a [EventRow], source: &Source) -> Rejections<'a> {
    let mut forms = source.forms.iter().peekable();
    let mut rejections = Rejections::default();
    // Each name that is missing, and the form whose failure began that.
    let mut lost = FxHashMap::<String, &EventRow>::default();
    let mut ever_defined = FxHashSet::default();
    for event in events {
        while forms.next_if(|form| Some(form.line) < event.line).is_some() {}
        let mut names = Names::default();
        if let Some(form) = forms.next_if(|form| Some(form.line) == event.line) {
            names.add(&form.text);
        }
        if event.status == EventStatus::Ok {
            lost.retain(|name, _| !names.defined.contains(name));
            ever_defined.extend(names.defined);
            continue;
        }
        let mut used = names
            .mentioned
            .iter()
            .filter(|name| !names.defined.contains(*name));
        let earlier = used.find_map(|name| lost.get(name).copied());
        match (event.status, earlier) {
            (EventStatus::Error, Some(cause)) => rejections.add_knock_on(cause, event),
            (EventStatus::Error, None) => rejections.own.push(event),
            _ => {}
        }
        for name in names.defined {
            if !ever_defined.contains(&name) {
                lost.insert(name, earlier.unwrap_or(event));
            }
        }
    }
    rejections
}

impl<'a> Rejections<'a> {
    fn add_knock_on(&mut self, cause: &'a EventRow, form: &'a EventRow) {
        match self.knock_ons.iter_mut().find(|it| it.cause.id == cause.id) {
            Some(known) => known.forms.push(form),
            None => self.knock_ons.push(KnockOn {
                cause,
                forms: vec![form],
            }),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.own.is_empty() && self.knock_ons.is_empty()
    }
}
