use devs_core::population::Population;
use devs_core::prelude::*;
use devs_ui::*;

coupled! {
    struct Town {
        components { metronomes: Population<Metronome> }
        couplings {
            metronomes[i].beat -> metronomes.remove map |_| i;
        }
    }
}

fn main() {}
