//! Residual calls: a recursion that the search must end becomes a procedure, specialised to the shape of its arguments.
//!
//! The body is evaluated on an instance of that shape. A recursive call that does not fit widens the shape, a solution
//! that does not fit the shape assumed for the results widens that, and the body is then evaluated again.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::calls::Calls;
use super::continuation::Continuation;
use super::fork::Flow;
use super::lessons::{CallSite, Site, Treatment};
use super::specialisation::{Inside, Pattern, Specialisation};
use super::state::Machine;
use super::unify::Equality;
use crate::diagnostics::Result;
use crate::horn::clauses::PredicateId;
use crate::horn::draft::SequenceId;
use crate::horn::lower::subjects;
use crate::horn::shapes::Shape;
use crate::horn::terms::{Arguments, Term};
use crate::horn::tree::{Call, Node, NodeKind, Procedure, reachable};

/// A predicate gets so many procedures for calls that differ before it gets one for them all.
const MOST_SPECIFIC: usize = 4;

impl Machine<'_> {
    /// `None` if the call is to be unfolded after all.
    pub fn residual_call(&mut self, site: CallSite, arguments: &[Term], rest: &Continuation) -> Result<Option<Flow>> {
        let (predicate, is_wanted) = (site.0, self.lessons.is_residual(site));
        let manner = (self.context.is_quiet, self.context.trust, self.context.unfolds);
        let is_alike = |it: &Specialisation| (it.predicate, it.manner) == (predicate, manner);
        let open = self.specialisations.iter().rposition(|it| is_alike(it) && it.is_open);
        if self.test.is_some() || !(is_wanted || open.is_some()) {
            return Ok(None);
        }
        let call = self.resolve(&Term::named("call", arguments.iter().cloned()))?;
        let alike: Vec<usize> =
            (0..self.specialisations.len()).rev().filter(|&it| is_alike(&self.specialisations[it])).collect();
        self.spend(alike.len() as u64)?;
        for &number in &alike {
            if let Some(flow) = self.call_procedure(number, &call, rest)? {
                return Ok(Some(flow));
            }
        }
        let is_general = self.lessons.treatment(predicate) == Treatment::General;
        if let Some(number) = open {
            if let Some(wider) = self.widened(number, &call, is_general) {
                let arguments = self.pattern(wider, predicate)?;
                let own = &mut self.specialisations[number];
                (own.arguments, own.results, own.is_outdated) = (arguments, None, true);
                return Ok(Some(Flow::Fail));
            }
            if is_general && !is_wanted {
                return Ok(None);
            }
        }
        let common = alike.first().filter(|_| alike.len() >= MOST_SPECIFIC);
        let shape = common.and_then(|&latest| self.widened(latest, &call, is_general));
        let shape = shape.or_else(|| Shape::of(std::slice::from_ref(&call), false, &mut self.declared()));
        let shape = shape.ok_or_else(|| self.cannot_pass(predicate, "be given these arguments"))?;
        let number = self.specialise(site, shape, manner)?;
        let flow = self.call_procedure(number, &call, rest)?;
        flow.map(Some).ok_or_else(|| self.cannot_pass(predicate, "be given these arguments"))
    }

    /// How many values a procedure can rule out among the variables that it mentions, unless there is no bound.
    pub fn values_to_rule_out(&mut self, number: usize) -> Option<u32> {
        let terms: Vec<&Term> =
            reachable(&self.procedures[number].body, &self.procedures).flat_map(Node::terms).collect();
        self.surplus(&subjects(terms, &self.generated))
    }

    /// The same for the variables among the arguments of a call.
    pub fn values_in(&mut self, arguments: &[Term]) -> Option<u32> {
        let values: Vec<Term> = arguments.iter().filter_map(|it| self.evaluate_later(it).ok().flatten()).collect();
        self.surplus(&subjects(&values, &self.generated))
    }

    fn surplus(&mut self, variables: &[Term]) -> Option<u32> {
        variables
            .iter()
            .try_fold(0u32, |total, it| total.checked_add(u32::try_from(self.declared().values(it).card() - 1).ok()?))
    }

    /// A shape that the call fits too. Unless it `is_general`, it has no more registers than the procedure has now.
    fn widened(&mut self, number: usize, call: &Term, is_general: bool) -> Option<Shape> {
        let Pattern { example, registers, .. } = &self.specialisations[number].arguments;
        let (terms, count) = ([example.clone(), call.clone()], registers.len());
        let shape = Shape::of(&terms, true, &mut self.declared())?;
        (is_general || shape.filling(call, &mut self.declared())?.values.len() == count).then_some(shape)
    }

    fn pattern(&mut self, shape: Shape, predicate: PredicateId) -> Result<Pattern> {
        let (example, registers, _) = self.instance(&shape, Site::Predicate(predicate))?;
        Ok(Pattern { shape, example, registers })
    }

    /// `None` if the call does not fit.
    fn call_procedure(&mut self, number: usize, call: &Term, rest: &Continuation) -> Result<Option<Flow>> {
        let shape = self.specialisations[number].arguments.shape.clone();
        let Some(filling) = shape.filling(call, &mut self.declared()) else { return Ok(None) };
        let own = &mut self.specialisations[number];
        own.is_recursive |= own.is_open;
        let (site, assumed) = (Site::Predicate(own.predicate), own.results.as_ref().map(|it| it.shape.clone()));
        let instance = assumed.map(|shape| self.instance(&shape, site)).transpose()?;
        let results = instance.as_ref().map_or(Vec::new(), |(_, registers, _)| registers.clone());
        self.emit(NodeKind::Call(Rc::new(Call { procedure: number, arguments: filling.values, results })))?;
        let outputs = Term::named("call", filling.variables.into_iter().map(Term::Variable));
        let returns = instance.map_or(Ok(false), |(values, ..)| self.equate(&outputs, &values, Equality::Match))?;
        Ok(Some(Flow::proceed_if(returns, rest.clone())))
    }

    fn specialise(&mut self, site: CallSite, shape: Shape, manner: (bool, u8, bool)) -> Result<usize> {
        let (predicate, number, suspicions) = (site.0, self.procedures.len(), self.suspicions.len());
        let (name, span) = (self.program.predicate(predicate).signature(), self.context.site);
        self.procedures.push(Procedure { name, span, parameters: Vec::new(), results: Vec::new(), body: Vec::new() });
        let arguments = self.pattern(shape, predicate)?;
        let (is_open, is_recursive, is_outdated) = (true, false, false);
        self.specialisations.push(Specialisation {
            predicate,
            manner,
            arguments,
            results: None,
            is_open,
            is_recursive,
            is_outdated,
        });
        let (context, outer) = (self.context, self.inside);
        self.context.call = self.calls.enter(site, context.call, Some(Calls::outermost(site, &[], self.progress())));
        self.inside = Some(Inside { predicate, call: self.context.call });
        while !self.evaluate_body(number)? && !self.lessons.is_outdated {
            // Those made since may have relied on what has changed.
            self.procedures.truncate(number + 1);
            self.specialisations.truncate(number + 1);
            self.suspicions.truncate(suspicions);
        }
        (self.context, self.inside, self.specialisations[number].is_open) = (context, outer, false);
        Ok(number)
    }

    /// Tells whether the shapes that it went by have held.
    fn evaluate_body(&mut self, number: usize) -> Result<bool> {
        let own = &mut self.specialisations[number];
        (own.is_recursive, own.is_outdated) = (false, false);
        let (predicate, shape) = (own.predicate, own.arguments.shape.clone());
        let (call, parameters, variables) = self.instance(&shape, Site::Predicate(predicate))?;
        let outputs = Term::named("call", variables);
        if outputs.youngest().is_none() {
            self.specialisations[number].results = Some(self.pattern(Shape::Fixed(outputs.clone()), predicate)?);
        }
        let arguments: Arguments = call.as_compound().map_or_else(Arguments::new, |call| call.arguments.clone());
        let (beyond, mut ends) = (self.then(outputs.clone(), Continuation::default()), Vec::new());
        let root = self.subtree(
            &mut |machine, rest| machine.try_clauses(predicate, arguments.clone(), None, rest),
            beyond,
            &mut |machine| {
                ends.push((machine.sequence, machine.resolve(&outputs)?));
                Ok(ControlFlow::Continue(()))
            },
        )?;
        if self.specialisations[number].is_outdated || !self.set_results(number, &ends)? {
            return Ok(false);
        }
        let results = self.specialisations[number].results.as_ref().map_or(Vec::new(), |it| it.registers.clone());
        let (body, procedure) = (self.draft.finish(root)?, &mut self.procedures[number]);
        (procedure.parameters, procedure.results, procedure.body) = (parameters, results, body);
        Ok(true)
    }

    /// Has each end of the body set the results, unless calls have relied on a shape that is too narrow for them.
    fn set_results(&mut self, number: usize, ends: &[(SequenceId, Term)]) -> Result<bool> {
        let Specialisation { predicate, is_recursive, ref results, .. } = self.specialisations[number];
        let assumed = results.as_ref().map(|it| (it.shape.clone(), it.example.clone()));
        let fits = |(_, values): &(_, Term)| {
            assumed.as_ref().is_some_and(|it| it.0.filling(values, &mut self.declared()).is_some())
        };
        if !ends.iter().all(fits) {
            let all: Vec<Term> =
                assumed.map(|it| it.1).into_iter().chain(ends.iter().map(|end| end.1.clone())).collect();
            let shape = Shape::of(&all, is_recursive, &mut self.declared());
            let shape = shape.ok_or_else(|| self.cannot_pass(predicate, "give results of such different forms"))?;
            self.specialisations[number].results = Some(self.pattern(shape, predicate)?);
            if is_recursive {
                return Ok(false);
            }
        }
        if let Some(Pattern { shape, registers, .. }) = &self.specialisations[number].results {
            let (shape, registers) = (shape.clone(), registers.clone());
            ends.iter().try_for_each(|(sequence, values)| self.fill_in(*sequence, &shape, &registers, values))?;
        }
        Ok(true)
    }
}
