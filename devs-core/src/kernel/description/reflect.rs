//! The way from a typed model to its description.

#[cfg(feature = "alloc")]
use {super::inspect::Name, super::structure::Node, alloc::vec::Vec};

/// A part that the interpreted engines can walk.
#[cfg(feature = "alloc")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    label = "not a model",
    note = "put `#[atomic]` on the struct and implement `Atomic` for it, or declare it in `coupled!`"
)]
pub trait Reflect {
    /// The part as a node of the model tree, unless it is an absent component.
    fn node(&self) -> Option<&dyn Node>;

    /// The same, for transitions.
    fn node_mut(&mut self) -> Option<&mut dyn Node>;
}

/// Appends a component, unless it is absent.
#[cfg(feature = "alloc")]
pub fn add_child<'a>(children: &mut Vec<&'a mut dyn Node>, part: &'a mut impl Reflect) {
    children.extend(part.node_mut());
}

/// The name of the component at `position`, given all `names`.
#[cfg(feature = "alloc")]
#[must_use]
pub fn name_at(names: &[&'static str], position: usize) -> Option<Name> {
    Some(Name::Borrowed(names.get(position)?))
}

/// Without an allocator nothing is interpreted.
#[cfg(not(feature = "alloc"))]
pub trait Reflect {}

#[cfg(not(feature = "alloc"))]
impl<T> Reflect for T {}

/// A type's name without modules or parameters, which a move or a new compiler can change.
#[cfg(feature = "alloc")]
pub(crate) fn short_name<M>() -> &'static str {
    let path = core::any::type_name::<M>().split('<').next();
    path.and_then(|path| path.rsplit("::").next())
        .unwrap_or_default()
}
