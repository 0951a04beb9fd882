//! Keys that a scenario does not need. Cadmium passes over them, and so does this reader, with a
//! warning; but one that is plainly a mistyped key would change the model, and is refused.

use super::document::Object;
use crate::Error;
use crate::error::refuse;
use std::collections::HashSet;
use std::path::Path;

const MOST_WARNINGS: usize = 20;

#[derive(Default)]
pub(super) struct Warnings {
    sentences: Vec<String>,
    /// What has been warned of, which the entries that patch `default` would only repeat.
    causes: HashSet<String>,
}

impl Warnings {
    pub(super) fn add(&mut self, place: &str, cause: String) {
        if self.causes.insert(cause.clone()) && self.sentences.len() < MOST_WARNINGS {
            self.sentences.push(if place.is_empty() {
                cause
            } else {
                format!("{place}: {cause}")
            });
        }
    }

    pub(super) fn into_sentences(self, path: &Path) -> Vec<String> {
        let more: usize = self.causes.len() - self.sentences.len();
        let sentences = self
            .sentences
            .into_iter()
            .chain((more > 0).then(|| format!("there are {more} more warnings")));
        sentences
            .map(|sentence| format!("{}: {sentence}", path.display()))
            .collect()
    }

    /// Judges the keys of `object` that are not `known`.
    pub(super) fn check_keys(
        &mut self,
        place: &str,
        object: &Object,
        known: &[&str],
    ) -> Result<(), Error> {
        for key in object
            .keys()
            .filter(|key| !known.contains(&key.as_str()) && !is_remark(key))
        {
            let is_meant = |name: &&&str| {
                let slips: usize =
                    [0, 1, 2][usize::from(name.len() > 3) + usize::from(name.len() > 9)];
                let typed: String = key.trim().to_lowercase();
                !object.contains_key(**name)
                    && typed.len() <= name.len() + slips
                    && strsim::osa_distance(&typed, name) <= slips
            };
            if let Some(meant) = known.iter().find(is_meant) {
                refuse!("unknown key `{key}`; did you mean `{meant}`?");
            }
            self.add(place, format!("the key `{key}` is not used"));
        }
        Ok(())
    }
}

/// Whether files in use carry `key` for people or for other tools.
pub(super) fn is_remark(key: &str) -> bool {
    key.starts_with(['_', '/', '#', '$']) || ["cell_type", "comment", "description"].contains(&key)
}
