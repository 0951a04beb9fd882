//! Resolves a builder's names, and finds the mistakes that `coupled!` would refuse to compile.

use super::builder::SelectFn;
use super::{Link, Mistake};
use crate::kernel::description::inspect::Name;
use crate::kernel::description::structure::{
    Coupling, Endpoint, Interface, Pick, PortType, Select, Translation,
};
use crate::kernel::model::Direction;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{format, string::String, sync::Arc, vec::Vec};

/// What the checks need to know of a component.
pub(super) struct Shape {
    /// Nothing for an empty collection.
    pub(super) interface: Option<Arc<Interface>>,
    /// The size of a collection.
    pub(super) len: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Index {
    None,
    All,
    One(usize),
}

#[derive(Clone, Copy)]
struct End {
    at: Endpoint,
    index: Index,
    /// The size of the collection, if it is one.
    len: Option<usize>,
    carries: PortType,
}

pub(super) struct Checker<'a> {
    interface: &'a Interface,
    names: &'a [Name],
    shapes: &'a [Shape],
    positions: BTreeMap<&'a str, usize>,
    pub(super) mistakes: Vec<Mistake>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(
        interface: &'a Interface,
        names: &'a [Name],
        shapes: &'a [Shape],
        mistakes: Vec<Mistake>,
    ) -> Self {
        let mut this = Self {
            interface,
            names,
            shapes,
            positions: BTreeMap::new(),
            mistakes,
        };
        this.positions = this.declare("component", names.iter());
        this.declare("input", interface.inputs.iter().map(|port| &port.name));
        this.declare("output", interface.outputs.iter().map(|port| &port.name));
        this
    }

    fn report(&mut self, message: String) {
        self.mistakes.push(Mistake::here(message));
    }

    fn declare(
        &mut self,
        what: &str,
        names: impl Iterator<Item = &'a Name>,
    ) -> BTreeMap<&'a str, usize> {
        let mut positions = BTreeMap::new();
        for (position, name) in names.enumerate() {
            if name.is_empty() || name.contains(['.', '[', ']']) {
                self.report(format!(
                    "the {what} name `{name}` is empty or holds `.`, `[` or `]`"
                ));
            }
            if *positions.entry(&**name).or_insert(position) != position {
                self.report(format!("the {what} `{name}` is declared twice"));
            }
        }
        positions
    }

    pub(super) fn couplings(&mut self, links: Vec<Link>) -> Vec<Coupling> {
        let (mut couplings, mut plain) = (Vec::new(), BTreeSet::new());
        // For each source port: the elements whose value some coupling already takes.
        let mut taken = BTreeMap::<Endpoint, BTreeSet<Index>>::new();
        for link in links {
            let text = link.coupling.text.clone();
            let ends = [
                self.end(&link.from, Direction::Output),
                self.end(&link.to, Direction::Input),
            ];
            let mut problems: Vec<String> =
                ends.iter().filter_map(|end| end.clone().err()).collect();
            if let [Ok(Some(from)), Ok(Some(to))] = ends {
                let is_plain = link.takes.is_empty() && link.gives.is_none() && !link.is_foreign;
                if is_plain && !plain.insert((from.at, from.index, to.at, to.index)) {
                    problems.push("it is declared twice".into());
                }
                let taken = taken.entry(from.at).or_default();
                let shared = link.coupling.uses_value()
                    && ((from.index == Index::All && !taken.is_empty())
                        | taken.contains(&Index::All)
                        | !taken.insert(from.index));
                couplings.push(join(link, from, to, shared, &mut problems));
            }
            for problem in problems {
                self.report(format!("the coupling `{text}`: {problem}"));
            }
        }
        couplings
    }

    /// Resolves one end, where a component's port must face `side`. An empty collection has none.
    fn end(&self, text: &str, side: Direction) -> Result<Option<End>, String> {
        let split = text.rsplit_once('.');
        let (component, port) = split.map_or((None, text), |(name, port)| (Some(name), port));
        let own = |name: &&str| *name == "self" && !self.positions.contains_key("self");
        let Some(component) = component.filter(|name| !own(name)) else {
            let (port, carries) = find_port(self.interface, "the network", opposite(side), port)?;
            let component = None;
            return Ok(Some(End {
                at: Endpoint { component, port },
                index: Index::None,
                len: None,
                carries,
            }));
        };
        let (name, index) = match component
            .strip_suffix(']')
            .and_then(|rest| rest.split_once('['))
        {
            None => (component, Index::None),
            Some((name, "..")) => (name, Index::All),
            Some((name, index)) => {
                let index = index
                    .parse()
                    .map_err(|_| format!("`{index}` is not an index"))?;
                (name, Index::One(index))
            }
        };
        let position = self.position(name)?;
        let Shape { interface, len } = &self.shapes[position];
        match (index, *len) {
            (Index::All | Index::One(_), None) => return Err(format!("`{name}` is no collection")),
            (Index::One(index), Some(len)) if index >= len => {
                return Err(format!(
                    "index {index} is out of range: `{name}` has {len} elements"
                ));
            }
            _ => {}
        }
        let Some(interface) = interface else {
            return Ok(None);
        };
        let (port, carries) = find_port(interface, &format!("`{name}`"), side, port)?;
        let component = Some(position);
        Ok(Some(End {
            at: Endpoint { component, port },
            index,
            len: *len,
            carries,
        }))
    }

    fn position(&self, name: &str) -> Result<usize, String> {
        let unknown = || format!("there is no component `{name}`{}", known(self.names.iter()));
        self.positions.get(name).copied().ok_or_else(unknown)
    }

    pub(super) fn select(&mut self, priorities: &[String], function: Option<SelectFn>) -> Select {
        if let Some(function) = function {
            let names = self.names.to_vec();
            return Select::function(move |tied| {
                let tied_names: Vec<&str> =
                    tied.iter().map(|&position| &*names[position]).collect();
                tied.get(function(&tied_names))
                    .copied()
                    .unwrap_or(usize::MAX)
            });
        }
        let (mut order, mut listed) = (Vec::new(), BTreeSet::new());
        for name in priorities {
            match self.position(name) {
                Ok(position) if listed.insert(position) => order.push(position),
                Ok(_) => self.report(format!("SELECT lists `{name}` twice")),
                Err(problem) => self.report(format!("SELECT: {problem}")),
            }
        }
        order.extend((0..self.names.len()).filter(|position| !listed.contains(position)));
        Select::Order(order)
    }
}

/// Completes the coupling between two resolved ends. `shared` says that the value has other takers.
fn join(link: Link, from: End, to: End, shared: bool, problems: &mut Vec<String>) -> Coupling {
    let mut coupling = link.coupling;
    let (source, target) = (from.carries, to.carries);
    if from.at.component.is_none() && to.at.component.is_none() {
        problems.push("an input cannot lead straight to the model's own output".into());
    }
    for (_, name) in link.takes.iter().filter(|(id, _)| *id != source.id) {
        problems.push(format!(
            "its function takes `{name}`, but the source carries `{}`",
            source.name
        ));
    }
    let (given, name) = link.gives.unwrap_or((source.id, source.name));
    if given != target.id {
        problems.push(format!(
            "it sends `{name}`, but the target carries `{}`",
            target.name
        ));
    }
    match (from.index, from.len) {
        (Index::One(index), _) => coupling.sender = Some(index),
        (Index::None, Some(_)) => problems.push("the source needs an index or `[..]`".into()),
        _ => {}
    }
    match (to.index, to.len.is_some(), coupling.picks.is_empty()) {
        (Index::All, _, true) => coupling.pick_all(),
        (Index::One(index), _, true) => coupling.pick(move |_, into| into.push(index)),
        (Index::None, true, false) | (Index::None, false, true) => {}
        (_, _, true) => problems.push("the target needs an index, `[..]` or `index`".into()),
        (_, _, false) => problems.push("`index` needs a collection written without one".into()),
    }
    let translated = !matches!(coupling.translation, Translation::None);
    let broadcast = matches!(coupling.picks[..], [Pick::All]);
    coupling.clone_source = source.clone;
    coupling.clone_target = target.clone.or(source.clone.filter(|_| !translated));
    if (shared && source.clone.is_none()) || (broadcast && coupling.clone_target.is_none()) {
        let name = if shared { source.name } else { target.name };
        problems.push(format!(
            "the message has several receivers, but the port does not declare `{name}` as `Clone`"
        ));
    }
    coupling.is_loop =
        from.at.component == to.at.component && from.len.is_none() && from.at.component.is_some();
    (coupling.from, coupling.to) = (from.at, to.at);
    coupling
}

fn opposite(side: Direction) -> Direction {
    match side {
        Direction::Input => Direction::Output,
        Direction::Output => Direction::Input,
    }
}

fn find_port(
    interface: &Interface,
    owner: &str,
    side: Direction,
    name: &str,
) -> Result<(usize, PortType), String> {
    let word = |side| {
        if side == Direction::Input {
            "input"
        } else {
            "output"
        }
    };
    match (
        interface.find(side, name),
        interface.find(opposite(side), name),
    ) {
        (Some(port), _) => Ok((port, interface.ports(side)[port].carries)),
        (None, Some(_)) => Err(format!(
            "it runs backwards: `{name}` is an {} of {owner}",
            word(opposite(side))
        )),
        (None, None) => {
            let known = known(interface.ports(side).iter().map(|port| &port.name));
            Err(format!("{owner} has no {} `{name}`{known}", word(side)))
        }
    }
}

/// The names that could have been meant, if they are few enough to list.
fn known<'a>(names: impl ExactSizeIterator<Item = &'a Name>) -> String {
    if !(1..=12).contains(&names.len()) {
        return String::new();
    }
    let names: Vec<String> = names.map(|name| format!("`{name}`")).collect();
    format!(" (there are {})", names.join(", "))
}
