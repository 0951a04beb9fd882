use crate::failure::{is_positive, require};
use crate::{Segment, Trajectory};
use devs_core::prelude::*;

/// Sends its input again after a fixed time, as a pipe or a conveyor does.
///
/// Without the feature `alloc`, at most `CAPACITY` segments can be on their way, and one more is a
/// fault. With it there is no limit.
#[atomic(
    inputs(
        /// The signal.
        input: Segment<N>
    ),
    outputs(
        /// The signal as it was earlier.
        out: Segment<N>
    )
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Delay<const N: usize, const CAPACITY: usize = 32> {
    out: Trajectory<N>,
    delay: f64,
    /// The segments on their way, each with the time at which it leaves.
    #[cfg(feature = "alloc")]
    #[devs(skip)]
    queue: alloc::collections::VecDeque<Trajectory<N>>,
    #[cfg(not(feature = "alloc"))]
    #[devs(skip)]
    queue: arrayvec::ArrayVec<Trajectory<N>, CAPACITY>,
    /// Whether it has sent the initial output.
    #[devs(skip)]
    has_started: bool,
}

impl<const N: usize, const CAPACITY: usize> Delay<N, CAPACITY> {
    /// A delay whose output is zero until the first input has come through.
    #[must_use]
    pub fn new(delay: f64) -> Self {
        Self {
            out: Trajectory::default(),
            delay,
            queue: Default::default(),
            has_started: false,
        }
    }

    /// Gives the output until then.
    #[must_use]
    pub fn initial(mut self, value: f64) -> Self {
        self.out.segment = Segment::constant(value);
        self
    }

    /// The output at `time`, which is the simulation's present time.
    #[must_use]
    pub fn value_at(&self, time: f64) -> f64 {
        self.out.value_at(time)
    }

    /// What it sends next.
    #[inline(always)]
    fn next(&self) -> Option<&Trajectory<N>> {
        if self.has_started {
            self.queue.iter().next()
        } else {
            Some(&self.out)
        }
    }

    #[inline(always)]
    fn schedule(&self, cx: &mut Context) {
        cx.schedule_at(self.next().map_or(NEVER, |next| next.since));
    }
}

#[atomic]
impl<const N: usize, const CAPACITY: usize> Atomic for Delay<N, CAPACITY> {
    fn init(&mut self, cx: &mut Context) {
        require(
            is_positive(self.delay),
            "the delay must be finite and above 0",
            cx,
        );
        self.schedule(cx);
    }

    fn output(&self, out: &mut impl Emit<DelayOut<N>>) {
        if let Some(next) = self.next() {
            out.emit(DelayOut::Out(next.segment));
        }
    }

    fn delta_int(&mut self, cx: &mut Context) {
        if self.has_started {
            #[cfg(feature = "alloc")]
            let sent: Option<Trajectory<N>> = self.queue.pop_front();
            #[cfg(not(feature = "alloc"))]
            let sent: Option<Trajectory<N>> = self.queue.pop_at(0);
            self.out = sent.unwrap_or(self.out);
        }
        self.has_started = true;
        self.schedule(cx);
    }

    fn delta_ext(&mut self, DelayIn::Input(input): DelayIn<N>, cx: &mut Context) {
        let entry: Trajectory<N> = Trajectory::new(cx.time_after(self.delay), input);
        match self.queue.iter_mut().next_back() {
            // Only the last segment of an instant lasts for any time.
            Some(last) if last.since == entry.since => *last = entry,
            #[cfg(feature = "alloc")]
            _ => self.queue.push_back(entry),
            #[cfg(not(feature = "alloc"))]
            _ => {
                if self.queue.try_push(entry).is_err() {
                    cx.fail(format_args!("more than {CAPACITY} segments are on their way: raise the delay's `CAPACITY`"));
                }
            }
        }
        self.schedule(cx);
    }
}
