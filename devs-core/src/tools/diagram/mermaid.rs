//! A Mermaid flowchart. Its nodes have no ports, so each edge names the ports that it joins.

use super::block::Block;
use super::words::visible;
use crate::kernel::description::structure::Endpoint;
use alloc::{format, string::String, vec::Vec};
use core::fmt::{Result, Write};

pub(super) fn write(out: &mut String, top: &Block) -> Result {
    writeln!(out, "flowchart LR")?;
    block(out, top, "m", "  ")
}

/// Writes as an entity all that Mermaid could read as syntax, Markdown or HTML.
fn text(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars().map(visible) {
        if character.is_ascii_punctuation() && !",.+".contains(character) {
            safe += &format!("#{};", u32::from(character));
        } else {
            safe.push(character);
        }
    }
    if safe.trim().is_empty() {
        "#32;".into()
    } else {
        safe
    }
}

fn block(out: &mut String, this: &Block, id: &str, indent: &str) -> Result {
    let lines = core::iter::once(this.name.clone()).chain(this.details());
    let lines: Vec<String> = lines.map(|line| text(&line)).collect();
    if !this.is_open() {
        let (open, close) = if this.is_collection {
            ("[[", "]]")
        } else {
            ("[", "]")
        };
        return writeln!(out, "{indent}{id}{open}\"{}\"{close}", lines.join("<br>"));
    }
    let inner = format!("{indent}  ");
    writeln!(
        out,
        "{indent}subgraph {id} [\"{}\"]\n{inner}direction LR",
        lines.join(" · ")
    )?;
    for (side, ports) in [('i', &this.inputs), ('o', &this.outputs)] {
        for (port, name) in ports.iter().enumerate() {
            writeln!(out, "{inner}{id}_{side}{port}([\"{}\"])", text(name))?;
        }
    }
    for (place, child) in this.children.iter().enumerate() {
        block(out, child, &format!("{id}_{place}"), &inner)?;
    }
    // The node, and the port's name if the node does not show it.
    let end =
        |Endpoint { component, port }, own, theirs, ports: fn(&Block) -> &[String]| match component
        {
            None => (format!("{id}_{own}{port}"), None),
            Some(place) if this.children[place].is_open() => {
                (format!("{id}_{place}_{theirs}{port}"), None)
            }
            Some(place) => (
                format!("{id}_{place}"),
                Some(&*ports(&this.children[place])[port]),
            ),
        };
    for edge in &this.edges {
        let (from, output) = end(edge.from, 'i', 'o', |child| &child.outputs);
        let (to, input) = end(edge.to, 'o', 'i', |child| &child.inputs);
        let ports: Vec<&str> = output.into_iter().chain(input).collect();
        let lines = [&ports.join(" → "), &edge.indices];
        let label: Vec<String> = lines
            .iter()
            .filter(|line| !line.is_empty())
            .map(|line| text(line))
            .collect();
        write!(
            out,
            "{inner}{from} {}",
            if edge.is_conditional { "-.->" } else { "-->" }
        )?;
        if !label.is_empty() {
            write!(out, "|\"{}\"|", label.join("<br>"))?;
        }
        writeln!(out, " {to}")?;
    }
    writeln!(out, "{indent}end")
}
