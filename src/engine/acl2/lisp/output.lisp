; A copy of what ACL2 prints, for the trace.

(defglobal *copy* (make-string-output-stream))

(defun send-output ()
  (let ((text (get-output-stream-string *copy*)))
    (when (plusp (length text))
      (with-ids (send-text text)
                (send output)))))

; Lets the recorder catch up, as before ACL2 may wait for its user.
(defun send-all ()
  (send-output)
  (flush))

(defun send-all-if-due ()
  (when (is-flush-due)
    (send-all)))

(defmacro standard-co-stream ()
  '(get acl2::*standard-co* acl2::*open-output-channel-key*))

; A live session's output is also the user's. A script's is only the recorder's, raw Lisp's too.
(defun copy-output (is-live)
  (let* ((own (standard-co-stream))
         (copying (if is-live (make-broadcast-stream own *copy*) *copy*)))
    (setf (standard-co-stream) copying)
    (push (lambda ()
            (when (eq (standard-co-stream) copying)
              (setf (standard-co-stream) own)))
          *undoers*)
    (unless is-live
      (setq *standard-output* *copy*))))

; Watches every line that ACL2 prints, so that the copy stays small however much a form prints.
(defhook acl2::newline ()
  (multiple-value-prog1 (original)
    (watching (send-all-if-due))))
