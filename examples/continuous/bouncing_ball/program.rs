//! The flags, the run and what is printed, for any model of the ball.

use crate::ball::Ball;
use clap::{Parser, ValueEnum};
use devs_core::observe::Filter;
use devs_core::prelude::*;
use devs_core::report::{Report, Reporter};
use std::error::Error;
use std::io::{Write, stdout};
use std::path::PathBuf;
use std::process::ExitCode;

/// Drops a ball on a floor, and lists the times of its impacts.
#[derive(Parser)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Flags {
    /// The height from which it is dropped, in metres
    #[arg(long, default_value_t = 1.0, value_parser = size)]
    height: f64,
    /// The share of its speed that it keeps in an impact
    #[arg(long, default_value_t = 0.7, value_parser = share)]
    restitution: f64,
    /// A slower rebound ends at rest, in metres a second. With 0, the impacts pile up to a fault
    #[arg(long, default_value_t = 0.1, value_parser = size)]
    rest_speed: f64,
    /// A kind of integrator block, or an ODE solver
    #[arg(long, value_enum, default_value_t = Method::Qss3, ignore_case = true)]
    pub(crate) method: Method,
    /// The absolute quantum of the integrator blocks
    #[arg(long, default_value_t = 1e-6)]
    pub(crate) quantum: f64,
    /// The end of the run, in seconds
    #[arg(long, default_value_t = 10.0, value_parser = size)]
    until: f64,
    /// Prints JSON
    #[arg(long)]
    json: bool,
    /// Writes a page with the curves
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Method {
    Qss1,
    Qss2,
    Qss3,
    Liqss1,
    Liqss2,
    Ode,
}

fn size(text: &str) -> Result<f64, &'static str> {
    let is_size = |number: &f64| (0.0..f64::INFINITY).contains(number);
    text.parse()
        .ok()
        .filter(is_size)
        .ok_or("expected a finite number, 0 or more")
}

fn share(text: &str) -> Result<f64, &'static str> {
    size(text)
        .ok()
        .filter(|&number| number <= 1.0)
        .ok_or("expected a number from 0 to 1")
}

impl Flags {
    pub(crate) fn ball(&self) -> Ball {
        Ball {
            height: self.height,
            restitution: self.restitution,
            rest_speed: self.rest_speed,
        }
    }

    /// Runs `model`, whose outputs are its impacts. `read` gives its height and velocity at a time.
    pub(crate) fn run<M: Component<Time = f64>>(
        &self,
        model: M,
        read: impl Fn(&M, f64) -> [f64; 2],
    ) -> Result<(), Box<dyn Error>> {
        let (mut sim, mut impacts): (Simulation<M>, Vec<f64>) =
            (Simulation::new(model), Vec::new());
        let note = |time: f64, _| impacts.push(time);
        if let Some(path) = &self.report {
            let mut reporter: Reporter = Reporter::new(&mut sim, &Filter::all());
            let outcome = sim
                .run()
                .until(self.until)
                .on_output(note)
                .observe(&Filter::all(), &mut reporter)
                .execute();
            Report::of_run(&reporter, &sim)
                .parameter("restitution", self.restitution)
                .write(path)?;
            outcome?;
        } else {
            sim.run().until(self.until).on_output(note).execute()?;
        }
        let ([height, velocity], steps): ([f64; 2], u64) =
            (read(sim.model(), self.until), sim.steps());
        let mut out = stdout().lock();
        if self.json {
            let results = serde_json::json!({
                "impacts": impacts, "time": self.until, "height": height, "velocity": velocity, "steps": steps,
            });
            return Ok(writeln!(out, "{results}")?);
        }
        for time in impacts {
            writeln!(out, "impact at {time:.6} s")?;
        }
        Ok(writeln!(
            out,
            "at {} s: height {height:.6} m, velocity {velocity:.6} m/s, after {steps} steps",
            self.until
        )?)
    }
}

pub(crate) fn exit(result: Result<(), Box<dyn Error>>) -> ExitCode {
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
