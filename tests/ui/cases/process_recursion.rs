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
        self.serve(3).await;
    }

    async fn serve(&mut self, left: u32) {
        self.again(left - 1).await;
    }

    async fn again(&mut self, left: u32) {
        self.serve(left).await;
    }
}

fn main() {}
