use crate::kernel::model::{Fault, Text};
use core::fmt;
use core::time::Duration;

/// Why a [`Runner`](super::Runner) failed.
///
/// `Debug` prints the same sentence as `Display`, so that `main` can return it.
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The model broke a rule.
    Fault(Fault),
    /// The run fell further behind its clock than [`max_lag`](super::Runner::max_lag) allows.
    #[non_exhaustive]
    Behind {
        /// The time of the step that was not made, in units.
        time: f64,
        /// How long ago that step was due.
        lag: Duration,
    },
    /// A file or stream could not be read or written, or has a mistake.
    #[non_exhaustive]
    File {
        /// Its name.
        name: Text,
        /// The line of the mistake, counted from 1.
        line: Option<u64>,
        /// The cause.
        reason: Text,
    },
    /// The runner was asked for something that it cannot do.
    #[non_exhaustive]
    Usage {
        /// What was asked, and what to do instead.
        reason: Text,
    },
}

impl Error {
    pub(super) fn usage(reason: impl fmt::Display) -> Self {
        Self::Usage {
            reason: Text::of(reason),
        }
    }

    #[cfg(feature = "inputs")]
    pub(super) fn file(
        name: impl fmt::Display,
        line: Option<u64>,
        reason: impl fmt::Display,
    ) -> Self {
        Self::File {
            name: Text::of(name),
            line,
            reason: Text::of(reason),
        }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fault(fault) => fault.fmt(f),
            Self::Behind { time, lag } => write!(
                f,
                "at time {time}: the run is {lag:.3?} behind the clock, more than the lag allowed"
            ),
            Self::File {
                name,
                line: Some(line),
                reason,
            } => write!(f, "{name}, line {line}: {reason}"),
            Self::File { name, reason, .. } => write!(f, "{name}: {reason}"),
            Self::Usage { reason } => f.write_str(reason),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Error {}
