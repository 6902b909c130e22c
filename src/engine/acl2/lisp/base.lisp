; Small tools for the other files, most of them to keep fixnums unboxed.

(in-package "PROVER-HOOKS")

; A DECLAIM would outlast the file in some Lisps, and change how the user's functions are compiled.
#+(or sbcl ccl)
(declaim (optimize (speed 3) (safety 0) (debug 0)))
#+sbcl
(declaim (sb-ext:muffle-conditions sb-ext:compiler-note))

(defmacro fx (operator &rest args)
  `(the fixnum (,operator ,@(mapcar (lambda (arg) `(the fixnum ,arg)) args))))

(defmacro fx-test (operator &rest args)
  `(,operator ,@(mapcar (lambda (arg) `(the fixnum ,arg)) args)))

(defmacro fixnum-at (array index)
  `(aref (the (simple-array fixnum (*)) ,array) (the fixnum ,index)))

(defmacro item-at (vector index)
  `(svref ,vector (the fixnum ,index)))

(defun make-fixnums (length)
  (make-array length :element-type 'fixnum :initial-element 0))

(defun make-items (length)
  (make-array length :initial-element nil))

; A variable that is never bound, which SBCL reads faster.
(defmacro defglobal (name value)
  #+sbcl `(sb-ext:define-load-time-global ,name ,value)
  #-sbcl `(defvar ,name ,value))

; A function from objects to a fixnum, which GCL would otherwise box.
(defmacro defid (name args &body body)
  `(progn (declaim (ftype (function ,(mapcar (constantly t) args) fixnum) ,name))
          (defun ,name ,args ,@body)))

; (NAME) is a place that holds a fixnum, in an array for the same reason. GCL miscompiles a use of
; the value of a SETF of one.
(defmacro defcounter (name)
  (let ((array (intern (format nil "*~a-COUNTER*" name) "PROVER-HOOKS")))
    `(progn (defglobal ,array (make-fixnums 1))
            (defmacro ,name () '(fixnum-at ,array 0)))))

(defmacro add (place amount)
  `(progn (setf ,place (fx + ,place ,amount))
          nil))

(defun grown (vector)
  (replace (make-items (* 2 (length vector))) vector))

; Sets an item of the vector in the variable VECTOR, which grows if it must.
(defmacro store (vector index value)
  `(progn (loop (when (fx-test < ,index (length (the simple-vector ,vector)))
                  (return))
                (setq ,vector (grown ,vector)))
          (setf (item-at ,vector ,index) ,value)))

; The conses of OBJECT's tree subtracted from BUDGET, giving up at zero.
(defun budget-left (object budget)
  (loop (when (or (atom object) (<= budget 0))
          (return budget))
        (setq budget (budget-left (pop object) (- budget 1)))))

(defun is-smaller-than (conses object)
  (plusp (budget-left object conses)))

; Reading ACL2's state.

(defmacro global (name)
  `(acl2::f-get-global ',name acl2::*the-live-state*))

(defmacro world ()
  '(acl2::w acl2::*the-live-state*))

(defmacro property (symbol name &optional default)
  `(acl2::getpropc ,symbol ',name ,default (world)))

(defmacro field (record object name)
  (macroexpand-1 `(acl2::access ,record ,object ,name)))

; Runs BODY with a state global bound to VALUE. However BODY ends, the global is as it was.
(defmacro with-global ((name value) &body body)
  (let ((variable (acl2::global-symbol name)))
    `(let ((,variable ,value))
       (declare (special ,variable))
       ,@body)))

; Chooses code by whether this ACL2 has the function NAME, with an argument FORMAL if one is given.
(defmacro if-acl2-has ((name &optional formal) then &optional else)
  (let ((formals (acl2::getpropc name 'acl2::formals :absent (acl2::w acl2::*the-live-state*))))
    (if (and (listp formals)
             (or (null formal) (member formal formals :test #'string=)))
        then
        else)))
