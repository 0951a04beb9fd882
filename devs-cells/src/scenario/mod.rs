//! Cadmium's scenarios. A [`Document`] is the file as JSON, and a [`Scenario`] is that read into the
//! types of a rule.

mod document;
mod entries;
mod initial;
mod keys;
mod neighbourhood;
mod values;
mod viewer;

pub(crate) use document::Document;
pub(crate) use values::{from_json, json_number};

use crate::{Builder, Error, Rule, Space};
use serde::de::DeserializeOwned;
use std::path::Path;

/// A rule that a scenario can describe: serde reads it from `config`, and its states and vicinities.
/// An enum takes its variant from `model`. Every such rule has this trait.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a scenario",
    note = "derive serde's `Deserialize` for the rule, its `State` and its `Vicinity`, and `Default` for the `Vicinity`"
)]
pub trait ScenarioRule:
    Rule<State: DeserializeOwned, Vicinity: DeserializeOwned + Default> + DeserializeOwned
{
}

#[diagnostic::do_not_recommend]
impl<R: Rule<State: DeserializeOwned, Vicinity: DeserializeOwned + Default> + DeserializeOwned>
    ScenarioRule for R
{
}

/// A scenario in Cadmium's JSON, read for the rule `R`.
#[derive(Clone)]
pub struct Scenario<R: Rule> {
    builder: Builder<R>,
    path: std::path::PathBuf,
    warnings: Vec<String>,
}

impl<R: ScenarioRule> Scenario<R> {
    /// Reads the file at `path`, and the maps that it names.
    ///
    /// # Errors
    /// The file, the entry and the cause.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::of(&Document::read(path.as_ref())?)
    }

    pub(crate) fn of(document: &Document) -> Result<Self, Error> {
        let (path, mut warnings) = (document.path.clone(), keys::Warnings::default());
        let draft =
            entries::draft(document, &mut warnings).map_err(|error| error.at(path.display()))?;
        let warnings: Vec<String> = warnings.into_sentences(&path);
        Ok(Self {
            builder: Builder::of(draft),
            path,
            warnings,
        })
    }

    /// What was passed over, such as a key that the rule's types do not have and that may be mistyped.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The space that it describes.
    ///
    /// # Errors
    /// If its lists of neighbours pass their limit.
    pub fn build(self) -> Result<Space<R>, Error> {
        self.builder
            .build()
            .map_err(|error| error.at(self.path.display()))
    }

    /// The space before it is built, so that states, inlets or colours can be added.
    pub fn into_builder(self) -> Builder<R> {
        self.builder
    }
}
