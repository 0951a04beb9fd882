//! Rows under the header that hold no input: comments, and a row of units.

use super::columns::Column;
use crate::tools::calendar::TimeUnit;
use std::prelude::rust_2024::*;

fn cell_of<'a>(cells: &[&'a str], columns: &[Option<Column>], wanted: Column) -> &'a str {
    let place = columns.iter().position(|&column| column == Some(wanted));
    place
        .and_then(|place| cells.get(place))
        .copied()
        .unwrap_or_default()
}

/// Whether a row that starts with `#` or `//` is a comment. A ticket's `#12` or a colour in the first
/// column is data, and so is a spreadsheet's `#N/A`, `#VALUE!` or `####`, which must be reported.
pub(super) fn is_comment(cells: &[&str], columns: &[Option<Column>]) -> bool {
    let first: &str = cells.first().copied().unwrap_or_default();
    let is_error: bool = first == "#N/A"
        || (first.ends_with(['!', '?'])
            && !first.contains(|letter: char| letter.is_lowercase() || letter == ' '))
        || first.bytes().all(|byte| byte == b'#');
    let [time, ticks, port] =
        [Column::Time, Column::Ticks, Column::Port].map(|column| cell_of(cells, columns, column));
    let is_name: bool = !port.is_empty() && !port.contains(' ');
    match columns.first() {
        Some(Some(Column::Time | Column::Ticks | Column::Date | Column::Port)) if !is_error => true,
        Some(Some(Column::Port)) => time.is_empty(),
        Some(Some(Column::Time | Column::Ticks | Column::Date)) => !is_name,
        _ if !columns.contains(&Some(Column::Time)) && !columns.contains(&Some(Column::Ticks)) => {
            !is_name
        }
        _ => {
            !(time.contains(|letter: char| letter.is_ascii_digit())
                || !ticks.is_empty()
                || (is_name && time.is_empty()))
        }
    }
}

/// If the first row under the header gives the columns' units, the unit of time that it names.
pub(super) fn units(cells: &[&str], columns: &[Option<Column>]) -> Option<Option<TimeUnit>> {
    if cells
        .iter()
        .any(|cell| cell.starts_with(|letter: char| letter.is_ascii_digit()))
    {
        return None;
    }
    let written: &str = cell_of(cells, columns, Column::Time);
    let time: String = written
        .trim_matches(['[', ']', '(', ')', ' '])
        .to_lowercase();
    let unit: Option<TimeUnit> = time.split(' ').find_map(TimeUnit::named);
    let is_blank = |text: &str| text.trim_matches(['[', ']', '(', ')', '-', '–']).is_empty();
    let names_no_input: bool = is_blank(cell_of(cells, columns, Column::Port))
        && cell_of(cells, columns, Column::Command).is_empty();
    let is_form: bool = ["yy", "hh:", "iso", "utc", "unit"]
        .iter()
        .any(|sign| time.contains(sign));
    let is_wordy: bool = !time.contains(|letter: char| letter.is_ascii_digit());
    (is_form || (is_wordy && (unit.is_some() || written.starts_with(['[', '(']) || names_no_input)))
        .then_some(unit)
}
