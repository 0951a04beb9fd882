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
        let sizes: &[f64] = &self.sizes;
        hold(1.0).await;
        hold(sizes[0]).await;
    }
}

fn main() {}
