//! What a cell does, in cases worked out on paper.

use crate::rules::*;
use crate::run;
use devs_cells::prelude::*;

/// What one cell publishes after its initial state, if it is given each value with a delay at a time.
fn publications(delay: Delay, inputs: &[(f64, f64, f64)]) -> Vec<(f64, f64)> {
    let space = Space::graph(["only"], Probe::Still, Mark::default())
        .delay(delay)
        .outlet("out", ["only"]);
    let (mut sim, mut seen) = (Simulation::new(space.build().unwrap()), Vec::new());
    for &(time, value, delay) in inputs {
        sim.input(time, SpaceIn::Put(("only".into(), mark(value, delay))))
            .unwrap();
    }
    sim.run()
        .on_output(|time, SpaceOut::Published(it)| seen.push((time, it.state.value)))
        .execute()
        .unwrap();
    assert_eq!(seen.remove(0), (0.0, 0.0));
    seen
}

#[test]
fn each_kind_of_delay_keeps_its_own_share_of_what_is_pending() {
    // Due at 5, 9, 7, 7 and 8.
    let inputs = [
        (1.0, 1.0, 4.0),
        (2.0, 2.0, 7.0),
        (3.0, 3.0, 4.0),
        (3.5, 4.0, 3.5),
        (4.0, 5.0, 4.0),
    ];
    assert_eq!(publications(Delay::Inertial, &inputs), [(8.0, 5.0)]);
    assert_eq!(
        publications(Delay::Transport, &inputs),
        [(5.0, 1.0), (7.0, 4.0), (8.0, 5.0), (9.0, 2.0)]
    );
    assert_eq!(
        publications(Delay::Hybrid, &inputs),
        [(5.0, 1.0), (7.0, 4.0), (8.0, 5.0)]
    );
}

#[test]
fn an_equal_state_is_not_queued_and_an_endless_delay_never_ends() {
    assert_eq!(
        publications(Delay::Inertial, &[(1.0, 1.0, 4.0), (2.0, 1.0, 4.0)]),
        [(5.0, 1.0)]
    );
    let endless = [(1.0, 1.0, 4.0), (2.0, 2.0, NEVER)];
    assert_eq!(publications(Delay::Inertial, &endless), []);
    assert_eq!(publications(Delay::Transport, &endless), [(5.0, 1.0)]);
}

#[test]
fn a_state_counts_at_once_and_neighbours_see_it_after_its_delay() {
    let space = run(flood([5], 9.0).build().unwrap(), 1.5);
    assert_eq!(values(&space), [9.0, 8.0, 7.0, 0.0, 0.0]);
    assert!(
        space
            .published()
            .iter()
            .map(|mark| mark.value)
            .eq([9.0, 8.0, 0.0, 0.0, 0.0])
    );
    assert_eq!(
        (
            space.total("sum"),
            space.total("wet"),
            space.total("dry"),
            space.publications()
        ),
        (Some(24.0), Some(3.0), None, 6)
    );
}

#[test]
fn a_glider_crosses_every_level_of_the_sets_and_a_joined_edge() {
    // The cell 262,144 is (544,436).
    let start = GLIDER.map(|[x, y]| [x + 540, y + 430]);
    let space = run(
        life([600, 440], start).wrapped().build().unwrap(),
        Ticks(4 * 70 - 1),
    );
    let mut expected = start.map(|[x, y]| {
        space
            .geometry()
            .index([(x + 70) % 600, (y + 70) % 440])
            .unwrap()
    });
    expected.sort_unstable();
    assert!(
        (0..600 * 440)
            .filter(|&cell| space.states()[cell])
            .eq(expected)
    );
}

#[test]
fn a_bad_delay_a_failure_and_a_wrong_address_are_faults_that_name_the_cell() {
    let fault = |rule: Probe, address: Address, delay: f64| {
        let space = Space::grid([3, 2], Neighbourhood::none(), rule, Mark::default())
            .origin([-1, 0])
            .inlet("west", [[-1, 0]]);
        let mut sim = Simulation::new(space.build().unwrap());
        sim.input(2.0, SpaceIn::Put((address, mark(1.0, delay))))
            .unwrap();
        let fault = sim.run_until(NEVER).unwrap_err();
        assert_eq!(fault.time(), 2.0);
        fault.to_string()
    };
    for (fault, expected) in [
        (
            fault(Probe::Still, 4.into(), -1.0),
            "the cell (0,1): its delay is -1, but must be zero or more",
        ),
        (
            fault(Probe::Still, 4.into(), f64::NAN),
            "the cell (0,1): its delay is NaN",
        ),
        (
            fault(Probe::Fail, "west".into(), 1.0),
            "the cell (-1,0): too hot",
        ),
        (
            fault(Probe::Still, [2, 0].into(), 1.0),
            "there is no cell (2,0): the grid runs from (-1,0) to (1,1)",
        ),
        (
            fault(Probe::Still, "east".into(), 1.0),
            "there is no cell or inlet `east`; the inlets are [\"west\"]",
        ),
    ] {
        assert!(fault.contains(expected), "{fault}");
    }
}

#[test]
fn totals_neither_drift_nor_hide_a_value_that_is_not_finite() {
    let mut sim = Simulation::new(
        Space::grid([2], Neighbourhood::none(), Probe::Still, Mark::default())
            .build()
            .unwrap(),
    );
    let mut put = |cell: usize, value: f64| {
        let time = sim.now() + 1.0;
        sim.input(time, SpaceIn::Put((cell.into(), mark(value, 0.5))))
            .unwrap();
        sim.run_until(time).unwrap();
        (sim.model().total("sum").unwrap(), sim.warnings().len())
    };
    put(0, 1e14);
    put(1, -0.375);
    assert_eq!(put(0, 0.0), (-0.375, 0));
    put(1, 0.1);
    assert!((put(0, 0.7).0 - 0.8).abs() < 1e-15);
    put(1, 0.0);
    assert_eq!(put(0, 0.0), (0.0, 0));
    assert!(matches!(put(0, f64::INFINITY), (sum, 1) if sum.is_nan()));
    assert_eq!(put(0, 2.0).0, 2.0);
}

#[test]
fn cells_draw_evenly_and_independently_and_a_seed_decides() {
    let dice = Space::grid(
        [100, 50],
        Neighbourhood::moore(0, 0.0),
        Probe::Dice,
        Mark::default(),
    )
    .build()
    .unwrap();
    let draws = |seed: u64, until: f64| {
        let mut sim = Simulation::new(dice.clone()).seed(seed);
        sim.run_until(until).unwrap();
        values(sim.model())
    };
    let first = draws(1, 0.0);
    assert_eq!(first, draws(1, 0.0));
    // The product of two independent, centred draws has the standard deviation 1/12.
    for other in [
        draws(1, 1.0),
        draws(2, 0.0),
        first[1..].to_vec(),
        first[100..].to_vec(),
    ] {
        let covariance = first
            .iter()
            .zip(&other)
            .map(|(a, b)| (a - 0.5) * (b - 0.5))
            .sum::<f64>()
            / 5000.0;
        assert!(
            covariance.abs() < 4.0 / 12.0 / 5000_f64.sqrt(),
            "{covariance}"
        );
    }
    assert!((first.iter().sum::<f64>() - 2500.0).abs() < 4.0 * (5000.0_f64 / 12.0).sqrt());
}

#[test]
fn the_builder_names_its_first_mistake() {
    let grid = |shape: &[usize]| {
        Space::grid(
            shape,
            Neighbourhood::moore(1, 1.0),
            Probe::Still,
            Mark::default(),
        )
    };
    let near = |near| Space::grid([20, 21], near, Probe::Still, Mark::default()).wrapped();
    let graph = |names: &[&str]| Space::graph(names.to_vec(), Probe::Still, Mark::default());
    for (builder, expected) in [
        (grid(&[3, 0]), "the space has no cells"),
        (
            grid(&[usize::MAX, 2]),
            "more cells than the limit of 100,000,000",
        ),
        (
            Space::grid(
                [1; 33],
                Neighbourhood::none(),
                Probe::Still,
                Mark::default(),
            ),
            "the limit is 32",
        ),
        (
            grid(&[3])
                .state([1, 1], Mark::default())
                .state(7, Mark::default()),
            "`state`: there is no cell (1,1): the grid runs from (0) to (2)",
        ),
        (
            grid(&[3]).outlet("x", [0]).origin([1]),
            "`origin`: it must come before all that names a cell",
        ),
        (grid(&[3]).origin([i32::MAX]), "would not fit in 32 bits"),
        (
            grid(&[3]).colours("value", Palette::classes([0.0], [[0; 3]])),
            "1 colours need 2 breaks",
        ),
        (
            near(Neighbourhood::hexagonal(1, 1.0)),
            "an even number of rows",
        ),
        (
            grid(&[3]).kind(
                Kind::new(Probe::Still).neighbourhood(Neighbourhood::euclidean(f64::NAN, 1.0)),
                [0],
            ),
            "the range is NaN",
        ),
        (graph(&["a", "a"]), "two cells have the name `a`"),
        (
            graph(&["a"]).link("a", "b", 1.0),
            "`link`: there is no cell `b`",
        ),
        (
            graph(&["a"]).inlet("a", ["a"]),
            "an inlet and a cell both have the name `a`",
        ),
    ] {
        let error = builder.build().unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}
