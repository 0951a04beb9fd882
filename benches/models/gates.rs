//! A circuit of gates with delays of 1 to 6 ticks under Parallel DEVS, against a timing wheel.

use std::hint::black_box;

use devs_bench::by_hand::Lcg;
use devs_bench::{Bench, Timer};
use devs_core::prelude::*;

use crate::formalisms::{Totals, counted, turn};
use parts::{Gate, WholeTime};

mod parts {
    use devs_core::prelude::*;

    pub(crate) trait WholeTime: Time {
        fn whole(ticks: u32) -> Self;
    }

    impl WholeTime for f64 {
        fn whole(ticks: u32) -> Self {
            ticks.into()
        }
    }

    impl WholeTime for Ticks {
        fn whole(ticks: u32) -> Self {
            Ticks(ticks.into())
        }
    }

    /// An input starts a toggle of the output, or cancels the one that is pending.
    #[atomic(time = T, inputs(toggle), outputs(toggle))]
    pub(crate) struct Gate<T: WholeTime> {
        pub(crate) pending: bool,
        pub(crate) delay: u8,
        pub(crate) toggles: u32,
        #[devs(skip)]
        pub(crate) time: std::marker::PhantomData<T>,
    }

    impl<T: WholeTime> Atomic for Gate<T> {
        fn ta(&self) -> T {
            if self.pending {
                T::whole(self.delay.into())
            } else {
                T::NEVER
            }
        }

        fn output(&self, out: &mut impl Emit<GateOut>) {
            out.emit(GateOut::Toggle);
        }
        fn delta_int(&mut self, _: &mut Context<T>) {
            self.pending = false;
            self.toggles += 1;
        }

        fn delta_ext(&mut self, _: GateIn, _: &mut Context<T>) {
            self.pending ^= true;
        }
    }
}

coupled! {
    struct Circuit<T: WholeTime> {
        time { T }
        params { fan_out: Vec<[usize; 2]> }
        components { gates: Vec<Gate<T>> }
        couplings { gates[i].toggle -> gates[in self.fan_out[i]].toggle; }
    }
}

const GATES: usize = 20_000;
const UNTIL: u32 = 300;

pub(crate) fn run(bench: &mut Bench) {
    bench
        .compare("20000 gates", 0, "toggle")
        .contender("hand-written", |timer| {
            by_hand(timer, circuit(black_box(GATES)), black_box(UNTIL))
        })
        .tracked()
        .contender("f64", composed::<f64>)
        .tracked()
        .contender("Ticks", composed::<Ticks>)
        .tracked()
        .at_most("f64", 1.6, "hand-written")
        .at_most("Ticks", 1.6, "hand-written")
        .run();
}

fn composed<T: WholeTime>(timer: &mut Timer) -> Totals<usize> {
    let circuit = circuit::<T>(black_box(GATES));
    turn(
        timer,
        circuit,
        Formalism::Parallel,
        T::whole(UNTIL),
        |circuit| totals(&circuit.gates),
    )
}

fn circuit<T: WholeTime>(size: usize) -> Circuit<T> {
    let mut lcg = Lcg(5);
    let gates = (0..size)
        .map(|_| Gate {
            pending: lcg.draw() < 0.1,
            delay: 1 + lcg.below(6) as u8,
            toggles: 0,
            time: std::marker::PhantomData,
        })
        .collect();
    Circuit {
        gates,
        fan_out: (0..size)
            .map(|i| [0, 1].map(|_| (i + 1 + lcg.below(200)) % size))
            .collect(),
    }
}

fn totals<T: WholeTime>(gates: &[Gate<T>]) -> Totals<usize> {
    (
        gates.iter().filter(|g| g.pending).count(),
        gates.iter().map(|g| u64::from(g.toggles)).sum(),
    )
}

fn by_hand(
    timer: &mut Timer,
    Circuit { mut gates, fan_out }: Circuit<f64>,
    until: u32,
) -> Totals<usize> {
    let mut wheel: [Vec<u32>; 8] = Default::default();
    let mut due = vec![0u32; gates.len()];
    for (i, gate) in gates.iter().enumerate().filter(|(_, g)| g.pending) {
        due[i] = gate.delay.into();
        wheel[usize::from(gate.delay)].push(i as u32);
    }
    timer.time(|| {
        let (gates, due, fan_out) = (&mut gates[..], &mut due[..], &fan_out[..]);
        for now in 1..=until {
            let mut fired = std::mem::take(&mut wheel[now as usize % 8]);
            fired.retain(|&i| {
                let (gate, due) = (&mut gates[i as usize], &mut due[i as usize]);
                let fires = gate.pending && *due == now;
                if fires {
                    gate.pending = false;
                    gate.toggles += 1
                }
                fires
            });
            for j in fired.drain(..).flat_map(|i| fan_out[i as usize]) {
                gates[j].pending ^= true;
                if gates[j].pending {
                    due[j] = now + u32::from(gates[j].delay);
                    wheel[due[j] as usize % 8].push(j as u32);
                }
            }
            wheel[now as usize % 8] = fired;
        }
    });
    counted(timer, totals(&gates))
}
