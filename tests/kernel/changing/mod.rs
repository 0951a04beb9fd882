//! Structure that changes during a run. The expected values are worked out by hand.

mod links;
mod moving;
mod networks;
mod populations;
mod statistics;

use devs_core::population::Population;
use devs_core::prelude::*;
use devs_core::stats::{Counter, Level, Tally};

/// Runs `test` on a simulation of `build()` under each formalism: on each engine, with the whole model
/// composed inside an interpreter, and with each `C` so composed.
fn everywhere<M: Component, C: Component>(build: impl Fn() -> M, test: impl Fn(Simulation<M>)) {
    for &formalism in Formalism::ALL {
        let new = || Simulation::new(build()).formalism(formalism);
        for &engine in Engine::ALL {
            println!("{} DEVS on the {} engine", formalism.name(), engine.name());
            test(new().engine(engine));
        }
        println!("{} DEVS, composed as a whole", formalism.name());
        test(new().compose::<M>());
        println!("{} DEVS, with composed members", formalism.name());
        test(new().compose::<C>());
    }
}

/// Rings again and again, and notes what it hears.
#[atomic(inputs(hear: i64), outputs(ring: i64))]
#[derive(Clone, Debug, Default, PartialEq)]
struct Phone {
    period: f64,
    word: i64,
    born: f64,
    draws: Vec<u64>,
    got: Vec<(f64, i64)>,
    heard: Tally,
    rings: Counter,
    loudness: Level,
}

fn phone(period: f64, word: i64) -> Phone {
    Phone {
        period,
        word,
        ..Phone::default()
    }
}

impl Atomic for Phone {
    fn init(&mut self, cx: &mut Context) {
        self.born = cx.now();
        self.loudness.set(cx.now(), self.word as f64);
    }

    fn ta(&self) -> f64 {
        self.period
    }

    fn output(&self, out: &mut impl Emit<PhoneOut>) {
        out.emit(PhoneOut::Ring(self.word));
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.rings.increment();
        self.draws.push(cx.rng().random());
    }

    fn delta_ext(&mut self, PhoneIn::Hear(word): PhoneIn, cx: &mut Context) {
        self.got.push((cx.now(), word));
        self.heard.record(word as f64);
        cx.keep_schedule();
    }
}

coupled! {
    /// A phone leaves when it rings a negative word.
    #[derive(Clone, Default)]
    struct Exchange {
        inputs { add: Phone, add_for: (usize, Phone), remove: usize, call: (usize, i64), all: i64, some: Vec<usize>, both: Phone }
        outputs { added: usize, added_for: (usize, usize), left: (usize, Vec<(f64, i64)>), rang: (usize, i64) }
        components { phones: Population<Phone> }
        couplings {
            self.add -> phones.add;
            self.add_for -> phones.add_for;
            self.remove -> phones.remove;
            self.remove -> phones[|&number| number].hear map |_| -1;
            self.call -> phones[|call| call.0].hear map |call| call.1;
            self.all -> phones[..].hear;
            self.some -> phones[number in |some| some.clone()].hear map |_| number as i64;
            self.both -> phones.add;
            self.both -> phones[number in ..].hear map |_| 50 + number as i64;
            phones[number].ring -> self.rang map |word| (number, word);
            phones[number].ring -> phones.remove filter |&word| word < 0 map |_| number;
            phones.added -> self.added;
            phones.added_for -> self.added_for;
            phones.left -> self.left map |leaver| (leaver.number(), leaver.into_model().got);
        }
    }
}

/// Runs to `until`, and gives the outputs with their times.
fn outputs<M: Component<Time = f64>>(sim: &mut Simulation<M>, until: f64) -> Vec<(f64, M::Output)> {
    let mut outputs = Vec::new();
    let run = sim.run().until(until);
    (run.on_output(|time, output| outputs.push((time, output)))
        .execute())
    .unwrap();
    outputs
}
