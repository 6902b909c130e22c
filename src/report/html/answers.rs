//! A command's answer as its own text, with a link wherever that names something in the page.

use super::tables::{Index, LEFT_OUT, Utf16Offsets};
use super::writer::Writer;
use crate::error::Result;
use crate::store::{ApplicationId, GoalId, GoalRow};
use crate::view::View;
use serde::Serialize;
use serde_json::Value;
use std::cmp::Reverse;
use std::collections::BTreeSet;

#[derive(Serialize)]
pub(super) struct Answer {
    text: Index,
    /// In order, and not overlapping.
    links: Vec<Link>,
}

#[derive(Serialize)]
struct Link {
    start: usize,
    end: usize,
    #[serde(flatten)]
    to: Destination,
}

#[derive(Clone, Copy, Serialize)]
#[serde(tag = "kind", content = "id", rename_all = "lowercase")]
enum Destination {
    Application(ApplicationId),
    Goal(GoalId),
    /// By the text of its rune.
    Rule(Index),
}

/// Something that an answer names, and how sentences spell it.
struct Mention {
    spelling: String,
    to: Destination,
}

/// The values in an answer's JSON that may name something.
#[derive(Default)]
struct Names<'a> {
    strings: BTreeSet<&'a str>,
    applications: BTreeSet<ApplicationId>,
}

impl<'a> Names<'a> {
    fn gather(&mut self, json: &'a Value) {
        match json {
            Value::String(string) => _ = self.strings.insert(string),
            Value::Array(items) => items.iter().for_each(|item| self.gather(item)),
            Value::Object(fields) => {
                let application = fields.get("application").and_then(Value::as_i64);
                self.applications.extend(application.map(ApplicationId));
                fields.values().for_each(|value| self.gather(value));
            }
            _ => {}
        }
    }
}

impl Writer<'_> {
    /// The rules and applications that it names go into the page too. It may name any of `goals`.
    pub fn answer(&mut self, answer: &impl View, goals: &[GoalRow]) -> Result<Answer> {
        let json = answer.json(self.printer);
        self.linked(&answer.text(self.printer), &json, goals)
    }

    /// Like [`Self::answer`], cut to a screen as the command cuts it.
    pub fn brief_answer(&mut self, answer: &impl View, goals: &[GoalRow]) -> Result<Answer> {
        let json = answer.json(self.printer);
        self.linked(&answer.text(self.printer.brief(true)), &json, goals)
    }

    /// `text`, with links to what `json` names.
    pub fn linked(&mut self, text: &str, json: &Value, goals: &[GoalRow]) -> Result<Answer> {
        let text = text.trim_end();
        let mut links = links(text, &self.mentions(json, goals)?);
        let text = self.tables.text(text.into());
        if text == LEFT_OUT {
            links.clear();
        }
        Ok(Answer { text, links })
    }

    fn mentions(&mut self, json: &Value, goals: &[GoalRow]) -> Result<Vec<Mention>> {
        let mut names = Names::default();
        names.gather(json);
        let mut mentions = Vec::new();
        for id in names.applications {
            if self.scope.proof_with(id).is_some() {
                self.keep_with_details(id)?;
            }
            mentions.push(Mention {
                spelling: format!("application {id}"),
                to: Destination::Application(id),
            });
        }
        for string in &names.strings {
            if let Some(rune) = self.rules.spelled(string) {
                mentions.push(Mention {
                    spelling: (*string).into(),
                    to: Destination::Rule(self.rune(&rune)?),
                });
            }
        }
        for goal in goals {
            if names.strings.contains(goal.name.as_str()) {
                mentions.push(Mention {
                    spelling: goal.name.to_string(),
                    to: Destination::Goal(goal.id),
                });
            }
        }
        Ok(mentions)
    }
}

fn links(text: &str, mentions: &[Mention]) -> Vec<Link> {
    let offsets = Utf16Offsets::of(text);
    let mut found = Vec::new();
    for mention in mentions {
        for (start, spelling) in text.match_indices(&mention.spelling) {
            let end = start + spelling.len();
            if !continues_name(&text[end..]) {
                found.push(Link {
                    start: offsets.at(start),
                    end: offsets.at(end),
                    to: mention.to,
                });
            }
        }
    }
    found.sort_by_key(|link| (link.start, Reverse(link.end)));
    found.dedup_by(|later, earlier| later.start < earlier.end);
    found
}

/// Whether a name goes on into `rest`, as `Subgoal 1` does in `Subgoal 1.2`.
fn continues_name(rest: &str) -> bool {
    let rest = rest.strip_prefix('.').unwrap_or(rest);
    rest.starts_with(|next: char| next.is_ascii_alphanumeric() || "'/".contains(next))
}
