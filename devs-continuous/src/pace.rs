//! Detects events that pile up towards one instant (Zeno behaviour).
//!
//! The engines' guard counts the steps of a single instant, and so misses events that are a few
//! roundings of the clock apart.

/// A gap is short if it is at most this share of the time: about 4,500 roundings of the clock.
const SHORT: f64 = 1e-12;
/// How many short gaps in a row are a pile-up, whatever their pattern.
const MOST_SHORT_GAPS: u32 = 1000;

/// The last few times of one kind of event.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Pace {
    last: f64,
    /// The last two gaps, the later one first.
    gaps: [f64; 2],
    short_gaps: u32,
}

impl Pace {
    /// Notes an event, and says whether very many have come with short gaps, as in a relay that
    /// chatters. Further events of one instant do not count.
    pub(crate) fn chatters(&mut self, now: f64) -> bool {
        let gap: f64 = now - self.last;
        if gap > 0.0 {
            self.short_gaps = match gap <= SHORT * now {
                true => self.short_gaps.saturating_add(1),
                false => 0,
            };
            (self.last, self.gaps) = (now, [gap, self.gaps[0]]);
        }
        self.short_gaps >= MOST_SHORT_GAPS
    }

    /// The same, or whether the gaps have shrunk geometrically until they are short, as those of a
    /// bouncing ball do. A few events later the clock could not tell them apart.
    pub(crate) fn piles_up(&mut self, now: f64) -> bool {
        let (gap, [previous, earlier]): (f64, [f64; 2]) = (now - self.last, self.gaps);
        let shrinks: bool = 0.0 < gap && gap < previous && previous < earlier;
        let is_geometric: bool = shrinks && 4.0 * (gap / previous) >= previous / earlier;
        self.chatters(now) || (is_geometric && gap <= SHORT * now)
    }

    /// The time between the last two events.
    #[cfg(feature = "ode")]
    pub(crate) fn gap(&self) -> f64 {
        self.gaps[0]
    }
}
