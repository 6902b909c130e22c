; Each event, rule class and hint of the built-in prover. ACL2 admits all of it too.

(defpkg "SHAPES" (union-eq *acl2-exports* *common-lisp-symbols-from-main-lisp-package*))
(in-package "SHAPES")

(defconst *sides* '((triangle . 3) (square . 4)))
(defmacro sides (shape &key (default '0)) `(or (cdr (assoc ,shape *sides*)) ,default))
(thm (and (equal (sides 'square) 4) (equal (sides 'circle :default 1) 1)))
(thm (equal (list (* #c(0 1) #c(0 1)) (/ 6 4) (expt 2 70) (char-code #\A)) '(-1 3/2 1180591620717411303424 65)))

(defun binary-cat (x y) (declare (xargs :guard (true-listp x))) (if (endp x) y (cons (car x) (binary-cat (cdr x) y))))
(defmacro cat (x &rest more) (if more `(binary-cat ,x (cat ,@more)) x))
(add-macro-fn cat binary-cat t)
(defthmd cat-associates (equal (cat (cat x y) z) (cat x y z)))
(deftheory cat-rules '(cat-associates))
(thm (equal (cat (cat (cat w x) y) z) (cat w x y z)) :hints (("Goal" :in-theory (enable cat-rules) :do-not-induct t)))

(mutual-recursion
 (defun is-even (n) (if (zp n) t (is-odd (- n 1))))
 (defun is-odd (n) (if (zp n) nil (is-even (- n 1)))))
(thm (is-even 1000))

(defun gap (i n) (declare (xargs :measure (nfix (- n i)))) (if (and (natp i) (natp n) (< i n)) (+ 1 (gap (+ i 1) n)) 0))
(defthm gap-is-the-difference (implies (and (natp i) (natp n) (<= i n)) (equal (gap i n) (- n i))) :rule-classes nil)
(defun ackermann (m n)
  (declare (xargs :measure (make-ord 1 (+ 1 (nfix m)) (nfix n))))
  (cond ((zp m) (+ 1 (nfix n))) ((zp n) (ackermann (- m 1) 1)) (t (ackermann (- m 1) (ackermann m (- n 1))))))

(defund size (x) (if (consp x) (+ 1 (size (car x)) (size (cdr x))) 0))
(defthm size-of-car (implies (consp x) (< (size (car x)) (size x))) :rule-classes :linear :hints (("Goal" :expand ((size x)))))
(thm (implies (and (consp x) (< (size x) 5)) (< (size (car x)) 4)))
(defthm size-positive (implies (consp x) (posp (size x))) :rule-classes :type-prescription :hints (("Goal" :in-theory (enable size))))
(defthm size-opens (equal (size x) (if (atom x) 0 (+ 1 (size (car x)) (size (cdr x)))))
  :rule-classes ((:definition :controller-alist ((size t))))
  :hints (("Goal" :in-theory (enable size))))
(thm (equal (size (cons 1 y)) (+ 1 (size y))))

(progn
  (defund pairp (x) (and (consp x) (natp (car x)) (natp (cdr x))))
  (defthm pairp-forward (implies (pairp x) (and (consp x) (natp (car x)))) :rule-classes :forward-chaining :hints (("Goal" :in-theory (enable pairp)))))
(thm (implies (pairp p) (<= 0 (car p))))

(defund high (x) (car x))
(defund low (x) (cdr x))
(defund join (a b) (cons a b))
(defthm join-elim (implies (consp x) (equal (join (high x) (low x)) x)) :rule-classes :elim :hints (("Goal" :in-theory (enable high low join))))
(defthm len-of-join (equal (len (join a b)) (+ 1 (len b))) :hints (("Goal" :in-theory (enable join))))
(thm (implies (consp x) (equal (len x) (+ 1 (len (low x))))) :hints (("Goal" :in-theory (disable len) :do-not-induct t)))

(defun same-length (x y) (equal (len x) (len y)))
(defequiv same-length)
(defcong same-length same-length (cons a x) 2)

(encapsulate (((op * *) => *))
  (local (defun op (x y) (+ x y)))
  (defthm op-commutes (equal (op x y) (op y x))))
(defun fold-op (xs) (if (endp (cdr xs)) (car xs) (op (car xs) (fold-op (cdr xs)))))
(defthm fold-op-of-two (equal (fold-op (list a b)) (fold-op (list b a))) :rule-classes nil)
(defun fold-times (xs) (if (endp (cdr xs)) (car xs) (* (car xs) (fold-times (cdr xs)))))
(thm (equal (fold-times (list a b)) (fold-times (list b a)))
     :hints (("Goal" :use (:functional-instance fold-op-of-two (op binary-*) (fold-op fold-times)))))

(defund tidy (x) (true-list-fix x))
(defthm tidy-is-idle (implies (force (true-listp x)) (equal (tidy x) x)) :hints (("Goal" :in-theory (enable tidy))))
(defun copy (x) (if (consp x) (cons (car x) (copy (cdr x))) x))
(thm (implies (true-listp x) (equal (tidy (copy x)) (copy x))))

(thm (equal (len (cat x y)) (+ (len x) (len y)))
     :hints (("Goal" :induct (cat x y) :do-not '(generalize)) ("Subgoal *1/2" :cases ((consp y)))))
(defun shout (x) (declare (xargs :mode :program)) (list x x))
(assert-event (equal (shout 1) '(1 1)))
