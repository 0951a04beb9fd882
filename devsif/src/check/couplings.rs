//! The ends, direction and types of a coupling.

use super::Names;
use super::interface::Interface;
use super::scope::{Place, Scope};
use crate::model::{Coupling, End, Index, Section, Sent, Span, Type};
use crate::syntax::ast::{self, ExprKind, Name};

/// The components of a coupled model, each with its interface if that is known.
#[derive(Default)]
pub(super) struct Members<'a, 'd> {
    pub(super) names: Names<'a>,
    pub(super) list: Vec<(&'a ast::Component, Option<&'d Interface<'a>>)>,
    /// For each, the slots of the parameters that it computes from `index`.
    pub(super) numbered: Vec<Vec<usize>>,
}

impl Members<'_, '_> {
    fn is_population(&self, component: Option<usize>) -> bool {
        component.is_some_and(|component| self.list[component].0.population.is_some())
    }

    /// Whether `written`, an end at `component`, is a port of a population itself.
    pub(super) fn is_own_port(&self, written: &ast::End, component: Option<usize>) -> bool {
        self.is_population(component) && matches!(written.index, ast::Index::None)
    }
}

/// The names after `value`, if the index is `[value]` or such as `[value.visit.room]`.
fn message_path(index: &ast::Index) -> Option<Vec<&Name>> {
    let ast::Index::At(whole) = index else {
        return None;
    };
    let (mut part, mut names) = (whole, Vec::new());
    while let ExprKind::Field(owner, name) = &part.kind {
        names.insert(0, name);
        part = owner;
    }
    matches!(&part.kind, ExprKind::Name(name) if name.text == "value").then_some(names)
}

impl Scope<'_, '_> {
    pub(super) fn coupling(
        &mut self,
        written: &ast::Coupling,
        members: &Members<'_, '_>,
    ) -> Option<Coupling> {
        let ast::Coupling {
            section, from, to, ..
        } = written;
        let span = from.owner.span.to(to.port.span);
        let (from, to) = if self.parent_comes_first(written, members) {
            (to, from)
        } else {
            (from, to)
        };
        let is_parent = [*section == Section::Input, *section == Section::Output];
        let owners = [
            self.owner(&from.owner, is_parent[0], *section, members),
            self.owner(&to.owner, is_parent[1], *section, members),
        ];
        if from.given.is_some() {
            return self.refuse(
                from.port.span,
                "only the receiver's port can be given a value",
            );
        }
        if owners
            .iter()
            .flatten()
            .any(|&owner| members.is_population(owner))
        {
            let rest = (span, written.condition.as_ref());
            return self.dynamic_coupling([from, to], [owners[0]?, owners[1]?], rest, members);
        }
        if to.given.is_some() {
            owners[0].and(owners[1])?;
            return self.refuse(
                to.port.span,
                "only a coupling from or to a population can give its receiver a value",
            );
        }

        self.place = Place::Structure { has_index: false };
        let source = owners[0].and_then(|owner| self.end(from, owner, true, members));
        self.place = Place::Structure {
            has_index: matches!(from.index, ast::Index::Every),
        };
        let receiver = owners[1].and_then(|owner| self.end(to, owner, false, members));
        let condition = written
            .condition
            .as_ref()
            .map(|condition| self.expect_or_zero(condition, Type::Bool));

        let names = message_path(&to.index);
        let ((from, sent), (mut to, taken)) = (source?, receiver?);
        if let (Index::Value(path), Some(names)) = (&mut to.index, names) {
            let mut chooser = sent;
            for name in names.into_iter().filter(|_| sent.is_some()) {
                path.push(self.field(chooser?, name)?);
                chooser = path.last().map(|field| field.ty);
            }
            if chooser != Some(Type::Int) {
                return self.refuse(
                    span,
                    "`[value]` chooses the receiver by the message, so the source must carry an `int`, or a record with an `int` field that `[value.field]` names",
                );
            }
        }
        self.fits(sent, taken, span)?;
        Some(Coupling {
            span,
            from,
            to,
            condition,
            sent: Sent::Same,
        })
    }

    /// Refuses a value that the receiver cannot take as it is.
    pub(super) fn fits(
        &mut self,
        sent: Option<Type>,
        taken: Option<Type>,
        span: Span,
    ) -> Option<()> {
        if let Some(taken) = taken
            && sent != Some(taken)
        {
            let sent = sent.map_or("no value".to_owned(), |ty| self.describe(ty));
            return self.refuse(
                span,
                format!(
                    "the source carries {sent}, but the receiver takes {}",
                    self.describe(taken)
                ),
            );
        }
        Some(())
    }

    /// Whether this is an output coupling in the paper's form, `Parent.out -> child.done`.
    fn parent_comes_first(&self, written: &ast::Coupling, members: &Members<'_, '_>) -> bool {
        let parent = self.interface.name;
        let reads_forwards = || {
            let namesake = members
                .names
                .get(parent)
                .and_then(|found| members.list[found].1);
            written.to.owner.text == parent
                && self
                    .interface
                    .outputs
                    .names
                    .get(&written.to.port.text)
                    .is_some()
                && namesake
                    .is_some_and(|child| child.outputs.names.get(&written.from.port.text).is_some())
        };
        written.section == Section::Output && written.from.owner.text == parent && !reads_forwards()
    }

    /// The component that `name` is, or `Some(None)` for the coupled model itself.
    fn owner(
        &mut self,
        name: &Name,
        is_parent: bool,
        section: Section,
        members: &Members<'_, '_>,
    ) -> Option<Option<usize>> {
        let parent = self.interface.name;
        match (
            is_parent,
            name.text == parent,
            members.names.get(&name.text),
        ) {
            (true, true, _) => return Some(None),
            (false, _, Some(component)) => return Some(Some(component)),
            (false, false, None) => {
                return members
                    .names
                    .find(name, parent, "component", self.report)
                    .map(Some);
            }
            _ => {}
        }
        let form = match section {
            Section::Input => format!("{parent}.input -> component.input"),
            Section::Output => format!("component.output -> {parent}.output"),
            Section::Internal => "component.output -> component.input".to_owned(),
        };
        let message = format!(
            "`{}` cannot stand at this end of an {}",
            name.text,
            section.title()
        );
        self.report
            .error(name.span, message)
            .help(format!("write `{form}`"));
        None
    }

    pub(super) fn end(
        &mut self,
        written: &ast::End,
        component: Option<usize>,
        is_source: bool,
        members: &Members<'_, '_>,
    ) -> Option<(End, Option<Type>)> {
        let is_array = component.is_some_and(|component| members.list[component].0.size.is_some());
        let index = self.index(
            written,
            is_array || members.is_population(component),
            is_source,
        );
        let interface =
            component.map_or(Some(self.interface), |component| members.list[component].1)?;
        let mut sides = [(&interface.inputs, "input"), (&interface.outputs, "output")];
        if is_source == component.is_some() {
            sides.reverse();
        }
        let [(ports, what), (opposite, other)] = sides;
        let (owner, name) = (&written.owner.text, &written.port);
        if ports.names.get(&name.text).is_none() && opposite.names.get(&name.text).is_some() {
            let role = if is_source { "source" } else { "receiver" };
            return self.refuse(name.span, format!("this coupling runs backwards: `{}` is an {other} of `{owner}`, so it cannot be the {role}", name.text));
        }
        let port = ports.names.find(name, owner, what, self.report)?;
        Some((
            End {
                component,
                index: index?,
                port,
            },
            ports.list[port].ty,
        ))
    }

    fn index(&mut self, written: &ast::End, is_array: bool, is_source: bool) -> Option<Index> {
        let Name { text, span } = &written.owner;
        match (&written.index, is_array) {
            (ast::Index::None, false) => Some(Index::None),
            (ast::Index::None, true) => self.refuse(*span, format!("`{text}` is an array: write `{text}[*]` for every element, or `{text}[0]` for one")),
            (_, false) => self.refuse(*span, format!("`{text}` is not an array")),
            (ast::Index::Every, true) => Some(Index::Every),
            (ast::Index::At(index), true) if matches!(self.place, Place::Message { .. }) => self.faultless(index, Type::Int).map(Index::At),
            // The path is filled in once the source's type is known.
            (index, true) if !is_source && message_path(index).is_some() => Some(Index::Value(Vec::new())),
            (ast::Index::At(index), true) => self.expect(index, Type::Int).map(Index::At),
        }
    }
}
