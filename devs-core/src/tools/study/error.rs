use std::fmt;
use std::path::PathBuf;
use std::string::String;

/// Why a study could not run. A replication that fails is a [`Failure`](super::Failure) instead.
///
/// `Debug` prints the same sentence as `Display`, so that `main` can return it.
#[non_exhaustive]
pub enum Error {
    /// A setting, a parameter or the name of a measure makes no sense.
    Plan(String),
    /// The journal cannot be used.
    #[non_exhaustive]
    Journal {
        /// The journal's file.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// The threads or MPI ranks could not be set to work.
    Workers(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plan(reason) | Self::Workers(reason) => f.write_str(reason),
            Self::Journal { path, reason } => write!(f, "{}: {reason}", path.display()),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl Error {
    /// Says that no `kind` is called `name`, and offers the nearest of the `known` names.
    pub(crate) fn unknown<'a>(
        kind: &str,
        name: &str,
        known: impl Iterator<Item = &'a str> + Clone,
    ) -> Self {
        let some: std::vec::Vec<&str> = known.clone().take(12).collect();
        let hint = match devs_text::nearest(name, known) {
            Some(nearest) => std::format!("did you mean `{nearest}`?"),
            None if some.is_empty() => "it has none".into(),
            None => std::format!("those that it has include {}", some.join(", ")),
        };
        Self::Plan(std::format!("the study has no {kind} `{name}`; {hint}"))
    }
}
