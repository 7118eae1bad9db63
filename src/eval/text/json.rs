//! Values in MiniZinc's JSON form.

use crate::eval::text::show::{Float, MOST_LISTED, show, write_list};
use crate::eval::value::{EnumCase, Ordinal, Set, Value};
use crate::syntax::ast::Name;
use std::fmt::{self, Display, Formatter};

pub fn show_json(value: &Value) -> String {
    Json(value).to_string()
}

/// One solution of `--output-mode json`, with a line break at its end.
pub fn json_solution(assignments: &[(Name, Value)]) -> String {
    let line = |(name, value): &(Name, Value)| format!("  {} : {}", json_string(name), Json(value));
    format!("{{\n{}\n}}\n", assignments.iter().map(line).collect::<Vec<_>>().join(",\n"))
}

pub fn json_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

struct Json<'a>(&'a Value);

impl Display for Json<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self.0 {
            Value::Absent => out.write_str("null"),
            Value::Bool(_) | Value::Int(_) | Value::Float(_) => out.write_str(&show(self.0)),
            Value::Enum(enumeration, position) => match enumeration.case(*position) {
                EnumCase::Named(name) => write!(out, r#"{{"e":{}}}"#, json_string(&name)),
                EnumCase::Constructed(name, argument) => {
                    write!(out, r#"{{ "c" : {}, "e" : {}}}"#, json_string(&name), Json(&argument))
                }
                EnumCase::Anonymous => write!(out, r#"{{"e":{}, "i":{position}}}"#, json_string(&enumeration.name)),
            },
            Value::String(text) => out.write_str(&json_string(text)),
            Value::Set(set) if matches!(set.ordinal, Ordinal::Enum(_)) && set.members.card() <= MOST_LISTED => {
                write_list(out, [r#"{"set":["#, "]}"], ", ", set.values(), |out, member| Json(&member).fmt(out))
            }
            Value::Set(set) if matches!(set.ordinal, Ordinal::Enum(_)) && set.members.is_finite() => {
                write_ranges(out, set.members.ranges(), |bound| show_json(&set.ordinal.value(bound)))
            }
            Value::Set(set) => write_ranges(out, set.members.ranges(), |bound| show(&Value::Int(bound))),
            Value::FloatSet(set) => write_ranges(out, set.ranges(), Float),
            Value::Array(array) if array.elements.is_empty() && !has_few_empty_rows(&array.index_sets) => {
                out.write_str("[]")
            }
            Value::Array(array) => write_nested(out, &array.index_sets, &array.elements),
            Value::Tuple(fields) => write_list(out, ["[", "]"], ", ", fields.iter(), |out, field| Json(field).fmt(out)),
            Value::Record(fields) => write_list(out, ["{", "}"], ", ", fields.iter(), |out, (name, value)| {
                write!(out, "{}: {}", json_string(name), Json(value))
            }),
            Value::Annotation(..) => out.write_str(&json_string(&show(self.0))),
        }
    }
}

fn write_ranges<T: Copy + PartialEq, Text: Display>(
    out: &mut Formatter,
    ranges: &[(T, T)],
    text: impl Fn(T) -> Text,
) -> fmt::Result {
    write_list(out, [r#"{ "set" : ["#, "]}"], ",", ranges, |out, &(low, high)| {
        if low == high { text(low).fmt(out) } else { write!(out, "[{},{}]", text(low), text(high)) }
    })
}

/// Whether an array without elements has rows, and few enough to write.
fn has_few_empty_rows(index_sets: &[Set]) -> bool {
    let sizes = index_sets.iter().map(|set| set.members.card());
    !index_sets[0].members.is_empty() && sizes.take_while(|size| *size > 0).fold(1, u64::saturating_mul) <= MOST_LISTED
}

/// A level of brackets for each dimension.
fn write_nested(out: &mut Formatter, index_sets: &[Set], elements: &[Value]) -> fmt::Result {
    let Some((outer, inner)) = index_sets.split_first() else { return Json(&elements[0]).fmt(out) };
    let parts = outer.members.card() as usize;
    let size = elements.len().checked_div(parts).unwrap_or(0);
    write_list(out, ["[", "]"], ", ", 0..parts, |out, part| write_nested(out, inner, &elements[part * size..][..size]))
}
