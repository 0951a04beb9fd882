//! Graphviz source. An open coupled model is a cluster, with a small node for each port.

use super::block::Block;
use super::words::markup;
use crate::kernel::description::structure::Endpoint;
use alloc::{format, string::String};
use core::fmt::{Result, Write};

pub(super) fn write(out: &mut String, top: &Block) -> Result {
    out.push_str(
        "digraph model {\n  graph [rankdir=LR, fontname=Helvetica, labeljust=l, style=rounded, color=\"#8794a6\"];\n  \
         node [fontname=Helvetica, fontsize=12, shape=plain];\n  \
         edge [fontname=Helvetica, fontsize=10, arrowsize=0.7, color=\"#55657a\"];\n",
    );
    block(out, top, "m", "  ")?;
    writeln!(out, "}}")
}

/// Graphviz reads a backslash as an escape even in an HTML label, and refuses empty text.
fn text(text: &str) -> String {
    if text.is_empty() {
        " ".into()
    } else {
        markup(text).replace('\\', "\\\\")
    }
}

fn heading(block: &Block) -> String {
    let name = format!("<b>{}</b>", text(&block.name));
    block
        .details()
        .fold(name, |heading, line| heading + "<br/>" + &text(&line))
}

fn block(out: &mut String, this: &Block, id: &str, indent: &str) -> Result {
    if !this.is_open() {
        return table(out, this, id, indent);
    }
    let inner = format!("{indent}  ");
    writeln!(
        out,
        "{indent}subgraph cluster_{id} {{\n{inner}label=<{}>;",
        heading(this)
    )?;
    for (side, ports) in [('i', &this.inputs), ('o', &this.outputs)] {
        for (port, name) in ports.iter().enumerate() {
            let look = "shape=cds, height=0.35, width=0.5, fontsize=10";
            writeln!(
                out,
                "{inner}{id}_{side}{port} [{look}, label=<{}>];",
                text(name)
            )?;
        }
    }
    for (place, child) in this.children.iter().enumerate() {
        block(out, child, &format!("{id}_{place}"), &inner)?;
    }
    let end = |Endpoint { component, port }, own, theirs, compass| match component {
        None => format!("{id}_{own}{port}"),
        Some(place) if this.children[place].is_open() => format!("{id}_{place}_{theirs}{port}"),
        Some(place) => format!("{id}_{place}:{theirs}{port}:{compass}"),
    };
    for edge in &this.edges {
        write!(
            out,
            "{inner}{} -> {}",
            end(edge.from, 'i', 'o', 'e'),
            end(edge.to, 'o', 'i', 'w')
        )?;
        if !edge.indices.is_empty() {
            write!(out, " [label=<{}>]", text(&edge.indices))?;
        }
        writeln!(
            out,
            "{};",
            if edge.is_conditional {
                " [style=dashed]"
            } else {
                ""
            }
        )?;
    }
    writeln!(out, "{indent}}}")
}

fn table(out: &mut String, this: &Block, id: &str, indent: &str) -> Result {
    let border = if this.is_collection { 3 } else { 1 };
    write!(
        out,
        "{indent}{id} [label=<<table border=\"{border}\" cellborder=\"0\" cellspacing=\"0\" cellpadding=\"4\" "
    )?;
    write!(
        out,
        "style=\"rounded\" color=\"#3d6fb4\" bgcolor=\"#eaf2fd\"><tr><td colspan=\"2\">{}</td></tr>",
        heading(this)
    )?;
    for row in 0..this.inputs.len().max(this.outputs.len()) {
        let [input, output] =
            [&this.inputs, &this.outputs].map(|ports| text(ports.get(row).map_or("", |name| name)));
        write!(out, "<tr><td port=\"i{row}\" align=\"left\">{input}</td>")?;
        write!(
            out,
            "<td port=\"o{row}\" align=\"right\">{output}</td></tr>"
        )?;
    }
    writeln!(out, "</table>>];")
}
