//! The monitors in force during a recording, which judge failed matches.

use crate::error::{Error, Result};
use crate::lisp::{Object, Style};
use crate::logic::{Rune, Vocabulary};
use crate::trace::near_miss::Standard;
use crate::trace::{Attempt, Criterion, Monitor};

#[derive(Default)]
pub(super) struct Monitors {
    /// They are read again at the first proof, once the file's package exists.
    given: Vec<Given>,
    active: Vec<Active>,
    extra: Vec<Box<dyn Criterion>>,
}

/// A monitor that was given before the run.
struct Given {
    text: String,
    /// As it reads with nothing known of its packages.
    rough: Monitor,
}

struct Active {
    /// A name or a rune.
    rule: Object,
    criteria: Vec<Standard>,
    wants_refinement_failures: bool,
}

impl Given {
    fn new(text: String) -> Result<Self> {
        let mut style = Style::default();
        for token in text.split(|c: char| c.is_whitespace() || "()'".contains(c)) {
            if let Some((package, _)) = token.split_once("::") {
                style.packages.define(&package.to_uppercase(), []);
            }
        }
        let rough = Monitor::read(&text, &style).map_err(Error::input)?;
        Ok(Self { text, rough })
    }
}

impl Active {
    fn is_for(&self, rune: &Rune, vocabulary: &Vocabulary) -> bool {
        let meant = self.rule.symbol().map(|name| vocabulary.unalias(name));
        rune.answers_to(&self.rule) || meant.is_some_and(|name| name.name() == rune.name())
    }
}

impl Monitors {
    pub fn new(texts: Vec<String>, extra: Vec<Box<dyn Criterion>>) -> Result<Self> {
        Ok(Self {
            given: texts.into_iter().map(Given::new).collect::<Result<_>>()?,
            active: Vec::new(),
            extra,
        })
    }

    pub fn names(&self) -> Vec<String> {
        let names = self.given.iter().map(|given| given.rough.rule_name());
        names.map(String::from).collect()
    }

    pub fn take_unread(&mut self, style: &Style) -> Vec<Monitor> {
        let read = |given: Given| Monitor::read(&given.text, style).unwrap_or(given.rough);
        self.given.drain(..).map(read).collect()
    }

    pub fn add(
        &mut self,
        monitor: &Monitor,
        vocabulary: &Vocabulary,
    ) -> std::result::Result<(), String> {
        self.remove(&monitor.rule);
        self.active.push(Active {
            rule: monitor.rule.clone(),
            criteria: monitor.near_miss_criteria(vocabulary)?,
            wants_refinement_failures: monitor.wants_refinement_failures(),
        });
        Ok(())
    }

    pub fn remove(&mut self, rule: &Object) {
        if rule.keyword() == Some("ALL") {
            self.active.clear();
        }
        self.active.retain(|active| active.rule != *rule);
    }

    fn of(&self, miss: &Attempt, vocabulary: &Vocabulary) -> Option<&Active> {
        let is_for_it = |active: &&Active| active.is_for(&miss.rule.rune, vocabulary);
        self.active.iter().rfind(is_for_it)
    }

    /// Whether a refinement failure is to be kept.
    pub fn wants_refinement(&self, miss: &Attempt, vocabulary: &Vocabulary) -> bool {
        let active = self.of(miss, vocabulary);
        active.is_some_and(|it| it.wants_refinement_failures)
    }

    /// A sentence for each criterion that the failed match meets.
    pub fn judge(&self, miss: &Attempt, vocabulary: &Vocabulary) -> Vec<String> {
        let Some(active) = self.of(miss, vocabulary) else {
            return Vec::new();
        };
        let mut sentences = Vec::new();
        for criterion in &active.criteria {
            sentences.extend(criterion.judge(&miss.rule, &miss.target));
        }
        for criterion in &self.extra {
            sentences.extend(criterion.judge(&miss.rule, &miss.target));
        }
        sentences
    }
}
