//! The registers of a shape: making them, and setting them.

use std::num::NonZeroU32;

use clpzinc_solver_core::search::program;

use super::lessons::Site;
use super::state::Machine;
use crate::diagnostics::Result;
use crate::horn::draft::SequenceId;
use crate::horn::shapes::{Maker, Shape};
use crate::horn::terms::{GeneratedId, SiteId, Term};
use crate::horn::tree::{NodeKind, Role};
use crate::int_set::IntSet;
use crate::syntax::ast::Name;

struct Parts<'m, 'a> {
    machine: &'m mut Machine<'a>,
    origin: SiteId,
    registers: Vec<GeneratedId>,
    variables: Vec<Term>,
}

impl Maker for Parts<'_, '_> {
    fn register(&mut self, sort: program::Sort, domain: &IntSet) -> Result<Term> {
        let domain = if domain.is_empty() { IntSet::singleton(0) } else { domain.clone() };
        let (id, register) = self.machine.generate_from("shared", Role::Shared(sort), domain, Some(self.origin))?;
        self.registers.push(id);
        Ok(register)
    }

    fn variable(&mut self, number: usize) -> Term {
        let site = self.machine.context.site;
        let fresh = || self.machine.bindings.fresh(Name::new("_"), site);
        self.variables.resize_with(self.variables.len().max(number + 1), fresh);
        self.variables[number].clone()
    }
}

impl Machine<'_> {
    /// A term of that shape, with its new registers and its new variables.
    pub fn instance(&mut self, shape: &Shape, site: Site) -> Result<(Term, Vec<GeneratedId>, Vec<Term>)> {
        let origin = SiteId(NonZeroU32::MIN.saturating_add(self.sites.len() as u32));
        self.sites.push(site);
        let mut parts = Parts { machine: self, origin, registers: Vec::new(), variables: Vec::new() };
        Ok((shape.instance(&mut parts)?, parts.registers, parts.variables))
    }

    /// Appends to a sequence the steps that make the instance with these registers stand for a term that fits.
    pub fn fill_in(
        &mut self,
        sequence: SequenceId,
        shape: &Shape,
        registers: &[GeneratedId],
        term: &Term,
    ) -> Result<()> {
        let values = shape.filling(term, &mut self.declared()).map(|filling| filling.values).unwrap_or_default();
        let outer = std::mem::replace(&mut self.sequence, sequence);
        registers.iter().zip(values).try_for_each(|(&register, value)| self.emit(NodeKind::Let(register, value)))?;
        self.sequence = outer;
        Ok(())
    }

    /// The site that is most likely at fault if a goal cannot be compiled.
    pub fn site_behind(&mut self, goal: &Term) -> Option<Site> {
        let mut origin = None;
        let (mut pending, mut room) = (vec![goal.clone()], 100_000);
        while let Some(term) = pending.pop().filter(|_| room > 0) {
            let term = self.follow(&term);
            (origin, room) = (origin.max(term.traits().origin), room - 1);
            pending.extend(term.as_compound().into_iter().flat_map(|compound| compound.arguments.iter().cloned()));
        }
        let own = origin.map(|SiteId(number)| self.sites[number.get() as usize - 1]);
        own.or(self.inside.map(|inside| Site::Predicate(inside.predicate)))
    }
}
