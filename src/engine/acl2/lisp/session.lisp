; Hooks on the waterfall and on the top-level loop, which reads the file form by form.

(defglobal *checkpoints* nil)
(defglobal *cut-short* nil)

(defun end-step (&rest how)
  (message (abort-down-to 0))
  (setq *seeking-equivalence* nil)
  (apply #'tell :stepped how))

(defmacro outermost-only (&body body)
  `(if (eql *in-proof* 1) (progn ,@body) (original)))

; A proof inside another, as from a computed hint, counts as part of the step that started it.
(defhook acl2::prove (term wrld ctx)
  (cond ((global acl2::ld-skip-proofsp) (original))
        (*in-proof* (incf *in-proof*) (unwind-protect (original) (decf *in-proof*)))
        (t (let ((status :aborted))
             (declare-world)
             (watch-monitored)
             (setf (proof-id) (+ (proof-id) 1))
             (setq *in-proof* 1 *checkpoints* nil *cut-short* nil *theory* nil)
             (tell :proof (skeleton ctx 2) term)
             (unwind-protect
                 (multiple-value-bind (erp ttree state) (original)
                   (setq status (cond ((not erp) :proved) (*cut-short* :aborted) (t :failed)))
                   (when erp (declare-spellings (last *checkpoints* 30) wrld))
                   (values erp ttree state))
               (setq *in-proof* nil)
               (end-step)
               (tell :proved status)
               (flush))))))

(defhook acl2::waterfall-step (processor cl-id clause hist pspv)
  (outermost-only
   (let ((parent (find-if-not (lambda (entry) (equal (field acl2::history-entry entry :cl-id) cl-id)) hist)))
     (tell :step processor cl-id (and parent (field acl2::history-entry parent :cl-id)) clause))
   (when (eq processor 'acl2::eliminate-destructors-clause) (push clause *checkpoints*))
   (flush-if-stale)
   (setq *cut-short* t)
   (multiple-value-bind (step-limit signal clauses new-hist new-pspv flag state) (original)
     (setq *cut-short* (eq signal 'error))
     (if (member signal '(acl2::miss error acl2::top-of-waterfall-hint))
         (end-step)
         (let ((ttree (field acl2::history-entry (car new-hist) :ttree)))
           (end-step (acl2::all-runes-in-ttree ttree nil)
                     (mapcar #'car (field acl2::prove-spec-var pspv :hint-settings))
                     (and (member 'acl2::revert (acl2::tagged-objects 'acl2::abort-cause ttree)) t))))
     (values step-limit signal clauses new-hist new-pspv flag state))))

(defhook acl2::induct (forcing-round pool-lst cl-set)
  (outermost-only
   (tell :induct (list (cons forcing-round pool-lst)) (car cl-set))
   (original)))

(defhook acl2::process-assumptions (pspv)
  (outermost-only
   (multiple-value-bind (pairs new-pspv state) (original)
     (when pairs
       (tell :forced (mapcar (lambda (pair) (field acl2::assumnote (caar pair) :cl-id)) pairs)))
     (values pairs new-pspv state))))

; The channel of the file's forms and the position of each. A live session has neither.
(defglobal *channel* nil)
(defglobal *positions* nil)
(defglobal *form-index* -1)
(defglobal *in-form* nil)
(defglobal *rejected* nil)
(defglobal *unreadable* nil)

(defun skeleton (form depth)
  (cond ((atom form) form)
        ((zerop depth) nil)
        (t (cons (skeleton (car form) (- depth 1))
                 (if (consp (cdr form)) (list (skeleton (cadr form) (- depth 1))) (cdr form))))))

(defun is-call (form &rest names)
  (and (consp form) (symbolp (car form)) (member (symbol-name (car form)) names :test #'string=)))

(defun monitor (name)
  (pushnew name *monitored* :test #'string=)
  (install 'acl2::rewrite-with-lemma)
  (install 'acl2::add-linear-lemma))

; Runs before each proof, as a macro alias or a setting of BRR may have come since the last.
(defun watch-monitored ()
  (dolist (alias (and *monitored* (acl2::table-alist 'acl2::macro-aliases-table (world))))
    (when (member (symbol-name (car alias)) *monitored* :test #'string=)
      (monitor (symbol-name (cdr alias)))))
  (unless (global acl2::gstackp)
    (acl2::f-put-global 'acl2::gstackp t acl2::*the-live-state*)))

; FORM without its with-brr-data wrappers, which need not exist in this ACL2.
(defun unwrapped (form depth)
  (cond ((or (atom form) (zerop depth) (eq (car form) 'quote) (cdr (last form))) form)
        ((and (is-call form "WITH-BRR-DATA") (cdr form))
         (tell :directive '(acl2::with-brr-data))
         (unwrapped (cadr form) depth))
        (t (let ((parts (mapcar (lambda (part) (unwrapped part (- depth 1))) form)))
             (if (every #'eq parts form) form parts)))))

; What ACL2 is to run for FORM. Only a live session can stop at a break.
(defun directed (form)
  (let ((nothing '(acl2::mv nil :invisible acl2::state)))
    (cond ((is-call form "CW-GSTACK-FOR-TERM" "CW-GSTACK-FOR-TERM*" "CW-GSTACK-FOR-SUBTERM" "CW-GSTACK-FOR-SUBTERM*")
           (tell :directive form)
           nothing)
          ((and (is-call form "BRR" "MONITOR" "MONITOR!" "UNMONITOR") (consp (cdr form))
                (eq (symbol-package (car form)) (find-package "ACL2")))
           (tell :directive form)
           (let ((rule (if (is-call (cadr form) "QUOTE") (cadadr form) (cadr form))))
             (when (and (consp rule) (consp (cdr rule))) (setq rule (cadr rule)))
             (when (and (is-call form "MONITOR" "MONITOR!") (symbolp rule)) (monitor (symbol-name rule)))
             (when (and (not *channel*) (is-call form "BRR" "MONITOR!")) (setq *breaks* rule)))
           (if *channel* nothing form))
          (t (unwrapped form 8)))))

(defun finish ()
  (tell :finished)
  (flush)
  (finish-output)
  (acl2::exit-lisp 0))

; Moves to the first form not yet read. After the reader has refused a form, the stream's position
; says nothing: GCL goes to the end of the file.
(defun seek-next-form ()
  (let* ((stream (acl2::get-input-stream-from-channel *channel*))
         (position (if *unreadable* 0 (file-position stream))))
    (loop (when (null *positions*) (finish))
          (incf *form-index*)
          (let ((start (pop *positions*)))
            (when (>= start position)
              (return (file-position stream start)))))))

(defmacro is-top-level () '(eql (global acl2::ld-level) 1))

(defhook acl2::ld-read-command (state)
  (let ((input (global acl2::standard-oi)))
    (when (is-top-level)
      (flush)
      (finish-output)
      (when *channel*
        (seek-next-form)
        (setq *in-form* :reading)
        (acl2::f-put-global 'acl2::standard-oi *channel* state)))
    (multiple-value-bind (eofp erp keyp form state)
        (unwind-protect (original) (acl2::f-put-global 'acl2::standard-oi input state))
      (when (is-top-level)
        (when (and eofp (not *channel*)) (setq *in-form* nil))
        (when (or eofp (is-call form "EXIT" "QUIT" "GOOD-BYE") (and *channel* (is-call form "EXIT-LD")))
          (finish))
        (setq *in-form* t)
        (watch-monitored)
        (tell :form *form-index* (skeleton (or keyp form) 5))
        (flush))
      (values eofp erp keyp (if (or eofp erp) form (directed form)) state))))

(defhook acl2::ld-return-error (state)
  (when (is-top-level) (setq *rejected* t))
  (if (and *channel* (is-top-level)) (values :continue :error state) (original)))

; A byte 1 in the output shows the recorder where each form's output ends.
(defun end-form (accepted)
  (when (setq *unreadable* (eq *in-form* :reading)) (tell :form *form-index* nil))
  (setq *in-form* nil *in-proof* nil)
  (end-step)
  (write-char (code-char 1))
  (finish-output)
  (declare-world)
  (tell :formed accepted)
  (flush))

(defhook acl2::ld-read-eval-print (state)
  (if (is-top-level)
      (let (returned)
        (setq *rejected* nil)
        (unwind-protect
            (multiple-value-bind (signal value) (original)
              (setq returned t)
              (values (if *channel* :continue signal) value state))
          (when *in-form* (end-form (and returned (not *rejected*))))))
      (original)))

; Frames are garbage that a plain proof does not make, and ACL2 lets 1.6 GB of garbage pile up. A
; nursery in proportion to the live data takes less memory, and less time in page faults.
#+sbcl
(defun fit-nursery ()
  (let ((image (sb-kernel:dynamic-usage)) (largest (sb-ext:bytes-consed-between-gcs)))
    (flet ((fit ()
             (setf (sb-ext:bytes-consed-between-gcs)
                   (min largest (max 64000000 (* 2 (- (sb-kernel:dynamic-usage) image)))))))
      (push #'fit sb-ext:*after-gc-hooks*)
      (fit)
      ; The size counts from the next collection.
      (sb-ext:gc))))

(defun start ()
  #+sbcl (fit-nursery)
  (setq *stream* (open "/dev/fd/3" :direction :output :if-exists :append
                       :element-type #+gcl 'character #-gcl '(unsigned-byte 8)))
  (dolist (hook *hooks*)
    (unless (member (car hook) '(acl2::rewrite-with-lemma acl2::add-linear-lemma))
      (install (car hook))))
  (setf (next-id) 1)
  (let ((state acl2::*the-live-state*) (*read-eval* nil))
    (with-open-file (plan (setting "PROVER_PLAN"))
      (dolist (codes (read plan)) (monitor (map 'string #'code-char codes)))
      (setq *positions* (read plan)))
    (when (setting "PROVER_FORMS")
      (setq *channel* (values (acl2::open-input-channel (setting "PROVER_FORMS") :object state)))
      (acl2::f-put-global 'acl2::ld-query-control-alist t state)))
  (write-char (code-char 1))
  (finish-output)
  (tell :version (format nil "~a on ~a" (global acl2::acl2-version) (lisp-implementation-type)))
  (declare-world)
  (flush))
