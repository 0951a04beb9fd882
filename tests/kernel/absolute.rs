//! `Context::schedule_at`. In `f64`, `0.3 + (0.9 - 0.3)` is more than 0.9, so no time advance leads
//! from the one to the other.

use crate::support::*;
use devs_core::FaultKind;
use devs_core::prelude::*;
use std::collections::VecDeque;

/// What one transition does about the next event.
#[derive(Clone, Copy, Debug)]
enum Plan {
    At(f64),
    After(f64),
    Keep,
    KeepAndAt(f64),
    AtAndKeep(f64),
    Twice(f64, f64),
}
use Plan::*;

/// Follows one plan in each transition, and names `NEVER` when they are used up.
#[derive(Clone, Debug)]
struct Planner {
    plans: VecDeque<Plan>,
    /// Nothing where `ta` must not be asked.
    ta: Option<f64>,
    diary: Vec<(&'static str, f64)>,
}

impl Planner {
    fn follow(&mut self, transition: &'static str, cx: &mut Context) {
        self.diary.push((transition, cx.now()));
        self.ta = None;
        match self.plans.pop_front().unwrap_or(At(NEVER)) {
            At(time) => cx.schedule_at(time),
            After(delay) => self.ta = Some(delay),
            Keep => cx.keep_schedule(),
            KeepAndAt(time) => {
                cx.keep_schedule();
                cx.schedule_at(time);
            }
            AtAndKeep(time) => {
                cx.schedule_at(time);
                cx.keep_schedule();
            }
            Twice(first, second) => {
                cx.schedule_at(first);
                cx.schedule_at(second);
            }
        }
    }
}

/// A planner whose external transition takes single messages, whole bags, or also the confluent ones.
macro_rules! planners {
    ($($name:ident { $($function:ident($input:ty) $kind:literal)* })*) => {$(
        #[atomic(ports = ScriptPorts)]
        #[derive(Clone)]
        struct $name(Planner);

        impl Atomic for $name {
            fn init(&mut self, cx: &mut Context) {
                self.0.follow("init", cx);
            }

            fn ta(&self) -> f64 {
                self.0.ta.expect("`ta` is not asked")
            }

            fn delta_int(&mut self, cx: &mut Context) {
                self.0.follow("int", cx);
            }

            $(fn $function(&mut self, _: $input, cx: &mut Context) {
                self.0.follow($kind, cx);
            })*
        }

        impl Planned for $name {
            fn new(planner: Planner) -> Self {
                Self(planner)
            }

            fn diary(&self) -> &[(&'static str, f64)] {
                &self.0.diary[1..]
            }
        }
    )*};
}

trait Planned: Component<Ports = ScriptPorts, Input = ScriptIn, Time = f64> + Clone {
    fn new(planner: Planner) -> Self;
    /// The transitions after `init`.
    fn diary(&self) -> &[(&'static str, f64)];
}

planners! {
    Single { delta_ext(ScriptIn) "ext" }
    Bagged { delta_bag(impl Bag<ScriptIn>) "bag" }
    Confluent { delta_ext(ScriptIn) "ext" delta_con(impl Bag<ScriptIn>) "con" }
}

coupled! {
    /// The same model in each kind of place, all with the same inputs.
    struct Places<M: Planned> {
        ports { ScriptPorts }
        components {
            alone: M,
            pair: [M; 2],
            crowd: Vec<M>,
            optional: Option<M>,
            nested: Vec<Boxed<M>>,
        }
        couplings {
            self.put -> alone.put;
            self.put -> pair[..].put;
            self.put -> crowd[..].put;
            self.put -> optional.put;
            self.put -> nested[..].put;
        }
    }
}

fn places<M: Planned>(plans: &[Plan]) -> Places<M> {
    let model = || {
        M::new(Planner {
            plans: plans.iter().copied().collect(),
            ta: None,
            diary: Vec::new(),
        })
    };
    Places {
        alone: model(),
        pair: [model(), model()],
        crowd: vec![model(); 70],
        optional: Some(model()),
        nested: vec![Boxed { inner: model() }; 3],
    }
}

/// Checks the transitions that follow from `plans` and from inputs at the given times.
fn check<M: Planned>(
    formalisms: &[Formalism],
    plans: &[Plan],
    inputs: &[f64],
    expected: &[(&str, f64)],
) {
    for &formalism in formalisms {
        on_every_engine(
            formalism,
            || places::<M>(plans),
            |mut sim| {
                let inputs: Vec<_> = inputs.iter().map(|&time| (time, 0)).collect();
                feed(&mut sim, &inputs);
                assert_eq!(sim.run_until(NEVER), Ok(Stop::Idle));
                let all = sim.model();
                let models = [&all.alone].into_iter().chain(&all.pair).chain(&all.crowd);
                let nested = all.nested.iter().map(|boxed| &boxed.inner);
                for model in models.chain(&all.optional).chain(nested) {
                    assert_eq!(model.diary(), expected);
                }
            },
        );
    }
}

const BOTH: &[Formalism] = Formalism::ALL;
const PARALLEL: &[Formalism] = &[Formalism::Parallel];

#[test]
fn init_and_internal_transitions_name_exact_times_between_time_advances() {
    let plans = [
        At(0.3),
        At(0.9),
        After(2.0),
        Twice(3.0, 7.0),
        Twice(9.0, 8.0),
    ];
    let expected = [0.3, 0.9, 0.9 + 2.0, 7.0, 8.0].map(|time| ("int", time));
    check::<Single>(BOTH, &plans, &[], &expected);
    check::<Confluent>(BOTH, &plans, &[], &expected);
}

#[test]
fn external_transitions_move_the_event_either_way() {
    let (plans, inputs) = ([After(0.5), At(5.0), At(0.9)], [0.1, 0.3]);
    let expected = |kind| [(kind, 0.1), (kind, 0.3), ("int", 0.9)];
    check::<Single>(BOTH, &plans, &inputs, &expected("ext"));
    check::<Bagged>(BOTH, &plans, &inputs, &expected("bag"));
}

#[test]
fn a_named_time_overrides_keeping_the_schedule_and_can_itself_be_kept() {
    for named in [KeepAndAt(0.9), AtAndKeep(0.9)] {
        let (plans, inputs) = ([After(0.5), named, Keep], [0.3, 0.6]);
        let expected = |kind| [(kind, 0.3), (kind, 0.6), ("int", 0.9)];
        check::<Single>(BOTH, &plans, &inputs, &expected("ext"));
        check::<Bagged>(BOTH, &plans, &inputs, &expected("bag"));
    }
}

#[test]
fn of_several_messages_at_one_instant_the_last_that_does_not_keep_decides() {
    for (first, second, end) in [
        (At(0.9), Keep, 0.9),
        (Keep, At(0.9), 0.9),
        (At(0.9), After(1.0), 1.3),
        (After(1.0), At(0.9), 0.9),
        (At(0.3), At(0.9), 0.9),
    ] {
        let expected = [("ext", 0.3), ("ext", 0.3), ("int", end)];
        check::<Single>(BOTH, &[At(4.0), first, second], &[0.3, 0.3], &expected);
    }
}

#[test]
fn a_model_that_is_due_and_receiving_names_times_in_either_half_or_in_its_confluent_transition() {
    for (internal, external, end) in [
        (At(0.9), Keep, 0.9),
        (At(0.9), After(1.0), 1.3),
        (After(1.0), At(0.9), 0.9),
        (At(0.3), Keep, 0.3),
        (At(0.3), At(0.9), 0.9),
    ] {
        let plans = [At(0.3), internal, external];
        let expected = |kind| [("int", 0.3), (kind, 0.3), ("int", end)];
        check::<Single>(PARALLEL, &plans, &[0.3], &expected("ext"));
        check::<Bagged>(PARALLEL, &plans, &[0.3], &expected("bag"));
    }
    for (plan, end) in [(At(0.9), 0.9), (AtAndKeep(0.9), 0.9), (At(0.3), 0.3)] {
        let expected = [("con", 0.3), ("int", end)];
        check::<Confluent>(PARALLEL, &[At(0.3), plan], &[0.3, 0.3], &expected);
    }
}

#[test]
fn now_makes_a_further_step_and_never_makes_the_model_passive() {
    let plans = [At(-0.0), At(0.0), At(2.0), At(NEVER), At(1.5), At(1.5)];
    let expected = [
        ("int", 0.0),
        ("int", 0.0),
        ("ext", 1.0),
        ("ext", 1.5),
        ("int", 1.5),
        ("int", 1.5),
    ];
    check::<Single>(BOTH, &plans, &[1.0, 1.5], &expected);
    check::<Single>(BOTH, &[At(2.0), At(NEVER)], &[1.0], &[("ext", 1.0)]);
}

#[test]
fn a_past_time_or_nan_is_a_fault_in_any_transition_and_no_later_call_mends_it() {
    fn check<M: Planned>(plans: &[Plan], expected: &str) {
        let build = || {
            let mut all = places::<M>(&[]);
            all.crowd[66] = places(plans).alone;
            all
        };
        everywhere(build, |mut sim| {
            let fed = sim.input(3.0, ScriptIn::Put(0));
            let fault = fed.and_then(|()| sim.run_until(NEVER)).unwrap_err();
            assert!(matches!(fault.kind(), FaultKind::InvalidEventTime { .. }));
            assert_eq!(fault.to_string(), expected);
            assert_eq!(sim.run_until(NEVER), Err(fault));
        });
    }
    for (before, now) in [
        (None, 0.0),
        (Some(2.0), 2.0),
        (Some(3.0), 3.0),
        (Some(4.0), 3.0),
    ] {
        for bad in [f64::NAN, -NEVER, now - 1e-9] {
            let expected = format!(
                "`crowd[66]` at time {now}: the next event is set for time {bad}, but must be now \
                 or later"
            );
            for plan in [At(bad), AtAndKeep(bad), Twice(bad, 9.0)] {
                let plans: Vec<_> = before.map(At).into_iter().chain([plan]).collect();
                check::<Single>(&plans, &expected);
                check::<Bagged>(&plans, &expected);
                check::<Confluent>(&plans, &expected);
            }
        }
    }
}

#[test]
fn naming_the_present_for_ever_is_a_zero_delay_loop() {
    everywhere(
        || places::<Single>(&[At(1.0); 200]),
        |sim| {
            let fault = sim.zero_delay_limit(50).run_until(NEVER).unwrap_err();
            assert!(matches!(fault.kind(), FaultKind::ZeroDelayLoop { .. }));
            assert_eq!(fault.time(), 1.0);
        },
    );
}

/// Fires at each of its times, from the last, and has no `ta`.
#[atomic(time = Ticks<10>)]
struct Chime {
    times: Vec<Ticks<10>>,
    fired: Vec<u64>,
}

impl Atomic for Chime {
    fn init(&mut self, cx: &mut Context<Ticks<10>>) {
        cx.schedule_at(self.times.pop().unwrap());
    }

    fn delta_int(&mut self, cx: &mut Context<Ticks<10>>) {
        self.fired.push(cx.now().0);
        self.init(cx);
    }
}

#[test]
fn ticks_are_named_as_well() {
    for (last, expected) in [
        (Ticks::NEVER, "Ok(Idle)"),
        (Ticks(8), "at time 0.9: the next event is set for time 0.8"),
        (Ticks(1) - Ticks(2), "at time 0.9: tick arithmetic"),
    ] {
        let build = || Chime {
            times: vec![last, Ticks(9), Ticks(3), Ticks(3)],
            fired: Vec::new(),
        };
        everywhere(build, |mut sim| {
            let end = format!("{:?}", sim.run_until(Ticks::NEVER));
            assert!(end.contains(expected), "{end}");
            assert_eq!(sim.model().fired, [3, 3, 9]);
        });
    }
}
