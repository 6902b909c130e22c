(in-package "ACL2")

(defstub assumed (x) t)
(defaxiom assumed-holds (assumed x))
