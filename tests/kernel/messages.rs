//! The messages that the interpreters pass, counted on paper.

use crate::support::*;
use devs_core::prelude::*;
use devs_core::regroup::{CostModel, Scheduling};

coupled! {
    /// Two sources fire once, at the same time. The first reaches both logs.
    struct Fork {
        components { source: Boxed<Script>, lone: Script, deep: Boxed<Script>, near: Script }
        couplings {
            source.out -> deep.put;
            source.out -> near.put;
        }
    }
}

fn fork(formalism: Formalism) -> Simulation<Fork> {
    let boxed = |inner| Boxed { inner };
    Simulation::new(Fork {
        source: boxed(script(&[(1.0, 1)])),
        lone: script(&[(1.0, 2)]),
        deep: boxed(script(&[])),
        near: script(&[]),
    })
    .formalism(formalism)
}

/// (x), (y), (*) and (done).
fn passed(mut sim: Simulation<Fork>) -> [u64; 4] {
    sim.run_until(NEVER).unwrap();
    let counts = sim.message_counts();
    [counts.x, counts.y, counts.star, counts.done]
}

#[test]
fn only_the_hierarchical_engine_passes_messages_through_the_levels() {
    // Classic DEVS makes two steps, so the top coordinator gets one more (*) and sends one more (done).
    for (formalism, hierarchical, flat) in [
        (Formalism::Classic, [3, 3, 5, 8], [2, 2, 4, 6]),
        (Formalism::Parallel, [3, 3, 4, 7], [2, 2, 3, 5]),
    ] {
        let on = |engine| passed(fork(formalism).engine(engine));
        assert_eq!(on(Engine::Hierarchical), hierarchical);
        assert_eq!(on(Engine::Flat), flat);
        assert_eq!(on(Engine::Composed), [0; 4]);
    }
}

#[test]
fn several_threads_take_the_flat_engine_in_place_of_the_composed_one_alone() {
    let sim = || fork(Formalism::Parallel);
    assert_eq!(passed(sim().threads(1)), [0; 4]);
    assert_eq!(passed(sim().threads(2)), [2, 2, 3, 5]);
    let hierarchical = sim().engine(Engine::Hierarchical).threads(2);
    assert_eq!(passed(hierarchical), [3, 3, 4, 7]);
}

#[test]
fn each_height_passes_the_messages_that_the_cost_model_foresees() {
    // At height 1 the sources share one coordinator and the logs the other. Height 2 is the most.
    for (formalism, steps, by_height) in [
        (Formalism::Classic, 2, [(4, 6), (6, 9), (8, 13), (8, 13)]),
        (Formalism::Parallel, 1, [(3, 5), (4, 7), (6, 11), (6, 11)]),
    ] {
        for &scheduling in Scheduling::ALL {
            let costs = CostModel::sample(fork(formalism), scheduling, 10).unwrap();
            for (height, (star, done)) in (0..).zip(by_height) {
                let regrouped = fork(formalism).regroup(height, scheduling);
                assert_eq!(passed(regrouped), [2, 2, star, done]);
                assert_eq!(costs.messages(height), (star + done) as f64 / steps as f64);
            }
        }
    }
}

#[test]
fn a_sample_counts_the_models_that_are_active_after_each_step() {
    // Of the four, `lone` is still active after the first step, and none after the second.
    let costs = CostModel::sample(fork(Formalism::Classic), Scheduling::List, 10).unwrap();
    assert_eq!(costs.active_share(), 1.0 / 8.0);
    // The relay is active after the first of its two steps, and the timer after both.
    let relayed = Simulation::new(chain(timer(1.0), relay(0)));
    let costs = CostModel::sample(relayed, Scheduling::List, 2).unwrap();
    assert_eq!(costs.active_share(), 3.0 / 4.0);
}
