//! The values of a solution, which unlike the evaluator's can leave its thread.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Index;
use std::sync::Arc;

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::eval::{self, EnumCase, MOST_LISTED, Ordinal};
use crate::syntax::ast::Name;
use crate::value::{Array, EnumMember, Set, Value};

/// A solution's values by name. `values["q"]` panics if there is no such name. A clone is cheap.
#[derive(Clone, Default, PartialEq)]
pub struct Values(Option<Arc<[(&'static str, Value)]>>);

impl Values {
    pub(super) fn of(assignments: &[(Name, eval::Value)]) -> Result<Values> {
        if assignments.is_empty() {
            return Ok(Values::default());
        }
        let values = each(assignments, |(name, value)| Ok((name.as_str(), exported(value)?)))?;
        Ok(Values(Some(values.into())))
    }

    /// The value of a declaration.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// Each name with its value, in the order in which MiniZinc prints them.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        self.0.as_deref().unwrap_or_default().iter().map(|(name, value)| (*name, value))
    }
}

impl Index<&str> for Values {
    type Output = Value;

    fn index(&self, name: &str) -> &Value {
        self.get(name).unwrap_or_else(|| panic!("the solution has no value for `{name}`; is `output_values` set?"))
    }
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

/// Unlike `collect`, it allocates once, which counts where solutions come by the thousand.
fn each<T, U>(items: &[T], export: impl Fn(&T) -> Result<U>) -> Result<Vec<U>> {
    let mut exports = Vec::with_capacity(items.len());
    for item in items {
        exports.push(export(item)?);
    }
    Ok(exports)
}

fn exported(value: &eval::Value) -> Result<Value> {
    Ok(match value {
        eval::Value::Absent => Value::Absent,
        eval::Value::Bool(truth) => Value::Bool(*truth),
        eval::Value::Int(number) => Value::Int(*number),
        eval::Value::Float(number) => Value::Float(*number),
        eval::Value::String(text) => Value::String(text.to_string()),
        eval::Value::Enum(enumeration, position) => Value::Member(match enumeration.case(*position) {
            EnumCase::Named(name) => EnumMember::Named(name.to_string()),
            EnumCase::Constructed(name, argument) => {
                EnumMember::Constructed(name.to_string(), exported(&argument)?.into())
            }
            EnumCase::Anonymous => EnumMember::Anonymous(enumeration.name.to_string(), *position),
        }),
        eval::Value::Set(set) => Value::Set(exported_set(set)?),
        eval::Value::FloatSet(set) => Value::Set(Set::Floats(set.ranges().iter().map(|it| it.0..=it.1).collect())),
        eval::Value::Array(array) => Value::Array(Array {
            index_sets: each(&array.index_sets, exported_set)?,
            elements: each(&array.elements, exported)?,
        }),
        eval::Value::Tuple(fields) => Value::Tuple(each(fields, exported)?),
        eval::Value::Record(fields) => Value::Record(each(fields, |it| Ok((it.0.to_string(), exported(&it.1)?)))?),
        eval::Value::Annotation(name, arguments) => Value::Annotation(name.to_string(), each(arguments, exported)?),
    })
}

fn exported_set(set: &eval::Set) -> Result<Set> {
    match set.ordinal {
        Ordinal::Int => Ok(Set::Ints(set.members.ranges().iter().map(|it| it.0..=it.1).collect())),
        _ if set.members.card() > MOST_LISTED => {
            Err(Diagnostic::error(Span::NONE, format!("a set in the solution has over {MOST_LISTED} members to list")))
        }
        _ => set.values().map(|member| exported(&member)).collect::<Result<_>>().map(Set::Members),
    }
}

/// Tells the values of two solutions of one model apart. Their names and types are the same.
pub(super) struct Contents<'a>(pub &'a [(Name, eval::Value)]);

impl Hash for Contents<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|(_, value)| hash(value, state));
    }
}

fn hash(value: &eval::Value, state: &mut impl Hasher) {
    fn all(values: &[eval::Value], state: &mut impl Hasher) {
        values.len().hash(state);
        values.iter().for_each(|value| hash(value, state));
    }
    matches!(value, eval::Value::Absent).hash(state);
    match value {
        eval::Value::Absent => {}
        eval::Value::Bool(truth) => truth.hash(state),
        eval::Value::Int(number) | eval::Value::Enum(_, number) => number.hash(state),
        eval::Value::Float(number) => number.to_bits().hash(state),
        eval::Value::String(text) => text.hash(state),
        eval::Value::Set(set) => set.members.ranges().hash(state),
        eval::Value::Array(array) => {
            array.index_sets.iter().for_each(|set| set.members.ranges().hash(state));
            all(&array.elements, state);
        }
        eval::Value::Tuple(fields) => all(fields, state),
        eval::Value::Record(fields) => Contents(fields).hash(state),
        eval::Value::FloatSet(_) | eval::Value::Annotation(..) => eval::show(value).hash(state),
    }
}
