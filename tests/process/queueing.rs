//! Queueing formulas, through a study's measures.

use devs_core::{rand_distr::Exp1, study::Study};
use devs_process::prelude::*;

const SERVERS: u32 = 2;
const PLACES: usize = 4;
const ARRIVAL: f64 = 3.0;
const PATIENCE: f64 = 0.5;

model! {
    Centre { agents: Resource = Resource::new(SERVERS) }

    #[start]
    async fn line(&mut self, cx: &mut Process<Self>) {
        loop {
            hold(cx.sample::<f64>(Exp1) / ARRIVAL).await;
            if self.agents.queue_len() < PLACES {
                cx.spawn(Self::call());
            }
        }
    }

    async fn call(&mut self, cx: &mut Process<Self>) {
        if self.agents.acquire().within(cx.sample::<f64>(Exp1) / PATIENCE).await.is_some() {
            hold(cx.sample(Exp1)).await;
        }
    }
}

#[test]
fn a_queue_with_reneging_has_the_figures_of_its_birth_death_chain() {
    let servers = SERVERS as usize;
    let mut weights = vec![1.0];
    for n in 1..=servers + PLACES {
        let deaths = n.min(servers) as f64 + PATIENCE * n.saturating_sub(servers) as f64;
        weights.push(weights[n - 1] * ARRIVAL / deaths);
    }
    let total: f64 = weights.iter().sum();
    let mean = |of: &dyn Fn(usize) -> usize| {
        (0..)
            .zip(&weights)
            .map(|(n, weight)| of(n) as f64 * weight)
            .sum::<f64>()
            / total
    };
    let length = mean(&|n| n.saturating_sub(servers));
    let admitted = ARRIVAL * (1.0 - weights[servers + PLACES] / total);

    let study = Study::new("centre")
        .replications(8)
        .warm_up(50.0)
        .until(3000.0)
        .progress(false);
    let results = study
        .run(|run| run.simulate(&mut Simulation::new(Centre::new())))
        .unwrap();
    for (measure, expected) in [
        ("agents.length.mean", length),
        (
            "agents.utilisation",
            mean(&|n| n.min(servers)) / servers as f64,
        ),
        ("agents.reneged", PATIENCE * length / admitted),
    ] {
        let found = results.points[0]
            .estimate(measure)
            .unwrap()
            .tally
            .mean()
            .unwrap();
        assert!(
            (found / expected - 1.0).abs() < 0.02,
            "{measure}: {found} for {expected}"
        );
    }
}
