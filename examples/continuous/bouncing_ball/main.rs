//! A bouncing ball, as a block diagram (`diagram.rs`) or as an ODE (`equations.rs`).
//!
//! `cargo run --release --example bouncing_ball -- --method qss3 --until 2 --json`

mod ball;
mod diagram;
mod program;

use clap::Parser;
use devs_continuous::Quantum;
use devs_continuous::blocks::{Liqss, Qss, Quantiser};
use diagram::Diagram;
use program::{Flags, Method};
use std::error::Error;
use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let flags: Flags = Flags::parse();
    program::exit(match flags.method {
        Method::Qss1 => run::<1, Qss>(&flags),
        Method::Qss2 => run::<2, Qss>(&flags),
        Method::Qss3 => run::<3, Qss>(&flags),
        Method::Liqss1 => run::<1, Liqss>(&flags),
        Method::Liqss2 => run::<2, Liqss>(&flags),
        Method::Ode => return hand_over(),
    })
}

fn run<const N: usize, M: Quantiser<N>>(flags: &Flags) -> Result<(), Box<dyn Error>> {
    let diagram: Diagram<N, M> = Diagram::new(flags.ball(), Quantum::absolute(flags.quantum));
    flags.run(diagram, |diagram, time| {
        [
            diagram.height.value_at(time),
            diagram.velocity.value_at(time),
        ]
    })
}

/// Has Cargo build and run `bouncing_ball_ode` with the same flags.
///
/// Cargo shares features among all that a command at the repository's root builds. If this program
/// linked diffsol, its `num-traits/std` would change the last bits of every other program's draws. A
/// crate of your own just turns on the feature `ode`.
fn hand_over() -> ExitCode {
    let mut cargo: Command =
        Command::new(std::env::var_os("CARGO").unwrap_or(env!("CARGO").into()));
    cargo.args([
        "run",
        "--manifest-path",
        concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"),
    ]);
    cargo.args((!cfg!(debug_assertions)).then_some("--release"));
    cargo.args(["--features", "ode", "--example", "bouncing_ball_ode", "--"]);
    match cargo.args(std::env::args_os().skip(1)).status() {
        Ok(status) if status.success() => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(error) => program::exit(Err(format!(
            "cannot start Cargo, which builds the ODE solver: {error}"
        )
        .into())),
    }
}
