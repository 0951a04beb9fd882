use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Line {
        components { cells: Vec<Cell> }
        couplings {
            cells[i in ..].out -> cells[0].put;
        }
    }
}

fn main() {}
