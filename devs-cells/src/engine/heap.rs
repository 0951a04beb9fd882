//! A binary heap of cells by time, from which any cell can be removed.

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Entry {
    time: u64,
    cell: u32,
}

/// It takes no memory before its first cell, and then 16 bytes for each cell of the space.
#[derive(Clone)]
pub(super) struct Heap {
    entries: Vec<Entry>,
    /// Where each cell's entry is, if it has one.
    places: Vec<u32>,
    cells: usize,
}

impl Heap {
    pub(super) fn new(cells: usize) -> Self {
        Self {
            entries: Vec::new(),
            places: Vec::new(),
            cells,
        }
    }

    /// The earliest time, and a cell that has it.
    #[inline(always)]
    pub(super) fn first(&self) -> Option<(u64, usize)> {
        self.entries
            .first()
            .map(|entry| (entry.time, entry.cell as usize))
    }

    /// The time of a cell that it holds.
    pub(super) fn time(&self, cell: usize) -> u64 {
        self.entries[self.places[cell] as usize].time
    }

    /// Adds a cell that it does not hold.
    pub(super) fn push(&mut self, cell: usize, time: u64) {
        if self.entries.len() == self.entries.capacity() {
            // Doubling could end at nearly twice the room that is ever needed.
            self.entries.reserve_exact(self.cells - self.entries.len());
            if self.places.is_empty() {
                self.places = vec![0; self.cells];
            }
        }
        let entry = Entry {
            time,
            cell: cell as u32,
        };
        self.entries.push(entry);
        self.climb(self.entries.len() - 1, entry);
    }

    /// Removes a cell that it holds.
    pub(super) fn remove(&mut self, cell: usize) {
        let mut hole: usize = self.places[cell] as usize;
        let Some(last) = self.entries.pop().filter(|_| hole < self.entries.len()) else {
            return;
        };
        // The hole sinks to a leaf, which needs no branch on the times, and `last` climbs from there.
        while let Some(&[left, right]) = self.entries.get(2 * hole + 1..2 * hole + 3) {
            let child: usize = 2 * hole + 1 + usize::from(right.time < left.time);
            self.put(hole, self.entries[child]);
            hole = child;
        }
        if let Some(&only) = self.entries.get(2 * hole + 1) {
            self.put(hole, only);
            hole = 2 * hole + 1;
        }
        self.climb(hole, last);
    }

    #[inline(always)]
    fn climb(&mut self, mut hole: usize, entry: Entry) {
        while hole > 0 && self.entries[(hole - 1) / 2].time > entry.time {
            self.put(hole, self.entries[(hole - 1) / 2]);
            hole = (hole - 1) / 2;
        }
        self.put(hole, entry);
    }

    #[inline(always)]
    fn put(&mut self, place: usize, entry: Entry) {
        self.entries[place] = entry;
        self.places[entry.cell as usize] = place as u32;
    }

    /// Appends the cells with this time, which is no later than the earliest.
    pub(super) fn list(&self, time: u64, into: &mut Vec<usize>) {
        let mut places: Vec<usize> = vec![0];
        while let Some(place) = places.pop() {
            if let Some(entry) = self.entries.get(place).filter(|entry| entry.time == time) {
                into.push(entry.cell as usize);
                places.extend([2 * place + 1, 2 * place + 2]);
            }
        }
    }
}
