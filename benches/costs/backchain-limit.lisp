(defstub p (x) t)
(defstub q (n x) t)
(defstub g (n x) t)
(defstub h (x) t)
(defstub all (x) t)

(defaxiom h-by-p
  (implies (p x)
           (equal (h x) t))
  :rule-classes ((:rewrite :backchain-limit-lst 1)))

; The hypothesis keeps preprocessing from proving a goal before the rewriter sees it.
(defaxiom all-holds
  (implies (syntaxp x)
           (all x)))
