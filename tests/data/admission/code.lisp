; What ACL2 checks of code, even where the logic would not care.

; Refused: an unknown function in :exec.
(defun f (x) (mbe :logic (car x) :exec (first-of x)))
; Refused: a free variable in :exec.
(defun f (x) (mbe :logic (car x) :exec (car y)))
; Refused: no :exec.
(defun f (x) (mbe :logic (car x) :other (car x)))
; Refused: an unknown function in a guard.
(defun f (x) (declare (xargs :guard (listy x))) x)
; Refused: a free variable in a guard.
(defun f (x) (declare (xargs :guard (consp y))) x)
; Refused: the same, in the second guard.
(defun f (x) (declare (xargs :guard t) (xargs :guard (consp y))) x)
; Refused: an unknown function whose value is dropped.
(defun f (x) (prog2$ (shout x) x))
; Refused: a free variable in a message.
(defun f (x) (prog2$ (cw "~x0" y) x))
; Refused: a free variable in an error.
(defun f (x) (if x x (er hard 'f "~x0" y)))
; Refused: a soft error needs STATE.
(defun f (x) (if x x (er soft 'f "no")))
; Refused: a free variable in an assertion.
(defun f (x) (assert$ y x))
; Refused: no such type.
(defun f (x) (declare (type whole-number x)) x)
; Refused: no such type.
(defun f (x) (the whole-number x))
; Refused: the type of no formal.
(defun f (x) (declare (type integer y)) x)
; Refused: EC-CALL needs a call.
(defun f (x) (ec-call x))
(defun loud (x) (declare (xargs :mode :program)) x)
; Refused: :program mode in a guard.
(defun f (x) (declare (xargs :guard (loud x))) x)
; Refused: :program mode in :exec.
(defun f (x) (mbe :logic x :exec (loud x)))
; Refused: :program mode in a theorem.
(thm (equal (prog2$ (loud x) x) x))
(defun typed (n s) (declare (type (integer 0 *) n) (type (or string null) s)) (list (the (unsigned-byte 8) 1) n s))
; A guard may call what ACL2 has and the built-in prover lacks.
(defun lookup-in (key alist) (declare (xargs :guard (and (symbolp key) (symbol-alistp alist)))) (assoc-eq key alist))
(defmacro keys-of (alist) (declare (xargs :guard (symbol-alistp alist))) (list 'quote (strip-cars alist)))
(assert-event (equal (keys-of ((a . 1))) '(a)))
(defun for-speed (x y) (mbe :logic x :exec (if y x x)))

; Refused: Y is not used.
(defun f (x) (let ((y 1)) x))
; Refused: the same, with LET*.
(defun f (x) (let* ((y 1) (z x)) z))
; Refused: the same, with MV-LET.
(defun f (x) (mv-let (a b) (mv x x) a))
; Refused: the same, with a lambda.
(defun f (x) ((lambda (y z) z) 1 x))
; Refused: the same, in a theorem.
(thm (let ((y 1)) t))
; Refused: only the inner X is used.
(defun f (x) (let ((x 1)) x))
; Refused: a guard is no use.
(defun f (x y) (declare (xargs :guard (natp y))) x)
; Refused: it is ignored, and used.
(defun f (x) (declare (ignore x)) x)
; Refused: it is ignored, and used.
(defun f (x) (let ((y x)) (declare (ignore y)) y))
; Refused: it is ignored, and not bound there.
(defun f (x) (declare (ignore y)) x)
; Refused: it is ignored, and not bound there.
(defun f (x) (let* ((y x)) (declare (ignorable z)) y))
; Refused: two bodies.
(defun f (x) (let* ((y x)) (list y) y))
; Refused: two bodies.
(defun f (x) (mv-let (a b) (mv x x) (list a) (list a b)))
(defun declared (x y z)
  (declare (ignore y) (ignorable z))
  (let* ((a x) (b a) (c 1)) (declare (ignore c)) (mv-let (p q) (mv a b) (declare (ignorable q)) p)))
(defun only-typed (x) (let ((y 1)) (declare (type integer y)) x))
; Refused: a formal's type is part of the guard, and so no use.
(defun f (x y) (declare (type integer y)) x)
(encapsulate () (set-ignore-ok t) (defun careless (x) (let ((y 1)) x)))

; Refused: ACC has no bearing on the value.
(defun f (x acc) (if (consp x) (f (cdr x) (cons x acc)) 0))
; Refused: the same, through a LET.
(defun f (x acc) (if (consp x) (let ((more (cons x acc))) (f (cdr x) more)) 0))
; Refused: the same, in :program mode.
(defun f (x acc) (declare (xargs :mode :program)) (if (consp x) (f (cdr x) acc) 0))
; Refused: Y goes only to an ignored variable.
(defun f (x y) (let ((z y)) (declare (ignore z)) x))
; Refused: it is not irrelevant.
(defun f (x acc) (declare (irrelevant acc)) (if (consp x) (f (cdr x) acc) acc))
(defun idle (x acc) (declare (irrelevant acc)) (if (consp x) (idle (cdr x) (cons x acc)) 0))
(defun idler (x acc) (declare (ignorable acc)) (if (consp x) (idler (cdr x) (cons x acc)) 0))
(defun rotate (x a b) (if (consp x) (rotate (cdr x) b a) a))
(defun in-guard (x a) (declare (xargs :guard (natp a))) (if (consp x) (in-guard (cdr x) a) 0))
(encapsulate () (set-irrelevant-formals-ok t) (defun idlest (x a) (if (consp x) (idlest (cdr x) a) 0)))

(defun both (x) (mv x x))
; Refused: two values for one argument.
(defun f (x) (car (both x)))
; Refused: two values for one variable.
(defun f (x) (let ((y (both x))) y))
; Refused: two values for a test.
(defun f (x) (if (both x) 1 2))
; Refused: one value for two variables.
(defun f (x) (mv-let (a b) (list x x) (list a b)))
; Refused: two values for three variables.
(defun f (x) (mv-let (a b c) (both x) (list a b c)))
; Refused: the branches differ.
(defun f (x) (if x (both x) nil))
; Refused: the branches differ, by way of the recursion.
(defun f (x) (if (consp x) (list (f (cdr x))) (mv 1 2)))
; Refused: the same.
(defun f (x) (if (consp x) (mv-let (a b) (f (cdr x)) (cons a b)) nil))
; Refused: the parts differ.
(defun f (x) (mbe :logic (list x x) :exec (both x)))
; Refused: two values for a guard.
(defun f (x) (declare (xargs :guard (both x))) x)
; Refused: nothing says how many.
(defun f (x) (declare (xargs :mode :program)) (f x))
; Refused: MV-LET takes two variables or more.
(thm (mv-let (a) (list 1) a))
; Refused: two values for a constant.
(defconst *both* (both 1))
; Refused: two values for one argument.
(car (both 1))
; Refused: the witness has two values.
(encapsulate (((single *) => *)) (local (defun single (x) (mv x x))))
(both 1)
(thm (equal (car (both x)) x))
(defstub pair (*) => (mv * *))
(defun pair-up (x) (mv-let (a b) (pair x) (cons a b)))
(defun last-both (x) (if (consp x) (last-both (cdr x)) (prog2$ x (both x))))

; Refused: there is no such function.
(verify-guards nowhere)
; Refused: it is in :program mode.
(verify-guards loud)
(defun bare (x) x)
(defun over-bare (x) (bare x))
; Refused: BARE comes first.
(verify-guards over-bare)
; Refused: the same.
(defun f (x) (declare (xargs :guard t)) (bare x))
(defun later (x) (declare (xargs :guard t :verify-guards nil)) (bare x))
(defun checked-call (x) (declare (xargs :guard t)) (ec-call (bare x)))
(encapsulate () (set-verify-guards-eagerness 0) (defun lazy (x) (declare (xargs :guard t)) (bare x)))
; Refused: only VERIFY-GUARDS can do it now.
(defun later (x) (declare (xargs :guard t)) (bare x))
(verify-guards bare)
(verify-guards over-bare)
(verify-guards later)
(defthm bare-is-idle (equal (bare x) x))
(verify-guards bare-is-idle)

; Refused: a default must be quoted.
(defmacro m (&optional (x 5)) x)
; Refused: no such marker.
(defmacro m (&aux x) x)
; Refused: two variables after &REST.
(defmacro m (&rest x y) (list x y))
; Refused: one variable twice.
(defmacro m (x x) x)
; Refused: Y is not used.
(defmacro m (x y) x)
; Refused: two bodies.
(defmacro m (x) (list x) x)
(defmacro named (x) (declare (xargs :guard (symbolp x))) (list 'quote x))
; Refused: the macro's guard fails.
(thm (named 5))
(defmacro keyed (&rest all &key (k '1)) (declare (ignore all)) k)
(thm (equal (keyed :k 2) 2))
; Refused: no such keyword.
(thm (keyed :j 2))
; Refused: one keyword twice.
(thm (keyed :k 1 :k 2))
; Refused: OTHERWISE comes last.
(thm (case x (otherwise 1) (2 3)))
; Refused: a string is no key.
(thm (case x ("a" 1) (t 3)))
; Refused: no such test.
(thm (member 1 '(1) :test 'less))
; Refused: a LET has no XARGS.
(thm (let ((x 1)) (declare (xargs :guard t)) x))
(defmacro renamed (&whole form &key ((:size n) '1 is-given) &allow-other-keys) (list 'quote (list (car form) n is-given)))
(assert-event (equal (list (renamed :size 2 :colour 3) (renamed)) '((renamed 2 t) (renamed 1 nil))))
(defun every-type (a b c d e)
  (declare (type (member x y) a) (type (satisfies natp) b) (type (not cons) c) (type (signed-byte 4) d) (type (rational (0) 1) e))
  (list a b c d e))
(defmacro small (n) (declare (type (integer 0 (10)) n)) n)
(thm (small 9))
; Refused: a type is part of a macro's guard.
(thm (small 10))
; Refused: an unknown function in a signature's guard.
(encapsulate (((g *) => * :formals (x) :guard (listy x))) (local (defun g (x) x)))
(encapsulate (((g *) => * :formals (x) :guard (consp x))) (local (defun g (x) x)))
