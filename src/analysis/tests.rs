//! Analyses of runs that the built-in prover cannot make, written here as events.

use super::checkpoints::{Selection, checkpoints};
use super::{diff, lists, loops, origin};
use crate::lisp::Object;
use crate::logic::Term;
use crate::store::{LIVE_FILE, ProofChoice, ProofId, RunId, RunInfo, Scope, Trace, Writer};
use crate::trace::ProofStatus::{self, Aborted, Failed, Proved};
use crate::trace::{BuilderGoal, Checkpoint, ClauseId, Ending, Event, Processor, Step};
use crate::view::scope::description;
use crate::view::{Printer, View};

const BOOK: &str = "book.lisp";

/// A trace, and the folder that it is in.
struct Recorded {
    trace: Trace,
    _folder: tempfile::TempDir,
}

impl Recorded {
    /// One run of `file`, with the events of each of its proofs.
    fn run(file: &str, proofs: &[Vec<Event>]) -> Self {
        Self::runs(file, &[proofs])
    }

    fn runs(file: &str, runs: &[&[Vec<Event>]]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("trace.db");
        for proofs in runs {
            let info = RunInfo {
                file: file.into(),
                engine: "test",
                collect: crate::trace::Collect::All,
            };
            let mut writer = Writer::create(&path, info).unwrap();
            for event in proofs.iter().flatten() {
                writer.write(event).unwrap();
            }
            writer.finish(&Ending::Complete).unwrap();
        }
        Self {
            trace: Trace::open(&path).unwrap(),
            _folder: folder,
        }
    }

    fn scope(&self, choice: ProofChoice) -> Scope {
        self.trace.scope(None, choice).unwrap()
    }

    fn default_scope(&self) -> String {
        description(&self.scope(ProofChoice::Default))
    }

    fn text(&self, answer: &impl View) -> String {
        answer.text(Printer::of(&self.trace, &self.scope(ProofChoice::All)).unwrap())
    }

    fn checkpoints(&self, choice: ProofChoice) -> String {
        self.text(&checkpoints(&self.trace, &self.scope(choice), Selection::Key).unwrap())
    }

    fn origin(&self, term: &str, goal: Option<&str>) -> String {
        let scope = self.scope(ProofChoice::All);
        let asked = origin::Asked {
            form: Object::NIL,
            pattern: Some(term.parse().unwrap()),
        };
        let found = origin::origin(&self.trace, &scope, &asked, goal);
        self.text(&found.unwrap().unwrap())
    }

    fn count_loops(&self) -> usize {
        let scope = self.scope(ProofChoice::All);
        loops::loops(&self.trace, &scope).unwrap().loops.len()
    }
}

fn clause(literal: &str) -> Term {
    Term::sequence(vec![literal.parse().unwrap()])
}

/// If it fails, so does its event.
fn proof(status: ProofStatus, inside: &[Vec<Event>]) -> Vec<Event> {
    let begin = Event::ProofBegin {
        name: "THM".into(),
        conjecture: "(p x)".parse().unwrap(),
    };
    let end = vec![Event::ProofEnd(status), Event::FailureStands];
    [vec![begin], inside.concat(), end].concat()
}

fn dropped(status: ProofStatus, inside: &[Vec<Event>]) -> Vec<Event> {
    let mut events = proof(status, inside);
    events.pop();
    events.push(Event::FailureSurvived);
    events
}

fn in_brr_data(form: u32, status: ProofStatus) -> Vec<Event> {
    proof(status, &[vec![Event::InBrrData(form)]])
}

/// `Goal`, with that many primes.
fn goal(primes: u32) -> ClauseId {
    ClauseId {
        primes,
        ..ClauseId::default()
    }
}

fn begin_step(primes: u32, literal: &str, processor: Processor) -> Event {
    Event::StepBegin {
        goal: goal(primes),
        parent: primes.checked_sub(1).map(goal),
        clause: clause(literal),
        processor,
    }
}

fn hit(reverts: bool) -> Event {
    Event::StepEnd(Some(Step {
        runes: Object::NIL,
        hints: Object::NIL,
        reverts,
    }))
}

fn step(primes: u32, literal: &str, processor: Processor) -> Vec<Event> {
    vec![begin_step(primes, literal, processor), hit(false)]
}

fn main_goal(literal: &str) -> BuilderGoal {
    BuilderGoal {
        name: "MAIN".into(),
        clause: clause(literal),
    }
}

fn instruction(before: &str, after: &str) -> Vec<Event> {
    vec![
        Event::InstructionBegin(main_goal(before)),
        Event::InstructionGoals(vec![main_goal(after)]),
        hit(false),
    ]
}

#[test]
fn the_default_is_every_proof_of_the_last_with_brr_data_form() {
    let proofs = [
        in_brr_data(1, Failed),
        in_brr_data(2, Proved),
        in_brr_data(2, Proved),
        proof(Failed, &[]),
    ];
    assert_eq!(
        Recorded::run(BOOK, &proofs).default_scope(),
        "run 1, proof 2 (THM), proof 3 (THM), the last with-brr-data form"
    );
    let later_run_has_none = Recorded::runs(BOOK, &[&proofs, &[proof(Proved, &[])]]);
    assert_eq!(later_run_has_none.default_scope(), "run 2, all proofs");
}

#[test]
fn a_live_run_is_about_what_came_last() {
    let failures = [proof(Failed, &[]), proof(Aborted, &[]), proof(Proved, &[])];
    assert_eq!(
        Recorded::run(BOOK, &failures).default_scope(),
        "run 1, proof 1 (THM), the first that failed"
    );
    let cases = [
        (failures.to_vec(), "the latest that failed"),
        (
            vec![in_brr_data(1, Proved), proof(Failed, &[])],
            "the latest that failed",
        ),
        (
            vec![proof(Failed, &[]), in_brr_data(1, Proved)],
            "the last with-brr-data form",
        ),
        (
            vec![proof(Failed, &[]), in_brr_data(1, Failed)],
            "the last with-brr-data form",
        ),
    ];
    for (proofs, why) in cases {
        let scope = Recorded::run(LIVE_FILE, &proofs).default_scope();
        assert_eq!(scope, format!("run 1, proof 2 (THM), {why}"));
    }
}

#[test]
fn a_dropped_proof_is_no_failure_but_can_be_named() {
    let stuck = [step(0, "(p x)", Processor::Push)];
    for file in [BOOK, LIVE_FILE] {
        let run = Recorded::run(file, &[dropped(Failed, &stuck), proof(Proved, &[])]);
        assert_eq!(run.default_scope(), "run 1, all proofs");
        let runs = lists::runs(&run.trace, None).unwrap();
        let failed = runs.columns.iter().position(|name| name == "failed");
        assert_eq!(runs.rows[0][failed.unwrap()], 0);
        let unasked = run.checkpoints(ProofChoice::Default);
        assert_eq!(unasked, "There are no checkpoints.\n");
        let named = run.checkpoints(ProofChoice::Id(ProofId(1)));
        assert!(named.contains("(P X)"), "{named}");
    }
}

#[test]
fn a_dropped_proof_has_a_loop_only_if_it_was_cut_short() {
    let mut steps = Vec::from_iter((0..20).map(|n| step(n, "(p x)", Processor::Simplify)));
    steps.push(vec![begin_step(20, "(p x)", Processor::Simplify)]);
    let cut_short = Recorded::run(BOOK, &[dropped(Aborted, &steps)]);
    assert_eq!(cut_short.count_loops(), 1);
    steps.push(step(20, "(p x)", Processor::Push));
    let failed = Recorded::run(BOOK, &[dropped(Failed, &steps)]);
    assert_eq!(failed.count_loops(), 0);
}

#[test]
fn diff_compares_the_proofs_that_counted() {
    let old = [dropped(Failed, &[]), proof(Proved, &[])];
    let run = Recorded::runs(BOOK, &[&old, &[proof(Proved, &[])]]);
    let scope = |id| run.trace.scope(Some(RunId(id)), ProofChoice::All).unwrap();
    let text = run.text(&diff::diff(&run.trace, &scope(1), &scope(2), diff::Extent::All).unwrap());
    assert!(text.contains("1 proof changed, and 1 did not"), "{text}");
    assert!(
        text.contains("THM: dropped (0 applications, 0 goals) -> absent"),
        "{text}"
    );
}

#[test]
fn the_proof_builder_leaves_goals_and_makes_terms() {
    let left = vec![
        Event::GoalsLeft(vec![main_goal("(q x)")]),
        Event::KeyCheckpoints(Vec::new()),
    ];
    let run = Recorded::run(
        BOOK,
        &[proof(Failed, &[instruction("(p x)", "(q x)"), left])],
    );
    assert_eq!(
        run.checkpoints(ProofChoice::Default),
        "*** Goal left by the proof-builder: ***\n\nMAIN\n(Q X)\n"
    );
    let origin = run.origin("(q x)", None);
    let cause = "Within MAIN, it was made by an instruction of the proof-builder.";
    assert!(origin.contains(cause), "{origin}");
}

#[test]
fn like_instructions_are_no_loop() {
    let literal = |n: u32| format!("(p '{n})");
    let steps = Vec::from_iter((0..20).map(|n| instruction(&literal(n), &literal(n + 1))));
    assert_eq!(
        Recorded::run(BOOK, &[proof(Aborted, &steps)]).count_loops(),
        0
    );
}

#[test]
fn a_proof_that_an_instruction_calls_may_revert() {
    let induction = Event::Induct {
        pool: ClauseId {
            pool: vec![1],
            ..ClauseId::default()
        },
        pushed_by: None,
        clause: clause("(q x)"),
    };
    let checkpoint = Checkpoint {
        goal: goal(1),
        clause: clause("(r x)"),
    };
    let events = [
        instruction("(p x)", "(q x)"),
        vec![Event::InstructionBegin(main_goal("(q x)"))],
        vec![Event::InnerProofBegin],
        step(0, "(q x)", Processor::Simplify),
        vec![begin_step(1, "(r x)", Processor::Push), hit(true)],
        vec![induction, Event::InnerProofEnd],
        vec![Event::KeyCheckpoints(vec![checkpoint])],
    ];
    let run = Recorded::run(BOOK, &[proof(Failed, &events)]);
    let found = run.checkpoints(ProofChoice::Default);
    assert!(found.contains("before reverting"), "{found}");
    // The inner proof's conjecture is not the user's.
    let origin = run.origin("(q x)", Some("*1"));
    assert!(
        origin.contains("an instruction of the proof-builder"),
        "{origin}"
    );
}
