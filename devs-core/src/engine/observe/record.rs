use crate::kernel::description::inspect::Value;
use crate::kernel::model::PathHash;
use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::fmt;
#[cfg(any(feature = "report", feature = "trace"))]
use {crate::kernel::population::executive::state_of_size, alloc::borrow::Cow};

/// One thing that happened in a step.
///
/// A step lists its messages in delivery order, then its internal and confluent transitions by
/// sender, then its external transitions in delivery order, and last who has joined and left.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The step, counted from 1.
    pub step: u64,
    /// Its time, in units.
    pub time: f64,
    /// Its time in ticks, if the model keeps exact time.
    pub ticks: Option<u64>,
    /// The model's path. The top model's is empty.
    pub model: Arc<str>,
    /// What happened.
    pub kind: RecordKind,
    /// The port of a message, or of the one message that a transition took.
    pub port: Option<Arc<str>>,
    /// The value on that port; after a member has joined or left, the number of members.
    pub value: Option<Value>,
    /// The state after a transition, or of an atomic model that has joined or left.
    pub state: Option<Value>,
    /// The model's number in the structure; after a member has joined or left, its executive's.
    #[cfg_attr(not(any(feature = "report", feature = "trace")), allow(dead_code))]
    pub(crate) node: usize,
    /// How many levels the model lies below that node, if it is not in the structure itself.
    #[cfg_attr(not(any(feature = "report", feature = "trace")), allow(dead_code))]
    pub(crate) below: usize,
    /// The structure's digest.
    #[cfg_attr(not(any(feature = "report", feature = "trace")), allow(dead_code))]
    pub(crate) structure: PathHash,
}

/// What a [`Record`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum RecordKind {
    /// A message leaves an atomic or coupled model.
    Output,
    /// A message enters an atomic or coupled model.
    Input,
    /// An internal transition.
    Internal,
    /// An external transition.
    External,
    /// A model's own confluent transition. The default one shows as its two halves.
    Confluent,
    /// A member has joined its population, or a component its network, and has been initialised.
    Joined,
    /// A member has left its population, or a component its network.
    Left,
}

impl RecordKind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Output,
        Self::Input,
        Self::Internal,
        Self::External,
        Self::Confluent,
        Self::Joined,
        Self::Left,
    ];

    /// The kind's name in traces and on the command line.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Output => "output",
            Self::Input => "input",
            Self::Internal => "internal",
            Self::External => "external",
            Self::Confluent => "confluent",
            Self::Joined => "joined",
            Self::Left => "left",
        }
    }
}

impl Record {
    /// The number of members that a population or a network has, if this says that one joined or left.
    #[must_use]
    pub fn size(&self) -> Option<usize> {
        match (self.kind, &self.value) {
            (RecordKind::Joined | RecordKind::Left, &Some(Value::Int(size))) => {
                size.try_into().ok()
            }
            _ => None,
        }
    }

    /// The state that the model at [`Self::node`] has from now on, if this tells one.
    #[cfg(any(feature = "report", feature = "trace"))]
    pub(crate) fn described_state(&self) -> Option<Cow<'_, Value>> {
        match self.size() {
            _ if self.below > 0 => None,
            Some(size) => Some(Cow::Owned(state_of_size(size))),
            None => self.state.as_ref().map(Cow::Borrowed),
        }
    }
}

impl PartialEq for Record {
    fn eq(&self, other: &Self) -> bool {
        (self.step, self.time, self.ticks, self.kind)
            == (other.step, other.time, other.ticks, other.kind)
            && (&self.model, &self.port) == (&other.model, &other.port)
            && (&self.value, &self.state) == (&other.value, &other.state)
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.model {
            "" => f.write_str("the top model")?,
            path => write!(f, "`{path}`")?,
        }
        write!(f, " at time {}: {}", self.time, self.kind.name())?;
        match (&self.port, &self.value) {
            (Some(port), None | Some(Value::Null)) => write!(f, " {port}")?,
            (Some(port), Some(value)) => write!(f, " {port}({value})")?,
            (None, _) => {}
        }
        match &self.state {
            Some(state) => write!(f, " -> {state}"),
            None => Ok(()),
        }
    }
}

/// Why an [`Observer`] stopped a run.
pub type ObserverError = Box<dyn core::error::Error + Send + Sync>;

/// Takes the records of a run. Closures and `Vec<Record>` are observers.
pub trait Observer {
    /// Takes one record.
    ///
    /// # Errors
    /// An error stops the run after the present step, with a [`Fault`](crate::Fault) that quotes it.
    fn record(&mut self, record: &Record) -> Result<(), ObserverError>;
}

impl<F: FnMut(&Record)> Observer for F {
    fn record(&mut self, record: &Record) -> Result<(), ObserverError> {
        self(record);
        Ok(())
    }
}

impl Observer for Vec<Record> {
    fn record(&mut self, record: &Record) -> Result<(), ObserverError> {
        self.push(record.clone());
        Ok(())
    }
}
