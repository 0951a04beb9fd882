//! The hierarchy, with a node for every component.

use crate::model::{Atomic, Body, Coupling, Index, Model, Record};
use crate::structure::{Instance, Target};
use crate::{Diagnostics, Program, limits};
use std::collections::HashMap;

/// Where a message starts within a coupled model: a component's element, or `None` for the model
/// itself, and the port.
pub(super) type Source = (Option<(usize, usize)>, usize);

pub(super) struct Node<'a> {
    pub(super) instance: &'a Instance,
    pub(super) path: String,
    /// The parent's node, and the component and element that this is.
    pub(super) parent: Option<(usize, (usize, usize))>,
    /// For each component, the nodes of its elements.
    pub(super) children: Vec<Vec<usize>>,
    pub(super) leaf: Option<usize>,
    pub(super) links: HashMap<Source, Vec<(&'a Coupling, Target)>>,
}

impl Node<'_> {
    /// The path as a name: `cells[3].server` becomes `cells__3__server`.
    pub(super) fn prefix(&self) -> String {
        self.path.replace(['.', '['], "__").replace(']', "")
    }
}

pub(super) struct Tree<'a> {
    pub(super) top: &'a Model,
    pub(super) records: &'a [Record],
    /// The top model is the first.
    pub(super) nodes: Vec<Node<'a>>,
    /// The atomic models with their nodes, in the order of SELECT.
    pub(super) leaves: Vec<(usize, &'a Model, &'a Atomic)>,
    size: usize,
}

impl<'a> Tree<'a> {
    pub(super) fn new(program: &'a Program, top: &'a Instance) -> Result<Self, Diagnostics> {
        let mut tree = Self {
            top: &program.models[top.model],
            records: &program.records,
            nodes: Vec::new(),
            leaves: Vec::new(),
            size: 0,
        };
        tree.add(program, top, String::new(), None)?;
        Ok(tree)
    }

    fn add(
        &mut self,
        program: &'a Program,
        instance: &'a Instance,
        path: String,
        parent: Option<(usize, (usize, usize))>,
    ) -> Result<usize, Diagnostics> {
        let (node, model) = (self.nodes.len(), &program.models[instance.model]);
        self.size += 10 + path.len() / 16 + instance.links.len() + instance.components.len();
        if self.size > limits::COMPOSED_SIZE {
            return Err(super::too_large(program, model));
        }
        let children = vec![Vec::new(); instance.components.len()];
        self.nodes.push(Node {
            instance,
            path,
            parent,
            children,
            leaf: None,
            links: HashMap::new(),
        });
        let coupled = match &model.body {
            Body::Coupled(coupled) => coupled,
            Body::Atomic(atomic) => {
                self.nodes[node].leaf = Some(self.leaves.len());
                self.leaves.push((node, model, atomic));
                return Ok(node);
            }
        };
        if let Some(population) = (coupled.components.iter()).find(|it| it.population.is_some()) {
            let mut report: Diagnostics = program.report();
            let message = format!(
                "the population `{}` cannot be composed: an atomic model has a fixed set of variables",
                population.name
            );
            report
                .error(population.span, message)
                .help("for speed, use `devs generate`");
            return Err(report);
        }
        for link in &instance.links {
            let coupling @ Coupling { from, to, span, .. } = &coupled.couplings[link.coupling];
            if from.component == to.component && to.index == Index::None {
                return Err(program.error(
                    *span,
                    "composing follows Classic DEVS, where a component cannot be coupled to itself",
                ));
            }
            let source = (
                from.component.map(|component| (component, link.from)),
                from.port,
            );
            self.nodes[node]
                .links
                .entry(source)
                .or_default()
                .push((coupling, link.to));
        }
        for position in coupled.priority() {
            let component = &coupled.components[position];
            for (index, element) in instance.components[position].iter().enumerate() {
                let dot = if parent.is_some() { "." } else { "" };
                let brackets = component
                    .size
                    .as_ref()
                    .map(|_| format!("[{index}]"))
                    .unwrap_or_default();
                let path = format!("{}{dot}{}{brackets}", self.nodes[node].path, component.name);
                let child = self.add(program, element, path, Some((node, (position, index))))?;
                self.nodes[node].children[position].push(child);
            }
        }
        Ok(node)
    }
}
