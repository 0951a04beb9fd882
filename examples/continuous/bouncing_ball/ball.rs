//! What both models of the ball share.

use serde::{Deserialize, Serialize};

pub(crate) const GRAVITY: f64 = 9.81;

/// A ball that is dropped at time zero.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Ball {
    pub(crate) height: f64,
    pub(crate) restitution: f64,
    /// A slower rebound ends at rest.
    pub(crate) rest_speed: f64,
}

impl Ball {
    /// The upward speed after an impact at `velocity`, unless the ball comes to rest.
    pub(crate) fn rebound(self, velocity: f64) -> Option<f64> {
        Some(self.restitution * velocity.abs()).filter(|&speed| speed >= self.rest_speed)
    }
}
