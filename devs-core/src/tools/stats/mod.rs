//! Statistics that models keep as fields.
//!
//! | To measure | Keep a |
//! | --- | --- |
//! | how many, and how often | [`Counter`] |
//! | the share of cases in which something happens | [`Proportion`] |
//! | a value for each job, such as its wait | [`Tally`] |
//! | a value that holds over time, such as a queue's length | [`Level`] |
//! | the busy share of some servers | [`Utilisation`] |
//! | a distribution over a known range | `Histogram` |
//! | percentiles, over any range | `Quantiles` |
//! | a mean and its error, from one long run | [`BatchMeans`] |
//!
//! All take bounded memory, and reading one never changes it. A figure that does not exist, such
//! as the mean of no samples or of a NaN, is `None`. `Histogram` and `Quantiles` need the feature
//! `alloc`, and confidence intervals the feature `study`.

mod batch_means;
#[cfg(feature = "alloc")]
mod bins;
#[cfg(feature = "alloc")]
mod histogram;
#[cfg(feature = "alloc")]
mod inspect;
#[cfg(feature = "study")]
mod interval;
#[cfg(feature = "alloc")]
mod pool;
mod proportion;
#[cfg(feature = "alloc")]
mod quantiles;
mod tally;
mod utilisation;

#[cfg(feature = "alloc")]
pub use crate::kernel::description::statistic::{AnimatedField, Animation};
pub use crate::kernel::description::statistic::{Bin, Counter, Level, Statistic};
use crate::kernel::description::statistic::{Totals, TotalsKind, finite};
pub use batch_means::BatchMeans;
#[cfg(feature = "alloc")]
pub use histogram::Histogram;
#[cfg(feature = "study")]
pub use interval::Interval;
pub use proportion::Proportion;
#[cfg(feature = "alloc")]
pub use quantiles::Quantiles;
pub use tally::Tally;
pub use utilisation::Utilisation;

/// Shows `visit` each statistic among the fields of `model`, with its name, in declaration order.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn visit_mut(model: &mut impl crate::Atomic, mut visit: impl FnMut(&str, &mut dyn Statistic)) {
    model.statistics_mut(&mut visit);
}
