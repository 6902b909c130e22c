; What each rune costs, counted where ACCUMULATED-PERSISTENCE counts. These hooks run more often than
; any others, so they only add to numbers, which are sent when a proof or a form ends.

; Each rune has a row of numbers. An open try has one too, on a stack.
(eval-when (:compile-toplevel :load-toplevel :execute)
  (defparameter *rune-columns* '(:tries :useful :frames :own :open :recognized))
  (defparameter *try-columns* '(:rune :frames-before :successes-before)))

(defmacro cell (array columns row column)
  `(fixnum-at ,array (fx + (fx * ,row ,(length (symbol-value columns)))
                         ,(position column (symbol-value columns)))))

(defglobal *rune-numbers* (make-fixnums 1024))
(defglobal *try-numbers* (make-fixnums 1024))

(defmacro rune-cell (row column)
  `(cell *rune-numbers* *rune-columns* ,row ,column))

(defmacro try-cell (row column)
  `(cell *try-numbers* *try-columns* ,row ,column))

; Makes the array in the variable ARRAY longer than LENGTH.
(defmacro reserve (array length)
  `(when (fx-test >= ,length (length (the (simple-array fixnum (*)) ,array)))
     (setq ,array (replace (make-fixnums (* 2 ,length)) ,array))))

; The runes that have rows, the latest first, and the row of each. A cache by address spares most looks.
(defglobal *counted* nil)
(defglobal *rune-rows* (make-hash-table :test 'equal))
(defconstant +row-cache-size+ 4096)
(defglobal *row-cache-runes* (make-items +row-cache-size+))
(defglobal *row-cache-rows* (make-fixnums +row-cache-size+))

(defid find-row (rune)
  (or (gethash rune *rune-rows*)
      (let ((row (hash-table-count *rune-rows*)))
        (reserve *rune-numbers* (* (+ row 1) (length *rune-columns*)))
        (push rune *counted*)
        (setf (gethash rune *rune-rows*) row))))

(defmacro rune-row (rune)
  `(let ((index (fx logand (1- +row-cache-size+) (address ,rune))))
     (declare (fixnum index))
     (unless (and ,rune (eq (item-at *row-cache-runes* index) ,rune))
       (setf (fixnum-at *row-cache-rows* index) (find-row ,rune))
       (setf (item-at *row-cache-runes* index) ,rune))
     (fixnum-at *row-cache-rows* index)))

(defcounter open-tries)
(defcounter frames-counted)

; The rows of the tries that have succeeded. Each is useful unless one around it then fails.
(defglobal *successes* (make-fixnums 1024))
(defcounter success-count)

(defun begin-try (rune)
  (let ((row (rune-row rune))
        (try (open-tries)))
    (declare (fixnum row try))
    (reserve *try-numbers* (fx * (fx + try 1) #.(length *try-columns*)))
    (setf (try-cell try :rune) row)
    (setf (try-cell try :frames-before) (frames-counted))
    (setf (try-cell try :successes-before) (success-count))
    (add (rune-cell row :tries) 1)
    (add (rune-cell row :own) 1)
    (add (rune-cell row :open) 1)
    ; ACL2 counts no frame for a rule with no name, such as the type of a function being defined.
    (unless (eq (car rune) :fake-rune-for-anonymous-enabled-rule)
      (when (and (fx-test > try 0) (fx-test /= row (try-cell (fx - try 1) :rune)))
        (add (rune-cell (try-cell (fx - try 1) :rune) :own) 1))
      (add (frames-counted) 1))
    (add (open-tries) 1)))

(defun credit-successes ()
  (loop (when (fx-test = (success-count) 0)
          (return))
        (add (success-count) -1)
        (add (rune-cell (fixnum-at *successes* (success-count)) :useful) 1)))

(defun end-try (succeeded)
  (add (open-tries) -1)
  (let* ((try (open-tries))
         (row (try-cell try :rune)))
    (declare (fixnum try row))
    (add (rune-cell row :open) -1)
    ; A try inside another of the same rune is among that one's frames.
    (when (fx-test = (rune-cell row :open) 0)
      (add (rune-cell row :frames) (fx - (frames-counted) (try-cell try :frames-before))))
    (cond (succeeded
           (reserve *successes* (success-count))
           (setf (fixnum-at *successes* (success-count)) row)
           (add (success-count) 1))
          (t (setf (success-count) (try-cell try :successes-before))))
    (when (fx-test = try 0)
      (credit-successes))))

; A limit or an interrupt unwinds past the ends of tries.
(defun abort-tries ()
  (loop while (fx-test > (open-tries) 0)
        do (end-try nil)))

; These two watch the start and the end of every try. With X-INFO, it is only a part of one.
(defhook acl2::push-accp (rune x-info)
  (unless x-info
    (begin-try rune))
  (original))

(defhook acl2::pop-accp (success-p x-info)
  (when (and (not x-info) (fx-test > (open-tries) 0))
    (end-try success-p))
  (original))

; Watches type reasoning decide a call of a recognizer from the type of its argument.
(defhook acl2::type-set-recognizer (recog-tuple)
  (let* ((rune (field acl2::recognizer-tuple recog-tuple :rune))
         (row (rune-row rune)))
    (declare (fixnum row))
    (add (rune-cell row :recognized) 1))
  (original))

; ACL2's own procedures have fake runes.
(defun is-real-rune (rune)
  (and (consp rune) (not (assoc (car rune) acl2::*fake-rune-alist*))
       (not (equal rune acl2::*fake-rune-for-anonymous-enabled-rule*))))

(defun tell-cost (rune row)
  (when (plusp (rune-cell row :tries))
    (tell cost
          :rune rune
          :tries (rune-cell row :tries)
          :useful (rune-cell row :useful)
          :frames (rune-cell row :frames)
          :own (rune-cell row :own)))
  (when (plusp (rune-cell row :recognized))
    (tell recognized :rune rune :count (rune-cell row :recognized))))

(defun tell-costs ()
  (abort-tries)
  (when *counted*
    (dolist (rune (reverse *counted*))
      (when (is-real-rune rune)
        (tell-cost rune (gethash rune *rune-rows*))))
    (setq *counted* nil)
    (clrhash *rune-rows*)
    (fill (the simple-vector *row-cache-runes*) nil)
    (fill (the (simple-array fixnum (*)) *rune-numbers*) 0)))
