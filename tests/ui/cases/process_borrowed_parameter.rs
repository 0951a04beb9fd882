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
        self.serve(&[1.0]).await;
    }

    async fn serve(&mut self, sizes: &[f64]) {
        hold(sizes[0]).await;
    }
}

fn main() {}
