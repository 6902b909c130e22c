; How a hook wraps one of ACL2's functions, and how it keeps its own faults from ACL2.

; True inside the recorder's own code, and wherever nothing is to be recorded. Hooks then only call
; the functions that they wrap.
(defvar *looking-away* nil)

; Each hook is (name group formals . wrap). WRAP makes the wrapper from the function that it replaces
; and a switch: a cons whose car is true while that wrapper is to act.
(defglobal *hooks* nil)

; Each wrapper in place is (name switch original . wrapper).
(defglobal *installed* nil)

; The groups of hooks that are wanted. A rarely needed hook that is called often has its own.
(defglobal *groups* nil)

(defmacro register-hook (name group formals lambda-list call body)
  `(push (list* ',name
                ',group
                ',formals
                (lambda (original switch)
                  (declare (function original)
                           (cons switch))
                  (lambda ,lambda-list
                    (if (and (car switch) (not *looking-away*))
                        (progn ,@(subst call '(original) body :test #'equal))
                        ,call))))
         *hooks*))

; Wraps the function NAME. BODY sees the arguments WANTED, which are found by their names since
; versions differ, and (original) calls the function with all its arguments. An argument after
; &optional is NIL where it is absent. BODY returns what (original) does, and puts everything else
; inside WATCHING.
(defmacro defhook (name-and-group (&rest wanted) &body body)
  (destructuring-bind (name &optional (group :always))
      (if (consp name-and-group) name-and-group (list name-and-group))
    (let* ((formals (property name acl2::formals :absent))
           (args (and (listp formals)
                      (mapcar (lambda (formal) (or (find formal wanted :test #'string=) (gensym)))
                              formals)))
           (optional (member '&optional wanted))
           (required (ldiff wanted optional)))
      (if (and (listp formals) (subsetp required args))
          `(register-hook ,name ,group ,formals ,args (funcall original ,@args)
                          ((let ,(set-difference (cdr optional) args)
                             ,@body)))
          `(push (list ',name ',group :unknown) *hooks*)))))

; The same for a function of raw Lisp, which has no formals in the world. BODY sees the list ARGS.
(defmacro defrawhook (name &body body)
  `(register-hook ,name :always :raw (&rest args) (apply original args) ,body))

; On SBCL this looks under a native trace, which must stay outermost.
(defmacro definition (name)
  #+sbcl `(fdefinition ,name)
  #-sbcl `(symbol-function ,name))

(defun check-hook (hook)
  (destructuring-bind (name group formals &rest wrap) hook
    (declare (ignore group wrap))
    (unless (if (eq formals :raw)
                (fboundp name)
                (equal formals (property name acl2::formals :absent)))
      (error "this ACL2's function ~a is not one that prover knows" name))))

(defun install-hook (hook)
  (check-hook hook)
  (let* ((name (car hook))
         (original (definition name))
         (switch (list t))
         (wrapper (funcall (cdddr hook) original switch)))
    (push (list* name switch original wrapper) *installed*)
    (setf (definition name) wrapper)))

(defun is-in-place (installed)
  (eq (definition (car installed)) (cdddr installed)))

(defun switch-off (installed)
  (setf (car (cadr installed)) nil))

; TRACE$, MEMOIZE and redefinition replace a function, wrapper and all, and may later put the old one
; back. So this runs before each form and each proof, and only a function's newest wrapper acts.
(defun install-hooks ()
  (dolist (hook *hooks*)
    (when (member (cadr hook) *groups*)
      (let ((installed (assoc (car hook) *installed*)))
        (cond ((null installed)
               (install-hook hook))
              ((not (is-in-place installed))
               (switch-off installed)
               (setq *installed* (remove installed *installed*))
               (install-hook hook)))))))

(defun want-hooks (group)
  (pushnew group *groups*)
  (install-hooks))

; Functions to call when recording ends, each of which undoes a change to the Lisp.
(defglobal *undoers* nil)

(defun remove-hooks ()
  (setq *groups* nil)
  (dolist (installed *installed*)
    (switch-off installed)
    (when (is-in-place installed)
      (setf (definition (car installed)) (caddr installed))))
  (setq *installed* nil)
  (loop while *undoers*
        do (funcall (pop *undoers*))))

; Ctrl-C is for ACL2 to handle, though GCL signals it as an error.
(defun is-interrupt (condition)
  (declare (ignorable condition))
  #+gcl (search "Console interrupt" (condition-text condition))
  #-gcl nil)

(defun on-fault (condition)
  (unless (is-interrupt condition)
    (throw 'fault condition)))

(defun give-up (condition)
  (report-fault condition)
  (remove-hooks))

; Runs the recorder's own code, and returns NIL. If that fails, recording ends and ACL2 goes on. The
; user's traces do not see what it calls.
(defmacro watching (&body body)
  `(when *wire*
     (let* ((*looking-away* t)
            (acl2::*inside-trace$* t)
            (fault (catch 'fault
                     (handler-bind (((or error storage-condition) #'on-fault))
                       ,@body
                       nil))))
       (when fault
         (give-up fault))
       nil)))
