//! The measures of a statistic over all members of a population.

use super::{Bin, Statistic, Tally, bins, finite};
use crate::kernel::description::statistic::{Pool, Totals, TotalsKind};

impl Statistic for Pool {
    fn reset(&mut self, now: f64) {
        *self = Self::new(now);
    }

    fn saw_non_finite(&self) -> bool {
        (self.all()).is_some_and(|all| !(all.mean + all.squares).is_finite())
    }

    fn measures(&self, now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        let Some(all) = self.all() else {
            for (name, sum, count) in &self.others {
                report(name, finite(sum / *count as f64));
            }
            return;
        };
        let mean: Option<f64> = finite(all.mean).filter(|_| all.weight > 0.0);
        match all.kind {
            TotalsKind::Counter => {
                report("count", Some(all.weight));
                report("rate", finite(all.weight / (now - self.start)));
            }
            TotalsKind::Proportion => {
                let hits: f64 = libm::round(all.mean * all.weight);
                report("fraction", finite(hits / all.weight));
                report("hits", Some(hits));
                report("count", Some(all.weight));
            }
            TotalsKind::Tally => Tally::from_totals(all).measures(now, report),
            TotalsKind::Distribution(tolerance) => {
                let tally: Tally = Tally::from_totals(all);
                let quantile =
                    |fraction| bins::quantile(|| self.occupied(), &tally, fraction, tolerance);
                bins::measures(&tally, quantile, report);
            }
            TotalsKind::Level => {
                report("mean", mean);
                report("min", finite(all.range.0));
                report("max", finite(all.range.1));
            }
            TotalsKind::Mean => report("mean", mean),
        }
    }

    fn bins(&self, report: &mut dyn FnMut(Bin)) {
        self.occupied().for_each(report);
    }

    fn totals(&self, _now: f64) -> Option<Totals> {
        self.all()
    }
}
