//! The blocks other than queues, on cases worked on paper.

use crate::{assert_near, everywhere};
use devs_core::Model;
use devs_core::prelude::*;
use devs_models::blocks::*;

pub(crate) fn ticket(number: u64) -> Ticket {
    Ticket { number, born: 0.0 }
}

/// Everything that a simulation emits until `until`, with the times.
pub(crate) fn outputs<M: Model<Time = f64>>(
    sim: &mut Simulation<M>,
    until: f64,
) -> Vec<(f64, M::Output)> {
    let mut heard = Vec::new();
    let run = sim
        .run()
        .until(until)
        .on_output(|time, output| heard.push((time, output)));
    run.execute().unwrap();
    heard
}

pub(crate) fn feed<M: Model<Time = f64>>(
    sim: &mut Simulation<M>,
    times: &[f64],
    port: fn(Ticket) -> M::Input,
) {
    for (number, &time) in (0..).zip(times) {
        sim.input(time, port(ticket(number))).unwrap();
    }
}

pub(crate) fn births<A: Arrivals>(source: Source<A>, until: f64) -> Vec<f64> {
    let heard = outputs(&mut Simulation::new(source), until);
    let born = |(time, SourceOut::Out(ticket)): (f64, SourceOut<Ticket>)| {
        assert_eq!(ticket.born, time);
        time
    };
    heard.into_iter().map(born).collect()
}

fn fault(model: impl Component<Time = f64>) -> String {
    Simulation::new(model)
        .run_until(9.0)
        .unwrap_err()
        .to_string()
}

#[test]
fn a_source_keeps_to_its_times_and_its_limit() {
    let recorded = Recorded::new([0.0, 10.0, 10.0, 30.0]);
    assert_eq!(
        births(Source::new(recorded), NEVER),
        [0.0, 10.0, 10.0, 30.0]
    );
    assert_eq!(births(Source::new(Fixed(2.0)).limit(2), NEVER), [2.0, 4.0]);
    assert_eq!(
        births(Source::new(Fixed(2.0)).first_at(0.5), 5.0),
        [0.5, 2.5, 4.5]
    );
    assert_eq!(births(Source::new(Fixed(2.0)).limit(0), NEVER), [0.0; 0]);
}

#[test]
fn rates_give_each_period_its_own_share() {
    let day = Rates::new([(2.0, 5.0), (3.0, 0.0), (5.0, 1.0)]);
    let times = births(Source::new(day.clone().repeating()), 10_000.0);
    let count = |from, to| {
        times
            .iter()
            .filter(|&&time| (from..to).contains(&(time % 10.0)))
            .count() as f64
    };
    // Four standard deviations of a Poisson count.
    assert_near(Some(count(0.0, 1.0)), 5000.0, 283.0);
    assert_near(Some(count(1.0, 2.0)), 5000.0, 283.0);
    assert_near(Some(count(5.0, 10.0)), 5000.0, 283.0);
    assert_eq!(count(2.0, 5.0), 0.0);
    assert!(*births(Source::new(day), NEVER).last().unwrap() < 10.0);
    assert_eq!(
        births(Source::new(Rates::new([(1.0, 0.0)]).repeating()), NEVER),
        [0.0; 0]
    );
    let endless = births(Source::new(Rates::new([(5.0, 0.0), (NEVER, 2.0)])), 1005.0);
    assert_near(Some(endless.len() as f64), 2000.0, 180.0);
}

#[test]
fn a_senseless_setting_is_a_fault_that_names_it() {
    let source = |arrivals| Source::<Recorded>::new(arrivals);
    let station = |count, time| Lanes {
        source: source(Recorded::new([1.0])),
        router: Router::round_robin(1),
        lanes: vec![Station::new(
            Queue::fifo(),
            Servers::new(count, Fixed(time)),
        )],
    };
    let cases = [
        (
            fault(source(Recorded::new([2.0, 1.0]))),
            "index 1 is 1, but must be 2 or later",
        ),
        (
            fault(Source::<_>::new(Rates::new([(1.0, -1.0)]))),
            "length 1 and rate -1",
        ),
        (
            fault(Source::<_>::new(Fixed(-1.0))),
            "the time advance is -1",
        ),
        (
            fault(station(0, 1.0)),
            "`lanes[0].servers` at time 0: a pool needs",
        ),
        (
            fault(station(1, f64::NAN)),
            "`lanes[0].servers` at time 1: the service time is NaN",
        ),
        (fault(Router::<Ticket>::random([2.0, -1.0])), "weights"),
        (fault(Router::<Ticket>::random([0.0])), "weights"),
        (fault(Router::<Ticket>::round_robin(0)), "at least one way"),
        (
            fault(Lanes {
                router: Router::by(1, |_, _| 1),
                ..station(1, 1.0)
            }),
            "way 1 was chosen",
        ),
        (fault(Batch::<Ticket>::new(0)), "at least one"),
        (
            fault(Batch::<Ticket>::new(2).timeout(-1.0)),
            "the timeout is -1",
        ),
    ];
    for (fault, expected) in cases {
        assert!(fault.contains(expected), "{fault}");
    }
    let mut bare = Simulation::new(Servers::<_>::new(1, Fixed(5.0)));
    feed(&mut bare, &[1.0, 2.0], ServersIn::Job);
    assert!(
        bare.run_until(NEVER)
            .unwrap_err()
            .to_string()
            .contains("every server was busy")
    );
}

#[test]
fn a_delay_lets_jobs_overtake_and_keeps_ties_in_order() {
    let delay = ByJob::new(|job: &Ticket, _| [5.0, 1.0, 3.0][job.number as usize]);
    everywhere(
        || Delay::<_>::new(delay.clone()),
        |mut sim| {
            feed(&mut sim, &[0.0, 1.0, 2.0], DelayIn::Job);
            let expected =
                [(2.0, 1), (5.0, 0), (5.0, 2)].map(|(time, n)| (time, DelayOut::Out(ticket(n))));
            assert_eq!(outputs(&mut sim, 10.0), expected);
            assert_eq!(sim.model().length.mean(10.0), Some(0.9));
        },
    );
}

#[test]
fn a_crowded_delay_lets_jobs_go_as_a_stable_sort_would() {
    let span = |number: u64| (number * 37 % 61) as f64;
    let times: Vec<f64> = (0..300).map(|number| f64::from(number / 3)).collect();
    let mut sim = Simulation::new(Delay::<_>::new(ByJob::new(move |job: &Ticket, _| {
        span(job.number)
    })));
    feed(&mut sim, &times, DelayIn::Job);
    let end = |(number, time): (u64, &f64)| (time + span(number), DelayOut::Out(ticket(number)));
    let mut expected: Vec<_> = (0..).zip(&times).map(end).collect();
    expected.sort_by(|a, b| a.0.total_cmp(&b.0));
    assert_eq!(outputs(&mut sim, NEVER), expected);
    assert!(sim.model().length.max() > Some(50.0));
}

#[test]
fn a_batch_leaves_when_full_or_timed_out() {
    everywhere(
        || Batch::<Ticket>::new(2).timeout(3.0),
        |mut sim| {
            feed(&mut sim, &[1.0, 2.0, 2.0, 2.0, 2.0, 9.0], BatchIn::Job);
            let batch = |time, numbers: &[u64]| {
                (
                    time,
                    BatchOut::Out(numbers.iter().copied().map(ticket).collect()),
                )
            };
            let expected = [
                batch(2.0, &[0, 1]),
                batch(2.0, &[2, 3]),
                batch(5.0, &[4]),
                batch(12.0, &[5]),
            ];
            assert_eq!(outputs(&mut sim, NEVER), expected);
            assert_near(sim.model().size.mean(), 1.5, 1e-12);
            assert_near(sim.model().wait.mean(), 7.0 / 6.0, 1e-12);
        },
    );
}

#[test]
fn a_gate_holds_jobs_while_it_is_closed() {
    everywhere(Gate::<Ticket>::open, |mut sim| {
        feed(&mut sim, &[1.0, 3.0, 4.0, 7.0], GateIn::Job);
        for (time, input) in [
            (2.0, GateIn::Close),
            (6.0, GateIn::Open),
            (6.0, GateIn::Close),
        ] {
            sim.input(time, input).unwrap();
        }
        let expected =
            [(1.0, 0), (6.0, 1), (6.0, 2)].map(|(time, n)| (time, GateOut::Out(ticket(n))));
        assert_eq!(outputs(&mut sim, 10.0), expected);
        let gate = sim.model();
        assert_eq!(
            (gate.open.mean(10.0), gate.length.mean(10.0)),
            (Some(0.2), Some(0.8))
        );
        assert_near(gate.wait.mean(), 5.0 / 3.0, 1e-12);
    });
}

coupled! {
    struct Lanes {
        components { source: Source<Recorded>, router: Router, lanes: Vec<Station<Fixed>> }
        couplings {
            source.out -> router.job;
            router.out -> lanes[|m| m.to].job map |m| m.job;
            lanes[i].out -> router.left map |_| i;
        }
    }
}

/// The jobs that each of three lanes served, of one every unit of time.
fn served(router: &Router, jobs: u32) -> Vec<u64> {
    let lane = |time| Station::new(Queue::fifo(), Servers::new(1, Fixed(time)));
    let build = || Lanes {
        source: Source::new(Recorded::new((0..jobs).map(f64::from))),
        router: router.clone(),
        lanes: vec![lane(4.5), lane(0.5), lane(9.0)],
    };
    let mut counts = Vec::new();
    everywhere(build, |mut sim| {
        sim.run_until(NEVER).unwrap();
        let Lanes { router, lanes, .. } = sim.into_model();
        let served: Vec<u64> = lanes
            .iter()
            .map(|lane| lane.servers.served.count())
            .collect();
        assert!(
            router
                .sent
                .iter()
                .map(|sent| sent.count())
                .eq(served.clone())
        );
        counts.push(served);
    });
    counts.dedup();
    assert_eq!(counts.len(), 1);
    counts.remove(0)
}

#[test]
fn each_router_follows_its_policy() {
    assert_eq!(served(&Router::round_robin(3), 7), [3, 2, 2]);
    assert_eq!(served(&Router::shortest_queue(3), 7), [2, 5, 0]);
    assert_eq!(
        served(
            &Router::by(3, |job: &Ticket, _| job.number.min(2) as usize),
            7
        ),
        [1, 1, 5]
    );
    let random = served(&Router::random([1.0, 0.0, 3.0]), 1200);
    assert_eq!(random[1], 0);
    assert_near(Some(random[0] as f64), 300.0, 60.0);
}

type Tenths = Ticks<10>;

coupled! {
    /// Pairs of jobs are baked together, in exact time.
    struct Bakery {
        time { Tenths }
        components {
            frame: Transducer<Ticket, Tenths>,
            source: Source<Fixed, Ticket, Tenths>,
            tray: Batch<Ticket, Tenths>,
            oven: Station<Fixed, Vec<Ticket>, Fixed, Tenths>,
            rack: Split<Ticket, Tenths>,
            sink: Sink<Ticket, Tenths>,
        }
        couplings {
            source.out -> tray.job;
            source.out -> frame.arrived;
            tray.out -> oven.job;
            oven.out -> rack.job;
            rack.out -> sink.job;
            rack.out -> frame.departed;
            frame.stop -> source.stop;
        }
    }
}

#[test]
fn blocks_run_in_exact_time_inside_an_experimental_frame() {
    let build = || Bakery {
        frame: Transducer::new().stop_at(10.1),
        source: Source::new(Fixed(0.1)).first_at(0.0),
        tray: Batch::new(2),
        oven: Station::new(Queue::fifo().capacity(0), Servers::new(1, Fixed(0.2))),
        rack: Split::new(),
        sink: Sink::new().with_quantiles(),
    };
    assert_equivalent(build, Ticks::NEVER);
    everywhere(build, |mut sim| {
        sim.run_until(Ticks(100)).unwrap();
        let Bakery {
            frame, sink, oven, ..
        } = sim.model();
        assert_eq!((frame.arrivals.count(), sink.departures.count()), (101, 98));
        assert_near(sink.turnaround.mean(), 0.25, 1e-12);
        assert_eq!(frame.turnaround, sink.turnaround);
        assert_eq!(frame.in_system.max(), Some(3.0));
        assert_near(oven.servers.utilisation.mean(10.0), 0.99, 1e-12);
        assert_eq!(sim.run_until(Ticks::NEVER), Ok(Stop::Idle));
    });
}

coupled! {
    /// A delay that admits as many jobs at a time as the queue has credit.
    struct Tunnel {
        inputs { job: Ticket }
        outputs { out: Ticket }
        components { toll: Assign, queue: Queue, tunnel: Delay<Fixed> }
        couplings {
            self.job -> toll.job;
            toll.out -> queue.job;
            queue.out -> tunnel.job;
            tunnel.out -> queue.ready map |_| 1;
            tunnel.out -> self.out;
        }
    }
}

fn tunnel(queue: Queue) -> Tunnel {
    let plates = Vec::from([70, 80, 90]);
    Tunnel {
        toll: Assign::new(move |car: Ticket, _| ticket(plates[car.number as usize])),
        queue,
        tunnel: Delay::new(Fixed(5.0)),
    }
}

#[test]
fn a_queue_with_credit_feeds_a_block_that_does_not_ask() {
    everywhere(
        || tunnel(Queue::fifo().credit(2)),
        |mut sim| {
            feed(&mut sim, &[0.0, 1.0, 2.0], TunnelIn::Job);
            let expected = [(5.0, 70), (6.0, 80), (10.0, 90)];
            let expected = expected.map(|(time, plate)| (time, TunnelOut::Out(ticket(plate))));
            sim.run_until(3.0).unwrap();
            assert_eq!(sim.warnings(), []);
            assert_eq!(outputs(&mut sim, NEVER), expected);
        },
    );
}

#[test]
fn a_queue_that_nothing_asks_warns() {
    everywhere(
        || tunnel(Queue::fifo()),
        |mut sim| {
            assert_eq!(sim.warnings(), []);
            feed(&mut sim, &[0.0], TunnelIn::Job);
            assert_eq!(outputs(&mut sim, NEVER), []);
            let [warning] = &sim.warnings()[..] else {
                panic!("one warning was expected");
            };
            assert_eq!(warning.kind(), devs_core::WarningKind::Stalled);
            assert!(warning.to_string().starts_with("`queue` is stalled"));
            assert!(warning.to_string().contains("`credit`"));
        },
    );
}

#[test]
fn a_station_in_a_long_service_is_not_stalled() {
    let mut sim = Simulation::new(<Station<_>>::new(
        Queue::fifo(),
        Servers::new(1, Fixed(9.0)),
    ));
    feed(&mut sim, &[0.0, 1.0], StationIn::Job);
    sim.run_until(2.0).unwrap();
    sim.reset_statistics();
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_random_patience_is_drawn_alike_whether_or_not_the_type_names_it() {
    use devs_core::rand_distr::Exp;
    fn reneging<P: Timing<Ticket>>(queue: Queue<Ticket, P>) -> Vec<(f64, QueueOut<Ticket>)> {
        let mut sim = Simulation::new(queue);
        feed(&mut sim, &[0.0, 1.0, 2.0], QueueIn::Job);
        outputs(&mut sim, NEVER)
    }
    let patience = Exp::new(0.5).unwrap();
    let named = reneging(Queue::fifo().patience(patience));
    assert_eq!(named.len(), 3);
    assert_eq!(reneging(<Queue>::fifo().random_patience(patience)), named);
}
