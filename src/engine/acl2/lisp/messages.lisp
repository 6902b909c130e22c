; The wire from the hooks to the recorder. This file is its one description: SEND is made from it, and
; a test holds `Message` in message.rs to the same names in the same order.
;
; A message is a byte, its place in this list from 0, and then its fields as unsigned LEB128 numbers.
; A field written (name :count) is just a number. Any other is the id of an object: NIL is 0, and each
; message marked "Defines" takes the next id. Objects are sent before the message that names them.

(defmacro defmessages (&body messages)
  `(eval-when (:compile-toplevel :load-toplevel :execute)
     (defparameter *messages* ',messages)))

(defmessages
  ; The loader writes these three by their numbers, so they stay first.

  ; LENGTH bytes of Latin-1 follow. They add to the text that the next message takes.
  (text (length :count))
  ; Takes the text of an error in the hooks, which have now stopped.
  (fault)
  ; The hooks are being compiled, which takes a while.
  (compiling)

  ; Objects.

  ; Forget every id. The next is 1.
  (reset)
  ; Defines a symbol, whose name is the text. PACKAGE is a string.
  (symbol package)
  ; Defines a number. The text is its real and imaginary parts, with a space between them.
  (number)
  ; Defines a character.
  (character (code :count))
  ; Defines the text as a string.
  (string)
  ; Defines a cons. Each part is how much less its id is than the new one.
  (cons (car :count) (cdr :count))
  ; Add a large object to the kept ones, which outlast a reset.
  (keep object)
  ; Defines the kept object at INDEX again.
  (recall (index :count))
  ; Forget the kept objects.
  (forget-kept)

  ; The rewriter. A RULE is (rune class equiv hyps lhs rhs). DEPTH is how many of the frames last sent
  ; are the gstack.

  ; The gstack's frame under DEPTH others, with the parts of ACL2's gframe.
  (frame (depth :count) function bkptr term alist obj geneqv rule)
  ; brkpt1. TYPE-ALIST has (term . type-set), ANCESTORS (hypothesis . runes), and POT-LIST
  ; (term negatives . positives), which are lists of polynomials, each (relation constant . alist).
  (enter (depth :count) rule target subst type-alist geneqv ancestors pot-list ttree)
  ; brkpt2 for the innermost open application. A linear rule's RESULT is its polynomials.
  (applied result subst ttree)
  (failed result subst reason ttree)
  ; ACL2 has unwound past the innermost open application.
  (aborted)
  ; Rules are about to be tried on a target that is new to the proof, or to its theory and hints.
  (tried (depth :count) target geneqv)
  ; A monitored rule did not match.
  ; Unless it REFINES the geneqv, ACL2 did not even try to match it.
  (miss (depth :count) rule target type-alist geneqv ancestors refines)
  ; A term changes without brkpt1. KIND is :preprocess, :equality, :expansion or :meta.
  (replacement-begin kind rune target assumption)
  ; The innermost open replacement gave RESULT under SUBST.
  (replacement-end result subst)

  ; The rest of the prover's reasoning.

  ; A use of a rule that is no application. KIND is one of `UseKind`, and OUTCOME of `UseOutcome`. If a
  ; hypothesis failed or was forced, it is NEEDED under SUBST, and HYP is its number or 0.
  (use kind rune target outcome (hyp :count) needed subst result)
  ; Type reasoning has used a compound recognizer COUNT times since this was last said.
  (recognized rune (count :count))
  ; A rune's tries since this was last said, as ACCUMULATED-PERSISTENCE counts them.
  (cost rune (tries :count) (useful :count) (frames :count) (own :count))

  ; What the prover reasons with.

  ; The world has the first KEPT of the names that it had, and then NAMES. Each is
  ; (name first-nume triggers classes . book), as `Name` in store/world.rs describes.
  (world (kept :count) names)
  ; FUNCTION's list of rules under PROPERTY has RULE at POSITION from the oldest, and none newer. With
  ; no RULE, it ends before POSITION. ONCE is true if only one match is tried for free variables.
  (listed function property (position :count) rule nume once)
  ; The theory of the steps that follow. CHANGES has the first nume of each range that has changed,
  ; and the first after it. At first all are enabled.
  (theory changes)
  ; The hints of the steps that follow, as `Hints` in store/hints.rs describes.
  (hints hints)

  ; Proofs. A GOAL is a clause-id.

  ; CTX is ACL2's context, two levels deep. BRR-DATA-FORM numbers the with-brr-data around the proof,
  ; and is 0 without one.
  (proof-begin ctx conjecture (brr-data-form :count))
  ; STATUS is :proved, :failed or :aborted.
  (proof-end status)
  ; The prover or the proof-builder is called from inside a proof, and its goals join that proof.
  (inner-proof-begin)
  (inner-proof-end)
  ; The key checkpoints that ACL2 would print now, each (goal . clause).
  (key-checkpoints checkpoints)
  ; A processor starts on a goal. PARENT is NIL for the first goals of a waterfall.
  (step-begin processor goal parent clause)
  ; The processor left the goal as it was.
  (step-missed)
  ; It changed the goal. HINTS are the keywords in force. REVERTS is true if all goals were dropped.
  (step-hit runes hints reverts)
  ; An induction starts on the goal POOL of the pool, which the goal PUSHED-BY put there.
  (induct pool pushed-by clause)
  ; A forcing round starts, with the goal that forced each of its own.
  (forced origins)
  ; An instruction of the proof-builder starts, and ends as a step does. Such a goal is (name . clause).
  (instruction-begin goal)
  ; The goals that the instruction made or changed.
  (instruction-goals goals)
  ; The goals that the proof-builder leaves unproved.
  (goals-left goals)
  ; The recorder is to wait with what follows, until a release says whether to keep the details in it.
  (hold)
  (release (is-whole :count))

  ; The session.

  ; The hooks are in place. VERSION is a string, and HOOKS lists the functions that they wrap.
  (started version hooks)
  ; Takes text that ACL2 printed.
  (output)
  ; An association list of what names now mean. KIND is one of `Declaration`.
  (declare kind entries)
  ; A top-level form starts. INDEX counts the script's forms from 1, and is 0 in a live session. FORM
  ; is the start of the form, and NIL if it could not be read.
  (form-begin (index :count) form)
  ; RAW-ERROR is the text of the error of raw Lisp that ended the form, if one did.
  (form-end accepted raw-error)
  ; The script's form at INDEX was not run.
  (passed-over (index :count))
  ; An event, or a form of an inner LD, succeeded. Whatever failed before it was survived.
  (succeeded)
  ; A form of an inner LD failed. STOPS is true if that ends the LD.
  (inner-form-failed stops)
  ; The run ends, and that of a book's certification starts. NAME is relative to FOLDER.
  (book-begin folder name)
  ; That run ends. IS-PREPARATORY is true of a step that does not prove the book.
  (book-end is-certified is-preparatory)
  ; What BRR, MONITOR and UNMONITOR have just done.
  (brr on)
  (monitor rule criteria)
  (unmonitor rule)
  ; The output between these two is ACL2's answer to one of the four queries.
  (answer-begin)
  (answer-end)
  ; An ACL2 that lacks the queries was given one, as FORM. The hooks wait for a byte in reply.
  (ask form)
  ; COMMAND, :why or :origin, was typed with ARGUMENTS, none or one. TERM is that one translated, if it
  ; can be. The hooks print the reply, which ends with a zero byte.
  (question command arguments term)
  ; ACL2 is about to exit or to save its image. The hooks wait for a byte in reply.
  (exiting))
