use super::counts::{Counts, is_transition};
use super::events::Events;
use super::grid::Grid;
use super::signals::Signals;
use crate::Time;
use crate::engine::observe::{Filter, Observer, ObserverError, Record};
use crate::kernel::description::structure::{Kind, Node, Structure};
use crate::kernel::model::PathHash;
use crate::simulation::{Model, Simulation};
use std::collections::BTreeMap;
use std::fmt;
use std::prelude::rust_2024::*;
use std::sync::Arc;

/// How many atomic models have their fields followed.
const FOLLOWED: usize = 64;
/// How many rows the picture of activity has.
const ROWS: usize = 250;

/// An [`Observer`] that keeps what a [`Report`](super::Report) shows of one simulation, in memory
/// that does not grow with the length of the run.
///
/// It counts the events of every model, and follows the fields of 64 atomic models: those outside
/// collections first, then those with the lowest indices. A filter chooses others. Of a population it
/// follows the size, and counts the events of all members together.
pub struct Reporter {
    pub(super) structure: Arc<Structure>,
    digest: PathHash,
    pub(super) filter: Filter,
    pub(super) start: f64,
    /// The atomic models that the filter takes, in ascending order. A population's members count as one.
    pub(super) atomics: Vec<usize>,
    /// How many of those have fields that could be followed.
    pub(super) followable: usize,
    pub(super) followed: BTreeMap<usize, Signals>,
    pub(super) counts: Counts,
    /// The transitions of each row of `atomics`.
    pub(super) activity: Grid,
    pub(super) events: Events,
}

pub(super) fn top<M: Model>(simulation: &Simulation<M>) -> &dyn Node {
    simulation
        .model()
        .node()
        .expect("only a component can be absent")
}

impl Reporter {
    /// Starts `simulation`, and notes its present states. Observe the run with the same `filter`.
    pub fn new<M: Model>(simulation: &mut Simulation<M>, filter: &Filter) -> Self {
        // A fault is kept, and the run returns it.
        let _ = simulation.start();
        let (structure, now) = (simulation.structure(), simulation.now().as_f64());
        let start = now.max(filter.span().0.min(f64::MAX));
        let wanted = |&node: &usize| match structure.kind(node) {
            Kind::Atomic => filter.takes_path(&structure.path(node)),
            Kind::Population => filter.takes_path(&(structure.path(node) + "[0]")),
            _ => false,
        };
        let atomics: Vec<usize> = structure.nodes().filter(wanted).collect();
        let mut chosen = atomics.clone();
        // A table's records show it before its changes, so a plot of them would lag.
        chosen.retain(|&node| structure.kind(node) == Kind::Atomic && !structure.is_table(node));
        let followable: usize = chosen.len();
        chosen.sort_by_cached_key(|&node| {
            let elements = structure
                .ancestry(node)
                .filter(|&above| structure.name(above).is_none());
            elements.map(|element| structure.position(element)).max()
        });
        chosen.truncate(FOLLOWED);
        simulation.begin_animations(&chosen);
        let capacity = ((1 << 18) / chosen.len().max(1)).min(1 << 14);
        let follow = |node| {
            let (model, mut signals) = (
                structure.find(top(simulation), node)?,
                Signals::new(start, capacity),
            );
            model.statistics(&mut |name, _| signals.statistics.push(name.to_owned()));
            if start == now {
                signals.set(start, &model.state());
            }
            Some((node, signals))
        };
        Self {
            followed: chosen.into_iter().filter_map(follow).collect(),
            digest: structure.digest(),
            counts: Counts::new(&structure),
            activity: Grid::new(start),
            events: Events::default(),
            filter: filter.clone(),
            structure,
            start,
            atomics,
            followable,
        }
    }

    /// How many atomic models share a row of the picture of activity.
    pub(super) fn per_row(&self) -> usize {
        self.atomics.len().div_ceil(ROWS).max(1)
    }
}

impl Observer for Reporter {
    fn record(&mut self, record: &Record) -> Result<(), ObserverError> {
        if record.structure != self.digest {
            return Err("the reporter was made for another simulation, or for a network that has changed since".into());
        }
        self.counts.add(&self.structure, record);
        self.events.add(record);
        if is_transition(record)
            && let Ok(place) = self.atomics.binary_search(&record.node)
        {
            self.activity.count(place / self.per_row(), record.time);
        }
        if let Some(state) = record.described_state()
            && let Some(signals) = self.followed.get_mut(&record.node)
        {
            signals.set(record.time, &state);
        }
        Ok(())
    }
}

impl fmt::Debug for Reporter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reporter")
            .field("filter", &self.filter)
            .finish_non_exhaustive()
    }
}
