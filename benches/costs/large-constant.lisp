(defun table-of (n entries)
  (if (zp n)
      entries
      (table-of (- n 1) (acons n (* n n) entries))))
(defconst *table* (table-of 100000 nil))

(defstub look (keys table) t)
(defstub seen (key table) t)
(defaxiom look-sees-the-first
  (implies (consp keys)
           (equal (look keys table) (seen (car keys) table))))
