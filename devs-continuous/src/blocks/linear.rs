use super::sum::Weights;
use super::{Integrator, Qss, Quantiser};
use crate::failure::{WEIGHTS, no_such_input, require};
use crate::{Quantum, Segment};
use devs_core::prelude::*;

/// A state with the linear equation `x' = feedback · x + Σ weight · input + offset`, such as a room's
/// temperature or a lag.
///
/// It does the work of an [`Integrator`] with a [`Sum`](super::Sum) before it, in fewer steps. An input
/// that has not come is zero.
#[atomic(
    inputs(
        /// One of the `K` inputs with its index from 0: `u.out -> x.input map |u| (0, u);`
        input: (usize, Segment<N>),
        /// Sets the state to this value.
        reset: f64
    ),
    outputs(
        /// The quantised state.
        out: Segment<N>
    )
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Linear<const N: usize, const K: usize, M: Quantiser<N> = Qss> {
    state: Integrator<N, M>,
    /// From the time of the state on.
    #[devs(skip)]
    #[cfg_attr(feature = "save", serde(with = "crate::array"))]
    inputs: [Segment<N>; K],
    #[devs(skip)]
    feedback: f64,
    #[devs(skip)]
    weights: Weights<K>,
}

impl<const N: usize, const K: usize, M: Quantiser<N>> Linear<N, K, M> {
    /// A state that starts at `initial`.
    #[must_use]
    pub fn new(initial: f64, feedback: f64, weights: [f64; K], quantum: Quantum) -> Self {
        Self {
            state: Integrator::new(initial, quantum),
            inputs: [Segment::default(); K],
            feedback,
            weights: Weights {
                weights,
                offset: 0.0,
            },
        }
    }

    /// Adds a constant to the derivative.
    #[must_use]
    pub fn offset(mut self, offset: f64) -> Self {
        self.weights.offset = offset;
        self
    }

    /// The state at `time`, which is the simulation's present time.
    #[must_use]
    pub fn value_at(&self, time: f64) -> f64 {
        self.state.value_at(time)
    }

    #[inline(always)]
    fn advance_inputs(&mut self, now: f64) {
        for input in &mut self.inputs {
            *input = input.after(now - self.state.since());
        }
    }

    #[inline(always)]
    fn derive(&mut self, cx: &mut Context) {
        let own: Segment<N> = self.state.last_output() * self.feedback;
        self.state
            .set_derivative(own + self.weights.sum(&self.inputs));
        self.state.schedule(cx);
    }
}

impl<const N: usize, const K: usize, M: Quantiser<N>> Atomic for Linear<N, K, M> {
    fn init(&mut self, cx: &mut Context) {
        require(
            self.weights.are_finite() && self.feedback.is_finite(),
            WEIGHTS,
            cx,
        );
        self.state.init(cx);
    }

    #[inline(always)]
    fn ta(&self) -> f64 {
        self.state.ta()
    }

    #[inline(always)]
    fn output(&self, out: &mut impl Emit<LinearOut<N>>) {
        out.emit(LinearOut::Out(self.state.next_output()));
    }

    #[inline(always)]
    fn delta_int(&mut self, cx: &mut Context) {
        self.advance_inputs(cx.now());
        self.state.send();
        self.derive(cx);
    }

    #[inline(always)]
    fn delta_ext(&mut self, input: LinearIn<N>, cx: &mut Context) {
        self.advance_inputs(cx.now());
        self.state.advance(cx.now());
        match input {
            LinearIn::Input((index, _)) if index >= K => return no_such_input(index, K, cx),
            LinearIn::Input((index, input)) => self.inputs[index] = input,
            LinearIn::Reset(value) => self.state.reset(value),
        }
        self.derive(cx);
    }
}
