//! Orders the vertical pieces of the nets in each channel.

use super::sheet::{Pin, Sheet, Turn};
use crate::kernel::description::structure::Endpoint;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};

/// Two wires on top of each other are worse than so many crossings.
const OVERLAP: i64 = 1_000_000;
/// A channel with more nets than this keeps them in declaration order.
const MOST_ORDERED: usize = 100;

pub(super) struct Tracks {
    /// How many each channel has.
    pub(super) counts: Vec<i32>,
    places: BTreeMap<(usize, Endpoint), i32>,
}

impl Tracks {
    pub(super) fn place(&self, channel: usize, net: Endpoint) -> i32 {
        self.places.get(&(channel, net)).copied().unwrap_or(0)
    }
}

/// The pins of each net on the left and the right of a channel.
type Channel = BTreeMap<Endpoint, [BTreeSet<Pin>; 2]>;

/// A net's vertical piece, and the heights at which it reaches left and right.
struct Trunk {
    net: Endpoint,
    stubs: [Vec<i32>; 2],
    top: i32,
    bottom: i32,
}

/// Also lays the lanes, and nudges columns where two wires would share a line in any order.
pub(super) fn assign(sheet: &mut Sheet) -> Tracks {
    let mut channels = vec![Channel::new(); sheet.columns.len()];
    for wire in &sheet.wires {
        for hop in &wire.hops {
            let sides = channels[hop.channel].entry(wire.net).or_default();
            sides[usize::from(hop.turn == Turn::Home)].insert(hop.from);
            sides[usize::from(hop.turn != Turn::Away)].insert(hop.to);
        }
    }
    sheet.lay_lanes();
    for _ in 0..2 * channels.len().min(10) {
        let Some(number) = channels
            .iter()
            .position(|channel| overlaps(&ordered(sheet, channel)))
        else {
            break;
        };
        let beyond = sheet.items.iter_mut().filter(|item| item.column > number);
        beyond.for_each(|item| item.y += 5);
        sheet.lay_lanes();
    }
    let mut tracks = Tracks {
        counts: Vec::new(),
        places: BTreeMap::new(),
    };
    for (number, channel) in channels.iter().enumerate() {
        let trunks = ordered(sheet, channel);
        tracks.counts.push(trunks.len() as i32);
        tracks.places.extend(
            trunks
                .iter()
                .zip(0..)
                .map(|(trunk, place)| ((number, trunk.net), place)),
        );
    }
    tracks
}

/// Inserts each trunk where it costs least.
fn ordered(sheet: &Sheet, channel: &Channel) -> Vec<Trunk> {
    let mut order: Vec<Trunk> = Vec::new();
    for (&net, pins) in channel {
        let stubs = pins
            .each_ref()
            .map(|pins| pins.iter().map(|&pin| sheet.y(pin)).collect::<Vec<_>>());
        let heights = stubs.iter().flatten().copied();
        let (top, bottom) = (
            heights.clone().min().unwrap_or(0),
            heights.max().unwrap_or(0),
        );
        let trunk = Trunk {
            net,
            stubs,
            top,
            bottom,
        };
        let (mut total, mut best) = (0, (0, order.len()));
        if channel.len() <= MOST_ORDERED {
            for (place, other) in order.iter().enumerate().rev() {
                total += cost(&trunk, other) - cost(other, &trunk);
                if total < best.0 {
                    best = (total, place);
                }
            }
        }
        if top < bottom {
            order.insert(best.1, trunk);
        }
    }
    order
}

fn overlaps(order: &[Trunk]) -> bool {
    let clashes = |(place, left)| {
        order[place + 1..]
            .iter()
            .any(|right| cost(left, right) >= OVERLAP)
    };
    order.len() <= MOST_ORDERED && order.iter().enumerate().any(clashes)
}

fn cost(left: &Trunk, right: &Trunk) -> i64 {
    let crossings = |stubs: &[i32], trunk: &Trunk| {
        stubs
            .iter()
            .filter(|&&y| trunk.top < y && y < trunk.bottom)
            .count() as i64
    };
    let shared = left.stubs[1]
        .iter()
        .any(|y| right.stubs[0].contains(y) && !right.stubs[1].contains(y));
    crossings(&left.stubs[1], right)
        + crossings(&right.stubs[0], left)
        + i64::from(shared) * OVERLAP
}
