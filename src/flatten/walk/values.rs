//! Between data, whose types are known apart from them, and values, which carry theirs.

use crate::diagnostics::{Span, check_stack};
use crate::eval::{Array, Evaluated, Ordinal, Set, Value};
use crate::flatten::datum::Datum;
use crate::flatten::walk::evaluator::Evaluator;
use crate::int_set::IntSet;
use crate::model::types::{Kind, Type};
use crate::syntax::ast::Name;
use std::rc::Rc;

impl From<&Value> for Datum {
    fn from(value: &Value) -> Datum {
        let each = |values: &[Value]| values.iter().map(Datum::from).collect::<Vec<_>>();
        match value {
            Value::Absent => Datum::Absent,
            Value::Bool(value) => Datum::Bool(*value),
            Value::Int(value) | Value::Enum(_, value) => Datum::Int(*value),
            Value::Float(value) => Datum::Float(*value),
            Value::String(text) => text.to_string().into(),
            Value::Set(set) => set.members.clone().into(),
            Value::FloatSet(set) => Datum::FloatSet(set.clone()),
            Value::Array(array) => {
                Datum::array(array.index_sets.iter().map(|set| set.members.bounds()).collect(), each(&array.elements))
            }
            Value::Tuple(fields) => Datum::Struct(Rc::new(each(fields))),
            Value::Record(fields) => Datum::Struct(Rc::new(fields.iter().map(|field| Datum::from(&field.1)).collect())),
            Value::Annotation(name, arguments) => Datum::Annotation(Rc::new((*name, each(arguments)))),
        }
    }
}

impl Evaluator {
    /// What the numbers of a type, or of the members of a set type, stand for.
    pub fn ordinal(&mut self, kind: &Kind) -> Evaluated<Ordinal> {
        Ok(match kind {
            Kind::Bool => Ordinal::Bool,
            Kind::Int(Some(name)) => Ordinal::Enum(self.enumeration(*name)?),
            Kind::Set(member) => self.ordinal(member)?,
            _ => Ordinal::Int,
        })
    }

    pub fn index_sets(&mut self, ranges: &[(i64, i64)], ty: &Type) -> Evaluated<Vec<Set>> {
        let tags = ty.as_array().map_or(&[][..], |array| &array.dimensions);
        let dimensions = 0..ranges.len().max(tags.len());
        let set = |dimension: usize| {
            let (low, high) = ranges.get(dimension).copied().unwrap_or((1, 0));
            Ok(Set {
                members: IntSet::range(low, high),
                ordinal: self.ordinal(&Kind::Int(tags.get(dimension).copied().flatten()))?,
            })
        };
        dimensions.map(set).collect()
    }

    /// What is not fixed becomes the atom `_`, which is good for a message at least.
    pub fn fixed_value(&mut self, datum: &Datum, ty: &Type) -> Evaluated<Value> {
        if let Some(parts) = datum.parts() {
            check_stack(Span::NONE)?;
            self.builder.budget.allocate::<Value>(parts.len())?;
        }
        Ok(match datum {
            Datum::Absent => Value::Absent,
            Datum::Bool(value) => Value::Bool(*value),
            Datum::Int(value) => self.ordinal(&ty.kind)?.value(*value),
            Datum::Float(value) => Value::Float(*value),
            Datum::String(text) => {
                self.builder.budget.allocate::<u8>(text.len())?;
                Value::String(text.as_str().into())
            }
            Datum::Set(set) => Value::set((**set).clone(), self.ordinal(&ty.kind)?),
            Datum::FloatSet(set) => Value::FloatSet(set.clone()),
            Datum::Array(array) => {
                let holds_integers = ty.element().kind == Kind::Int(None);
                let mut elements = Vec::with_capacity(array.elements.len());
                for element in array.elements.iter() {
                    match element {
                        Datum::Int(value) if holds_integers => elements.push(Value::Int(*value)),
                        _ => elements.push(self.fixed_value(element, ty.element())?),
                    }
                }
                Value::Array(Rc::new(Array { index_sets: self.index_sets(&array.index_sets, ty)?, elements }))
            }
            Datum::Struct(fields) => {
                let (structure, unknown) = (ty.as_struct(), Type::BOTTOM);
                let type_at = |position: usize| structure.map_or(&unknown, |structure| &structure.fields[position]);
                let values =
                    fields.iter().enumerate().map(|(position, field)| self.fixed_value(field, type_at(position)));
                let values = values.collect::<Evaluated<Vec<_>>>()?;
                match structure.and_then(|structure| structure.names.as_ref()) {
                    Some(names) => Value::Record(names.iter().copied().zip(values).collect()),
                    None => Value::Tuple(values.into()),
                }
            }
            Datum::Annotation(annotation) => {
                let arguments = annotation.1.iter().map(|argument| self.fixed_value(argument, &Type::BOTTOM));
                Value::Annotation(annotation.0, arguments.collect::<Evaluated<_>>()?)
            }
            open => match self.builder.settled(open) {
                Some(fixed) => self.fixed_value(&fixed, ty)?,
                None => {
                    self.has_shown_variable = true;
                    Value::Annotation(Name::new("_"), Rc::default())
                }
            },
        })
    }
}
