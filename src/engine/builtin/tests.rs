//! Soundness: the prover against the evaluator, and against ACL2.

use super::eval::Evaluator;
use super::events::{Admitter, Mode, STAND_IN_BOOK};
use super::prelude;
use super::session::Watch;
use super::world::World;
use crate::lisp::{Object, Reader, Style, Symbol, s};
use crate::logic::{Term, TypeSet};
use crate::testing::seeded;
use crate::trace::{Attempt, Event, Observer, Stop};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

const VALUES: &str = "nil t 0 1 2 -1 -2 3 1/2 -3/2 #c(0 1) #c(1 -1) a \"\" \"ab\" #\\a (nil) (1) (1 2) (2 1 0) (1 . 2) ((1) . a) (a a) (0 . 0)";

fn read(text: &str) -> Vec<Object> {
    Reader::all(text.as_bytes(), &Style::default()).unwrap()
}

fn quiet() -> Watch<'static> {
    Watch::new(None, Stop::default(), &[])
}

thread_local! {
    static WORLD: World = {
        let host = quiet();
        let mut admitter = Admitter::new(prelude::world(&host, false).unwrap(), &host, Mode::Proving, Default::default());
        read("(include-book \"std/lists/rev\" :dir :system) (set-prover-step-limit 4000)").iter().for_each(|form| _ = admitter.event(form).unwrap());
        admitter.world
    };
}

fn proves(formula: &str, observer: Option<&mut dyn Observer>) -> Result<(), String> {
    let host = Watch::new(
        observer.map(|it| it as &mut dyn Observer),
        Stop::default(),
        &[],
    );
    Admitter::new(
        WORLD.with(World::clone),
        &host,
        Mode::Proving,
        Default::default(),
    )
    .event(&read(&format!("(thm {formula})"))[0])
    .map(drop)
}

/// Up to `count` assignments to the variables of `term`, each as an evaluator of terms.
fn for_assignments(
    term: &Term,
    count: usize,
    mut check: impl FnMut(&mut dyn FnMut(&Term) -> Option<Object>),
) {
    let (names, all, host): (Vec<Symbol>, _, _) = (term.variables(), read(VALUES), quiet());
    let total = all.len().saturating_pow(names.len() as u32).min(1 << 40);
    WORLD.with(|world| {
        for index in (0..total.min(count)).map(|n| n * 7_919_003 % total) {
            let digits = std::iter::successors(Some(index), |rest| Some(rest / all.len()));
            let values: Vec<Object> = digits
                .take(names.len())
                .map(|digit| all[digit % all.len()].clone())
                .collect();
            check(&mut |term| {
                Evaluator::new(world, &host)
                    .evaluate(term, &names, &values)
                    .ok()
            });
        }
    });
}

fn assert_valid(formula: &Term) {
    for_assignments(formula, 1500, |value| {
        let example = Term::sequence(
            formula
                .variables()
                .into_iter()
                .map(|name| Term::quote(value(&Term::var(name)).unwrap()))
                .collect::<Vec<_>>(),
        );
        assert!(
            value(formula).is_none_or(|it| !it.is_nil()),
            "{formula} is false at {example}"
        );
    });
}

fn call(
    operators: &'static str,
    args: impl Strategy<Value = Vec<String>>,
) -> impl Strategy<Value = String> {
    (
        prop::sample::select(operators.split(' ').collect::<Vec<_>>()),
        args,
    )
        .prop_map(|(operator, args)| format!("({operator} {})", args.join(" ")))
}

/// Few variables and small terms, so that a fair share of the conjectures are theorems.
fn conjecture() -> impl Strategy<Value = String> {
    use prop::collection::vec;
    let leaf = prop::sample::select(
        "x x x y y z 0 1 -1 2 1/2 nil t '(1)"
            .split(' ')
            .collect::<Vec<_>>(),
    )
    .prop_map(String::from);
    let term = leaf.prop_recursive(2, 5, 2, |inner| {
        prop_oneof![
            4 => call("car cdr - / len rev nfix fix abs not acl2-count true-list-fix numerator last consp", vec(inner.clone(), 1)),
            4 => call("cons + + - * append nth member max revappend equal < or and", vec(inner.clone(), 2)),
            1 => call("if", vec(inner, 3)),
        ]
    });
    let atom = prop_oneof![
        call(
            "consp integerp rationalp acl2-numberp natp posp zp zip true-listp endp null symbolp booleanp identity",
            vec(term.clone(), 1)
        ),
        call("equal equal < <= iff list-equiv lexorder", vec(term, 2)),
    ];
    let literal = (atom, any::<bool>()).prop_map(|(atom, is_negated)| {
        if is_negated {
            format!("(not {atom})")
        } else {
            atom
        }
    });
    (vec(literal.clone(), 0..4), literal)
        .prop_map(|(hyps, conclusion)| format!("(implies (and {}) {conclusion})", hyps.join(" ")))
}

/// Where its assumptions and none of the hypotheses being relieved hold, a result must be equivalent
/// to its target.
fn assert_preserved(attempt: &Attempt, result: &Term) {
    let context = attempt
        .type_alist
        .iter()
        .map(|(term, _)| term)
        .chain(attempt.ancestors.iter().map(|it| &it.hyp));
    let whole = Term::sequence(
        context
            .chain([&attempt.target, result])
            .cloned()
            .collect::<Vec<_>>(),
    );
    let relations = attempt
        .geneqv
        .iter()
        .filter_map(|entry| entry.symbol().or(entry.car().symbol()))
        .chain([s::EQUAL]);
    let claims: Vec<Term> = relations
        .map(|relation| Term::apply(relation, [attempt.target.clone(), result.clone()]))
        .collect();
    for_assignments(&whole, 40, |value| {
        let mut has_type = |term: &Term, set: TypeSet| {
            value(term).is_some_and(|it| TypeSet::of(&it).is_within(set))
        };
        let is_assumed = attempt
            .type_alist
            .iter()
            .all(|(term, set)| has_type(term, *set))
            && attempt
                .ancestors
                .iter()
                .all(|it| has_type(&it.hyp, TypeSet::NIL));
        assert!(
            !is_assumed || claims.iter().any(|claim| !has_type(claim, TypeSet::NIL)),
            "{} made {result} of {}",
            attempt.rule.rune,
            attempt.target
        );
    });
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn what_it_proves_is_true(formula in conjecture()) {
        if proves(&formula, None).is_ok() {
            assert_valid(&formula.parse().unwrap());
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn each_rewrite_keeps_its_equivalence_and_watching_changes_nothing(formula in conjecture()) {
        let mut open: Vec<Attempt> = Vec::new();
        let mut observer = |event: &Event| match event {
            Event::Enter(attempt) => open.push(attempt.clone()),
            Event::Exit(exit) => {
                let attempt = open.pop().unwrap();
                // Linear arithmetic may also know the hypothesis that is itself being rewritten.
                let has_inequality = attempt.gstack.iter().last().is_some_and(|frame| frame.kind != crate::trace::FrameKind::Clause);
                exit.result.iter().filter(|_| !attempt.rule.is_linear() && !has_inequality).for_each(|result| assert_preserved(&attempt, result));
            }
            _ => {}
        };
        // A failure's reason names the goal where it stopped, so equal reasons show the same course.
        prop_assert_eq!(proves(&formula, Some(&mut observer)), proves(&formula, None));
    }
}

fn sample(count: usize) -> Vec<String> {
    let mut runner = TestRunner::new(seeded(1));
    (0..count)
        .map(|_| conjecture().new_tree(&mut runner).unwrap().current())
        .collect()
}

#[test]
fn the_random_conjectures_include_theorems() {
    let proved = sample(300)
        .iter()
        .filter(|formula| proves(formula, None).is_ok())
        .count();
    assert!((60..240).contains(&proved), "{proved}");
}

#[test]
#[ignore = "needs ACL2"]
fn its_verdicts_are_acl2s() {
    let (folder, formulas) = (tempfile::tempdir().unwrap(), sample(400));
    let (file, db) = (
        folder.path().join("random.lisp"),
        folder.path().join("trace.db"),
    );
    let theorems: String = formulas
        .iter()
        .map(|formula| format!("(with-prover-step-limit 20000 (thm {formula}))\n"))
        .collect();
    std::fs::write(
        &file,
        format!("(include-book \"std/lists/rev\" :dir :system)\n{theorems}"),
    )
    .unwrap();
    crate::Recording::new(file, &db)
        .engine(crate::Engine::Acl2)
        .run()
        .unwrap();
    let trace = crate::store::Trace::open(&db).unwrap();
    let theirs: Vec<bool> = trace.events(trace.run(None).unwrap().id).unwrap()[1..]
        .iter()
        .map(|event| event.message.is_none())
        .collect();
    let differing: Vec<_> = formulas
        .iter()
        .zip(&theirs)
        .filter(|(formula, theirs)| proves(formula, None).is_ok() != **theirs)
        .collect();
    // Either may miss a theorem, but neither may prove anything else.
    differing
        .iter()
        .for_each(|(formula, _)| assert_valid(&formula.parse().unwrap()));
    println!(
        "{} of {} verdicts differ: {differing:?}",
        differing.len(),
        theirs.len()
    );
    assert!(theirs.len() == formulas.len() && differing.len() * 25 < formulas.len());
}

#[test]
fn the_prelude_and_the_stand_in_book_are_proved() {
    let host = quiet();
    let mut admitter = Admitter::new(
        prelude::world(&host, true).unwrap(),
        &host,
        Mode::Proving,
        Default::default(),
    );
    for form in read(STAND_IN_BOOK) {
        assert_eq!(admitter.event(&form), Ok(None), "{form}");
    }
}

#[test]
fn the_axioms_hold_on_values() {
    let theorems: Vec<Term> = WORLD.with(|world| world.theorems.values().cloned().collect());
    assert!(theorems.len() > 70);
    theorems.iter().for_each(assert_valid);
}
