//! Writes the files that `.ci/browser` opens.

use crate::models::{AWKWARD, awkward, plant, refusing, reported};
use crate::{diagrams, reports};
use devs_core::calendar::{Calendar, TimeUnit};
use devs_core::diagram::{Diagram, Format};
use devs_core::observe::Filter;
use devs_core::prelude::*;
use devs_core::report::Report;
use devs_models::blocks::{Delay, DelayIn, Fixed, Ticket};
use devs_models::csma_cd::{Bits, CsmaCd};
use devs_models::queue::Ssq;
use devs_models::ring::{Exponential, Ring};
use std::fs;
use std::path::Path;

#[test]
fn every_sort_of_page_and_diagram_can_be_written() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pages");
    fs::create_dir_all(&folder).unwrap();
    let all = &Filter::all();
    let (queue, ethernet) = (Ssq::<f64>::with_jobs(200), CsmaCd::new(8, 0.6));
    let ring = Ring::<Exponential, false>::with_cells(1000);
    for (name, diagram) in [
        ("queue", Diagram::of(&queue)),
        ("csma_cd", Diagram::of(&ethernet)),
        ("ring", Diagram::of(&ring)),
        ("tangle", Diagram::of(&diagrams::tangle(2))),
        ("awkward", Diagram::of(awkward().model())),
    ] {
        for &format in Format::ALL {
            fs::write(
                folder.join(name).with_extension(format.name()),
                diagram.render(format),
            )
            .unwrap();
        }
    }
    let mut waiting = Simulation::new(Delay::<Fixed>::new(Fixed(1.0)));
    let (number, born) = (0, 9.0);
    waiting
        .input(born, DelayIn::Job(Ticket { number, born }))
        .unwrap();
    // The clocks go forward after three hours.
    let night = Calendar::new()
        .unit(TimeUnit::Hours)
        .time_zone("Europe/Berlin");
    let night = night.unwrap().origin("2024-03-30 23:00").unwrap();
    for (name, report) in [
        (
            "queue",
            reported(Simulation::new(queue).seed(42), 100.0, all).parameter("jobs", 200),
        ),
        (
            "csma_cd",
            reported(Simulation::new(ethernet), Bits::from_f64(50_000.0), all),
        ),
        ("ring", reported(Simulation::new(ring), 10.0, all)),
        ("thinned", reported(reports::spiky(), 40_000.0, all)),
        ("fault", reported(refusing(Some(20)), NEVER, all)),
        ("warned", reported(waiting, 1.0, all)),
        ("dated", reported(plant(), 30.0, all).calendar(&night)),
        ("empty", reported(plant(), 0.0, all)),
        (
            "awkward",
            reported(awkward(), 3.0, all).parameter(AWKWARD, AWKWARD),
        ),
        (
            "study",
            Report::of_study(&reports::study()).diagram(&Diagram::of(plant().model())),
        ),
    ] {
        let path = folder.join(name).with_extension("html");
        report.write(&path).unwrap();
        assert_eq!(fs::read_to_string(path).unwrap(), report.to_html());
    }
}
