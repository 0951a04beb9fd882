//! Studies of simulations: warm-up, end time, paths and faults.

use crate::{assert_near, everywhere};
use devs_core::prelude::*;
use devs_core::stats::{Level, Tally, Utilisation};
use devs_core::study::{Sample, Study};
use std::sync::Mutex;

/// `jobs` enter at `enter` and stay for `stay`.
#[atomic]
#[derive(Clone, Default)]
struct Room {
    jobs: f64,
    delays: Vec<f64>,
    length: Level,
    busy: Utilisation,
    draw: Tally,
}

fn room(jobs: f64, enter: f64, stay: f64) -> Room {
    Room {
        jobs,
        delays: vec![stay, enter],
        ..Room::default()
    }
}

impl Atomic for Room {
    fn ta(&self) -> f64 {
        self.delays.last().copied().unwrap_or(NEVER)
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.delays.pop();
        self.draw.record(cx.rng().random());
        if self.delays.is_empty() {
            self.length.set(cx.now(), 0.0);
            self.busy.stop(cx.now());
        } else {
            self.length.set(cx.now(), self.jobs);
            self.busy.start(cx.now());
        }
    }
}

coupled! {
    #[derive(Clone)]
    struct House {
        components { rooms: Vec<Room> }
    }
}

fn house() -> House {
    let rooms = vec![room(3.0, 1.0, 6.0), room(1.0, 8.0, 5.0)];
    House { rooms }
}

fn mean_in(study: &Study, sim: Simulation<House>) -> impl Fn(&str) -> Option<f64> + use<> {
    let sim = Mutex::new(sim);
    let results = study.run(|run| run.simulate(&mut sim.lock().unwrap().clone()));
    let point = results.unwrap().points.remove(0);
    move |measure| point.estimate(measure).unwrap().tally.mean()
}

#[test]
fn a_warm_up_keeps_a_level() {
    everywhere(house, |sim| {
        let mean = mean_in(&Study::new("house").warm_up(5.0).until(10.0), sim);
        assert_near(mean("rooms[0].length.mean"), 1.2, 1e-12);
        assert_eq!(mean("rooms[0].length.min"), Some(0.0));
        assert_eq!(mean("rooms[0].draw.count"), Some(1.0));
    });
}

#[test]
fn utilisation_stops_at_the_end() {
    everywhere(house, |sim| {
        let mean = mean_in(&Study::new("house").until(10.0), sim);
        assert_near(mean("rooms[1].busy.mean"), 0.2, 1e-12);
    });
}

#[test]
fn reading_statistics_changes_nothing() {
    everywhere(house, |mut sim| {
        let mut unread = sim.clone();
        sim.run_until(4.0).unwrap();
        let first = Sample::of(&sim);
        assert_eq!(first.get("rooms[0].length.mean"), Some(2.25));
        assert_eq!(first, Sample::of(&sim));
        sim.run_until(10.0).unwrap();
        unread.run_until(10.0).unwrap();
        assert_eq!(Sample::of(&sim), Sample::of(&unread));
    });
}

#[test]
fn a_replication_is_the_run_with_its_seed_and_number() {
    let study = Study::new("room").seed(5).replications(3);
    let results = study.run(|run| run.simulate(&mut Simulation::new(room(1.0, 1.0, 1.0))));
    let results = results.unwrap();
    let draws = &results.points[0].estimate("draw.mean").unwrap().values;
    let mut alone = Simulation::new(room(1.0, 1.0, 1.0)).seed(5).replication(2);
    alone.run_until(NEVER).unwrap();
    assert_eq!(draws[2], alone.model().draw.mean());
    assert_ne!(draws[1], draws[2]);
}

#[test]
fn replications_branch_from_a_run_that_has_begun() {
    let mut warm = Simulation::new(house());
    warm.run_until(5.0).unwrap();
    let past = warm.model().rooms[0].draw.mean();
    let warm = Mutex::new(warm);
    let results = Study::new("house").replications(2).run(|run| {
        let mut branch = warm.lock().unwrap().clone();
        let sample = run.simulate(&mut branch)?;
        let draw = &branch.model().rooms[0].draw;
        assert!(draw.min() == past || draw.max() == past);
        Ok(sample)
    });
    let results = results.unwrap();
    assert_eq!(results.failures().count(), 0);
    let draws = results.points[0].estimate("rooms[0].draw.mean").unwrap();
    assert_ne!(draws.values[0], draws.values[1]);
}

#[test]
fn a_fault_is_reported_with_how_to_rerun_it() {
    let study = Study::new("house").seed(3).sweep("stay", [1.0, -2.0]);
    let results = study.replications(1).run(|run| {
        let rooms = vec![room(1.0, 4.0, run.float("stay")?)];
        run.simulate(&mut Simulation::new(House { rooms }))
    });
    let results = results.unwrap();
    let failures: Vec<String> = results.failures().map(ToString::to_string).collect();
    assert_eq!(
        failures,
        [
            "replication 0 failed: `rooms[0]` at time 4: the time advance is -2, but must be zero or more\n  \
          rerun it alone with `--seed 3 --replication 0 --set stay=-2.0`, or `Study::replication(0)`"
        ]
    );
    assert!(results.points[0].estimate("rooms[0].busy.mean").is_ok());
}

/// Fires at every tenth of a unit.
#[atomic(time = Ticks<10>)]
#[derive(Default)]
struct Metronome {
    beats: Tally,
}

impl Atomic for Metronome {
    fn ta(&self) -> Ticks<10> {
        Ticks(1)
    }

    fn delta_int(&mut self, cx: &mut Context<Ticks<10>>) {
        self.beats.record(cx.now().0 as f64);
    }
}

#[test]
fn an_end_between_two_ticks_leaves_out_the_later_one() {
    for (warm_up, until, first, last) in [(0.19, 0.58, 2.0, 5.0), (0.3, 0.7, 4.0, 7.0)] {
        let study = Study::new("beats").warm_up(warm_up).until(until);
        let results = study.replications(1).run(|run| {
            let mut sim = Simulation::new(Metronome::default());
            let sample = run.simulate(&mut sim);
            let beats = &sim.model().beats;
            assert_eq!((beats.min(), beats.max()), (Some(first), Some(last)));
            sample
        });
        assert_eq!(results.unwrap().failures().count(), 0);
    }
}
