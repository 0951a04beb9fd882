//! Finds the variables that each state needs, and checks that they can get there.

use super::{Edge, Kept, Machine, StateId, Variable, VariableId};
use crate::errors::Errors;
use std::collections::BTreeSet;

pub(super) fn complete(machine: &mut Machine, errors: &mut Errors) {
    let mut is_reached: Vec<bool> = vec![false; machine.states.len()];
    is_reached[0] = true;
    // Edges were made in the order of the code, so each state's first way in comes before its ways out.
    for edge in &machine.edges {
        is_reached[edge.to] |= is_reached[edge.from];
    }
    machine.order.retain(|&state| is_reached[state]);
    let edges: Vec<&Edge> = machine
        .edges
        .iter()
        .filter(|edge| is_reached[edge.from])
        .collect();
    let mut has_grown: bool = true;
    while std::mem::take(&mut has_grown) {
        for edge in edges.iter().rev() {
            let passed = machine.states[edge.to].needs.iter().copied();
            for id in passed
                .filter(|id| !edge.set.contains(id))
                .collect::<Vec<VariableId>>()
            {
                has_grown |= machine.states[edge.from].needs.insert(id);
            }
        }
    }
    let stands = |state: &&StateId| machine.states[**state].wait.is_some();
    let kept: BTreeSet<VariableId> = (machine.order.iter().filter(stands))
        .flat_map(|&state| machine.states[state].needs.iter().copied())
        .collect();
    let before: usize = errors.count();
    for id in kept {
        check_kept(&machine.variables[id], errors);
        super::items::check_type(&machine.variables[id], &machine.item_names, errors);
    }
    if errors.count() == before {
        check_hidden(machine, &edges, errors);
    }
}

fn check_kept(
    Variable {
        ident,
        kept,
        is_mut,
    }: &Variable,
    errors: &mut Errors,
) {
    let name: String = format!("{}{ident}", if *is_mut { "mut " } else { "" });
    match kept {
        Kept::As(_) | Kept::Integer(_) => {}
        Kept::Untyped => errors.on(ident, format!("`{ident}` is used after a wait, so it needs its whole type: write `let {name}: Type = …`")),
        Kept::Bound => errors.on(ident, format!("`{ident}` is used after a wait, so it needs a type: add `let {name}: Type = {ident};` before the wait")),
        Kept::Borrows(borrow) => errors.on(borrow, format!(
            "`{ident}` is a borrow and is used after a wait, while other processes change the model: keep an index or a copy, and borrow again after the wait"
        )),
        Kept::Value => errors.on(ident, "this result would have to be kept across the next wait: give it a `let` with a type"),
    }
}

/// An edge hands variables over by their names, so none of them may be hidden by another there.
fn check_hidden(machine: &Machine, edges: &[&Edge], errors: &mut Errors) {
    let mut reported: BTreeSet<VariableId> = BTreeSet::new();
    for edge in edges {
        for &id in &machine.states[edge.to].needs {
            let name = &machine.variables[id].ident;
            if let Some((other, variable)) = edge.declared.iter().rfind(|(other, _)| other == name)
                && *variable != Some(id)
                && reported.insert(id)
            {
                errors.on(other, format!("this hides another `{name}`, which the process needs later and cannot keep meanwhile: rename one of them"));
            }
        }
    }
}
