//! Grids and graphs for `[in …]`.

use crate::support::*;
use devs_core::neighbours::{Graph, Grid};
use devs_core::prelude::*;

fn list(cells: impl Iterator<Item = usize>) -> Vec<usize> {
    cells.collect()
}

// 0 1  2  3
// 4 5  6  7
// 8 9 10 11
const GRID: Grid = Grid::new(4, 3);

#[test]
fn a_grid_ends_at_its_edges() {
    assert_eq!(list(GRID.von_neumann(5)), [1, 4, 6, 9]);
    assert_eq!(list(GRID.von_neumann(3)), [2, 7]);
    assert_eq!(list(GRID.moore(6)), [1, 2, 3, 5, 7, 9, 10, 11]);
    assert_eq!(list(GRID.moore(8)), [4, 5, 9]);
    assert_eq!(
        (GRID.cells(), GRID.position(7), GRID.index(3, 1)),
        (12, Some((3, 1)), Some(7))
    );
    assert_eq!(
        (GRID.position(12), GRID.index(4, 0), GRID.index(0, 3)),
        (None, None, None)
    );
    assert_eq!(GRID.moore(12).count() + Grid::new(0, 0).moore(0).count(), 0);
}

#[test]
fn a_wrapping_grid_is_a_torus_whose_cells_have_each_neighbour_once() {
    assert_eq!(list(GRID.wrapping().von_neumann(0)), [8, 3, 1, 4]);
    assert_eq!(list(GRID.wrapping().moore(11)), [6, 7, 4, 10, 8, 2, 3, 0]);
    assert_eq!(list(Grid::new(2, 2).wrapping().moore(0)), [1, 2, 3]);
    assert_eq!(list(Grid::new(5, 1).wrapping().moore(0)), [4, 1]);
    assert_eq!(Grid::new(1, 1).wrapping().moore(0).count(), 0);
}

#[test]
fn a_graph_lists_each_neighbour_once_in_ascending_order() {
    let edges = [(2, 0), (0, 2), (0, 1), (3, 3), (0, 1)];
    let lists = |graph: Graph| {
        (0..=graph.nodes())
            .map(|node| graph.neighbours(node).to_vec())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        lists(Graph::directed(4, edges).unwrap()),
        [&[1, 2][..], &[], &[0], &[3], &[]]
    );
    assert_eq!(
        lists(Graph::undirected(4, edges).unwrap()),
        [&[1, 2][..], &[0], &[0], &[3], &[]]
    );
    assert_eq!(
        Graph::directed(3, edges).unwrap_err().to_string(),
        "the edge at index 3 joins 3 and 3, but the graph has 3 nodes, numbered from 0"
    );
}

coupled! {
    struct Town {
        params { grid: Grid, friends: Graph }
        components { houses: Vec<Script> }
        couplings {
            houses[i].out -> houses[in self.grid.von_neumann(i)].put;
            houses[i].out -> houses[in self.friends.neighbours(i)].put map |value| -value;
        }
    }
}

#[test]
fn couplings_reach_the_neighbours() {
    let build = || {
        let mut houses = logs(6);
        houses[2] = script(&[(1.0, 7)]);
        let friends = Graph::undirected(6, [(3, 2), (2, 5)]).unwrap();
        Town {
            grid: Grid::new(3, 2),
            friends,
            houses,
        }
    };
    everywhere(build, |mut sim| {
        sim.run_until(NEVER).unwrap();
        let got: Vec<_> = sim.model().houses.iter().map(Script::values).collect();
        assert_eq!(got, [&[][..], &[7], &[], &[-7], &[], &[7, -7]]);
    });
}

#[test]
fn neighbours_are_the_cells_at_distance_one_in_grids_of_every_width() {
    let large = [(65_537, 65_535), (65_537, 65_536), (1_000_000_007, 4)];
    let small = (1..40).flat_map(|width| (1..6).map(move |height| (width, height)));
    for (width, height) in small.chain(large) {
        let near_ends = |len: usize| (0..len.min(20)).chain(len.saturating_sub(20)..len);
        for (x, y) in near_ends(width).flat_map(|x| near_ends(height).map(move |y| (x, y))) {
            let near = |at: usize, len: usize| at.saturating_sub(1)..len.min(at + 2);
            let block = near(y, height).flat_map(|y| near(x, width).map(move |x| y * width + x));
            let index = y * width + x;
            assert_eq!(
                list(Grid::new(width, height).moore(index)),
                list(block.filter(|&cell| cell != index))
            );
        }
    }
}
