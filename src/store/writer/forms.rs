//! The rows of top-level forms, and of what they print, declare and monitor.

use super::Writer;
use super::rows::{NewDeclaration, NewEvent, NewMonitor, NewOutput};
use crate::error::Result;
use crate::lisp::Object;
use crate::logic::Declaration;
use crate::store::EventId;
use crate::trace::{Directive, EventStatus, ProofStatus};

pub(super) const UNFINISHED: &str = "it did not finish";

pub(super) struct OpenForm {
    id: EventId,
    pub has_failed_proof: bool,
    /// Its number, if the whole form is a `with-brr-data`.
    pub brr_data_form: Option<u32>,
}

impl Writer {
    pub(super) fn event_id(&self) -> Option<EventId> {
        self.form.as_ref().map(|form| form.id)
    }

    /// A form counts as an error until it ends, which is true if the recorder dies in it.
    pub(super) fn begin_form(&mut self, line: Option<u32>, name: &str) -> Result {
        self.end_form(Some(UNFINISHED))?;
        let id = self.insert(&NewEvent {
            run: self.run,
            line,
            name: name.into(),
            status: EventStatus::Error,
            message: UNFINISHED,
            marked: false,
        })?;
        self.form = Some(OpenForm {
            id: EventId(id),
            has_failed_proof: false,
            brr_data_form: None,
        });
        Ok(())
    }

    pub(super) fn end_form(&mut self, complaint: Option<&str>) -> Result {
        let was_in_proof = self.proof.is_some();
        self.end_proof(ProofStatus::Aborted)?;
        if complaint.is_some() || was_in_proof {
            self.uphold_failure()?;
        } else {
            self.drop_failure()?;
        }
        let Some(form) = self.form.take() else {
            return Ok(());
        };
        let status = match complaint {
            None => EventStatus::Ok,
            Some(_) if form.has_failed_proof => EventStatus::Failed,
            Some(_) => EventStatus::Error,
        };
        let update = "UPDATE event_rows SET status = ?, message = ? WHERE id = ?";
        self.execute(update, (status, complaint, form.id))
    }

    pub(super) fn add_output(&mut self, text: &str) -> Result {
        self.insert(&NewOutput {
            run: self.run,
            event: self.event_id(),
            text: text.into(),
        })?;
        Ok(())
    }

    pub(super) fn declare(&mut self, kind: Declaration, entries: &Object) -> Result {
        let row = NewDeclaration {
            run: self.run,
            event: self.event_id(),
            kind,
            entries: self.graph.object(entries),
        };
        self.insert(&row)?;
        self.graph.style.follow(kind, entries);
        // The texts that were written are in the former package.
        if kind == Declaration::InPackage {
            self.graph.forget();
            self.shared.forget();
        }
        Ok(())
    }

    pub(super) fn direct(&mut self, directive: &Directive) -> Result {
        match directive {
            Directive::Mark => {
                self.brr_data_forms += 1;
                if let Some(form) = &mut self.form {
                    form.brr_data_form = Some(self.brr_data_forms);
                }
                Ok(())
            }
            Directive::Ask(..) => Ok(()),
            Directive::Brr(on) => self.add_monitor("brr", &(*on).into(), &Object::NIL),
            Directive::Monitor(it) => self.add_monitor("monitor", &it.rule, &it.criteria),
            Directive::Unmonitor(rule) => self.add_monitor("unmonitor", rule, &Object::NIL),
        }
    }

    fn add_monitor(&mut self, action: &'static str, rule: &Object, criteria: &Object) -> Result {
        let row = NewMonitor {
            run: self.run,
            after_proof: self.last_proof,
            action,
            rule: self.graph.object(rule),
            criteria: self.graph.object(criteria),
        };
        self.insert(&row)?;
        Ok(())
    }
}
