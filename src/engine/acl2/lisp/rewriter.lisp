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

(defid polynomial-id (poly)
  (with-cache (poly :pot-list)
    (pairs (id (field acl2::poly poly :relation))
           (id (field acl2::poly poly :constant))
           (id (field acl2::poly poly :alist)))))

(defid polynomials-id (polys)
  (list-id (tail polys :pot-list)
           (polynomial-id (car tail))
           0))

(defid pot-list-id (pots)
  (list-id (tail pots :pot-list)
           (pairs (id (field acl2::linear-pot (car tail) :var))
                  (polynomials-id (field acl2::linear-pot (car tail) :negatives))
                  (polynomials-id (field acl2::linear-pot (car tail) :positives)))
           0))

(declaim (ftype (function (t) fixnum) ttree-id))

; Without the cache of failures, which is most of a ttree and changes at every one.
(defun ttree-id (ttree)
  (with-cache (ttree :ttree)
    (if (member (caar ttree) '(acl2::rw-cache-any-tag acl2::rw-cache-nil-tag))
        (ttree-id (cdr ttree))
        (pair (id (car ttree)) (ttree-id (cdr ttree))))))

; Finding which limit was reached searches the world. So the answers are kept while the world stays
; the same, by the rules and the hypotheses that were being relieved.
(defglobal *limit-causes* (make-hash-table :test 'equal))
(defglobal *limit-world* nil)

(defun ancestor-place (ancestor)
  (cons (acl2::ancestor-backchain-rune ancestor)
        (field acl2::ancestor ancestor :bkptr)))

(defun backchain-limit-cause (ancestors)
  (unless (eq *limit-world* (world))
    (setq *limit-world* (world))
    (clrhash *limit-causes*))
  (let ((places (mapcar #'ancestor-place ancestors)))
    (or (gethash places *limit-causes*)
        (setf (gethash places *limit-causes*)
              (or (acl2::backchain-limit-enforcers 0 ancestors (world))
                  (list :global (acl2::backchain-limit (world) :rewrite)))))))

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
         (if detail
             (with-cache (detail :limits) (id (backchain-limit-cause detail)))
             (id (backchain-limit-cause nil))))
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
          ((member (car reason) '(acl2::cached :bindings-listed))
           (pair (id (car reason)) (reason-id (cdr reason))))
          ((and (integerp (car reason))
                (consp (cdr reason))
                (not (eq (cadr reason) 'acl2::rewrote-to)))
           (pairs (id (car reason))
                  (id (cadr reason))
                  (reason-detail-id (cadr reason) (cddr reason))))
          (t (id reason)))))

(defun is-bind-free (hyp)
  (and (consp hyp)
       (eq (car hyp) 'acl2::synp)
       (let ((form (cadr (caddr hyp))))
         (and (consp form) (eq (car form) 'acl2::bind-free)))))

(defun lemma-hyps (lemma)
  (if (is-linear-lemma lemma)
      (field acl2::linear-lemma lemma :hyps)
      (field acl2::rewrite-rule lemma :hyps)))

; ACL2 gives a BIND-FREE whose list of bindings all failed the reason of a hypothesis with free
; variables, and looks at the rule to tell them apart.
(defun marked-reason (lemma reason)
  (let ((plain (if (and (consp reason) (eq (car reason) 'acl2::cached)) (cdr reason) reason)))
    (if (and (consp plain)
             (integerp (car plain))
             (consp (cdr plain))
             (eq (cadr plain) 'acl2::free-vars)
             (is-bind-free (nth (- (car plain) 1) (lemma-hyps lemma))))
        (cons :bindings-listed reason)
        reason)))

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
; The same for the pot-list.
(defvar *pot-list* nil)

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

(defun send-enter (lemma target subst type-alist geneqv ancestors pot-list ttree gstack)
  (with-ids
    (send enter
          :depth (send-stack (cdr gstack))
          :rule (rule-id lemma)
          :target (id target)
          :subst (id subst)
          :type-alist (type-alist-id type-alist)
          :geneqv (id geneqv)
          :ancestors (ancestors-id ancestors)
          :pot-list (pot-list-id pot-list)
          :ttree (ttree-id ttree))
    (store *open-stacks* (open-count) gstack)
    (store *open-lemmas* (open-count) lemma)
    (add (open-count) 1))
  (add (unclocked) 1)
  (when (fx-test > (unclocked) +applications-between-clocks+)
    (setf (unclocked) 0)
    (send-all-if-due)))

; Watches a rule whose pattern has just matched: the start of an application.
(defhook acl2::brkpt1 (lemma target unify-subst type-alist ancestors initial-ttree gstack
                             &optional geneqv simplify-clause-pot-lst)
  (watch-detail
   (send-enter lemma target unify-subst type-alist
               (if-frames-have-geneqv geneqv (if (is-linear-lemma lemma) geneqv *geneqv*))
               ancestors
               (if-frames-have-geneqv simplify-clause-pot-lst (or simplify-clause-pot-lst *pot-list*))
               initial-ttree gstack))
  (users-breakpoint (original)))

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
        ((listp result) (polynomials-id result))
        (t 0)))

; A limit or an interrupt unwinds with no brkpt2, so those left open inside this one were aborted.
(defun send-exit (wonp reason subst gstack brr-result ttree)
  (let ((index (open-index gstack)))
    (declare (fixnum index))
    (when (fx-test >= index 0)
      (with-ids
        (abort-down-to (fx + index 1))
        (let ((result (result-id (item-at *open-lemmas* index) brr-result)))
          (declare (fixnum result))
          (if wonp
              (send applied :result result :subst (id subst) :ttree (ttree-id ttree))
              (send failed
                    :result result
                    :subst (id subst)
                    :reason (reason-id (marked-reason (item-at *open-lemmas* index) reason))
                    :ttree (ttree-id ttree))))
        (setf (open-count) index)))))

; Watches the end of an application. For a near miss or a refinement failure there was no brkpt1.
(defhook acl2::brkpt2 (wonp failure-reason unify-subst gstack brr-result final-ttree)
  (unless (member failure-reason '(acl2::near-miss acl2::refinement-failure))
    (watch-detail (send-exit wonp failure-reason unify-subst gstack brr-result final-ttree)))
  (users-breakpoint (original)))

; These two record nothing. They would take our GSTACKP for the user's, and break.
(if-acl2-has (acl2::near-miss-brkpt1)
  (defhook acl2::near-miss-brkpt1 ()
    (users-breakpoint (original))))

(if-acl2-has (acl2::refinement-failure-brkpt1)
  (defhook acl2::refinement-failure-brkpt1 ()
    (users-breakpoint (original))))

; A target is news if it makes a new cons with all that it is sent with.
(defun send-tried (term geneqv gstack context-number)
  (with-ids
    (let* ((context (pair (id geneqv) (id context-number)))
           (target (id term))
           (unused-id (next-id)))
      (declare (fixnum context target unused-id))
      (when (fx-test >= (pair target context) unused-id)
        (send tried :depth (send-stack gstack) :target target :geneqv (id geneqv))))))

; Watches each call that the rewriter is about to try rules on, since brkpt1 sees only the matches.
(defhook acl2::rewrite-with-lemmas (term geneqv wrld simplify-clause-pot-lst gstack)
  (when (and gstack
             (consp term)
             (symbolp (car term))
             (not (eq (car term) 'quote)))
    (unless (is-introduced (car term))
      (watching (introduce (car term) wrld)))
    (watch-detail (send-tried term geneqv gstack (context-count))))
  (if-frames-have-geneqv (original)
                         (let ((*geneqv* geneqv)
                               (*pot-list* simplify-clause-pot-lst))
                           (original))))

; The names, as strings, of the rules whose failed matches are sent.
(defglobal *monitored* nil)

(defun is-monitored (name)
  (member (symbol-name name) *monitored* :test #'string=))

(defun send-miss (lemma term type-alist geneqv ancestors gstack refines)
  (with-ids
    (send miss
          :depth (send-stack gstack)
          :rule (rule-id lemma)
          :target (id term)
          :type-alist (type-alist-id type-alist)
          :geneqv (id geneqv)
          :ancestors (ancestors-id ancestors)
          :refines (id refines))))

(defun is-equivalence-allowed (lemma geneqv)
  (or (is-linear-lemma lemma)
      (acl2::geneqv-refinementp (field acl2::rewrite-rule lemma :equiv) geneqv (world))))

; ACL2 checks a rule's equivalence before it tries to match.
(defun send-if-missed (lemma rune pattern term type-alist geneqv ancestors gstack)
  (when (is-monitored (cadr rune))
    (let ((refines (and (is-equivalence-allowed lemma geneqv) t)))
      (unless (and refines (values (acl2::one-way-unify pattern term)))
        (watch-detail (send-miss lemma term type-alist geneqv ancestors gstack refines))))))

; Watches every try of a linear rule, matching or not. Before 8.6 only this knows the pot-list.
(defhook acl2::add-linear-lemma (term lemma type-alist ancestors simplify-clause-pot-lst gstack)
  (when *monitored*
    (watching
      (send-if-missed lemma
                      (field acl2::linear-lemma lemma :rune)
                      (field acl2::linear-lemma lemma :max-term)
                      term type-alist nil ancestors gstack)))
  (let ((*pot-list* simplify-clause-pot-lst))
    (original)))

(defun monitor-name (name)
  (pushnew name *monitored* :test #'string=)
  (want-hooks :lemmas))

; A monitored name may have become a macro alias since the last proof.
(defun monitor-aliases ()
  (when *monitored*
    (dolist (alias (acl2::table-alist 'acl2::macro-aliases-table (world)))
      (when (is-monitored (car alias))
        (monitor-name (symbol-name (cdr alias)))))))
