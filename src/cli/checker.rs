//! Solution checkers: a second model that is solved for each solution, with the first model's values as its data.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::Value;

use super::console::show;
use super::output_flags::OutputFlags;
use super::records;
use crate::api::{Message, OutputMode, Program, Solution, SolveOptions, Status};
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::model::load::{self, Inputs};
use crate::pipeline::check_types;
use crate::pipeline::interface::open_parameters;
use crate::syntax::ast::{Expr, ItemKind, Method, Name};
use crate::syntax::{Quoted, StringLiteral};

const ENUMS: &str = "<enums of the model>";

pub struct Checker {
    pub program: Program,
    /// The model's parameters and variables that it needs, and perhaps `_objective`.
    pub inputs: Vec<String>,
}

/// What a checker has said of one solution, in both forms.
#[derive(Default)]
pub struct Report {
    pub text: String,
    pub records: Vec<Value>,
}

impl Checker {
    pub fn new(path: &Path, model: &Program) -> Result<Checker, Message> {
        let mut program = Program::new().file(path);
        program.inputs.include_directories.clone_from(&model.inputs.include_directories);
        program.inputs.output.clone_from(&model.inputs.output);
        program.inputs.max_model_steps = model.inputs.max_model_steps;
        // Warnings about the model come when it is compiled, and those about the checker with each report.
        let (enums, inputs) = program.in_session(|session| {
            let model = session.load(&Inputs { passes_unknown_includes: true, ..model.inputs.clone() })?;
            // The checker's text may name the members of an enum, so it has no types without them.
            let enums = enum_assignments(&session.load(&program.inputs)?, &model)?;
            let checker = session.load(&program.clone().text(ENUMS, &enums).inputs)?;
            let mut inputs = Vec::new();
            for wanted in open_parameters(&checker, &check_types(&checker)?) {
                if has_value_for(wanted.name, &model) {
                    inputs.push(wanted.name.to_string());
                } else if !wanted.ty.is_optional {
                    return Err(lacking(wanted.name, wanted.span));
                }
            }
            Ok((enums, inputs))
        })?;
        Ok(Checker { program: program.text(ENUMS, enums), inputs })
    }

    /// A fault of the checker is part of its report, as it may well lie in the solution.
    pub fn check(&self, solution: &Solution, flags: &OutputFlags) -> Report {
        let shared = Arc::new(Mutex::new(Report::default()));
        let report = Arc::clone(&shared);
        let add = move |text: &str, record: Option<Value>| {
            let mut report = report.lock().unwrap_or_else(PoisonError::into_inner);
            report.text += text;
            report.records.extend(record);
        };
        let add_lines = |text: &str, record| {
            add(&if text.is_empty() || text.ends_with('\n') { text.to_owned() } else { format!("{text}\n") }, record);
        };
        let (warned, traced, selection) = (add.clone(), add.clone(), flags.selection());
        let mut program = self.program.clone().text("<solution>", &solution.checker_data);
        if !flags.disable_warnings {
            program = program.on_warning(move |warning| {
                show(warning);
                warned("", Some(records::warning(warning, false)));
            });
        }
        program.on_trace = Some(Arc::new(move |trace| {
            let is_shown = trace.section.is_none_or(|section| selection.admits(section));
            traced(if is_shown { trace.text } else { "" }, Some(records::trace(trace)));
        }));
        let options = SolveOptions {
            output_sections: flags.json_stream,
            every_section: flags.json_stream,
            selection: flags.selection(),
            ..SolveOptions::default()
        };
        let outcome = program.solve(&options, |verdict| {
            add_lines(&verdict.text, Some(records::solution(verdict)));
            ControlFlow::Continue(())
        });
        match outcome.map(|outcome| outcome.status) {
            Ok(Status::Satisfied | Status::AllSolutions | Status::Optimal) => {}
            Ok(status) => add_lines(flags.lines.of_status(status), records::status(status)),
            Err(error) => add_lines(&error.to_string(), Some(records::error(&error))),
        }
        std::mem::take(&mut shared.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Report {
    /// The text of a solution with this report: as comments before it, or as one more of its values.
    pub fn around(&self, text: &str, mode: OutputMode) -> String {
        match mode {
            OutputMode::Item if self.text.is_empty() => text.to_owned(),
            OutputMode::Item => {
                let comments: String = self.text.lines().map(|line| format!("% {line}\n")).collect();
                format!("% Solution checker report:\n{comments}{text}")
            }
            OutputMode::Dzn => format!("{text}_checker = {};\n", StringLiteral(&self.text)),
            OutputMode::Json => {
                let members = text.trim_end().strip_suffix('}').unwrap_or(text).trim_end();
                let comma = if members.ends_with('{') { "" } else { "," };
                format!("{members}{comma}\n  \"_checker\" : {}\n}}\n", Value::from(self.text.as_str()))
            }
        }
    }
}

/// Gives each enum that the checker leaves open the members that it has in the model.
fn enum_assignments(checker: &load::Program, model: &load::Program) -> Result<String> {
    let mut text = String::new();
    for item in &checker.items {
        if let ItemKind::Enum(declared) = &item.kind
            && members(declared.name, checker).is_none()
        {
            let members = members(declared.name, model).ok_or_else(|| lacking(declared.name, item.span))?;
            text += &format!("{} = {members};\n", Quoted(&declared.name));
        }
    }
    Ok(text)
}

fn members(of: Name, program: &load::Program) -> Option<&Expr> {
    let mut items = program.items.iter().map(|item| &item.kind);
    let declared = items.clone().find_map(|kind| match kind {
        ItemKind::Enum(declared) if declared.name == of => Some(declared),
        _ => None,
    })?;
    declared.cases.as_ref().or_else(|| {
        items.find_map(|kind| match kind {
            ItemKind::Assignment { name, value } if *name == of => Some(value),
            _ => None,
        })
    })
}

fn has_value_for(name: Name, model: &load::Program) -> bool {
    model.items.iter().any(|item| match &item.kind {
        ItemKind::Declaration(declaration) => declaration.name == name,
        ItemKind::Solve(solve) => name == "_objective" && !matches!(solve.method, Method::Satisfy),
        _ => false,
    })
}

fn lacking(name: Name, span: Span) -> Diagnostic {
    let message = format!("the solution checker needs `{name}`, which the model does not give");
    Diagnostic::error(span, message).or_kind(ErrorKind::Type)
}
