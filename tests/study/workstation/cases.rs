//! Cases worked on paper.

use super::Fate::*;
use super::*;
use crate::assert_near;
use devs_core::stats::Level;

/// The integral of a level until time 100.
#[track_caller]
fn assert_area(level: Option<&Level>, area: f64) {
    assert_near(level.unwrap().mean(100.0), area / 100.0, 1e-12);
}

fn off_from_4_to_10() -> Roster {
    Roster::new([(4.0, 1), (6.0, 0), (1.0, 1)])
}

#[test]
fn a_preempted_job_resumes_or_restarts() {
    let tasks = [task(0.0, 10.0), task(1.0, 2.0).urgent()];
    leave_at(&tasks, desk(1).priority(), &[10.0, 12.0]);
    leave_at(&tasks, desk(1).restarting(), &[13.0, 3.0]);
    let expected = [(Out, 12.0), (Out, 3.0)];
    check(single(&tasks, desk(1).preempting()), &expected, |it| {
        let desk = &it.first[0];
        assert_eq!(desk.interruptions.as_ref().unwrap().count(), 1);
        assert_eq!((desk.wait.count(), desk.wait.max()), (2, Some(0.0)));
        assert_area(desk.suspended.as_ref(), 2.0);
        assert_area(Some(&desk.utilisation), 12.0);
    });
}

#[test]
fn preemption_spares_equals_and_a_job_that_ends_at_that_instant() {
    leave_at(
        &[task(0.0, 5.0), task(1.0, 1.0)],
        desk(1).preempting(),
        &[5.0, 6.0],
    );
    let tasks = [task(0.0, 5.0), task(5.0, 1.0).urgent()];
    leave_at(&tasks, desk(1).restarting(), &[5.0, 6.0]);
}

#[test]
fn preemption_takes_the_least_important_and_then_the_latest() {
    let routine = task(0.0, 10.0);
    let urgent = task(1.0, 2.0).urgent().taking(2);
    let pool = || desk(3).preempting();
    leave_at(
        &[routine, routine, routine, urgent],
        pool(),
        &[10.0, 12.0, 12.0, 3.0],
    );
    let tasks = [routine.priority(3.0), routine, routine, urgent];
    leave_at(&tasks, pool(), &[12.0, 10.0, 12.0, 3.0]);
    // One server is too few, so nobody loses one until a second is free.
    let tasks = [task(0.0, 4.0).urgent(), routine.urgent(), routine, urgent];
    leave_at(&tasks, pool(), &[4.0, 10.0, 12.0, 6.0]);
}

#[test]
fn a_suspended_job_takes_no_place_and_keeps_its_turn() {
    let tasks = [task(0.0, 4.0), task(1.0, 5.0).urgent(), task(2.0, 1.0)];
    let desk = desk(1).preempting().capacity(1).patience(Fixed(7.0));
    leave_at(&tasks, desk, &[9.0, 6.0, 10.0]);
}

#[test]
fn a_shift_finishes_suspends_or_restarts_the_job_in_hand() {
    let tasks = [task(0.0, 3.0); 3];
    let with = |roster| desk(1).shifts(roster);
    leave_at(&tasks, with(off_from_4_to_10()), &[3.0, 6.0, 13.0]);
    leave_at(
        &tasks,
        with(off_from_4_to_10().preempting()),
        &[3.0, 12.0, 15.0],
    );
    leave_at(
        &tasks,
        with(off_from_4_to_10().restarting()),
        &[3.0, 13.0, 16.0],
    );
    // A job that ends with the shift is done, and the next does not start.
    let tasks = [task(0.0, 4.0); 2];
    leave_at(&tasks, with(off_from_4_to_10().restarting()), &[4.0, 14.0]);
    leave_at(&tasks, with(off_from_4_to_10()), &[4.0, 14.0]);
}

#[test]
fn shifts_repeat() {
    let roster = Roster::new([(4.0, 2), (6.0, 0)]).repeating().preempting();
    let model = single(&[task(0.0, 9.0)], desk(2).shifts(roster));
    check(model, &[(Out, 21.0)], |it| {
        assert_area(it.first[0].on_duty.as_ref(), 80.0);
        assert_area(Some(&it.first[0].utilisation), 4.5);
    });
}

#[test]
fn an_urgent_job_cannot_preempt_its_way_into_a_closed_shift() {
    let tasks = [task(0.0, 8.0), task(5.0, 1.0).urgent()];
    let with = |roster| desk(1).preempting().shifts(roster);
    leave_at(&tasks, with(off_from_4_to_10()), &[8.0, 11.0]);
    leave_at(&tasks, with(off_from_4_to_10().preempting()), &[15.0, 11.0]);
}

#[test]
fn a_server_wears_while_it_works_or_by_the_clock() {
    let breakdowns = || Breakdowns::new(Fixed(5.0), Fixed(2.0));
    let tasks = [task(0.0, 3.0), task(10.0, 4.0)];
    // Down from 12 to 14.
    let model = single(&tasks, desk(1).breakdowns(breakdowns()));
    check(model, &[(Out, 3.0), (Out, 16.0)], |it| {
        assert_eq!(it.first[0].failures.as_ref().unwrap().count(), 1);
        assert_area(it.first[0].down.as_ref(), 2.0);
    });
    leave_at(
        &tasks,
        desk(1).breakdowns(breakdowns().restarting()),
        &[3.0, 18.0],
    );
    // Down from 5 to 7, from 12 to 14, and so on.
    let by_clock = desk(1).breakdowns(breakdowns().also_when_idle());
    leave_at(&[task(6.0, 6.0)], by_clock, &[15.0]);
    // A life that ends with its job costs that job nothing, and the repair begins at once.
    let tasks = [task(0.0, 5.0), task(6.0, 1.0)];
    leave_at(
        &tasks,
        desk(1).breakdowns(breakdowns().restarting()),
        &[5.0, 8.0],
    );
}

#[test]
fn a_job_whose_server_fails_moves_to_a_free_one() {
    let pool = |servers| desk(servers).breakdowns(Breakdowns::new(Fixed(5.0), Fixed(20.0)));
    leave_at(&[task(0.0, 8.0)], pool(2), &[8.0]);
    // The first server fails at 5, which stops the job on both until 25.
    leave_at(
        &[task(0.0, 3.0), task(3.0, 4.0).taking(2)],
        pool(2),
        &[3.0, 27.0],
    );
}

#[test]
fn a_finished_job_blocks_its_server_until_there_is_room() {
    let tasks = [task(0.0, 1.0).then(5.0); 2];
    let model = works(&tasks, vec![desk(1).blocking()], last(1).capacity(0));
    let both = [
        (0, Out, 1.0),
        (0, Through, 6.0),
        (1, Out, 6.0),
        (1, Through, 11.0),
    ];
    assert_eq!(log(&mut Simulation::new(model.clone()), NEVER), both);
    check(model, &[(Through, 6.0), (Through, 11.0)], |it| {
        assert_area(it.first[0].blocked.as_ref(), 4.0);
        assert_area(Some(&it.first[0].utilisation), 2.0);
        assert_eq!(it.last.rejected.as_ref().unwrap().hits(), 0);
    });
}

#[test]
fn blocked_servers_are_freed_in_the_order_in_which_they_finished() {
    let tasks = [1.0, 3.0, 1.0, 1.0].map(|work| task(0.0, work).then(5.0));
    let model = works(&tasks, vec![desk(1).blocking(); 2], last(1).capacity(0));
    let expected = [6.0, 16.0, 11.0, 21.0].map(|time| (Through, time));
    check(model, &expected, |it| {
        assert_area(it.first[0].blocked.as_ref(), 4.0);
        assert_area(it.first[1].blocked.as_ref(), 8.0 + 4.0);
    });
}

#[test]
fn blocking_goes_with_breakdowns_shifts_and_preemption() {
    let tasks = [task(0.0, 1.0).then(5.0); 3];
    let line = |first: Desk, last: Desk| works(&tasks, vec![first.blocking()], last.capacity(0));
    let through = |times: [f64; 3]| times.map(|time| (Through, time));
    // The first fails at 4 while it is blocked, hands its job on at 6, and is back at 14.
    let failing = Breakdowns::new(Fixed(4.0), Fixed(10.0)).also_when_idle();
    let model = line(desk(1).breakdowns(failing), last(1));
    check(model, &through([6.0, 11.0, 20.0]), |_| {});
    // The last is down from 8 to 10 and from 17 to 19, and takes nothing meanwhile.
    let failing = Breakdowns::new(Fixed(7.0), Fixed(2.0));
    let model = line(desk(1), last(1).breakdowns(failing));
    check(model, &through([6.0, 13.0, 20.0]), |_| {});
    let model = line(desk(1), last(1).shifts(off_from_4_to_10()));
    check(model, &through([6.0, 15.0, 20.0]), |_| {});
    // An urgent offer pre-empts. A finished job is never pre-empted.
    let tasks = [tasks[0], task(1.0, 1.0).then(2.0).urgent()];
    let model = works(
        &tasks,
        vec![desk(1).blocking()],
        last(1).capacity(0).preempting(),
    );
    check(model, &[(Through, 8.0), (Through, 4.0)], |_| {});
    let tasks = [tasks[0], tasks[0], task(3.0, 1.0).then(1.0).urgent()];
    let model = works(
        &tasks,
        vec![desk(1).blocking().preempting()],
        last(1).capacity(0),
    );
    check(model, &through([6.0, 11.0, 12.0]), |it| {
        assert_eq!(it.first[0].wait.max(), Some(3.0));
    });
}

#[test]
fn an_urgent_job_pushes_a_routine_one_out_on_request() {
    let tasks = [task(0.0, 5.0), task(1.0, 5.0), task(2.0, 1.0).urgent()];
    let full = || desk(1).priority().capacity(1);
    check(
        single(&tasks, full()),
        &[(Out, 5.0), (Out, 10.0), (Rejected, 2.0)],
        |_| {},
    );
    let expected = [(Out, 5.0), (Rejected, 2.0), (Out, 6.0)];
    check(single(&tasks, full().pushing_out()), &expected, |it| {
        let rejected = it.first[0].rejected.as_ref().unwrap();
        assert_eq!((rejected.hits(), rejected.count()), (1, 3));
    });
    let expected = [(Out, 5.0), (Out, 10.0), (Rejected, 0.0)];
    check(
        single(&[tasks[0]; 3], full().pushing_out()),
        &expected,
        |_| {},
    );
}

#[test]
fn a_job_that_does_not_fit_holds_up_those_behind_it() {
    let tasks = [7, 7, 2].map(|servers| task(0.0, 5.0).taking(servers));
    let expected = [(Out, 5.0), (Out, 10.0), (Out, 10.0)];
    check(single(&tasks, desk(10)), &expected, |it| {
        assert_area(Some(&it.first[0].length), 10.0);
        assert_area(Some(&it.first[0].utilisation), 8.0);
    });
    // They go on as soon as it reneges.
    let tasks = [tasks[0], tasks[1], task(1.0, 5.0).taking(2)];
    let expected = [(Out, 5.0), (Reneged, 2.0), (Out, 7.0)];
    check(
        single(&tasks, desk(10).patience(Fixed(2.0))),
        &expected,
        |_| {},
    );
}

#[test]
fn a_server_that_ends_is_free_for_a_job_that_arrives_or_would_renege() {
    leave_at(
        &[task(0.0, 2.0), task(2.0, 2.0)],
        desk(1).capacity(0),
        &[2.0, 4.0],
    );
    leave_at(
        &[task(0.0, 2.0); 2],
        desk(1).patience(Fixed(2.0)),
        &[2.0, 4.0],
    );
    leave_at(&[task(1.0, 0.0); 2], desk(1).capacity(0), &[1.0, 1.0]);
}

#[test]
fn last_in_goes_first_among_equals() {
    let tasks = [
        task(0.0, 3.0),
        task(1.0, 1.0).urgent(),
        task(1.0, 1.0),
        task(2.0, 1.0),
    ];
    leave_at(&tasks, desk(1).lifo(), &[3.0, 6.0, 5.0, 4.0]);
    leave_at(&tasks, desk(1).lifo().priority(), &[3.0, 4.0, 6.0, 5.0]);
}

#[test]
fn only_a_job_that_would_wait_balks() {
    let tasks = [task(0.0, 2.0); 3];
    let expected = [(Out, 2.0), (Balked, 0.0), (Balked, 0.0)];
    check(single(&tasks, desk(1).balking([1.0])), &expected, |it| {
        assert_eq!(
            it.first[0].balked.as_ref().unwrap().fraction(),
            Some(2.0 / 3.0)
        );
    });
    let tolerated = Vec::from([0, 0, 0]);
    let choosy = desk(1).balking_by(move |task, waiting, _| waiting > tolerated[task.number]);
    check(
        single(&tasks, choosy),
        &[(Out, 2.0), (Out, 4.0), (Balked, 0.0)],
        |_| {},
    );
}

#[test]
fn nobody_waits_in_unequal_pools_while_a_server_is_free() {
    // The sixth comes when the pool of one is free again, and the other is still full.
    let mut tasks = [task(0.0, 100.0); 6];
    (tasks[0], tasks[5]) = (task(0.0, 50.0), task(60.0, 40.0));
    let pools = |tasks: &[Task]| Works {
        router: Router::least_loaded([1, 4]),
        ..works(tasks, vec![desk(1), desk(4)], last(1))
    };
    let nobody_waits = |it: &Works| assert!(it.first.iter().all(|it| it.wait.max() == Some(0.0)));
    check(
        pools(&[task(0.0, 100.0); 5]),
        &[(Out, 100.0); 5],
        nobody_waits,
    );
    let expected = [50.0, 100.0, 100.0, 100.0, 100.0, 100.0].map(|time| (Out, time));
    check(pools(&tasks), &expected, nobody_waits);
}

#[test]
fn a_replay_keeps_its_records_and_their_exact_times_until_it_is_stopped() {
    let tasks = [0.0, 0.3, 0.9, 0.9, 5.0].map(|born| task(born, born + 1.0));
    let mut sim = Simulation::new(Replay::new(tasks));
    sim.input(2.0, ReplayIn::Stop).unwrap();
    let expected = tasks.map(|task| (task.born, ReplayOut::Out(task)));
    assert_eq!(crate::blocks::outputs(&mut sim, NEVER), expected[..4]);
    assert_eq!(sim.model().created.count(), 4);
}
