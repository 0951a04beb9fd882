//! Finds a run's warnings in its state, when they are asked for.

use super::network::executive::Executive;
use super::settings::Lens;
use super::{Model, Simulation, Warning, WarningKind};
use crate::kernel::description::statistic::Statistic;
use crate::kernel::description::structure::Structure;
use crate::kernel::model::{Rounded, Time};
use alloc::{format, vec::Vec};
use core::any::Any;

/// Any long run draws a few delays too short for its clock. One in so many steps is no chance.
const STEPS_PER_LOST_DELAY: u64 = 100_000;
const REMEDY: &str = "count time from a nearer origin, or use exact time";

impl<M: Model> Simulation<M> {
    /// The reasons to distrust the run's figures, were it to end now. A clean run has none.
    ///
    /// It takes time in proportion to the model's size.
    #[must_use]
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings: Vec<Warning> = self.warnings_of_the_run().collect();
        self.visit_statistics(|model, field, statistic| match model {
            "" => audit(field, statistic, &mut warnings),
            _ => audit(&format!("{model}.{field}"), statistic, &mut warnings),
        });
        warnings
    }

    /// The warnings that are about no statistic.
    pub(crate) fn warnings_of_the_run(&self) -> impl Iterator<Item = Warning> + use<M> {
        let unused = (self.inputs.len() > 0).then(|| {
            let first = M::Time::from_moment(self.inputs.next()).as_f64();
            Warning::unused_inputs("", Some(self.inputs.len() as u64), Some(first))
        });
        unused
            .into_iter()
            .chain(self.lost_delays())
            .chain(self.warnings_of_models())
    }

    fn warnings_of_models(&self) -> Vec<Warning> {
        let structure = self.present_structure(Structure::with_members);
        let mut warnings: Vec<Warning> = Vec::new();
        for (id, node) in structure.atomics((Lens::new().read)(&self.model)) {
            if let Some(why) = node.why_stalled() {
                let path = structure.path(id);
                let message = match path.as_str() {
                    "" => format!("the model is stalled: {why}"),
                    _ => format!("`{path}` is stalled: {why}"),
                };
                warnings.push(Warning::new(WarningKind::Stalled, &path, message));
            }
            let executive: Option<&Executive<M::Time>> = (node as &dyn Any).downcast_ref();
            if let Some((count, first)) = executive.and_then(|it| it.unheard.as_ref()) {
                let (path, first) = (structure.path(id), &first[0]);
                let message = format_args!(
                    "`{path}` refused {count} of the changes, and no coupling heard of it; the first mistake was {first}"
                );
                warnings.push(Warning::new(WarningKind::RefusedChange, &path, message));
            }
        }
        warnings
    }

    fn lost_delays(&self) -> Option<Warning> {
        let Rounded { count, time, delay } = self.shared.rounded;
        if count == 0 || count < self.clock.steps / STEPS_PER_LOST_DELAY {
            return None;
        }
        let delays = if count == 1 {
            "delay was"
        } else {
            "delays were"
        };
        let message = format_args!(
            "{count} {delays} lost or changed in rounding; the first was {delay:?}, at time \
             {time:?}, where the clock moves in steps of {:?}; {REMEDY}",
            time.next_up() - time
        );
        Some(Warning::new(WarningKind::LostDelays, "", message))
    }
}

fn audit(path: &str, statistic: &dyn Statistic, warnings: &mut Vec<Warning>) {
    warnings.extend(Warning::of_statistic(path, statistic));
    statistic.elements(&mut |index, element| audit(&format!("{path}[{index}]"), element, warnings));
}
