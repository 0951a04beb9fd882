//! The statistics that the papers' models keep of each sample.

/// A count, a mean, a spread and a range, updated as the library's `Tally` updates them.
#[derive(Clone, Copy, Debug, PartialEq)]
// Side by side, the extremes would be paired in a vector, which takes twice the instructions.
#[repr(C)]
pub struct Summary {
    least: f64,
    count: i64,
    most: f64,
    mean: f64,
    squares: f64,
}

impl Summary {
    pub(super) const EMPTY: Self = Self {
        count: 0,
        mean: 0.0,
        squares: 0.0,
        least: f64::MAX,
        most: f64::MIN,
    };

    #[inline(always)]
    pub(super) fn add(&mut self, value: f64) {
        let (least, most, step) = (self.least, self.most, value - self.mean);
        self.count += 1;
        self.mean += step / self.count as f64;
        self.squares += step * (value - self.mean);
        self.least = if value < least { value } else { least };
        self.most = if value > most { value } else { most };
    }

    /// The count, mean, sample variance, least and greatest of two or more values.
    pub fn figures(&self) -> [f64; 5] {
        let count = self.count as f64;
        let (least, most) = (self.least, self.most);
        [count, self.mean, self.squares / (count - 1.0), least, most]
    }
}
