//! Shortening text for people to read.

use alloc::{format, string::String};

/// At most `longest` characters of `text`, and an ellipsis if there were more.
pub(crate) fn clipped(text: &str, longest: usize) -> String {
    match text.char_indices().nth(longest) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.into(),
    }
}
