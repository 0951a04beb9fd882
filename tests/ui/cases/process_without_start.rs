use devs_process::prelude::*;

#[atomic]
struct Bank {
    tellers: Resource,
    sizes: Vec<f64>,
    processes: Processes<Self>,
}

#[processes]
impl Bank {
    async fn door(&mut self) {
        hold(1.0).await;
    }
}

fn main() {}
