//! Makes one warning of the like ones that a point's replications give.

use crate::{Warning, WarningKind};
use std::collections::BTreeMap;
use std::prelude::rust_2024::*;

/// By kind and subject.
#[derive(Default)]
pub(super) struct Warnings(BTreeMap<(WarningKind, String), Seen>);

struct Seen {
    /// The warning, and the replication that first gave it.
    first: (Warning, u64),
    latest: u64,
    replications: u64,
}

impl Warnings {
    pub(super) fn add(&mut self, warning: Warning, replication: u64) {
        let key = (warning.kind(), warning.subject().to_owned());
        let seen = self.0.entry(key).or_insert(Seen {
            first: (warning, replication),
            latest: replication,
            replications: 1,
        });
        seen.replications += u64::from(seen.latest != replication);
        seen.latest = replication;
    }

    /// Whether a warning says that values of `measure` have been withheld.
    pub(super) fn censor(&self, measure: &str) -> bool {
        let (statistic, figure) = measure.rsplit_once('.').unwrap_or((measure, ""));
        let is_percentile = figure.starts_with('p');
        let has = |kind, subject: &str| self.0.contains_key(&(kind, subject.to_owned()));
        (is_percentile && has(WarningKind::OutsideHistogram, statistic))
            || has(WarningKind::NotFinite, statistic)
            || has(WarningKind::NotFinite, measure)
    }

    /// One warning for each kind and subject, which says how many of `all` replications gave it.
    pub(super) fn summarise(self, all: u64) -> impl Iterator<Item = Warning> {
        self.0.into_iter().map(move |((kind, subject), seen)| {
            let ((warning, first), count) = (seen.first, seen.replications);
            let consequence = match kind {
                WarningKind::OutsideHistogram | WarningKind::NotFinite => {
                    "; an estimate leaves out the replications in which it has no value"
                }
                _ => "",
            };
            let message = format_args!(
                "in {count} of {all} replications, as in number {first}: {warning}{consequence}"
            );
            Warning::new(kind, &subject, message)
        })
    }
}
