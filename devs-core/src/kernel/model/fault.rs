use super::Text;
use core::fmt;

/// What stopped a run: the model's path, the time and the rule that was broken.
///
/// `Debug` prints the same sentence as `Display`, so that `main` can return it.
#[derive(Clone)]
pub struct Fault {
    path: Text,
    time: f64,
    kind: FaultKind,
}

/// The rule that a [`Fault`] broke.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum FaultKind {
    /// `ta` was negative or NaN.
    #[non_exhaustive]
    InvalidTimeAdvance {
        /// What `ta` returned.
        ta: f64,
    },
    /// The time given to [`Context::schedule_at`](crate::Context::schedule_at) was past or NaN.
    #[non_exhaustive]
    InvalidEventTime {
        /// That time.
        at: f64,
    },
    /// Arithmetic on ticks went below zero or past the last tick.
    TickOverflow,
    /// A coupling's index lies outside its collection.
    #[non_exhaustive]
    IndexOutOfRange {
        /// The coupling as it was declared.
        coupling: Text,
        /// The index. One that wrapped below zero is negative.
        index: isize,
        /// The size of the collection.
        len: usize,
    },
    /// A message or a request to remove is for a member of a population that has not yet joined.
    #[non_exhaustive]
    NoSuchMember {
        /// The coupling as it was declared, or `remove`.
        coupling: Text,
        /// The number. One that wrapped below zero is negative.
        number: isize,
        /// How many members the population has had.
        created: usize,
    },
    /// A population would have more members than its limit, or than the memory holds.
    #[non_exhaustive]
    PopulationFull {
        /// The most that it can have.
        limit: usize,
    },
    /// Under Classic DEVS a coupling leads from a component to itself.
    #[non_exhaustive]
    SelfCoupling {
        /// The coupling as it was declared.
        coupling: Text,
    },
    /// Without an allocator, a Parallel step gave a model more messages than it has room for.
    #[non_exhaustive]
    CapacityExceeded {
        /// The most inputs, and the most outputs, that the model can have in one step.
        capacity: usize,
    },
    /// A SELECT function chose a component that is not among the tied ones.
    InvalidSelect,
    /// One instant had more steps than the limit.
    #[non_exhaustive]
    ZeroDelayLoop {
        /// The limit.
        limit: u64,
        /// The paths of the models that made the last steps, separated by commas.
        models: Text,
    },
    /// The model called [`Context::fail`](crate::Context::fail) or [`Emit::fail`](crate::Emit::fail).
    #[non_exhaustive]
    Failed {
        /// The reason that it gave.
        reason: Text,
    },
    /// A model or a receiver of outputs panicked in the middle of a step, and the panic was caught.
    /// The fault's time may be earlier than that step's.
    Panicked,
    /// An input was given for a time that has passed. It was refused, and the run can go on.
    #[non_exhaustive]
    InputInPast {
        /// The input's time.
        at: f64,
    },
    /// An observer returned an error. The run stopped after a whole step, and can go on.
    #[non_exhaustive]
    Observer {
        /// The observer's error.
        reason: Text,
    },
    /// The simulation was asked for something that it cannot do.
    #[non_exhaustive]
    Usage {
        /// What was asked, and what to do instead.
        reason: Text,
    },
}

impl Fault {
    pub(crate) fn new(path: impl fmt::Display, time: f64, kind: FaultKind) -> Self {
        let path = Text::of(path);
        Self { path, time, kind }
    }

    /// The path of the model at fault, such as `line.cells[3]`. The top model's is empty.
    #[must_use]
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The time of the fault, in units.
    #[must_use]
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The rule that was broken.
    #[must_use]
    pub fn kind(&self) -> &FaultKind {
        &self.kind
    }
}

/// Faults are equal when they read the same, even where both hold a NaN.
impl PartialEq for Fault {
    fn eq(&self, other: &Self) -> bool {
        use FaultKind::{InvalidEventTime, InvalidTimeAdvance};
        let both_nan = matches!(
                   (&self.kind, &other.kind),
                   (InvalidTimeAdvance { ta: a }, InvalidTimeAdvance { ta: b })
        | (InvalidEventTime { at: a }, InvalidEventTime { at: b }) if a.is_nan() && b.is_nan()
               );
        self.path == other.path && self.time == other.time && (both_nan || self.kind == other.kind)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { path, time, kind } = self;
        match kind {
            FaultKind::ZeroDelayLoop { .. }
            | FaultKind::InputInPast { .. }
            | FaultKind::Panicked
            | FaultKind::Observer { .. }
            | FaultKind::Usage { .. } => write!(f, "at time {time}: {kind}"),
            _ if path.is_empty() => write!(f, "the top model at time {time}: {kind}"),
            _ => write!(f, "`{path}` at time {time}: {kind}"),
        }
    }
}

impl fmt::Debug for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Fault {}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidTimeAdvance { ta } => {
                write!(f, "the time advance is {ta}, but must be zero or more")
            }
            Self::InvalidEventTime { at } => {
                write!(
                    f,
                    "the next event is set for time {at}, but must be now or later"
                )
            }
            Self::TickOverflow => f.write_str("tick arithmetic overflowed or went below zero"),
            Self::IndexOutOfRange {
                coupling,
                index,
                len,
            } => write!(
                f,
                "the coupling `{coupling}` gave index {index}, but the collection has {len} elements"
            ),
            Self::NoSuchMember {
                coupling,
                number,
                created,
            } => write!(
                f,
                "`{coupling}` names member {number}, but the population has only given \
                 the numbers below {created}"
            ),
            Self::PopulationFull { limit } => write!(
                f,
                "the population cannot have more than {limit} members: \
                 remove those that are done, or raise its `limit`"
            ),
            Self::SelfCoupling { coupling } => write!(
                f,
                "the coupling `{coupling}` leads from a component to itself, \
                 which only Parallel DEVS allows"
            ),
            Self::Panicked => {
                f.write_str("a panic left a step unfinished, so the run cannot go on")
            }
            Self::CapacityExceeded { capacity } => write!(
                f,
                "more than {capacity} inputs or outputs in one step: \
                 raise `capacity` in the model's `#[atomic]`"
            ),
            Self::InvalidSelect => f.write_str("SELECT chose a component that is not imminent"),
            Self::ZeroDelayLoop { limit, models } => write!(
                f,
                "a zero-delay loop: more than {limit} steps at one instant, made by {models}"
            ),
            Self::InputInPast { at } => write!(f, "an input for time {at} comes too late"),
            Self::Failed { reason } | Self::Observer { reason } | Self::Usage { reason } => {
                f.write_str(reason)
            }
        }
    }
}
