; The wire: messages of unsigned LEB128 numbers, in which every object is sent once and then named by
; its number. decoder.rs is the other end.

(in-package "PROVER-HOOKS")
(declaim (optimize (speed 3) (safety 0) (debug 0)))
#+sbcl (declaim (sb-ext:muffle-conditions sb-ext:compiler-note))

(defmacro fx (operator &rest args)
  `(the fixnum (,operator ,@(mapcar (lambda (arg) `(the fixnum ,arg)) args))))
(defmacro test (operator &rest args)
  `(,operator ,@(mapcar (lambda (arg) `(the fixnum ,arg)) args)))
(defmacro fixnums (array index)
  `(aref (the (simple-array fixnum (*)) ,array) (the fixnum ,index)))
(defmacro slot (vector index)
  `(svref ,vector (the fixnum ,index)))
(defmacro defglobal (name value)
  #+sbcl `(sb-ext:define-load-time-global ,name ,value)
  #-sbcl `(defvar ,name ,value))

; A function from objects to a fixnum, which GCL would otherwise box.
(defmacro defid (name args &body body)
  `(progn (declaim (ftype (function ,(mapcar (constantly t) args) fixnum) ,name))
          (defun ,name ,args ,@body)))

(defun make-fixnums (length)
  (make-array length :element-type 'fixnum :initial-element 0))

; Counters live in an array for the same reason. GCL miscompiles a use of the value of a SETF of one.
(defglobal *counters* (make-fixnums 8))
(defmacro filled () '(fixnums *counters* 0))
(defmacro committed () '(fixnums *counters* 1))
(defmacro next-id () '(fixnums *counters* 2))
(defmacro spine-length () '(fixnums *counters* 3))
(defmacro frames-sent () '(fixnums *counters* 4))
(defmacro open-count () '(fixnums *counters* 5))
(defmacro unclocked () '(fixnums *counters* 6))
(defmacro proof-id () '(fixnums *counters* 7))

(defglobal *stream* nil)
(defglobal *flushed-at* 0)
(defglobal *in-message* nil)
(defglobal *buffer* (make-array 65536 :element-type #+gcl 'character #-gcl '(unsigned-byte 8)))

(defun flush ()
  (#+sbcl sb-sys:without-interrupts #-sbcl progn
    #+gcl (si::fwrite *buffer* 0 (filled) *stream*)
    #-gcl (write-sequence *buffer* *stream* :end (filled))
    (setf (filled) 0 (committed) 0)
    (force-output *stream*))
  (setq *flushed-at* (get-internal-real-time))
  nil)

(defun flush-if-stale ()
  (setf (unclocked) 0)
  (when (> (* 20 (- (get-internal-real-time) *flushed-at*)) internal-time-units-per-second)
    (flush)))

(defmacro put-byte (byte)
  `(progn #+gcl (setf (aref (the string *buffer*) (filled)) (code-char (the fixnum ,byte)))
          #-gcl (setf (aref (the (simple-array (unsigned-byte 8) (*)) *buffer*) (filled)) ,byte)
          (setf (filled) (fx + (filled) 1))))

(defmacro put (number)
  `(let ((rest ,number))
     (declare (fixnum rest))
     (loop (when (test < rest 128) (return))
           (put-byte (fx logior 128 (fx logand rest 127)))
           (setq rest (the fixnum (ash rest -7))))
     (put-byte rest)))

; Computing the numbers may send other messages, so that comes first.
(defmacro send (tag &rest numbers)
  (let ((names (mapcar (lambda (number) (declare (ignore number)) (gensym)) numbers))
        (tags '(:reset :symbol :number :char :string :cons :frame :enter :applied :failed :aborted
                :tried :miss :other :text)))
    `(let* ,(mapcar #'list names numbers)
       (declare (fixnum ,@names))
       (when (test > (filled) 60000) (flush))
       (put-byte ,(position tag tags))
       ,@(mapcar (lambda (name) `(put ,name)) names)
       (setf (committed) (filled)))))

(defmacro new-id ()
  '(progn (setf (next-id) (fx + (next-id) 1)) (fx - (next-id) 1)))

; Text goes ahead of the atom that it spells, in pieces that fit the buffer.
(defun send-text (text)
  (do ((start 0 (+ start 2000)))
      ((>= start (length text)))
    (let ((end (min (length text) (+ start 2000))))
      (when (test > (filled) 60000) (flush))
      (put-byte 14)
      (put (- end start))
      (loop for index from start below end
            do (put-byte (logand 255 (char-code (char text index)))))
      (setf (committed) (filled)))))

; Equal conses get one number, by a table of (car, cdr, number), twenty bits each. It is emptied when
; two thirds full, so neither side's memory grows with the proof.
(defglobal *pairs* (make-fixnums 524288))
(defglobal *atoms* (make-hash-table :test 'equal))

; The entries used lately, close together, since most looks into the large table miss the CPU's cache.
(defglobal *recent-pairs* (make-fixnums 8192))

(declaim (ftype (function (fixnum fixnum) fixnum) pair))
(defun pair (left right)
  (declare (fixnum left right))
  (let* ((key (fx logior (the fixnum (ash left 20)) right))
         (mixed (fx * (fx logand (fx + (fx * left 40503) (fx * right 9973)) 2147483647) 506952113))
         (index (fx logand (the fixnum (ash mixed -17)) 524287))
         (recent (fx logand index 8191))
         (entry (fixnums *recent-pairs* recent)))
    (declare (fixnum key mixed index recent entry))
    (when (or (test = entry 0) (test /= (the fixnum (ash entry -20)) key))
      (loop (setq entry (fixnums *pairs* index))
            (when (or (test = entry 0) (test = (the fixnum (ash entry -20)) key)) (return))
            (setq index (fx logand (fx + index 1) 524287)))
      (setf (fixnums *recent-pairs* recent) entry))
    (cond ((or (test = entry 0) (test > left 1048575) (test > right 1048575))
           (send :cons (fx - (next-id) left) (fx - (next-id) right))
           (when (test < (next-id) 480000)
             (setf (fixnums *pairs* index) (fx logior (the fixnum (ash key 20)) (next-id))))
           (new-id))
          (t (fx logand entry 1048575)))))

(defmacro pairs (&rest ids)
  (if (cdr ids) `(pair ,(car ids) (pairs ,@(cdr ids))) (car ids)))

; A cache by address spares the walk of an object seen lately. A collector that moves objects only
; causes misses. Each use of a cons, as a term or a type-alist say, has its own part of the cache.
(defglobal *cached* (make-array 131072 :initial-element nil))
(defglobal *cached-ids* (make-fixnums 131072))

#-(or sbcl gcl ccl)
(defglobal *addresses* (make-hash-table :test 'eq))

(defmacro cache-index (object part)
  `(fx + ,(ecase part (:object 0) (:type-alist 65536) (:ancestors 81920) (:rule 98304) (:reason 114688))
       (fx logand ,(if (eq part :object) 65535 16383)
           #+sbcl (logand 1048575 (ash (sb-kernel:get-lisp-obj-address ,object) -4))
           #+gcl (the fixnum (ash (the fixnum (si::address ,object)) -4))
           #+ccl (logand 1048575 (ash (ccl:%address-of ,object) -4))
           #-(or sbcl gcl ccl) (or (gethash ,object *addresses*)
                                   (setf (gethash ,object *addresses*) (hash-table-count *addresses*))))))

(defmacro remember (object index id)
  `(let ((id ,id))
     (declare (fixnum id))
     (setf (fixnums *cached-ids* ,index) id (slot *cached* ,index) ,object)
     id))

(defmacro cached ((object part) compute)
  `(if (null ,object)
       0
       (let ((index (cache-index ,object ,part)))
         (declare (fixnum index))
         (if (eq (slot *cached* index) ,object)
             (fixnums *cached-ids* index)
             (remember ,object index ,compute)))))

(declaim (ftype (function (t) fixnum) id))

(defid atom-id (atom)
  (or (gethash atom *atoms*)
      (let ((*print-base* 10) (*print-radix* nil))
        (typecase atom
          (symbol (let ((package (id (if (symbol-package atom) (acl2::symbol-package-name atom) "#"))))
                    (send-text (symbol-name atom))
                    (send :symbol package)))
          ((or rational (complex rational))
           (send-text (format nil "~a ~a" (realpart atom) (imagpart atom)))
           (send :number))
          (character (send :char (logand 255 (char-code atom))))
          (t (send-text (if (stringp atom) atom "#<not an ACL2 object>"))
             (send :string)))
        (setf (gethash atom *atoms*) (new-id)))))

(defun grown (vector)
  (replace (make-array (* 2 (length vector)) :initial-element nil) vector))

(defmacro store (vector index value)
  `(progn (when (test >= ,index (length (the simple-vector ,vector)))
            (setq ,vector (grown ,vector)))
          (setf (slot ,vector ,index) ,value)))

(defglobal *spine* (make-array 256 :initial-element nil))

; Numbers a list without recursion along it. ITEM numbers the car of TAIL, and END the final cdr.
(defmacro list-id ((tail list part) item end)
  `(let ((base (spine-length)) (,tail ,list) (result 0))
     (declare (fixnum base result))
     (loop (when (atom ,tail)
             (return (setq result ,end)))
           (let ((index (cache-index ,tail ,part)))
             (declare (fixnum index))
             (when (eq (slot *cached* index) ,tail)
               (return (setq result (fixnums *cached-ids* index)))))
           (store *spine* (spine-length) ,tail)
           (setf (spine-length) (fx + (spine-length) 1))
           (setq ,tail (cdr ,tail)))
     (loop (when (test = (spine-length) base) (return result))
           (setf (spine-length) (fx - (spine-length) 1))
           (setq ,tail (slot *spine* (spine-length)))
           (let ((index (cache-index ,tail ,part)))
             (declare (fixnum index))
             (setq result (remember ,tail index (pair ,item result)))))))

(defun id (object)
  (list-id (tail object :object) (id (car tail)) (cached (tail :object) (atom-id tail))))

(defglobal *rule-sets* (make-hash-table :test 'eq))

(defun reset ()
  (setq *in-message* t)
  (setf (filled) (committed) (next-id) 1 (spine-length) 0)
  (fill (the (simple-array fixnum (*)) *pairs*) 0)
  (fill (the (simple-array fixnum (*)) *recent-pairs*) 0)
  (fill (the simple-vector *cached*) nil)
  (clrhash *atoms*)
  (clrhash *rule-sets*)
  #-(or sbcl gcl ccl) (clrhash *addresses*)
  (send :reset))

; An interrupt may leave a message half made, and then the tables cannot be trusted.
(defmacro message (&body body)
  `(progn (when (or *in-message* (test > (next-id) 350000)) (reset))
          (setq *in-message* t)
          ,@body
          (setq *in-message* nil)))

(defun tell (&rest items)
  (message (send :other (id items))))

; Wraps one of ACL2's functions. Its arguments are found by name, since versions differ. Those after
; &optional may be absent, and (original) calls the function as it was.
(defglobal *hooks* nil)

(defmacro world () '(acl2::w acl2::*the-live-state*))
(defmacro global (name) `(acl2::f-get-global ',name acl2::*the-live-state*))

(defmacro defhook (name (&rest wanted) &body body)
  (let* ((formals (acl2::getpropc name 'acl2::formals :absent (world)))
         (args (and (listp formals)
                    (mapcar (lambda (formal) (or (find formal wanted :test #'string=) (gensym))) formals)))
         (optional (cdr (member '&optional wanted)))
         (missing (set-difference (ldiff wanted (member '&optional wanted)) args))
         (saved (intern (format nil "*ORIGINAL-~a*" name) "PROVER-HOOKS"))
         (hook (intern (format nil "~a-HOOK" name) "PROVER-HOOKS")))
    (cond ((and (eq formals :absent) (eq (car wanted) '&optional)) nil)
          ((or missing (eq formals :absent))
           `(push '(,name nil nil ,(format nil "this ACL2's ~a has the arguments ~a, without ~a" name formals missing))
                  *hooks*))
          (t `(progn (defglobal ,saved nil)
                     (defun ,hook ,args
                       (declare (ignorable ,@args))
                       (macrolet ((original () '(funcall (the function ,saved) ,@args)))
                         (let ,(set-difference optional args)
                           ,@body)))
                     (push '(,name ,saved ,hook) *hooks*))))))

(defun install (name)
  (destructuring-bind (saved hook &optional refusal) (cdr (assoc name *hooks*))
    (when refusal (error "~a" refusal))
    (unless (symbol-value saved)
      (set saved (symbol-function name))
      (setf (symbol-function name) (symbol-function hook)))))
