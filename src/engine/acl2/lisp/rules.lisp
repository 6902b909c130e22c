; Rules, each as (rune class equiv hyps lhs rhs), and the lists of them that function symbols have.

(defun describe-linear-rule (lemma)
  (list (field acl2::linear-lemma lemma :rune)
        'acl2::linear
        'equal
        (field acl2::linear-lemma lemma :hyps)
        (field acl2::linear-lemma lemma :max-term)
        (field acl2::linear-lemma lemma :concl)))

(defun describe-rewrite-rule (lemma)
  (let ((class (field acl2::rewrite-rule lemma :subclass)))
    (list* (field acl2::rewrite-rule lemma :rune)
           class
           (field acl2::rewrite-rule lemma :equiv)
           (if (eq class 'acl2::meta)
               ; The left side of a meta rule is the name of its metafunction.
               (list nil (list (field acl2::rewrite-rule lemma :lhs)) acl2::*nil*)
               (list (field acl2::rewrite-rule lemma :hyps)
                     (field acl2::rewrite-rule lemma :lhs)
                     (field acl2::rewrite-rule lemma :rhs))))))

(defmacro is-linear-lemma (lemma)
  `(eq (car ,lemma) 'acl2::linear-lemma))

(defid rule-id (lemma)
  (with-cache (lemma :rule)
    (id (if (is-linear-lemma lemma)
            (describe-linear-rule lemma)
            (describe-rewrite-rule lemma)))))

(defun describe-type-prescription (rule)
  (let ((formula (field acl2::type-prescription rule :corollary)))
    (list (field acl2::type-prescription rule :rune)
          'acl2::type-prescription
          'equal
          (field acl2::type-prescription rule :hyps)
          (field acl2::type-prescription rule :term)
          (if (eq (car formula) 'acl2::implies) (caddr formula) formula))))

(defun describe-forward-chaining-rule (rule)
  (list (field acl2::forward-chaining-rule rule :rune)
        'acl2::forward-chaining
        'equal
        (field acl2::forward-chaining-rule rule :hyps)
        (field acl2::forward-chaining-rule rule :trigger)
        (acl2::conjoin (field acl2::forward-chaining-rule rule :concls))))

(defun describe-recognizer (rule)
  (list (field acl2::recognizer-tuple rule :rune)
        'acl2::compound-recognizer
        'equal
        nil
        (list (field acl2::recognizer-tuple rule :fn) 'acl2::x)
        acl2::*t*))

; FUNCTION's property of congruences has, for each equivalence that they keep, a list for each argument.
(defun describe-congruences (function entries)
  (loop for (kept . arguments) in entries
        for formals = (property function acl2::formals)
        nconc (loop for rules in arguments
                    for formal in formals
                    nconc (loop for rule in rules
                                for equiv = (field acl2::congruence-rule rule :equiv)
                                collect (cons (field acl2::congruence-rule rule :nume)
                                              (list (field acl2::congruence-rule rule :rune)
                                                    'acl2::congruence
                                                    kept
                                                    (list (list equiv formal 'other))
                                                    (cons function formals)
                                                    (cons function (subst 'other formal formals))))))))

; The properties of a function symbol that list the rules which it triggers.
(defglobal *rule-properties*
  '(acl2::lemmas
    acl2::linear-lemmas
    acl2::type-prescriptions
    acl2::forward-chaining-rules
    acl2::recognizer-alist
    acl2::congruences))

; Returns RULE's description, its nume, and what it does about free variables.
(defun describe-listed (property rule)
  (ecase property
    (acl2::lemmas
     (values (describe-rewrite-rule rule)
             (field acl2::rewrite-rule rule :nume)
             (field acl2::rewrite-rule rule :match-free)))
    (acl2::linear-lemmas
     (values (describe-linear-rule rule)
             (field acl2::linear-lemma rule :nume)
             (field acl2::linear-lemma rule :match-free)))
    (acl2::type-prescriptions
     (values (describe-type-prescription rule)
             (field acl2::type-prescription rule :nume)))
    (acl2::forward-chaining-rules
     (values (describe-forward-chaining-rule rule)
             (field acl2::forward-chaining-rule rule :nume)
             (field acl2::forward-chaining-rule rule :match-free)))
    (acl2::recognizer-alist
     (values (describe-recognizer rule)
             (field acl2::recognizer-tuple rule :nume)))
    (acl2::congruences
     (values (cdr rule) (car rule)))))

; NIL for a congruence, which is not simply added at the front.
(defun listed-rune (property rule)
  (unless (eq property 'acl2::congruences)
    (car (describe-listed property rule))))

; The length of the tail that two lists share.
(defun shared-length (old new)
  (let ((length (min (length old) (length new))))
    (setq old (last old length))
    (setq new (last new length))
    (loop until (eq old new)
          do (pop old)
             (pop new)
             (decf length))
    length))

(defun tell-listed (function property position rule)
  (multiple-value-bind (description nume match-free) (and rule (describe-listed property rule))
    ; A metafunction runs with no brkpt1, and watching for one is not free.
    (when (eq (cadr description) 'acl2::meta)
      (want-hooks :lemmas)
      (want-hooks :meta))
    (tell listed
          :function function
          :property property
          :position position
          :rule description
          :nume nume
          :once (eq match-free :once))))

(defun tell-list-changes (function property old new)
  (when (eq property 'acl2::congruences)
    (setq old nil)
    (setq new (describe-congruences function new)))
  (let* ((position (shared-length old new))
         (added (reverse (butlast new position))))
    (dolist (rule (or added (list nil)))
      (tell-listed function property position rule)
      (incf position))))

(defcounter proof-count)

; For each function symbol, (proof . lists): the last proof in which it came up, and its lists then.
(defglobal *introduced* (make-hash-table :test 'eq))

(defun is-introduced (function)
  (eql (car (gethash function *introduced*)) (proof-count)))

; Sends what has changed in FUNCTION's rules, the first time that it comes up in a proof.
(defun introduce (function world)
  (unless (is-introduced function)
    (let ((lists (mapcar (lambda (property) (acl2::getpropc function property nil world))
                         *rule-properties*))
          (old-lists (cdr (gethash function *introduced*))))
      (loop for property in *rule-properties*
            for new in lists
            do (let ((old (pop old-lists)))
                 (unless (eq old new)
                   (tell-list-changes function property old new))))
      (setf (gethash function *introduced*) (cons (proof-count) lists)))))

(defconstant +largest-introduced-term+ 20000)

(defun introduce-all (terms)
  (dolist (term terms)
    (when (is-smaller-than +largest-introduced-term+ term)
      (dolist (function (acl2::all-ffn-symbs term nil))
        (introduce function (world))))))
