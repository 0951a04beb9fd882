use super::{Parameters, Sample, Study};
use crate::kernel::model::last_by;
use crate::{Model, Simulation};
use std::prelude::rust_2024::*;
use std::sync::atomic::{AtomicBool, Ordering};

/// What a replication gives: its sample, or why it has none.
pub type Outcome = Result<Sample, Box<dyn std::error::Error>>;

/// One run of a study. It dereferences to the [`Parameters`] of its point.
#[derive(Debug)]
pub struct Replication<'a> {
    pub(super) study: &'a Study,
    pub(super) parameters: &'a Parameters,
    pub(super) number: u64,
    /// Whether anything has depended on the number: a random draw, or a call that asked for it.
    pub(super) is_random: AtomicBool,
}

impl Replication<'_> {
    /// The study's seed.
    #[must_use]
    pub fn seed(&self) -> u64 {
        self.study.seed
    }

    /// The replication's number at its point, from 0.
    #[must_use]
    pub fn number(&self) -> u64 {
        self.is_random.store(true, Ordering::Relaxed);
        self.number
    }

    /// Runs `simulation` as this replication, and reads every statistic that its models keep.
    ///
    /// It sets the seed and the replication number, resets the statistics after the events at the
    /// end of the warm-up, and stops at the study's end time. The simulation may have begun, as a
    /// clone of a warmed-up run has: it then goes on with this replication's random streams.
    pub fn simulate<M: Model>(&self, simulation: &mut Simulation<M>) -> Outcome {
        self.simulate_by(simulation, |simulation, until, _| {
            Ok(simulation.run_until(until).map(drop)?)
        })
    }

    /// The same, where `run` takes the simulation to a time, and is told if that ends the warm-up.
    pub(crate) fn simulate_by<M: Model>(
        &self,
        simulation: &mut Simulation<M>,
        mut run: impl FnMut(&mut Simulation<M>, M::Time, bool) -> Result<(), Box<dyn std::error::Error>>,
    ) -> Outcome {
        let Study { until, warm_up, .. } = *self.study;
        simulation.shared.seed = self.seed();
        simulation.shared.replication = self.number;
        simulation.reseed();
        let seeded_at = simulation.has_begun().then(|| simulation.steps());
        if warm_up > 0.0 {
            run(simulation, last_by(warm_up), true)?;
            simulation.reset_statistics();
        }
        run(simulation, last_by(until), false)?;
        (self.is_random).fetch_or(simulation.has_drawn(seeded_at), Ordering::Relaxed);
        Ok(Sample::of(simulation))
    }
}

impl std::ops::Deref for Replication<'_> {
    type Target = Parameters;

    fn deref(&self) -> &Parameters {
        self.parameters
    }
}
