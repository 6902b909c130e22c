; Hooks on the rewriter's attempts to apply rules.

(defid type-alist-id (type-alist)
  (list-id (tail type-alist :type-alist)
           (pair (id (caar tail)) (id (cadar tail)))
           0))

(defun ancestor-hypothesis (ancestor)
  (let ((literal (field acl2::ancestor ancestor :lit)))
    (if (eq literal :binding-hyp)
        (field acl2::ancestor ancestor :atm)
        (acl2::dumb-negate-lit literal))))

(defid ancestors-id (ancestors)
  (list-id (tail ancestors :ancestors)
           (pair (id (ancestor-hypothesis (car tail)))
                 (id (field acl2::ancestor (car tail) :tokens)))
           0))

(defun backchain-limit-cause (ancestors)
  (or (acl2::backchain-limit-enforcers 0 ancestors (world))
      (list :global (acl2::backchain-limit (world) :rewrite))))

; The text of the error, if any, that a SYNTAXP or BIND-FREE hypothesis met. DETAIL is (erp message),
; and a message may hold the whole world.
(defun error-text (detail)
  (when (and (consp detail) (car detail) (consp (cdr detail)))
    (let ((message (cadr detail)))
      (cond ((stringp message) message)
            ((and (consp message) (stringp (car message))) (car message))
            (t "unknown")))))

(declaim (ftype (function (t) fixnum) reason-id))

(defid reason-detail-id (kind detail)
  (cond ((eq kind 'acl2::backchain-limit)
         (id (backchain-limit-cause detail)))
        ((not (eq kind 'acl2::free-vars))
         (id (error-text detail)))
        ((and (consp detail) (consp (car detail)))
         ; Each binding that was tried, with the reason why it was no good.
         (list-id (tail detail :reason)
                  (pair (id (caar tail)) (reason-id (cdar tail)))
                  0))
        (t (id detail))))

; A failure at a hypothesis is (number kind . detail).
(defun reason-id (reason)
  (with-cache (reason :reason)
    (cond ((atom reason)
           (id reason))
          ((eq (car reason) 'acl2::cached)
           (pair (id (car reason)) (reason-id (cdr reason))))
          ((and (integerp (car reason))
                (consp (cdr reason))
                (not (eq (cadr reason) 'acl2::rewrote-to)))
           (pairs (id (car reason))
                  (id (cadr reason))
                  (reason-detail-id (cadr reason) (cddr reason))))
          (t (id reason)))))

; The gstack and the rule of each open application, outermost first.
(defglobal *open-stacks* (make-items 256))
(defglobal *open-lemmas* (make-items 256))
(defcounter open-count)

(defun abort-down-to (count)
  (loop (when (fx-test <= (open-count) count)
          (return))
        (send aborted)
        (add (open-count) -1)))

(defconstant +applications-between-clocks+ 100)
(defcounter unclocked)

; The geneqv of the target at hand, for versions whose brkpt1 is not told.
(defvar *geneqv* nil)

; True while a script runs, since there is no one to type at a break.
(defglobal *is-unattended* nil)
(defvar *refusing-breaks* nil)

; What a hook on a breakpoint ends with. The function does nothing unless the user has set GSTACKP.
; In a script it still collects the data of WITH-BRR-DATA.
(defmacro users-breakpoint (call)
  `(cond ((not (is-gstackp-users))
          nil)
         ((not *is-unattended*)
          ,call)
         ((eq (global acl2::gstackp) :brr-data)
          (let ((*refusing-breaks* t))
            ,call))))

; A break is a wormhole.
(defhook (acl2::wormhole1 :script) ()
  (if *refusing-breaks*
      nil
      (original)))

; Watches a rule whose pattern has just matched: the start of an application.
(defhook acl2::brkpt1 (lemma target unify-subst type-alist ancestors gstack &optional geneqv)
  (watching
    (with-ids
      (send enter
            :depth (send-stack (cdr gstack))
            :rule (rule-id lemma)
            :target (id target)
            :subst (id unify-subst)
            :type-alist (type-alist-id type-alist)
            :geneqv (id (if-frames-have-geneqv geneqv
                                               (if (is-linear-lemma lemma) geneqv *geneqv*)))
            :ancestors (ancestors-id ancestors))
      (store *open-stacks* (open-count) gstack)
      (store *open-lemmas* (open-count) lemma)
      (add (open-count) 1))
    (add (unclocked) 1)
    (when (fx-test > (unclocked) +applications-between-clocks+)
      (setf (unclocked) 0)
      (send-all-if-due)))
  (users-breakpoint (original)))

(defun describe-polynomials (polys)
  (mapcar (lambda (poly)
            (list* (field acl2::poly poly :relation)
                   (field acl2::poly poly :constant)
                   (field acl2::poly poly :alist)))
          polys))

; The place of the open application with this gstack, or -1. Outside a proof there are no frames, so
; every gstack is NIL, and this finds the innermost.
(defid open-index (gstack)
  (let ((index (fx - (open-count) 1)))
    (declare (fixnum index))
    (loop (when (or (fx-test < index 0) (eq (item-at *open-stacks* index) gstack))
            (return index))
          (add index -1))))

; Where there is no result, ACL2 may pass a keyword.
(defid result-id (lemma result)
  (cond ((keywordp result) 0)
        ((not (is-linear-lemma lemma)) (id result))
        ((listp result) (id (describe-polynomials result)))
        (t 0)))

; Watches the end of an application. For a near miss or a refinement failure there was no brkpt1.
; A limit or an interrupt unwinds with no brkpt2, so those left open inside this one were aborted.
(defhook acl2::brkpt2 (wonp failure-reason unify-subst gstack brr-result)
  (unless (member failure-reason '(acl2::near-miss acl2::refinement-failure))
    (watching
      (let ((index (open-index gstack)))
        (declare (fixnum index))
        (when (fx-test >= index 0)
          (with-ids
            (abort-down-to (fx + index 1))
            (let ((result (result-id (item-at *open-lemmas* index) brr-result)))
              (declare (fixnum result))
              (if wonp
                  (send applied :result result :subst (id unify-subst))
                  (send failed
                        :result result
                        :subst (id unify-subst)
                        :reason (reason-id failure-reason))))
            (setf (open-count) index))))))
  (users-breakpoint (original)))

; These two record nothing. They would take our GSTACKP for the user's, and break.
(if-acl2-has (acl2::near-miss-brkpt1)
  (defhook acl2::near-miss-brkpt1 ()
    (users-breakpoint (original))))

(if-acl2-has (acl2::refinement-failure-brkpt1)
  (defhook acl2::refinement-failure-brkpt1 ()
    (users-breakpoint (original))))

; The theory that *RULE-SETS* is for.
(defglobal *theory* nil)
(defcounter proof-count)

(defid rule-status-id (lemma nume theory)
  (pair (rule-id lemma)
        (id (and (acl2::enabled-numep nume theory) t))))

; The rules of the function symbol NAME, each with whether it is enabled.
(defid rule-set-id (name theory world)
  (unless (eq theory *theory*)
    (clrhash *rule-sets*)
    (setq *theory* theory))
  (or (gethash name *rule-sets*)
      (let ((set 0))
        (declare (fixnum set))
        (dolist (lemma (acl2::getpropc name 'acl2::lemmas nil world))
          (setq set (pair (rule-status-id lemma (field acl2::rewrite-rule lemma :nume) theory) set)))
        (dolist (lemma (acl2::getpropc name 'acl2::linear-lemmas nil world))
          (setq set (pair (rule-status-id lemma (field acl2::linear-lemma lemma :nume) theory) set)))
        (setf (gethash name *rule-sets*) set))))

; A target is sent once in a proof. It is news if it makes a new cons with all that it is sent with.
(defun send-tried (term geneqv theory world gstack)
  (let* ((rules (rule-set-id (car term) theory world))
         (context (pairs (id geneqv) (id (proof-count)) rules))
         (target (id term))
         (unused-id (next-id)))
    (declare (fixnum rules context target unused-id))
    (when (fx-test >= (pair target context) unused-id)
      (send tried :depth (send-stack gstack) :target target :geneqv (id geneqv) :rules rules))))

; Watches each call that the rewriter is about to try rules on, since brkpt1 sees only the matches.
(defhook acl2::rewrite-with-lemmas (term geneqv wrld rcnst gstack)
  (when (and gstack
             (consp term)
             (symbolp (car term))
             (not (eq (car term) 'quote)))
    (watching
      (with-ids
        (send-tried term
                    geneqv
                    (field acl2::rewrite-constant rcnst :current-enabled-structure)
                    wrld
                    gstack))))
  (if-frames-have-geneqv (original)
                         (let ((*geneqv* geneqv))
                           (original))))

; The names, as strings, of the rules whose failed matches are sent.
(defglobal *monitored* nil)

(defun is-monitored (name)
  (member (symbol-name name) *monitored* :test #'string=))

(defun send-if-missed (lemma rune pattern term type-alist geneqv ancestors gstack)
  (when (and (is-monitored (cadr rune))
             (not (values (acl2::one-way-unify pattern term))))
    (with-ids
      (send miss
            :depth (send-stack gstack)
            :rule (rule-id lemma)
            :target (id term)
            :type-alist (type-alist-id type-alist)
            :geneqv (id geneqv)
            :ancestors (ancestors-id ancestors)))))

; These two watch every try of a rule, matching or not, so they wait until a rule is monitored.
(defhook (acl2::rewrite-with-lemma :misses) (term lemma type-alist geneqv ancestors gstack)
  (unless (eq (field acl2::rewrite-rule lemma :subclass) 'acl2::meta)
    (watching
      (send-if-missed lemma
                      (field acl2::rewrite-rule lemma :rune)
                      (field acl2::rewrite-rule lemma :lhs)
                      term type-alist geneqv ancestors gstack)))
  (original))

(defhook (acl2::add-linear-lemma :misses) (term lemma type-alist ancestors gstack)
  (watching
    (send-if-missed lemma
                    (field acl2::linear-lemma lemma :rune)
                    (field acl2::linear-lemma lemma :max-term)
                    term type-alist nil ancestors gstack))
  (original))

(defun monitor-name (name)
  (pushnew name *monitored* :test #'string=)
  (want-hooks :misses))

; A monitored name may have become a macro alias since the last proof.
(defun monitor-aliases ()
  (when *monitored*
    (dolist (alias (acl2::table-alist 'acl2::macro-aliases-table (world)))
      (when (is-monitored (car alias))
        (monitor-name (symbol-name (cdr alias)))))))
