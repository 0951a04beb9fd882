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
        let size = &mut self.sizes[0];
        hold(1.0).await;
        *size += 1.0;
    }
}

fn main() {}
