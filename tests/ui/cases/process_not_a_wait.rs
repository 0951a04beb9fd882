use devs_process::prelude::*;

#[atomic]
struct Bank {
    tellers: Resource,
    sizes: Vec<f64>,
    processes: Processes<Self>,
}

#[processes]
impl Bank {
    #[start]
    async fn door(&mut self, cx: &mut Process<Self>) {
        self.sizes.len().await;
    }
}

fn main() {}
