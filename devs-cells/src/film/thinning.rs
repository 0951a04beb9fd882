//! Makes a recording smaller.

use super::recorder::Reel;

/// The numbers of every `stride`-th place along each axis, in ascending order. `shape` becomes theirs.
pub(super) fn sample(shape: &mut [usize], stride: usize) -> Vec<u32> {
    let (mut places, mut pitch): (Vec<u32>, usize) = (vec![0], 1);
    for len in shape {
        let layer = |step: usize| {
            places
                .iter()
                .map(move |place| place + (step * pitch) as u32)
        };
        places = (0..*len).step_by(stride).flat_map(layer).collect();
        (pitch, *len) = (pitch * *len, len.div_ceil(stride));
    }
    places
}

impl Reel {
    /// Lengthens the slices of time until a quarter of the many frames have gone. The first stays.
    pub(super) fn merge_frames(&mut self) {
        let times: Vec<f64> = std::mem::take(&mut self.animation.times);
        let mean_gap: f64 = (times[times.len() - 1] - times[0]) / times.len() as f64;
        self.slice = self
            .slice
            .max(mean_gap.log2().floor().exp2())
            .max(f64::MIN_POSITIVE);
        let kept: Vec<usize> = loop {
            self.slice *= 2.0;
            let ends_slice = |&frame: &usize| {
                frame == 0
                    || times
                        .get(frame + 1)
                        .is_none_or(|&next| self.slice_of(next) != self.slice_of(times[frame]))
            };
            let kept: Vec<usize> = (0..times.len()).filter(ends_slice).collect();
            if 4 * kept.len() <= 3 * times.len() {
                break kept;
            }
        };
        self.animation.times = kept.iter().map(|&frame| times[frame]).collect();
        for field in &mut self.animation.fields {
            let (mut frames, mut first) = (std::mem::take(&mut field.changes), 0);
            for &last in &kept {
                // The sort is stable, so the latest change of a place comes first.
                let mut merged: Vec<(u32, f64)> = frames[first..=last]
                    .iter_mut()
                    .rev()
                    .flat_map(std::mem::take)
                    .collect();
                merged.sort_by_key(|&(place, _)| place);
                merged.dedup_by_key(|&mut (place, _)| place);
                merged.shrink_to_fit();
                field.changes.push(merged);
                first = last + 1;
            }
        }
    }

    /// Leaves out every second place along each axis, and gives the former numbers of the others.
    pub(super) fn halve_places(&mut self) -> Vec<u32> {
        let kept: Vec<u32> = sample(&mut self.animation.shape, 2);
        let mut renumbered: Vec<Option<u32>> = vec![None; self.cells.len()];
        kept.iter()
            .zip(0..)
            .for_each(|(&old, new)| renumbered[old as usize] = Some(new));
        self.animation.stride *= 2;
        self.cells = kept
            .iter()
            .map(|&place| self.cells[place as usize])
            .collect();
        for (field, present) in self.animation.fields.iter_mut().zip(&mut self.present) {
            *present = kept.iter().map(|&place| present[place as usize]).collect();
            for changes in &mut field.changes {
                *changes = changes
                    .iter()
                    .filter_map(|&(place, value)| Some((renumbered[place as usize]?, value)))
                    .collect();
            }
        }
        kept
    }
}
