; What LOCAL may hide, and what the second pass of an ENCAPSULATE may take on trust.

; Refused: the first pass would not ask for termination, and the second would assume it.
(encapsulate () (local (program)) (defun endless (n) (if (zp n) 0 (+ 1 (endless n)))))
; Refused: the same, inside a PROGN.
(encapsulate () (local (progn (program))) (defun endless (n) (if (zp n) 0 (+ 1 (endless n)))))
(defmacro go-program () '(program))
; Refused: the same, from a macro.
(encapsulate () (local (go-program)) (defun endless (n) (if (zp n) 0 (+ 1 (endless n)))))
; Refused: the same, under a step limit.
(encapsulate ()
  (local (with-prover-step-limit 100 (program)))
  (defun endless (n) (if (zp n) 0 (+ 1 (endless n)))))
; Refused: the inner encapsulate keeps its mode to itself, so termination is asked for.
(encapsulate () (local (encapsulate () (program))) (defun endless (n) (if (zp n) 0 (+ 1 (endless n)))))
(encapsulate () (local (encapsulate () (set-ignore-ok t) (defun inner (x) (let ((y 1)) x)))) (defun outer (x) x))
; Refused: no setting is local.
(encapsulate () (local (logic)) (defun plain (x) x))
; Refused: no setting is local.
(encapsulate () (local (set-ignore-ok t)) (defun lax (x) (let ((y 1)) x)))
; Refused: no setting is local.
(encapsulate () (local (set-rewrite-stack-limit 50)) (defun plain (x) x))
; Refused: no setting is local.
(encapsulate () (local (set-irrelevant-formals-ok t)) (defun plain (x) x))
(encapsulate () (set-ignore-ok t) (defun lax (x) (let ((y 1)) x)))
; Refused: the setting ended with its encapsulate.
(defun laxer (x) (let ((y 1)) x))

; An alias is for theories and hints. It gives a macro no meaning.
(defun yes (x) (declare (ignore x)) t)
(defun no (x) (declare (ignore x)) nil)
; Refused: it is no macro.
(add-macro-alias vague no)
; Refused: the two passes would read different theorems.
(encapsulate ()
  (add-macro-alias either no)
  (local (add-macro-alias either yes))
  (defthm either-holds (either x)))
; Refused: the same, with the other table.
(encapsulate ()
  (add-macro-fn either no)
  (local (add-macro-fn either yes))
  (defthm either-holds (either x)))
(defmacro answer (x) (list 'no x))
(add-macro-alias answer yes)
; Refused: the macro still calls NO.
(thm (answer x))

; Refused: the macro is local.
(encapsulate () (local (defmacro truth () t)) (defthm truth-holds (truth) :rule-classes nil))
; Refused: the constant is local.
(encapsulate () (local (defconst *k* 1)) (defthm k-is-one (equal *k* 1) :rule-classes nil))
; Refused: the function is local.
(encapsulate () (local (defun helper (x) x)) (defthm helper-is-idle (equal (helper x) x)))
; Refused: the measure is local.
(encapsulate ()
  (local (defun weight (x) (len x)))
  (defun heavy (x) (declare (xargs :measure (weight x))) (if (consp x) (heavy (cdr x)) x)))
; Refused: the guard is local.
(encapsulate ()
  (local (defun okp (x) (declare (xargs :guard t)) x))
  (defun guarded (x) (declare (xargs :guard (okp x))) x))
; Refused: the constant would be the witness's value.
(encapsulate (((seed) => *)) (local (defun seed () 7)) (defconst *seed* (seed)))
; Refused: the relation is an equivalence only locally.
(encapsulate ()
  (defun alike (x y) (equal (len x) (len y)))
  (local (defequiv alike))
  (defcong alike equal (len x) 1))

; A corollary is a constraint too.
(encapsulate (((naught *) => *))
  (local (defun naught (x) (declare (ignore x)) 0))
  (defthm naught-is-zero (equal x x) :rule-classes ((:rewrite :corollary (equal (naught x) 0)))))
(defthm naught-again (equal (naught x) 0) :rule-classes nil)
; Refused: LEN does not meet it.
(defthm len-is-zero (equal (len x) 0)
  :rule-classes nil
  :hints (("Goal" :by (:functional-instance naught-again (naught len)))))

; An assertion about the witness is checked in the first pass only.
(encapsulate (((seven) => *))
  (local (defun seven () 7))
  (assert-event (equal (seven) 7))
  (value-triple (seven))
  (defthm seven-natural (natp (seven))))

; Refused: it is no embedded event.
(encapsulate () (defpkg "INNER" nil))
; Refused: it is no embedded event.
(encapsulate () (in-package "ACL2") (defun plain (x) x))
; Refused: it is no embedded event.
(encapsulate () (ld "books/plain.lisp"))
; Refused: it is no embedded event.
(progn (defpkg "INNER" nil))
; Refused: a book inside an encapsulate must be local.
(encapsulate () (include-book "books/plain"))
(encapsulate () (local (include-book "books/plain")) (defun after-the-book (x) x))
; Refused: the book's axiom would be local.
(encapsulate () (local (include-book "books/axiom")) (defun after-the-axiom (x) x))
; Refused: an axiom cannot be local.
(progn (local (defaxiom hidden-axiom (equal (car x) x) :rule-classes nil)))
; Refused: no events.
(encapsulate ())

; In :program mode the logic's events are skipped. A book starts in :logic mode all the same.
(program)
(defthm skipped nil :rule-classes nil)
(local (defun skipped-too (x) x))
(in-theory (disable no-such-rule))
; Refused: no setting is local.
(encapsulate () (local (logic)) (defun plain (x) x))
(include-book "books/plain")
; Refused: the witness is skipped.
(encapsulate (((ghost *) => *)) (local (defun ghost (x) x)))
; Refused: THM is not skipped.
(thm nil)
(logic)
(thm (equal (from-the-book x) x))
(defun skipped-too (x) (list x))
; Refused: there is no such theorem.
(thm nil :hints (("Goal" :use skipped)))
; Refused: the first pass skips the theorem, and so must the second.
(encapsulate () (program) (defthm sneak nil :rule-classes nil) (logic) (defthm snuck nil :rule-classes nil :hints (("Goal" :use sneak))))
