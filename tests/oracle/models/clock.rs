//! The two time types, and their translation to and from the naive simulator's `f64`.

use crate::behaviour::Surroundings;
use devs_core::prelude::*;

pub(crate) type Quarters = Ticks<4>;

pub(crate) trait Clock: Time {
    const TICKS: bool;
    fn from_units(units: f64) -> Self;
    fn units(self) -> f64;
}

impl Clock for f64 {
    const TICKS: bool = false;
    fn from_units(units: f64) -> Self {
        units
    }
    fn units(self) -> f64 {
        self
    }
}

impl Clock for Quarters {
    const TICKS: bool = true;

    #[inline]
    fn from_units(units: f64) -> Self {
        if units == NEVER {
            Self::NEVER
        } else if units >= 0.0 {
            Ticks((units * 4.0) as u64)
        } else {
            Self::ZERO - Ticks(1)
        }
    }

    #[inline]
    fn units(self) -> f64 {
        if self == Self::NEVER {
            NEVER
        } else {
            self.0 as f64 / 4.0
        }
    }
}

impl<T: Clock> Surroundings for Context<'_, T> {
    fn now(&self) -> f64 {
        Context::now(self).units()
    }
    fn elapsed(&self) -> f64 {
        Context::elapsed(self).units()
    }
    fn draw(&mut self) -> u64 {
        self.rng().random()
    }
    fn keep_schedule(&mut self) {
        Context::keep_schedule(self);
    }
    fn schedule_at(&mut self, time: f64) {
        Context::schedule_at(self, T::from_units(time));
    }
    fn fail(&mut self) {
        Context::fail(self, "as planned");
    }
}
