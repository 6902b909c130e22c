; Stands in for the community book ordinals/e0-ordinal: the ordinals that ACL2 had before version
; 2.8, which older books use for measures. (cons a b) is omega to the power a, plus b. The two
; definitions are ACL2's: see NOTICE, at the top of the repository.

(in-package "ACL2")

(defun e0-ord-< (x y)
  (declare (xargs :guard t))
  (cond ((atom x) (or (consp y) (< (rfix x) (rfix y))))
        ((atom y) nil)
        ((e0-ord-< (car x) (car y)) t)
        (t (and (equal (car x) (car y)) (e0-ord-< (cdr x) (cdr y))))))

(defun e0-ordinalp (x)
  (declare (xargs :guard t))
  (if (atom x)
      (natp x)
    (and (e0-ordinalp (car x))
         (not (equal (car x) 0))
         (e0-ordinalp (cdr x))
         (or (atom (cdr x)) (not (e0-ord-< (car x) (cadr x)))))))
