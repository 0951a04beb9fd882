//! The heap for each of a million waiting processes, and over many waits that are cut short.

use devs_bench::Bench;
use devs_process::prelude::*;

use crate::peak;

#[derive(Clone, Copy, Debug)]
enum Way {
    Hold,
    Queue,
    Patience,
    /// One process that gives up again and again, at a resource and before a distant timer.
    GiveUp,
}

#[atomic]
struct Crowd {
    way: Way,
    count: u64,
    desk: Resource,
    stays: f64,
    processes: Processes<Self>,
}

#[processes]
impl Crowd {
    #[start]
    async fn door(&mut self, cx: &mut Process<Self>) {
        self.desk.acquire().await;
        if let Way::GiveUp = self.way {
            for _ in 0..self.count {
                first((self.desk.acquire(), hold(1e12))).within(1.0).await;
            }
            return;
        }
        for _ in 0..self.count {
            cx.spawn(Self::guest(cx.now()));
        }
        hold(NEVER).await;
    }

    async fn guest(&mut self, cx: &mut Process<Self>, came: f64) {
        match self.way {
            Way::Queue => self.desk.acquire().await,
            Way::Patience => self.desk.acquire().within(5.0).await.unwrap_or_default(),
            _ => hold(5.0).await,
        }
        self.stays += cx.now() - came;
    }
}

/// The peak of a run until `until`, at the end of which `waiting` processes must be left.
fn bytes(way: Way, count: u64, until: f64, waiting: u64) -> f64 {
    peak(|| {
        let (desk, processes) = (Resource::new(1), Processes::new());
        let mut simulation = Simulation::new(Crowd {
            way,
            count,
            desk,
            stays: 0.0,
            processes,
        });
        simulation.run_until(until).expect("the model is sound");
        assert_eq!(simulation.model().processes.len() as u64, waiting);
    })
}

pub(crate) fn run(bench: &mut Bench) {
    const COUNT: u64 = 1_000_000;
    // Every process has room for the largest locals: the three numbers of `door`'s loop.
    const LOCALS: f64 = 24.0;
    for (way, words) in [
        (Way::Hold, "in a hold"),
        (Way::Queue, "in a queue"),
        (Way::Patience, "in a queue, with a patience"),
    ] {
        let name: String = format!("memory beyond its locals, each of a million processes {words}");
        if bench.wants(&name) {
            bench.figure(
                &name,
                bytes(way, COUNT, 1.0, COUNT + 1) / COUNT as f64 - LOCALS,
                "bytes",
                Some(100.0),
            );
        }
    }
    let name: &str = "memory, a process that gives up: growth from 1000 to a million waits";
    if bench.wants(name) {
        let [short, long] = [1000, COUNT].map(|count| bytes(Way::GiveUp, count, NEVER, 0));
        bench.figure(name, long - short, "bytes", Some(0.0));
    }
}
