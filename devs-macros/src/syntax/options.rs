//! `#[devs(…)]` on a field, port or component.

use crate::errors::Errors;
use syn::ext::IdentExt;
use syn::{Attribute, Ident, LitStr};

#[derive(Default)]
pub(crate) struct Options {
    /// The name in paths and traces.
    name: Option<String>,
    /// Leaves a field, or a port's values, out of what traces show.
    pub(crate) skip: bool,
}

impl Options {
    /// Removes these options from `attrs`.
    pub(crate) fn take(attrs: &mut Vec<Attribute>, may_skip: bool, errors: &mut Errors) -> Self {
        let mut options = Self::default();
        for attr in attrs.extract_if(.., |attr| attr.path().is_ident("devs")) {
            errors.keep(attr.parse_nested_meta(|meta| {
                if meta.path.is_ident("name") {
                    let name: LitStr = meta.value()?.parse()?;
                    if name.value().is_empty() || name.value().contains(['.', '[', ']']) {
                        let message = "a name cannot be empty or hold `.`, `[` or `]`";
                        return Err(syn::Error::new(name.span(), message));
                    }
                    options.name = Some(name.value());
                } else if may_skip && meta.path.is_ident("skip") {
                    options.skip = true;
                } else if may_skip {
                    return Err(meta.error("write `name = \"…\"` or `skip`"));
                } else {
                    return Err(meta.error("write `name = \"…\"`"));
                }
                Ok(())
            }));
        }
        options
    }

    pub(crate) fn name_or(&self, ident: &Ident) -> String {
        self.name_or_else(|| ident.unraw().to_string())
    }

    pub(crate) fn name_or_else(&self, default: impl FnOnce() -> String) -> String {
        self.name.clone().unwrap_or_else(default)
    }
}
