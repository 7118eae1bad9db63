//! Comprehensions that the search runs. The body is evaluated once, with registers for the iterators.

use clpzinc_solver_core::search::program::Op;

use super::sequences::fixed_range;
use crate::diagnostics::Result;
use crate::horn::clauses::{Expansion, Template};
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::terms::{Compound, Functor, Generator, Sort, State, Term};
use crate::int_set::IntSet;
use crate::syntax::ast::BinaryOp;

/// A comprehension with no more members than this is expanded, if it can be.
const LONGEST_EXPANSION: u32 = 8;

impl Machine<'_> {
    /// `None` if a source or a `where` mentions a decision variable, which leaves it to MiniZinc.
    pub fn run_time_comprehension(&mut self, expansion: &Expansion, captured: &[Term]) -> Evaluation<Option<Term>> {
        let mut slots: Vec<Option<Term>> = captured.iter().cloned().map(Some).collect();
        slots.resize(expansion.slots, None);
        let list = self.deferring(|machine| machine.looped(expansion, &mut slots))?;
        let as_set = |list: Term| (!list.traits().has_variable).then(|| Term::run(Op::SetOf, Sort::Set, [list]));
        Ok(if expansion.is_set { list.and_then(as_set) } else { list })
    }

    /// Does `work` on terms that are evaluated elsewhere, so that none goes into a register now.
    pub fn deferring<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_deferring, true);
        let result = work(self);
        self.is_deferring = outer;
        result
    }

    /// Evaluates only to see what comes of it.
    pub fn evaluate_later(&mut self, term: &Term) -> Evaluation<Option<Term>> {
        self.deferring(|machine| machine.peek(term))
    }

    fn looped(&mut self, expansion: &Expansion, slots: &mut [Option<Term>]) -> Evaluation<Option<Term>> {
        let mut generators: Vec<Generator> = Vec::new();
        for current in &expansion.loops {
            let source = self.instantiate(&current.source, slots)?;
            let source = self.settle(&source)?.ok_or(Stuck::Undefined)?;
            slots[current.slot] = Some(if current.is_assignment {
                source
            } else if source.traits().has_variable && !matches!(source.traits().sort, Sort::List | Sort::Sequence) {
                return Ok(None);
            } else {
                let (element, source) = self.mapping_of(&source)?;
                let domain = self.declared().values(&source);
                let iterator = self.iterator(domain)?;
                let source =
                    source.as_mapping().filter(|(own, _)| own.is_item()).map_or(&source, |(_, inner)| inner).clone();
                generators.push([iterator.clone(), source, Term::Bool(true)]);
                element.at(&iterator)?
            });
            let Some(condition) = &current.condition else { continue };
            let condition = self.instantiate(condition, slots)?;
            let condition = self.constraint(&condition)?;
            if condition.traits().has_variable {
                return Ok(None);
            }
            if generators.is_empty() {
                generators.push([
                    self.iterator(IntSet::singleton(1))?,
                    Term::set(IntSet::singleton(1)),
                    Term::Bool(true),
                ]);
            }
            if let Some([.., filter]) = generators.last_mut() {
                let earlier = Some(filter.clone()).filter(|it| !matches!(it, Term::Bool(true)));
                *filter =
                    earlier.into_iter().fold(condition, |later, earlier| Term::binary(earlier, BinaryOp::And, later));
            }
        }
        let body = self.instantiate(&expansion.body, slots)?;
        let body = self.evaluate_parts(&body)?;
        Ok(Some(match &expansion.loops[..] {
            [] => body,
            _ if generators.is_empty() => Term::evaluated_list([body]),
            _ => Term::comprehension(body, generators),
        }))
    }

    /// The value of a term, or a structure with the values of its arguments.
    fn evaluate_parts(&mut self, term: &Term) -> Evaluation<Term> {
        let term = self.follow(term);
        match (self.evaluate(&term), term.as_compound()) {
            (Err(Stuck::NotAValue(_)), Some(structure @ Compound { state: State::Inert, .. })) => {
                let arguments =
                    structure.arguments.iter().map(|it| self.evaluate_parts(it)).collect::<Evaluation<_>>()?;
                Ok(structure.with_arguments(arguments))
            }
            (value, _) => value,
        }
    }

    /// A long comprehension that reads and could be expanded, as a loop and the number of its members. `None` if it is
    /// no such thing, or if the search could not run it.
    pub fn loop_for_expansion(&mut self, term: &Term) -> Result<Option<(Term, u32)>> {
        let term = self.follow(term);
        let Some((Functor::Closure(id), captured)) = term.parts().filter(|_| !self.context.unfolds) else {
            return Ok(None);
        };
        let closure = self.program.closure(id);
        let may_vary = closure.may_read || captured.iter().any(|it| self.bindings.follow(it).traits().is_run_time());
        let Some(expansion) = closure.expansion.as_ref().filter(|it| may_vary && !it.is_set) else { return Ok(None) };
        let outer = self.test.replace("this expression");
        let list = self.run_time_comprehension(expansion, captured).ok().flatten();
        (self.test, self.test_needs_solver) = (outer, false);
        self.spend(1)?;
        let Some((_, generators)) = list.as_ref().and_then(Term::as_comprehension) else { return Ok(None) };
        let count = |[_, source, filter]: &Generator| {
            let (low, high) = fixed_range(source).filter(|_| matches!(filter, Term::Bool(true)))?;
            u32::try_from(high.checked_sub(low)?).ok()?.checked_add(1)
        };
        let length = generators.iter().try_fold(1u32, |length, generator| length.checked_mul(count(generator)?));
        let is_worth =
            length.is_none_or(|length| length > LONGEST_EXPANSION) && list.iter().any(|it| self.depends_on_search(it));
        self.run_time_steps += u32::from(is_worth);
        Ok(list.filter(|list| is_worth && self.lowering().expr(list).is_some()).map(|list| (list, length.unwrap_or(0))))
    }

    /// Such a comprehension of numbers, made now into one register.
    pub fn numbers_in_register(&mut self, term: &Term) -> Result<Option<Term>> {
        let is_arithmetic = |body: &Template| body.structure().is_none();
        let Some((Functor::Closure(id), _)) = term.parts().filter(|_| !self.is_deferring && self.test.is_none()) else {
            return Ok(None);
        };
        if !self.program.closure(id).expansion.as_ref().is_some_and(|it| is_arithmetic(&it.body)) {
            return Ok(None);
        }
        let Some((list, length @ 1..)) = self.loop_for_expansion(term)? else { return Ok(None) };
        let Some((body, _)) = list.as_comprehension() else { return Ok(None) };
        let traits = body.traits();
        let is_plain = std::ptr::eq(body, body.untyped()) && !traits.has_variable && !traits.has_search_value;
        (is_plain && matches!(traits.sort, Sort::Int | Sort::Float))
            .then(|| self.name_array(&list, traits.sort, length))
            .transpose()
    }
}
