use devs_core::population::Population;
use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Town {
        components { source: Source, cells: Population<Cell>, masts: Vec<Cell> }
        links { serving: source -> masts }
        couplings {
            cells[i].out -> masts[in self.serving.targets(i)].put;
        }
    }
}

fn main() {}
