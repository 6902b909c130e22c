; Ids for objects. Each distinct object is sent once, and then named by its id.

(defcounter next-id)

(defmacro new-id ()
  '(progn (add (next-id) 1)
          (fx - (next-id) 1)))

; Equal conses get one id, by a table whose entries pack the ids of a car, a cdr and their cons.
(eval-when (:compile-toplevel :load-toplevel :execute)
  (defconstant +id-bits+ 20))
(defconstant +largest-packed-id+ 1048575)
(defconstant +pairs-size+ 524288)
; The tables are emptied between messages at the first limit, so that neither side's memory grows with
; the proof. Within one message, the table of pairs takes no more after the second.
(defconstant +ids-before-reset+ 350000)
(defconstant +most-pairs+ 480000)
(defglobal *pairs* (make-fixnums +pairs-size+))

; The entries used lately, close together, since most looks into the large table miss the CPU's cache.
(defconstant +recent-size+ 8192)
(defglobal *recent-pairs* (make-fixnums +recent-size+))

(defmacro pair-hash (left right)
  `(let ((mixed (fx logand (fx + (fx * ,left 40503) (fx * ,right 9973)) 2147483647)))
     (declare (fixnum mixed))
     (fx logand (the fixnum (ash (fx * mixed 506952113) -17)) (1- +pairs-size+))))

(defmacro entry-key (entry)
  `(the fixnum (ash (the fixnum ,entry) ,(- +id-bits+))))

(defmacro packed (high low)
  `(fx logior (the fixnum (ash (the fixnum ,high) ,+id-bits+)) ,low))

; The id of the cons of the objects with the ids LEFT and RIGHT.
(declaim (ftype (function (fixnum fixnum) fixnum) pair))
(defun pair (left right)
  (declare (fixnum left right))
  (let* ((key (packed left right))
         (index (pair-hash left right))
         (recent (fx logand index (1- +recent-size+)))
         (entry (fixnum-at *recent-pairs* recent)))
    (declare (fixnum key index recent entry))
    (when (or (fx-test = entry 0) (fx-test /= (entry-key entry) key))
      (loop (setq entry (fixnum-at *pairs* index))
            (when (or (fx-test = entry 0) (fx-test = (entry-key entry) key))
              (return))
            (setq index (fx logand (fx + index 1) (1- +pairs-size+))))
      (setf (fixnum-at *recent-pairs* recent) entry))
    (cond ((or (fx-test = entry 0)
               (fx-test > left +largest-packed-id+)
               (fx-test > right +largest-packed-id+))
           (send cons :car (fx - (next-id) left) :cdr (fx - (next-id) right))
           (when (fx-test < (next-id) +most-pairs+)
             (setf (fixnum-at *pairs* index) (packed key (next-id))))
           (new-id))
          (t (fx logand entry +largest-packed-id+)))))

; As LIST*, on ids.
(defmacro pairs (&rest ids)
  (if (cdr ids)
      `(pair ,(car ids) (pairs ,@(cdr ids)))
      (car ids)))

; A cache by address spares the walk of an object seen lately. A collector that moves objects only
; causes misses. Each use of a cons, as a term or a type-alist say, has its own part of the cache.
(eval-when (:compile-toplevel :load-toplevel :execute)
  ; Each is (name start size).
  (defparameter *cache-parts*
    '((:object 0 65536)
      (:type-alist 65536 16384)
      (:ancestors 81920 16384)
      (:rule 98304 16384)
      (:reason 114688 8192)
      (:pot-list 122880 4096)
      (:ttree 126976 4096)
      (:limits 131072 1024))))
(defconstant +cache-size+ 132096)
(defglobal *cached* (make-items +cache-size+))
(defglobal *cached-ids* (make-fixnums +cache-size+))

#-(or sbcl gcl ccl)
(defglobal *addresses* (make-hash-table :test 'eq))

; A number that is the same for OBJECT until the collector moves it.
(defmacro address (object)
  #+sbcl `(logand 1048575 (ash (sb-kernel:get-lisp-obj-address ,object) -4))
  #+gcl `(the fixnum (ash (the fixnum (si::address ,object)) -4))
  #+ccl `(logand 1048575 (ash (ccl:%address-of ,object) -4))
  #-(or sbcl gcl ccl) `(or (gethash ,object *addresses*)
                           (setf (gethash ,object *addresses*) (hash-table-count *addresses*))))

(defmacro cache-index (object part)
  (destructuring-bind (start size) (cdr (assoc part *cache-parts*))
    `(fx + ,start (fx logand ,(1- size) (address ,object)))))

(defmacro remember (object index id)
  `(let ((remembered ,id))
     (declare (fixnum remembered))
     (setf (fixnum-at *cached-ids* ,index) remembered)
     (setf (item-at *cached* ,index) ,object)
     remembered))

(defmacro with-cache ((object part) compute)
  `(if (null ,object)
       0
       (let ((index (cache-index ,object ,part)))
         (declare (fixnum index))
         (if (eq (item-at *cached* index) ,object)
             (fixnum-at *cached-ids* index)
             (remember ,object index ,compute)))))

(declaim (ftype (function (t) fixnum) walked-id))

; Most objects are NIL or were seen lately, and those take no call.
(defmacro id (object)
  `(let ((sought ,object))
     (if (null sought)
         0
         (let ((place (cache-index sought :object)))
           (declare (fixnum place))
           (if (eq (item-at *cached* place) sought)
               (fixnum-at *cached-ids* place)
               (walked-id sought))))))

(defglobal *atoms* (make-hash-table :test 'equal))

(defun send-atom (atom)
  (typecase atom
    (symbol
     (let ((package (id (if (symbol-package atom) (acl2::symbol-package-name atom) "#"))))
       (send-text (symbol-name atom))
       (send symbol :package package)))
    ((or rational (complex rational))
     (let ((*print-base* 10)
           (*print-radix* nil))
       (send-text (format nil "~a ~a" (realpart atom) (imagpart atom))))
     (send number))
    (character
     (send character :code (logand 255 (char-code atom))))
    (t
     (send-text (if (stringp atom) atom "#<not an ACL2 object>"))
     (send string))))

(defid atom-id (atom)
  (or (gethash atom *atoms*)
      (progn (send-atom atom)
             (setf (gethash atom *atoms*) (new-id)))))

; A large object would overflow the cache and the tables, and be walked and sent again at each use. So
; both sides keep a cons in every so many of it, by identity, and a later walk stops at the first.
(defconstant +conses-between-kept+ 1024)
; A walk asks for kept conses only once it is this long, so that small terms do not pay.
(defconstant +short-walk+ 64)
(defconstant +least-kept-limit+ 4096)
(defglobal *kept* (make-hash-table :test 'eq))
; In the current message: the conses walked, those of them under no kept cons, and those kept.
(defcounter walked)
(defcounter unkept)
(defcounter newly-kept)
; More than this many kept conses are forgotten. It is always room for the largest object twice.
(defcounter kept-limit)
(defcounter kept-count)

(defun keep (object id)
  (send keep :object id)
  (setf (gethash object *kept*) (kept-count))
  (add (kept-count) 1)
  (add (newly-kept) 1)
  (setf (kept-limit) (max (kept-limit) (* 2 (newly-kept))))
  nil)

; The id of OBJECT if it is kept, else 0.
(defid recalled-id (object)
  (let ((kept (gethash object *kept*)))
    (cond (kept (send recall :index kept)
                (new-id))
          (t 0))))

; The tails of the lists that are being numbered, so that a long list takes no recursion.
(defglobal *spine* (make-items 256))
(defcounter spine-length)

; Numbers LIST. With TAIL bound to each tail, ITEM numbers its car, and END the final cdr. KNOWN is
; its id if that is known some other way, else 0. AFTER runs once TAIL has the id RESULT.
(defmacro list-id ((tail list part) item end &key (known 0) after)
  `(let ((base (spine-length))
         (,tail ,list)
         (result 0))
     (declare (fixnum base result))
     (loop (when (atom ,tail)
             (setq result ,end)
             (return))
           (let ((index (cache-index ,tail ,part)))
             (declare (fixnum index))
             (when (eq (item-at *cached* index) ,tail)
               (setq result (fixnum-at *cached-ids* index))
               (return)))
           (setq result ,known)
           (when (fx-test > result 0)
             (return))
           (store *spine* (spine-length) ,tail)
           (add (spine-length) 1)
           (setq ,tail (cdr ,tail)))
     (loop (when (fx-test = (spine-length) base)
             (return result))
           (add (spine-length) -1)
           (setq ,tail (item-at *spine* (spine-length)))
           (setf (item-at *spine* (spine-length)) nil)
           (let ((index (cache-index ,tail ,part)))
             (declare (fixnum index))
             (setq result (remember ,tail index (pair ,item result))))
           ,after)))

(defun walked-id (object)
  (let ((unkept-before (unkept)))
    (declare (fixnum unkept-before))
    (list-id (tail object :object)
             (id (car tail))
             (with-cache (tail :object) (atom-id tail))
             :known (progn (add (walked) 1)
                           (if (and (fx-test > (walked) +short-walk+)
                                    (fx-test > (kept-count) 0))
                               (recalled-id tail)
                               0))
             :after (progn (add (unkept) 1)
                           (when (fx-test >= (fx - (unkept) unkept-before) +conses-between-kept+)
                             (keep tail result)
                             (setf (unkept) unkept-before)
                             nil)))))

; True while a message is being made. An interrupt may leave it so, with tables that cannot be trusted.
(defglobal *in-message* t)

(defun forget-kept ()
  (clrhash *kept*)
  (setf (kept-count) 0)
  (setf (kept-limit) (max (kept-limit) +least-kept-limit+))
  (send forget-kept))

(defun reset-ids ()
  (let ((was-interrupted *in-message*))
    (setq *in-message* t)
    (setf (filled) (committed))
    (setf (next-id) 1)
    (setf (spine-length) 0)
    (fill (the (simple-array fixnum (*)) *pairs*) 0)
    (fill (the (simple-array fixnum (*)) *recent-pairs*) 0)
    (fill (the simple-vector *cached*) nil)
    (clrhash *atoms*)
    #-(or sbcl gcl ccl) (clrhash *addresses*)
    (send reset)
    (when (or was-interrupted (> (kept-count) (kept-limit)))
      (forget-kept))))

; Every use of SEND and of ids is inside this. An id holds only until its end.
(defmacro with-ids (&body body)
  `(progn (when (or *in-message*
                    (fx-test > (next-id) +ids-before-reset+)
                    (fx-test > (kept-count) (kept-limit)))
            (reset-ids))
          (setq *in-message* t)
          (setf (walked) 0)
          (setf (unkept) 0)
          (setf (newly-kept) 0)
          ,@body
          (setq *in-message* nil)))
