//! Soundness: the prover against the evaluator, and against ACL2.

mod ground_zero;
mod oracle;
mod sequences;

use super::eval::Evaluator;
use super::events::{Admitter, Mode, STAND_INS};
use super::prelude;
use super::watch::Watch;
use super::world::World;
use crate::lisp::{Object, Reader, Style, Symbol, s};
use crate::logic::{Term, TypeSet};
use crate::testing::seeded;
use crate::trace::{Attempt, Event, FrameKind, Observer, Stop};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

/// Values of every type, to try for variables.
const VALUES: &str = "nil t 0 1 2 -1 -2 3 1/2 -3/2 #c(0 1) #c(1 -1) a \"\" \"ab\" #\\a \
                      (nil) (1) (1 2) (2 1 0) (1 . 2) ((1) . a) (a a) (0 . 0)";
/// Assignments are numbered, and visited in strides this long, so that every variable varies.
const STRIDE: usize = 7_919_003;
const MOST_ASSIGNMENTS: usize = 1 << 40;
const ASSIGNMENTS_FOR_A_THEOREM: usize = 1500;
const ASSIGNMENTS_FOR_A_REWRITE: usize = 40;

const INCLUDE_REV: &str = "(include-book \"std/lists/rev\" :dir :system)";

fn read(text: &str) -> Vec<Object> {
    Reader::all(text.as_bytes(), &Style::default()).unwrap()
}

fn quiet() -> Watch<'static> {
    Watch::new(None, Stop::default(), &[])
}

fn admitter<'h>(world: World, host: &'h Watch) -> Admitter<'h> {
    Admitter::new(world, host, Mode::Proving, Default::default())
}

thread_local! {
    static WORLD: World = world_with_rev();
}

fn world_with_rev() -> World {
    let host = quiet();
    let world = prelude::world(&host, false).unwrap();
    let mut admitter = admitter(world, &host);
    for form in read(&format!("{INCLUDE_REV} (set-prover-step-limit 4000)")) {
        admitter.event(&form).unwrap();
    }
    admitter.world
}

fn proves(formula: &str, observer: Option<&mut dyn Observer>) -> Result<(), String> {
    let observer = observer.map(|observer| observer as &mut dyn Observer);
    let host = Watch::new(observer, Stop::default(), &[]);
    let world = WORLD.with(World::clone);
    let mut admitter = admitter(world, &host);
    admitter.event(&read(&format!("(thm {formula})"))[0])?;
    Ok(())
}

/// Values for some variables.
struct Assignment<'a> {
    world: &'a World,
    host: &'a Watch<'static>,
    names: &'a [Symbol],
    values: Vec<Object>,
}

impl Assignment<'_> {
    fn value(&self, term: &Term) -> Option<Object> {
        let mut evaluator = Evaluator::new(self.world, self.host);
        evaluator.evaluate(term, self.names, &self.values).ok()
    }

    fn has_type(&self, term: &Term, set: TypeSet) -> bool {
        self.value(term)
            .is_some_and(|value| TypeSet::of(&value).is_within(set))
    }

    fn is_false(&self, term: &Term) -> bool {
        self.has_type(term, TypeSet::NIL)
    }
}

/// Checks up to `count` assignments to the variables of `term`.
fn for_assignments(world: &World, term: &Term, count: usize, check: impl Fn(&Assignment)) {
    let names = term.variables();
    let all = read(VALUES);
    let host = quiet();
    let total = all
        .len()
        .saturating_pow(names.len() as u32)
        .min(MOST_ASSIGNMENTS);
    for step in 0..total.min(count) {
        // Each digit of the assignment's number picks one variable's value.
        let mut number = step * STRIDE % total;
        let mut values = Vec::new();
        for _ in &names {
            values.push(all[number % all.len()].clone());
            number /= all.len();
        }
        check(&Assignment {
            world,
            host: &host,
            names: &names,
            values,
        });
    }
}

fn assert_valid(formula: &Term) {
    WORLD.with(|world| assert_valid_in(world, formula));
}

fn assert_valid_in(world: &World, formula: &Term) {
    for_assignments(world, formula, ASSIGNMENTS_FOR_A_THEOREM, |assignment| {
        assert!(
            !assignment.is_false(formula),
            "{formula} is false at {}",
            Object::list(assignment.values.iter().cloned())
        );
    });
}

fn one_of(words: &'static str) -> impl Strategy<Value = &'static str> {
    prop::sample::select(words.split(' ').collect::<Vec<_>>())
}

fn call(
    operators: &'static str,
    args: impl Strategy<Value = Vec<String>>,
) -> impl Strategy<Value = String> {
    (one_of(operators), args)
        .prop_map(|(operator, args)| format!("({operator} {})", args.join(" ")))
}

/// Few variables and small terms, so that a fair share of the conjectures are theorems.
fn conjecture() -> impl Strategy<Value = String> {
    use prop::collection::vec;
    const LEAVES: &str = "x x x y y z 0 1 -1 2 1/2 nil t '(1)";
    const UNARY: &str =
        "car cdr - / len rev nfix fix abs not acl2-count true-list-fix numerator last consp";
    const BINARY: &str = "cons + + - * append nth member max revappend equal < or and";
    const PREDICATES: &str = "consp integerp rationalp acl2-numberp natp posp zp zip true-listp \
                              endp null symbolp booleanp identity";
    const RELATIONS: &str = "equal equal < <= iff list-equiv lexorder";

    let leaf = one_of(LEAVES).prop_map(String::from);
    let term = leaf.prop_recursive(2, 5, 2, |inner| {
        prop_oneof![
            4 => call(UNARY, vec(inner.clone(), 1)),
            4 => call(BINARY, vec(inner.clone(), 2)),
            1 => call("if", vec(inner, 3)),
        ]
    });
    let atom = prop_oneof![
        call(PREDICATES, vec(term.clone(), 1)),
        call(RELATIONS, vec(term, 2)),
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

/// Where its assumptions and none of the hypotheses being relieved hold, a result must be
/// equivalent to its target.
fn assert_preserved(attempt: &Attempt, result: &Term) {
    let Attempt {
        target,
        type_alist,
        ancestors,
        ..
    } = attempt;
    let mut terms: Vec<Term> = type_alist.iter().map(|(term, _)| term.clone()).collect();
    terms.extend(ancestors.iter().map(|ancestor| ancestor.hyp.clone()));
    terms.extend([target.clone(), result.clone()]);
    let claims: Vec<Term> = attempt
        .geneqv
        .iter()
        .filter_map(|entry| entry.symbol().or(entry.car().symbol()))
        .chain([s::EQUAL])
        .map(|relation| Term::apply(relation, [target.clone(), result.clone()]))
        .collect();
    let whole = Term::sequence(terms);
    let check = |values: &Assignment| {
        let is_assumed = type_alist
            .iter()
            .all(|(term, set)| values.has_type(term, *set))
            && ancestors.iter().all(|above| values.is_false(&above.hyp));
        assert!(
            !is_assumed || claims.iter().any(|claim| !values.is_false(claim)),
            "{} made {result} of {target}",
            attempt.rule.rune,
        );
    };
    WORLD.with(|world| for_assignments(world, &whole, ASSIGNMENTS_FOR_A_REWRITE, check));
}

/// Whether its result is a term that rests only on what [`assert_preserved`] assumes.
fn is_checkable(attempt: &Attempt) -> bool {
    // Linear arithmetic may also know the hypothesis that is itself being rewritten.
    let bottom = attempt.gstack.iter().last();
    !attempt.rule.is_linear() && bottom.is_none_or(|frame| frame.kind == FrameKind::Clause)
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
                if let Some(result) = &exit.result
                    && is_checkable(&attempt)
                {
                    assert_preserved(&attempt, result);
                }
            }
            _ => {}
        };
        // A failure's reason names the goal where it stopped, so equal reasons show the same
        // course.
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

/// Whether ACL2 proves each formula.
fn acl2s_verdicts(formulas: &[String]) -> Vec<bool> {
    let mut forms = vec![INCLUDE_REV.to_owned()];
    for formula in formulas {
        forms.push(format!("(with-prover-step-limit 20000 (thm {formula}))"));
    }
    let after_the_book = &oracle::verdicts(&forms)[1..];
    after_the_book.iter().map(|it| it.is_admitted).collect()
}

#[test]
#[ignore = "needs ACL2"]
fn its_verdicts_are_acl2s() {
    let formulas = sample(400);
    let theirs = acl2s_verdicts(&formulas);
    let differing: Vec<_> = formulas
        .iter()
        .zip(&theirs)
        .filter(|(formula, theirs)| proves(formula, None).is_ok() != **theirs)
        .collect();
    // Either may miss a theorem, but neither may prove anything else.
    for (formula, _) in &differing {
        assert_valid(&formula.parse().unwrap());
    }
    println!(
        "{} of {} verdicts differ: {differing:?}",
        differing.len(),
        theirs.len()
    );
    assert_eq!(theirs.len(), formulas.len());
    assert!(differing.len() * 25 < formulas.len());
}

#[test]
fn the_prelude_and_the_stand_in_books_are_proved() {
    let host = quiet();
    let world = prelude::world(&host, true).unwrap();
    for book in STAND_INS {
        let mut admitter = admitter(world.clone(), &host);
        for form in read(book.text) {
            assert_eq!(admitter.event(&form), Ok(None), "{form}");
        }
    }
}

#[test]
fn the_axioms_hold_on_values() {
    let theorems: Vec<Term> = WORLD.with(|world| world.theorems.values().cloned().collect());
    assert!(theorems.len() > 70);
    for theorem in &theorems {
        assert_valid(theorem);
    }
}
