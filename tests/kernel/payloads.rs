//! Values of every size on their way through the interpreters, which erase their types.

use crate::support::*;
use devs_core::prelude::*;
use std::sync::Arc;

#[derive(Clone, Debug)]
#[repr(align(64))]
struct Aligned(u8);

#[derive(Clone, Debug)]
struct Empty;

#[atomic(
    inputs(a, b, empty: Empty, small: Arc<u8>, large: (Arc<u8>, [u64; 3]), aligned: Aligned),
    outputs(a, b, empty: Empty, small: Arc<u8>, large: (Arc<u8>, [u64; 3]), aligned: Aligned)
)]
#[derive(Clone, Default)]
struct Peer {
    #[devs(skip)]
    sends: Vec<PeerOut>,
    /// How many messages of a bag it reads.
    reads: usize,
    got: Vec<String>,
}

impl Atomic for Peer {
    fn ta(&self) -> f64 {
        if self.sends.is_empty() { NEVER } else { 1.0 }
    }

    fn output(&self, out: &mut impl Emit<PeerOut>) {
        self.sends.iter().for_each(|sent| out.emit(sent.clone()));
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.sends.clear();
    }

    fn delta_bag(&mut self, bag: impl Bag<PeerIn>, _: &mut Context) {
        self.got
            .extend(bag.take(self.reads).map(|input| match input {
                PeerIn::A => "a".into(),
                PeerIn::B => "b".into(),
                PeerIn::Empty(Empty) => "empty".into(),
                PeerIn::Small(value) => value.to_string(),
                PeerIn::Large(value) => format!("{value:?}"),
                PeerIn::Aligned(Aligned(value)) => value.to_string(),
            }));
    }
}

coupled! {
    struct Peers {
        components { sender: Peer, receivers: Vec<Peer> }
        couplings {
            sender.a -> receivers[..].a;
            sender.b -> receivers[..].b;
            sender.empty -> receivers[..].empty;
            sender.small -> receivers[..].small;
            sender.large -> receivers[..].large;
            sender.aligned -> receivers[..].aligned;
        }
    }
}

/// The receivers read all of a bag, none of it, and all of it.
fn peers(sends: Vec<PeerOut>) -> Peers {
    let reading = |reads| Peer {
        reads,
        ..Peer::default()
    };
    Peers {
        sender: Peer {
            sends,
            ..Peer::default()
        },
        receivers: [usize::MAX, 0, usize::MAX].map(reading).into(),
    }
}

#[test]
fn values_of_any_size_arrive_whole_and_are_dropped_once_whether_or_not_they_are_read() {
    let shared = Arc::new(7);
    let build = || {
        peers(vec![
            PeerOut::Small(shared.clone()),
            PeerOut::Large((shared.clone(), [1, 2, 3])),
            PeerOut::Aligned(Aligned(9)),
            PeerOut::Empty(Empty),
            PeerOut::Small(shared.clone()),
        ])
    };
    everywhere(build, |mut sim| {
        sim.run_until(NEVER).unwrap();
        for receiver in sim.model().receivers.iter().step_by(2) {
            assert_eq!(receiver.got, ["7", "(7, [1, 2, 3])", "9", "empty", "7"]);
        }
        assert_eq!(Arc::strong_count(&shared), 1);
    });
}

#[test]
fn messages_without_a_value_keep_their_number_and_their_order() {
    for order in ["aaa", "aab", "aaba", "abba", "baab"] {
        let sent = |port| if port == 'a' { PeerOut::A } else { PeerOut::B };
        everywhere(
            || peers(order.chars().map(sent).collect()),
            |mut sim| {
                sim.run_until(NEVER).unwrap();
                for receiver in sim.model().receivers.iter().step_by(2) {
                    assert_eq!(receiver.got.concat(), order);
                }
            },
        );
    }
}
