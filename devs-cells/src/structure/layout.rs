//! All that describes a space apart from its rules and states.

use super::{Geometry, Neighbourhood};
use crate::error::refuse;
use crate::{Address, Delay, Error, Palette};
use std::collections::BTreeMap;

#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Layout<V> {
    pub(crate) geometry: Geometry,
    pub(crate) neighbourhoods: Vec<Neighbourhood<V>>,
    /// One for each rule. The first is the default.
    pub(crate) kinds: Vec<KindLayout>,
    /// Further neighbours of single cells: for each cell, its neighbours with their vicinities.
    pub(crate) links: BTreeMap<usize, BTreeMap<usize, V>>,
    /// The cells of each inlet and each outlet, in ascending order.
    pub(crate) inlets: BTreeMap<String, Vec<u32>>,
    pub(crate) outlets: BTreeMap<String, Vec<u32>>,
    pub(crate) palettes: Vec<(String, Palette)>,
}

#[derive(Clone, Copy)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct KindLayout {
    /// A place in [`Layout::neighbourhoods`].
    pub(crate) neighbourhood: usize,
    /// Nothing for the delay of the default kind.
    pub(crate) delay: Option<Delay>,
}

impl<V> Layout<V> {
    pub(crate) fn delay(&self, kind: usize) -> Delay {
        (self.kinds[kind].delay.or(self.kinds[0].delay)).unwrap_or_default()
    }

    /// The outlets that hold `cell`.
    pub(crate) fn outlets_of(&self, cell: usize) -> impl Iterator<Item = &String> {
        let outlets = self.outlets.iter();
        outlets.filter_map(move |(name, cells)| {
            cells.binary_search(&(cell as u32)).is_ok().then_some(name)
        })
    }

    /// The cells that a message to `address` reaches.
    pub(crate) fn receivers(&self, address: &Address) -> Result<Vec<usize>, Error> {
        let Address::Name(name) = address else {
            return Ok(vec![self.geometry.find(address)?]);
        };
        if let Some(cells) = self.inlets.get(name) {
            return Ok(cells.iter().map(|&cell| cell as usize).collect());
        }
        let Ok(cell) = self.geometry.find(address) else {
            let inlets: Vec<&String> = self.inlets.keys().take(20).collect();
            refuse!("there is no cell or inlet `{name}`; the inlets are {inlets:?}");
        };
        Ok(vec![cell])
    }
}
