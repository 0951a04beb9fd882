//! Gives each component a column, to the right of those that feed it.

use crate::tools::diagram::block::Block;
use alloc::{vec, vec::Vec};

/// The columns, counted from 1. A cycle is broken where a depth-first search closes it.
pub(super) fn assign(block: &Block) -> Vec<usize> {
    let count = block.children.len();
    let mut successors = vec![Vec::new(); count];
    // The search starts at sources, then where the model's inputs lead, then in declaration order.
    let mut urgency = vec![(false, true); count];
    for edge in &block.edges {
        match (edge.from.component, edge.to.component) {
            (Some(from), Some(to)) if from != to => {
                successors[from].push(to);
                urgency[to].0 = true;
            }
            (None, Some(to)) => urgency[to].1 = false,
            _ => {}
        }
    }
    let mut roots: Vec<usize> = (0..count).collect();
    roots.sort_by_key(|&node| urgency[node]);
    let (mut seen, mut finished) = (vec![false; count], Vec::new());
    for root in roots {
        search(root, &successors, &mut seen, &mut finished);
    }
    let (mut columns, mut placed) = (vec![1; count], vec![false; count]);
    for &node in finished.iter().rev() {
        placed[node] = true;
        for &next in successors[node].iter().filter(|&&next| !placed[next]) {
            columns[next] = columns[next].max(columns[node] + 1);
        }
    }
    columns
}

fn search(node: usize, successors: &[Vec<usize>], seen: &mut [bool], finished: &mut Vec<usize>) {
    if !core::mem::replace(&mut seen[node], true) {
        successors[node]
            .iter()
            .for_each(|&next| search(next, successors, seen, finished));
        finished.push(node);
    }
}
