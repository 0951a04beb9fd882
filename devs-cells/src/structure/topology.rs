//! The neighbours and the listeners of all cells, in little memory.
//!
//! Cells of one kind that lie alike to the grid's edges form a *class*, and share one list of links.
//! A cell with absolute neighbours or links of its own, as all in a graph are, is a class by itself.
//! The list that most cells have is the *main* one, and a step has a loop for it alone.

use super::{Layout, Link, Stencils};
use crate::Error;
use crate::engine::bits::{Flags, WORD};
use crate::engine::shifts::Shifts;
use crate::error::refuse;
use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

/// The most links of all lists together.
const MOST_LINKS: usize = 50_000_000;

pub(crate) struct Topology<V> {
    pub(crate) layout: Layout<V>,
    pub(crate) stencils: Stencils,
    links: Vec<Link<V>>,
    classes: Vec<Class>,
    class_of: ClassNumbers,
    main: Range<usize>,
    /// The least and the greatest of its deltas and zero.
    pub(crate) main_reach: (i32, i32),
    /// The cells that have the main list, in words whose 64 cells could all follow it and stay in
    /// the space.
    pub(crate) regular: Flags,
    /// From cells to all that may have them in the main list.
    pub(crate) main_shifts: Shifts,
    /// The same for the other links of shared lists.
    pub(crate) other_shifts: Shifts,
    /// The cells that such a link leads to, or one of a class of one cell.
    pub(crate) heard_otherwise: Flags,
    /// For the classes of one cell: where each cell's listeners begin and end. Empty without any.
    listener_starts: Vec<u32>,
    listeners: Vec<u32>,
    /// Whether any kind of cell can have several states pending.
    pub(crate) has_queues: bool,
}

struct Class {
    kind: u32,
    links: Range<u32>,
    is_shared: bool,
}

enum ClassNumbers {
    Narrow(Vec<u16>),
    Wide(Vec<u32>),
}

impl<V: Clone> Topology<V> {
    /// `kinds` has the kind of each cell.
    pub(crate) fn new(layout: Layout<V>, kinds: Vec<u32>) -> Result<Self, Error> {
        let cells: usize = kinds.len();
        let is_queued = |kind: usize| layout.delay(kind) != crate::Delay::Inertial;
        let mut this = Self {
            stencils: Stencils::of(&layout)?,
            has_queues: (0..layout.kinds.len()).any(is_queued),
            layout,
            links: Vec::new(),
            classes: Vec::new(),
            class_of: ClassNumbers::Wide(Vec::new()),
            main: 0..0,
            main_reach: (0, 0),
            regular: Flags::new(cells),
            main_shifts: Shifts::default(),
            other_shifts: Shifts::default(),
            heard_otherwise: Flags::new(cells),
            listener_starts: Vec::new(),
            listeners: Vec::new(),
        };
        let class_of: Vec<u32> = this.classify(kinds)?;
        this.choose_main(&class_of);
        this.find_shifts(&class_of);
        this.list_listeners(&class_of);
        this.class_of = match this.classes.len() <= 1 << u16::BITS {
            true => ClassNumbers::Narrow(class_of.iter().map(|&class| class as u16).collect()),
            false => ClassNumbers::Wide(class_of),
        };
        Ok(this)
    }

    /// Makes the classes, and replaces each cell's kind by its class.
    fn classify(&mut self, mut numbers: Vec<u32>) -> Result<Vec<u32>, Error> {
        let (layout, stencils) = (&self.layout, &self.stencils);
        let neighbourhood = |kind: u32| layout.kinds[kind as usize].neighbourhood;
        let mut budget: usize = MOST_LINKS;
        let mut list = |kind: u32, cell: usize| -> Result<Range<u32>, Error> {
            let own: usize = layout.links.get(&cell).map_or(0, |links| links.len());
            let Some(left) = budget.checked_sub(stencils.size(neighbourhood(kind)) + own) else {
                refuse!(
                    "the lists of neighbours pass the limit of 50,000,000 entries: narrow the \
                     neighbourhood, or give fewer cells absolute neighbours"
                );
            };
            let start: u32 = self.links.len() as u32;
            budget = left;
            self.links
                .extend(stencils.links(layout, neighbourhood(kind), cell));
            Ok(start..self.links.len() as u32)
        };
        let mut lists: HashMap<(usize, usize), Range<u32>> = HashMap::new();
        let mut shared: HashMap<(u32, usize), u32> = HashMap::new();
        let (mut cell, mut steps): (usize, Vec<usize>) = (0, Vec::new());
        while let Some(&kind) = numbers.get(cell) {
            let (near, fresh): (usize, u32) = (neighbourhood(kind), self.classes.len() as u32);
            let linked: usize = layout
                .links
                .range(cell..)
                .next()
                .map_or(numbers.len(), |(&next, _)| next);
            if linked == cell || stencils.has_absolute(near) {
                self.classes.push(Class {
                    kind,
                    links: list(kind, cell)?,
                    is_shared: false,
                });
                (numbers[cell], cell) = (fresh, cell + 1);
                continue;
            }
            steps.clear();
            steps.extend(layout.geometry.steps(cell));
            let (representative, alike): (usize, usize) =
                stencils.representative(near, &layout.geometry, &steps);
            let class: u32 = *shared.entry((kind, representative)).or_insert(fresh);
            if class == fresh {
                let links: Range<u32> = match lists.entry((near, representative)) {
                    Entry::Occupied(known) => known.get().clone(),
                    Entry::Vacant(place) => place.insert(list(kind, cell)?).clone(),
                };
                self.classes.push(Class {
                    kind,
                    links,
                    is_shared: true,
                });
            }
            let row: &[u32] = &numbers[cell..linked.min(cell + alike)];
            let end: usize = cell + row.iter().take_while(|&&other| other == kind).count();
            numbers[cell..end].fill(class);
            cell = end;
        }
        Ok(numbers)
    }

    fn choose_main(&mut self, class_of: &[u32]) {
        let mut sizes: Vec<usize> = vec![0; self.classes.len()];
        runs(class_of).for_each(|(class, cells)| sizes[class] += cells.len());
        let mut users: HashMap<Range<u32>, usize> = HashMap::new();
        for (class, size) in self.classes.iter().zip(sizes) {
            if class.is_shared && !class.links.is_empty() {
                *users.entry(class.links.clone()).or_default() += size;
            }
        }
        let Some((main, _)) = users
            .into_iter()
            .max_by_key(|(links, size)| (*size, links.start))
        else {
            return;
        };
        self.main = main.start as usize..main.end as usize;
        let deltas = self.main_links().iter().map(|link| link.delta);
        let (low, high) = deltas.fold((0, 0), |(low, high), delta| {
            (delta.min(low), delta.max(high))
        });
        let words: Range<usize> =
            (low.unsigned_abs() as usize).div_ceil(WORD)..(class_of.len() - high as usize) / WORD;
        self.main_reach = (low, high);
        for (_, cells) in runs(class_of).filter(|&(class, _)| self.classes[class].links == main) {
            self.regular
                .set_all(cells.start.max(words.start * WORD)..cells.end.min(words.end * WORD));
        }
    }

    fn find_shifts(&mut self, class_of: &[u32]) {
        let main: BTreeSet<i32> = self.main_links().iter().map(|link| link.delta).collect();
        let others_of = |class: &Class| -> Vec<i32> {
            let links = self.links_of(class).iter().filter(|_| class.is_shared);
            links
                .map(|link| link.delta)
                .filter(|delta| !main.contains(delta))
                .collect()
        };
        let others: Vec<Vec<i32>> = self.classes.iter().map(others_of).collect();
        for (class, cells) in runs(class_of) {
            for &delta in &others[class] {
                let [start, end] =
                    [cells.start, cells.end].map(|cell| cell.wrapping_add_signed(delta as isize));
                self.heard_otherwise.set_all(start..end);
            }
        }
        self.main_shifts = Shifts::reversing(&main);
        self.other_shifts = Shifts::reversing(&others.into_iter().flatten().collect());
    }

    fn list_listeners(&mut self, class_of: &[u32]) {
        let mut pairs: Vec<(u32, u32)> = Vec::new();
        for (class, Range { start: cell, .. }) in runs(class_of) {
            let class: &Class = &self.classes[class];
            if !class.is_shared {
                pairs.extend(
                    self.links_of(class)
                        .iter()
                        .map(|link| (link.from(cell) as u32, cell as u32)),
                );
            }
        }
        if !pairs.is_empty() {
            pairs.sort_unstable();
            pairs
                .iter()
                .for_each(|&(heard, _)| self.heard_otherwise.set(heard as usize));
            let start =
                |cell: usize| pairs.partition_point(|&(heard, _)| (heard as usize) < cell) as u32;
            self.listener_starts = (0..=class_of.len()).map(start).collect();
            self.listeners = pairs.iter().map(|&(_, listener)| listener).collect();
        }
    }
}

/// Each row of cells that have one class, with that class.
fn runs(class_of: &[u32]) -> impl Iterator<Item = (usize, Range<usize>)> {
    let mut end: usize = 0;
    class_of.chunk_by(u32::eq).map(move |run| {
        end += run.len();
        (run[0] as usize, end - run.len()..end)
    })
}

impl<V> Topology<V> {
    #[inline(always)]
    fn class(&self, cell: usize) -> &Class {
        &self.classes[match &self.class_of {
            ClassNumbers::Narrow(numbers) => usize::from(numbers[cell]),
            ClassNumbers::Wide(numbers) => numbers[cell] as usize,
        }]
    }

    #[inline(always)]
    fn links_of(&self, class: &Class) -> &[Link<V>] {
        &self.links[class.links.start as usize..class.links.end as usize]
    }

    #[inline(always)]
    pub(crate) fn kind(&self, cell: usize) -> usize {
        self.class(cell).kind as usize
    }

    #[inline(always)]
    pub(crate) fn links(&self, cell: usize) -> &[Link<V>] {
        self.links_of(self.class(cell))
    }

    #[inline(always)]
    pub(crate) fn main_links(&self) -> &[Link<V>] {
        &self.links[self.main.clone()]
    }

    /// Whether any cell is heard otherwise.
    #[inline(always)]
    pub(crate) fn has_others(&self) -> bool {
        !self.listeners.is_empty() || !self.other_shifts.is_empty()
    }

    /// The cells in classes of their own that hear `cell`.
    #[inline(always)]
    pub(crate) fn listeners(&self, cell: usize) -> &[u32] {
        match self.listener_starts.get(cell..cell + 2) {
            Some(&[start, end]) => &self.listeners[start as usize..end as usize],
            _ => &[],
        }
    }

    /// Whether any neighbour of `cell` is among `publishers`.
    #[inline(always)]
    pub(crate) fn hears(&self, cell: usize, publishers: &Flags) -> bool {
        self.links(cell)
            .iter()
            .any(|link| publishers.get(link.from(cell)))
    }
}
