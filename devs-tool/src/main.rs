//! The `devs` command.

mod commands;

use clap::Parser;
use std::process::ExitCode;

/// Runs, checks and translates DEVS models written in DEVSIF.
#[derive(Parser)]
#[command(name = "devs", version)]
enum Command {
    /// Simulate a model
    Run(Box<commands::run::Run>),
    /// Report every mistake in a file, and warn of uncoupled ports
    Check(commands::check::Check),
    /// Print the Classic composition of a model as one atomic model
    Compose(commands::compose::Compose),
    /// Print a Rust program that simulates a model
    Generate(commands::generate::Generate),
    /// Print a diagram of a model's structure
    Diagram(commands::diagram::Diagram),
    /// Show where two JSON Lines traces first part
    Diff(commands::diff::Diff),
    /// Show what each performance index of an OPI matrix needs, or derive a model from it
    Opi(commands::opi::Opi),
    /// Print completions for a shell
    Completions(commands::completions::Completions),
}

fn main() -> ExitCode {
    devs_core::cli::exit(match Command::parse() {
        Command::Run(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::Compose(command) => command.execute(),
        Command::Generate(command) => command.execute(),
        Command::Diagram(command) => command.execute(),
        Command::Diff(command) => return command.execute(),
        Command::Opi(command) => command.execute(),
        Command::Completions(command) => command.execute(),
    })
}
