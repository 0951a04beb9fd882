//! Calls that come and go, each a component of its own: Poisson arrivals and exponential stays.
//!
//! `cargo run --release --example calls -- --rate 50 --stay 4 --until 10000 --seed 1 --engine composed --formalism classic --json`

#[path = "arguments/choices.rs"]
mod choices;
#[path = "arguments/numbers.rs"]
mod numbers;

use std::error::Error;
use std::io::Write;
use std::process::ExitCode;

use choices::one_of;
use clap::Parser;
use devs_core::population::Population;
use devs_core::prelude::*;
use devs_core::rand_distr::Exp1;
use devs_core::stats::Tally;
use numbers::not_negative;
use serde::Serialize;

/// The most calls that a run may expect. They take a few hours.
const MAX_CALLS: f64 = 1e11;

/// Simulates an exchange without a limit of lines. In the long run it holds rate times stay calls.
#[derive(Parser)]
#[command(name = "calls", allow_negative_numbers = true)]
struct Settings {
    /// The rate of calls
    #[arg(long, default_value_t = 50.0, value_parser = not_negative)]
    rate: f64,
    /// The mean length of a call
    #[arg(long, default_value_t = 4.0, value_parser = not_negative)]
    stay: f64,
    /// The end of the run
    #[arg(long, default_value_t = 1e4, value_parser = not_negative)]
    until: f64,
    /// The seed of the random draws
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// What runs the model
    #[arg(long, default_value = "composed", value_parser = one_of(Engine::ALL, Engine::name), ignore_case = true)]
    engine: Engine,
    /// The kind of DEVS
    #[arg(long, default_value = "classic", value_parser = one_of(Formalism::ALL, Formalism::name), ignore_case = true)]
    formalism: Formalism,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[atomic(outputs(dial))]
struct Callers {
    rate: f64,
    gap: f64,
}

impl Atomic for Callers {
    fn init(&mut self, cx: &mut Context) {
        self.delta_int(cx);
    }

    fn ta(&self) -> f64 {
        self.gap
    }

    fn output(&self, out: &mut impl Emit<CallersOut>) {
        out.emit(CallersOut::Dial);
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.gap = cx.sample::<f64>(Exp1) / self.rate;
    }
}

/// It is made with the mean length, and draws its own from that.
#[atomic(outputs(ended: f64))]
struct Call {
    length: f64,
}

impl Atomic for Call {
    fn init(&mut self, cx: &mut Context) {
        self.length *= cx.sample::<f64>(Exp1);
    }

    fn ta(&self) -> f64 {
        self.length
    }

    fn output(&self, out: &mut impl Emit<CallOut>) {
        out.emit(CallOut::Ended(self.length));
    }
}

#[atomic(inputs(entry: f64))]
#[derive(Default)]
struct Log {
    lengths: Tally,
}

impl Atomic for Log {
    fn delta_ext(&mut self, LogIn::Entry(length): LogIn, _: &mut Context) {
        self.lengths.record(length);
    }
}

coupled! {
    struct Exchange {
        params { stay: f64 }
        components { callers: Callers, calls: Population<Call>, log: Log }
        couplings {
            callers.dial -> calls.add map |_| Call { length: self.stay };
            calls[..].ended -> log.entry;
            calls[number].ended -> calls.remove map |_| number;
        }
    }
}

/// A figure that does not exist, such as the mean length of no calls, is `null`.
#[derive(Serialize)]
struct Summary {
    format: u32,
    created: usize,
    size: usize,
    mean_size: Option<f64>,
    mean_length: Option<f64>,
    steps: u64,
}

fn simulate(settings: &Settings) -> Result<Summary, Box<dyn Error>> {
    if settings.rate * settings.until > MAX_CALLS {
        return Err(
            format!("--rate times --until is more than the limit of {MAX_CALLS:e} calls").into(),
        );
    }
    let exchange: Exchange = Exchange {
        stay: settings.stay,
        callers: Callers {
            rate: settings.rate,
            gap: NEVER,
        },
        calls: Population::new(),
        log: Log::default(),
    };
    let mut simulation: Simulation<Exchange> = (Simulation::new(exchange)
        .seed(settings.seed)
        .engine(settings.engine))
    .formalism(settings.formalism);
    simulation.run_until(settings.until)?;
    let Exchange { calls, log, .. } = simulation.model();
    Ok(Summary {
        format: 1,
        created: calls.created(),
        size: calls.len(),
        mean_size: calls.size().mean(settings.until),
        mean_length: log.lengths.mean(),
        steps: simulation.steps(),
    })
}

fn print(summary: &Summary, json: bool) -> Result<(), Box<dyn Error>> {
    let mut out = std::io::stdout().lock();
    if json {
        return Ok(writeln!(out, "{}", serde_json::to_string(summary)?)?);
    }
    let shown =
        |figure: Option<f64>| figure.map_or("no value".into(), |figure| format!("{figure:.4}"));
    writeln!(out, "created      {}", summary.created)?;
    writeln!(out, "size         {}", summary.size)?;
    writeln!(out, "mean size    {}", shown(summary.mean_size))?;
    writeln!(out, "mean length  {}", shown(summary.mean_length))?;
    Ok(writeln!(out, "steps        {}", summary.steps)?)
}

fn main() -> ExitCode {
    let settings: Settings = Settings::parse();
    match simulate(&settings).and_then(|summary| print(&summary, settings.json)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
