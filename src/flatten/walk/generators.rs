//! Runs the generators of comprehensions.

use crate::diagnostics::{Diagnostic, check_stack};
use crate::eval::{Evaluated, Fault};
use crate::flat::Literal;
use crate::flatten::datum::{Datum, MOST_ELEMENTS, check_size, range_length};
use crate::flatten::goal::Goal;
use crate::flatten::walk::evaluator::{Evaluator, State};
use crate::int_set::IntSet;
use crate::model::builtin::Builtin;
use crate::model::ir::{Comprehension, Generator, Node, NodeKind};

/// An element of an array. One that is still a node has not been evaluated, and its generators are bound.
#[derive(Clone, Copy)]
pub enum Element<'a> {
    Node(&'a Node, &'a [Generator]),
    Datum(&'a Datum),
}

/// How many of the elements of an array are expected to be needed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    All,
    /// Those up to a witness, which may come early in a range that is far too long to run through.
    Some,
}

/// To pass over so many members of a lookup takes about as long as one step.
const SHORTEST_LOOKUP: u64 = 16;

/// It tells whether to go on.
type Visit<'a> = dyn FnMut(&mut Evaluator) -> Evaluated<bool> + 'a;

/// Gives false if `visit` stopped it.
fn while_true<T>(items: &[T], visit: impl FnMut(&T) -> Evaluated<bool>) -> Evaluated<bool> {
    items.iter().map(visit).find(|outcome| !matches!(outcome, Ok(true))).unwrap_or(Ok(true))
}

fn is_written_out(array: &Node) -> bool {
    matches!(array.kind, NodeKind::Comprehension(_) | NodeKind::Array(_))
}

impl Evaluator {
    pub(super) fn comprehension(&mut self, comprehension: &Comprehension) -> Evaluated<Datum> {
        let expected = check_size(self.known_length(&comprehension.generators))?;
        self.builder.budget.allocate::<Datum>(expected)?;
        let mut elements = Vec::with_capacity(expected);
        self.generate(&comprehension.generators, Need::All, &mut |evaluator| {
            if elements.len() == elements.capacity() {
                let count = check_size(elements.len() as u64 + 1)?;
                let more = count.max(4).min(MOST_ELEMENTS as usize - elements.len());
                evaluator.builder.budget.allocate::<Datum>(more)?;
                elements.reserve_exact(more);
            }
            elements.push(evaluator.evaluate(&comprehension.body)?);
            Ok(true)
        })?;
        elements.shrink_to_fit();
        Ok(Datum::list(elements))
    }

    /// How often the generators run, if they are unfiltered ranges that are already known; otherwise 0.
    fn known_length(&self, generators: &[Generator]) -> u64 {
        let known = |end: &Node| match end.kind {
            NodeKind::Int(value) => Some(value),
            NodeKind::Global(id) => match self.globals.get(id.0 as usize)? {
                State::Done(Datum::Int(value)) => Some(*value),
                _ => None,
            },
            _ => None,
        };
        let length = |generator: &Generator| match &generator.source.kind {
            NodeKind::Builtin(Builtin::Range, ends) if generator.filters.is_empty() && !generator.is_assignment => {
                Some(range_length((known(&ends[0])?, known(&ends[1])?)))
            }
            _ => None,
        };
        generators.iter().fold(1, |total, generator| total.saturating_mul(length(generator).unwrap_or(0)))
    }

    /// Visits the elements of an array for as long as `visit` gives true, without making the array if it is written out.
    pub(super) fn for_each_element(
        &mut self,
        array: &Node,
        need: Need,
        visit: &mut dyn FnMut(&mut Self, Element) -> Evaluated<bool>,
    ) -> Evaluated<bool> {
        check_stack(array.span)?;
        match &array.kind {
            NodeKind::Comprehension(it) => self.generate(&it.generators, need, &mut |evaluator| {
                visit(evaluator, Element::Node(&it.body, &it.generators))
            }),
            NodeKind::Array(nodes) => while_true(nodes, |node| visit(self, Element::Node(node, &[]))),
            NodeKind::Builtin(Builtin::Concatenate, parts) if parts.iter().any(is_written_out) => {
                while_true(parts, |part| self.for_each_element(part, need, visit))
            }
            _ => while_true(&self.evaluate(array)?.as_array()?.elements, |datum| {
                self.builder.budget.spend(1)?;
                visit(self, Element::Datum(datum))
            }),
        }
    }

    /// Gives false if `visit` stopped it.
    fn generate(&mut self, generators: &[Generator], need: Need, visit: &mut Visit) -> Evaluated<bool> {
        let Some((generator, inner)) = generators.split_first() else { return visit(self) };
        let source = &generator.source;
        let mut step = |evaluator: &mut Self, datum: Datum| {
            evaluator.builder.budget.spend(1)?;
            evaluator.set_local(generator.slot, datum);
            for filter in &generator.filters {
                match evaluator.truth(filter, Goal::EXACT)? {
                    Literal::Const(true) => {}
                    Literal::Const(false) => return Ok(true),
                    Literal::Atom(_) => {
                        return Err(Fault::from(Diagnostic::error(filter.span, "this condition is not fixed")));
                    }
                }
            }
            if inner.is_empty() { visit(evaluator) } else { evaluator.generate(inner, need, visit) }
        };
        let set = match &source.kind {
            _ if generator.is_assignment => {
                let datum = self.evaluate(source)?;
                return step(self, datum);
            }
            NodeKind::Builtin(Builtin::Range, ends) => IntSet::range(self.int(&ends[0])?, self.int(&ends[1])?),
            _ => match self.evaluate(source)? {
                Datum::Set(set) => (*set).clone(),
                array => {
                    for element in array.as_array()?.elements.iter() {
                        if !step(self, element.clone())? {
                            return Ok(false);
                        }
                    }
                    return Ok(true);
                }
            },
        };
        if !set.is_finite() {
            return Err(Diagnostic::error(source.span, "a generator cannot run through an infinite set").into());
        }
        if need == Need::All {
            self.builder.budget.foresee(set.card()).map_err(|fault| fault.or_at(source.span))?;
        }
        let lookup = if set.card() >= SHORTEST_LOOKUP { self.lookup(generator)? } else { None };
        for &(low, high) in set.ranges() {
            let mut member = low;
            while member <= high {
                let misses = lookup.as_ref().map_or(0, |lookup| lookup.misses(member, high));
                if misses > 0 {
                    self.builder.budget.spend(misses as u64 / SHORTEST_LOOKUP)?;
                } else if !step(self, Datum::Int(member))? {
                    return Ok(false);
                }
                member += misses.max(1) as i64;
            }
        }
        Ok(true)
    }
}
