use super::END_OF_START;
use crate::failure::{is_positive, require};
use crate::{Segment, Trajectory};
use devs_core::prelude::*;

/// Takes its input's value at a period or on demand, and sends it as a constant.
#[atomic(
    inputs(
        /// The signal.
        input: Segment<N>,
        /// Takes a sample now. The periodic ones keep their times.
        sample
    ),
    outputs(
        /// Each sample, also one that equals the last.
        out: Segment<N>
    )
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct SampleHold<const N: usize> {
    held: f64,
    #[devs(skip)]
    input: Trajectory<N>,
    period: Option<f64>,
    /// How many periodic samples it has taken.
    #[devs(skip)]
    taken: u64,
    #[devs(skip)]
    has_input: bool,
    #[devs(skip)]
    is_sending: bool,
}

impl<const N: usize> SampleHold<N> {
    /// Samples at time 0 and at each multiple of `period`.
    #[must_use]
    pub fn every(period: f64) -> Self {
        Self {
            period: Some(period),
            ..Self::on_demand()
        }
    }

    /// Samples only when it is told to.
    #[must_use]
    pub fn on_demand() -> Self {
        Self {
            held: 0.0,
            input: Trajectory::default(),
            period: None,
            taken: 0,
            has_input: false,
            is_sending: false,
        }
    }

    /// The last sample.
    #[must_use]
    pub fn held(&self) -> f64 {
        self.held
    }

    #[inline(always)]
    fn take(&mut self, now: f64) {
        (self.held, self.is_sending) = (self.input.value_at(now), true);
    }

    #[inline(always)]
    fn schedule(&self, cx: &mut Context) {
        cx.schedule_at(match self.period {
            _ if self.is_sending => cx.now(),
            None => NEVER,
            Some(_) if self.taken == 0 && !self.has_input => END_OF_START,
            Some(period) => (self.taken as f64 * period).max(cx.now()),
        });
    }
}

#[atomic]
impl<const N: usize> Atomic for SampleHold<N> {
    fn init(&mut self, cx: &mut Context) {
        require(
            self.period.is_none_or(is_positive),
            "the period must be finite and above 0",
            cx,
        );
        self.schedule(cx);
    }

    fn output(&self, out: &mut impl Emit<SampleHoldOut<N>>) {
        if self.is_sending {
            out.emit(SampleHoldOut::Out(Segment::constant(self.held)));
        }
    }

    fn delta_int(&mut self, cx: &mut Context) {
        if self.is_sending {
            self.is_sending = false;
        } else {
            self.take(cx.now());
            self.taken += 1;
        }
        self.schedule(cx);
    }

    fn delta_ext(&mut self, input: SampleHoldIn<N>, cx: &mut Context) {
        match input {
            SampleHoldIn::Input(signal) => {
                (self.input, self.has_input) = (Trajectory::new(cx.now(), signal), true)
            }
            SampleHoldIn::Sample => self.take(cx.now()),
        }
        self.schedule(cx);
    }
}
