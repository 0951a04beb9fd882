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
        let mut size: f64 = 1.0;
        let sum = size + {
            hold(1.0).await;
            size += 1.0;
            size
        };
        self.sizes.push(sum);
    }
}

fn main() {}
