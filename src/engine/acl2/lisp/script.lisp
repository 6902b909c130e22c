; Running a script: its forms are what ACL2 reads in place of the terminal. So a form may be the reply
; to a query, or an instruction to the proof-builder. Each has a stream of its own, so that no mistake
; in one can move the reader out of step with the lines.

; The forms not yet begun, each (length role word) as `Plan` in plan.rs describes, and their text.
(defglobal *forms-left* nil)
(defglobal *script* nil)

; What is left of the current form, and its role.
(defglobal *form-stream* nil)
(defglobal *form-role* nil)
; True from when the top-level LD starts to read a form until that is in the trace.
(defglobal *is-unread* nil)

(defmacro standard-oi-stream ()
  '(get acl2::*standard-oi* acl2::*open-input-channel-key*))

(defun take-form ()
  (destructuring-bind (length role word) (pop *forms-left*)
    (declare (ignore word))
    (let ((text (make-string length)))
      (read-sequence text *script*)
      (add (form-index) 1)
      (setq *form-role* role)
      text)))

; Whether the keyword command :NAME would do anything at the top level.
(defun is-keyword-command (name)
  (let ((operator (find-symbol name "ACL2")))
    (or (assoc (find-symbol name "KEYWORD") (acl2::table-alist 'acl2::ld-keyword-aliases (world)))
        (and operator
             (or (property operator acl2::macro-body)
                 (listp (property operator acl2::formals :absent)))))))

; How many of the next forms ACL2 is not to read. A break command means nothing at the top level,
; but the proof-builder has some of the same names, and so may the user.
(defun forms-to-pass-over ()
  (destructuring-bind (length role word) (car *forms-left*)
    (declare (ignore length))
    (cond ((eq role :pass-over) 1)
          ((and (integerp role) *reading-form* (not (is-keyword-command word))) (+ 1 role))
          (t 0))))

; Moves on to the next form that ACL2 should read. At the end, *FORM-STREAM* is NIL.
(defun open-next-form ()
  (loop while (and *forms-left* (not *form-stream*))
        do (let ((count (forms-to-pass-over)))
             (when (zerop count)
               (setq *form-stream* (make-string-input-stream (take-form))))
             (loop repeat count
                   while *forms-left*
                   do (take-form)
                      (tell passed-over :index (form-index))))))

; Whatever wants more input at the end would wait for ever, as VERIFY does.
(defun end-script ()
  (when *in-form*
    (setq *form-failed* t)
    (watching (end-form nil)))
  (acl2::exit-lisp 0))

; Watches every read from the terminal. A form that #+ leaves out reads as the end of its stream.
(defhook (acl2::read-object :script) (channel)
  (if (eq channel acl2::*standard-oi*)
      (loop (unless *form-stream*
              (watching (open-next-form)))
            (unless *form-stream*
              (end-script))
            (let ((stream *form-stream*))
              ; After an error in reading, the rest of the form is dropped.
              (setq *form-stream* nil)
              (setq *is-unread* t)
              (setf (standard-oi-stream) stream)
              (multiple-value-bind (eofp object state) (original)
                (unless eofp
                  (setq *reading-form* nil)
                  (setq *form-stream* stream)
                  (return (values nil object state))))))
      (original)))

(defun is-reply-next (query-tree)
  (let ((word (third (car *forms-left*))))
    (loop for reply in (cdr query-tree) by #'cddr
          thereis (equal word (symbol-name reply)))))

; Watches ACL2 ask its user. Unless the script's next form is a reply, the query takes its default.
(defhook (acl2::acl2-query1 :script) (qt)
  (if (is-reply-next qt)
      (original)
      (with-global (acl2::ld-query-control-alist
                    (let ((defaults (global acl2::ld-query-control-alist)))
                      (if (and (listp defaults) (null (cdr (last defaults))))
                          (append defaults t)
                          defaults)))
        (original))))

; In the wrong package every later form would mean something else, so a script stops there.
(defun after-script-form (accepted)
  (when (and *is-unread* (not *in-form*))
    (begin-form nil))
  (setq *is-unread* nil)
  (when (and (eq *form-role* :in-package) (not accepted))
    (setq *forms-left* nil)))

(defun start-script ()
  (setq *script* (open (in-folder "forms.lisp")))
  (setq *forms-left* (planned :forms))
  (setq *is-unattended* t)
  (setq *after-form* #'after-script-form)
  (pushnew :script *groups*))
