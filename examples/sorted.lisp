; A lemma that looks right, with a hypothesis that the theorem cannot give it.

(defun insert (e x)
  (cond ((endp x) (list e))
        ((lexorder e (car x)) (cons e x))
        (t (cons (car x) (insert e (cdr x))))))

(defun isort (x)
  (if (endp x) nil (insert (car x) (isort (cdr x)))))

(defthm len-of-insert
  (implies (natp e)
           (equal (len (insert e x)) (+ 1 (len x)))))

(defthm len-of-isort
  (equal (len (isort x)) (len x))
  :hints (("Goal" :induct (isort x) :do-not-induct t)))
