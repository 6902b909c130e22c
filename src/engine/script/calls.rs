//! A script for the built-in prover, which has no keyword commands of its own.

use super::head::Head;
use super::{Role, Script, ScriptForm};

impl Script {
    /// The forms that are run, with the recorder's keyword commands written as calls.
    pub fn calls(&self) -> Vec<ScriptForm> {
        let mut calls = Vec::new();
        let mut forms = self.forms.iter();
        while let Some(form) = forms.next() {
            match form.role {
                Role::Run | Role::InPackage => calls.push(as_call(form, &mut forms)),
                Role::BreakCommand { arguments } => forms.by_ref().take(arguments).for_each(drop),
                Role::Port | Role::PassOver => {}
            }
        }
        calls
    }

    /// What to tell the user of the forms that [`Self::calls`] leaves out.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.forms.iter().filter_map(|form| form.note.as_deref())
    }
}

/// A keyword command takes its arguments from the `rest` of the script.
fn as_call<'a>(form: &ScriptForm, rest: impl Iterator<Item = &'a ScriptForm>) -> ScriptForm {
    let head = Head::of(&form.text);
    let Some(command) = head.keyword() else {
        return form.clone();
    };
    let (arity, quote) = match command {
        "MONITOR" | "MONITOR!" => (2, "'"),
        "BRR" | "UNMONITOR" => (1, "'"),
        "WITH-BRR-DATA" => (1, ""),
        _ if command.starts_with("CW-GSTACK-FOR-") => (1, ""),
        _ => return form.clone(),
    };
    let mut text = format!("(ACL2::{command}").into_bytes();
    for argument in rest.take(arity) {
        text.push(b' ');
        text.extend(quote.as_bytes());
        text.extend(&argument.text);
    }
    text.push(b')');
    ScriptForm {
        text,
        ..form.clone()
    }
}
