use devs_core::population::Population;
use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Town {
        components { source: Source, cells: Population<Cell>, masts: Vec<Cell> }
        links { serving: cells -> masts }
        couplings {
            cells[i].out -> serving.relnk map |_| (i, 0);
        }
    }
}

fn main() {}
