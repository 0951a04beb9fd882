//! The picture.

use super::block::{Block, Edge};
use super::layout::{Layout, PADDING, Point, STACK, overhang};
use super::words::{grouped, label, markup};
use alloc::{string::String, vec, vec::Vec};
use core::fmt::{Result, Write};

const MOST_BOXES: usize = 400;
const MOST_WIRES: usize = 1000;
const MARGIN: i32 = 14;
const RADIUS: i32 = 6;

pub(super) fn write(out: &mut String, top: &Block) -> Result {
    let mut top = top.clone();
    top.cut(levels_that_fit(&top));
    let layout = Layout::of(&top);
    let (width, height) = (
        layout.width + overhang(&top) + 2 * MARGIN,
        layout.height + 2 * MARGIN,
    );
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" class="devs" width="{width}" height="{height}" viewBox="0 0 {width} {height}" aria-label="The structure of {}">"#,
        markup(&label(&top.name))
    )?;
    writeln!(out, "<style>\n{}</style>", include_str!("svg.css"))?;
    writeln!(
        out,
        r#"<rect class="paper" width="{width}" height="{height}"/>"#
    )?;
    block(out, &top, &layout, (MARGIN, MARGIN), 0)?;
    ports(out, &top, &layout, (MARGIN, MARGIN))?;
    writeln!(out, "</svg>")
}

fn levels_that_fit(top: &Block) -> usize {
    let (mut level, mut levels, mut boxes, mut wires) = (vec![top], 0, 1, 0);
    loop {
        wires += level.iter().map(|block| block.edges.len()).sum::<usize>();
        level = level
            .iter()
            .flat_map(|block| &block.children)
            .collect::<Vec<_>>();
        boxes += level.len();
        if level.is_empty() || boxes > MOST_BOXES || wires > MOST_WIRES {
            return levels;
        }
        levels += 1;
    }
}

fn text(out: &mut String, attributes: &str, (x, y): Point, text: &str) -> Result {
    writeln!(
        out,
        r#"<text{attributes} x="{x}" y="{y}">{}</text>"#,
        markup(&label(text))
    )
}

fn block(out: &mut String, this: &Block, layout: &Layout, (x, y): Point, depth: usize) -> Result {
    let Layout { width, height, .. } = layout;
    let class = if this.is_coupled {
        ["even", "odd"][depth % 2]
    } else {
        "atomic"
    };
    let title = if depth == 0 { &this.name } else { &this.path };
    writeln!(
        out,
        r#"<g transform="translate({x} {y})"><title>{}</title>"#,
        markup(title)
    )?;
    let copies: &[i32] = if this.is_collection {
        &[STACK, STACK / 2, 0]
    } else {
        &[0]
    };
    for shift in copies {
        writeln!(
            out,
            r#"<rect class="{class}" x="{shift}" y="{}" width="{width}" height="{height}" rx="{RADIUS}"/>"#,
            -shift
        )?;
    }
    text(out, r#" class="name""#, (PADDING, 20), &this.name)?;
    for (line, detail) in (0..).zip(this.details()) {
        text(
            out,
            r#" class="detail""#,
            (PADDING, 35 + 14 * line),
            &detail,
        )?;
    }
    let children = || this.children.iter().zip(&layout.children);
    children().try_for_each(|(child, (at, layout))| block(out, child, layout, *at, depth + 1))?;
    this.edges
        .iter()
        .zip(&layout.wires)
        .try_for_each(|(edge, corners)| wire(out, edge, corners))?;
    children().try_for_each(|(child, (at, layout))| ports(out, child, layout, *at))?;
    for (at, note) in &layout.notes {
        text(out, r#" class="note" text-anchor="end""#, *at, note)?;
    }
    writeln!(out, "</g>")
}

/// An input is an arrowhead and an output a dot. An open model's names stand above its wires.
fn ports(out: &mut String, this: &Block, layout: &Layout, (left, top): Point) -> Result {
    let baseline = if this.is_open() { -5 } else { 4 };
    let right = left + layout.width;
    for (name, y) in this.inputs.iter().zip(&layout.inputs) {
        writeln!(
            out,
            r#"<path class="port" d="M{} {}l-9 -4.5v9z"/>"#,
            left + 1,
            top + y
        )?;
        text(out, "", (left + PADDING, top + y + baseline), name)?;
    }
    for (name, y) in this.outputs.iter().zip(&layout.outputs) {
        writeln!(
            out,
            r#"<circle class="port" cx="{right}" cy="{}" r="3.5"/>"#,
            top + y
        )?;
        text(
            out,
            r#" text-anchor="end""#,
            (right - PADDING, top + y + baseline),
            name,
        )?;
    }
    let x = right + 7 + if this.is_collection { STACK } else { 0 };
    let mut counts = this.sent.iter().zip(&layout.outputs);
    counts.try_for_each(|(&count, y)| {
        text(out, r#" class="count""#, (x, top + y - 5), &grouped(count))
    })
}

/// Rounded corners tell a branch from a crossing.
fn wire(out: &mut String, edge: &Edge, corners: &[Point]) -> Result {
    let class = if edge.is_conditional {
        "wire conditional"
    } else {
        "wire"
    };
    write!(
        out,
        r#"<path class="{class}" d="M{} {}"#,
        corners[0].0, corners[0].1
    )?;
    for &[before, (x, y), after] in corners.array_windows() {
        let distance = |other: Point| (other.0 - x).abs() + (other.1 - y).abs();
        let radius = RADIUS.min(distance(before) / 2).min(distance(after) / 2);
        let towards = |other: Point| {
            (
                x + (other.0 - x).signum() * radius,
                y + (other.1 - y).signum() * radius,
            )
        };
        let (from, to) = (towards(before), towards(after));
        write!(out, "L{} {}Q{x} {y} {} {}", from.0, from.1, to.0, to.1)?;
    }
    let (x, y) = corners[corners.len() - 1];
    writeln!(
        out,
        r#"L{x} {y}"><title>{}</title></path>"#,
        markup(&edge.text)
    )
}
