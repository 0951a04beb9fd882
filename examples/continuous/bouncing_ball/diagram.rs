//! The ball as a block diagram.

use crate::ball::{Ball, GRAVITY};
use devs_continuous::blocks::Quantiser;
use devs_continuous::prelude::*;
use serde::{Deserialize, Serialize};

coupled! {
    #[derive(Clone, Serialize, Deserialize)]
    pub(crate) struct Diagram<const N: usize, M: Quantiser<N>> {
        outputs { impact }
        params { ball: Ball }
        components {
            velocity: Integrator<N, M>,
            height: Integrator<N, M>,
            floor: Crossing<N>,
            at_impact: SampleHold<N>,
        }
        couplings {
            velocity.out -> height.derivative;
            velocity.out -> at_impact.input;
            height.out -> floor.input;

            floor.falls -> at_impact.sample;
            floor.falls -> self.impact;
            at_impact.out -> velocity.reset map |v| self.ball.rebound(v.value()).unwrap_or(0.0);
            at_impact.out -> height.reset map |_| 0.0;
            // At rest, the floor carries the ball's weight.
            at_impact.out -> velocity.derivative
                filter |v| self.ball.rebound(v.value()).is_none()
                map |_| Segment::constant(0.0);
        }
    }
}

impl<const N: usize, M: Quantiser<N>> Diagram<N, M> {
    pub(crate) fn new(ball: Ball, quantum: Quantum) -> Self {
        Self {
            ball,
            velocity: Integrator::new(0.0, quantum).derivative(-GRAVITY),
            height: Integrator::new(ball.height, quantum),
            floor: Crossing::new(0.0),
            at_impact: SampleHold::on_demand(),
        }
    }
}
