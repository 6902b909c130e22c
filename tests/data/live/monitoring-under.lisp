; needs: 8.6
(in-theory (disable (tau-system)))
(defstub damp (x) t) (defstub slippery (x) t) (defstub risky (x) t) (defstub icy (x) t)
(defaxiom slippery-when-damp (implies (damp x) (slippery x)))
(defaxiom slippery-when-icy (implies (icy x) (slippery x)))
(defaxiom risky-when-slippery (implies (slippery x) (risky x)))
(brr t)
(monitor '(:r risky-when-slippery) t)
(thm (implies (damp a) (or (risky b) (risky c) (risky d) (risky a))))
