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
        let gap: f64 = 1.0;
        macro_rules! twice {
            () => {
                2.0 * gap
            };
        }
        hold(twice!()).await;
    }
}

fn main() {}
