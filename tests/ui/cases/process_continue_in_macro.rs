use devs_process::prelude::*;

macro_rules! or_skip {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => continue,
        }
    };
}

#[atomic]
struct Bank {
    sizes: Vec<f64>,
    processes: Processes<Self>,
}

#[processes]
impl Bank {
    #[start]
    async fn door(&mut self) {
        for _ in 0..2 {
            hold(1.0).await;
            let size = or_skip!(self.sizes.pop());
            self.sizes.insert(0, size);
        }
    }
}

fn main() {}
