//! A model with processes is an ordinary atomic one.

use devs_process::prelude::*;
use serde::{Deserialize, Serialize};

/// Is neither `Clone` nor `Debug`, and has no serde.
struct Secret(u32);

#[atomic(inputs(job: u32, close), outputs(done: u32), time = T)]
#[derive(Clone, Serialize, Deserialize)]
#[serde(bound = "T: Serialize + serde::de::DeserializeOwned")]
struct Desk<T: Time> {
    service: T,
    processes: Processes<Self>,
}

#[processes]
impl<T: Time> Desk<T> {
    #[start]
    async fn clerk(&mut self, cx: &mut Process<Self>) {
        while let DeskIn::Job(job) = receive().await {
            let job: u32 = job;
            self.work(self.service).await;
            cx.send(DeskOut::Done(job));
            cx.send(DeskOut::Done(job + 100));
        }
    }

    async fn work(&mut self, time: T) {
        hold(time).await;
    }

    #[start]
    async fn manager(&mut self, cx: &mut Process<Self>) {
        if let DeskIn::Job(job) = receive_if(|input| matches!(input, DeskIn::Job(7))).await {
            cx.send(DeskOut::Done(job));
        }
    }
}

#[atomic(outputs(job: u32), time = T)]
#[derive(Clone, Serialize, Deserialize)]
#[serde(bound = "T: Serialize + serde::de::DeserializeOwned")]
struct Door<T: Time> {
    processes: Processes<Self>,
}

#[processes]
impl<T: Time> Door<T> {
    #[start]
    async fn open(&mut self, cx: &mut Process<Self>) {
        let jobs: [u32; 3] = [1, 2, 7];
        for job in jobs {
            hold(T::from_f64(1.0)).await;
            cx.send(DoorOut::Job(job));
        }
    }
}

coupled! {
    #[derive(Clone, Serialize, Deserialize)]
    #[serde(bound = "T: Serialize + serde::de::DeserializeOwned")]
    struct Office<T: Time> {
        time { T }
        outputs { done: u32 }
        components { door: Door<T>, desks: Vec<Desk<T>> }
        couplings { door.job -> desks[..].job; desks[i].done -> self.done if i == 1; }
    }
}

fn office<T: Time>() -> Office<T> {
    let desk = |service| Desk {
        service: T::from_f64(service),
        processes: Processes::new(),
    };
    Office {
        door: Door {
            processes: Processes::new(),
        },
        desks: vec![desk(1.0), desk(2.5)],
    }
}

fn outputs<T: Time>(sim: &mut Simulation<Office<T>>) -> Vec<(f64, u32)> {
    let mut found = Vec::new();
    sim.run()
        .until(T::NEVER)
        .on_output(|time, OfficeOut::Done(job)| found.push((time.as_f64(), job)))
        .execute()
        .unwrap();
    found
}

const DONE: [(f64, u32); 5] = [(3.0, 7), (3.5, 1), (3.5, 101), (6.0, 2), (6.0, 102)];

#[test]
fn processes_receive_and_send_on_every_engine_and_in_both_times() {
    fn check<T: Time>() {
        assert_equivalent(office::<T>, T::NEVER);
        for &formalism in Formalism::ALL {
            assert_eq!(
                outputs(&mut Simulation::new(office::<T>()).formalism(formalism)),
                DONE
            );
        }
    }
    check::<f64>();
    check::<Ticks<10>>();
}

#[test]
fn a_run_is_saved_with_the_messages_that_wait_in_it() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut sim) = (
        folder.path().join("run.save"),
        Simulation::new(office::<Ticks<10>>()),
    );
    while sim.next_time().unwrap() != Ticks::NEVER {
        sim.step().unwrap();
        sim.save(&path).unwrap();
        assert_eq!(
            outputs(&mut Simulation::<Office<Ticks<10>>>::restore(&path).unwrap()),
            outputs(&mut sim.clone())
        );
    }
}

#[test]
fn the_state_shows_where_each_process_waits() {
    let mut sim = Simulation::new(office::<f64>());
    sim.run_until(2.0).unwrap();
    let expected = "{clerk#1: {at: work, locals: {job: 1}, calls: {at: hold(time)}, waits_for: [time 3.5]}, \
        manager#2: {at: receive_if(|input| matches!(input, DeskIn::Job(7))), waits_for: [an input]}, unread: 1}";
    assert_eq!(format!("{:?}", sim.model().desks[1].processes), expected);
}

#[atomic]
#[derive(Default)]
struct Plain {
    sum: u32,
    rounds: u32,
    desk: Resource,
    shelf: Store<u32>,
    bell: Signal,
    processes: Processes<Self>,
}

#[processes]
impl Plain {
    #[start]
    async fn main(&mut self, cx: &mut Process<Self>) {
        loop {
            let helper: ProcessId = cx.spawn(Self::helper(Secret(2)));
            self.desk.acquire().priority(1).await;
            let _ = hold(9.0).interruptible().await;
            self.sum += self.shelf.get().await;
            first((self.bell.wait(), until(self.rounds > u32::MAX - 1)))
                .within(1.0)
                .await;
            all((join(helper), hold(1.0))).await;
            self.rounds += 1;
        }
    }

    async fn helper(&mut self, secret: Secret) {
        hold(1.0).await;
        self.desk.acquire().preempting().await;
        self.shelf.put(secret.0).await;
        hold(1.5).await;
    }
}

#[test]
fn waits_allocate_nothing_once_the_model_has_its_room() {
    let mut sim = Simulation::new(Plain::default());
    sim.run_until(300.0).unwrap();
    let measured = allocation_counter::measure(|| _ = sim.run_until(3000.0).unwrap());
    assert_eq!(
        (measured.count_total, sim.model().rounds, sim.model().sum),
        (0, 1000, 2000)
    );
}
