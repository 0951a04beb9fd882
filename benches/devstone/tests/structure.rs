//! The generic levels are the structure that `devstone::nested` builds at run time.

use devs_bench::turns::devstone_counts;
use devs_bench_devstone::levels::{Hi, Ho, HoBase, HoMod, HoModBase, Li, LiBase, Nesting};
use devs_core::prelude::*;
use devs_models::devstone::{Devstone, Kind, Setup, Shape};

fn run<M: Nesting>(width: usize, engine: Engine, formalism: Formalism) -> Simulation<M> {
    let mut simulation = Simulation::new(M::with_width(width))
        .engine(engine)
        .formalism(formalism);
    M::event().for_each(|input| simulation.input(1.0, input).unwrap());
    simulation.run_until(1.0).unwrap();
    simulation
}

fn check<M: Nesting>(kind: Kind) {
    for width in [1, 2, 3, 7] {
        let shape = Shape::new(kind, width, M::DEPTH).unwrap();
        let composed = run::<M>(width, Engine::Composed, Formalism::Parallel);
        assert_eq!(
            composed.model().counts(),
            devstone_counts(shape, 1),
            "{shape}"
        );

        // A coupling that reaches no atomic model still shows in the coordinators' messages.
        for &formalism in Formalism::ALL {
            let ours = run::<M>(width, Engine::Hierarchical, formalism);
            let mut built =
                Devstone::start(Setup::new(shape, Engine::Hierarchical, formalism)).unwrap();
            built.feed(1).unwrap();
            assert_eq!(
                ours.message_counts(),
                built.message_counts(),
                "{shape}, {formalism:?}"
            );
            let composed = run::<M>(width, Engine::Composed, formalism);
            assert_eq!(
                composed.model().counts(),
                built.counts(),
                "{shape}, {formalism:?}"
            );
        }
    }
}

#[test]
fn each_kind_makes_the_transitions_and_passes_the_messages_of_the_true_nesting() {
    check::<Li<Li<Li<LiBase>>>>(Kind::Li);
    check::<Hi<Hi<Hi<LiBase>>>>(Kind::Hi);
    check::<Ho<Ho<Ho<HoBase>>>>(Kind::Ho);
    check::<HoMod<HoMod<HoMod<HoModBase>>>>(Kind::HoMod);
}

#[test]
fn the_small_benchmarks_are_ten_by_ten() {
    let counted = devs_bench_devstone::small().into_iter().map(|composed| {
        let counts = composed.turn(&mut Default::default());
        (counts.atomics, counts.internal, counts.external)
    });
    assert_eq!(
        counted.collect::<Vec<_>>(),
        [(82, 82, 82), (82, 406, 406), (82, 406, 406)]
    );
}
