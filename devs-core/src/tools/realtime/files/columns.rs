//! The columns of a table, which are also the keys of a JSON line.

use super::quote;
use std::format;
use std::prelude::rust_2024::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Time,
    Ticks,
    Port,
    Value,
    Deadline,
    Within,
    Answer,
    Format,
    Command,
    /// The day of a clock time. It has no name of its own, as it counts only beside `time`.
    Date,
}

pub(super) const COUNT: usize = Column::Date as usize + 1;

/// What logs call their time. These count only where `time` and `ticks` are missing.
const STAND_INS: [&str; 3] = ["timestamp", "datetime", "date"];

/// Each column's own name comes before its other names.
const NAMES: [(&str, Column); 16] = [
    ("time", Column::Time),
    ("ticks", Column::Ticks),
    ("port", Column::Port),
    ("value", Column::Value),
    ("deadline", Column::Deadline),
    ("within", Column::Within),
    ("answer", Column::Answer),
    ("format", Column::Format),
    ("command", Column::Command),
    ("inputport", Column::Port),
    ("answerport", Column::Answer),
    ("output", Column::Answer),
    ("outputport", Column::Answer),
    ("response", Column::Answer),
    ("responseport", Column::Answer),
    ("reply", Column::Answer),
];

fn is_called(name: &str, known: &str) -> bool {
    let letters = name.chars().filter(|letter| letter.is_alphanumeric());
    letters
        .map(|letter| letter.to_ascii_lowercase())
        .eq(known.chars())
}

impl Column {
    /// Whether `name` can be that of the time in a file without `time`.
    pub(super) fn stands_for_time(name: &str) -> bool {
        STAND_INS.iter().any(|known| is_called(name, known))
    }

    pub(super) fn name(self) -> &'static str {
        NAMES
            .get(self as usize)
            .filter(|_| self != Self::Date)
            .map_or("date", |&(name, _)| name)
    }

    /// The column called `name`, whatever its letter case, spaces and underscores.
    pub(super) fn find(name: &str) -> Option<Self> {
        NAMES
            .iter()
            .find(|(known, _)| is_called(name, known))
            .map(|&(_, column)| column)
    }

    /// The column for each name. Others are passed over, unless one looks like a slip for a column
    /// that is missing: passing that over would change the run without a word. A `live` line needs
    /// no time, so nothing stands in for it there.
    pub(super) fn all<'a>(
        names: impl Iterator<Item = &'a str> + Clone,
        live: bool,
    ) -> Result<Vec<Option<Self>>, String> {
        let mut columns: Vec<_> = names.clone().map(Self::find).collect();
        let mut seen = [false; COUNT];
        for column in columns.iter().flatten() {
            if core::mem::replace(&mut seen[*column as usize], true) {
                return Err(format!("`{}` is given twice", column.name()));
            }
        }
        let place = |known: &&str| names.clone().position(|name| is_called(name, known));
        if !live
            && !seen[Self::Time as usize]
            && !seen[Self::Ticks as usize]
            && let Some(place) = STAND_INS.iter().find_map(place)
        {
            (columns[place], seen[Self::Time as usize]) = (Some(Self::Time), true);
        }
        if let Some(place) = place(&"date").filter(|_| seen[Self::Time as usize]) {
            columns[place].get_or_insert(Self::Date);
        }
        let prone = [
            Self::Time,
            Self::Port,
            Self::Value,
            Self::Deadline,
            Self::Answer,
        ];
        let missing = prone
            .into_iter()
            .filter(|&column| !seen[column as usize])
            .map(Self::name);
        for (name, _) in names.zip(&columns).filter(|(_, column)| column.is_none()) {
            let first_word = name
                .split(|letter: char| !letter.is_alphanumeric())
                .next()
                .unwrap_or(name);
            if let Some(meant) = devs_text::nearest(first_word, missing.clone()) {
                return Err(format!(
                    "{} is not known; did you mean `{meant}`?",
                    quote(name)
                ));
            }
        }
        Ok(columns)
    }
}
