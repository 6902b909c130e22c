; Hooks on the uses of rules that do not pass through brkpt1.

(defmacro tell-use (kind rune target outcome &key (hyp 0) needed subst result)
  `(tell use
         :kind ,kind
         :rune ,rune
         :target ,target
         :outcome ,outcome
         :hyp ,hyp
         :needed ,needed
         :subst ,subst
         :result ,result))

; Type-prescription rules. One with no hypotheses always applies, and is only counted.

; True while a rule's hypotheses are being relieved, and then the last of them and its substitution.
(defvar *typing* nil)
(defvar *typed-hyp* nil)
(defvar *typed-subst* nil)

; Watches the first thing that is done with each hypothesis.
(defhook acl2::binding-hyp-p (hyp alist)
  (when *typing*
    (setq *typed-hyp* hyp)
    (setq *typed-subst* alist))
  (original))

(defun tell-type-prescription (rune target hyps is-relieved)
  (if is-relieved
      (tell-use :type-prescription rune target :applied)
      (tell-use :type-prescription rune target :failed
                :hyp (+ 1 (or (position *typed-hyp* hyps) -1))
                :needed *typed-hyp*
                :subst *typed-subst*)))

; Watches the hypotheses of a rule that has matched. The function calls itself for each but the first.
(defhook acl2::type-set-relieve-hyps (rune target hyps bkptr)
  (if (and hyps (eql bkptr 1) *in-proof*)
      (let ((*typing* t)
            (*typed-hyp* nil)
            (*typed-subst* nil))
        (multiple-value-bind (is-relieved type-alist ttree) (original)
          (watching (tell-type-prescription rune target hyps is-relieved))
          (values is-relieved type-alist ttree)))
      (original)))

; Forward chaining.

; HYPS-LEFT are those of the activation's rule after the one that is NEEDED.
(defun tell-blocked (activation needed hyps-left subst)
  (let ((rule (field acl2::fc-activation activation :rule)))
    (tell-use :forward-chaining
              (field acl2::forward-chaining-rule rule :rune)
              (field acl2::fc-activation activation :inst-trigger)
              :failed
              :hyp (- (length (field acl2::forward-chaining-rule rule :hyps)) (length hyps-left))
              :needed needed
              :subst subst)))

; One that waits for a binding has (:fc-free-vars forcer . matches) in place of its hypothesis.
(defun tell-leftover (activation)
  (let ((awaited (field acl2::fc-activation activation :inst-hyp))
        (hyps (field acl2::fc-activation activation :hyps))
        (subst (field acl2::fc-activation activation :unify-subst)))
    (cond ((equal awaited acl2::*t*)
           nil)
          ((not (and (consp awaited) (eq (car awaited) :fc-free-vars)))
           (tell-blocked activation awaited hyps nil))
          ((null (cddr awaited))
           (tell-blocked activation (car hyps) (cdr hyps) subst)))))

; Watches the end of forward chaining, which has the activations that are still waiting.
(defhook acl2::fc-exit (all-leftover-activations)
  (when *in-proof*
    (watching (mapc #'tell-leftover all-leftover-activations)))
  (original))

; Watches an activation be given up for a hypothesis that is false. HYPS may still start with that.
(defhook acl2::filter-satisfying-virtual-fc-activation (act0 inst-hyp hyps)
  (when *in-proof*
    (watching
      (tell-blocked act0
                    inst-hyp
                    (if (eq inst-hyp (field acl2::fc-activation act0 :inst-hyp)) hyps (cdr hyps))
                    nil)))
  (original))

; Watches the choice to keep a conclusion, or to drop it as one that may never end.
(defhook acl2::approved-fc-derivationp (fcd)
  (let ((is-kept (original)))
    (when *in-proof*
      (watching
        (tell-use :forward-chaining
                  (field acl2::fc-derivation fcd :rune)
                  (field acl2::fc-derivation fcd :inst-trigger)
                  (if is-kept :applied :dropped)
                  :result (field acl2::fc-derivation fcd :concl))))
    is-kept))

; Metafunctions.

; The meta rule that is being tried, what its function returned, and (hyp . needed) if one failed.
(defvar *meta-rune* nil)
(defvar *meta-result* nil)
(defvar *meta-failure* nil)

; Watches a metafunction run. The same call then runs its hypothesis function, if it has one.
(defhook (acl2::ev-fncall-meta :meta) (args)
  (multiple-value-bind (erp value latches) (original)
    (when (and *meta-rune* (not *meta-result*))
      (setq *meta-result* (if erp (car args) value))
      (unless (equal *meta-result* (car args))
        (watching
          (tell replacement-begin :kind :meta :rune *meta-rune* :target (car args) :assumption nil))))
    (values erp value latches)))

(defun failed-hyp (reason)
  (cond ((atom reason) 0)
        ((eq (car reason) 'acl2::cached) (failed-hyp (cdr reason)))
        ((integerp (car reason)) (car reason))
        (t 0)))

; Watches the hypotheses that a metafunction gave, whose failure ACL2 drops.
(defhook (acl2::relieve-hyps :meta) (rune hyps)
  (if (eq rune *meta-rune*)
      (multiple-value-bind (step-limit is-relieved reason subst ttree) (original)
        (let ((hyp (failed-hyp reason)))
          (when (and (not is-relieved) (plusp hyp))
            (setq *meta-failure* (cons hyp (nth (- hyp 1) hyps)))))
        (values step-limit is-relieved reason subst ttree))
      (original)))

(defun end-meta (target wonp result)
  (tell replacement-end :result result :subst nil)
  (tell-use :meta *meta-rune* target (if wonp :applied :failed)
            :hyp (or (car *meta-failure*) 0)
            :needed (cdr *meta-failure*)
            :result *meta-result*))

; Watches every try of a rule, matching or not, so it waits until a rule is monitored or is a meta rule.
(defhook (acl2::rewrite-with-lemma :lemmas) (term lemma type-alist geneqv ancestors gstack)
  (cond ((eq (field acl2::rewrite-rule lemma :subclass) 'acl2::meta)
         (let ((*meta-rune* (field acl2::rewrite-rule lemma :rune))
               (*meta-result* nil)
               (*meta-failure* nil))
           (multiple-value-bind (step-limit wonp result ttree) (original)
             (when (and *meta-result* (not (equal *meta-result* term)))
               (watching (end-meta term wonp result)))
             (values step-limit wonp result ttree))))
        (t
         (when *monitored*
           (watching
             (send-if-missed lemma
                             (field acl2::rewrite-rule lemma :rune)
                             (field acl2::rewrite-rule lemma :lhs)
                             term type-alist geneqv ancestors gstack)))
         (original))))

; The rest.

; Watches a hypothesis be assumed for now, to be proved in a forcing round or in a case of its own.
(defhook acl2::force-assumption (rune target term immediatep)
  (when *in-proof*
    (watching
      (tell-use (if (eq immediatep 'acl2::case-split) :case-split :forced)
                (and (is-real-rune rune) rune)
                target
                :applied
                :needed term)))
  (original))

; Watches the rewriter and preprocessing run a function on constants.
(defhook acl2::ev-fncall+ (fn args)
  (multiple-value-bind (erp value warranted) (original)
    (when *in-proof*
      (watching
        (tell-use :evaluation
                  (list :executable-counterpart fn)
                  (cons fn (acl2::kwote-lst args))
                  (if erp :failed :applied)
                  :result (and (not erp) (list 'quote value)))))
    (values erp value warranted)))

; Watches the rewriter open a LET or another lambda, outside backchaining. With a RULE it is a definition.
(defhook acl2::rewrite-fncall (rule term ancestors)
  (if (or rule ancestors (not *in-proof*))
      (original)
      (multiple-value-bind (step-limit result ttree) (original)
        (watching (tell-use :lambda nil term (if (eq result term) :dropped :applied) :result result))
        (values step-limit result ttree))))

(defun is-induction-rule-tried (rule term seen theory)
  (let ((nume (field acl2::induction-rule rule :nume)))
    (and (not (member nume seen))
         (acl2::enabled-numep nume theory)
         (values (acl2::one-way-unify (field acl2::induction-rule rule :pattern) term)))))

; Watches an :induction rule be asked for a scheme.
(defhook acl2::apply-induction-rule (rule term seen ens)
  (let ((candidates (original)))
    (watching
      (when (is-induction-rule-tried rule term seen ens)
        (tell-use :induction
                  (field acl2::induction-rule rule :rune)
                  term
                  (if candidates :applied :failed))))
    candidates))
