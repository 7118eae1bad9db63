//! Comprehensions, which are expanded where they can be, and the other expressions that go to MiniZinc whole.

use crate::diagnostics::{Result, check_stack};
use crate::horn::clauses::Expansion;
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::terms::{ClosureId, Term};
use crate::syntax::ast::{Expr, ExprKind, LetItem, Name};

impl Machine<'_> {
    /// The members of a comprehension, not yet evaluated. `None` unless its generators are known at compile time.
    pub fn expand(&mut self, id: ClosureId, captured: &[Term]) -> Evaluation<Option<Term>> {
        let Some(expansion) = self.program.closure(id).expansion.as_ref().filter(|it| !it.is_set) else {
            return Ok(None);
        };
        let mut slots: Vec<Option<Term>> = captured.iter().cloned().map(Some).collect();
        slots.resize(expansion.slots, None);
        let mut members = Vec::new();
        Ok(self.run_loops(expansion, 0, &mut slots, &mut members)?.then(|| Term::list(members)))
    }

    fn run_loops(
        &mut self,
        expansion: &Expansion,
        depth: usize,
        slots: &mut [Option<Term>],
        members: &mut Vec<Term>,
    ) -> Evaluation<bool> {
        check_stack(self.context.site)?;
        let Some(current) = expansion.loops.get(depth) else {
            members.push(self.instantiate(&expansion.body, slots)?);
            return Ok(true);
        };
        let source = self.instantiate(&current.source, slots)?;
        let source = if current.is_assignment { self.settle(&source) } else { self.source(&source) };
        let values = match source?.ok_or(Stuck::Undefined)? {
            value if current.is_assignment => vec![value],
            open if !open.is_list() && !open.traits().is_fixed() => return Ok(false),
            list => self.members(&list)?,
        };
        for value in values {
            slots[current.slot] = Some(value);
            if let Some(condition) = &current.condition {
                let condition = self.instantiate(condition, slots)?;
                match self.peek(&condition)? {
                    Some(Term::Bool(true)) => {}
                    Some(Term::Bool(false)) => continue,
                    _ => return Ok(false),
                }
            }
            if !self.run_loops(expansion, depth + 1, slots, members)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Settles it without reading, unless it turns out to be a list of known length.
    fn source(&mut self, source: &Term) -> Result<Option<Term>> {
        match self.deferring(|machine| machine.settle(source))? {
            Some(list) if list.is_list() && !list.is_static() => self.settle(source),
            other => Ok(other),
        }
    }

    /// A loop of the search, or else the expression as it was written, with the values of its free variables in their places.
    pub fn opaque(&mut self, id: ClosureId, captured: &[Term]) -> Evaluation<Term> {
        let closure = self.program.closure(id);
        let may_vary = closure.may_read || captured.iter().any(|it| !self.follow(it).is_static());
        let has_own_words = closure.may_read || captured.iter().any(|it| self.bindings.follow(it).traits().is_foreign);
        let is_for_search = has_own_words || !self.context.unfolds || self.inside.is_some();
        if let Some(expansion) = closure.expansion.as_ref().filter(|_| may_vary && is_for_search) {
            match self.run_time_comprehension(expansion, captured) {
                Ok(Some(list)) if self.depends_on_search(&list) => return Ok(list),
                Err(stuck) if closure.may_read && !expansion.is_set => return Err(stuck),
                _ => {}
            }
        }
        let mut parts = Vec::new();
        for term in captured {
            let value = self.evaluate(term)?;
            self.spend(u64::from(value.traits().size))?;
            parts.push(self.plain(&value)?);
        }
        let values: Result<Vec<(Name, Expr)>> = closure
            .captures
            .iter()
            .zip(&parts)
            .map(|(&name, part)| Ok((name, part.to_expr(closure.expr.span)?)))
            .collect();
        let mut expr = closure.expr.clone();
        substitute(&mut expr, &values?)?;
        self.term_of_expr(expr, parts)
    }

    /// Whether more in it does than its own iterators and the operations on them.
    pub fn depends_on_search(&self, term: &Term) -> bool {
        let mut iterators = Vec::new();
        term.has_run_time_part(&mut |part| {
            let generators = part.as_comprehension().map_or(&[][..], |(_, generators)| generators);
            iterators.extend(generators.iter().map(|[iterator, ..]| iterator.as_generated()));
            !part.traits().is_pure() || (part.as_compound().is_none() && !iterators.contains(&part.as_generated()))
        })
    }
}

pub(super) fn substitute(expr: &mut Expr, values: &[(Name, Expr)]) -> Result<()> {
    check_stack(expr.span)?;
    if let ExprKind::LogicalVariable(name) | ExprKind::Identifier(name) = expr.kind {
        if let Some((_, value)) = values.iter().find(|&&(captured, _)| captured == name) {
            expr.kind = value.kind.clone();
        }
        return Ok(());
    }
    let visible: Vec<(Name, Expr)> = values.iter().filter(|&&(name, _)| !binds(expr, name)).cloned().collect();
    let mut outcome = Ok(());
    if !visible.is_empty() {
        expr.for_each_child_mut(&mut |child| {
            if outcome.is_ok() {
                outcome = substitute(child, &visible);
            }
        });
    }
    outcome
}

fn binds(expr: &Expr, name: Name) -> bool {
    match &expr.kind {
        ExprKind::Comprehension(list) => list.generators.iter().any(|generator| generator.names.contains(&name)),
        ExprKind::Let(block) => {
            block.items.iter().any(|item| matches!(item, LetItem::Declaration(it) if it.name == name))
        }
        _ => false,
    }
}
