//! The example models and the draws, against formulas.

use crate::{generated, interpreted, network};
use devs_core::Simulation;

#[track_caller]
fn assert_near(got: Option<f64>, expected: f64, tolerance: f64) {
    assert!(
        (got.unwrap() / expected - 1.0).abs() < tolerance,
        "{got:?} for {expected}"
    );
}

#[test]
fn the_mmc_example_agrees_with_erlang_c() {
    let statistics =
        &interpreted("../../models/mmc.devsif", "--until 30000 --json").lines()[0]["statistics"];
    assert_near(
        statistics["station.line.wait"]["mean"].as_f64(),
        4.0 / 9.0,
        0.1,
    );
    assert_near(
        statistics["station.line.length"]["mean"].as_f64(),
        8.0 / 9.0,
        0.1,
    );
    assert_near(
        statistics["station.server[1].busy"]["mean"].as_f64(),
        2.0 / 3.0,
        0.02,
    );
    assert_near(statistics["sink.served"]["rate"].as_f64(), 2.0, 0.02);
}

#[test]
fn the_network_example_agrees_with_jackson() {
    let statistics = &interpreted("../../models/network.devsif", "--until 20000 --json").lines()[0]
        ["statistics"];
    assert_near(statistics["stage[2].line.wait"]["mean"].as_f64(), 0.5, 0.1);
    assert_near(statistics["sink.served"]["rate"].as_f64(), 0.8, 0.03);
}

/// The stationary distribution of a birth-and-death process with one rate of births.
fn stationary(births: f64, deaths: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut weights = vec![1.0];
    for n in 1..400 {
        weights.push(weights[n - 1] * births / deaths(n as f64));
    }
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

fn mean(distribution: &[f64]) -> f64 {
    (0..).zip(distribution).map(|(n, p)| f64::from(n) * p).sum()
}

const URGENT: f64 = 0.05;
const ROUTINE: f64 = 0.1;
/// The rate of consultations while all three doctors are busy.
const CAPACITY: f64 = 3.0 / 15.0;

/// The number of patients in the clinic, which priorities do not change: Erlang's A model.
fn patients(reneging: f64) -> Vec<f64> {
    stationary(URGENT + ROUTINE, |n| {
        n.min(3.0) / 15.0 + (n - 3.0).max(0.0) * reneging
    })
}

#[test]
fn the_clinic_loses_the_patients_that_erlang_a_predicts() {
    let reneging = 1.0 / 30.0;
    let all_busy = &patients(reneging)[3..];
    // While all doctors are busy, the urgent patients in line do not feel the routine ones.
    let urgent_in_line =
        all_busy.iter().sum::<f64>() * mean(&stationary(URGENT, |n| CAPACITY + n * reneging));
    let routine_in_line = mean(all_busy) - urgent_in_line;
    let statistics = &interpreted("../../models/clinic.devsif", "--until 1000000 --json").lines()
        [0]["statistics"];
    let measured = |name: &str| statistics[name]["mean"].as_f64();
    assert_near(measured("room.length"), mean(all_busy), 0.03);
    assert_near(
        measured("room.urgent_lost"),
        reneging * urgent_in_line / URGENT,
        0.05,
    );
    assert_near(
        measured("room.routine_lost"),
        reneging * routine_in_line / ROUTINE,
        0.04,
    );
}

#[test]
fn without_reneging_the_clinic_has_the_waits_of_cobhams_formula() {
    let all_busy: f64 = patients(0.0)[3..].iter().sum();
    let urgent_wait = all_busy / (CAPACITY - URGENT);
    let routine_wait = urgent_wait / (1.0 - (URGENT + ROUTINE) / CAPACITY);
    let flags = "--until 2000000 --json --set patience=infinity";
    let statistics = &generated("clinic", flags).lines()[0]["statistics"];
    let measured = |name: &str, measure: &str| statistics[name][measure].as_f64();
    assert_near(measured("room.urgent_wait", "mean"), urgent_wait, 0.03);
    assert_near(measured("room.routine_wait", "mean"), routine_wait, 0.06);
    // An urgent patient who must wait does so for an exponential time.
    let p95 = (all_busy / 0.05).ln() / (CAPACITY - URGENT);
    assert_near(measured("room.urgent_wait", "p95"), p95, 0.03);
    assert_eq!(measured("room.routine_lost", "max"), Some(0.0));
}

#[test]
fn each_draw_has_its_mean_and_variance() {
    let pi = std::f64::consts::PI;
    for (draw, mean, variance) in [
        ("uniform(1, 4)", 2.5, 0.75),
        ("exponential(3)", 3.0, 9.0),
        ("normal(5, 2)", 5.0, 4.0),
        (
            "lognormal(1, 0.25)",
            1.03125_f64.exp(),
            0.0625_f64.exp_m1() * 2.0625_f64.exp(),
        ),
        ("triangular(0, 1, 5)", 2.0, 21.0 / 18.0),
        ("gamma(2, 3)", 6.0, 18.0),
        ("weibull(2, 3)", 1.5 * pi.sqrt(), 9.0 * (1.0 - pi / 4.0)),
        ("beta(2, 3)", 0.4, 0.04),
        ("uniform_int(1, 6)", 3.5, 35.0 / 12.0),
        ("poisson(4)", 4.0, 4.0),
        ("binomial(10, 0.3)", 3.0, 2.1),
        ("geometric(0.25)", 3.0, 12.0),
    ] {
        let text = format!(
            "atomic model A state variables : t : tally;
             internal transition : (true) => {{ t.record({draw}); }}; time advance : (true) => 1; end A;"
        );
        let mut sim = Simulation::new(network(devsif::Program::parse(&text).unwrap()));
        sim.run_until(10_000.0).unwrap();
        let measure = |name| sim.states()[0].1.field("t")?.field(name)?.as_f64();
        assert_near(measure("mean"), mean, 0.04);
        assert_near(measure("std_dev"), f64::sqrt(variance), 0.05);
    }
}

#[test]
fn a_bernoulli_draw_holds_with_its_probability() {
    let text = "atomic model A state variables : c : counter;
        internal transition : (bernoulli(0.3) && bernoulli(1) && !bernoulli(0)) => { c.increment(); };
        time advance : (true) => 1; end A;";
    let mut sim = Simulation::new(network(devsif::Program::parse(text).unwrap()));
    sim.run_until(10_000.0).unwrap();
    assert_near(sim.states()[0].1.field("c").unwrap().as_f64(), 3000.0, 0.05);
}

#[test]
fn the_models_in_the_manual_are_valid_and_the_first_runs() {
    let manual = include_str!("../../../../docs/devsif.md");
    let texts = manual
        .split("```devsif")
        .skip(1)
        .map(|rest| rest.split_once("```").unwrap().0);
    let mut programs: Vec<_> = texts
        .map(|text| devsif::Program::parse(text).unwrap())
        .collect();
    let mut sim = Simulation::new(network(programs.remove(0)));
    sim.run_until(10.0).unwrap();
    assert_eq!(sim.states()[1].1.to_string(), "{n: 4}");
}
