//! Gathers the elements of an array, and drops their nodes if they are many and all plain constants.

use std::rc::Rc;

use crate::diagnostics::Span;
use crate::int_set::IntSet;
use crate::syntax::ast::{BinaryOp, Constants, Expr, ExprKind, Name};
use crate::syntax::{SetPool, constant_array};

/// So many elements keep their nodes at first, and with them their places for messages.
const BATCH: usize = 256;

#[derive(Default)]
pub struct Elements {
    /// The first elements.
    constants: Constants,
    pool: SetPool,
    rest: Vec<Expr>,
    /// How many nodes `rest` has, roughly.
    weight: usize,
    has_others: bool,
}

impl Elements {
    pub fn push(&mut self, element: Expr) {
        self.weight += match &element.kind {
            ExprKind::Set(members) => 1 + members.len(),
            ExprKind::Constants(_) => BATCH,
            _ => 1,
        };
        self.rest.push(element);
        if self.weight >= BATCH {
            self.pack();
        }
    }

    fn pack(&mut self) {
        if !self.has_others {
            let packed =
                self.rest.iter().map_while(|it| push_constant(&mut self.constants, &mut self.pool, it)).count();
            self.has_others = packed < self.rest.len();
            self.rest.drain(..packed);
            self.weight = 0;
        }
    }

    pub fn into_array(mut self, span: Span) -> Expr {
        if self.constants.len() > 0 {
            self.pack();
            if self.rest.is_empty() {
                return constant_array(Rc::new(self.constants), &self.pool.names, span);
            }
        }
        let kinds: Vec<ExprKind> = match self.constants {
            Constants::Bools(values) => values.into_iter().map(ExprKind::Bool).collect(),
            Constants::Ints(values) => values.into_iter().map(ExprKind::Int).collect(),
            Constants::Floats(values) => values.into_iter().map(ExprKind::Float).collect(),
            Constants::Sets(sets) => sets.into_iter().map(|set| set_node(set, &self.pool.names)).collect(),
            Constants::Members(set) => vec![set_node(set, &[])],
        };
        Expr::array(kinds.into_iter().map(|kind| Expr::new(kind, span)).chain(self.rest), span)
    }
}

fn set_node(set: Rc<IntSet>, names: &[(Name, Span)]) -> ExprKind {
    if names.is_empty() && !set.is_empty() {
        return ExprKind::Constants(Rc::new(Constants::Members(set)));
    }
    let members = set.iter().map(|position| names[position as usize - 1]);
    ExprKind::Set(members.map(|(name, span)| Expr::identifier(name, span)).collect())
}

fn push_constant(constants: &mut Constants, pool: &mut SetPool, element: &Expr) -> Option<()> {
    match &element.kind {
        ExprKind::Bool(value) => constants.push_bool(*value),
        ExprKind::Int(value) => constants.push_int(*value),
        ExprKind::Float(value) => constants.push_float(*value),
        _ => {
            let mut ranges = Vec::new();
            push_ranges(element, pool, &mut ranges)?;
            constants.push_set(pool.union_of(ranges))
        }
    }
}

/// The unions that the readers make are balanced, so the recursion is shallow.
fn push_ranges(set: &Expr, pool: &mut SetPool, ranges: &mut Vec<(i64, i64)>) -> Option<()> {
    match &set.kind {
        ExprKind::Set(members) => {
            for member in members.iter() {
                let number = match member.kind {
                    ExprKind::Int(value) => pool.integer(value)?,
                    ExprKind::Identifier(name) => pool.name(name, member.span)?,
                    _ => return None,
                };
                ranges.push((number, number));
            }
        }
        ExprKind::Constants(constants) if let Constants::Members(members) = &**constants => {
            pool.integer(members.min()?)?;
            ranges.extend(members.ranges());
        }
        ExprKind::Binary(BinaryOp::Range, ends) => {
            let (&ExprKind::Int(low), &ExprKind::Int(high)) = (&ends[0].kind, &ends[1].kind) else { return None };
            ranges.push((pool.integer(low)?, high));
        }
        ExprKind::Binary(BinaryOp::Union, sides) => sides.iter().try_for_each(|it| push_ranges(it, pool, ranges))?,
        _ => return None,
    }
    Some(())
}
