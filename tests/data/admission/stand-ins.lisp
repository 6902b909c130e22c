; The system books that the built-in prover has small books for, and the older ordinals.

; Refused: the book that shows it well founded is not here yet.
(set-well-founded-relation e0-ord-<)
; Refused: a relation of the user's is not well founded, whatever its name.
(encapsulate ()
  (defun e0-ord-< (x y) (declare (ignore x y)) t)
  (defun e0-ordinalp (x) (declare (ignore x)) t)
  (defun liar (x) (declare (xargs :measure x :well-founded-relation e0-ord-<)) (if x (not (liar x)) t)))
(include-book "ordinals/e0-ordinal" :dir :system)
; Refused: a pair of numbers is no ordinal under O<.
(defun climb (m n)
  (declare (xargs :measure (cons (+ 1 (nfix m)) (nfix n))))
  (cond ((zp m) n) ((zp n) (climb (- m 1) 7)) (t (climb m (- n 1)))))
(set-well-founded-relation e0-ord-<)
(defun climb (m n)
  (declare (xargs :measure (cons (+ 1 (nfix m)) (nfix n))))
  (cond ((zp m) n) ((zp n) (climb (- m 1) 7)) (t (climb m (- n 1)))))
; Refused: the measure is not in the domain.
(defun sink (n) (declare (xargs :measure n)) (if (integerp n) (not (sink (- n 1))) t))
(defun copy (x) (declare (xargs :measure (len x) :well-founded-relation o<)) (if (consp x) (cons (car x) (copy (cdr x))) x))

(include-book "arithmetic/top" :dir :system)
(include-book "arithmetic/top-with-meta" :dir :system)
(thm (equal (* a (* 2 (* b (- c)))) (- (* c (* b (* a 2))))))
(thm (equal (* x (* y z)) (* y (* x z))) :hints (("Goal" :by commutativity-2-of-*)))

(include-book "std/lists/rev" :dir :system)
(defun guarded-rev (x) (declare (xargs :guard t)) (rev x))
