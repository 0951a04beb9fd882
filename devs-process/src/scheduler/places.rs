//! Where the resources lie in the model.
//!
//! A resource is a field of the model, and a process that waits keeps only its number. The field is
//! found as a statistic is: by its type, also inside an `Option`, an array or a `Vec`.

use super::Scheduler;
use devs_core::stats::{self, Statistic};
use devs_core::{Atomic, Time};
use std::any::Any;

/// In place of the number of a resource that has none yet.
pub(crate) const UNKNOWN: u32 = u32::MAX;

/// Gives the number of a resource, if it has the type that the function is for.
pub(crate) type Identify = fn(&mut dyn Any) -> Option<&mut u32>;

#[derive(Clone, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Place {
    field: String,
    /// The field's position among the model's statistics.
    position: usize,
    indices: Vec<usize>,
    /// The order of the one timer for the end of its shift that counts.
    pub(super) shift_timer: u64,
}

/// Prints as it is written, such as `desks[2]`.
impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if self.field.is_empty() {
            "a resource"
        } else {
            &self.field
        })?;
        self.indices
            .iter()
            .try_for_each(|index| write!(f, "[{index}]"))
    }
}

const UNREACHABLE: &str = "uses a resource that is not a field of its model. Keep each in a field \
     without `#[devs(skip)]`, alone or in an `Option`, an array or a `Vec`, and do not replace it while it is in use";

impl<T: Time, C> Scheduler<T, C> {
    /// Gives a resource its `number`, if this is its first use.
    #[inline(always)]
    pub(crate) fn number(&mut self, number: &mut u32, identify: Identify) -> u32 {
        if *number == UNKNOWN {
            *number = self.add_unplaced(identify);
        }
        *number
    }

    #[cold]
    fn add_unplaced(&mut self, identify: Identify) -> u32 {
        let number: u32 = self.add_place();
        self.attention.is_needed = true;
        self.attention.unplaced.push((number, identify));
        number
    }

    #[cold]
    fn add_place(&mut self) -> u32 {
        self.places.push(Place::default());
        self.places.len() as u32 - 1
    }

    /// The resource that has `number`, as the model's code names it.
    pub(crate) fn place_name(&self, number: u32) -> Option<String> {
        self.places.get(number as usize).map(ToString::to_string)
    }

    /// Finds the resources that were used for the first time.
    pub(crate) fn place_new(&mut self, model: &mut impl Atomic) {
        while let Some((number, identify)) = self.attention.unplaced.pop() {
            if self.places[number as usize].field.is_empty() {
                self.place_all(model, identify);
            }
            if self.places[number as usize].field.is_empty() {
                self.refuse(UNKNOWN, format_args!("{UNREACHABLE}"));
                self.attention.unplaced.clear();
            }
        }
    }

    /// Numbers all resources of one type, and notes where they are now.
    #[cold]
    fn place_all(&mut self, model: &mut impl Atomic, identify: Identify) {
        let mut at = Place::default();
        stats::visit_mut(model, |field, statistic| {
            field.clone_into(&mut at.field);
            self.place_within(statistic, identify, &mut at);
            at.position += 1;
        });
    }

    fn place_within(&mut self, statistic: &mut dyn Statistic, identify: Identify, at: &mut Place) {
        if let Some(number) = statistic.as_any_mut().and_then(identify) {
            if *number == UNKNOWN {
                *number = self.add_place();
            }
            if let Some(place) = self.places.get_mut(*number as usize) {
                *place = Place {
                    shift_timer: place.shift_timer,
                    ..at.clone()
                };
            }
        }
        for index in 0.. {
            let Some(element) = statistic.element_mut(index) else {
                break;
            };
            at.indices.push(index);
            self.place_within(element, identify, at);
            at.indices.pop();
        }
    }

    /// Calls `act` with the resource that has `number`. Where the model has lost it, that is a fault.
    pub(crate) fn with<F: Any, R>(
        &mut self,
        model: &mut impl Atomic,
        (number, identify): (u32, Identify),
        act: impl FnOnce(&mut F, &mut Self) -> R,
    ) -> Option<R> {
        let (mut act, mut result) = (Some(act), None);
        // The model may have moved it since it was last found.
        for has_looked in [false, true] {
            let mut position: usize = 0;
            stats::visit_mut(model, |_, statistic| {
                position += 1;
                let place: Option<&Place> = self.places.get(number as usize);
                if let Some(place) = place.filter(|place| place.position + 1 == position)
                    && let Some(found) = descend(statistic, &place.indices)
                    && identify(found).is_some_and(|found| *found == number)
                    && let Some(found) = found.downcast_mut()
                {
                    result = act.take().map(|act| act(found, self));
                }
            });
            match (&result, has_looked) {
                (Some(_), _) => break,
                (None, false) => self.place_all(model, identify),
                (None, true) => self.refuse(number, format_args!("{UNREACHABLE}")),
            }
        }
        result
    }
}

fn descend<'a>(statistic: &'a mut dyn Statistic, indices: &[usize]) -> Option<&'a mut dyn Any> {
    let found = (indices.iter()).try_fold(statistic, |outer, &index| outer.element_mut(index))?;
    found.as_any_mut()
}
