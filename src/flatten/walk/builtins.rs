//! Evaluates the built-in functions.

use crate::diagnostics::{ErrorKind, Trace, trace, trace_to_standard_error};
use crate::eval::{EnumPart, Evaluated, Fault};
use crate::flatten::datum::Datum;
use crate::flatten::goal::Goal;
use crate::flatten::walk::arrays::{concatenation, reshaped, selection};
use crate::flatten::walk::evaluator::Evaluator;
use crate::int_set::IntSet;
use crate::model::builtin::Builtin;
use crate::model::ir::{Class, Node};
use crate::syntax::ast::Name;
use smallvec::SmallVec;

impl Evaluator {
    /// `node` is the call itself.
    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &[Node], node: &Node) -> Evaluated<Datum> {
        match (builtin, arguments) {
            (Builtin::Sum, _) => self.number(node),
            (Builtin::FilePath, _) => {
                Ok(self.tables.borrow().file_paths.get(&node.span.file).cloned().unwrap_or_default().into())
            }
            (Builtin::Default, [preferred, fallback]) => self.default(preferred, fallback),
            (Builtin::Assert | Builtin::Trace | Builtin::TraceStdout, _) => {
                self.remark(builtin, arguments)?.map_or(Ok(Datum::Bool(true)), |rest| self.evaluate(rest))
            }
            (Builtin::Reshape, [index_sets @ .., elements]) if !index_sets.is_empty() => {
                let index_sets = index_sets.iter().map(|set| self.index_range(set)).collect::<Evaluated<_>>()?;
                reshaped(index_sets, self.evaluate(elements)?.as_array()?)
            }
            (Builtin::Forall | Builtin::Exists | Builtin::Xorall | Builtin::In | Builtin::Subset, _) => {
                self.truth(node, Goal::EXACT).map(Datum::from)
            }
            _ => {
                let mut data: SmallVec<[Datum; 2]> = SmallVec::new();
                for argument in arguments {
                    data.push(self.evaluate(argument)?);
                }
                let result = self.strict_builtin(builtin, &data)?;
                // Sets and bounds hold their Booleans as numbers.
                Ok(match result {
                    Datum::Int(value) if node.class == Class::Bool => Datum::Bool(value != 0),
                    Datum::Bool(value) if node.class == Class::Int => Datum::Int(i64::from(value)),
                    result if builtin == Builtin::Concatenate => result,
                    result => self.paid(result)?,
                })
            }
        }
    }

    /// Those that need the values of all their arguments.
    fn strict_builtin(&mut self, builtin: Builtin, arguments: &[Datum]) -> Evaluated<Datum> {
        let is_max = builtin == Builtin::Max;
        let empty_set =
            || Fault::undefined(format!("the {} of an empty set", if is_max { "maximum" } else { "minimum" }));
        match (builtin, arguments) {
            (Builtin::Min | Builtin::Max, [Datum::Array(array)]) => self.builder.extreme(is_max, &array.elements),
            (Builtin::Min | Builtin::Max, [Datum::Set(set)]) => {
                if is_max { set.max() } else { set.min() }.map(Datum::Int).ok_or_else(empty_set)
            }
            (Builtin::Min, [Datum::FloatSet(set)]) => {
                set.ranges().first().map(|it| Datum::Float(it.0)).ok_or_else(empty_set)
            }
            (Builtin::Max, [Datum::FloatSet(set)]) => {
                set.ranges().last().map(|it| Datum::Float(it.1)).ok_or_else(empty_set)
            }
            (Builtin::Min | Builtin::Max, _) => self.builder.extreme(is_max, arguments),
            (Builtin::Abs, [number]) => self.builder.absolute(number),
            (Builtin::Card, [set]) => self.builder.cardinality(set),
            (Builtin::Range, [low, high]) => self.builder.range(low, high),
            (Builtin::SetOperation(operator), [left, right]) => self.builder.set_operation(operator, left, right),
            (Builtin::Concatenate, _) => concatenation(arguments, &mut self.builder.budget),
            (Builtin::Length, [array]) => Ok(Datum::Int(array.as_array()?.elements.len() as i64)),
            (Builtin::IndexSet(dimension), [array]) => {
                let (low, high) = array.as_array()?.index_sets.get(usize::from(dimension)).copied().unwrap_or((1, 0));
                Ok(IntSet::range(low, high).into())
            }
            (Builtin::Reshape, [array]) => {
                let array = array.as_array()?;
                reshaped([(1, array.elements.len() as i64)][..].into(), array)
            }
            (Builtin::ReshapeLike, [model, array]) => reshaped(model.as_array()?.index_sets.clone(), array.as_array()?),
            (Builtin::Select, [array, sets]) => selection(array.as_array()?, &sets.as_array()?.elements),
            (Builtin::ToEnum, [cases, number]) => self.builder.renumber(number, cases.as_set()?, cases.as_set()?),
            (Builtin::Cases(name), _) => Ok(IntSet::range(1, self.enumeration(name)?.card()).into()),
            (Builtin::Construct(name, part), [argument]) => {
                let (arguments, cases) = self.constructor(name, part)?;
                self.builder.renumber(argument, &arguments, &cases)
            }
            (Builtin::Deconstruct(name, part), [case]) => {
                let (arguments, cases) = self.constructor(name, part)?;
                self.builder.renumber(case, &cases, &arguments)
            }
            (Builtin::Occurs, [optional]) => Ok(optional.split_optional().0.into()),
            (Builtin::Absent, [optional]) => Ok((!optional.split_optional().0).into()),
            (Builtin::Deopt, [optional, zero @ ..]) => self.builder.deopt(optional, zero.first()),
            (Builtin::LowerBound | Builtin::UpperBound, [datum]) => self.bound(datum, builtin == Builtin::UpperBound),
            (Builtin::Domain, [number]) => self.builder.values(number).map(Datum::from),
            (Builtin::HasBounds, [datum]) => {
                Ok(Datum::Bool(match (self.bound(datum, false)?, self.bound(datum, true)?) {
                    (Datum::Float(low), Datum::Float(high)) => low.is_finite() && high.is_finite(),
                    (Datum::Int(low), Datum::Int(high)) => IntSet::range(low, high).is_finite(),
                    _ => true,
                }))
            }
            (Builtin::Fix, [datum]) => {
                self.builder.settled(datum).ok_or_else(|| Fault::error("`fix` is applied to what is not fixed"))
            }
            (Builtin::IsFixed, [datum]) => Ok(Datum::Bool(self.builder.settled(datum).is_some())),
            (Builtin::IsSame, [left, right]) => Ok(Datum::Bool(left == right)),
            (Builtin::HasAnnotation, [datum, annotation]) => {
                Ok(Datum::Bool(self.attached.contains(&[datum.clone(), annotation.clone()])))
            }
            (Builtin::Annotate, [datum, annotation]) => {
                self.attached.insert([datum.clone(), annotation.clone()]);
                Ok(Datum::Bool(true))
            }
            (Builtin::OutputJson, _) => match &self.solution_json {
                Some(text) => Ok(Datum::list(text.split_inclusive('\n').map(|line| line.to_owned().into()).collect())),
                None => Err(Fault::error("`outputJSON` can be used only in the output")),
            },
            (Builtin::TraceToSection, [section, text, is_json]) => {
                let is_json = *is_json == Datum::Bool(true);
                trace(&Trace { section: Some(section.as_str()?), text: text.as_str()?, is_json });
                Ok(Datum::Bool(true))
            }
            (Builtin::Abort, [message]) => Err(Fault::error(format!("aborted: {}", message.as_str()?))),
            _ => Err(Fault::error("the built-in function does not take these arguments")),
        }
    }

    /// The arguments of a part of an enum, and the cases that it makes of them.
    fn constructor(&mut self, name: Name, part: u32) -> Evaluated<(IntSet, IntSet)> {
        let (enumeration, part) = (self.enumeration(name)?, part as usize);
        let arguments = match &enumeration.parts[part] {
            EnumPart::Constructor(_, arguments) => arguments.members.clone(),
            other => IntSet::range(1, other.card() as i64),
        };
        Ok((arguments, IntSet::range(enumeration.cases_before(part) + 1, enumeration.cases_before(part + 1))))
    }

    fn bound(&self, datum: &Datum, is_upper: bool) -> Evaluated<Datum> {
        let pick = |(low, high)| Datum::Int(if is_upper { high } else { low });
        match datum {
            Datum::Array(_) => datum.map_parts(|element| self.bound(element, is_upper)),
            Datum::Set(_) | Datum::VarSet(_) => self.builder.set_bound(datum, is_upper).map(Datum::from),
            _ if let Some(float) = datum.split_optional().1.filter(|value| value.is_float()) => {
                self.builder.float_bounds(float).map(|it| Datum::Float(if is_upper { it.high } else { it.low }))
            }
            Datum::Absent => Ok(Datum::Int(0)),
            _ if datum.split_optional().1.is_some_and(Datum::is_boolean) => {
                Ok(Datum::Bool(pick(self.builder.bounds(datum)?) == Datum::Int(1)))
            }
            _ => self.builder.bounds(datum).map(pick),
        }
    }

    /// Does what `assert` or `trace` does, and gives the argument that is its value, if it has one.
    pub(super) fn remark<'a>(&mut self, builtin: Builtin, arguments: &'a [Node]) -> Evaluated<Option<&'a Node>> {
        if builtin == Builtin::Assert {
            if self.evaluate(&arguments[0])? != Datum::Bool(true) {
                let message = format!("assertion failed: {}", self.evaluate(&arguments[1])?.as_str()?);
                return Err(Fault::error(message).map(|error| error.or_kind(ErrorKind::Assertion)));
            }
            return Ok(arguments.get(2));
        }
        let message = self.evaluate(&arguments[0])?;
        let text = message.as_str()?;
        if builtin == Builtin::Trace {
            trace_to_standard_error(text);
        } else {
            trace(&Trace { section: None, text, is_json: false });
        }
        Ok(arguments.get(1))
    }
}
