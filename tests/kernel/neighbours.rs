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

#[test]
fn a_range_holds_each_cell_within_it_once_and_offsets_lead_there_and_back() {
    for (width, height, wraps) in (0..72).map(|k| (k % 6 + 1, k / 6 % 6 + 1, k >= 36)) {
        let flat = Grid::new(width, height);
        let grid = if wraps { flat.wrapping() } else { flat };
        let gap = |a: usize, b: usize, len: usize| {
            a.abs_diff(b)
                .min(if wraps { len - a.abs_diff(b) } else { len })
        };
        for from in 0..grid.cells() {
            let gaps = |to: usize| {
                (
                    gap(from % width, to % width, width),
                    gap(from / width, to / width, height),
                )
            };
            let others = || (0..grid.cells()).filter(|&to| to != from);
            let sorted = |mut cells: Vec<usize>| {
                cells.sort_unstable();
                cells
            };
            for range in [0, 1, 2, 3, usize::MAX] {
                assert_eq!(
                    sorted(list(grid.moore_within(from, range))),
                    list(others().filter(|&to| gaps(to).0.max(gaps(to).1) <= range))
                );
                assert_eq!(
                    sorted(list(grid.von_neumann_within(from, range))),
                    list(others().filter(|&to| gaps(to).0 + gaps(to).1 <= range))
                );
            }
            assert_eq!(list(grid.moore_within(from, 1)), list(grid.moore(from)));
            for to in others() {
                let (x, y) = grid.offset_between(from, to).unwrap();
                assert_eq!((x.unsigned_abs(), y.unsigned_abs()), gaps(to));
                assert_eq!(grid.offset(from, x, y), Some(to));
            }
        }
    }
    let knight = [(1, 2), (-1, 0), (2, -1), (isize::MIN, 0)];
    assert_eq!(list(GRID.offsets(0, knight)), [9]);
    assert_eq!(
        list(GRID.wrapping().offsets(0, knight.iter())),
        [9, 3, 10, 0]
    );
    assert_eq!(
        (GRID.moore_within(12, 2).count(), GRID.offset_between(0, 12)),
        (0, None)
    );
}

coupled! {
    struct Named {
        inputs { put: i64, word: String }
        components { row: Vec<Script>, table: Vec<Vec<Script>>, log: Script }
        couplings {
            row[i].out -> row[j in [i + 1, i - 1, i + 2]].put if j < self.row.len() map |value| value + (10 * i + j) as i64;
            row[i].out -> log.put, row[0, i - 2].put filter |&value| value > 100 map |value| -value;
            table[a][b].out -> table[c in ..][d in ..].put if (a, b) != (c, d) map |_| (10 * c + d) as i64;
            self.word -> table[c in ..][1].put filter |word| word.len() > c map |word| word.len() as i64;
            self.put -> row[j in |&last| 2..=last].put filter |_| j != 3;
        }
    }
}

fn named() -> Named {
    let mut model = Named {
        row: logs(5),
        table: vec![logs(2); 2],
        log: script(&[]),
    };
    (model.row[1], model.row[3]) = (script(&[(1.0, 100)]), script(&[(2.0, 200)]));
    model.table[1][0] = script(&[(1.0, 0)]);
    model
}

#[test]
fn a_coupling_names_and_lists_its_receivers() {
    everywhere(named, |mut sim| {
        sim.input(3.0, NamedIn::Word("a".into())).unwrap();
        sim.input(3.0, NamedIn::Put(4)).unwrap();
        sim.run_until(NEVER).unwrap();
        let values = |row: &Vec<Script>| row.iter().map(Script::values).collect::<Vec<_>>();
        let model = sim.model();
        assert_eq!(
            values(&model.row),
            [&[110, -200][..], &[-200], &[112, 232, 4], &[113], &[234, 4]]
        );
        assert_eq!(values(&model.table[0]), [&[0][..], &[1, 1]]);
        assert_eq!(values(&model.table[1]), [&[][..], &[11]]);
        assert_eq!(model.log.values(), [-200]);
    });
    assert_equivalent(named, NEVER);
}

#[test]
fn a_named_receiver_that_no_clause_turns_down_must_exist() {
    everywhere(named, |mut sim| {
        sim.input(0.5, NamedIn::Put(7)).unwrap();
        let fault = sim.run_until(NEVER).unwrap_err().to_string();
        assert!(
            fault.contains("row[j in |&last| 2..=last]") && fault.contains("index 5"),
            "{fault}"
        );
    });
}
