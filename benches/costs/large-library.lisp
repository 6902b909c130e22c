(include-book "arithmetic-5/top" :dir :system)
(include-book "std/lists/top" :dir :system)
(include-book "std/alists/top" :dir :system)
(include-book "std/osets/top" :dir :system)

(thm (equal (rev (append x y)) (append (rev y) (rev x))))
(thm (implies (natp n) (equal (floor (+ n n) 2) n)))
(thm (implies (and (natp n) (<= n (len x))) (equal (len (nthcdr n x)) (- (len x) n))))
(thm (equal (set::in a (set::union x y)) (set::in a (set::union y x))))
