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
        while let Some(size) = self.sizes.pop() {
            self.tellers.acquire().await;
            hold(size).await;
        }
    }
}

fn main() {}
