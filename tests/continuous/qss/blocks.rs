//! Each block alone, as the top model.

use crate::support::*;
use devs_continuous::blocks::*;
use devs_continuous::prelude::*;
use std::f64::consts::TAU;

const FINE: Quantum = Quantum::absolute(1e-4);

fn fed<M: Component<Time = f64>>(
    block: M,
    inputs: impl IntoIterator<Item = (f64, M::Input)>,
) -> Simulation<M> {
    let mut sim = Simulation::new(block);
    for (time, input) in inputs {
        sim.input(time, input).unwrap();
    }
    sim
}

/// The times and the coefficients of what a block sends.
macro_rules! sent {
    ($sim:expr, $output:ident, $until:expr) => {
        Vec::from_iter(
            outputs(&mut $sim, $until)
                .into_iter()
                .map(|(time, $output::Out(it))| (time, it.coefficients())),
        )
    };
}

/// The segments stay within `tolerance` of `exact` until they are replaced.
#[track_caller]
fn follows<const N: usize>(
    sent: &[(f64, [f64; N])],
    until: f64,
    exact: impl Fn(f64) -> f64,
    tolerance: f64,
) {
    assert_eq!(sent[0].0, 0.0);
    let ends = sent.iter().skip(1).map(|next| next.0).chain([until]);
    for (&(start, coefficients), end) in sent.iter().zip(ends) {
        for share in [0.0, 0.2, 0.5, 0.999] {
            let elapsed = share * (end - start);
            near(
                Segment::new(coefficients).after(elapsed).value(),
                exact(start + elapsed),
                tolerance,
            );
        }
    }
}

#[test]
fn a_sum_waits_for_all_terms_and_carries_them_forward() {
    let term =
        |time, index, coefficients| (time, SumIn::Input((index, Segment::new(coefficients))));
    let terms = [
        term(0.0, 0, [1.0, 2.0, 1.0]),
        term(0.0, 1, [5.0, 0.0, 0.0]),
        term(2.0, 1, [0.0, 1.0, 0.0]),
    ];
    let mut sim = fed(Sum::new([2.0, -1.0]).offset(10.0), terms);
    assert_eq!(
        sent!(sim, SumOut, 3.0),
        [(0.0, [7.0, 4.0, 2.0]), (2.0, [28.0, 11.0, 2.0])]
    );
    assert_eq!(sim.model().value_at(3.0), 41.0);

    let mut half_coupled = fed(Sum::new([2.0, -1.0]), [term(0.0, 0, [1.0, 0.0, 0.0])]);
    assert_eq!(sent!(half_coupled, SumOut, 3.0), [(1e-18, [2.0, 0.0, 0.0])]);
}

#[test]
fn a_product_renews_itself_without_new_inputs() {
    let (left, right) = (
        Segment::new([0.0, 0.0, 1.0]),
        Segment::new([0.0, 1.0, -0.5]),
    );
    let mut sim = fed(
        Product::new(FINE),
        [(0.0, ProductIn::Left(left)), (0.0, ProductIn::Right(right))],
    );
    follows(
        &sent!(sim, ProductOut, 3.0),
        3.0,
        |t| t * t * (t - 0.5 * t * t),
        1e-4,
    );
    let ramp = Segment::new([1.0, 1.0]);
    let mut sim = fed(
        Product::new(FINE),
        [(0.0, ProductIn::Left(ramp)), (0.0, ProductIn::Right(-ramp))],
    );
    follows(
        &sent!(sim, ProductOut, 3.0),
        3.0,
        |t| -(1.0 + t) * (1.0 + t),
        1e-4,
    );
}

#[test]
fn a_function_follows_curves_kinks_jumps_and_infinite_slopes() {
    let formulas: [fn([f64; 1]) -> f64; 5] = [
        |[t]| t.sin(),
        |[t]| t.powi(4),
        |[t]| (t - 1.0).abs(),
        |[t]| t.sqrt(),
        |[t]| f64::from(t > 1.1),
    ];
    for formula in formulas {
        let time = (0.0, FunctionIn::Input((0, Segment::new([0.0, 1.0, 0.0]))));
        let mut sent = sent!(
            fed(Function::<3, 1>::new(formula, FINE), [time]),
            FunctionOut,
            3.0
        );
        assert!(sent.len() < 300, "{}", sent.len());
        // A jump is found to the last bits of its time.
        if let Some(jump) = sent.iter_mut().find(|it| it.0 > 1.1 && it.0 < 1.1 + 1e-13) {
            jump.0 = 1.1_f64.next_up();
        }
        follows(&sent, 3.0, |t| formula([t]), 1e-4);
    }
}

#[test]
fn a_function_with_a_max_step_sees_a_short_pulse() {
    let pulse: fn([f64; 1]) -> f64 = |[t]| (0.1 - (t - 50.0).abs()).max(0.0);
    let time = (0.0, FunctionIn::Input((0, Segment::new([0.0, 1.0, 0.0]))));
    let mut sim = fed(Function::<3, 1>::new(pulse, FINE).max_step(0.1), [time]);
    sim.run_until(50.0).unwrap();
    near(sim.model().value_at(50.0), 0.1, 1e-4);
}

/// 4t - t², which is above 3 from time 1 to 3, and below -5 from time 5 on.
const ARCH: Segment<3> = Segment::new([0.0, 4.0, -1.0]);

#[test]
fn a_saturation_enters_and_leaves_its_limits() {
    let jump = (6.0, SaturationIn::Input(Segment::constant(9.0)));
    let mut sim = fed(
        Saturation::new(-5.0, 3.0),
        [(0.0, SaturationIn::Input(ARCH)), jump],
    );
    let expected = [
        (0.0, [0.0, 4.0, -1.0]),
        (1.0, [3.0, 0.0, 0.0]),
        (3.0, [3.0, -2.0, -1.0]),
        (5.0, [-5.0, 0.0, 0.0]),
        (6.0, [3.0, 0.0, 0.0]),
    ];
    assert_eq!(sent!(sim, SaturationOut, 9.0), expected);
}

#[test]
fn a_switch_follows_its_control() {
    let inputs = [
        SwitchIn::Control(ARCH),
        SwitchIn::Above(Segment::new([0.0, 1.0, 0.0])),
        SwitchIn::Below(Segment::constant(7.0)),
    ];
    let mut sim = fed(Switch::new(3.0), inputs.map(|input| (0.0, input)));
    assert_eq!(
        sent!(sim, SwitchOut, 9.0),
        [
            (0.0, [7.0, 0.0, 0.0]),
            (1.0, [1.0, 1.0, 0.0]),
            (3.0, [7.0, 0.0, 0.0])
        ]
    );
}

#[test]
fn a_hysteresis_switches_at_the_far_level_and_sends_only_changes() {
    let input = |time, segment| (time, HysteresisIn::Input(segment));
    let inputs = [
        input(0.0, ARCH),
        input(6.0, Segment::constant(2.0)),
        input(7.0, Segment::constant(4.0)),
    ];
    let mut sim = fed(Hysteresis::new(-5.0, 3.0).outputs(8.0, 9.0), inputs);
    let values = Vec::from_iter(
        sent!(sim, HysteresisOut, 9.0)
            .iter()
            .map(|it| (it.0, it.1[0])),
    );
    assert_eq!(values, [(0.0, 8.0), (1.0, 9.0), (5.0, 8.0), (7.0, 9.0)]);

    // An input that comes late is not taken for zero meanwhile.
    let mut sim = fed(
        Hysteresis::new(19.0, 21.0).starting_high(),
        [input(1.0, Segment::constant(20.0))],
    );
    assert_eq!(sent!(sim, HysteresisOut, 9.0), [(1e-18, [1.0, 0.0, 0.0])]);
}

#[test]
fn a_crossing_is_reported_once_and_a_touch_never() {
    let crossings = |level, inputs: &[(f64, Segment<3>)]| {
        let mut sim = fed(
            Crossing::new(level),
            inputs
                .iter()
                .map(|&(time, it)| (time, CrossingIn::Input(it))),
        );
        Vec::from_iter(
            outputs(&mut sim, 9.0)
                .into_iter()
                .map(|(time, it)| (time, matches!(it, CrossingOut::Rises))),
        )
    };
    assert_eq!(crossings(3.0, &[(0.0, ARCH)]), [(1.0, true), (3.0, false)]);
    assert_eq!(crossings(4.0, &[(0.0, ARCH)]), []);
    assert_eq!(crossings(0.0, &[(0.0, ARCH)]), [(0.0, true), (4.0, false)]);
    let steps = [(1.0, 5.0), (2.0, 1.0), (3.0, 3.0), (4.0, 2.0)]
        .map(|(time, it)| (time, Segment::constant(it)));
    assert_eq!(crossings(3.0, &steps), [(2.0, false), (4.0, false)]);

    // The same signal again, just after its crossing, where rounding can put it on either side.
    for tenths in 1..39 {
        let level = f64::from(tenths) / 10.0;
        let mut sim = fed(Crossing::new(level), [(0.0, CrossingIn::Input(ARCH))]);
        sim.run().steps(2).execute().unwrap();
        sim.input(sim.now(), CrossingIn::Input(ARCH.after(sim.now())))
            .unwrap();
        all_near(
            &output_times(&mut sim, 9.0),
            &[2.0 + (4.0 - level).sqrt()],
            1e-12,
        );
    }
}

#[test]
fn samples_come_at_the_period_and_on_demand() {
    let inputs = [
        (0.0, SampleHoldIn::Input(ARCH + 1.0)),
        (1.0, SampleHoldIn::Sample),
    ];
    let mut sim = fed(SampleHold::every(2.0), inputs);
    let values = Vec::from_iter(
        sent!(sim, SampleHoldOut, 5.0)
            .iter()
            .map(|it| (it.0, it.1[0])),
    );
    assert_eq!(values, [(0.0, 1.0), (1.0, 4.0), (2.0, 5.0), (4.0, 1.0)]);
    assert_eq!(sim.model().held(), 1.0);
}

#[test]
fn a_delay_sends_each_instants_last_segment_later() {
    let inputs = [(0.0, 1.0), (0.5, 2.0), (0.5, 3.0)]
        .map(|(time, it)| (time, DelayIn::Input(Segment::new([it, 1.0]))));
    let mut sim = fed(Delay::<2>::new(2.0).initial(7.0), inputs);
    assert_eq!(
        sent!(sim, DelayOut, 9.0),
        [(0.0, [7.0, 0.0]), (2.0, [1.0, 1.0]), (2.5, [3.0, 1.0])]
    );
}

#[test]
fn sources_stay_within_their_quantum() {
    assert_eq!(
        sent!(Simulation::new(Step::<1>::new(2.0, 3.0, 4.0)), StepOut, 9.0),
        [(0.0, [3.0]), (2.0, [4.0])]
    );
    let ramp = Ramp::<2>::new(1.0, 2.0, FINE).between(1.0, 3.0);
    assert_eq!(
        sent!(Simulation::new(ramp), RampOut, 9.0),
        [(0.0, [1.0, 0.0]), (1.0, [1.0, 2.0]), (3.0, [5.0, 0.0])]
    );
    let stairs = Ramp::<1>::new(1.0, -2.0, Quantum::absolute(0.5)).between(0.0, 0.6);
    let expected = [
        (0.0, [1.0]),
        (0.25, [0.5]),
        (0.5, [0.0]),
        (0.6, [1.0 - 1.2]),
    ];
    assert_eq!(sent!(Simulation::new(stairs), RampOut, 9.0), expected);

    fn sine<const N: usize>(most_segments: usize) {
        let sine = Sine::<N>::new(2.0, 5.0, Quantum::absolute(1e-2))
            .phase(1.0)
            .offset(3.0);
        let sent = sent!(Simulation::new(sine), SineOut, 5.0);
        follows(
            &sent,
            5.0,
            |t| 3.0 + 2.0 * (TAU * t / 5.0 + 1.0).sin(),
            1e-2,
        );
        assert!(sent.len() <= most_segments);
    }
    sine::<1>(1257);
    sine::<2>(63);
    sine::<3>(21);
}

#[test]
fn a_pid_answers_a_step_as_its_formula_says() {
    let error = |time, value| (time, PidIn::Error(Segment::<3>::constant(value)));
    let quantum = Quantum::absolute(1e-7);
    let mut sim = fed(
        Pid::new(2.0, 0.5, quantum).derivative(0.3, 0.1),
        [error(0.0, 1.0)],
    );
    for t in [0.0, 0.05, 0.2, 3.0] {
        sim.run_until(t).unwrap();
        near(
            sim.model().value_at(t),
            2.0 + 0.5 * t + 3.0 * (-t / 0.1).exp(),
            1e-5,
        );
    }
    // While it is limited, the integral settles where ki e = (demand - limit) / tracking time: at 3.
    let mut sim = fed(
        Pid::new(2.0, 1.0, quantum).limits(-9.0, 4.0, 1.0),
        [error(0.0, 1.0), error(50.0, -1.0)],
    );
    for (t, expected) in [(1.0, 3.0), (49.0, 4.0), (50.0, 1.0), (52.0, -1.0)] {
        sim.run_until(t).unwrap();
        near(sim.model().value_at(t), expected, 1e-5);
    }
}

#[test]
fn a_gauge_is_exact_between_segments() {
    // The 99 lasts no time, and does not count.
    let inputs =
        [(1.0, Segment::constant(99.0)), (1.0, ARCH)].map(|(time, it)| (time, GaugeIn::Input(it)));
    let mut sim = fed(Gauge::new(), inputs);
    assert_eq!(sim.model().mean(0.0), None);
    sim.run_until(4.0).unwrap();
    assert_eq!(
        (sim.model().mean(4.0), sim.model().range(4.0)),
        (Some(3.0), Some((0.0, 4.0)))
    );
    sim.reset_statistics();
    near(sim.model().mean(5.0).unwrap(), 5.0 / 3.0, 1e-15);
    assert_eq!(sim.model().range(5.0), Some((0.0, 3.0)));
}
