use devs_core::prelude::*;

#[atomic]
struct Clock;

impl Atomic for Clock {
    #[atomic]
    fn ta(&self) -> f64 {
        1.0
    }
}

fn main() {}
