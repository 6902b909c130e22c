; Loads the hooks and starts them. They are compiled once for each ACL2 image, and then cached.
; Nothing here may print, or let an error out: the ACL2 is the user's.

; An image that was saved from a recorded session still has the package.
(when (find-package "PROVER-HOOKS")
  (delete-package "PROVER-HOOKS"))
(make-package "PROVER-HOOKS" :use (list (symbol-package 'car)))
(in-package "PROVER-HOOKS")

(defparameter *folder* (directory-namestring *load-truename*))

(defun in-folder (name)
  (concatenate 'string *folder* name))

; What the recorder asks for, as a property list. `Plan` in plan.rs describes each key.
(defparameter *plan*
  (with-open-file (stream (in-folder "plan.lisp"))
    (let ((*read-eval* nil)
          (*read-base* 10))
      (read stream))))

(defun planned (key)
  (getf *plan* key))

; The wire to the recorder, or NIL once recording has ended.
(defvar *wire* nil)

; SBCL reads bytes ahead, and would wait for more than a reply has, unless the stream is bivalent.
(defun open-pipe (descriptor direction)
  (open (format nil "/dev/fd/~d" descriptor)
        :direction direction
        :if-exists :append
        :element-type #+gcl 'character
                      #+sbcl (if (eq direction :input) :default '(unsigned-byte 8))
                      #-(or gcl sbcl) '(unsigned-byte 8)))

; These three messages of messages.lisp are needed before the hooks exist, or after they have failed.
(defconstant +text+ 0)
(defconstant +fault+ 1)
(defconstant +compiling+ 2)
(defconstant +longest-fault+ 127)

(defun text-codes (text)
  (map 'list (lambda (char) (logand 255 (char-code char))) text))

(defun write-bytes (bytes &optional (stream *wire*))
  #+gcl (unless (si::fwrite (map 'string #'code-char bytes) 0 (length bytes) stream)
          (error "the recorder has gone"))
  #-gcl (write-sequence bytes stream)
  (finish-output stream))

; GCL cannot close a pipe that has bytes to write and no reader, and would try again as it exits. So
; it becomes the reader, and makes room for them.
#+gcl
(defun close-broken-pipe (wire)
  (with-open-stream (reader (open-pipe (planned :wire) :input))
    (loop repeat 32768
          while (listen reader)
          do (read-char reader))
    (close wire)))

; GCL complains aloud of a write to a broken pipe. So it looks first for a reply that was not asked
; for, which a recorder leaves before it stops.
#+gcl
(defvar *replies* nil)

(defun check-recorder ()
  #+gcl (when (listen (or *replies* (setq *replies* (open-pipe (planned :replies) :input))))
          (error "the recorder has stopped")))

(defun close-wire ()
  #+gcl (when *replies*
          (close (shiftf *replies* nil)))
  (let ((wire *wire*))
    (setq *wire* nil)
    (or (ignore-errors (close wire :abort t) t)
        #+gcl (ignore-errors (close-broken-pipe wire)))))

(defun condition-text (condition)
  (let ((*print-length* 10)
        (*print-level* 3)
        (*print-pretty* nil))
    (or (ignore-errors (princ-to-string condition))
        "an error that cannot be printed")))

(defun send-fault (condition)
  (check-recorder)
  (let ((codes (text-codes (condition-text condition))))
    (loop while codes
          do (let ((piece (loop repeat +longest-fault+ while codes collect (pop codes))))
               (write-bytes (list* +text+ (length piece) piece))))
    (write-bytes (list +fault+))
    t))

; The recorder's next reply, or NIL if it has gone without one.
(defun read-reply ()
  (with-open-stream (replies (open-pipe (planned :replies) :input))
    #+gcl (read-char replies nil)
    #-gcl (read-byte replies nil)))

(defun say-recorder-died ()
  (with-open-stream (standard-error (open-pipe 2 :output))
    (write-bytes (text-codes (format nil "prover: the recorder has died. ACL2 goes on unrecorded.~%"))
                 standard-error)))

; A recorder that stops on purpose tells the user why, and leaves a reply to show that it has.
(defun report-fault (condition)
  (unless (ignore-errors (send-fault condition))
    (ignore-errors (or (read-reply) (say-recorder-died))))
  (close-wire))

; The same for images that can share compiled hooks.
(defun image-key ()
  (let ((image (format nil "~a ~a ~a ~a"
                       (lisp-implementation-type)
                       (lisp-implementation-version)
                       (symbol-value 'acl2_global_acl2::acl2-version)
                       (and (boundp 'acl2::*saved-build-date-lst*)
                            (symbol-value 'acl2::*saved-build-date-lst*))))
        (key 0))
    (loop for char across image
          do (setq key (mod (+ (* key 131) (char-code char)) 1000000000000037)))
    key))

; FORM with the hooks' own macros expanded, which GCL's interpreter would do at every call.
#+gcl
(defun expanded (form)
  (cond ((or (atom form) (member (car form) '(quote defmacro)))
         form)
        ((and (symbolp (car form))
              (eq (symbol-package (car form)) *package*)
              (macro-function (car form)))
         (expanded (macroexpand-1 form)))
        (t (loop for tail on form
                 collect (expanded (car tail)) into parts
                 finally (return (nconc parts (cdr (last form))))))))

(defun interpret (source)
  #-gcl (load source)
  #+gcl (with-open-file (stream source)
          (loop for form = (read stream nil)
                while form
                do (eval (expanded form)))))

; The recorder moves what is compiled here into the cache.
(defun compile-hooks (source name)
  (write-bytes (list +compiling+))
  ; GCC's warnings would go to the user's standard error.
  (let (#+gcl (compiler::*cc* (concatenate 'string compiler::*cc* " -w ")))
    (ignore-errors
     (compile-file source :output-file (in-folder (format nil "compiled-~a" name))))))

(defun load-hooks ()
  (let* ((source (in-folder "hooks.lisp"))
         (name (format nil "~d.~a" (image-key) (pathname-type (compile-file-pathname source))))
         (cached (and (planned :cache)
                      (probe-file (format nil "~a-~a" (planned :cache) name)))))
    (unless (and cached (ignore-errors (load cached)))
      (let ((compiled (and #+gcl (planned :has-gcc)
                           (compile-hooks source name))))
        (if compiled
            (load compiled)
            (interpret source))))))

(defun load-hooks-quietly ()
  (let* ((*standard-output* (make-broadcast-stream))
         (*error-output* *standard-output*)
         (*package* (find-package "PROVER-HOOKS"))
         (*readtable* (copy-readtable nil))
         (*features* (remove :acl2-loop-only *features*))
         (*gensym-counter* *gensym-counter*)
         (*load-verbose* nil)
         (*compile-verbose* nil))
    (load-hooks)))

(defun start-recording ()
  (setq *wire* (ignore-errors (open-pipe (planned :wire) :output)))
  (when *wire*
    (handler-case (progn (load-hooks-quietly)
                         (funcall 'start-hooks))
      (error (condition) (report-fault condition)))))

(defun unset-variable (name)
  #+sbcl (funcall (or (find-symbol "UNSETENV" "SB-POSIX") #'identity) name)
  #+ccl (ccl::unsetenv name)
  ; ACL2 takes an empty variable for an absent one.
  (when (acl2::getenv$-raw name)
    (acl2::setenv$ name "")))

; Each variable that the recorder changed has its former value, if it had one, under another name.
(defun restore-environment ()
  (dolist (name (planned :variables))
    (let* ((keeper (concatenate 'string "PROVER_FORMER_" name))
           (former (acl2::getenv$-raw keeper)))
      (if (plusp (length former))
          (acl2::setenv$ name former)
          (unset-variable name))
      (unset-variable keeper))))

; A script's ACL2 comes here from raw Lisp. Without the hooks, its loop would find no input.
(defun start-script-session ()
  (restore-environment)
  (start-recording)
  (when *wire*
    (eval '(acl2::lp))))

; The rest is for a live session, which comes here from resume.lisp.

; A channel's name ends in the file clock, and later ones should be named as they would have been.
(defun forget-channel (channel)
  (let* ((name (symbol-name channel))
         (clock (parse-integer name :start (1+ (position #\- name :from-end t)))))
    (acl2::close-input-channel channel acl2::*the-live-state*)
    (setf (symbol-value 'acl2::*file-clock*) (1- clock))))

; Calls THUNK once, just before the next call of any of the functions NAMES.
(defun before-next-call (names thunk)
  (let ((originals (mapcar #'symbol-function names)))
    (dolist (name names)
      (let ((name name))
        (setf (symbol-function name)
              (lambda (&rest args)
                (loop for each in names
                      for original in originals
                      do (setf (symbol-function each) original))
                (funcall thunk)
                (apply name args)))))))

; Right after its customization, LP reads a variable of the environment, and then it calls LD.
(defun start-after-customization ()
  (let* ((channel (symbol-value 'acl2_global_acl2::standard-oi))
         (globals (remove-if-not #'boundp '(acl2_global_acl2::last-event-data
                                            acl2_global_acl2::system-attachments-cache)))
         (values (mapcar #'symbol-value globals)))
    (restore-environment)
    (before-next-call '(acl2::getenv$-raw acl2::ld-fn)
                      (lambda ()
                        (mapc #'set globals values)
                        (ignore-errors (forget-channel channel))
                        (start-recording)
                        (funcall 'acl2::ld-acl2-customization acl2::*the-live-state*)))))
