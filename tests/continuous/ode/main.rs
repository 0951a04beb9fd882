//! ODE models. Expected values come from formulas, from paper, or from SciPy.

mod accuracy;
#[path = "../../../examples/continuous/bouncing_ball/ball.rs"]
mod ball;
#[path = "../../../examples/continuous/bouncing_ball/equations.rs"]
mod equations;
mod events;
mod faults;
mod hosting;
#[path = "../support.rs"]
#[allow(unreachable_pub)]
mod support;

use devs_continuous::prelude::*;

const METHODS: [Method; 2] = [Method::Explicit, Method::Stiff];

type Handler = fn(&mut f64, Cause, &mut [f64], &mut Event);

/// Any ODE. Its functions share one parameter, and it sends each cause with its first state.
#[atomic(inputs(look, set: f64), outputs(seen: (Cause, f64)))]
#[derive(Clone)]
struct Any {
    parameter: f64,
    derivatives: fn(f64, f64, &[f64], &mut [f64]),
    crossings: fn(f64, f64, &[f64], &mut Crossings),
    handler: Handler,
    state: State,
}

impl Ode for Any {
    fn derivatives(&self, t: f64, x: &[f64], dx: &mut [f64]) {
        (self.derivatives)(self.parameter, t, x, dx);
    }

    fn crossings(&self, t: f64, x: &[f64], watch: &mut Crossings) {
        (self.crossings)(self.parameter, t, x, watch);
    }

    fn start(&mut self, x: &mut [f64], cx: &mut Event) {
        (self.handler)(&mut self.parameter, Cause::Start, x, cx);
    }

    fn on_crossing(&mut self, index: usize, x: &mut [f64], cx: &mut Event) {
        (self.handler)(&mut self.parameter, Cause::Crossing(index), x, cx);
    }

    fn on_timer(&mut self, key: usize, x: &mut [f64], cx: &mut Event) {
        (self.handler)(&mut self.parameter, Cause::Timer(key), x, cx);
    }

    fn on_input(&mut self, input: AnyIn, _: &mut [f64], cx: &mut Event) {
        match input {
            AnyIn::Look => cx.keep_trajectory(),
            AnyIn::Set(parameter) => self.parameter = parameter,
        }
    }

    fn outputs(&self, cause: Cause, _: f64, x: &[f64], out: &mut impl Emit<AnyOut>) {
        if cause != Cause::Start {
            out.emit(AnyOut::Seen((cause, x[0])));
        }
    }
}

ode_model!(Any);

fn any(state: State, derivatives: fn(f64, f64, &[f64], &mut [f64])) -> Any {
    Any {
        parameter: 1.0,
        derivatives,
        crossings: |_, _, _, _| {},
        handler: |_, _, _, cx| cx.keep_trajectory(),
        state,
    }
}

fn precise<const N: usize>(initial: [f64; N], method: Method) -> State {
    State::new(initial).method(method).tolerances(1e-9, 1e-12)
}

fn decay(state: State) -> Any {
    any(state, |rate, _, x, dx| dx[0] = -rate * x[0])
}

fn van_der_pol(state: State, damping: f64) -> Any {
    let model = any(state, |damping, _, x, dx| {
        dx.copy_from_slice(&[x[1], damping * (1.0 - x[0] * x[0]) * x[1] - x[0]])
    });
    Any {
        parameter: damping,
        ..model
    }
}

/// The causes, the times and the first states of the outputs.
fn seen(sim: &mut Simulation<Any>, until: f64) -> (Vec<Cause>, Vec<f64>, Vec<f64>) {
    let outputs = support::outputs(sim, until).into_iter();
    outputs
        .map(|(time, AnyOut::Seen((cause, x)))| (cause, time, x))
        .collect()
}

fn values(sim: &mut Simulation<Any>, time: f64) -> Vec<f64> {
    sim.run_until(time).unwrap();
    sim.model().state.values_at(time)
}
