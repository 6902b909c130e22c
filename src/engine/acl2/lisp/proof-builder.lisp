; Hooks on the proof-builder. All of one entry into it is one proof, and each instruction a step.

; The newest first.
(defun builder-states ()
  (let ((acl2::state acl2::*the-live-state*))
    (acl2::state-stack)))

(defun builder-goals ()
  (field acl2::pc-state (car (builder-states)) :goals))

; (name . clause)
(defun describe-builder-goal (goal)
  (cons (field acl2::goal goal :goal-name)
        (append (acl2::dumb-negate-lit-lst (field acl2::goal goal :hyps))
                (list (field acl2::goal goal :conc)))))

; The oldest state's instruction is (:start (name rule-classes term)).
(defun builder-ctx ()
  (let ((oldest (car (last (builder-states)))))
    (cons 'acl2::verify (caadr (field acl2::pc-state oldest :instruction)))))

(defun builder-conjecture ()
  (let ((oldest (car (last (builder-states)))))
    (field acl2::goal (car (field acl2::pc-state oldest :goals)) :conc)))

; A hint's instructions may leave goals, which go back to the waterfall.
(defun builder-status (is-hint erp value)
  (let ((left (mapcar #'describe-builder-goal (builder-goals))))
    (cond ((or (null left) (and is-hint value (not erp)))
           :proved)
          (t (setq *checkpoints* (append (mapcar #'cdr left) *checkpoints*))
             (tell goals-left :goals left)
             :failed))))

; Watches each entry into the proof-builder: VERIFY, :INSTRUCTIONS, and the hint of that name.
(defhook acl2::pc-main1 ()
  (as-proof ((builder-ctx) (builder-conjecture))
            (original)
            (builder-status is-inner erp value)))

(defun builder-ttree ()
  (field acl2::pc-state (car (builder-states)) :local-tag-tree))

; An instruction that only moves within the goal has changed nothing. One that uses no rule may leave
; the ttree of the last.
(defun end-instruction (goals-before ttree-before)
  (let* ((before (mapcar #'describe-builder-goal goals-before))
         (after (mapcar #'describe-builder-goal (builder-goals)))
         (made (remove-if (lambda (goal) (member goal before :test #'equal)) after)))
    (cond ((member (car before) after :test #'equal)
           (end-step-missed))
          (t (tell instruction-goals :goals made)
             (end-step-hit (and (not (eq (builder-ttree) ttree-before)) (builder-ttree)) nil)))
    (send-all)))

; Watches the instructions that all others are made of. Some of them call the rewriter.
(defhook acl2::pc-single-step-primitive ()
  (let ((goals nil)
        (ttree nil))
    (watching
      (setq goals (builder-goals))
      (setq ttree (builder-ttree))
      (when goals
        (tell-theory (acl2::make-pc-ens (field acl2::pc-state (car (builder-states)) :pc-ens)
                                        acl2::*the-live-state*))
        (tell-hints nil)
        (tell instruction-begin :goal (describe-builder-goal (car goals)))))
    (multiple-value-prog1 (with-frames (original))
      (when goals
        (watching (end-instruction goals ttree))))))
