//! The `initial` list of a scenario, which sets fields of the states from CSV and PNG files.

use super::ScenarioRule;
use super::document::Document;
use super::values::from_json;
use crate::builder::Draft;
use crate::error::refuse;
use crate::{Error, Raster};
use serde_json::Value;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Source {
    file: PathBuf,
    /// Nothing for the whole state.
    field: Option<String>,
    /// The value for each colour of a PNG file, written `#rrggbb`.
    colors: Option<BTreeMap<String, Value>>,
}

/// The sources, with their files found from the scenario's folder.
fn sources(document: &Document) -> Result<Vec<Source>, Error> {
    let folder: &Path = document.path.parent().unwrap_or(Path::new(""));
    let sources = document
        .top
        .get("initial")
        .map(|list| from_json::<Vec<Source>>(list, &mut |_| ()));
    let sources = sources.transpose()?.into_iter().flatten();
    Ok(sources
        .map(|source| Source {
            file: folder.join(source.file),
            ..source
        })
        .collect())
}

#[cfg(feature = "cli")]
impl Document {
    /// This file, and those that it names.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        let named = sources(self)
            .into_iter()
            .flatten()
            .map(|source| source.file);
        std::iter::once(self.path.clone()).chain(named).collect()
    }
}

/// The different values of one file. A raster holds their places here.
#[derive(Default)]
struct Values {
    list: Vec<Value>,
    places: HashMap<Value, u32>,
}

impl Values {
    fn place(&mut self, value: Value) -> u32 {
        *self.places.entry(value).or_insert_with_key(|value| {
            self.list.push(value.clone());
            self.list.len() as u32 - 1
        })
    }
}

/// `states` has the state of each kind of cell, to which the files' values are added.
pub(super) fn read<R: ScenarioRule>(
    document: &Document,
    states: &[Value],
    draft: &mut Draft<R>,
) -> Result<(), Error> {
    let mut layers: Vec<(Source, Raster<u32>, Values)> = Vec::new();
    for source in sources(document)? {
        let mut values = Values::default();
        let raster: Raster<u32> = source.read(&mut values)?;
        raster.check(draft)?;
        layers.push((source, raster, values));
    }
    for cell in (0..draft.states.len()).take_while(|_| !layers.is_empty()) {
        let is_as_before = |(_, raster, _): &(_, Raster<u32>, _)| {
            raster.values()[cell] == raster.values()[cell - 1]
        };
        if cell > 0 && draft.kinds[cell] == draft.kinds[cell - 1] && layers.iter().all(is_as_before)
        {
            draft.states[cell] = draft.states[cell - 1].clone();
            continue;
        }
        let mut state: Value = states[draft.kinds[cell] as usize].clone();
        let mut unknown: Option<String> = None;
        let place = || format!("the cell {}", draft.layout.geometry.name(cell));
        for (source, raster, values) in &layers {
            *source.slot(&mut state)? = values.list[raster.values()[cell] as usize].clone();
            let read = from_json(&state, &mut |key| {
                unknown = unknown
                    .take()
                    .or(Some(key).filter(|key| source.field.as_ref() == Some(key)))
            });
            draft.states[cell] =
                read.map_err(|error| error.at(place()).at(source.file.display()))?;
        }
        if let Some(field) = unknown {
            refuse!("the state has no field `{field}`");
        }
    }
    Ok(())
}

impl Source {
    /// The part of `state` that it sets.
    fn slot<'a>(&self, state: &'a mut Value) -> Result<&'a mut Value, Error> {
        self.field
            .iter()
            .flat_map(|field| field.split('.'))
            .try_fold(state, |part, name| match part {
                Value::Object(_) | Value::Null => Ok(&mut part[name]),
                _ => refuse!("the state has no field `{name}`"),
            })
    }

    fn read(&self, values: &mut Values) -> Result<Raster<u32>, Error> {
        match self
            .file
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("png"))
        {
            true => self.read_png(values),
            false if self.colors.is_some() => refuse!(
                "`colors` are for a PNG file, and {} is none",
                self.file.display()
            ),
            false => Raster::read_csv_with(&self.file, |value| Ok(values.place(value))),
        }
    }

    #[cfg(not(feature = "images"))]
    fn read_png(&self, _: &mut Values) -> Result<Raster<u32>, Error> {
        refuse!(
            "reading {} needs the feature `images` of devs-cells",
            self.file.display()
        )
    }

    /// Without `colors`, a pixel's value is its brightness from 0 to 1.
    #[cfg(feature = "images")]
    fn read_png(&self, values: &mut Values) -> Result<Raster<u32>, Error> {
        let mut known: HashMap<[u8; 3], u32> = HashMap::new();
        Raster::read_png(&self.file)?.try_map(|colour @ [red, green, blue]| {
            if let Some(&place) = known.get(&colour) {
                return Ok(place);
            }
            let name: String = format!("#{red:02x}{green:02x}{blue:02x}");
            let value: Value = match &self.colors {
                None => super::json_number(colour.map(f64::from).iter().sum::<f64>() / 765.0),
                Some(colors) => match colors
                    .iter()
                    .find(|(listed, _)| listed.eq_ignore_ascii_case(&name))
                {
                    Some((_, value)) => value.clone(),
                    None => refuse!("its colour {name} is not among `colors`"),
                },
            };
            Ok(*known.entry(colour).or_insert(values.place(value)))
        })
    }
}
