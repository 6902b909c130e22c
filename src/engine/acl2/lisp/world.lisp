; What queries need to know of the logical world, sent as it grows.

; The most conses in a constant that queries can name. ACL2's own large constants would be most of a
; small trace, so they have a lower limit.
(defconstant +largest-constant+ 200000)
(defconstant +largest-built-in-constant+ 300)

; Landmarks, table entries and packages already sent.
(defglobal *declared* (make-hash-table :test 'eq #+sbcl :weakness #+sbcl :key))
(defglobal *declared-package* "ACL2")
(defglobal *declared-world* nil)

(defun is-news (object)
  (unless (gethash object *declared*)
    (setf (gethash object *declared*) t)))

; The conses of OBJECT's tree subtracted from BUDGET, giving up at zero.
(defun budget-left (object budget)
  (loop (when (or (atom object) (<= budget 0))
          (return budget))
        (setq budget (budget-left (pop object) (- budget 1)))))

(defun is-smaller-than (conses object)
  (plusp (budget-left object conses)))

(defun declare-all (kind entries)
  (when entries
    (tell declare :kind kind :entries entries)))

; (name . arity), if NAME is a function that can occur in a proof.
(defun describe-function (name)
  (let ((formals (property name acl2::formals :absent)))
    (when (and (listp formals)
               (not (eq (property name acl2::symbol-class) :program)))
      (cons name (length formals)))))

; Walks the world from its newest triple, as far as the first event that was sent before.
(defun declare-names ()
  (let ((largest-constant +largest-constant+)
        (functions nil)
        (macros nil)
        (constants nil)
        (theorems nil))
    (dolist (triple (world))
      (let ((name (car triple))
            (value (cddr triple)))
        (unless (eq value acl2::*acl2-property-unbound*)
          (case (cadr triple)
            ((acl2::formals acl2::symbol-class)
             (let ((function (and (not (eq name (caar functions))) (describe-function name))))
               (when function
                 (push function functions))))
            (acl2::macro-body
             (push (list name) macros))
            (acl2::theorem
             (push (cons name (mapcar #'cadr (property name acl2::runic-mapping-pairs))) theorems))
            (acl2::const
             (when (is-smaller-than largest-constant value)
               (push (cons name (cadr value)) constants)))
            (acl2::global-value
             (when (eq name 'acl2::boot-strap-flg)
               (setq largest-constant +largest-built-in-constant+))
             (when (and (eq name 'acl2::event-landmark) (not (is-news triple)))
               (return)))))))
    (declare-all :function functions)
    (declare-all :macro macros)
    (declare-all :constant constants)
    (declare-all :theorem theorems)))

(defun declare-packages ()
  (dolist (entry (reverse (acl2::known-package-alist acl2::*the-live-state*)))
    (when (and (is-news entry)
               (not (member (car entry) '("ACL2" "COMMON-LISP" "KEYWORD") :test #'equal)))
      (declare-all :package (list (cons (car entry) (cadr entry)))))))

(defun declare-table (kind table)
  (declare-all kind (remove-if-not #'is-news (acl2::table-alist table (world)))))

(defun declare-world ()
  (unless (eq *declared-world* (world))
    (setq *declared-world* (world))
    (declare-packages)
    (declare-names)
    (declare-table :alias 'acl2::macro-aliases-table)
    (declare-table :printed-as 'acl2::untrans-table))
  (unless (equal *declared-package* (global acl2::current-package))
    (setq *declared-package* (global acl2::current-package))
    (declare-all :in-package (list (list *declared-package*)))))

(defconstant +most-spellings+ 3000)
(defconstant +largest-spelled-clause+ 20000)

; Adds (term . spelling) to SPELLINGS for TERM and its subterms, unless the table SEEN has them.
(defun add-spellings (term spellings seen)
  (when (and (consp term)
             (not (gethash term seen))
             (< (hash-table-count seen) +most-spellings+))
    (setf (gethash term seen) t)
    (unless (eq (car term) 'quote)
      (dolist (arg (cdr term))
        (setq spellings (add-spellings arg spellings seen))))
    (push (cons term (acl2::untranslate term nil (world))) spellings))
  spellings)

; How this ACL2 prints each subterm of a failed proof's checkpoints, inner ones first, so that any of
; them can be pasted into a query even where a book has changed UNTRANSLATE. A book's version may
; raise a hard error, which must not be printed.
(defun declare-spellings (clauses)
  (let ((acl2::*hard-error-returns-nilp* t)
        (seen (make-hash-table :test 'equal))
        (spellings nil))
    (dolist (clause clauses)
      (when (is-smaller-than +largest-spelled-clause+ clause)
        (dolist (literal clause)
          (setq spellings (add-spellings literal spellings seen)))))
    (declare-all :spelling (nreverse spellings))))
