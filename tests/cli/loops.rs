//! Loops of rules that are no applications.

use crate::support::Lab;

const STUBS: &str = "(defstub left (x) t) (defstub right (x) t) (defstub done (x) t)";

/// A metafunction that turns each of the two functions into the other.
fn swapping_rule(triggers: &str) -> String {
    format!(
        "(defevaluator value-of values-of ((left x) (right x)))
         (defun swap (term)
           (if (atom term) term (list (if (eq (car term) 'left) 'right 'left) (cadr term))))
         (skip-proofs (defthm swapping (equal (value-of term env) (value-of (swap term) env))
                        :rule-classes ((:meta :trigger-fns ({triggers})))))"
    )
}

fn loop_of(forms: &str) -> Lab {
    let lab = Lab::acl2();
    lab.record_text(&format!("{STUBS} {forms}")).exits(0);
    lab
}

#[test]
#[ignore = "needs ACL2"]
fn a_metafunction_loops_with_a_rewrite_rule() {
    let meta = swapping_rule("right");
    let lab = loop_of(&format!(
        "{meta} (defaxiom turn (implies (consp x) (equal (left x) (right x))))
         (thm (implies (consp a) (done (left a))))"
    ));
    lab.run(&["loops"]).exits(0).prints(&[
        "a loop in rewriting through (:REWRITE TURN), (:META SWAPPING)",
        "(:META SWAPPING) on (RIGHT A)",
    ]);
}

#[test]
#[ignore = "needs ACL2"]
fn a_metafunction_loops_alone() {
    let meta = swapping_rule("left right");
    let lab = loop_of(&format!("{meta} (thm (done (left a)))"));
    lab.run(&["loops"])
        .exits(0)
        .prints(&["a loop in rewriting through (:META SWAPPING)."]);
}

#[test]
#[ignore = "needs ACL2"]
fn an_expand_hint_loops_on_ever_larger_terms() {
    let lab = loop_of("(thm (done (len a)) :hints ((\"Goal\" :expand ((:free (x) (len x))))))");
    lab.run(&["loops"])
        .exits(0)
        .prints(&[
            "through (:DEFINITION LEN).",
            "(LEN A)",
            "(LEN (CDR A))",
            ":expand hint",
        ])
        .omits("Disabling one");
}

#[test]
#[ignore = "needs ACL2"]
fn expand_hints_loop_back_to_the_same_term() {
    let lab = loop_of(
        "(defaxiom to-right (equal (left x) (right x)) :rule-classes :definition)
         (defaxiom to-left (equal (right x) (left x)) :rule-classes :definition)
         (in-theory (disable to-right to-left))
         (thm (done (left a))
              :hints ((\"Goal\" :expand ((:free (x) (left x)) (:free (x) (right x))))))",
    );
    lab.run(&["loops"])
        .exits(0)
        .prints(&["through (:DEFINITION TO-RIGHT), (:DEFINITION TO-LEFT)."]);
}

#[test]
#[ignore = "needs ACL2"]
fn forward_chaining_loops_until_it_is_stopped() {
    let lab = Lab::acl2();
    let forms = "(in-theory (disable (tau-system)))
         (defaxiom count-down (implies (and (left n) (posp n)) (left (- n 1)))
           :rule-classes :forward-chaining)
         (thm (implies (left 100000000) (done a)))";
    let mut recorder = lab.start(lab.write("book.lisp", format!("{STUBS} {forms}")), &[]);
    crate::support::wait_until("it has chained a while", || {
        let rows = lab.try_rows("SELECT 1 FROM uses WHERE kind = 'forward-chaining'");
        rows.is_ok_and(|rows| rows.len() > 100)
    });
    lab.shell(&format!("kill -INT {}", recorder.id())).exits(0);
    recorder.wait().unwrap();
    lab.run(&["loops"]).exits(0).prints(&[
        "a loop in forward chaining through (:FORWARD-CHAINING COUNT-DOWN)",
        "(LEFT 100000000)",
        "(LEFT 99999999)",
    ]);
}
