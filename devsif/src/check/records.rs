//! Records: their declarations, making one, and reading its fields.

use super::Names;
use super::expressions::Typed;
use super::scope::{Place, Scope};
use super::types::TYPES;
use crate::limits;
use crate::model::{Construction, Expr, Field, Record, RecordType, Type};
use crate::syntax::ast::{self, Name};

#[derive(Clone, Copy)]
enum Layout {
    Unknown,
    /// The types of its fields are being checked.
    Open,
    /// With its levels of records, itself included.
    Known(RecordType, usize),
    Broken,
}

/// The records of a program. Each list is in declaration order.
#[derive(Default)]
pub(super) struct Records<'a> {
    pub(super) list: Vec<Record>,
    written: &'a [ast::Record],
    names: Names<'a>,
    layouts: Vec<Layout>,
    fields: Vec<Names<'a>>,
    /// How many layouts are open.
    depth: usize,
}

impl Records<'_> {
    pub(super) fn has(&self, name: &str) -> bool {
        self.names.get(name).is_some()
    }
}

impl<'a> Scope<'a, '_> {
    pub(super) fn declare_records(&mut self, all: &'a [ast::Record]) {
        let (written, excess) = all.split_at(all.len().min(limits::RECORDS));
        if let Some(first) = excess.first() {
            let message = format!("a program is limited to {} records", limits::RECORDS);
            self.report.error(first.name.span, message);
            self.types.incomplete = true;
        }
        let mut names = Names::default();
        for (id, ast::Record { name, .. }) in written.iter().enumerate() {
            if TYPES.contains(&name.text.as_str()) || ["if", "while"].contains(&name.text.as_str())
            {
                let message = format!(
                    "`{}` has a meaning of its own, and cannot name a record",
                    name.text
                );
                self.report.error(name.span, message);
            } else {
                names.declare(name, id, "a record", self.report);
            }
        }
        self.types.records = Records {
            list: vec![Record::default(); written.len()],
            written,
            names,
            layouts: vec![Layout::Unknown; written.len()],
            fields: vec![Names::default(); written.len()],
            depth: 0,
        };
        for (id, record) in written.iter().enumerate() {
            self.record_type(id, &record.name);
        }
    }

    /// The record called `name`. A missing one is reported as a `what`, which may be one of `others`.
    pub(super) fn record_named(
        &mut self,
        name: &Name,
        what: &str,
        others: &[&'a str],
    ) -> Option<RecordType> {
        let names = &self.types.records.names;
        let found = names.get(&name.text);
        if found.is_none() && !self.types.incomplete {
            self.report
                .error(name.span, format!("there is no {what} `{}`", name.text))
                .suggest(&name.text, names.all().chain(others.iter().copied()));
        }
        self.record_type(found?, name)
    }

    /// Lays a record out when it is first named, so that records may come in any order.
    fn record_type(&mut self, id: usize, used: &Name) -> Option<RecordType> {
        match self.types.records.layouts[id] {
            Layout::Known(ty, _) => Some(ty),
            Layout::Broken => None,
            Layout::Open => self.refuse(
                used.span,
                format!("the record `{}` contains itself", used.text),
            ),
            Layout::Unknown if self.types.records.depth == limits::RECORD_NESTING => {
                self.too_deep(used)
            }
            Layout::Unknown => {
                self.types.records.layouts[id] = Layout::Open;
                self.types.records.depth += 1;
                let known = self.lay_out(id);
                self.types.records.depth -= 1;
                self.types.records.layouts[id] =
                    known.map_or(Layout::Broken, |(ty, levels)| Layout::Known(ty, levels));
                known.map(|(ty, _)| ty)
            }
        }
    }

    fn too_deep<T>(&mut self, record: &Name) -> Option<T> {
        let limit = limits::RECORD_NESTING;
        self.refuse(
            record.span,
            format!("records are nested more deeply than the limit of {limit} levels"),
        )
    }

    /// The record's type, and its levels of records.
    fn lay_out(&mut self, id: usize) -> Option<(RecordType, usize)> {
        let ast::Record {
            name,
            broken,
            fields,
        } = &self.types.records.written[id];
        let (mut names, mut list) = (Names::default(), Vec::new());
        let (mut width, mut levels) = (0, 1);
        for (position, (field, ty)) in fields.iter().enumerate() {
            let is_new = names.declare(field, position, "a field", self.report);
            let Some(ty) = self.scalar(ty).filter(|_| is_new) else {
                continue;
            };
            if let Type::Record(inner) = ty
                && let Layout::Known(_, below) = self.types.records.layouts[usize::from(inner.id)]
            {
                levels = levels.max(below + 1);
            }
            let offset = width as u16;
            width += ty.width();
            if width > limits::RECORD_VALUES {
                let limit = limits::RECORD_VALUES;
                return self.refuse(
                    field.span,
                    format!(
                        "`{}` holds more values than the limit of {limit}",
                        name.text
                    ),
                );
            }
            list.push((
                field.text.clone(),
                Field {
                    record: id as u16,
                    position: position as u16,
                    offset,
                    ty,
                },
            ));
        }
        if *broken || list.len() < fields.len() {
            return None;
        } else if list.is_empty() {
            return self.refuse(name.span, "a record needs at least one field");
        } else if levels > limits::RECORD_NESTING {
            return self.too_deep(name);
        }
        self.types.records.fields[id] = names;
        self.types.records.list[id] = Record {
            name: name.text.clone(),
            fields: list,
        };
        Some((
            RecordType {
                id: id as u16,
                width: width as u16,
            },
            levels,
        ))
    }

    /// The field `name` of a value of type `owner`.
    pub(super) fn field(&mut self, owner: Type, name: &Name) -> Option<Field> {
        let Type::Record(RecordType { id, .. }) = owner else {
            let message = format!(
                "{} is not a record, so it has no field `{}`",
                self.describe(owner),
                name.text
            );
            return self.refuse(name.span, message);
        };
        let (records, id) = (&self.types.records, usize::from(id));
        let record = &records.list[id];
        let position = records.fields[id].find(name, &record.name, "field", self.report)?;
        Some(record.fields[position].1)
    }

    /// Checks `whole.name`.
    pub(super) fn field_read(&mut self, whole: &ast::Expr, name: &Name) -> Option<Typed> {
        if let ast::ExprKind::Name(owner) = &whole.kind
            && self.lookup(&owner.text).is_none()
            && self.names.get(&owner.text).is_some()
        {
            self.slot(owner)?;
            self.report
                .error(
                    name.span,
                    format!(
                        "`{}` is not a record, so it has no field `{}`",
                        owner.text, name.text
                    ),
                )
                .help("an operation needs brackets, as in `queue.length()`");
            return None;
        }
        let (whole, ty) = self.infer(whole, None)?;
        let field = self.field(ty, name)?;
        Some((Expr::Field(field, Box::new(whole)), field.ty))
    }

    /// Checks `Record(field := value, ...)`.
    pub(super) fn construction(
        &mut self,
        name: &Name,
        written: &[(Name, ast::Expr)],
    ) -> Option<Typed> {
        if matches!(self.place, Place::Structure { .. }) {
            return self.refuse(
                name.span,
                "a record can only be made in the rules of an atomic model",
            );
        }
        let ty = self.record_named(name, "record", &[])?;
        let (mut given, mut fields, mut values) = (Names::default(), Vec::new(), Vec::new());
        for (field, value) in written {
            if given.declare(field, 0, "a value for a field", self.report)
                && let Some(field) = self.field(Type::Record(ty), field)
            {
                fields.push(field);
                values.push(self.expect_or_zero(value, field.ty));
            }
        }
        if fields.len() < written.len() {
            return None;
        }
        let declared = &self.types.records.list[usize::from(ty.id)].fields;
        if let Some((missing, _)) = declared
            .iter()
            .find(|(field, _)| given.get(field).is_none())
        {
            let message = format!(
                "this `{}` has no value for its field `{missing}`",
                name.text
            );
            return self.refuse(name.span, message);
        }
        let construction = Construction { ty, fields, values };
        Some((Expr::Record(Box::new(construction)), Type::Record(ty)))
    }
}
