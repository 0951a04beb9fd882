use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Line {
        components { source: Source, servers: Vec<Server> }
        couplings {
            source.job -> servers[j in ..].job if j > 0;
        }
    }
}

fn main() {}
