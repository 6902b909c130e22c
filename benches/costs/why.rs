//! What a bare `why` costs, with large libraries loaded.

use crate::acl2::Acl2;
use crate::scratch::Scratch;
use crate::table::heading;

const LIBRARIES: &str = "(include-book \"arithmetic-5/top\" :dir :system)
    (include-book \"std/lists/top\" :dir :system)
    (defstub p (x) t)";

/// No value refutes a conjecture about a stub, so the suspects are sought. The step limit cuts
/// the large proof at about floor-mod's size.
const FAILURES: [(&str, &str); 2] = [
    (
        "Small",
        "(thm (implies (natp n) (p (nth (floor (+ n n) 2) (rev (append x y))))) \
           :hints ((\"Goal\" :do-not-induct t)))",
    ),
    (
        "Large",
        "(with-prover-step-limit 170000 \
           (thm (implies (and (rationalp x) (rationalp y) (rationalp z)) \
                         (or (p x) (equal (mod (+ (floor x y) (mod y z)) (* y z)) \
                                          (floor (mod (+ x z) (* y y)) (mod z x))))) \
                :otf-flg t))",
    ),
];

pub fn run(acl2: &Acl2, scratch: &Scratch) {
    heading("Failed proof | Applications | `why`");
    for (name, failure) in FAILURES {
        let file = scratch.write("failure.lisp", &format!("{LIBRARIES}\n{failure}"));
        acl2.record(&file, scratch);
        let applications = scratch.applications();
        let time = scratch.milliseconds(&["why"]);
        println!("| {name} | {applications} | {time:.0} ms |");
    }
}
