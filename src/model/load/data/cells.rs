//! Reads the cells of a sheet as values of declared types.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::form::{Form, Scalar};
use super::numerals::{Numeral, whole};
use super::schema::Schema;
use super::sheet::Cell;
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::model::load::sets::{range, union};
use crate::syntax::ast::{Expr, ExprKind, Name};

/// From here on a spreadsheet writes an integer with an exponent, and drops its last digits.
const LEAST_ROUNDED: u64 = 100_000_000_000;

/// What the cells for one declaration hold.
pub struct Target {
    pub name: Name,
    pub scalar: Scalar,
    pub is_set: bool,
    /// What a blank cell stands for, if there may be one.
    pub blank: Option<ExprKind>,
}

impl Target {
    /// `element` is the form of one cell.
    pub fn new(name: Name, element: &Form, schema: &Schema, span: Span) -> Result<Target> {
        let (&Form::Scalar(scalar) | &Form::Set(scalar)) = element else {
            let message = format!("a cell cannot hold the arrays, tuples or records that `{name}` is made of");
            return Err(Diagnostic::error(span, message).with_help("give it in a .dzn or .json file"));
        };
        let is_set = matches!(element, Form::Set(_));
        let blank = match scalar {
            _ if schema.is_variable(name) => Some(ExprKind::Anonymous),
            _ if schema.is_optional(name) => Some(ExprKind::Absent),
            _ if is_set => Some(ExprKind::Set([].into())),
            Scalar::String => Some(ExprKind::String("".into())),
            _ => None,
        };
        Ok(Target { name, scalar, is_set, blank })
    }

    pub fn holds_numbers(&self) -> bool {
        !self.is_set && matches!(self.scalar, Scalar::Int | Scalar::Float | Scalar::Unclear)
    }
}

/// How a file uses the point and the comma, as those of its numbers show that leave no doubt.
pub struct Notation {
    decimal_marks: Vec<char>,
    group_marks: Vec<char>,
    separator: u8,
    /// A warning at the first number that was read by custom alone.
    pub guess: OnceCell<Diagnostic>,
}

impl Notation {
    pub fn of<'t>(numbers: impl Iterator<Item = Cell<'t>>, separator: u8) -> Notation {
        let (mut decimal_marks, mut group_marks) = (FxHashSet::default(), FxHashSet::default());
        let marked = numbers.map(Cell::text).filter(|text| text.contains(['.', ',']));
        for numeral in marked.filter_map(|text| Numeral::read(&text)).filter(|numeral| !numeral.is_doubtful) {
            decimal_marks.extend(numeral.decimal_mark);
            group_marks.extend(numeral.group_mark);
        }
        let [decimal_marks, group_marks] = [decimal_marks, group_marks].map(Vec::from_iter);
        Notation { decimal_marks, group_marks, separator, guess: OnceCell::new() }
    }

    /// Whether the mark of a number such as `1,234` is the decimal one.
    fn is_decimal(&self, mark: char, text: &str, is_integer: bool, span: Span) -> Result<bool> {
        let other = if mark == '.' { ',' } else { '.' };
        let custom = if self.separator == b';' { ',' } else { '.' };
        let [with_digit, without_mark] = [format!("{text}0"), text.replace(mark, "")];
        let help = match is_integer {
            true => "write an integer with digits only".to_owned(),
            false => format!("write `{with_digit}` for a fraction, or `{without_mark}` for thousands"),
        };
        let decimal = [mark, other].map(|it| self.decimal_marks.contains(&it));
        match (decimal, self.group_marks.contains(&mark)) {
            ([true, false], false) => Ok(true),
            ([false, _], true) => Ok(false),
            ([false, true], false) if is_integer => Ok(false),
            ([false, false], false) if !is_integer && mark == custom => {
                // Between commas, a point is what programs write.
                if self.separator != b',' {
                    let message =
                        format!("`{mark}` is read as the decimal mark, but `{text}` may also be {without_mark}");
                    self.guess.get_or_init(|| Diagnostic::warning(span, message).with_help(help));
                }
                Ok(true)
            }
            _ => {
                let message = format!("the `{mark}` in `{text}` may be the decimal mark, or set off thousands");
                Err(Diagnostic::error(span, message).with_help(help))
            }
        }
    }
}

pub struct CellReader<'a> {
    pub schema: &'a Schema,
    pub notation: &'a Notation,
}

impl CellReader<'_> {
    pub fn value(&self, cell: Cell, target: &Target) -> Result<Expr> {
        let (text, span) = cell.label();
        match (&*text, &target.blank) {
            ("", Some(blank)) => Ok(Expr::new(blank.clone(), span)),
            ("", None) => {
                Err(Diagnostic::error(span, format!("this cell is blank, but `{}` needs a value", target.name))
                    .with_help("fill it in; only an `opt` type can do without"))
            }
            ("<>", _) if self.schema.is_optional(target.name) => Ok(Expr::new(ExprKind::Absent, span)),
            ("_", Some(ExprKind::Anonymous)) => Ok(Expr::new(ExprKind::Anonymous, span)),
            _ if target.is_set => self.set(&text, target, span),
            _ => self.scalar(&text, target, span),
        }
    }

    /// Whether a cell that is not blank could be meant as a value.
    pub fn may_be_value(cell: Cell, target: &Target, schema: &Schema) -> bool {
        let text = cell.text();
        let first = if target.is_set { parts(&text, target.scalar).next() } else { Some(&*text) };
        first.map(|first| first.split("..").next().unwrap_or(first)).is_none_or(|first| match target.scalar {
            _ if matches!(first, "<>" | "_") => true,
            Scalar::String | Scalar::Inferred => true,
            Scalar::Bool => truth(first).is_some(),
            Scalar::Enum(_) => schema.members(target.scalar).is_none_or(|members| members.position(first).is_some()),
            Scalar::Int | Scalar::Float | Scalar::Unclear => Numeral::read(first).is_some(),
        })
    }

    fn set(&self, text: &str, target: &Target, span: Span) -> Result<Expr> {
        let (mut ranges, mut members) = (Vec::new(), Vec::new());
        let scalar = |text: &str| self.scalar(text.trim(), target, span);
        for part in parts(text, target.scalar) {
            match part.split_once("..") {
                Some((low, high)) => ranges.push(range(scalar(low)?, scalar(high)?)),
                None => members.push(scalar(part)?),
            }
        }
        Ok(union(ranges, members, span))
    }

    pub fn scalar(&self, text: &str, target: &Target, span: Span) -> Result<Expr> {
        let is_not =
            |what: &str| Diagnostic::error(span, format!("`{text}` is not {what}, which `{}` needs", target.name));
        Ok(match target.scalar {
            Scalar::String | Scalar::Inferred => Expr::string(text, span),
            Scalar::Bool => Expr::bool(truth(text).ok_or_else(|| is_not("`true` or `false`"))?, span),
            Scalar::Enum(name) => Expr::identifier(self.schema.member(name, text, span)?.1, span),
            Scalar::Unclear if self.schema.is_member(Name::new(text)) => Expr::identifier(text, span),
            Scalar::Int if let Ok(integer) = text.parse() => Expr::int(integer, span),
            scalar => {
                let wanted = if scalar == Scalar::Int { "an integer" } else { "a number" };
                let Numeral { mut plain, decimal_mark, is_doubtful, .. } =
                    Numeral::read(text).ok_or_else(|| is_not(wanted))?;
                if let Some(mark) = decimal_mark.filter(|_| is_doubtful)
                    && !self.notation.is_decimal(mark, text, scalar == Scalar::Int, span)?
                {
                    plain.retain(|letter| letter != '.');
                }
                match (whole(&plain).filter(|_| scalar != Scalar::Float), plain.parse::<f64>()) {
                    (Some(integer), _) if integer.unsigned_abs() >= LEAST_ROUNDED && plain.contains(['e', 'E']) => {
                        return Err(Diagnostic::error(span, format!("`{text}` may have lost its last digits"))
                            .with_help("save the number with all its digits"));
                    }
                    (Some(integer), _) => Expr::int(integer, span),
                    (None, _) if scalar == Scalar::Int => return Err(is_not("an integer of 64 bits")),
                    (None, Ok(value)) if value.is_finite() => Expr::new(ExprKind::Float(value), span),
                    _ => return Err(is_not(wanted)),
                }
            }
        })
    }
}

/// The members and ranges of a set. The name of a member may have a space in it.
fn parts(text: &str, scalar: Scalar) -> impl Iterator<Item = &str> {
    let inner = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
    let is_separator =
        move |it: char| matches!(it, ',' | ';') || (it.is_whitespace() && !matches!(scalar, Scalar::Enum(_)));
    inner.split(is_separator).map(str::trim).filter(|part| !part.is_empty())
}

fn truth(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "yes" | "y" | "t" | "1" => Some(true),
        "false" | "no" | "n" | "f" | "0" => Some(false),
        _ => None,
    }
}

/// The members that cells give to an enum, in the order in which they first come.
pub fn enum_cases<'t>(cells: impl Iterator<Item = Cell<'t>>, span: Span) -> Result<Expr> {
    let (mut seen, mut cases) = (FxHashSet::default(), Vec::new());
    for (text, span) in cells.map(Cell::label).filter(|(text, _)| !text.is_empty()) {
        if text.contains(['\'', '\n']) || text == "_" {
            let message = format!("`{}` cannot be the name of a member", text.replace('\n', " "));
            return Err(Diagnostic::error(span, message).with_note("a name in MiniZinc has no `'` and no line break"));
        }
        let name = Name::new(&text);
        cases.extend(seen.insert(name).then(|| Expr::identifier(name, span)));
    }
    Ok(Expr::new(ExprKind::Set(cases.into()), span))
}

/// Refuses a last row or column that only adds up the others. Nothing else would tell it from data.
pub fn check_is_no_total(label: Cell) -> Result<()> {
    let text = label.text().to_lowercase();
    if !["total", "totals", "grand total", "sum"].contains(&text.trim_end_matches(':')) {
        return Ok(());
    }
    Err(Diagnostic::error(label.span, format!("`{}` seems to mark totals, which would be read as data", label.text()))
        .with_help("remove them, or if they are data, give them another label"))
}
