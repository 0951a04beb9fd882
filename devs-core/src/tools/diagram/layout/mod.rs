//! A layered drawing, from the innermost models outwards.
//!
//! Inside a coupled model the components stand in [`columns`], so that most messages flow to the
//! right. [`rows`] moves them up and down to straighten the wires, and [`tracks`] orders the
//! vertical pieces in the channel between two columns. Wires that lead back run underneath.

mod columns;
mod rows;
mod sheet;
mod tracks;

use super::block::Block;
use super::words::{grouped, width};
use alloc::collections::BTreeMap;
use alloc::{string::String, vec::Vec};
use sheet::Sheet;

pub(super) const NAME_SIZE: i32 = 13;
pub(super) const TEXT_SIZE: i32 = 11;
pub(super) const NOTE_SIZE: i32 = 10;
/// From a box's edge to its text.
pub(super) const PADDING: i32 = 10;
/// How far the copies behind a collection stick out.
pub(super) const STACK: i32 = 8;
/// From one port or wire to the next.
const PITCH: i32 = 20;
/// From one vertical wire to the next.
const TRACK: i32 = 12;

pub(super) type Point = (i32, i32);

/// A block's drawing, measured from its top left corner.
#[derive(Default)]
pub(super) struct Layout {
    pub(super) width: i32,
    pub(super) height: i32,
    /// The height of each port.
    pub(super) inputs: Vec<i32>,
    pub(super) outputs: Vec<i32>,
    pub(super) children: Vec<(Point, Layout)>,
    /// The corners of each edge.
    pub(super) wires: Vec<Vec<Point>>,
    /// The indices of the edges that end at a port, each with the right end of its baseline.
    pub(super) notes: Vec<(Point, String)>,
}

fn widest<S: AsRef<str>>(texts: impl IntoIterator<Item = S>, size: i32) -> i32 {
    texts
        .into_iter()
        .map(|text| width(text.as_ref(), size))
        .max()
        .unwrap_or(0)
}

/// The room that a block needs to its right, for its copies and its counts of messages.
pub(super) fn overhang(block: &Block) -> i32 {
    widest(block.sent.iter().map(|&count| grouped(count)), NOTE_SIZE)
        + if block.is_collection { STACK } else { 0 }
}

impl Layout {
    pub(super) fn of(block: &Block) -> Self {
        let heading =
            width(&block.name, NAME_SIZE).max(widest(block.details(), TEXT_SIZE)) + 2 * PADDING;
        let top = [30, 40, 60, 70][block.details().count()];
        let ports = [&block.inputs, &block.outputs].map(|names| widest(names, TEXT_SIZE));
        if block.is_open() {
            return Self::open(block, heading, top + 20, ports);
        }
        let heights = |count: usize| {
            (0..count as i32)
                .map(|row| top + PITCH / 2 + row * PITCH + 10)
                .collect()
        };
        let rows = block.inputs.len().max(block.outputs.len()) as i32;
        Self {
            width: heading.max(ports[0] + ports[1] + 4 * PADDING).max(80),
            height: top + rows * PITCH + if rows == 0 { 4 } else { 14 },
            inputs: heights(block.inputs.len()),
            outputs: heights(block.outputs.len()),
            ..Self::default()
        }
    }

    fn open(block: &Block, least_width: i32, top: i32, ports: [i32; 2]) -> Self {
        let children: Vec<Self> = block.children.iter().map(Self::of).collect();
        let mut sheet = Sheet::new(block, &children, &columns::assign(block));
        rows::place(&mut sheet);
        let tracks = tracks::assign(&mut sheet);
        let notes = notes(block, &sheet);

        // Each column has room for notes on its left and for overhangs on its right.
        let count = sheet.columns.len();
        let (mut before, mut widths) = (alloc::vec![0; count], alloc::vec![0; count]);
        for (&(item, _), note) in &notes {
            let room = &mut before[sheet.items[item].column];
            *room = width(note, NOTE_SIZE).max(*room);
        }
        for (place, child) in children.iter().enumerate() {
            let room = &mut widths[sheet.items[place].column];
            *room = (child.width + overhang(&block.children[place])).max(*room);
        }
        [widths[0], widths[count - 1]] = ports;
        let (mut x, mut lefts, mut channels) = (0, Vec::new(), Vec::new());
        for column in 0..count {
            lefts.push(x + before[column]);
            let is_border = column == 0 || column == count - 1;
            x += before[column] + widths[column] + if is_border { 0 } else { PADDING };
            channels.push(x + 2 * PADDING);
            if column + 1 < count {
                let between_boxes = column > 0 && column + 2 < count;
                x += tracks.counts[column] * TRACK + if between_boxes { 40 } else { 26 };
            }
        }
        let total = x.max(least_width);

        let y = |(item, offset): (usize, i32)| top + sheet.items[item].y + offset;
        let left = |item: usize| lefts[sheet.items[item].column];
        let wire = |wire: &sheet::Wire| {
            let source = children
                .get(wire.from.0)
                .map_or(0, |child| left(wire.from.0) + child.width);
            let mut points = alloc::vec![(source, y(wire.from))];
            for hop in &wire.hops {
                let x = channels[hop.channel] + tracks.place(hop.channel, wire.net) * TRACK;
                if y(hop.from) != y(hop.to) {
                    points.extend([(x, y(hop.from)), (x, y(hop.to))]);
                }
            }
            points.push((
                if wire.to.0 < children.len() {
                    left(wire.to.0)
                } else {
                    total
                },
                y(wire.to),
            ));
            points
        };
        let note = |(pin, note): ((usize, i32), String)| {
            let gap = if pin.0 < children.len() { 14 } else { 20 };
            ((left(pin.0) - gap, y(pin) - 5), note)
        };
        let ports =
            |first: usize, count: usize| (first..first + count).map(|item| y((item, 0))).collect();
        Self {
            width: total,
            height: top + sheet.bottom() + PITCH,
            inputs: ports(children.len(), block.inputs.len()),
            outputs: ports(children.len() + block.inputs.len(), block.outputs.len()),
            wires: sheet.wires.iter().map(wire).collect(),
            notes: notes.into_iter().map(note).collect(),
            children: children
                .into_iter()
                .enumerate()
                .map(|(item, child)| ((left(item), y((item, 0))), child))
                .collect(),
        }
    }
}

/// The indices of all edges that end at one pin.
fn notes(block: &Block, sheet: &Sheet) -> BTreeMap<sheet::Pin, String> {
    let mut notes: BTreeMap<sheet::Pin, Vec<&str>> = BTreeMap::new();
    for (edge, wire) in block
        .edges
        .iter()
        .zip(&sheet.wires)
        .filter(|(edge, _)| !edge.indices.is_empty())
    {
        let parts = notes.entry(wire.to).or_default();
        if !parts.contains(&&*edge.indices) {
            parts.push(&edge.indices);
        }
    }
    notes
        .into_iter()
        .map(|(pin, parts)| (pin, parts.join(", ")))
        .collect()
}
