; Stands in for the community book std/lists/rev: REV, and the rules about it and about LIST-EQUIV
; that the paper's examples show, under the same names.

(in-package "ACL2")

(defun list-equiv (x y) (equal (true-list-fix x) (true-list-fix y)))
(defequiv list-equiv)

(local (defthm consp-of-fix (equal (consp (true-list-fix x)) (consp x))))
(local (defthm car-of-fix (equal (car (true-list-fix x)) (car x))))
(local (defthm len-of-fix (equal (len (true-list-fix x)) (len x))))
(local (defthm nth-of-fix (equal (nth n (true-list-fix x)) (nth n x))))

(defcong list-equiv equal (consp x) 1
  :hints (("Goal" :use (consp-of-fix (:instance consp-of-fix (x x-equiv))) :in-theory (disable consp-of-fix))))
(defcong list-equiv equal (car x) 1
  :hints (("Goal" :use (car-of-fix (:instance car-of-fix (x x-equiv))) :in-theory (disable car-of-fix))))
(defcong list-equiv equal (len x) 1
  :hints (("Goal" :use (len-of-fix (:instance len-of-fix (x x-equiv))) :in-theory (disable len-of-fix))))
(defcong list-equiv equal (nth n x) 2
  :hints (("Goal" :use (nth-of-fix (:instance nth-of-fix (x x-equiv))) :in-theory (disable nth-of-fix))))

(defthm append-atom-under-list-equiv (implies (atom y) (list-equiv (append x y) x)))

(defun rev (x) (if (consp x) (append (rev (cdr x)) (list (car x))) nil))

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

(in-theory (disable rev list-equiv))
