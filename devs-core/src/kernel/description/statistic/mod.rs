//! What a study and a report need of any statistic. Those that a population keeps are here, and the
//! others in `stats`.

#[cfg(feature = "alloc")]
mod animation;
mod containers;
mod counter;
mod level;
#[cfg(feature = "alloc")]
mod pool;
mod totals;

#[cfg(feature = "alloc")]
pub use animation::{AnimatedField, Animation};
pub use counter::Counter;
pub use level::Level;
#[cfg(feature = "alloc")]
pub(crate) use pool::Pool;
pub use totals::Totals;
pub(crate) use totals::TotalsKind;

/// A field of an atomic model that collects a statistic.
///
/// `#[atomic]` finds such fields by their type, so a study can reset and read them by path.
/// An `Option`, array or `Vec` of statistics is found too.
pub trait Statistic {
    /// Forgets what was collected before `now`, as at the end of a warm-up.
    fn reset(&mut self, now: f64);

    /// Reports each figure by name, as it stands at `now`, with `None` for one that has no value.
    ///
    /// The first is the main one, which a study's table shows. A study calls the `mean` of the
    /// field `wait` of the component `queue` `queue.wait.mean`.
    fn measures(&self, now: f64, report: &mut dyn FnMut(&str, Option<f64>));

    /// Reports the occupied bins in ascending order, if this statistic keeps a distribution.
    ///
    /// A bin with an infinite edge gives the run a warning that the range was passed.
    fn bins(&self, report: &mut dyn FnMut(Bin)) {
        let _ = report;
    }

    /// Whether figures are missing because a value was NaN or infinite, or so large that a sum
    /// overflowed. The run then warns of this statistic by name.
    fn saw_non_finite(&self) -> bool {
        false
    }

    /// Shows each element with its index, if this is an array or a `Vec` of statistics.
    fn elements(&self, visit: &mut dyn FnMut(usize, &dyn Statistic)) {
        let _ = visit;
    }

    /// The element at `index`, if this is an array or a `Vec` of statistics and has one.
    fn element_mut(&mut self, index: usize) -> Option<&mut dyn Statistic> {
        let _ = index;
        None
    }

    /// What it has collected by `now`, in the form in which a population adds up its members'. Of a
    /// statistic without that, a population reports each measure's mean over the members.
    #[doc(hidden)]
    fn totals(&self, now: f64) -> Option<Totals> {
        let _ = now;
        None
    }

    /// Shows each part with its name, if this is a group of statistics, which it resets itself.
    /// The part `burning` of a model's field `cells` is the statistic `cells.burning`.
    fn parts(&self, visit: &mut dyn FnMut(&str, &dyn Statistic)) {
        let _ = visit;
    }

    /// Tells it that a report watches from `now` on, which can play an animation if it keeps one.
    fn begin_animation(&mut self, now: f64) {
        let _ = now;
    }

    /// Whether it keeps an animation.
    fn is_animated(&self) -> bool {
        false
    }

    /// That animation up to the present, thinned to about `most_values` changes in all.
    #[cfg(feature = "alloc")]
    fn animation(&self, most_values: usize) -> Option<Animation> {
        let _ = most_values;
        None
    }

    /// Itself, if it is to be found by its type among a model's fields. That is how processes find
    /// their resources.
    fn as_any_mut(&mut self) -> Option<&mut dyn core::any::Any> {
        None
    }
}

/// A visitor that shows `visit` each statistic, and then its parts.
#[cfg(feature = "alloc")]
pub(crate) fn with_parts(
    visit: &mut dyn FnMut(&str, &dyn Statistic),
) -> impl FnMut(&str, &dyn Statistic) {
    move |name, statistic| {
        visit(name, statistic);
        statistic.parts(&mut |part, inner| visit(&alloc::format!("{name}.{part}"), inner));
    }
}

/// How many samples were at least `low` and less than `high`.
///
/// An outer bin has an infinite edge. A bin whose edges are equal holds that one value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bin {
    /// The lower edge.
    pub low: f64,
    /// The upper edge.
    pub high: f64,
    /// The number of samples.
    pub count: u64,
}

#[cfg(feature = "alloc")]
impl Bin {
    /// Whether it holds samples beyond a histogram's range.
    pub(crate) fn is_outer(&self) -> bool {
        self.low.is_infinite() || self.high.is_infinite()
    }
}

/// Keeps NaN and the infinities out of every reading.
#[inline]
pub(crate) fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}
