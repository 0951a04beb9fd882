use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Town {
        components { source: Source, cells: Population<Cell> }
        couplings {
            source.count -> cells.add map |_| Cell;
            cells[i].out -> cells.remove map |_| i;
        }
    }
}

fn main() {}
