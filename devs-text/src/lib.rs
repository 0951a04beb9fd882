//! Text files as people save them.
//!
//! This crate is internal to the DEVS crates and promises no API: any release may change it.
//!
//! [`read`], [`decode`] and [`Reader`] turn UTF-8, UTF-16 (each with or without a byte-order
//! mark) and Windows-1252 into UTF-8 with `\n` line ends. [`write()`] and [`AtomicFile`] replace a
//! file only once its new content is complete. [`nearest`] finds the name that a typo meant, and
//! [`separator`] the character that divides a table's cells. [`whole`], [`number`] and [`truth`]
//! read the value of a parameter, for every command that takes one. [`FileId`] tells whether two
//! names lead to one file, and [`CsvRow`] writes every table.
//!
//! Errors are [`std::io::Error`]s that say the cause; the caller adds the file's name.

mod atomic_file;
mod cell;
mod decoder;
mod destination;
mod draft;
mod nearest;
mod reader;
mod scalar;
mod separator;

pub use atomic_file::{AtomicFile, write, write_new};
pub use cell::CsvRow;
pub use destination::{FileId, is_descriptor};
pub use nearest::nearest;
pub use reader::{Reader, decode, read};
pub use scalar::{number, truth, whole};
pub use separator::separator;
