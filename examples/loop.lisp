; Two rules that undo each other.
;
;   prover loops

(defstub ready (x) t)
(defstub folded (x) t)
(defstub unfolded (x) t)

(defaxiom unfold (implies (ready x) (equal (folded x) (unfolded x))))
(defaxiom fold (implies (ready x) (equal (unfolded x) (folded x))))

(thm (implies (ready a) (consp (folded a))))
