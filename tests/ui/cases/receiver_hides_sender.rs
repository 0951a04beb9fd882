use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Line {
        components { cells: Vec<Cell> }
        couplings {
            cells[i].out -> cells[i in ..].put;
        }
    }
}

fn main() {}
