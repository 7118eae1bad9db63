//! The text of one solution: the evaluator again, with each variable replaced by its value.

use crate::diagnostics::{Result, Span};
use crate::eval::arithmetic::overflow;
use crate::eval::{Evaluated, Fault, Value, dzn_assignment, explicit_dzn_assignment, json_solution, show_json};
use crate::flat::{Objective, ObjectiveScale, Operand, Score};
use crate::flatten::datum::Datum;
use crate::flatten::sections::{Part, Section, Selection, arrange};
use crate::flatten::unify::Representatives;
use crate::flatten::walk::{Evaluator, LocalOutput, State};
use crate::model::Model;
use crate::model::ir::{GlobalId, Node, Use};
use crate::model::types::{Kind, Type};
use crate::syntax::ast::Name;
use rustc_hash::FxHashSet;

const OBJECTIVE: &str = "_objective";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OutputMode {
    /// The model's output items, or else as `Dzn`.
    #[default]
    Item,
    Dzn,
    Json,
}

#[derive(Clone, Debug, Default)]
pub struct OutputOptions {
    pub mode: OutputMode,
    /// Whether assignments include `_objective`.
    pub objective: bool,
    /// Whether they include `_output`, the text of the output items.
    pub output_item: bool,
    pub selection: Selection,
    /// Whether to fill in [`Printed::sections`].
    pub lists_sections: bool,
    /// Whether those include the sections that the text leaves out.
    pub every_section: bool,
    /// Whether to fill in [`Printed::values`].
    pub lists_values: bool,
    /// The declarations whose values a solution checker needs, and perhaps `_objective`.
    pub checker_inputs: Vec<Name>,
    /// Whether the flat model is to be written as FlatZinc, which must name all that the output reads.
    pub for_flatzinc: bool,
    /// Whether that FlatZinc is to have only the basic builtins.
    pub is_basic: bool,
}

/// One solution, as text.
#[derive(Default)]
pub struct Printed {
    pub text: String,
    /// Each name with its text.
    pub sections: Vec<(String, String)>,
    /// The names of those that hold JSON.
    pub json_sections: Vec<String>,
    /// What the default output shows, without `_objective`.
    pub values: Vec<(Name, Value)>,
    /// Assignments to [`OutputOptions::checker_inputs`].
    pub checker_data: String,
}

pub struct SolutionPrinter {
    pub(super) evaluator: Evaluator,
    pub(super) representatives: Representatives,
    pub(super) objective: Objective,
    pub(super) objective_scale: ObjectiveScale,
    options: OutputOptions,
    sections: Vec<Section>,
    /// The declarations that a solution checker reads, each with its type in plain integers.
    checked: Vec<(Name, GlobalId, Type)>,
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

impl SolutionPrinter {
    pub(super) fn new(model: &Model, options: OutputOptions) -> SolutionPrinter {
        SolutionPrinter {
            evaluator: Evaluator::new(model.checker.tables.clone()),
            representatives: Representatives::default(),
            objective: Objective::Satisfy,
            objective_scale: ObjectiveScale::Integer,
            options,
            shown: Vec::new(),
            shown_locals: Vec::new(),
            needs_json: false,
            sections: Vec::new(),
            checked: Vec::new(),
            variables: Vec::new(),
            derived: Vec::new(),
        }
    }

    /// What this value of the flat objective stands for.
    pub fn score(&self, held: i64) -> Score {
        Score { held, scale: self.objective_scale }
    }

    pub(super) fn needs_assignments(&self) -> bool {
        self.options.lists_values || self.shows_assignments()
    }

    fn shows_assignments(&self) -> bool {
        self.options.mode != OutputMode::Item || self.sections.iter().all(|section| section.is_json)
    }

    /// Finds the declarations that the output reads, once the model has been flattened.
    pub(super) fn find_reads(&mut self, model: &Model) -> Evaluated<FxHashSet<GlobalId>> {
        let options = &self.options;
        if options.mode == OutputMode::Item || options.output_item || options.every_section {
            self.sections = arrange(model, &mut self.evaluator)?;
        }
        let evaluator = &self.evaluator;
        let mut waiting = Vec::new();
        for part in self.sections.iter().flat_map(|section| &section.parts) {
            waiting.extend(match part {
                Part::Item(item) => &item.uses,
                Part::Deferred(position) => &evaluator.sections[*position].section.uses,
            });
        }
        for &id in model.items.declarations.iter().filter(|_| !options.checker_inputs.is_empty()) {
            let declaration = &evaluator.global_declaration(id)?.declaration;
            if options.checker_inputs.contains(&declaration.name) {
                self.checked.push((declaration.name, id, without_enums(&declaration.ty)));
                waiting.push(Use::Global(id));
            }
        }
        if self.needs_assignments() {
            self.shown = model.default_output();
            waiting.extend(self.shown.iter().map(|shown| Use::Global(shown.1)));
        }
        let mut seen = FxHashSet::default();
        while let Some(used) = waiting.pop() {
            match used {
                _ if !seen.insert(used) => {}
                Use::DefaultOutput => {
                    (self.shown, self.needs_json) = (model.default_output(), true);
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

    /// Of the solution that gives each flat variable the value at its position.
    pub fn print(&mut self, solution: &[i64]) -> Result<Printed> {
        self.enter(solution)?;
        if self.needs_json {
            self.evaluator.solution_json = Some(json_solution(&self.assignments(solution)?));
        }
        let mut printed = Printed::default();
        let sections = std::mem::take(&mut self.sections);
        let outcome = sections.iter().try_for_each(|section| self.add_section(section, solution, &mut printed));
        self.sections = sections;
        outcome?;
        // As in MiniZinc, the text of the output items together is a section too.
        if self.options.lists_sections && !self.sections.is_empty() {
            printed.sections.push(("raw".to_owned(), printed.text.clone()));
        }
        if self.shows_assignments() {
            self.add_assignments(solution, &mut printed)?;
        }
        if self.options.lists_values {
            printed.values = self.assignments(solution)?;
            printed.values.truncate(self.shown.len() + self.shown_locals.len());
        }
        printed.checker_data = self.checker_data(solution)?;
        if self.evaluator.has_shown_variable {
            let message = "the output calls a function whose local variables have no fixed value";
            return Err(Fault::error(message).into());
        }
        Ok(printed)
    }

    fn add_section(&mut self, section: &Section, solution: &[i64], printed: &mut Printed) -> Evaluated<()> {
        let is_selected = self.options.selection.admits(&section.name);
        if !is_selected && !self.options.every_section {
            return Ok(());
        }
        let text: String = section.parts.iter().map(|part| self.part_text(part, solution)).collect::<Evaluated<_>>()?;
        if is_selected {
            printed.text += &text;
        }
        self.list(&section.name, text, section.is_json, printed);
        Ok(())
    }

    fn part_text(&mut self, part: &Part, solution: &[i64]) -> Evaluated<String> {
        let deferred = std::mem::take(&mut self.evaluator.sections);
        let text = match part {
            Part::Item(item) => self
                .evaluator
                .in_frame(item.content.slots, &[], |it| section_text(it, &item.content.node, item.json_type.as_ref())),
            Part::Deferred(position) => {
                let (frame, section) = (&deferred[*position].frame, &deferred[*position].section);
                let frame = frame.iter().map(|datum| self.settled(datum, solution)).collect::<Evaluated<Vec<_>>>();
                frame.and_then(|frame| {
                    self.evaluator
                        .in_frame(0, &frame, |it| section_text(it, &section.content, section.json_type.as_ref()))
                })
            }
        };
        self.evaluator.sections = deferred;
        text
    }

    /// In item mode they come before the text so far, and in the other modes they replace it.
    fn add_assignments(&mut self, solution: &[i64], printed: &mut Printed) -> Evaluated<()> {
        let (mode, mut assignments) = (self.options.mode, self.assignments(solution)?);
        if self.options.output_item && mode != OutputMode::Item && !self.sections.is_empty() {
            assignments.push((Name::new("_output"), Value::String(printed.text.as_str().into())));
        }
        let is_json = mode == OutputMode::Json;
        let text = if is_json { json_solution(&assignments) } else { self.dzn(&assignments)? };
        let replaced = if mode == OutputMode::Item { 0 } else { printed.text.len() };
        printed.text.replace_range(..replaced, &text);
        self.list(if is_json { "json" } else { "dzn" }, text, is_json, printed);
        Ok(())
    }

    fn list(&self, name: &str, text: String, is_json: bool, printed: &mut Printed) {
        if self.options.lists_sections {
            printed.sections.push((name.to_owned(), text));
            printed.json_sections.extend(is_json.then(|| name.to_owned()));
        }
    }

    fn checker_data(&mut self, solution: &[i64]) -> Evaluated<String> {
        let mut text = String::new();
        for (name, id, ty) in &self.checked {
            let datum = self.evaluator.global(*id, Span::NONE)?;
            text += &explicit_dzn_assignment(*name, &self.evaluator.fixed_value(&datum, ty)?);
        }
        let is_open = |name: &&Name| **name == OBJECTIVE && self.checked.iter().all(|checked| checked.0 != **name);
        if let Some(&name) = self.options.checker_inputs.iter().find(is_open) {
            text.extend(self.objective_value(solution).map(|value| dzn_assignment(name, &value)));
        }
        Ok(text)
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
        if self.options.objective {
            assignments.extend(self.objective_value(solution).map(|value| (Name::new(OBJECTIVE), value)));
        }
        Ok(assignments)
    }

    fn objective_value(&self, solution: &[i64]) -> Option<Value> {
        let (Objective::Minimize(objective) | Objective::Maximize(objective)) = self.objective else { return None };
        let held = match objective {
            Operand::Const(value) => value,
            Operand::Var(var) => solution[var.index()],
        };
        Some(self.score(held).float().map_or(Value::Int(held), Value::Float))
    }
}

/// A checker may declare integers where the model has an enum, and takes integers where it has one too.
fn without_enums(ty: &Type) -> Type {
    let plain = match &ty.kind {
        Kind::Int(_) => Type::INT,
        Kind::Set(member) => Type::set(without_enums(&Type::fixed((**member).clone())).kind),
        Kind::Array(array) => Type::array(vec![None; array.dimensions.len()], without_enums(&array.element)),
        Kind::Struct(it) => Type::structure(it.names.clone(), it.fields.iter().map(without_enums).collect()),
        kind => Type::fixed(kind.clone()),
    };
    plain.with_optional(ty.is_optional)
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
