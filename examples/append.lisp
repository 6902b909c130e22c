; A false conjecture from Kaufmann and Moore (2023). The checkpoint has (APPEND Y (CDR X)) where
; opening (APPEND X Y) should have left (APPEND (CDR X) Y):
;
;   prover origin '(append y (cdr x))'

(thm (equal (append x y) (append y x)))
