//! Running one ACL2: plainly, with the settings that the hooks give it, and recorded.

use crate::measure::{Cost, measure};
use crate::scratch::Scratch;
use std::path::{Path, PathBuf};
use std::process::Command;

const TUNING: &str = include_str!("../../src/engine/acl2/lisp/tuning.lisp");

const QUESTION: &str = r#"(cw "~%>~s0~%>~s1~%>~x2~%"
    (@ acl2-version)
    (include-book-dir :system state)
    (if (getpropc 'with-brr-data 'macro-body) t nil))"#;

/// `record` keeps ACL2's output in memory, which spares it a system call for each flush.
const DISCARD_OUTPUT: &str =
    "(setf (get *standard-co* *open-output-channel-key*) (make-broadcast-stream))";

/// The settings of the Lisp under a run that is not recorded.
#[derive(Clone, Copy)]
pub enum Settings {
    Acl2s,
    Ours,
}

pub struct Acl2 {
    pub program: PathBuf,
    /// Such as `8.6`.
    pub version: String,
    pub has_brr_data: bool,
    books: PathBuf,
    /// The compiled `tuning.lisp`, without its extension.
    tuning: PathBuf,
}

impl Acl2 {
    pub fn new(program: PathBuf, scratch: &Scratch) -> Self {
        // This also compiles the hooks, which is done once for each ACL2 and so is not timed.
        let mut ask = scratch.prover(&["record", "--verbose", "--acl2"]);
        ask.arg(&program).arg(scratch.write("ask.lisp", QUESTION));
        let said = ask.output().expect("prover runs");
        let text = String::from_utf8_lossy(&said.stderr);
        let answers = Vec::from_iter(text.lines().filter_map(|line| line.strip_prefix('>')));
        let [version, books, has_brr_data] = answers[..] else {
            panic!("{} did not answer: {text}", program.display());
        };
        let acl2 = Self {
            program,
            version: version.trim_start_matches("ACL2 Version ").into(),
            has_brr_data: has_brr_data == "T",
            books: books.into(),
            tuning: scratch.path("tuning"),
        };
        acl2.compile_tuning(scratch);
        acl2
    }

    fn compile_tuning(&self, scratch: &Scratch) {
        let text = format!("(in-package \"COMMON-LISP-USER\")\n{TUNING}");
        let source = scratch.write("tuning.lisp", &text);
        self.run(&format!(":q (compile-file {source:?}) (exit-lisp 0)"));
        std::fs::remove_file(source).expect("the scratch folder is writable");
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.env("ACL2_CUSTOMIZATION", "NONE");
        command
    }

    fn run(&self, input: &str) -> Cost {
        measure(&mut self.command(), input)
    }

    pub fn book(&self, name: &str) -> PathBuf {
        self.books.join(name).with_extension("lisp")
    }

    /// Runs `form`, which must succeed, with no recorder.
    pub fn plain(&self, form: &str, settings: Settings) -> Cost {
        let tune = match settings {
            Settings::Acl2s => String::new(),
            Settings::Ours => format!("(load {:?}) (common-lisp-user::tune-lisp)", self.tuning),
        };
        let checked = format!(
            "(mv-let (erp value state) {form}
               (prog2$ (exit (if (and (not erp) (eq value :eof)) 0 2)) state))
             (exit 2)"
        );
        self.run(&format!(
            ":q\n(progn {tune} {DISCARD_OUTPUT} (lp))\n{checked}\n"
        ))
    }

    pub fn record(&self, file: &Path, scratch: &Scratch) -> Cost {
        scratch.remove_trace();
        let mut command = scratch.prover(&["record", "--acl2"]);
        measure(command.arg(&self.program).arg(file), "")
    }
}

pub fn ld(file: &Path) -> String {
    format!("(ld {file:?})")
}
