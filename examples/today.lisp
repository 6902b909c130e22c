; yesterday.lisp, with a lemma disabled.

(defun flip (x) (if (endp x) nil (append (flip (cdr x)) (list (car x)))))
(defthm len-of-append (equal (len (append x y)) (+ (len x) (len y))))

(in-theory (disable len-of-append))

(defthm len-of-flipped-pair
  (equal (len (append (flip x) y)) (+ (len y) (len (flip x))))
  :hints (("Goal" :do-not-induct t)))
