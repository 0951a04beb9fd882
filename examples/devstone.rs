//! DEVStone of any kind and size, on any engine.
//!
//! `cargo run --release --example devstone -- hi 100 100 --formalism parallel --engine composed --json`

#[path = "arguments/choices.rs"]
mod choices;

use std::error::Error;
use std::io::Write;
use std::process::ExitCode;
use std::time::Instant;

use choices::one_of;
use clap::Parser;
use devs_core::{Engine, Formalism};
use devs_models::devstone::{Devstone, Kind, Setup, Shape, Work};
use serde::Serialize;

/// The most transitions in a run, which take about an hour on an interpreted engine.
const MAX_TRANSITIONS: u64 = 50_000_000_000;

/// Runs the DEVStone benchmark, and reports the transitions that its atomic models counted.
///
/// The composed engine runs the levels as a collection; the others get the true nesting.
#[derive(Parser)]
#[command(name = "devstone", allow_negative_numbers = true)]
struct Arguments {
    /// How the atomic models of a level are coupled
    #[arg(value_parser = one_of(Kind::ALL, Kind::name), ignore_case = true)]
    kind: Kind,
    /// One more than the atomic models in a level, or in the first row of HOmod
    #[arg(value_parser = whole::<usize>)]
    width: usize,
    /// The number of levels
    #[arg(value_parser = whole::<usize>)]
    depth: usize,
    /// The counts of the literature are those of Parallel DEVS
    #[arg(long, default_value = "parallel", value_parser = one_of(Formalism::ALL, Formalism::name), ignore_case = true)]
    formalism: Formalism,
    /// What runs the model
    #[arg(long, default_value = "composed", value_parser = one_of(Engine::ALL, Engine::name), ignore_case = true)]
    engine: Engine,
    /// The number of input events; each goes to every input port
    #[arg(long, default_value_t = 1, value_name = "N", value_parser = whole::<u64>)]
    events: u64,
    /// Rounds of integer arithmetic in each internal transition
    #[arg(long, default_value_t = 0, value_name = "ROUNDS", value_parser = whole::<u32>)]
    internal_work: u32,
    /// Rounds of integer arithmetic in each external transition
    #[arg(long, default_value_t = 0, value_name = "ROUNDS", value_parser = whole::<u32>)]
    external_work: u32,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

fn whole<T: std::str::FromStr<Err = std::num::ParseIntError>>(
    text: &str,
) -> Result<T, &'static str> {
    text.parse().map_err(|error: T::Err| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "the number is too large",
        _ => "expected a whole number that is not negative",
    })
}

#[derive(Serialize)]
struct Report {
    format: u32,
    kind: String,
    width: usize,
    depth: usize,
    formalism: &'static str,
    engine: &'static str,
    layout: &'static str,
    events: u64,
    atomics: u64,
    internal: u64,
    external: u64,
    build_seconds: f64,
    run_seconds: f64,
}

fn run(arguments: &Arguments) -> Result<Report, Box<dyn Error>> {
    let &Arguments {
        kind,
        width,
        depth,
        formalism,
        engine,
        events,
        ..
    } = arguments;
    let shape = Shape::new(kind, width, depth)?;
    let at_least = if formalism == Formalism::Parallel {
        shape.transitions()
    } else {
        shape.atomics()
    };
    if at_least.saturating_mul(events) > MAX_TRANSITIONS {
        return Err(format!(
            "{shape} makes at least {at_least} internal transitions for each input event, and the limit for a run is {MAX_TRANSITIONS}: choose a smaller model or fewer events"
        ).into());
    }
    let mut setup = Setup::new(shape, engine, formalism);
    setup.work = Work {
        internal: arguments.internal_work,
        external: arguments.external_work,
    };

    let began = Instant::now();
    let mut devstone = Devstone::start(setup)?;
    let built = began.elapsed();
    devstone.feed(events)?;
    let ran = began.elapsed() - built;
    let counts = devstone.counts();
    Ok(Report {
        format: 1,
        kind: kind.name().to_lowercase(),
        width,
        depth,
        formalism: formalism.name(),
        engine: engine.name(),
        layout: if engine == Engine::Composed {
            "collection"
        } else {
            "nested"
        },
        events,
        atomics: counts.atomics,
        internal: counts.internal,
        external: counts.external,
        build_seconds: built.as_secs_f64(),
        run_seconds: ran.as_secs_f64(),
    })
}

fn print(arguments: &Arguments, report: &Report) -> std::io::Result<()> {
    let out = &mut std::io::stdout().lock();
    if arguments.json {
        return writeln!(out, "{}", serde_json::to_string(report)?);
    }
    writeln!(
        out,
        "DEVStone {} {} x {}",
        arguments.kind.name(),
        report.width,
        report.depth
    )?;
    writeln!(out, "  formalism             {}", report.formalism)?;
    writeln!(out, "  engine                {}", report.engine)?;
    writeln!(out, "  layout of the levels  {}", report.layout)?;
    writeln!(out, "  input events          {}", report.events)?;
    writeln!(out, "  atomic models         {}", report.atomics)?;
    writeln!(out, "  internal transitions  {}", report.internal)?;
    writeln!(out, "  external transitions  {}", report.external)?;
    writeln!(
        out,
        "  built in              {:.3} ms",
        1e3 * report.build_seconds
    )?;
    writeln!(
        out,
        "  ran in                {:.3} ms",
        1e3 * report.run_seconds
    )
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match run(&arguments).and_then(|report| Ok(print(&arguments, &report)?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
