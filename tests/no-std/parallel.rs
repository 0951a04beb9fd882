//! Parallel DEVS without an allocator. The expected values are worked out in the comments.

use devs_core::FaultKind;
use devs_core::prelude::*;

/// Sends its value `copies` times in each unit of time, and takes the sum of its bag for the next.
#[atomic(inputs(value: u32), outputs(value: u32))]
#[derive(Clone, Copy)]
struct Node {
    value: u32,
    copies: u32,
}

impl Atomic for Node {
    fn ta(&self) -> f64 {
        1.0
    }

    fn output(&self, out: &mut impl Emit<NodeOut>) {
        (0..self.copies).for_each(|_| out.emit(NodeOut::Value(self.value)));
    }

    fn delta_bag(&mut self, bag: impl Bag<NodeIn>, _: &mut Context) {
        self.value = bag.map(|NodeIn::Value(value)| value).sum();
    }
}

/// Counts the messages of its last bag.
#[atomic(inputs(value: u32), capacity = 12)]
struct Roomy(usize);

impl Atomic for Roomy {
    fn delta_bag(&mut self, bag: impl Bag<RoomyIn>, _: &mut Context) {
        self.0 = bag.len();
    }
}

coupled! {
    struct Chain {
        components { nodes: [Node; 3], all: Roomy }
        couplings {
            nodes[i].value -> nodes[in i..3.min(i + 2)].value;
            nodes[..].value -> all.value;
        }
    }
}

fn chain(copies: [u32; 3]) -> Simulation<Chain> {
    let nodes = core::array::from_fn(|i| Node {
        value: i as u32 + 1,
        copies: copies[i],
    });
    Simulation::new(Chain {
        nodes,
        all: Roomy(0),
    })
    .formalism(Formalism::Parallel)
}

fn overflow(copies: [u32; 3], path: &str, expected: usize) {
    let fault = chain(copies).run_until(1.0).unwrap_err();
    assert_eq!(fault.path(), path);
    assert!(
        matches!(fault.kind(), &FaultKind::CapacityExceeded { capacity, .. } if capacity == expected)
    );
}

pub(crate) fn run() {
    // Each node adds the one before it, from the states before the step: 1 2 3, 1 3 5, 1 4 8.
    let mut sim = chain([1; 3]);
    sim.run_until(2.0).unwrap();
    assert_eq!(sim.model().nodes.map(|node| node.value), [1, 4, 8]);

    // Eight messages fill a node's bag, and twelve the larger one.
    let mut sim = chain([4; 3]);
    sim.run_until(1.0).unwrap();
    assert_eq!((sim.model().nodes[2].value, sim.model().all.0), (20, 12));

    overflow([4, 5, 0], "nodes[1]", 8);
    overflow([8, 0, 5], "all", 12);
    overflow([0, 0, 9], "nodes[2]", 8);
}
