//! When a polynomial in the elapsed time first reaches a bound. Coefficients start with the constant
//! one. Each function gives infinity for "never".
//!
//! Only arithmetic and square roots are used, so every platform gives the same bits.

use super::sqrt;

/// Newton's method stops once it moves by less than this share, and is then right to about its square.
const CONVERGED: f64 = 1e-4;
/// Enough to halve any bracket down to that share.
const MOST_ITERATIONS: u32 = 80;

/// When a polynomial of degree `N` first leaves the band from `-bound` to `bound`. It is zero for one
/// that starts outside or on the edge, and zero or NaN for one that is not finite.
#[inline(always)]
pub(crate) fn leaves_band<const N: usize>(polynomial: [f64; 4], bound: f64) -> f64 {
    let [value, slope, curve, cubic]: [f64; 4] = polynomial;
    if value.abs() < bound {
        match N {
            1 => (bound.copysign(slope) - value) / slope,
            2 => parabola_leaves_band([value, slope, curve], bound),
            _ if cubic == 0.0 => parabola_leaves_band([value, slope, curve], bound),
            _ => cubic_leaves_band(polynomial, bound),
        }
    } else {
        0.0
    }
}

/// The same for one whose only coefficient other than zero is the `leading` one.
#[inline(always)]
pub(crate) fn monomial_reaches<const N: usize>(leading: f64, bound: f64) -> f64 {
    let ratio: f64 = bound / leading.abs();
    match N {
        1 => ratio,
        2 => sqrt(ratio),
        _ => cube_root(ratio),
    }
}

/// When a parabola that starts at zero or above turns negative. To touch zero does not count.
#[inline]
pub(crate) fn turns_negative([value, slope, curve]: [f64; 3]) -> f64 {
    let discriminant: f64 = slope * slope - 4.0 * curve * value;
    if slope < 0.0 && discriminant > 0.0 {
        2.0 * value / (sqrt(discriminant) - slope)
    } else if curve < 0.0 {
        (slope + sqrt(discriminant)) / (-2.0 * curve)
    } else {
        f64::INFINITY
    }
}

#[inline(always)]
fn sign(x: f64) -> f64 {
    1.0_f64.copysign(x)
}

#[inline(always)]
fn parabola_leaves_band([value, slope, curve]: [f64; 3], bound: f64) -> f64 {
    // Mirrored so that it starts upward.
    let (value, curve, slope): (f64, f64, f64) =
        (value * sign(slope), curve * sign(slope), slope.abs());
    let discriminant: f64 = slope * slope + 4.0 * curve * (bound - value);
    if discriminant > 0.0 {
        2.0 * (bound - value) / (slope + sqrt(discriminant))
    } else if discriminant == 0.0 && curve == 0.0 {
        f64::INFINITY
    } else {
        (slope + sqrt(slope * slope - 4.0 * curve * (bound + value))) / (2.0 * curve.abs())
    }
}

/// The closed formula loses its digits where the cubic term is small. So this finds the monotonic
/// stretch in which the band is left, and solves there.
#[inline]
fn cubic_leaves_band(polynomial: [f64; 4], bound: f64) -> f64 {
    // Mirrored so that it rises up to `peak`, falls until `trough`, and then rises for ever.
    let mirror: f64 = sign(polynomial[3]);
    let polynomial: [f64; 4] = polynomial.map(|coefficient| coefficient * mirror);
    let [_, slope, curve, cubic]: [f64; 4] = polynomial;
    let discriminant: f64 = curve * curve - 3.0 * cubic * slope;
    if !discriminant.is_finite() {
        return 0.0;
    }
    let mut start: f64 = 0.0;
    if discriminant > 0.0 && (slope < 0.0 || curve < 0.0) {
        let pivot: f64 = -curve - sqrt(discriminant).copysign(curve);
        let (one, other): (f64, f64) = (pivot / (3.0 * cubic), slope / pivot);
        let (peak, trough): (f64, f64) = (least(one, other), -least(-one, -other));
        if peak > 0.0 {
            if shifted(polynomial, peak)[0] >= bound {
                return rises_to(polynomial, bound, peak);
            }
            start = peak;
        }
        // The value at a very late trough can overflow to NaN, and is then far below the band.
        let lowest: f64 = shifted(polynomial, trough)[0];
        if lowest <= -bound || lowest.is_nan() {
            let falling: [f64; 4] = shifted(polynomial, start).map(|coefficient| -coefficient);
            return start + rises_to(falling, bound, trough - start);
        }
        start = trough;
    } else if curve < 0.0 {
        let inflection: f64 = -curve / (3.0 * cubic);
        if shifted(polynomial, inflection)[0] >= bound {
            return rises_to(polynomial, bound, inflection);
        }
        start = inflection;
    }
    start + rises_to(shifted(polynomial, start), bound, f64::INFINITY)
}

/// The same cubic, seen from `time` later.
#[inline(always)]
fn shifted([value, slope, curve, cubic]: [f64; 4], time: f64) -> [f64; 4] {
    let lift: f64 = time * cubic;
    [
        value + time * (slope + time * (curve + lift)),
        slope + time * (2.0 * curve + 3.0 * lift),
        curve + 3.0 * lift,
        cubic,
    ]
}

/// When a cubic that rises all the way reaches `target`, which is by `latest`. Newton's method, which
/// halves its bracket in place of a step that would leave it.
#[inline]
fn rises_to(polynomial: [f64; 4], target: f64, latest: f64) -> f64 {
    let [value, slope, curve, cubic]: [f64; 4] = polynomial;
    let rise: f64 = target - value;
    // The first guess is when the rising terms up to the square would get there, or the cube alone.
    let (slope_up, curve_up): (f64, f64) = (-least(-slope, 0.0), -least(-curve, 0.0));
    let divisor: f64 = slope_up + sqrt(slope_up * slope_up + 4.0 * curve_up * rise);
    let mut time: f64 = least(2.0 * rise / divisor.abs(), latest);
    if cubic * time * time * time > rise {
        time = rough_cube_root(rise / cubic);
    }
    let (mut early, mut late): (f64, f64) = (0.0, least(latest, f64::MAX));
    for _ in 0..MOST_ITERATIONS {
        let [reached, speed, ..]: [f64; 4] = shifted([-rise, slope, curve, cubic], time);
        let step: f64 = reached / speed;
        if step.abs() <= CONVERGED * time {
            return time - step;
        }
        if reached < 0.0 {
            early = time
        } else {
            late = time
        }
        time -= step;
        if !(time > early && time < late) {
            time = early + 0.5 * (late - early);
        }
    }
    time
}

/// `f64::min` without its care for NaN, which costs several instructions.
#[inline(always)]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// Within 4% of the cube root of a positive number: a third of its exponent.
#[inline(always)]
fn rough_cube_root(x: f64) -> f64 {
    f64::from_bits(x.to_bits() / 3 + 0x2A9F_7893_782D_A1CE)
}

/// The cube root of a number that is zero or more, to four digits: one step of Halley's method.
#[inline(always)]
fn cube_root(x: f64) -> f64 {
    if x > 0.0 && x < 1e300 {
        let root: f64 = rough_cube_root(x);
        let cube: f64 = root * root * root;
        root * ((cube + 2.0 * x) / (2.0 * cube + x))
    } else {
        // Zero, NaN and infinity stay, and 1e100 is as good as never.
        x
    }
}
