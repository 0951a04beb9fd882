//! Short scripts for cases that random ones seldom reach, worked out on paper.

use super::Rig;
use super::script::{Amount, Branch, Event, Item, Line, Request, Script, Step, Wait};
use devs_core::Simulation;

fn all(branches: &[Branch]) -> Step {
    Step::Wait(Wait {
        branches: branches.to_vec(),
        needs_all: true,
        patience: None,
    })
}

fn put(item: u32) -> Branch {
    Branch::PutItem(Item {
        item,
        rank: 0,
        priority: 0,
    })
}

/// Process 2 takes the item 2, which makes room for process 1's item 1. Both go on waiting for
/// something else, and process 0 has already been checked. It must get the item before it gives up.
#[test]
fn a_condition_is_met_at_once_when_a_later_one_makes_it_true() {
    let never = Branch::PutAmount(Amount {
        amount: 1,
        priority: 0,
    });
    let script = Script {
        programs: vec![
            vec![Step::Wait(Wait {
                branches: vec![Branch::GetItemIf(1)],
                needs_all: false,
                patience: Some(0),
            })],
            vec![all(&[put(2)]), all(&[put(1), never])],
            vec![all(&[
                Branch::Until(1),
                Branch::GetItemIf(0),
                Branch::Hold(3),
            ])],
        ],
        roots: 3,
        container_capacity: 1,
        container_level: 1,
        store_capacity: 1,
        end: 9.5,
        ..Script::default()
    };
    let log = Rig::finish(&mut Simulation::new(Rig::new(&script)))
        .unwrap()
        .log;
    let expected = Line {
        time: 0.0,
        process: 0,
        step: 0,
        event: Event::Done(0, Some(1)),
    };
    assert_eq!(log.iter().find(|line| line.process == 0), Some(&expected));
}

/// Process 0 holds up process 1 until it is interrupted. Process 2's request then has the queue
/// served before process 3 looks, whether or not the resource has seen a request that pre-empts.
#[test]
fn any_request_serves_those_behind_one_that_was_cut_short() {
    for preempts in [false, true] {
        let acquire = |units, priority| {
            all(&[Branch::Acquire(Request {
                resource: 0,
                units,
                priority,
                preempts,
            })])
        };
        let script = Script {
            programs: vec![
                vec![acquire(2, 0)],
                vec![acquire(1, 0)],
                vec![Step::Interrupt(0), acquire(2, 1)],
                vec![Step::Look],
            ],
            roots: 4,
            capacities: [1, 0, 0],
            end: 9.5,
            ..Script::default()
        };
        let log = Rig::finish(&mut Simulation::new(Rig::new(&script)))
            .unwrap()
            .log;
        let saw = Event::Saw {
            in_use: vec![1, 0, 0],
            level: 0.0,
            items: vec![],
        };
        assert_eq!((log[1].process, &log[1].event), (3, &saw), "{preempts}");
    }
}
