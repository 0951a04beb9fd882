//! Who gets a message, in which order, and what a trace says of it.

use crate::support::*;
use devs_core::observe::{Filter, RecordKind};
use devs_core::prelude::*;
use std::marker::PhantomData;

coupled! {
    struct Fan {
        ports { ScriptPorts }
        components { near: Script, far: Boxed<Script> }
        couplings { self.put -> far.put; self.put -> near.put; }
    }
}

fn fan() -> Fan {
    Fan {
        near: script(&[]),
        far: Boxed { inner: script(&[]) },
    }
}

#[test]
fn an_input_fans_out_across_levels_one_copy_each() {
    everywhere(fan, |mut sim| {
        feed(&mut sim, &[(2.0, 9)]);
        sim.run_until(NEVER).unwrap();
        assert_eq!(sim.model().near.got, [(2.0, 9)]);
        assert_eq!(sim.model().far.inner.got, [(2.0, 9)]);
    });
}

#[test]
fn a_port_of_an_inner_coupled_model_can_be_watched() {
    everywhere(fan, |mut sim| {
        feed(&mut sim, &[(2.0, 9)]);
        let filter = Filter::all()
            .path("far")
            .port("put")
            .kind(RecordKind::Input);
        assert_eq!(
            trace(&mut sim, NEVER, &filter),
            ["1: far input 9", "1: far.inner input 9"]
        );
    });
}

/// Emits two values at time 1.
#[atomic(ports = ScriptPorts)]
struct Burst(Option<[i64; 2]>);

impl Atomic for Burst {
    fn ta(&self) -> f64 {
        self.0.map_or(NEVER, |_| 1.0)
    }

    fn output(&self, out: &mut impl Emit<ScriptOut>) {
        self.0
            .into_iter()
            .flatten()
            .for_each(|value| out.emit(ScriptOut::Out(value)));
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.0 = None;
    }
}

coupled! {
    struct TwoWaysOut {
        ports { ScriptPorts }
        components { burst: Burst }
        couplings { burst.out -> self.out map |v| v + 10; burst.out -> self.out map |v| v + 20; }
    }

    struct Junction {
        components { log: Script, deep: TwoWaysOut, late: Burst, unheard: Burst }
        couplings {
            late.out -> log.put;
            deep.out -> log.put map |v| v + 100;
            deep.out -> log.put map |v| v + 200;
        }
    }
}

#[test]
fn messages_arrive_by_sender_then_as_emitted_then_by_coupling_depth_first() {
    let build = || Junction {
        log: script(&[]),
        deep: TwoWaysOut {
            burst: Burst(Some([1, 2])),
        },
        late: Burst(Some([3, 4])),
        unheard: Burst(Some([5, 6])),
    };
    everywhere(build, |mut sim| {
        sim.run_until(NEVER).unwrap();
        assert_eq!(
            sim.model().log.values(),
            [111, 211, 121, 221, 112, 212, 122, 222, 3, 4]
        );
    });
}

coupled! {
    struct Cross {
        components { a: Script, b: Script }
        couplings { a.out -> b.put; b.out -> a.put; }
    }
}

#[test]
fn a_trace_lists_messages_then_internal_then_external_transitions() {
    let build = || Cross {
        a: script(&[(1.0, 1)]),
        b: script(&[(1.0, 2)]),
    };
    for (formalism, lines) in [
        (
            Formalism::Classic,
            "1: a output 1, 1: b input 1, 1: a internal, 1: b external 1, \
             2: b output 2, 2: a input 2, 2: b internal, 2: a external 2",
        ),
        (
            Formalism::Parallel,
            "1: a output 1, 1: b input 1, 1: b output 2, 1: a input 2, \
             1: a internal, 1: b internal, 1: b external 1, 1: a external 2",
        ),
    ] {
        on_every_engine(formalism, build, |mut sim| {
            assert_eq!(trace(&mut sim, NEVER, &Filter::all()).join(", "), lines);
        });
    }
}

/// Knows how many clones it is from the original. Plain data may be copied more freely.
#[derive(Default)]
struct Counted(Box<u32>);

impl Clone for Counted {
    fn clone(&self) -> Self {
        Self(Box::new(*self.0 + 1))
    }
}

/// Can be neither cloned nor shown.
#[derive(Default)]
struct Unique;

#[atomic(outputs(made: V))]
struct Maker<V>(PhantomData<V>)
where
    V: Default;

impl<V: Default + Send + 'static> Atomic for Maker<V> {
    fn ta(&self) -> f64 {
        1.0
    }

    fn output(&self, out: &mut impl Emit<MakerOut<V>>) {
        out.emit(MakerOut::Made(V::default()));
    }
}

#[atomic(inputs(put: V))]
struct Shelf<V>(Vec<V>);

impl<V: Send + 'static> Atomic for Shelf<V> {
    fn delta_ext(&mut self, ShelfIn::Put(value): ShelfIn<V>, _: &mut Context) {
        self.0.push(value);
    }
}

coupled! {
    struct Store<V> {
        inputs { put: V }
        components { shelf: Shelf<V>, bell: Shelf<()> }
        couplings { self.put -> shelf.put; self.put -> bell.put map |_| (); }
    }

    struct Supply<V> where V: Default {
        components { maker: Maker<V>, store: Store<V> }
        couplings { maker.made -> store.put filter |_| true; }
    }

    struct Broadcast<const N: usize> {
        components { maker: Maker<Counted>, one: Shelf<Counted>, row: [Shelf<Counted>; N] }
        couplings { maker.made -> one.put; maker.made -> row[..].put; }
    }
}

fn supply<V: Default>() -> Supply<V> {
    let store = Store {
        shelf: Shelf(Vec::new()),
        bell: Shelf(Vec::new()),
    };
    Supply {
        maker: Maker(PhantomData),
        store,
    }
}

#[test]
fn a_message_with_one_taker_is_moved_through_every_level() {
    everywhere(supply::<Counted>, |mut sim| {
        trace(&mut sim, 1.0, &Filter::all());
        sim.run_until(2.0).unwrap();
        let shelf = &sim.model().store.shelf.0;
        assert_eq!([*shelf[0].0, *shelf[1].0], [0, 0]);
    });
    everywhere(supply::<Unique>, |mut sim| {
        sim.run_until(2.0).unwrap();
        let Store { shelf, bell } = &sim.model().store;
        assert_eq!((shelf.0.len(), bell.0.len()), (2, 2));
    });
}

#[test]
fn of_several_takers_the_last_gets_the_original() {
    let shelf = || Shelf(Vec::new());
    let build = || Broadcast {
        maker: Maker(PhantomData),
        one: shelf(),
        row: [shelf(), shelf()],
    };
    everywhere(build, |mut sim| {
        sim.run_until(1.0).unwrap();
        let Broadcast {
            one,
            row: [first, last],
            ..
        } = sim.model();
        assert_eq!([one, first, last].map(|shelf| *shelf.0[0].0), [1, 1, 0]);
    });
}

/// Sends what it gets on `left` out of `right`, and the other way round.
#[atomic(inputs(left: i64, right: i64), outputs(left: i64, right: i64))]
#[derive(Default)]
struct Crossing(#[devs(skip)] Option<CrossingIn>);

impl Atomic for Crossing {
    fn ta(&self) -> f64 {
        if self.0.is_some() { 0.0 } else { NEVER }
    }

    fn output(&self, out: &mut impl Emit<CrossingOut>) {
        match self.0 {
            Some(CrossingIn::Left(value)) => out.emit(CrossingOut::Right(value)),
            Some(CrossingIn::Right(value)) => out.emit(CrossingOut::Left(value)),
            None => {}
        }
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.0 = None;
    }

    fn delta_ext(&mut self, input: CrossingIn, _: &mut Context) {
        self.0 = Some(input);
    }
}

coupled! {
    struct Interchange {
        components { a: Script, b: Script, crossing: Crossing }
        couplings {
            a.out -> crossing.left;
            b.out -> crossing.right;
            crossing.left -> a.put;
            crossing.right -> b.put;
        }
    }
}

#[test]
fn each_port_has_its_own_couplings() {
    let build = || Interchange {
        a: script(&[(1.0, 1)]),
        b: script(&[(2.0, 2)]),
        crossing: Crossing::default(),
    };
    everywhere(build, |mut sim| {
        sim.run_until(NEVER).unwrap();
        let Interchange { a, b, .. } = sim.model();
        assert_eq!((a.values(), b.values()), (vec![2], vec![1]));
    });
}

#[test]
fn a_passive_model_can_be_woken_at_time_zero() {
    everywhere(
        || chain(script(&[(0.0, 1)]), relay(10)),
        |mut sim| assert_eq!(outputs(&mut sim, NEVER), [(0.0, 11)]),
    );
}
