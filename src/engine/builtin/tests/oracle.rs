//! Asking ACL2 itself, with no recorder between.

use std::fmt::Write;
use std::process::Command;

const MARK: &str = "@@verdict";

pub struct Verdict {
    pub is_admitted: bool,
    pub transcript: String,
}

/// Runs the forms in turn in one session of `$ACL2`, or else of `acl2`.
pub fn verdicts(forms: &[String]) -> Vec<Verdict> {
    let mut script = String::from("(set-guard-checking :none)\n");
    for form in forms {
        let run = format!("(ld '({form}) :ld-error-action :error :ld-prompt nil :ld-verbose nil)");
        let report = format!("(prog2$ (cw \"~%{MARK} ~x0~%\" (not erp)) (value :invisible))");
        writeln!(
            script,
            "(mv-let (erp val state) {run} (declare (ignore val)) {report})"
        )
        .unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("input.lsp");
    std::fs::write(&input, script).unwrap();
    let output = Command::new(std::env::var_os("ACL2").unwrap_or("acl2".into()))
        .env("ACL2_CUSTOMIZATION", "NONE")
        .current_dir(&folder)
        .stdin(std::fs::File::open(input).unwrap())
        .output()
        .expect("ACL2 should start");

    let mut verdicts = Vec::new();
    let mut transcript = String::new();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        match line.strip_prefix(MARK) {
            Some(answer) => verdicts.push(Verdict {
                is_admitted: answer.trim() == "T",
                transcript: std::mem::take(&mut transcript),
            }),
            None => writeln!(transcript, "{line}").unwrap(),
        }
    }
    assert_eq!(verdicts.len(), forms.len(), "{transcript}");
    verdicts
}

pub fn assert_all_admitted(forms: &[String]) {
    let mut refusals = String::new();
    for verdict in verdicts(forms).iter().filter(|it| !it.is_admitted) {
        let transcript = &verdict.transcript;
        let error = transcript.to_ascii_uppercase().find("ACL2 ERROR");
        refusals.push_str(&transcript[error.unwrap_or(0)..]);
    }
    assert!(refusals.is_empty(), "{refusals}");
}
