//! A rule that made no application and no use: was it there, and did it act in some other way?

use super::inquiry::Inquiry;
use super::obstacle::{Meeting, Obstacle};
use crate::analysis::designator::{self, Designated};
use crate::error::Result;
use crate::lisp::{Object, Symbol, near_names};
use crate::logic::{Declaration, Rune};
use crate::store::{GoalName, Name, NodeId, row_types};

/// The classes of rune that make applications.
const REWRITER_CLASSES: [&str; 4] = ["REWRITE", "DEFINITION", "LINEAR", "REWRITE-QUOTED-CONSTANT"];
/// The other classes whose uses format 2 has.
const USE_CLASSES: [&str; 6] = [
    "TYPE-PRESCRIPTION",
    "FORWARD-CHAINING",
    "COMPOUND-RECOGNIZER",
    "META",
    "INDUCTION",
    "EXECUTABLE-COUNTERPART",
];

row_types! {
    struct TriesRow {
        rune: NodeId,
        tries: i64,
    }
}

pub(super) fn use_in_preprocessing(inquiry: &Inquiry, runes: &[Rune]) -> Result<Option<Obstacle>> {
    let trace = inquiry.trace;
    let mut uses = Vec::new();
    for span in &inquiry.scope.spans {
        uses.extend(trace.preprocessing(runes, span)?);
    }
    let Some(first) = uses.first() else {
        return Ok(None);
    };
    Ok(Some(Obstacle::Preprocessing {
        count: uses.len(),
        first: Meeting {
            rune: Rune(trace.object(first.rune)?),
            goal: trace.goal_name(first.step)?,
            target: trace.term(first.target)?,
        },
        result: trace.optional_term(first.result)?,
    }))
}

fn tries(inquiry: &Inquiry, rune: &Rune) -> Result<i64> {
    let proofs: Vec<_> = inquiry.scope.proofs.iter().map(|proof| proof.id).collect();
    let sql = "SELECT rune, sum(tries) AS tries FROM cost_rows
               WHERE proof IN (SELECT value FROM json_each(?)) GROUP BY rune";
    let mut tries: i64 = 0;
    for row in inquiry
        .trace
        .rows::<TriesRow>(sql, [crate::store::json_array(&proofs)])?
    {
        if inquiry.trace.object(row.rune)? == rune.0 {
            tries = tries.saturating_add(row.tries);
        }
    }
    Ok(tries)
}

/// A goal whose change has `rune` among its runes.
fn goal_helped(inquiry: &Inquiry, rune: &Rune) -> Result<Option<GoalName>> {
    let trace = inquiry.trace;
    for proof in &inquiry.scope.proofs {
        for step in trace.steps(proof.id)? {
            if trace.object(step.runes)?.iter().any(|it| *it == rune.0) {
                return trace.goal_name(step.id);
            }
        }
    }
    Ok(None)
}

/// What shows that a rune was used, though no row has a target of it; or that the trace cannot tell.
pub(super) fn unlisted_use(inquiry: &Inquiry, designated: &Designated) -> Result<Option<Obstacle>> {
    let rune = designated.rune.clone();
    let tries = tries(inquiry, &rune)?;
    if rune.class() == "META" && tries > 0 {
        return Ok(Some(Obstacle::Metafunction { rune, tries }));
    }
    let helped = goal_helped(inquiry, &rune)?;
    if tries > 0 || helped.is_some() {
        return Ok(Some(Obstacle::Used {
            rune,
            tries: (tries > 0).then_some(tries),
            helped,
        }));
    }
    let is_recorded = if REWRITER_CLASSES.contains(&rune.class()) {
        inquiry.scope.run.kept_every_application() || inquiry.world.is_some()
    } else {
        inquiry.world.is_some()
    };
    Ok((!is_recorded).then_some(Obstacle::NotRecorded { rune }))
}

/// Whether every step of the scope that has a theory disables `rune`.
fn is_always_disabled(inquiry: &Inquiry, rune: &Rune) -> Result<bool> {
    let nume = inquiry.world.as_ref().and_then(|world| world.nume(rune));
    let (Some(nume), Some(proof)) = (nume, inquiry.scope.proofs.last()) else {
        return Ok(false);
    };
    let mut is_disabled = false;
    for step in inquiry.trace.steps(proof.id)? {
        match inquiry.trace.theory(&step)? {
            Some(theory) if theory.is_enabled(nume) => return Ok(false),
            Some(_) => is_disabled = true,
            None => {}
        }
    }
    Ok(is_disabled && inquiry.scope.proofs.len() == 1)
}

/// Why a rune met nothing.
pub(super) fn of_rune(inquiry: &Inquiry, designated: &Designated) -> Result<Vec<Obstacle>> {
    let rune = &designated.rune;
    let name = inquiry.world.as_ref().map(|world| world.name(rune.base()));
    if matches!(name, Some(None)) && !inquiry.scope.is_whole_run() {
        return Ok(vec![Obstacle::NotInWorld]);
    }
    let mut obstacles = Vec::new();
    if is_always_disabled(inquiry, rune)? {
        obstacles.push(Obstacle::AlwaysDisabled { rune: rune.clone() });
    }
    let class = rune.class();
    if !REWRITER_CLASSES.contains(&class) && !USE_CLASSES.contains(&class) {
        obstacles.push(Obstacle::Used {
            rune: rune.clone(),
            tries: None,
            helped: None,
        });
        return Ok(obstacles);
    }
    let mut functions = name.flatten().map(Name::triggers).unwrap_or_default();
    if functions.is_empty() && class == "DEFINITION" {
        functions.push(rune.base());
    }
    let pattern = match designated.rules.last() {
        Some(&id) if class != "META" => Some(inquiry.trace.rule(id)?.lhs.clone()),
        _ => None,
    };
    obstacles.push(Obstacle::NeverCameUp { pattern, functions });
    Ok(obstacles)
}

/// Why `designator` stands for no rune.
pub(super) fn of_name(inquiry: &Inquiry, designator: &Object) -> Result<Obstacle> {
    let Some(sought) = designator::name(inquiry.trace, inquiry.scope, designator)? else {
        return Ok(Obstacle::NoSuchRule {
            near_names: Vec::new(),
        });
    };
    let Some(world) = &inquiry.world else {
        return of_name_in_format_1(inquiry, sought);
    };
    if let Some(name) = world.name(sought) {
        let runes: Vec<Rune> = name.runes().into_iter().map(|it| it.rune).collect();
        let classes = Object::list(runes.iter().map(|rune| rune.0.car().clone()));
        return Ok(Obstacle::OtherClass { classes, runes });
    }
    let last_world = inquiry.trace.last_world(inquiry.scope.run.id)?;
    if last_world.is_some_and(|world| world.name(sought).is_some()) {
        return Ok(Obstacle::NotInWorld);
    }
    let names = world.names.iter().map(|name| name.symbol().name());
    Ok(Obstacle::NoSuchRule {
        near_names: near_names(sought.name(), names),
    })
}

/// Format 1 has the names of the whole run, and the classes of its theorems.
fn of_name_in_format_1(inquiry: &Inquiry, sought: Symbol) -> Result<Obstacle> {
    let run = inquiry.scope.run.id;
    let is_wanted = |kind| matches!(kind, Declaration::Theorem | Declaration::Function);
    let declared = inquiry.trace.vocabulary(run, None, is_wanted)?;
    let never_came_up = Obstacle::NeverCameUp {
        pattern: None,
        functions: Vec::new(),
    };
    if let Some(classes) = declared.theorems.get(&sought) {
        if classes
            .iter()
            .any(|class| REWRITER_CLASSES.contains(&class.name()))
        {
            return Ok(never_came_up);
        }
        if let Some(class) = classes.car().symbol().filter(|it| it.is_keyword()) {
            let rune = Rune::new(class, sought);
            let designated = Designated {
                rune,
                rules: Vec::new(),
            };
            if let Some(obstacle) = unlisted_use(inquiry, &designated)? {
                return Ok(obstacle);
            }
        }
        return Ok(Obstacle::OtherClass {
            classes: classes.clone(),
            runes: Vec::new(),
        });
    }
    if declared.arity(sought).is_some() {
        return Ok(never_came_up);
    }
    let known_rules = inquiry.trace.rules(run)?;
    let rule_names = known_rules.iter().map(|rule| rule.rune.name());
    let theorem_names = declared.theorems.keys().map(|name| name.name());
    Ok(Obstacle::NoSuchRule {
        near_names: near_names(sought.name(), rule_names.chain(theorem_names)),
    })
}
