//! Saved runs go on as if unbroken, and nothing else is taken for one.

use crate::everywhere;
use devs_core::equivalence::compare;
use devs_core::prelude::*;
use devs_core::rand_distr::Exp;
use devs_core::stats::{BatchMeans, Histogram};
use devs_core::{Stream, Timers, save};
use devs_models::blocks::*;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

const FIXTURE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/study/fixtures/version_1.save"
);

/// Holds what simpler formats lose.
#[atomic(inputs(note: f64))]
#[derive(Clone, Default, Serialize, Deserialize)]
struct Odd {
    notes: Vec<f64>,
    nested: Option<Option<()>>,
    keyed: BTreeMap<(i128, bool), String>,
    own: Stream,
    means: BatchMeans,
    bins: Option<Histogram>,
}

impl Atomic for Odd {
    fn init(&mut self, cx: &mut Context) {
        self.own = cx.substream("own");
        self.notes.extend([NEVER, -NEVER, f64::NAN, -0.0, 5e-324]);
        self.nested = Some(None);
        self.keyed.insert((i128::MIN, true), "\"\r\n\\é ".into());
    }

    fn delta_ext(&mut self, OddIn::Note(note): OddIn, _: &mut Context) {
        self.notes.push(note);
        self.means.record(self.own.random());
    }
}

coupled! {
    #[derive(Clone, Serialize, Deserialize)]
    struct Plant {
        inputs { extra: Ticket, note: f64, open, close }
        components {
            source: Source<Rates>,
            gate: Gate,
            router: Router,
            lanes: Vec<Station<Exp<f64>, Ticket, Exp<f64>>>,
            batch: Batch,
            truck: Delay<Exp<f64>, Vec<Ticket>>,
            split: Split,
            sink: Sink,
            odd: Odd,
        }
        couplings {
            self.extra -> gate.job;
            self.open -> gate.open;
            self.close -> gate.close;
            self.note -> odd.note;
            source.out -> gate.job;
            gate.out -> router.job;
            router.out -> lanes[|m| m.to].job map |m| m.job;
            lanes[_i].out -> batch.job;
            batch.out -> truck.job;
            truck.out -> split.job;
            split.out -> sink.job;
        }
    }
}

fn plant() -> Plant {
    let exp = |rate| Exp::new(rate).unwrap();
    let lane = |queue| Station::new(queue, Servers::new(2, exp(0.8)));
    Plant {
        source: Source::new(Rates::new([(3.0, 5.0), (2.0, 1.0)]).repeating()),
        gate: Gate::open(),
        router: Router::random([1.0, 2.0]),
        lanes: vec![
            lane(Queue::fifo()),
            lane(Queue::lifo().capacity(3).patience(exp(1.0))),
        ],
        batch: Batch::new(3).timeout(0.5),
        truck: Delay::new(exp(0.5)),
        split: Split::new(),
        sink: Sink::new(),
        odd: Odd::default(),
    }
}

fn with_inputs(sim: Simulation<Plant>) -> Simulation<Plant> {
    let mut sim = sim.seed(11).replication(4);
    let inputs = [
        (4.0, PlantIn::Close),
        (6.0, PlantIn::Open),
        (
            6.0,
            PlantIn::Extra(Ticket {
                number: 99,
                born: 6.0,
            }),
        ),
        (9.0, PlantIn::Note(NEVER)),
        (9.0, PlantIn::Note(f64::NAN)),
    ];
    for (time, input) in inputs {
        sim.input(time, input).unwrap();
    }
    sim
}

#[test]
fn a_run_saved_at_random_steps_goes_on_as_the_unbroken_one() {
    let (folder, mut dice) = (tempfile::tempdir().unwrap(), Stream::default());
    let path = folder.path().join("run.save");
    everywhere(plant, |sim| {
        let mut unbroken = with_inputs(sim);
        let mut broken = unbroken.clone();
        while unbroken.now() < 12.0 {
            broken.save(&path).unwrap();
            let engine = Engine::ALL[dice.random_range(0..Engine::ALL.len())];
            broken = Simulation::restore(&path).unwrap().engine(engine);
            // Comparing ends between instants; single steps also stop within one.
            let until = unbroken.now() + dice.random::<f64>();
            compare(&mut unbroken, &mut broken, until).unwrap();
            let steps = dice.random_range(0..9);
            for sim in [&mut unbroken, &mut broken] {
                sim.run().steps(steps).execute().unwrap();
            }
        }
        assert_eq!(unbroken.states(), broken.states());
        assert_eq!(broken.model().odd.notes.len(), 7);
        assert!(broken.model().sink.departures.count() > 5);
    });
}

#[test]
fn a_file_of_version_1_is_restored() {
    let mut unbroken = with_inputs(Simulation::new(plant()).formalism(Formalism::Parallel));
    unbroken.run_until(5.0).unwrap();
    let mut restored = Simulation::<Plant>::restore(FIXTURE).unwrap();
    assert!(compare(&mut unbroken, &mut restored, 12.0).unwrap().steps > 50);
}

fn refusal<M>(restored: Result<M, save::Error>) -> String {
    restored.err().expect("a refusal").to_string()
}

#[test]
fn a_damaged_file_is_refused_and_one_that_an_editor_saved_is_not() {
    let (folder, good) = (
        tempfile::tempdir().unwrap(),
        fs::read_to_string(FIXTURE).unwrap(),
    );
    let path = folder.path().join("run.save");
    let restore = |bytes: &[u8]| {
        fs::write(&path, bytes).unwrap();
        Simulation::<Plant>::restore(&path)
    };
    for place in (0..good.len() - 1).filter(|place| *place < 60 || place % 61 == 0) {
        let mut bytes = good.clone().into_bytes();
        assert!(restore(&bytes[..place]).is_err(), "cut at {place}");
        bytes[place] ^= 4;
        assert!(restore(&bytes).is_err(), "changed at {place}");
    }
    let cases = [
        (
            good.replace("seed:11", "seed:12"),
            "run.save: the file is damaged",
        ),
        (
            good.replace("devs-save 1", "devs-save 2"),
            "format version 2, and this release reads 1",
        ),
        ("time,port\n".into(), "not a saved run"),
    ];
    for (text, expected) in cases {
        let refusal = refusal(restore(text.as_bytes()));
        assert!(refusal.contains(expected), "{refusal}");
    }
    let windows = format!("\u{feff}{}\r\n", good.replace('\n', "\r\n"));
    assert_eq!(restore(windows.as_bytes()).unwrap().now(), 5.0);
}

macro_rules! variant {
    ($module:ident, $time:ty, $field:ident, $($coupling:tt)*) => {
        mod $module {
            use super::*;

            coupled! {
                #[derive(Serialize, Deserialize)]
                pub(super) struct Pair {
                    time { $time }
                    components { split: Split<Ticket, $time>, $field: Sink<Ticket, $time> }
                    couplings { $($coupling)* }
                }
            }
        }
    };
}

variant!(original, Ticks<10>, sink, split.out -> sink.job;);
variant!(unwired, Ticks<10>, sink,);
variant!(renamed, Ticks<10>, exit, split.out -> exit.job;);
variant!(finer, Ticks<100>, sink, split.out -> sink.job;);

#[test]
fn another_models_file_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path: &Path = &folder.path().join("pair.save");
    let mut sim = Simulation::new(original::Pair {
        split: Split::new(),
        sink: Sink::new(),
    });
    sim.run_until(Ticks(7)).unwrap();
    sim.save(path).unwrap();
    assert_eq!(
        Simulation::<original::Pair>::restore(path).unwrap().now(),
        Ticks(7)
    );
    let cases = [
        (
            refusal(Simulation::<Plant>::restore(path)),
            "a run of `Pair`, not of `Plant`",
        ),
        (
            refusal(Simulation::<unwired::Pair>::restore(path)),
            "other components, ports or couplings",
        ),
        (
            refusal(Simulation::<renamed::Pair>::restore(path)),
            "`exit`",
        ),
        (
            refusal(Simulation::<finer::Pair>::restore(path)),
            "another time type",
        ),
    ];
    for (refusal, expected) in cases {
        assert!(refusal.contains(expected), "{refusal}");
    }
}

#[test]
fn a_run_that_cannot_be_saved_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.save");
    fs::write(&path, "old").unwrap();
    let by_function = Simulation::new(Plant {
        router: Router::by(2, |_, _| 0),
        ..plant()
    });
    assert!(refusal(by_function.save(&path)).contains("`Router::by` holds a function"));
    let mut faulted = Simulation::new(Plant {
        batch: Batch::new(0),
        ..plant()
    });
    faulted.start().unwrap_err();
    assert!(refusal(faulted.save(&path)).contains("after its fault: `batch` at time 0"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[atomic]
#[derive(Serialize, Deserialize)]
struct Holder<T: Send + 'static>(T);

impl<T: Send + 'static> Atomic for Holder<T> {
    fn ta(&self) -> f64 {
        NEVER
    }
}

#[test]
fn a_state_is_restored_as_it_was_or_refused_with_the_older_file_kept() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Metres(f64);
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Far { distance: Metres },
        Wide { count: u128 },
        Plain { count: u8 },
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Rough(f32),
        Fine(f64),
        Far(Metres),
    }

    fn is_saved<T>(state: T) -> bool
    where
        T: Clone + PartialEq + Send + Serialize + serde::de::DeserializeOwned + 'static,
    {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.save");
        fs::write(&path, "older").unwrap();
        let saved = Simulation::new(Holder(state.clone())).save(&path);
        match &saved {
            Ok(()) => assert!(Simulation::<Holder<T>>::restore(&path).unwrap().model().0 == state),
            Err(error) => {
                assert!(
                    error.to_string().contains("could not be restored"),
                    "{error}"
                );
                assert_eq!(fs::read_to_string(&path).unwrap(), "older");
            }
        }
        saved.is_ok()
    }

    let distance = Metres(1.5);
    is_saved(Untagged::Far(distance.clone()));
    is_saved(Tagged::Far { distance });
    assert!(!is_saved(Tagged::Wide { count: u128::MAX }));
    assert!(!is_saved(Untagged::Fine(0.1 + 0.2)));
    assert!(is_saved(Tagged::Plain { count: 3 }));
    let table: std::collections::HashMap<u8, u8> = (0..99).zip(1..).collect();
    assert!(is_saved(table));
}

/// Rings for one of a few keys at random, after which it sets two, often for the same time.
#[atomic(time = T)]
#[derive(Clone, Serialize, Deserialize)]
struct Bells<T: Time> {
    timers: Timers<u8, T>,
}

impl<T: Time> Atomic for Bells<T> {
    fn init(&mut self, cx: &mut Context<T>) {
        self.timers.set(99, T::NEVER, cx);
        self.delta_int(cx);
    }

    fn delta_int(&mut self, cx: &mut Context<T>) {
        self.timers.pop(cx);
        for _ in 0..2 {
            let (key, tenths) = (cx.rng().random_range(0..9), cx.rng().random_range(1..4));
            self.timers
                .set(key, T::from_f64(f64::from(tenths) / 10.0), cx);
        }
    }
}

#[test]
fn timers_are_saved_with_their_order() {
    fn check<T: Time + Serialize + serde::de::DeserializeOwned>() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.save");
        let timers = Timers::new();
        let mut unbroken = Simulation::new(Bells::<T> { timers });
        for end in 1..9 {
            unbroken.run().steps(7).execute().unwrap();
            unbroken.save(&path).unwrap();
            let mut restored = Simulation::<Bells<T>>::restore(&path).unwrap();
            assert_eq!(restored.model().timers, unbroken.model().timers);
            let end = T::from_f64(f64::from(end) * 3.0);
            assert!(compare(&mut unbroken, &mut restored, end).unwrap().steps > 9);
        }
    }
    check::<f64>();
    check::<Ticks<10>>();
}

#[test]
fn timers_that_make_no_sense_are_not_read() {
    let read = |text| serde_json::from_str::<Timers<u8>>(text).map_err(|it| it.to_string());
    let timers = read("[[1, 2.5], [7, 0.5]]").unwrap();
    assert!(timers.iter().eq([(&7, 0.5), (&1, 2.5)]));
    assert!(read("[[1, -2.5]]").unwrap_err().contains("-2.5"));
    assert!(read("[[1, 2], [1, 3]]").unwrap_err().contains("same key"));
}
