use devs_process::prelude::*;

#[atomic]
struct Bank {
    sizes: Vec<f64>,
    processes: Processes<Self>,
}

#[processes]
impl Bank {
    #[start]
    async fn door(&mut self) {
        #[cfg(debug_assertions)]
        hold(1.0).await;
    }
}

fn main() {}
