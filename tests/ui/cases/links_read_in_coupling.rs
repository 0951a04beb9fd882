use devs_core::population::Population;
use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Town {
        components { source: Source, cells: Population<Cell>, masts: Vec<Cell> }
        links { serving: cells -> masts }
        couplings {
            cells[..].out -> masts[0].put if self.serving.is_empty();
        }
    }
}

fn main() {}
