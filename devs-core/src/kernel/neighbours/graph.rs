use alloc::{sync::Arc, vec::Vec};
use core::fmt;

/// The neighbours of each node of a graph. Clones share their memory.
///
/// An edge that is listed twice counts once. One from a node to itself is kept, and a coupling
/// along it needs Parallel DEVS.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    /// Where each node's neighbours end in `targets`.
    ends: Arc<[usize]>,
    targets: Arc<[usize]>,
}

/// An edge names a node that the graph does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdgeError {
    /// The edge's index in the list.
    pub index: usize,
    /// The edge.
    pub edge: (usize, usize),
    /// The number of nodes.
    pub nodes: usize,
}

impl Graph {
    /// A graph of the nodes `0..nodes`, in which an edge `(a, b)` makes `b` a neighbour of `a`.
    ///
    /// # Errors
    /// The first edge that names another node.
    pub fn directed(
        nodes: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, EdgeError> {
        Ok(Self::of(nodes, checked(nodes, edges)?))
    }

    /// A graph of the nodes `0..nodes`, in which an edge makes each end a neighbour of the other.
    ///
    /// # Errors
    /// The first edge that names another node.
    pub fn undirected(
        nodes: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, EdgeError> {
        let edges = checked(nodes, edges)?.into_iter();
        Ok(Self::of(
            nodes,
            edges.flat_map(|(a, b)| [(a, b), (b, a)]).collect(),
        ))
    }

    fn of(nodes: usize, mut edges: Vec<(usize, usize)>) -> Self {
        edges.sort_unstable();
        edges.dedup();
        let end = |node| edges.partition_point(|&(from, _)| from <= node);
        Self {
            ends: (0..nodes).map(end).collect(),
            targets: edges.iter().map(|&(_, to)| to).collect(),
        }
    }

    /// The number of nodes.
    #[must_use]
    pub fn nodes(&self) -> usize {
        self.ends.len()
    }

    /// The neighbours of `node`, in ascending order. A node beyond the graph has none.
    #[inline]
    #[must_use]
    pub fn neighbours(&self, node: usize) -> &[usize] {
        self.ends.get(node).map_or(&[], |&end| {
            let start = node.checked_sub(1).map_or(0, |before| self.ends[before]);
            &self.targets[start..end]
        })
    }
}

fn checked(
    nodes: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Result<Vec<(usize, usize)>, EdgeError> {
    let check = |(index, edge): (usize, (usize, usize))| {
        let error = EdgeError { index, edge, nodes };
        (edge.0.max(edge.1) < nodes).then_some(edge).ok_or(error)
    };
    edges.into_iter().enumerate().map(check).collect()
}

impl fmt::Display for EdgeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            index,
            edge: (a, b),
            nodes,
        } = self;
        write!(
            f,
            "the edge at index {index} joins {a} and {b}, but the graph has {nodes} nodes, numbered from 0"
        )
    }
}

impl core::error::Error for EdgeError {}
