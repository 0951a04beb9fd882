//! A space among other models, and in studies.

use crate::rules::*;
use devs_cells::prelude::*;
use devs_core::study::Study;
use serde::{Deserialize, Serialize};

/// Fills the first two cells, 2.5 after water has reached the gauge.
#[atomic(inputs(alarm: Vec<i32>), outputs(fill))]
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Warden {
    pub alarms: Vec<(f64, Vec<i32>)>,
    is_called: bool,
}

impl Atomic for Warden {
    fn ta(&self) -> f64 {
        if self.is_called { 2.5 } else { NEVER }
    }

    fn output(&self, out: &mut impl Emit<WardenOut>) {
        out.emit(WardenOut::Fill);
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.is_called = false;
    }

    fn delta_ext(&mut self, WardenIn::Alarm(position): WardenIn, cx: &mut Context) {
        self.alarms.push((cx.now(), position));
        self.is_called = true;
    }
}

coupled! {
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Valley {
        components { land: Space<Probe>, warden: Warden }
        couplings {
            land.published -> warden.alarm filter |it| it.outlet == "gauge" && it.state.value > 0.0 map |it| it.position;
            warden.fill -> land.put map |_| ("spring".into(), mark(20.0, NEVER));
        }
    }
}

fn valley() -> Valley {
    let land = flood([6, 1], 9.0)
        .outlet("gauge", [[3, 0]])
        .outlet("other", [4])
        .inlet("spring", [0, 1]);
    Valley {
        land: land.build().unwrap(),
        warden: Warden::default(),
    }
}

#[test]
fn chosen_cells_send_and_receive_on_every_engine() {
    for (&formalism, &engine) in Formalism::ALL
        .iter()
        .flat_map(|it| Engine::ALL.iter().map(move |engine| (it, engine)))
    {
        let mut sim = Simulation::new(valley())
            .formalism(formalism)
            .engine(engine);
        sim.run_until(NEVER).unwrap();
        assert_eq!(
            (sim.now(), &sim.model().warden.alarms[..]),
            (5.5, &[(3.0, vec![3, 0])][..])
        );
        assert_eq!(values(&sim.model().land), [20.0, 20.0, 7.0, 6.0, 5.0, 4.0]);
    }
}

#[test]
fn a_study_reads_each_measure_over_the_cells_after_the_warm_up() {
    let results = Study::new("valley")
        .warm_up(1.0)
        .until(5.0)
        .replications(2)
        .run(|run| run.simulate(&mut Simulation::new(valley())))
        .unwrap();
    // From time 1 there are 3 wet cells, and one more in each unit of time.
    let means = ["value", "mean", "min", "max"].map(|figure| {
        results.points[0]
            .estimate(&format!("land.cells.wet.{figure}"))
            .unwrap()
            .values[0]
    });
    assert_eq!(means, [6.0, 4.5, 3.0, 6.0].map(Some));
}

#[test]
fn a_clone_draws_as_the_original_does_until_it_is_seeded_again() {
    let dice = Space::grid(
        [3],
        Neighbourhood::moore(0, 0.0),
        Probe::Dice,
        Mark::default(),
    );
    let mut sim = Simulation::new(dice.build().unwrap());
    sim.run_until(2.0).unwrap();
    let [same, other, original] = [sim.clone(), sim.clone().seed(0), sim].map(|mut sim| {
        sim.run_until(3.0).unwrap();
        values(sim.model())
    });
    assert!(same == original && other != original);
}

#[test]
fn a_rule_can_be_changed_between_steps() {
    let mut sim = Simulation::new(flood([5], 9.0).build().unwrap());
    sim.run_until(1.0).unwrap();
    sim.model_mut().rules_mut()[0] = Probe::Flood { delay: 10.0 };
    sim.run_until(NEVER).unwrap();
    assert_eq!(sim.now(), 22.0);
}
