//! Optional statistics and rows of them, such as a tally for each class of job.

use super::{Bin, Statistic, Totals};

impl<S: Statistic> Statistic for Option<S> {
    fn reset(&mut self, now: f64) {
        self.iter_mut().for_each(|inner| inner.reset(now));
    }

    fn saw_non_finite(&self) -> bool {
        self.iter().any(S::saw_non_finite)
    }

    fn measures(&self, now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        self.iter().for_each(|inner| inner.measures(now, report));
    }

    fn bins(&self, report: &mut dyn FnMut(Bin)) {
        self.iter().for_each(|inner| inner.bins(report));
    }

    fn elements(&self, visit: &mut dyn FnMut(usize, &dyn Statistic)) {
        self.iter().for_each(|inner| inner.elements(visit));
    }

    fn element_mut(&mut self, index: usize) -> Option<&mut dyn Statistic> {
        self.as_mut()?.element_mut(index)
    }

    fn totals(&self, now: f64) -> Option<Totals> {
        self.as_ref()?.totals(now)
    }

    fn as_any_mut(&mut self) -> Option<&mut dyn core::any::Any> {
        self.as_mut()?.as_any_mut()
    }
}

macro_rules! row {
    () => {
        fn reset(&mut self, now: f64) {
            self.iter_mut().for_each(|element| element.reset(now));
        }

        fn measures(&self, _now: f64, _report: &mut dyn FnMut(&str, Option<f64>)) {}

        fn elements(&self, visit: &mut dyn FnMut(usize, &dyn Statistic)) {
            self.iter()
                .enumerate()
                .for_each(|(index, element)| visit(index, element));
        }

        fn element_mut(&mut self, index: usize) -> Option<&mut dyn Statistic> {
            Some(self.get_mut(index)?)
        }
    };
}

impl<S: Statistic, const N: usize> Statistic for [S; N] {
    row!();
}

#[cfg(feature = "alloc")]
impl<S: Statistic> Statistic for alloc::vec::Vec<S> {
    row!();
}
