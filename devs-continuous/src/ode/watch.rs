//! Finds the crossings within a solver's step.
//!
//! A function is armed while its margin is zero or more, and crosses when that turns negative. The time
//! of a crossing is the first that was found with a negative margin, so a function that has crossed is
//! not armed, and cannot fire again for the same crossing.
//!
//! diffsol's own root finder knows no directions, and reports only one of several roots at a time.

use super::crossings::{Crossings, Margin};
use super::solution::Solution;
use super::{Equations, Failure};
use crate::failure::PILE_UP;
use crate::pace::Pace;
use alloc::format;
use alloc::vec::Vec;
use core::mem::swap;

#[derive(Clone, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Watch {
    /// The margins at the point up to which all crossings have been seen.
    seen: Point,
    /// Those at the point before, if no handler has changed the trajectory since.
    earlier: Option<f64>,
    earlier_margins: Crossings,
    /// Those at the next crossing, or else at the end of the step.
    ahead: Point,
    /// The functions that cross there.
    crossing: Vec<usize>,
    /// The functions that have crossed, and wait for their handlers.
    pub(super) due: Vec<usize>,
    paces: Vec<Pace>,
    #[cfg_attr(feature = "save", serde(skip))]
    scratch: Crossings,
    /// For each function, a time and a margin at which it is armed.
    #[cfg_attr(feature = "save", serde(skip))]
    armed: Vec<Option<(f64, f64)>>,
}

#[derive(Clone, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
struct Point {
    time: f64,
    margins: Crossings,
}

/// The crossing functions along the solver's last step.
struct Along<'a> {
    equations: &'a dyn Equations,
    solution: &'a mut Solution,
    count: usize,
}

fn check(margins: &Crossings) -> Result<(), Failure> {
    match margins.0.iter().position(|margin| margin.value.is_nan()) {
        Some(index) => Err(Failure::Other(format!("crossing function {index} is NaN"))),
        None => Ok(()),
    }
}

impl Along<'_> {
    #[inline]
    fn evaluate(&mut self, time: f64, margins: &mut Crossings) -> Result<(), Failure> {
        self.equations
            .crossings(time, self.solution.state_at(time), margins);
        if margins.0.len() == self.count {
            return check(margins);
        }
        Err(Failure::Other(format!(
            "the number of crossing functions went from {} to {} between events; only a handler that does \
             not keep the trajectory may change it",
            self.count,
            margins.0.len()
        )))
    }
}

/// Where the parabola through three points has its vertex, if that is between the first two and takes it
/// at least half of the way to zero.
#[inline]
fn approach(
    (start, first): (f64, f64),
    (end, last): (f64, f64),
    (time, third): (f64, f64),
) -> Option<f64> {
    let (length, offset): (f64, f64) = (end - start, time - start);
    let mean_slope: f64 = (last - first) / length;
    let curve: f64 = ((third - first) / offset - mean_slope) / (offset - length);
    let slope: f64 = mean_slope - curve * length;
    if slope * (mean_slope + curve * length) >= 0.0 {
        return None;
    }
    let vertex: f64 = -0.5 * slope / curve;
    let extreme: f64 = (first + 0.5 * slope * vertex) * 1.0_f64.copysign(first + last);
    (extreme < 0.5 * first.abs().min(last.abs())).then(|| (start + vertex).clamp(start, end))
}

impl Watch {
    /// The time of the next crossing, or else of the end of the step.
    #[inline]
    pub(super) fn next(&self) -> f64 {
        self.ahead.time
    }

    /// Whether the watch has not looked beyond `now`.
    #[inline]
    pub(super) fn is_behind(&self, now: f64) -> bool {
        self.ahead.time <= now
    }

    /// Moves on to `now` if that is the time of [`Self::next`], and makes its crossings due.
    #[inline]
    pub(super) fn arrive(&mut self, now: f64) {
        if self.ahead.time == now && self.seen.time < now {
            self.earlier = Some(self.seen.time);
            self.seen.time = now;
            swap(&mut self.earlier_margins, &mut self.seen.margins);
            swap(&mut self.seen.margins, &mut self.ahead.margins);
            self.due.append(&mut self.crossing);
        }
    }

    /// Notes that the function at `index` fires, and gives the time since it last did.
    pub(super) fn fire(&mut self, index: usize, now: f64) -> Result<f64, Failure> {
        if self.paces.len() <= index {
            self.paces.resize(index + 1, Pace::default());
        }
        match self.paces[index].piles_up(now) {
            true => Err(Failure::Other(format!(
                "crossing function {index}: {PILE_UP}"
            ))),
            false => Ok(self.paces[index].gap()),
        }
    }

    /// Notes the margins just before a handler.
    #[inline]
    pub(super) fn before_handler(&mut self, equations: &dyn Equations, now: f64, x: &[f64]) {
        equations.crossings(now, x, &mut self.scratch);
    }

    /// Starts again from `x`. The functions that the handler has carried across zero become due.
    pub(super) fn restart(
        &mut self,
        equations: &dyn Equations,
        now: f64,
        x: &[f64],
    ) -> Result<(), Failure> {
        equations.crossings(now, x, &mut self.ahead.margins);
        check(&self.ahead.margins)?;
        for (index, after) in self.ahead.margins.0.iter().enumerate() {
            let is_armed = |margins: &Crossings| {
                let before: Option<&Margin> = margins.0.get(index);
                before.is_some_and(|before| before.rising == after.rising && before.value >= 0.0)
            };
            let was_armed: bool = is_armed(&self.seen.margins) || is_armed(&self.scratch);
            if after.value < 0.0 && was_armed && !self.due.contains(&index) {
                self.due.push(index);
            }
        }
        swap(&mut self.seen.margins, &mut self.ahead.margins);
        (self.seen.time, self.ahead.time, self.earlier) = (now, now, None);
        self.crossing.clear();
        Ok(())
    }

    /// Looks for the first crossing in the rest of the solver's step.
    #[inline]
    pub(super) fn look_ahead(
        &mut self,
        equations: &dyn Equations,
        solution: &mut Solution,
    ) -> Result<(), Failure> {
        self.ahead.time = solution.end();
        let mut along: Along<'_> = Along {
            equations,
            solution,
            count: self.seen.margins.0.len(),
        };
        along.evaluate(self.ahead.time, &mut self.ahead.margins)?;
        if along.count == 0 {
            Ok(())
        } else {
            self.search(&mut along)
        }
    }

    fn search(&mut self, along: &mut Along<'_>) -> Result<(), Failure> {
        self.find_armed(along)?;
        // Each crossing that is located brings `ahead` nearer, where another may turn out to be past.
        let mut located: Vec<usize> = Vec::new();
        while let Some(index) =
            (0..along.count).find(|index| self.crosses(*index) && !located.contains(index))
        {
            self.locate(along, index)?;
            located.push(index);
        }
        located.retain(|&index| self.crosses(index));
        located.sort_unstable();
        self.crossing = located;
        Ok(())
    }

    /// Whether the function at `index` is armed before the point ahead, and past zero there.
    #[inline]
    fn crosses(&self, index: usize) -> bool {
        self.ahead.margins.0[index].value < 0.0
            && self.armed[index].is_some_and(|(time, _)| time < self.ahead.time)
    }

    /// A function can pass zero and return within one step. A parabola through three of its values tells
    /// where to look. If it is past zero there, the point ahead moves there; if it is armed only there, the
    /// search for its crossing starts there.
    fn find_armed(&mut self, along: &mut Along<'_>) -> Result<(), Failure> {
        let start: f64 = self.seen.time;
        let third: f64 = self.earlier.unwrap_or(start.midpoint(self.ahead.time));
        if self.earlier.is_none() {
            along.evaluate(third, &mut self.earlier_margins)?;
        }
        self.armed.clear();
        for index in 0..along.count {
            let [first, last, other]: [f64; 3] = [
                &self.seen.margins,
                &self.ahead.margins,
                &self.earlier_margins,
            ]
            .map(|margins| margins.0[index].value);
            self.armed.push((first >= 0.0).then_some((start, first)));
            if (first < 0.0) == (last < 0.0)
                && let Some(time) =
                    approach((start, first), (self.ahead.time, last), (third, other))
                && time > start
            {
                along.evaluate(time, &mut self.scratch)?;
                let margin: f64 = self.scratch.0[index].value;
                if first < 0.0 && margin >= 0.0 {
                    self.armed[index] = Some((time, margin));
                } else if first >= 0.0 && margin < 0.0 {
                    self.ahead.time = time;
                    swap(&mut self.ahead.margins, &mut self.scratch);
                }
            }
        }
        Ok(())
    }

    /// Brings the point ahead to the crossing of the function at `index`, to the clock's last bits. This
    /// is regula falsi in its Illinois form, with a halving wherever three steps have not made one.
    fn locate(&mut self, along: &mut Along<'_>, index: usize) -> Result<(), Failure> {
        let Some((mut early, mut above)) = self.armed[index] else {
            return Ok(());
        };
        let mut below: f64 = self.ahead.margins.0[index].value;
        // Such a function may be on its way up, while rounding still shows it on either side.
        let starts_at_zero: bool = above <= -1e-6 * below;
        let mut checked_width: f64 = self.ahead.time - early;
        // Near time zero the clock has far more bits than the step is worth.
        let (floor, mut was_past): (f64, Option<bool>) = (1e-6 * checked_width, None);
        for round in 1_u32.. {
            let late: f64 = self.ahead.time;
            let (width, resolution): (f64, f64) = (late - early, f64::EPSILON * late.max(floor));
            let mut time: f64 = early + width * (above / (above - below));
            let is_slow: bool = round % 4 == 0 && width > 0.5 * checked_width;
            if is_slow || time.is_nan() || (starts_at_zero && early == self.seen.time) {
                time = early.midpoint(late);
            }
            time = time.min(late - resolution).max(early + resolution);
            if time >= late || time <= early {
                break;
            }
            if round % 4 == 0 {
                checked_width = width;
            }
            along.evaluate(time, &mut self.scratch)?;
            let margin: f64 = self.scratch.0[index].value;
            let damping: f64 = if was_past == Some(margin < 0.0) {
                0.5
            } else {
                1.0
            };
            if margin < 0.0 {
                (self.ahead.time, below, above) = (time, margin, above * damping);
                swap(&mut self.ahead.margins, &mut self.scratch);
            } else {
                (early, above, below) = (time, margin, below * damping);
            }
            was_past = Some(margin < 0.0);
        }
        Ok(())
    }
}
