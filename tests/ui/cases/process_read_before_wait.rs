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
        let total = cx.now() + self.serve().await;
    }

    async fn serve(&mut self) -> f64 {
        1.0
    }
}

fn main() {}
