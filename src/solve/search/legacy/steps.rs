//! One step of format 1 as a strategy.

use clpzinc_solver_core::search::{self, DomainFact, Expression, Strategy};

use super::expression::{expression, relation, search_variable};
use crate::diagnostics::Result;
use crate::flat::Annotation;
use crate::solve::search::arguments::{Given, exactly};
use crate::solve::search::translate::Translator;

impl Translator<'_> {
    /// `None` if it is no step of format 1.
    pub fn legacy_step(&mut self, annotation: &Annotation) -> Result<Option<Strategy>> {
        Ok(Some(match &*annotation.name {
            "indexical_min" => self.indexical(annotation, DomainFact::Min)?,
            "indexical_max" => self.indexical(annotation, DomainFact::Max)?,
            "indexical_card" => self.indexical(annotation, DomainFact::Size)?,
            "indexical_dom_nth" => {
                let [target, variable, rank] = exactly(annotation)?.map(|given| self.variables.view(given));
                search::read_nth(target?, variable?, rank?)
            }
            "clpzinc_reach" => {
                let [gate] = exactly(annotation)?;
                search::impose(self.variables.atom(gate)?)
            }
            "clpzinc_when" => {
                let [guard, body] = exactly(annotation)?;
                search::when(self.variables.atom(guard)?, self.body(body)?)
            }
            "clpzinc_store" => {
                let [name, variables] = exactly(annotation)?;
                search::store(name.string()?, self.variables.views(variables)?)
            }
            "clpzinc_retrieve" => {
                let [name, variables] = exactly(annotation)?;
                search::retrieve(name.string()?, self.variables.views(variables)?)
            }
            "clpzinc_repeatable" => search::repeatable(),
            "clpzinc_prune" => search::prune(),
            "clpzinc_ifthenelse" => {
                let [condition, first, second] = exactly(annotation)?;
                search::if_then_else(self.expression(condition)?, self.body(first)?, self.body(second)?)
            }
            "clpzinc_portfolio" => search::portfolio(self.members(annotation)?),
            "clpzinc_restart" => {
                let [condition, body] = exactly(annotation)?;
                search::restart(self.expression(condition)?, self.body(body)?)
            }
            "clpzinc_let" => {
                let [slot, value, body] = exactly(annotation)?;
                search::sequence([search::assign(search_variable(slot)?, self.expression(value)?), self.body(body)?])
            }
            "clpzinc_assign" => {
                let [slot, value] = exactly(annotation)?;
                search::assign(search_variable(slot)?, self.expression(value)?)
            }
            "clpzinc_post" => {
                let [variable, symbol, bound, body] = exactly(annotation)?;
                search::post(
                    self.variables.view(variable)?,
                    relation(symbol)?,
                    self.expression(bound)?,
                    self.body(body)?,
                )
            }
            "clpzinc_read" => {
                let [target, value] = exactly(annotation)?;
                search::read(self.variables.view(target)?, self.expression(value)?)
            }
            "clpzinc_discrepancies" => {
                let [count, body] = exactly(annotation)?;
                search::count_discrepancies(self.variables.view(count)?, self.body(body)?)
            }
            "clpzinc_shave" => {
                let [variables] = exactly(annotation)?;
                search::shave(self.variables.views(variables)?)
            }
            "clpzinc_keep" => {
                let [variables, percent] = exactly(annotation)?;
                search::keep(self.variables.views(variables)?, percent.percentage()?)
            }
            _ => return Ok(None),
        }))
    }

    fn expression(&mut self, given: Given) -> Result<Expression> {
        expression(given, &mut self.variables)
    }

    fn indexical(&mut self, annotation: &Annotation, fact: DomainFact) -> Result<Strategy> {
        let [target, variable] = exactly(annotation)?.map(|given| self.variables.view(given));
        Ok(search::read(target?, Expression::domain(fact, variable?)))
    }
}
