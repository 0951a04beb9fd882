//! Stencil loops for one rule on a plane with a delay of one, as an expert would write them. The
//! plane has a rim of blank cells, so no loop tests for an edge.

/// A rule whose neighbours are at `OFFSETS`, which are symmetric.
pub(super) trait Stencil<const N: usize> {
    type State: Copy + PartialEq;
    const OFFSETS: [(isize, isize); N];
    const BLANK: Self::State;

    fn apply(&self, state: Self::State, neighbours: [&Self::State; N]) -> Self::State;

    /// What a cell adds to a running total, if the rule keeps one.
    fn measure(_state: &Self::State) -> f64 {
        0.0
    }
}

pub(super) struct Plane<S> {
    side: usize,
    states: Vec<S>,
    published: Vec<S>,
    /// The cells to publish.
    changed: Vec<u32>,
    active: Vec<u32>,
    /// Whether a cell is in `active`. Those of the rim always seem to be.
    is_active: Vec<bool>,
    pub(super) total: f64,
}

impl<S: Copy + PartialEq> Plane<S> {
    pub(super) fn new<R: Stencil<N, State = S>, const N: usize>(
        side: usize,
        initial: impl Fn(usize, usize) -> S,
    ) -> Self {
        let pitch: usize = side + 2;
        let (mut states, mut is_active, mut changed) = (
            vec![R::BLANK; pitch * pitch],
            vec![true; pitch * pitch],
            Vec::new(),
        );
        for (x, y) in (0..side).flat_map(|y| (0..side).map(move |x| (x, y))) {
            let cell: usize = (y + 1) * pitch + x + 1;
            (states[cell], is_active[cell]) = (initial(x, y), false);
            changed.push(cell as u32);
        }
        let total: f64 = states.iter().map(R::measure).sum();
        Self {
            side,
            published: states.clone(),
            states,
            changed,
            active: vec![0; pitch * pitch],
            is_active,
            total,
        }
    }

    /// The cells without the rim, row by row.
    pub(super) fn states(&self) -> impl Iterator<Item = &S> {
        let rows = self.states.chunks(self.side + 2).skip(1).take(self.side);
        rows.flat_map(|row| &row[1..=self.side])
    }

    #[inline(never)]
    pub(super) fn run<R: Stencil<N, State = S>, const N: usize>(&mut self, rule: &R, steps: u64) {
        let deltas: [isize; N] = R::OFFSETS.map(|(x, y)| y * (self.side as isize + 2) + x);
        let (states, published, active, is_active) = (
            &mut self.states[..],
            &mut self.published[..],
            &mut self.active[..],
            &mut self.is_active[..],
        );
        for _ in 0..steps {
            let mut count: usize = 0;
            for &cell in &self.changed {
                published[cell as usize] = states[cell as usize];
                for delta in deltas {
                    // Without a branch, which nobody could predict.
                    let near: usize = (cell as usize).wrapping_add_signed(delta);
                    active[count] = near as u32;
                    count += usize::from(!std::mem::replace(&mut is_active[near], true));
                }
            }
            self.changed.clear();
            for &cell in &active[..count] {
                let at: usize = cell as usize;
                is_active[at] = false;
                let (old, near) = (
                    states[at],
                    std::array::from_fn(|k| &published[at.wrapping_add_signed(deltas[k])]),
                );
                let new: S = rule.apply(old, near);
                if new != old {
                    self.total += R::measure(&new) - R::measure(&old);
                    states[at] = new;
                    self.changed.push(cell);
                }
            }
        }
    }
}
