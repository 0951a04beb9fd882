//! Benchmarks as ratios: contenders take turns within one run, and each result is checked before
//! its time counts.
//!
//! A benchmark is a module with a `run` function, called from the `main.rs` of its folder. Keep a
//! contender's turn to about a tenth of a second, and build its model inside its closure, so that
//! a comparison left out by a filter costs nothing.
//!
//! ```no_run
//! use std::hint::black_box;
//!
//! fn run(bench: &mut devs_bench::Bench) {
//!     const TERMS: u64 = 1_000_000;
//!     bench
//!         .compare("sum", TERMS, "term")
//!         .contender("hand-written", |timer| timer.time(|| (1..=black_box(TERMS)).sum::<u64>()))
//!         .contender("composed", |timer| {
//!             let terms: Vec<u64> = (1..=TERMS).collect(); // not timed
//!             timer.time(|| terms.iter().sum())
//!         })
//!         .tracked()
//!         .check(|&sum| sum == TERMS * (TERMS + 1) / 2)
//!         .at_most("composed", 1.2, "hand-written")
//!         .run();
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     devs_bench::main(&[run])
//! }
//! ```

pub mod blocks;
pub mod by_hand;
mod comparison;
mod instructions;
mod options;
mod report;
pub mod router;
mod timer;
pub mod turns;

use std::path::Path;
use std::process::ExitCode;

pub use comparison::{Comparison, Costs};
use options::{Mode, Options};
use report::Report;
pub use timer::Timer;

/// Runs the modules that the command line asks for and prints their table.
///
/// Fails if a contender gave a wrong result or an instruction count rose, never for a time.
pub fn main(modules: &[fn(&mut Bench)]) -> ExitCode {
    let options = Options::from_command_line();
    match options.mode {
        Mode::Skip => return ExitCode::SUCCESS,
        Mode::Instructions { save } => return instructions::main(&options.filters, save),
        _ => {}
    }
    let mut bench = Bench {
        options,
        report: Report::default(),
        failures: Vec::new(),
    };
    for module in modules {
        module(&mut bench);
    }
    print!("{}", bench.report);
    for failure in &bench.failures {
        eprintln!("error: {failure}");
    }
    if bench.failures.is_empty() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

/// One run of a benchmark program.
pub struct Bench {
    options: Options,
    report: Report,
    failures: Vec<String>,
}

impl Bench {
    /// Starts a comparison in which one turn does `count` of some `unit` of work, such as a job.
    pub fn compare<'a, R>(
        &'a mut self,
        name: impl Into<String>,
        count: u64,
        unit: &'static str,
    ) -> Comparison<'a, R> {
        Comparison::new(self, name.into(), count, unit)
    }

    /// Whether to take the measurement `name`, for one that is not a comparison.
    pub fn wants(&self, name: &str) -> bool {
        self.selects(name) && matches!(self.options.mode, Mode::Time | Mode::Check)
    }

    /// Whether `--all` asks for the slow measurements too.
    pub fn all(&self) -> bool {
        self.options.all
    }

    /// Where `--chart` asks for a chart to be written.
    pub fn chart_path(&self) -> Option<&Path> {
        self.options.chart.as_deref()
    }

    /// Adds a figure that is not a ratio of times to the table, with the most that it should be.
    pub fn figure(&mut self, name: &str, value: f64, unit: &str, at_most: Option<f64>) {
        self.report.figure(name, value, unit, at_most);
    }

    /// Adds a table of the benchmark's own after the usual ones, unless it has no rows. A heading
    /// that starts with `>` is set to the right.
    pub fn table<const N: usize>(
        &mut self,
        title: &str,
        headings: [&str; N],
        rows: &[[String; N]],
    ) {
        if !rows.is_empty() {
            self.report.own += &format!("\n{title}\n{}", report::table(headings, rows));
        }
    }

    /// Makes the run end in failure, with this reason after its table.
    pub fn fail(&mut self, reason: impl Into<String>) {
        self.failures.push(reason.into());
    }

    /// Whether `name` passes the filters; under `--list`, it is printed instead.
    fn selects(&self, name: &str) -> bool {
        let filters = &self.options.filters;
        let selected = filters.is_empty() || filters.iter().any(|filter| name.contains(filter));
        if selected && self.options.mode == Mode::List {
            println!("{name}");
            return false;
        }
        selected
    }
}
