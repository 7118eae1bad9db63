//! The elements of an SVG that both the tree and its legend have.

use super::style::{EDGE, Look, Mark};

pub type Point = (f64, f64);

/// Of the monospaced font at its size of 12.
const CHARACTER_WIDTH: f64 = 7.3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Plain,
    NextRun,
    ToSolution,
}

impl Stroke {
    /// `path` is the data of an SVG path.
    pub fn line(self, path: &str) -> String {
        let (colour, style) = match self {
            Stroke::Plain => (EDGE, r#"stroke-width="1.2""#),
            Stroke::NextRun => (EDGE, r#"stroke-width="1.2" stroke-dasharray="5 4""#),
            Stroke::ToSolution => (Mark::Solution.look().colour, r#"stroke-width="2.6" stroke-linecap="round""#),
        };
        format!(r#"<path fill="none" stroke="{colour}" {style} d="{path}"/>"#)
    }
}

pub fn shape(mark: Mark, (x, y): Point) -> String {
    let Look { key, colour, outline, letter, .. } = mark.look();
    let style = r##" font-size="10" font-weight="bold" text-anchor="middle" fill="#fff""##;
    let letter = if letter.is_empty() { String::new() } else { text(letter, (x, y + 4.0), style) };
    format!(r#"<path class="{key}" fill="{colour}" d="M{x:.0} {y:.0}{outline}"/>{letter}"#)
}

/// The frame of a folded path, by the middle of its top.
pub fn frame(colour: &str, (x, top): Point, width: f64, height: f64) -> String {
    let place = format!(r#"x="{:.0}" y="{top:.0}" width="{width:.0}" height="{height:.0}" rx="6""#, x - width / 2.0);
    format!(r##"<rect class="path" {place} fill="#fff" stroke="{colour}" stroke-width="1.4" stroke-dasharray="2 2"/>"##)
}

/// `style` is further attributes, each after a space.
pub fn text(content: &str, (x, y): Point, style: &str) -> String {
    format!(r#"<text x="{x:.0}" y="{y:.0}"{style}>{}</text>"#, escaped(content))
}

pub fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER_WIDTH
}

/// Labels hold no control characters, which XML has no way to write either.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
