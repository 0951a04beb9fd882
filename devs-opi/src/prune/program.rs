//! Pruning a DEVSIF program.

use super::Pruning;
use super::tree::{Node, ROOT, Tree};
use crate::{Assembly, limits};
use devsif::model::{Body, Coupled, End, Model};
use devsif::writing::Fresh;
use devsif::{Diagnostics, Program};
use std::collections::HashMap;

impl Assembly<'_> {
    /// The program without the objects and collectors that this assembly does not need, their
    /// couplings, and the models that are then unused. An array goes or stays as a whole.
    ///
    /// # Errors
    /// If `top` is not a model, or is left out where several could be the top one, or
    /// contains a population.
    #[doc(hidden)] // For the `devs` command: the types of `devsif` are internal.
    pub fn prune_devsif(
        &self,
        program: &Program,
        top: Option<&str>,
    ) -> Result<(Program, Pruning), Diagnostics> {
        let (tree, uses) = unfold(program, program.top(top)?)?;
        let (gone, pruning) = self.cut(&tree, |_| true);
        let mut pruned = program.clone();
        pruned.models = refold(&program.models, &uses, &gone);
        // Reading it again gives it positions in its own text, for the messages of a run.
        Ok((Program::parse(&pruned.to_string())?, pruning))
    }
}

/// A node's model, and the node of its first component. The others follow that.
struct Use {
    model: usize,
    first: usize,
}

fn unfold(program: &Program, top: usize) -> Result<(Tree, Vec<Use>), Diagnostics> {
    let node = |name: &str, model: usize, parent: usize| Node {
        name: name.to_owned(),
        type_name: program.models[model].name.clone(),
        parent,
        is_atomic: matches!(program.models[model].body, Body::Atomic(_)),
        has_select_function: false,
    };
    let (mut tree, mut uses, mut models) = (Tree::default(), Vec::new(), vec![top]);
    tree.nodes.push(node("", top, ROOT));
    while let Some(&model) = models.get(uses.len()) {
        let (owner, first) = (uses.len(), models.len());
        uses.push(Use { model, first });
        let Body::Coupled(coupled) = &program.models[model].body else {
            continue;
        };
        for component in &coupled.components {
            if component.population.is_some() {
                let message = format!(
                    "pruning needs a fixed structure, but `{}` is a population",
                    component.name
                );
                return Err(program.error(component.span, message));
            }
            models.push(component.model);
            tree.nodes
                .push(node(&component.name, component.model, owner));
        }
        let end = |end: &End| (end.component.map(|position| first + position), end.port);
        for coupling in &coupled.couplings {
            tree.couple(owner, end(&coupling.from), end(&coupling.to));
        }
        let limit = limits::COMPONENTS;
        if models.len().max(tree.links.len()) > limit {
            let message =
                format!("pruning takes at most {limit} components, and as many couplings");
            return Err(program.error(program.models[top].span, message));
        }
    }
    Ok((tree, uses))
}

/// The models of the kept nodes. One that is pruned in two ways becomes two, with different names.
fn refold(models: &[Model], uses: &[Use], gone: &[bool]) -> Vec<Model> {
    let mut fresh = Fresh::avoiding(models.iter().map(|model| model.name.as_str()));
    let mut is_named = vec![false; models.len()];
    let (mut kept, mut variants) = (Vec::new(), HashMap::new());
    let mut positions: Vec<Option<usize>> = vec![None; uses.len()];
    for (node, &Use { model, first }) in uses.iter().enumerate().rev() {
        if gone[node] {
            continue;
        }
        let parts = positions[first..first + models[model].components().len()].to_vec();
        let position = variants
            .entry((model, parts))
            .or_insert_with_key(|(_, parts)| {
                let mut variant = models[model].clone();
                if std::mem::replace(&mut is_named[model], true) {
                    variant.name = fresh.take(&variant.name);
                }
                if let Body::Coupled(coupled) = &mut variant.body {
                    keep(coupled, parts);
                }
                kept.push(variant);
                kept.len() - 1
            });
        positions[node] = Some(*position);
    }
    kept
}

/// Keeps the components that have a new model in `parts`, and the couplings between them.
fn keep(coupled: &mut Coupled, parts: &[Option<usize>]) {
    let mut moved = Vec::new();
    for (mut component, part) in std::mem::take(&mut coupled.components)
        .into_iter()
        .zip(parts)
    {
        moved.push(part.map(|model| {
            component.model = model;
            coupled.components.push(component);
            coupled.components.len() - 1
        }));
    }
    let follow = |position: &mut usize| moved[*position].map(|new| *position = new).is_some();
    coupled.select.retain_mut(follow);
    coupled.couplings.retain_mut(|coupling| {
        let ends = [&mut coupling.from.component, &mut coupling.to.component];
        ends.into_iter().flatten().all(follow)
    });
}
