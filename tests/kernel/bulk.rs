//! Corners of the Parallel step that a collection makes in bulk, which random models seldom reach.

use devs_core::prelude::*;

/// Fires at 1, 2 and 3 with all others, and then once more after `last`.
#[atomic(inputs(tick), outputs(tick))]
struct Runner {
    fired: u32,
    last: f64,
}

impl Atomic for Runner {
    fn ta(&self) -> f64 {
        [1.0, 1.0, 1.0, self.last, NEVER][self.fired as usize]
    }

    fn output(&self, out: &mut impl Emit<RunnerOut>) {
        if self.fired < 3 {
            out.emit(RunnerOut::Tick);
        }
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.fired += 1;
    }

    fn delta_ext(&mut self, _: RunnerIn, _: &mut Context) {}
}

coupled! {
    struct Race {
        components { runners: Vec<Runner> }
        couplings { runners[i].tick -> runners[i ^ 1].tick; }
    }
}

#[test]
fn elements_that_go_passive_stay_so_when_the_times_of_the_others_scatter() {
    let last = |i: u32| {
        if i.is_multiple_of(2) {
            NEVER
        } else {
            f64::from(i)
        }
    };
    let runners = (0..400)
        .map(|i| Runner {
            fired: 0,
            last: last(i),
        })
        .collect();
    let mut sim = Simulation::new(Race { runners }).formalism(Formalism::Parallel);
    sim.run_until(NEVER).unwrap();
    assert_eq!((sim.steps(), sim.now()), (3 + 200, 3.0 + 399.0));
    assert!(
        (0..)
            .zip(&sim.model().runners)
            .all(|(i, runner)| runner.fired == 3 + i % 2)
    );
}

#[atomic(outputs(tick))]
struct Clock;

impl Atomic for Clock {
    fn ta(&self) -> f64 {
        1.0
    }

    fn output(&self, out: &mut impl Emit<ClockOut>) {
        out.emit(ClockOut::Tick);
    }
}

#[atomic(inputs(tick))]
struct TakesBags;

impl Atomic for TakesBags {
    fn delta_bag(&mut self, _: impl Bag<TakesBagsIn>, _: &mut Context) {}
}

#[atomic(inputs(arm: bool))]
#[derive(Default)]
struct Alarm {
    is_armed: bool,
    rang: u32,
}

impl Atomic for Alarm {
    fn ta(&self) -> f64 {
        if self.is_armed { 0.0 } else { NEVER }
    }

    fn delta_int(&mut self, _: &mut Context) {
        (self.is_armed, self.rang) = (false, self.rang + 1);
    }

    fn delta_ext(&mut self, AlarmIn::Arm(is_armed): AlarmIn, _: &mut Context) {
        self.is_armed = is_armed;
    }
}

coupled! {
    struct House {
        components { clock: Clock, log: TakesBags, alarms: [Alarm; 2] }
        couplings {
            clock.tick -> alarms[..].arm map |_| true;
            clock.tick -> log.tick;
            clock.tick -> alarms[0].arm map |_| false;
        }
    }
}

/// The message for `log` has to wait, which turns the rest of the step into one in bulk.
#[test]
fn a_message_in_bulk_undoes_the_zero_delay_of_one_that_came_singly() {
    let house = House {
        clock: Clock,
        log: TakesBags,
        alarms: Default::default(),
    };
    let mut sim = Simulation::new(house).formalism(Formalism::Parallel);
    sim.run_until(5.0).unwrap();
    assert_eq!(
        sim.model().alarms.each_ref().map(|alarm| alarm.rang),
        [0, 5]
    );
}

/// Rings at once when it is started, or half a unit of time after it was put off.
#[atomic(inputs(start, put_off))]
#[derive(Clone)]
struct Snoozer {
    sigma: f64,
    rang: Vec<f64>,
}

impl Atomic for Snoozer {
    fn ta(&self) -> f64 {
        self.sigma
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.sigma = NEVER;
        self.rang.push(cx.now());
    }

    fn delta_ext(&mut self, input: SnoozerIn, cx: &mut Context) {
        match input {
            SnoozerIn::Start => self.sigma = 0.0,
            SnoozerIn::PutOff => cx.schedule_at(cx.now() + 0.5),
        }
    }
}

coupled! {
    struct Dormitory {
        components { clock: Clock, log: TakesBags, snoozers: Vec<Snoozer> }
        couplings {
            clock.tick -> snoozers[..].start;
            clock.tick -> log.tick;
            clock.tick -> snoozers[..].put_off;
        }
    }
}

/// They begin at one time, so they are in buckets, and each word of them goes into one bucket.
#[test]
fn an_absolute_time_for_many_undoes_their_zero_delays() {
    let snoozer = Snoozer {
        sigma: 0.5,
        rang: Vec::new(),
    };
    let dormitory = Dormitory {
        clock: Clock,
        log: TakesBags,
        snoozers: vec![snoozer; 100],
    };
    let mut sim = Simulation::new(dormitory).formalism(Formalism::Parallel);
    sim.run_until(4.0).unwrap();
    for snoozer in &sim.model().snoozers {
        assert_eq!(snoozer.rang, [0.5, 1.5, 2.5, 3.5]);
    }
}

/// Speaks once, a unit of time after the start or after the one before it has spoken.
#[atomic(inputs(heard: usize), outputs(said: usize))]
struct Speaker {
    number: usize,
    sigma: f64,
    /// Each message with its time, and whether it came in a confluent transition.
    heard: Vec<(f64, usize, bool)>,
}

impl Atomic for Speaker {
    fn ta(&self) -> f64 {
        self.sigma
    }

    fn output(&self, out: &mut impl Emit<SpeakerOut>) {
        out.emit(SpeakerOut::Said(self.number));
    }

    fn delta_ext(&mut self, SpeakerIn::Heard(number): SpeakerIn, cx: &mut Context) {
        self.heard.push((cx.now(), number, false));
        self.sigma = if number + 1 == self.number {
            1.0
        } else {
            NEVER
        };
    }

    fn delta_con(&mut self, bag: impl Bag<SpeakerIn>, cx: &mut Context) {
        let now = cx.now();
        (self.heard).extend(bag.map(|SpeakerIn::Heard(number)| (now, number, true)));
        self.sigma = NEVER;
    }
}

coupled! {
    struct Council {
        components { speakers: Vec<Speaker> }
        couplings { speakers[..].said -> speakers[..].heard; }
    }
}

#[test]
fn the_only_imminent_element_gets_its_own_broadcast_in_its_confluent_transition() {
    let speaker = |number| Speaker {
        number,
        sigma: if number == 0 { 1.0 } else { NEVER },
        heard: Vec::new(),
    };
    let speakers = (0..70).map(speaker).collect();
    let mut sim = Simulation::new(Council { speakers }).formalism(Formalism::Parallel);
    sim.run_until(NEVER).unwrap();
    for speaker in &sim.model().speakers {
        let expected =
            (0..70).map(|number| (number as f64 + 1.0, number, number == speaker.number));
        assert_eq!(speaker.heard, expected.collect::<Vec<_>>());
    }
}
