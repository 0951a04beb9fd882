use super::check::{Checker, Shape};
use super::model::Held;
use super::{Link, MAX_DEPTH, Mistake, Mistakes, Network};
use crate::kernel::description::inspect::Name;
use crate::kernel::description::structure::{Interface, Interfaces, Port, PortType, Wiring};
use crate::kernel::model::Time;
use crate::simulation::Model;
use alloc::{boxed::Box, format, string::String, sync::Arc, vec::Vec};
use core::any::Any;
use core::marker::PhantomData;

pub(super) type SelectFn = Box<dyn Fn(&[&str]) -> usize + Send + Sync>;

/// Builds a [`Network`]. Mistakes are collected, and [`build`](Self::build) reports them all.
pub struct Builder<T = f64> {
    type_name: Name,
    interface: Interface,
    components: Vec<(Name, Held)>,
    shapes: Vec<Shape>,
    links: Vec<Link>,
    priorities: Vec<String>,
    function: Option<SelectFn>,
    known: Interfaces,
    mistakes: Vec<Mistake>,
    depth: usize,
    time: PhantomData<T>,
}

/// What a [`Builder`] takes as a component: any [`Model`] of its time type, or another builder,
/// whose mistakes it then reports with their paths.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a model with the time type `{T}`")]
pub trait Member<T> {
    #[doc(hidden)]
    fn enter(self, known: &mut Interfaces) -> Entry;
}

/// A component on its way into a builder.
pub struct Entry {
    held: Held,
    interface: Arc<Interface>,
    depth: usize,
    mistakes: Vec<Mistake>,
}

impl<M: Model> Member<M::Time> for M {
    fn enter(self, known: &mut Interfaces) -> Entry {
        let network = (&self as &dyn Any).downcast_ref::<Network<M::Time>>();
        Entry {
            interface: self.interface(known),
            depth: network.map_or(0, |network| network.depth),
            held: Held::new(self),
            mistakes: Vec::new(),
        }
    }
}

impl<T: Time> Member<T> for Builder<T> {
    fn enter(self, known: &mut Interfaces) -> Entry {
        let (network, mistakes) = self.finish();
        Entry {
            mistakes,
            ..network.enter(known)
        }
    }
}

impl<T: Time> Builder<T> {
    /// Begins a network. `type_name` labels it in diagrams.
    pub fn new(type_name: impl Into<Name>) -> Self {
        Self {
            type_name: type_name.into(),
            interface: Interface::default(),
            components: Vec::new(),
            shapes: Vec::new(),
            links: Vec::new(),
            priorities: Vec::new(),
            function: None,
            known: Interfaces::default(),
            mistakes: Vec::new(),
            depth: 1,
            time: PhantomData,
        }
    }

    /// Adds an input port. [`port_type!`](crate::port_type) gives its type.
    pub fn input(&mut self, name: impl Into<Name>, carries: PortType) -> &mut Self {
        self.interface.inputs.push(Port::new(name, carries));
        self
    }

    /// Adds an output port.
    pub fn output(&mut self, name: impl Into<Name>, carries: PortType) -> &mut Self {
        self.interface.outputs.push(Port::new(name, carries));
        self
    }

    /// Adds a component.
    pub fn component(&mut self, name: impl Into<Name>, model: impl Member<T>) -> &mut Self {
        let name = name.into();
        let (held, interface) = self.admit(model, || name.clone().into_owned());
        self.components.push((name, held));
        self.shapes.push(Shape {
            interface: Some(interface),
            len: None,
        });
        self
    }

    /// Adds a collection of components that have the same ports.
    pub fn collection(
        &mut self,
        name: impl Into<Name>,
        models: impl IntoIterator<Item: Member<T>>,
    ) -> &mut Self {
        let name = name.into();
        let (mut elements, mut first, mut odd) = (Vec::new(), None::<Arc<Interface>>, None);
        for (index, model) in models.into_iter().enumerate() {
            let (held, interface) = self.admit(model, || format!("{name}[{index}]"));
            let first = first.get_or_insert_with(|| interface.clone());
            if !Arc::ptr_eq(first, &interface) && *first != interface {
                odd.get_or_insert(index);
            }
            elements.push(held);
        }
        if let Some(index) = odd {
            let message = format!("`{name}[{index}]` has other ports than `{name}[0]`");
            self.mistakes.push(Mistake::here(message));
        }
        self.shapes.push(Shape {
            interface: first,
            len: Some(elements.len()),
        });
        self.components.push((name, Held::new(elements)));
        self
    }

    /// Adds a coupling. Each end is `component.port`, `collection[3].port`, `collection[..].port`
    /// or `self.port`; where a component is called `self`, the network's own port is just `port`.
    pub fn couple(&mut self, from: &str, to: &str) -> &mut Link {
        self.links.push_mut(Link::new(from, to))
    }

    /// Sets SELECT to a priority list. Components that it leaves out follow in the order added.
    pub fn select(&mut self, priorities: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.priorities = priorities.into_iter().map(Into::into).collect();
        self.function = None;
        self
    }

    /// Sets SELECT to a function. It gets the names of two or more tied components, in the order
    /// added, and returns an index into them.
    pub fn select_with(
        &mut self,
        function: impl Fn(&[&str]) -> usize + Send + Sync + 'static,
    ) -> &mut Self {
        self.priorities.clear();
        self.function = Some(Box::new(function));
        self
    }

    /// Checks names, directions and types, and gives the network.
    ///
    /// # Errors
    /// Every mistake in it and in the builders nested in it, each with its path.
    pub fn build(self) -> Result<Network<T>, Mistakes> {
        match self.finish() {
            (network, mistakes) if mistakes.is_empty() => Ok(network),
            (_, mistakes) => Err(Mistakes(mistakes)),
        }
    }

    fn admit(
        &mut self,
        model: impl Member<T>,
        name: impl Fn() -> String,
    ) -> (Held, Arc<Interface>) {
        let mut entry = model.enter(&mut self.known);
        if entry.depth >= MAX_DEPTH {
            // The levels below are let go, so that nothing deeper than the limit ever exists.
            entry.held = Held::new(None::<Held>);
            entry.depth = 0;
            let message = format!("networks are nested more than {MAX_DEPTH} deep");
            entry.mistakes = [Mistake::here(message)].into();
        }
        self.depth = self.depth.max(entry.depth + 1);
        self.mistakes
            .extend(entry.mistakes.into_iter().map(|mut mistake| {
                let separator = if mistake.path.is_empty() { "" } else { "." };
                mistake.path = format!("{}{separator}{}", name(), mistake.path);
                mistake
            }));
        (entry.held, entry.interface)
    }

    fn finish(self) -> (Network<T>, Vec<Mistake>) {
        let names: Vec<Name> = self
            .components
            .iter()
            .map(|(name, _)| name.clone())
            .collect();
        let mut checker = Checker::new(&self.interface, &names, &self.shapes, self.mistakes);
        let wiring = Wiring::new(
            checker.couplings(self.links),
            checker.select(&self.priorities, self.function),
        );
        let mistakes = checker.mistakes;
        let network = Network {
            type_name: self.type_name,
            interface: Arc::new(self.interface),
            components: self.components,
            wiring: Arc::new(wiring),
            depth: self.depth,
            alone: false,
            time: PhantomData,
        };
        (network, mistakes)
    }
}
