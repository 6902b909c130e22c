; The second example of Kaufmann and Moore (2023). The proof fails with (REV X) in its checkpoint,
; though the conjecture has no REV. Ask where it came from:
;
;   prover query subterm '(rev x)'
;   prover origin '(append (rev x) y)'

(include-book "std/lists/rev" :dir :system)

(with-brr-data
 (thm (implies (and (natp n) (< n (len x)))
               (equal (nth n (revappend x y))
                      (nth n (reverse x))))))

(cw-gstack-for-subterm (rev x))
