//! The names that a program uses for data of its own.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::ast::{Clause, Expr, ExprKind, Goal, Name};

#[derive(Default)]
pub struct Structures {
    /// Those that stand in a head, or that have an argument which is sure to be unbound.
    patterns: FxHashSet<(Name, usize)>,
    atom_counts: FxHashMap<Name, usize>,
}

impl Structures {
    pub fn of(clauses: &[Clause], goal: Option<&Goal>) -> Structures {
        let mut structures = Structures::default();
        let clauses = clauses.iter().map(|clause| (&clause.arguments[..], clause.body.as_ref()));
        for (head, body) in clauses.chain(goal.map(|goal| (&[][..], Some(&goal.body)))) {
            let mut first_places = FxHashMap::default();
            for part in head.iter().chain(body) {
                part.for_each_descendant(|expr| {
                    if let ExprKind::LogicalVariable(name) = expr.kind {
                        let first = first_places.entry(name).or_insert(expr.span);
                        *first = expr.span.min(*first);
                    }
                });
            }
            let is_new = |argument: &Expr| match argument.kind {
                ExprKind::LogicalVariable(name) => first_places[&name] == argument.span,
                _ => matches!(argument.kind, ExprKind::Anonymous),
            };
            head.iter().for_each(|argument| structures.note(argument, |_| true));
            body.into_iter().for_each(|body| structures.note(body, |arguments| arguments.iter().any(is_new)));
        }
        structures
    }

    fn note(&mut self, term: &Expr, is_pattern: impl Fn(&[Expr]) -> bool) {
        term.for_each_descendant(|expr| {
            let (name, arguments) = match &expr.kind {
                ExprKind::Call(call) => (call.name, &call.arguments[..]),
                ExprKind::Identifier(name) => (*name, &[][..]),
                _ => return,
            };
            *self.atom_counts.entry(name).or_default() += usize::from(arguments.is_empty());
            self.patterns.extend(is_pattern(arguments).then_some((name, arguments.len())));
        });
    }

    pub fn is_pattern(&self, name: Name, arity: usize) -> bool {
        self.patterns.contains(&(name, arity))
    }

    /// An atom that is written twice may be compared with itself.
    pub fn is_stray(&self, name: Name, arity: usize) -> bool {
        !self.is_pattern(name, arity) && (arity > 0 || self.atom_counts.get(&name) == Some(&1))
    }
}
