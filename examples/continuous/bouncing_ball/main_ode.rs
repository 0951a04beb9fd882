//! The bouncing ball as an ODE. `bouncing_ball --method ode` runs this.

mod ball;
mod equations;
mod program;

use clap::Parser;
use equations::Equations;
use program::Flags;

fn main() -> std::process::ExitCode {
    let flags: Flags = Flags::parse();
    program::exit(flags.run(Equations::new(flags.ball()), |model, time| {
        let x: Vec<f64> = model.state.values_at(time);
        [x[0], x[1]]
    }))
}
