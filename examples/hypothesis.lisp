; From Kaufmann and Moore (2023): P-RULE matches, and yet does not fire.
;
;   prover why p-rule
;   prover break --monitor p-rule

(defstub p (x) t)
(defstub q (x) t)
(defstub r (x) t)
(defstub s (x) t)
(defstub f (x y) t)

(defaxiom p-rule (implies (q x) (p (f x y))))
(defaxiom q-rule1 (implies (r x) (q x)))
(defaxiom q-rule2 (implies (s x) (q x)))

(thm (implies (r v) (p (f u v))))
