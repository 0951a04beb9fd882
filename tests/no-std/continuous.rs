//! A block diagram without an allocator.

use devs_continuous::prelude::*;

coupled! {
    /// x' = -x(t - 1), where x is 1 up to time 0.
    struct Lagged<const CAPACITY: usize> {
        components { x: Qss3, earlier: Delay<3, CAPACITY> }
        couplings {
            x.out -> earlier.input;
            earlier.out -> x.derivative map |x| -x;
        }
    }
}

fn lagged<const CAPACITY: usize>() -> Simulation<Lagged<CAPACITY>> {
    Simulation::new(Lagged {
        x: Qss3::new(1.0, Quantum::absolute(1e-4)),
        earlier: Delay::new(1.0).initial(1.0),
    })
}

pub(crate) fn run() {
    // x is 1 - t + (t - 1)²/2 - (t - 2)³/6 from time 2 to 3.
    let mut sim = lagged::<32>();
    sim.run_until(3.0).unwrap();
    assert!((sim.model().x.value_at(3.0) + 1.0 / 6.0).abs() < 1e-3);
    assert_eq!(lagged::<2>().run_until(3.0).unwrap_err().path(), "earlier");
}
