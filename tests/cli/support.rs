//! A scratch folder with a trace in it, and the engines to record with.

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// Defines a module of tests that run `$test` on the built-in prover and on ACL2.
macro_rules! on_both_engines {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            #[test]
            fn builtin() {
                super::$test(crate::support::Lab::builtin());
            }

            #[test]
            #[ignore = "needs ACL2"]
            fn acl2() {
                super::$test(crate::support::Lab::acl2());
            }
        }
    )*};
}
pub(crate) use on_both_engines;

pub const WRAPPER: &str = env!("CARGO_BIN_EXE_prover-acl2");

pub fn acl2_program() -> String {
    std::env::var("ACL2").unwrap_or("acl2".into())
}

pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// The Lisp files in a folder of `tests/data`.
pub fn data_files(folder: &str) -> Vec<PathBuf> {
    let files = std::fs::read_dir(source("tests/data").join(folder))
        .unwrap()
        .map(|file| file.unwrap().path());
    let mut files: Vec<PathBuf> = files
        .filter(|file| file.extension().is_some_and(|it| it == "lisp"))
        .collect();
    files.sort();
    files
}

/// Text without its layout.
pub fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(
            start.elapsed() < Duration::from_secs(40),
            "gave up waiting until {what}"
        );
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[derive(Debug)]
pub struct Said {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<std::process::Output> for Said {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let said = Self {
            status: output.status.code(),
            out: text(&output.stdout),
            err: text(&output.stderr),
        };
        assert!(
            !said.err.contains("panicked") && !said.err.contains("overflowed its stack"),
            "{said:?}"
        );
        said
    }
}

impl Said {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "\n{}\n{}", self.out, self.err);
        self
    }

    /// Standard output has these, in this order, whatever the layout.
    #[track_caller]
    pub fn prints(self, parts: &[&str]) -> Self {
        let whole = squeezed(&self.out);
        let mut rest = whole.as_str();
        for part in parts.iter().map(|part| squeezed(part)) {
            let Some((_, after)) = rest.split_once(&part) else {
                panic!("no `{part}` in its place in:\n{}\n{}", self.out, self.err)
            };
            rest = after;
        }
        self
    }

    #[track_caller]
    pub fn omits(self, part: &str) -> Self {
        let has_it = squeezed(&self.out).contains(part);
        assert!(!has_it, "`{part}` is in:\n{}", self.out);
        self
    }

    #[track_caller]
    pub fn warns(self, part: &str) -> Self {
        assert!(self.err.contains(part), "no `{part}` in:\n{}", self.err);
        self
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

pub struct Lab {
    folder: tempfile::TempDir,
    pub engine: &'static str,
}

impl Lab {
    pub fn builtin() -> Self {
        Self {
            folder: tempfile::tempdir().unwrap(),
            engine: "builtin",
        }
    }

    /// `$ACL2`, or `acl2` on the `PATH`.
    pub fn acl2() -> Self {
        Self {
            engine: "acl2",
            ..Self::builtin()
        }
    }

    /// The folder of the books that came with ACL2.
    pub fn system_books() -> PathBuf {
        let lab = Self::acl2();
        let question = "(cw \"~%>>~s0~%\" (include-book-dir :system state))";
        lab.record_text(question).exits(0);
        let output = lab.rows("SELECT text FROM output").concat();
        let books = output.lines().find_map(|line| line.strip_prefix(">>"));
        books.unwrap().into()
    }

    pub fn is_acl2(&self) -> bool {
        self.engine == "acl2"
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// Writes a shell script.
    pub fn script(&self, name: &str, line: &str) -> PathBuf {
        // A child of another test could inherit a file that we had open, and keep it from running.
        let line = format!("#!/bin/sh\n{line}\n");
        self.write(&format!("{name}.text"), line);
        self.shell(&format!("cp {name}.text {name} && chmod +x {name}"))
            .exits(0);
        self.path(name)
    }

    /// The names in a folder, sorted.
    pub fn listing(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<String> = std::fs::read_dir(self.path(folder))
            .unwrap()
            .map(|it| it.unwrap().file_name().to_string_lossy().into())
            .collect();
        names.sort();
        names
    }

    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.folder.path())
            .env_remove("PROVER_DB")
            .env("PROVER", env!("CARGO_BIN_EXE_prover"));
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn wrapper(&self) -> Command {
        self.wrapper_through(WRAPPER)
    }

    /// A program that will start `prover-acl2`.
    pub fn wrapper_through(&self, program: &str) -> Command {
        let mut command = self.program(program);
        command.env("PROVER_ACL2", acl2_program());
        command
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_prover"));
        command.args(args);
        command
    }

    pub fn run(&self, args: &[&str]) -> Said {
        self.command(args).output().unwrap().into()
    }

    pub fn run_with_input(&self, args: &[&str], input: &str) -> Said {
        self.command(args)
            .stdin(std::fs::File::open(self.write("input", input)).unwrap())
            .output()
            .unwrap()
            .into()
    }

    /// Runs a shell's command line, in which `$PROVER` is the program.
    pub fn shell(&self, line: &str) -> Said {
        self.program("sh")
            .args(["-c", line])
            .output()
            .unwrap()
            .into()
    }

    pub fn start(&self, file: impl AsRef<Path>, options: &[&str]) -> Child {
        self.command(&["record", "--engine", self.engine])
            .arg(file.as_ref())
            .args(options)
            .stdin(Stdio::piped())
            .spawn()
            .unwrap()
    }

    pub fn record_with(&self, file: impl AsRef<Path>, options: &[&str]) -> Said {
        self.start(file, options).wait_with_output().unwrap().into()
    }

    #[track_caller]
    pub fn record(&self, file: impl AsRef<Path>) -> Said {
        self.record_with(file, &[]).exits(0)
    }

    #[track_caller]
    pub fn example(&self, name: &str) -> Said {
        self.record(source("examples").join(name).with_extension("lisp"))
    }

    pub fn record_text(&self, text: &str) -> Said {
        self.record_with(self.write("book.lisp", text), &[])
    }

    /// The rows, through plain SQLite, each with `|` between its values; or the error.
    pub fn try_rows(&self, sql: &str) -> rusqlite::Result<Vec<String>> {
        use rusqlite::types::ValueRef;
        let db = rusqlite::Connection::open_with_flags(
            self.path("trace.db"),
            rusqlite::OpenFlags::SQLITE_OPEN_READ_ONLY,
        )?;
        let mut statement = db.prepare(sql)?;
        let columns = statement.column_count();
        let cell = |value: ValueRef| match value {
            ValueRef::Null => String::new(),
            ValueRef::Integer(n) => n.to_string(),
            other => other.as_str().unwrap().to_owned(),
        };
        statement
            .query_map([], |row| {
                Ok((0..columns)
                    .map(|index| cell(row.get_ref_unwrap(index)))
                    .collect::<Vec<_>>()
                    .join("|"))
            })?
            .collect()
    }

    pub fn rows(&self, sql: &str) -> Vec<String> {
        self.try_rows(sql).unwrap()
    }

    pub fn count(&self, sql: &str) -> i64 {
        self.rows(sql)[0].parse().unwrap()
    }

    /// Whether this engine can run a file of `tests/data` as ACL2 8.6 does.
    pub fn can_run(&self, file: &Path) -> bool {
        let text = read(file);
        match text.lines().next() {
            Some("; needs: acl2") => self.is_acl2(),
            Some("; needs: 8.6") => self.has_geneqv() && self.is_acl2(),
            _ => true,
        }
    }

    /// ACL2 8.5's frames have no geneqv.
    pub fn has_geneqv(&self) -> bool {
        !Self {
            engine: self.engine,
            ..Self::builtin()
        }
        .record_text("")
        .exits(0)
        .out
        .contains("Version 8.5")
    }
}
