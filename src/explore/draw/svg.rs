//! A tree as SVG.

use std::fmt::Write;

use super::layout::tidy;
use super::style::{KINDS, colour, label, name, objective};
use crate::explore::record::{Kind, Recording};

const LEVEL_HEIGHT: f64 = 58.0;
/// Of the monospaced font at its size of 12.
const CHARACTER_WIDTH: f64 = 7.3;
const GAP: f64 = 16.0;
const MARGIN: f64 = 20.0;
/// An edge ends this far above its node, where its label starts.
const LABEL_HEIGHT: f64 = 26.0;
const LEGEND_ENTRY_WIDTH: f64 = 100.0;

/// `notice` stands under the tree.
pub fn svg(recording: &Recording, notice: Option<&str>) -> String {
    let nodes = &recording.nodes;
    let labels: Vec<String> = (0..nodes.len()).map(|node| label(recording, node)).collect();
    let widths: Vec<f64> = labels.iter().map(|label| text_width(label).max(2.0 * GAP) + GAP).collect();
    let mut above: Vec<Option<usize>> = Vec::with_capacity(nodes.len());
    for (index, node) in nodes.iter().enumerate() {
        let parent = node.parent.map(|parent| parent as usize);
        above.push(if recording.edge(index).is_next_run { parent.and_then(|parent| above[parent]) } else { parent });
    }
    let top = MARGIN + if above.iter().skip(1).any(Option::is_none) { LABEL_HEIGHT } else { 0.0 };
    let points: Vec<(f64, f64)> =
        tidy(&above, &widths).into_iter().map(|(x, level)| (MARGIN + x, top + level as f64 * LEVEL_HEIGHT)).collect();

    let (mut edges, mut runs, mut marks) = (String::new(), String::new(), String::new());
    for (index, (node, &(x, y))) in nodes.iter().zip(&points).enumerate() {
        let edge = recording.edge(index);
        if let Some((from_x, from_y)) = node.parent.map(|parent| points[parent as usize]) {
            let (path, to_y) = if edge.is_next_run { (&mut runs, y) } else { (&mut edges, y - LABEL_HEIGHT) };
            let _ = write!(path, "M{from_x:.0} {from_y:.0}L{x:.0} {to_y:.0}");
            let style = if edge.is_else || edge.is_next_run { r##" fill="#6b7480" font-style="italic""## } else { "" };
            let _ = write!(marks, r#"<text x="{x:.0}" y="{:.0}"{style}>{}</text>"#, y - 13.0, escaped(&labels[index]));
        }
        if let Some(value) = objective(recording, index) {
            let _ = write!(marks, r#"<text x="{x:.0}" y="{:.0}" font-weight="bold">{value}</text>"#, y + 23.0);
        }
        let _ = writeln!(marks, "{}", shape(node.kind, x, y));
    }

    let bottom = points.iter().map(|point| point.1).fold(0.0, f64::max) + 44.0;
    let mut legend = String::new();
    let mut x = MARGIN;
    for kind in KINDS.into_iter().filter(|&kind| recording.count(kind) > 0) {
        let text = format!(r#"<text x="{:.0}" y="{:.0}">{}</text>"#, x + 22.0, bottom + 4.0, name(kind));
        let _ = writeln!(legend, "{}{text}", shape(kind, x + 7.0, bottom));
        x += LEGEND_ENTRY_WIDTH;
    }
    if let Some(notice) = notice {
        let _ = writeln!(legend, r#"<text x="{x:.0}" y="{:.0}">{}</text>"#, bottom + 4.0, escaped(notice));
        x += text_width(notice);
    }
    let width = points.iter().zip(&widths).map(|(point, width)| point.0 + width / 2.0).fold(x, f64::max) + MARGIN;
    let height = bottom + MARGIN;
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12" fill="#1c232b">
<title>{title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<path fill="none" stroke="#9aa3ad" stroke-width="1.2" d="{edges}"/>
<path fill="none" stroke="#9aa3ad" stroke-width="1.2" stroke-dasharray="5 4" d="{runs}"/>
<g id="tree" text-anchor="middle">
{marks}</g>
<g id="legend">
{legend}</g>
</svg>
"##,
        title = escaped(if recording.goal.is_empty() { "search tree" } else { &recording.goal }),
    )
}

fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER_WIDTH
}

fn shape(kind: Kind, x: f64, y: f64) -> String {
    let outline = match kind {
        Kind::Choice => "m-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0z",
        Kind::Failure => "m-6-6h12v12h-12z",
        Kind::Solution => "m0-9l9 9-9 9-9-9z",
        Kind::Pruned => "m0-3l4-4 3 3-4 4 4 4-3 3-4-4-4 4-3-3 4-4-4-4 3-3z",
    };
    format!(r#"<path class="{}" fill="{}" d="M{x:.0} {y:.0}{outline}"/>"#, name(kind), colour(kind))
}

/// Labels hold no control characters, which XML has no way to write either.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
