//! What a diagram shows, in any format: the structure with each collection folded into one block.

use super::words::{counted, grouped};
use crate::kernel::description::structure::{Coupling, Endpoint, Kind, Port, Structure};
use alloc::collections::BTreeSet;
use alloc::{format, string::String, vec::Vec};

const DEEPEST: usize = 32;
/// How many of a collection's types are named.
const TYPES: usize = 3;

/// The transitions in and below a node, or the messages on one of its outputs.
pub(crate) type Count<'a> = &'a dyn Fn(usize, Option<usize>) -> u64;

/// A model, or all the models that one declaration makes.
#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    pub(super) name: String,
    /// Its type, and a collection's size. Empty for the top model, which is named after its type.
    pub(super) caption: String,
    /// With `[..]` for each index.
    pub(super) path: String,
    pub(super) is_coupled: bool,
    pub(super) is_collection: bool,
    pub(super) inputs: Vec<String>,
    pub(super) outputs: Vec<String>,
    pub(super) children: Vec<Block>,
    /// Their ends count `children`.
    pub(super) edges: Vec<Edge>,
    /// The number of components that are not shown.
    hidden: usize,
    transitions: Option<u64>,
    /// The messages on each output; empty if nothing was counted.
    pub(super) sent: Vec<u64>,
}

#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub(super) from: Endpoint,
    pub(super) to: Endpoint,
    /// The coupling as it was declared.
    pub(super) text: String,
    /// Which elements of collections it joins; empty if there is nothing to say.
    pub(super) indices: String,
    /// Whether it has a condition or a filter.
    pub(super) is_conditional: bool,
}

struct Folder<'a> {
    structure: &'a Structure,
    count: Option<Count<'a>>,
}

impl Block {
    pub(super) fn top(structure: &Structure, count: Option<Count<'_>>) -> Self {
        let mut top = Folder { structure, count }.fold([Structure::ROOT].into(), String::new(), 0);
        top.name = core::mem::take(&mut top.caption);
        top
    }

    pub(super) fn cut(&mut self, levels: usize) {
        if levels == 0 {
            self.hidden += core::mem::take(&mut self.children).len();
            self.edges.clear();
        }
        self.children
            .iter_mut()
            .for_each(|child| child.cut(levels - 1));
    }

    pub(super) fn is_open(&self) -> bool {
        !self.children.is_empty()
    }

    /// The lines below its name.
    pub(super) fn details(&self) -> impl Iterator<Item = String> {
        let hidden =
            (self.hidden > 0).then(|| counted(self.hidden as u64, "component") + " not drawn");
        let transitions = self.transitions.map(|count| counted(count, "transition"));
        let caption = Some(self.caption.clone()).filter(|caption| !caption.is_empty());
        [caption, hidden, transitions].into_iter().flatten()
    }
}

impl Folder<'_> {
    /// One block for `nodes`, which all come from one declaration.
    fn fold(&self, nodes: Vec<usize>, path: String, depth: usize) -> Block {
        let structure = self.structure;
        let (models, sizes) = self.elements(nodes);
        let mut block = Block {
            caption: self.caption(&models, &sizes),
            path: path + &"[..]".repeat(sizes.len()),
            is_collection: !sizes.is_empty(),
            ..Block::default()
        };
        let coupled = models
            .iter()
            .find(|&&node| structure.kind(node) == Kind::Coupled);
        let Some(&example) = coupled.or(models.first()) else {
            return block;
        };
        let names = |ports: &[Port]| ports.iter().map(|port| String::from(&*port.name)).collect();
        let interface = structure.interface(example);
        (block.inputs, block.outputs) = (names(&interface.inputs), names(&interface.outputs));
        if let Some(count) = self.count {
            let total = |port| models.iter().map(|&node| count(node, port)).sum();
            block.transitions = Some(total(None));
            block.sent = (0..block.outputs.len()).map(Some).map(total).collect();
        }
        block.is_coupled = coupled.is_some();
        if depth == DEEPEST {
            block.hidden = structure.children(example).count();
        } else if block.is_coupled {
            self.open(&mut block, example, &models, depth);
        }
        block
    }

    /// The models inside collections, and the size of each dimension.
    fn elements(&self, mut nodes: Vec<usize>) -> (Vec<usize>, Vec<String>) {
        let (structure, mut sizes) = (self.structure, Vec::new());
        if (nodes.first()).is_some_and(|&node| structure.kind(node) == Kind::Population) {
            // Without members, the population itself shows their type and ports.
            let members = nodes.iter().flat_map(|&node| structure.children(node));
            let members: Vec<usize> = members.collect();
            return (
                if members.is_empty() { nodes } else { members },
                ["n".into()].into(),
            );
        }
        while nodes
            .first()
            .is_some_and(|&node| structure.kind(node) == Kind::Collection)
        {
            let lengths = nodes
                .iter()
                .map(|&node| structure.children(node).count() as u64);
            let (least, most) = (
                lengths.clone().min().unwrap_or(0),
                lengths.max().unwrap_or(0),
            );
            sizes.push(if least == most {
                grouped(most)
            } else {
                format!("{}–{}", grouped(least), grouped(most))
            });
            nodes = nodes
                .iter()
                .flat_map(|&node| structure.children(node))
                .collect();
        }
        (nodes, sizes)
    }

    fn caption(&self, models: &[usize], sizes: &[String]) -> String {
        let mut seen = BTreeSet::new();
        let types = models.iter().map(|&node| self.structure.type_name(node));
        let mut types: Vec<&str> = types
            .filter(|name| seen.insert(*name))
            .take(TYPES + 1)
            .collect();
        if let Some(one_too_many) = types.get_mut(TYPES) {
            *one_too_many = "…";
        }
        let caption = sizes
            .iter()
            .fold(types.join(" | "), |caption, size| caption + " × " + size);
        caption.trim_start().into()
    }

    /// Adds the components and couplings of `example`, and of the models of its type.
    fn open(&self, block: &mut Block, example: usize, models: &[usize], depth: usize) {
        let structure = self.structure;
        let same_type = |node: &usize| structure.type_name(*node) == structure.type_name(example);
        let alike: Vec<usize> = models.iter().copied().filter(same_type).collect();
        let mut places = Vec::new();
        for position in 0..structure.positions(example) {
            let nodes: Vec<usize> = alike
                .iter()
                .filter_map(|&node| structure.child(node, position))
                .collect();
            let name = nodes.first().and_then(|&node| structure.name(node));
            places.push(name.map(|_| block.children.len()));
            if let Some(name) = name {
                let dot = if block.path.is_empty() { "" } else { "." };
                let is_population: bool = structure.kind(nodes[0]) == Kind::Population;
                let child = self.fold(nodes, format!("{}{dot}{name}", block.path), depth + 1);
                block.children.push(Block {
                    name: format!("{name}{}", if is_population { "[..]" } else { "" }),
                    ..child
                });
            }
        }
        // An absent component or an empty collection has no ports to lead to.
        let end = |end: Endpoint, ports: fn(&Block) -> usize| match end.component {
            None => Some(end),
            Some(position) => {
                let component = *places.get(position)?;
                (end.port < ports(&block.children[component?]))
                    .then_some(Endpoint { component, ..end })
            }
        };
        let edge = |coupling: &Coupling| {
            Some(Edge {
                from: end(coupling.from, |child| child.outputs.len())?,
                to: end(coupling.to, |child| child.inputs.len())?,
                text: String::from(&*coupling.text),
                indices: indices(&coupling.text),
                is_conditional: coupling.condition.is_some() || coupling.filter.is_some(),
            })
        };
        block.edges = structure
            .couplings(example)
            .iter()
            .filter_map(edge)
            .collect();
    }
}

/// From `a[i].out -> b[i + 1].in` it makes `[i] → [i + 1]`.
fn indices(coupling: &str) -> String {
    let brackets = |end: &str| {
        Some(
            end.get(end.find('[')?..=end.rfind(']')?)?
                .replace("self.", ""),
        )
    };
    let (from, to) = coupling.split_once("->").unwrap_or_default();
    match (brackets(from), brackets(to)) {
        (Some(from), Some(to)) => format!("{from} → {to}"),
        (Some(every), None) if every.chars().all(|c| "[*.]".contains(c)) => String::new(),
        (Some(from), None) => format!("{from} →"),
        (None, Some(to)) => format!("→ {to}"),
        (None, None) => String::new(),
    }
}
