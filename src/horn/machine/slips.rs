//! Failures that come of a mistake, and so must not pass for a branch without solutions.

use clpzinc_solver_core::search::program::{Op, Read, Statistic};

use super::state::Machine;
use super::stuck::{Stuck, Suspicion};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::horn::clauses::PredicateId;
use crate::horn::terms::{Functor, Scope, Sort, State, Term};
use crate::horn::tree::{Node, reachable};

const MOST_SUSPICIONS: usize = 8;

impl Machine<'_> {
    /// Notes one for each place.
    pub fn suspect(&mut self, is_certain: bool, slip: impl FnOnce(&Self) -> Diagnostic) {
        let site = self.context.site;
        let is_here = |known: &Suspicion| {
            known.is_certain >= is_certain
                && known.slip.span().file == site.file
                && site.range().contains(&known.slip.span().range().start)
        };
        let has_room = self.suspicions.iter().filter(|it| it.is_certain == is_certain).count() < MOST_SUSPICIONS;
        if self.test.is_none() && has_room && !self.suspicions.iter().any(is_here) {
            self.suspicions.push(Suspicion { slip: self.with_calls(slip(self)), is_certain });
        }
    }

    /// Whether it is a name that no clause looks for, and so cannot be meant as data.
    pub fn is_stray(&self, term: &Term) -> bool {
        term.as_compound().is_some_and(|compound| match compound.functor {
            Functor::Named(name) => {
                compound.scope == Scope::Program && self.program.is_stray(name, compound.arguments.len())
            }
            _ => false,
        })
    }

    /// Looks at the arguments in whose places every clause has a list or a number.
    pub fn check_arguments(&mut self, id: PredicateId, arguments: &[Term]) -> Result<()> {
        let predicate = self.program.predicate(id);
        for (argument, _) in arguments.iter().zip(&predicate.takes_value).filter(|(_, takes)| **takes) {
            let is_data = argument.as_compound().is_some_and(|it| !matches!(it.state, State::Evaluated(_)));
            if !is_data && argument.traits().sort == Sort::Other && !argument.traits().is_run_time() {
                if let (Some(_), Ok(expr)) = (argument.as_compound(), argument.to_expr(self.context.site)) {
                    self.oracle.type_of(&expr)?;
                }
            } else if is_data && !argument.is_list() {
                match self.evaluate_later(argument) {
                    Err(Stuck::Mistyped(error)) if self.is_meant_as_value(argument) || is_operation(argument) => {
                        return Err(error);
                    }
                    Err(why @ Stuck::NotAValue(_)) if self.is_meant_as_value(argument) => return Err(self.explain(why)),
                    Err(Stuck::NotAValue(part)) if self.is_stray(&part) => {
                        self.suspect(true, |it| it.not_a_value(&part))
                    }
                    _ => {}
                }
            }
        }
        // `append` is meant to make lists. The others would label lists of every length.
        if let Some(&Term::Variable(list)) = arguments.first()
            && (predicate.scope, predicate.takes_list[0]) == (Scope::Library, true)
            && self.program.is_visible(predicate)
            && predicate.name != "append"
        {
            let error = self.explain(Stuck::Unbound(list));
            return Err(error.in_call(self.context.site, predicate.signature()));
        }
        for (argument, _) in arguments.iter().zip(&predicate.takes_list).filter(|(_, takes)| **takes) {
            // A program may well tell its own numbers from its own lists in this way.
            let (traits, is_own) = (argument.traits(), predicate.scope == Scope::Program);
            let is_set_variable = traits.sort == Sort::Set && traits.has_variable;
            if is_set_variable || (traits.sort.is_integral() && !(is_own && traits.is_fixed())) {
                let message = format!("`{}` stands where a list is needed", self.show(argument));
                self.suspect(is_set_variable, |it| it.error(message).in_call(it.context.site, predicate.signature()));
            }
        }
        Ok(())
    }

    /// Whether it is a call of a function, and cannot be meant as data.
    pub fn is_meant_as_value(&self, term: &Term) -> bool {
        let is_the_librarys = term.as_compound().is_some_and(|it| it.scope == Scope::Library);
        term.is_pending()
            && matches!(term.parts(), Some((Functor::Named(_), _)))
            && (is_the_librarys || self.is_stray(term))
    }

    /// Of a predicate that the library keeps to itself, it notes the call that led there.
    pub fn note_unmatched(&mut self, predicate: PredicateId, arguments: &[Term]) {
        let (predicate, site) = (self.program.predicate(predicate), self.context.site);
        if self.test.is_some() || self.unmatched.contains_key(&site) {
            return;
        }
        let own = || Term::structure(Functor::Named(predicate.name), arguments.iter().cloned());
        let call = self.program.is_visible(predicate).then(own).or_else(|| self.library_calls.get(&site).cloned());
        let text = call.map(|call| self.show(&call));
        self.unmatched.extend(text.map(|text| (site, text)));
    }

    pub fn unguarded_solution(&self, tree: &[Node]) -> Option<Diagnostic> {
        let first_with = |op| {
            let is_it = |part: &Term| part.as_compound().is_some_and(|it| it.functor == Functor::Run(op));
            reachable(tree, &self.procedures)
                .find(|node| node.terms().iter().any(|it| it.has_run_time_part(&mut { is_it })))
        };
        let read = first_with(Op::Read(Read::Solution))?;
        first_with(Op::Statistic(Statistic::HasSolution)).is_none().then(|| {
            Diagnostic::warning(read.span, "`sol` has no value before the first solution, so until then this fails")
                .with_help("put it under `if has_sol then ... endif`")
        })
    }

    /// For a goal whose last alternative failed at this place.
    pub fn failure_warning(&mut self, span: Span) -> Diagnostic {
        let mut warning = Diagnostic::no_solution(span, "the goal fails at compile time");
        let last = || self.unmatched.iter().max_by_key(|(place, _)| **place);
        if let Some((&place, call)) = self.unmatched.get_key_value(&span).or_else(last) {
            let text = format!("no clause matches `{call}`");
            warning = if place == span { warning.with_note(text) } else { warning.with_label(place, text) };
        }
        let Some((array, indices)) = self.bad_access.take() else { return warning };
        let sets = self.index_sets(&array).unwrap_or_default();
        let sets: Vec<String> = sets.iter().map(|set| set.to_expr(self.context.site).to_string()).collect();
        let (array, sets) = (self.show(&array), sets.join(", "));
        warning.with_note(format!("the index {indices:?} is out of range: `{array}` has the indices [{sets}]"))
    }
}

fn is_operation(term: &Term) -> bool {
    term.is_pending() && !matches!(term.parts(), Some((Functor::Named(_), _)))
}
