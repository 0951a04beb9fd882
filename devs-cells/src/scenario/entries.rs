//! The entries of a scenario as the kinds and the states of a space.

use super::document::{Document, Object, merge};
use super::keys::Warnings;
use super::values::{from_config, from_json, optional, required};
use super::{ScenarioRule, initial, neighbourhood, viewer};
use crate::builder::Draft;
use crate::error::refuse;
use crate::{Address, Delay, Error, Geometry, Kind, Neighbourhood};
use serde_json::Value;
use std::collections::HashMap;

const KEYS: [&str; 8] = [
    "model",
    "delay",
    "state",
    "config",
    "neighborhood",
    "eic",
    "eoc",
    "cell_map",
];

/// An entry after it has patched `default`.
struct Entry {
    /// How messages name it.
    place: String,
    keys: Object,
}

pub(super) fn draft<R: ScenarioRule>(
    document: &Document,
    warnings: &mut Warnings,
) -> Result<Draft<R>, Error> {
    warnings.check_keys("", &document.top, &["scenario", "viewer", "initial"])?;
    let default = Entry::of("default", &document.default, &Object::new(), warnings)?;
    let mut draft: Draft<R> = match document.top.get("scenario") {
        Some(scenario) => {
            let geometry: Geometry =
                geometry(scenario, warnings).map_err(|error| error.at("`scenario`"))?;
            grid(document, &default, geometry, warnings)?
        }
        None => graph(document, warnings)?,
    };
    viewer::read(document.top.get("viewer"), &mut draft, warnings);
    Ok(draft)
}

fn geometry(scenario: &Value, warnings: &mut Warnings) -> Result<Geometry, Error> {
    let Value::Object(keys) = scenario else {
        refuse!("it must be an object with a `shape`");
    };
    warnings.check_keys("`scenario`", keys, &["shape", "origin", "wrapped"])?;
    let mut geometry = Geometry::grid(required(keys, "shape")?);
    geometry.origin = optional(keys, "origin")?.unwrap_or(geometry.origin);
    geometry.is_wrapped = optional(keys, "wrapped")?.unwrap_or(false);
    geometry.check()?;
    Ok(geometry)
}

fn grid<R: ScenarioRule>(
    document: &Document,
    default: &Entry,
    geometry: Geometry,
    warnings: &mut Warnings,
) -> Result<Draft<R>, Error> {
    let mut draft: Draft<R> = default.within(|| {
        let neighbours = neighbourhood::on_grid(
            default.get("neighborhood"),
            &geometry,
            &default.place,
            warnings,
        )?;
        default.begin(geometry, neighbours, warnings)
    })?;
    if default.keys.contains_key("cell_map") {
        warnings.add(
            &default.place,
            "`cell_map` is not used, since the default is for all cells that no other entry has"
                .into(),
        );
    }
    let mut owners: HashMap<u32, &String> = HashMap::new();
    let mut states: Vec<Value> = vec![default.get("state").clone()];
    for (name, patch) in &document.entries {
        let entry = Entry::of(name, &document.default, patch, warnings)?;
        entry.within(|| {
            let (geometry, mut cells) = (&draft.layout.geometry, Vec::new());
            for position in optional::<Vec<Vec<i32>>>(patch, "cell_map")?.unwrap_or_default() {
                let address = Address::Position(position);
                let cell: u32 = geometry
                    .find(&address)
                    .map_err(|error| error.at("`cell_map`"))?
                    as u32;
                if let Some(other) = owners.insert(cell, name).filter(|&other| other != name) {
                    refuse!("`cell_map`: the cell {address} is in the entry `{other}` too");
                }
                cells.push(cell);
            }
            if !patch.contains_key("cell_map") {
                warnings.add(
                    "",
                    format!("{} has no `cell_map`, and so no cells", entry.place),
                );
            }
            let own = patch
                .get("neighborhood")
                .map(|own| neighbourhood::on_grid(own, geometry, &entry.place, warnings));
            entry.apply(&mut draft, own.transpose()?, &cells, warnings)
        })?;
        states.push(entry.get("state").clone());
    }
    let others = (0..draft.states.len() as u32).filter(|cell| !owners.contains_key(cell));
    default.within(|| default.connect(&mut draft, others))?;
    initial::read(document, &states, &mut draft).map_err(|error| error.at("`initial`"))?;
    Ok(draft)
}

/// The default need not be complete here, since no cell has it alone.
fn graph<R: ScenarioRule>(document: &Document, warnings: &mut Warnings) -> Result<Draft<R>, Error> {
    let is_of_grid = |keys: &Object| {
        keys.contains_key("cell_map")
            || keys
                .get("neighborhood")
                .is_some_and(|list| list.as_array().is_some_and(|list| !list.is_empty()))
    };
    if is_of_grid(&document.default)
        || document.entries.iter().any(|(_, patch)| is_of_grid(patch))
        || document.top.contains_key("initial")
    {
        refuse!("it describes a grid, but has no `scenario` with a `shape`");
    }
    let mut draft: Option<Draft<R>> = None;
    for (cell, (name, patch)) in document.entries.iter().enumerate() {
        let entry = Entry::of(name, &document.default, patch, warnings)?;
        entry.within(|| {
            let draft: &mut Draft<R> = match &mut draft {
                Some(draft) => {
                    entry.apply(draft, None, &[cell as u32], warnings)?;
                    draft
                }
                None => {
                    let names = document.entries.iter().map(|(name, _)| name.clone());
                    let draft = draft.insert(entry.begin(
                        Geometry::graph(names.collect()),
                        Neighbourhood::none(),
                        warnings,
                    )?);
                    entry.connect(draft, std::iter::once(0))?;
                    draft
                }
            };
            let listed: &Value = Some(entry.get("neighborhood"))
                .filter(|list| !list.is_array())
                .unwrap_or(&Value::Null);
            let links = neighbourhood::in_graph(listed, &draft.layout.geometry)?;
            draft.layout.links.insert(cell, links);
            Ok(())
        })?;
    }
    draft.ok_or_else(|| Error::new("it has no cells: give `scenario` with a `shape`, or an entry for each cell beside `default`"))
}

impl Entry {
    fn of(
        name: &str,
        default: &Object,
        patch: &Object,
        warnings: &mut Warnings,
    ) -> Result<Self, Error> {
        let mut entry = Self {
            place: format!("entry `{name}`"),
            keys: default.clone(),
        };
        let own: &Object = if name == "default" { default } else { patch };
        entry.within(|| warnings.check_keys(&entry.place, own, &KEYS))?;
        merge(&mut entry.keys, patch);
        Ok(entry)
    }

    /// Does `work`, whose mistake is one of this entry.
    fn within<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        work().map_err(|error| error.at(&self.place))
    }

    fn get(&self, key: &str) -> &Value {
        self.keys.get(key).unwrap_or(&Value::Null)
    }

    fn behaviour<R: ScenarioRule>(
        &self,
        warnings: &mut Warnings,
    ) -> Result<(R, Delay, R::State), Error> {
        let model: String = optional(&self.keys, "model")?.unwrap_or_else(|| "default".into());
        let mut ignored = |part: &str, key: String| {
            warnings.add(&self.place, format!("`{key}` in `{part}` is not used"))
        };
        let rule = from_config(self.get("config"), Some(&model), &mut |key| {
            ignored("config", key)
        });
        let state = from_json(self.get("state"), &mut |key| ignored("state", key));
        let rule: R =
            rule.map_err(
                |error| match error.to_string().starts_with("unknown variant") {
                    true => error.at("`model`"),
                    false => error.at("`config`"),
                },
            )?;
        Ok((
            rule,
            optional(&self.keys, "delay")?.unwrap_or_default(),
            state.map_err(|error| error.at("`state`"))?,
        ))
    }

    /// A space in which all cells are as this entry says.
    fn begin<R: ScenarioRule>(
        &self,
        geometry: Geometry,
        neighbourhood: Neighbourhood<R::Vicinity>,
        warnings: &mut Warnings,
    ) -> Result<Draft<R>, Error> {
        let (rule, delay, state) = self.behaviour(warnings)?;
        let mut draft: Draft<R> = Draft::new(geometry, neighbourhood, rule, state)?;
        draft.layout.kinds[0].delay = Some(delay);
        Ok(draft)
    }

    /// Makes `cells` as this entry says.
    fn apply<R: ScenarioRule>(
        &self,
        draft: &mut Draft<R>,
        neighbourhood: Option<Neighbourhood<R::Vicinity>>,
        cells: &[u32],
        warnings: &mut Warnings,
    ) -> Result<(), Error> {
        let (rule, delay, state) = self.behaviour::<R>(warnings)?;
        draft.add_kind(
            Kind {
                rule,
                delay: Some(delay),
                neighbourhood,
            },
            cells,
        );
        cells
            .iter()
            .for_each(|&cell| draft.states[cell as usize] = state.clone());
        self.connect(draft, cells.iter().copied())
    }

    /// Puts `cells` in an inlet for each outer port of `eic`, and in an outlet for each port of `eoc`.
    fn connect<R: ScenarioRule>(
        &self,
        draft: &mut Draft<R>,
        cells: impl Iterator<Item = u32> + Clone,
    ) -> Result<(), Error> {
        for (outer, _) in optional::<Vec<(String, String)>>(&self.keys, "eic")?.unwrap_or_default()
        {
            draft
                .layout
                .inlets
                .entry(outer)
                .or_default()
                .extend(cells.clone());
        }
        for port in optional::<Vec<String>>(&self.keys, "eoc")?.unwrap_or_default() {
            draft
                .layout
                .outlets
                .entry(port)
                .or_default()
                .extend(cells.clone());
        }
        Ok(())
    }
}
