; ACL2's axioms and first theorems, under its names. A later rule is tried first, as there.
; They are the work of ACL2's authors, and under its licence: see NOTICE, at the top of the
; repository.

; Conses

(defaxiom car-cdr-elim (implies (consp x) (equal (cons (car x) (cdr x)) x)) :rule-classes :elim)
(defaxiom car-cons (equal (car (cons x y)) x))
(defaxiom cdr-cons (equal (cdr (cons x y)) y))
(defaxiom cons-equal (equal (equal (cons x1 y1) (cons x2 y2)) (and (equal x1 x2) (equal y1 y2))))

; Arithmetic

(defaxiom associativity-of-+ (equal (+ (+ x y) z) (+ x (+ y z))))
(defaxiom commutativity-of-+ (equal (+ x y) (+ y x)))
(defaxiom unicity-of-0 (equal (+ 0 x) (fix x)))
(defaxiom inverse-of-+ (equal (+ x (- x)) 0))
(defaxiom associativity-of-* (equal (* (* x y) z) (* x (* y z))))
(defaxiom commutativity-of-* (equal (* x y) (* y x)))
(defaxiom unicity-of-1 (equal (* 1 x) (fix x)))
(defaxiom inverse-of-* (implies (and (acl2-numberp x) (not (equal x 0))) (equal (* x (/ x)) 1)))
(defaxiom distributivity (equal (* x (+ y z)) (+ (* x y) (* x z))))
(defaxiom rational-implies2 (implies (rationalp x) (equal (* (/ (denominator x)) (numerator x)) x)))
(defaxiom nonnegative-product
  (implies (rationalp x) (and (rationalp (* x x)) (<= 0 (* x x))))
  :rule-classes ((:type-prescription :typed-term (* x x))))

; Characters, strings and complex numbers

(defaxiom code-char-char-code-is-identity
  (implies (characterp c) (equal (code-char (char-code c)) c)))
(defaxiom char-code-code-char-is-identity
  (implies (and (integerp n) (<= 0 n) (< n 256)) (equal (char-code (code-char n)) n)))
(defaxiom char-code-linear (< (char-code x) 256) :rule-classes :linear)
(defaxiom coerce-inverse-1
  (implies (character-listp x) (equal (coerce (coerce x 'string) 'list) x)))
(defaxiom coerce-inverse-2 (implies (stringp x) (equal (coerce (coerce x 'list) 'string) x)))
(defaxiom character-listp-coerce (character-listp (coerce str 'list)))
(defaxiom realpart-complex
  (implies (and (rationalp x) (rationalp y)) (equal (realpart (complex x y)) x)))
(defaxiom imagpart-complex
  (implies (and (rationalp x) (rationalp y)) (equal (imagpart (complex x y)) y)))
(defaxiom realpart-imagpart-elim
  (implies (acl2-numberp x) (equal (complex (realpart x) (imagpart x)) x))
  :rule-classes (:rewrite :elim))

; The total order

(defaxiom lexorder-reflexive (lexorder x x))
(defaxiom lexorder-anti-symmetric
  (implies (and (lexorder x y) (lexorder y x)) (equal x y))
  :rule-classes :forward-chaining)
(defaxiom lexorder-transitive (implies (and (lexorder x y) (lexorder y z)) (lexorder x z)))
(defaxiom lexorder-total
  (or (lexorder x y) (lexorder y x))
  :rule-classes ((:forward-chaining :corollary (implies (not (lexorder x y)) (lexorder y x))
                                    :trigger-terms ((lexorder x y)))))

; A normal form for sums

(defthm commutativity-2-of-+ (equal (+ x (+ y z)) (+ y (+ x z))))
(defthm fold-consts-in-+
  (implies (and (syntaxp (quotep x)) (syntaxp (quotep y)))
           (equal (+ x (+ y z)) (+ (+ x y) z)))
  :hints (("Goal" :do-not '(preprocess))))
(defthm distributivity-of-minus-over-+ (equal (- (+ x y)) (+ (- x) (- y))))

; The completion axioms: what each primitive gives outside its guard

(defaxiom default-car (implies (not (consp x)) (equal (car x) nil)))
(defaxiom default-cdr (implies (not (consp x)) (equal (cdr x) nil)))
(defaxiom default-+-1 (implies (not (acl2-numberp x)) (equal (+ x y) (fix y))))
(defaxiom default-+-2 (implies (not (acl2-numberp y)) (equal (+ x y) (fix x))))
(defaxiom default-*-1 (implies (not (acl2-numberp x)) (equal (* x y) 0)))
(defaxiom default-*-2 (implies (not (acl2-numberp y)) (equal (* x y) 0)))
(defaxiom default-unary-minus (implies (not (acl2-numberp x)) (equal (- x) 0)))
(defaxiom default-unary-/ (implies (or (not (acl2-numberp x)) (equal x 0)) (equal (/ x) 0)))
(defaxiom default-<-1 (implies (not (acl2-numberp x)) (equal (< x y) (< 0 y))))
(defaxiom default-<-2 (implies (not (acl2-numberp y)) (equal (< x y) (< x 0))))
(defaxiom default-numerator (implies (not (rationalp x)) (equal (numerator x) 0)))
(defaxiom default-denominator (implies (not (rationalp x)) (equal (denominator x) 1)))
(defaxiom default-realpart (implies (not (acl2-numberp x)) (equal (realpart x) 0)))
(defaxiom default-imagpart (implies (not (acl2-numberp x)) (equal (imagpart x) 0)))
(defaxiom default-char-code (implies (not (characterp x)) (equal (char-code x) 0)))
(defaxiom default-coerce-1 (implies (not (stringp x)) (equal (coerce x 'list) nil)))
(defaxiom default-coerce-3 (implies (not (consp x)) (equal (coerce x 'string) "")))
(defaxiom default-symbol-name (implies (not (symbolp x)) (equal (symbol-name x) "")))
(defaxiom default-symbol-package-name
  (implies (not (symbolp x)) (equal (symbol-package-name x) "")))

; Theorems about lists and numbers

(defthm cons-car-cdr (equal (cons (car x) (cdr x)) (if (consp x) x (cons nil nil))))
(defthm zp-open
  (implies (syntaxp (not (variablep x))) (equal (zp x) (if (integerp x) (<= x 0) t))))
(defthm zip-open
  (implies (syntaxp (not (variablep x))) (equal (zip x) (or (not (integerp x)) (equal x 0)))))
(defthm true-listp-append
  (implies (true-listp b) (true-listp (append a b)))
  :rule-classes :type-prescription)
(defthm append-to-nil (implies (true-listp x) (equal (append x nil) x)))
(defthm true-listp-revappend-type-prescription
  (implies (true-listp y) (true-listp (revappend x y)))
  :rule-classes :type-prescription)
(defthm nth-0-cons (equal (nth 0 (cons a l)) a))
(defthm nth-add1
  (implies (and (integerp n) (<= 0 n)) (equal (nth (+ 1 n) (cons a l)) (nth n l))))
(defthm acl2-count-car-cdr-linear
  (implies (consp x) (equal (acl2-count x) (+ 1 (acl2-count (car x)) (acl2-count (cdr x)))))
  :rule-classes :linear)
(defthm rationalp-+ (implies (and (rationalp x) (rationalp y)) (rationalp (+ x y))))
(defthm rationalp-* (implies (and (rationalp x) (rationalp y)) (rationalp (* x y))))
(defthm rationalp-unary-- (implies (rationalp x) (rationalp (- x))))
(defthm rationalp-unary-/ (implies (rationalp x) (rationalp (/ x))))
(defthm rationalp-implies-acl2-numberp (implies (rationalp x) (acl2-numberp x)))
(defthm expt-type-prescription-non-zero-base
  (implies (and (acl2-numberp r) (not (equal r 0))) (not (equal (expt r i) 0)))
  :rule-classes :type-prescription)
(defthm rationalp-expt-type-prescription
  (implies (rationalp r) (rationalp (expt r i)))
  :rule-classes :type-prescription)

(defthm true-listp-nthcdr-type-prescription
  (implies (true-listp x) (true-listp (nthcdr n x)))
  :rule-classes :type-prescription)
(defthm true-listp-update-nth
  (implies (true-listp l) (true-listp (update-nth key val l)))
  :rule-classes :type-prescription)
(defthm nth-update-nth
  (equal (nth m (update-nth n val l)) (if (equal (nfix m) (nfix n)) val (nth m l))))
(defthm len-update-nth (equal (len (update-nth n val x)) (max (1+ (nfix n)) (len x)))
  :hints (("Goal" :induct (update-nth n val x) :expand ((update-nth n val x) (len x)))))
(defthm pairlis$-true-list-fix (equal (pairlis$ x (true-list-fix y)) (pairlis$ x y)))
(defthm boolean-listp-cons (equal (boolean-listp (cons x y)) (and (booleanp x) (boolean-listp y))))
(defthm characterp-nth
  (implies (and (character-listp x) (<= 0 i) (< i (len x))) (characterp (nth i x))))
(defthm character-listp-append
  (implies (true-listp x)
           (equal (character-listp (append x y)) (and (character-listp x) (character-listp y)))))
(defthm character-listp-revappend
  (implies (true-listp x)
           (equal (character-listp (revappend x y)) (and (character-listp x) (character-listp y))))
  :hints (("Goal" :induct (revappend x y))))

; Forward chaining

(defthm consp-assoc-equal
  (implies (alistp l) (or (consp (assoc-equal name l)) (equal (assoc-equal name l) nil)))
  :rule-classes ((:forward-chaining :trigger-terms ((assoc-equal name l)))))
(defthm keywordp-forward-to-symbolp
  (implies (keywordp x) (symbolp x))
  :rule-classes :forward-chaining)
(defthm boolean-listp-forward-to-symbol-listp
  (implies (boolean-listp x) (symbol-listp x))
  :rule-classes :forward-chaining)
(defthm atom-listp-forward-to-true-listp
  (implies (atom-listp x) (true-listp x))
  :rule-classes :forward-chaining)
(defthm true-list-listp-forward-to-true-listp
  (implies (true-list-listp x) (true-listp x))
  :rule-classes :forward-chaining)
(defthm alistp-forward-to-true-listp
  (implies (alistp x) (true-listp x))
  :rule-classes :forward-chaining)
(defthm eqlable-listp-forward-to-atom-listp
  (implies (eqlable-listp x) (atom-listp x))
  :rule-classes :forward-chaining)
(defthm symbol-listp-forward-to-eqlable-listp
  (implies (symbol-listp x) (eqlable-listp x))
  :rule-classes :forward-chaining)
(defthm nat-listp-forward-to-integer-listp
  (implies (nat-listp x) (integer-listp x))
  :rule-classes :forward-chaining)
(defthm integer-listp-forward-to-rational-listp
  (implies (integer-listp x) (rational-listp x))
  :rule-classes :forward-chaining)
(defthm rational-listp-forward-to-acl2-number-listp
  (implies (rational-listp x) (acl2-number-listp x))
  :rule-classes :forward-chaining)
(defthm acl2-number-listp-forward-to-true-listp
  (implies (acl2-number-listp x) (true-listp x))
  :rule-classes :forward-chaining)

(in-theory (disable booleanp eqlablep zp zip hide))
