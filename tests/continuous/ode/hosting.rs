//! ODE models with the rest of the library.

use crate::equations::Equations;
use crate::support::*;
use crate::*;
use devs_core::rand_distr::Exp1;
use devs_core::realtime::{Clock, MockClock, Runner};
use devs_core::stats::Counter;
use devs_core::study::Study;
use serde::{Deserialize, Serialize};

/// Decays at rate 1, and is kicked up by 1 at random, `RATE` times in a unit of time.
#[atomic(inputs(kick), outputs(level: f64))]
#[derive(Clone, Serialize, Deserialize)]
struct Store<const RATE: u32> {
    kicks: Counter,
    state: State,
}

impl<const RATE: u32> Ode for Store<RATE> {
    fn derivatives(&self, _: f64, x: &[f64], dx: &mut [f64]) {
        dx[0] = -x[0];
    }

    fn start(&mut self, _: &mut [f64], cx: &mut Event) {
        let gap = cx.sample::<f64>(Exp1) / f64::from(RATE);
        cx.set_timer(0, gap);
    }

    fn on_timer(&mut self, _: usize, x: &mut [f64], cx: &mut Event) {
        self.on_input(StoreIn::Kick, x, cx);
        self.start(x, cx);
    }

    fn on_input(&mut self, _: StoreIn, x: &mut [f64], _: &mut Event) {
        self.kicks.increment();
        x[0] += 1.0;
    }

    fn outputs(&self, cause: Cause, _: f64, x: &[f64], out: &mut impl Emit<StoreOut>) {
        if cause == Cause::Sample {
            out.emit(StoreOut::Level(x[0]));
        }
    }
}

ode_model!([const RATE: u32] Store<RATE>);

coupled! {
    /// The fixture holds it, so its fields and couplings must stay.
    #[derive(Clone, Serialize, Deserialize)]
    struct Hybrid {
        outputs { impact }
        components { ball: Equations, stores: Vec<Store<2>>, gauge: Gauge<1> }
        couplings {
            ball.impact -> stores[..].kick;
            ball.impact -> self.impact;
            stores[0].level -> gauge.input map |level| Segment::constant(level);
        }
    }
}

fn hybrid() -> Hybrid {
    let store = |method| Store {
        kicks: Counter::default(),
        state: State::new([0.0]).method(method).sample_every(0.25),
    };
    Hybrid {
        ball: Equations::new(BALL),
        stores: METHODS.map(store).into(),
        gauge: Gauge::new(),
    }
}

#[test]
fn all_engines_agree() {
    assert_equivalent(hybrid, 1.5);
}

#[test]
fn runs_are_cloned_and_saved() {
    copies_go_on_alike(
        Simulation::new(hybrid()),
        "hybrid",
        &[0.0, 0.3, 1.1, 2.7],
        3.0,
    );
}

#[test]
fn a_clone_goes_on_alike_after_thousands_of_steps_and_between_two_of_one_instant() {
    for method in METHODS {
        let mut sim = Simulation::new(van_der_pol(
            State::new([2.0, 0.0]).method(method).max_step(1e-3),
            1.0,
        ));
        sim.run_until(4.2).unwrap();
        let late = sim.clone();
        sim.input(4.25, AnyIn::Set(2.0)).unwrap();
        sim.run()
            .stop_when(|model| model.parameter == 2.0)
            .execute()
            .unwrap();
        let mut copies = [late, sim.clone()];
        copies[0].input(4.25, AnyIn::Set(2.0)).unwrap();
        for copy in &mut copies {
            assert_eq!(values(copy, 4.3), values(&mut sim, 4.3));
        }
    }
}

#[test]
fn a_branch_with_another_parameter_keeps_its_past() {
    for method in METHODS {
        let mut sim = Simulation::new(decay(precise([1.0], method).max_step(0.01)));
        sim.run_until(1.0).unwrap();
        for mut branch in [sim.clone(), sim] {
            branch.model_mut().parameter = 2.0;
            // The change counts from the end of the solver's step.
            near(values(&mut branch, 2.0)[0].ln(), -3.0, 0.011);
        }
    }
}

#[test]
fn version_1_opens_and_goes_on() {
    let mut sim = Simulation::<Hybrid>::restore("fixtures/ode_1.save").unwrap();
    assert_eq!(sim.now(), 1.3);
    all_near(&output_times(&mut sim, 3.0), &impacts()[2..], 1e-9);
    let mut whole = Simulation::new(hybrid());
    whole.run_until(3.0).unwrap();
    for (restored, whole) in sim.model().stores.iter().zip(&whole.model().stores) {
        all_near(
            &restored.state.values_at(3.0),
            &whole.state.values_at(3.0),
            1e-4,
        );
    }
}

#[test]
fn an_ode_runs_in_real_time() {
    let (mut sim, clock) = (Simulation::new(Equations::new(BALL)), MockClock::new());
    let (mut runner, mut readings) = (Runner::new(&sim, clock.clone()), Vec::new());
    let note = |_, _| readings.push(clock.now().as_secs_f64());
    runner
        .execute(sim.run().until(3.0).on_output(note))
        .unwrap();
    all_near(&readings, &impacts(), 1e-6);
}

#[test]
fn a_study_finds_an_odes_statistics() {
    let build = || Hybrid {
        stores: hybrid().stores[..1].into(),
        ..hybrid()
    };
    let study = Study::new("shot noise")
        .replications(4)
        .warm_up(10.0)
        .until(210.0);
    let results = study
        .run(|run| run.simulate(&mut Simulation::new(build())))
        .unwrap();
    // By Campbell's theorem, the mean level is the rate of the kicks.
    for measure in ["stores[0].kicks.rate", "gauge.signal.mean"] {
        near(
            results.points[0]
                .estimate(measure)
                .unwrap()
                .tally
                .mean()
                .unwrap(),
            2.0,
            0.2,
        );
    }
}

#[test]
fn the_report_draws_curves_between_steps() {
    for method in METHODS {
        let ball = Equations {
            ball: BALL,
            state: State::new([1.0, 0.0]).method(method),
        };
        follows_the_ball(&curve(ball, 1.0, ("", "state.x0")).1);
    }
}
