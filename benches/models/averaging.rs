//! Nodes of a random graph that average their bags, against a loop that reads each node's neighbours.

use std::hint::black_box;

use devs_bench::by_hand::Lcg;
use devs_bench::{Bench, Timer};
use devs_core::{neighbours::Graph, prelude::*};

use crate::formalisms::{Totals, counted, turn};
use parts::Node;

mod parts {
    use devs_core::prelude::*;

    /// Sends its value once in each unit of time, and takes the mean of it and those that it hears.
    #[atomic(inputs(value: f64), outputs(value: f64))]
    pub(crate) struct Node {
        pub(crate) value: f64,
        pub(crate) bags: u64,
    }

    impl Atomic for Node {
        fn ta(&self) -> f64 {
            1.0
        }
        fn output(&self, out: &mut impl Emit<NodeOut>) {
            out.emit(NodeOut::Value(self.value));
        }
        fn delta_bag(&mut self, bag: impl Bag<NodeIn>, _: &mut Context) {
            let terms = (bag.len() + 1) as f64;
            self.value = bag.fold(self.value, |sum, NodeIn::Value(value)| sum + value) / terms;
            self.bags += 1;
        }
    }
}

coupled! {
    struct Consensus {
        params { graph: Graph }
        components { nodes: Vec<Node> }
        couplings { nodes[i].value -> nodes[in self.graph.neighbours(i)].value; }
    }
}

pub(crate) fn run(bench: &mut Bench) {
    let (size, rounds) = black_box((10_000, 100));
    bench
        .compare("10000 nodes that average their bags", 0, "bag")
        .contender("hand-written", |timer| {
            by_hand(timer, consensus(size), rounds)
        })
        .tracked()
        .contender("hand-written, with bags", |timer| {
            by_hand_with_bags(timer, consensus(size), rounds)
        })
        .contender("composed", |timer| {
            turn(
                timer,
                consensus(size),
                Formalism::Parallel,
                rounds.into(),
                |model| {
                    let nodes = &model.nodes;
                    (
                        digest(nodes.iter().map(|node| node.value)),
                        nodes.iter().map(|node| node.bags).sum(),
                    )
                },
            )
        })
        .tracked()
        .at_most("composed", 3.0, "hand-written")
        .run();
}

/// Each node is joined to two others at random, so it has four neighbours on average.
fn consensus(size: usize) -> Consensus {
    let mut lcg = Lcg(11);
    let edges = (0..2 * size).map(|edge| (edge / 2, (edge / 2 + 1 + lcg.below(size - 1)) % size));
    Consensus {
        graph: Graph::undirected(size, edges).expect("the edges join nodes"),
        nodes: (0..size)
            .map(|_| Node {
                value: lcg.draw(),
                bags: 0,
            })
            .collect(),
    }
}

/// Depends on every bit of every value, and so on the order in which each bag was summed.
fn digest(values: impl Iterator<Item = f64>) -> u64 {
    values.fold(0, |digest, value| {
        digest.wrapping_mul(1_000_003).wrapping_add(value.to_bits())
    })
}

fn by_hand(timer: &mut Timer, Consensus { graph, nodes }: Consensus, rounds: u32) -> Totals<u64> {
    let neighbours = || (0..nodes.len()).map(|node| graph.neighbours(node));
    let degrees: Vec<u32> = neighbours().map(|list| list.len() as u32).collect();
    let senders: Vec<u32> = neighbours().flatten().map(|&node| node as u32).collect();
    let mut values: Vec<f64> = nodes.iter().map(|node| node.value).collect();
    let mut means = values.clone();
    timer.time(|| {
        for _ in 0..rounds {
            let (old, mut rest) = (&values[..], &senders[..]);
            for ((mean, &own), &degree) in means.iter_mut().zip(old).zip(&degrees) {
                let heard;
                (heard, rest) = rest.split_at(degree as usize);
                *mean =
                    heard.iter().fold(own, |sum, &j| sum + old[j as usize]) / f64::from(degree + 1);
            }
            std::mem::swap(&mut values, &mut means);
        }
    });
    counted(
        timer,
        (
            digest(values.into_iter()),
            nodes.len() as u64 * u64::from(rounds),
        ),
    )
}

/// Shows what passing the messages costs by itself: each is written to its receiver's bag, whose size
/// is known beforehand, and nothing is scheduled or checked.
fn by_hand_with_bags(
    timer: &mut Timer,
    Consensus { graph, nodes }: Consensus,
    rounds: u32,
) -> Totals<u64> {
    let mut starts: Vec<u32> = vec![0];
    for node in 0..nodes.len() {
        starts.push(starts[node] + graph.neighbours(node).len() as u32);
    }
    let mut values: Vec<f64> = nodes.iter().map(|node| node.value).collect();
    let (mut ends, mut bags): (Vec<u32>, Vec<f64>) =
        (starts.clone(), vec![0.0; starts[nodes.len()] as usize]);
    timer.time(|| {
        for _ in 0..rounds {
            for (sender, &value) in values.iter().enumerate() {
                for &receiver in graph.neighbours(sender) {
                    bags[ends[receiver] as usize] = value;
                    ends[receiver] += 1;
                }
            }
            for ((value, &start), end) in values.iter_mut().zip(&starts).zip(&mut ends) {
                let bag: &[f64] = &bags[start as usize..std::mem::replace(end, start) as usize];
                *value = bag.iter().fold(*value, |sum, heard| sum + heard) / (bag.len() + 1) as f64;
            }
        }
    });
    let bags: u64 = nodes.len() as u64 * u64::from(rounds);
    counted(timer, (digest(values.into_iter()), bags))
}
