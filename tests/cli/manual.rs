//! The manual's worked examples, and the help.

use crate::support::{Lab, read, source};

/// In a `console` block, each `$ prover` line is run, and the lines under it must be in its answer.
/// `...` stands for lines left out.
#[test]
fn the_worked_examples_are_true() {
    let mut commands = 0;
    for page in ["README.md", "docs/commands.md", "docs/why.md"] {
        for block in read(source(page))
            .split("```console\n")
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap())
        {
            let lab = Lab::builtin();
            std::os::unix::fs::symlink(source("examples"), lab.path("examples")).unwrap();
            for (line, answer) in format!("\n{block}")
                .split("\n$ ")
                .skip(1)
                .map(|example| example.split_once('\n').unwrap_or((example, "")))
            {
                let line = line
                    .replace("prover record", "prover record --engine builtin")
                    .replace("prover ", "\"$PROVER\" ");
                lab.shell(&line)
                    .exits(0)
                    .prints(&answer.split("...").collect::<Vec<_>>());
                commands += 1;
            }
        }
    }
    assert!(commands > 15);
}

#[test]
fn each_command_has_an_example_and_completions() {
    let lab = Lab::builtin();
    let help = lab.run(&["--help"]).exits(0).out;
    let completions = lab.run(&["completions", "bash"]).exits(0).out;
    let lines = help
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .take_while(|line| !line.is_empty());
    let commands: Vec<&str> = lines
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert_eq!(commands.len(), 18);
    for command in commands {
        lab.run(&[command, "--help"])
            .exits(0)
            .prints(&["Example:", &format!("prover {command}")]);
        assert!(
            completions.contains(command)
                && read(source("docs/commands.md")).contains(&format!("prover {command}")),
            "{command}"
        );
    }
}
