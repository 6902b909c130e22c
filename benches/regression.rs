//! A regression of community books under cert.pl, with and without the recorder.
//! docs/regression.md says how to run it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const WRAPPER: &str = env!("CARGO_BIN_EXE_prover-acl2");
const JOBS: &str = "2";
/// cert.pl also certifies all that these include.
const BOOKS: &str = "arithmetic/top-with-meta arithmetic-3/top ordinals/ordinals \
    data-structures/list-theory data-structures/alist-theory data-structures/set-theory \
    sorting/isort sorting/msort \
    textbook/chap10/ac-example textbook/chap10/adder textbook/chap10/compiler textbook/chap10/fact \
    textbook/chap10/insertion-sort textbook/chap10/tree \
    textbook/chap11/compress textbook/chap11/encap textbook/chap11/finite-sets \
    textbook/chap11/how-many-soln1 textbook/chap11/how-many-soln2 textbook/chap11/mergesort \
    textbook/chap11/perm-append textbook/chap11/qsort textbook/chap11/starters \
    textbook/chap11/summations textbook/chap11/tautology textbook/chap11/xtr textbook/chap11/xtr2";
/// The folders that those are in.
const FOLDERS: &str = "arithmetic arithmetic-3 build cowles data-structures meta misc ordinals \
    sorting std textbook xdoc";
/// What certification makes, which must not be copied.
const PRODUCTS: [&str; 7] = ["cert", "port", "out", "fasl", "lx64fsl", "o", "db"];

struct Outcome {
    seconds: f64,
    /// From the copy's root, in order.
    certificates: Vec<PathBuf>,
}

fn acl2() -> String {
    std::env::var("ACL2").unwrap_or("acl2".into())
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in folder.read_dir().expect("the folder can be read") {
        let path = entry.expect("the folder can be read").path();
        if path.is_dir() {
            files.extend(files_under(&path));
        } else if path.is_file() {
            files.push(path);
        }
    }
    files.sort();
    files
}

fn with_extension(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut files = files_under(folder);
    files.retain(|file| file.extension().is_some_and(|it| it == extension));
    files
}

/// Where `command`'s ACL2 has its books.
fn system_books(command: &mut Command) -> PathBuf {
    let question = b"(cw \"~%>>~s0~%\" (include-book-dir :system state))\n";
    command.env("PROVER_ACL2", acl2());
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().expect("ACL2 starts");
    let mut input = child.stdin.take().expect("its input is a pipe");
    input.write_all(question).expect("ACL2 reads");
    drop(input);
    let said = child.wait_with_output().expect("ACL2 ends");
    let text = String::from_utf8_lossy(&said.stdout);
    let answer = text.lines().find_map(|line| line.strip_prefix(">>"));
    answer.expect("ACL2 names its books").into()
}

fn copy_sources(installed: &Path, copy: &Path) {
    _ = std::fs::remove_dir_all(copy);
    for folder in FOLDERS.split_whitespace() {
        for file in files_under(&installed.join(folder)) {
            let extension = file.extension().unwrap_or_default();
            if PRODUCTS.iter().any(|product| extension == *product) {
                continue;
            }
            let target = copy.join(file.strip_prefix(installed).expect("it is under it"));
            std::fs::create_dir_all(target.with_file_name("")).expect("the copy is writable");
            std::fs::copy(&file, target).expect("the copy is writable");
        }
    }
}

fn certify(program: &str, copy: &Path, books: &[String]) -> Outcome {
    // Through the wrapper, this also compiles the hooks, which is done once and so is not timed.
    let seen = system_books(Command::new(program).env("ACL2_SYSTEM_BOOKS", copy));
    assert!(
        seen.canonicalize().ok() == copy.canonicalize().ok(),
        "{} overrides $ACL2_SYSTEM_BOOKS. Set $ACL2 to the saved_acl2 behind it.",
        acl2()
    );
    let log = std::fs::File::create(copy.join("cert.log")).expect("the copy is writable");
    let mut command = Command::new(copy.join("build/cert.pl"));
    command.args(["--keep-going", "-j", JOBS, "--acl2", program]);
    command.args(books).current_dir(copy).stdout(log);
    command.env("ACL2_SYSTEM_BOOKS", copy);
    command.env("PROVER_ACL2", acl2());

    let start = Instant::now();
    let status = command.status().expect("cert.pl runs");
    let seconds = start.elapsed().as_secs_f64();
    if !status.success() {
        println!("cert.pl failed: see {}/cert.log.", copy.display());
    }
    let from_root = |file: &PathBuf| file.strip_prefix(copy).expect("it is under it").into();
    Outcome {
        seconds,
        certificates: with_extension(copy, "cert").iter().map(from_root).collect(),
    }
}

fn main() {
    // Cargo passes `--bench`.
    let mut books = Vec::from_iter(std::env::args().skip(1).filter(|it| !it.starts_with('-')));
    if books.is_empty() {
        books.extend(BOOKS.split_whitespace().map(String::from));
    }
    let installed = system_books(&mut Command::new(acl2()));
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("regression");
    let plain_copy = scratch.join("plain");
    let recorded_copy = scratch.join("recorded");
    copy_sources(&installed, &plain_copy);
    copy_sources(&installed, &recorded_copy);

    let plain = certify(&acl2(), &plain_copy, &books);
    let recorded = certify(WRAPPER, &recorded_copy, &books);
    assert_eq!(plain.certificates, recorded.certificates);
    let megabytes = |file: &PathBuf| file.metadata().expect("it is there").len() as f64 / 1e6;
    let sizes = Vec::from_iter(with_extension(&recorded_copy, "db").iter().map(megabytes));

    println!("| Books | Traces | Plain | Recorded | Mean trace | Largest |");
    println!("|---|---|---|---|---|---|");
    println!(
        "| {} | {} | {:.1} s | {:.2}x | {:.2} MB | {:.2} MB |",
        plain.certificates.len(),
        sizes.len(),
        plain.seconds,
        recorded.seconds / plain.seconds,
        sizes.iter().sum::<f64>() / sizes.len() as f64,
        sizes.iter().copied().fold(0.0, f64::max),
    );
    println!(
        "\nThe recorded copy is kept in {}.",
        recorded_copy.display()
    );
}
