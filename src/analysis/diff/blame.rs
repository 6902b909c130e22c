//! Why did two proofs part where they did?
//!
//! A rune is blamed on two facts together: one proof used it on a goal that both had, and the other
//! proof's world, theory or hints lacked it in that form. Either alone is no evidence.

use super::Label;
use super::course::{Course, Fork, Step};
use super::differences::{HintChange, differences, hint_changes};
use super::setting::{Fate, Setting};
use super::statements::says_the_same;
use crate::error::Result;
use crate::lisp::{Object, Symbol, s};
use crate::logic::matching::unify;
use crate::logic::{Rune, RuneClass, Subst, Term};
use crate::store::{Name, NodeId, Trace, query, row_types};
use crate::trace::Outcome;
use rustc_hash::FxHashSet;

pub(crate) enum Blame {
    ConjectureChanged,
    /// Only the applications differ, and not the goals or the runes that changed them.
    SameSteps,
    Rule {
        culprit: Culprit,
        /// Other runes against which the record has as much.
        accomplices: Vec<Culprit>,
    },
    /// The hints that differ at the goal where they part.
    Hints(Vec<HintChange>),
    /// No rune that was used is known to have changed.
    NoEvidence {
        /// The proof that used the tau system there, which does not name its rules.
        used_tau: Option<Label>,
    },
    /// A run has no worlds, so the runes that only one proof used there may or may not have changed.
    NotRecorded {
        runes: Vec<Rune>,
    },
}

pub(crate) struct Culprit {
    pub rune: Rune,
    pub used_in: Label,
    /// The proof in which it met its fate.
    pub other: Label,
    pub fate: Fate,
}

impl Blame {
    pub fn rune(&self) -> Option<&Rune> {
        match self {
            Self::Rule { culprit, .. } => Some(&culprit.rune),
            _ => None,
        }
    }

    fn of_culprits(mut culprits: Vec<Culprit>) -> Option<Self> {
        if culprits.is_empty() {
            return None;
        }
        Some(Self::Rule {
            culprit: culprits.remove(0),
            accomplices: culprits,
        })
    }
}

row_types! {
    struct UsefulRune {
        rune: NodeId,
    }
}

/// Two proofs at the goal where they part. With one verdict for both, the earlier is `good`.
pub(super) struct Parting<'a> {
    trace: &'a Trace,
    fork: Option<Fork>,
    pub good: Setting<'a>,
    pub bad: Setting<'a>,
}

impl<'a> Parting<'a> {
    /// With no fork, they are compared as they began.
    pub fn new(
        trace: &'a Trace,
        good: &'a Course,
        bad: &'a Course,
        fork: Option<Fork>,
    ) -> Result<Self> {
        let places = fork.unwrap_or_default();
        Ok(Self {
            trace,
            fork,
            good: Setting::at(trace, good, good.steps.get(places.good))?,
            // A hint that waits for a stable goal comes only to the proof that got stuck.
            bad: Setting::up_to(trace, bad, bad.steps.get(places.bad))?,
        })
    }

    pub fn good_step(&self) -> Option<&'a Step> {
        self.good.course.steps.get(self.fork?.good)
    }

    pub fn bad_step(&self) -> Option<&'a Step> {
        self.bad.course.steps.get(self.fork?.bad)
    }

    /// Absent if the record has nothing against any rune or hint.
    pub fn blame(&self) -> Result<Option<Blame>> {
        let (Some(good), Some(bad)) = (self.good_step(), self.bad_step()) else {
            return Ok(None);
        };
        let good_runes = self.runes_of(good)?;
        let bad_runes = self.runes_of(bad)?;
        if let Some(blame) = self.blame_among(&good_runes, &bad_runes)? {
            return Ok(Some(blame));
        }
        if let Some(blame) = self.blame_hints()? {
            return Ok(Some(blame));
        }
        if self.good.course.proof.status == self.bad.course.proof.status {
            return Ok(None);
        }
        self.blame_beyond_fork()
    }

    /// Blames those of the runes that each proof used which the other did not have.
    fn blame_among(&self, good_runes: &[Rune], bad_runes: &[Rune]) -> Result<Option<Blame>> {
        let mut gained = culprits(&self.bad, bad_runes, &self.good, good_runes)?;
        let mut culprits = culprits(&self.good, good_runes, &self.bad, bad_runes)?;
        if culprits.len() > 1 {
            culprits = self.missed_first(culprits)?;
        }
        gained.retain(|gained| culprits.iter().all(|lost| lost.rune != gained.rune));
        culprits.extend(gained);
        // A restated rule that both proofs used says less than one that only one of them could use.
        culprits.sort_by_key(|it| good_runes.contains(&it.rune) && bad_runes.contains(&it.rune));
        Ok(Blame::of_culprits(culprits))
    }

    /// Puts first the lost rules whose patterns are still in the goal that went on to fail.
    fn missed_first(&self, lost: Vec<Culprit>) -> Result<Vec<Culprit>> {
        let sequel = self.fork.map(|fork| &self.bad.course.steps[fork.sequel]);
        let Some(clause) = sequel.and_then(|step| step.clause.as_ref()) else {
            return Ok(lost);
        };
        let is_in_clause = |pattern: &Term| {
            let mut subterms = clause.subterms();
            subterms.any(|term| unify(pattern, term, &Subst::EMPTY).is_some())
        };
        let mut missed = Vec::new();
        let mut others = Vec::new();
        for culprit in lost {
            let rules = self.good.statements.of(&culprit.rune)?;
            if rules.iter().any(|rule| is_in_clause(&rule.lhs)) {
                missed.push(culprit);
            } else {
                others.push(culprit);
            }
        }
        missed.extend(others);
        Ok(missed)
    }

    /// A step that was cut short has no runes of its own, so they are read from what it did.
    fn runes_of(&self, step: &Step) -> Result<Vec<Rune>> {
        if step.row.changed_goal() {
            return Ok(step.runes.clone());
        }
        let mut rules = Vec::new();
        self.trace
            .for_each_tally(step.row.applications(), |tally| {
                if tally.outcome != Outcome::Failed && !rules.contains(&tally.rule) {
                    rules.push(tally.rule);
                }
            })?;
        let mut runes = Vec::new();
        for rule in rules {
            runes.push(self.trace.rune(rule)?);
        }
        for replacement in self.trace.replacements(step.row.id)? {
            runes.push(Rune(self.trace.object(replacement.rune)?));
        }
        Ok(runes)
    }

    fn blame_hints(&self) -> Result<Option<Blame>> {
        let (Some(good), Some(bad)) = (self.good.hints.last(), self.bad.hints.first()) else {
            return Ok(None);
        };
        if self.bad.hints.contains(good) {
            return Ok(None);
        }
        // The same :use hint gives another instance if its lemma says something else.
        let mut culprits = Vec::new();
        for lemma in good.used_lemmas() {
            let used = bad.used_lemmas();
            let mut namesakes = used.iter().filter(|it| it.name == lemma.name);
            if namesakes.clone().next().is_some()
                && namesakes.all(|it| it.instance != lemma.instance)
            {
                culprits.extend(self.restated_lemma(&lemma.name)?);
            }
        }
        if let Some(blame) = Blame::of_culprits(culprits) {
            return Ok(Some(blame));
        }
        let changes = hint_changes(&self.good, &self.bad);
        if changes.is_empty() {
            return Ok(None);
        }
        Ok(Some(Blame::Hints(changes)))
    }

    /// `name` is a rune, or the name of a theorem or a function.
    fn restated_lemma(&self, name: &Object) -> Result<Option<Culprit>> {
        let runes = match (name.symbol(), &self.good.world) {
            (Some(symbol), Some(world)) => {
                let runes = world.name(symbol).map(Name::runes).unwrap_or_default();
                let mut runes = Vec::from_iter(runes.into_iter().map(|it| it.rune));
                // A theorem with no rule classes has no rune.
                runes.push(Rune::new(Symbol::keyword("THEOREM"), symbol));
                runes
            }
            _ => vec![Rune(name.clone())],
        };
        for rune in runes {
            if let Some(restatement) = self.good.restatement(&rune, &self.bad)? {
                return Ok(Some(Culprit {
                    rune,
                    used_in: self.good.label(),
                    other: self.bad.label(),
                    fate: Fate::Restated(restatement),
                }));
            }
        }
        Ok(None)
    }

    /// ACL2 does not credit a step with every rune that steered it, nor an induction with any.
    fn blame_beyond_fork(&self) -> Result<Option<Blame>> {
        let Some(fork) = self.fork else {
            return Ok(None);
        };
        let mut good_runes = Vec::new();
        let mut bad_runes = Vec::new();
        if self.bad_step().is_some_and(Step::is_induction) {
            good_runes = self.induction_runes(self.good.course)?;
            bad_runes = self.induction_runes(self.bad.course)?;
        }
        if let Some(blame) = self.blame_among(&good_runes, &bad_runes)? {
            return Ok(Some(blame));
        }
        for step in self.good.course.under(fork.good) {
            good_runes.extend_from_slice(&step.runes);
        }
        for step in self.bad.course.under(fork.bad) {
            bad_runes.extend_from_slice(&step.runes);
        }
        let lost = culprits(&self.good, &good_runes, &self.bad, &bad_runes)?;
        if let Some(blame) = Blame::of_culprits(lost) {
            return Ok(Some(blame));
        }
        self.blame_sole_change()
    }

    /// The tau system and the heuristics reason about types with no credit given. A rune that the good
    /// proof used somewhere is to blame if nothing else changed.
    fn blame_sole_change(&self) -> Result<Option<Blame>> {
        let mut useful = self.useful_runes(self.good.course)?;
        useful.extend(self.own_schemes());
        let lost = culprits(&self.good, &useful, &self.bad, &[])?;
        let Some(first) = lost.first() else {
            return Ok(None);
        };
        let Some(all) = differences(&self.good, &self.bad)? else {
            return Ok(None);
        };
        let toggled = all.enabled.iter().chain(&all.disabled).map(Rune::base);
        let mut changed = toggled
            .chain(all.added)
            .chain(all.removed)
            .chain(all.restated);
        if changed.any(|name| name != first.rune.base()) {
            return Ok(None);
        }
        Ok(Blame::of_culprits(lost))
    }

    /// If they part in an induction, the schemes of its goal's functions. No cost counts these.
    fn own_schemes(&self) -> Vec<Rune> {
        let induction = self.good_step().filter(|step| step.is_induction());
        let Some(clause) = induction.and_then(|step| step.clause.as_ref()) else {
            return Vec::new();
        };
        let functions = clause.functions().into_iter();
        functions.map(|it| Rune::new(s::INDUCTION, it)).collect()
    }

    fn induction_runes(&self, course: &Course) -> Result<Vec<Rune>> {
        let mut runes = self.useful_runes(course)?;
        runes.retain(|rune| rune.known_class() == Some(RuneClass::Induction));
        Ok(runes)
    }

    fn useful_runes(&self, course: &Course) -> Result<Vec<Rune>> {
        let rows: Vec<UsefulRune> = self.trace.rows(query!("useful_runes"), [course.proof.id])?;
        let mut runes = Vec::new();
        for row in rows {
            runes.push(Rune(self.trace.object(row.rune)?));
        }
        Ok(runes)
    }

    /// What to say when nothing is to blame.
    pub fn acquittal(&self) -> Blame {
        let good_runes = self.good_step().map_or(&[][..], |step| &step.runes);
        let bad_runes = self.bad_step().map_or(&[][..], |step| &step.runes);
        let only_good = good_runes.iter().filter(|it| !bad_runes.contains(it));
        let only_bad = bad_runes.iter().filter(|it| !good_runes.contains(it));
        if !self.good.is_recorded() || !self.bad.is_recorded() {
            return Blame::NotRecorded {
                runes: only_good.chain(only_bad).cloned().collect(),
            };
        }
        let is_tau = |rune: &Rune| rune.base() == Symbol::acl2("TAU-SYSTEM");
        let used_tau = if good_runes.iter().any(is_tau) {
            Some(self.good.label())
        } else if bad_runes.iter().any(is_tau) {
            Some(self.bad.label())
        } else {
            None
        };
        Blame::NoEvidence { used_tau }
    }
}

/// Those of `ours`, the runes used `here`, that were not to be had `there`, where `theirs` were used.
fn culprits(
    here: &Setting,
    ours: &[Rune],
    there: &Setting,
    theirs: &[Rune],
) -> Result<Vec<Culprit>> {
    let mut seen = FxHashSet::default();
    let mut culprits = Vec::new();
    for rune in ours.iter().filter(|rune| seen.insert(*rune)) {
        let Some(fate) = here.fate(rune, there)? else {
            continue;
        };
        if !has_stand_in(here, rune, there, theirs)? {
            culprits.push(Culprit {
                rune: rune.clone(),
                used_in: here.label(),
                other: there.label(),
                fate,
            });
        }
    }
    Ok(culprits)
}

/// Whether one of `theirs` is the same rule by another name.
fn has_stand_in(here: &Setting, rune: &Rune, there: &Setting, theirs: &[Rune]) -> Result<bool> {
    let rules = here.statements.of(rune)?;
    let others = FxHashSet::from_iter(theirs.iter().filter(|other| *other != rune));
    for other in others {
        for stand_in in there.statements.of(other)? {
            if rules.iter().any(|rule| says_the_same(rule, &stand_in)) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
