//! What the atomic models do: a state machine that the engines and the naive simulator both drive.
//!
//! The state is a digest of everything that has happened to the model, and the digest decides each
//! later delay and output. So one transition that is missing, out of order or wrongly timed shows in
//! the final state, without an observer.

use crate::dice::mix;
use crate::tide::Tide;

pub(crate) const NEVER: f64 = f64::INFINITY;

/// The distance between the times that models share under [`Rhythm::Phases`], in grains.
pub(crate) const BEAT: u64 = 4096;

/// A port's name and a value. Every payload stands for a number, and a port without one has 0.
pub(crate) type Message = (&'static str, u64);

/// Which functions of `Atomic` a model type defines, and what it asks of its context.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Style {
    /// Has `delta_ext`, and never reads `elapsed` or draws.
    Plain,
    /// Reads `elapsed` and draws in every transition.
    Curious,
    /// Reads `elapsed` or draws in few transitions, and in none of its first.
    Seldom,
    /// Has `delta_bag`.
    Bag,
    /// Has `delta_con` and `delta_ext`.
    Confluent,
    /// Has `delta_con` and `delta_bag`.
    ConfluentBag,
    /// Has no external transition.
    Source,
    /// Has no `ta`, so it is always passive.
    Sink,
    /// Is either passive or due at once.
    Relay,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Transition {
    Init,
    Internal,
    External,
    Bag,
    Confluent,
}

/// How a model chooses its delays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rhythm {
    /// A few short delays, zero and never.
    Ties,
    /// Always the same delay.
    Lockstep,
    /// Delays that seldom coincide.
    Scattered,
    /// A few times that all models share, then scattered ones, and so on in turn.
    Phases,
    /// A distant timer that every message resets.
    Watchdog,
    /// Passive, but for a short while after a message.
    Reactive,
}

/// A rule that a model breaks once it has made some transitions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Misdeed {
    NegativeDelay,
    NanDelay,
    ZeroDelayForever,
    Fail,
}

/// What a transition can ask of whichever simulator runs it.
pub(crate) trait Surroundings {
    fn now(&self) -> f64;
    fn elapsed(&self) -> f64;
    fn draw(&mut self) -> u64;
    fn keep_schedule(&mut self);
    fn schedule_at(&mut self, time: f64);
    fn fail(&mut self);
}

/// The fixed traits of one model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Habits {
    /// Every delay is a multiple of this.
    pub(crate) grain: f64,
    pub(crate) rhythm: Rhythm,
    /// The scattered delays of [`Rhythm::Phases`] are multiples of so many grains.
    pub(crate) stride: u64,
    /// The numbers of messages from which each output picks.
    pub(crate) outputs: &'static [u64],
    /// How many of four transitions call `keep_schedule`.
    pub(crate) keeps: u64,
    /// How many of four transitions call `schedule_at`.
    pub(crate) names_times: u64,
    /// The misdeed, and the number of transitions before it.
    pub(crate) misdeed: Option<(Misdeed, u64)>,
}

#[derive(Clone)]
pub(crate) struct Behaviour {
    habits: Habits,
    pub(crate) digest: u64,
    transitions: u64,
    delay: f64,
    /// The time of the last transition, and the zero delays chosen at it. Few are allowed, so that
    /// the clock moves on.
    instant: f64,
    zero_delays: u32,
    /// What it sends in place of the outputs of its habits.
    pub(crate) tide: Option<Tide>,
}

impl Behaviour {
    pub(crate) fn new(habits: Habits, digest: u64) -> Self {
        Self {
            habits,
            digest,
            transitions: 0,
            delay: NEVER,
            instant: 0.0,
            zero_delays: 0,
            tide: None,
        }
    }

    #[inline]
    pub(crate) fn ta(&self, style: Style) -> f64 {
        match style {
            Style::Sink => NEVER,
            Style::Relay if self.delay == 0.0 => 0.0,
            Style::Relay => NEVER,
            _ => self.delay,
        }
    }

    /// Each output: whether it goes to the model's second port, and its value.
    pub(crate) fn outputs(&self) -> impl Iterator<Item = (bool, u64)> {
        let counts = self.habits.outputs;
        let count = counts[(self.digest >> 40) as usize % counts.len()];
        let tide = self.tide.map(|tide| tide.messages(self.digest));
        let count = tide.as_ref().map_or(count, |tide| tide.len() as u64);
        (0..count).map(move |k| match (&tide, mix(self.digest, k)) {
            (Some(tide), _) => (false, tide[k as usize]),
            (None, word) => (word.is_multiple_of(4), word >> 40),
        })
    }

    /// It is inlined so that the optimiser sees what a type never asks of its context.
    #[inline]
    pub(crate) fn transition(
        &mut self,
        style: Style,
        kind: Transition,
        messages: impl IntoIterator<Item = Message>,
        cx: &mut impl Surroundings,
    ) {
        if let (Some(tide), Transition::Internal) = (&mut self.tide, kind) {
            tide.turn(self.digest);
        }
        for message in messages {
            self.note_message(message);
        }
        let (reads_elapsed, draws) = match style {
            Style::Curious => (true, true),
            Style::Bag | Style::Confluent => (true, false),
            Style::Seldom if self.transitions > 2 => (self.digest % 13 == 1, self.digest % 17 == 1),
            _ => (false, false),
        };
        if reads_elapsed {
            self.digest = mix(self.digest, cx.elapsed().to_bits());
        }
        if draws {
            self.digest = mix(self.digest, cx.draw());
        }
        self.advance(style, kind, cx.now());
        if (self.digest >> 12) % 4 < self.habits.names_times
            && !matches!(style, Style::Sink | Style::Relay)
        {
            self.name_time(cx);
        }
        match self.misdeed() {
            Some(Misdeed::Fail) if style == Style::Curious => cx.fail(),
            None if (self.digest >> 20) % 4 < self.habits.keeps && style != Style::Relay => {
                cx.keep_schedule();
            }
            _ => {}
        }
    }

    /// Turns the delay into an absolute time on the grid of grains, which `now + delay` may miss.
    /// The delay left behind is a fault if an engine uses it.
    fn name_time(&mut self, cx: &mut impl Surroundings) {
        let (now, grain) = (cx.now(), self.habits.grain);
        if (self.digest >> 16).is_multiple_of(4) {
            // Only the last call counts.
            cx.schedule_at(now);
        }
        cx.schedule_at(if self.delay > 0.0 {
            (((now + self.delay) / grain).round() * grain).max(now)
        } else {
            now + self.delay
        });
        self.delay = f64::NAN;
    }

    fn note_message(&mut self, (port, value): Message) {
        // The ports of one model have names of different lengths.
        self.digest = mix(self.digest, value ^ ((port.len() as u64) << 56));
    }

    fn misdeed(&self) -> Option<Misdeed> {
        match self.habits.misdeed {
            Some((misdeed, after)) if self.transitions > after => Some(misdeed),
            _ => None,
        }
    }

    fn advance(&mut self, style: Style, kind: Transition, now: f64) {
        self.digest = mix(self.digest, now.to_bits() ^ kind as u64);
        self.transitions += 1;
        if now != self.instant {
            (self.instant, self.zero_delays) = (now, 0);
        }
        self.delay = match (style, kind) {
            (Style::Relay, Transition::External) => 0.0,
            (Style::Relay, _) => NEVER,
            _ => self.next_delay(kind, now),
        };
        if self.delay == 0.0 {
            self.zero_delays += 1;
            if self.zero_delays > 3 {
                self.delay = self.habits.grain;
            }
        }
        match self.misdeed() {
            Some(Misdeed::NegativeDelay) => self.delay = -self.habits.grain,
            Some(Misdeed::NanDelay) => self.delay = f64::NAN,
            Some(Misdeed::ZeroDelayForever) => self.delay = 0.0,
            _ => {}
        }
    }

    fn next_delay(&self, kind: Transition, now: f64) -> f64 {
        let (word, grain) = (self.digest >> 24, self.habits.grain);
        let received = !matches!(kind, Transition::Init | Transition::Internal);
        let grains = match self.habits.rhythm {
            Rhythm::Ties => {
                [0.0, -0.0, 1.0, 1.0, 1.0, 2.0, 2.0, 3.0, 5.0, NEVER][word as usize % 10]
            }
            Rhythm::Lockstep => 2.0,
            Rhythm::Scattered => (1 + word % (2 * BEAT)) as f64,
            Rhythm::Phases => {
                let beat = (now / grain + 0.5) as u64 / BEAT;
                if beat % 4 != 2 {
                    return ((beat + 1 + word % 4 / 3) * BEAT) as f64 * grain - now;
                }
                (1 + word % BEAT).next_multiple_of(self.habits.stride) as f64
            }
            Rhythm::Watchdog => (16 * BEAT + word % 3) as f64,
            Rhythm::Reactive if received => (word % 4) as f64,
            Rhythm::Reactive => NEVER,
        };
        grains * grain
    }
}
