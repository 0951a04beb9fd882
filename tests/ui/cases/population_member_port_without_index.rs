use devs_core::population::Population;
use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Town {
        components { source: Source, cells: Population<Cell> }
        couplings {
            cells[i].out -> cells.remove map |_| i;
            cells.out -> cells[0].put;
        }
    }
}

fn main() {}
