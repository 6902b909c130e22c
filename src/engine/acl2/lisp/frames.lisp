; The rewriter's stack. ACL2 keeps it only while the state global GSTACKP is true, which is also how
; the user turns break-rewrite on. So it gets a value of our own, just while the rewriter runs.

(defmacro is-gstackp-ours ()
  '(eq (global acl2::gstackp) :recorder))

(defmacro is-gstackp-users ()
  '(and (global acl2::gstackp)
        (not (is-gstackp-ours))))

; Without break-rewrite, a proof that is cut short leaves CW-GSTACK no stack to print.
(defmacro with-frames (&body body)
  `(if (global acl2::gstackp)
       (progn ,@body)
       (unwind-protect (with-global (acl2::gstackp :recorder) ,@body)
         (setq acl2::*deep-gstack* nil))))

(defmacro without-frames (&body body)
  `(if (is-gstackp-ours)
       (with-global (acl2::gstackp nil) ,@body)
       (progn ,@body)))

; If recording ends inside the rewriter, ACL2 must not take our value for its user's.
(defun stop-frames ()
  (when (is-gstackp-ours)
    (set (acl2::global-symbol 'acl2::gstackp) nil)))

; Watches for the error of the rewriter's call depth limit. ACL2 words it by GSTACKP, leaving out this
; advice of its own when that is true.
(defhook acl2::hard-error (ctx alist)
  (when (and (is-gstackp-ours)
             (eq ctx 'acl2::rewrite)
             (equal (assoc #\1 alist) '(#\1 . "")))
    (setq alist (acons #\1
                       "first execute~%  :brr t~%and then try the proof again, and then "
                       alist)))
  (original))

; From 8.6 on, frames and brkpt1 have the geneqv.
(defmacro if-frames-have-geneqv (then &optional else)
  `(if-acl2-has (acl2::brkpt1 geneqv) ,then ,else))

(defun send-frame (depth frame)
  (let ((function (field acl2::gframe frame :sys-fn))
        (args (field acl2::gframe frame :args))
        (term nil)
        (alist nil)
        (obj nil)
        (geneqv nil)
        (lemma nil))
    (case function
      (acl2::rewrite
       (setq term (pop args))
       (setq alist (pop args))
       (if-frames-have-geneqv (setq obj (car args) geneqv (cdr args))
                              (setq obj args)))
      ((acl2::rewrite-with-lemma acl2::rewrite-quoted-constant-with-lemma)
       (setq term (pop args))
       (if-frames-have-geneqv (setq lemma (car args) geneqv (cdr args))
                              (setq lemma args)))
      (acl2::add-linear-lemma
       (setq term (car args))
       (setq lemma (cdr args)))
      (acl2::add-terms-and-lemmas
       (setq term (car args))
       (setq obj (cdr args)))
      ((acl2::simplify-clause acl2::setup-simplify-clause-pot-lst acl2::non-linear-arithmetic)
       (setq term args)))
    (send frame
          :depth depth
          :function (id function)
          :bkptr (id (field acl2::gframe frame :bkptr))
          :term (id term)
          :alist (id alist)
          :obj (id obj)
          :geneqv (id geneqv)
          :rule (rule-id lemma))))

; The last stack sent, as its tail at each depth, and how many of those the recorder has.
(defglobal *sent-stack* (make-items 256))
(defcounter frames-sent)

; The depth at which a tail was last sent, by its address, so that no stack is walked to its end.
(defconstant +depth-cache-size+ 1024)
(defglobal *depths* (make-fixnums +depth-cache-size+))

(defmacro cached-depth (tail)
  `(fixnum-at *depths* (fx logand (1- +depth-cache-size+) (address ,tail))))

; The tails of the stack being sent that are new, innermost first.
(defglobal *new-tails* (make-items 256))

; Sends the frames that differ from the last stack sent, and returns the depth.
(defid send-stack (gstack)
  (let ((sent (frames-sent))
        (depth 0)
        (new 0))
    (declare (fixnum sent depth new))
    ; If this is interrupted, no frame counts as sent.
    (setf (frames-sent) 0)
    (loop (when (null gstack)
            (return))
          (let ((guess (cached-depth gstack)))
            (declare (fixnum guess))
            (when (and (fx-test <= 1 guess sent)
                       (eq (item-at *sent-stack* (fx - guess 1)) gstack))
              (setq depth guess)
              (return)))
          (store *new-tails* new gstack)
          (add new 1)
          (setq gstack (cdr gstack)))
    (loop (when (fx-test = new 0)
            (return))
          (add new -1)
          (let ((tail (item-at *new-tails* new)))
            (send-frame depth (car tail))
            (store *sent-stack* depth tail)
            (add depth 1)
            (setf (cached-depth tail) depth)
            (setq sent depth)))
    (setf (frames-sent) sent)
    depth))
