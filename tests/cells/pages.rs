//! Reports with a player. `.ci/browser` opens them.

use crate::epidemic::Epidemic;
use crate::example;
use crate::rules::*;
use devs_cells::prelude::*;
use devs_core::observe::Filter;
use devs_core::report::{Report, Reporter};
use std::path::Path;

fn page<R: Rule>(name: &str, space: devs_cells::Builder<R>, until: R::Time) -> String {
    let (mut sim, filter) = (Simulation::new(space.build().unwrap()), Filter::all());
    let mut reporter = Reporter::new(&mut sim, &filter);
    sim.run()
        .until(until)
        .observe(&filter, &mut reporter)
        .execute()
        .unwrap();
    let (html, folder) = (
        Report::of_run(&reporter, &sim).to_html(),
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("pages"),
    );
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join(format!("cells_{name}.html")), &html).unwrap();
    html
}

#[test]
fn every_sort_of_space_has_a_page() {
    let awkward = "=</script><b id=\"x\">";
    let graph = Space::graph(
        ["lake", awkward, "sea"],
        Probe::Flood { delay: 1.0 },
        Mark::default(),
    )
    .state(0, mark(9.0, 0.0));
    let hexagons = Space::grid(
        [12, 10],
        Neighbourhood::hexagonal(1, 1.0),
        Probe::Flood { delay: 1.0 },
        Mark::default(),
    );
    let grid = flood([6, 4], 9.0).colours(
        "value",
        Palette::classes(
            [0.0, 0.5, 7.5, 9.0],
            [[200, 100, 0], [0, 200, 200], [0, 0, 255]],
        ),
    );
    for html in [
        page("grid", grid, 10.0),
        page("graph", graph.link(1, 0, 1.0).link(2, 1, 1.0), 5.0),
        page(
            "hexagons",
            hexagons.origin([-5, -5]).state([0, 0], mark(5.0, 0.0)),
            5.0,
        ),
        page(
            "layers",
            Scenario::<Epidemic>::read(example("hybrid"))
                .unwrap()
                .into_builder(),
            40.0,
        ),
        page("life", life([20, 20], GLIDER).wrapped(), Ticks(80)),
    ] {
        assert!(
            html.contains("\"animations\":[{")
                && !html.contains(awkward)
                && html.contains("\"notes\":[]")
        );
    }
}

#[test]
fn a_space_too_large_for_the_page_is_thinned_and_says_so() {
    let noise = Space::grid(
        [128, 128],
        Neighbourhood::moore(0, 0.0),
        Probe::Dice,
        Mark::default(),
    );
    let html = page("noise", noise, 55.0);
    assert!((500_000..5_000_000).contains(&html.len()), "{}", html.len());
    assert!(
        html.contains("One cell in 2 along each axis is shown, 4096 of 16384.")
            && html.contains("are rounded down to 4096 levels")
    );
}
