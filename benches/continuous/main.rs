//! Block diagrams against hand-written QSS loops, and ODE models against diffsol alone.

mod front;
#[cfg(feature = "ode")]
mod ode;
mod oscillator;
/// The hand-written loops find their times as the blocks do.
#[path = "../../devs-continuous/src/roots.rs"]
#[expect(dead_code, reason = "they watch for no crossings")]
mod roots;

fn sqrt(x: f64) -> f64 {
    x.sqrt()
}

fn main() -> std::process::ExitCode {
    devs_bench::main(&[
        oscillator::run,
        front::run,
        #[cfg(feature = "ode")]
        ode::run,
    ])
}
