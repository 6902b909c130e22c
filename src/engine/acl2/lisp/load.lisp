; Loads the hooks, compiled once for each ACL2 image and then cached, and starts the session.

(unless (find-package "PROVER-HOOKS")
  (make-package "PROVER-HOOKS" :use (list (symbol-package 'car))))
(in-package "PROVER-HOOKS")

(defun setting (name)
  (let ((value (acl2::getenv$-raw name)))
    (and value (string/= value "") value)))

(defun image-key ()
  (let ((image (format nil "~a ~a ~a ~a" (lisp-implementation-type) (lisp-implementation-version)
                       (acl2::f-get-global 'acl2::acl2-version acl2::*the-live-state*)
                       (and (boundp 'acl2::*saved-build-date-lst*)
                            (symbol-value 'acl2::*saved-build-date-lst*)))))
    (reduce (lambda (key char) (mod (+ (* key 131) (char-code char)) 1000000000000037))
            image :initial-value 0)))

; FORM with its macros expanded. It knows only the special forms that the hooks use.
(defun expanded (form &optional original)
  (flet ((each (forms) (mapcar (lambda (form) (expanded form original)) forms)))
    (case (and (consp form) (car form))
      ((nil quote function declare declaim defmacro flet labels) form)
      (original original)
      (macrolet (expanded (caddr form) (eval (caddr (caadr form)))))
      (defun `(defun ,(cadr form) ,(caddr form) ,@(each (cdddr form))))
      (the (expanded (caddr form) original))
      ((let let*) `(,(car form) ,(mapcar (lambda (it) (if (consp it) (cons (car it) (each (cdr it))) it)) (cadr form))
                    ,@(each (cddr form))))
      (cond (cons 'cond (mapcar #'each (cdr form))))
      (multiple-value-bind `(multiple-value-bind ,(cadr form) ,@(each (cddr form))))
      (t (multiple-value-bind (expansion is-macro) (macroexpand-1 form)
           (if is-macro (expanded expansion original) (cons (car form) (each (cdr form)))))))))

; GCL needs gcc to compile, and its interpreter would expand every macro at every call.
(defun interpret (source)
  (with-open-file (stream source)
    (let ((*package* (find-package "PROVER-HOOKS")))
      (loop for form = (read stream nil)
            while form
            do (eval (expanded form))))))

; The recorder moves what is compiled here into the cache.
(defun load-hooks (source cache)
  (let* ((name (format nil "~a.~a" (image-key) (pathname-type (compile-file-pathname source))))
         (cached (and cache (probe-file (format nil "~a-~a" cache name))))
         (*load-verbose* nil)
         (*compile-verbose* nil))
    (or (and cached (ignore-errors (load cached)))
        (let ((compiled (and #+gcl (setting "PROVER_HAS_CC")
                             (ignore-errors
                              (compile-file source :output-file (format nil "~a/compiled-~a" (setting "PROVER_FOLDER") name))))))
          (if compiled (load compiled) (interpret source))))))

(defun boot ()
  (handler-case (progn (load-hooks (setting "PROVER_HOOKS") (setting "PROVER_CACHE"))
                       (funcall 'start))
    (error (condition)
      (format t "~&PROVER CANNOT START: ~a~%" condition)
      (finish-output)
      (acl2::exit-lisp 1))))
