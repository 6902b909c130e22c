; The settings of the Lisp that the hooks change. The benchmark gives them to plain ACL2 too, by
; loading this file, so it uses nothing from the others.

; Frames are garbage that a plain proof does not make, and ACL2 lets 1.6 GB of garbage pile up. A
; nursery in proportion to the live data takes less memory, and less time in page faults.
#+sbcl
(progn
  (defconstant +smallest-nursery+ 128000000)

  (defun fit-nursery ()
    (let* ((image (sb-kernel:dynamic-usage))
           (own (sb-ext:bytes-consed-between-gcs))
           (fitted own))
      (labels ((resize (size)
                 ; A size that the user has set since stands.
                 (when (= (sb-ext:bytes-consed-between-gcs) fitted)
                   (setq fitted size)
                   (setf (sb-ext:bytes-consed-between-gcs) size)))
               (fit ()
                 (let ((live (- (sb-kernel:dynamic-usage) image)))
                   (resize (min own (max +smallest-nursery+ (* 2 live)))))))
        (let ((hook #'fit))
          (push hook sb-ext:*after-gc-hooks*)
          (fit)
          ; The size counts from the next collection.
          (sb-ext:gc)
          (lambda ()
            (setq sb-ext:*after-gc-hooks* (remove hook sb-ext:*after-gc-hooks*))
            (resize own)))))))

; Returns a function that puts the settings back.
(defun tune-lisp ()
  #+sbcl (fit-nursery)
  #-sbcl (lambda () nil))
