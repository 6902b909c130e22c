; PEEL almost matches.
;
;   prover why peel
;   prover break --monitor 'peel :depth 2'

(defstub f (x) t)
(defstub g (x y) t)
(defstub h (x) t)

(defaxiom peel (equal (f (g (h x) x)) x))

(thm (equal (f (g (h b) a)) a))
