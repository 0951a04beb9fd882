//! Populations in studies and saved runs, with blocks for members.

use crate::{assert_near, everywhere};
use devs_core::equivalence::compare;
use devs_core::population::{Links, Population};
use devs_core::prelude::*;
use devs_core::rand_distr::Exp;
use devs_core::stats::{Histogram, Proportion, Quantiles};
use devs_core::study::{Sample, Study};
use devs_models::blocks::{Fixed, Sink, Source, Ticket};
use serde::{Deserialize, Serialize};

const FIXTURE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/study/fixtures/population_1.save"
);

/// Stays for an exponential time with a mean of 2, which it notes as it ends, and then again.
#[atomic(inputs(nudge), outputs(ended))]
#[derive(Clone, Serialize, Deserialize)]
struct Visit {
    length: f64,
    lengths: Quantiles,
    binned: Histogram,
    long: Proportion,
    nudges: u32,
}

fn visit() -> Visit {
    Visit {
        length: 0.0,
        lengths: Quantiles::default(),
        binned: Histogram::new(0.0, 40.0, 200),
        long: Proportion::default(),
        nudges: 0,
    }
}

impl Atomic for Visit {
    fn init(&mut self, cx: &mut Context) {
        self.length = cx.sample(Exp::new(0.5).unwrap());
    }

    fn ta(&self) -> f64 {
        self.length
    }

    fn output(&self, out: &mut impl Emit<VisitOut>) {
        out.emit(VisitOut::Ended);
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.lengths.record(self.length);
        self.binned.record(self.length);
        self.long.record(self.length > 2.0);
        self.init(cx);
    }

    fn delta_ext(&mut self, _: VisitIn, cx: &mut Context) {
        self.nudges += 1;
        cx.keep_schedule();
    }
}

coupled! {
    /// Visitors stay in the hall and then in the shop. One who leaves the hall nudges the next to come.
    #[derive(Clone, Serialize, Deserialize)]
    struct Museum {
        components { door: Source<Exp<f64>>, hall: Population<Visit>, shop: Population<Visit> }
        links { follows: hall -> hall }
        couplings {
            door.out -> hall.add map |_| visit();
            hall.added -> follows.link filter |&number| number > 0 map |number| (number - 1, number);
            hall[number].ended -> hall[in self.follows.targets(number)].nudge;
            hall[number].ended -> hall.remove map |_| number;
            hall.left -> shop.admit;
            shop[number].ended -> shop.remove map |_| number;
        }
    }
}

fn museum() -> Museum {
    Museum {
        door: Source::new(Exp::new(3.0).unwrap()),
        hall: Population::new(),
        shop: Population::new(),
        follows: Links::new(),
    }
}

/// Each room is M/M/∞: it holds 3 · 2 on average, and 1 - e^(-t/2) of the stays are shorter than t.
#[test]
fn a_study_estimates_measures_over_all_members() {
    let study = Study::new("museum")
        .warm_up(30.0)
        .until(630.0)
        .replications(4)
        .progress(false);
    let results = study
        .run(|run| run.simulate(&mut Simulation::new(museum())))
        .unwrap();
    let mean = |name: &str| results.points[0].estimate(name).unwrap().tally.mean();
    for room in ["hall", "shop"] {
        assert_near(mean(&format!("{room}.size.mean")), 6.0, 0.35);
        assert_near(mean(&format!("{room}.left.rate")), 3.0, 0.15);
        assert_near(mean(&format!("{room}[..].lengths.count")), 1800.0, 90.0);
        assert_near(mean(&format!("{room}[..].lengths.std_dev")), 2.0, 0.15);
        assert_near(
            mean(&format!("{room}[..].lengths.p50")),
            2.0 * 2.0_f64.ln(),
            0.1,
        );
        assert_near(
            mean(&format!("{room}[..].binned.p90")),
            2.0 * 10.0_f64.ln(),
            0.3,
        );
        assert_near(
            mean(&format!("{room}[..].long.fraction")),
            (-1.0_f64).exp(),
            0.025,
        );
    }
}

#[test]
fn a_run_that_is_saved_after_every_step_goes_on_as_the_unbroken_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("museum.save");
    for &formalism in Formalism::ALL {
        let [mut whole, mut broken] =
            [(); 2].map(|()| Simulation::new(museum()).formalism(formalism));
        for &engine in Engine::ALL.iter().cycle().take(36) {
            whole.step().unwrap();
            broken.step().unwrap();
            broken.save(&path).unwrap();
            broken = Simulation::restore(&path).unwrap().engine(engine);
        }
        assert!(whole.model().shop.created() > 1);
        assert!(compare(&mut whole, &mut broken, 8.0).unwrap().steps > 30);
        assert_eq!(Sample::of(&whole), Sample::of(&broken));
    }
}

/// It was saved while a member was on its way from the hall to the shop.
#[test]
fn a_file_of_version_1_is_restored() {
    let mut unbroken = Simulation::new(museum());
    unbroken
        .run()
        .stop_when(|museum| museum.hall.created() - museum.hall.len() == 4)
        .execute()
        .unwrap();
    let mut restored = Simulation::<Museum>::restore(FIXTURE).unwrap();
    assert_eq!(restored.model().shop.created(), 3);
    assert!(compare(&mut unbroken, &mut restored, 12.0).unwrap().steps > 50);
    assert_eq!(Sample::of(&unbroken), Sample::of(&restored));
}

#[test]
fn members_whose_numbers_are_out_of_order_are_refused() {
    let text = r#"{"members": [[1, 0], [1, 0]], "created": 2, "limit": 9, "is_due": false, "news": [],
        "size": {"value": 0, "changed": 0, "start": 0, "area": 0, "min": 0, "max": 0}, "past": {"start": 0, "all": {}},
        "joined": {"count": 0, "start": 0}, "left": {"count": 0, "start": 0}, "dropped": {"count": 0, "start": 0}}"#;
    let refusal = serde_json::from_str::<Population<u8>>(text).unwrap_err();
    assert!(refusal.to_string().contains("must ascend"), "{refusal}");
}

coupled! {
    struct Shops {
        inputs { open: Source<Fixed> }
        outputs { job: Ticket }
        components { sources: Population<Source<Fixed>>, sink: Sink }
        couplings { self.open -> sources.add; sources[..].out -> sink.job, self.job; }
    }
}

#[test]
fn a_source_that_joins_late_counts_gaps_from_then_and_keeps_its_first_time() {
    let shops = || Shops {
        sources: Population::new(),
        sink: Sink::new(),
    };
    everywhere(shops, |mut sim| {
        sim.input(10.0, ShopsIn::Open(Source::new(Fixed(3.0))))
            .unwrap();
        sim.input(10.0, ShopsIn::Open(Source::new(Fixed(3.0)).first_at(11.0)))
            .unwrap();
        let mut born = Vec::new();
        sim.run()
            .until(15.0)
            .on_output(|time, ShopsOut::Job(job)| born.push((time, job.born)))
            .execute()
            .unwrap();
        assert_eq!(born, [(11.0, 11.0), (13.0, 13.0), (14.0, 14.0)]);
    });
}
