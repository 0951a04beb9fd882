use super::{Integrator, Saturation, Sum};
use crate::failure::is_positive;
use crate::{Quantum, Segment};
use devs_core::prelude::*;

coupled! {
    /// A continuous PID controller, with a filtered derivative and limits on its output.
    ///
    /// Its demand is `kp e + ki ∫e + kd (e - z) / filter_time`, where `z` follows the error `e` with a lag
    /// of `filter_time` and starts at zero. While the output is limited, the integral is drawn back at the
    /// rate `(demand - output) / tracking_time`, so that it does not wind up.
    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
    pub struct Pid<const N: usize> {
        inputs {
            /// The set point less the measurement.
            error: Segment<N>
        }
        outputs {
            /// The control signal.
            out: Segment<N>
        }
        components {
            pub(self) integral: Integrator<N>,
            pub(self) filter: Integrator<N>,
            pub(self) demand: Sum<N, 3>,
            pub(self) limits: Saturation<N>,
            pub(self) integral_rate: Sum<N, 3>,
            pub(self) filter_rate: Sum<N, 2>,
        }
        couplings {
            self.error -> demand.input map |error| (0, error);
            integral.out -> demand.input map |integral| (1, integral);
            filter.out -> demand.input map |lagged| (2, lagged);
            demand.out -> limits.input;
            limits.out -> self.out;

            self.error -> integral_rate.input map |error| (0, error);
            limits.out -> integral_rate.input map |output| (1, output);
            demand.out -> integral_rate.input map |demand| (2, demand);
            integral_rate.out -> integral.derivative;

            self.error -> filter_rate.input map |error| (0, error);
            filter.out -> filter_rate.input map |lagged| (1, lagged);
            filter_rate.out -> filter.derivative;
        }
    }
}

/// The rate of a lag. NaN for an invalid time makes the sum that uses it refuse to start.
fn rate(time: f64) -> f64 {
    if is_positive(time) {
        1.0 / time
    } else {
        f64::NAN
    }
}

impl<const N: usize> Pid<N> {
    /// A PI controller without limits. `quantum` is that of its integral and of its filter.
    #[must_use]
    pub fn new(kp: f64, ki: f64, quantum: Quantum) -> Self {
        Self {
            integral: Integrator::new(0.0, quantum),
            filter: Integrator::new(0.0, quantum),
            demand: Sum::new([kp, 1.0, 0.0]),
            limits: Saturation::new(f64::NEG_INFINITY, f64::INFINITY),
            integral_rate: Sum::new([ki, 0.0, 0.0]),
            filter_rate: Sum::new([0.0, 0.0]),
        }
    }

    /// Adds the derivative term. `filter_time` must be above zero; a tenth of `kd / kp` is usual.
    #[must_use]
    pub fn derivative(mut self, kd: f64, filter_time: f64) -> Self {
        let [of_error, _, of_lagged]: [f64; 3] = self.demand.rule.weights;
        let (kp, gain): (f64, f64) = (of_error + of_lagged, kd * rate(filter_time));
        self.demand = Sum::new([kp + gain, 1.0, -gain]);
        self.filter_rate = Sum::new([rate(filter_time), -rate(filter_time)]);
        self
    }

    /// Limits the output. `tracking_time` must be above zero; `kp / ki` is usual.
    #[must_use]
    pub fn limits(mut self, lower: f64, upper: f64, tracking_time: f64) -> Self {
        let ki: f64 = self.integral_rate.rule.weights[0];
        self.limits = Saturation::new(lower, upper);
        self.integral_rate = Sum::new([ki, rate(tracking_time), -rate(tracking_time)]);
        self
    }

    /// The output at `time`, which is the simulation's present time.
    #[must_use]
    pub fn value_at(&self, time: f64) -> f64 {
        self.limits.value_at(time)
    }
}
