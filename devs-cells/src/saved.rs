//! A space in a saved run: its description and its cells, without all that follows from those.

use crate::engine::Engine;
use crate::engine::bits::Word;
use crate::error::refuse;
use crate::random::Key;
use crate::structure::{Layout, Topology};
use crate::totals::Total;
use crate::{Delay, Error, Rule, Space};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::borrow::Cow;
use std::sync::Arc;

const VERSION: u32 = 1;

/// Refuses another version as soon as it is read, before a field can be misread.
#[derive(Serialize, Deserialize)]
#[serde(try_from = "u32", into = "u32")]
#[derive(Clone)]
struct Version;

impl From<Version> for u32 {
    fn from(_: Version) -> Self {
        VERSION
    }
}

impl TryFrom<u32> for Version {
    type Error = Error;

    fn try_from(version: u32) -> Result<Self, Error> {
        if version != VERSION {
            refuse!(
                "the space was saved in version {version} of its format, and this release reads version {VERSION}"
            );
        }
        Ok(Self)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Space")]
struct Saved<'a, R: Clone, S: Clone, V: Clone> {
    version: Version,
    layout: Cow<'a, Layout<V>>,
    rules: Cow<'a, [R]>,
    /// The cells' kinds and their counts of draws, as runs of a length and a value.
    kinds: Vec<(usize, u32)>,
    draws: Vec<(usize, u16)>,
    states: Cow<'a, [S]>,
    /// The published states that differ from the present ones.
    published: Vec<(usize, S)>,
    /// Cells with the key of a time, and the state that is queued for it unless that is the present one.
    pending: Vec<(usize, u64, Option<S>)>,
    key: Key,
    totals: Vec<(String, Total)>,
    time: f64,
    publications: u64,
}

fn runs<T: PartialEq>(values: impl Iterator<Item = T>) -> Vec<(usize, T)> {
    let mut runs: Vec<(usize, T)> = Vec::new();
    for value in values {
        match runs.last_mut() {
            Some((length, last)) if *last == value => *length += 1,
            _ => runs.push((1, value)),
        }
    }
    runs
}

/// The values of `runs`, if there is one for each of so many `cells`.
fn expanded<T: Copy>(runs: &[(usize, T)], cells: usize) -> Option<Vec<T>> {
    let total: usize = runs
        .iter()
        .try_fold(0, |total: usize, &(length, _)| total.checked_add(length))?;
    (total == cells).then(|| {
        runs.iter()
            .flat_map(|&(length, value)| std::iter::repeat_n(value, length))
            .collect()
    })
}

impl<R: Rule<State: Serialize, Vicinity: Serialize> + Serialize> Serialize for Space<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let engine: &Engine<R> = &self.cells.engine;
        let cells = 0..engine.states.len();
        let mut pending: Vec<(usize, u64, Option<R::State>)> = Vec::new();
        for cell in cells.clone() {
            match engine.queues.get(cell) {
                Some(queue) => pending.extend(
                    queue
                        .iter()
                        .map(|(time, state)| (cell, *time, Some(state.clone()))),
                ),
                None => pending.extend(engine.schedule.time(cell).map(|time| (cell, time, None))),
            }
        }
        let differing = cells
            .clone()
            .filter(|&cell| engine.published[cell] != engine.states[cell]);
        let names = R::MEASURES.iter().map(|&(name, _)| name.to_owned());
        let saved = Saved {
            version: Version,
            layout: Cow::Borrowed(&engine.topology.layout),
            rules: Cow::Borrowed(&engine.rules),
            kinds: runs(cells.map(|cell| engine.topology.kind(cell) as u32)),
            draws: runs(engine.draws.iter().copied()),
            states: Cow::Borrowed(&engine.states),
            published: differing
                .map(|cell| (cell, engine.published[cell].clone()))
                .collect(),
            pending,
            key: engine.key.clone(),
            totals: names.zip(self.cells.totals.iter().cloned()).collect(),
            time: self.cells.time,
            publications: self.publications,
        };
        saved.serialize(serializer)
    }
}

impl<'de, R: Rule<State: DeserializeOwned, Vicinity: DeserializeOwned> + DeserializeOwned>
    Deserialize<'de> for Space<R>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        restore(Saved::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

fn restore<R: Rule>(saved: Saved<'_, R, R::State, R::Vicinity>) -> Result<Space<R>, Error> {
    let (names, totals): (Vec<String>, Vec<Total>) = saved.totals.into_iter().unzip();
    if !names.iter().eq(R::MEASURES.iter().map(|(name, _)| name)) {
        refuse!("the space was saved with other measures: {names:?}");
    }
    let (mut layout, cells) = (saved.layout.into_owned(), saved.states.len());
    layout.geometry.check()?;
    layout
        .palettes
        .iter()
        .try_for_each(|(_, palette)| palette.check())?;
    let damaged = || Error::new("the saved space is damaged: its parts do not fit each other");
    let (kinds, draws) =
        (expanded(&saved.kinds, cells).zip(expanded(&saved.draws, cells))).ok_or_else(damaged)?;
    let linked = layout
        .links
        .iter()
        .flat_map(|(cell, links)| links.keys().chain([cell]).copied());
    let ported = layout
        .inlets
        .values()
        .chain(layout.outlets.values())
        .flatten()
        .map(|&cell| cell as usize);
    let listed = (saved.published.iter().map(|entry| entry.0))
        .chain(saved.pending.iter().map(|entry| entry.0));
    let last: Option<usize> = linked.chain(ported).chain(listed).max();
    let fits: bool = layout.geometry.cells() == cells
        && layout.kinds.len() == saved.rules.len()
        && kinds
            .iter()
            .all(|&kind| (kind as usize) < layout.kinds.len())
        && layout
            .kinds
            .iter()
            .all(|kind| kind.neighbourhood < layout.neighbourhoods.len())
        && last < Some(cells);
    if !fits {
        return Err(damaged());
    }
    let topology = Arc::new(Topology::new(layout, kinds)?);
    let mut engine = Engine::new(
        topology,
        saved.rules.into_owned(),
        saved.states.into_owned(),
    );
    (engine.draws, engine.key) = (draws, saved.key);
    saved
        .published
        .into_iter()
        .for_each(|(cell, state)| engine.published[cell] = state);
    for (cell, time, state) in saved.pending {
        let earliest: u64 = state.map_or(time, |state| {
            engine.queues.push(cell, Delay::Transport, time, state)
        });
        engine.schedule.set(Word::of(cell), Some(earliest));
    }
    let mut space = Space::new(engine);
    (space.cells.totals, space.cells.time, space.publications) =
        (totals, saved.time, saved.publications);
    Ok(space)
}
