//! Decimal marks and marks between thousands.

use super::quote;
use std::format;
use std::prelude::rust_2024::*;

/// For digits with at most one point, as nearly all numbers are, how many follow the point. Such a
/// number needs no closer look.
pub(super) fn plain_decimals(text: &str) -> Option<usize> {
    let mut decimals: Option<usize> = None;
    for &byte in text.as_bytes() {
        decimals = match (byte, decimals) {
            (b'0'..=b'9', None) => None,
            (b'0'..=b'9', Some(count)) => Some(count + 1),
            (b'.', None) => Some(0),
            _ => return None,
        };
    }
    Some(decimals.unwrap_or(0))
}

/// Whether `text` is digits in groups of three with `mark` between them, such as `-12,345`.
fn is_grouped(text: &str, mark: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let Some((first, rest)) = text
        .trim_start_matches(['-', '+', '\u{2212}'])
        .split_once(mark)
    else {
        return false;
    };
    (1..=3).contains(&first.len())
        && is_digits(first)
        && !first.starts_with('0')
        && rest
            .split(mark)
            .all(|group| group.len() == 3 && is_digits(group))
}

/// A number such as `1.200,5`, `1,200,000` or `1 200`, whose marks can mean only one thing, as
/// Rust would write it, and the decimal mark that it shows.
pub(super) fn ungrouped(text: &str) -> Option<(String, Option<char>)> {
    let mark: char = text
        .chars()
        .find(|letter| ".,' \u{a0}\u{202f}\u{2019}".contains(*letter))?;
    let point = text
        .char_indices()
        .rfind(|&(_, letter)| letter != mark && ".,".contains(letter));
    let (whole, fraction) = point.map_or((text, ""), |(at, _)| (&text[..at], &text[at + 1..]));
    let other: Option<char> = [('.', ','), (',', '.')]
        .into_iter()
        .find(|pair| pair.0 == mark)
        .map(|pair| pair.1);
    let is_certain: bool =
        other.is_none() || point.is_some() || whole.matches(mark).nth(1).is_some();
    (is_certain && is_grouped(whole, mark) && fraction.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| {
            (
                format!("{}.{fraction}0", whole.replace(mark, "")),
                point.map(|(_, point)| point).or(other),
            )
        })
}

/// The decimal marks that a table's numbers have used. `1.200` is 1.2 among points, and probably
/// 1200 among commas.
#[derive(Default)]
pub(super) struct Marks {
    /// For points and for commas, the first number with that decimal mark, and its line.
    first: [Option<(String, u64)>; 2],
    /// The same for numbers in which the mark could divide thousands.
    doubtful: [Option<(String, u64)>; 2],
}

impl Marks {
    /// Fails if this cell and an earlier one leave in doubt what a mark means. `is_number` says
    /// whether the cell is read as a number, and is asked only when that matters.
    pub(super) fn note(
        &mut self,
        text: &str,
        line: u64,
        is_number: impl FnOnce() -> bool,
    ) -> Result<(), String> {
        let tells_nothing =
            |decimals: usize| decimals == 0 || (decimals != 3 && self.first[0].is_some());
        if self.first[1].is_none() && plain_decimals(text).is_some_and(tells_nothing) {
            return Ok(());
        }
        let Some(last) = text.chars().rfind(|letter| ".,".contains(*letter)) else {
            return Ok(());
        };
        let grouped: Option<char> = ungrouped(text).and_then(|(_, mark)| mark);
        let mark: char = grouped.unwrap_or(last);
        let is_doubtful: bool = grouped.is_none() && is_grouped(text, mark);
        let (own, other) = (usize::from(mark == ','), usize::from(mark != ','));
        let rival = self.doubtful[other]
            .as_ref()
            .or(self.first[other].as_ref().filter(|_| is_doubtful));
        let is_new: bool =
            self.first[own].is_none() || (is_doubtful && self.doubtful[own].is_none());
        if (rival.is_none() && !is_new) || !is_number() {
            return Ok(());
        }
        if let Some((earlier, earlier_line)) = rival {
            let (earlier, present) = (
                format!("{} on line {earlier_line}", quote(earlier)),
                quote(text),
            );
            let (unsure, sure, place) = match is_doubtful {
                true => (present, earlier, own),
                false => (earlier, present, other),
            };
            let (name, other_name) = [("point", "comma"), ("comma", "point")][place];
            return Err(format!(
                "the {name} in {unsure} may mark decimals or thousands, since {sure} has a decimal {other_name}; write the numbers with one decimal mark, and none between thousands"
            ));
        }
        self.first[own].get_or_insert_with(|| (text.into(), line));
        if is_doubtful {
            self.doubtful[own].get_or_insert_with(|| (text.into(), line));
        }
        Ok(())
    }
}
