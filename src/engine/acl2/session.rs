//! From the hooks' reports to a run's events: which form is open, what ACL2 said of it, and whether
//! a failed proof made it fail.

use super::complaint::{self, RecentOutput};
use super::decoder::Report;
use crate::engine::{Role, Script, ScriptForm};
use crate::trace::{Ending, Event, Observer, ProofStatus, StopReason};

const NO_COMPLAINT: &str = "ACL2 did not accept it";

/// How far the hooks have come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Loading,
    Compiling,
    Watching,
}

/// The top-level form that ACL2 is running.
struct OpenForm {
    role: Role,
    /// ACL2's complaint about a form of an `ld` inside it, which `ld` itself may not pass on.
    inner_complaint: Option<String>,
}

pub struct Session<'a> {
    script: Option<&'a Script>,
    observer: &'a mut dyn Observer,
    pub stage: Stage,
    /// Set once ACL2 has been interrupted, so that the run ends with the open form.
    pub stopping: Option<StopReason>,
    /// Set once there is no more to record.
    pub ending: Option<Ending>,
    /// The reply to a query, which the hooks are waiting for.
    pub reply: Option<String>,
    form: Option<OpenForm>,
    /// How many of the script's forms have been begun or passed over.
    forms_reached: usize,
    output: RecentOutput,
    /// ACL2's answer to a query, while it is being printed.
    answer: Option<String>,
    /// Whether the last proof failed, and it is not yet known whether its event did.
    is_failure_in_doubt: bool,
}

impl<'a> Session<'a> {
    pub fn new(script: Option<&'a Script>, observer: &'a mut dyn Observer) -> Self {
        Self {
            script,
            observer,
            stage: Stage::Loading,
            stopping: None,
            ending: None,
            reply: None,
            form: None,
            forms_reached: 0,
            output: RecentOutput::default(),
            answer: None,
            is_failure_in_doubt: false,
        }
    }

    pub fn is_in_form(&self) -> bool {
        self.form.is_some()
    }

    pub fn emit(&mut self, event: &Event) {
        self.observer.observe(event);
    }

    pub fn hear(&mut self, report: Report) {
        if self.ending.is_some() {
            return;
        }
        match report {
            Report::Event(event) => self.pass(&event),
            Report::Compiling => self.stage = Stage::Compiling,
            Report::Started { version } => {
                self.stage = Stage::Watching;
                self.emit(&Event::Version(version));
            }
            Report::Fault(error) => self.ending = Some(Ending::HookFault(error)),
            Report::Output(text) => self.print(text),
            Report::FormBegin { index, name } => self.begin_form(index, name),
            Report::FormEnd {
                accepted,
                raw_error,
            } => self.end_form(accepted, raw_error.as_deref()),
            Report::PassedOver { index } => self.pass_over(index),
            Report::Succeeded => self.succeed(),
            Report::InnerFormFailed { stops } => self.fail_inner_form(stops),
            Report::AnswerBegin => self.answer = Some(String::new()),
            Report::AnswerEnd => {
                let answer = without_geneqvs(&self.answer.take().unwrap_or_default());
                self.emit(&Event::Answer(answer));
            }
            Report::Ask(directives) => {
                for directive in directives {
                    self.emit(&Event::Directive(directive));
                }
                self.reply = Some(String::new());
            }
            Report::Question(question) => {
                self.emit(&Event::Question(question.clone()));
                self.reply = Some(question.reply.get().cloned().unwrap_or_default());
            }
            Report::Exiting => self.exit(),
        }
    }

    fn pass(&mut self, event: &Event) {
        match event {
            Event::ProofBegin { .. } => self.succeed(),
            Event::ProofEnd(status) => self.is_failure_in_doubt = *status != ProofStatus::Proved,
            _ => {}
        }
        self.emit(event);
    }

    fn print(&mut self, text: String) {
        if self.is_in_port() {
            return;
        }
        self.output.add(&text);
        if let Some(answer) = &mut self.answer {
            *answer += &text;
        }
        match self.script {
            Some(_) => self.emit(&Event::Output(text)),
            None => self.emit(&Event::SeenOutput(text)),
        }
    }

    fn is_in_port(&self) -> bool {
        matches!(&self.form, Some(form) if form.role == Role::Port)
    }

    /// Notes that the script has come as far as its form at `index`.
    fn reach(&mut self, index: usize) -> Option<&'a ScriptForm> {
        self.forms_reached = self.forms_reached.max(index + 1);
        self.script?.forms.get(index)
    }

    fn begin_form(&mut self, index: Option<usize>, name: String) {
        let form = index.and_then(|index| self.reach(index));
        self.output.forget();
        self.form = Some(OpenForm {
            role: form.map_or(Role::Run, |form| form.role),
            inner_complaint: None,
        });
        if !self.is_in_port() {
            let line = form.and_then(|form| form.line);
            self.emit(&Event::FormBegin { line, name });
        }
    }

    fn pass_over(&mut self, index: usize) {
        if let Some(note) = self.reach(index).and_then(|form| form.note.clone()) {
            self.emit(&Event::FileNote(note));
        }
    }

    fn succeed(&mut self) {
        self.output.forget();
        if std::mem::take(&mut self.is_failure_in_doubt) {
            self.emit(&Event::FailureSurvived);
        }
    }

    /// An `ld` that goes on after an error has not failed, unless the error was a proof's.
    fn fail_inner_form(&mut self, stops: bool) {
        let was_proof = std::mem::take(&mut self.is_failure_in_doubt);
        if was_proof {
            self.emit(&Event::FailureStands);
        }
        if let Some(form) = &mut self.form
            && (was_proof || stops)
            && form.inner_complaint.is_none()
        {
            form.inner_complaint = Some(self.output.complaint().unwrap_or(NO_COMPLAINT.into()));
        }
        self.output.forget();
    }

    fn end_form(&mut self, accepted: bool, raw_error: Option<&str>) {
        let Some(form) = self.form.take() else {
            return;
        };
        self.answer = None;
        self.is_failure_in_doubt = false;
        if let Some(reason) = self.stopping {
            self.ending = Some(Ending::Stopped(reason));
        }
        if form.role == Role::Port {
            return;
        }
        let complaint = if accepted && form.inner_complaint.is_none() {
            None
        } else if let Some(reason) = self.stopping {
            Some(reason.to_string())
        } else {
            let said = raw_error.map(complaint::of_raw_error);
            let said = said.or(form.inner_complaint).or(self.output.complaint());
            Some(said.unwrap_or(NO_COMPLAINT.into()))
        };
        self.emit(&Event::FormEnd(complaint));
        if let Some(script) = self.script
            && form.role == Role::InPackage
            && !accepted
        {
            self.emit(&Event::Note(script.package_advice.clone()));
            self.forms_reached = script.forms.len();
        }
    }

    fn exit(&mut self) {
        let left = self.script.and_then(|it| it.forms.get(self.forms_reached));
        if let Some(line) = left.and_then(|form| form.line) {
            let note = format!("it left ACL2, so the forms from line {line} on were not run.");
            self.emit(&Event::Note(note));
        }
        self.ending = Some(Ending::Complete);
    }
}

/// An answer of ACL2 8.6 in the paper's form, which is how every other engine gives it.
fn without_geneqvs(answer: &str) -> String {
    let mut kept = String::new();
    let mut open_parentheses = 0;
    for line in answer.lines() {
        let start = line.trim_start();
        let is_heading = start.starts_with("Geneqv:") || start.starts_with("Preserving:");
        if is_heading || open_parentheses > 0 {
            open_parentheses += line.matches('(').count();
            open_parentheses = open_parentheses.saturating_sub(line.matches(')').count());
        } else {
            kept += line;
            kept.push('\n');
        }
    }
    kept.trim_matches('\n').to_owned() + "\n"
}
