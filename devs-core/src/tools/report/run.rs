//! The data of a run's page. `page/run.js` describes its shape.

use super::events::state_text;
use super::figures::{self, name};
use super::reporter::{Reporter, top};
use super::restate::restate;
use super::signals::{History, Signal};
use crate::Time;
use crate::engine::observe::Filter;
use crate::kernel::description::structure::{Kind, Node, Structure};
use crate::simulation::{Model, Simulation, Warning, WarningKind};
use crate::tools::stats::{Bin, Statistic};
use crate::tools::words::clipped;
use serde_json::{Value as Json, json};
use std::collections::HashSet;
use std::format;
use std::prelude::rust_2024::*;

/// The points of all plots and lanes together.
const POINTS: usize = 100_000;
const SIGNALS: usize = 2048;
const STATISTICS: usize = 400;
const BINS: usize = 400;

/// What the simulation itself tells at the end.
pub(super) struct Ending {
    facts: Json,
    end: f64,
    states: Vec<Json>,
    statistics: Vec<Reading>,
    unread: usize,
    /// The paths of the histograms whose range was passed.
    overrun: HashSet<String>,
}

struct Reading {
    model: String,
    name: String,
    measures: Vec<Json>,
    bins: Vec<Bin>,
}

impl Ending {
    pub(super) fn of<M: Model>(
        reporter: &Reporter,
        simulation: &Simulation<M>,
        warnings: &[Warning],
    ) -> Self {
        let (structure, now) = (&reporter.structure, simulation.now().as_f64());
        let state_of = |model: &dyn Node| {
            let mut state = model.state();
            model.statistics(&mut |field, it| restate(&mut state, field, it, now, &|_| true));
            state_text(&state)
        };
        let state = |node| structure.find(top(simulation), node).map(state_of);
        let fault = simulation.shared.fault.as_ref().map(|fault| {
            let present = simulation.present_structure(Structure::with_members);
            let culprit = present.atomics(top(simulation)).find(|&(node, _)| present.path(node) == fault.path());
            let state = culprit.map(|(_, model)| state_of(model));
            json!({"message": clipped(&fault.to_string(), 4000), "model": name(fault.path()), "state": state})
        });
        let mut ending = Self {
            facts: json!({
                "time": now,
                "steps": simulation.steps(),
                "formalism": if simulation.is_parallel() { "Parallel" } else { "Classic" },
                "seed": simulation.shared.seed.to_string(),
                "replication": simulation.shared.replication.to_string(),
                "fault": fault,
            }),
            end: now.min(reporter.filter.span().1).max(reporter.start),
            states: reporter
                .followed
                .keys()
                .map(|&node| json!([path(structure, node), state(node)]))
                .collect(),
            statistics: Vec::new(),
            unread: 0,
            overrun: (warnings.iter())
                .filter(|warning| warning.kind() == WarningKind::OutsideHistogram)
                .map(|warning| warning.subject().to_owned())
                .collect(),
        };
        let others = reporter
            .atomics
            .iter()
            .filter(|node| !reporter.followed.contains_key(node));
        for &node in reporter.followed.keys().chain(others) {
            if let Some(model) = structure.find(top(simulation), node) {
                model.statistics(&mut |field, statistic| {
                    ending.read(&|| path(structure, node), field, statistic, now)
                });
                if let Some(members) = model.members() {
                    members.visit_pools(&structure.path(node), now, &mut |model, field, pool| {
                        ending.read(&|| name(model), field, pool, now);
                    });
                }
            }
        }
        ending
    }

    fn read(
        &mut self,
        model: &dyn Fn() -> String,
        field: &str,
        statistic: &dyn Statistic,
        now: f64,
    ) {
        if self.statistics.len() == STATISTICS {
            self.unread += 1;
            return;
        }
        let (mut measures, mut bins) = (Vec::new(), Vec::new());
        statistic.measures(now, &mut |measure, value| {
            measures.push(json!([name(measure), value]))
        });
        statistic.bins(&mut |bin| bins.push(bin));
        if !measures.is_empty() {
            self.statistics.push(Reading {
                model: model(),
                name: name(field),
                measures,
                bins,
            });
        }
        statistic.elements(&mut |index, element| {
            self.read(model, &format!("{field}[{index}]"), element, now)
        });
    }
}

fn path(structure: &Structure, node: usize) -> String {
    name(&structure.path(node))
}

/// The same as the label of a row of activity, which for a population is that of its members.
fn row_label(structure: &Structure, node: usize) -> String {
    let is_population: bool = structure.kind(node) == Kind::Population;
    path(structure, node) + if is_population { "[..]" } else { "" }
}

pub(super) fn data(reporter: &Reporter, ending: &Ending, halvings: u32) -> Json {
    let reading = |it: &Reading| json!({"model": it.model, "name": it.name, "measures": it.measures, "bins": figures::bins(&it.bins, BINS >> halvings)});
    let statistics: Vec<Json> = ending
        .statistics
        .iter()
        .take(STATISTICS >> halvings)
        .map(reading)
        .collect();
    json!({
        "sort": "run",
        "facts": ending.facts,
        "start": reporter.start,
        "end": ending.end,
        "filtered": reporter.filter != Filter::all(),
        "atomics": reporter.followable,
        "signals": signals(reporter, ending, halvings),
        "activity": activity(reporter),
        "states": ending.states,
        "statisticsLeftOut": ending.unread + ending.statistics.len() - statistics.len(),
        "statistics": statistics,
        "events": reporter.events.data(halvings),
    })
}

/// The fields that ever changed.
fn signals(reporter: &Reporter, ending: &Ending, halvings: u32) -> Json {
    let size = |signal: &Signal| match &signal.history {
        History::Number(series) => series.changes().then(|| series.len()),
        History::Named(lane) => lane.changes().then(|| lane.len()),
        History::Curve(curve) => curve.size(ending.end),
    };
    // A model that sums up a collection must not come after hundreds of its elements' plots.
    let structure = &reporter.structure;
    let mut models: Vec<_> = reporter.followed.iter().collect();
    models.sort_by_key(|&(&node, _)| {
        structure
            .ancestry(node)
            .any(|above| structure.name(above).is_none())
    });
    let all = models
        .into_iter()
        .flat_map(|(&node, model)| model.signals.iter().map(move |signal| (node, signal)));
    // A state's percentiles are guesses once the range is passed.
    let is_guess = |node, signal: &Signal| {
        let path = format!("{}.{}", structure.path(node), signal.plot);
        ending.overrun.contains(path.trim_start_matches('.')) && !signal.name.ends_with(".mean")
    };
    let shown = all
        .filter(|&(node, signal)| size(signal).is_some() && !is_guess(node, signal))
        .take(SIGNALS >> halvings);
    let sizes = shown
        .clone()
        .filter_map(|(_, signal)| size(signal))
        .collect();
    let most = figures::fair_share(sizes, POINTS >> halvings);
    let data = |(node, signal): (usize, &Signal)| {
        let mut data = match &signal.history {
            History::Number(series) => series.data(most),
            History::Named(lane) => lane.data(most, ending.end),
            History::Curve(curve) => curve.data(most, ending.end),
        };
        data["model"] = path(&reporter.structure, node).into();
        data["name"] = name(&signal.name).into();
        data["plot"] = name(&signal.plot).into();
        data
    };
    shown.map(data).collect()
}

fn activity(reporter: &Reporter) -> Json {
    let mut counts = reporter.activity.rows();
    let row = |nodes: &[usize]| {
        let counts = Vec::from_iter(
            counts
                .next()
                .unwrap_or_default()
                .iter()
                .map(|&count| count as u64),
        );
        let [first, last] =
            [nodes[0], nodes[nodes.len() - 1]].map(|node| row_label(&reporter.structure, node));
        json!({"model": first, "last": last, "counts": counts})
    };
    let rows: Json = reporter
        .atomics
        .chunks(reporter.per_row())
        .map(row)
        .collect();
    json!({"slice": reporter.activity.width, "perRow": reporter.per_row(), "rows": rows})
}
