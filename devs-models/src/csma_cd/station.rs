//! A station: a generator of frames, and a sender with binary exponential back-off.

use std::collections::VecDeque;

use devs_core::prelude::*;
use devs_core::rand_distr::Exp1;
use devs_core::stats::{Counter, Tally};

use super::{ATTEMPTS, Bits, JAM, SLOT};

/// The shortest frame in bytes, with its preamble.
const SHORTEST: u32 = 72;
const LONGEST: u32 = 1526;
/// The range of the back-off stops doubling after so many collisions.
const DOUBLINGS: u32 = 10;

/// Makes frames as a Poisson process, with lengths spread evenly over 64 to 1,518 bytes.
#[atomic(time = Bits, outputs(frame: Bits))]
#[derive(Clone)]
pub struct Generator {
    /// The mean time between frames, in bits.
    mean_gap: f64,
    gap: Bits,
    length: Bits,
    /// The frames made.
    pub made: Counter,
}

impl Generator {
    /// A generator that offers the share `load` of the medium's capacity.
    #[must_use]
    pub fn new(load: f64) -> Self {
        Self {
            mean_gap: f64::from(4 * (SHORTEST + LONGEST)) / load,
            gap: Bits::NEVER,
            length: Bits::ZERO,
            made: Counter::default(),
        }
    }

    #[inline(always)]
    fn draw(&mut self, cx: &mut Context<Bits>) {
        self.gap = Ticks((cx.sample::<f64>(Exp1) * self.mean_gap) as u64);
        self.length = Ticks(8 * u64::from(cx.rng().random_range(SHORTEST..=LONGEST)));
    }
}

#[atomic]
impl Atomic for Generator {
    fn init(&mut self, cx: &mut Context<Bits>) {
        if self.mean_gap > 0.0 {
            self.draw(cx);
        } else {
            cx.fail("the load must be a finite number, zero or more");
        }
    }

    fn ta(&self) -> Bits {
        self.gap
    }

    fn output(&self, out: &mut impl Emit<GeneratorOut>) {
        out.emit(GeneratorOut::Frame(self.length));
    }

    fn delta_int(&mut self, cx: &mut Context<Bits>) {
        self.made.increment();
        self.draw(cx);
    }
}

#[derive(Clone, Copy, Debug)]
struct Queued {
    since: Bits,
    length: Bits,
}

/// Sends frames in their order. After a collision it jams, backs off and tries again.
#[atomic(time = Bits, inputs(frame: Bits, sent, collision), outputs(attempt: Bits))]
#[derive(Clone)]
pub struct Sender {
    queue: VecDeque<Queued>,
    /// The time until the next attempt.
    pause: Bits,
    /// The collisions of the first frame in the queue.
    failures: u32,
    /// For each frame delivered, the microseconds from its arrival until its last bit left.
    pub delay: Tally,
    /// The attempts that collided.
    pub collisions: Counter,
    /// The frames given up after [`ATTEMPTS`] collisions.
    pub dropped: Counter,
}

impl Default for Sender {
    fn default() -> Self {
        Self {
            queue: VecDeque::new(),
            pause: Bits::NEVER,
            failures: 0,
            delay: Tally::default(),
            collisions: Counter::default(),
            dropped: Counter::default(),
        }
    }
}

impl Sender {
    /// The frames neither delivered nor dropped yet.
    #[must_use]
    pub fn waiting(&self) -> usize {
        self.queue.len()
    }

    /// Turns to the next frame, and returns the one that is finished.
    #[inline(always)]
    fn finish(&mut self) -> Option<Queued> {
        self.failures = 0;
        if self.queue.len() > 1 {
            self.pause = Bits::ZERO;
        }
        self.queue.pop_front()
    }

    #[inline(always)]
    fn back_off(&mut self, cx: &mut Context<Bits>) {
        self.collisions.increment();
        self.failures += 1;
        if self.failures == ATTEMPTS {
            self.dropped.increment();
            self.finish();
        } else {
            let slots: u32 = cx.rng().random_range(0..1 << self.failures.min(DOUBLINGS));
            self.pause = JAM + SLOT * u64::from(slots);
        }
    }
}

#[atomic]
impl Atomic for Sender {
    fn ta(&self) -> Bits {
        self.pause
    }

    fn output(&self, out: &mut impl Emit<SenderOut>) {
        out.emit(SenderOut::Attempt(self.queue[0].length));
    }

    fn delta_int(&mut self, _: &mut Context<Bits>) {
        self.pause = Bits::NEVER;
    }

    fn delta_ext(&mut self, input: SenderIn, cx: &mut Context<Bits>) {
        match input {
            SenderIn::Frame(length) => {
                if self.queue.is_empty() {
                    self.pause = Bits::ZERO;
                } else {
                    cx.keep_schedule();
                }
                let since = cx.now();
                self.queue.push_back(Queued { since, length });
            }
            SenderIn::Sent => {
                if let Some(frame) = self.finish() {
                    self.delay.record((cx.now() - frame.since).as_f64());
                }
            }
            SenderIn::Collision => self.back_off(cx),
        }
    }
}

coupled! {
    /// A node of the network.
    #[derive(Clone)]
    pub struct Station {
        time { Bits }
        inputs { frame: Bits, sent, collision }
        outputs { attempt: Bits }
        components { generator: Generator, sender: Sender }
        couplings {
            generator.frame -> sender.frame;
            self.frame -> sender.frame;
            self.sent -> sender.sent;
            self.collision -> sender.collision;
            sender.attempt -> self.attempt;
        }
    }
}

impl Station {
    /// A station that offers the share `load` of the medium's capacity.
    #[must_use]
    pub fn new(load: f64) -> Self {
        Self {
            generator: Generator::new(load),
            sender: Sender::default(),
        }
    }
}
