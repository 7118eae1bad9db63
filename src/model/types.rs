//! The types of expressions, and the order in which one converts to another.

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::syntax::ast::Name;
use std::fmt;
use std::rc::Rc;

const MOST_PARTS: usize = 10_000;

/// The enum that an integer belongs to, if any.
pub type Tag = Option<Name>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    /// An array, tuple or record is a variable if any part of it is.
    pub is_var: bool,
    pub is_optional: bool,
    pub kind: Kind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Of `<>`, `_` and the elements of `[]`: it converts to anything.
    Bottom,
    Bool,
    Int(Tag),
    Float,
    String,
    Ann,
    Set(Rc<Kind>),
    Array(Rc<ArrayType>),
    Struct(Rc<StructType>),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct ArrayType {
    pub dimensions: Vec<Tag>,
    pub element: Type,
}

/// A tuple, or a record with its fields sorted by name.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct StructType {
    pub names: Option<Vec<Name>>,
    pub fields: Vec<Type>,
    /// See [`Type::parts`].
    parts: usize,
}

/// What each conversion adds to the cost of a call; the cheapest overload wins.
pub mod cost {
    pub const TYPE_VARIABLE: u32 = 1;
    pub const FORGET_ENUM: u32 = 4;
    pub const TO_VAR: u32 = 16;
    pub const TO_OPTIONAL: u32 = 64;
    pub const BOOL_TO_INT: u32 = 256;
    pub const ASSUME_ENUM: u32 = 1024;
    pub const INT_TO_FLOAT: u32 = 4096;
    pub const SET_TO_ARRAY: u32 = 16384;
}

impl Type {
    pub const BOTTOM: Type = Type::fixed(Kind::Bottom);
    pub const BOOL: Type = Type::fixed(Kind::Bool);
    pub const INT: Type = Type::fixed(Kind::Int(None));
    pub const FLOAT: Type = Type::fixed(Kind::Float);
    pub const STRING: Type = Type::fixed(Kind::String);
    pub const ANN: Type = Type::fixed(Kind::Ann);

    pub const fn fixed(kind: Kind) -> Type {
        Type { is_var: false, is_optional: false, kind }
    }

    pub fn new(is_var: bool, kind: Kind) -> Type {
        Type { is_var, is_optional: false, kind }
    }

    pub fn set(member: Kind) -> Type {
        Type::fixed(Kind::Set(Rc::new(member)))
    }

    pub fn array(dimensions: Vec<Tag>, element: Type) -> Type {
        Type::new(element.is_var, Kind::Array(Rc::new(ArrayType { dimensions, element })))
    }

    pub fn list(element: Type) -> Type {
        Type::array(vec![None], element)
    }

    pub fn structure(names: Option<Vec<Name>>, fields: Vec<Type>) -> Type {
        let parts = fields.iter().fold(fields.len(), |count, field| count.saturating_add(field.parts()));
        Type::new(fields.iter().any(|field| field.is_var), Kind::Struct(Rc::new(StructType { names, fields, parts })))
    }

    /// How many types stand inside this one when it is written out.
    fn parts(&self) -> usize {
        match &self.kind {
            Kind::Array(array) => array.element.parts().saturating_add(1),
            Kind::Struct(structure) => structure.parts,
            _ => 0,
        }
    }

    /// Types share their parts, so a few lines can make one that is too large to walk.
    pub fn check_size(&self, span: Span) -> Result<()> {
        if self.parts() <= MOST_PARTS {
            return Ok(());
        }
        Err(Diagnostic::error(span, format!("this type has more than {MOST_PARTS} parts, which is too many")))
    }

    pub fn as_array(&self) -> Option<&ArrayType> {
        if let Kind::Array(array) = &self.kind { Some(array) } else { None }
    }

    pub fn as_struct(&self) -> Option<&StructType> {
        if let Kind::Struct(structure) = &self.kind { Some(structure) } else { None }
    }

    /// The type of the elements of an array, or else the type itself.
    pub fn element(&self) -> &Type {
        self.as_array().map_or(self, |array| &array.element)
    }

    /// The enum of an integer, or of the integers in a set or array.
    pub fn tag(&self) -> Tag {
        self.kind.tag()
    }

    pub fn is_plain_bool(&self) -> bool {
        self.kind == Kind::Bool && !self.is_optional
    }

    pub fn with_optional(mut self, is_optional: bool) -> Type {
        self.is_optional = is_optional;
        self
    }

    /// The same type with every part fixed, or with every part a variable that can be one.
    pub fn with_var(&self, is_var: bool) -> Type {
        let changed = match &self.kind {
            Kind::Array(array) => Type::array(array.dimensions.clone(), array.element.with_var(is_var)),
            Kind::Struct(structure) => {
                let fields = structure.fields.iter().map(|field| field.with_var(is_var)).collect();
                Type::structure(structure.names.clone(), fields)
            }
            kind => Type::new(is_var && kind.can_vary(), kind.clone()),
        };
        changed.with_optional(self.is_optional)
    }

    /// The same type, made a variable if `condition` holds.
    pub fn var_if(self, condition: bool) -> Type {
        if condition { self.with_var(true) } else { self }
    }

    /// Whether a decision can choose between values of this type.
    pub fn can_vary(&self) -> bool {
        self.kind.can_vary()
    }

    /// The least type that both convert to.
    pub fn join(&self, other: &Type) -> Option<Type> {
        let joined = match (&self.kind, &other.kind) {
            (Kind::Bottom, _) => other.clone().var_if(self.is_var),
            (_, Kind::Bottom) => self.clone().var_if(other.is_var),
            (Kind::Array(a), Kind::Array(b)) if a.dimensions.len() == b.dimensions.len() => {
                let dimensions = match (&a.element.kind, &b.element.kind) {
                    (Kind::Bottom, _) => b.dimensions.clone(),
                    (_, Kind::Bottom) => a.dimensions.clone(),
                    _ => a.dimensions.iter().zip(&b.dimensions).map(|(a, b)| a.filter(|_| a == b)).collect(),
                };
                Type::array(dimensions, a.element.join(&b.element)?)
            }
            (Kind::Set(_), Kind::Array(_)) => self.set_as_list()?.join(other)?,
            (Kind::Array(_), Kind::Set(_)) => self.join(&other.set_as_list()?)?,
            (Kind::Struct(a), Kind::Struct(b)) if a.has_fields_of(b) => {
                let fields = a.fields.iter().zip(&b.fields).map(|(a, b)| a.join(b)).collect::<Option<_>>()?;
                Type::structure(a.names.clone(), fields)
            }
            (a, b) => Type::new(self.is_var || other.is_var, a.join(b)?),
        };
        Some(joined.with_optional(self.is_optional || other.is_optional))
    }

    /// The array that a fixed set converts to.
    pub fn set_as_list(&self) -> Option<Type> {
        match &self.kind {
            Kind::Set(member) if !self.is_var && !self.is_optional => Some(Type::list(Type::fixed((**member).clone()))),
            _ => None,
        }
    }

    /// What it costs to use a value of this type as a `target`, if that is allowed.
    pub fn conversion_cost(&self, target: &Type) -> Option<u32> {
        if (self.is_var && !target.is_var) || (self.is_optional && !target.is_optional) {
            return None;
        }
        let optional = if target.is_optional && !self.is_optional { cost::TO_OPTIONAL } else { 0 };
        let rest = match (&self.kind, &target.kind) {
            (Kind::Array(from), Kind::Array(to)) if from.dimensions.len() == to.dimensions.len() => {
                let changed = from.dimensions.iter().zip(&to.dimensions).filter(|(from, to)| from != to).count();
                changed as u32 * cost::FORGET_ENUM + from.element.conversion_cost(&to.element)?
            }
            (Kind::Set(_), Kind::Array(_)) => cost::SET_TO_ARRAY + self.set_as_list()?.conversion_cost(target)?,
            (Kind::Struct(from), Kind::Struct(to)) if from.has_fields_of(to) => {
                from.fields.iter().zip(&to.fields).map(|(from, to)| from.conversion_cost(to)).sum::<Option<u32>>()?
            }
            (from, to) => from.conversion_cost(to)? + if target.is_var && !self.is_var { cost::TO_VAR } else { 0 },
        };
        Some(optional + rest)
    }
}

impl Kind {
    pub fn tag(&self) -> Tag {
        match self {
            Kind::Int(tag) => *tag,
            Kind::Set(member) => member.tag(),
            Kind::Array(array) => array.element.tag(),
            _ => None,
        }
    }

    /// Whether it is an integer or converts to one.
    pub fn is_integral(&self) -> bool {
        matches!(self, Kind::Bottom | Kind::Bool | Kind::Int(_))
    }

    pub fn is_numeric(&self) -> bool {
        self.is_integral() || *self == Kind::Float
    }

    fn can_vary(&self) -> bool {
        match self {
            Kind::String | Kind::Ann => false,
            Kind::Set(member) => member.is_integral(),
            Kind::Array(array) => array.element.can_vary(),
            Kind::Struct(structure) => structure.fields.iter().all(Type::can_vary),
            _ => true,
        }
    }

    fn join(&self, other: &Kind) -> Option<Kind> {
        Some(match (self, other) {
            (a, b) if a == b => a.clone(),
            (Kind::Bottom, kind) | (kind, Kind::Bottom) => kind.clone(),
            (Kind::Set(a), Kind::Set(b)) => Kind::Set(Rc::new(a.join(b)?)),
            (a, b) if a.is_integral() && b.is_integral() => Kind::Int(None),
            (a, b) if a.is_numeric() && b.is_numeric() => Kind::Float,
            _ => return None,
        })
    }

    fn conversion_cost(&self, target: &Kind) -> Option<u32> {
        Some(match (self, target) {
            (from, to) if from == to => 0,
            (Kind::Bottom, Kind::Float) => 1,
            (Kind::Bottom, _) => 0,
            (Kind::Int(Some(_)), Kind::Int(None)) => cost::FORGET_ENUM,
            (Kind::Int(None), Kind::Int(Some(_))) => cost::ASSUME_ENUM,
            (Kind::Bool, Kind::Int(None)) => cost::BOOL_TO_INT,
            (Kind::Int(_), Kind::Float) => cost::INT_TO_FLOAT,
            (Kind::Bool, Kind::Float) => cost::BOOL_TO_INT + cost::INT_TO_FLOAT,
            (Kind::Set(from), Kind::Set(to)) => from.conversion_cost(to)?,
            _ => return None,
        })
    }
}

impl StructType {
    pub fn has_fields_of(&self, other: &StructType) -> bool {
        self.names == other.names && self.fields.len() == other.fields.len()
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let is_compound = matches!(self.kind, Kind::Array(_) | Kind::Struct(_));
        let inst = if self.is_var && !is_compound { "var " } else { "" };
        write!(out, "{inst}{}{}", if self.is_optional { "opt " } else { "" }, self.kind)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let name = |tag: &Tag| tag.map_or("int", Name::as_str);
        match self {
            Kind::Bottom => out.write_str("_"),
            Kind::Bool => out.write_str("bool"),
            Kind::Int(tag) => out.write_str(name(tag)),
            Kind::Float => out.write_str("float"),
            Kind::String => out.write_str("string"),
            Kind::Ann => out.write_str("ann"),
            Kind::Set(member) => write!(out, "set of {member}"),
            Kind::Array(array) => {
                let dimensions: Vec<_> = array.dimensions.iter().map(name).collect();
                write!(out, "array[{}] of {}", dimensions.join(", "), array.element)
            }
            Kind::Struct(structure) => {
                let field = |(position, field): (usize, &Type)| match &structure.names {
                    Some(names) => format!("{field}: {}", names[position]),
                    None => field.to_string(),
                };
                let fields: Vec<_> = structure.fields.iter().enumerate().map(field).collect();
                write!(out, "{}({})", if structure.names.is_some() { "record" } else { "tuple" }, fields.join(", "))
            }
        }
    }
}
