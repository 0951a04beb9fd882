//! A call centre whose callers hang up: M/M/c/K with exponential patience, with a process for each call.
//!
//! `cargo run --release --example call_centre -- --servers 2 --places 4 --arrival 3 --service 1 --patience 0.5 --until 1e6 --seed 1 --json`

#[path = "arguments/numbers.rs"]
mod numbers;

use std::error::Error;
use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use devs_core::rand_distr::Exp1;
use devs_process::prelude::*;
use numbers::not_negative;
use serde::Serialize;

/// The most calls that a run may expect. They take a few hours.
const MAX_CALLS: f64 = 1e11;

/// Simulates a call centre, and prints the shares of the calls that are lost.
#[derive(Clone, Debug, Parser)]
#[command(name = "call_centre", allow_negative_numbers = true)]
struct Settings {
    /// The agents who answer
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u32).range(1..))]
    servers: u32,
    /// How many callers can wait. One who finds these places taken is rejected.
    #[arg(long, default_value_t = 4)]
    places: usize,
    /// The rate of calls
    #[arg(long, default_value_t = 3.0, value_parser = not_negative)]
    arrival: f64,
    /// The rate at which an agent ends a call
    #[arg(long, default_value_t = 1.0, value_parser = not_negative)]
    service: f64,
    /// The rate at which a waiting caller hangs up; 0 for callers who never do
    #[arg(long, default_value_t = 0.5, value_parser = not_negative)]
    patience: f64,
    /// The end of the run
    #[arg(long, default_value_t = 1e6, value_parser = not_negative)]
    until: f64,
    /// The seed of the random draws
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[atomic]
struct CallCentre {
    settings: Settings,
    agents: Resource,
    arrivals: u64,
    rejected: u64,
    reneged: u64,
    processes: Processes<Self>,
}

/// An exponential time. At a rate of 0 it never ends.
fn draw(cx: &mut Process<CallCentre>, rate: f64) -> f64 {
    if rate > 0.0 {
        cx.sample::<f64>(Exp1) / rate
    } else {
        NEVER
    }
}

#[processes]
impl CallCentre {
    #[start]
    async fn line(&mut self, cx: &mut Process<Self>) {
        loop {
            hold(draw(cx, self.settings.arrival)).await;
            self.arrivals += 1;
            if self.agents.free(cx.now()) > 0 || self.agents.queue_len() < self.settings.places {
                cx.spawn(Self::call());
            } else {
                self.rejected += 1;
            }
        }
    }

    async fn call(&mut self, cx: &mut Process<Self>) {
        let patience: f64 = draw(cx, self.settings.patience);
        if self.agents.acquire().within(patience).await.is_some() {
            hold(draw(cx, self.settings.service)).await;
            self.agents.release(cx);
        } else {
            self.reneged += 1;
        }
    }
}

/// A figure that does not exist, such as a share of no calls, is `null`.
#[derive(Serialize)]
struct Summary {
    format: u32,
    arrivals: u64,
    rejected: Option<f64>,
    reneged: Option<f64>,
    length: Option<f64>,
    wait: Option<f64>,
    utilisation: Option<f64>,
}

fn simulate(settings: &Settings) -> Result<Summary, Box<dyn Error>> {
    if settings.arrival * settings.until > MAX_CALLS {
        return Err(format!(
            "--arrival times --until is more than the limit of {MAX_CALLS:e} calls"
        )
        .into());
    }
    let model = CallCentre {
        settings: settings.clone(),
        agents: Resource::new(settings.servers),
        arrivals: 0,
        rejected: 0,
        reneged: 0,
        processes: Processes::new(),
    };
    let mut simulation = Simulation::new(model).seed(settings.seed);
    simulation.run_until(settings.until)?;
    let centre: &CallCentre = simulation.model();
    let share = |calls: u64| (centre.arrivals > 0).then(|| calls as f64 / centre.arrivals as f64);
    Ok(Summary {
        format: 1,
        arrivals: centre.arrivals,
        rejected: share(centre.rejected),
        reneged: share(centre.reneged),
        length: centre.agents.waiting().length.mean(settings.until),
        wait: centre.agents.waiting().wait.mean(),
        utilisation: centre.agents.utilisation(settings.until),
    })
}

fn print(summary: &Summary, json: bool) -> Result<(), Box<dyn Error>> {
    let mut out = std::io::stdout().lock();
    if json {
        return Ok(writeln!(out, "{}", serde_json::to_string(summary)?)?);
    }
    writeln!(out, "arrivals     {}", summary.arrivals)?;
    for (name, figure, meaning) in [
        ("rejected", summary.rejected, "of the arrivals"),
        ("reneged", summary.reneged, "of the arrivals"),
        ("length", summary.length, "callers waiting, on average"),
        (
            "wait",
            summary.wait,
            "on average, for those who were answered",
        ),
        ("utilisation", summary.utilisation, "of the agents' time"),
    ] {
        match figure {
            Some(figure) => writeln!(out, "{name:12} {figure:.4} {meaning}")?,
            None => writeln!(out, "{name:12} no value")?,
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let settings = Settings::parse();
    match simulate(&settings).and_then(|summary| print(&summary, settings.json)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
