//! Pictures of a space: recording frames, thinning them, and drawing them.

mod fields;
#[cfg(feature = "images")]
mod images;
mod palette;
mod recorder;
mod thinning;

#[cfg(feature = "files")]
pub(crate) use fields::{field_names, variant};
pub use palette::Palette;
pub(crate) use recorder::Recorder;

use devs_core::stats::Animation;

/// Frames of a space, from [`Space::film`](crate::Space::film) or
/// [`Space::snapshot`](crate::Space::snapshot). With the feature `images` it is written as PNG or GIF.
#[derive(Clone)]
pub struct Film(pub(crate) Animation);

impl Film {
    /// The time of each frame. The first shows the states before any event of its time, and each
    /// other those after all.
    #[must_use]
    pub fn times(&self) -> &[f64] {
        &self.0.times
    }

    /// The fields of the state that it can show.
    pub fn fields(&self) -> impl Iterator<Item = &str> {
        self.0.fields.iter().map(|field| &*field.name)
    }

    /// Sentences that say which cells, times or fields it leaves out, if any.
    #[must_use]
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }
}

impl std::fmt::Debug for Film {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Film")
            .field("frames", &self.times().len())
            .finish_non_exhaustive()
    }
}
