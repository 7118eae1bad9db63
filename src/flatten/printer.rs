//! The text of one solution: the evaluator again, with each variable replaced by its value.

use crate::diagnostics::{Result, Span};
use crate::eval::arithmetic::overflow;
use crate::eval::{Evaluated, Fault, Value, dzn_assignment, explicit_dzn_assignment, json_solution, show_json};
use crate::flat::{Objective, ObjectiveScale, Operand, Score};
use crate::flatten::datum::Datum;
use crate::flatten::unify::Representatives;
use crate::flatten::walk::{Evaluator, LocalOutput, State};
use crate::model::Model;
use crate::model::ir::{GlobalId, Node, Use};
use crate::model::tables::Output;
use crate::model::types::{Kind, Type};
use crate::syntax::ast::Name;
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OutputMode {
    /// The model's output items, or else as `Dzn`.
    #[default]
    Item,
    Dzn,
    Json,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct OutputOptions {
    pub mode: OutputMode,
    /// Whether assignments include `_objective`.
    pub objective: bool,
    /// Whether the flat model is to be written as FlatZinc, which must name all that the output reads.
    pub for_flatzinc: bool,
    /// Whether that FlatZinc is to have only the basic builtins.
    pub is_basic: bool,
}

pub struct SolutionPrinter {
    pub(super) evaluator: Evaluator,
    pub(super) representatives: Representatives,
    pub(super) objective: Objective,
    pub(super) objective_scale: ObjectiveScale,
    options: OutputOptions,
    items: Vec<Rc<Output>>,
    /// The declarations of the default output.
    shown: Vec<(Name, GlobalId)>,
    /// Those of a `let` that follow them.
    pub(super) shown_locals: Vec<(Name, LocalOutput)>,
    /// Whether an output item calls `outputJSON`.
    needs_json: bool,
    /// The declarations of variables that the output reads, as they were flattened.
    variables: Vec<(GlobalId, Datum)>,
    /// The declarations that are evaluated anew for each solution.
    derived: Vec<GlobalId>,
}

/// Adds text to the section of a name.
fn append(sections: &mut Vec<(String, String)>, name: &str, text: String) {
    match sections.iter_mut().find(|section| section.0 == name) {
        Some(section) => section.1.push_str(&text),
        None => sections.push((name.to_owned(), text)),
    }
}

impl SolutionPrinter {
    pub(super) fn new(model: &Model, options: OutputOptions) -> SolutionPrinter {
        let items = if options.mode == OutputMode::Item { model.items.outputs.clone() } else { Vec::new() };
        SolutionPrinter {
            evaluator: Evaluator::new(model.checker.tables.clone()),
            representatives: Representatives::default(),
            objective: Objective::Satisfy,
            objective_scale: ObjectiveScale::Integer,
            options,
            shown: Vec::new(),
            shown_locals: Vec::new(),
            needs_json: false,
            items,
            variables: Vec::new(),
            derived: Vec::new(),
        }
    }

    /// What this value of the flat objective stands for.
    pub fn score(&self, held: i64) -> Score {
        Score { held, scale: self.objective_scale }
    }

    pub(super) fn shows_assignments(&self) -> bool {
        self.options.mode != OutputMode::Item || (self.items.is_empty() && self.evaluator.sections.is_empty())
    }

    /// Finds the declarations that the output reads, once the model has been flattened.
    pub(super) fn find_reads(&mut self, model: &Model) -> Evaluated<FxHashSet<GlobalId>> {
        let evaluator = &self.evaluator;
        let mut waiting: Vec<Use> = self.items.iter().flat_map(|item| &item.uses).copied().collect();
        waiting.extend(self.shows_assignments().then_some(Use::DefaultOutput));
        waiting.extend(evaluator.sections.iter().flat_map(|deferred| &deferred.section.uses));
        let mut seen = FxHashSet::default();
        while let Some(used) = waiting.pop() {
            match used {
                _ if !seen.insert(used) => {}
                Use::DefaultOutput => {
                    (self.shown, self.needs_json) = (model.default_output(), !self.shows_assignments());
                    waiting.extend(self.shown.iter().map(|shown| Use::Global(shown.1)));
                }
                Use::Instance(id) => waiting.extend(&evaluator.instance(id)?.frame.uses),
                Use::Global(id) => {
                    let global = evaluator.global_declaration(id)?;
                    let ty = &global.declaration.ty;
                    let may_show_variable = evaluator.has_shown_variable && ty.element().kind == Kind::String;
                    if global.marks.output_only || may_show_variable {
                        self.derived.push(id);
                        waiting.extend(&global.frame.uses);
                    } else if let Some(State::Done(datum)) = evaluator.globals.get(id.0 as usize)
                        && (ty.is_var || ty.element().kind == Kind::Ann)
                    {
                        self.variables.push((id, datum.clone()));
                    }
                }
            }
        }
        Ok(self.variables.iter().map(|variable| variable.0).collect())
    }

    /// The text for the solution that gives each flat variable the value at its position.
    pub fn text(&mut self, solution: &[i64]) -> Result<String> {
        Ok(self.sections(solution)?.into_iter().map(|section| section.1).collect())
    }

    /// The name and the text of each section of the output.
    pub fn sections(&mut self, solution: &[i64]) -> Result<Vec<(String, String)>> {
        self.enter(solution)?;
        let mut sections = Vec::new();
        if self.needs_json {
            self.evaluator.solution_json = Some(json_solution(&self.assignments(solution)?));
        }
        if self.shows_assignments() {
            let assignments = self.assignments(solution)?;
            sections.push(match self.options.mode {
                OutputMode::Json => ("json".into(), json_solution(&assignments)),
                _ => ("dzn".into(), self.dzn(&assignments)?),
            });
        }
        if self.options.mode == OutputMode::Item {
            let deferred = std::mem::take(&mut self.evaluator.sections);
            for entry in &deferred {
                let frame =
                    entry.frame.iter().map(|datum| self.settled(datum, solution)).collect::<Evaluated<Vec<_>>>()?;
                let section = &entry.section;
                let text = self
                    .evaluator
                    .in_frame(0, &frame, |it| section_text(it, &section.content, section.json_type.as_ref()))?;
                append(&mut sections, &entry.name, text);
            }
            self.evaluator.sections = deferred;
        }
        let evaluator = &mut self.evaluator;
        for item in &self.items {
            let name = item
                .section
                .as_ref()
                .map(|name| evaluator.in_frame(name.slots, &[], |it| it.evaluate(&name.node)))
                .transpose()?;
            let text = evaluator.in_frame(item.content.slots, &[], |it| {
                section_text(it, &item.content.node, item.json_type.as_ref())
            })?;
            append(&mut sections, name.as_ref().map_or(Ok("default"), Datum::as_str)?, text);
        }
        if self.evaluator.has_shown_variable {
            let message = "the output calls a function whose local variables have no fixed value";
            return Err(Fault::error(message).into());
        }
        sections.sort_by_key(|section| !matches!(section.0.as_str(), "default" | "dzn"));
        Ok(sections)
    }

    fn dzn(&self, assignments: &[(Name, Value)]) -> Evaluated<String> {
        let mut text = String::new();
        for (position, (name, value)) in assignments.iter().enumerate() {
            let global =
                self.shown.get(position).map(|shown| self.evaluator.global_declaration(shown.1)).transpose()?;
            let is_output_only = global.is_some_and(|global| global.marks.output_only);
            text += &if is_output_only { explicit_dzn_assignment(*name, value) } else { dzn_assignment(*name, value) };
        }
        Ok(text)
    }

    fn settled(&self, datum: &Datum, solution: &[i64]) -> Evaluated<Datum> {
        let value = |var| solution.get(self.representatives.of(var).index()).copied();
        datum.settled(&value, &|atom| value(atom.var).map(|value| atom.holds_for(value))).ok_or_else(overflow)
    }

    /// Gives the evaluator the values of a solution.
    fn enter(&mut self, solution: &[i64]) -> Evaluated<()> {
        // A function of variables may make some even now.
        if !self.evaluator.builder.model.variables.is_empty() || self.evaluator.builder.has_failed {
            self.evaluator.builder.budget = std::mem::take(&mut self.evaluator.builder).budget;
        }
        self.evaluator.builder.budget.renew();
        self.evaluator.call_results.clear();
        self.evaluator.local_outputs.clear();
        self.evaluator.has_shown_variable = false;
        for (id, datum) in &self.variables {
            self.evaluator.globals[id.0 as usize] = State::Done(self.settled(datum, solution)?);
        }
        for id in &self.derived {
            self.evaluator.globals.get_mut(id.0 as usize).into_iter().for_each(|state| *state = State::Waiting);
        }
        Ok(())
    }

    fn assignments(&mut self, solution: &[i64]) -> Evaluated<Vec<(Name, Value)>> {
        let mut assignments = Vec::with_capacity(self.shown.len());
        for &(name, id) in &self.shown {
            let (datum, global) = (self.evaluator.global(id, Span::NONE)?, self.evaluator.global_declaration(id)?);
            assignments.push((name, self.evaluator.fixed_value(&datum, &global.declaration.ty)?));
        }
        for (name, local) in &self.shown_locals {
            let datum = self.settled(&local.datum, solution)?;
            assignments.push((*name, self.evaluator.fixed_value(&datum, &local.ty)?));
        }
        if let (true, Objective::Minimize(objective) | Objective::Maximize(objective)) =
            (self.options.objective, self.objective)
        {
            let value = match objective {
                Operand::Const(value) => value,
                Operand::Var(var) => solution[var.index()],
            };
            assignments
                .push((Name::new("_objective"), self.score(value).float().map_or(Value::Int(value), Value::Float)));
        }
        Ok(assignments)
    }
}

fn section_text(evaluator: &mut Evaluator, content: &Node, json_type: Option<&Type>) -> Evaluated<String> {
    let datum = evaluator.evaluate(content)?;
    if let Some(ty) = json_type {
        return Ok(show_json(&evaluator.fixed_value(&datum, ty)?) + "\n");
    }
    let pieces = datum.parts().unwrap_or(std::slice::from_ref(&datum)).iter().filter(|piece| **piece != Datum::Absent);
    let length = pieces.clone().map(|piece| piece.as_str().map_or(0, str::len)).sum();
    let paid = evaluator.builder.budget.allocate::<u8>(length);
    paid.and_then(|()| pieces.map(Datum::as_str).collect()).map_err(|fault| fault.or_at(content.span))
}
