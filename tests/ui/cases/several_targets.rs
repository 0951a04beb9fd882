use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Line {
        components { source: Source, server: Server, cell: Cell }
        couplings {
            source.count -> cell.put map |count| count + 1, server.stop;
        }
    }
}

fn main() {}
