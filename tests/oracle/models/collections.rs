//! Coupled models of one collection, whose size is drawn.

use super::prelude::*;
use devs_core::neighbours::Grid;

coupled! {
    /// Each element sends to the next.
    #[derive(Clone)]
    pub(crate) struct Ring<T: Clock, C: Component<Ports = CommonPorts, Time = T>> {
        ports { CommonPorts }
        time { T }
        components { cells: Vec<C> }
        couplings {
            self.put -> cells[|&value| value as usize % self.cells.len()].put if self.cells.len() > 1;
            self.ping -> cells[..].ping;
            cells[i].out -> cells[(i + 1) % self.cells.len()].put if self.cells.len() > 1;
            cells[..].pong -> self.pong;
        }
    }

    /// A random graph, with every way to name a receiver.
    #[derive(Clone)]
    pub(crate) struct Web<T: Clock, C: Component<Ports = CommonPorts, Time = T>> {
        ports { CommonPorts }
        time { T }
        params { edges: Vec<Vec<usize>>, modulus: usize, addressed: bool, shift: usize, everyone: bool }
        components { cells: Vec<C> }
        couplings {
            self.put -> cells[|&value| value as usize % self.modulus].put if self.modulus > 0;
            self.ping -> cells[in (0..self.cells.len()).rev().step_by(3)].ping;
            cells[i].out -> cells[in &self.edges[i]].put map |value| value + i as u64;
            cells[i].out -> self.out if i % 4 == 0 filter |value| value % 2 == 0;
            cells[i].out -> cells[|&value| (i + 1 + value as usize % (self.modulus - 1)) % self.modulus].put
                if self.addressed filter |value| value % 3 == 0 map |value| value / 3;
            cells[i].pong -> cells[i - self.shift].ping if self.shift > 0 && i >= self.shift;
            cells[i].pong -> cells[..].put if self.everyone && i < 2 map |_| i as u64;
        }
    }

    /// Cells that send to their neighbours in a rectangle or a torus.
    #[derive(Clone)]
    pub(crate) struct Lattice<T: Clock, C: Component<Ports = CommonPorts, Time = T>> {
        ports { CommonPorts }
        time { T }
        params { grid: Grid, wraps: bool }
        components { cells: Vec<C> }
        couplings {
            self.put -> cells[in self.grid.moore(0)].put;
            self.ping -> cells[..].ping;
            cells[i].out -> cells[in self.grid.von_neumann(i)].put;
            cells[i].pong -> cells[in self.grid.moore(i)].ping;
            cells[0].out -> self.out;
        }
    }
}

impl<T: Clock, C: Member<T>> Drawn for Ring<T, C> {
    fn draw(r: &mut Recipe) -> Self {
        Self {
            cells: r.several(r.size),
        }
    }
}

described!([T: Clock, C: Member<T>] Ring<T, C> { cells } |this| {
    let len = this.cells.len();
    let couplings = vec![
        link("self.put", "cells.put").only_if(len > 1).at(move |_, value| value as usize % len),
        link("self.ping", "cells.ping"),
        link("cells.out", "cells.put").only_if(len > 1).at(move |i, _| (i[0] + 1) % len),
        link("cells.pong", "self.pong"),
    ];
    (couplings, Select::List(&[]))
});

impl<T: Clock, C: Member<T>> Drawn for Web<T, C> {
    fn draw(r: &mut Recipe) -> Self {
        let len = r.size;
        Self {
            edges: r.graph(len, len, true),
            modulus: r.modulus(len),
            addressed: len > 1 && r.flag(),
            shift: r.dice.pick(&[0, 1, 7]),
            everyone: r.parallel && r.dice.one_in(4),
            cells: r.several(len),
        }
    }
}

described!([T: Clock, C: Member<T>] Web<T, C> { cells } |this| {
    let &Self { modulus, shift, everyone, .. } = this;
    let (len, edges) = (this.cells.len(), this.edges.clone());
    let couplings = vec![
        link("self.put", "cells.put").only_if(modulus > 0).at(move |_, value| value as usize % modulus),
        link("self.ping", "cells.ping").at_each(move |_, _| (0..len).rev().step_by(3).collect()),
        link("cells.out", "cells.put")
            .at_each(move |i, _| edges[i[0]].clone())
            .map(|i, value| value + i[0] as u64),
        link("cells.out", "self.out").only_from(|i| i[0] % 4 == 0).filter(|value| value % 2 == 0),
        link("cells.out", "cells.put")
            .at(move |i, value| (i[0] + 1 + value as usize % (modulus - 1)) % modulus)
            .only_if(this.addressed)
            .filter(|value| value % 3 == 0)
            .map(|_, value| value / 3),
        link("cells.pong", "cells.ping")
            .only_from(move |i| shift > 0 && i[0] >= shift)
            .at(move |i, _| i[0] - shift),
        link("cells.pong", "cells.put").only_from(move |i| everyone && i[0] < 2).map(|i, _| i[0] as u64),
    ];
    (couplings, Select::List(&[]))
});

impl<T: Clock, C: Member<T>> Drawn for Lattice<T, C> {
    fn draw(r: &mut Recipe) -> Self {
        let len = r.size.max(1);
        let widths: Vec<_> = (1..=len)
            .filter(|&width| len.is_multiple_of(width))
            .collect();
        let width = r.dice.pick(&widths);
        // Where both ways round a torus lead to one cell, its place in the order is not specified.
        let wraps = width != 2 && len / width != 2 && r.flag();
        let grid = Grid::new(width, len / width);
        Self {
            grid: if wraps { grid.wrapping() } else { grid },
            wraps,
            cells: r.several(len),
        }
    }
}

/// The neighbours of `cell`, row by row from the upper left, each once and never the cell itself.
fn neighbours(
    (width, height, wraps): (isize, isize, bool),
    cell: usize,
    corners: bool,
) -> Vec<usize> {
    let mut found = Vec::new();
    for (dy, dx) in [
        (-1, -1),
        (-1, 0),
        (-1, 1),
        (0, -1),
        (0, 1),
        (1, -1),
        (1, 0),
        (1, 1),
    ] {
        let (x, y) = (cell as isize % width + dx, cell as isize / width + dy);
        let inside = wraps || ((0..width).contains(&x) && (0..height).contains(&y));
        let other = (y.rem_euclid(height) * width + x.rem_euclid(width)) as usize;
        if inside && (corners || dx == 0 || dy == 0) && other != cell && !found.contains(&other) {
            found.push(other);
        }
    }
    found
}

described!([T: Clock, C: Member<T>] Lattice<T, C> { cells } |this| {
    let shape = (this.grid.width() as isize, this.grid.height() as isize, this.wraps);
    let couplings = vec![
        link("self.put", "cells.put").at_each(move |_, _| neighbours(shape, 0, true)),
        link("self.ping", "cells.ping"),
        link("cells.out", "cells.put").at_each(move |i, _| neighbours(shape, i[0], false)),
        link("cells.pong", "cells.ping").at_each(move |i, _| neighbours(shape, i[0], true)),
        link("cells.out", "self.out").only_from(|i| i[0] == 0),
    ];
    (couplings, Select::List(&[]))
});
