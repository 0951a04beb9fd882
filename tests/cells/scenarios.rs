//! Cadmium's scenarios and log.

use crate::epidemic::Epidemic;
use crate::rules::*;
use crate::{Folder, example, run};
use devs_cells::prelude::*;

#[test]
fn the_epidemic_has_the_totals_of_cadmiums_runs() {
    for (name, expected) in [
        ("inertial", [[2420, 852], [35125, 24470], [62720, 139_668]]),
        (
            "transport",
            [[8602, 4370], [35260, 262_276], [600, 298_962]],
        ),
        (
            "hybrid",
            [[7490, 1642], [114_400, 196_814], [3784, 331_861]],
        ),
    ] {
        let mut sim = Simulation::new(
            Scenario::<Epidemic>::read(example(name))
                .unwrap()
                .build()
                .unwrap(),
        );
        let totals = [5.0, 20.0, 40.0].map(|time| {
            sim.run_until(time).unwrap();
            ["infected", "recovered"].map(|name| sim.model().total(name).unwrap())
        });
        assert_eq!(totals, expected.map(|pair| pair.map(f64::from)), "{name}");
    }
}

const GRID: &str = r#"{
  "scenario": {"shape": [4, 1], "origin": [-1, 5], "wrapped": true},
  "cells": {
    "default": {"model": "flood", "config": {"delay": 1}, "state": {"value": 0, "delay": 2},
      "cell_type": "old", "neighborhood": [{"type": "taxicab", "range": 1.5, "vicinity": 1}], "eoc": ["out"]},
    "source": {"model": "Still", "state": {"value": 9}, "cell_map": [[-1, 5]], "eic": [["rain", "input"]], "eoc": null},
    "slow": {"config": {"delay": 4}, "neighborhood": [{"type": "relative", "neighbors": [[1, 0]]}], "cell_map": [[2, 5]]}
  },
  "viewer": [{"field": "Water", "breaks": [0, 1, 9], "colors": [[0, 0, 0], [0, 0, 255]]}]
}"#;

const GRAPH: &str = r#"{"cells": {
  "default": {"model": "Flood", "config": {"delay": 1}, "neighborhood": {"lake": 5}},
  "lake": {"state": {"value": 9}, "eoc": ["out"]},
  "=a;b": {"state": {"value": 0}, "neighborhood": {"lake": 1}},
  "far": {"state": {"value": 0}, "neighborhood": {"=a;b": 1}, "config": {"delay": 3}}
}}"#;

fn read(folder: &Folder, text: &str) -> Result<Scenario<Probe>, String> {
    Scenario::read(folder.with("s.json", text)).map_err(|error| folder.hide(error))
}

#[test]
fn entries_patch_the_default_and_an_origin_wraps_rightly() {
    let scenario = read(&Folder::new(), GRID).unwrap();
    assert!(scenario.warnings().is_empty(), "{:?}", scenario.warnings());
    let (mut sim, mut seen) = (Simulation::new(scenario.build().unwrap()), Vec::new());
    assert_eq!(sim.model().states()[0], mark(9.0, 2.0));
    sim.input(6.0, SpaceIn::Put(("rain".into(), mark(10.0, NEVER))))
        .unwrap();
    sim.run()
        .on_output(|time, SpaceOut::Published(it)| {
            seen.push((time, it.position[0], it.state.value))
        })
        .execute()
        .unwrap();
    // The slow cell hears the source across the edge, with the vicinity 0.
    assert_eq!(
        seen[3..],
        [(1.0, 0, 8.0), (2.0, 1, 7.0), (4.0, 2, 9.0), (5.0, 1, 8.0)]
    );
    assert_eq!(values(sim.model()), [10.0, 8.0, 8.0, 9.0]);
}

#[test]
fn an_asymmetric_model_merges_its_neighbours_and_is_logged_as_cadmium_does() {
    let folder = Folder::new();
    let mut space = read(&folder, GRAPH).unwrap().build().unwrap();
    space.log(folder.path("log.csv")).unwrap();
    let mut space = run(space, NEVER);
    assert!(!folder.path("log.csv").exists());
    space.finish_log().unwrap();
    let expected = r#"time;model_id;model_name;port_name;data
0;1;lake;;<9,0,>
0;2;"'=a;b";;<0,0,>
0;3;far;;<0,0,>
0;1;lake;outputNeighborhood;<9,0,>
0;1;lake;;<9,0,>
0;2;"'=a;b";outputNeighborhood;<0,0,>
0;2;"'=a;b";;<8,1,>
0;3;far;outputNeighborhood;<0,0,>
0;3;far;;<4,3,>
1;2;"'=a;b";outputNeighborhood;<8,1,>
1;2;"'=a;b";;<8,1,>
1;3;far;;<7,3,>
4;3;far;outputNeighborhood;<7,3,>
4;3;far;;<7,3,>
"#;
    assert_eq!(
        std::fs::read_to_string(folder.path("log.csv")).unwrap(),
        expected
    );
}

#[test]
fn a_mistake_names_the_file_the_entry_and_the_cause() {
    let folder = Folder::new();
    for (text, from, to, expected) in [
        (
            GRID,
            "[4, 1]",
            "[100000, 100000]",
            "`scenario`: the shape [100000, 100000] has more cells than the limit of 100,000,000",
        ),
        (
            GRID,
            "[4, 1]",
            "[4, -1]",
            "`scenario`: `shape`: `[1]`: invalid value: integer `-1`, expected usize",
        ),
        (
            GRID,
            "[4, 1]",
            "[4]",
            "`scenario`: the origin [-1, 5] needs one coordinate for each of 1 axes",
        ),
        (
            GRID,
            "wrapped",
            "wraped",
            "`scenario`: unknown key `wraped`; did you mean `wrapped`?",
        ),
        (
            GRID,
            "true}",
            "true,}",
            "this is not valid JSON: trailing comma at line 2 column 68",
        ),
        (
            GRID,
            "\"slow\"",
            "\"source\"",
            "the key `source` is given twice at line 7 column 12",
        ),
        (
            GRID,
            "{\"value\": 9}",
            "{\"value\": \"9\"}",
            "entry `source`: `state`: `value`: invalid type: string \"9\", expected f64",
        ),
        (
            GRID,
            "{\"delay\": 4}",
            "{\"delay\": null}",
            "entry `slow`: `config`: `Flood`: missing field `delay`",
        ),
        (
            GRID,
            "\"Still\"",
            "\"Rock\"",
            "entry `source`: `model`: unknown variant `Rock`, expected one of `Still`",
        ),
        (
            GRID,
            "\"cell_type\"",
            "\"delay\"",
            "entry `default`: `delay`: unknown variant `old`, expected one of `inertial`, `transport`, `hybrid`",
        ),
        (
            GRID,
            "[[2, 5]]",
            "[[3, 5]]",
            "entry `slow`: `cell_map`: there is no cell (3,5): the grid runs from (-1,5) to (2,5)",
        ),
        (
            GRID,
            "[[2, 5]]",
            "[[-1, 5]]",
            "entry `slow`: `cell_map`: the cell (-1,5) is in the entry `source` too",
        ),
        (
            GRID,
            "4}, \"neighborhood",
            "4}, \"neighbourhood",
            "entry `slow`: unknown key `neighbourhood`; did you mean `neighborhood`?",
        ),
        (
            GRID,
            "taxicab",
            "more",
            "entry `default`: `neighborhood[0]`: unknown type `more`; did you mean `moore`?",
        ),
        (
            GRID,
            "taxicab",
            "minkowski",
            "entry `default`: `neighborhood[0]`: `p` is missing",
        ),
        (
            GRID,
            "[[1, 0]]",
            "[[1]]",
            "entry `slow`: `neighborhood[0]`: the offset [1] needs one number for each of 2 axes",
        ),
        (
            GRID,
            "\"scenario\"",
            "\"grid\"",
            "it describes a grid, but has no `scenario` with a `shape`",
        ),
        (
            GRAPH,
            "\"=a;b\": 1",
            "\"sea\": 1",
            "entry `far`: `neighborhood`: there is no cell `sea`",
        ),
        (
            GRAPH,
            "\"state\": {\"value\": 9},",
            "",
            "entry `lake`: `state`: missing field `value`",
        ),
        (GRAPH, "cells", "cell", "it needs `cells`"),
        ("", "", "", "this is not valid JSON"),
        (
            &"[".repeat(10_000),
            "",
            "",
            "this is not valid JSON: recursion limit exceeded",
        ),
    ] {
        let error = read(&folder, &text.replace(from, to)).err().unwrap();
        assert!(error.starts_with(&format!("s.json: {expected}")), "{error}");
    }
}

#[test]
fn what_is_passed_over_gives_one_warning() {
    let (folder, text) = (
        Folder::new(),
        GRID.replace("\"delay\": 2", "\"dely\": 2")
            .replace("cell_type", "owner")
            .replace("[0, 1, 9]", "[0, 1]"),
    );
    let warnings = Vec::from_iter(
        read(&folder, &text)
            .unwrap()
            .warnings()
            .iter()
            .map(|it| folder.hide(it)),
    );
    let expected = [
        "s.json: entry `default`: the key `owner` is not used",
        "s.json: entry `default`: `dely` in `state` is not used",
        "s.json: `viewer[0]` is not used: 2 colours need 3 breaks, and there are 2",
    ];
    assert_eq!(warnings, expected);
}

#[test]
fn initial_states_come_from_the_files_that_a_scenario_names() {
    let folder = Folder::new();
    folder.with("height.csv", "1;2,5;3;4\n");
    folder.with(
        "land.png",
        crate::maps::png(4, png::ColorType::Grayscale, &[0, 255, 255, 51]),
    );
    let with = |sources: &str| {
        read(
            &folder,
            &GRID.replace(
                "\"viewer\"",
                &format!("\"initial\": [{sources}], \"viewer\""),
            ),
        )
    };
    let space =
        with(r#"{"field": "value", "file": "height.csv"}, {"field": "delay", "file": "land.png"}"#)
            .unwrap()
            .build()
            .unwrap();
    assert_eq!(
        space.states(),
        [
            mark(1.0, 0.0),
            mark(2.5, 1.0),
            mark(3.0, 1.0),
            mark(4.0, 0.2)
        ]
    );
    let colours = r##"{"field": "seen", "file": "land.png", "colors": {"#000000": "rock", "#FFFFFF": "ice", "#333333": "ash"}}"##;
    let space = with(colours).unwrap().build().unwrap();
    assert!(space.states().iter().map(|it| (&*it.seen, it.value)).eq([
        ("rock", 9.0),
        ("ice", 0.0),
        ("ice", 0.0),
        ("ash", 0.0)
    ]));
    for (sources, expected) in [
        (
            &*colours.replace("#333333", "#343434"),
            "land.png: the pixel (3,0): its colour #333333 is not among `colors`",
        ),
        (
            r#"{"field": "vaule", "file": "height.csv"}"#,
            "the state has no field `vaule`",
        ),
        (
            r#"{"field": "seen", "file": "height.csv"}"#,
            "height.csv: the cell (-1,5): `seen`: invalid type: integer `1`, expected a string",
        ),
    ] {
        assert_eq!(
            with(sources).err().unwrap(),
            format!("s.json: `initial`: {expected}")
        );
    }
}
