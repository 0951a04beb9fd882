//! Keeps a journal from being resumed with a model that has changed.

use crate::kernel::model::PathHash;
use std::fmt::Display;
use std::format;
use std::prelude::rust_2024::*;

/// A hash of the model's `source`, or of this program if the model is compiled into it.
pub(super) fn revision(source: Option<&(dyn Display + Sync)>) -> String {
    let hash = match source {
        Some(source) => PathHash::default().then(source),
        None => {
            let program = std::env::current_exe().and_then(std::fs::read);
            PathHash::default().then_bytes(&program.unwrap_or_default())
        }
    };
    format!("{hash:x}")
}
