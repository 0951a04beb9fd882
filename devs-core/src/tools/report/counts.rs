//! The numbers on the diagram.

use crate::engine::observe::{Record, RecordKind};
use crate::kernel::description::structure::{Kind, Structure};
use crate::kernel::model::Direction;
use std::prelude::rust_2024::*;
use std::vec;

pub(super) struct Counts {
    /// Where each node's counts start: its transitions, then the messages on each output.
    starts: Vec<usize>,
    counts: Vec<u64>,
}

impl Counts {
    pub(super) fn new(structure: &Structure) -> Self {
        let mut next = 0;
        let start = |node| {
            let end = next + 1 + structure.interface(node).outputs.len();
            std::mem::replace(&mut next, end)
        };
        let starts = structure.nodes().map(start).collect();
        Self {
            starts,
            counts: vec![0; next],
        }
    }

    pub(super) fn add(&mut self, structure: &Structure, record: &Record) {
        // A population has the outputs of its members, and not those of the models inside them.
        let own_level: usize = (structure.kind(record.node) == Kind::Population).into();
        let offset = match (record.kind, &record.port) {
            (RecordKind::Output, Some(port)) if record.below == own_level => structure
                .interface(record.node)
                .find(Direction::Output, port)
                .map(|port| port + 1),
            _ => is_transition(record).then_some(0),
        };
        if let Some(offset) = offset {
            self.counts[self.starts[record.node] + offset] += 1;
        }
    }

    /// The messages on an output of `node`, or the transitions in and below it.
    pub(super) fn total(&self, structure: &Structure, node: usize, port: Option<usize>) -> u64 {
        match port {
            Some(port) if port < structure.interface(node).outputs.len() => {
                self.counts[self.starts[node] + 1 + port]
            }
            Some(_) => 0,
            None => structure
                .subtree(node)
                .map(|node| self.counts[self.starts[node]])
                .sum(),
        }
    }
}

pub(super) fn is_transition(record: &Record) -> bool {
    record.state.is_some() && record.size().is_none()
}
