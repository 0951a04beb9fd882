use devs_core::population::Population;
use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Town {
        components { source: Source, rows: Population<Vec<Cell>> }
        couplings {
            source.count -> rows[0][0].put;
        }
    }
}

fn main() {}
