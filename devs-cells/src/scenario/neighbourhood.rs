//! The `neighborhood` of an entry.

use super::document::Object;
use super::keys::Warnings;
use super::values::{from_json, optional, required};
use crate::error::refuse;
use crate::structure::Stencils;
use crate::{Address, Error, Geometry, Neighbourhood};
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::collections::BTreeMap;

const TYPES: [&str; 11] = [
    "moore",
    "chebyshev",
    "chessboard",
    "von_neumann",
    "manhattan",
    "taxicab",
    "snake",
    "euclidean",
    "minkowski",
    "relative",
    "absolute",
];

/// That of a grid's entry, which is called `place`.
pub(super) fn on_grid<V: DeserializeOwned + Default>(
    value: &Value,
    geometry: &Geometry,
    place: &str,
    warnings: &mut Warnings,
) -> Result<Neighbourhood<V>, Error> {
    let items: &[Value] = match value {
        Value::Null => &[],
        Value::Array(items) => items,
        _ => refuse!("on a grid, `neighborhood` is a list such as [{{\"type\": \"moore\"}}]"),
    };
    let mut whole: Neighbourhood<V> = Neighbourhood::none();
    for (index, item) in items.iter().enumerate() {
        let mut read = || -> Result<Neighbourhood<V>, Error> {
            let Value::Object(item) = item else {
                refuse!("it must be an object with a `type`");
            };
            warnings.check_keys(
                place,
                item,
                &["type", "vicinity", "range", "p", "neighbors"],
            )?;
            let part: Neighbourhood<V> = part(item)?;
            Stencils::default().add(&part, geometry)?;
            Ok(part)
        };
        whole =
            whole.and(read().map_err(|error| error.at(format_args!("`neighborhood[{index}]`")))?);
    }
    Ok(whole)
}

fn part<V: DeserializeOwned + Default>(item: &Object) -> Result<Neighbourhood<V>, Error> {
    let vicinity: V = optional(item, "vicinity")?.unwrap_or_default();
    let (kind, range): (String, f64) = (
        required(item, "type")?,
        optional(item, "range")?.unwrap_or(1.0),
    );
    if range < 0.0 {
        refuse!("the range is {range}, but must be zero or more");
    }
    let neighbours = || required::<Vec<Vec<i32>>>(item, "neighbors");
    Ok(match &*kind.trim().to_lowercase() {
        "moore" | "chebyshev" | "chessboard" => Neighbourhood::moore(range as usize, vicinity),
        "von_neumann" | "manhattan" | "taxicab" | "snake" => {
            Neighbourhood::von_neumann(range as usize, vicinity)
        }
        "euclidean" => Neighbourhood::euclidean(range, vicinity),
        "minkowski" => Neighbourhood::minkowski(required(item, "p")?, range, vicinity),
        "hexagonal" => Neighbourhood::hexagonal(range as usize, vicinity),
        "relative" => Neighbourhood::relative(neighbours()?, vicinity),
        "absolute" => Neighbourhood::absolute(neighbours()?, vicinity),
        _ => match devs_text::nearest(&kind, TYPES.into_iter().chain(["hexagonal"])) {
            Some(meant) => refuse!("unknown type `{kind}`; did you mean `{meant}`?"),
            None => refuse!(
                "unknown type `{kind}`; the types are {} and hexagonal",
                TYPES.join(", ")
            ),
        },
    })
}

/// That of a graph's cell: the numbers of its neighbours, with their vicinities.
pub(super) fn in_graph<V: DeserializeOwned>(
    value: &Value,
    geometry: &Geometry,
) -> Result<BTreeMap<usize, V>, Error> {
    let link = |(name, vicinity): (&String, &Value)| -> Result<(usize, V), Error> {
        let neighbour: usize = geometry.find(&Address::Name(name.clone()))?;
        Ok((
            neighbour,
            from_json(vicinity, &mut |_| ()).map_err(|error| error.at(format_args!("`{name}`")))?,
        ))
    };
    match value {
        Value::Null => Ok(BTreeMap::new()),
        Value::Object(links) => links
            .iter()
            .map(link)
            .collect::<Result<_, _>>()
            .map_err(|error| error.at("`neighborhood`")),
        _ => refuse!(
            "without `scenario` the model is asymmetric, and `neighborhood` is an object from names to vicinities"
        ),
    }
}
