use devs_process::prelude::*;

pub const GAP: f64 = 1.0;

#[atomic]
struct Bank {
    sizes: Vec<f64>,
    processes: Processes<Self>,
}

#[processes]
impl Bank {
    #[start]
    async fn door(&mut self) {
        if self.sizes.is_empty() {
            const GAP: f64 = 5.0;
            hold(GAP).await;
        }
        hold(GAP).await;
    }
}

fn main() {}
