//! Quantised-state blocks. Expected values come from formulas, from paper, or from SciPy.

mod accuracy;
#[path = "../../../examples/continuous/bouncing_ball/ball.rs"]
mod ball;
mod blocks;
#[path = "../../../examples/continuous/bouncing_ball/diagram.rs"]
mod diagram;
mod faults;
mod hosting;
#[path = "../support.rs"]
#[allow(unreachable_pub)]
mod support;
#[path = "../../../examples/continuous/tank/model.rs"]
mod tank;

use devs_continuous::blocks::Quantiser;
use devs_continuous::prelude::*;

type Rate = fn([f64; 2]) -> f64;

coupled! {
    /// Any two equations in two states.
    struct Pair<const N: usize, M: Quantiser<N>> {
        components { x: [Integrator<N, M>; 2], rates: [Function<N, 2>; 2] }
        couplings {
            x[i].out -> rates[..].input map |x| (i, x);
            rates[i].out -> x[i].derivative;
        }
    }
}

fn pair<const N: usize, M: Quantiser<N>>(
    initial: [f64; 2],
    rates: [Rate; 2],
    quantum: Quantum,
) -> Simulation<Pair<N, M>> {
    Simulation::new(Pair {
        x: initial.map(|x| Integrator::new(x, quantum)),
        rates: rates.map(|rate| Function::new(rate, quantum)),
    })
}
