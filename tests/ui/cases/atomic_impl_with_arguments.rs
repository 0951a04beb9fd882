use devs_core::prelude::*;

#[atomic(inputs(job: u32))]
struct Sink;

#[atomic(inputs(job: u32))]
impl Atomic for Sink {}

fn main() {
    Simulation::new(Sink);
}
