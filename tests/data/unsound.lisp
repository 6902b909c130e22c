; ACL2 admits no event here whose name starts with BAD-, and admits all the others.

; A recursion that ends only for the witness must give no induction and no type.
(encapsulate (((shrink *) => *))
  (local (defun shrink (x) (cdr x)))
  (defun runs-out (x) (if (consp x) (not (runs-out (shrink x))) t)))
(defthm bad-subversive-induction (not (consp x))
  :rule-classes nil
  :hints (("Goal" :induct (runs-out x) :do-not-induct t)))

; An instance must keep the definitions that use the function.
(defstub any (x) t)
(defun wrap (x) (any x))
(defthm wrap-is-any (equal (wrap x) (any x)) :rule-classes nil)
(defthm bad-instance-ignores-definition (equal (wrap x) (car x))
  :rule-classes nil
  :hints (("Goal" :by (:functional-instance wrap-is-any (any car)))))

; And the axioms about it.
(defstub naught (x) t)
(defaxiom naught-is-zero (equal (naught x) 0))
(defthm bad-instance-ignores-axiom (equal (len x) 0)
  :rule-classes nil
  :hints (("Goal" :by (:functional-instance naught-is-zero (naught len)))))

(defthm bad-by-another-lemma (equal (car (cons x y)) y) :rule-classes nil :hints (("Goal" :by car-cons)))
(defthm bad-cases-not-exhaustive (natp x) :rule-classes nil :hints (("Goal" :cases ((natp x)))))
(defthm bad-use-of-a-conjecture (natp x) :rule-classes nil :hints (("Goal" :use (:theorem (natp x)))))
(defthm bad-corollary (natp (len x)) :rule-classes ((:rewrite :corollary (equal (len x) 0))))
(defthm bad-congruence (implies (iff x y) (equal (car x) (car y))) :rule-classes :congruence)
(defthm bad-expand (equal (len x) 0) :rule-classes nil :hints (("Goal" :expand ((len x)))))

(defthm bad-numbers-differ (implies (and (<= x y) (<= y x)) (equal x y)) :rule-classes nil)
(defthm bad-complex-is-rational (implies (< 0 x) (rationalp x)) :rule-classes nil)
(defthm bad-half (implies (equal (* 2 x) y) (integerp x)) :rule-classes nil)
(defthm bad-iff-under-car (implies (iff x y) (equal (list x) (list y))) :rule-classes nil)

(defun bad-rational-measure (x) (declare (xargs :measure x)) (if (and (rationalp x) (< 0 x)) (bad-rational-measure (/ x 2)) 0))
(defun bad-nested (x) (if (consp x) (bad-nested (bad-nested (cons x x))) x))
(defun bad-in-the-test (x) (if (bad-in-the-test x) nil t))
(defun bad-cdr-of-an-atom (x) (if (atom x) (not (bad-cdr-of-an-atom (cdr x))) t))
(mutual-recursion (defun bad-ping (x) (if (consp x) (not (pong x)) t)) (defun pong (x) (if (consp x) (bad-ping x) t)))

(defun forever (x) (declare (xargs :mode :program)) (and x (not (forever x))))
(defthm bad-program-mode (equal (forever x) (forever x)) :rule-classes nil)
(defun bad-unused-formal (x y) x)
