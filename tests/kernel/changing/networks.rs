use super::{Phone, phone};
use crate::support::Script;
use devs_core::network::{Builder, Change, Mistakes, Network};
use devs_core::observe::{Filter, Record};
use devs_core::population::Population;
use devs_core::prelude::*;
use devs_core::{Stream, WarningKind};

fn on_interpreters(build: impl Fn() -> Builder, test: impl Fn(Simulation<Network>)) {
    for &formalism in Formalism::ALL {
        let new = || Simulation::new(build().build().unwrap()).formalism(formalism);
        test(new().engine(Engine::Flat));
        test(new().engine(Engine::Hierarchical));
        test(new().compose::<Phone>());
    }
}

/// `a` rings 1 at every whole time, and `b` rings 2 at every even one. `b` wins ties.
fn pair() -> Builder {
    let mut builder = Network::builder("Pair");
    builder
        .component("a", phone(1.0, 1))
        .component("b", phone(2.0, 2));
    builder
        .component("log", Script::default())
        .select(["b", "a"]);
    builder.couple("a.ring", "log.put");
    builder.couple("b.ring", "log.put");
    builder
}

/// Puts `c`, which rings 3 after every 1.25, in the place of `a`.
fn replacement(path: &str) -> Change {
    let mut change = Change::within(path);
    change.remove("a").component("c", phone(1.25, 3));
    change.couple("c.ring", "log.put");
    change
}

fn heard(sim: &Simulation<Network>, path: &str) -> Vec<(f64, i64)> {
    sim.model().get::<Script>(path).unwrap().got.clone()
}

const AFTER_REPLACEMENT: [(f64, i64); 5] = [(1.0, 1), (2.0, 2), (2.75, 3), (4.0, 2), (4.0, 3)];

#[test]
fn a_network_gains_and_loses_components_between_runs() {
    on_interpreters(pair, |mut sim| {
        sim.run_until(1.5).unwrap();
        sim.change(replacement("")).unwrap();
        sim.run_until(4.0).unwrap();
        assert_eq!(heard(&sim, "log"), AFTER_REPLACEMENT);
        assert!(sim.model().get::<Phone>("a").is_none());
        let new = sim.model().get::<Phone>("c").unwrap();
        assert_eq!((new.born, new.loudness.mean(4.0)), (1.5, Some(3.0)));
        for name in ["b", "c"] {
            let mut stream = Stream::new(0, 0, name);
            let draws = [(); 2].map(|()| stream.random::<u64>());
            assert_eq!(sim.model().get::<Phone>(name).unwrap().draws, draws);
        }
    });
}

#[test]
fn a_coupling_can_be_taken_away_also_before_the_first_run() {
    on_interpreters(pair, |mut sim| {
        let mut change = Change::new();
        change.uncouple("a.ring", "log.put");
        sim.change(change).unwrap();
        sim.run_until(3.0).unwrap();
        assert_eq!(heard(&sim, "log"), [(2.0, 2)]);
    });
}

#[test]
fn a_refused_change_names_every_mistake_and_leaves_the_run_as_it_was() {
    on_interpreters(pair, |mut sim| {
        sim.run_until(0.5).unwrap();
        let mut change = replacement("");
        change
            .remove("z")
            .uncouple("b.ring", "a.hear")
            .component("b", phone(1.0, 0));
        change.couple("a.ring", "log.put");
        change.couple("b.ring", "log.put");
        let mistakes = sim.change(change).unwrap_err();
        let expected = [
            "there is no component `z` (there are `a`, `b`, `log`)",
            "the coupling `b.ring -> a.hear`: there is none to take away",
            "the component `b` is declared twice",
            "the coupling `a.ring -> log.put`: there is no component `a` (there are `b`, `log`, `c`, `b`)",
            "the coupling `b.ring -> log.put`: it is declared twice",
        ];
        assert_eq!(
            Vec::from_iter(mistakes.iter().map(|it| &it.message)),
            expected
        );
        let elsewhere = sim.change(Change::within("log")).unwrap_err();
        assert_eq!(
            elsewhere.to_string(),
            "in `log`: there is no network here that could change"
        );
        sim.run_until(1.5).unwrap();
        assert_eq!(heard(&sim, "log"), [(1.0, 1)]);
    });
}

#[test]
fn only_parallel_devs_lets_a_change_couple_a_component_to_itself() {
    for &formalism in Formalism::ALL {
        let mut sim = Simulation::new(pair().build().unwrap()).formalism(formalism);
        let mut change = Change::new();
        change.couple("a.ring", "a.hear");
        assert_eq!(sim.change(change).is_ok(), formalism == Formalism::Parallel);
    }
}

/// At 1.5 asks twice for the replacement. The second is refused, since `a` is gone by then.
#[atomic(inputs(changed, refused: Mistakes), outputs(change: Change))]
#[derive(Default)]
struct Controller {
    path: &'static str,
    has_asked: bool,
    answers: Vec<(f64, usize)>,
}

impl Atomic for Controller {
    fn ta(&self) -> f64 {
        if self.has_asked { NEVER } else { 1.5 }
    }

    fn output(&self, out: &mut impl Emit<ControllerOut>) {
        for _ in 0..2 {
            out.emit(ControllerOut::Change(replacement(self.path)));
        }
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.has_asked = true;
    }

    fn delta_ext(&mut self, input: ControllerIn, cx: &mut Context) {
        self.answers.push(match input {
            ControllerIn::Changed => (cx.now(), 0),
            ControllerIn::Refused(mistakes) => (cx.now(), mistakes.len()),
        });
    }
}

fn controlled(mut builder: Builder, path: &'static str) -> Builder {
    builder.component(
        "controller",
        Controller {
            path,
            ..Controller::default()
        },
    );
    builder
        .executive("structure")
        .couple("controller.change", "structure.change");
    builder
}

#[test]
fn a_model_changes_its_network_and_hears_the_answers() {
    let build = || {
        let mut builder = controlled(pair(), "");
        builder.couple("structure.changed", "controller.changed");
        builder.couple("structure.refused", "controller.refused");
        builder
    };
    on_interpreters(build, |mut sim| {
        let mut records: Vec<Record> = Vec::new();
        sim.run()
            .until(3.0)
            .observe(&Filter::all(), &mut records)
            .execute()
            .unwrap();
        let mut sim = sim.engine(Engine::Hierarchical);
        sim.run()
            .until(4.0)
            .observe(&Filter::all(), &mut records)
            .execute()
            .unwrap();
        assert_eq!(heard(&sim, "log"), AFTER_REPLACEMENT);
        // `a` is unknown, `c` is there twice, and so is its coupling.
        assert_eq!(
            sim.model().get::<Controller>("controller").unwrap().answers,
            [(1.5, 0), (1.5, 3)]
        );
        let changes = records
            .iter()
            .filter_map(|it| Some((it.kind.name(), &*it.model, it.size()?)));
        assert_eq!(
            Vec::from_iter(changes),
            [("left", "a", 4), ("joined", "c", 5)]
        );
        let rings = records
            .iter()
            .filter(|it| it.port.as_deref() == Some("ring"));
        assert_eq!(
            Vec::from_iter(rings.map(|it| &*it.model)),
            ["a", "b", "c", "b", "c"]
        );
        let paths = Vec::from_iter(sim.states().into_iter().map(|it| it.0));
        assert_eq!(paths, ["b", "log", "controller", "structure", "c"]);
        assert_eq!(sim.warnings(), []);
    });
}

#[test]
fn a_change_reaches_a_nested_network_and_an_unheard_refusal_is_a_warning() {
    let build = || {
        let mut builder = Network::builder("Plant");
        builder.collection("lines", [pair(), pair()]);
        controlled(builder, "lines[1]")
    };
    on_interpreters(build, |mut sim| {
        sim.run_until(4.0).unwrap();
        assert_eq!(heard(&sim, "lines[1].log"), AFTER_REPLACEMENT);
        assert_eq!(heard(&sim, "lines[0].log").len(), 6);
        let [warning] = &sim.warnings()[..] else {
            panic!()
        };
        assert_eq!(
            (warning.kind(), warning.subject()),
            (WarningKind::RefusedChange, "structure")
        );
    });
}

#[test]
fn a_network_can_have_a_population() {
    let build = || {
        let mut builder = pair();
        builder.population("echoes", <Population<Phone>>::new());
        builder
            .couple("b.ring", "echoes.add")
            .map(|word: i64| phone(2.5, 10 * word));
        builder
            .couple("a.ring", "echoes[..].hear")
            .filter(|_: &i64| false);
        builder
            .couple("echoes.added", "echoes.hear")
            .index(|_, &number: &usize| number)
            .replace(|| 7_i64);
        builder
            .couple("echoes[..].ring", "log.put")
            .map_indexed(|number, word: i64| word + number as i64);
        builder
            .couple("echoes[..].ring", "echoes.remove")
            .map_indexed(|number, _: i64| number);
        builder
    };
    on_interpreters(build, |mut sim| {
        sim.run_until(7.0).unwrap();
        let echoes = heard(&sim, "log").into_iter().filter(|it| it.1 >= 20);
        assert_eq!(Vec::from_iter(echoes), [(4.5, 20), (6.5, 21)]);
        assert_eq!(
            sim.model().get::<Phone>("echoes[2]").unwrap().got,
            [(6.0, 7)]
        );
        assert!(sim.model().get::<Phone>("echoes[1]").is_none());
    });
}
