; The hook on certification, which makes each book a run of its own.

; A run shares nothing with the one before it.
(defun begin-run (collect)
  (set-collect collect)
  (forget-world)
  (forget-context)
  (clrhash *introduced*))

(defun begin-book (name)
  (end-form t)
  (send-output)
  (tell book-begin :folder (global acl2::connected-book-directory) :name name)
  (begin-run (planned :book-collect))
  (declare-between-proofs)
  (begin-form '(acl2::certify-book))
  (flush))

(defun end-book (returned erp is-preparatory)
  (let ((*form-failed* erp))
    (end-form returned))
  (tell book-end :is-certified (and returned (not erp)) :is-preparatory is-preparatory)
  (begin-run (planned :collect))
  (flush))

; Watches CERTIFY-BOOK, wherever it is written. Provisional certification proves nothing in its first
; and last steps, and an .acl2x file is written for a certification that is still to come.
(defhook (acl2::certify-book-fn :books) (user-book-name pcert)
  (if (and *parts-books* (not *in-book*) (stringp user-book-name))
      (let ((*in-book* t)
            (is-preparatory (and (or (member pcert '(:create :complete)) (global acl2::write-acl2x))
                                 t))
            (returned nil)
            (failed nil))
        (watching (begin-book user-book-name))
        (unwind-protect
            (multiple-value-bind (erp value state) (original)
              (setq returned t)
              (setq failed erp)
              (values erp value state))
          (watching (end-book returned failed is-preparatory))))
      (original)))
