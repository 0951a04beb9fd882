use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Town {
        components { source: Source, jobs: devs_core::population::Population<Job> }
        couplings {
            source.job -> jobs.add;
        }
    }
}

fn main() {}
