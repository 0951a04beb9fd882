use super::CloneFn;
use crate::kernel::description::inspect::{Name, Value};
use crate::kernel::model::{Direction, PortSet, Ports};
use alloc::{collections::BTreeMap, sync::Arc, vec::Vec};
use core::any::{Any, TypeId};

/// What a port carries, and what can be done with it. [`port_type!`](crate::port_type) makes one.
#[derive(Clone, Copy, Debug)]
pub struct PortType {
    pub(crate) id: TypeId,
    pub(crate) name: &'static str,
    pub(crate) inspect: fn(&dyn Any) -> Value,
    pub(crate) clone: Option<CloneFn>,
    #[cfg(feature = "serde")]
    pub(crate) codec: Option<super::Codec>,
}

impl PortType {
    /// Whether the port carries a `V`. One without a value carries `()`.
    #[must_use]
    pub fn is<V: Any>(&self) -> bool {
        self.id == TypeId::of::<V>()
    }

    /// The same type, whose values traces leave out.
    #[doc(hidden)]
    #[must_use]
    pub fn skipped(mut self) -> Self {
        self.inspect = |_| Value::Null;
        self
    }
}

/// A port of a model.
#[derive(Clone, Debug)]
pub struct Port {
    /// Its name.
    pub name: Name,
    /// What it carries.
    pub carries: PortType,
}

impl Port {
    /// A port.
    pub fn new(name: impl Into<Name>, carries: PortType) -> Self {
        let name = name.into();
        Self { name, carries }
    }
}

/// Appends a port that a macro has declared.
pub fn add_port(ports: &mut Vec<Port>, name: &'static str, carries: PortType) {
    ports.push(Port::new(name, carries));
}

impl PartialEq for Port {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.carries.id == other.carries.id
    }
}

/// All ports of a model, in declaration order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Interface {
    /// The inputs.
    pub inputs: Vec<Port>,
    /// The outputs.
    pub outputs: Vec<Port>,
}

impl Interface {
    /// The inputs or the outputs.
    #[must_use]
    pub fn ports(&self, direction: Direction) -> &[Port] {
        match direction {
            Direction::Input => &self.inputs,
            Direction::Output => &self.outputs,
        }
    }

    /// The number of the port called `name`.
    #[must_use]
    pub fn find(&self, direction: Direction, name: &str) -> Option<usize> {
        let ports = self.ports(direction);
        ports.iter().position(|port| port.name == name)
    }
}

/// The interfaces met so far, so that a million like models share one.
#[derive(Debug, Default)]
pub struct Interfaces(BTreeMap<TypeId, Arc<Interface>>);

impl Interfaces {
    /// The interface that `P` declares.
    pub fn of<P: Ports>(&mut self) -> Arc<Interface> {
        self.get(TypeId::of::<P>(), P::Input::ports, P::Output::ports)
    }

    /// The interface of a collection, which has no ports of its own.
    pub(super) fn none(&mut self) -> Arc<Interface> {
        self.get(TypeId::of::<()>(), Vec::new, Vec::new)
    }

    fn get(
        &mut self,
        id: TypeId,
        inputs: fn() -> Vec<Port>,
        outputs: fn() -> Vec<Port>,
    ) -> Arc<Interface> {
        let make = || {
            let (inputs, outputs) = (inputs(), outputs());
            Arc::new(Interface { inputs, outputs })
        };
        self.0.entry(id).or_insert_with(make).clone()
    }
}
