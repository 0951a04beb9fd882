//! A composed subtree that makes many steps in a row, between those of the other models.

use crate::support::*;
use devs_core::prelude::*;
use devs_core::regroup::Scheduling;

/// Runs `test` with each `C` composed, under each kind of coordinator.
fn partly<C: Component, M: Component>(
    formalism: Formalism,
    build: impl Fn() -> M,
    test: impl Fn(&dyn Fn() -> Simulation<M>),
) {
    let new = || Simulation::new(build()).formalism(formalism).compose::<C>();
    println!("{} DEVS", formalism.name());
    test(&new);
    test(&|| new().engine(Engine::Flat));
    test(&|| new().regroup(1, Scheduling::List));
    test(&|| new().regroup(2, Scheduling::Heap));
}

coupled! {
    /// Makes two steps in each period, and emits nothing.
    struct Silent {
        ports { ScriptPorts }
        components { timer: Timer, relay: Relay }
        couplings { self.put -> timer.put; timer.out -> relay.put; }
    }

    /// One sender wins its ties with the subtree, and the other loses them.
    struct Between {
        components { winner: Script, silent: Boxed<Silent>, loser: Script }
        couplings { winner.out -> silent.put; loser.out -> silent.put; }
    }
}

#[test]
fn a_subtree_stops_for_other_models_and_meets_them_in_the_order_of_select() {
    let build = || Between {
        winner: script(&[(4.0, 1)]),
        silent: Boxed {
            inner: Silent {
                timer: timer(1.0),
                relay: relay(0),
            },
        },
        loser: script(&[(7.0, 2), (2.5, 3)]),
    };
    let fires = |time| format!("fires at {time} after 1");
    let at_four = [
        (Formalism::Classic, vec!["1 at 4 after 1".to_owned()], 21),
        (
            Formalism::Parallel,
            vec![fires(4.0), "1 at 4 after 0".to_owned()],
            21,
        ),
    ];
    for (formalism, at_four, steps) in at_four {
        let expected = [
            vec![fires(1.0), fires(2.0), fires(3.0)],
            at_four,
            vec![fires(5.0), fires(6.0), fires(7.0), "2 at 7 after 0".into()],
            vec![fires(8.0), fires(9.0), "3 at 9.5 after 0.5".into()],
            vec![fires(10.5)],
        ];
        partly::<Silent, _>(formalism, build, |new| {
            let mut sim = new();
            sim.run_until(11.0).unwrap();
            assert_eq!(sim.model().silent.inner.timer.diary, expected.concat());
            assert_eq!((sim.steps(), sim.now()), (steps, 11.0));
        });
    }
}

/// Halves each value at once, and passes on those that were even.
#[atomic(ports = ScriptPorts)]
#[derive(Clone, Default)]
struct Halver {
    held: Vec<i64>,
    got: Vec<(f64, i64)>,
}

impl Atomic for Halver {
    fn ta(&self) -> f64 {
        if self.held.is_empty() { NEVER } else { 0.0 }
    }

    fn output(&self, out: &mut impl Emit<ScriptOut>) {
        if self.held[0] % 2 == 0 {
            out.emit(ScriptOut::Out(self.held[0] / 2));
        }
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.held.remove(0);
    }

    fn delta_ext(&mut self, ScriptIn::Put(value): ScriptIn, cx: &mut Context) {
        self.held.push(value);
        self.got.push((cx.now(), value));
    }
}

coupled! {
    /// Emits in some of its steps.
    struct Worker {
        ports { ScriptPorts }
        components { script: Script, timer: Timer, halver: Halver }
        couplings {
            script.out -> halver.put;
            self.put -> halver.put;
            self.put -> timer.put;
            halver.out -> self.out;
        }
    }

    /// More components than a coordinator compares one by one, and a SELECT function.
    struct Shop {
        ports { ScriptPorts }
        components { boss: Script, workers: Vec<Worker>, last: Boxed<Worker> }
        couplings {
            self.put -> last.put;
            boss.out -> workers[|&value| value as usize % 5].put;
            workers[..].out -> last.put;
            workers[..].out -> self.out;
            last.out -> self.out;
        }
        select { |tied| tied[tied.len() - 1] }
    }
}

/// Events on a coarse grid, so that many are tied, with a pause after every sixth.
fn plan(seed: u64, pause: f64) -> Script {
    let mut state = seed;
    let mut draw = |below: u64| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
        (state >> 40) % below
    };
    let event = |k| {
        let delay = draw(3) as f64 + if k % 6 == 0 { pause } else { 0.0 };
        (delay, [1, 3, 5, 7, 2, 12][draw(6) as usize])
    };
    script(&(0..12).map(event).collect::<Vec<_>>())
}

fn worker(seed: u64) -> Worker {
    Worker {
        script: plan(seed, (seed % 7) as f64 * 4.0),
        timer: timer(9.0),
        halver: Halver::default(),
    }
}

/// All that can be seen of a run to time 80, at each stop after so many `steps`.
fn course<M: Component<Input = ScriptIn, Output = ScriptOut, Time = f64>>(
    sim: &mut Simulation<M>,
    steps: u64,
) -> Vec<String> {
    feed(sim, &[(3.0, 4), (9.0, 6), (9.0, 1), (20.5, 8), (36.0, 2)]);
    let mut seen = Vec::new();
    loop {
        let hear = |time, ScriptOut::Out(value)| seen.push(format!("{value} at {time}"));
        let stop = sim.run().until(80.0).steps(steps).on_output(hear).execute();
        seen.push(format!("{:?}", (sim.steps(), sim.now(), sim.states())));
        if stop.unwrap() != Stop::Steps {
            return seen;
        }
    }
}

/// The composed engine says what happens, and a run of single steps how many messages that takes.
fn assert_same_however_it_is_split<M>(formalism: Formalism, build: impl Fn() -> M)
where
    M: Component<Input = ScriptIn, Output = ScriptOut, Time = f64>,
{
    partly::<Worker, _>(formalism, &build, |new| {
        let mut stepped = new();
        course(&mut stepped, 1);
        for steps in [3, 17, u64::MAX] {
            let (mut sim, mut whole) = (new(), Simulation::new(build()).formalism(formalism));
            assert_eq!(course(&mut sim, steps), course(&mut whole, steps));
            assert_eq!(sim.message_counts(), stepped.message_counts());
        }
    });
}

#[test]
fn outputs_inputs_and_step_limits_end_a_stretch_at_the_right_step() {
    for &formalism in Formalism::ALL {
        for seed in [0, 10, 20] {
            assert_same_however_it_is_split(formalism, || Shop {
                boss: plan(seed + 9, 11.0),
                workers: (seed..seed + 5).map(worker).collect(),
                last: Boxed {
                    inner: worker(seed + 5),
                },
            });
        }
    }
}

coupled! {
    /// What the worker emits comes back to it in the same step, by way of the level above.
    struct Echo {
        ports { ScriptPorts }
        components { boxed: Boxed<Worker>, other: Script }
        couplings {
            self.put -> boxed.put;
            other.out -> boxed.put;
            boxed.out -> boxed.put;
            boxed.out -> self.out;
        }
    }

    /// In every step its first model is due, and then gets what the second emits.
    struct Mirror {
        components { boxed: Boxed<Chain<Confluent, Timer>> }
        couplings { boxed.out -> boxed.put; }
    }
}

/// Counts its confluent transitions.
#[atomic(ports = ScriptPorts)]
struct Confluent {
    count: u64,
}

impl Atomic for Confluent {
    fn ta(&self) -> f64 {
        1.0
    }

    fn delta_ext(&mut self, _: ScriptIn, _: &mut Context) {}

    fn delta_con(&mut self, _: impl Bag<ScriptIn>, _: &mut Context) {
        self.count += 1;
    }
}

#[test]
fn a_subtree_gets_its_own_output_in_the_same_parallel_step() {
    for seed in 0..4 {
        assert_same_however_it_is_split(Formalism::Parallel, || Echo {
            boxed: Boxed {
                inner: worker(seed),
            },
            other: plan(seed + 9, 11.0),
        });
    }
    let build = || Mirror {
        boxed: Boxed {
            inner: chain(Confluent { count: 0 }, timer(1.0)),
        },
    };
    partly::<Chain<Confluent, Timer>, _>(Formalism::Parallel, build, |new| {
        let mut sim = new();
        sim.run_until(5.0).unwrap();
        assert_eq!(sim.model().boxed.inner.first.count, 5);
    });
}

#[test]
fn an_input_joins_the_parallel_step_of_a_subtree_that_alone_is_due() {
    let build = || Boxed {
        inner: Confluent { count: 0 },
    };
    partly::<Confluent, _>(Formalism::Parallel, build, |new| {
        let mut sim = new();
        feed(&mut sim, &[(3.0, 0)]);
        sim.run_until(3.0).unwrap();
        assert_eq!((sim.model().inner.count, sim.steps()), (1, 3));
    });
}

/// A worker with this plan, and a model that is due long after it.
fn alone(plan: &[(f64, i64)]) -> Chain<Script, Worker> {
    let worker = Worker {
        script: script(plan),
        timer: timer(NEVER),
        halver: Halver::default(),
    };
    chain(script(&[(100.0, 1)]), worker)
}

#[test]
fn a_fault_in_the_middle_of_a_stretch_has_its_path_time_and_step() {
    // Each event takes two steps, and the fourth faults in its first.
    let plan = [(1.0, 1), (1.0, 2), (1.0, 3), (1.0, 5), (-1.0, 7)];
    for &formalism in Formalism::ALL {
        partly::<Worker, _>(
            formalism,
            || alone(&plan),
            |new| {
                let mut sim = new();
                let fault = sim.run_until(NEVER).unwrap_err();
                assert_eq!((fault.path(), fault.time()), ("second.script", 4.0));
                assert_eq!((sim.steps(), sim.now()), (7, 4.0));
            },
        );
    }
}

#[test]
fn the_zero_delay_limit_counts_from_the_instant_that_a_stretch_has_reached() {
    let plan = [vec![(1.0, 1); 3], vec![(0.0, 1); 2000]].concat();
    for &formalism in Formalism::ALL {
        partly::<Worker, _>(
            formalism,
            || alone(&plan),
            |new| {
                let mut sim = new().zero_delay_limit(1000);
                assert_eq!(sim.run_until(NEVER).unwrap_err().time(), 3.0);
                assert_eq!(sim.steps(), 4 + 1000);
            },
        );
    }
}
