//! Input files and streams, as CSV or JSON Lines, and recordings in the same formats.

mod columns;
mod entries;
mod extent;
mod lines;
mod numerals;
mod recording;
mod remarks;
mod row;
mod rows;
mod sources;
mod survey;
pub(crate) mod values;

#[cfg(feature = "cli")]
pub(crate) use survey::settled;
pub(super) use {recording::Recording, sources::Reading};

/// The version of both formats.
const FORMAT: u64 = 1;

/// Users' text inside a message: on one line, and not too long.
fn quote(text: &str) -> std::string::String {
    std::format!("`{}`", crate::tools::words::clipped(text, 60)).replace(char::is_control, " ")
}
