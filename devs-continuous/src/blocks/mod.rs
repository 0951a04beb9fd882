//! Blocks for quantised-state (QSS) diagrams. They send each other [`Segment`](crate::Segment)s.
//!
//! The first parameter of each, `N`, is the order of the diagram: 1, 2 or 3.

mod boundary;
mod crossing;
mod delay;
mod feedthrough;
mod function;
mod gauge;
mod hysteresis;
mod integrator;
mod linear;
mod pid;
mod product;
mod quantiser;
mod sample_hold;
mod saturation;
mod sources;
mod sum;
mod switch;

pub use crossing::{Crossing, CrossingIn, CrossingOut, CrossingPorts};
pub use delay::{Delay, DelayIn, DelayOut, DelayPorts};
pub use function::{Formula, Function, FunctionIn, FunctionOut, FunctionPorts};
pub use gauge::{Gauge, GaugeIn, GaugePorts};
pub use hysteresis::{Hysteresis, HysteresisIn, HysteresisOut, HysteresisPorts};
pub use integrator::{
    Integrator, IntegratorIn, IntegratorOut, IntegratorPorts, Liqss1, Liqss2, Qss1, Qss2, Qss3,
};
pub use linear::{Linear, LinearIn, LinearOut, LinearPorts};
pub use pid::{Pid, PidIn, PidOut, PidPorts};
pub use product::{Product, ProductIn, ProductOut, ProductPorts};
pub use quantiser::{Liqss, Qss, Quantiser};
pub use sample_hold::{SampleHold, SampleHoldIn, SampleHoldOut, SampleHoldPorts};
pub use saturation::{Saturation, SaturationIn, SaturationOut, SaturationPorts};
pub use sources::{Ramp, RampOut, RampPorts, Sine, SineOut, SinePorts, Step, StepOut, StepPorts};
pub use sum::{Sum, SumIn, SumOut, SumPorts};
pub use switch::{Switch, SwitchIn, SwitchOut, SwitchPorts};

/// At time zero a block waits for the first segment of each input, so that it never acts on a value
/// that is not there yet. At this time it stops waiting.
const END_OF_START: f64 = 1e-18;

/// `time`, but no sooner than the clock can move on from `now`.
#[inline(always)]
fn after_now(time: f64, now: f64) -> f64 {
    if time > now { time } else { now.next_up() }
}
