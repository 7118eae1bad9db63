//! Fixed values that carry their own types, so that they can be shown or written back as expressions.

use crate::eval::float_set::FloatSet;
use crate::int_set::IntSet;
use crate::syntax::ast::Name;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Absent,
    Bool(bool),
    /// `i64::MAX` and `i64::MIN` are the infinities.
    Int(i64),
    /// A case of an enum, by its position from 1.
    Enum(Rc<Enumeration>, i64),
    Float(f64),
    String(Rc<str>),
    Set(Rc<Set>),
    FloatSet(Rc<FloatSet>),
    Array(Rc<Array>),
    Tuple(Rc<[Value]>),
    /// The fields are sorted by name.
    Record(Rc<[(Name, Value)]>),
    Annotation(Name, Rc<[Value]>),
}

/// What the integers of a set stand for.
#[derive(Clone, Debug, PartialEq)]
pub enum Ordinal {
    Int,
    Bool,
    Enum(Rc<Enumeration>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Set {
    pub members: IntSet,
    pub ordinal: Ordinal,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    /// A range for each dimension.
    pub index_sets: Vec<Set>,
    /// Row-major.
    pub elements: Vec<Value>,
}

/// An enum, whose cases are numbered from 1 through all its parts.
#[derive(Debug)]
pub struct Enumeration {
    pub name: Name,
    pub parts: Vec<EnumPart>,
}

#[derive(Debug)]
pub enum EnumPart {
    Names(Rc<[Name]>),
    /// `C(arguments)`.
    Constructor(Name, Set),
    /// So many cases without names, which are written `to_enum(E, position)`.
    Anonymous(u64),
}

/// How one case of an enum is written.
#[derive(Debug)]
pub enum EnumCase {
    Named(Name),
    Constructed(Name, Value),
    /// Also a position that the enum does not have.
    Anonymous,
}

impl Value {
    /// The number that an integer, a Boolean or a case of an enum stands for.
    pub fn as_int(&self) -> Option<i64> {
        match *self {
            Value::Int(value) | Value::Enum(_, value) => Some(value),
            Value::Bool(value) => Some(i64::from(value)),
            _ => None,
        }
    }

    pub fn set(members: IntSet, ordinal: Ordinal) -> Value {
        Value::Set(Rc::new(Set { members, ordinal }))
    }

    /// An array indexed from 1.
    pub fn list(elements: Vec<Value>) -> Value {
        let index_set = Set { members: IntSet::range(1, elements.len() as i64), ordinal: Ordinal::Int };
        Value::Array(Rc::new(Array { index_sets: vec![index_set], elements }))
    }

    pub fn ordinal(&self) -> Ordinal {
        match self {
            Value::Bool(_) => Ordinal::Bool,
            Value::Enum(enumeration, _) => Ordinal::Enum(enumeration.clone()),
            _ => Ordinal::Int,
        }
    }
}

impl Ordinal {
    pub fn value(&self, number: i64) -> Value {
        match self {
            Ordinal::Int => Value::Int(number),
            Ordinal::Bool => Value::Bool(number != 0),
            Ordinal::Enum(enumeration) => Value::Enum(enumeration.clone(), number),
        }
    }
}

impl Set {
    /// The members in ascending order.
    pub fn values(&self) -> impl Iterator<Item = Value> + '_ {
        self.members.iter().map(|number| self.ordinal.value(number))
    }
}

impl EnumPart {
    pub fn card(&self) -> u64 {
        match self {
            EnumPart::Names(names) => names.len() as u64,
            EnumPart::Constructor(_, arguments) => arguments.members.card(),
            EnumPart::Anonymous(count) => *count,
        }
    }
}

impl Enumeration {
    /// The number of cases in the first `parts` parts.
    pub fn cases_before(&self, parts: usize) -> i64 {
        self.parts[..parts].iter().map(|part| part.card() as i64).sum()
    }

    pub fn card(&self) -> i64 {
        self.cases_before(self.parts.len())
    }

    pub fn case(&self, position: i64) -> EnumCase {
        let Ok(mut rank) = u64::try_from(position.saturating_sub(1)) else { return EnumCase::Anonymous };
        for part in &self.parts {
            if rank < part.card() {
                return match part {
                    EnumPart::Names(names) => EnumCase::Named(names[rank as usize]),
                    EnumPart::Constructor(name, set) => (set.members.nth(rank))
                        .map_or(EnumCase::Anonymous, |member| EnumCase::Constructed(*name, set.ordinal.value(member))),
                    EnumPart::Anonymous(_) => EnumCase::Anonymous,
                };
            }
            rank -= part.card();
        }
        EnumCase::Anonymous
    }
}

impl PartialEq for Enumeration {
    fn eq(&self, other: &Enumeration) -> bool {
        self.name == other.name
    }
}
