//! Printing tables in Markdown, and last of all the figures that have targets.

/// `columns` has a `|` between each two.
pub fn heading(columns: &str) {
    let rule = "---|".repeat(columns.split('|').count());
    println!("\n| {columns} |\n|{rule}");
}

#[derive(Clone, Copy)]
pub enum Unit {
    Times,
    Milliseconds,
}

pub struct Target {
    pub what: String,
    pub unit: Unit,
    pub measured: f64,
    pub most: f64,
}

#[derive(Default)]
pub struct Targets(Vec<Target>);

impl Targets {
    pub fn add(&mut self, target: Target) {
        self.0.push(target);
    }

    pub fn print(&self) {
        if self.0.is_empty() {
            return;
        }
        println!("\n## Targets");
        heading("With everything recorded | Measured | Target | Met");
        for target in &self.0 {
            let Target { measured, most, .. } = target;
            let figures = match target.unit {
                Unit::Times => format!("{measured:.2}x | {most}x"),
                Unit::Milliseconds => format!("{measured:.0} ms | {most} ms"),
            };
            let verdict = if measured <= most { "yes" } else { "no" };
            println!("| {} | {figures} | {verdict} |", target.what);
        }
    }
}
