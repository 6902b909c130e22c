; Names that macros could capture, and names that are or are not taken.

(defun halves (x) (mv (car x) (cdr x)))
(defun tag (mv x) (mv-let (a b) (halves x) (list mv a b)))
(assert-event (equal (tag 1 '(2 . 3)) '(1 2 3)))
; Refused: MV is the caller's.
(thm (equal (tag p x) (tag q x)))
(defun tags (mv mv0 x) (mv-let (a b) (halves x) (mv-let (c d) (halves a) (list mv mv0 b c d))))
(assert-event (equal (tags 1 2 '((3 . 4) . 5)) '(1 2 5 3 4)))
(defun rebinds (x) (mv-let (mv b) (halves x) (list b mv)))
(assert-event (equal (rebinds '(1 . 2)) '(2 1)))
; Refused: the same, in a theorem.
(thm (mv-let (a b) (mv 1 2) (equal mv (list a b))))
; Refused: CASE binds that variable.
(defun pick (x case-do-not-use-elsewhere) (case (car x) (1 case-do-not-use-elsewhere) (t 0)))
(defun nested (x) (case (car x) (1 (case (cdr x) (2 'both) (t 'one))) (t 'none)))
(assert-event (equal (nested '(1 . 2)) 'both))

; Refused: LOGAND would call it.
(defun binary-logand (x y) (+ x y))
; Refused: POSITION would call it.
(defun position-equal (x y) (cons x y))
; Refused: REMOVE1-ASSOC would call it.
(defun remove1-assoc-equal (x y) (cons x y))
; Refused: it is an event's name.
(defmacro defthm (&rest args) (declare (ignore args)) nil)
; Refused: it is an event's name.
(defun local (x) x)
; Refused: it is ACL2's.
(defun alphorder (x y) (equal x y))
; Refused: it is ACL2's.
(defun enable (x) x)
; Refused: it is a theory's name.
(defun ground-zero (x) x)
; Refused: it is ACL2's.
(defconst *acl2-exports* nil)

(defun nlistp (x) (not (listp x)))
(defun define-list-of (x) x)
(defun axiomatically (x) x)
(defthm lexorder-boolean (booleanp (lexorder x y)))
(defun member$ (x) x)
(defun assoc$ (x) x)
(defun remove$ (x) x)
(assert-event (equal (list (member$ 1) (assoc$ 2) (remove$ 3) (axiomatically 4)) '(1 2 3 4)))

; Refused: PI is a constant of Lisp's.
(defun area (pi r) (* pi r r))
; Refused: the same, in a theorem.
(thm (equal pi pi))
; Refused: it is no variable.
(thm (equal &rest &rest))
; Refused: it is no variable.
(thm (equal + +))
; Refused: the package is Lisp's own.
(defpkg "LISP" nil)
; Refused: the package is ACL2's own.
(defpkg "ACL2-USER" nil)
; Refused: the imports are no list.
(defpkg "ODD" 5)
(defpkg "MINE" *acl2-exports*)
(thm (equal (symbol-package-name 'mine::alphorder) "ACL2"))
(thm (equal (symbol-package-name 'mine::nlistp) "MINE"))
