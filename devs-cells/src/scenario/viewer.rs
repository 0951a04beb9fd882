//! The `viewer` list of a scenario. Cadmium does not read it, so a mistake here is only a warning.

use super::keys::Warnings;
use super::values::from_json;
use crate::builder::Draft;
use crate::{Palette, Rule};
use devs_core::inspect::Inspect;
use serde_json::Value;

#[derive(serde::Deserialize)]
struct View {
    field: Option<String>,
    breaks: Vec<f64>,
    colors: Vec<[u8; 3]>,
}

pub(super) fn read<R: Rule>(viewer: Option<&Value>, draft: &mut Draft<R>, warnings: &mut Warnings) {
    let Some(viewer) = viewer else { return };
    let fields: Vec<String> = crate::film::field_names(&draft.states[0].inspect());
    let views: &[Value] = viewer
        .as_array()
        .map_or(std::slice::from_ref(viewer), |views| views);
    for (index, view) in views.iter().enumerate() {
        let read = from_json(view, &mut |_| ()).and_then(
            |View {
                 field,
                 breaks,
                 colors,
             }| {
                let palette = Palette::classes(breaks, colors);
                // Cadmium's viewer goes by the place in the log, so `field` may be no more than a title.
                let named = fields.iter().find(|&name| {
                    field
                        .as_ref()
                        .is_some_and(|field| field.eq_ignore_ascii_case(name))
                });
                let field = named
                    .or(fields.get(index))
                    .ok_or_else(|| crate::Error::new("the state has no such field"))?;
                palette.check().map(|()| (field.clone(), palette))
            },
        );
        match read {
            Ok(colours) => draft.layout.palettes.push(colours),
            Err(error) => warnings.add("", format!("`viewer[{index}]` is not used: {error}")),
        }
    }
}
