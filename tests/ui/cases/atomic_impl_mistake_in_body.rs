use devs_core::prelude::*;

#[atomic]
struct Clock {
    period: f64,
}

#[atomic]
impl Atomic for Clock {
    fn ta(&self) -> f64 {
        self.perod
    }
}

fn main() {
    Simulation::new(Clock { period: 1.0 });
}
