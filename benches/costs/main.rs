//! What recording and asking cost, beside ACL2 alone. docs/performance.md says how to run it.

mod measure;
mod page;
mod why;

use measure::{Cost, measure, medians};
use std::path::{Path, PathBuf};
use std::process::Command;

const ROUNDS: usize = 3;
const FLOOR_MOD: &str = "arithmetic-5/lib/floor-mod/floor-mod";
const BOOKS: [&str; 3] = ["sorting/qsort", "textbook/chap11/tautology", FLOOR_MOD];
const CORE_BOOKS: &str = "textbook/chap10/adder textbook/chap10/fact textbook/chap10/insertion-sort \
    textbook/chap10/tree textbook/chap10/ac-example textbook/chap11/perm textbook/chap11/perm-append \
    textbook/chap11/qsort textbook/chap11/mergesort textbook/chap11/compress textbook/chap11/xtr sorting/perm \
    sorting/ordered-perms sorting/convert-perm-to-how-many sorting/isort sorting/msort";
const GROUND_MISS: [&str; 3] = ["query", "subterm", "(floor x (floor y y))"];
const QUESTIONS: [&[&str]; 10] = [
    &["query", "subterm", "(floor x y)"],
    &GROUND_MISS,
    &["query", "subterm", "(:free (a b) (mod a b))"],
    &["query", "subterm", "(:free (a) (floor a (mod a a)))"],
    &["why", "default-plus-1"],
    &["why", "|(+ y x)|"],
    &["origin", "(mod x y)"],
    &["origin", "(mod x (mod y y))"],
    &["loops"],
    &["profile"],
];

struct Acl2 {
    program: PathBuf,
    books: PathBuf,
    has_brr_data: bool,
}

impl Acl2 {
    fn new(program: PathBuf, scratch: &Path) -> Self {
        let question = scratch.join("question.lisp");
        let db = scratch.join("question.db");
        let form = "(cw \"~%>~s0~%>~x1~%\" (include-book-dir :system state) (if (getpropc 'with-brr-data 'macro-body) t nil))";
        std::fs::write(&question, form).expect("the scratch folder is writable");
        // This also compiles the hooks, which is done once for each ACL2 and so is not timed.
        let said = prover(&["record", "--verbose", "--acl2"], &db)
            .arg(&program)
            .arg(question)
            .output()
            .expect("prover runs");
        let text = String::from_utf8_lossy(&said.stderr);
        let answers: Vec<&str> = text
            .lines()
            .filter_map(|line| line.strip_prefix('>'))
            .collect();
        assert!(
            answers.len() == 2,
            "{} did not answer: {text}",
            program.display()
        );
        Self {
            program,
            books: answers[0].into(),
            has_brr_data: answers[1] == "T",
        }
    }

    fn book(&self, name: &str) -> PathBuf {
        self.books.join(name).with_extension("lisp")
    }

    fn plain(&self, file: &Path, wrapper: &str) -> Cost {
        measure(
            &mut Command::new(&self.program),
            &wrapper.replace("FORM", &format!("(ld {file:?})")),
        )
    }

    fn record(&self, file: &Path, db: &Path) -> Cost {
        _ = std::fs::remove_file(db);
        measure(
            prover(&["record", "--acl2"], db)
                .arg(&self.program)
                .arg(file),
            "",
        )
    }
}

fn prover(args: &[&str], db: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_prover"));
    command.arg("--db").arg(db).args(args);
    command
}

fn count(db: &Path, sql: &str) -> i64 {
    rusqlite::Connection::open(db)
        .and_then(|db| db.query_row(sql, [], |row| row.get(0)))
        .expect("the trace opens")
}

/// The applications, and the bytes for each.
fn size(db: &Path) -> (i64, u64) {
    let applications = count(db, "SELECT sum(applications) FROM steps");
    (
        applications,
        db.metadata().expect("the trace exists").len() / applications as u64,
    )
}

fn milliseconds(question: &[&str], db: &Path) -> f64 {
    medians(
        7,
        &[&|| measure(prover(question, db).args(["--proof", "all"]), "")],
    )[0]
    .seconds
        * 1e3
}

fn heading(columns: &str) {
    println!(
        "\n| {columns} |\n|{}",
        "---|".repeat(columns.split('|').count())
    );
}

fn recording(acl2: &Acl2, db: &Path) {
    heading(
        "Book | Applications | Plain | `with-brr-data` | `record` | ACL2's memory | `prover`'s | Bytes each",
    );
    for name in BOOKS {
        let book = acl2.book(name);
        let jobs: [&dyn Fn() -> Cost; 3] = [
            &|| acl2.plain(&book, "FORM"),
            &|| acl2.record(&book, db),
            &|| acl2.plain(&book, "(with-brr-data FORM)"),
        ];
        let costs = medians(ROUNDS, &jobs[..2 + usize::from(acl2.has_brr_data)]);
        let (plain, recorded, (applications, bytes)) = (costs[0], costs[1], size(db));
        let ratio = |cost: &Cost| format!("{:.2}x", cost.seconds / plain.seconds);
        let brr_data = costs.get(2).map_or("none".into(), ratio);
        let memory = recorded.child / plain.own.max(plain.child);
        let name = name.rsplit('/').next().unwrap_or(name);
        println!(
            "| {name} | {applications} | {:.2} s | {brr_data} | {} | {memory:.2}x | {:.0} MB | {bytes} |",
            plain.seconds,
            ratio(&recorded),
            recorded.own
        );
    }
}

fn questions(db: &Path) {
    heading("On floor-mod, with `--proof all` | Time");
    for question in QUESTIONS {
        println!(
            "| `{}` | {:.0} ms |",
            question.join(" ").replace('|', "\\|"),
            milliseconds(question, db)
        );
    }
}

fn builtin(acl2: &Acl2, db: &Path) {
    let (mut sums, mut slowest, mut memory, mut events, mut admitted) =
        ([0.0; 2], 0.0_f64, 0.0_f64, 0, 0);
    for book in CORE_BOOKS.split_whitespace().map(|name| acl2.book(name)) {
        let record = || {
            _ = std::fs::remove_file(db);
            measure(
                prover(&["record", "--engine", "builtin"], db).arg(&book),
                "",
            )
        };
        let costs = medians(ROUNDS, &[&|| acl2.plain(&book, "FORM"), &record]);
        sums = [sums[0] + costs[0].seconds, sums[1] + costs[1].seconds];
        (slowest, memory) = (
            slowest.max(costs[1].seconds / costs[0].seconds),
            memory.max(costs[1].own),
        );
        events += count(db, "SELECT count(*) FROM events");
        admitted += count(db, "SELECT count(*) FROM events WHERE status = 'ok'");
    }
    heading("Events admitted | Plain ACL2 | Built-in, recording | Worst ratio | Peak memory");
    println!(
        "| {admitted} of {events} | {:.2} s | {:.2} s | {slowest:.2}x | {memory:.0} MB |",
        sums[0], sums[1]
    );
}

/// Each workload at floor-mod's size and at ten times that, run once.
fn growth(acl2: &Acl2, scratch: &Path, db: &Path) {
    let many = |times: usize| {
        format!(
            "(deflabel start)\n{}",
            format!("(ld {:?}) (ubu 'start)\n", acl2.book(FLOOR_MOD)).repeat(times)
        )
    };
    let one = |times: usize| {
        format!(
            "{}(thm (sound {} x))",
            include_str!("one-goal.lisp"),
            365_000 * times
        )
    };
    let workloads = [
        ("floor-mod, repeated", [1, 10].map(many), GROUND_MISS),
        (
            "One goal, no target twice",
            [1, 10].map(one),
            ["query", "subterm", "(left (left y))"],
        ),
    ];
    heading("Workload | Applications | `record` | Bytes each | `prover`'s memory | Ground query");
    for (name, texts, question) in workloads {
        for text in texts {
            let file = scratch.join("growth.lisp");
            std::fs::write(&file, text).expect("the scratch folder is writable");
            let (cost, (applications, bytes)) = (acl2.record(&file, db), size(db));
            println!(
                "| {name} | {applications} | {:.0} s | {bytes} | {:.0} MB | {:.0} ms |",
                cost.seconds,
                cost.own,
                milliseconds(&question, db)
            );
        }
    }
}

fn main() {
    let parts: Vec<String> = std::env::args()
        .skip(1)
        .filter(|arg| !arg.starts_with('-'))
        .collect();
    let wants = |part: &str| parts.is_empty() || parts.iter().any(|it| it == part);
    let programs = std::env::var_os("PROVER_ACL2S")
        .or(std::env::var_os("ACL2"))
        .unwrap_or_else(|| "acl2".into());
    let scratch = tempfile::tempdir().expect("there is a temporary folder");
    let db = scratch.path().join("trace.db");
    for (index, program) in std::env::split_paths(&programs).enumerate() {
        println!("\n## {}", program.display());
        let acl2 = Acl2::new(program, scratch.path());
        if wants("record") {
            recording(&acl2, &db);
            (index == 0).then(|| questions(&db));
        }
        if wants("builtin") {
            builtin(&acl2, &db);
        }
        if wants("why") && index == 0 {
            why::why(&acl2, scratch.path(), &db);
        }
        if wants("page") && index == 0 {
            page::page(&acl2, scratch.path(), &db);
        }
        if wants("growth") && index == 0 {
            growth(&acl2, scratch.path(), &db);
        }
    }
}
