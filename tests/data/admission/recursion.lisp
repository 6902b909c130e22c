; Which calls must be shown smaller, and which tests rule them.

; Refused: the call is made before the test.
(defun depth (x) (let ((below (depth (cdr x)))) (if (atom x) 0 (+ 1 below))))
; Refused: the same, with LET*.
(defun depth (x) (let* ((rest (cdr x)) (below (depth rest))) (if (atom x) 0 (+ 1 below))))
; Refused: the same, with a lambda.
(defun depth (x) ((lambda (below x) (if (atom x) 0 (+ 1 below))) (depth (cdr x)) x))
; Refused: the same, with MV-LET.
(defun depth (x) (mv-let (a b) (depth (cdr x)) (if (atom x) (mv 0 0) (mv b a))))
; Refused: the value is not used, but the call is made.
(defun depth (x) (let ((below (depth x))) (declare (ignore below)) x))
; Refused: the same, with PROG2$.
(defun depth (x) (prog2$ (depth x) x))
; Refused: the same, with PROGN$.
(defun depth (x) (progn$ (depth x) x x))
; Refused: the same, in an assertion.
(defun depth (x) (assert$ (depth x) x))
; Refused: the same, in a message.
(defun depth (x) (prog2$ (cw "~x0" (depth x)) x))
; Refused: the same, in an error.
(defun depth (x) (if x x (er hard 'depth "~x0" (depth x))))
; Refused: the test is of another X.
(defun depth (x) (if (let ((x (list x))) (consp x)) (not (depth (cdr x))) x))
; Refused: the argument is another X.
(defun depth (x) (if (consp x) (let ((x (cons x x))) (not (depth (cdr x)))) t))
; Refused: a test in an argument rules nothing.
(defun depth (x) (+ 1 (if (consp x) (depth (cdr x)) 0)))
; Refused: nor does one in a binding.
(defun depth (x) (let ((below (if (consp x) (depth (cdr x)) 0))) below))
; Refused: the same, in a clique.
(mutual-recursion
 (defun left (x) (let ((r (right (cdr x)))) (if (atom x) 0 r)))
 (defun right (x) (let ((l (left (cdr x)))) (if (atom x) 1 l))))

(defun depth (x) (if (atom x) 0 (let ((below (depth (cdr x)))) (+ 1 below))))
(thm (equal (depth x) (len x)))
(defun count-down (x) (let ((rest (cdr x))) (if (atom x) 0 (+ 1 (count-down rest)))))
(thm (equal (count-down x) (len x)))
(defun noisy (x) (prog2$ (cw "~x0" x) (if (atom x) 0 (+ 1 (noisy (cdr x))))))
(thm (equal (noisy x) (len x)))
(defun visit (x) (prog2$ (if (consp x) (visit (cdr x)) nil) x))
(thm (equal (visit x) x))
(defun quick (x) (mbe :logic (if (consp x) (quick (cdr x)) x) :exec (quick x)))
(defun swap (x) (if (atom x) (mv 0 1) (mv-let (a b) (swap (cdr x)) (mv b a))))
(thm (natp (mv-nth 0 (if (atom x) (swap x) (mv 1 1)))))
(defun all-conses (x) (if (and (consp x) (all-conses (cdr x))) (consp (car x)) (null x)))
(thm (implies (all-conses x) (true-listp x)))

; Refused: hints, and no recursion.
(defun flat (x) (declare (xargs :hints (("Goal" :use car-cons)))) x)
; Refused: a measure, and no recursion.
(defun flat (x) (declare (xargs :measure (len x))) x)
; Refused: two measures.
(defun torn (x) (declare (xargs :measure (len x) :measure (acl2-count x))) (if (consp x) (torn (cdr x)) x))
; Refused: no such mode.
(defun odd-mode (x) (declare (xargs :mode :magic)) x)
; Refused: two modes in one clique.
(mutual-recursion
 (defun up (x) (declare (xargs :mode :program)) (if x (down x) t))
 (defun down (x) (declare (xargs :mode :logic)) (if x (not (up x)) t)))
; Refused: they do not call each other.
(mutual-recursion (defun here (x) (if (consp x) (there (cdr x)) x)) (defun there (x) x))
; Refused: the measure is not guessed, since X is passed on as it is.
(mutual-recursion
 (defun ping (x) (if (consp x) (pong 0 (cdr x)) x))
 (defun pong (n x) (if (consp x) (ping (cdr x)) n)))
