//! Who neighbours whom, against distances between coordinates.

use crate::rules::*;
use crate::run;
use devs_cells::prelude::*;

fn census(shape: &[usize], wraps: bool, near: Neighbourhood<f64>) -> Space<Probe> {
    let space =
        Space::grid(shape, near, Probe::Census, mark(0.0, NEVER)).origin(vec![-2; shape.len()]);
    run(
        if wraps { space.wrapped() } else { space }.build().unwrap(),
        NEVER,
    )
}

fn numbers(mark: &Mark) -> Vec<usize> {
    let mut numbers: Vec<usize> = mark
        .seen
        .split_terminator("; ")
        .map(|it| it.split(' ').next().unwrap().parse().unwrap())
        .collect();
    numbers.sort_unstable();
    numbers
}

#[test]
fn a_range_holds_each_cell_within_its_distance_once() {
    type Within = fn(&[i32]) -> bool;
    let shapes: [(Neighbourhood<f64>, Within); 6] = [
        (Neighbourhood::moore(2, 1.0), |gaps| {
            gaps.iter().all(|&gap| gap <= 2)
        }),
        (Neighbourhood::moore(usize::MAX, 1.0), |_| true),
        (Neighbourhood::von_neumann(3, 1.0).without_self(), |gaps| {
            (1..=3).contains(&gaps.iter().sum::<i32>())
        }),
        (Neighbourhood::euclidean(5.0, 1.0), |gaps| {
            gaps.iter().map(|gap| gap * gap).sum::<i32>() <= 25
        }),
        (Neighbourhood::euclidean(1.5, 1.0), |gaps| {
            gaps.iter().map(|gap| gap * gap).sum::<i32>() <= 2
        }),
        (Neighbourhood::minkowski(3.0, 2.6, 1.0), |gaps| {
            gaps.iter().map(|gap| gap.pow(3)).sum::<i32>() <= 17
        }),
    ];
    for shape in [&[9][..], &[7, 6], &[2, 3], &[4, 1, 3], &[2, 2, 3, 2]] {
        for (wraps, (near, is_within)) in [false, true]
            .into_iter()
            .flat_map(|wraps| shapes.clone().map(|it| (wraps, it)))
        {
            let space = census(shape, wraps, near);
            let (geometry, cells) = (space.geometry(), space.states().len());
            let gaps = |from: usize, to: usize| {
                let axes = geometry
                    .coordinates(from)
                    .zip(geometry.coordinates(to))
                    .zip(shape);
                Vec::from_iter(axes.map(|((a, b), &len)| {
                    (a - b).abs().min(if wraps {
                        len as i32 - (a - b).abs()
                    } else {
                        99
                    })
                }))
            };
            for cell in 0..cells {
                let expected =
                    Vec::from_iter((0..cells).filter(|&other| is_within(&gaps(cell, other))));
                assert_eq!(
                    numbers(&space.states()[cell]),
                    expected,
                    "{shape:?} {wraps} {cell}"
                );
            }
        }
    }
}

#[test]
fn hexagons_are_those_whose_centres_lie_near() {
    // Up to three steps, the hexagons within so many steps are those within so many widths.
    for (range, wraps) in [(1, false), (2, false), (3, false), (1, true), (2, true)] {
        let space = census(&[9, 8], wraps, Neighbourhood::hexagonal(range, 1.0));
        let centre = |cell: usize| {
            (
                (cell % 9) as f64 + (cell / 9 % 2) as f64 / 2.0,
                (cell / 9) as f64,
            )
        };
        let gap = |a: f64, b: f64, len: f64| {
            (a - b)
                .abs()
                .min(if wraps { len - (a - b).abs() } else { len })
        };
        for cell in 0..72 {
            let distance = |other| {
                gap(centre(cell).0, centre(other).0, 9.0)
                    .hypot(gap(centre(cell).1, centre(other).1, 8.0) * 0.75_f64.sqrt())
            };
            assert_eq!(
                numbers(&space.states()[cell]),
                Vec::from_iter((0..72).filter(|&other| distance(other) < range as f64 + 0.01))
            );
        }
    }
}

#[test]
fn later_parts_override_earlier_ones_and_absolute_ones_override_all() {
    let near = Neighbourhood::absolute([[0, -1], [1, 0]], 9.0)
        .and(Neighbourhood::von_neumann(1, 1.0))
        .and(Neighbourhood::relative([[0, 0], [3, 0]], 2.0));
    // 0 1  2  3
    // 4 5  6  7
    // 8 9 10 11
    let seen = |wraps| {
        census(&[4, 3], wraps, near.clone())
            .state([-1, -1])
            .unwrap()
            .seen
            .clone()
    };
    assert_eq!(
        seen(false),
        "1 [0, -1] 1; 4 [-1, 0] 1; 5 [0, 0] 2; 9 [0, 1] 1; 6 [] 9; 11 [] 9"
    );
    assert_eq!(
        seen(true),
        "1 [0, -1] 1; 5 [0, 0] 2; 4 [3, 0] 2; 9 [0, 1] 1; 6 [] 9; 11 [] 9"
    );
}

#[test]
fn a_link_leads_one_way() {
    let graph = Space::graph(
        ["a", "b", "c"],
        Probe::Flood { delay: 1.0 },
        Mark::default(),
    );
    let graph = graph
        .state("b", mark(9.0, 0.0))
        .link("c", "b", 5.0)
        .link("c", "b", 2.0)
        .link("b", "a", 0.0);
    assert_eq!(values(&run(graph.build().unwrap(), NEVER)), [0.0, 9.0, 7.0]);
}

#[test]
fn more_classes_than_sixteen_bits_can_count_stay_apart() {
    let near = Neighbourhood::absolute([[0]], 1.0);
    let space = Space::grid(
        [66_000],
        near,
        Probe::Flood { delay: NEVER },
        Mark::default(),
    )
    .state(0, mark(3.0, 0.0));
    assert_eq!(
        run(space.build().unwrap(), NEVER).total("sum"),
        Some(3.0 + 2.0 * 65_999.0)
    );
}
