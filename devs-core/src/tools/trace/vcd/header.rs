//! The declarations: a scope for each model that has signals, or holds one that has.

use super::clock::Scale;
use super::signal::{Group, Signals};
use crate::kernel::description::structure::Structure;
use crate::tools::trace::FORMAT_VERSION;
use std::collections::HashMap;
use std::io::{self, Write};
use std::prelude::rust_2024::*;
use std::{format, vec};
use vcd::{VarType, Writer};

pub(super) fn write(
    out: &mut Writer<impl Write>,
    structure: &Structure,
    signals: &Signals,
    scale: Scale,
) -> io::Result<()> {
    out.version(&format!("DEVS trace, format {FORMAT_VERSION}"))?;
    out.comment(&format!(
        "A timestamp counts steps of 1e{} units of the model's time.",
        -scale.0
    ))?;
    let (number, unit) = scale.timescale();
    out.timescale(number, unit)?;
    out.add_module(&Names::default().claim(structure.type_name(Structure::ROOT)))?;
    let mut open = vec![(Structure::ROOT, Names::default())];
    for ((node, group), signals) in &signals.groups {
        let names = enter(out, structure, &mut open, *node)?;
        for signal in signals {
            let name = names.claim(&match group {
                Group::State => signal.name.clone(),
                Group::Input(_) => format!("in.{}", signal.name),
                Group::Output(_) => format!("out.{}", signal.name),
            });
            let width = match signal.sort {
                VarType::Integer | VarType::Real => 64,
                _ => 1,
            };
            out.var_def(signal.sort, width, signal.code, &name, None)?;
        }
    }
    open.iter().try_for_each(|_| out.upscope())?;
    out.enddefinitions()
}

/// Leaves and enters scopes until that of `node` is the innermost.
fn enter<'a>(
    out: &mut Writer<impl Write>,
    structure: &Structure,
    open: &'a mut Vec<(usize, Names)>,
    node: usize,
) -> io::Result<&'a mut Names> {
    while open
        .pop_if(|(scope, _)| !structure.subtree(*scope).contains(&node))
        .is_some()
    {
        out.upscope()?;
    }
    let mut innermost = open.len() - 1;
    let missing = structure
        .ancestry(node)
        .take_while(|&above| above != open[innermost].0);
    for scope in missing.collect::<Vec<_>>().into_iter().rev() {
        let name = structure.name(scope).map_or_else(
            || {
                let holder = structure
                    .ancestry(scope)
                    .find_map(|above| structure.name(above));
                format!("{}_{}", holder.unwrap_or(""), structure.position(scope))
            },
            str::to_owned,
        );
        out.add_module(&open[innermost].1.claim(&name))?;
        open.push((scope, Names::default()));
        innermost += 1;
    }
    Ok(&mut open[innermost].1)
}

/// The identifiers taken in one scope, each with the last suffix tried for it.
#[derive(Default)]
struct Names(HashMap<String, usize>);

impl Names {
    /// A new identifier as near to `wanted` as the format allows.
    fn claim(&mut self, wanted: &str) -> String {
        let allowed = |letter: char| {
            if letter.is_ascii_alphanumeric() {
                letter
            } else {
                '_'
            }
        };
        let mut stem: String = wanted
            .chars()
            .filter(|&letter| letter != ']')
            .map(allowed)
            .collect();
        if !stem.starts_with(|first: char| !first.is_ascii_digit()) {
            stem.insert(0, '_');
        }
        let mut name = stem.clone();
        while self.0.contains_key(&name) {
            let suffix = self.0.entry(stem.clone()).or_insert(1);
            *suffix += 1;
            name = format!("{stem}_{suffix}");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}
