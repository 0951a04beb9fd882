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
        const DESKS: usize = 2;
        let gaps: [f64; DESKS] = [1.0, 2.0];
        hold(gaps[0]).await;
        hold(gaps[1]).await;
    }
}

fn main() {}
