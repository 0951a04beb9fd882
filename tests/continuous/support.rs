//! Known answers, and helpers for both test programs.
#![allow(dead_code)]

use crate::ball::{Ball, GRAVITY};
use devs_core::observe::Filter;
use devs_core::prelude::*;
use devs_core::report::{Report, Reporter};
use devs_core::save::SaveableInputs;
use serde::{Serialize, de::DeserializeOwned};

// An end time and the state then, as `reference.py` prints them.
pub const VAN_DER_POL: (f64, [f64; 2]) = (10.0, [-2.008_340_782_6, 0.032_907_065_9]);
pub const STIFF_VAN_DER_POL: (f64, [f64; 2]) = (1000.0, [-1.863_646_254_8, 7.535_430_865e-4]);
pub const STIFF_LINEAR: (f64, [f64; 2]) = (100.0, [12.769_571_083_6, 7.431_172_107_9]);
pub const ROBERTSON: (f64, [f64; 3]) = (40.0, [0.715_827_068_7, 9.185_534_765e-6, 0.284_163_745_7]);

pub const BALL: Ball = Ball {
    height: 1.0,
    restitution: 0.7,
    rest_speed: 0.1,
};

/// x1 of x1' = -x1 - x2 + 0.2 and x2' = x1 - x2 + 1.2 from (4, -4).
pub fn spiral(t: f64) -> f64 {
    -0.5 + (-t).exp() * (4.5 * t.cos() + 4.7 * t.sin())
}

/// The times of `BALL`'s impacts: a flight lasts twice the rebound's speed over g.
pub fn impacts() -> Vec<f64> {
    let (mut times, mut speed) = (vec![(2.0 / GRAVITY).sqrt()], 0.7 * (2.0 * GRAVITY).sqrt());
    while speed >= 0.1 {
        times.push(times.last().unwrap() + 2.0 * speed / GRAVITY);
        speed *= 0.7;
    }
    times
}

/// The sum of all flights of a ball that falls one metre and never rests.
pub fn end_of_bouncing(restitution: f64) -> f64 {
    (2.0 / GRAVITY).sqrt() * (1.0 + restitution) / (1.0 - restitution)
}

#[track_caller]
pub fn near(got: f64, expected: f64, tolerance: f64) {
    assert!(
        (got - expected).abs() <= tolerance,
        "{got} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
pub fn all_near(got: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(got.len(), expected.len(), "{got:?} against {expected:?}");
    for (got, expected) in got.iter().zip(expected) {
        near(*got, *expected, tolerance);
    }
}

pub fn outputs<M: Component<Time = f64>>(
    sim: &mut Simulation<M>,
    until: f64,
) -> Vec<(f64, M::Output)> {
    let mut sent = Vec::new();
    sim.run()
        .until(until)
        .on_output(|time, output| sent.push((time, output)))
        .execute()
        .unwrap();
    sent
}

pub fn output_times<M: Component<Time = f64>>(sim: &mut Simulation<M>, until: f64) -> Vec<f64> {
    outputs(sim, until).iter().map(|output| output.0).collect()
}

#[track_caller]
pub fn fault<M: Component<Time = f64>>(mut sim: Simulation<M>, path: &str, reason: &str) -> Fault {
    let fault = sim.run_until(100.0).expect_err(reason);
    assert!(
        fault.path() == path && fault.to_string().contains(reason),
        "{fault}"
    );
    fault
}

/// A clone and a saved run, made at each of `times`, end as the run itself does.
pub fn copies_go_on_alike<M>(mut sim: Simulation<M>, name: &str, times: &[f64], until: f64)
where
    M: Component<Time = f64, Input: SaveableInputs + Clone> + Clone + Serialize + DeserializeOwned,
{
    let (path, mut copies) = (
        format!("{}/{name}.save", env!("CARGO_TARGET_TMPDIR")),
        Vec::new(),
    );
    for &time in times {
        sim.run_until(time).unwrap();
        sim.save(&path).unwrap();
        copies.extend([sim.clone(), Simulation::restore(&path).unwrap()]);
        assert_eq!(copies.last().unwrap().states(), sim.states());
    }
    sim.run_until(until).unwrap();
    for mut copy in copies {
        copy.run_until(until).unwrap();
        assert_eq!((copy.steps(), copy.states()), (sim.steps(), sim.states()));
    }
}

/// The report of a run, and the points of its curve `model`.`field`.
pub fn curve<M: Component<Time = f64>>(
    model: M,
    until: f64,
    (path, field): (&str, &str),
) -> (Report, Vec<(f64, f64)>) {
    let (mut sim, filter) = (Simulation::new(model), Filter::all());
    let mut reporter = Reporter::new(&mut sim, &filter);
    sim.run()
        .until(until)
        .observe(&filter, &mut reporter)
        .execute()
        .unwrap();
    let report = Report::of_run(&reporter, &sim);
    let html = report.to_html();
    let data = html
        .split("id=\"data\">")
        .nth(1)
        .unwrap()
        .split("</script>")
        .next();
    let data: serde_json::Value = serde_json::from_str(data.unwrap()).unwrap();
    let mut signals = data["signals"].as_array().unwrap().iter();
    let signal = signals
        .find(|it| it["model"] == path && it["name"] == field)
        .unwrap();
    assert_eq!(signal["isJoined"], true);
    let numbers = |key: &str| {
        signal[key]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it.as_f64().unwrap())
    };
    (report, numbers("times").zip(numbers("values")).collect())
}

/// The lines through `points` follow `BALL`'s height from its drop to time 1.
pub fn follows_the_ball(points: &[(f64, f64)]) {
    let (first, rebound) = (impacts()[0], 0.7 * (2.0 * GRAVITY).sqrt());
    assert_eq!((points[0].0, points.last().unwrap().0), (0.0, 1.0));
    for pair in points.windows(2) {
        let (t, drawn) = (pair[0].0.midpoint(pair[1].0), pair[0].1.midpoint(pair[1].1));
        let exact = match t - first {
            flight if flight > 0.0 => rebound * flight - 0.5 * GRAVITY * flight * flight,
            _ => 1.0 - 0.5 * GRAVITY * t * t,
        };
        near(drawn, exact, 1e-3);
    }
}
