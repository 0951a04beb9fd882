use super::{Level, Statistic, Totals, TotalsKind, finite};
use crate::Time;

/// The share of time for which some servers are busy. Its one measure is `mean`.
///
/// Work counts as it is done, so a job that is still in service counts up to the present.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Utilisation {
    pub(super) busy: Level,
    pub(super) servers: usize,
}

impl Default for Utilisation {
    /// One idle server.
    #[inline]
    fn default() -> Self {
        Self::new(1)
    }
}

impl Utilisation {
    /// `servers` servers, idle at time 0.
    #[inline]
    #[must_use]
    pub const fn new(servers: usize) -> Self {
        Self {
            busy: Level::new(0.0),
            servers,
        }
    }

    /// One more server is busy from `now` on.
    #[inline]
    pub fn start(&mut self, now: impl Time) {
        self.busy.add(now, 1.0);
    }

    /// One server fewer is busy from `now` on.
    #[inline]
    pub fn stop(&mut self, now: impl Time) {
        self.busy.add(now, -1.0);
    }

    /// The busy share, from the start or the last reset until `now`.
    #[must_use]
    pub fn mean(&self, now: impl Time) -> Option<f64> {
        finite(self.busy.mean(now)? / self.servers as f64)
    }
}

impl Statistic for Utilisation {
    fn totals(&self, now: f64) -> Option<Totals> {
        let offered: f64 = self.busy.totals(now)?.weight * self.servers as f64;
        Some(Totals::of(TotalsKind::Mean, offered, self.mean(now)))
    }

    fn reset(&mut self, now: f64) {
        self.busy.reset(now);
    }

    fn measures(&self, now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        report("mean", self.mean(now));
    }
}
