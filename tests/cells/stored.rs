//! Saved runs of a space. `version_1.save` must open for good: never write it again.

use crate::Folder;
use crate::agreement::random_space;
use crate::rules::*;
use devs_cells::prelude::*;

fn end(mut sim: Simulation<Space<Probe>>, until: f64) -> impl PartialEq + std::fmt::Debug {
    let mut outputs = Vec::new();
    sim.run()
        .until(until)
        .on_output(|time, SpaceOut::Published(it)| outputs.push((time, it)))
        .execute()
        .unwrap();
    let space = sim.model();
    (
        space.states().to_vec(),
        space.published().to_vec(),
        sim.steps(),
        sim.states(),
        outputs,
    )
}

#[test]
fn a_restored_run_goes_on_as_the_original_does() {
    let path = Folder::new();
    for seed in 0..16 {
        let mut sim = Simulation::new(random_space(seed)).seed(seed);
        sim.input(3.0, SpaceIn::Put(("in".into(), mark(1.0, 1.0))))
            .unwrap();
        sim.input(3.0, SpaceIn::Put((1.into(), mark(2.0, 1.0))))
            .unwrap();
        sim.run_until(2.0).unwrap();
        sim.save(path.path("run")).unwrap();
        assert!(
            end(Simulation::restore(path.path("run")).unwrap(), 4.0) == end(sim, 4.0),
            "seed {seed}"
        );
    }
}

/// It has each part of the format: kinds, links, ports, colours, draws, and a queue.
fn everything() -> Simulation<Space<Probe>> {
    let near = Neighbourhood::hexagonal(1, 1.0).and(Neighbourhood::relative([[2, 0]], 3.0));
    let dice = Kind::new(Probe::Dice)
        .neighbourhood(Neighbourhood::moore(0, 0.0).and(Neighbourhood::absolute([[1, 1]], 0.0)));
    let space =
        Space::grid([6, 1], near, Probe::Flood { delay: 1.0 }, Mark::default()).origin([1, 1]);
    let space = space
        .kind(Kind::new(Probe::Still).delay(Delay::Transport), [0])
        .kind(dice, [5])
        .link(4, 0, 4.0)
        .inlet("in", [0])
        .outlet("out", [4]);
    let space = space
        .colours("value", Palette::classes([0.0, 1.0], [[1, 2, 3]]))
        .colours("seen", Palette::named([("", [4; 3])]));
    let mut sim = Simulation::new(
        space
            .colours("delay", Palette::gradient([[0; 3], [9; 3]]))
            .build()
            .unwrap(),
    )
    .seed(7);
    for (time, address, value) in [
        (0.5, "in".into(), 10.0),
        (1.5, 0.into(), 20.0),
        (2.5, [1, 1].into(), 30.0),
    ] {
        sim.input(time, SpaceIn::Put((address, mark(value, 3.0))))
            .unwrap();
    }
    sim
}

#[test]
fn version_1_opens_and_goes_on() {
    let mut sim = Simulation::<Space<Probe>>::restore("version_1.save").unwrap();
    assert_eq!(sim.now(), 2.0);
    sim.run_until(4.5).unwrap();
    assert_eq!(values(sim.model())[..5], [30.0, 19.0, 8.0, 5.0, 16.0]);
    let mut fresh = everything();
    fresh.run_until(4.5).unwrap();
    // The last cell draws, so this also holds the random numbers of cells fixed.
    assert!(end(sim, 9.0) == end(fresh, 9.0));
}

#[test]
fn another_version_or_parts_that_do_not_fit_are_refused() {
    let saved = serde_json::to_value(flood([3], 1.0).build().unwrap()).unwrap();
    for (pointer, value, expected) in [
        ("/version", "2", "saved in version 2 of its format"),
        ("/layout/geometry/shape", "[4]", "damaged"),
        ("/kinds", "[[3, 1]]", "damaged"),
        ("/pending", "[[3, 0, null]]", "damaged"),
        ("/totals/0/0", "\"mass\"", "other measures"),
    ] {
        let mut edited = saved.clone();
        *edited.pointer_mut(pointer).unwrap() = value.parse().unwrap();
        let error = serde_json::from_value::<Space<Probe>>(edited)
            .unwrap_err()
            .to_string();
        assert!(error.contains(expected), "{error}");
    }
}
