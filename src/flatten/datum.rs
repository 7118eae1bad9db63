//! What an expression evaluates to: a fixed value, or one made of flat variables.

use crate::eval::arithmetic::{add, multiply, to_float};
use crate::eval::{Evaluated, Fault, FloatSet};
use crate::flat::{Atom, Literal, Operand, VarId};
use crate::flatten::float_sum::FloatSum;
use crate::flatten::sum::Sum;
use crate::int_set::IntSet;
use crate::syntax::ast::Name;
use smallvec::{SmallVec, smallvec};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// Each of them takes a range of its own.
const MOST_INTEGERS_AS_FLOATS: u64 = 1_000_000;

/// The most elements in one array, and the most possible members of one set variable.
pub const MOST_ELEMENTS: u64 = 50_000_000;

/// Equality is that of the representations: equal data are equal in every solution, but not the other way round.
#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Absent,
    /// `_`, until a type says what variable it is.
    Anonymous,
    Bool(bool),
    Int(i64),
    Float(f64),
    String(Rc<String>),
    Set(Rc<IntSet>),
    FloatSet(Rc<FloatSet>),
    Array(Rc<Array>),
    Struct(Rc<Vec<Datum>>),
    Annotation(Rc<(Name, Vec<Datum>)>),
    /// A Boolean.
    Atom(Atom),
    /// An integer: the variable plus the offset.
    Var(VarId, i64),
    Sum(Rc<Sum>),
    /// The possible members in ascending order, each with whether it is one.
    VarSet(Rc<Vec<(i64, Literal)>>),
    Optional(Rc<Optional>),
    /// A float: an integer that is not fixed, over a positive denominator.
    Fraction(Rc<(Datum, i64)>),
    /// Any other float that is not fixed.
    FloatSum(Rc<FloatSum>),
}

/// The first and last index of each dimension.
pub type IndexSets = SmallVec<[(i64, i64); 2]>;

#[derive(Debug, PartialEq, Hash)]
pub struct Array {
    pub index_sets: IndexSets,
    /// Row-major.
    pub elements: Rc<Vec<Datum>>,
}

#[derive(Debug, PartialEq, Hash)]
pub struct Optional {
    pub occurs: Literal,
    pub value: Datum,
    /// Whether the value is 0 or false whenever it does not occur.
    pub is_zeroed: bool,
}

pub fn check_size(count: u64) -> Evaluated<usize> {
    match count {
        0..=MOST_ELEMENTS => Ok(count as usize),
        u64::MAX => Err(Fault::error("this has infinitely many elements")),
        _ => Err(Fault::error(format!("this has more than {MOST_ELEMENTS} elements, which is too many"))),
    }
}

pub fn range_length((low, high): (i64, i64)) -> u64 {
    IntSet::range(low, high).card()
}

pub fn element_count(index_sets: &[(i64, i64)]) -> u64 {
    index_sets.iter().fold(1, |count, &range| count.saturating_mul(range_length(range)))
}

impl Array {
    /// The position of an element, if its indices are fixed and in range.
    pub fn fixed_position(&self, indices: &[Datum]) -> Option<usize> {
        let position =
            indices.iter().zip(&self.index_sets).try_fold(0usize, |outer, (index, &(low, high))| match *index {
                Datum::Int(index) if low <= index && index <= high => outer
                    .checked_mul((high.abs_diff(low) as usize).checked_add(1)?)?
                    .checked_add(index.abs_diff(low) as usize),
                _ => None,
            });
        position.filter(|position| *position < self.elements.len())
    }
}

impl From<Literal> for Datum {
    #[inline]
    fn from(literal: Literal) -> Datum {
        match literal {
            Literal::Const(value) => Datum::Bool(value),
            Literal::Atom(atom) => Datum::Atom(atom),
        }
    }
}

impl From<Operand> for Datum {
    fn from(operand: Operand) -> Datum {
        match operand {
            Operand::Const(value) => Datum::Int(value),
            Operand::Var(var) => Datum::Var(var, 0),
        }
    }
}

impl From<IntSet> for Datum {
    fn from(set: IntSet) -> Datum {
        Datum::Set(Rc::new(set))
    }
}

impl From<String> for Datum {
    fn from(text: String) -> Datum {
        Datum::String(Rc::new(text))
    }
}

impl Datum {
    pub fn array(index_sets: IndexSets, elements: impl Into<Rc<Vec<Datum>>>) -> Datum {
        Datum::Array(Rc::new(Array { index_sets, elements: elements.into() }))
    }

    /// An array indexed from 1.
    pub fn list(elements: Vec<Datum>) -> Datum {
        Datum::array(smallvec![(1, elements.len() as i64)], elements)
    }

    pub fn optional(occurs: Literal, value: Datum, is_zeroed: bool) -> Datum {
        match occurs {
            Literal::Const(true) => value,
            Literal::Const(false) => Datum::Absent,
            Literal::Atom(_) => Datum::Optional(Rc::new(Optional { occurs, value, is_zeroed })),
        }
    }

    /// The set of ascending `members`, which is fixed if all their literals are.
    pub fn var_set(mut members: Vec<(i64, Literal)>) -> Datum {
        members.retain(|member| member.1 != Literal::FALSE);
        if members.iter().all(|member| member.1 == Literal::TRUE) {
            return members.iter().map(|member| member.0).collect::<IntSet>().into();
        }
        Datum::VarSet(Rc::new(members))
    }

    /// The fault for a datum that the types should have ruled out, or that is not fixed.
    #[cold]
    pub fn is_not(&self, expected: &str) -> Fault {
        match self {
            Datum::Absent => Fault::undefined(format!("expected {expected}, found `<>`")),
            Datum::Anonymous => Fault::error("the type of `_` is not known here"),
            _ => Fault::error(format!("expected {expected} here")),
        }
    }

    #[inline]
    pub fn as_int(&self) -> Evaluated<i64> {
        match *self {
            Datum::Int(value) => Ok(value),
            Datum::Bool(value) => Ok(i64::from(value)),
            _ => Err(self.is_not("a fixed integer")),
        }
    }

    pub fn as_float(&self) -> Evaluated<f64> {
        match self {
            Datum::Float(value) => Ok(*value),
            Datum::Fraction(_) | Datum::FloatSum(_) => Err(self.is_not("a fixed float")),
            _ => self.as_int().map(to_float),
        }
    }

    #[inline]
    pub fn as_literal(&self) -> Evaluated<Literal> {
        match *self {
            Datum::Bool(value) => Ok(Literal::Const(value)),
            Datum::Atom(atom) => Ok(Literal::Atom(atom)),
            _ => Err(self.is_not("a Boolean")),
        }
    }

    pub fn as_str(&self) -> Evaluated<&str> {
        if let Datum::String(text) = self { Ok(text) } else { Err(self.is_not("a string")) }
    }

    pub fn as_set(&self) -> Evaluated<&Rc<IntSet>> {
        if let Datum::Set(set) = self { Ok(set) } else { Err(self.is_not("a fixed set of integers")) }
    }

    /// A set of integers keeps its members, and gains none between them.
    pub fn as_float_set(&self) -> Evaluated<Rc<FloatSet>> {
        if let Datum::FloatSet(set) = self {
            return Ok(set.clone());
        }
        let integers = self.as_set()?;
        if !integers.is_finite() || integers.card() > MOST_INTEGERS_AS_FLOATS {
            let fault =
                Fault::error(format!("a set of over {MOST_INTEGERS_AS_FLOATS} integers cannot be a set of floats"));
            return Err(fault.map(|it| it.with_help("for all the numbers between two ends, write the ends as floats")));
        }
        Ok(Rc::new(FloatSet::from_ranges(integers.iter().map(to_float).map(|member| (member, member)))))
    }

    #[inline]
    pub fn as_array(&self) -> Evaluated<&Array> {
        if let Datum::Array(array) = self { Ok(array) } else { Err(self.is_not("an array")) }
    }

    pub fn is_boolean(&self) -> bool {
        matches!(self, Datum::Bool(_) | Datum::Atom(_))
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Datum::Float(_) | Datum::Fraction(_) | Datum::FloatSum(_))
    }

    pub fn is_open_float(&self) -> bool {
        matches!(self, Datum::Fraction(_) | Datum::FloatSum(_))
    }

    /// Whether it occurs, and its value if it may.
    pub fn split_optional(&self) -> (Literal, Option<&Datum>) {
        match self {
            Datum::Absent => (Literal::FALSE, None),
            Datum::Optional(optional) => (optional.occurs, Some(&optional.value)),
            _ => (Literal::TRUE, Some(self)),
        }
    }

    /// The elements of an array, the fields of a tuple or record, or the arguments of an annotation.
    pub fn parts(&self) -> Option<&[Datum]> {
        match self {
            Datum::Array(array) => Some(&array.elements),
            Datum::Struct(fields) => Some(fields),
            Datum::Annotation(annotation) => Some(&annotation.1),
            _ => None,
        }
    }

    /// The memory that it alone holds, without that of its parts.
    pub fn own_bytes(&self) -> usize {
        match self {
            Datum::String(text) if Rc::strong_count(text) == 1 => text.len(),
            Datum::Set(set) if Rc::strong_count(set) == 1 => size_of_val(set.ranges()),
            Datum::VarSet(members) if Rc::strong_count(members) == 1 => size_of_val(&members[..]),
            Datum::Array(array) if Rc::strong_count(array) == 1 && Rc::strong_count(&array.elements) == 1 => {
                size_of_val(&array.elements[..])
            }
            _ => 0,
        }
    }

    /// The same array, tuple, record or annotation with each part changed.
    pub fn map_parts<E>(&self, mut change: impl FnMut(&Datum) -> Result<Datum, E>) -> Result<Datum, E> {
        let parts = self.parts().unwrap_or_default();
        let mut changed = Vec::with_capacity(parts.len());
        for part in parts {
            changed.push(change(part)?);
        }
        Ok(self.with_parts(changed))
    }

    pub fn with_parts(&self, parts: Vec<Datum>) -> Datum {
        match self {
            Datum::Array(array) => Datum::array(array.index_sets.clone(), parts),
            Datum::Annotation(annotation) => Datum::Annotation(Rc::new((annotation.0, parts))),
            _ => Datum::Struct(Rc::new(parts)),
        }
    }

    pub fn for_each_variable(&self, visit: &mut impl FnMut(VarId)) {
        let mut visit_literal = |literal: Literal| {
            if let Literal::Atom(atom) = literal {
                visit(atom.var);
            }
        };
        match self {
            Datum::Atom(Atom { var, .. }) | Datum::Var(var, _) => visit(*var),
            Datum::Sum(sum) => sum.terms.iter().for_each(|term| visit(term.var)),
            Datum::FloatSum(sum) => sum.terms.iter().for_each(|term| visit(term.var)),
            Datum::Fraction(fraction) => fraction.0.for_each_variable(visit),
            Datum::VarSet(members) => members.iter().for_each(|member| visit_literal(member.1)),
            Datum::Optional(optional) => {
                visit_literal(optional.occurs);
                optional.value.for_each_variable(visit);
            }
            _ => self.parts().unwrap_or_default().iter().for_each(|part| part.for_each_variable(visit)),
        }
    }

    /// The fixed datum that this is, if `value` and `truth` know enough about the variables.
    pub fn settled(
        &self,
        value: &impl Fn(VarId) -> Option<i64>,
        truth: &impl Fn(Atom) -> Option<bool>,
    ) -> Option<Datum> {
        let holds = |literal| match literal {
            Literal::Const(value) => Some(value),
            Literal::Atom(atom) => truth(atom),
        };
        Some(match self {
            Datum::Anonymous => return None,
            Datum::Atom(atom) => Datum::Bool(truth(*atom)?),
            Datum::Var(var, offset) => Datum::Int(add(value(*var)?, *offset).ok()?),
            Datum::Sum(sum) => Datum::Int(sum.terms.iter().try_fold(sum.constant, |total, term| {
                add(total, multiply(term.coefficient, value(term.var)?).ok()?).ok()
            })?),
            Datum::VarSet(members) => {
                let decided = members.iter().map(|&(member, literal)| Some((member, Literal::Const(holds(literal)?))));
                Datum::var_set(decided.collect::<Option<_>>()?)
            }
            Datum::Optional(optional) if holds(optional.occurs)? => optional.value.settled(value, truth)?,
            Datum::Optional(_) => Datum::Absent,
            Datum::Fraction(it) => Datum::Float(it.0.settled(value, truth)?.as_float().ok()? / it.1 as f64),
            Datum::FloatSum(sum) => {
                let terms = sum.terms.iter().map(|term| Some(term.coefficient * term.number(value(term.var)?)));
                Datum::Float(Some(terms.sum::<Option<f64>>()? + sum.constant).filter(|total| total.is_finite())?)
            }
            Datum::Array(_) | Datum::Struct(_) | Datum::Annotation(_) => {
                self.map_parts(|part| part.settled(value, truth).ok_or(())).ok()?
            }
            _ => self.clone(),
        })
    }
}

/// No datum holds a NaN.
impl Eq for Datum {}

impl Hash for Datum {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Datum::Bool(value) => value.hash(state),
            Datum::Int(value) => value.hash(state),
            Datum::Float(value) => (value + 0.0).to_bits().hash(state),
            Datum::String(text) => text.hash(state),
            Datum::Set(set) => set.hash(state),
            Datum::Atom(atom) => atom.hash(state),
            Datum::Var(var, offset) => (var, offset).hash(state),
            Datum::Sum(sum) => sum.hash(state),
            Datum::Fraction(fraction) => fraction.hash(state),
            Datum::FloatSum(sum) => sum.hash(state),
            Datum::VarSet(members) => members.hash(state),
            Datum::Optional(optional) => optional.hash(state),
            _ => self.parts().hash(state),
        }
    }
}
