//! One search annotation as a strategy.

use std::cell::OnceCell;
use std::rc::Rc;

use clpzinc_solver_core::View;
use clpzinc_solver_core::search::{
    self, Cutoff, DomainFact, Expression, Neighbourhood, Objective, Strategy, ValueOrder, VariableOrder,
};

use crate::diagnostics::{Result, Span, check_stack};
use crate::flat::{self, Annotation, Argument, FlatModel, Role};
use crate::solve::search::arguments::{Given, Variables, arguments, exactly, fault, unknown};
use crate::solve::search::calculate::Calculating;
use crate::solve::search::expression::{expression, relation, search_variable};
use crate::solve::search::labelling::{orders, remaining_decisions, with_role};
use crate::solve::search::watch::ReadLog;

/// The annotations that a user writes, for suggestions.
const STANDARD_SEARCHES: [&str; 5] = ["int_search", "bool_search", "seq_search", "warm_start", "warm_start_array"];

pub(super) struct Translator<'m> {
    model: &'m FlatModel,
    variables: Variables<'m>,
    /// By flat variable.
    is_choice: Vec<bool>,
    /// A copy of the views, for all the calculations.
    shared_views: OnceCell<Rc<[View]>>,
    pub objective: Option<Objective>,
    /// These two govern the whole search, wherever they are written.
    pub cutoff: Option<Cutoff>,
    pub neighbourhoods: Vec<Neighbourhood>,
    /// Where reads are to be noted, if anywhere.
    pub reads: Option<ReadLog>,
}

impl<'m> Translator<'m> {
    pub fn new(model: &'m FlatModel, variables: Variables<'m>) -> Result<Self> {
        let (is_choice, shared_views) = (model.choice_variables(), OnceCell::new());
        let objective = match model.objective {
            flat::Objective::Satisfy => None,
            flat::Objective::Minimize(operand) => Some(Objective::Minimize(variables.operand(operand)?)),
            flat::Objective::Maximize(operand) => Some(Objective::Maximize(variables.operand(operand)?)),
        };
        Ok(Translator {
            model,
            variables,
            is_choice,
            shared_views,
            objective,
            cutoff: None,
            neighbourhoods: Vec::new(),
            reads: None,
        })
    }

    /// The strategy of an annotation, unless its name is unknown.
    pub fn known(&mut self, annotation: &Annotation) -> Result<Option<Strategy>> {
        check_stack(Span::NONE)?;
        Ok(Some(match &*annotation.name {
            "int_search" | "bool_search" => self.labelling(annotation)?,
            "clpzinc_set_search" => self.set_labelling(annotation)?,
            "seq_search" | "warm_start_array" => search::sequence(self.members(annotation)?),
            "indexical_min" => self.indexical(annotation, DomainFact::Min)?,
            "indexical_max" => self.indexical(annotation, DomainFact::Max)?,
            "indexical_card" => self.indexical(annotation, DomainFact::Size)?,
            "indexical_dom_nth" => {
                let [target, variable, rank] = exactly(annotation)?.map(|given| self.variables.view(given));
                search::read_nth(target?, variable?, rank?)
            }
            "warm_start" => {
                let [variables, values] = exactly(annotation)?;
                self.warm_start(variables, values)?
            }
            "relax_and_reconstruct" => self.neighbourhood(annotation)?,
            "restart_constant" | "restart_linear" | "restart_luby" | "restart_geometric" => {
                self.schedule(annotation)?
            }
            "restart_none" | "empty_annotation" => search::sequence([]),
            _ => return self.combinator(annotation),
        }))
    }

    /// An annotation in a place where only a search can stand.
    pub fn search(&mut self, annotation: &Annotation) -> Result<Strategy> {
        let known = self.known(annotation)?;
        let strategy = known.ok_or_else(|| unknown("a search annotation", &annotation.name, STANDARD_SEARCHES))?;
        Ok(match &self.reads {
            Some(log) => log.around(strategy, annotation, self.variables.views),
            None => strategy,
        })
    }

    fn body(&mut self, given: Given) -> Result<Strategy> {
        self.search(given.annotation()?)
    }

    fn members(&mut self, annotation: &Annotation) -> Result<Vec<Strategy>> {
        let [members] = exactly(annotation)?;
        members.elements()?.map(|member| self.body(member)).collect()
    }

    fn expression(&mut self, given: Given) -> Result<Expression> {
        expression(given, &mut self.variables)
    }

    /// The annotations of `library/clpzinc_search.mzn`.
    fn combinator(&mut self, annotation: &Annotation) -> Result<Option<Strategy>> {
        Ok(Some(match &*annotation.name {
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
            "clpzinc_label_rest" => self.label_rest(),
            _ => return self.shortcut(annotation),
        }))
    }

    /// The annotations that `take_shortcuts` leaves.
    fn shortcut(&mut self, annotation: &Annotation) -> Result<Option<Strategy>> {
        let Some(Argument::Calculation(calculation)) = annotation.arguments.first() else { return Ok(None) };
        let views = self.shared_views.get_or_init(|| self.variables.views.into());
        let calculating = Calculating::new(calculation, self.model, views, self.reads.clone());
        Ok(Some(match &*annotation.name {
            "clpzinc_split" => {
                let [_, first, second] = exactly(annotation)?;
                calculating.split(self.body(first)?, self.body(second)?)
            }
            "clpzinc_link" => {
                let [_, taken] = exactly(annotation)?;
                calculating.link(self.variables.atom(taken)?)
            }
            _ => calculating.reads(),
        }))
    }

    fn labelling(&mut self, annotation: &Annotation) -> Result<Strategy> {
        let mut given = arguments(annotation);
        let (Some(variables), ..=4) = (given.next(), annotation.arguments.len()) else {
            return Err(fault(format!("the annotation `{}` takes 1 to 4 arguments", annotation.name)));
        };
        let (variable_order, value_order) = orders(given)?;
        let views = self.variables.views(variables)?;
        self.reads.iter().for_each(|log| log.note_stand_ins(annotation, &views));
        let first = variables.elements()?.next().and_then(Given::variable);
        Ok(match (&views[..], variable_order, value_order) {
            (&[view], VariableOrder::Input, ValueOrder::Min) if first.is_some_and(|id| self.is_choice[id.index()]) => {
                search::choice(view)
            }
            _ => search::label(views, variable_order, value_order),
        })
    }

    /// The Booleans are those of each possible member of the first set, then of the second, and so on.
    fn set_labelling(&mut self, annotation: &Annotation) -> Result<Strategy> {
        let [booleans, candidates, selection, choice, exploration] = exactly(annotation)?;
        let (variable_order, value_order) = orders([selection, choice, exploration].into_iter())?;
        let views = self.variables.views(booleans)?;
        let candidates = candidates.elements()?.map(Given::set).collect::<Result<Vec<_>>>()?;
        if candidates.iter().fold(0, |total, set| set.card().saturating_add(total)) != views.len() as u64 {
            return Err(booleans.expected("a Boolean for each possible member"));
        }
        let mut views = views.into_iter();
        let sets = candidates.into_iter().map(|set| set.iter().zip(&mut views).collect()).collect();
        Ok(search::label_sets(sets, variable_order, value_order))
    }

    fn indexical(&mut self, annotation: &Annotation, fact: DomainFact) -> Result<Strategy> {
        let [target, variable] = exactly(annotation)?.map(|given| self.variables.view(given));
        Ok(search::read(target?, Expression::domain(fact, variable?)))
    }

    /// Introduced variables stay open, since those of the rest of the goal are among them.
    fn label_rest(&self) -> Strategy {
        let views = self.variables.views;
        let introduced: Vec<_> = with_role(self.model, Role::Introduced).map(|id| views[id.index()]).collect();
        let objective = search::sequence(self.objective.map(search::label_objective));
        search::sequence([remaining_decisions(self.model, views), objective, search::probe_completion(introduced)])
    }

    /// As in MiniZinc, variables beyond the last value get no guess.
    fn warm_start(&mut self, variables: Given, values: Given) -> Result<Strategy> {
        let pairs = self.variables.views(variables)?.into_iter().zip(values.elements()?);
        let guesses = pairs.map(|(variable, value)| Ok(variable.equals(value.integer()?)));
        Ok(search::warm_start(guesses.collect::<Result<Vec<_>>>()?))
    }

    /// The optional third argument is a first solution to try.
    fn neighbourhood(&mut self, annotation: &Annotation) -> Result<Strategy> {
        let (variables, percent, start) = match exactly(annotation) {
            Ok([variables, percent, values]) => (variables, percent, self.warm_start(variables, values)?),
            Err(_) => exactly(annotation).map(|[variables, percent]| (variables, percent, search::sequence([])))?,
        };
        self.neighbourhoods.push(Neighbourhood::new(self.variables.views(variables)?, percent.percentage()?));
        Ok(start)
    }

    fn schedule(&mut self, annotation: &Annotation) -> Result<Strategy> {
        let positive = |given: Given| match given.integer()? {
            scale @ 1.. => Ok(scale.unsigned_abs()),
            scale => Err(given.expected(&format!("a positive scale, not {scale},"))),
        };
        let scale = || exactly(annotation).and_then(|[scale]| positive(scale));
        let cutoff = match &*annotation.name {
            "restart_constant" => Cutoff::Constant(scale()?),
            "restart_linear" => Cutoff::Linear(scale()?),
            "restart_luby" => Cutoff::Luby(scale()?),
            _ => match exactly(annotation)? {
                [base, scale] if base.float()? >= 1.0 => {
                    Cutoff::Geometric { base: base.float()?, scale: positive(scale)? }
                }
                [base, _] => return Err(base.expected("a base of at least 1")),
            },
        };
        if self.cutoff.replace(cutoff).is_some_and(|earlier| earlier != cutoff) {
            return Err(fault("the solve item has two different restart annotations").with_help("keep one of them"));
        }
        Ok(search::sequence([]))
    }
}
