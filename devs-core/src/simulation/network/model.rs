use super::builder::Choice;
use super::check::{Ends, Shape};
use super::executive::next_change;
use super::{Builder, Mistake};
use crate::kernel::description::inspect::Name;
use crate::kernel::description::reflect::Reflect;
use crate::kernel::description::structure::{
    Coupling, Dynamic, Interface, Interfaces, Message, Node, Outline, Select, Wiring,
};
use crate::kernel::model::{Atomic, Declared, Direction, Sealed, Time};
use crate::simulation::{Model, Uncomposed};
use alloc::{boxed::Box, format, sync::Arc, vec::Vec};
use core::any::{Any, type_name};
use core::marker::PhantomData;

/// A coupled model whose structure was chosen at run time.
pub struct Network<T = f64> {
    pub(super) type_name: Name,
    pub(super) interface: Arc<Interface>,
    pub(super) components: Vec<(Name, Held)>,
    pub(super) wiring: Arc<Wiring>,
    /// What the checks of a change need to know of each component, of each coupling, and of SELECT.
    pub(super) shapes: Vec<Shape>,
    pub(super) ends: Vec<Ends>,
    pub(super) choice: Choice,
    /// How many networks are nested in it, itself included.
    pub(super) depth: usize,
    /// Whether it stands for its only component.
    pub(super) alone: bool,
    /// What is dropped with it.
    pub(super) guard: Option<Box<dyn Send>>,
    pub(super) time: PhantomData<T>,
}

trait Holdable: Reflect + Send {}

impl<R: Reflect + Send> Holdable for R {}

/// A component of any type.
pub(super) struct Held(Box<dyn Holdable>);

impl Held {
    pub(super) fn new(model: impl Reflect + Send + 'static) -> Self {
        Self(Box::new(model))
    }
}

impl Reflect for Held {
    fn node(&self) -> Option<&dyn Node> {
        self.0.node()
    }

    fn node_mut(&mut self) -> Option<&mut dyn Node> {
        self.0.node_mut()
    }
}

impl Network {
    /// Begins a network in `f64` time. `type_name` labels it in diagrams. For exact time, use
    /// [`Builder::new`].
    pub fn builder(type_name: impl Into<Name>) -> Builder {
        Builder::new(type_name)
    }
}

impl<T: Time> Network<T> {
    /// An atomic model in the place of a network, with no level around it.
    #[doc(hidden)]
    pub fn alone(model: impl Atomic<Time = T>) -> Self {
        let (type_name, interface) = (
            model.type_name(),
            model.interface(&mut Interfaces::default()),
        );
        let components: Vec<(Name, Held)> = [(Name::default(), Held::new(model))].into();
        Self {
            alone: true,
            ..Self::unwired(type_name, interface, components)
        }
    }

    /// The same network, which keeps `guard` for as long as it exists.
    #[doc(hidden)]
    #[must_use]
    pub fn holding(mut self, guard: impl Send + 'static) -> Self {
        self.guard = Some(Box::new(guard));
        self
    }

    pub(super) fn unwired(
        type_name: Name,
        interface: Arc<Interface>,
        components: Vec<(Name, Held)>,
    ) -> Self {
        Self {
            type_name,
            interface,
            components,
            wiring: Arc::new(Wiring::new(Vec::new(), Select::Order(Vec::new()))),
            shapes: Vec::new(),
            ends: Vec::new(),
            choice: Choice::default(),
            depth: 0,
            alone: false,
            guard: None,
            time: PhantomData,
        }
    }

    /// Gives it the checked `couplings` and SELECT of the components that it has.
    pub(super) fn wire(&mut self, couplings: Vec<(Coupling, Ends)>, select: Select) {
        let (couplings, ends): (Vec<Coupling>, Vec<Ends>) = couplings.into_iter().unzip();
        let mut wiring: Wiring = Wiring::new(couplings, select);
        let executive: Option<usize> = self.shapes.iter().position(Shape::is_executive);
        wiring.executive = executive.map(|position| (position, next_change::<T> as _));
        (self.wiring, self.ends) = (Arc::new(wiring), ends);
        let size: usize = self.components.len();
        if let Some(executive) = self.executive() {
            executive.size = size;
        }
    }

    /// A message for the input port `name`, to give to [`Simulation::input`](crate::Simulation::input).
    ///
    /// # Errors
    /// If there is no such port, or it carries another type.
    pub fn input<V: Any + Send>(&self, name: &str, value: V) -> Result<Message, Mistake> {
        let Some(port) = self.interface.find(Direction::Input, name) else {
            return Err(Mistake::here(format!("there is no input `{name}`")));
        };
        let carries = self.interface.inputs[port].carries;
        if !carries.is::<V>() {
            let (wanted, given) = (carries.name, type_name::<V>());
            let message = format!("the input `{name}` carries `{wanted}`, not `{given}`");
            return Err(Mistake::here(message));
        }
        Ok(Message::new(port, value))
    }

    /// The model at `path`, such as `line.cells[3]`, if it is a `C`.
    #[must_use]
    pub fn get<C: Any>(&self, path: &str) -> Option<&C> {
        (self.locate(path)?.1 as &dyn Any).downcast_ref()
    }

    /// The model at `path`, with the positions that lead to it.
    pub(super) fn locate(&self, path: &str) -> Option<(Vec<usize>, &dyn Node)> {
        let (mut positions, mut node): (Vec<usize>, &dyn Node) = (Vec::new(), self.node()?);
        let mut segments = (path.split(['.', '[']).filter(|_| !path.is_empty())).peekable();
        while let Some(segment) = segments.next() {
            let named = |&position: &usize| node.name(position).is_some_and(|name| name == segment);
            let mut all = 0..node.positions();
            let position: usize = match (segment.strip_suffix(']'), node.members()) {
                (Some(index), None) => index.parse().ok()?,
                (Some(number), Some(members)) => {
                    let number: usize = number.parse().ok()?;
                    all.find(|&slot| members.number(slot) == number)?
                }
                // A population's members are the second of two components with its name.
                (None, _) if segments.peek().is_some_and(|next| next.ends_with(']')) => {
                    all.rfind(named)?
                }
                (None, _) => all.find(named)?,
            };
            positions.push(position);
            node = node.child(position)?;
        }
        Some((positions, node))
    }
}

impl<T> core::fmt::Debug for Network<T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct(&self.type_name).finish_non_exhaustive()
    }
}

#[diagnostic::do_not_recommend]
impl<T> Sealed for Network<T> {}

#[diagnostic::do_not_recommend]
impl<T: Time> Declared for Network<T> {
    type Time = T;
    type Input = Message;
    type Output = Message;
    type Ports = Dynamic;

    fn type_name(&self) -> Name {
        self.type_name.clone()
    }

    fn interface(&self, _: &mut Interfaces) -> Arc<Interface> {
        self.interface.clone()
    }
}

impl<T: Time> Model for Network<T> {
    type ComposedEngine = Uncomposed;
}

impl<T: Time> Reflect for Network<T> {
    fn node(&self) -> Option<&dyn Node> {
        if self.alone {
            self.child(0)
        } else {
            Some(self)
        }
    }

    fn node_mut(&mut self) -> Option<&mut dyn Node> {
        if self.alone {
            self.child_mut(0)
        } else {
            Some(self)
        }
    }
}

impl<T: Time> Node for Network<T> {
    fn outline(&self, known: &mut Interfaces) -> Outline {
        Outline::of(self, known, Some(self.wiring.clone()))
    }

    fn positions(&self) -> usize {
        self.components.len()
    }

    fn name(&self, position: usize) -> Option<Name> {
        Some(self.components.get(position)?.0.clone())
    }

    fn child(&self, position: usize) -> Option<&dyn Node> {
        self.components.get(position)?.1.node()
    }

    fn child_mut(&mut self, position: usize) -> Option<&mut dyn Node> {
        self.components.get_mut(position)?.1.node_mut()
    }

    fn remove(&mut self, position: usize) -> bool {
        let component = self.components.get_mut(position);
        component
            .map(|(_, held)| *held = Held::new(None::<Held>))
            .is_some()
    }

    fn children_mut<'a>(&'a mut self, into: &mut Vec<&'a mut dyn Node>) {
        into.extend(
            self.components
                .iter_mut()
                .filter_map(|(_, held)| held.node_mut()),
        );
    }
}
