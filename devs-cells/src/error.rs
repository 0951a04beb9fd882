//! The one error type of the crate.

use std::fmt;

/// Why a space could not be built, a file could not be read or written, or two runs differ. It
/// prints as the place and the cause.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self(cause.to_string())
    }

    /// The same error, inside a file or a part of one.
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        Self(format!("{place}: {self}"))
    }

    #[cfg(feature = "files")]
    pub(crate) fn writing(path: &std::path::Path, cause: impl fmt::Display) -> Self {
        Self(format!("cannot write {}: {cause}", path.display()))
    }
}

/// Returns an [`Error`] with the formatted cause.
macro_rules! refuse {
    ($($cause:tt)*) => {
        return Err($crate::Error::new(format_args!($($cause)*)))
    };
}

pub(crate) use refuse;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
