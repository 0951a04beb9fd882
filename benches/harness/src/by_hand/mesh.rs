//! `benches/devsif/mesh.devsif`: six state machines that hash what they hear.

const NEVER: f64 = f64::INFINITY;

/// `a % B`, computed as generated programs compute it.
#[inline(always)]
fn rem<const B: u32>(a: u32) -> u32 {
    devs_core::checked::rem_by::<B>(a.into()) as u32
}

struct Unit {
    phase: u8,
    hash: u32,
    waited: f64,
    last: f64,
    next: f64,
}

impl Unit {
    fn new(next: f64) -> Self {
        Self {
            phase: 0,
            hash: 1,
            waited: 0.0,
            last: 0.0,
            next,
        }
    }

    #[inline(always)]
    fn say(&self, offset: u32) -> u32 {
        rem::<90>(self.hash + offset)
    }

    #[inline(always)]
    fn fire(&mut self, now: f64, salt: u32, phase: u8, delay: f64) {
        self.hash = rem::<997>(self.hash * 5 + salt);
        (self.phase, self.last, self.next) = (phase, now, now + delay);
    }

    #[inline(always)]
    fn hear(&mut self, now: f64, value: u32) {
        self.hash = rem::<997>(self.hash * 29 + value);
        self.waited += now - self.last;
    }

    /// A pulse's event: what it sends on `x`, and perhaps on `y`.
    #[inline(always)]
    fn pulse(&mut self, now: f64) -> (u32, Option<u32>) {
        if self.phase == 0 {
            let sent = (self.say(7), None);
            self.fire(now, 17, 1, 0.5);
            sent
        } else {
            let sent = (self.say(11), Some(self.say(2)));
            self.fire(now, 4, 0, 1.0);
            sent
        }
    }

    #[inline(always)]
    fn pulse_a(&mut self, now: f64, value: u32) {
        if self.phase == 0 {
            self.hear(now, value + 3);
        } else {
            self.hear(now, value + 8);
            (self.phase, self.next) = (0, now + 1.0);
        }
        self.last = now;
    }

    #[inline(always)]
    fn pulse_b(&mut self, now: f64, value: u32) {
        if self.phase == 1 {
            self.hear(now, value + 21);
        }
        self.last = now;
    }

    #[inline(always)]
    fn mixer(&mut self, now: f64, x: impl FnOnce(u32), y: impl FnOnce(u32)) {
        match self.phase {
            0 => self.fire(now, 9, 1, 0.0),
            1 => {
                x(self.say(5));
                self.fire(now, 30, 2, 0.5);
            }
            _ => {
                y(self.say(40));
                self.fire(now, 12, 0, 1.5);
            }
        }
    }

    #[inline(always)]
    fn mixer_a(&mut self, now: f64, value: u32) {
        if self.phase == 0 {
            self.hear(now, value + 6);
        } else if self.phase == 2 {
            self.hear(now, value + 1);
            (self.phase, self.next) = (0, now + 1.5);
        }
        self.last = now;
    }

    #[inline(always)]
    fn mixer_b(&mut self, now: f64, value: u32) {
        if self.phase == 0 {
            self.hear(now, value + 14);
            (self.phase, self.next) = (1, now);
        }
        self.last = now;
    }

    #[inline(always)]
    fn latch(&mut self, now: f64) -> u32 {
        let sent = self.say(13);
        self.fire(now, 25, 0, NEVER);
        sent
    }

    #[inline(always)]
    fn latch_a(&mut self, now: f64, value: u32) {
        if self.phase == 0 {
            self.hear(now, value + 19);
            (self.phase, self.next) = (1, now + 2.0);
        } else {
            self.hear(now, value + 33);
        }
        self.last = now;
    }
}

/// Each machine's hash and its time waited, in declaration order.
pub fn run(until: f64) -> Vec<f64> {
    let [mut pulse, mut mixer, mut latch] = [1.0, 1.5, NEVER].map(Unit::new);
    let [mut inner_pulse, mut inner_mixer, mut inner_latch] = [1.0, 1.5, NEVER].map(Unit::new);
    let mut now = 0.0;
    // Within an instant the first that is due wins, so a minimum is needed only to move the clock.
    loop {
        if mixer.next == now {
            mixer.mixer(
                now,
                |x| inner_pulse.pulse_b(now, x),
                |y| pulse.pulse_a(now, y),
            );
        } else if inner_latch.next == now {
            let x = inner_latch.latch(now);
            mixer.mixer_a(now, x);
            pulse.pulse_b(now, x);
            inner_pulse.pulse_a(now, x);
        } else if inner_pulse.next == now {
            if let (_, Some(y)) = inner_pulse.pulse(now) {
                inner_mixer.mixer_b(now, y);
            }
        } else if inner_mixer.next == now {
            let x = |x| {
                mixer.mixer_a(now, x);
                pulse.pulse_b(now, x);
            };
            inner_mixer.mixer(now, x, |y| inner_pulse.pulse_a(now, y));
        } else if pulse.next == now {
            let (x, y) = pulse.pulse(now);
            inner_mixer.mixer_a(now, x);
            inner_latch.latch_a(now, x);
            if let Some(y) = y {
                latch.latch_a(now, y);
            }
        } else if latch.next == now {
            mixer.mixer_b(now, latch.latch(now));
        } else {
            let others = [
                mixer.next,
                latch.next,
                inner_pulse.next,
                inner_mixer.next,
                inner_latch.next,
            ];
            now = others.into_iter().fold(pulse.next, super::earlier);
            if now > until {
                break;
            }
        }
    }
    let units = [pulse, inner_pulse, inner_mixer, inner_latch, mixer, latch];
    units.map(|unit| [unit.hash.into(), unit.waited]).concat()
}
