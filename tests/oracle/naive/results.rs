//! What the naive simulator reports besides the models' states.

/// One record of a trace.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub(crate) step: u64,
    pub(crate) time: f64,
    pub(crate) model: String,
    pub(crate) kind: &'static str,
    pub(crate) message: Option<(String, u64)>,
    /// The model's digest after a transition.
    pub(crate) state: Option<u64>,
    /// The number of members after one has joined or left.
    pub(crate) size: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rule {
    InvalidTimeAdvance,
    InvalidEventTime,
    TickOverflow,
    IndexOutOfRange { index: isize, len: usize },
    NoSuchMember { number: isize, created: usize },
    PopulationFull(usize),
    SelfCoupling,
    InvalidSelect,
    ZeroDelayLoop,
    Failed,
}

/// A fault.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Breach {
    pub(crate) rule: Rule,
    pub(crate) path: String,
    pub(crate) time: f64,
}
