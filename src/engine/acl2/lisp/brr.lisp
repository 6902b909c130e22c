; Hooks on what BRR, MONITOR, WITH-BRR-DATA and the four queries call, wherever those are written.

; The name of the rule that a monitor's first argument, a symbol or a rune, designates.
(defun designated-name (rule)
  (symbol-name (if (consp rule) (cadr rule) rule)))

(defun tell-monitor (rule criteria)
  (monitor-name (designated-name rule))
  (tell monitor :rule rule :criteria criteria))

; Runs CALL, which returns an error triple, and then BODY if it succeeded. Changes made at a break
; are the break's own.
(defmacro after-success (call &body body)
  `(multiple-value-bind (erp value state) ,call
     (unless (or erp acl2::*wormholep*)
       (watching ,@body))
     (values erp value state)))

(defhook acl2::unmonitor-fn (x)
  (after-success (original)
    (tell unmonitor :rule x)))

(if-acl2-has (acl2::cw-gstack-for-term*-fn)
  (progn
    (defhook acl2::brr-fn (flg)
      (after-success (original)
        (tell brr :on flg)))

    (defhook acl2::monitor-fn (x args)
      (after-success (original)
        (tell-monitor x args)))

    ; WITH-BRR-DATA calls this first. It then binds GSTACKP, which tells the proofs inside it.
    (defhook acl2::clear-brr-data-lst ()
      (add (brr-data-forms) 1)
      (original))

    ; All four queries call this. A script's user sees their answers, and no other output.
    (defhook (acl2::cw-gstack-for-term*-fn :script) ()
      (watching (send-output)
                (tell answer-begin))
      (after-success (original)
        (send-output)
        (tell answer-end)))))
