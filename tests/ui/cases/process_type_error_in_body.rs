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
        hold(1.0).await;
        for _ in 0..3 {
            self.tellers.acquire().await;
            self.sizes.push("large");
        }
    }
}

fn main() {}
