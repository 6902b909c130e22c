; Hooks on proofs, and on the waterfall's goals.

(defconstant +most-spelled-checkpoints+ 30)

; The clauses of the current proof's checkpoints, the latest first.
(defglobal *checkpoints* nil)
; True from the start of a step until it ends without an error.
(defglobal *cut-short* nil)
; True if the last proof inside the current step failed.
(defglobal *inner-proof-failed* nil)
; True inside the simplifier.
(defvar *simplifying* nil)
; How many WITH-BRR-DATA forms have begun.
(defcounter brr-data-forms)

; FORM's operator and first argument, DEPTH levels down, which is enough to name it.
(defun skeleton (form depth)
  (cond ((atom form) form)
        ((zerop depth) nil)
        ((consp (cdr form))
         (list (skeleton (car form) (- depth 1))
               (skeleton (cadr form) (- depth 1))))
        (t (cons (skeleton (car form) (- depth 1)) (cdr form)))))

(defun abort-applications ()
  (send-detail (lambda () (with-ids (abort-down-to 0))))
  (abort-tries)
  (setq *seeking-equivalence* nil))

(defun end-step-missed ()
  (abort-applications)
  (tell step-missed))

(defun begin-proof (ctx conjecture)
  (end-details t)
  (install-hooks)
  (monitor-aliases)
  (unless (or *in-book* (eq *parts-books* :always))
    (setq *parts-books* nil))
  (declare-world)
  (send-output)
  (abort-applications)
  (tell-costs)
  (add (proof-count) 1)
  (add (context-count) 1)
  (setq *checkpoints* nil)
  (setq *cut-short* nil)
  (tell proof-begin
        :ctx (skeleton ctx 2)
        :conjecture conjecture
        :brr-data-form (if (eq (global acl2::gstackp) :brr-data) (brr-data-forms) 0))
  (flush)
  (begin-details)
  (introduce-all (list conjecture)))

; Type reasoning and forward chaining ask about terms that the rewriter never sees.
(defun introduce-reasoned ()
  (dolist (rune *counted*)
    (when (and (consp rune) (member (car rune) '(:type-prescription :forward-chaining)))
      (introduce-all (list (property (cadr rune) acl2::theorem))))))

(defun end-proof (status)
  (end-step-missed)
  (unless (eq status :proved)
    (mapc #'introduce-all (last *checkpoints* +most-spelled-checkpoints+))
    (introduce-reasoned)
    (declare-the-rest))
  (tell-costs)
  (end-details (not (eq status :proved)))
  (send-output)
  (tell proof-end :status status)
  (flush))

(defun end-inner-proof (status)
  (setq *inner-proof-failed* (eq status :failed))
  (end-step-missed)
  (tell inner-proof-end)
  (send-all-if-due))

; The checkpoints before any induction. After reverting to the original goal ACL2 keeps them aside.
(defun top-level-checkpoints (gag-state)
  (let ((aside (if-acl2-has (acl2::abort-info-stack)
                 (acl2::abort-info-stack (field acl2::gag-state gag-state :abort-info))
                 (field acl2::gag-state gag-state :abort-stack))))
    (if (consp aside)
        aside
        (field acl2::gag-state gag-state :top-stack))))

; The state global GAG-STATE is what ACL2 prints key checkpoints from, with or without gag-mode.
(defun tell-key-checkpoints ()
  (let* ((gag-state (global acl2::gag-state))
         (infos (and gag-state
                     (append (reverse (top-level-checkpoints gag-state))
                             (reverse (field acl2::gag-state gag-state :sub-stack)))))
         (checkpoints (mapcar (lambda (info)
                                (cons (field acl2::gag-info info :clause-id)
                                      (field acl2::gag-info info :clause)))
                              infos)))
    (declare-spellings (append (mapcar #'cdr checkpoints)
                               (last *checkpoints* +most-spelled-checkpoints+)))
    (mapc #'introduce-all (mapcar #'cdr checkpoints))
    (tell key-checkpoints :checkpoints checkpoints)))

; Runs CALL as a proof, or as a part of the one under way. It returns an error triple, whose first
; two values STATUS sees as ERP and VALUE. A proof from inside the simplifier, as at a break, is no
; part of what the simplifier did. The threads of a parallel waterfall cannot share the wire.
(defmacro as-proof ((ctx conjecture) call status)
  `(if (or *simplifying* (global acl2::waterfall-parallelism))
       (without-frames (let ((*looking-away* t))
                         ,call))
       (let ((is-inner *in-proof*)
             (outcome :aborted))
         (watching (if is-inner
                       (tell inner-proof-begin)
                       (begin-proof ,ctx ,conjecture)))
         (unwind-protect
             (multiple-value-bind (erp value state)
                 (let ((*in-proof* t))
                   (without-frames ,call))
               (watching (setq outcome ,status))
               (values erp value state))
           (watching
             (unless (eq outcome :proved)
               (tell-key-checkpoints))
             (if is-inner
                 (end-inner-proof outcome)
                 (end-proof outcome)))))))

(defun conjecture-of (clauses)
  (if (and (null (cdr clauses)) (null (cdar clauses)))
      (caar clauses)
      (acl2::conjoin-clauses clauses)))

; A goal that a hint has set aside, with a "bye", is not proved.
(defun waterfall-status (erp ttree)
  (cond ((and erp *cut-short*) :aborted)
        ((or erp (acl2::tagged-objects :bye ttree)) :failed)
        (t :proved)))

; Watches every call of the prover. The proof-builder calls this and not PROVE, and cert.pl replaces
; PROVE to profile it.
(defhook acl2::prove-loop (clauses ctx)
  (as-proof (ctx (conjecture-of clauses))
            (original)
            (waterfall-status erp value)))

; The goal that CL-ID came from, by its history.
(defun parent-goal (cl-id history)
  (dolist (entry history)
    (let ((earlier (field acl2::history-entry entry :cl-id)))
      (unless (equal earlier cl-id)
        (return earlier)))))

(defun begin-step (processor cl-id clause history)
  (tell step-begin :processor processor :goal cl-id :parent (parent-goal cl-id history) :clause clause)
  (when (eq processor 'acl2::eliminate-destructors-clause)
    (push clause *checkpoints*))
  (setq *cut-short* t)
  (setq *inner-proof-failed* nil)
  (send-all-if-due))

(defun end-step-hit (ttree hints)
  (abort-applications)
  (tell step-hit
        :runes (acl2::all-runes-in-ttree ttree nil)
        :hints hints
        :reverts (and (member 'acl2::revert (acl2::tagged-objects 'acl2::abort-cause ttree)) t)))

; A hint whose own proof fails signals an error, but that is a failure and no accident.
(defun end-step (signal history pspv)
  (setq *cut-short* (and (eq signal 'error) (not *inner-proof-failed*)))
  (if (member signal '(acl2::miss error acl2::top-of-waterfall-hint))
      (end-step-missed)
      (end-step-hit (field acl2::history-entry (car history) :ttree)
                    (mapcar #'car (field acl2::prove-spec-var pspv :hint-settings)))))

; Watches each processor's turn at a goal. Of them only the simplifier calls the rewriter.
(defhook acl2::waterfall-step (processor cl-id clause hist pspv)
  (watching (tell-context pspv)
            (begin-step processor cl-id clause hist))
  (multiple-value-bind (step-limit signal clauses new-hist new-pspv flag state)
      (if (eq processor 'acl2::simplify-clause)
          (let ((*simplifying* t))
            (with-frames (original)))
          (original))
    (watching (end-step signal new-hist pspv))
    (values step-limit signal clauses new-hist new-pspv flag state)))

; The gag-state knows which goal pushed each in the pool, even when :or hints have dropped others.
(defun pushing-goal (pool-lst pspv)
  (let ((gag-state (field acl2::prove-spec-var pspv :gag-state)))
    (dolist (info (append (field acl2::gag-state gag-state :sub-stack)
                          (field acl2::gag-state gag-state :top-stack)))
      (let ((pushed (rassoc pool-lst (field acl2::gag-info info :pushed) :test #'equal)))
        (when pushed
          (return (car pushed)))))))

; Watches a goal come out of the pool, which is no step of the waterfall.
(defhook acl2::induct (forcing-round pool-lst cl-set pspv)
  (watching
    (tell-context pspv)
    (tell induct
          :pool (list (cons forcing-round pool-lst))
          :pushed-by (pushing-goal pool-lst pspv)
          :clause (car cl-set)))
  (original))

; Watches the forced hypotheses become the goals of the next round. Each pair is (assumnotes . clause).
(defhook acl2::process-assumptions ()
  (multiple-value-bind (forced new-pspv state) (original)
    (when forced
      (watching
        (tell forced
              :origins (mapcar (lambda (goal) (field acl2::assumnote (caar goal) :cl-id)) forced))))
    (values forced new-pspv state)))
