//! What cannot be trusted has no value, or a warning.

use crate::everywhere;
use devs_core::inspect::Inspect;
use devs_core::prelude::*;
use devs_core::stats::{BatchMeans, Histogram, Level, Quantiles, Statistic, Tally};
use devs_core::study::{Precision, Replication, Sample, Study};
use devs_core::{Stream, Warning, WarningKind};

const INF: f64 = f64::INFINITY;

fn kinds<'a>(warnings: impl IntoIterator<Item = &'a Warning>) -> Vec<(WarningKind, &'a str)> {
    let warnings = warnings.into_iter();
    warnings.map(|it| (it.kind(), it.subject())).collect()
}

#[test]
fn a_percentile_outside_a_histogram_has_no_value_and_a_trace_stays_as_it_was() {
    let mut histogram = Histogram::new(0.0, 10.0, 10);
    for sample in [-50.0, -1.0, 4.0, 5.0, 6.0, 7.0, 20.0, 110.0] {
        histogram.record(sample);
    }
    let quantiles = [0.1, 0.5, 0.9].map(|fraction| histogram.quantile(fraction));
    assert_eq!(quantiles, [None, Some(6.0), None]);
    // Four fifths of the way from 10 to 110.
    let traced = histogram.inspect().field("p95").unwrap().as_f64();
    crate::assert_near(traced, 90.0, 1e-9);
}

#[test]
fn the_figures_that_exist_outlive_a_sample_that_is_not_finite() {
    for (samples, min, median, max) in [
        (&[1.0, 2.0, INF][..], Some(1.0), Some(2.0), None),
        (&[-INF, 1.0, 2.0], None, Some(1.0), Some(2.0)),
        (&[1.0, f64::NAN, 2.0, 3.0], Some(1.0), Some(2.0), Some(3.0)),
        (&[INF], None, None, None),
        (&[-INF], None, None, None),
        (&[f64::NAN], None, None, None),
    ] {
        let (mut quantiles, mut level) = (Quantiles::default(), Level::new(samples[0]));
        let mut batches = BatchMeans::default();
        for (time, &sample) in samples.iter().enumerate() {
            quantiles.record(sample);
            batches.record(sample);
            level.set(time as f64, sample);
        }
        let tally = quantiles.tally();
        assert_eq!([tally.min(), tally.max(), tally.mean()], [min, max, None]);
        assert_eq!(
            [level.min(), level.max(), level.mean(9.0)],
            [min, max, None]
        );
        assert_eq!(
            quantiles.quantile(0.5).map(f64::round),
            median,
            "{samples:?}"
        );
        for statistic in [
            &quantiles as &dyn Statistic,
            &level,
            &batches,
            &Some(tally.clone()),
        ] {
            let mut sample = Sample::default();
            sample.read("x", statistic, 9.0);
            assert_eq!(kinds(sample.warnings()), [(WarningKind::NotFinite, "x")]);
        }
    }
}

/// Takes each of its delays in turn, from the last, and records them.
#[atomic(inputs(poke))]
#[derive(Default)]
struct Waiter {
    delays: Vec<f64>,
    taken: [Tally; 2],
}

fn waiter(delays: &[f64]) -> Simulation<Waiter> {
    Simulation::new(Waiter {
        delays: delays.iter().rev().copied().collect(),
        ..Waiter::default()
    })
}

impl Atomic for Waiter {
    fn ta(&self) -> f64 {
        self.delays.last().copied().unwrap_or(NEVER)
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.taken[1].record(self.delays.pop().unwrap());
    }
}

#[test]
fn a_simulation_names_its_warnings_on_every_engine() {
    everywhere(
        || waiter(&[1.0, 1e200, 100.0]).into_model(),
        |mut sim| {
            sim.run_until(1.0).unwrap();
            assert_eq!(sim.warnings(), []);
            sim.input(1e300, WaiterIn::Poke).unwrap();
            sim.run_until(1e250).unwrap();
            let expected = [
                (WarningKind::UnusedInputs, ""),
                (WarningKind::LostDelays, ""),
                (WarningKind::NotFinite, "taken[1]"),
            ];
            assert_eq!(kinds(&sim.warnings()), expected);
        },
    );
}

coupled! {
    struct Waiters {
        components { one: Waiter, many: Vec<Waiter> }
    }
}

#[test]
fn every_engine_finds_each_lost_delay_and_no_other() {
    for (delays, is_lost) in [
        ([1e9, 1e-9], true),
        ([1.7e18, 200.0], true),
        ([1.7e18, 1e17], false),
        ([1e9, 1e-3], false),
        ([1e9, 0.0], false),
        ([100.0, 0.1 + 0.2 - 0.3], false),
    ] {
        let build = || Waiters {
            one: waiter(&delays).into_model(),
            many: (0..70).map(|_| waiter(&delays).into_model()).collect(),
        };
        everywhere(build, |mut sim| {
            sim.run_until(1e19).unwrap();
            let warnings = sim.warnings();
            assert_eq!(warnings.len(), usize::from(is_lost), "{delays:?}");
            let counts_all = |it: &Warning| it.to_string().starts_with("71 delays were lost");
            assert!(warnings.iter().all(counts_all), "{warnings:?}");
        });
    }
    let mut idle = waiter(&[1.0]);
    idle.run_until(1e19).unwrap();
    assert_eq!(idle.warnings(), []);
}

/// Counts an event that all but never happens, with draws from the given source.
#[atomic]
#[derive(Default)]
struct Unlucky {
    source: &'static str,
    own: Stream,
    hits: Tally,
}

impl Atomic for Unlucky {
    fn init(&mut self, cx: &mut Context) {
        let draw: f64 = match self.source {
            "context" => cx.rng().random(),
            "substream" => cx.substream("own").random(),
            _ => self.own.random(),
        };
        self.hits.record(f64::from(draw < 1e-12));
    }

    fn ta(&self) -> f64 {
        NEVER
    }
}

#[test]
fn equal_values_are_evidence_only_where_nothing_is_random() {
    let study = Study::new("").precision("hits.mean", Precision::Absolute(0.1));
    for source in ["context", "substream", "number", "nothing"] {
        for &engine in Engine::ALL {
            let replicate = |run: &Replication| {
                let number = if source == "number" { run.number() } else { 0 };
                let (own, hits) = (Stream::new(0, number, ""), Tally::default());
                run.simulate(&mut Simulation::new(Unlucky { source, own, hits }).engine(engine))
            };
            let results = study.clone().max_replications(35).run(replicate).unwrap();
            let (point, is_random) = (&results.points[0], source != "nothing");
            let expected = if is_random {
                (35, Some(false))
            } else {
                (10, Some(true))
            };
            assert_eq!((point.replications, point.precise), expected, "{source}");
            assert_eq!(results.to_string().contains("cannot be judged"), is_random);
        }
    }
}

#[test]
fn a_measure_that_is_withheld_in_some_replications_is_not_called_precise() {
    let replicate = |run: &Replication| {
        let cost = [1.0, 1.1, INF][run.number() as usize % 3];
        Ok(Sample::default().with("cost", cost).with("other", f64::NAN))
    };
    let folder = tempfile::tempdir().unwrap();
    let study = Study::new("")
        .measure("cost")
        .resume(folder.path().join("journal"));
    let study = study.precision("cost", Precision::Absolute(9.0));
    let results = study.run(replicate).unwrap();
    let expected = [
        (WarningKind::PrecisionUnjudged, "cost"),
        (WarningKind::NotFinite, "cost"),
    ];
    assert_eq!(kinds(results.warnings()), expected);
    assert!(
        results
            .to_string()
            .contains("in 3 of 10 replications, as in number 2")
    );
    assert_eq!(
        study.run(|_| Err("it is in the journal".into())).unwrap(),
        results
    );
}
