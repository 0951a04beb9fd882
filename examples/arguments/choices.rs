//! An argument that names one of a few values.

use clap::builder::{PossibleValuesParser, TypedValueParser};

pub(crate) fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(move |&value| name(value))).try_map(move |text| {
        let found = all
            .iter()
            .find(|&&value| name(value).eq_ignore_ascii_case(&text));
        found.copied().ok_or("no such value")
    })
}
