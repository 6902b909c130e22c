; Hints and rule classes.

(thm (equal (len (append x y)) (+ (len x) (len y))) :hints (("Goal" :do-not generalize)))
(thm (equal (len (append x y)) (+ (len x) (len y))) :hints (("Goal" :do-not '(generalize fertilize))))
; Refused: no such process.
(thm (equal x x) :hints (("Goal" :do-not guess)))
; Refused: a quoted symbol is no list.
(thm (equal x x) :hints (("Goal" :do-not 'generalize)))

(defund longer (a b) (> (len a) (len b)))
(defthm longer-one-way (implies (longer a b) (not (longer b a))) :hints (("Goal" :in-theory (enable longer))))
(thm (not (longer a a)) :hints (("Goal" :use (:instance longer-one-way (b a)))))
(thm (implies (longer p q) (not (longer q p)))
     :hints (("Goal" :in-theory (disable longer-one-way) :use (:instance longer-one-way (a p) (b q)))))
(thm (equal (car (cons x y)) x) :hints (("Goal" :use car-cons)))

; Refused: no goal has such a name.
(thm (equal x x) :hints (("Gaol" :use car-cons)))
; Refused: one keyword twice.
(thm (equal x x) :hints (("Goal" :use car-cons :use cdr-cons)))
; Refused: one keyword twice.
(defthm twice (equal x x) :rule-classes nil :rule-classes nil)
; Refused: no cases.
(thm (equal x x) :hints (("Goal" :cases nil)))
; Refused: a variable suggests no induction.
(thm (equal x x) :hints (("Goal" :induct x)))
; Refused: no such rune.
(thm (equal x x) :hints (("Goal" :use (:linear car-cons))))
; Refused: one variable twice.
(thm (equal x x) :hints (("Goal" :use (:instance car-cons (x 1) (x 2)))))
; Refused: a primitive has no body.
(thm (equal x x) :hints (("Goal" :expand ((car x)))))
; Refused: a variable has no body.
(thm (equal x x) :hints (("Goal" :expand (x))))

; Refused: there is nothing to rewrite.
(defthm r t)
; Refused: no rule class.
(defthm r (equal (len (list x)) 1) :rule-classes rewrite)
; Refused: the option is another class's.
(defthm r (equal (len (list x)) 1) :rule-classes ((:rewrite :trigger-terms ((len x)))))
; Refused: the loop stopper's variables are not the rule's.
(defthm r (equal (+ x y) (+ y x)) :rule-classes ((:rewrite :loop-stopper ((a b)))))
; Refused: two limits for one hypothesis.
(defthm r (implies (atom x) (equal (len x) 0)) :rule-classes ((:rewrite :backchain-limit-lst (1 2))))
; Refused: LEN has one argument.
(defthm r (equal (len x) (if (atom x) 0 (+ 1 (len (cdr x))))) :rule-classes ((:definition :controller-alist ((len t t)))))
; Refused: nothing binds Y.
(defthm r (implies (syntaxp (quotep y)) (equal (len (list x)) 1)))
; Refused: no such way to match.
(defthm r (implies (equal (len x) n) (natp (len x))) :rule-classes ((:rewrite :match-free :some)))
; Refused: nothing binds Y.
(defthm r (implies (consp x) (equal (car (list y)) y)) :rule-classes :forward-chaining)

; Refused: its conclusion is more than a type.
(defthm len-bounds-itself (<= (len (cdr x)) (len x)) :rule-classes :type-prescription)
