; Hooks on the rewriter and on preprocessing. None changes an argument or a value.

(defmacro field (record object name) `(acl2::access ,record ,object ,name))

; In a live session, whether the user has turned ACL2's own break-rewrite on.
(defglobal *breaks* nil)
; The names of the rules whose failed matches are sent.
(defglobal *monitored* nil)
; The geneqv of the target at hand, for versions whose brkpt1 is not told.
(defvar *geneqv* nil)

(defglobal *frames* (make-array 256 :initial-element nil))
(defglobal *open* (make-array 256 :initial-element nil))

(defun describe-rule (lemma)
  (if (eq (car lemma) 'acl2::linear-lemma)
      (list (field acl2::linear-lemma lemma :rune) 'acl2::linear 'equal
            (field acl2::linear-lemma lemma :hyps)
            (field acl2::linear-lemma lemma :max-term)
            (field acl2::linear-lemma lemma :concl))
      (let ((class (field acl2::rewrite-rule lemma :subclass)))
        (list* (field acl2::rewrite-rule lemma :rune) class (field acl2::rewrite-rule lemma :equiv)
               (if (eq class 'acl2::meta)
                   (list nil (list (field acl2::rewrite-rule lemma :lhs)) acl2::*nil*)
                   (list (field acl2::rewrite-rule lemma :hyps)
                         (field acl2::rewrite-rule lemma :lhs)
                         (field acl2::rewrite-rule lemma :rhs)))))))

(defid rule-id (lemma)
  (cached (lemma :rule) (id (describe-rule lemma))))

(defid type-alist-id (type-alist)
  (list-id (tail type-alist :type-alist) (pair (id (caar tail)) (id (cadar tail))) 0))

(defid ancestors-id (ancestors)
  (list-id (tail ancestors :ancestors)
           (let ((lit (field acl2::ancestor (car tail) :lit)))
             (pair (id (if (eq lit :binding-hyp) (field acl2::ancestor (car tail) :atm) (acl2::dumb-negate-lit lit)))
                   (id (field acl2::ancestor (car tail) :tokens))))
           0))

(defun backchain-limit-cause (ancestors)
  (or (acl2::backchain-limit-enforcers 0 ancestors (world))
      (list :global (acl2::backchain-limit (world) :rewrite))))

; An error message in a reason may hold the whole world, so only its text is sent.
(defid reason-id (reason)
  (cached (reason :reason)
    (cond ((atom reason) (id reason))
          ((eq (car reason) 'acl2::cached) (pair (id (car reason)) (reason-id (cdr reason))))
          ((or (not (integerp (car reason))) (atom (cdr reason)) (eq (cadr reason) 'acl2::rewrote-to))
           (id reason))
          (t (pairs (id (car reason)) (id (cadr reason))
                    (let ((more (cddr reason)))
                      (case (cadr reason)
                        (acl2::backchain-limit (id (backchain-limit-cause more)))
                        (acl2::free-vars
                         (if (and (consp more) (consp (car more)))
                             (list-id (tail more :reason) (pair (id (caar tail)) (reason-id (cdar tail))) 0)
                             (id more)))
                        (t (id (and (consp more) (car more) (consp (cdr more))
                                    (find-if #'stringp (list (cadr more) (and (consp (cadr more)) (caadr more))
                                                             "unknown"))))))))))))

(defmacro frames-have-geneqv ()
  (and (member 'acl2::geneqv (acl2::formals 'acl2::brkpt1 (world))) t))

(defun send-frame (depth frame)
  (let ((kind (field acl2::gframe frame :sys-fn))
        (args (field acl2::gframe frame :args))
        term alist obj geneqv lemma)
    (case kind
      (acl2::rewrite
       (setq term (car args) alist (cadr args) obj (cddr args))
       (when (frames-have-geneqv) (setq geneqv (cdr obj) obj (car obj))))
      ((acl2::rewrite-with-lemma acl2::rewrite-quoted-constant-with-lemma)
       (setq term (car args) lemma (cdr args))
       (when (frames-have-geneqv) (setq geneqv (cdr lemma) lemma (car lemma))))
      (acl2::add-linear-lemma (setq term (car args) lemma (cdr args)))
      (acl2::add-terms-and-lemmas (setq term (car args) obj (cdr args)))
      ((acl2::simplify-clause acl2::setup-simplify-clause-pot-lst acl2::non-linear-arithmetic)
       (setq term args)))
    (send :frame depth (id kind) (id (field acl2::gframe frame :bkptr))
          (id term) (id alist) (id obj) (id geneqv) (rule-id lemma))))

; Sends the frames that differ from the last stack sent, and returns the depth.
(defid send-stack (gstack)
  (let* ((depth (length (the list gstack))) (shared depth) (sent (frames-sent)))
    (declare (fixnum depth shared sent))
    (setf (frames-sent) 0)
    (loop (when (or (test = shared 0)
                    (and (test <= shared sent) (eq (slot *frames* (fx - shared 1)) gstack)))
            (return))
          (setq shared (fx - shared 1))
          (loop (when (test < shared (length (the simple-vector *frames*))) (return))
                (setq *frames* (grown *frames*)))
          (setf (slot *frames* shared) gstack)
          (setq gstack (cdr gstack)))
    (when (test < shared depth) (setq sent depth))
    (loop (when (test = shared depth) (return))
          (send-frame shared (car (slot *frames* shared)))
          (setq shared (fx + shared 1)))
    (setf (frames-sent) sent)
    depth))

(defun abort-down-to (count)
  (loop (when (test <= (open-count) count) (return))
        (send :aborted)
        (setf (open-count) (fx - (open-count) 1))))

(defmacro send-attempt (tag lemma target subst type-alist geneqv ancestors gstack)
  `(send ,tag (send-stack ,gstack) (rule-id ,lemma) (id ,target) (id ,subst)
         (type-alist-id ,type-alist) (id ,geneqv) (ancestors-id ,ancestors)))

(defhook acl2::brkpt1 (lemma target unify-subst type-alist ancestors gstack &optional geneqv)
  (message
   (send-attempt :enter lemma target unify-subst type-alist
                 (cond ((frames-have-geneqv) geneqv) ((eq (car lemma) 'acl2::rewrite-rule) *geneqv*))
                 ancestors (cdr gstack))
   (store *open* (open-count) gstack)
   (setf (open-count) (fx + (open-count) 1)))
  (setf (unclocked) (fx + (unclocked) 1))
  (when (test > (unclocked) 100) (flush-if-stale))
  (when *breaks* (original))
  nil)

(defun polynomials (polys)
  (mapcar (lambda (poly)
            (list* (field acl2::poly poly :relation) (field acl2::poly poly :constant)
                   (field acl2::poly poly :alist)))
          polys))

; ACL2 also calls brkpt2 where it called no brkpt1, so an application is known by its gstack.
(defhook acl2::brkpt2 (wonp failure-reason unify-subst gstack brr-result)
  (do ((index (fx - (open-count) 1) (fx - index 1)))
      ((test < index 0))
    (declare (fixnum index))
    (when (eq (slot *open* index) gstack)
      (message
       (abort-down-to (fx + index 1))
       (let ((result (if (eq (field acl2::gframe (car gstack) :sys-fn) 'acl2::add-linear-lemma)
                         (and (listp brr-result) (polynomials brr-result))
                         (and (not (keywordp brr-result)) brr-result))))
         (if wonp
             (send :applied (id result) (id unify-subst))
             (send :failed (id result) (id unify-subst) (reason-id failure-reason))))
       (setf (open-count) index))
      (return))
    (when (eq failure-reason 'acl2::near-miss) (return)))
  (when *breaks* (original))
  nil)

(defhook acl2::near-miss-brkpt1 (&optional) (when *breaks* (original)))
(defhook acl2::refinement-failure-brkpt1 (&optional) (when *breaks* (original)))

(defglobal *theory* nil)

; A function's rules, each with whether it is enabled, and the proof that they are for.
(defid rule-set-id (name theory world)
  (unless (eq theory *theory*)
    (clrhash *rule-sets*)
    (setq *theory* theory))
  (or (gethash name *rule-sets*)
      (let ((set 0))
        (declare (fixnum set))
        (flet ((add (lemma nume)
                 (setq set (pair (pair (rule-id lemma) (id (and (acl2::enabled-numep nume theory) t))) set))))
          (dolist (lemma (acl2::getpropc name 'acl2::lemmas nil world))
            (add lemma (field acl2::rewrite-rule lemma :nume)))
          (dolist (lemma (acl2::getpropc name 'acl2::linear-lemmas nil world))
            (add lemma (field acl2::linear-lemma lemma :nume))))
        (setf (gethash name *rule-sets*) (pair (id (proof-id)) set)))))

(defhook acl2::rewrite-with-lemmas (term geneqv wrld rcnst gstack)
  (when (and gstack (consp term) (symbolp (car term)) (not (eq (car term) 'quote)))
    (message
     (let* ((theory (field acl2::rewrite-constant rcnst :current-enabled-structure))
            (key (pair (id geneqv) (rule-set-id (car term) theory wrld)))
            (target (id term))
            (fresh (next-id)))
       (declare (fixnum key target fresh))
       (when (test >= (pair target key) fresh)
         (send :tried (send-stack gstack) target key)))))
  (if (frames-have-geneqv)
      (original)
      (let ((*geneqv* geneqv)) (original))))

(defun note-miss (lemma rune pattern term type-alist geneqv ancestors gstack)
  (when (and (member (symbol-name (cadr rune)) *monitored* :test #'string=)
             (not (values (acl2::one-way-unify pattern term))))
    (message (send-attempt :miss lemma term nil type-alist geneqv ancestors gstack))))

; These two are installed only once a rule is monitored.
(defhook acl2::rewrite-with-lemma (term lemma type-alist geneqv ancestors gstack)
  (unless (eq (field acl2::rewrite-rule lemma :subclass) 'acl2::meta)
    (note-miss lemma (field acl2::rewrite-rule lemma :rune) (field acl2::rewrite-rule lemma :lhs)
               term type-alist geneqv ancestors gstack))
  (original))

(defhook acl2::add-linear-lemma (term lemma type-alist ancestors gstack)
  (note-miss lemma (field acl2::linear-lemma lemma :rune) (field acl2::linear-lemma lemma :max-term)
             term type-alist nil ancestors gstack)
  (original))

; Moves: the changes to terms that do not pass through brkpt1.

(defglobal *in-proof* nil)
(defglobal *lemma-found* nil)
(defglobal *seeking-equivalence* nil)
(defvar *abbreviated* nil)

(defun tell-move (kind rune target assumption result &optional subst)
  (when *in-proof*
    (tell :move kind rune target assumption)
    (tell :moved result subst)))

(defhook acl2::find-abbreviation-lemma (term)
  (multiple-value-bind (wonp rune lemma subst) (original)
    (when (and wonp (eq *abbreviated* term))
      (setq *abbreviated* :yes)
      (tell :move :preprocess (field acl2::rewrite-rule lemma :rune) term nil))
    (values wonp rune lemma subst)))

(defhook acl2::expand-abbreviations-with-lemma (term)
  (let ((*abbreviated* (and *in-proof* term)))
    (multiple-value-bind (step-limit result ttree) (original)
      (when (eq *abbreviated* :yes) (tell :moved result nil))
      (values step-limit result ttree))))

(defhook acl2::find-and-or-lemma (term)
  (multiple-value-bind (wonp rune lemma subst) (original)
    (setq *lemma-found* (and wonp (cons term lemma)))
    (values wonp rune lemma subst)))

(defhook acl2::expand-and-or (term wrld)
  (setq *lemma-found* nil)
  (multiple-value-bind (step-limit wonp result ttree) (original)
    (when (and wonp (symbolp (car term)))
      (tell-move :preprocess
                 (if *lemma-found*
                     (field acl2::rewrite-rule (cdr *lemma-found*) :rune)
                     (field acl2::def-body (acl2::def-body (car term) wrld) :rune))
                 term nil result))
    (values step-limit wonp result ttree)))

(defhook acl2::find-rewriting-equivalence (lhs)
  (if *seeking-equivalence*
      (original)
      (multiple-value-bind (hidden equivalence ttree) (progn (setq *seeking-equivalence* t) (original))
        (setq *seeking-equivalence* nil)
        (when equivalence (tell-move :equality nil lhs equivalence (caddr equivalence)))
        (values hidden equivalence ttree))))

(defhook acl2::expand-permission-result (term)
  (multiple-value-bind (body hyp subst rune rcnst) (original)
    (when body (tell-move :expansion rune term nil body subst))
    (values body hyp subst rune rcnst)))
