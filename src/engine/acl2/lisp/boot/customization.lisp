; The customization file of a live session. ACL2 reads it, quietly, before any input of the user's.
;
; Including a book first loads the book's raw Lisp, which here is resume.lisp, and that leaves this
; file at once. It is the one way into raw Lisp that reads no input, prints nothing, and leaves no
; trust tag in the world.

(acl2::mv-let (acl2::erp acl2::val acl2::state)
              (acl2::include-book "resume" :load-compiled-file :default)
              (acl2::declare (acl2::ignore acl2::erp acl2::val))
              (acl2::value :invisible))

; Only an ACL2 that loads no compiled files comes this far. It is not recorded, but it must still be
; customized as its user asked.

(acl2::er-let* ((acl2::file (acl2::getenv$ "PROVER_CUSTOMIZATION_FILE" acl2::state)))
  (acl2::if acl2::file
            (acl2::ld acl2::file)
            (acl2::value :invisible)))
