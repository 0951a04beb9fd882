//! What a model is: time, ports, atomic behaviour, random streams and faults.

mod atomic;
#[cfg(all(feature = "parallel", not(feature = "alloc")))]
mod capacity;
mod context;
mod fault;
mod moment;
mod ports;
#[cfg(feature = "alloc")]
mod rounded;
#[cfg(feature = "cli")]
mod runtime_ticks;
pub(crate) mod short_delays;
mod stream;
mod stream_source;
mod text;
mod ticks;
mod time;
pub(crate) mod transition;
pub(crate) mod volatile;

pub use atomic::{Atomic, Bag, Declared, Emit, Sealed};
#[cfg(all(feature = "parallel", not(feature = "alloc")))]
pub use capacity::{Bounded, Capacity, DEFAULT_CAPACITY, Room};
pub use context::Context;
pub(crate) use context::Shared;
pub use fault::{Fault, FaultKind};
pub use moment::Moment;
#[cfg(feature = "alloc")]
pub use ports::take_as;
pub use ports::{Direction, In, NoPort, Out, Parts, PortSet, Ports, Variant, debug_message};
#[cfg(feature = "alloc")]
pub(crate) use rounded::Rounded;
#[cfg(feature = "cli")]
pub use runtime_ticks::RuntimeTicks;
pub(crate) use stream::PathHash;
pub use stream::Stream;
pub(crate) use stream_source::StreamSource;
#[cfg(feature = "alloc")]
pub(crate) use stream_source::{LateStream, StreamTable};
pub use text::Text;
pub use ticks::Ticks;
pub use time::{NEVER, Time};
pub(crate) use time::{Scale, last_by};
