//! Structure built at run time.

use crate::support::*;
use devs_core::equivalence::compare;
use devs_core::network::{Builder, MAX_DEPTH, Member, Message, Network};
use devs_core::port_type;
use devs_core::prelude::*;

fn on_both_interpreters(build: impl Fn() -> Network, test: impl Fn(Simulation<Network>)) {
    for &formalism in Formalism::ALL {
        for engine in [Engine::Flat, Engine::Hierarchical] {
            test(Simulation::new(build()).formalism(formalism).engine(engine));
        }
    }
}

coupled! {
    struct Declared {
        components { sources: Vec<Script>, adder: Boxed<Relay>, logs: Vec<Script> }
        couplings {
            sources[..].out -> adder.put filter |&value| value != 2;
            sources[1].out -> logs[..].put map |value| -value;
            adder.out -> logs[|value| value % 2].put;
            adder.out -> logs[0].put map |_| 0;
        }
        select { adder }
    }
}

fn declared() -> Declared {
    Declared {
        sources: vec![script(&[(1.0, 1), (0.0, 2)]), script(&[(1.0, 4)])],
        adder: Boxed { inner: relay(10) },
        logs: logs(2),
    }
}

fn built() -> Builder {
    let (parts, mut builder) = (declared(), Network::builder("Built"));
    builder
        .collection("sources", parts.sources)
        .component("adder", parts.adder);
    builder.collection("logs", parts.logs).select(["adder"]);
    builder
        .couple("sources[..].out", "adder.put")
        .filter(|&value: &i64| value != 2);
    builder
        .couple("sources[1].out", "logs[..].put")
        .map(|value: i64| -value);
    builder
        .couple("adder.out", "logs.put")
        .index(|_, &value: &i64| value as usize % 2);
    builder.couple("adder.out", "logs[0].put").replace(|| 0_i64);
    builder
}

#[test]
fn a_network_gives_the_trace_of_the_same_declaration() {
    for &formalism in Formalism::ALL {
        for engine in [Engine::Flat, Engine::Hierarchical] {
            let network = || Simulation::new(built().build().unwrap()).engine(engine);
            for sim in [network(), network().compose::<Boxed<Relay>>()] {
                let mut sim = sim.formalism(formalism);
                compare(
                    &mut Simulation::new(declared()).formalism(formalism),
                    &mut sim,
                    NEVER,
                )
                .unwrap();
                assert_eq!(
                    sim.model()
                        .get::<Script>("logs[1]")
                        .unwrap()
                        .values()
                        .iter()
                        .sum::<i64>(),
                    11 - 4
                );
            }
        }
    }
}

#[test]
fn a_select_function_gets_the_names_of_the_tied() {
    let mut builder = Network::builder("Race");
    for (name, delay, value) in [("a", 1.0, 1), ("b", 2.0, 2), ("c", 1.0, 3)] {
        builder.component(name, script(&[(delay, value)]));
        builder.couple(&format!("{name}.out"), "log.put");
    }
    builder.component("log", script(&[])).select_with(|tied| {
        assert_eq!(tied, ["a", "c"]);
        1
    });
    let mut sim = Simulation::new(builder.build().unwrap());
    sim.run_until(NEVER).unwrap();
    assert_eq!(
        sim.model().get::<Script>("log").unwrap().values(),
        [3, 1, 2]
    );
}

#[test]
fn a_network_cannot_run_composed() {
    let mut sim = Simulation::new(built().build().unwrap()).engine(Engine::Composed);
    assert!(
        sim.start()
            .unwrap_err()
            .to_string()
            .contains("choose the flat or the hierarchical")
    );
}

/// One more level, with the ports of a `Script`.
fn around(inner: impl Member<f64>) -> Builder {
    let mut builder = Network::builder("Level");
    builder
        .input("put", port_type!(i64))
        .output("out", port_type!(i64));
    builder.component("inner", inner);
    builder.couple("self.put", "inner.put");
    builder.couple("inner.out", "self.out");
    builder
}

struct Unique;

type Slip = (fn(&mut Builder) -> &mut dyn std::any::Any, &'static str);

const SLIPS: [Slip; 16] = [
    (
        |net| net.couple("iner.out", "self.out"),
        "there is no component `iner` (there are `inner`, `row`)",
    ),
    (
        |net| net.couple("inner.ot", "self.out"),
        "`inner` has no output `ot` (there are `out`)",
    ),
    (
        |net| net.couple("self.pt", "inner.put"),
        "the network has no input `pt` (there are `put`)",
    ),
    (
        |net| net.couple("inner.put", "row[0].put"),
        "it runs backwards: `put` is an input of `inner`",
    ),
    (
        |net| net.couple("inner.out", "self.out"),
        "it is declared twice",
    ),
    (
        |net| net.couple("self.put", "self.out"),
        "an input cannot lead straight to the model's own output",
    ),
    (
        |net| net.couple("inner.out", "row[2].put"),
        "index 2 is out of range: `row` has 2 elements",
    ),
    (
        |net| net.couple("inner.out", "row[x].put"),
        "`x` is not an index",
    ),
    (
        |net| net.couple("inner[0].out", "row[0].put"),
        "`inner` is no collection",
    ),
    (
        |net| net.couple("inner.out", "row.put"),
        "the target needs an index, `[..]` or `index`",
    ),
    (
        |net| net.couple("row.out", "inner.put"),
        "the source needs an index or `[..]`",
    ),
    (
        |net| net.couple("inner.out", "row[0].put").map(|_: i64| 0.5),
        "it sends `f64`, but the target carries `i64`",
    ),
    (
        |net| net.couple("inner.out", "row[0].put").filter(|_: &u8| true),
        "its function takes `u8`, but the source carries `i64`",
    ),
    (
        |net| net.component("inner", relay(0)),
        "the component `inner` is declared twice",
    ),
    (
        |net| net.component("a.b", relay(0)),
        "the component name `a.b` is empty or holds `.`, `[` or `]`",
    ),
    (|net| net.select(["row", "row"]), "SELECT lists `row` twice"),
];

fn sound() -> Builder {
    let mut builder = around(relay(0));
    builder.collection("row", logs(2));
    builder
}

#[test]
fn each_slip_is_one_mistake_with_its_path() {
    for (slip, message) in SLIPS {
        let mut inner = sound();
        slip(&mut inner);
        let mistakes = around(around(inner)).build().unwrap_err();
        assert_eq!(
            (mistakes.len(), &*mistakes[0].path),
            (1, "inner.inner"),
            "{mistakes}"
        );
        assert!(mistakes[0].message.ends_with(message), "{mistakes}");
    }
}

#[test]
fn all_mistakes_are_reported_together() {
    let mut inner = sound();
    inner
        .output("out", port_type!())
        .input("one", port_type!(Unique));
    inner
        .couple("self.one", "row[0].put")
        .map(|_: Unique| 1_i64);
    inner
        .couple("self.one", "row[1].put")
        .map(|_: Unique| 2_i64);
    let mut outer = Network::builder("Outer");
    outer.collection("row", [sound(), inner]).select(["rows"]);
    assert_eq!(
        outer.build().unwrap_err().to_string(),
        "in `row[1]`: the output `out` is declared twice\n\
         in `row[1]`: the coupling `self.one -> row[1].put`: the message has several receivers, \
         but the port does not declare `kernel::network::Unique` as `Clone`\n\
         in the top model: `row[1]` has other ports than `row[0]`\n\
         in the top model: SELECT: there is no component `rows` (there are `row`)"
    );
}

#[test]
fn an_input_must_fit_its_port() {
    let network = sound().build().unwrap();
    assert_eq!(
        network.input("pt", 1).unwrap_err().message,
        "there is no input `pt`"
    );
    assert_eq!(
        network.input("put", 1_u8).unwrap_err().message,
        "the input `put` carries `i64`, not `u8`"
    );
    let foreign = network.input("put", 1_i64).unwrap();
    assert!(
        Simulation::new(built().build().unwrap())
            .input(0.0, foreign)
            .is_err()
    );
}

fn nested(depth: usize) -> Builder {
    (1..depth).fold(around(relay(1)), |inner, _| around(inner))
}

// Test threads have a stack of 2 MiB.
#[test]
fn a_message_goes_down_the_deepest_hierarchy_and_comes_back() {
    for depth in [1000, MAX_DEPTH] {
        on_both_interpreters(
            || nested(depth).build().unwrap(),
            |mut sim| {
                sim.input(2.0, sim.model().input("put", 41_i64).unwrap())
                    .unwrap();
                let mut heard = Vec::new();
                let hear =
                    |time, output: Message| heard.push((time, output.value::<i64>().copied()));
                sim.run().on_output(hear).execute().unwrap();
                assert_eq!(heard, [(2.0, Some(42))]);
                assert_eq!(sim.states()[0].0.split('.').count(), depth);
            },
        );
    }
}

#[test]
fn past_the_depth_limit_there_is_one_error_and_no_overflow() {
    for depth in [MAX_DEPTH + 1, 5 * MAX_DEPTH] {
        let mistakes = nested(depth).build().unwrap_err();
        assert_eq!(mistakes.len(), 1);
        assert_eq!(
            mistakes[0].message,
            "networks are nested more than 2000 deep"
        );
    }
}

#[test]
fn an_input_that_was_made_for_another_model_is_refused() {
    let with_input = |carries| {
        let mut builder = Network::builder("Open");
        builder.input("put", carries);
        builder.build().unwrap()
    };
    let (numbers, flags) = (with_input(port_type!(i64)), with_input(port_type!(bool)));
    let stranger = flags.input("put", true).unwrap();
    let fault = Simulation::new(numbers).input(1.0, stranger).unwrap_err();
    assert!(fault.to_string().contains("another model"), "{fault}");
}
