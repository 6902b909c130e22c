; Hooks on LD's loop, which reads and runs forms. They only watch: script.lisp does the steering.

; The place of the script's current form, from 1. It stays 0 in a live session.
(defcounter form-index)

; True while a top-level form is open in the trace.
(defglobal *in-form* nil)
; The text of the last error of raw Lisp in the current top-level form.
(defglobal *raw-error* nil)
; True once the innermost LD's current form has failed.
(defvar *form-failed* nil)

(defmacro is-top-level ()
  '(eql (global acl2::ld-level) 1))

(defconstant +naming-depth+ 5)

(defun begin-form (form)
  (send-output)
  (setq *in-form* t)
  (setq *raw-error* nil)
  (tell form-begin :index (form-index) :form (skeleton form +naming-depth+)))

(defun end-form (returned)
  (when *in-form*
    (setq *in-form* nil)
    (end-step-missed)
    (tell-costs)
    (end-details t)
    (send-output)
    (declare-between-proofs)
    (tell form-end
          :accepted (and returned (not *form-failed*))
          :raw-error (and (not returned) *raw-error*))))

(defun tell-success ()
  (send-output)
  (tell succeeded))

; In a wormhole, or while MAKE-EVENT expands, an LD's failure is for its caller to judge.
(defun end-inner-form (returned)
  (cond ((or acl2::*wormholep* (plusp (global acl2::make-event-debug-depth)))
         nil)
        ((and returned (not *form-failed*))
         (tell-success))
        (t (send-output)
           (tell inner-form-failed :stops (not (eq (global acl2::ld-error-action) :continue))))))

; Called with whether each top-level form was accepted.
(defglobal *after-form* nil)

; Watches one turn of any LD. An abort unwinds it.
(defhook acl2::ld-read-eval-print ()
  (let ((*form-failed* nil)
        (is-top (is-top-level))
        (returned nil))
    (unwind-protect
        (multiple-value-prog1 (original)
          (setq returned t))
      (watching
        (cond (is-top
               (when *after-form*
                 (funcall *after-form* (and returned (not *form-failed*))))
               (end-form returned)
               (install-hooks))
              (t (end-inner-form returned)))))))

; True while the top-level LD reads the first object of a form.
(defvar *reading-form* nil)

; Watches LD read a form. It may wait for its user here, at any level.
(defhook acl2::ld-read-command ()
  (watching (if (consp (global acl2::standard-oi))
                (send-all-if-due)
                (send-all)))
  (multiple-value-bind (eofp erp keyword-command form state)
      (let ((*reading-form* (is-top-level)))
        (original))
    (when (and (is-top-level) (not eofp))
      (watching (begin-form (or keyword-command form))
                (flush)))
    (values eofp erp keyword-command form state)))

; Watches LD's one way of saying that a form failed, whatever its LD-ERROR-ACTION.
(defhook acl2::ld-return-error ()
  (setq *form-failed* t)
  (original))

; Watches the end of every event, however deep in a macro. One that succeeds has survived the proofs
; that failed before it.
(defhook acl2::print-summary (erp)
  (multiple-value-prog1 (original)
    (unless (or erp (global acl2::ld-skip-proofsp))
      (watching (tell-success)))))

; Watches ACL2's handler of raw Lisp errors and interrupts. It may run in the middle of a message, so
; it sends nothing. In a script there is no one to use the debugger.
(defrawhook acl2::our-abort
  (setq *raw-error* (condition-text (car args)))
  (if *is-unattended*
      (with-global (acl2::debugger-enable nil) (original))
      (original)))
