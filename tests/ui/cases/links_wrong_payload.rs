use devs_core::population::Population;
use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Town {
        components { source: Source, cells: Population<Cell>, masts: Vec<Cell> }
        links { serving: cells -> masts }
        couplings {
            source.count -> serving.link;
        }
    }
}

fn main() {}
