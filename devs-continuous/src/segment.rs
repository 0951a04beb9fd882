use core::array;
use core::ops::{Add, Mul, Neg, Sub};

/// What blocks send each other: a signal from now on, as a polynomial with `N` coefficients in the
/// time since it was sent. It holds until the next one comes.
///
/// `N` is the order of the diagram: 1 for constants, 2 for lines and 3 for parabolas. Segments can be
/// negated, scaled and offset, so a coupling's `map` serves as a gain.
///
/// ```
/// use devs_continuous::Segment;
///
/// let height = Segment::new([10.0, 0.0, -5.0]);
/// assert_eq!(height.after(1.0), Segment::new([5.0, -10.0, -5.0]));
/// assert_eq!((2.0 * height + 1.0).value(), 21.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "save", serde(transparent))]
pub struct Segment<const N: usize> {
    #[cfg_attr(feature = "save", serde(with = "crate::array"))]
    coefficients: [f64; N],
}

impl<const N: usize> Segment<N> {
    /// The polynomial `c[0] + c[1] t + c[2] t²`, as far as `N` goes.
    #[inline(always)]
    #[must_use]
    pub const fn new(coefficients: [f64; N]) -> Self {
        const { assert!(N >= 1 && N <= 3, "the order of a block must be 1, 2 or 3") };
        Self { coefficients }
    }

    /// A signal that stays at `value`.
    #[inline(always)]
    #[must_use]
    pub const fn constant(value: f64) -> Self {
        let mut coefficients: [f64; N] = [0.0; N];
        coefficients[0] = value;
        Self::new(coefficients)
    }

    /// The first `N` of `coefficients`.
    #[inline(always)]
    pub(crate) fn truncated(coefficients: [f64; 3]) -> Self {
        Self::new(array::from_fn(|power| coefficients[power]))
    }

    /// The coefficients, from the constant one on.
    #[inline(always)]
    #[must_use]
    pub const fn coefficients(self) -> [f64; N] {
        self.coefficients
    }

    /// The coefficients, with zeros after the first `N`.
    #[inline(always)]
    pub(crate) fn padded(self) -> [f64; 3] {
        array::from_fn(|power| {
            if power < N {
                self.coefficients[power]
            } else {
                0.0
            }
        })
    }

    /// The value at its start.
    #[inline(always)]
    #[must_use]
    pub const fn value(self) -> f64 {
        self.coefficients[0]
    }

    /// The same signal, seen from `elapsed` later.
    #[inline(always)]
    #[must_use]
    pub fn after(self, elapsed: f64) -> Self {
        let [value, slope, curve]: [f64; 3] = self.padded();
        match N {
            1 => self,
            2 => Self::truncated([value + elapsed * slope, slope, 0.0]),
            _ => {
                let mean_slope: f64 = slope + elapsed * curve;
                Self::truncated([
                    value + elapsed * mean_slope,
                    mean_slope + elapsed * curve,
                    curve,
                ])
            }
        }
    }

    /// The integral from its start over `elapsed`.
    #[inline(always)]
    pub(crate) fn integral(self, elapsed: f64) -> f64 {
        let [value, slope, curve]: [f64; 3] = self.padded();
        elapsed
            * match N {
                1 => value,
                2 => value + elapsed * (0.5 * slope),
                _ => value + elapsed * (0.5 * slope + elapsed * (THIRD * curve)),
            }
    }

    #[inline(always)]
    pub(crate) fn is_constant(self) -> bool {
        self.coefficients[1..]
            .iter()
            .all(|&coefficient| coefficient == 0.0)
    }

    pub(crate) fn is_finite(self) -> bool {
        self.coefficients
            .iter()
            .all(|coefficient| coefficient.is_finite())
    }
}

/// Multiplying by it is quicker than dividing by three.
pub(crate) const THIRD: f64 = 1.0 / 3.0;

/// The constant zero.
impl<const N: usize> Default for Segment<N> {
    fn default() -> Self {
        Self::constant(0.0)
    }
}

impl<const N: usize> Add for Segment<N> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(array::from_fn(|power| {
            self.coefficients[power] + other.coefficients[power]
        }))
    }
}

impl<const N: usize> Sub for Segment<N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<const N: usize> Neg for Segment<N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(array::from_fn(|power| -self.coefficients[power]))
    }
}

impl<const N: usize> Add<f64> for Segment<N> {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, offset: f64) -> Self {
        self.coefficients[0] += offset;
        self
    }
}

impl<const N: usize> Sub<f64> for Segment<N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, offset: f64) -> Self {
        self + -offset
    }
}

impl<const N: usize> Mul<f64> for Segment<N> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self::new(array::from_fn(|power| self.coefficients[power] * factor))
    }
}

impl<const N: usize> Add<Segment<N>> for f64 {
    type Output = Segment<N>;

    #[inline(always)]
    fn add(self, segment: Segment<N>) -> Segment<N> {
        segment + self
    }
}

impl<const N: usize> Sub<Segment<N>> for f64 {
    type Output = Segment<N>;

    #[inline(always)]
    fn sub(self, segment: Segment<N>) -> Segment<N> {
        -segment + self
    }
}

impl<const N: usize> Mul<Segment<N>> for f64 {
    type Output = Segment<N>;

    #[inline(always)]
    fn mul(self, segment: Segment<N>) -> Segment<N> {
        segment * self
    }
}

/// The list of its coefficients.
#[cfg(feature = "alloc")]
impl<const N: usize> devs_core::inspect::Inspect for Segment<N> {
    fn inspect(&self) -> devs_core::inspect::Value {
        self.coefficients.inspect()
    }
}
