//! Generators that look a value up in an array, as in `j in 1..n where p[j] = i`.
//!
//! That is how a model inverts a permutation, in a square number of steps. Most of them need no evaluation.

use crate::eval::Evaluated;
use crate::flatten::datum::Datum;
use crate::flatten::walk::evaluator::Evaluator;
use crate::model::ir::{Generator, Node, NodeKind};
use crate::syntax::ast::BinaryOp;

/// What the first filter of a generator asks of each member.
pub(super) struct Lookup {
    array: Datum,
    sought: i64,
}

impl Lookup {
    /// How many of the members from `member` on, up to `last`, are known to fail the filter.
    pub fn misses(&self, member: i64, last: i64) -> usize {
        let Datum::Array(array) = &self.array else { return 0 };
        let Some(start) = array.fixed_position(&[Datum::Int(member)]) else { return 0 };
        let elements = array.elements[start..].iter().take(last.abs_diff(member) as usize + 1);
        elements.take_while(|element| matches!(element, Datum::Int(it) if *it != self.sought)).count()
    }
}

impl Evaluator {
    /// The generator must have a member, since this evaluates what its filter would.
    pub(super) fn lookup(&mut self, generator: &Generator) -> Evaluated<Option<Lookup>> {
        let Some(NodeKind::Compare(BinaryOp::Equal, sides)) = generator.filters.first().map(|it| &it.kind) else {
            return Ok(None);
        };
        let is_member = |node: &Node| matches!(node.kind, NodeKind::Local(slot) if slot == generator.slot);
        let is_steady = |node: &Node| {
            matches!(node.kind, NodeKind::Int(_) | NodeKind::Local(_) | NodeKind::Global(_)) && !is_member(node)
        };
        for (access, other) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
            if let NodeKind::Access(parts) = &access.kind
                && let [array, index] = &parts[..]
                && is_steady(array)
                && is_member(index)
                && is_steady(other)
                && let array = self.evaluate(array)?
                && let Datum::Int(sought) = self.evaluate(other)?
            {
                return Ok(Some(Lookup { array, sought }));
            }
        }
        Ok(None)
    }
}
