//! `benches/devsif/protocol.devsif`: the alternating-bit protocol over a lossy link.

use devs_core::rand::{Rng, RngExt};
use devs_core::rand_distr::Exp1;

const NEVER: f64 = f64::INFINITY;

struct Channel<R> {
    draws: R,
    bit: bool,
    lost: u64,
    arrival: f64,
}

impl<R: Rng> Channel<R> {
    fn new(draws: R) -> Self {
        Self {
            draws,
            bit: false,
            lost: 0,
            arrival: NEVER,
        }
    }

    #[inline(always)]
    fn send(&mut self, now: f64, bit: bool, loss: f64) {
        if self.arrival != NEVER {
            return;
        }
        if self.draws.random::<f64>() < loss {
            self.lost += 1;
        } else {
            (self.bit, self.arrival) = (bit, now + (0.5 + self.draws.random::<f64>()));
        }
    }
}

/// The frames sent, the timeouts, each channel's losses, the messages and their longest gap.
/// `streams` are those of the two channels and of the weather.
// Left in a unit of its own, as rustc may choose, it takes 2% more instructions.
#[inline]
pub fn run(until: f64, streams: [impl Rng; 3]) -> Vec<f64> {
    let [forth, back, mut spells] = streams;
    let (mut forth, mut back) = (Channel::new(forth), Channel::new(back));
    let (mut sender, mut waiting, mut bit, mut sent, mut timeouts) = (0.1, false, false, 0, 0);
    let (mut weather, mut stormy, mut loss) = (0.0, false, 0.0);
    let (mut expected, mut messages, mut last_message, mut longest) = (false, 0, 0.0, 0.0);
    loop {
        let now = [forth.arrival, back.arrival, weather]
            .into_iter()
            .fold(sender, super::earlier);
        if now > until {
            let counts = [sent, timeouts, forth.lost, back.lost, messages];
            return counts
                .map(|count| count as f64)
                .into_iter()
                .chain([longest])
                .collect();
        } else if sender == now {
            if waiting {
                (timeouts, sender) = (timeouts + 1, now + 0.1);
            } else {
                forth.send(now, bit, loss);
                (sent, sender) = (sent + 1, now + 2.5);
            }
            waiting = !waiting;
        } else if forth.arrival == now {
            forth.arrival = NEVER;
            back.send(now, forth.bit, loss);
            if forth.bit == expected {
                let gap = now - std::mem::replace(&mut last_message, now);
                longest = if gap > longest { gap } else { longest };
                (expected, messages) = (!expected, messages + 1);
            }
        } else if back.arrival == now {
            back.arrival = NEVER;
            if waiting && back.bit == bit {
                (bit, waiting, sender) = (!bit, false, now + 0.1);
            }
        } else {
            loss = if stormy { 0.02 } else { 0.3 };
            (stormy, weather) = (!stormy, now + 20.0 * spells.sample::<f64, _>(Exp1));
        }
    }
}
