; The raw Lisp of the book that customization.lisp includes. It abandons that inclusion, and arranges
; that ACL2's start goes on as if it had never been: with the hooks, and the user's own customization.

(in-package "ACL2")

; Compiling the loader would take longer than all the rest of the start. SBCL may lack its interpreter.
(let ((*readtable* (copy-readtable nil))
      (*load-verbose* nil)
      #+sbcl (sb-ext:*evaluator-mode* (if (find-package "SB-EVAL") :interpret :compile)))
  (load (merge-pathnames "load.lisp" *load-truename*)))

(funcall (find-symbol "START-AFTER-CUSTOMIZATION" "PROVER-HOOKS"))

(f-put-global 'ld-error-action :return *the-live-state*)
(throw 'local-top-level :our-abort)
