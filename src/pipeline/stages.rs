//! Calls each stage in turn, and passes on its warnings.

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::interface::open_parameters;
use super::reassignments::constrain_reassigned;
use super::self_contained::ModelText;
use crate::diagnostics::{Diagnostic, ErrorKind, Result, SourceMap, Span};
use crate::encode::{self, Encoding, GoalTree, Needs, compile_goal, tree_text};
use crate::flat::Origins;
use crate::flatten::{Excerpt, Flattened, ModelOracle, OutputOptions, Tracker, flatten};
use crate::horn::{self, Sources, Verdict, check_clauses};
use crate::model::Model;
use crate::model::load::{CHUFFED, Inputs, Program, library_text, load};
use crate::syntax::ast::{Item, ItemKind, Name};
use crate::syntax::parse;

const SEARCH_LIBRARY: &str = "clpzinc_search.mzn";

/// One run over one program: the texts that it has read, and where its warnings go.
pub struct Session<'a> {
    pub sources: SourceMap,
    pub max_steps: Option<u64>,
    /// Whether to fill in [`Compiled::tree`], and the origins of a flat model.
    pub keeps_tree: bool,
    /// Of the model's random functions.
    pub seed: u64,
    /// Whether a second value for a name is a constraint.
    pub allows_reassignment: bool,
    /// Whether a warning has said why there is no solution.
    pub has_refuted: Cell<bool>,
    pub on_warning: &'a dyn Fn(&Diagnostic, &SourceMap),
}

/// A program as one MiniZinc model: the user's items, and those that the goal has become.
pub struct Compiled {
    pub program: Program,
    pub model: Model,
    /// Empty without a goal. Otherwise the last is the solve item.
    pub generated: Vec<Item>,
    pub needs: Needs,
    pub verdict: Option<Verdict>,
    /// By site, where each instruction of the search program comes from.
    pub spans: Vec<Span>,
    pub tree: Option<GoalTree>,
}

impl Compiled {
    pub fn text(&self, sources: &SourceMap) -> ModelText {
        ModelText::new(&self.program, &self.generated, sources)
    }

    /// The place of each constraint item that the goal has added to the model.
    pub fn goal_spans(&self) -> Vec<Span> {
        let constraints = self.generated.iter().filter(|item| matches!(item.kind, ItemKind::Constraint(_)));
        constraints.map(|item| item.span).collect()
    }

    /// What a fault in the search is laid at.
    pub fn search_span(&self) -> Span {
        let goal = self.program.goal.as_ref().map(|goal| goal.span);
        goal.or(self.program.solve().map(|(_, span)| span)).unwrap_or_default()
    }
}

impl Session<'_> {
    pub fn warn(&self, warnings: impl IntoIterator<Item = Diagnostic>) {
        for warning in warnings {
            self.has_refuted.set(self.has_refuted.get() || warning.refutes());
            (self.on_warning)(&warning, &self.sources);
        }
    }

    pub fn load(&mut self, inputs: &Inputs) -> Result<Program> {
        let mut program = load(inputs, &mut self.sources)?;
        self.warn(program.warnings.drain(..));
        if self.allows_reassignment {
            constrain_reassigned(&mut program);
        }
        Ok(program)
    }

    /// Checks the types of the model and the calls in the clauses. With all the data, it compiles the goal too.
    pub fn check(&mut self, program: Program, needs_data: bool) -> Result<()> {
        let mut model = check_types(&program)?;
        let open = open_parameters(&program, &model).into_iter().filter(|it| needs_data && !it.ty.is_optional);
        Diagnostic::all(open.map(|it| {
            Diagnostic::error(it.span, format!("`{}` has no value", it.name))
                .with_help(format!("give it one in a data file, or with -D '{} = ...'", it.name))
                .or_kind(ErrorKind::Type)
        }))?;
        let warnings = check_clauses(goal_sources(&program), &mut ModelOracle::new(&mut model))
            .map_err(|error| error.or_kind(ErrorKind::Type))?;
        if program.goal.is_some() && has_all_data(&program) {
            return self.compile(program, false).map(drop);
        }
        self.warn(warnings);
        Ok(())
    }

    pub fn encode(&mut self, program: &Program, model: &mut Model, portable: bool) -> Result<Encoding> {
        if program.goal.is_none() {
            self.warn(program.clauses.last().map(|clause| {
                Diagnostic::warning(clause.span, "the program has no goal, so its clauses are not used")
                    .with_help("write one as `:- GOAL.`, or give one with --goal")
            }));
            return Ok(Encoding::default());
        }
        let mut support = self.library_items(CHUFFED)?;
        support
            .retain(|it| matches!(&it.kind, ItemKind::Function(it) if program.implied_annotations.contains(&it.name)));
        support.extend(self.library_items(SEARCH_LIBRARY)?);
        let solve = program.solve().map(|(solve, _)| solve);
        let options = encode::Options {
            evaluation: horn::Options { portable, max_steps: self.max_steps },
            keeps_tree: self.keeps_tree,
        };
        compile_goal(goal_sources(program), solve, &support, &mut ModelOracle::new(model), options)
            .map_err(|error| error.or_kind(ErrorKind::Evaluation))
    }

    fn library_items(&mut self, path: &str) -> Result<Vec<Item>> {
        let text = library_text(path).unwrap_or_default();
        Ok(parse(text, self.sources.add_library(path, text))?.items)
    }

    pub fn compile(&mut self, program: Program, portable: bool) -> Result<Compiled> {
        let mut model = check_types(&program)?;
        model.checker.tables.borrow_mut().seed = self.seed;
        let Encoding { items, needs, verdict, spans, warnings, tree } = self.encode(&program, &mut model, portable)?;
        self.warn(warnings);
        model.add_items(&items).map_err(|error| with_hidden_annotation(error, &model).or_kind(ErrorKind::Type))?;
        Ok(Compiled { program, model, generated: items, needs, verdict, spans, tree })
    }

    /// The goal's and/or tree as text.
    pub fn tree(&self, program: &Program) -> Result<String> {
        let (mut model, solve) = (check_types(program)?, program.solve().map(|(solve, _)| solve));
        let (text, warnings) =
            tree_text(goal_sources(program), solve, &mut ModelOracle::new(&mut model), self.max_steps)?;
        self.warn(warnings);
        Ok(text)
    }

    /// Origins take time and memory, so they are kept only where they are needed.
    pub fn flatten_with_origins(
        &self,
        compiled: &Compiled,
        output: OutputOptions,
        most_parts: Option<usize>,
    ) -> Result<Flattened> {
        let excerpt = Excerpt { most_parts, ..Excerpt::default() };
        let tracker = Tracker::new(Origins::default(), excerpt, compiled.goal_spans(), &self.sources);
        flatten(&compiled.model, &self.sources, output, Some(tracker))
    }

    pub fn flatten(&self, compiled: &Compiled, output: OutputOptions) -> Result<Flattened> {
        let flattened = if self.keeps_tree {
            self.flatten_with_origins(compiled, output, None)
        } else {
            flatten(&compiled.model, &self.sources, output, None)
        };
        let mut flattened = flattened.map_err(|error| {
            // To MiniZinc a parameter without a value is a fault of types.
            let is_open = open_parameters(&compiled.program, &compiled.model)
                .iter()
                .any(|it| it.span.to(error.span()) == it.span && it.span.file == error.span().file);
            error.or_kind(if is_open { ErrorKind::Type } else { ErrorKind::Evaluation })
        })?;
        self.warn(flattened.warnings.drain(..));
        Ok(flattened)
    }
}

/// MiniZinc refuses a model that declares such a name again. Here that works until a goal needs the annotation.
fn with_hidden_annotation(error: Diagnostic, model: &Model) -> Diagnostic {
    let is_models = |name: &&str| model.checker.meaning(Name::new(name)).is_some_and(|(_, is_library)| !is_library);
    error.with_optional_help(
        encode::ENUMERATION
            .into_iter()
            .find(is_models)
            .map(|name| format!("the goal needs MiniZinc's `{name}`, which the model's own hides; rename the model's")),
    )
}

pub fn check_types(program: &Program) -> Result<Model> {
    let model = Model::check(&program.items, &program.library_items, &program.library_functions)
        .map_err(|error| error.or_kind(ErrorKind::Type))?;
    let paths = program.files.iter().map(|file| (file.id, file.path.display().to_string()));
    model.checker.tables.borrow_mut().file_paths = paths.collect();
    model.checker.tables.borrow_mut().max_steps = program.max_model_steps;
    Ok(model)
}

fn goal_sources(program: &Program) -> Sources<'_> {
    Sources { clauses: &program.clauses, library_clauses: &program.library_clauses, goal: program.goal.as_ref() }
}

fn has_all_data(program: &Program) -> bool {
    let assigned_name = |item: &Item| if let ItemKind::Assignment { name, .. } = item.kind { Some(name) } else { None };
    let assigned: FxHashSet<_> = program.items.iter().filter_map(assigned_name).collect();
    let is_assigned = |name| assigned.contains(&name);
    program.items.iter().all(|item| match &item.kind {
        ItemKind::Declaration(it) => it.value.is_some() || it.type_inst.is_variable() || is_assigned(it.name),
        ItemKind::Enum(it) => it.cases.is_some() || is_assigned(it.name),
        _ => true,
    })
}
