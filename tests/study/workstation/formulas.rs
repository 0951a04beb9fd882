//! Long random runs against queueing formulas.

use super::*;
use crate::assert_near;
use devs_core::rand_distr::Exp;

fn exp(rate: f64) -> Exp<f64> {
    Exp::new(rate).unwrap()
}

/// Poisson arrivals with unit exponential services, half of them urgent.
fn poisson(count: usize, rate: f64) -> Vec<Task> {
    let (mut rng, mut now) = (Stream::new(3, 0, "tasks"), 0.0);
    let next = |_| {
        now += rng.sample(exp(rate));
        task(now, rng.sample(exp(1.0))).priority(f64::from(rng.random_range(1..=2)))
    };
    (0..count).map(next).collect()
}

/// M/M/2 with four places, arrivals at rate 3, and reneging at rate 0.5.
#[test]
fn losses_are_those_of_the_birth_and_death_chain() {
    let tasks = poisson(12_000, 3.0);
    let end = tasks.last().unwrap().born;
    for balks in [[0.0; 4], [0.1, 0.3, 0.5, 0.5]] {
        let balks_in = |state: usize| {
            if (2..6).contains(&state) {
                balks[state - 2]
            } else {
                0.0
            }
        };
        let waiting = |state: usize| state.saturating_sub(2) as f64;
        let mut weights = vec![1.0];
        for state in 1..=6 {
            let leaving = state.min(2) as f64 + 0.5 * waiting(state);
            weights.push(weights[state - 1] * 3.0 * (1.0 - balks_in(state - 1)) / leaving);
        }
        let total: f64 = weights.iter().sum();
        let mean = |of: &dyn Fn(usize) -> f64| (0..=6).map(|n| of(n) * weights[n] / total).sum();
        let length: f64 = mean(&waiting);

        let desk = desk(2)
            .capacity(4)
            .patience(exp(0.5))
            .balking(balks[..3].to_vec());
        let test = |mut sim: Simulation<Works>| {
            sim.run_until(end).unwrap();
            let desk = &sim.model().first[0];
            let reneged = desk.reneged.as_ref().unwrap().hits() as f64 / tasks.len() as f64;
            assert_near(
                desk.rejected.as_ref().unwrap().fraction(),
                weights[6] / total,
                0.012,
            );
            assert_near(
                desk.balked.as_ref().unwrap().fraction(),
                mean(&balks_in),
                0.012,
            );
            assert_near(Some(reneged), 0.5 * length / 3.0, 0.012);
            assert_near(desk.length.mean(end), length, 0.08);
        };
        let model = single(&tasks, desk);
        match balks[0] {
            0.0 => everywhere(|| model.clone(), test),
            _ => test(Simulation::new(model)),
        }
    }
}

/// With a load of 1/4 in each class, the times in the system are 1 / (3/4) and 1 / (3/4 * 1/2).
#[test]
fn preemptive_priorities_give_each_class_its_time() {
    let tasks = poisson(30_000, 0.5);
    let log = log(
        &mut Simulation::new(single(&tasks, desk(1).preempting())),
        NEVER,
    );
    for (class, exact) in [(1.0, 4.0 / 3.0), (2.0, 8.0 / 3.0)] {
        let of_class = log.iter().filter(|it| tasks[it.0].priority == class);
        let times: Vec<f64> = of_class.map(|it| it.2 - tasks[it.0].born).collect();
        let mean = times.iter().sum::<f64>() / times.len() as f64;
        assert_near(Some(mean), exact, 0.06 * exact);
    }
}

/// With failures at rate 1/2 and repairs of 1, a service S takes C = S + Poisson(S / 2). So E[C] is
/// 3/2 and E[C²] is 9/4 * 2 + 1/2 = 5, and Pollaczek and Khinchine give the wait.
#[test]
fn breakdowns_stretch_the_service_of_an_mg1_queue() {
    let desk = desk(1).breakdowns(Breakdowns::new(exp(0.5), Fixed(1.0)));
    let mut sim = Simulation::new(single(&poisson(30_000, 0.25), desk));
    sim.run_until(NEVER).unwrap();
    let desk = &sim.model().first[0];
    assert_near(desk.wait.mean(), 0.25 * 5.0 / (2.0 * (1.0 - 0.375)), 0.08);
    assert_near(desk.down.as_ref().unwrap().mean(sim.now()), 0.125, 0.005);
}
