//! Telling which event a form is.

use super::admitter::{Admitter, Mode};
use super::macros::AliasEvent;
use super::rejection::{Admitted, Location, Rejection, reject, unsupported};
use super::theorems::TheoremEvent::{Defaxiom, Defthm, Defthmd};
use crate::lisp::{Object, deep, s};
use crate::named::Named;
use crate::trace::{Directive, Event, event_name};

/// Macros and files that nest deeper than this are taken to do so for ever.
const DEEPEST_NESTING: u32 = 2_000;

/// The events that ACL2 passes over in `:program` mode, beside `local`.
const FOR_THE_LOGIC: [&str; 8] = [
    "DEFTHM",
    "DEFTHMD",
    "DEFAXIOM",
    "DEFEQUIV",
    "DEFCONG",
    "DEFTHEORY",
    "IN-THEORY",
    "VERIFY-GUARDS",
];
/// Those that only check something, and so are passed over where nothing is proved.
const CHECKS: [&str; 3] = ["THM", "ASSERT-EVENT", "VALUE-TRIPLE"];
/// What can be done only at the top level of a file.
const COMMANDS: [&str; 4] = ["DEFPKG", "IN-PACKAGE", "LD", "SET-GAG-MODE"];

impl Admitter<'_> {
    /// Runs a top-level form, and gives its value if it is no event. If it is rejected the world is
    /// as it was, and the error is a sentence.
    pub fn event(&mut self, form: &Object) -> Result<Option<Object>, String> {
        let before = self.world.clone();
        let result = self.run(form);
        if result.is_err() {
            self.world = before;
        }
        result.map_err(|why| why.to_string())
    }

    /// Runs a form, and gives its value if it is no event. Nothing is undone if it is rejected.
    pub fn run(&mut self, form: &Object) -> Admitted<Option<Object>> {
        if self.nesting >= DEEPEST_NESTING {
            reject!("the expansion of {} does not end.", form.car());
        }
        self.nesting += 1;
        let result = deep(|| self.dispatch(form));
        self.nesting -= 1;
        result
    }

    /// Runs a form that must be an event. A rejection names only the innermost such event.
    pub(super) fn inner_event(&mut self, form: &Object) -> Admitted {
        match self.run(form) {
            Ok(None) => Ok(()),
            Ok(Some(_)) => reject!("{form} is not an event."),
            Err(why) if why.is_located() => Err(why),
            Err(why) => {
                let name = event_name(form, &self.world.vocabulary.style);
                Err(why.inside(Location::Event(name)))
            }
        }
    }

    pub(super) fn progn(&mut self, events: &[Object]) -> Admitted {
        self.scoped(|this| {
            this.scope.enclosure.is_embedded = true;
            events.iter().try_for_each(|event| this.inner_event(event))
        })
    }

    fn dispatch(&mut self, form: &Object) -> Admitted<Option<Object>> {
        let Some(args) = form.cdr().items() else {
            reject!("{form} is not a proper list.");
        };
        let directives = self.directives(form)?;
        let head = form.car().system_name();
        let is_command = !directives.is_empty() || COMMANDS.contains(&head);
        if is_command && self.scope.enclosure.is_embedded {
            reject!("{} cannot be inside an event.", form.car());
        }
        if !directives.is_empty() {
            return self.direct(form, &directives);
        }
        if self.world.settings.program_mode && FOR_THE_LOGIC.contains(&head) {
            self.pass_over(head);
            return Ok(None);
        }
        if self.scope.mode == Mode::Including && CHECKS.contains(&head) {
            return Ok(None);
        }
        if head == "WITH-PROVER-STEP-LIMIT"
            && let [limit, .., event] = &args[..]
        {
            return self.with_step_limit(limit, event);
        }
        if let Some(result) = self.built_in_event(form, &args) {
            result?;
            return Ok(None);
        }
        if let Some(expansion) = self.expand(form) {
            return self.run(&expansion?);
        }
        self.expression(form).map(Some)
    }

    pub(super) fn pass_over(&self, event: &str) {
        self.note(format!(
            "{event} is passed over in :program mode, as in ACL2."
        ));
    }

    /// What the form asks of the recording, unless the user has given its head another meaning.
    fn directives(&self, form: &Object) -> Admitted<Vec<Directive>> {
        match form.car().symbol() {
            Some(head) if !self.world.signatures.contains_key(&head) => {
                Directive::of(form).map_err(Rejection::invalid)
            }
            _ => Ok(Vec::new()),
        }
    }

    fn direct(&mut self, form: &Object, directives: &[Directive]) -> Admitted<Option<Object>> {
        for directive in directives {
            self.host.emit(Event::Directive(directive.clone()));
        }
        // `with-brr-data` wraps a form that is still to run.
        if let [Directive::Mark] = directives {
            return self.run(form.nth(1));
        }
        self.publish();
        Ok(None)
    }

    /// Runs `form`, or gives `None` if it has the shape of no event that is built in.
    fn built_in_event(&mut self, form: &Object, args: &[Object]) -> Option<Admitted> {
        let head = form.car().system_name();
        Some(match (head, args) {
            ("DEFUN" | "DEFUND", _) => self.defuns(std::slice::from_ref(form)),
            ("MUTUAL-RECURSION", defuns) => self.defuns(defuns),
            ("DEFSTUB", [name, shape @ ..]) => self.defstub(name, shape),

            ("DEFTHM", [name, formula, rest @ ..]) => self.theorem(Defthm, name, formula, rest),
            ("DEFTHMD", [name, formula, rest @ ..]) => self.theorem(Defthmd, name, formula, rest),
            ("DEFAXIOM", [name, formula, rest @ ..]) => self.theorem(Defaxiom, name, formula, rest),
            ("THM", [formula, options @ ..]) => self.thm(formula, options),
            ("DEFEQUIV", [relation, options @ ..]) => self.defequiv(relation, options),
            ("DEFCONG", [inside, outside, call, position, options @ ..]) => {
                self.defcong(inside, outside, call, position, options)
            }

            ("DEFCONST", [name, value]) => self.defconst(name, value),
            ("DEFMACRO", [name, formals, middle @ .., body]) => {
                self.defmacro(name, formals, middle, body)
            }
            ("ADD-MACRO-FN" | "ADD-MACRO-ALIAS" | "ADD-BINOP", [name, function, rest @ ..]) => {
                self.alias(AliasEvent::named(head)?, name, function, rest)
            }

            ("IN-THEORY", [expression]) => self.in_theory(expression),
            ("DEFTHEORY", [name, expression]) => self.deftheory(name, expression),
            ("DEFPKG", [name, imports, ..]) => self.defpkg(name, imports),
            ("IN-PACKAGE", [name]) => self.in_package(name),

            ("INCLUDE-BOOK", [name, options @ ..]) => self.include_book(name, options),
            ("LD", [name]) => self.load(name),
            ("ENCAPSULATE", [signatures, events @ ..]) => {
                self.encapsulate(form, signatures, events)
            }
            ("LOCAL", [event]) => self.local(event),
            ("PROGN", events) => self.progn(events),
            ("AXIOMATICALLY", events) if self.is_in_prelude() => self.axiomatically(events),

            ("VERIFY-GUARDS", [name, options @ ..]) => self.verify_guards(name, options),
            ("VALUE-TRIPLE", [form]) => self.evaluate(form).map(drop),
            ("ASSERT-EVENT", [test]) => self.assert_event(test),
            _ => return self.setting(form.car(), args),
        })
    }

    /// The prelude's own event, for definitions that no proof could yet admit.
    fn axiomatically(&mut self, events: &[Object]) -> Admitted {
        self.scoped(|this| {
            this.scope.mode = Mode::Prelude;
            this.progn(events)
        })
    }

    fn assert_event(&self, test: &Object) -> Admitted {
        if self.evaluate(test)?.is_nil() {
            reject!("the assertion {test} is false.");
        }
        Ok(())
    }

    /// The value of a form that is no event here. With an unknown head, it is likely one in ACL2.
    fn expression(&self, form: &Object) -> Admitted<Object> {
        if form.keyword().is_some() {
            unsupported!("the keyword command {form}");
        }
        let vocabulary = &self.world.vocabulary;
        if form.is_cons()
            && let Some(head) = form.car().symbol()
            && vocabulary.arity(head).is_none()
            && !vocabulary.is_macro(head)
            && !matches!(head, s::QUOTE | s::LET)
        {
            unsupported!("this use of {}", form.car());
        }
        self.evaluate_all(form)
    }
}
