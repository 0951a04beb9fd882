//! The neighbours of one cell, worked out from its coordinates.

use super::neighbourhood::Shape;
use super::{Geometry, Layout, Neighbourhood};
use crate::error::refuse;
use crate::{Address, Error};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The most offsets of all neighbourhoods together.
const MOST_OFFSETS: usize = 1_000_000;

/// The way from a cell to one of its neighbours.
#[derive(Clone)]
pub(crate) struct Link<V> {
    /// The neighbour's number less the cell's.
    pub(crate) delta: i32,
    /// A place in [`Stencils::offsets`], or beyond them.
    offset: u32,
    pub(crate) vicinity: V,
}

impl<V> Link<V> {
    #[inline(always)]
    pub(crate) fn from(&self, cell: usize) -> usize {
        cell.wrapping_add_signed(self.delta as isize)
    }
}

/// The neighbourhoods of a layout as lists of offsets.
#[derive(Default)]
pub(crate) struct Stencils {
    offsets: Vec<Box<[i32]>>,
    stencils: Vec<Stencil>,
}

struct Stencil {
    /// Each offset's place in [`Stencils::offsets`] and the part of the neighbourhood that gives its
    /// vicinity, row by row. Hexagons have a second list for the rows that lie to the right.
    relative: Vec<Vec<(usize, usize)>>,
    /// The part for each absolute neighbour.
    absolute: BTreeMap<usize, usize>,
    /// How far it reaches down and up each axis.
    reach: Vec<(usize, usize)>,
}

impl Stencils {
    pub(crate) fn of<V>(layout: &Layout<V>) -> Result<Self, Error> {
        let mut stencils = Self::default();
        for neighbourhood in &layout.neighbourhoods {
            stencils.add(neighbourhood, &layout.geometry)?;
        }
        Ok(stencils)
    }

    pub(crate) fn add<V>(
        &mut self,
        neighbourhood: &Neighbourhood<V>,
        geometry: &Geometry,
    ) -> Result<(), Error> {
        if !geometry.is_grid() && !neighbourhood.parts.is_empty() {
            refuse!("a graph has no neighbourhoods: link its cells");
        }
        let mut stencil = Stencil {
            relative: Vec::new(),
            absolute: BTreeMap::new(),
            reach: vec![(0, 0); geometry.shape.len()],
        };
        for parity in 0..=i64::from(neighbourhood.is_hexagonal()) {
            // The keys have the last axis first, and so sort row by row.
            let mut parts: BTreeMap<Vec<i32>, usize> = BTreeMap::new();
            for (part, (shape, _)) in neighbourhood.parts.iter().enumerate() {
                each_offset(shape, geometry, parity, &mut |offset| {
                    parts.insert(offset.iter().rev().copied().collect(), part);
                    if self.offsets.len() + parts.len() > MOST_OFFSETS {
                        refuse!("the neighbourhoods have more cells than the limit of 1,000,000");
                    }
                    Ok(())
                })?;
                if let Shape::Absolute(positions) = shape {
                    for position in positions {
                        stencil
                            .absolute
                            .insert(geometry.find(&Address::Position(position.clone()))?, part);
                    }
                }
            }
            let mut list: Vec<(usize, usize)> = Vec::new();
            for (mut offset, part) in parts {
                offset.reverse();
                for ((down, up), &step) in stencil.reach.iter_mut().zip(&offset) {
                    let side: &mut usize = if step < 0 { down } else { up };
                    *side = (*side).max(step.unsigned_abs() as usize);
                }
                list.push((self.offsets.len(), part));
                self.offsets.push(offset.into());
            }
            stencil.relative.push(list);
        }
        self.stencils.push(stencil);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn offset<V>(&self, link: &Link<V>) -> &[i32] {
        self.offsets
            .get(link.offset as usize)
            .map_or(&[], |offset| offset)
    }

    pub(crate) fn has_absolute(&self, neighbourhood: usize) -> bool {
        !self.stencils[neighbourhood].absolute.is_empty()
    }

    /// How many neighbours a cell has at most, without its own links.
    pub(crate) fn size(&self, neighbourhood: usize) -> usize {
        let stencil: &Stencil = &self.stencils[neighbourhood];
        stencil.relative[0].len() + stencil.absolute.len()
    }

    /// The first cell that lies to the grid's edges as the one at `steps` does, so far as the
    /// neighbourhood reaches. The two have the same relative links. Also, how many cells from that
    /// one on lie so.
    pub(crate) fn representative(
        &self,
        neighbourhood: usize,
        geometry: &Geometry,
        steps: &[usize],
    ) -> (usize, usize) {
        let stencil: &Stencil = &self.stencils[neighbourhood];
        let (mut index, mut alike): (usize, usize) = (0, geometry.cells());
        for axis in (0..steps.len()).rev() {
            let (step, len, (down, up)) = (steps[axis], geometry.shape[axis], stencil.reach[axis]);
            let parity: usize = usize::from(axis == 1 && stencil.relative.len() == 2);
            (index, alike) = match step >= down && step + up < len {
                true => (
                    index * len + down + ((step - down) & parity),
                    len - up - step,
                ),
                false => (index * len + step, 1),
            };
        }
        (index, alike)
    }

    /// The neighbours of `cell`, in the order that a rule sees them.
    pub(crate) fn links<V: Clone>(
        &self,
        layout: &Layout<V>,
        neighbourhood: usize,
        cell: usize,
    ) -> Vec<Link<V>> {
        let Neighbourhood { parts, has_self } = &layout.neighbourhoods[neighbourhood];
        let stencil: &Stencil = &self.stencils[neighbourhood];
        let steps: Vec<usize> = layout.geometry.steps(cell).collect();
        let is_wanted = |target: &usize| *has_self || *target != cell;
        let absolute = stencil
            .absolute
            .iter()
            .filter(|(target, _)| is_wanted(target));
        let mut named: BTreeMap<usize, &V> = absolute
            .map(|(&target, &part)| (target, &parts[part].1))
            .collect();
        named.extend(
            layout
                .links
                .get(&cell)
                .into_iter()
                .flatten()
                .map(|(&target, vicinity)| (target, vicinity)),
        );

        let row: usize = steps.get(1).copied().unwrap_or(0);
        let reached = stencil.relative[row % stencil.relative.len()]
            .iter()
            .filter_map(|&(offset, part)| {
                let target: usize = layout
                    .geometry
                    .moved(&steps, &self.offsets[offset])
                    .filter(is_wanted)?;
                (!named.contains_key(&target)).then_some((target, offset, part))
            });
        let mut reached: Vec<(usize, usize, usize)> = reached.collect();
        if layout.geometry.is_wrapped {
            // Of several ways to one cell, that of the latest part counts, and then the shortest.
            let length = |offset: usize| {
                self.offsets[offset]
                    .iter()
                    .map(|&step| i64::from(step).abs())
                    .sum::<i64>()
            };
            reached.sort_by_cached_key(|&(target, offset, part)| {
                (target, Reverse(part), length(offset))
            });
            reached.dedup_by_key(|&mut (target, ..)| target);
            reached.sort_unstable_by_key(|&(_, offset, _)| offset);
        }
        let relative = (reached.into_iter())
            .map(|(target, offset, part)| (target, offset as u32, &parts[part].1));
        let named = named
            .iter()
            .map(|(&target, &vicinity)| (target, u32::MAX, vicinity));
        let link = |(target, offset, vicinity): (usize, u32, &V)| Link {
            delta: target as i32 - cell as i32,
            offset,
            vicinity: vicinity.clone(),
        };
        relative.chain(named).map(link).collect()
    }
}

type Visit<'a> = &'a mut dyn FnMut(&[i32]) -> Result<(), Error>;

/// Visits the offsets of `shape` for a row of this parity, without those too long for the grid.
fn each_offset(
    shape: &Shape,
    geometry: &Geometry,
    parity: i64,
    visit: Visit<'_>,
) -> Result<(), Error> {
    let axes: usize = geometry.shape.len();
    match *shape {
        Shape::Ball { p, range } if p > 0.0 && range >= 0.0 => {
            let ball = Ball {
                p,
                range,
                shape: &geometry.shape,
            };
            ball.each(&mut Vec::new(), 0.0, visit)
        }
        Shape::Ball { p, .. } if p.is_nan() || p <= 0.0 => {
            refuse!("`p` is {p}, but must be above zero")
        }
        Shape::Ball { range, .. } => refuse!("the range is {range}, but must be zero or more"),
        Shape::Hexagon { range } => {
            let &[width, height] = &geometry.shape[..] else {
                refuse!("hexagons need a grid with two axes, and this has {axes}");
            };
            if geometry.is_wrapped && height % 2 == 1 {
                refuse!(
                    "a wrapped grid of hexagons needs an even number of rows, and this has {height}"
                );
            }
            let (range, width, height) = (
                range.min(width + height) as i64,
                width as i64,
                height as i64,
            );
            for y in (-range).max(1 - height)..=range.min(height - 1) {
                // The row is shorter by one for each row between, and centred on the cell.
                let first: i64 = (y.abs() + parity).div_euclid(2) - range;
                for x in first.max(1 - width)..=(first + 2 * range - y.abs()).min(width - 1) {
                    visit(&[x as i32, y as i32])?;
                }
            }
            Ok(())
        }
        Shape::Relative(ref offsets) => {
            offsets
                .iter()
                .try_for_each(|offset| match offset.len() == axes {
                    true => visit(offset),
                    false => {
                        refuse!("the offset {offset:?} needs one number for each of {axes} axes")
                    }
                })
        }
        Shape::Absolute(_) => Ok(()),
    }
}

struct Ball<'a> {
    p: f64,
    range: f64,
    shape: &'a [usize],
}

impl Ball<'_> {
    /// Visits the offsets that begin with `offset`, which has `used` this share of range^p.
    fn each(&self, offset: &mut Vec<i32>, used: f64, visit: Visit<'_>) -> Result<(), Error> {
        /// Keeps rounding from losing a cell that lies exactly at the range.
        const SLACK: f64 = 1e-12;
        let Some(&len) = self.shape.get(offset.len()) else {
            return visit(offset);
        };
        for step in 0..=(self.range as usize).min(len - 1) as i32 {
            let is_free: bool = step == 0 || self.p.is_infinite();
            let used: f64 = if is_free {
                used
            } else {
                used + (f64::from(step) / self.range).powf(self.p)
            };
            if used > 1.0 + SLACK {
                break;
            }
            for &signed in &[step, -step][..1 + usize::from(step > 0)] {
                offset.push(signed);
                self.each(offset, used, visit)?;
                offset.pop();
            }
        }
        Ok(())
    }
}
