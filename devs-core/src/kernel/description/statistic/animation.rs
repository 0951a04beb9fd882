//! A moving picture that a statistic keeps of its model, for a report to play.

use alloc::{string::String, vec::Vec};

/// Values at the places of a grid or a graph over time. Start from `default()`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Animation {
    /// The number of places along each axis, of which the first runs fastest. A graph has one axis.
    pub shape: Vec<usize>,
    /// The coordinates of a grid's first place.
    pub origin: Vec<i64>,
    /// How far apart the coordinates of two places in a row are: 1, unless some were left out.
    pub stride: usize,
    /// Whether the places are hexagons, with every second row half a place to the right.
    pub is_hexagonal: bool,
    /// The name of each place of a graph. A grid has none.
    pub names: Vec<String>,
    /// The pairs of a graph's places that are drawn joined.
    pub links: Vec<(usize, usize)>,
    /// The time of each frame, in ascending order.
    pub times: Vec<f64>,
    /// What can be shown of each place.
    pub fields: Vec<AnimatedField>,
    /// Sentences that say what was left out.
    pub notes: Vec<String>,
}

/// One quantity of an [`Animation`]. Start from `default()`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AnimatedField {
    /// Its name.
    pub name: String,
    /// For each frame, the places whose value has changed, in ascending order, with their new
    /// values. NaN stands for no value, which is what each place has before the first frame.
    pub changes: Vec<Vec<(u32, f64)>>,
    /// What the values 0, 1, 2 and so on stand for, unless they are numbers.
    pub labels: Vec<String>,
    /// Red, green and blue for each class of values.
    pub colours: Vec<[u8; 3]>,
    /// The edges of those classes in ascending order, and so one more. A class holds its lower
    /// edge, and the outer classes hold all that lies beyond them.
    pub breaks: Vec<f64>,
}
