use super::check::{Checker, Form, Shape};
use super::executive::Executive;
use super::model::Held;
use super::{Link, MAX_DEPTH, Mistake, Mistakes, Network};
use crate::kernel::description::inspect::Name;
use crate::kernel::description::structure::{Interface, Interfaces, Node, Port, PortType};
use crate::kernel::model::Time;
use crate::kernel::population::Population;
use crate::simulation::Model;
use alloc::{format, string::String, sync::Arc, vec::Vec};
use core::any::Any;
use core::marker::PhantomData;

type SelectFn = Arc<dyn Fn(&[&str]) -> usize + Send + Sync>;

/// Builds a [`Network`]. Mistakes are collected, and [`build`](Self::build) reports them all.
pub struct Builder<T = f64> {
    type_name: Name,
    interface: Interface,
    parts: Parts,
    choice: Choice,
    known: Interfaces,
    time: PhantomData<T>,
}

/// The components and couplings that a builder has been given.
#[derive(Default)]
pub(super) struct Parts {
    pub(super) components: Vec<(Name, Held)>,
    pub(super) shapes: Vec<Shape>,
    pub(super) links: Vec<Link>,
    pub(super) mistakes: Vec<Mistake>,
    /// How many networks are nested in one that has these, itself included.
    pub(super) depth: usize,
}

/// A network's SELECT, by its components' names.
#[derive(Clone, Default)]
pub(super) struct Choice {
    pub(super) priorities: Vec<String>,
    pub(super) function: Option<SelectFn>,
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
            parts: Parts {
                depth: 1,
                ..Parts::default()
            },
            choice: Choice::default(),
            known: Interfaces::default(),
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
        self.push(name, held, Some(interface), Form::One)
    }

    /// Adds a population. In a coupling, `name.add` is one of its own ports, and `name[..].port` or
    /// `name[3].port` is one of its members'.
    pub fn population<C: Model<Time = T>, const N: usize>(
        &mut self,
        name: impl Into<Name>,
        Population { executive, members }: Population<C, N>,
    ) -> &mut Self {
        let name: Name = name.into();
        let interface: Arc<Interface> = members.outline(&mut self.known).interface;
        self.component(name.clone(), executive);
        self.push(name, Held::new(members), Some(interface), Form::Members)
    }

    /// Adds a population of networks that have the name and the ports of `example`.
    #[doc(hidden)]
    pub fn population_like(
        &mut self,
        name: impl Into<Name>,
        mut population: Population<Network<T>>,
        example: &Network<T>,
    ) -> &mut Self {
        population.members.like = Some((example.type_name.clone(), example.interface.clone()));
        self.parts.depth = self.parts.depth.max(example.depth + 1);
        self.population(name, population)
    }

    /// Adds the component through which a model changes this network during a run.
    ///
    /// Its input `change` takes a [`Change`](super::Change), which is made at the end of the step. In a
    /// further step of that instant it answers each on `changed`, or on `refused` with the [`Mistakes`].
    /// A refusal that no coupling hears is a warning of the run.
    pub fn executive(&mut self, name: impl Into<Name>) -> &mut Self {
        let name: Name = name.into();
        if self.parts.shapes.iter().any(Shape::is_executive) {
            let message: String = format!("`{name}` is a second executive: one is enough");
            self.parts.mistakes.push(Mistake::here(message));
        }
        let (held, interface) = self.admit(Executive::<T>::new(), String::new);
        self.push(name, held, Some(interface), Form::Executive)
    }

    fn push(
        &mut self,
        name: Name,
        held: Held,
        interface: Option<Arc<Interface>>,
        form: Form,
    ) -> &mut Self {
        self.parts.components.push((name, held));
        self.parts.shapes.push(Shape { interface, form });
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
            self.parts.mistakes.push(Mistake::here(message));
        }
        let form: Form = Form::Collection(elements.len());
        self.push(name, Held::new(elements), first, form)
    }

    /// Adds a collection without elements. Couplings to its `interface` exist all the same.
    #[doc(hidden)]
    pub fn empty_collection(&mut self, name: impl Into<Name>, interface: Interface) -> &mut Self {
        let held: Held = Held::new(Vec::<Held>::new());
        self.push(
            name.into(),
            held,
            Some(Arc::new(interface)),
            Form::Collection(0),
        )
    }

    /// Adds a coupling. Each end is `component.port`, `collection[3].port`, `collection[..].port`
    /// or `self.port`; where a component is called `self`, the network's own port is just `port`.
    pub fn couple(&mut self, from: &str, to: &str) -> &mut Link {
        self.parts.links.push_mut(Link::new(from, to))
    }

    /// Sets SELECT to a priority list. Components that it leaves out follow in the order added.
    pub fn select(&mut self, priorities: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.choice.priorities = priorities.into_iter().map(Into::into).collect();
        self.choice.function = None;
        self
    }

    /// Sets SELECT to a function. It gets the names of two or more tied components, in the order
    /// added, and returns an index into them.
    pub fn select_with(
        &mut self,
        function: impl Fn(&[&str]) -> usize + Send + Sync + 'static,
    ) -> &mut Self {
        self.choice.priorities.clear();
        self.choice.function = Some(Arc::new(function));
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
            entry.mistakes = [Mistake::too_deep()].into();
        }
        self.parts.depth = self.parts.depth.max(entry.depth + 1);
        let mistakes = entry.mistakes.into_iter();
        (self.parts.mistakes).extend(mistakes.map(|mistake| mistake.below(&name())));
        (entry.held, entry.interface)
    }

    pub(super) fn into_parts(self) -> Parts {
        self.parts
    }

    fn finish(self) -> (Network<T>, Vec<Mistake>) {
        let Parts {
            components,
            shapes,
            links,
            mistakes,
            depth,
        } = self.parts;
        let names: Vec<Name> = components.iter().map(|(name, _)| name.clone()).collect();
        let mut checker = Checker::new(&self.interface, &names, &shapes, mistakes);
        let (couplings, select) = (
            checker.couplings(Vec::new(), links),
            checker.select(&self.choice),
        );
        let mistakes = checker.mistakes;
        let mut network: Network<T> = Network {
            shapes,
            choice: self.choice,
            depth,
            ..Network::unwired(self.type_name, Arc::new(self.interface), components)
        };
        network.wire(couplings, select);
        (network, mistakes)
    }
}

impl<T> Builder<T> {
    /// The components' names, and the couplings as they were written.
    pub(super) fn contents(&self) -> impl Iterator<Item = &Name> {
        let names = self.parts.components.iter().map(|(name, _)| name);
        names.chain(self.parts.links.iter().map(|link| &link.coupling.text))
    }
}
