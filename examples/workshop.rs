//! A workshop: machines make parts and break down, and their repairs pre-empt the mechanic's chores.

use devs_core::rand_distr::{Exp1, StandardNormal};
use devs_core::{stats::Counter, study::Study};
use devs_process::prelude::*;

#[atomic]
#[derive(Default)]
struct Workshop {
    machines: usize,
    mechanics: Resource,
    parts: Counter,
    chores: Counter,
    processes: Processes<Self>,
}

#[processes]
impl Workshop {
    #[start]
    async fn open(&mut self, cx: &mut Process<Self>) {
        for _ in 0..self.machines {
            cx.spawn(Self::machine());
        }
    }

    async fn machine(&mut self, cx: &mut Process<Self>) {
        cx.spawn(Self::wear(cx.id()));
        loop {
            let mut left: f64 = (10.0 + 2.0 * cx.sample::<f64>(StandardNormal)).max(0.0);
            while let Err(breakdown) = hold(left).interruptible().await {
                left = breakdown.remaining;
                self.mechanics.acquire().priority(1).preempting().await;
                hold(30.0).await;
                self.mechanics.release(cx);
                cx.spawn(Self::wear(cx.id()));
            }
            self.parts.increment();
        }
    }

    /// Breaks a machine once, after 300 minutes of work on average.
    async fn wear(&mut self, cx: &mut Process<Self>, machine: ProcessId) {
        hold(300.0 * cx.sample::<f64>(Exp1)).await;
        cx.interrupt(machine, ());
    }

    #[start]
    async fn chore(&mut self, cx: &mut Process<Self>) {
        let mut left: f64 = 30.0;
        loop {
            self.mechanics.acquire().priority(2).await;
            match hold(left).interruptible().await {
                Ok(()) => {
                    self.mechanics.release(cx);
                    self.chores.increment();
                    left = 30.0;
                }
                Err(preempted) => left = preempted.remaining,
            }
        }
    }
}

fn main() -> std::process::ExitCode {
    let study = Study::new("workshop")
        .until(4.0 * 7.0 * 24.0 * 60.0)
        .parameter("machines", 10)
        .parameter("mechanics", 1);
    devs_core::cli::study(study, |run| {
        run.simulate(&mut Simulation::new(Workshop {
            machines: run.int("machines")?,
            mechanics: Resource::new(run.int("mechanics")?),
            ..Workshop::default()
        }))
    })
}
