use crate::kernel::description::structure::{
    Coupling, Endpoint, Payload, Pick, PortType, Translation, peek, unpack,
};
use alloc::{format, string::String, sync::Arc, vec::Vec};
use core::any::{Any, TypeId, type_name};

/// A coupling of a [`Builder`](super::Builder), to which clauses can be added.
///
/// They apply in the order filter, index, map, whatever order they are given in.
pub struct Link {
    pub(super) from: String,
    pub(super) to: String,
    pub(super) coupling: Coupling,
    /// The types that the clauses take, which must be the source's.
    pub(super) takes: Vec<Type>,
    /// The type that a translation gives, which must be the target's.
    pub(super) gives: Option<Type>,
    /// Whether it comes from a language with its own checks, in which a coupling may be repeated.
    pub(super) is_foreign: bool,
    /// Whether no other coupling from its source passes on the messages that it does.
    pub(super) is_exclusive: bool,
}

pub(super) type Type = (TypeId, &'static str);

fn type_of<V: Any>() -> Type {
    (TypeId::of::<V>(), type_name::<V>())
}

impl Link {
    pub(super) fn new(from: &str, to: &str) -> Self {
        let unresolved = Endpoint {
            component: None,
            port: 0,
        };
        Self {
            coupling: Coupling::between(format!("{from} -> {to}").into(), unresolved, unresolved),
            from: from.into(),
            to: to.into(),
            takes: Vec::new(),
            gives: None,
            is_foreign: false,
            is_exclusive: false,
        }
    }

    /// Has faults quote the coupling as another language writes it.
    #[doc(hidden)]
    pub fn written_as(&mut self, text: String) -> &mut Self {
        self.coupling.text = text.into();
        self.is_foreign = true;
        self
    }

    /// Passes on only the messages for which `filter` holds.
    pub fn filter<V: Any>(
        &mut self,
        filter: impl Fn(&V) -> bool + Send + Sync + 'static,
    ) -> &mut Self {
        self.takes.push(type_of::<V>());
        self.coupling.filter = Some(Arc::new(move |_, value| filter(peek(value))));
        self
    }

    /// Sends each message to one element or member of the target, which is written without an index. `index`
    /// gets the sender's index, or 0 if that is no element, and the value.
    pub fn index<V: Any>(
        &mut self,
        index: impl Fn(usize, &V) -> usize + Send + Sync + 'static,
    ) -> &mut Self {
        self.takes.push(type_of::<V>());
        self.coupling.picks = [Pick::Computed(Arc::new(move |sender, value, into| {
            into.push(index(first(sender), peek(value)));
        }))]
        .into();
        self
    }

    /// Translates each value.
    pub fn map<V: Any, W: Any + Send>(
        &mut self,
        map: impl Fn(V) -> W + Send + Sync + 'static,
    ) -> &mut Self {
        self.map_indexed(move |_, value| map(value))
    }

    /// Translates each value with its sender's index or number, which is 0 if that is no element or member.
    pub fn map_indexed<V: Any, W: Any + Send>(
        &mut self,
        map: impl Fn(usize, V) -> W + Send + Sync + 'static,
    ) -> &mut Self {
        self.takes.push(type_of::<V>());
        self.gives = Some(type_of::<W>());
        self.coupling.translation = Translation::Map(Arc::new(move |sender, value| {
            Payload::new(map(first(sender), unpack(value)))
        }));
        self
    }

    /// Sends what `make` gives in place of each value, which is then not cloned for this coupling.
    /// It is `map |_| …` of [`coupled!`](crate::coupled).
    pub fn replace<W: Any + Send>(
        &mut self,
        make: impl Fn() -> W + Send + Sync + 'static,
    ) -> &mut Self {
        self.gives = Some(type_of::<W>());
        self.coupling.replace(move |_| make());
        self
    }
}

/// Clauses for a language that has checked the types itself. Each function gets the sender's index
/// or number, or 0, and a value of any type.
#[doc(hidden)]
impl Link {
    /// As [`filter`](Self::filter).
    pub fn filter_any(&mut self, filter: impl Fn(usize, &dyn Any) -> bool + Send + Sync + 'static) {
        self.coupling.filter = Some(Arc::new(move |sender, value| filter(first(sender), value)));
    }

    /// As [`index`](Self::index).
    pub fn index_any(&mut self, index: impl Fn(usize, &dyn Any) -> usize + Send + Sync + 'static) {
        self.coupling.picks = [Pick::Computed(Arc::new(move |sender, value, into| {
            into.push(index(first(sender), value));
        }))]
        .into();
    }

    /// As [`map`](Self::map), to values of the type `gives`.
    pub fn map_any(
        &mut self,
        gives: PortType,
        map: impl Fn(usize, &dyn Any) -> Payload + Send + Sync + 'static,
    ) {
        self.gives = Some((gives.id, gives.name));
        self.coupling.translation =
            Translation::Map(Arc::new(move |sender, value| map(first(sender), &*value)));
    }

    /// Promises that this coupling from a population's `left` passes no leaver that another does,
    /// so that none needs a clone.
    pub fn exclusive(&mut self) {
        self.is_exclusive = true;
    }
}

fn first(indices: &[usize]) -> usize {
    indices.first().copied().unwrap_or(0)
}
