//! The legend of an SVG, which counts the nodes of the whole tree and names all else that the picture has.

use super::folding::{Form, Piece};
use super::shapes::{Point, Stroke, frame, shape, text, text_width};
use super::style::{FAINT, Mark};
use super::tree::Tree;

const ROW_HEIGHT: f64 = 26.0;
const SYMBOL_WIDTH: f64 = 30.0;
const GAP: f64 = 22.0;

pub struct Legend {
    entries: Vec<(Symbol, String)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Mark(Mark),
    Line(Stroke),
    Path,
    None,
}

impl Legend {
    pub fn new(tree: &Tree<'_>, census: &[(Mark, String)], pieces: &[Piece], notice: Option<&str>) -> Legend {
        let mut entries: Vec<_> = census.iter().map(|(mark, words)| (Symbol::Mark(*mark), words.clone())).collect();
        let mut add = |symbol, name: &str, occurs: &dyn Fn(&Piece) -> bool| {
            entries.extend(pieces.iter().any(occurs).then(|| (symbol, name.to_owned())));
        };
        let is_triangle = |piece: &Piece| matches!(piece.form, Form::Subtree | Form::Runs { .. });
        for mark in Mark::OF_SUBTREES {
            add(Symbol::Mark(mark), mark.look().names[0], &|it| is_triangle(it) && Mark::of_subtree(it.tally) == mark);
        }
        add(Symbol::Path, "path, with what branches off it", &|it| matches!(it.form, Form::Path { .. }));
        add(Symbol::Line(Stroke::ToSolution), "way to a solution", &|it| it.above.is_some() && it.tally.solutions > 0);
        add(Symbol::Line(Stroke::NextRun), "next run", &|it| tree.later_run(it.node).is_some());
        add(Symbol::None, "Under a triangle: its nodes, and ◆ its solutions.", &is_triangle);
        add(Symbol::None, "Under a diamond: its objective.", &|it| tree.objective(it.node).is_some());
        entries.extend(notice.map(|notice| (Symbol::None, notice.to_owned())));
        Legend { entries }
    }

    /// Where each entry starts, in rows of about `width`, and the extent of them all.
    pub fn places(&self, width: f64) -> (Vec<Point>, Point) {
        let (mut x, mut y, mut right) = (0.0, 0.0, 0.0_f64);
        let places = self.entries.iter().map(|(symbol, name)| {
            let own = text_width(name) + if *symbol == Symbol::None { 0.0 } else { SYMBOL_WIDTH };
            if x > 0.0 && x + own > width {
                (x, y) = (0.0, y + ROW_HEIGHT);
            }
            let start = x;
            (right, x) = (right.max(x + own), x + own + GAP);
            (start, y)
        });
        (places.collect(), (right, y))
    }

    pub fn elements(&self, (left, top): Point, width: f64) -> String {
        let entry = |((symbol, name), (x, y)): (&(Symbol, String), Point)| {
            let (x, y) = (left + x, top + y);
            let symbol = match *symbol {
                Symbol::Mark(mark) => shape(mark, (x + 12.0, y)),
                Symbol::Line(stroke) => stroke.line(&format!("M{x:.0} {y:.0}h23")),
                Symbol::Path => frame(FAINT, (x + 12.0, y - 7.0), 22.0, 14.0),
                Symbol::None => return text(name, (x, y + 4.0), &format!(r#" fill="{FAINT}""#)) + "\n",
            };
            symbol + &text(name, (x + SYMBOL_WIDTH, y + 4.0), "") + "\n"
        };
        self.entries.iter().zip(self.places(width).0).map(entry).collect()
    }
}
