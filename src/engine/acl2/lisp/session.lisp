; Starting and ending the hooks.

; ACL2 waits until the trace is whole, so that whatever runs after it can read the file.
(defun end-recording ()
  (watching
    (end-form t)
    (send-output)
    (tell exiting)
    (unless (await-recorder)
      (say-recorder-died))
    (close-wire))
  (remove-hooks))

; Watches ACL2's way out of Lisp.
(defrawhook acl2::exit-lisp
  (end-recording)
  (original))

; Watches the saving of an image, which must not have the hooks in it.
(defrawhook acl2::save-exec-raw
  (end-recording)
  (original))

; Raw Lisp has ways out of its own, as at the end of the input.
#+gcl
(defrawhook si::bye
  (end-recording)
  (original))

#+(or sbcl ccl)
(defun watch-lisp-exit ()
  (symbol-macrolet ((exit-hooks #+sbcl sb-ext:*exit-hooks* #+ccl ccl:*lisp-cleanup-functions*))
    (push 'end-recording exit-hooks)
    (push (lambda () (setq exit-hooks (remove 'end-recording exit-hooks)))
          *undoers*)))

(defun start-hooks ()
  (watching
    ; Before anything changes, so that an unknown ACL2 is left as it is.
    (mapc #'check-hook *hooks*)
    (push #'stop-frames *undoers*)
    (setq *groups* (list :always))
    (when (planned :stand-ins)
      (setq *has-stand-ins* t)
      (push :stand-ins *groups*))
    (set-collect (planned :collect))
    (forget-world)
    (when (planned :parts-books)
      (setq *parts-books* (planned :parts-books))
      (push :books *groups*))
    (if (planned :is-script)
        (start-script)
        (push :live *groups*))
    (install-hooks)
    (mapc #'monitor-name (planned :monitored))
    (copy-output (not (planned :is-script)))
    #+(or sbcl ccl) (watch-lisp-exit)
    (push (tune-lisp) *undoers*)
    (tell started
          :version (format nil "~a on ~a" (global acl2::acl2-version) (lisp-implementation-type))
          :hooks (mapcar #'car *installed*))
    (declare-between-proofs)
    (flush)))
