(in-package "ACL2")

(defun from-the-book (x) x)
