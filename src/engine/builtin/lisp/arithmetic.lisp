; Stands in for the community books arithmetic/top and arithmetic/top-with-meta: some of their rules
; for sums and products, under the same names. See NOTICE, at the top of the repository.

(in-package "ACL2")

; Sums

(defthm functional-self-inversion-of-minus (equal (- (- x)) (fix x)))
(defthm minus-cancellation-on-right (equal (+ x y (- x)) (fix y)))
(defthm minus-cancellation-on-left (equal (+ x (- x) y) (fix y)))
(defthm right-cancellation-for-+ (equal (equal (+ x z) (+ y z)) (equal (fix x) (fix y))))
(defthm left-cancellation-for-+ (equal (equal (+ x y) (+ x z)) (equal (fix y) (fix z))))

; Products

(defthm commutativity-2-of-* (equal (* x (* y z)) (* y (* x z)))
  :hints (("Goal" :use (associativity-of-* (:instance associativity-of-* (x y) (y x)))
                  :in-theory (disable associativity-of-*))))
(defthm fold-consts-in-*
  (implies (and (syntaxp (quotep x)) (syntaxp (quotep y)))
           (equal (* x (* y z)) (* (* x y) z))))
(defthm times-zero (equal (* 0 x) 0))
(defthm functional-commutativity-of-minus-*-right (equal (* x (- y)) (- (* x y)))
  :hints (("Goal" :use (:instance distributivity (z (- y))) :in-theory (disable distributivity))))
(defthm functional-commutativity-of-minus-*-left (equal (* (- x) y) (- (* x y))))
