//! What the engines allocate, by a counting allocator.

use crate::support::*;
use allocation_counter::measure;
use devs_core::prelude::*;

/// Fires after its delay, unless an input starts that again. It owns no memory.
#[atomic(ports = ScriptPorts)]
#[derive(Clone)]
struct Watchdog {
    delay: f64,
    resets: u64,
}

impl Atomic for Watchdog {
    fn ta(&self) -> f64 {
        self.delay
    }

    fn output(&self, out: &mut impl Emit<ScriptOut>) {
        out.emit(ScriptOut::Out(0));
    }

    fn delta_ext(&mut self, _: ScriptIn, _: &mut Context) {
        self.resets += 1;
    }
}

fn watchdog(delay: f64) -> Watchdog {
    Watchdog { delay, resets: 0 }
}

#[test]
fn a_composed_classic_run_allocates_nothing_from_start_to_end() {
    let counted = measure(|| {
        let mut sim = Simulation::new(chain(
            watchdog(1.0),
            Boxed {
                inner: watchdog(9.0),
            },
        ));
        sim.run_until(1000.0).unwrap();
        assert_eq!(sim.model().second.inner.resets, 1000);
    });
    assert_eq!(counted.count_total, 0);
}

coupled! {
    struct Kennel {
        components { clock: Watchdog, dogs: Vec<Watchdog> }
        couplings { clock.out -> dogs[..].put; }
    }
}

fn kennel() -> Kennel {
    Kennel {
        clock: watchdog(1.0),
        dogs: vec![watchdog(1e9); 100],
    }
}

#[test]
fn composed_collections_and_parallel_steps_allocate_nothing_once_warm() {
    for &formalism in Formalism::ALL {
        let mut sim = Simulation::new(kennel()).formalism(formalism);
        assert!(measure(|| assert_eq!(sim.step(), Ok(Stop::Steps))).count_total > 0);
        assert_eq!(
            measure(|| assert!(sim.run_until(50.0).is_ok())).count_total,
            0
        );
    }
}

#[test]
fn the_interpreters_allocate_nothing_for_a_small_message() {
    for &formalism in Formalism::ALL {
        for engine in [Engine::Flat, Engine::Hierarchical] {
            let allocations = |end| {
                let mut sim = Simulation::new(kennel())
                    .formalism(formalism)
                    .engine(engine);
                measure(|| assert!(sim.run_until(end).is_ok())).count_total
            };
            assert_eq!(allocations(50.0), allocations(10.0));
        }
    }
}

fn assert_flat_memory(mut sim: Simulation<Kennel>, resets: u64) {
    sim.run_until(10.0).unwrap();
    let counted = measure(|| assert!(sim.run_until(resets as f64 / 100.0).is_ok()));
    let dogs = sim.model().dogs.iter();
    assert_eq!(dogs.map(|dog| dog.resets).sum::<u64>(), resets);
    assert_eq!(counted.bytes_current, 0);
}

#[test]
fn resetting_distant_watchdogs_leaves_no_dead_entries() {
    everywhere(kennel, |sim| assert_flat_memory(sim, 10_000));
}

#[test]
fn a_million_resets_leave_memory_flat() {
    for engine in [Engine::Composed, Engine::Flat] {
        assert_flat_memory(Simulation::new(kennel()).engine(engine), 1_000_000);
    }
}

/// Fires every 1 to 3 units of time, by the count that it starts with.
#[atomic(ports = ScriptPorts)]
#[derive(Clone)]
struct Gossip {
    heard: usize,
}

impl Atomic for Gossip {
    fn ta(&self) -> f64 {
        (1 + self.heard % 3) as f64
    }

    fn output(&self, out: &mut impl Emit<ScriptOut>) {
        out.emit(ScriptOut::Out(0));
        out.emit(ScriptOut::Out(1));
    }

    fn delta_bag(&mut self, bag: impl Bag<ScriptIn>, cx: &mut Context) {
        self.heard += 3 * bag.len();
        cx.keep_schedule();
    }
}

coupled! {
    struct Village {
        components { crier: Watchdog, people: Vec<Gossip>, dogs: Vec<Boxed<Watchdog>> }
        couplings {
            crier.out -> people[..].put;
            people[i].out -> people[in [(i + 1) % 500, (i * 7 + 3) % 500].into_iter().filter(move |&j| j != i)].put;
            people[i].out -> dogs[i / 5].put;
        }
    }
}

#[test]
fn bags_broadcasts_and_buckets_allocate_nothing_once_warm() {
    for &formalism in Formalism::ALL {
        let mut sim = Simulation::new(Village {
            crier: watchdog(2.0),
            people: (0..500).map(|heard| Gossip { heard }).collect(),
            dogs: (0..100)
                .map(|_| Boxed {
                    inner: watchdog(2.0),
                })
                .collect(),
        })
        .formalism(formalism);
        sim.run_until(300.0).unwrap();
        let counted = measure(|| assert!(sim.run_until(350.0).is_ok()));
        assert_eq!(counted.count_total, 0, "{formalism:?}");
    }
}

#[test]
fn a_million_resets_leave_memory_flat_while_the_timers_are_in_buckets() {
    // The dogs share their times, so they begin in buckets, and no step ever takes theirs.
    for &formalism in Formalism::ALL {
        let mut sim = Simulation::new(kennel()).formalism(formalism);
        sim.run_until(200.0).unwrap();
        let counted = measure(|| assert!(sim.run_until(10_200.0).is_ok()));
        assert_eq!(counted.bytes_max, 0, "{formalism:?}");
    }
}
