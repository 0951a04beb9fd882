//! Resolves a builder's names, and finds the mistakes that `coupled!` would refuse to compile.

use super::builder::Choice;
use super::{Link, Mistake};
use crate::kernel::description::inspect::Name;
use crate::kernel::description::structure::{
    Coupling, Endpoint, Interface, Pick, PortType, Select, Translation,
};
use crate::kernel::model::Direction;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{format, string::String, sync::Arc, vec::Vec};

/// What the checks need to know of a component.
#[derive(Clone)]
pub(super) struct Shape {
    /// Nothing for an empty collection.
    pub(super) interface: Option<Arc<Interface>>,
    pub(super) form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    One,
    /// The network's own executive.
    Executive,
    /// So many elements.
    Collection(usize),
    /// A population's members. The component before them has the same name, and its own ports.
    Members,
}

impl Shape {
    pub(super) fn is_executive(&self) -> bool {
        self.form == Form::Executive
    }
}

/// What the checks need to know of a coupling, besides itself.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    from: Index,
    to: Index,
    /// Whether it has no clauses, and so may not be repeated.
    is_plain: bool,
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
    form: Form,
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
        let named = (0..)
            .zip(names)
            .filter(|&(at, _)| shapes[at].form != Form::Members);
        this.positions = this.declare("component", named);
        this.declare(
            "input",
            interface.inputs.iter().map(|port| &port.name).enumerate(),
        );
        this.declare(
            "output",
            interface.outputs.iter().map(|port| &port.name).enumerate(),
        );
        this
    }

    pub(super) fn report(&mut self, message: String) {
        self.mistakes.push(Mistake::here(message));
    }

    fn declare(
        &mut self,
        what: &str,
        names: impl Iterator<Item = (usize, &'a Name)>,
    ) -> BTreeMap<&'a str, usize> {
        let mut positions = BTreeMap::new();
        for (position, name) in names {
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

    /// The couplings that have passed the checks before, followed by those of `links`.
    pub(super) fn couplings(
        &mut self,
        mut couplings: Vec<(Coupling, Ends)>,
        links: Vec<Link>,
    ) -> Vec<(Coupling, Ends)> {
        let mut seen: Seen = Seen::default();
        for (coupling, ends) in &couplings {
            seen.note((coupling.from, coupling.to), *ends, coupling.uses_value());
        }
        for link in links {
            let text = link.coupling.text.clone();
            let ends = [
                self.end(&link.from, Direction::Output, false),
                self.end(&link.to, Direction::Input, !link.coupling.picks.is_empty()),
            ];
            let mut problems: Vec<String> =
                ends.iter().filter_map(|end| end.clone().err()).collect();
            if let [Ok(Some(from)), Ok(Some(to))] = ends {
                let ends: Ends = Ends {
                    from: from.index,
                    to: to.index,
                    is_plain: link.takes.is_empty() && link.gives.is_none() && !link.is_foreign,
                };
                let (is_repeated, shared) =
                    seen.note((from.at, to.at), ends, link.coupling.uses_value());
                let shared: bool = shared && !link.is_exclusive;
                if is_repeated {
                    problems.push("it is declared twice".into());
                }
                couplings.push((join(link, from, to, shared, &mut problems), ends));
            }
            for problem in problems {
                self.report(format!("the coupling `{text}`: {problem}"));
            }
        }
        couplings
    }

    /// Takes those between the ends `from` and `to` out of `couplings`. There must be one.
    pub(super) fn uncouple(&mut self, couplings: &mut Vec<(Coupling, Ends)>, from: &str, to: &str) {
        let before: usize = couplings.len();
        let target = self
            .end(to, Direction::Input, false)
            .or_else(|problem| self.end(to, Direction::Input, true).or(Err(problem)));
        let problem: String = match (self.end(from, Direction::Output, false), target) {
            (Err(problem), _) | (_, Err(problem)) => problem,
            (Ok(source), Ok(target)) => {
                let wanted = [source, target].map(|end| end.map(|end| (end.at, end.index)));
                couplings.retain(|(it, ends)| {
                    wanted != [Some((it.from, ends.from)), Some((it.to, ends.to))]
                });
                "there is none to take away".into()
            }
        };
        if couplings.len() == before {
            self.report(format!("the coupling `{from} -> {to}`: {problem}"));
        }
    }

    /// Resolves one end, where a component's port must face `side`. An empty collection has none.
    /// It `is_picked` if a function gives its index.
    fn end(&self, text: &str, side: Direction, is_picked: bool) -> Result<Option<End>, String> {
        let split = text.rsplit_once('.');
        let (component, port) = split.map_or((None, text), |(name, port)| (Some(name), port));
        let own = |name: &&str| *name == "self" && !self.positions.contains_key("self");
        let Some(component) = component.filter(|name| !own(name)) else {
            let (port, carries) = find_port(self.interface, "the network", opposite(side), port)?;
            let component = None;
            return Ok(Some(End {
                at: Endpoint { component, port },
                index: Index::None,
                form: Form::One,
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
        let mut position = self.position(name)?;
        if self.has_members(position) && (index != Index::None || is_picked) {
            position += 1;
        }
        let Shape { interface, form } = &self.shapes[position];
        match (index, *form) {
            (Index::All | Index::One(_), Form::One | Form::Executive) => {
                return Err(format!("`{name}` is no collection"));
            }
            (Index::One(index), Form::Collection(len)) if index >= len => {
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
            form: *form,
            carries,
        }))
    }

    /// Whether the component at `position` is a population's own ports.
    fn has_members(&self, position: usize) -> bool {
        (self.shapes.get(position + 1)).is_some_and(|next| next.form == Form::Members)
    }

    pub(super) fn position(&self, name: &str) -> Result<usize, String> {
        let unknown = || format!("there is no component `{name}`{}", known(self.names.iter()));
        self.positions.get(name).copied().ok_or_else(unknown)
    }

    pub(super) fn select(&mut self, choice: &Choice) -> Select {
        if let Some(function) = choice.function.clone() {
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
        for name in &choice.priorities {
            match self.position(name) {
                Ok(position) if listed.insert(position) => {
                    order.push(position);
                    if self.has_members(position) {
                        listed.insert(position + 1);
                        order.push(position + 1);
                    }
                }
                Ok(_) => self.report(format!("SELECT lists `{name}` twice")),
                Err(problem) => self.report(format!("SELECT: {problem}")),
            }
        }
        order.extend((0..self.names.len()).filter(|position| !listed.contains(position)));
        Select::Order(order)
    }
}

/// What the couplings so far have taken.
#[derive(Default)]
struct Seen {
    plain: BTreeSet<(Endpoint, Index, Endpoint, Index)>,
    /// For each source port: the elements whose value some coupling already takes.
    taken: BTreeMap<Endpoint, BTreeSet<Index>>,
}

impl Seen {
    /// Notes a coupling. Says whether it repeats another, and whether it shares its value with one.
    fn note(
        &mut self,
        (from, to): (Endpoint, Endpoint),
        ends: Ends,
        uses_value: bool,
    ) -> (bool, bool) {
        let is_repeated: bool = ends.is_plain && !self.plain.insert((from, ends.from, to, ends.to));
        let taken: &mut BTreeSet<Index> = self.taken.entry(from).or_default();
        let shared: bool = uses_value
            && ((ends.from == Index::All && !taken.is_empty())
                | taken.contains(&Index::All)
                | !taken.insert(ends.from));
        (is_repeated, shared)
    }
}

impl End {
    fn is_many(&self) -> bool {
        matches!(self.form, Form::Collection(_) | Form::Members)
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
    match (from.index, from.is_many()) {
        (Index::One(index), _) => coupling.sender = Some(index),
        (Index::None, true) => problems.push("the source needs an index or `[..]`".into()),
        _ => {}
    }
    match (to.index, to.is_many(), coupling.picks.is_empty()) {
        (Index::All, _, true) => coupling.pick_all(),
        (Index::One(index), _, true) => coupling.pick(move |_, into| into.push(index)),
        (Index::None, true, false) | (Index::None, false, true) => {}
        (Index::All, _, false) if to.form == Form::Members => {}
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
        from.at.component == to.at.component && !from.is_many() && from.at.component.is_some();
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
