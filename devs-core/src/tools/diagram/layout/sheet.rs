//! The inside of one coupled model: things in columns, and wires cut into hops between them.

use super::{Layout, PITCH};
use crate::kernel::description::structure::Endpoint;
use crate::tools::diagram::block::Block;
use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

/// An item, and a height below its top.
pub(super) type Pin = (usize, i32);

/// A component, a port of the model itself, or a wire on its way past a column.
#[derive(Clone)]
pub(super) struct Item {
    pub(super) column: usize,
    pub(super) y: i32,
    pub(super) height: i32,
}

/// A wire's way through the channel to the right of the column with the same number.
pub(super) struct Hop {
    pub(super) channel: usize,
    pub(super) from: Pin,
    pub(super) to: Pin,
    pub(super) turn: Turn,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Turn {
    /// From the left to the right.
    None,
    /// From the left back to the left, into a lane.
    Away,
    /// Out of a lane: from the right back to the right.
    Home,
}

pub(super) struct Wire {
    /// The wires from one port are a net, and share their way as far as they can.
    pub(super) net: Endpoint,
    pub(super) from: Pin,
    pub(super) to: Pin,
    pub(super) hops: Vec<Hop>,
}

pub(super) struct Sheet {
    /// The components, the inputs, the outputs, and then the wires' own.
    pub(super) items: Vec<Item>,
    /// The items of each column from the top. The first has the inputs and the last the outputs.
    pub(super) columns: Vec<Vec<usize>>,
    pub(super) wires: Vec<Wire>,
    /// The item of each net that leads back, with the first column that it runs under. The item's
    /// own column is the last, and does not list it.
    lanes: BTreeMap<Endpoint, (usize, usize)>,
    /// The item of a net in each column that it passes.
    passes: BTreeMap<(Endpoint, usize), usize>,
}

impl Sheet {
    pub(super) fn new(block: &Block, children: &[Layout], columns: &[usize]) -> Self {
        let last = columns.iter().max().map_or(1, |most| most + 1);
        let mut sheet = Self {
            items: Vec::new(),
            columns: vec![Vec::new(); last + 1],
            wires: Vec::new(),
            lanes: BTreeMap::new(),
            passes: BTreeMap::new(),
        };
        let boxes = columns
            .iter()
            .zip(children)
            .map(|(&column, child)| (column, child.height));
        let ports = block
            .inputs
            .iter()
            .map(|_| (0, 0))
            .chain(block.outputs.iter().map(|_| (last, 0)));
        for (column, height) in boxes.chain(ports) {
            sheet.add(column, height);
        }
        for edge in &block.edges {
            let from = match edge.from.component {
                Some(child) => (child, children[child].outputs[edge.from.port]),
                None => (children.len() + edge.from.port, 0),
            };
            let to = match edge.to.component {
                Some(child) => (child, children[child].inputs[edge.to.port]),
                None => (children.len() + block.inputs.len() + edge.to.port, 0),
            };
            let forwards = sheet.items[from.0].column < sheet.items[to.0].column;
            let net = edge.from;
            let hops = if forwards {
                sheet.forwards(net, from, to)
            } else {
                sheet.backwards(net, from, to)
            };
            sheet.wires.push(Wire {
                net,
                from,
                to,
                hops,
            });
        }
        sheet
    }

    fn add(&mut self, column: usize, height: i32) -> usize {
        self.columns[column].push(self.items.len());
        self.items.push(Item {
            column,
            y: 0,
            height,
        });
        self.items.len() - 1
    }

    fn forwards(&mut self, net: Endpoint, mut from: Pin, target: Pin) -> Vec<Hop> {
        let (first, last) = (self.items[from.0].column, self.items[target.0].column);
        let hop = |channel| {
            let to = if channel + 1 == last {
                target
            } else {
                (self.pass(net, channel + 1), 0)
            };
            Hop {
                channel,
                from: core::mem::replace(&mut from, to),
                to,
                turn: Turn::None,
            }
        };
        (first..last).map(hop).collect()
    }

    fn pass(&mut self, net: Endpoint, column: usize) -> usize {
        let known = self.passes.get(&(net, column)).copied();
        let item = known.unwrap_or_else(|| self.add(column, 0));
        self.passes.insert((net, column), item);
        item
    }

    fn backwards(&mut self, net: Endpoint, from: Pin, to: Pin) -> Vec<Hop> {
        let (column, target) = (self.items[from.0].column, self.items[to.0].column);
        let (lane, first) = self.lanes.entry(net).or_insert_with(|| {
            self.items.push(Item {
                column,
                y: 0,
                height: 0,
            });
            (self.items.len() - 1, target)
        });
        *first = target.min(*first);
        let lane = (*lane, 0);
        vec![
            Hop {
                channel: column,
                from,
                to: lane,
                turn: Turn::Away,
            },
            Hop {
                channel: target - 1,
                from: lane,
                to,
                turn: Turn::Home,
            },
        ]
    }

    pub(super) fn y(&self, (item, offset): Pin) -> i32 {
        self.items[item].y + offset
    }

    pub(super) fn bottom(&self) -> i32 {
        self.items
            .iter()
            .map(|item| item.y + item.height)
            .max()
            .unwrap_or(0)
    }

    /// Lays each lane below all that it passes, the shortest innermost.
    pub(super) fn lay_lanes(&mut self) {
        let floor = |column: &Vec<usize>| {
            column
                .last()
                .map_or(0, |&item| self.items[item].y + self.items[item].height)
        };
        let mut floors: Vec<i32> = self.columns.iter().map(floor).collect();
        let mut lanes: Vec<(usize, usize)> = self.lanes.values().rev().copied().collect();
        lanes.sort_by_key(|&(item, first)| self.items[item].column - first);
        for (item, first) in lanes {
            let item = &mut self.items[item];
            let passed = &mut floors[first..=item.column];
            item.y = passed.iter().max().map_or(0, |floor| floor / 10 * 10) + PITCH;
            passed.fill(item.y);
        }
    }
}
