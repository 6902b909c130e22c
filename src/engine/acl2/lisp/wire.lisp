; Writing the bytes of the messages that messages.lisp describes.

(defconstant +buffer-size+ 65536)
; Past this, the buffer may lack room for one more message.
(defconstant +nearly-full+ 60000)
(defconstant +longest-text-piece+ 2000)
(defconstant +flushes-a-second+ 20)

(defglobal *buffer* (make-array +buffer-size+ :element-type #+gcl 'character #-gcl '(unsigned-byte 8)))
; The bytes in the buffer, and those of them that are whole messages.
(defcounter filled)
(defcounter committed)
(defglobal *flushed-at* 0)

; GCL's FWRITE says with its value that it failed.
(defun write-buffer ()
  (check-recorder)
  #+gcl (unless (si::fwrite *buffer* 0 (committed) *wire*)
          (error "the recorder has gone"))
  #-gcl (write-sequence *buffer* *wire* :end (committed))
  (setf (filled) 0)
  (setf (committed) 0)
  (force-output *wire*))

(defun flush ()
  (when (fx-test > (committed) 0)
    #+sbcl (sb-sys:without-interrupts (write-buffer))
    #+ccl (ccl:without-interrupts (write-buffer))
    #-(or sbcl ccl) (write-buffer))
  (setq *flushed-at* (get-internal-real-time))
  nil)

(defun is-flush-due ()
  (> (* +flushes-a-second+ (- (get-internal-real-time) *flushed-at*))
     internal-time-units-per-second))

; These two are for use inside APPENDING. They write at END, and move it on.

(defmacro put-byte (byte end)
  `(progn #+gcl (setf (aref (the string buffer) ,end) (code-char (the fixnum ,byte)))
          #-gcl (setf (aref (the (simple-array (unsigned-byte 8) (*)) buffer) ,end) ,byte)
          (setq ,end (fx + ,end 1))))

(defmacro put-number (number end)
  `(let ((bits ,number))
     (declare (fixnum bits))
     (loop (when (fx-test < bits 128)
             (return))
           (put-byte (fx logior 128 (fx logand bits 127)) ,end)
           (setq bits (the fixnum (ash bits -7))))
     (put-byte bits ,end)))

; Runs BODY with END at the buffer's end. A variable is much faster than a counter.
(defmacro appending ((end) &body body)
  `(let ((buffer *buffer*)
         (,end (filled)))
     (declare (fixnum ,end))
     ,@body
     (setf (filled) ,end)
     nil))

; Writes the message NAME, whose FIELDS are keywords and numbers in the order of its description.
; Computing a number may send other messages, so that comes first.
(defmacro put-message (name &rest fields)
  (let* ((description (assoc name *messages*))
         (described (mapcar (lambda (field) (if (consp field) (car field) field))
                            (cdr description)))
         (keys (loop for key in fields by #'cddr collect key))
         (bindings (loop for value in (cdr fields) by #'cddr collect (list (gensym) value))))
    (unless (and description
                 (equal (mapcar #'symbol-name keys) (mapcar #'symbol-name described)))
      (error "The message ~a has the fields ~a." name described))
    `(let* ,bindings
       (declare (fixnum ,@(mapcar #'car bindings)))
       (when (fx-test > (filled) +nearly-full+)
         (flush))
       (appending (end)
         (put-byte ,(position description *messages*) end)
         ,@(mapcar (lambda (binding) `(put-number ,(car binding) end)) bindings)))))

(defmacro commit ()
  '(progn (setf (committed) (filled))
          nil))

(defmacro send (name &rest fields)
  `(progn (put-message ,name ,@fields)
          (commit)))

(defun send-text (text)
  (do ((start 0 (+ start +longest-text-piece+)))
      ((>= start (length text)))
    (let ((end (min (length text) (+ start +longest-text-piece+))))
      (put-message text :length (- end start))
      (appending (place)
        (loop for index from start below end
              do (put-byte (logand 255 (char-code (char text index))) place)))
      (commit))))

; Returns once the recorder has dealt with all that was sent, or has gone.
(defun await-recorder ()
  (flush)
  (read-reply))
