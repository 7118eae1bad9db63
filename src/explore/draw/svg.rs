//! A tree as SVG, folded to fit a size.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::folding::{Form, Piece, fold};
use super::layout::tidy;
use super::legend::Legend;
use super::shapes::{Point, Stroke, escaped, frame, shape, text, text_width};
use super::style::{FAINT, Mark, census, counted, grouped};
use super::tree::Tree;
use crate::explore::record::Recording;

const LEVEL_HEIGHT: f64 = 64.0;
const GAP: f64 = 14.0;
const MARGIN: f64 = 20.0;
/// An edge ends this far above its node, where its label starts.
const LABEL_HEIGHT: f64 = 27.0;
/// A folded path reaches this far below its place.
const PATH_DEPTH: f64 = 22.0;
/// The legend of a narrow tree may be this wide.
const LEGEND_WIDTH: f64 = 640.0;

/// The most that a picture may measure, in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

/// `notice` stands under the tree. The picture is larger than `most` only if the legend and the root need more.
pub fn svg(recording: &Recording, notice: Option<&str>, most: Size) -> String {
    let tree = Tree::new(recording);
    let census = census(recording);
    let arranged = |pieces: &[Piece]| Picture::new(&tree, pieces, Legend::new(&tree, &census, pieces, notice), most);
    let pieces = fold(&tree, |pieces| {
        let (width, height) = arranged(pieces).extent;
        width <= most.width.into() && height <= most.height.into()
    });
    let picture = arranged(&pieces);
    let (width, height) = picture.extent;
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12" fill="#1c232b">
<title>{title}</title>
<rect width="100%" height="100%" fill="#fff"/>
{edges}<g id="tree" text-anchor="middle">
{marks}</g>
<g id="legend">
{legend}</g>
</svg>
"##,
        title = escaped(if recording.goal.is_empty() { "search tree" } else { &recording.goal }),
        edges = edges(&tree, &pieces, &picture.points),
        marks = pieces.iter().zip(&picture.points).map(|(piece, &at)| drawn(&tree, piece, at)).collect::<String>(),
        legend = picture.legend.elements((MARGIN, picture.legend_top), picture.legend_width),
    )
}

/// Where everything stands.
struct Picture {
    points: Vec<Point>,
    legend: Legend,
    legend_top: f64,
    legend_width: f64,
    extent: Point,
}

impl Picture {
    fn new(tree: &Tree<'_>, pieces: &[Piece], legend: Legend, most: Size) -> Picture {
        let widths: Vec<f64> = pieces.iter().map(|piece| width(tree, piece) + GAP).collect();
        let places = tidy(&pieces.iter().map(|piece| piece.above).collect::<Vec<_>>(), &widths);
        let tree_width = places.iter().zip(&widths).map(|(place, width)| place.0 + width / 2.0).fold(0.0, f64::max);
        let legend_width = tree_width.max(LEGEND_WIDTH.min(f64::from(most.width) - 2.0 * MARGIN));
        let legend_extent = legend.places(legend_width).1;
        let width = tree_width.max(legend_extent.0) + 2.0 * MARGIN;
        let (left, top) = ((width - tree_width) / 2.0, MARGIN + if tree.roots.len() > 1 { LABEL_HEIGHT } else { 0.0 });
        let points: Vec<Point> =
            places.iter().map(|&(x, level)| (left + x, top + level as f64 * LEVEL_HEIGHT)).collect();
        let legend_top = points.iter().map(|point| point.1 + 56.0).fold(MARGIN, f64::max);
        Picture { points, legend, legend_top, legend_width, extent: (width, legend_top + legend_extent.1 + MARGIN) }
    }
}

fn label(tree: &Tree<'_>, piece: &Piece) -> String {
    let number = |node| tree.run(node).map_or(0, |run| run.number);
    match piece.form {
        Form::Runs { last } => format!("runs {}–{}", number(piece.node), number(last)),
        _ => tree.label(piece.node),
    }
}

/// What is written under a piece or in its frame: a first part, and the count of the solutions that it hides.
fn caption(tree: &Tree<'_>, piece: &Piece) -> (String, String) {
    let solutions =
        if piece.tally.solutions > 0 { format!("◆{}", grouped(piece.tally.solutions)) } else { "".into() };
    match piece.form {
        Form::Node => (tree.objective(piece.node).map(|value| value.to_string()).unwrap_or_default(), String::new()),
        Form::Path { .. } => (counted(piece.tally.nodes, ["node", "nodes"]), solutions),
        Form::Subtree | Form::Runs { .. } => (grouped(piece.tally.nodes), solutions),
    }
}

fn caption_width(tree: &Tree<'_>, piece: &Piece) -> f64 {
    let (first, solutions) = caption(tree, piece);
    let heading = if let Form::Path { levels } = piece.form { text_width(&levels_text(levels)) + 4.0 } else { 0.0 };
    heading.max(text_width(&first) + text_width(&solutions) + if solutions.is_empty() { 4.0 } else { 8.0 })
}

fn levels_text(levels: usize) -> String {
    counted(levels, ["level", "levels"])
}

fn width(tree: &Tree<'_>, piece: &Piece) -> f64 {
    text_width(&label(tree, piece)).max(caption_width(tree, piece)).max(2.0 * GAP)
}

fn edges(tree: &Tree<'_>, pieces: &[Piece], points: &[Point]) -> String {
    let mut paths = [Stroke::Plain, Stroke::NextRun, Stroke::ToSolution].map(|stroke| (stroke, String::new()));
    // By the node that they start from, where the first and the latest of some runs stand.
    let (mut first_runs, mut latest_runs) = (FxHashMap::default(), FxHashMap::default());
    let half_width = |piece: &Piece| match piece.form {
        Form::Path { .. } => caption_width(tree, piece) / 2.0,
        _ => 0.0,
    };
    for (piece, &(x, y)) in pieces.iter().zip(points) {
        let run = tree.run(piece.node);
        if let Some(before) = run.and_then(|run| latest_runs.insert(run.first, x + half_width(piece))) {
            let _ = write!(paths[Stroke::NextRun as usize].1, "M{before:.0} {y:.0}H{:.0}", x - half_width(piece));
        }
        let Some(above) = piece.above else { continue };
        let (is_under_path, (from_x, from_y)) = (matches!(pieces[above].form, Form::Path { .. }), points[above]);
        // A later run shares the edge of the first.
        let to_x = run.map_or(x, |run| *first_runs.entry(run.first).or_insert(x));
        let stroke = match tree.tallies[piece.node].solutions.max(piece.tally.solutions) {
            0 if to_x < x => continue,
            0 => Stroke::Plain,
            _ => Stroke::ToSolution,
        };
        let from_y = from_y + if is_under_path { PATH_DEPTH } else { 0.0 };
        let _ = write!(paths[stroke as usize].1, "M{from_x:.0} {from_y:.0}L{to_x:.0} {:.0}", y - LABEL_HEIGHT);
    }
    paths.iter().filter(|(_, path)| !path.is_empty()).map(|(stroke, path)| stroke.line(path) + "\n").collect()
}

fn drawn(tree: &Tree<'_>, piece: &Piece, (x, y): Point) -> String {
    let mut elements = String::new();
    let (label, edge) = (label(tree, piece), tree.recording.edge(piece.node));
    if !label.is_empty() {
        let is_aside = edge.is_else || edge.is_next_run || piece.node == 0;
        let style = if is_aside { format!(r#" fill="{FAINT}" font-style="italic""#) } else { String::new() };
        elements += &text(&label, (x, y - 14.0), &style);
    }
    let (first, solutions) = caption(tree, piece);
    let counts = |y: f64| {
        let green = Mark::Solution.look().colour;
        let solutions = if solutions.is_empty() {
            "".into()
        } else {
            format!(r#"<tspan fill="{green}" dx="4" font-weight="bold">{solutions}</tspan>"#)
        };
        format!(r#"<text x="{x:.0}" y="{y:.0}" font-size="11" fill="{FAINT}">{first}{solutions}</text>"#)
    };
    elements += &match piece.form {
        Form::Node if first.is_empty() => shape(Mark::of_node(tree.recording, piece.node), (x, y)),
        Form::Node => shape(Mark::Solution, (x, y)) + &text(&first, (x, y + 25.0), r#" font-weight="bold""#),
        Form::Subtree | Form::Runs { .. } => {
            // A long edge may pass under the counts.
            let width = caption_width(tree, piece) - 4.0;
            let backing = format!(
                r##"<path fill="#fff" d="M{:.0} {:.0}h{width:.0}v12h-{width:.0}z"/>"##,
                x - width / 2.0,
                y + 14.0
            );
            backing + &shape(Mark::of_subtree(piece.tally), (x, y)) + &counts(y + 24.0)
        }
        Form::Path { levels } => {
            frame(FAINT, (x, y - 9.0), caption_width(tree, piece), PATH_DEPTH + 9.0)
                + &text(&levels_text(levels), (x, y + 4.0), r#" font-size="11""#)
                + &counts(y + 17.0)
        }
    };
    match tree.recording.cause(piece.node).filter(|_| piece.form == Form::Node) {
        Some(cause) if cause.values.is_empty() => format!("<g><title>{}</title>{elements}</g>\n", escaped(&cause.text)),
        Some(cause) => {
            format!("<g><title>{}, where {}</title>{elements}</g>\n", escaped(&cause.text), escaped(&cause.values))
        }
        None => elements + "\n",
    }
}
