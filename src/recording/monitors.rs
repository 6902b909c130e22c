//! The monitors in force during a recording, which judge failed matches.

use crate::error::{Error, Result};
use crate::lisp::{Object, Style};
use crate::logic::Vocabulary;
use crate::trace::near_miss::Standard;
use crate::trace::{Attempt, Criterion, Monitor};

pub(super) struct Monitors {
    /// Those given beforehand. They are read at the first proof, once the file's package exists.
    unread: Vec<(String, Monitor)>,
    active: Vec<(Object, Vec<Standard>)>,
    extra: Vec<Box<dyn Criterion>>,
}

fn name(rule: &Object) -> &'static str {
    if rule.is_cons() {
        rule.nth(1).name()
    } else {
        rule.name()
    }
}

impl Monitors {
    pub fn new(texts: Vec<String>, extra: Vec<Box<dyn Criterion>>) -> Result<Self> {
        let roughly = |text: String| {
            let mut style = Style::default();
            let tokens = text.split(|c: char| c.is_whitespace() || "()'".contains(c));
            tokens
                .filter_map(|token| token.split_once("::"))
                .for_each(|(package, _)| style.packages.define(&package.to_uppercase(), []));
            Monitor::read(&text, &style)
                .map(|monitor| (text, monitor))
                .map_err(Error::input)
        };
        Ok(Self {
            unread: texts.into_iter().map(roughly).collect::<Result<_>>()?,
            active: Vec::new(),
            extra,
        })
    }

    pub fn names(&self) -> Vec<String> {
        self.unread
            .iter()
            .map(|(_, monitor)| name(&monitor.rule).into())
            .collect()
    }

    pub fn take_unread(&mut self, style: &Style) -> Vec<Monitor> {
        self.unread
            .drain(..)
            .map(|(text, rough)| Monitor::read(&text, style).unwrap_or(rough))
            .collect()
    }

    pub fn add(
        &mut self,
        monitor: &Monitor,
        vocabulary: &Vocabulary,
    ) -> std::result::Result<(), String> {
        self.remove(&monitor.rule);
        self.active.push((
            monitor.rule.clone(),
            monitor.near_miss_criteria(vocabulary)?,
        ));
        Ok(())
    }

    pub fn remove(&mut self, rule: &Object) {
        self.active
            .retain(|(known, _)| known != rule && rule.keyword() != Some("ALL"));
    }

    /// A sentence for each criterion that the failed match meets.
    pub fn judge(&self, miss: &Attempt, vocabulary: &Vocabulary) -> Vec<String> {
        let rune = &miss.rule.rune;
        let is_for_it = |rule: &Object| {
            rune.answers_to(rule)
                || rule
                    .symbol()
                    .is_some_and(|it| vocabulary.unalias(it).name() == rune.name())
        };
        let Some((_, standard)) = self.active.iter().rfind(|(rule, _)| is_for_it(rule)) else {
            return Vec::new();
        };
        let criteria = standard
            .iter()
            .map(|it| it as &dyn Criterion)
            .chain(self.extra.iter().map(|it| &**it));
        criteria
            .filter_map(|criterion| criterion.judge(&miss.rule, &miss.target))
            .collect()
    }
}
