//! An ordinary differential equation with events, as an atomic model. diffsol solves it. It needs the
//! feature `ode`.
//!
//! ```
//! use devs_continuous::prelude::*;
//!
//! /// Cools towards zero, and says when it has passed one half.
//! #[atomic(outputs(lukewarm))]
//! struct Cup { state: State }
//!
//! impl Ode for Cup {
//!     fn derivatives(&self, _: f64, x: &[f64], dx: &mut [f64]) { dx[0] = -x[0] }
//!     fn crossings(&self, _: f64, x: &[f64], watch: &mut Crossings) { watch.falling(x[0] - 0.5) }
//!     fn outputs(&self, cause: Cause, _: f64, _: &[f64], out: &mut impl Emit<CupOut>) {
//!         if cause == Cause::Crossing(0) { out.emit(CupOut::Lukewarm) }
//!     }
//! }
//! ode_model!(Cup);
//!
//! let (mut sim, mut when) = (Simulation::new(Cup { state: State::new([1.0]) }), 0.0);
//! sim.run().until(2.0).on_output(|time, _| when = time).execute()?;
//! assert!((when - 2.0_f64.ln()).abs() < 1e-5);
//! # Ok::<(), Fault>(())
//! ```

mod crossings;
mod event;
#[cfg(feature = "ode")]
mod glue;
mod solution;
#[cfg(feature = "ode")]
mod solver;
mod state;
#[doc(hidden)]
pub mod transitions;
mod watch;

/// For rustdoc without the feature. Like the real one, it is `Send` and not `Sync`.
#[cfg(not(feature = "ode"))]
mod solver {
    pub(super) struct Solver(core::cell::Cell<()>);
}

pub use crossings::Crossings;
pub use event::Event;
pub use state::{Method, State};

use devs_core::{Declared, Emit};

/// The equations and the handlers of a model whose struct carries `#[atomic]` and has the field
/// `state: State`. [`ode_model!`](crate::ode_model) then makes it an atomic model.
///
/// A handler gets the state `x` at exactly its time, and may change that and the model's fields. The
/// solver then starts again from there, unless the handler calls [`Event::keep_trajectory`]. Those that
/// are left out do just that.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no equations",
    note = "write `impl Ode for {Self} {{ fn derivatives(…) {{ … }} }}`"
)]
pub trait Ode: Declared<Time = f64> {
    /// Writes the derivative of each state into `dx`, which comes as zeros.
    ///
    /// The solver also asks about times and states that never come, such as a little past a crossing.
    fn derivatives(&self, t: f64, x: &[f64], dx: &mut [f64]);

    /// Gives the functions whose crossings of zero are events. Only a handler may change how many there
    /// are, and their directions.
    fn crossings(&self, _t: f64, _x: &[f64], _watch: &mut Crossings) {}

    /// Runs at time zero. This is the place for a first timer or draw.
    fn start(&mut self, _x: &mut [f64], _cx: &mut Event) {}

    /// A state event: the function at `index`, counted from 0, has crossed zero in its direction.
    fn on_crossing(&mut self, _index: usize, _x: &mut [f64], cx: &mut Event) {
        cx.keep_trajectory();
    }

    /// A time event: the timer of `key` has run out.
    fn on_timer(&mut self, _key: usize, _x: &mut [f64], cx: &mut Event) {
        cx.keep_trajectory();
    }

    /// A message has come.
    fn on_input(&mut self, _input: Self::Input, _x: &mut [f64], cx: &mut Event) {
        cx.keep_trajectory();
    }

    /// Sends any messages. It is called once after each handler and once for each sample, in a further
    /// step of that instant.
    fn outputs(&self, _cause: Cause, _t: f64, _x: &[f64], _out: &mut impl Emit<Self::Output>) {}
}

/// Why [`Ode::outputs`] is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Cause {
    /// The run has started.
    Start,
    /// The function at this index has crossed zero.
    Crossing(usize),
    /// The timer of this key has run out.
    Timer(usize),
    /// A message has come.
    Input,
    /// It is a multiple of the period given to [`State::sample_every`].
    Sample,
}

/// The part of an [`Ode`] that the numerical code needs, which is thus compiled only once.
trait Equations {
    fn derivatives(&self, t: f64, x: &[f64], dx: &mut [f64]);

    /// Replaces what `watch` holds.
    fn crossings(&self, t: f64, x: &[f64], watch: &mut Crossings);
}

impl<M: Ode> Equations for M {
    fn derivatives(&self, t: f64, x: &[f64], dx: &mut [f64]) {
        // A call of `memset` would cost a small system more than its equations do.
        match dx {
            [a] => *a = 0.0,
            [a, b] => [*a, *b] = [0.0; 2],
            [a, b, c] => [*a, *b, *c] = [0.0; 3],
            [a, b, c, d] => [*a, *b, *c, *d] = [0.0; 4],
            _ => dx.fill(0.0),
        }
        Ode::derivatives(self, t, x, dx);
    }

    fn crossings(&self, t: f64, x: &[f64], watch: &mut Crossings) {
        watch.0.clear();
        Ode::crossings(self, t, x, watch);
    }
}

/// Why an ODE model cannot go on.
#[derive(Debug)]
enum Failure {
    /// The state at this index is not finite.
    State(usize),
    /// Nor is its derivative.
    Derivative(usize),
    Other(alloc::string::String),
}

/// Implements `Atomic` for a struct that implements [`Ode`] and has the field `state: State`.
///
/// Write `ode_model!(Tank);`, or for a generic model `ode_model!([P: Pump] Tank<P>);`.
#[macro_export]
macro_rules! ode_model {
    ([$($generics:tt)*] $model:ty) => {
        impl<$($generics)*> $crate::ode::transitions::Atomic for $model {
            fn init(&mut self, cx: &mut $crate::ode::transitions::Context) {
                $crate::ode::transitions::init(self, |model| &mut model.state, cx);
            }

            fn output(&self, out: &mut impl $crate::ode::transitions::Emit<Self::Output>) {
                $crate::ode::transitions::output(self, &self.state, out);
            }

            fn delta_int(&mut self, cx: &mut $crate::ode::transitions::Context) {
                $crate::ode::transitions::delta_int(self, |model| &mut model.state, cx);
            }

            fn delta_ext(&mut self, input: Self::Input, cx: &mut $crate::ode::transitions::Context) {
                $crate::ode::transitions::delta_ext(self, |model| &mut model.state, input, cx);
            }
        }
    };
    ($model:ty) => {
        $crate::ode_model!([] $model);
    };
}
