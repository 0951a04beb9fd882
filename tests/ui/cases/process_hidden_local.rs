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
        let size: f64 = 1.0;
        if self.sizes.is_empty() {
            let size: f64 = 2.0;
            hold(size).await;
        }
        hold(size).await;
    }
}

fn main() {}
