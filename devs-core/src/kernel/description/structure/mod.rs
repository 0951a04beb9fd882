//! A model as data: its tree, ports and couplings, with all types erased.
//!
//! The interpreted engines, observers and diagrams work from this description.

mod atomic;
#[cfg(feature = "serde")]
mod codec;
mod containers;
mod coupling;
mod inbox;
mod interface;
mod message;
mod node;
mod payload;
mod tree;
mod wiring;

#[cfg(feature = "std")]
pub(crate) use atomic::leaf;
#[cfg(feature = "serde")]
pub use codec::Codec;
pub use coupling::{Coupling, Endpoint, Pick, Translation};
pub use inbox::Inbox;
pub use interface::{Interface, Interfaces, Port, PortType, add_port};
pub use message::{Dynamic, Message};
pub(crate) use node::OnTransition;
pub use node::{Kind, Node, Outline, Transition};
pub(crate) use payload::append;
pub use payload::{CloneFn, Payload, clone_payload, peek, unpack};
pub use tree::Structure;
pub(crate) use wiring::{LinkTable, Rewired};
pub use wiring::{Select, Wiring};
