//! A tree in the language of Graphviz.

use std::fmt::Write;

use super::style::Mark;
use super::tree::Tree;
use crate::explore::record::{Kind, Recording};

/// `notice` stands under the tree.
pub fn dot(recording: &Recording, notice: Option<&str>) -> String {
    let mut text = String::from(
        "digraph search {\n  ordering=out;\n  \
         node [label=\"\", style=filled, penwidth=0, fixedsize=true, width=0.2, height=0.2, fontname=monospace];\n  \
         edge [arrowhead=none, color=\"#9aa3ad\", fontname=monospace, fontsize=11];\n",
    );
    if let Some(notice) = notice {
        let _ = writeln!(text, "  label={};", quoted(notice));
    }
    let tree = Tree::new(recording);
    for (index, node) in recording.nodes.iter().enumerate() {
        let shape = match node.kind {
            Kind::Choice => "circle",
            Kind::Failure => "square",
            Kind::Solution => "diamond",
            Kind::Pruned => "invtriangle",
        };
        let objective = tree.objective(index).map(|value| format!(", xlabel=\"{value}\"")).unwrap_or_default();
        let (number, colour) = (index + 1, Mark::of_node(recording, index).look().colour);
        let _ = writeln!(text, "  n{number} [shape={shape}, fillcolor=\"{colour}\"{objective}];");
        let Some(parent) = node.parent.map(|parent| parent + 1) else { continue };
        let label = quoted(&tree.label(index));
        let _ = if recording.edge(index).is_next_run {
            writeln!(text, "  {{ rank=same; n{parent} -> n{number} [label={label}, style=dashed]; }}")
        } else {
            writeln!(text, "  n{parent} -> n{number} [label={label}];")
        };
    }
    text + "}\n"
}

/// Graphviz reads both its own escapes and the entities of HTML in a label.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
