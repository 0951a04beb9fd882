//! Populations in traces, diagrams and reports.

use crate::models::{reported, traced};
use crate::reports::{data, signal};
use crate::waveforms::changes;
use devs_core::diagram::{self, Diagram};
use devs_core::observe::Filter;
use devs_core::population::Population;
use devs_core::prelude::*;
use devs_core::stats::Counter;
use devs_core::trace::Format;
use serde_json::{Value as Json, json};

#[atomic(outputs(tick))]
struct Bell;

impl Atomic for Bell {
    fn ta(&self) -> f64 {
        1.0
    }

    fn output(&self, out: &mut impl Emit<BellOut>) {
        out.emit(BellOut::Tick);
    }
}

#[atomic(outputs(ended))]
struct Call {
    stay: f64,
    #[devs(name = "hung_up")]
    endings: Counter,
}

impl Atomic for Call {
    fn ta(&self) -> f64 {
        self.stay
    }

    fn output(&self, out: &mut impl Emit<CallOut>) {
        out.emit(CallOut::Ended);
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.endings.increment();
    }
}

coupled! {
    /// A call of 2.5 begins at every whole time.
    struct Exchange {
        components { bell: Bell, calls: Population<Call> }
        couplings {
            bell.tick -> calls.add map |_| Call { stay: 2.5, endings: Counter::default() };
            calls[number].ended -> calls.remove map |_| number;
        }
    }
}

fn exchange() -> Simulation<Exchange> {
    Simulation::new(Exchange {
        bell: Bell,
        calls: Population::new(),
    })
}

#[test]
fn a_trace_has_a_record_for_each_that_joins_and_leaves() {
    for &engine in Engine::ALL {
        let text = traced(exchange().engine(engine), 3.5, Format::JsonLines);
        let records = text
            .lines()
            .map(|line| serde_json::from_str::<Json>(line).unwrap());
        let changes = records.filter(|it| it["size"].is_u64());
        let changes = changes.map(|it| {
            json!([
                it["time"],
                it["kind"],
                it["model"],
                it["size"],
                it["state"]["stay"]
            ])
        });
        let expected = json!([
            [1.0, "joined", "calls[0]", 1, 2.5],
            [2.0, "joined", "calls[1]", 2, 2.5],
            [3.0, "joined", "calls[2]", 3, 2.5],
            [3.5, "left", "calls[0]", 2, 2.5],
        ]);
        assert_eq!(Json::from_iter(changes), expected);
    }
}

#[test]
fn a_dump_follows_the_size() {
    let text = traced(exchange(), 3.5, Format::Vcd);
    let (_, sizes) = changes(&text, &["Exchange", "calls", "size"]);
    let mut sizes = Vec::from_iter(sizes.iter().map(|it| u8::from_str_radix(&it.1, 2).unwrap()));
    sizes.dedup();
    assert_eq!(sizes, [0, 1, 2, 3, 2]);
}

#[test]
fn a_diagram_shows_a_population_that_has_no_members_yet() {
    let text = Diagram::of(exchange().model()).render(diagram::Format::Dot);
    for part in ["calls[..]", "Call × n", "Population", "ended", "remove"] {
        assert!(text.contains(part), "no {part} in {text}");
    }
}

#[test]
fn a_report_plots_the_size_and_stays_small() {
    let on = |engine, until| reported(exchange().engine(engine), until, &Filter::all());
    let short = data(&on(Engine::Composed, 4.0));
    assert_eq!(
        signal(&short, "calls", "size")["times"],
        json!([0, 1, 2, 3, 3.5, 4])
    );
    assert_eq!(
        signal(&short, "calls", "size")["values"],
        json!([0, 1, 2, 3, 2, 3])
    );
    let mut statistics = short["statistics"].as_array().unwrap().iter();
    let pooled = statistics.find(|it| it["model"] == "calls[..]").unwrap();
    assert_eq!(
        (&pooled["name"], &pooled["measures"][0]),
        (&json!("hung_up"), &json!(["count", 1.0]))
    );
    assert_eq!(
        on(Engine::Flat, 4.0).to_html(),
        on(Engine::Composed, 4.0).to_html()
    );
    assert!(on(Engine::Composed, 20_000.0).to_html().len() < 1_000_000);
}
