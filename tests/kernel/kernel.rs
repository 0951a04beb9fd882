//! The semantics, through the public API and on every engine.

mod absolute;
mod batches;
mod bulk;
mod bursts;
mod collections;
mod delivery;
mod faults;
mod floors;
mod lanes;
mod loops;
mod memory;
mod messages;
mod neighbours;
mod network;
mod payloads;
mod reading;
mod run_on;
mod running;
mod streams;
mod support;
mod threads;
mod ticks;
mod ties;
mod time;
mod timers;
mod transitions;
