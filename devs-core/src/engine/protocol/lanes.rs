//! What the Classic run loop knows of the schedule of a model of middling size.
//!
//! Many atomic models are only ever passive or due at once. They need no part in the search for the
//! next instant, but no type says which they are. The optimiser can tell, though: a lane starts each
//! batch as the constant [`Moment::NONE`], and only its model's transitions write to it. If none of
//! them ever gives a time ahead, the lane stays a constant and drops out of the search.
//!
//! Invariant: an atomic model that has been rescheduled in this batch has its next event in its lane,
//! or has its bit in `due`, or is passive. The run loop watches over the events of the others.

use crate::kernel::model::Moment;

/// The least of a value for each lane, as a balanced tree of comparisons. A loop would be unrolled
/// too late for the lanes to become registers.
macro_rules! least {
    (|$lane:ident| $value:expr) => { least!(|$lane| $value; 0; 16 8 4 2 1) };
    (|$lane:ident| $value:expr; $first:expr;) => {{ let $lane: usize = $first; $value }};
    (|$lane:ident| $value:expr; $first:expr; $half:literal $($rest:literal)*) => {
        least!(|$lane| $value; $first; $($rest)*).earlier(least!(|$lane| $value; $first + $half; $($rest)*))
    };
}

/// One moment for each atomic model, in declaration order. A collection, and a coupled model below
/// the top that stores its next event, count as one and leave their lane unused.
#[derive(Clone, Copy)]
pub(crate) struct Lanes {
    pub(crate) ahead: [Moment; Self::COUNT],
    /// A bit for each lane whose model a transition has left due at the present instant.
    pub(crate) due: u32,
}

impl Lanes {
    /// A smaller model is faster without lanes, since its whole schedule fits in registers.
    pub(crate) const FEWEST: usize = 7;
    /// The most that a model can have.
    pub(crate) const COUNT: usize = 32;

    pub(crate) const EMPTY: Self = Self {
        ahead: [Moment::NONE; Self::COUNT],
        due: 0,
    };

    /// Notes that the model in `lane` has made a transition. Without `ahead` it has kept its schedule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set(&mut self, lane: usize, ahead: Option<Moment>, at_once: bool) {
        let Some(ahead) = ahead else { return };
        self.ahead[lane] = ahead;
        if at_once {
            self.due |= 1 << lane;
        } else {
            self.due &= !(1 << lane);
        }
    }

    /// The earliest in the first `used` lanes.
    #[inline(always)]
    pub(crate) fn earliest(&self, used: usize) -> Moment {
        least!(|lane| if lane < used {
            self.ahead[lane]
        } else {
            Moment::NONE
        })
    }

    /// The earliest of the next events in `all` that the first `used` of these lanes do not show.
    #[inline(always)]
    pub(crate) fn earliest_unseen(&self, all: &Self, used: usize) -> Moment {
        least!(
            |lane| if lane < used && all.ahead[lane] != self.ahead[lane] {
                all.ahead[lane]
            } else {
                Moment::NONE
            }
        )
    }
}
