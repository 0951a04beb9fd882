//! One run, from building the model to printing its summary.

use super::limits::Limits;
use super::options::Finish;
use super::outside::Outside;
use super::progress::Progress;
use super::summary::Summary;
use super::watch::Watchers;
use super::{Error, Options, Subject, interrupt};
use crate::kernel::model::{Time, last_by};
use crate::simulation::{Model, Simulation, Stop, Warning, WarningKind};
use crate::tools::calendar::Calendar;
use crate::tools::study::warning_text;
use std::time::Duration;

/// How long the engine runs before progress is shown and Ctrl-C is looked for.
const STRETCH: Duration = Duration::from_millis(100);

pub(super) fn run<M: Model>(
    options: &Options,
    subject: &Subject<'_, M>,
    finish: Finish<'_, M>,
) -> Result<(), Error> {
    let parameters = options.settings.parameters(subject.defaults)?;
    let simulation = options.engine.simulation(subject, &parameters)?;
    let mut simulation = options.replication.single(simulation);
    options.outside.check(options)?;
    let calendar: Calendar = options.calendar()?;
    let limits: Limits = options.limits.resolve(&calendar)?;
    let warm_up: Option<f64> = options.replication.warm_up(limits.until, &calendar)?;
    let mut outside = Outside::open(&options.outside, &simulation, calendar.clone())?;
    let mut watchers = Watchers::open(options, &mut simulation, &calendar)?;
    interrupt::listen();
    let outcome = drive(
        &mut simulation,
        options,
        (&limits, warm_up),
        &mut watchers,
        &mut outside,
    );
    let calendar: Calendar = outside.calendar();
    let (of_inputs, timing) = (outside.warnings(), outside.finish());
    let watched = watchers.finish(options, &simulation, &parameters, &of_inputs, &calendar);
    let warnings = [of_inputs, simulation.warnings()].concat();
    let results = finish(simulation.ended_model());
    let ended = watched
        .and(outcome)
        .and_then(|stop| Ok((stop, timing?, results?)));
    // A warning may explain a fault, but a fault needs no word of the inputs after it.
    let explaining = |warning: &&Warning| warning.kind() != WarningKind::UnusedInputs;
    let (stop, timing, results) = ended.inspect_err(|error| {
        if !matches!(error, Error::ClosedPipe) {
            super::note(warning_text(warnings.iter().filter(explaining)));
        }
    })?;
    let summary = Summary::of(
        &simulation,
        subject.name,
        stop,
        &options.engine,
        &parameters,
        timing,
        &warnings,
    )
    .calendar(calendar)
    .results(results);
    let mut printed = Ok(());
    if options.outside.takes_stdout() {
        super::note(&summary);
    } else if !options.watch.takes_stdout() {
        printed = options.summary.print(&summary);
    }
    super::note(warning_text(warnings.iter()));
    printed?;
    if stop == Stop::Budget {
        Err(Error::Interrupted)
    } else {
        Ok(())
    }
}

/// Runs to the limits. [`Stop::Budget`] means that Ctrl-C ended the run. Without an observer this
/// is the engine's plain loop.
fn drive<M: Model>(
    simulation: &mut Simulation<M>,
    options: &Options,
    (limits, mut warm_up): (&Limits, Option<f64>),
    watchers: &mut Watchers,
    outside: &mut Outside<M>,
) -> Result<Stop, Error> {
    let mut progress = Progress::new(limits);
    loop {
        let until = last_by(warm_up.or(limits.until).unwrap_or(f64::INFINITY));
        let steps = limits.steps.unwrap_or(u64::MAX) - simulation.steps();
        let mut run = simulation.run().until(until).steps(steps).budget(STRETCH);
        if let Some((filter, observer)) = watchers.observation() {
            run = run.observe(filter, observer);
        }
        let stop = outside.execute(run)?;
        if stop == Stop::Time && warm_up.take().is_some() {
            simulation.reset_statistics();
            outside.reset_statistics();
        } else if stop != Stop::Budget || interrupt::asked() {
            return Ok(stop);
        }
        watchers.flush();
        if !options.outside.is_interactive() {
            progress.show(simulation.now().as_f64(), simulation.steps());
        }
    }
}
