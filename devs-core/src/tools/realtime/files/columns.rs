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
}

pub(super) const COUNT: usize = Column::Command as usize + 1;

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

impl Column {
    pub(super) fn name(self) -> &'static str {
        NAMES[self as usize].0
    }

    /// The column called `name`, whatever its letter case, spaces and underscores.
    pub(super) fn find(name: &str) -> Option<Self> {
        let letters = || {
            name.chars()
                .filter(|letter| letter.is_alphanumeric())
                .map(|letter| letter.to_ascii_lowercase())
        };
        NAMES
            .iter()
            .find(|(known, _)| letters().eq(known.chars()))
            .map(|&(_, column)| column)
    }

    /// The column for each name. Others are passed over, unless one looks like a slip for a column
    /// that is missing: passing that over would change the run without a word.
    pub(super) fn all<'a>(
        names: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<Vec<Option<Self>>, String> {
        let columns: Vec<_> = names.clone().map(Self::find).collect();
        let mut seen = [false; COUNT];
        for column in columns.iter().flatten() {
            if core::mem::replace(&mut seen[*column as usize], true) {
                return Err(format!("`{}` is given twice", column.name()));
            }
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
