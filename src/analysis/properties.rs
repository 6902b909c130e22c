//! The queries over SQL, against the rule that defines them applied to a plain tree.

use super::query::Search;
use crate::lisp::{Symbol, s};
use crate::logic::{Pattern, Rule, RuleClass, Rune, Subst, Term};
use crate::store::{RunInfo, Writer};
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

fn write(nodes: &mut [Node], gstack: &Gstack, last: &mut i64, writer: &mut Writer) {
    for node in nodes {
        *last += 1;
        node.id = *last;
        let kind = (
            if node.linear {
                RuleClass::Linear
            } else {
                RuleClass::Rewrite
            },
            s::EQUAL,
        );
        let rule = Arc::new(Rule::new(
            Rune::new(s::REWRITE, s::CAR),
            kind,
            Vec::new(),
            Term::truth(true),
            Term::truth(true),
        ));
        let ancestors = if node.backchaining {
            Ancestors::EMPTY.push(Ancestor {
                hyp: node.target.clone(),
                runes: Default::default(),
            })
        } else {
            Ancestors::EMPTY
        };
        let (subst, type_alist, geneqv) = Default::default();
        let attempt = Attempt {
            rule,
            target: node.target.clone(),
            subst,
            type_alist,
            geneqv,
            ancestors,
            gstack: gstack.clone(),
        };
        writer.write(&Event::Enter(attempt.clone())).unwrap();
        write(
            &mut node.children,
            &gstack.push(Frame::of_attempt(&attempt)),
            last,
            writer,
        );
        let failure = (!node.applied).then(|| Arc::new(Failure::new(FailureKind::Unattractive, 0)));
        writer
            .write(&Event::Exit(Exit {
                result: Some(node.result.clone()),
                failure,
                subst: Subst::EMPTY,
            }))
            .unwrap();
    }
}

/// Leaves out the backchaining ones, then each that did not apply with everything under it.
fn pruned(nodes: &[Node]) -> Vec<Node> {
    let keep = |node: &Node| match (node.backchaining, node.applied) {
        (true, _) => pruned(&node.children),
        (false, true) => vec![Node {
            children: pruned(&node.children),
            ..node.clone()
        }],
        (false, false) => Vec::new(),
    };
    nodes.iter().flat_map(keep).collect()
}

fn candidates(node: &Node, subterm: bool) -> Vec<&Term> {
    node.result
        .subterms()
        .take(if subterm { usize::MAX } else { 1 })
        .filter(|_| node.applied && !node.linear)
        .collect()
}

fn first_in_postorder(nodes: &[Node], instance: &Term, subterm: bool) -> Option<i64> {
    nodes.iter().find_map(|node| {
        first_in_postorder(&node.children, instance, subterm).or(candidates(node, subterm)
            .contains(&instance)
            .then_some(node.id))
    })
}

/// Each product, with the application whose stack is printed for it.
fn answers(nodes: &[Node], pattern: &Pattern, subterm: bool) -> Vec<(i64, i64)> {
    let of = |node: &Node| match candidates(node, subterm)
        .into_iter()
        .find(|it| pattern.matches(it) && !node.target.contains(it))
    {
        Some(instance) => {
            vec![(
                node.id,
                first_in_postorder(&node.children, instance, subterm).unwrap_or(node.id),
            )]
        }
        None => answers(&node.children, pattern, subterm),
    };
    nodes.iter().flat_map(of).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_queries_follow_the_rule(mut nodes in forest(), sought in prop::collection::vec(term(), 6)) {
        let folder = tempfile::tempdir().unwrap();
        let mut writer = Writer::create(&folder.path().join("t.db"), &RunInfo { file: "", engine: "", collect: "all" }).unwrap();
        write(&mut nodes, &Gstack::EMPTY, &mut 0, &mut writer);
        let trace = writer.snapshot().unwrap();
        let scope = trace.scope(None, None).unwrap();
        for (term, choices) in sought.iter().flat_map(|term| (0..8).map(move |choices| (term, choices))) {
            let [free, subterm, everywhere] = [1, 2, 4].map(|bit| choices & bit != 0);
            let pattern = Pattern::new(term.clone(), &[Symbol::acl2("X")][..usize::from(free)]);
            let mut search = Search::in_scope(&trace, &pattern, subterm, &scope).everywhere(everywhere);
            let found: Vec<_> = std::iter::from_fn(|| search.next().unwrap()).map(|found| (found.product.id.0, found.source.id.0)).collect();
            prop_assert_eq!(found, answers(&if everywhere { nodes.clone() } else { pruned(&nodes) }, &pattern, subterm), "{} {}", term, choices);
        }
    }
}
