//! The cable: carrier sense, propagation and collisions.

use devs_core::prelude::*;
use devs_core::stats::Counter;

use super::{Bits, Frame, GAP, JAM, PROPAGATION, SLOT};

#[derive(Clone, Copy, Debug, Default)]
enum Phase {
    /// Nobody sends. Stations may start from `free_at` on.
    #[default]
    Quiet,
    /// The first talker is alone, so far.
    Carrying,
    /// The first talker's signal is on its way to the others, of whom one began at `second`.
    Colliding { second: Bits },
    /// The second talker's signal is on its way to the first.
    Returning,
}

/// Decides what becomes of each attempt, and tells its station: `sent` when the last bit has
/// left, or `collision` when the station hears another's signal.
///
/// An attempt starts at once unless its station hears a carrier. Otherwise it is deferred until
/// the line has been silent for [`GAP`], when all deferred attempts start together.
#[atomic(time = Bits, inputs(attempt: Frame), outputs(sent: usize, collision: usize))]
#[derive(Clone, Default)]
pub struct Medium {
    phase: Phase,
    /// The attempts under way, the earliest first.
    talking: Vec<Frame>,
    deferred: Vec<Frame>,
    /// When the first talker began.
    began: Bits,
    free_at: Bits,
    /// The time until the phase ends.
    remaining: Bits,
    /// The bits of the frames delivered.
    pub carried: Counter,
}

#[atomic]
impl Medium {
    /// The talkers begin together.
    fn begin(&mut self, now: Bits) {
        self.began = now;
        (self.phase, self.remaining) = match self.talking[..] {
            [frame] => (Phase::Carrying, frame.length.max(SLOT)),
            _ => (Phase::Colliding { second: now }, PROPAGATION),
        };
    }

    /// The last talker stops after `tail`.
    fn fall_silent(&mut self, now: Bits, tail: Bits) {
        self.talking.clear();
        self.phase = Phase::Quiet;
        self.remaining = tail + PROPAGATION + GAP;
        self.free_at = now + self.remaining;
    }
}

#[atomic]
impl Atomic for Medium {
    fn ta(&self) -> Bits {
        match self.phase {
            Phase::Quiet if self.deferred.is_empty() => Bits::NEVER,
            _ => self.remaining,
        }
    }

    fn output(&self, out: &mut impl Emit<MediumOut>) {
        let hearing = match self.phase {
            Phase::Quiet => return,
            Phase::Carrying => return out.emit(MediumOut::Sent(self.talking[0].station)),
            Phase::Colliding { second } if second > self.began => &self.talking[1..],
            Phase::Colliding { .. } => &self.talking[..],
            Phase::Returning => &self.talking[..1],
        };
        for frame in hearing {
            out.emit(MediumOut::Collision(frame.station));
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Bits>) {
        match self.phase {
            Phase::Quiet => {
                std::mem::swap(&mut self.talking, &mut self.deferred);
                self.begin(cx.now());
            }
            Phase::Carrying => {
                self.carried.add(self.remaining.0);
                self.fall_silent(cx.now(), Bits::ZERO);
            }
            Phase::Colliding { second } if second > self.began => {
                (self.phase, self.remaining) = (Phase::Returning, second - self.began);
            }
            Phase::Colliding { .. } | Phase::Returning => self.fall_silent(cx.now(), JAM),
        }
    }

    fn delta_ext(&mut self, MediumIn::Attempt(frame): MediumIn, cx: &mut Context<Bits>) {
        let now = cx.now();
        match self.phase {
            Phase::Quiet if now >= self.free_at && self.deferred.is_empty() => {
                self.talking.push(frame);
                self.begin(now);
            }
            Phase::Quiet => {
                self.deferred.push(frame);
                self.remaining = self.free_at - now;
            }
            _ if now - self.began >= PROPAGATION => {
                self.deferred.push(frame);
                cx.keep_schedule();
            }
            Phase::Carrying => {
                self.talking.push(frame);
                self.phase = Phase::Colliding { second: now };
                self.remaining = self.began + PROPAGATION - now;
            }
            Phase::Colliding { .. } | Phase::Returning => {
                self.talking.push(frame);
                cx.keep_schedule();
            }
        }
    }
}
