; Hooks on the changes to terms that do not pass through brkpt1.

; True inside a proof. ACL2 also calls these functions to make rules and to check guards.
(defvar *in-proof* nil)

(defun introduce-head (term)
  (when (and (consp term) (symbolp (car term)))
    (introduce (car term) (world))))

(defun tell-replacement (kind rune target assumption result subst)
  (when *in-proof*
    (introduce-head target)
    (tell replacement-begin :kind kind :rune rune :target target :assumption assumption)
    (tell replacement-end :result result :subst subst)))

; The term that an abbreviation is sought for, and then :FOUND if there is one.
(defvar *abbreviated* nil)

; Watches preprocessing find a simple rule for a term. Its right side is expanded next, so the
; replacements in that are inside this one.
(defhook acl2::find-abbreviation-lemma (term)
  (multiple-value-bind (wonp rune lemma subst) (original)
    (when (and wonp (eq *abbreviated* term))
      (setq *abbreviated* :found)
      (watching
        (introduce-head term)
        (tell replacement-begin
              :kind :preprocess
              :rune (field acl2::rewrite-rule lemma :rune)
              :target term
              :assumption nil)))
    (values wonp rune lemma subst)))

; Watches the caller of the last, which alone knows the result.
(defhook acl2::expand-abbreviations-with-lemma (term)
  (let ((*abbreviated* (and *in-proof* term)))
    (multiple-value-bind (step-limit result ttree) (original)
      (when (eq *abbreviated* :found)
        (watching (tell replacement-end :result result :subst nil)))
      (values step-limit result ttree))))

(defglobal *and-or-lemma* nil)

; Watches which rule, if any, EXPAND-AND-OR is about to use.
(defhook acl2::find-and-or-lemma ()
  (multiple-value-bind (wonp rune lemma subst) (original)
    (setq *and-or-lemma* (and wonp lemma))
    (values wonp rune lemma subst)))

(defun and-or-rune (term world)
  (if *and-or-lemma*
      (field acl2::rewrite-rule *and-or-lemma* :rune)
      (field acl2::def-body (acl2::def-body (car term) world) :rune)))

; Watches clausification open a conjunction or a disjunction, by a rule or else by a definition.
(defhook acl2::expand-and-or (term wrld)
  (setq *and-or-lemma* nil)
  (multiple-value-bind (step-limit wonp result ttree) (original)
    (when (and wonp (symbolp (car term)))
      (watching (tell-replacement :preprocess (and-or-rune term wrld) term nil result nil)))
    (values step-limit wonp result ttree)))

(defglobal *seeking-equivalence* nil)

; Watches a term give way to one that is assumed equivalent. The function calls itself down the
; type-alist, and only the outermost call counts.
(defhook acl2::find-rewriting-equivalence (lhs)
  (cond (*seeking-equivalence*
         (original))
        (t
         (setq *seeking-equivalence* t)
         (multiple-value-bind (hidden equivalence ttree) (original)
           (setq *seeking-equivalence* nil)
           (when equivalence
             (watching (tell-replacement :equality nil lhs equivalence (caddr equivalence) nil)))
           (values hidden equivalence ttree)))))

; Watches an :expand hint, or induction's own, open a call.
(defhook acl2::expand-permission-result (term)
  (multiple-value-bind (body hyp subst rune rcnst) (original)
    (when body
      (watching (tell-replacement :expansion rune term nil body subst)))
    (values body hyp subst rune rcnst)))
