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

; A file gets its cached name only when whole, so that two recorders may compile at once.
(defun load-hooks (source cache)
  (let* ((type (pathname-type (compile-file-pathname source)))
         (cached (and cache (format nil "~a-~a.~a" cache (image-key) type)))
         (*load-verbose* nil)
         (*compile-verbose* nil))
    (or (and cached (probe-file cached) (ignore-errors (load cached)))
        (let* ((output (format nil "~a-~a.~a" (or cache source) (setting "PROVER_TOKEN") type))
               (compiled (and #+gcl (setting "PROVER_HAS_CC")
                              (ignore-errors (compile-file source :output-file output)))))
          (load (or compiled source))
          (when (and compiled cached)
            (ignore-errors (rename-file compiled cached)))))))

(defun boot ()
  (handler-case (progn (load-hooks (setting "PROVER_HOOKS") (setting "PROVER_CACHE"))
                       (funcall 'start))
    (error (condition)
      (format t "~&PROVER CANNOT START: ~a~%" condition)
      (finish-output)
      (acl2::exit-lisp 1))))
