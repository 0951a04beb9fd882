use super::Scheduling;
use crate::engine::interpreted::{Grouping, Plan, Tape, TapeTotals, max_height};
use crate::kernel::model::Fault;
use crate::simulation::{Engine, Model, Simulation};
use std::time::{Duration, Instant};

/// A unit cost is the least of so many measurements, since noise only ever adds.
const ATTEMPTS: usize = 5;
/// One measurement ends after this long.
const PATIENCE: Duration = Duration::from_millis(5);
/// The steps between two looks at the clock.
const STRIDE: usize = 128;

/// What scheduling a model would cost at each height, as estimated from a sample run.
///
/// The cost of a step is [`messages`](Self::messages) times [`message_cost`](Self::message_cost)
/// plus [`comparisons`](Self::comparisons) times [`comparison_cost`](Self::comparison_cost).
/// The counts depend on the model alone. The unit costs are timed, so where two heights are close
/// the choice may differ from run to run; the simulation's results never do.
#[derive(Clone, Debug)]
pub struct CostModel {
    scheduling: Scheduling,
    traffic: TapeTotals,
    steps: u64,
    outputs: u64,
    message_cost: f64,
    comparison_cost: f64,
}

impl CostModel {
    /// Makes at most `steps` steps of `simulation`, which should be a spare one with the real run's
    /// formalism and partial composition. It may be warmed up. Some thousands of steps will do.
    ///
    /// # Errors
    /// If the model breaks a rule, or makes no step.
    pub fn sample<M: Model>(
        simulation: Simulation<M>,
        scheduling: Scheduling,
        steps: u64,
    ) -> Result<Self, Fault> {
        let mut simulation = simulation.engine(Engine::Flat);
        let (tape, mut plan) = simulation.record_tape(steps)?;
        if tape.steps() == 0 {
            return Err(simulation.misuse("the sample run made no step, so it shows no costs"));
        }
        let mut model = Self {
            scheduling,
            traffic: tape.traffic(),
            steps: tape.steps() as u64,
            outputs: simulation.message_counts().y,
            message_cost: 0.0,
            comparison_cost: 0.0,
        };
        model.calibrate([0, model.max_height()].map(|height| {
            plan.grouping = Some(Grouping { height, scheduling });
            let attempts = (0..ATTEMPTS).map(|_| nanoseconds_a_step(&tape, &plan));
            attempts.fold(f64::INFINITY, f64::min)
        }));
        Ok(model)
    }

    /// Finds the unit costs that explain what a step took in the lowest and the highest tree.
    fn calibrate(&mut self, [low, high]: [f64; 2]) {
        let [(m0, c0), (m1, c1)] =
            [0, self.max_height()].map(|height| (self.messages(height), self.comparisons(height)));
        let determinant = m1 * c0 - m0 * c1;
        if determinant > 0.0 {
            self.comparison_cost = ((low * m1 - high * m0) / determinant).max(0.0);
        }
        if m1 > 0.0 {
            self.message_cost = ((high - c1 * self.comparison_cost) / m1).max(0.0);
        }
    }

    /// The height with the least [`cost`](Self::cost). Zero is a single coordinator.
    #[must_use]
    pub fn best_height(&self) -> u32 {
        let by_cost = |a: &u32, b: &u32| self.cost(*a).total_cmp(&self.cost(*b));
        (0..=self.max_height()).min_by(by_cost).unwrap_or(0)
    }

    /// The greatest height at which every coordinator has a child. Greater ones count as this.
    #[must_use]
    pub fn max_height(&self) -> u32 {
        max_height(self.traffic.simulators)
    }

    /// The nanoseconds that the coordinators would take for a step.
    #[must_use]
    pub fn cost(&self, height: u32) -> f64 {
        self.messages(height) * self.message_cost + self.comparisons(height) * self.comparison_cost
    }

    /// The mean number of (*) and (done) messages in a step.
    #[must_use]
    pub fn messages(&self, height: u32) -> f64 {
        let traffic = &self.traffic;
        let star = traffic.fired + self.down_to(height, &traffic.starred);
        let done = traffic.reported + self.down_to(height, &traffic.touched);
        (star + done) as f64 / self.steps as f64
    }

    /// The mean number of comparisons that the lowest coordinators make in a step.
    #[must_use]
    pub fn comparisons(&self, height: u32) -> f64 {
        let (traffic, height) = (&self.traffic, height.min(self.max_height()));
        let children = traffic.simulators.max(1) as f64 / f64::from(height).exp2();
        let in_all = match self.scheduling {
            Scheduling::List => {
                traffic.touched[height as usize] as f64 * children * self.active_share()
            }
            Scheduling::Heap => traffic.reported as f64 * children.log2(),
        };
        in_all / self.steps as f64
    }

    /// The nanoseconds for one (*) or (done) message.
    #[must_use]
    pub fn message_cost(&self) -> f64 {
        self.message_cost
    }

    /// The nanoseconds for one comparison: the paper's *t_s*.
    #[must_use]
    pub fn comparison_cost(&self) -> f64 {
        self.comparison_cost
    }

    /// The share of simulators that are not passive: the paper's *p_a*.
    #[must_use]
    pub fn active_share(&self) -> f64 {
        share(
            self.traffic.active,
            self.steps * self.traffic.simulators as u64,
        )
    }

    /// The mean number of outputs at an internal event: the paper's *p_o*. Outputs go straight to
    /// their receivers, so they cost the same at every height.
    #[must_use]
    pub fn outputs_per_event(&self) -> f64 {
        share(self.outputs, self.traffic.fired)
    }

    /// The share of (done) messages to a coordinator that are the last of their step, and so start
    /// a search: the paper's *p_s*.
    #[must_use]
    pub fn search_share(&self, height: u32) -> f64 {
        let searches = self.down_to(height, &self.traffic.touched);
        share(
            searches,
            self.traffic.reported + searches - self.traffic.touched[0],
        )
    }

    fn down_to(&self, height: u32, levels: &[u64]) -> u64 {
        levels[..=height.min(self.max_height()) as usize]
            .iter()
            .sum()
    }
}

fn share(part: u64, whole: u64) -> f64 {
    part as f64 / whole.max(1) as f64
}

fn nanoseconds_a_step(tape: &Tape, plan: &Plan) -> f64 {
    let mut player = tape.rewind(plan);
    let (start, mut played) = (Instant::now(), 0);
    loop {
        played += player.play(STRIDE);
        let elapsed = start.elapsed();
        if played == tape.steps() || elapsed > PATIENCE {
            return elapsed.as_secs_f64() * 1e9 / played as f64;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec;

    /// 1,024 active simulators, of which one fires in a step and influences nobody.
    fn calibrated(scheduling: Scheduling, measured: [f64; 2]) -> CostModel {
        let traffic = TapeTotals {
            simulators: 1024,
            active: 1024,
            fired: 1,
            reported: 1,
            starred: vec![1; 11],
            touched: vec![1; 11],
        };
        let mut model = CostModel {
            scheduling,
            traffic,
            steps: 1,
            outputs: 0,
            message_cost: 0.0,
            comparison_cost: 0.0,
        };
        model.calibrate(measured);
        model
    }

    #[test]
    fn the_best_height_for_a_list_is_the_one_worked_out_on_paper() {
        // With 6 ns a message and 1 ns a comparison, the cost is 6 (4 + 2h) + 1024 / 2^h.
        let model = calibrated(Scheduling::List, [1048.0, 145.0]);
        assert_eq!((model.message_cost(), model.comparison_cost()), (6.0, 1.0));
        assert_eq!([5, 6, 7].map(|h| model.cost(h)), [116.0, 112.0, 116.0]);
        assert_eq!(model.best_height(), 6);
    }

    #[test]
    fn a_heap_stays_flat_while_a_level_of_it_is_cheaper_than_two_messages() {
        // 6 (4 + 2h) + 3 (10 - h).
        let model = calibrated(Scheduling::Heap, [54.0, 144.0]);
        assert_eq!((model.comparison_cost(), model.best_height()), (3.0, 0));
    }
}
