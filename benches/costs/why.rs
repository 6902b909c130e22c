//! What a bare `why` costs, with large libraries loaded.

use crate::{Acl2, heading, milliseconds, size};
use std::path::Path;

const LIBRARIES: &str = "(include-book \"arithmetic-5/top\" :dir :system)
    (include-book \"std/lists/top\" :dir :system)
    (defstub p (x) t)";

/// No value refutes a conjecture about a stub, so the suspects are sought.
const FAILURES: [(&str, &str); 2] = [
    (
        "Small",
        "(thm (implies (natp n) (p (nth (floor (+ n n) 2) (rev (append x y))))) \
           :hints ((\"Goal\" :do-not-induct t)))",
    ),
    (
        "Large",
        "(with-prover-step-limit 6000000 \
           (thm (implies (and (rationalp x) (rationalp y) (rationalp z)) \
                         (or (p x) (equal (mod (+ (floor x y) (mod y z)) (* y z)) \
                                          (floor (mod (+ x z) (* y y)) (mod z x))))) \
                :otf-flg t))",
    ),
];

pub fn why(acl2: &Acl2, scratch: &Path, db: &Path) {
    heading("Failed proof | Applications | `why`");
    for (name, failure) in FAILURES {
        let file = scratch.join("failure.lisp");
        std::fs::write(&file, format!("{LIBRARIES}\n{failure}")).expect("the folder is writable");
        acl2.record(&file, db);
        let (applications, _) = size(db);
        let time = milliseconds(&["why"], db);
        println!("| {name} | {applications} | {time:.0} ms |");
    }
}
