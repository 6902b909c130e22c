; What queries need to know of the logical world, sent as it grows.

; Landmarks, table entries and packages already sent.
(defglobal *declared* (make-hash-table :test 'eq))
(defglobal *declared-package* "ACL2")

(defun is-news (object)
  (and (not (gethash object *declared*))
       (setf (gethash object *declared*) t)))

; The conses of OBJECT's tree subtracted from BUDGET, giving up at zero.
(defun budget-left (object budget)
  (loop (when (or (atom object) (<= budget 0)) (return budget))
        (setq budget (budget-left (pop object) (- budget 1)))))

(defun declare-all (kind entries)
  (when entries (tell :declare kind entries)))

(defun declare-world ()
  (let ((world (world))
        (largest-constant 200000)
        functions macros constants theorems)
    (dolist (triple world)
      (let ((name (car triple)) (value (cddr triple)))
        (unless (eq value acl2::*acl2-property-unbound*)
          (case (cadr triple)
            ((acl2::formals acl2::symbol-class)
             (let ((formals (acl2::getpropc name 'acl2::formals t world)))
               (when (and (listp formals)
                          (not (eq (acl2::getpropc name 'acl2::symbol-class nil world) :program))
                          (not (eq name (caar functions))))
                 (push (cons name (length formals)) functions))))
            (acl2::macro-body (push (list name) macros))
            (acl2::theorem
             (push (cons name (mapcar #'cadr (acl2::getpropc name 'acl2::runic-mapping-pairs nil world)))
                   theorems))
            (acl2::const (when (plusp (budget-left value largest-constant))
                           (push (cons name (cadr value)) constants)))
            (acl2::global-value
             (case name
               ; ACL2's own large constants would be most of a small trace.
               (acl2::boot-strap-flg (setq largest-constant 300))
               (acl2::event-landmark (unless (is-news triple) (return)))))))))
    (dolist (entry (reverse (acl2::known-package-alist acl2::*the-live-state*)))
      (when (and (is-news entry) (not (member (car entry) '("ACL2" "COMMON-LISP" "KEYWORD") :test #'equal)))
        (declare-all :package (list (cons (car entry) (cadr entry))))))
    (declare-all :function functions)
    (declare-all :macro macros)
    (declare-all :constant constants)
    (declare-all :theorem theorems)
    (declare-all :alias (remove-if-not #'is-news (acl2::table-alist 'acl2::macro-aliases-table world)))
    (declare-all :printed-as (remove-if-not #'is-news (acl2::table-alist 'acl2::untrans-table world)))
    (unless (equal *declared-package* (global acl2::current-package))
      (setq *declared-package* (global acl2::current-package))
      (declare-all :in-package (list (list *declared-package*))))))

; How this ACL2 prints each subterm of a failed proof's checkpoints, inner ones first, so that any of
; them can be pasted into a query even where a book has changed untranslate.
(defun declare-spellings (clauses world)
  (let ((seen (make-hash-table :test 'equal)) spellings)
    (labels ((walk (term)
               (when (and (consp term) (not (gethash term seen)) (< (hash-table-count seen) 3000))
                 (setf (gethash term seen) t)
                 (unless (eq (car term) 'quote) (mapc #'walk (cdr term)))
                 (push (cons term (acl2::untranslate term nil world)) spellings))))
      (dolist (clause clauses)
        (when (plusp (budget-left clause 20000)) (mapc #'walk clause))))
    (declare-all :spelling (nreverse spellings))))
