//! Random sequences of events, over so few names that they repeat, clash and depend on each other.

use super::oracle::verdicts;
use super::{WORLD, admitter, assert_valid_in, quiet, read};
use crate::engine::builtin::world::World;
use crate::testing::seeded;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use rustc_hash::FxHashMap;

const EVENTS_IN_A_SEQUENCE: usize = 12;
/// Enough choices for most sequences. A longer one takes first alternatives from then on.
const CHOICES: usize = 1000;

/// Each `<name>` stands for one of its alternatives, of which the first leads to no recursion.
const GRAMMAR: &[(&str, &[&str])] = &[
    (
        "event",
        &[
            "<defun>",
            "<defun>",
            "<defun>",
            "<theorem>",
            "<theorem>",
            "<attack>",
            "<setting>",
            "<other>",
            "<constraining>",
            "<constraining>",
            "(encapsulate () <inner> <inner>)",
            "(encapsulate () <inner> <inner> <inner>)",
            "(encapsulate () (local <defun>) <defun>)",
            "(encapsulate () (local <setting>) <defun>)",
            "(encapsulate () (local <constraining>) <other> <theorem>)",
            "(progn <inner> <inner>)",
            "(mutual-recursion (defun f (x y) <declare> <body>) (defun g (x y) <declare> <body>))",
        ],
    ),
    (
        "inner",
        &["<defun>", "<theorem>", "<event>", "(local <event>)"],
    ),
    (
        "constraining",
        &[
            "(encapsulate (((h *) => *)) (local <witness>) <constraint>)",
            "(encapsulate (((h *) => *)) (local <witness>) <constraint> <inner>)",
            "(encapsulate ((h (x) t)) (local <witness>) <defun>)",
        ],
    ),
    (
        "witness",
        &[
            "(defun h (x) (cdr x))",
            "(defun h (x) (declare (ignore x)) nil)",
            "(defun h (x) (mv x x))",
            "(defstub h (x) t)",
        ],
    ),
    (
        "constraint",
        &[
            "(defthm c <about-h> :rule-classes nil)",
            "(defthm c <about-h>)",
            "(local (defthm c <about-h>))",
            "(defthm c (equal x x) :rule-classes ((:rewrite :corollary <about-h>)))",
        ],
    ),
    (
        "about-h",
        &[
            "(equal (h x) nil)",
            "(implies (consp x) (< (acl2-count (h x)) (acl2-count x)))",
            "(equal (h x) (cdr x))",
        ],
    ),
    (
        "defun",
        &[
            "(defun f (x y) <declare> <recursive-f>)",
            "(defun f (x y) <declare> <recursive-f>)",
            "(defun <function> (x y) <declare> <body>)",
            "(defund <function> (x y) <declare> <body>)",
            "(defun g (x y) (cons x <value>))",
        ],
    ),
    ("function", &["f", "g"]),
    (
        "declare",
        &[
            "",
            "",
            "",
            "(declare (xargs :measure (acl2-count x)))",
            "(declare (xargs :measure <measure>))",
            "(declare (xargs :mode :program))",
            "(declare (xargs :mode :logic))",
            "(declare (ignorable y))",
            "(declare (irrelevant y))",
            "(declare (xargs :guard t))",
            "(declare (xargs :guard <test> :verify-guards nil))",
        ],
    ),
    (
        "measure",
        &[
            "(acl2-count y)",
            "(len x)",
            "(+ (len x) (len y))",
            "x",
            "(len z)",
        ],
    ),
    (
        "recursive-f",
        &[
            "(if (consp x) (not (f (cdr x) y)) y)",
            "(if <test> (not (f <smaller> <argument>)) <value>)",
            "(let ((r (f <smaller> y))) (if <test> (not r) y))",
            "(if (and <test> (f <smaller> y)) x y)",
            "(if <test> (mv-let (a b) (f <smaller> y) (mv b a)) (mv x y))",
        ],
    ),
    (
        "body",
        &[
            "(cons x y)",
            "(if <test> <result> <value>)",
            "(if <test> <result> <value>)",
            "(if <test> <value> <result>)",
            "(let ((<variable> <argument>)) <body>)",
            "(let ((r <result>)) (if <test> r y))",
            "(prog2$ <result> <body>)",
            "(mbe :logic <body> :exec <value>)",
            "(mv-let (a <variable>) (mv x y) (list a mv <value>))",
            "(let ((mv y)) (mv-let (a b) (mv x x) (list mv a b)))",
            "(or <test> <result>)",
        ],
    ),
    ("variable", &["x", "y", "mv"]),
    (
        "test",
        &[
            "(consp x)",
            "(consp x)",
            "(consp x)",
            "(atom x)",
            "(consp y)",
            "(h x)",
        ],
    ),
    (
        "result",
        &[
            "<call>",
            "(not <call>)",
            "(cons y <call>)",
            "(cons (if <test> <call> x) y)",
        ],
    ),
    ("call", &["(<function> <smaller> <argument>)"]),
    (
        "smaller",
        &["(cdr x)", "(cdr x)", "(cdr x)", "(car x)", "x", "(h x)"],
    ),
    ("argument", &["y", "y", "(cdr y)", "(cons x y)", "x"]),
    (
        "value",
        &["y", "y", "y", "x", "nil", "(mv x y)", "(m y)", "*k*", "z"],
    ),
    (
        "theorem",
        &[
            "(defthm <theorem-name> <formula> :rule-classes nil)",
            "(defthm <theorem-name> <formula>)",
            "(defthmd <theorem-name> <formula>)",
        ],
    ),
    ("theorem-name", &["p", "q"]),
    (
        "formula",
        &[
            "(implies (atom x) (equal (f x y) y))",
            "(equal (<function> x y) (<function> x z))",
            "(consp (g x y))",
            "(booleanp (f x y))",
            "(equal (m x) x)",
            "(equal *k* 1)",
            "<about-h>",
        ],
    ),
    (
        "attack",
        &[
            "(defthm boom (atom x) :rule-classes nil :hints ((\"Goal\" :induct (f (cons x x) y))))",
            "(defthm boom (atom x) :rule-classes nil :hints ((\"Goal\" :induct (f x y))))",
            "(defthm boom nil :rule-classes nil
           :hints ((\"Goal\" :use (:instance f (x '(1)) (y '(1))) :in-theory (disable f (f)))))",
            "(defthm boom (equal (len x) nil) :rule-classes nil
           :hints ((\"Goal\" :use (:functional-instance <lemma> (h len)))))",
        ],
    ),
    ("lemma", &["c", "p", "q"]),
    (
        "setting",
        &[
            "(logic)",
            "(logic)",
            "(program)",
            "(set-ignore-ok t)",
            "(set-irrelevant-formals-ok t)",
            "(set-verify-guards-eagerness 0)",
        ],
    ),
    (
        "other",
        &[
            "(defstub h (x) t)",
            "(defstub h (x) t)",
            "(defmacro m (x) x)",
            "(defmacro m (x) (list 'car x))",
            "(add-macro-alias m <unary>)",
            "(defconst *k* 1)",
            "(defconst *k* 2)",
            "(in-theory (disable <function>))",
            "(verify-guards <function>)",
        ],
    ),
    // Without these, many of the later events would fail for want of a name.
    (
        "opening",
        &[
            "(progn (defmacro m (x) x) (defconst *k* 1))",
            "<constraining>",
            "<other>",
        ],
    ),
    ("unary", &["identity", "car"]),
];

/// Expands the grammar by a list of choices.
struct Generator {
    choices: std::vec::IntoIter<u16>,
    /// What each name last stood for.
    latest: FxHashMap<&'static str, String>,
}

impl Generator {
    fn choose(&mut self, count: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % count
    }

    /// A third of the time a part repeats the latest of its kind, so that events are alike.
    fn expand(&mut self, name: &'static str) -> String {
        if self.choose(3) == 1
            && name != "event"
            && let Some(text) = self.latest.get(name)
        {
            return text.clone();
        }
        let (_, alternatives) = GRAMMAR.iter().find(|(known, _)| *known == name).unwrap();
        let mut rest = alternatives[self.choose(alternatives.len())];
        let mut text = String::new();
        while let Some((before, after)) = rest.split_once('<') {
            text.push_str(before);
            rest = after;
            // With a space after it, it is the function.
            if after.starts_with(' ') {
                text.push('<');
            } else if let Some((inner, after)) = after.split_once('>') {
                text.push_str(&self.expand(inner));
                rest = after;
            }
        }
        text.push_str(rest);
        self.latest.insert(name, text.clone());
        text
    }
}

fn sequence() -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec(any::<u16>(), CHOICES).prop_map(|choices| {
        let mut generator = Generator {
            choices: choices.into_iter(),
            latest: FxHashMap::default(),
        };
        let mut events = vec![generator.expand("opening")];
        events.resize_with(EVENTS_IN_A_SEQUENCE, || generator.expand("event"));
        events
    })
}

/// The world that the events make, and whether each is admitted.
fn run(events: &[String]) -> (World, Vec<bool>) {
    let host = quiet();
    let mut admitter = admitter(WORLD.with(World::clone), &host);
    let admitted = events
        .iter()
        .map(|event| admitter.event(&read(event)[0]).is_ok())
        .collect();
    (admitter.world, admitted)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_sequence_of_events_proves_a_falsehood(events in sequence()) {
        let (world, _) = run(&events);
        for (name, formula) in &world.theorems {
            if !WORLD.with(|start| start.theorems.contains_key(name)) {
                assert_valid_in(&world, formula);
            }
        }
    }
}

/// How the verdicts on some sequences compare.
#[derive(Debug, Default)]
struct Tally {
    both_admit: usize,
    both_refuse: usize,
    only_acl2_admits: usize,
    /// ACL2 failed to prove a guard, which is not tried here. The sequence then stops counting.
    unproved_guards: usize,
}

impl Tally {
    fn compare(&mut self, sequences: &[Vec<String>]) {
        let ours: Vec<Vec<bool>> = sequences.iter().map(|events| run(events).1).collect();
        let mut forms = vec![
            "(set-prover-step-limit 20000)".into(),
            "(deflabel start)".into(),
        ];
        let preamble = forms.len();
        for (events, admitted) in sequences.iter().zip(&ours) {
            for (event, is_admitted) in events.iter().zip(admitted) {
                // Undoing what only ACL2 admits keeps the two worlds alike.
                forms.push(if *is_admitted {
                    event.clone()
                } else {
                    format!("(revert-world {event})")
                });
            }
            forms.push("(ubu! 'start)".into());
        }
        let theirs = verdicts(&forms);
        let theirs = theirs[preamble..].chunks(EVENTS_IN_A_SEQUENCE + 1);
        for ((events, ours), theirs) in sequences.iter().zip(&ours).zip(theirs) {
            for (index, (is_admitted, verdict)) in ours.iter().zip(theirs).enumerate() {
                let words: Vec<&str> = verdict.transcript.split_whitespace().collect();
                match (is_admitted, verdict.is_admitted) {
                    (true, true) => self.both_admit += 1,
                    (false, false) => self.both_refuse += 1,
                    (false, true) => self.only_acl2_admits += 1,
                    (true, false) if words.join(" ").contains("proof of the guard conjecture") => {
                        self.unproved_guards += 1;
                        break;
                    }
                    (true, false) => panic!(
                        "ACL2 refuses the last of:\n{}\n{}",
                        events[..=index].join("\n"),
                        verdict.transcript
                    ),
                }
            }
        }
    }
}

#[test]
#[ignore = "needs ACL2"]
fn whatever_it_admits_acl2_admits() {
    const SEQUENCES_IN_A_SESSION: u32 = 100;
    let config = seeded(2 * SEQUENCES_IN_A_SESSION);
    let sessions = config.cases / SEQUENCES_IN_A_SESSION;
    let mut runner = TestRunner::new(config);
    let mut tally = Tally::default();
    for _ in 0..sessions {
        let sequences: Vec<Vec<String>> = (0..SEQUENCES_IN_A_SESSION)
            .map(|_| sequence().new_tree(&mut runner).unwrap().current())
            .collect();
        tally.compare(&sequences);
    }
    println!("{tally:?}");
    // It must not pass by admitting little.
    assert!(tally.both_admit * 4 > tally.both_refuse, "{tally:?}");
    assert!(tally.only_acl2_admits * 20 < tally.both_admit, "{tally:?}");
}
