use devs_core::population::Population;
use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Town {
        components { source: Source, cells: Population<Cell> }
        couplings {
            source.count -> cells.add map |_| Cell;
        }
    }
}

fn main() {}
