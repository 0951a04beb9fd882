//! The ball as an ODE.

use crate::ball::{Ball, GRAVITY};
use devs_continuous::prelude::*;
use serde::{Deserialize, Serialize};

#[atomic(outputs(impact))]
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Equations {
    pub(crate) ball: Ball,
    pub(crate) state: State,
}

impl Equations {
    pub(crate) fn new(ball: Ball) -> Self {
        let state: State = State::new([ball.height, 0.0]).names(["height", "velocity"]);
        Self { ball, state }
    }
}

impl Ode for Equations {
    fn derivatives(&self, _: f64, x: &[f64], dx: &mut [f64]) {
        dx.copy_from_slice(&[x[1], -GRAVITY]);
    }

    fn crossings(&self, _: f64, x: &[f64], watch: &mut Crossings) {
        watch.falling(x[0]);
    }

    fn on_crossing(&mut self, _: usize, x: &mut [f64], cx: &mut Event) {
        let rebound: Option<f64> = self.ball.rebound(x[1]);
        x.copy_from_slice(&[0.0, rebound.unwrap_or(0.0)]);
        if rebound.is_none() {
            cx.halt();
        }
    }

    fn outputs(&self, cause: Cause, _: f64, _: &[f64], out: &mut impl Emit<EquationsOut>) {
        if let Cause::Crossing(_) = cause {
            out.emit(EquationsOut::Impact);
        }
    }
}

ode_model!(Equations);
