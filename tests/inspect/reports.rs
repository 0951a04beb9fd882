//! What a report holds. `.ci/browser` tests how it behaves.

use crate::models::{plant, refusing, reported};
use devs_core::observe::Filter;
use devs_core::prelude::*;
use devs_core::report::Report;
use devs_core::stats::Histogram;
use devs_core::study::{Results, Sample, Study};
use serde_json::{Value as Json, json};

pub fn data(report: &Report) -> Json {
    let html = report.to_html();
    assert!(html.len() < 5_000_000, "{} bytes", html.len());
    let (_, rest) = html.split_once(r#"id="data">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

pub fn signal<'a>(data: &'a Json, model: &str, name: &str) -> &'a Json {
    let mut signals = data["signals"].as_array().unwrap().iter();
    signals
        .find(|signal| signal["model"] == model && signal["name"] == name)
        .unwrap()
}

#[test]
fn a_short_run_is_shown_exactly_and_alike_on_every_engine() {
    let on = |engine| reported(plant().engine(engine), 5.0, &Filter::all());
    let (report, data) = (on(Engine::Composed), data(&on(Engine::Composed)));
    let phase = signal(&data, "shop.workers[0]", "phase");
    assert_eq!(phase["names"], json!(["Idle", "Busy"]));
    assert_eq!(phase["times"], json!([0, 1.5, 1.75, 4.5, 4.75]));
    assert_eq!(
        signal(&data, "source", "sent")["values"],
        json!([0, 1, 2, 3])
    );
    assert_eq!(data["events"]["total"], 24);
    let html = report.to_html();
    assert!(
        [3, 6, 9]
            .iter()
            .all(|count| html.contains(&format!(">{count} transitions<")))
    );
    assert!(
        Engine::ALL
            .iter()
            .all(|&engine| on(engine).to_html() == html)
    );
}

#[test]
fn a_filter_chooses_the_models_and_the_time() {
    let data = data(&reported(
        plant(),
        100.0,
        &Filter::all().path("source").between(30.0, 33.0),
    ));
    assert_eq!([&data["start"], &data["end"]], [30.0, 33.0]);
    assert_eq!(data["signals"].as_array().unwrap().len(), 1);
    assert_eq!(
        signal(&data, "source", "sent")["values"],
        json!([20, 21, 22])
    );
}

#[test]
fn a_fault_comes_with_the_steps_before_it() {
    let data = data(&reported(refusing(Some(1001)), NEVER, &Filter::all()));
    assert_eq!(
        data["facts"]["fault"]["message"],
        "`shop.workers[1]` at time 1503: job 1001 is refused"
    );
    let last = data["events"]["rows"].as_array().unwrap().last().unwrap();
    assert_eq!(
        *last,
        json!([
            2002,
            1501.75,
            "shop.workers[0]",
            "internal",
            "",
            "",
            "{phase: Idle}"
        ])
    );
}

/// Goes up and down between 0 and 6, but for one peak, one trough and one instant of alarm.
#[atomic]
pub struct Spiky {
    #[devs(skip)]
    step: u32,
    level: i64,
    mode: &'static str,
    levels: Histogram,
}

pub fn spiky() -> Simulation<Spiky> {
    Simulation::new(Spiky {
        step: 0,
        level: 0,
        mode: "even",
        levels: Histogram::new(0.0, 10.0, 10),
    })
}

impl Atomic for Spiky {
    fn ta(&self) -> f64 {
        if self.mode == "alarm" { 0.0 } else { 1.0 }
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.step += 1;
        (self.level, self.mode) = match self.step {
            12_345 => (1000, "odd"),
            23_456 => (-500, "even"),
            34_567 => (0, "alarm"),
            step => (i64::from(step % 7), ["even", "odd"][step as usize % 2]),
        };
        self.levels.record(self.level as f64);
    }
}

#[test]
fn thinning_keeps_peaks_and_rare_states() {
    let data = data(&reported(spiky(), 40_000.0, &Filter::all()));
    let level = signal(&data, "", "level");
    let [times, values] = ["times", "values"].map(|key| level[key].as_array().unwrap());
    assert!(times.len() < 10_000 && level["slice"].as_f64() > Some(0.0));
    let outliers = times
        .iter()
        .zip(values)
        .filter(|(_, value)| !(0..7).contains(&value.as_i64().unwrap()));
    assert_eq!(
        json!(Vec::from_iter(outliers)),
        json!([[12_345, 1000], [23_456, -500]])
    );

    let mode = signal(&data, "", "mode");
    let alarm = mode["shares"][2]
        .as_str()
        .unwrap()
        .char_indices()
        .filter(|&(_, share)| share != 'A');
    let slice = 34_567.0 / mode["slice"].as_f64().unwrap();
    assert_eq!(Vec::from_iter(alarm), [(slice as usize, 'B')]);
}

/// Its text swells sixfold when it is made safe for a page.
#[atomic(outputs(say: String))]
struct Verbose {
    text: String,
}

impl Atomic for Verbose {
    fn ta(&self) -> f64 {
        1.0
    }

    fn output(&self, out: &mut impl Emit<VerboseOut>) {
        out.emit(VerboseOut::Say(self.text.clone()));
    }
}

#[test]
fn long_text_cannot_swell_the_page() {
    let sim = Simulation::new(Verbose {
        text: "<".repeat(10_000),
    });
    let data = data(&reported(sim, 3000.0, &Filter::all()));
    assert_eq!(
        (&data["events"]["total"], &data["events"]["eachEnd"]),
        (&json!(6000), &json!(625))
    );
}

/// Replication n gives `size + n`, and one replication fails.
pub fn study() -> Results {
    let study = Study::new("Sums")
        .sweep("size", [10, 20])
        .sweep("policy", ["first", "last"]);
    let results = study.replications(3).progress(false).run(|run| {
        let value = run.float("size")? + run.number() as f64;
        if value == 22.0 && run.text("policy")? == "last" {
            return Err("too large".into());
        }
        let (mut sample, mut values) = (
            Sample::default().with("sum", value),
            Histogram::new(0.0, 30.0, 30),
        );
        values.record(value);
        sample.read("values", &values, 0.0);
        Ok(sample)
    });
    results.unwrap()
}

#[test]
fn a_study_shows_intervals_histograms_and_failures() {
    let data = data(&Report::of_study(&study()));
    let estimate = &data["points"][2]["estimates"][0];
    assert_eq!(
        (&estimate["mean"], &estimate["difference"]),
        (&json!(21), &json!([10, 0]))
    );
    // Student's t for two degrees of freedom is 4.3027.
    assert!((estimate["half"].as_f64().unwrap() - 4.3027 / 3_f64.sqrt()).abs() < 1e-4);
    assert_eq!(
        data["points"][0]["histograms"][0]["bins"],
        json!([[10, 11, 1], [11, 12, 1], [12, 13, 1]])
    );
    assert_eq!(data["failed"], 1);
}

#[derive(Clone, Copy, Inspect)]
struct Count {
    beats: u32,
}

#[atomic]
#[derive(Clone, Copy)]
struct Heart {
    count: Count,
}

impl Atomic for Heart {
    fn ta(&self) -> f64 {
        1.0
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.count.beats += 1;
    }
}

coupled! {
    struct Ward {
        components { patients: [Heart; 2], nurse: Heart }
    }
}

#[test]
fn models_outside_collections_are_plotted_first() {
    let nurse = Heart {
        count: Count { beats: 0 },
    };
    let sim = Simulation::new(Ward {
        patients: [nurse; 2],
        nurse,
    });
    let data = data(&reported(sim, 2.0, &Filter::all()));
    let models = [0, 1, 2].map(|place| &data["signals"][place]["model"]);
    assert_eq!(models, ["nurse", "patients[0]", "patients[1]"]);
    assert_eq!(data["signals"][0]["name"], "count.beats");
}
