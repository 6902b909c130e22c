; :WHY and :ORIGIN at a live prompt. They act only where ACL2 would say that it knows no such command.

(defconstant +longest-command+ 7)

; :ENDED or :CONTINUED if the top level has just read a keyword, by whether its line ends there.
(defglobal *keyword-line* nil)

(defun is-blank (char)
  (member char '(#\Space #\Tab #\Return)))

; Passes over white space and comment lines, as the reader would, and gives the next character.
(defun peek-form (stream)
  (loop (let ((char (peek-char t stream nil)))
          (unless (eql char #\;)
            (return char))
          (unless (read-line stream nil)
            (return nil)))))

; The reader takes the character after a token, and so hides whether that ended the line. This takes
; a short keyword and its blanks to see for itself, and gives a stream that has it all again.
(defun look-past-keyword (stream)
  (let ((taken (list (read-char stream)))
        (next (peek-char nil stream nil)))
    (loop while (and next (alpha-char-p next) (<= (length taken) +longest-command+))
          do (push (read-char stream) taken)
             (setq next (peek-char nil stream nil)))
    (loop while (is-blank next)
          do (push (read-char stream) taken)
             (setq next (peek-char nil stream nil)))
    (setq *keyword-line* (if (member next '(nil #\Newline #\;)) :ended :continued))
    (let ((start (make-string-input-stream (coerce (nreverse taken) 'string))))
      (if next (make-concatenated-stream start stream) start))))

; Watches the top level read the first object of a form. A terminal gives its end of input only once.
(defhook (acl2::read-object :live) (channel)
  (if (and *reading-form* (eq channel acl2::*standard-oi*))
      (let* ((own (standard-oi-stream))
             (first (peek-form own)))
        (setq *reading-form* nil)
        (setq *keyword-line* nil)
        (unwind-protect
            (progn (case first
                     ((nil) (setf (standard-oi-stream) (make-string-input-stream "")))
                     (#\: (setf (standard-oi-stream) (look-past-keyword own))))
                   (original))
          (setf (standard-oi-stream) own)))
      (original)))

(defun is-our-command (key)
  (and *keyword-line*
       (member key '(:why :origin))
       (is-top-level)
       (eq (global acl2::standard-oi) acl2::*standard-oi*)
       (not (is-keyword-command (symbol-name key)))))

; FORM as a term, inside its :FREE if it has one; else NIL.
(defun translated (form)
  (let ((*looking-away* t)
        (acl2::*hard-error-returns-nilp* t)
        (body (if (and (consp form) (eq (car form) :free) (acl2::true-listp form)) (third form) form)))
    (multiple-value-bind (erp term)
        (acl2::translate-cmp body t t t 'acl2::top-level (world) (acl2::default-state-vars nil))
      (and (not erp) term))))

; The reply is text as far as a zero byte.
(defun print-reply ()
  (with-open-stream (replies (open-pipe (planned :replies) :input))
    (loop for code = #+gcl (char-code (read-char replies nil (code-char 0)))
                     #-gcl (read-byte replies nil 0)
          until (zerop code)
          do (write-char (code-char code) (standard-co-stream))))
  (finish-output (standard-co-stream)))

(defun ask-recorder (command arguments)
  (let ((term (and arguments (translated (car arguments)))))
    (watching
      (send-output)
      (tell question :command command :arguments arguments :term term)
      (flush)
      (print-reply))))

; Returns what LD-READ-KEYWORD-COMMAND does.
(defun run-our-command (key state)
  (let ((arguments nil))
    (when (eq *keyword-line* :continued)
      (multiple-value-bind (eofp form) (acl2::read-standard-oi state)
        (unless eofp
          (setq arguments (list form)))))
    (ask-recorder key arguments)
    (values nil (cons key arguments) '(acl2::mv nil :invisible acl2::state) state)))

; Watches LD look up a keyword command.
(defhook acl2::ld-read-keyword-command (key state)
  (let ((operator (and *has-stand-ins* (find-stand-in key))))
    (cond ((is-our-command key)
           (run-our-command key state))
          (operator
           (multiple-value-bind (eofp arg) (acl2::read-standard-oi state)
             (values eofp (list key arg) (list operator arg) state)))
          (t (original)))))
