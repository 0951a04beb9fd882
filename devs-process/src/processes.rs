//! The field that holds a model's processes.

use crate::message::Message;
use crate::program::Frame;
use crate::resources::Store;
use crate::scheduler::Scheduler;
use crate::{Program, WaitReport};
use devs_core::Declared;
use devs_core::inspect::{Inspect, Value};
use std::fmt;

/// All that a model's processes are between its transitions.
#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "save",
    serde(bound(
        serialize = "F: serde::Serialize, S: serde::Serialize, I: serde::Serialize, O: serde::Serialize",
        deserialize = "F: serde::Deserialize<'de>, S: serde::Deserialize<'de>, I: serde::Deserialize<'de>, O: serde::Deserialize<'de>"
    ))
)]
pub(crate) struct State<F, S, I, O> {
    /// By slot. A process that has ended or is running has none.
    pub(crate) frames: Vec<Option<F>>,
    pub(crate) scheduler: S,
    pub(crate) inbox: Store<I>,
    pub(crate) outbox: Vec<O>,
    pub(crate) limit: usize,
    pub(crate) zero_wait_limit: u64,
}

pub(crate) type SchedulerOf<M> = Scheduler<<M as Declared>::Time, <M as Program>::Cause>;

pub(crate) type StateOf<M> = State<
    <M as Program>::Frame,
    SchedulerOf<M>,
    Message<<M as Declared>::Input>,
    Message<<M as Declared>::Output>,
>;

/// The processes of the model `M`, which keeps them in a field named `processes`.
///
/// It is `Clone`, and with the feature `save` has serde's traits, if the processes' locals, the
/// ports' values and the cause of interrupts do. A trace shows where each process waits.
///
/// While a process runs, this field is empty: ask its [`Process`](crate::Process) instead.
pub struct Processes<M: Program>(pub(crate) Option<Box<StateOf<M>>>);

impl<M: Program> Processes<M> {
    /// No processes yet. Those marked `#[start]` begin with the run.
    #[must_use]
    pub fn new() -> Self {
        Self(Some(Box::new(State {
            frames: Vec::new(),
            scheduler: Scheduler::new(),
            inbox: Store::default(),
            outbox: Vec::new(),
            limit: 50_000_000,
            zero_wait_limit: 10_000_000,
        })))
    }

    /// Sets how many processes there may be at once: 50 million by default, and at most 2^31.
    /// Spawning another is a fault.
    #[must_use]
    pub fn limit(mut self, processes: usize) -> Self {
        self.0
            .iter_mut()
            .for_each(|state| state.limit = processes.min(1 << 31));
        self
    }

    /// Sets how often processes may resume within one transition before that is a fault: ten
    /// million by default. Ten times for each process are always allowed.
    #[must_use]
    pub fn zero_wait_limit(mut self, resumptions: u64) -> Self {
        self.0
            .iter_mut()
            .for_each(|state| state.zero_wait_limit = resumptions);
        self
    }

    /// The number of processes that have not ended.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |state| state.scheduler.live())
    }

    /// Whether all processes have ended.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Who waits for what. Print it when a run goes idle before its work is done.
    #[must_use]
    pub fn waiting(&self) -> WaitReport {
        (self.0.as_ref()).map_or_else(WaitReport::default, |state| {
            WaitReport::of(&state.frames, &state.scheduler)
        })
    }
}

impl<M: Program> Default for Processes<M> {
    fn default() -> Self {
        Self::new()
    }
}

impl<M: Program> Clone for Processes<M>
where
    M::Frame: Clone,
    M::Cause: Clone,
    M::Input: Clone,
    M::Output: Clone,
{
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// A record with an entry for each process, in the order spawned, and the inputs not yet received.
impl<M: Program> Inspect for Processes<M> {
    fn inspect(&self) -> Value {
        let Some(state) = &self.0 else {
            return Value::Null;
        };
        let show = |(slot, frame): (u32, &M::Frame)| {
            let waits_for: Vec<String> =
                crate::report::waits_for(&state.frames, &state.scheduler, slot);
            let waits_for = waits_for.into_iter().map(|text| Value::Text(text.into()));
            let mut shown: Value = frame.show();
            if let Value::Record(fields) = &mut shown {
                fields.push(("waits_for".into(), Value::List(waits_for.collect())));
            }
            (
                name(frame.function(), state.scheduler.slot(slot).number).into(),
                shown,
            )
        };
        let live = crate::report::in_order(&state.frames, &state.scheduler)
            .into_iter()
            .map(show);
        let unread =
            (!state.inbox.is_empty()).then(|| ("unread".into(), state.inbox.len().inspect()));
        Value::Record(live.chain(unread).collect())
    }
}

/// How traces, faults and reports name a process.
pub(crate) fn name(function: &str, number: u64) -> String {
    format!("{function}#{number}")
}

impl<M: Program> fmt::Debug for Processes<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.inspect())
    }
}

#[cfg(feature = "save")]
impl<M: Program> serde::Serialize for Processes<M>
where
    StateOf<M>: serde::Serialize,
{
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (FORMAT, &self.0).serialize(serializer)
    }
}

/// The version of what a saved run holds of its processes.
#[cfg(feature = "save")]
const FORMAT: u32 = 1;

#[cfg(feature = "save")]
impl<'de, M: Program> serde::Deserialize<'de> for Processes<M>
where
    StateOf<M>: serde::Deserialize<'de>,
{
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match serde::Deserialize::deserialize(deserializer)? {
            (FORMAT, state) => Ok(Self(state)),
            (other, _) => Err(serde::de::Error::custom(format_args!(
                "its processes have format version {other}, and this program reads version {FORMAT}"
            ))),
        }
    }
}
