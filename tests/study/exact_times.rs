//! The blocks hit their times to the last bit, though `0.3 + (0.9 - 0.3)` is more than 0.9.

use crate::blocks::{births, feed, outputs, ticket};
use crate::everywhere;
use devs_core::prelude::*;
use devs_core::{Stream, WarningKind};
use devs_models::blocks::*;

/// Each pair of tenths of which the later is missed by adding their difference to the earlier.
fn awkward_pairs() -> Vec<(f64, f64)> {
    let tenths = || (1..40).map(|count| f64::from(count) / 10.0);
    let pairs = tenths().flat_map(|early| tenths().map(move |late| (early, late)));
    let pairs: Vec<_> = pairs
        .filter(|&(early, late)| early < late && early + (late - early) != late)
        .collect();
    assert!(pairs.contains(&(0.3, 0.9)) && pairs.contains(&(0.2, 0.9)));
    pairs
}

fn times<O>(outputs: Vec<(f64, O)>) -> Vec<f64> {
    outputs.into_iter().map(|(time, _)| time).collect()
}

#[test]
fn recorded_jobs_come_at_exactly_their_times() {
    for (early, late) in awkward_pairs() {
        let recorded = [early, late, late];
        assert_eq!(births(Source::new(Recorded::new(recorded)), late), recorded);
    }
    everywhere(
        || Source::<_>::new(Recorded::new([0.3, 0.9])),
        |mut sim| assert_eq!(times(outputs(&mut sim, 0.9)), [0.3, 0.9]),
    );
}

#[test]
fn services_and_delays_end_at_exactly_their_times() {
    for (early, late) in awkward_pairs() {
        // The long job hears of a short one's end, or of a longer one's start.
        for (starts, spans, ends) in [
            ([0.0, 0.0], [late, early], [early, late]),
            ([0.0, early], [late, 8.0], [late, early + 8.0]),
        ] {
            let timing = ByJob::new(move |job: &Ticket, _| spans[job.number as usize]);
            let mut delay = Simulation::new(Delay::<_>::new(timing.clone()));
            feed(&mut delay, &starts, DelayIn::Job);
            assert_eq!(times(outputs(&mut delay, NEVER)), ends);
            let servers = Servers::new(2, timing);
            let mut station = Simulation::new(Station::<_>::new(Queue::fifo(), servers));
            feed(&mut station, &starts, StationIn::Job);
            assert_eq!(times(outputs(&mut station, NEVER)), ends);
        }
    }
}

#[test]
fn patience_and_timeouts_end_at_exactly_their_times() {
    for (early, late) in awkward_pairs() {
        let mut queue = Simulation::new(Queue::<Ticket>::fifo().patience(Fixed(late)));
        feed(&mut queue, &[0.0, early], QueueIn::Job);
        assert_eq!(times(outputs(&mut queue, NEVER)), [late, early + late]);
        let mut batch = Simulation::new(Batch::<Ticket>::new(3).timeout(late));
        feed(&mut batch, &[0.0, early], BatchIn::Job);
        assert_eq!(times(outputs(&mut batch, NEVER)), [late]);
    }
}

#[test]
fn a_server_freed_at_a_deadline_takes_the_job_whatever_came_between() {
    for (early, late) in awkward_pairs() {
        let queue = Queue::fifo().patience(Fixed(late));
        everywhere(
            || Station::<_>::new(queue.clone(), Servers::new(1, Fixed(late))),
            |mut sim| {
                feed(&mut sim, &[0.0, 0.0, early], StationIn::Job);
                let expected = [
                    (late, StationOut::Out(ticket(0))),
                    (early + late, StationOut::Reneged(ticket(2))),
                    (late + late, StationOut::Out(ticket(1))),
                ];
                assert_eq!(outputs(&mut sim, NEVER), expected);
            },
        );
    }
}

/// A job from a log of one row.
#[derive(Clone, Debug)]
struct Logged(f64);

impl Job for Logged {
    fn born(&self) -> f64 {
        self.0
    }
}

impl NewJob for Logged {
    fn new(number: u64, born: f64, _: &mut Stream) -> Self {
        assert_eq!((number, born), (0, 1.0), "the log has no such job");
        Self(born)
    }
}

fn jobs_made<T: Time>(source: Source<impl Arrivals, Logged, T>) -> Result<u64, Fault> {
    let mut sim = Simulation::new(source);
    sim.run_until(T::NEVER)?;
    Ok(sim.model().created.count())
}

#[test]
fn no_job_is_made_for_a_time_that_never_comes() {
    for times in [&[1.0][..], &[1.0, NEVER]] {
        let recorded = || Recorded::new(times.iter().copied());
        assert_eq!(jobs_made::<f64>(Source::new(recorded())), Ok(1));
        assert_eq!(jobs_made::<Ticks<10>>(Source::new(recorded())), Ok(1));
    }
    let once = |gap| Source::new(Fixed(gap)).first_at(1.0);
    assert_eq!(jobs_made::<f64>(once(NEVER)), Ok(1));
    assert!(jobs_made::<f64>(once(f64::NAN)).is_err());
    assert_eq!(jobs_made::<f64>(Source::new(Recorded::new([]))), Ok(0));
    let closed = Rates::new([(5.0, 0.0)]);
    assert_eq!(jobs_made::<f64>(Source::new(closed)), Ok(0));
}

#[test]
fn a_service_time_that_is_lost_in_rounding_gives_a_warning() {
    for (start, expected) in [(1.7e18, &[WarningKind::LostDelays][..]), (1.7e9, &[])] {
        everywhere(
            || Station::<_>::new(Queue::fifo(), Servers::new(1, Fixed(100.0))),
            |mut sim| {
                feed(&mut sim, &[start], StationIn::Job);
                sim.run_until(NEVER).unwrap();
                let kinds: Vec<_> = sim.warnings().iter().map(|it| it.kind()).collect();
                assert_eq!(kinds, expected);
            },
        );
    }
}
