//! Settings and jobs that make no sense.

use super::*;
use devs_core::rand_distr::Normal;

#[test]
fn each_is_a_fault_that_names_the_block_and_the_cause() {
    let one = [task(1.0, 1.0)];
    let with = |desk| single(&one, desk);
    let shifts = |shifts: &[_]| desk(1).shifts(Roster::new(shifts.to_vec()).repeating());
    let failing = |servers, life, repair| {
        with(desk(servers).breakdowns(Breakdowns::new(Fixed(life), Fixed(repair))))
    };
    let cases = [
        (with(desk(0)), "`first[0]` at time 0: a workstation needs"),
        (with(desk(1).pushing_out()), "needs a `capacity`"),
        (with(desk(1).balking([])), "at least one chance"),
        (with(desk(1).balking([0.0, 1.5])), "index 1 is 1.5"),
        (with(desk(1).patience(Fixed(-1.0))), "the patience is -1"),
        (with(shifts(&[])), "at least one shift"),
        (with(shifts(&[(1.0, 1), (0.0, 1)])), "index 1 has length 0"),
        (
            with(shifts(&[(1.0, 2)])),
            "has 2 servers, but the workstation has 1",
        ),
        (with(shifts(&[(NEVER, 1)])), "repeat after inf"),
        (with(shifts(&[(1.0, 0)])), "never more than 0"),
        (failing(1, f64::NAN, 1.0), "a server's life is NaN"),
        (failing(1, 0.5, -1.0), "at time 1.5: the repair time is -1"),
        (failing(2, 0.0, 0.0), "without end"),
        (failing(usize::MAX, 1.0, 1.0), "at most 1000000 servers"),
        (
            single(&[task(1.0, -2.0)], desk(1)),
            "the service time is -2",
        ),
        (
            single(&[one[0].taking(3)], desk(2)),
            "takes 3 of the servers",
        ),
        (single(&[one[0].taking(0)], desk(2)), "takes no server"),
        (
            single(&[one[0], task(0.5, 1.0)], desk(1)),
            "`source` at time 0: the job at index 1 is born at 0.5",
        ),
        (
            Works {
                router: Router::least_loaded([0]),
                ..with(desk(1))
            },
            "way 0 needs at least one server",
        ),
    ];
    for (model, expected) in cases {
        let fault = Simulation::new(model)
            .run_until(9.0)
            .unwrap_err()
            .to_string();
        assert!(fault.contains(expected), "{fault}");
    }
}

#[test]
fn an_offer_that_is_taken_twice_is_a_fault() {
    let mut sim = Simulation::new(desk::<f64>(1).blocking());
    sim.input(0.0, WorkstationIn::Job(task(0.0, 1.0))).unwrap();
    let [(1.0, WorkstationOut::Offer(offer))] = &crate::blocks::outputs(&mut sim, 2.0)[..] else {
        panic!("one offer at time 1 was expected");
    };
    for time in [3.0, 4.0] {
        sim.input(time, WorkstationIn::Taken(offer.receipt))
            .unwrap();
    }
    let fault = sim.run_until(NEVER).unwrap_err().to_string();
    assert!(
        fault.contains("at time 4: a job was taken twice"),
        "{fault}"
    );
}

#[test]
fn saving_names_what_it_cannot_hold() {
    let folder = tempfile::tempdir().unwrap();
    let cases = [
        (
            desk(1).balking_by(|_, _, _| true),
            "`balking_by` holds a function",
        ),
        (
            desk(1).patience(Normal::new(9.0, 1.0).unwrap()),
            "one of Fixed, Exp,",
        ),
    ];
    for (desk, expected) in cases {
        let saved = Simulation::new(single(&[], desk)).save(folder.path().join("run.save"));
        let refusal = saved.unwrap_err().to_string();
        assert!(refusal.contains(expected), "{refusal}");
    }
}
