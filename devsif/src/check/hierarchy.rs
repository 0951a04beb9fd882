//! Checks that look at several models at once.

use crate::diagnostic::Diagnostics;
use crate::limits;
use crate::model::{Body, Coupled, Index, Model, Port, Sent};
use std::collections::HashSet;

#[derive(Clone, Copy)]
enum Visit {
    New,
    /// On the stack, at this position.
    Open(usize),
    /// Finished, with this many levels of coupled models.
    Done(usize),
}

/// Refuses a model that contains itself, and a hierarchy that is too deep.
pub(super) fn check_nesting(models: &[Model], report: &mut Diagnostics) {
    let mut visits = vec![Visit::New; models.len()];
    for root in 0..models.len() {
        if !matches!(visits[root], Visit::New) {
            continue;
        }
        visits[root] = Visit::Open(0);
        let mut stack = vec![(root, models[root].components().iter())];
        while let Some((model, components)) = stack.last_mut() {
            let model = *model;
            let Some(component) = components.next() else {
                visits[model] = Visit::Done(levels(&models[model], &visits, report));
                stack.pop();
                continue;
            };
            match visits[component.model] {
                Visit::New => {
                    visits[component.model] = Visit::Open(stack.len());
                    stack.push((component.model, models[component.model].components().iter()));
                }
                Visit::Open(position) => {
                    let name = &models[component.model].name;
                    let mut chain: Vec<&str> = stack[position..]
                        .iter()
                        .take(10)
                        .map(|(model, _)| models[*model].name.as_str())
                        .collect();
                    chain.extend((stack.len() - position > 10).then_some("..."));
                    report.error(
                        component.span,
                        format!("`{name}` contains itself: {} -> {name}", chain.join(" -> ")),
                    );
                }
                Visit::Done(_) => {}
            }
        }
    }
}

fn levels(model: &Model, visits: &[Visit], report: &mut Diagnostics) -> usize {
    let below = model
        .components()
        .iter()
        .map(|component| match visits[component.model] {
            Visit::Done(levels) => levels + 1,
            _ => 0,
        });
    let levels = below.max().unwrap_or(0);
    if levels == limits::HIERARCHY + 1 {
        report.error(
            model.span,
            format!(
                "`{}` has more levels of coupled models than the limit of {}",
                model.name,
                limits::HIERARCHY
            ),
        );
    }
    levels
}

/// Warns of ports without a coupling, and of components coupled to themselves.
pub(super) fn warn_of_loose_ends(models: &[Model], report: &mut Diagnostics) {
    for model in models {
        if let Body::Coupled(coupled) = &model.body {
            warn_of_ports(model, coupled, models, report);
            warn_of_empty_populations(coupled, report);
            for coupling in &coupled.couplings {
                if coupling.from.component == coupling.to.component
                    && coupling.from.index == Index::None
                    && coupling.to.index == Index::None
                    && coupling.condition.is_none()
                {
                    report
                        .warning(coupling.span, "a component is coupled to itself")
                        .help("only `--formalism parallel` can run this");
                }
            }
        }
    }
}

fn warn_of_empty_populations(coupled: &Coupled, report: &mut Diagnostics) {
    let adding =
        (coupled.couplings.iter()).filter(|it| matches!(it.sent, Sent::Add(_) | Sent::Admit(..)));
    let growing: HashSet<usize> = adding.filter_map(|it| it.to.component).collect();
    for (position, component) in coupled.components.iter().enumerate() {
        if component.population.is_some()
            && component.size.is_none()
            && !growing.contains(&position)
        {
            let name: &str = &component.name;
            report
                .warning(
                    component.span,
                    format!("the population `{name}` never has a member"),
                )
                .help(format!(
                    "couple an output to `{name}.add`, or start with some, as in `{name}[3]`"
                ));
        }
    }
}

fn warn_of_ports(model: &Model, coupled: &Coupled, models: &[Model], report: &mut Diagnostics) {
    let sources: HashSet<_> = coupled
        .couplings
        .iter()
        .filter(|each| !coupled.is_own_port(&each.from))
        .map(|each| (each.from.component, each.from.port))
        .collect();
    let receivers: HashSet<_> = coupled
        .couplings
        .iter()
        .filter(|each| !coupled.is_own_port(&each.to))
        .map(|each| (each.to.component, each.to.port))
        .collect();
    let mut warn = |owner: Option<usize>, ports: &[Port], used: &HashSet<_>, what: &str| {
        for (position, port) in ports.iter().enumerate() {
            // Components times ports can be far more than the lines of the file.
            if report.warnings() > 10 * limits::DIAGNOSTICS {
                return;
            }
            if !used.contains(&(owner, position)) {
                let component = owner.map(|owner| &coupled.components[owner]);
                let (name, span) = component.map_or((&model.name, port.span), |component| {
                    (&component.name, component.span)
                });
                report.warning(
                    span,
                    format!("the {what} `{name}.{}` is not coupled", port.name),
                );
            }
        }
    };
    warn(None, &model.inputs, &sources, "input");
    warn(None, &model.outputs, &receivers, "output");
    for (position, component) in coupled.components.iter().enumerate() {
        warn(
            Some(position),
            &models[component.model].inputs,
            &receivers,
            "input",
        );
        warn(
            Some(position),
            &models[component.model].outputs,
            &sources,
            "output",
        );
    }
}
