//! The queries over SQL, against the rule that defines them applied to a plain tree.

use super::{Query, Reach, Sought, search};
use crate::lisp::{Symbol, s};
use crate::logic::{Pattern, Rule, RuleClass, Rune, Subst, Term};
use crate::store::{ProofChoice, RunInfo, Scope, Trace, Writer};
use crate::testing::seeded;
use crate::trace::{
    Ancestor, Ancestors, Attempt, Event, Exit, Failure, FailureKind, Frame, Gstack,
};
use proptest::prelude::*;
use std::sync::Arc;

#[derive(Clone, Debug)]
struct Node {
    id: i64,
    target: Term,
    result: Term,
    applied: bool,
    backchaining: bool,
    linear: bool,
    children: Vec<Node>,
}

fn term() -> impl Strategy<Value = Term> {
    let leaf = prop::sample::select(vec!["x", "y", "'(f x)", "((lambda (x) (f x)) y)"])
        .prop_map(|text| text.parse::<Term>().unwrap());
    leaf.prop_recursive(3, 6, 2, |inner| {
        prop::collection::vec(inner, 1..3)
            .prop_map(|args| Term::apply(Symbol::acl2(["F", "G"][args.len() - 1]), args))
    })
}

fn forest() -> impl Strategy<Value = Vec<Node>> {
    let node = |children| {
        let flags = (
            prop::bool::weighted(0.8),
            prop::bool::weighted(0.2),
            prop::bool::weighted(0.1),
        );
        (term(), term(), flags, children).prop_map(
            |(target, result, (applied, backchaining, linear), children)| Node {
                id: 0,
                target,
                result,
                applied,
                backchaining,
                linear,
                children,
            },
        )
    };
    let tree = node(Just(Vec::new()).boxed()).prop_recursive(4, 20, 3, move |inner| {
        node(prop::collection::vec(inner, 0..4).boxed())
    });
    prop::collection::vec(tree, 0..6)
}

fn attempt(node: &Node, gstack: &Gstack) -> Attempt {
    let class = if node.linear {
        RuleClass::Linear
    } else {
        RuleClass::Rewrite
    };
    let rule = Rule::new(
        Rune::new(s::REWRITE, s::CAR),
        (class, s::EQUAL),
        Vec::new(),
        Term::truth(true),
        Term::truth(true),
    );
    let mut ancestors = Ancestors::EMPTY;
    if node.backchaining {
        ancestors = ancestors.push(Ancestor {
            hyp: node.target.clone(),
            runes: Default::default(),
        });
    }
    Attempt {
        rule: Arc::new(rule),
        target: node.target.clone(),
        subst: Default::default(),
        type_alist: Default::default(),
        geneqv: Default::default(),
        ancestors,
        gstack: gstack.clone(),
        pot_list: Default::default(),
        ttree: Default::default(),
    }
}

fn exit(node: &Node) -> Exit {
    let failure = if node.applied {
        None
    } else {
        Some(Arc::new(Failure::new(FailureKind::Unattractive, 0)))
    };
    // An engine quotes a linear rule's polynomials.
    let result = if node.linear {
        Term::quote(node.result.to_object())
    } else {
        node.result.clone()
    };
    Exit {
        result: Some(result),
        failure,
        subst: Subst::EMPTY,
        ttree: Default::default(),
    }
}

/// Records the nodes as applications, and gives each the id that it gets.
fn write(nodes: &mut [Node], gstack: &Gstack, last_id: &mut i64, writer: &mut Writer) {
    for node in nodes {
        *last_id += 1;
        node.id = *last_id;
        let attempt = attempt(node, gstack);
        let inside = gstack.push(Frame::of_attempt(&attempt));
        writer.write(&Event::Enter(attempt)).unwrap();
        write(&mut node.children, &inside, last_id, writer);
        writer.write(&Event::Exit(exit(node))).unwrap();
    }
}

/// Leaves out the backchaining ones, then each that did not apply with everything under it.
fn pruned(nodes: &[Node]) -> Vec<Node> {
    let mut kept = Vec::new();
    for node in nodes {
        if node.backchaining {
            kept.extend(pruned(&node.children));
        } else if node.applied {
            kept.push(Node {
                children: pruned(&node.children),
                ..node.clone()
            });
        }
    }
    kept
}

/// The parts of a node's result that a query looks at.
fn candidates(node: &Node, sought: Sought) -> Vec<&Term> {
    if !node.applied || node.linear {
        return Vec::new();
    }
    match sought {
        Sought::WholeResult => vec![&node.result],
        Sought::Subterm => node.result.subterms().collect(),
    }
}

fn first_in_postorder(nodes: &[Node], instance: &Term, sought: Sought) -> Option<i64> {
    for node in nodes {
        if let Some(id) = first_in_postorder(&node.children, instance, sought) {
            return Some(id);
        }
        if candidates(node, sought).contains(&instance) {
            return Some(node.id);
        }
    }
    None
}

#[derive(Debug, PartialEq)]
struct Answer {
    product: i64,
    /// The application whose stack is printed.
    source: i64,
}

fn answers_by_rule(nodes: &[Node], query: &Query) -> Vec<Answer> {
    let mut answers = Vec::new();
    for node in nodes {
        let is_introduced = |it: &&Term| query.pattern.matches(it) && !node.target.contains(it);
        let candidates = candidates(node, query.sought);
        let Some(instance) = candidates.into_iter().find(is_introduced) else {
            answers.extend(answers_by_rule(&node.children, query));
            continue;
        };
        let under = first_in_postorder(&node.children, instance, query.sought);
        answers.push(Answer {
            product: node.id,
            source: under.unwrap_or(node.id),
        });
    }
    answers
}

fn answers_by_search(trace: &Trace, scope: &Scope, query: &Query) -> Vec<Answer> {
    let mut search = search(trace, scope, query.clone());
    let mut answers = Vec::new();
    while let Some(found) = search.next().unwrap() {
        answers.push(Answer {
            product: found.product.id.0,
            source: found.source.id.0,
        });
    }
    answers
}

/// Every kind of query for `term`, with `X` free and not.
fn queries(term: &Term) -> Vec<Query> {
    let mut queries = Vec::new();
    for free in [vec![], vec![Symbol::acl2("X")]] {
        for sought in [Sought::WholeResult, Sought::Subterm] {
            for reach in [Reach::TopLevel, Reach::Everywhere] {
                queries.push(Query {
                    pattern: Pattern::new(term.clone(), &free),
                    sought,
                    reach,
                });
            }
        }
    }
    queries
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_queries_follow_the_rule(
        mut nodes in forest(),
        sought in prop::collection::vec(term(), 6),
    ) {
        let folder = tempfile::tempdir().unwrap();
        let info = RunInfo { file: String::new(), engine: "", collect: crate::trace::Collect::All };
        let mut writer = Writer::create(&folder.path().join("t.db"), info).unwrap();
        write(&mut nodes, &Gstack::EMPTY, &mut 0, &mut writer);
        let trace = writer.snapshot().unwrap();
        let scope = trace.scope(None, ProofChoice::Default).unwrap();
        let top_level = pruned(&nodes);
        for term in &sought {
            for (index, query) in queries(term).iter().enumerate() {
                let seen = match query.reach {
                    Reach::TopLevel => &top_level,
                    Reach::Everywhere => &nodes,
                };
                let found = answers_by_search(&trace, &scope, query);
                prop_assert_eq!(found, answers_by_rule(seen, query), "{} {}", term, index);
            }
        }
    }
}
