//! `--filter-path`, `--filter-port`, `--filter-kind` and `--filter-time`.

use super::Error;
use super::calendar::TimeFlag;
use super::engine::named;
use crate::engine::observe::{Filter, RecordKind};
use crate::kernel::description::structure::{Kind, Structure};
use crate::tools::calendar::Calendar;
use clap::Args;
use std::collections::BTreeSet;
use std::format;
use std::prelude::rust_2024::*;

#[derive(Args)]
#[group(requires = "watched", conflicts_with = "StudyFlags", multiple = true)]
pub(super) struct FilterFlags {
    /// Record only this model and those in it, such as `line.cells[..].server`; may be repeated
    #[arg(long, value_name = "PATH", value_delimiter = ',', help_heading = HEADING)]
    filter_path: Vec<String>,
    /// Record only messages on ports of this name, and the transitions that take them
    #[arg(long, value_name = "NAME", value_delimiter = ',', help_heading = HEADING)]
    filter_port: Vec<String>,
    /// Record only these kinds
    #[arg(long, value_name = "KIND", value_delimiter = ',', ignore_case = true, help_heading = HEADING)]
    #[arg(value_parser = named(RecordKind::ALL, RecordKind::name))]
    filter_kind: Vec<RecordKind>,
    /// Record only these times, both included; either may be left out
    #[arg(long, value_name = "FROM..TO", value_parser = span, help_heading = HEADING)]
    filter_time: Option<[Option<TimeFlag>; 2]>,
}

pub(super) const HEADING: &str = "Inspecting";

const BACKWARDS: &str = "the first time is later than the second";

fn span(text: &str) -> Result<[Option<TimeFlag>; 2], String> {
    let (from, to) = text
        .split_once("..")
        .ok_or("expected FROM..TO, such as 10..20, 10.. or ..20")?;
    let (from, to) = (from.trim(), to.trim());
    let end = |text: &str| {
        (!text.is_empty())
            .then(|| TimeFlag::parse(text))
            .transpose()
    };
    let ends = [end(from)?, end(to)?];
    match (from.parse::<f64>(), to.parse::<f64>()) {
        (Ok(from), Ok(to)) if from > to => Err(BACKWARDS.into()),
        _ => Ok(ends),
    }
}

impl FilterFlags {
    /// Refuses a name that the model lacks, which would silently match nothing.
    pub(super) fn filter(
        &self,
        structure: &Structure,
        calendar: &Calendar,
    ) -> Result<Filter, Error> {
        let end = |side: usize| {
            let given = self
                .filter_time
                .as_ref()
                .and_then(|ends| ends[side].as_ref());
            TimeFlag::resolve(given, "--filter-time", calendar)
        };
        let (from, until) = (end(0)?.unwrap_or(0.0), end(1)?.unwrap_or(f64::INFINITY));
        if from > until {
            return Err(Error::Failed(format!("`--filter-time`: {BACKWARDS}")));
        }
        let mut filter = Filter::all().between(from, until);
        for path in &self.filter_path {
            let mut paths = structure.nodes().map(|node| structure.path(node));
            let alone = Filter::all().path(path.trim());
            if !paths.clone().any(|known| alone.takes_path(&known))
                && !names_members(structure, path.trim())
            {
                paths.next();
                return Err(unknown("component", path, &paths.collect()));
            }
            filter = filter.path(path.trim());
        }
        for name in &self.filter_port {
            let interfaces = structure.nodes().map(|node| structure.interface(node));
            let ports =
                interfaces.flat_map(|interface| interface.inputs.iter().chain(&interface.outputs));
            // The ports inside members are unknown until one joins.
            if !ports.clone().any(|port| port.name == name.trim()) && !structure.changes() {
                return Err(unknown(
                    "port",
                    name,
                    &ports.map(|port| port.name.to_string()).collect(),
                ));
            }
            filter = filter.port(name.trim());
        }
        Ok(self.filter_kind.iter().copied().fold(filter, Filter::kind))
    }
}

/// Whether `path` leads into a population, whose members are yet to join.
fn names_members(structure: &Structure, path: &str) -> bool {
    let mut populations =
        (structure.nodes()).filter(|&node| structure.kind(node) == Kind::Population);
    populations.any(|node| {
        let known: String = structure.path(node);
        let mut starts = path.match_indices('[').map(|(end, _)| &path[..end]);
        starts.any(|start| {
            Filter::all()
                .path(format!("{start}[..]"))
                .takes_path(&format!("{known}[0]"))
        })
    })
}

fn unknown(what: &str, name: &str, known: &BTreeSet<String>) -> Error {
    let tail = format!(".{name}");
    let deeper = known
        .iter()
        .map(String::as_str)
        .find(|known| known.ends_with(&tail));
    let hint = match deeper.or_else(|| devs_text::nearest(name, known.iter().map(String::as_str))) {
        Some(nearest) => format!("; did you mean `{nearest}`?"),
        None => known
            .first()
            .map_or_else(String::new, |first| format!("; one is `{first}`")),
    };
    Error::Failed(format!("the model has no {what} `{name}`{hint}"))
}
