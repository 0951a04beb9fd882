//! Ties, SELECT, bags and confluent transitions.

use crate::support::*;
use devs_core::prelude::*;

coupled! {
    /// `Chain`, declared the other way round.
    struct Reversed {
        outputs { out: i64 }
        components { second: Timer, first: Script }
        couplings { first.out -> second.put; second.out -> self.out; }
    }

    struct Selected {
        ports { ScriptPorts }
        components { first: Script, second: Timer }
        couplings { first.out -> second.put; second.out -> self.out; }
        select { second }
    }
}

#[test]
fn under_parallel_devs_a_tied_receiver_emits_from_its_old_state_in_either_order() {
    let parts = || (script(&[(1.0, 5)]), timer(1.0));
    let diary = ["fires at 1 after 1", "5 at 1 after 0"];
    on_every_engine(
        Formalism::Parallel,
        || chain(parts().0, parts().1),
        |mut sim| {
            assert_eq!(outputs(&mut sim, 1.0), [(1.0, 0)]);
            assert_eq!(sim.model().second.diary, diary);
            assert_eq!(sim.steps(), 1);
        },
    );
    let build = || Reversed {
        first: parts().0,
        second: parts().1,
    };
    on_every_engine(Formalism::Parallel, build, |mut sim| {
        let mut heard = Vec::new();
        let hear = |_, output| heard.push(output);
        sim.run().until(1.0).on_output(hear).execute().unwrap();
        assert_eq!(heard, [ReversedOut::Out(0)]);
        assert_eq!(sim.model().second.diary, diary);
    });
}

#[test]
fn under_classic_devs_the_first_declared_or_selected_goes_first() {
    on_every_engine(
        Formalism::Classic,
        || chain(script(&[(1.0, 5)]), timer(1.0)),
        |mut sim| {
            assert_eq!(outputs(&mut sim, 2.0), [(2.0, 5)]);
        },
    );
    let build = || Selected {
        first: script(&[(1.0, 5)]),
        second: timer(1.0),
    };
    on_every_engine(Formalism::Classic, build, |mut sim| {
        assert_eq!(outputs(&mut sim, 2.0), [(1.0, 0), (2.0, 5)]);
    });
}

coupled! {
    struct Inner {
        ports { ScriptPorts }
        components { a: Script, row: [Script; 2] }
        couplings { a.out -> self.out; row[..].out -> self.out; }
        select { row }
    }

    struct Outer {
        ports { ScriptPorts }
        components { left: Inner, alone: Script, right: Inner }
        couplings { left.out -> self.out; alone.out -> self.out; right.out -> self.out; }
        select { right, left }
    }
}

#[test]
fn select_decides_level_by_level_and_under_classic_devs_alone() {
    let at_one = |value| script(&[(1.0, value)]);
    let inner = |first| Inner {
        a: at_one(first),
        row: [at_one(first + 1), at_one(first + 2)],
    };
    let build = || Outer {
        left: inner(1),
        alone: at_one(4),
        right: inner(5),
    };
    for (formalism, order, steps) in [
        (Formalism::Classic, [6, 7, 5, 2, 3, 1, 4], 7),
        (Formalism::Parallel, [1, 2, 3, 4, 5, 6, 7], 1),
    ] {
        on_every_engine(formalism, build, |mut sim| {
            assert_eq!(outputs(&mut sim, NEVER), order.map(|value| (1.0, value)));
            assert_eq!(sim.steps(), steps);
        });
    }
}

fn unpack(bag: impl Bag<ScriptIn>) -> Vec<i64> {
    bag.map(|ScriptIn::Put(value)| value).collect()
}

/// Takes whole bags, and a confluent transition of its own if `OWN`.
#[atomic(ports = ScriptPorts)]
struct Bagger<const OWN: bool>(Timer);

macro_rules! bagger {
    ($own:literal $($confluent:tt)*) => {
        impl Atomic for Bagger<$own> {
            fn ta(&self) -> f64 {
                self.0.period
            }

            fn delta_int(&mut self, cx: &mut Context) {
                self.0.delta_int(cx);
            }

            fn delta_bag(&mut self, bag: impl Bag<ScriptIn>, cx: &mut Context) {
                self.0.note(unpack(bag), cx);
                cx.keep_schedule();
            }

            $($confluent)*
        }
    };
}

bagger!(false);
bagger!(true
    fn delta_con(&mut self, bag: impl Bag<ScriptIn>, cx: &mut Context) {
        self.0.note(format_args!("both {:?}", unpack(bag)), cx);
        cx.keep_schedule();
    }
);

const INPUTS: [(f64, i64); 5] = [(1.0, 1), (1.0, 2), (2.0, 3), (5.0, 4), (5.0, 5)];

#[test]
fn a_bag_holds_the_messages_of_its_step_alone_and_comes_after_the_internal_transition() {
    on_every_engine(
        Formalism::Parallel,
        || Bagger::<false>(timer(5.0)),
        |mut sim| {
            feed(&mut sim, &INPUTS);
            sim.run_until(5.0).unwrap();
            let diary = [
                "[1, 2] at 1 after 1",
                "[3] at 2 after 1",
                "fires at 5 after 3",
                "[4, 5] at 5 after 0",
            ];
            assert_eq!(sim.model().0.diary, diary);
            assert_eq!(sim.next_time(), Ok(10.0));
        },
    );
}

#[test]
fn a_models_own_confluent_transition_replaces_both_and_takes_a_new_time_advance() {
    on_every_engine(
        Formalism::Parallel,
        || Bagger::<true>(timer(5.0)),
        |mut sim| {
            feed(&mut sim, &INPUTS);
            sim.run_until(10.0).unwrap();
            assert_eq!(
                sim.model().0.diary[2..],
                ["both [4, 5] at 5 after 3", "fires at 10 after 5"]
            );
        },
    );
}

#[test]
fn under_classic_devs_bags_hold_one_message_and_nothing_is_confluent() {
    on_every_engine(
        Formalism::Classic,
        || Bagger::<true>(timer(5.0)),
        |mut sim| {
            feed(&mut sim, &INPUTS[2..]);
            sim.run_until(5.0).unwrap();
            let diary = [
                "[3] at 2 after 2",
                "[4] at 5 after 3",
                "[5] at 5 after 0",
                "fires at 5 after 0",
            ];
            assert_eq!(sim.model().0.diary, diary);
        },
    );
}

coupled! {
    struct Echo {
        components { voice: Script }
        couplings { voice.out -> voice.put; }
    }
}

#[test]
fn a_component_hears_itself_under_parallel_devs_and_classic_devs_refuses_at_the_start() {
    let build = || Echo {
        voice: script(&[(1.0, 7)]),
    };
    on_every_engine(Formalism::Parallel, build, |mut sim| {
        sim.run_until(NEVER).unwrap();
        assert_eq!(sim.model().voice.got, [(1.0, 7)]);
    });
    on_every_engine(Formalism::Classic, build, |mut sim| {
        assert_eq!(
            sim.start().unwrap_err().to_string(),
            "the top model at time 0: the coupling `voice.out -> voice.put` leads from a \
             component to itself, which only Parallel DEVS allows"
        );
    });
    assert_equivalent(build, NEVER);
}

coupled! {
    struct Echoes {
        params { one: bool, first: bool, each: bool }
        components { voice: Script, choir: Vec<Script> }
        couplings {
            voice.out -> voice.put if self.one;
            choir[0].out -> choir[0].put if self.first;
            choir[i].out -> choir[i].put if self.each && i == 1;
        }
    }
}

#[test]
fn a_coupling_to_itself_whose_condition_fails_does_not_exist() {
    for ([one, first, each], refused_at) in [
        ([false, false, false], None),
        ([true, false, false], Some(0.0)),
        ([false, true, false], Some(0.0)),
        ([false, false, true], Some(3.0)),
    ] {
        let build = || Echoes {
            one,
            first,
            each,
            voice: script(&[(1.0, 7)]),
            choir: vec![script(&[(2.0, 8)]), script(&[(3.0, 9)])],
        };
        on_every_engine(Formalism::Classic, build, |mut sim| {
            let fault = sim.run_until(NEVER).err();
            assert_eq!(fault.map(|fault| fault.time()), refused_at);
        });
        on_every_engine(Formalism::Parallel, build, |mut sim| {
            sim.run_until(NEVER).unwrap();
            let Echoes { voice, choir, .. } = sim.model();
            let heard = [voice, &choir[0], &choir[1]].map(|model| !model.got.is_empty());
            assert_eq!(heard, [one, first, each]);
        });
    }
}

/// Hands its bags to the default functions of a timer, which keeps its schedule for odd values.
#[atomic(ports = ScriptPorts)]
struct Wrapper(Fussy);

#[atomic(ports = ScriptPorts)]
struct Fussy(Timer);

impl Atomic for Fussy {
    fn delta_int(&mut self, cx: &mut Context) {
        self.0.delta_int(cx);
    }

    fn delta_ext(&mut self, ScriptIn::Put(value): ScriptIn, cx: &mut Context) {
        self.0.keeps_schedule = value % 2 == 1;
        self.0.delta_ext(ScriptIn::Put(value), cx);
    }
}

impl Atomic for Wrapper {
    fn ta(&self) -> f64 {
        5.0
    }

    fn delta_bag(&mut self, bag: impl Bag<ScriptIn>, cx: &mut Context) {
        self.0.delta_bag(bag, cx);
    }

    fn delta_con(&mut self, bag: impl Bag<ScriptIn>, cx: &mut Context) {
        self.0.delta_con(bag, cx);
    }
}

#[test]
fn the_default_functions_called_by_a_wrapper_take_messages_one_after_another() {
    for (first, second, next) in [(1, 3, 5.0), (1, 2, 7.0), (2, 1, 7.0)] {
        on_every_engine(
            Formalism::Parallel,
            || Wrapper(Fussy(timer(5.0))),
            |mut sim| {
                feed(&mut sim, &[(2.0, first), (2.0, second), (next, 9)]);
                sim.run_until(next).unwrap();
                let diary = [
                    format!("{first} at 2 after 2"),
                    format!("{second} at 2 after 0"),
                    format!("fires at {next} after {}", next - 2.0),
                    format!("9 at {next} after 0"),
                ];
                assert_eq!(sim.model().0.0.diary, diary);
                assert_eq!(sim.next_time(), Ok(next + 5.0));
            },
        );
    }
}

/// Notes the size of each bag, and takes nothing out of it.
#[atomic(ports = ScriptPorts)]
struct Weigher(Timer);

impl Atomic for Weigher {
    fn delta_bag(&mut self, bag: impl Bag<ScriptIn>, cx: &mut Context) {
        self.0.note(bag.len(), cx);
    }

    fn delta_ext(&mut self, input: ScriptIn, cx: &mut Context) {
        self.0.delta_ext(input, cx);
    }
}

#[test]
fn messages_left_in_a_bag_are_dropped() {
    everywhere(
        || Weigher(timer(NEVER)),
        |mut sim| {
            feed(&mut sim, &[(1.0, 7), (3.0, 8)]);
            sim.run_until(NEVER).unwrap();
            assert_eq!(sim.model().0.diary, ["1 at 1 after 1", "1 at 3 after 2"]);
        },
    );
}

#[atomic(ports = ScriptPorts)]
struct Deaf;

impl Atomic for Deaf {
    fn ta(&self) -> f64 {
        3.0
    }
}

#[test]
fn without_an_external_transition_an_input_leaves_the_schedule_alone() {
    everywhere(
        || Deaf,
        |mut sim| {
            feed(&mut sim, &[(1.0, 1)]);
            sim.run_until(2.0).unwrap();
            assert_eq!(sim.next_time(), Ok(3.0));
        },
    );
}
