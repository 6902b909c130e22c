(defstub p (x) t)
(defstub q (n x) t)
(defstub g (n x) t)
(defstub all (x) t)

; The hypothesis keeps preprocessing from proving a goal before the rewriter sees it.
(defaxiom all-holds
  (implies (syntaxp x)
           (all x)))
