//! Records. A value is the words of its fields in a row, in declaration order.

use super::Type;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    pub name: String,
    pub fields: Vec<(String, Field)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecordType {
    /// A position in the program's records.
    pub id: u16,
    /// The number of words that a value takes.
    pub width: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// A position in the program's records.
    pub record: u16,
    /// A position in that record's fields.
    pub position: u16,
    /// The number of words before it in a value of the record.
    pub offset: u16,
    pub ty: Type,
}

impl Field {
    /// The number of words before the end of a path such as `.visit.room`.
    pub fn offset_of(path: &[Self]) -> usize {
        path.iter().map(|field| usize::from(field.offset)).sum()
    }
}
