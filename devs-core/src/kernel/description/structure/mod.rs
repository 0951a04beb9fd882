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

#[cfg(feature = "std")]
pub(crate) use atomic::leaf;
#[cfg(feature = "serde")]
pub use codec::Codec;
pub(crate) use coupling::LinkTable;
pub use coupling::{Coupling, Endpoint, Pick, Select, Translation, Wiring};
pub use inbox::Inbox;
pub use interface::{Interface, Interfaces, Port, PortType, add_port};
pub use message::{Dynamic, Message};
pub(crate) use node::OnTransition;
pub use node::{Kind, Node, Outline, Transition};
pub(crate) use payload::append;
pub use payload::{CloneFn, Payload, clone_payload, peek, unpack};
pub use tree::Structure;
