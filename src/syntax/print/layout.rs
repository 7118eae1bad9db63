//! Breaks a long solve item into indented lines.

use std::fmt::{Display, Error, Formatter, Result, Write};

use super::expressions::operand;
use super::words::Quoted;
use crate::syntax::ast::{Expr, ExprKind, Item, ItemKind, Solve};
use crate::syntax::operator::Precedence;

const LINE_WIDTH: usize = 110;
/// Indentation stops here, or the text would grow with the square of the depth.
const DEEPEST_INDENT: usize = 40;

/// An item laid out for a person to read.
pub struct Laid<'a>(pub &'a Item);

impl Display for Laid<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let ItemKind::Solve(solve) = &self.0.kind else { return self.0.fmt(f) };
        if on_one_line(self.0, LINE_WIDTH).is_some() {
            return self.0.fmt(f);
        }
        f.write_str("solve")?;
        for annotation in &solve.annotations {
            f.write_str("\n  :: ")?;
            lay(f, annotation, 2, Precedence::Atom)?;
        }
        let bare = Solve { annotations: Vec::new(), method: solve.method.clone() }.to_string();
        write!(f, "\n {};", bare.trim_start_matches("solve"))
    }
}

/// The text on one line, if it takes at most `room`. The cost is bounded by `room`.
fn on_one_line(text: &dyn Display, room: usize) -> Option<String> {
    struct Line(String, usize);
    impl Write for Line {
        fn write_str(&mut self, text: &str) -> Result {
            self.1 = self.1.checked_sub(text.len()).ok_or(Error)?;
            self.0.write_str(text)
        }
    }
    let mut line = Line(String::with_capacity(room), room);
    write!(line, "{text}").ok().map(|()| line.0)
}

fn lay(f: &mut Formatter<'_>, expr: &Expr, indent: usize, least: Precedence) -> Result {
    let (name, parts) = match &expr.kind {
        ExprKind::Array(elements) => (None, &elements[..]),
        ExprKind::Call(call) if call.named_arguments.is_empty() => (Some(call.name), &call.arguments[..]),
        _ => return operand(f, expr, least),
    };
    if let Some(line) = on_one_line(expr, LINE_WIDTH - indent) {
        return f.write_str(&line);
    }
    let Some(name) = name else { return lines(f, ['[', ']'], parts, indent) };
    Quoted(&name).fmt(f)?;
    if let [Expr { kind: ExprKind::Array(elements), .. }] = parts {
        f.write_char('(')?;
        lines(f, ['[', ']'], elements, indent)?;
        f.write_char(')')
    } else {
        lines(f, ['(', ')'], parts, indent)
    }
}

/// Gives each call a line of its own, and fills lines with the other elements.
fn lines(f: &mut Formatter<'_>, [open, close]: [char; 2], elements: &[Expr], indent: usize) -> Result {
    let inner = (indent + 2).min(DEEPEST_INDENT);
    let mut room = 0;
    f.write_char(open)?;
    for (position, element) in elements.iter().enumerate() {
        let is_call = matches!(element.kind, ExprKind::Call(_));
        let length =
            if is_call { LINE_WIDTH } else { on_one_line(element, LINE_WIDTH).map_or(LINE_WIDTH, |it| it.len()) } + 2;
        f.write_str(if position > 0 { "," } else { "" })?;
        if length > room {
            write!(f, "\n{:inner$}", "")?;
            room = LINE_WIDTH - inner;
        } else {
            f.write_char(' ')?;
        }
        room = room.saturating_sub(length);
        lay(f, element, inner, Precedence::Open)?;
    }
    write!(f, "\n{:indent$}{close}", "")
}
