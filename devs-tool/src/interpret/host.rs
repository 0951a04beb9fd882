//! What the evaluator needs of the engine during a transition.

use super::measure::Measure;
use devs_core::{Context, Stream, Time, checked};
use devsif::eval::Host;
use devsif::model::{Law, Method, Word};

pub(super) struct Surroundings<'a, 'cx, T> {
    pub(super) cx: &'a mut Context<'cx, T>,
    pub(super) streams: &'a mut [Stream],
    pub(super) measures: &'a mut [Measure],
}

impl<T: Time> Host for Surroundings<'_, '_, T> {
    fn now(&self) -> checked::Checked<f64> {
        checked::units(self.cx.now())
    }

    fn elapsed(&self) -> checked::Checked<f64> {
        checked::units(self.cx.elapsed())
    }

    fn keep_schedule(&mut self) {
        self.cx.keep_schedule();
    }

    fn schedule_at(&mut self, time: f64) {
        self.cx.schedule_at(T::from_f64(time));
    }

    fn draw(
        &mut self,
        law: Law,
        stream: Option<usize>,
        arguments: [Word; 3],
    ) -> checked::Checked<Word> {
        let stream = match stream {
            Some(position) => &mut self.streams[position],
            None => self.cx.rng(),
        };
        let [a, b, c] = arguments.map(f64::from_bits);
        let [m, n, _] = arguments.map(|word| word as i64);
        Ok(match law {
            Law::Uniform => checked::uniform(a, b, stream)?.to_bits(),
            Law::Exponential => checked::exponential(a, stream)?.to_bits(),
            Law::Normal => checked::normal(a, b, stream)?.to_bits(),
            Law::Lognormal => checked::lognormal(a, b, stream)?.to_bits(),
            Law::Triangular => checked::triangular(a, b, c, stream)?.to_bits(),
            Law::Gamma => checked::gamma(a, b, stream)?.to_bits(),
            Law::Weibull => checked::weibull(a, b, stream)?.to_bits(),
            Law::Beta => checked::beta(a, b, stream)?.to_bits(),
            Law::UniformInt => checked::uniform_int(m, n, stream)? as Word,
            Law::Poisson => checked::poisson(a, stream)? as Word,
            Law::Binomial => checked::binomial(m, b, stream)? as Word,
            Law::Geometric => checked::geometric(a, stream)? as Word,
            Law::Bernoulli => checked::bernoulli(a, stream)?.into(),
        })
    }

    fn measure(&mut self, statistic: usize, method: Method, value: f64) {
        self.measures[statistic].update(method, self.cx.now().as_f64(), value);
    }
}
