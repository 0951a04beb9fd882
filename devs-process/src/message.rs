//! A message that waits in the model's state.

/// One of the model's inputs or outputs. Unlike their enums, it has serde's traits.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "save",
    serde(transparent, bound = "M: devs_core::save::message::Saved")
)]
pub(crate) struct Message<M>(
    #[cfg_attr(feature = "save", serde(with = "devs_core::save::message"))] pub(crate) M,
);
