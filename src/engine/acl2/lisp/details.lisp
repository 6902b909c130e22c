; When a message is sent. The details of a proof are what its outline lacks, and sending them is most
; of what recording costs. Where they are wanted only of a proof that fails, all of a proof's messages
; wait until it ends, each as a closure over ACL2's own objects, which never change.

; The name of a `Collect`, as a keyword.
(defglobal *collect* :all)
; What becomes of a detail now: :SEND, :POSTPONE or :SKIP.
(defglobal *details* :send)

; The closures, the latest first: all of them, and those of the outline.
(defglobal *postponed* nil)
(defglobal *postponed-outline* nil)
(defcounter postponed-count)
; They keep the rewriter's garbage alive. Past this many, the recorder holds the proof instead, on disk.
(defconstant +most-postponed+ 500000)
(defglobal *is-held* nil)

(defun wants-every-proof ()
  (not (member *collect* '(:unproved :outline))))

(defun set-collect (collect)
  (setq *collect* collect)
  (setq *details* (if (wants-every-proof) :send :skip)))

(defun send-postponed (closures)
  (setq *details* :send)
  (setq *postponed* nil)
  (setq *postponed-outline* nil)
  (setf (postponed-count) 0)
  (dolist (closure (nreverse closures))
    (funcall closure)))

(defun hand-over ()
  (with-ids (send hold))
  (setq *is-held* t)
  (send-postponed *postponed*))

(defun postpone (closure)
  (push closure *postponed*)
  (add (postponed-count) 1)
  (when (fx-test > (postponed-count) +most-postponed+)
    (watching (hand-over))))

; Lets the recorder have the proof so far, with its details if IS-WHOLE.
(defun release-proof (is-whole)
  (when (eq *details* :postpone)
    (send-postponed (if is-whole *postponed* *postponed-outline*)))
  (when *is-held*
    (setq *is-held* nil)
    (with-ids (send release :is-whole (if is-whole 1 0)))))

(defun begin-details ()
  (when (eq *collect* :unproved)
    (setq *details* :postpone)))

(defun end-details (is-wanted)
  (release-proof is-wanted)
  (set-collect *collect*))

(defun send-outline (closure)
  (cond ((eq *details* :postpone)
         (push closure *postponed-outline*)
         (postpone closure))
        (t (funcall closure))))

; Calls a function that sends details, now, later or never. Its arguments are evaluated now.
(defmacro watch-detail ((function &rest args))
  (let ((variables (loop repeat (length args) collect (gensym))))
    `(let ,(mapcar #'list variables args)
       (case *details*
         (:send (watching (,function ,@variables)))
         (:postpone (postpone (lambda () (,function ,@variables))))))))

(defun send-detail (closure)
  (case *details*
    (:send (funcall closure))
    (:postpone (postpone closure))))

; Sends one message in its turn, given objects for its fields instead of ids.
(defmacro tell (name &rest fields)
  (let ((bindings nil)
        (ids nil))
    (loop for (key value) on fields by #'cddr
          for described in (cdr (assoc name *messages*))
          do (let ((variable (gensym)))
               (push (list variable value) bindings)
               (push key ids)
               (push (if (consp described) variable `(id ,variable)) ids)))
    (let ((sending `(with-ids (send ,name ,@(reverse ids)))))
      `(let ,(reverse bindings)
         ,(case name
            ((use recognized replacement-begin replacement-end)
             `(send-detail (lambda () ,sending)))
            ; The hooks wait for a reply to these.
            ((ask question exiting)
             `(progn (release-proof t) ,sending))
            (t `(send-outline (lambda () ,sending))))))))
