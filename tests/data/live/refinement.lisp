; needs: 8.6
(in-theory (disable (tau-system)))
(defstub fine (x) t) (defstub wrap (x) t)
(defaxiom always-fine (iff (fine (cons x y)) t))
(brr t)
(monitor 'always-fine '(:rf t :depth 1))
(thm (or (fine b) (equal (wrap (fine (cons a a))) (wrap (fine c)))))
