; When an event repeats an earlier one.

(defun walk (x y) (declare (xargs :measure (acl2-count x))) (if (consp x) (walk (cdr x) y) y))
(defun walk (x y) "The same." (declare (xargs :measure (acl2-count x))) (if (consp x) (walk (cdr x) y) y))
; Refused: another measure.
(defun walk (x y) (declare (xargs :measure (acl2-count y))) (if (consp x) (walk (cdr x) y) y))
; Refused: no measure, where there was one.
(defun walk (x y) (if (consp x) (walk (cdr x) y) y))
; Refused: another guard.
(defun walk (x y) (declare (xargs :measure (acl2-count x) :guard (listp y))) (if (consp x) (walk (cdr x) y) y))
; Refused: a type, where there was none.
(defun walk (x y) (declare (type integer y) (xargs :measure (acl2-count x))) (if (consp x) (walk (cdr x) y) y))

; Refused: the second pass would take a measure that nothing proved.
(encapsulate ()
  (local (defun drift (a b) (declare (xargs :measure (len a))) (if (endp a) b (drift (cdr a) b))))
  (defun drift (a b) (declare (xargs :measure (len b))) (if (endp a) b (drift (cdr a) b))))
; Refused: so there is no such induction.
(defthm all-are-atoms (atom x) :rule-classes nil :hints (("Goal" :induct (drift (cons x x) y))))
(encapsulate ()
  (local (defun drain (a b) (declare (xargs :measure (len a))) (if (endp a) b (drain (cdr a) b))))
  (defun drain (a b) (declare (xargs :measure (len a))) (if (endp a) b (drain (cdr a) b))))

; A :program mode definition can be given again for the logic, and must then terminate.
(defun tally (x) (declare (xargs :mode :program)) (if (consp x) (+ 1 (tally (cdr x))) 0))
(defun tally (x) (if (consp x) (+ 1 (tally (cdr x))) 0))
(defun tally (x) (declare (xargs :mode :program)) (if (consp x) (+ 1 (tally (cdr x))) 0))
(thm (equal (tally x) (len x)))
(defun spin (x) (declare (xargs :mode :program)) (if x (not (spin x)) t))
; Refused: it does not terminate.
(defun spin (x) (if x (not (spin x)) t))
; Refused: it is still in :program mode.
(thm (equal (spin x) (spin x)))
; Refused: only the local definition is in the logic.
(encapsulate ()
  (local (defun same (x) x))
  (defun same (x) (declare (xargs :mode :program)) x)
  (defthm same-is-idle (equal (same x) x)))

(mutual-recursion
 (defun tick (n) (if (zp n) t (tock (- n 1))))
 (defun tock (n) (if (zp n) nil (tick (- n 1)))))
(mutual-recursion
 (defun tock (n) (if (zp n) nil (tick (- n 1))))
 (defun tick (n) (if (zp n) t (tock (- n 1)))))
; Refused: part of a clique.
(defun tick (n) (if (zp n) t (tock (- n 1))))
(defun one (x) x)
(defun two (x) (one x))
; Refused: they were no clique.
(mutual-recursion (defun one (x) x) (defun two (x) (one x)))
; Refused: one name twice.
(mutual-recursion (defun twin (x) (if (consp x) (twin (cdr x)) x)) (defun twin (x) (if (consp x) (twin (cdr x)) x)))

(defstub blank (x) t)
(defstub blank (x) t)
; Refused: another number of values.
(defstub blank (x) (mv t t))
(encapsulate (((pinned *) => *))
  (local (defun pinned (x) (declare (ignore x)) 0))
  (defthm pinned-is-zero (equal (pinned x) 0)))
; Refused: a constrained function is no stub.
(defstub pinned (x) t)
; Refused: the stub would have a theorem and no constraint.
(encapsulate ()
  (local (encapsulate (((loose *) => *))
           (local (defun loose (x) (declare (ignore x)) 0))
           (defthm loose-constraint (equal (loose x) 0))))
  (defstub loose (x) t)
  (defthm loose-is-zero (equal (loose x) 0)))
; Refused: the witness is not local.
(encapsulate (((bare *) => *)) (defstub bare (x) t))
; Refused: two signatures for one name.
(encapsulate (((dual *) => *) ((dual *) => *)) (local (defun dual (x) x)))

(defthm len-natural (natp (len x)) :rule-classes nil)
(defthm len-natural (natp (len x)) :rule-classes nil)
; Refused: other rule classes.
(defthm len-natural (natp (len x)))
(defconst *four* (+ 2 2))
(defconst *four* 4)
; Refused: another value.
(defconst *four* 5)
(defmacro twice (x) (list '+ x x))
(defmacro twice (x) (list '+ x x))
; Refused: another guard.
(defmacro twice (x) (declare (xargs :guard (symbolp x))) (list '+ x x))
(deftheory few '(one))
; Refused: a theory is never redundant.
(deftheory few '(one))

(encapsulate () (local (defun scratch (x) x)))
(defun scratch (x) (list x))
; Refused: an encapsulate that left nothing is run again.
(encapsulate () (local (defun scratch (x) x)))
(program)
(encapsulate () (defun whirl (x) (if x (not (whirl x)) t)))
(logic)
; Refused: the same text in another mode is another event.
(encapsulate () (defun whirl (x) (if x (not (whirl x)) t)))
