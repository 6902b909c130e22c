; (SOUND N X) takes 2N - 1 applications in one goal, each on a target of its own.
(defstub left (x) t)
(defstub right (x) t)
(defstub sound (n x) t)
(defaxiom sound-splits
  (implies (syntaxp (quotep n))
           (equal (sound n x)
                  (or (<= n 1)
                      (and (sound (floor n 2) (left x)) (sound (ceiling n 2) (right x)))))))
