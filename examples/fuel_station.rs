//! A fuel station: cars share two pumps and one tank, which a tanker fills when it runs low.

use devs_core::{stats::Tally, study::Study};
use devs_process::prelude::*;

#[atomic]
struct Station {
    pumps: Resource,
    tank: Container,
    stay: Tally,
    processes: Processes<Self>,
}

#[processes]
impl Station {
    #[start]
    async fn road(&mut self, cx: &mut Process<Self>) {
        loop {
            hold(cx.rng().random_range(30.0..300.0)).await;
            let litres: f64 = cx.rng().random_range(25.0..45.0);
            cx.spawn(Self::car(litres));
        }
    }

    async fn car(&mut self, cx: &mut Process<Self>, litres: f64) {
        let came: f64 = cx.now();
        self.pumps.acquire().await;
        self.tank.get(litres).await;
        hold(litres / 2.0).await;
        self.pumps.release(cx);
        self.stay.record(cx.now() - came);
    }

    #[start]
    async fn tanker(&mut self) {
        loop {
            until(self.tank.level() < 50.0).await;
            hold(300.0).await;
            self.tank.put(self.tank.room()).await;
        }
    }
}

fn main() -> std::process::ExitCode {
    let study = Study::new("fuel station")
        .until(86_400.0)
        .parameter("pumps", 2)
        .parameter("tank", 200.0);
    devs_core::cli::study(study, |run| {
        let litres: f64 = run.float("tank")?;
        run.simulate(&mut Simulation::new(Station {
            pumps: Resource::new(run.int("pumps")?),
            tank: Container::new(litres, litres),
            stay: Tally::default(),
            processes: Processes::new(),
        }))
    })
}
