//! Timing whole processes, and watching their peak memory through Linux's `/proc`.

use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub seconds: f64,
    /// Peak resident megabytes of the process itself, and of the largest under it.
    pub own: f64,
    pub child: f64,
}

fn peak(pid: u32) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{pid}/status")).unwrap_or_default();
    let kilobytes = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?
            .split_whitespace()
            .next()?
            .parse::<f64>()
            .ok()
    });
    kilobytes.unwrap_or(0.0) * 1024.0 / 1e6
}

fn largest_descendant(pid: u32) -> f64 {
    let children =
        std::fs::read_to_string(format!("/proc/{pid}/task/{pid}/children")).unwrap_or_default();
    let children = children
        .split_whitespace()
        .filter_map(|child| child.parse().ok());
    children
        .map(|child| peak(child).max(largest_descendant(child)))
        .fold(0.0, f64::max)
}

/// Runs `command` on `input`. It must end with status 0, or 1 for nothing found.
pub fn measure(command: &mut Command, input: &str) -> Cost {
    let start = Instant::now();
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .expect("the program starts");
    _ = child
        .stdin
        .take()
        .expect("its input is a pipe")
        .write_all(input.as_bytes());
    let pid = child.id();
    let ended = AtomicBool::new(false);
    std::thread::scope(|scope| {
        let watcher = scope.spawn(|| {
            let mut cost = Cost::default();
            while !ended.load(Relaxed) {
                (cost.own, cost.child) = (
                    cost.own.max(peak(pid)),
                    cost.child.max(largest_descendant(pid)),
                );
                std::thread::sleep(
                    (start.elapsed() / 20)
                        .clamp(Duration::from_millis(2), Duration::from_millis(50)),
                );
            }
            cost
        });
        let status = child.wait().expect("the program ends");
        let seconds = start.elapsed().as_secs_f64();
        ended.store(true, Relaxed);
        assert!(
            matches!(status.code(), Some(0 | 1)),
            "{command:?} ended with {status}"
        );
        Cost {
            seconds,
            ..watcher.join().expect("the watcher ends")
        }
    })
}

/// Runs the jobs in turn, `rounds` times over, so that a slow spell of the machine touches them all.
pub fn medians(rounds: usize, jobs: &[&dyn Fn() -> Cost]) -> Vec<Cost> {
    let all: Vec<Vec<Cost>> = (0..rounds)
        .map(|_| jobs.iter().map(|job| job()).collect())
        .collect();
    let median = |job: usize, field: fn(&Cost) -> f64| {
        let mut values: Vec<f64> = all.iter().map(|round| field(&round[job])).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    (0..jobs.len())
        .map(|job| Cost {
            seconds: median(job, |it| it.seconds),
            own: median(job, |it| it.own),
            child: median(job, |it| it.child),
        })
        .collect()
}
