//! Timing whole processes, and watching their peak memory through Linux's `/proc`.

use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub const ROUNDS: usize = 5;
/// For floor-mod, which takes ten times as long as the rest.
pub const FEWER_ROUNDS: usize = 3;

/// The unit of the times in `/proc`, which Linux fixes.
const TICKS_A_SECOND: f64 = 100.0;
/// In `/proc/self/stat`, after the name: the user and system times of the children waited for.
const CHILDREN_TIMES: std::ops::Range<usize> = 13..15;

pub type Job<'a> = &'a dyn Fn() -> Cost;

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub seconds: f64,
    /// In the user's code and the system's, of the process and all that it waited for.
    pub processor_seconds: f64,
    /// Peak resident megabytes of the process itself, and of the largest under it.
    pub own: f64,
    pub child: f64,
}

impl Cost {
    /// The better of the two in each respect, which may be better than either.
    pub fn least(one: Self, other: Self) -> Self {
        Self {
            seconds: one.seconds.min(other.seconds),
            processor_seconds: one.processor_seconds.min(other.processor_seconds),
            own: one.own.min(other.own),
            child: one.child.min(other.child),
        }
    }
}

fn children_seconds() -> f64 {
    let stat = std::fs::read_to_string("/proc/self/stat").expect("this is Linux");
    let (_, after_name) = stat.rsplit_once(')').expect("the name is in parentheses");
    let fields = Vec::from_iter(after_name.split_whitespace());
    let ticks = |field: &&str| field.parse::<f64>().expect("a time is a number");
    fields[CHILDREN_TIMES].iter().map(ticks).sum::<f64>() / TICKS_A_SECOND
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
    let earlier_children = children_seconds();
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
                cost.own = cost.own.max(peak(pid));
                cost.child = cost.child.max(largest_descendant(pid));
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
            processor_seconds: children_seconds() - earlier_children,
            ..watcher.join().expect("the watcher ends")
        }
    })
}

/// Runs the jobs in turn, `rounds` times over, so that a slow spell of the machine touches them all.
pub fn medians(rounds: usize, jobs: &[Job]) -> Vec<Cost> {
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
            processor_seconds: median(job, |it| it.processor_seconds),
            own: median(job, |it| it.own),
            child: median(job, |it| it.child),
        })
        .collect()
}
