use crate::assert_near;
use devs_core::stats::{Bin, Histogram};
use devs_core::study::*;
use std::time::Duration;

/// Gives 1, 2, 3, ... times the parameter `scale`. Earlier replications finish later.
pub(crate) fn ramp(run: &Replication) -> Outcome {
    std::thread::sleep(Duration::from_millis(4_u64.saturating_sub(run.number())));
    Ok(Sample::default().with("x", run.float("scale")? * (run.number() + 1) as f64))
}

pub(crate) fn study() -> Study {
    Study::new("ramp")
        .parameter("scale", 1)
        .replications(5)
        .progress(false)
}

#[test]
fn an_interval_matches_the_one_worked_on_paper() {
    let results = study().threads(3).run(ramp).unwrap();
    let x = results.points[0].estimate("x").unwrap();
    assert_eq!(x.values, [1.0, 2.0, 3.0, 4.0, 5.0].map(Some));
    assert_near(
        x.interval.map(|it| it.half_width),
        2.7764 * 0.5_f64.sqrt(),
        1e-4,
    );
    assert_eq!(format!("{x:.2}"), "3.00 ± 1.96");
}

#[test]
fn a_sweep_runs_every_combination_with_the_last_changing_fastest() {
    let results = study()
        .sweep("scale", [1, 2])
        .sweep("policy", ["a", "b"])
        .run(ramp)
        .unwrap();
    let points: Vec<String> = results
        .points
        .iter()
        .map(|point| point.parameters.to_string())
        .collect();
    assert_eq!(
        points,
        [
            "scale = 1, policy = a",
            "scale = 1, policy = b",
            "scale = 2, policy = a",
            "scale = 2, policy = b"
        ]
    );
    // The paired differences are 0, 0, ... and then 1, 2, 3, 4, 5.
    let differences: Vec<_> = results
        .points
        .iter()
        .map(|point| point.estimates[0].difference.map(|it| format!("{it:.2}")))
        .collect();
    assert_eq!(
        differences[..3],
        [None, Some("0.00 ± 0.00".into()), Some("3.00 ± 1.96".into())]
    );
}

#[test]
fn failures_are_reported_and_the_rest_kept() {
    let fragile = |run: &Replication| match run.number() {
        1 => panic!("broke at {}", run.number()),
        3 => Err("faulted".into()),
        _ => ramp(run),
    };
    let study = study().seed(7).parameter("policy", "it's odd");
    let results = study.run(fragile).unwrap();
    assert_eq!(
        results.points[0].estimates[0].values,
        [Some(1.0), None, Some(3.0), None, Some(5.0)]
    );
    let failures: Vec<_> = results
        .failures()
        .map(|it| (it.replication, it.reason.as_str()))
        .collect();
    assert_eq!(failures, [(1, "panicked: broke at 1"), (3, "faulted")]);
    assert!(
        results
            .to_string()
            .contains(r"--seed 7 --replication 3 --set scale=1 --set 'policy=it'\''s odd'")
    );
    let alone = study.replication(3).run(fragile).unwrap();
    assert!(alone.failures().eq(results.failures().skip(1)));
}

fn alternating(run: &Replication) -> Outcome {
    Ok(Sample::default().with(
        "x",
        10.0 + run.float("scale")? * [1.0, -1.0][run.number() as usize % 2],
    ))
}

#[test]
fn each_point_runs_until_its_own_precision() {
    let study = study()
        .sweep("scale", [1, 2])
        .precision("x", Precision::Relative(0.01));
    let results = study.clone().threads(4).run(alternating).unwrap();
    // The deviation is `scale`, so the width 0.1 takes (1.96 · scale / 0.1)² replications.
    for (point, needed) in results.points.iter().zip([384, 1537]) {
        assert!(
            (needed..needed * 9 / 8).contains(&point.replications),
            "{}",
            point.replications
        );
        assert_eq!(point.precise, Some(true));
    }
    assert_eq!(study.clone().threads(1).run(alternating).unwrap(), results);
    let capped = study.max_replications(50).run(alternating).unwrap();
    assert_eq!(
        (capped.points[0].replications, capped.points[0].precise),
        (50, Some(false))
    );
}

#[test]
fn a_precision_is_given_up_when_every_replication_fails() {
    let results = study()
        .precision("x", Precision::Absolute(1.0))
        .run(|_| Err("no".into()))
        .unwrap();
    assert_eq!(
        (results.points[0].replications, results.points[0].precise),
        (5, Some(false))
    );
}

#[test]
fn histograms_are_pooled_and_measures_chosen_by_path() {
    let replicate = |run: &Replication| {
        let (mut histogram, mut sample) = (Histogram::new(0.0, 4.0, 2), Sample::default());
        histogram.record(run.number() as f64);
        sample.read("sink.wait", &histogram, 0.0);
        sample.read("sink.waiting", &histogram, 0.0);
        Ok(sample)
    };
    let point = study()
        .measure("sink.wait")
        .run(replicate)
        .unwrap()
        .points
        .remove(0);
    assert!(point.estimate("sink.wait.p95").is_ok() && point.estimate("sink.waiting.p95").is_err());
    let bins = [(0.0, 2.0, 2), (2.0, 4.0, 2), (4.0, f64::INFINITY, 1)];
    assert_eq!(point.histograms.len(), 1);
    assert_eq!(
        point.histograms[0].bins,
        bins.map(|(low, high, count)| Bin { low, high, count })
    );
}

#[test]
fn a_senseless_plan_is_refused_with_its_cause() {
    let plans = [
        (study().replications(0), "at least one replication"),
        (study().replications(u64::MAX), "limit of 10000000"),
        (study().until(f64::NAN), "end time"),
        (study().until(5.0).warm_up(5.0), "warm-up"),
        (study().warm_up(-1.0), "warm-up"),
        (study().confidence(95.0), "such as 0.95"),
        (study().threads(1 << 20), "limit of 4096"),
        (study().sweep("n", 0..0), "no values"),
        (study().sweep("n", 0_u64..), "limit of 100000"),
        (study().sweep("n", [1, 1]), "twice"),
        (study().parameter("n", f64::NAN), "not NaN"),
        (study().precision("x", Precision::Relative(0.0)), "above 0"),
        (
            study().precision("X", Precision::Relative(0.1)),
            "did you mean `x`",
        ),
        (study().measure("throughput"), "no measure `throughput`"),
    ];
    for (plan, cause) in plans {
        let error = plan.run(ramp).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_parameter_of_the_wrong_type_is_named() {
    let results = study()
        .parameter("scale", -1)
        .run(|run| Ok(Sample::default().with("x", f64::from(run.int::<u32>("scale")?))))
        .unwrap();
    assert_eq!(
        results.points[0].failures[0].reason,
        "the parameter `scale` must be a whole number of type u32, not -1"
    );
}

#[test]
fn literals_convert_to_values_of_their_kind() {
    use devs_core::inspect::Value::{self, Bool, Float, Int, Text};
    let values: [Value; 4] = [3.into(), 0.1.into(), true.into(), "fifo".into()];
    assert_eq!(
        values,
        [Int(3), Float(0.1), Bool(true), Text("fifo".into())]
    );
}

#[test]
fn a_measure_may_stand_for_every_element() {
    let names = [
        "a[0].x",
        "a[0].xy",
        "a[12].x.max",
        "a[1][2].x",
        "ab[0].x",
        "a.x",
    ];
    let kept = |pattern: &str| {
        let sample = || {
            names
                .iter()
                .fold(Sample::default(), |all, &name| all.with(name, 1.0))
        };
        let mut results = study().measure(pattern).run(|_| Ok(sample())).ok()?;
        let estimates = results.points.remove(0).estimates.into_iter();
        Some(Vec::from_iter(estimates.map(|it| it.measure)).join(" "))
    };
    assert_eq!(kept("a[..].x").unwrap(), "a[0].x a[12].x.max");
    assert_eq!(kept("a[..][..]").unwrap(), "a[1][2].x");
    assert_eq!(kept("a[..].z"), None);
}
