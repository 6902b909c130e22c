; For ACL2 8.5: hooks on BRR and MONITOR, and stand-ins for what it lacks. A stand-in acts only where
; ACL2 would report an error, and only under `prover record`.

(defglobal *has-stand-ins* nil)

(defun is-query-name (symbol)
  (member (symbol-name symbol)
          '("CW-GSTACK-FOR-TERM" "CW-GSTACK-FOR-TERM*" "CW-GSTACK-FOR-SUBTERM" "CW-GSTACK-FOR-SUBTERM*")
          :test #'string=))

(defun is-with-brr-data (symbol)
  (string= (symbol-name symbol) "WITH-BRR-DATA"))

(defun needs-stand-in (symbol)
  (and (symbolp symbol)
       (or (is-with-brr-data symbol) (is-query-name symbol))
       (eq (property symbol acl2::formals :absent) :absent)
       (not (property symbol acl2::macro-body))))

; The operator that a keyword command stands for, if this ACL2 lacks it.
(defun find-stand-in (key)
  (let ((operator (intern (symbol-name key) "ACL2")))
    (and (needs-stand-in operator) operator)))

; The expansion reaches us when it runs by way of BRR-FN, with a flag that no user would give.
(defun stand-in (form)
  (if (is-with-brr-data (car form))
      `(acl2::er-progn (acl2::brr-fn '(:stand-in) t acl2::state)
                       (acl2::state-global-let* ((acl2::gstackp :brr-data)) ,(cadr form)))
      `(acl2::brr-fn '(:stand-in ,form) t acl2::state)))

(defun run-stand-in (query)
  (cond (query (send-output)
               (tell ask :form query)
               (await-recorder))
        (t (add (brr-data-forms) 1))))

(defun is-criteria-list (criteria)
  (and (consp criteria)
       (keywordp (car criteria))
       (acl2::keyword-value-listp criteria)))

(if-acl2-has (acl2::cw-gstack-for-term*-fn)
  nil
  (progn
    ; Every form that is to be evaluated comes through here, and no data does.
    (defhook (acl2::translate11 :stand-ins) (x)
      (when (and (consp x) (consp (cdr x)) (needs-stand-in (car x)))
        (setq x (stand-in x)))
      (original))

    (defhook acl2::brr-fn (flg state)
      (cond ((and (consp flg) (eq (car flg) :stand-in))
             (watching (run-stand-in (cadr flg)))
             (values nil :invisible state))
            (t (after-success (original)
                 (tell brr :on flg)))))

    ; Of a list of criteria, ACL2 8.5 takes only the condition.
    (defhook acl2::monitor-fn (x expr)
      (let ((criteria expr))
        (when (and *has-stand-ins* (is-criteria-list criteria))
          (setq expr (getf criteria :condition t)))
        (after-success (original)
          (when (or (symbolp x) (and (consp x) (consp (cdr x)) (symbolp (cadr x))))
            (tell-monitor x criteria)))))))
