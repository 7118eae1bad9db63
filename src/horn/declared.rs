//! The values that the declarations allow a term, by interval arithmetic where it depends on the search.

use std::rc::Rc;

use clpzinc_solver_core::search::program::{Function, Op, Read, Statistic};
use clpzinc_solver_core::search::{BinaryOperator, UnaryOperator};
use rustc_hash::FxHashMap;

use super::terms::{Array, Functor, Sort, Term};
use super::tree::Generated;
use crate::diagnostics::{Span, check_stack};
use crate::eval::{Oracle, Ordinal, Value};
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};
use crate::syntax::ast::{BinaryOp, Expr, UnaryOp};

/// The values of all the elements of an array, by its address.
#[derive(Default)]
pub struct ArrayDomains(FxHashMap<*const Array, (Rc<Array>, IntSet)>);

pub struct Declared<'a> {
    pub oracle: &'a mut dyn Oracle,
    pub generated: &'a [Generated],
    pub arrays: &'a mut ArrayDomains,
}

type Bounds = (i64, i64);

impl Declared<'_> {
    /// Of a list or a set, those of its members. Of a float, integers on both sides of it. It is never empty.
    pub fn values(&mut self, term: &Term) -> IntSet {
        self.with_item(term, &IntSet::all())
    }

    /// What the numbers of an integer, or of a set, stand for.
    pub fn ordinal(&mut self, term: &Term) -> Ordinal {
        let (traits, parts) = (term.traits(), term.as_compound().map(|it| (it.functor, &it.arguments[..])));
        let sample = match (term.value(), parts) {
            (Some(Value::Set(set)), _) => return set.ordinal.clone(),
            (Some(value), _) => return value.ordinal(),
            _ if traits.sort == Sort::Bool => return Ordinal::Bool,
            (_, Some((Functor::Named(name), [cases, _]))) if name == "to_enum" => {
                Term::structure(Functor::Named(name), [cases.clone(), Term::Int(1)])
            }
            (_, Some((Functor::Access, [Term::Array(array, _), ..]))) if array.register().is_some() => {
                return Ordinal::Int;
            }
            (_, Some((Functor::Access, [list, ..]))) if traits.is_run_time() => {
                return list.uncons().map_or(Ordinal::Int, |(first, _)| self.ordinal(&first));
            }
            (_, Some((Functor::If, [_, part, _]) | (Functor::Run(Op::Read(Read::Domain)), [part]))) => {
                return self.ordinal(part);
            }
            (_, Some((Functor::Binary(_) | Functor::Unary(_), _))) => return Ordinal::Int,
            _ if traits.is_foreign || term.as_generated().is_some() => return Ordinal::Int,
            _ => term.clone(),
        };
        sample.to_expr(Span::NONE).ok().and_then(|expr| self.oracle.ordinal(&expr).ok()).unwrap_or(Ordinal::Int)
    }

    fn with_item(&mut self, term: &Term, item: &IntSet) -> IntSet {
        let values = check_stack(Span::NONE).ok().and_then(|()| self.known_values(term, item));
        values.filter(|values| !values.is_empty()).unwrap_or_else(IntSet::all)
    }

    fn known_values(&mut self, term: &Term, item: &IntSet) -> Option<IntSet> {
        let traits = term.traits();
        match term.value() {
            Some(Value::Set(set)) => return Some(set.members.clone()),
            Some(Value::Float(value)) => return Some(IntSet::range(value.floor() as i64, value.ceil() as i64)),
            Some(value) => return value.as_int().map(IntSet::singleton),
            None => {}
        }
        match term {
            _ if let Some(id) = term.as_generated() => Some(self.generated[id.index()].domain.clone()),
            _ if term.is_item() => Some(item.clone()),
            Term::Array(array, _) => Some(self.of_array(array)),
            _ if term.is_list() => Some(self.union(term.members(), item)),
            _ if !traits.is_run_time() && (traits.sort.is_integral() || traits.sort == Sort::Optional) => {
                self.oracle.domain(&term.to_expr(Span::NONE).ok()?).ok()?
            }
            _ if traits.sort == Sort::Bool => Some(IntSet::range(0, 1)),
            _ if let Some((element, source)) = term.as_mapping() => {
                let members = self.with_item(source, item);
                Some(self.with_item(element, &members))
            }
            _ => self.of_operation(term.untyped(), item),
        }
    }

    fn union(&mut self, terms: impl Iterator<Item = Term>, item: &IntSet) -> IntSet {
        IntSet::from_ranges(terms.flat_map(|term| self.with_item(&term, item).ranges().to_vec()))
    }

    fn of_array(&mut self, array: &Rc<Array>) -> IntSet {
        if let Some((_, known)) = self.arrays.0.get(&Rc::as_ptr(array)) {
            return known.clone();
        }
        let whole = Expr::call("dom_array", vec![array.expr.clone()], Span::NONE);
        let values = match array.register() {
            Some(register) => self.values(register),
            None if array.traits.sort == Sort::Bool => IntSet::range(0, 1),
            None if array.elements.is_some() => self.union(Term::Array(array.clone(), 0).members(), &IntSet::all()),
            None if let Ok(Value::Set(set)) = self.oracle.value(&whole) => set.members.clone(),
            None => IntSet::all(),
        };
        self.arrays.0.insert(Rc::as_ptr(array), (array.clone(), values.clone()));
        values
    }

    fn of_operation(&mut self, term: &Term, item: &IntSet) -> Option<IntSet> {
        let Some((functor, arguments)) = term.as_compound().map(|it| (it.functor, &it.arguments[..])) else {
            return (term.as_generated().is_some() || term.is_item()).then(|| self.with_item(term, item));
        };
        let mut of = |position: usize| self.with_item(&arguments[position], item);
        let (low, high) = match functor {
            _ if term.traits().sort == Sort::Bool => (0, 1),
            Functor::Access
            | Functor::Loop
            | Functor::Unary(UnaryOp::Plus)
            | Functor::Binary(BinaryOp::Diff | BinaryOp::Intersect)
            | Functor::Run(
                Op::Read(Read::Value | Read::Solution | Read::Domain)
                | Op::Entry
                | Op::Tail
                | Op::Reverse
                | Op::SortBy
                | Op::SetOf
                | Op::Least
                | Op::Greatest,
            ) => return Some(of(0)),
            Functor::Run(Op::Concat) | Functor::Binary(BinaryOp::Union | BinaryOp::SymDiff | BinaryOp::Default) => {
                return Some(of(0).union(&of(1)));
            }
            Functor::Run(Op::Within) => (of(1).bounds().0, of(2).bounds().1),
            Functor::If => return Some(of(1).union(&of(2))),
            // The portable form knows no holes.
            Functor::Run(Op::Read(Read::Min | Read::Max | Read::Nth)) => of(0).bounds(),
            Functor::Run(Op::Read(Read::Size)) => (1, count(&of(0))),
            Functor::Run(Op::Card) => (0, count(&of(0))),
            Functor::Run(Op::Random) | Functor::Binary(BinaryOp::Range) => (of(0).bounds().0, of(1).bounds().1),
            Functor::Run(Op::Statistic(Statistic::Incumbent)) => return None,
            Functor::Run(Op::Statistic(_)) => (0, INFINITY),
            Functor::Run(Op::Read(Read::Degree)) => (0, u32::MAX.into()),
            Functor::Run(Op::Read(Read::Weight) | Op::Unary(UnaryOperator::Luby)) => (1, INFINITY),
            Functor::Run(Op::Length) => (0, greatest_length(&arguments[0])),
            Functor::Run(Op::ArgMin | Op::ArgMax) => (1, greatest_length(&arguments[0])),
            Functor::Run(Op::Sum) => {
                let most = greatest_length(&arguments[0]);
                corners(of(0).bounds(), (if arguments[0].is_list() { most } else { 0 }, most), i128::saturating_mul)
            }
            Functor::Unary(UnaryOp::Minus) => corners(of(0).bounds(), (-1, -1), i128::saturating_mul),
            Functor::Run(Op::Unary(UnaryOperator::Abs)) => (0, magnitude(of(0).bounds())),
            Functor::Run(Op::Unary(_) | Op::Function(Function::ToFloat | Function::Round)) => of(0).bounds(),
            Functor::Run(Op::Function(Function::Sqrt | Function::Exp)) => (0, INFINITY),
            Functor::Run(Op::Function(Function::Ln | Function::Log2 | Function::Log10)) => {
                (of(0).bounds().0 >= 1).then_some((0, INFINITY))?
            }
            Functor::Run(Op::Binary(BinaryOperator::Min)) => corners(of(0).bounds(), of(1).bounds(), i128::min),
            Functor::Run(Op::Binary(BinaryOperator::Max)) => corners(of(0).bounds(), of(1).bounds(), i128::max),
            Functor::Run(Op::Binary(BinaryOperator::Power)) => {
                arithmetic(BinaryOp::Power, of(0).bounds(), of(1).bounds())?
            }
            Functor::Binary(operator) => arithmetic(operator, of(0).bounds(), of(1).bounds())?,
            _ => return None,
        };
        Some(IntSet::range(low, high))
    }
}

fn count(values: &IntSet) -> i64 {
    i64::try_from(values.card()).ok().filter(|_| values.is_finite()).unwrap_or(INFINITY)
}

fn greatest_length(list: &Term) -> i64 {
    let of_source = |source: &Term| match source.value() {
        Some(Value::Set(set)) => count(&set.members),
        _ => greatest_length(source),
    };
    match list.as_comprehension() {
        Some((_, generators)) => generators.iter().map(|[_, source, _]| of_source(source)).fold(1, i64::saturating_mul),
        None if list.is_list() => list.members().count() as i64,
        None => INFINITY,
    }
}

fn magnitude((low, high): Bounds) -> i64 {
    high.max(low.saturating_neg())
}

fn arithmetic(operator: BinaryOp, left: Bounds, right: Bounds) -> Option<Bounds> {
    let is_apart_from_zero = right.0 > 0 || right.1 < 0;
    Some(match operator {
        BinaryOp::Add => corners(left, right, i128::saturating_add),
        BinaryOp::Subtract => corners(left, right, i128::saturating_sub),
        BinaryOp::Multiply => corners(left, right, i128::saturating_mul),
        BinaryOp::Div if is_apart_from_zero => corners(left, right, |left, right| left / right),
        BinaryOp::Div => (magnitude(left).checked_neg().filter(|_| magnitude(left) < INFINITY)?, magnitude(left)),
        BinaryOp::Divide if right.0 > 0 => (left.0.min(0), left.1.max(0)),
        BinaryOp::Mod => {
            let most = if magnitude(right) == INFINITY { INFINITY } else { (magnitude(right) - 1).max(0) };
            (if most == INFINITY { left.0.min(0) } else { left.0.clamp(-most, 0) }, left.1.clamp(0, most))
        }
        BinaryOp::Power if left.0 >= 1 && right.0 >= 0 => (1, INFINITY),
        BinaryOp::Power if left.0 >= 0 => (0, INFINITY),
        _ => return None,
    })
}

/// For an operation that is monotone in each operand. An infinity is a number so large that no operation makes it finite.
fn corners(left: Bounds, right: Bounds, operation: fn(i128, i128) -> i128) -> Bounds {
    let wide = |bound: i64| match bound {
        INFINITY => i128::MAX,
        NEG_INFINITY => -i128::MAX,
        _ => bound.into(),
    };
    let results = [left.0, left.1].into_iter().flat_map(|a| [right.0, right.1].map(|b| operation(wide(a), wide(b))));
    let narrow = results.map(|it| it.clamp(NEG_INFINITY.into(), INFINITY.into()) as i64);
    narrow.fold((INFINITY, NEG_INFINITY), |(low, high), it| (low.min(it), high.max(it)))
}
