use devs_core::population::Population;
use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Town {
        components { cells: Population<Cell> }
    }
}

fn main() {}
