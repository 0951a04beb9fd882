//! One HTML page about a run or a study, which works offline and stays under 5 MB.
//!
//! ```
//! use devs_core::observe::Filter;
//! use devs_core::prelude::*;
//! use devs_core::report::{Reporter, Report};
//!
//! #[atomic]
//! struct Lamp { on: bool }
//!
//! impl Atomic for Lamp {
//!     fn ta(&self) -> f64 { 2.0 }
//!     fn delta_int(&mut self, _: &mut Context) { self.on = !self.on }
//! }
//!
//! let (mut sim, filter) = (Simulation::new(Lamp { on: false }), Filter::all());
//! let mut reporter = Reporter::new(&mut sim, &filter);
//! let outcome = sim.run().until(100.0).observe(&filter, &mut reporter).execute();
//! // Made before the outcome is looked at, so that a fault gets its page too.
//! let html = Report::of_run(&reporter, &sim).parameter("period", 2.0).to_html();
//! outcome?;
//! assert!(html.contains("50 transitions"));
//! # Ok::<(), Fault>(())
//! ```

mod animation;
mod counts;
mod curve;
mod events;
mod figures;
mod grid;
mod html;
mod lane;
mod reporter;
mod restate;
mod run;
mod series;
mod signals;
mod study;

pub use reporter::Reporter;
#[cfg(feature = "cli")]
pub(crate) use restate::restate;

use crate::kernel::description::inspect::Inspect;
use crate::kernel::description::structure::Structure;
use crate::simulation::{Model, Simulation, Warning};
use crate::tools::calendar::Calendar;
use crate::tools::diagram::{Diagram, Format};
use crate::tools::study::Results;
use crate::tools::words::clipped;
use std::path::Path;
use std::prelude::rust_2024::*;
use std::{fmt, format, io};

// With the page's own code, these add up to less than 5,000,000 bytes.
const DATA_BYTES: usize = 3_500_000;
const DIAGRAM_BYTES: usize = 1_000_000;
const PARAMETERS: usize = 200;
const WARNINGS: usize = 30;
/// The most characters of a warning.
const SENTENCE: usize = 500;
/// The most characters of a parameter's name or value, or of the title.
const WORDS: usize = 100;

/// The page for a run or a study.
#[derive(Clone)]
#[must_use]
pub struct Report {
    title: String,
    parameters: Vec<(String, String)>,
    /// The first warnings, and how many there are in all.
    warnings: (Vec<String>, usize),
    /// SVG.
    diagram: Option<String>,
    /// JSON, for the page's scripts.
    data: String,
    calendar: Option<serde_json::Value>,
}

impl Report {
    /// The report of the run that `reporter` watched. If `simulation` has had a fault, the page
    /// starts with it and with the last steps before it.
    pub fn of_run<M: Model>(reporter: &Reporter, simulation: &Simulation<M>) -> Self {
        let warnings = simulation.warnings();
        let ending = run::Ending::of(reporter, simulation, &warnings);
        let title = reporter.structure.type_name(Structure::ROOT);
        let count = |node, port| reporter.counts.total(&reporter.structure, node, port);
        let data = |halvings| run::data(reporter, &ending, halvings);
        Self::fitted(title, |less| {
            animation::add(data(less), reporter, simulation, less)
        })
        .diagram(&Diagram::counted(&reporter.structure, Some(&count)))
        .warnings(&warnings)
    }

    /// The report of a study: its intervals, sweep curves, histograms and failures.
    pub fn of_study(results: &Results) -> Self {
        Self::fitted(&results.name, |halvings| study::data(results, halvings))
            .warn(results.warning_lines())
    }

    /// Lists further warnings at the top of the page, such as those of a runner. The simulation's
    /// or the study's own are there already. The first 30 are shown.
    pub fn warnings(self, warnings: &[Warning]) -> Self {
        self.warn(warnings.iter().map(Warning::to_string))
    }

    fn warn(mut self, sentences: impl Iterator<Item = String>) -> Self {
        let (shown, count) = &mut self.warnings;
        for sentence in sentences {
            *count += 1;
            if shown.len() < WARNINGS {
                shown.push(clipped(&sentence, SENTENCE));
            }
        }
        self
    }

    /// Asks for less and less detail until the data fit.
    fn fitted(title: &str, data: impl Fn(u32) -> serde_json::Value) -> Self {
        let mut attempts = (0..usize::BITS).map(|halvings| html::embedded(&data(halvings)));
        let data = attempts.find(|data| data.len() <= DATA_BYTES);
        Self {
            title: clipped(title, WORDS),
            parameters: Vec::new(),
            warnings: (Vec::new(), 0),
            diagram: None,
            calendar: None,
            data: data.expect("nothing of variable size is left after so many halvings"),
        }
    }

    /// Shows this diagram. A run's report has one already, and a study's has none.
    pub fn diagram(mut self, diagram: &Diagram) -> Self {
        let cut = (0..32)
            .rev()
            .map(|levels| diagram.clone().depth(levels).render(Format::Svg));
        let mut attempts = std::iter::once(diagram.render(Format::Svg)).chain(cut);
        self.diagram = attempts.find(|svg| svg.len() <= DIAGRAM_BYTES);
        self
    }

    /// Names the unit of time, and shows dates if `calendar` has an origin that is one. A runner's
    /// own calendar has the origin that its input files gave.
    pub fn calendar(mut self, calendar: &Calendar) -> Self {
        self.calendar = calendar.page_data();
        self
    }

    /// Lists a parameter at the top of the page. The first 200 are shown.
    pub fn parameter(mut self, name: &str, value: impl Inspect) -> Self {
        if self.parameters.len() < PARAMETERS {
            self.parameters.push((
                clipped(name, WORDS),
                clipped(&value.inspect().to_string(), WORDS),
            ));
        }
        self
    }

    /// The page. Equal runs give equal text, whichever engine made them.
    #[must_use]
    pub fn to_html(&self) -> String {
        html::page(self)
    }

    /// Writes the page. An existing file is replaced only by a complete one.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let path = path.as_ref();
        devs_text::write(path, self.to_html()).map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("cannot write the report {}: {error}", path.display()),
            )
        })
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("title", &self.title)
            .finish_non_exhaustive()
    }
}
