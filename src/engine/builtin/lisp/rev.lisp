; Stands in for the community book std/lists/rev: REV, and the rules about it and about LIST-EQUIV
; that the paper's examples show, under the same names. See NOTICE, at the top of the repository.

(in-package "ACL2")

(defun list-equiv (x y) (declare (xargs :guard t)) (equal (true-list-fix x) (true-list-fix y)))
(defequiv list-equiv)

(defthm list-fix-of-cons (equal (true-list-fix (cons a x)) (cons a (true-list-fix x))))
(defthm car-of-list-fix (equal (car (true-list-fix x)) (car x)))
(defthm cdr-of-list-fix (equal (cdr (true-list-fix x)) (true-list-fix (cdr x))))
(defthm len-of-list-fix (equal (len (true-list-fix x)) (len x)))
(defthm list-fix-when-true-listp (implies (true-listp x) (equal (true-list-fix x) x)))
(defthm consp-of-list-fix (equal (consp (true-list-fix x)) (consp x)))
(defthm list-fix-under-list-equiv (list-equiv (true-list-fix x) x))

(local (defthm nth-of-fix (equal (nth n (true-list-fix x)) (nth n x))))
(local (defthm append-of-fix (equal (append (true-list-fix x) y) (append x y))))
(local (defthm fix-of-append (equal (true-list-fix (append x y)) (append x (true-list-fix y)))))

; A function that cannot tell a list from its fix keeps LIST-EQUIV.
(defcong list-equiv equal (consp x) 1
  :hints (("Goal" :use (consp-of-list-fix (:instance consp-of-list-fix (x x-equiv)))
                  :in-theory '(list-equiv))))
(defcong list-equiv equal (car x) 1
  :hints (("Goal" :use (car-of-list-fix (:instance car-of-list-fix (x x-equiv)))
                  :in-theory '(list-equiv))))
(defcong list-equiv equal (len x) 1
  :hints (("Goal" :use (len-of-list-fix (:instance len-of-list-fix (x x-equiv)))
                  :in-theory '(list-equiv))))
(defcong list-equiv equal (nth n x) 2
  :hints (("Goal" :use (nth-of-fix (:instance nth-of-fix (x x-equiv)))
                  :in-theory '(list-equiv))))
(defcong list-equiv equal (append x y) 1
  :hints (("Goal" :use (append-of-fix (:instance append-of-fix (x x-equiv)))
                  :in-theory '(list-equiv))))
(defcong list-equiv list-equiv (cons x y) 2)
(defcong list-equiv list-equiv (append x y) 2)

(defthm append-atom-under-list-equiv (implies (atom y) (list-equiv (append x y) x)))

(defun rev (x)
  (declare (xargs :guard t))
  (if (consp x) (append (rev (cdr x)) (list (car x))) nil))

(local (defthm append-associates (equal (append (append x y) z) (append x (append y z)))))
(local (defthm consp-of-append (equal (consp (append x y)) (or (consp x) (consp y)))))
(local (defthm len-of-append (equal (len (append x y)) (+ (len x) (len y)))))

(defthm rev-when-not-consp (implies (not (consp x)) (equal (rev x) nil)))
(defthm rev-of-cons (equal (rev (cons a x)) (append (rev x) (list a))))
(defthm rev-of-append (equal (rev (append x y)) (append (rev y) (rev x))))
(defthm consp-of-rev (equal (consp (rev x)) (consp x)))
(defthm len-of-rev (equal (len (rev x)) (len x)))
(defthm rev-of-rev (equal (rev (rev x)) (true-list-fix x)))
(defthm revappend-removal (equal (revappend x y) (append (rev x) y)))
(defthm reverse-removal (implies (true-listp x) (equal (reverse x) (rev x))))

(in-theory (disable rev list-equiv true-list-fix))
