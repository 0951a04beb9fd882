//! No mistake: a model of the user's own may be called `Population`.

use devs_core::prelude::*;

/// Sends on how many items it has been given.
#[atomic(inputs(add: T), outputs(left: usize))]
struct Population<T> {
    items: Vec<T>,
    is_due: bool,
}

impl<T: Send + 'static> Atomic for Population<T> {
    fn ta(&self) -> f64 {
        if self.is_due { 1.0 } else { NEVER }
    }

    fn output(&self, out: &mut impl Emit<Self::Output>) {
        out.emit(PopulationOut::Left(self.items.len()));
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.is_due = false;
    }

    fn delta_ext(&mut self, PopulationIn::Add(item): Self::Input, _: &mut Context) {
        self.items.push(item);
        self.is_due = true;
    }
}

fn empty<T>() -> Population<T> {
    Population {
        items: Vec::new(),
        is_due: false,
    }
}

coupled! {
    struct Census {
        inputs { add: Vec<u8> }
        components { one: Population<Vec<u8>>, many: Vec<Population<usize>>, maybe: Option<Population<usize>> }
        couplings {
            self.add -> one.add;
            one.left -> many[1].add;
            many[..].left -> maybe.add map |count| 10 * count;
        }
    }
}

#[test]
fn it_is_a_plain_component_alone_in_a_collection_and_in_an_option() {
    for &engine in Engine::ALL {
        let census = Census {
            one: empty(),
            many: vec![empty(), empty()],
            maybe: Some(empty()),
        };
        let mut sim = Simulation::new(census).engine(engine);
        sim.input(0.0, CensusIn::Add(vec![7])).unwrap();
        sim.input(5.0, CensusIn::Add(vec![8])).unwrap();
        sim.run_until(10.0).unwrap();
        let Census { one, many, maybe } = sim.model();
        assert_eq!(one.items, [[7], [8]]);
        assert_eq!(many[1].items, [1, 2]);
        assert_eq!(maybe.as_ref().unwrap().items, [10, 20]);
    }
}
