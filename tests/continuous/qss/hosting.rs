//! Diagrams with the rest of the library.

use crate::diagram::Diagram;
use crate::support::*;
use crate::tank::{Balance, Plant};
use devs_continuous::blocks::Qss;
use devs_continuous::prelude::*;
use devs_core::realtime::{Clock, MockClock, Runner};
use devs_core::study::Study;
use serde::{Deserialize, Serialize};

const QUANTUM: Quantum = Quantum::new(1e-3, 1e-3);

coupled! {
    /// T' = (outdoors - T) / 10 + heating, with a thermostat from 19 to 21.
    #[derive(Clone, Serialize, Deserialize)]
    struct House {
        inputs { outdoors: Segment<2> }
        components { air: Liqss2, thermostat: Hysteresis<2>, rate: Sum<2, 3> }
        couplings {
            self.outdoors -> rate.input map |it| (0, it);
            air.out -> rate.input map |it| (1, it);
            air.out -> thermostat.input;
            thermostat.out -> rate.input map |it| (2, it);
            rate.out -> air.derivative;
        }
    }

    /// Every kind of block. The fixture holds it, so its fields and couplings must stay.
    #[derive(Clone, Serialize, Deserialize)]
    struct Everything {
        outputs { alarm }
        components {
            step: Step<2>,
            ramp: Ramp<2>,
            sine: Sine<2>,
            product: Product<2>,
            switch: Switch<2>,
            delay: Delay<2>,
            houses: Vec<House>,
            pid: Pid<2>,
            level: Qss2,
            balance: Function<2, 2, Balance>,
            sensor: SampleHold<2>,
            crossing: Crossing<2>,
            gauge: Gauge<2>,
            lag: Linear<2, 1>,
        }
        couplings {
            ramp.out -> product.left;
            sine.out -> product.right;
            sine.out -> switch.control;
            product.out -> switch.above;
            step.out -> switch.below;
            switch.out -> delay.input;
            delay.out -> houses[..].outdoors;
            delay.out -> crossing.input;
            crossing.rises -> self.alarm;

            level.out -> sensor.input;
            sensor.out -> pid.error map |level| 1.0 - level;
            pid.out -> balance.input map |flow| (0, flow);
            level.out -> balance.input map |level| (1, level);
            balance.out -> level.derivative;
            level.out -> lag.input map |level| (0, level);
            lag.out -> gauge.input;
        }
    }
}

fn house(temperature: f64, quantum: Quantum) -> House {
    House {
        air: Liqss2::new(temperature, quantum),
        thermostat: Hysteresis::new(19.0, 21.0).outputs(3.0, 0.0),
        rate: Sum::new([0.1, -0.1, 1.0]),
    }
}

fn everything() -> Everything {
    Everything {
        step: Step::new(3.0, -1.0, -2.0),
        ramp: Ramp::new(1.0, 1.0, QUANTUM),
        sine: Sine::new(1.0, 4.0, QUANTUM),
        product: Product::new(QUANTUM),
        switch: Switch::new(0.5),
        delay: Delay::new(0.25).initial(-1.0),
        houses: [18.0, 20.0, 20.0, 22.0].map(|it| house(it, QUANTUM)).into(),
        pid: Pid::new(1.0, 0.2, QUANTUM)
            .derivative(0.1, 0.2)
            .limits(0.0, 0.5, 2.0),
        level: Qss2::new(0.0, QUANTUM),
        balance: Function::new(Balance, QUANTUM),
        sensor: SampleHold::every(0.5),
        crossing: Crossing::new(0.0),
        gauge: Gauge::new(),
        lag: Linear::new(0.0, -2.0, [2.0], QUANTUM),
    }
}

#[test]
fn all_engines_agree() {
    assert_equivalent(everything, 5.0);
}

#[test]
fn a_thermostat_cycles_as_the_formula_says() {
    let mut sim = Simulation::new(house(19.0, Quantum::absolute(1e-6)));
    sim.input(0.0, HouseIn::Outdoors(Segment::constant(0.0)))
        .unwrap();
    // Towards 30 until 21, and then towards 0 until 19.
    let (heating, cooling) = (10.0 * (11.0_f64 / 9.0).ln(), 10.0 * (21.0_f64 / 19.0).ln());
    let time = 5.0 * (heating + cooling) + heating + 0.5;
    sim.run_until(time).unwrap();
    near(
        sim.model().air.value_at(time),
        21.0 * (-0.05_f64).exp(),
        1e-4,
    );
    assert!(sim.model().thermostat.is_high());
}

#[test]
fn runs_are_cloned_and_saved() {
    copies_go_on_alike(
        Simulation::new(everything()),
        "everything",
        &[0.0, 0.3, 2.0],
        5.0,
    );
}

#[test]
fn version_1_opens_and_goes_on() {
    let mut sim = Simulation::<Everything>::restore("fixtures/blocks_1.save").unwrap();
    assert_eq!(sim.now(), 2.6);
    // The sine passes one half a third into each period, and the delay adds a quarter.
    all_near(
        &output_times(&mut sim, 10.0),
        &[4.0 + 7.0 / 12.0, 8.0 + 7.0 / 12.0],
        2e-3,
    );
    let mut whole = Simulation::new(everything());
    whole.run_until(10.0).unwrap();
    let read = |it: &Everything| {
        [
            it.level.value_at(10.0),
            it.houses[3].air.value_at(10.0),
            it.gauge.mean(10.0).unwrap(),
        ]
    };
    all_near(&read(sim.model()), &read(whole.model()), 1e-2);
}

#[test]
fn a_diagram_runs_in_real_time() {
    let (mut sim, clock) = (
        Simulation::new(Diagram::<3, Qss>::new(BALL, QUANTUM)),
        MockClock::new(),
    );
    let (mut runner, mut readings) = (Runner::new(&sim, clock.clone()), Vec::new());
    let note = |_, _| readings.push(clock.now().as_secs_f64());
    runner
        .execute(sim.run().until(3.0).on_output(note))
        .unwrap();
    all_near(&readings, &impacts(), 1e-6);
}

#[test]
fn a_study_of_the_tank_finds_its_set_point_and_its_pumps_down_time() {
    let study = Study::new("tank")
        .replications(4)
        .warm_up(100.0)
        .until(1100.0);
    let study = study.sweep("life", [1e12, 8.0]);
    let results = study.run(|run| {
        run.simulate(&mut Simulation::new(Plant::new(
            2.0,
            1.0,
            run.float("life")?,
            2.0,
        )))
    });
    let results = results.unwrap();
    let mean = |point: usize, measure| {
        results.points[point]
            .estimate(measure)
            .unwrap()
            .tally
            .mean()
            .unwrap()
    };
    for figure in ["gauge.signal.mean", "gauge.signal.min", "gauge.signal.last"] {
        near(mean(0, figure), 2.0, 1e-3);
    }
    near(mean(1, "pump.down.mean"), 2.0 / (8.0 + 2.0), 0.04);
    assert!(mean(1, "gauge.signal.min") < 1.5);
}

/// `.ci/browser` opens the page.
#[test]
fn pages_draw_curves_between_events() {
    let (report, points) = curve(
        Diagram::<3, Qss>::new(BALL, QUANTUM),
        1.0,
        ("height", "state"),
    );
    follows_the_ball(&points);
    let folder = format!("{}/pages", env!("CARGO_TARGET_TMPDIR"));
    std::fs::create_dir_all(&folder).unwrap();
    report.write(format!("{folder}/ball.html")).unwrap();
}

#[test]
fn a_thinned_curve_keeps_its_peaks() {
    let (_, points) = curve(Sine::<3>::new(1.0, 1.0, QUANTUM), 400.0, ("", "out"));
    assert!(points.len() <= 1 << 14);
    let peaks = points
        .iter()
        .filter(|point| point.1 > 0.998)
        .map(|point| point.0 as usize);
    assert_eq!(std::collections::BTreeSet::from_iter(peaks).len(), 400);
}
