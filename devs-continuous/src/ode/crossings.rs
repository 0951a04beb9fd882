use alloc::vec::Vec;

/// Takes the values of a model's crossing functions. Their order gives their indices.
///
/// A function crosses when it goes from zero or one side strictly to the other, whether the state moves
/// it or a handler does. To watch both directions, give it twice.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Crossings(pub(super) Vec<Margin>);

/// A function's value, with its sign chosen so that it crosses by turning negative.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Margin {
    pub(super) value: f64,
    pub(super) rising: bool,
}

impl Crossings {
    /// An event when `value` goes above zero.
    #[inline]
    pub fn rising(&mut self, value: f64) {
        self.0.push(Margin {
            value: -value,
            rising: true,
        });
    }

    /// An event when `value` goes below zero.
    #[inline]
    pub fn falling(&mut self, value: f64) {
        self.0.push(Margin {
            value,
            rising: false,
        });
    }
}
