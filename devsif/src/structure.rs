//! A top model with its parameters given, its arrays sized and its couplings written out.
//!
//! The `devs` crates share this module; it is not promised to others.

pub use crate::footprint::Footprints;
use crate::footprint::coupling_bytes;
use crate::model::{Body, Component, Coupled, Coupling, Expr, Index, Model, Span, Word};
use crate::{Program, eval, limits};
use std::sync::Arc;

/// One use of a model.
#[derive(Debug)]
pub struct Instance {
    /// A position in the program's models.
    pub model: usize,
    /// A value for each parameter.
    pub arguments: Vec<Word>,
    /// For each component: one instance, an array's elements or a population's first members.
    /// Equal elements are shared.
    pub components: Vec<Vec<Arc<Instance>>>,
    /// The position and the limit of each population that has one.
    pub limits: Vec<(usize, usize)>,
    /// The memory that it takes in a run, with all its components.
    pub bytes: u64,
    /// The couplings that hold, in the order of delivery.
    pub links: Vec<Link>,
}

/// A coupling, for one element of its source. One from or to a population has one link for all.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// A position in the model's couplings, which has the components and the ports.
    pub coupling: usize,
    /// The source's element; 0 where it is no array.
    pub from: usize,
    /// The receiver's elements.
    pub to: Target,
}

/// The elements that a message reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// This one; 0 where the receiver is no array.
    One(usize),
    /// All, from the first to the last.
    Every,
    /// Those that depend on the message.
    Value,
}

type Refusal = (Span, String);

/// What has been built so far: components, couplings, variables with ports, and bytes in a run.
type Size = [u64; 4];

const LIMITS: [(u64, &str); 3] = [
    (limits::INSTANCES, "components"),
    (limits::COUPLINGS, "couplings"),
    (limits::VARIABLES, "variables and ports"),
];

pub(crate) fn instantiate(
    program: &Program,
    top: usize,
    arguments: Vec<Word>,
    memory: (u64, &str),
) -> Result<Instance, Refusal> {
    let footprints: Footprints = Footprints::new(&program.models, &program.records);
    build(program, &footprints, (top, 0), arguments, memory)
}

/// Builds the model at `position` during a run, as a new member whose path has `path` letters.
///
/// # Errors
/// The reason, if it cannot have these arguments or would take more than `memory.0` bytes.
pub fn member(
    program: &Program,
    footprints: &Footprints,
    (position, path): (usize, usize),
    arguments: Vec<Word>,
    memory: (u64, &str),
) -> Result<Instance, String> {
    build(program, footprints, (position, path), arguments, memory).map_err(|(_, reason)| reason)
}

fn build(
    program: &Program,
    footprints: &Footprints,
    (position, path): (usize, usize),
    arguments: Vec<Word>,
    memory: (u64, &str),
) -> Result<Instance, Refusal> {
    Builder {
        models: &program.models,
        footprints,
        memory,
        size: Size::default(),
    }
    .instance(position, arguments, path, program.models[position].span)
}

struct Builder<'a> {
    models: &'a [Model],
    footprints: &'a Footprints,
    /// The bytes that a run may take, and the message for a model that needs more.
    memory: (u64, &'a str),
    size: Size,
}

fn evaluate(expr: &Expr, parameters: &[Word], index: usize, span: Span) -> Result<Word, Refusal> {
    eval::structural(expr, parameters, index).map_err(|fault| (span, fault.to_owned()))
}

/// The limit of `component`, if it is a population that has one. It starts with `first` members.
fn limit(
    component: &Component,
    first: usize,
    parameters: &[Word],
) -> Result<Option<usize>, Refusal> {
    let Some(limit) = component
        .population
        .as_ref()
        .and_then(|it| it.limit.as_ref())
    else {
        return Ok(None);
    };
    let limit: i64 = evaluate(limit, parameters, 0, component.span)? as i64;
    if limit < first as i64 {
        let message = format!(
            "`{}` starts with {first} members, which is above its limit of {limit}",
            component.name
        );
        return Err((component.span, message));
    }
    Ok(Some(usize::try_from(limit).unwrap_or(usize::MAX)))
}

/// Checks that the array `name`, which has `length` elements, has one at `index`.
fn existing(name: &str, length: usize, index: Word, span: Span) -> Result<usize, Refusal> {
    if index < length as Word {
        return Ok(index as usize);
    }
    let index: i64 = index as i64;
    Err((
        span,
        format!("`{name}` has {length} elements, so there is no `{name}[{index}]`"),
    ))
}

impl Builder<'_> {
    fn grow(&mut self, by: Size, times: u64, span: Span) -> Result<(), Refusal> {
        for (total, by) in self.size.iter_mut().zip(by) {
            *total = total.saturating_add(by.saturating_mul(times));
        }
        let message = match self
            .size
            .iter()
            .zip(LIMITS)
            .find(|(total, (limit, _))| *total > limit)
        {
            Some((_, (limit, what))) => {
                format!("the model has more {what} than the limit of {limit}")
            }
            None if self.size[3] > self.memory.0 => self.memory.1.to_owned(),
            None => return Ok(()),
        };
        Err((span, message))
    }

    /// Builds the model at `position`. It is declared at `span`, and its path has `path` letters.
    fn instance(
        &mut self,
        position: usize,
        arguments: Vec<Word>,
        path: usize,
        span: Span,
    ) -> Result<Instance, Refusal> {
        let (model, before) = (&self.models[position], self.size[3]);
        let parts =
            model.words() + model.inputs.len() + model.outputs.len() + model.components().len();
        self.grow(
            [0, 0, parts as u64, self.footprints.of(position, path)],
            1,
            span,
        )?;
        let mut instance = Instance {
            model: position,
            arguments,
            components: Vec::new(),
            limits: Vec::new(),
            bytes: 0,
            links: Vec::new(),
        };
        if let Body::Coupled(coupled) = &model.body {
            for component in &coupled.components {
                let elements = self.elements(component, &instance.arguments, path)?;
                let limit: Option<usize> = limit(component, elements.len(), &instance.arguments)?;
                (instance.limits).extend(limit.map(|limit| (instance.components.len(), limit)));
                instance.components.push(elements);
            }
            for (position, coupling) in coupled.couplings.iter().enumerate() {
                match coupled.is_dynamic(coupling) {
                    true => self.dynamic_link(coupled, position, &mut instance)?,
                    false => self.link(coupled, position, &mut instance)?,
                }
            }
        }
        instance.bytes = self.size[3] - before;
        Ok(instance)
    }

    fn elements(
        &mut self,
        component: &Component,
        parameters: &[Word],
        parent_path: usize,
    ) -> Result<Vec<Arc<Instance>>, Refusal> {
        let span = component.span;
        let unwritten: Word = component.population.is_none().into();
        let size = component
            .size
            .as_ref()
            .map_or(Ok(unwritten), |size| evaluate(size, parameters, 0, span))?;
        if (size as i64) < 0 {
            return Err((
                span,
                format!("`{}` cannot have {} elements", component.name, size as i64),
            ));
        }
        // A point, and room for an index.
        let path = parent_path + component.name.len() + 10;
        // Where the elements cannot fit even without their parts, none is built.
        let before = self.size;
        self.grow(
            [1, 0, 0, self.footprints.of(component.model, path)],
            size,
            span,
        )?;
        self.size[3] = before[3];
        let element = |builder: &mut Self, index: usize| {
            let mut arguments = builder.models[component.model].defaults.clone();
            for (slot, value) in &component.arguments {
                arguments[*slot] = evaluate(value, parameters, index, span)?;
            }
            builder
                .instance(component.model, arguments, path, span)
                .map(Arc::new)
        };
        if size < 2
            || component
                .arguments
                .iter()
                .any(|(_, value)| value.uses_index())
        {
            return (0..size as usize)
                .map(|index| element(self, index))
                .collect();
        }
        let before = self.size;
        let shared = element(self, 0)?;
        let each = std::array::from_fn(|kind| self.size[kind] - before[kind]);
        self.grow(each, size - 1, span)?;
        Ok(vec![shared; size as usize])
    }

    /// Adds a coupling that is evaluated for each message, after all of it that could fault.
    fn dynamic_link(
        &mut self,
        coupled: &Coupled,
        position: usize,
        instance: &mut Instance,
    ) -> Result<(), Refusal> {
        let coupling: &Coupling = &coupled.couplings[position];
        let value = |expr: &Expr| evaluate(expr, &instance.arguments, 0, coupling.span);
        if coupling.fixed_condition().map_or(Ok(1), value)? != 0 {
            for premise in coupling.premises() {
                value(&premise)?;
            }
            for (array, index) in coupled.fixed_elements(coupling) {
                let (name, length) = (
                    &coupled.components[array].name,
                    instance.components[array].len(),
                );
                existing(name, length, value(index)?, coupling.span)?;
            }
        }
        instance.links.push(Link {
            coupling: position,
            from: 0,
            to: Target::Value,
        });
        self.grow([0, 1, 0, coupling_bytes(coupling, 1, 1)], 1, coupling.span)
    }

    fn link(
        &mut self,
        coupled: &Coupled,
        position: usize,
        instance: &mut Instance,
    ) -> Result<(), Refusal> {
        let Coupling {
            span,
            from,
            to,
            condition,
            ..
        } = &coupled.couplings[position];
        let Instance {
            arguments,
            components,
            links,
            ..
        } = instance;
        let length =
            |component: Option<usize>| component.map_or(1, |component| components[component].len());
        let element = |expr: &Expr, component: Option<usize>, index: usize| {
            let element: Word = evaluate(expr, arguments, index, *span)?;
            let name = component.map_or("", |component| &coupled.components[component].name);
            existing(name, length(component), element, *span)
        };
        let sources = if from.index == Index::Every {
            length(from.component)
        } else {
            1
        };
        let receivers = if to.index == Index::Every {
            length(to.component)
        } else {
            1
        };
        let (senders, receivers) = (sources.max(1) as u64, receivers.max(1) as u64);
        let bytes = coupling_bytes(&coupled.couplings[position], senders, receivers);
        self.grow([0, senders * receivers, 0, bytes], 1, *span)?;
        for index in 0..sources {
            if let Some(condition) = condition
                && evaluate(condition, arguments, index, *span)? == 0
            {
                continue;
            }
            let source = match &from.index {
                Index::At(expr) => element(expr, from.component, index)?,
                _ => index,
            };
            let target = match &to.index {
                Index::None => Target::One(0),
                Index::At(expr) => Target::One(element(expr, to.component, index)?),
                Index::Every => Target::Every,
                Index::Value(_) => Target::Value,
            };
            links.push(Link {
                coupling: position,
                from: source,
                to: target,
            });
        }
        Ok(())
    }
}
