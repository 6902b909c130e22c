; needs: 8.6
(in-theory (disable (tau-system)))
(defstub near (x y) t) (defstub seen (x) t) (defstub size (x) t)
(defaxiom seen-when-near (implies (near x y) (seen x)))
(defaxiom size-bound (implies (seen x) (< (size x) 5)) :rule-classes :linear)
(brr t)
(monitor 'seen-when-near t)
(monitor 'size-bound t)
(thm (implies (and (< i j) (<= (+ 3 i) (* 2 k)) (near b c)) (< (size a) 7)))
