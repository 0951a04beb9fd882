//! Users' text in a diagram.

use crate::tools::words::clipped;
use alloc::format;
use alloc::string::{String, ToString};

/// The most characters that a label shows.
const LONGEST: usize = 60;

/// A number with commas between its thousands.
pub(super) fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// A number with its noun.
pub(super) fn counted(number: u64, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(number),
        if number == 1 { "" } else { "s" }
    )
}

pub(super) fn label(text: &str) -> String {
    clipped(text, LONGEST)
}

/// Text for XML, HTML and the HTML labels of DOT. Characters that XML forbids are replaced.
pub(crate) fn markup(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            _ => safe.push(visible(character)),
        }
    }
    safe
}

pub(super) fn visible(character: char) -> char {
    match character {
        '\n' | '\r' | '\t' => ' ',
        _ if character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}') => {
            char::REPLACEMENT_CHARACTER
        }
        _ => character,
    }
}

/// The width of a label in a monospaced font, with room for wide scripts.
pub(super) fn width(text: &str, size: i32) -> i32 {
    let wide = |character| character >= '\u{2E80}' || ('\u{1100}'..'\u{1160}').contains(&character);
    let cells: i32 = label(text)
        .chars()
        .map(|character| 1 + i32::from(wide(character)))
        .sum();
    (cells * size * 61 + 99) / 100
}
