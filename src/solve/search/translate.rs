//! One search annotation as a strategy.

use clpzinc_solver_core::View;
use clpzinc_solver_core::search::{self, Cutoff, Neighbourhood, Objective, Strategy, ValueOrder, VariableOrder};

use crate::annotations::{LABEL_REST, PROGRAM, choice_variables, is_own};
use crate::diagnostics::{Diagnostic, Result, Span, check_stack, did_you_mean};
use crate::flat::{self, Annotation, Argument, FlatModel, Role};
use crate::solve::search::arguments::{Given, Variables, arguments, exactly, fault, unknown};
use crate::solve::search::floats::{float_guesses, float_search};
use crate::solve::search::labelling::{orders, remaining_decisions, with_role};
use crate::solve::search::watch::Log;

/// The annotations that a user writes, for suggestions.
const STANDARD_SEARCHES: [&str; 7] =
    ["int_search", "bool_search", "float_search", "seq_search", "priority_search", "warm_start", "warm_start_array"];

/// Whether an annotation of the solve item says what to branch on, and is no mere hint or setting.
pub(super) fn is_search(annotation: &Annotation) -> bool {
    is_own(&annotation.name)
        || matches!(&*annotation.name, "int_search" | "bool_search" | "float_search" | "seq_search")
        || is_priority_search(annotation)
}

/// A model may have an annotation of this name that is not Chuffed's.
fn is_priority_search(annotation: &Annotation) -> bool {
    use Argument::{Annotation as Word, Array};
    &*annotation.name == "priority_search"
        && matches!(&annotation.arguments[..], [Array(_), Array(_), Word(_)] | [Array(_), Array(_), Word(_), Word(_)])
}

pub(super) struct Translator<'m> {
    pub model: &'m FlatModel,
    pub variables: Variables<'m>,
    /// By flat variable.
    is_choice: Vec<bool>,
    pub objective: Option<Objective>,
    /// These two govern the whole search, wherever they are written.
    pub cutoff: Option<Cutoff>,
    pub neighbourhoods: Vec<Neighbourhood>,
    /// The variables of each labelling so far.
    pub labelled: Vec<View>,
    pub log: Option<Log>,
    pub warnings: Vec<Diagnostic>,
}

impl<'m> Translator<'m> {
    pub fn new(model: &'m FlatModel, variables: Variables<'m>) -> Result<Self> {
        let objective = match model.objective {
            flat::Objective::Satisfy => None,
            flat::Objective::Minimize(operand) => Some(Objective::Minimize(variables.operand(operand)?)),
            flat::Objective::Maximize(operand) => Some(Objective::Maximize(variables.operand(operand)?)),
        };
        Ok(Translator {
            model,
            variables,
            is_choice: choice_variables(model),
            objective,
            cutoff: None,
            neighbourhoods: Vec::new(),
            labelled: Vec::new(),
            log: None,
            warnings: Vec::new(),
        })
    }

    pub fn search(&mut self, annotation: &Annotation) -> Result<Strategy> {
        check_stack(Span::NONE)?;
        Ok(match &*annotation.name {
            PROGRAM => self.program(annotation)?,
            LABEL_REST if self.model.has_floats() => {
                return Err(fault("this strategy judges solutions before the float variables have their values")
                    .with_help("write the objective in the solve item, and let the goal only branch"));
            }
            LABEL_REST => self.label_rest(),
            "int_search" | "bool_search" => self.labelling(annotation)?,
            "float_search" => float_search(self.model, self.variables.views, annotation)?,
            "clpzinc_set_search" => self.set_labelling(annotation)?,
            _ if is_priority_search(annotation) => self.priority_search(annotation)?,
            "seq_search" | "warm_start_array" => search::sequence(self.members(annotation)?),
            "warm_start" => {
                let [variables, values] = exactly(annotation)?;
                self.warm_start(variables, values)?
            }
            "relax_and_reconstruct" => self.neighbourhood(annotation)?,
            "restart_constant" | "restart_linear" | "restart_luby" | "restart_geometric" => {
                self.schedule(annotation)?
            }
            "restart_none" | "empty_annotation" => search::sequence([]),
            name if is_own(name) => {
                self.legacy_step(annotation)?.ok_or_else(|| unknown("a search annotation", name, []))?
            }
            // Another solver's annotation can order the search, but cannot change the solutions.
            name => {
                let message = format!("the bundled solver does not know the annotation `{name}`, and ignores it");
                if self.warnings.iter().all(|known| known.message() != message) {
                    self.warnings.push(Diagnostic::warning(Span::NONE, message).with_optional_help(did_you_mean(
                        name,
                        STANDARD_SEARCHES.into_iter().filter(|&it| it != name),
                    )));
                }
                search::sequence([])
            }
        })
    }

    pub fn body(&mut self, given: Given) -> Result<Strategy> {
        self.search(given.annotation()?)
    }

    pub fn members(&mut self, annotation: &Annotation) -> Result<Vec<Strategy>> {
        let [members] = exactly(annotation)?;
        members.elements()?.map(|member| self.body(member)).collect()
    }

    fn labelling(&mut self, annotation: &Annotation) -> Result<Strategy> {
        let mut given = arguments(annotation);
        let (Some(variables), ..=4) = (given.next(), annotation.arguments.len()) else {
            return Err(fault(format!("the annotation `{}` takes 1 to 4 arguments", annotation.name)));
        };
        let (variable_order, value_order) = orders(given)?;
        let views = self.variables.views(variables)?;
        self.labelled.extend(&views);
        self.log.iter().for_each(|log| log.note_stand_ins(annotation, &views));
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
        self.labelled.extend(&views);
        let mut views = views.into_iter();
        let sets = candidates.into_iter().map(|set| set.iter().zip(&mut views).collect()).collect();
        Ok(search::label_sets(sets, variable_order, value_order))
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
        let mut guesses = Vec::new();
        for (variable, value) in variables.elements()?.zip(values.elements()?) {
            match value.integer() {
                Ok(value) => guesses.push(self.variables.view(variable)?.equals(value)),
                Err(_) => guesses.extend(float_guesses(self.model, self.variables.views, variable, value.float()?)?),
            }
        }
        Ok(search::warm_start(guesses))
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
