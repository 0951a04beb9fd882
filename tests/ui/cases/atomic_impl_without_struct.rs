use devs_core::prelude::*;

struct Sink;

#[atomic]
impl Atomic for Sink {}

fn main() {}
