use crate::kernel::description::structure::{Select, Structure};
use crate::kernel::model::Moment;
use alloc::vec::Vec;

/// The messages that an interpreted engine's processors have passed.
///
/// A composed subtree makes many steps in a row where it can. Each still counts its (*) and (done),
/// so the counts do not depend on how a run is split or on whether it is observed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MessageCounts {
    /// (x): an input, to a simulator or a coordinator.
    pub x: u64,
    /// (y): an output, from a simulator or a coordinator to its parent.
    pub y: u64,
    /// (*): the order to make an internal event.
    pub star: u64,
    /// (done): a processor's next event time, to its parent, once for each step it took part in.
    pub done: u64,
}

/// The processors above the simulators, which decide who is next.
pub(super) trait Coordinators: Send {
    /// The time of the next internal event.
    fn next(&self) -> Moment;

    /// Sends (*) down to the one simulator that SELECT chooses. The error is the coupled model
    /// whose SELECT function chose a component that is not tied.
    fn select(&self, structure: &Structure, counts: &mut MessageCounts) -> Result<usize, usize>;

    /// Sends (*) down to all imminent simulators, and appends them in declaration order.
    fn imminent(
        &mut self,
        structure: &Structure,
        into: &mut Vec<usize>,
        counts: &mut MessageCounts,
    );

    /// Holds the only simulator that got (*) as passive until its (done), and returns the time of
    /// the others' next internal event.
    fn withdraw(&mut self, simulator: usize) -> Moment;

    /// Takes (done) from the simulators that took part in the step at `now`. Under Parallel DEVS
    /// they come in declaration order.
    fn done(
        &mut self,
        structure: &Structure,
        now: Moment,
        reports: &[(usize, Moment)],
        counts: &mut MessageCounts,
    );
}

/// The children of `node` in the order in which they win ties.
pub(super) fn ranked(structure: &Structure, node: usize, parallel: bool) -> Vec<usize> {
    match structure.select(node) {
        Some(Select::Order(order)) if !parallel => {
            let children = order
                .iter()
                .map(|&position| structure.child(node, position));
            children.flatten().collect()
        }
        _ => structure.children(node).collect(),
    }
}

/// Whether `node` breaks ties with a function.
pub(super) fn has_function(structure: &Structure, node: usize) -> bool {
    matches!(structure.select(node), Some(Select::Function(_)))
}

/// The one of the `tied` children of `node` that its SELECT function chooses.
pub(super) fn decide(structure: &Structure, node: usize, tied: &[usize]) -> Result<usize, usize> {
    match (tied, structure.select(node)) {
        ([_, _, ..], Some(Select::Function(function))) => {
            let positions: Vec<usize> = tied.iter().map(|&id| structure.position(id)).collect();
            let chosen = structure.child(node, function(&positions));
            chosen.filter(|chosen| tied.contains(chosen)).ok_or(node)
        }
        _ => tied.first().copied().ok_or(node),
    }
}
