; The theory and the hints under which a step is taken.

; Goes up with each proof, theory and set of hints, since under a new one a target is news again.
(defcounter context-count)

; The theory last sent, and a 1 for each nume that it disables.
(defglobal *theory* nil)
(defglobal *disabled* (make-array 0 :element-type 'bit))

(defun make-bits (length)
  (make-array length :element-type 'bit :initial-element 0))

; A nume after the last enabling is enabled. The array's own list is read, since ACL2 complains aloud
; of a look into an array that has since been reused.
(defun disabled-numes (theory)
  (let* ((count (+ 1 (field acl2::enabled-structure theory :index-of-last-enabling)))
         (bits (make-bits (max count (length *disabled*)))))
    (declare (fixnum count)
             (simple-bit-vector bits))
    (fill bits 1 :end count)
    (dolist (entry (field acl2::enabled-structure theory :theory-array))
      (when (and (typep (car entry) 'fixnum) (fx-test < (car entry) count) (cdr entry))
        (setf (sbit bits (car entry)) 0)))
    bits))

; The start and the end of each range of 1s.
(defun boundaries (bits)
  (declare (simple-bit-vector bits))
  (let ((end 0)
        (boundaries nil))
    (loop (let ((start (position 1 bits :start end)))
            (unless start
              (return (nreverse boundaries)))
            (setq end (or (position 0 bits :start start) (length bits)))
            (setq boundaries (list* end start boundaries))))))

(defun tell-theory (theory)
  (unless (eq theory *theory*)
    (let* ((new (disabled-numes theory))
           (old (replace (make-bits (length new)) (the simple-bit-vector *disabled*)))
           (changes (boundaries (bit-xor old new))))
      (when (or changes (null *theory*))
        (tell theory :changes changes)
        (add (context-count) 1))
      (setq *disabled* new)
      (setq *theory* theory))))

; One of a goal's own hints, with as much of its value as is small and says something.
(defun describe-hint (hint)
  (let ((value (cdr hint)))
    (case (car hint)
      (:use (cons :use (mapcar #'cons (mapcar #'acl2::lmi-seed (car value)) (cadr value))))
      (:by (list :by (if (consp value) (acl2::lmi-seed (caar value)) value)))
      ((:cases :induct :do-not :do-not-induct :backchain-limit-rw) hint)
      (t (list (car hint))))))

(defun expanded-patterns (constant)
  (loop for hint in (field acl2::rewrite-constant constant :expand-lst)
        when (consp hint)
        collect (field acl2::expand-hint hint :pattern)))

; The hints that a goal also has from those above it, and from settings.
(defun inherited-hints (constant)
  (remove-if-not
   #'cdr
   (list (cons :hands-off (field acl2::rewrite-constant constant :fns-to-be-ignored-by-rewrite))
         (cons :restrict (field acl2::rewrite-constant constant :restrictions-alist))
         (cons :expand (expanded-patterns constant))
         (cons :nonlinearp (field acl2::rewrite-constant constant :nonlinearp)))))

; The hints last sent, and the two parts of ACL2's state of the proof that they were made from.
(defglobal *hints* nil)
(defglobal *hint-settings* nil)
(defglobal *rewrite-constant* nil)

(defun forget-context ()
  (setq *theory* nil)
  (setq *disabled* (make-bits 0))
  (setq *hints* nil)
  (setq *rewrite-constant* nil))

(defun tell-hints (hints)
  (setq *rewrite-constant* nil)
  (unless (equal hints *hints*)
    (tell hints :hints hints)
    (add (context-count) 1)
    (setq *hints* hints)))

(defun tell-context (pspv)
  (let ((settings (field acl2::prove-spec-var pspv :hint-settings))
        (constant (field acl2::prove-spec-var pspv :rewrite-constant)))
    (unless (and (eq settings *hint-settings*) (eq constant *rewrite-constant*))
      (tell-theory (field acl2::rewrite-constant constant :current-enabled-structure))
      (let ((inherited (inherited-hints constant)))
        (tell-hints (append (remove-if (lambda (hint) (assoc (car hint) inherited))
                                       (mapcar #'describe-hint settings))
                            inherited)))
      (setq *hint-settings* settings)
      (setq *rewrite-constant* constant))))
