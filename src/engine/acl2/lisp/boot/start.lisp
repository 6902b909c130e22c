; The standard input of a script's ACL2, once boot.rs has put in the loader's path.

:q

; Compiling the loader would take longer than all the rest of the start, and a LET would be compiled.
(progn
  #+sbcl (if (find-package "SB-EVAL") (setq sb-ext:*evaluator-mode* :interpret))
  (load "LOADER")
  #+sbcl (setq sb-ext:*evaluator-mode* :compile)
  (funcall (find-symbol "START-SCRIPT-SESSION" "PROVER-HOOKS")))
