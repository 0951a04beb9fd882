//! The Classic run loop of a top model of 7 to 32 atomic models, which keeps their times in lanes.

use crate::support::*;
use devs_core::prelude::*;

/// Has no time advance, and names one event in `init`.
#[atomic(ports = ScriptPorts)]
#[derive(Clone)]
struct Alarm {
    at: f64,
}

impl Atomic for Alarm {
    fn init(&mut self, cx: &mut Context) {
        cx.schedule_at(self.at);
    }

    fn output(&self, out: &mut impl Emit<ScriptOut>) {
        out.emit(ScriptOut::Out(500));
    }
}

coupled! {
    #[derive(Clone)]
    struct Site {
        ports { ScriptPorts }
        components {
            pair: Chain<Relay, Relay>,
            absent: Option<Relay>,
            present: Option<Relay>,
            clock: Script,
            alarm: Alarm,
            watchdog: Timer,
            many: Vec<Script>,
            last: Relay,
        }
        couplings {
            self.put -> last.put;
            clock.out -> last.put;
            clock.out -> absent.put;
            clock.out -> present.put;
            clock.out -> pair.put;
            clock.out -> watchdog.put;
            pair.out -> self.out;
            present.out -> self.out;
            last.out -> self.out;
            alarm.out -> self.out;
            watchdog.out -> alarm.put;
            watchdog.out -> self.out;
            many[i].out -> self.out;
        }
    }
}

fn site() -> Site {
    Site {
        pair: chain(relay(10), relay(20)),
        absent: None,
        present: Some(relay(100)),
        clock: script(&[(1.0, 1), (2.0, 2)]),
        alarm: Alarm { at: 6.0 },
        watchdog: timer(2.5),
        many: vec![script(&[(3.0, 7), (4.0, 8)])],
        last: relay(1000),
    }
}

/// The clock wakes three relays at once and puts the watchdog off, twice. At 3 the collection is due
/// too, and comes before the last relay. The alarm keeps its time through the watchdog's message.
const HEARD: [(f64, i64); 12] = [
    (1.0, 31),
    (1.0, 101),
    (1.0, 1001),
    (3.0, 32),
    (3.0, 102),
    (3.0, 7),
    (3.0, 1002),
    (4.0, 1004),
    (5.5, 3),
    (6.0, 500),
    (7.0, 8),
    (8.0, 3),
];

#[test]
fn no_event_is_missed_wherever_a_run_is_cut() {
    for cut in 0..20 {
        on_every_engine(Formalism::Classic, site, |mut sim| {
            feed(&mut sim, &[(4.0, 4)]);
            let mut heard = Vec::new();
            let hear = |time, ScriptOut::Out(value)| heard.push((time, value));
            let first = sim.run().until(9.0).steps(cut);
            first.on_output(hear).execute().unwrap();
            heard.extend(outputs(&mut sim, 9.0));
            assert_eq!(heard, HEARD, "cut after {cut} steps");
            assert_eq!(sim.next_time().unwrap(), 10.5);
        });
    }
}
