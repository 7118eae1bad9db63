//! The one-line form of a value, as `show` and `showDzn` give it.

use crate::eval::float_set::FloatSet;
use crate::eval::value::{EnumCase, Ordinal, Set, Value};
use crate::int_set::{IntSet, write_bound};
use crate::syntax::{Quoted, StringLiteral};
use std::fmt::{self, Display, Formatter};

/// A set with more members than this is written by its ranges.
pub const MOST_LISTED: u64 = 10_000_000;

pub fn show(value: &Value) -> String {
    Shown { value, quote_names: false }.to_string()
}

/// As [`show`], but with quotes round the enum cases that need them, so that the text can be read back.
pub fn show_dzn(value: &Value) -> String {
    Shown { value, quote_names: true }.to_string()
}

struct Shown<'a> {
    value: &'a Value,
    quote_names: bool,
}

impl Shown<'_> {
    fn part<'a>(&self, value: &'a Value) -> Shown<'a> {
        Shown { value, quote_names: self.quote_names }
    }

    fn name(&self, out: &mut Formatter, name: &str) -> fmt::Result {
        if self.quote_names { Quoted(name).fmt(out) } else { out.write_str(name) }
    }

    fn list(&self, out: &mut Formatter, brackets: [&str; 2], values: &[Value]) -> fmt::Result {
        write_list(out, brackets, ", ", values, |out, value| self.part(value).fmt(out))
    }

    fn set(&self, out: &mut Formatter, set: &Set) -> fmt::Result {
        let members = &set.members;
        let listed = members.ranges().iter().map(|&(low, high)| IntSet::range(low, high)).filter(IntSet::is_finite);
        if listed.fold(0, |count: u64, range| count.saturating_add(range.card())) > MOST_LISTED {
            return write_list(out, ["", ""], " union ", members.ranges(), |out, &(low, high)| {
                write!(out, "{}..{}", self.part(&set.ordinal.value(low)), self.part(&set.ordinal.value(high)))
            });
        }
        let separator = match set.ordinal {
            Ordinal::Enum(_) if members.is_finite() => ", ",
            Ordinal::Bool => ",",
            _ if members.is_range() => return members.fmt(out),
            _ if !members.is_finite() => return write_infinite_set(out, members),
            _ => ",",
        };
        write_list(out, ["{", "}"], separator, set.values(), |out, member| self.part(&member).fmt(out))
    }
}

impl Display for Shown<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self.value {
            Value::Absent => out.write_str("<>"),
            Value::Bool(value) => value.fmt(out),
            Value::Int(value) => write_bound(out, *value),
            Value::Enum(enumeration, position) => match enumeration.case(*position) {
                EnumCase::Named(name) => self.name(out, &name),
                EnumCase::Constructed(name, argument) => {
                    self.name(out, &name)?;
                    write!(out, "({})", self.part(&argument))
                }
                EnumCase::Anonymous => write!(out, "to_enum({},{position})", Quoted(&enumeration.name)),
            },
            Value::Float(value) => Float(*value).fmt(out),
            Value::String(text) => StringLiteral(text).fmt(out),
            Value::Set(set) => self.set(out, set),
            Value::FloatSet(set) => write_float_set(out, set),
            Value::Array(array) => self.list(out, ["[", "]"], &array.elements),
            Value::Tuple(fields) => self.list(out, ["(", if fields.len() == 1 { ",)" } else { ")" }], fields),
            Value::Record(fields) => write_list(out, ["(", ")"], ", ", fields.iter(), |out, (name, value)| {
                write!(out, "{}: {}", Quoted(name), self.part(value))
            }),
            Value::Annotation(name, arguments) if arguments.is_empty() => name.fmt(out),
            Value::Annotation(name, arguments) => {
                name.fmt(out)?;
                write_list(out, ["(", ")"], ",", arguments.iter(), |out, value| self.part(value).fmt(out))
            }
        }
    }
}

/// An infinite end is a range of its own, and the members between them are listed.
fn write_infinite_set(out: &mut Formatter, set: &IntSet) -> fmt::Result {
    let parts: Vec<IntSet> = set.ranges().iter().map(|&(low, high)| IntSet::range(low, high)).collect();
    let groups = parts.chunk_by(|left, right| left.is_finite() && right.is_finite());
    write_list(out, ["", ""], " union ", groups, |out, group| match group {
        [end] if !end.is_finite() => end.fmt(out),
        _ => write_list(out, ["{", "}"], ",", group.iter().flat_map(IntSet::iter), |out, member| member.fmt(out)),
    })
}

fn write_float_set(out: &mut Formatter, set: &FloatSet) -> fmt::Result {
    let ranges = set.ranges();
    if ranges.len() != 1 && ranges.iter().all(|(low, high)| low == high) {
        return write_list(out, ["{", "}"], ",", ranges, |out, range| Float(range.0).fmt(out));
    }
    write_list(out, ["", ""], " union ", ranges, |out, &(low, high)| write!(out, "{}..{}", Float(low), Float(high)))
}

pub fn write_list<T>(
    out: &mut Formatter,
    [open, close]: [&str; 2],
    separator: &str,
    items: impl IntoIterator<Item = T>,
    mut write_item: impl FnMut(&mut Formatter, T) -> fmt::Result,
) -> fmt::Result {
    out.write_str(open)?;
    for (position, item) in items.into_iter().enumerate() {
        if position > 0 {
            out.write_str(separator)?;
        }
        write_item(out, item)?;
    }
    out.write_str(close)
}

/// C's `%.16g`, with `.0` after a whole number.
pub struct Float(pub f64);

impl Display for Float {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        const DIGITS: i32 = 16;
        let scientific = format!("{:.*e}", DIGITS as usize - 1, self.0);
        let Some((mantissa, Ok(exponent))) = scientific.split_once('e').map(|(m, e)| (m, e.parse::<i32>())) else {
            return out.write_str(if self.0 < 0.0 { "-infinity" } else { "infinity" });
        };
        if !(-4..DIGITS).contains(&exponent) {
            return write!(out, "{}e{exponent:+03}", mantissa.trim_end_matches('0').trim_end_matches('.'));
        }
        let plain = format!("{:.*}", (DIGITS - 1 - exponent) as usize, self.0);
        let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
        write!(out, "{whole}.{:0<1}", fraction.trim_end_matches('0'))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_have_sixteen_digits() {
        let cases = [
            (1.0, "1.0"),
            (-0.0, "-0.0"),
            (0.1 + 0.2, "0.3"),
            (1.0 / 3.0, "0.3333333333333333"),
            (1e15, "1000000000000000.0"),
            (1e20, "1e+20"),
            (1.5e-7, "1.5e-07"),
            (123456789012345680.0, "1.234567890123457e+17"),
            (f64::NEG_INFINITY, "-infinity"),
        ];
        for (value, text) in cases {
            assert_eq!(show(&Value::Float(value)), text);
        }
    }
}
