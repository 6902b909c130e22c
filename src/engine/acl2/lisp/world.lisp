; What queries need to know of the logical world, sent as it grows.

; The most conses in a constant that queries can name. ACL2's own large constants would be most of a
; small trace, so they have a lower limit.
(defconstant +largest-constant+ 200000)
(defconstant +largest-built-in-constant+ 300)

; Table entries and packages already sent.
(defglobal *declared* (make-hash-table :test 'eq #+sbcl :weakness #+sbcl :key))
(defglobal *declared-package* "ACL2")
(defglobal *declared-world* nil)

; True while a run of outlines has had no failure. Nobody will write a term to ask about it, so it
; does without macros, constants and other packages, which would be half of its trace.
(defglobal *is-brief* nil)

; Whether certifying a book is a run of its own: :ALWAYS, or :UNTIL-PROOF outside any book, or NIL.
(defglobal *parts-books* nil)
(defvar *in-book* nil)

(defun is-news (object)
  (unless (gethash object *declared*)
    (setf (gethash object *declared*) t)))

(defun declare-all (kind entries)
  (when entries
    (tell declare :kind kind :entries entries)))

; (name . arity), if NAME is a function that can occur in a proof.
(defun describe-function (name)
  (let ((formals (property name acl2::formals :absent)))
    (when (and (listp formals)
               (not (eq (property name acl2::symbol-class) :program)))
      (cons name (length formals)))))

(defun declare-functions (triples)
  (let ((functions nil))
    (dolist (triple triples)
      (when (and (member (cadr triple) '(acl2::formals acl2::symbol-class))
                 (not (eq (car triple) (caar functions))))
        (let ((function (describe-function (car triple))))
          (when function
            (push function functions)))))
    (declare-all :function (nreverse functions))))

(defun declare-macros-and-constants (triples)
  (let ((is-built-in nil)
        (macros nil)
        (constants nil))
    (dolist (triple triples)
      (let ((name (car triple))
            (value (cddr triple)))
        (case (cadr triple)
          (acl2::macro-body
           (push (list name) macros))
          (acl2::const
           (when (is-smaller-than (if is-built-in +largest-built-in-constant+ +largest-constant+)
                                  value)
             (push (cons name (cadr value)) constants)))
          (acl2::global-value
           (when (eq name 'acl2::boot-strap-flg)
             (setq is-built-in value))))))
    (declare-all :macro (nreverse macros))
    (declare-all :constant (nreverse constants))))

(defun is-unbinding (triple)
  (eq (cddr triple) acl2::*acl2-property-unbound*))

; The events of the world that was last sent, oldest first, each (landmark names . book): how many
; names there were by its end, and the book that was then being included.
(defglobal *events* (make-items 256))
(defcounter event-count)
(defglobal *event-places* (make-hash-table :test 'eq #+sbcl :weakness #+sbcl :key))

(defun is-landmark (triple)
  (and (eq (car triple) 'acl2::event-landmark)
       (eq (cadr triple) 'acl2::global-value)))

; Forgets the events that have been undone, and returns the triples after the rest, oldest first.
(defun take-new-triples ()
  (let ((triples nil)
        (kept 0))
    (dolist (triple (world))
      (let ((place (and (is-landmark triple) (gethash triple *event-places*))))
        (when (and place
                   (< place (event-count))
                   (eq (car (item-at *events* place)) triple))
          (setq kept (+ place 1))
          (return)))
      (unless (is-unbinding triple)
        (push triple triples)))
    (setf (event-count) kept)
    triples))

(defun add-event (landmark names book)
  (store *events* (event-count) (list* landmark names book))
  (setf (gethash landmark *event-places*) (event-count))
  (add (event-count) 1))

; A system book is (:system . path). Before 8.6 the world has only full paths.
(defun book-name (book)
  (if-acl2-has (acl2::filename-to-sysfile)
    (if (stringp book)
        (acl2::filename-to-sysfile book acl2::*the-live-state*)
        book)
    book))

; The book that is being included after TRIPLE: :ACL2 for ACL2's own events, and NIL for the user's.
(defun book-after (triple book)
  (let ((value (cddr triple)))
    (case (car triple)
      (acl2::boot-strap-flg (and value :acl2))
      (acl2::include-book-path (if (eq book :acl2) book (book-name (car value))))
      (t book))))

; A rune's class, with its index if it has one.
(defun rune-class (rune)
  (if (cddr rune)
      (cons (car rune) (cddr rune))
      (car rune)))

(defun describe-name (name book)
  (let ((runes (property name acl2::runic-mapping-pairs)))
    (list* name (caar runes) nil (mapcar #'rune-class (mapcar #'cdr runes)) book)))

; TRIPLE adds a rule to one of its function symbol's lists. A theorem's rules come before its name.
(defun note-trigger (triple triggers)
  (let ((name (cadr (listed-rune (cadr triple) (caddr triple)))))
    (unless (eq (car triple) name)
      (pushnew (car triple) (gethash name triggers)))))

(defun tell-world (triples)
  (let* ((last-kept (and (plusp (event-count)) (item-at *events* (- (event-count) 1))))
         (kept (or (cadr last-kept) 0))
         (book (if last-kept (cddr last-kept) :acl2))
         (named (make-hash-table :test 'eq))
         (triggers (make-hash-table :test 'eq))
         (names nil))
    (dolist (triple triples)
      (let ((name (car triple))
            (property (cadr triple)))
        (cond ((is-landmark triple)
               (add-event triple (+ kept (hash-table-count named)) book))
              ((eq property 'acl2::global-value)
               (setq book (book-after triple book)))
              ((member property '(acl2::runic-mapping-pairs acl2::theorem))
               (unless (gethash name named)
                 (push (setf (gethash name named) (describe-name name book)) names)))
              ((and (cddr triple) (member property *rule-properties*))
               (note-trigger triple triggers)))))
    (dolist (description names)
      (setf (third description) (gethash (car description) triggers)))
    (tell world :kept kept :names (nreverse names))))

(defun declare-names ()
  (let ((triples (take-new-triples)))
    (declare-functions triples)
    (unless *is-brief*
      (declare-macros-and-constants triples))
    (tell-world triples)))

; For the packages and for each table, (key . list): the list that was last looked through.
(defglobal *declared-lists* nil)

; The entries of LIST that have not been sent. ACL2 adds to the front of such a list, so the look ends
; at the one that KEY had last time.
(defun new-entries (key list)
  (let ((last-time (or (assoc key *declared-lists*)
                       (car (push (list key) *declared-lists*)))))
    (prog1 (remove-if-not #'is-news (ldiff list (cdr last-time)))
      (setf (cdr last-time) list))))

(defun declare-package (entry)
  (unless (member (car entry) '("ACL2" "COMMON-LISP" "KEYWORD") :test #'equal)
    (declare-all :package (list (cons (car entry) (cadr entry))))))

(defun declare-packages ()
  (let ((known (acl2::known-package-alist acl2::*the-live-state*))
        (current (global acl2::current-package)))
    (unless *is-brief*
      (mapc #'declare-package (reverse (new-entries :package known))))
    (unless (equal *declared-package* current)
      (setq *declared-package* current)
      (let ((entry (assoc current known :test #'equal)))
        (when (and entry (is-news entry))
          (declare-package entry)))
      (declare-all :in-package (list (list current))))))

(defun declare-table (kind table)
  (declare-all kind (new-entries kind (acl2::table-alist table (world)))))

(defun declare-world ()
  (declare-packages)
  (unless (eq *declared-world* (world))
    (setq *declared-world* (world))
    (declare-names)
    (declare-table :alias 'acl2::macro-aliases-table)
    (declare-table :printed-as 'acl2::untrans-table)))

; Where a book may yet start a new run, the names wait for a proof.
(defun declare-between-proofs ()
  (if *parts-books*
      (declare-packages)
      (declare-world)))

; Sends what a brief run has done without.
(defun declare-the-rest ()
  (when *is-brief*
    (setq *is-brief* nil)
    (declare-packages)
    (declare-macros-and-constants (remove-if #'is-unbinding (reverse (world))))))

(defun forget-world ()
  (clrhash *declared*)
  (setq *declared-lists* nil)
  (setq *declared-package* "ACL2")
  (setq *declared-world* nil)
  (setq *is-brief* (not (wants-every-proof)))
  (setf (event-count) 0))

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
