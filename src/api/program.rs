//! A program, and all that can be done with one.

use std::fmt;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use super::how_it_runs::how_it_runs;
use super::message::Message;
use super::options::{OutputMode, SolveOptions};
use super::results::{Compiled, Needs, Outcome, Solution, Status};
use super::sharding;
use super::solutions::Solutions;
use crate::diagnostics::{
    self, Diagnostic, ErrorKind, SourceMap, Span, Tracer, is_abandoned, unless_abandoned, with_large_stack, with_tracer,
};
use crate::explore::Onlooker;
use crate::flat::{Score, flatzinc};
use crate::model::load::{Input, Inputs};
use crate::pipeline::{self, Flattened, OutputOptions, Session};
use crate::shard::Header;
use crate::solve::search::{Settings, Sighting, Watcher, divide, run};
use crate::value::Value;

type WarningHandler = dyn Fn(&Message) + Send + Sync;

/// Models, data, clauses and a goal. Nothing is read until the program is checked, compiled or solved.
#[derive(Clone, Default)]
#[must_use]
pub struct Program {
    pub(crate) inputs: Inputs,
    max_steps: Option<u64>,
    portable: bool,
    on_warning: Option<Arc<WarningHandler>>,
    pub(crate) on_trace: Option<Tracer>,
    /// Whether a second value for a name is a constraint.
    pub(crate) allows_reassignment: bool,
    /// The handler of warnings drops them, so none is worth any time.
    pub(crate) mutes_warnings: bool,
    /// The process ends after this program, so no time need go on freeing memory.
    pub(crate) is_last: bool,
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("inputs", &self.inputs).finish_non_exhaustive()
    }
}

impl Program {
    /// An empty program.
    pub fn new() -> Program {
        Program::default()
    }

    /// Adds a `.clpzinc`, `.mzn`, `.dzn`, `.json`, `.csv` or `.tsv` file. A file of FlatZinc must be the only one.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Program {
        self.inputs.parts.push(Input::File(path.into()));
        self
    }

    /// Adds text, which is read as a file called `name` in the current directory would be.
    pub fn text(mut self, name: impl Into<String>, text: impl Into<String>) -> Program {
        self.inputs.parts.push(Input::Text { name: name.into(), text: text.into() });
        self
    }

    /// Gives a parameter or an enum its value, in place of any from an earlier call.
    ///
    /// The value is read by the type that the model declares. It is never parsed, so a string may hold anything.
    pub fn data(mut self, name: impl Into<String>, value: impl Into<Value>) -> Program {
        let name = name.into();
        self.inputs.values.retain(|(earlier, _)| *earlier != name);
        self.inputs.values.push((name, Arc::new(value.into())));
        self
    }

    /// Adds a directory in which included files are looked for.
    pub fn include_directory(mut self, path: impl Into<PathBuf>) -> Program {
        self.inputs.include_directories.push(path.into());
        self
    }

    /// Sets the goal, in place of any in the files.
    pub fn goal(mut self, goal: impl Into<String>) -> Program {
        self.inputs.goal = Some(goal.into());
        self
    }

    /// Sets how many steps the evaluation of the goal may take before it is refused.
    pub fn max_steps(mut self, steps: u64) -> Program {
        self.max_steps = Some(steps);
        self
    }

    /// Sets how many steps the evaluation of the model, or of one solution's output, may take before it is refused.
    pub fn max_model_steps(mut self, steps: u64) -> Program {
        self.inputs.max_model_steps = Some(steps);
        self
    }

    /// Sets whether the goal is compiled to standard search annotations alone.
    pub fn portable(mut self, portable: bool) -> Program {
        self.portable = portable;
        self
    }

    /// Has `handler` called with each warning. Without one, warnings are dropped.
    pub fn on_warning(mut self, handler: impl Fn(&Message) + Send + Sync + 'static) -> Program {
        self.on_warning = Some(Arc::new(handler));
        self
    }

    /// Looks for faults without solving. Parameters need no values.
    pub fn check(&self) -> Result<(), Message> {
        self.in_session(|session| {
            let program = session.load(&self.inputs)?;
            session.check(program, false)
        })
    }

    /// Gives one MiniZinc model with the data inlined, and with constraints and annotations in place of the goal.
    pub fn to_minizinc(&self) -> Result<Compiled, Message> {
        self.in_session(|session| {
            let program = session.load(&self.inputs)?;
            if let Some(name) = &program.flatzinc {
                return Err(Diagnostic::error(Span::NONE, format!("`{name}` is FlatZinc, and is compiled already")));
            }
            let compiled = session.compile(program, self.portable)?;
            let text = compiled.text(&session.sources).text;
            Ok(Compiled { text, needs: self.dispose_but_needs(compiled) })
        })
    }

    /// Gives FlatZinc, in which the global constraints are those of the bundled solver.
    pub fn to_flatzinc(&self) -> Result<Compiled, Message> {
        self.to_seeded_flatzinc(0)
    }

    /// Gives FlatZinc that any solver can run: it has no global constraints, no set variables and only the basic builtins.
    pub fn to_basic_flatzinc(&self) -> Result<Compiled, Message> {
        self.flatzinc(0, true)
    }

    /// As `to_flatzinc`, with a seed for the model's random functions.
    pub(crate) fn to_seeded_flatzinc(&self, seed: u64) -> Result<Compiled, Message> {
        self.flatzinc(seed, false)
    }

    fn flatzinc(&self, seed: u64, is_basic: bool) -> Result<Compiled, Message> {
        self.in_session(|session| {
            session.seed = seed;
            let compiled = self.compile(session)?;
            let flattened = session
                .flatten(&compiled, OutputOptions { for_flatzinc: true, is_basic, ..OutputOptions::default() })?;
            let text = flatzinc::write(&flattened.flat, is_basic)?;
            self.dispose(flattened);
            Ok(Compiled { text, needs: self.dispose_but_needs(compiled) })
        })
    }

    /// Gives the goal's and/or tree as indented text.
    pub fn to_tree(&self) -> Result<String, Message> {
        self.in_session(|session| {
            let program = session.load(&self.inputs)?;
            session.tree(&program)
        })
    }

    /// Solves with the bundled solver. `report` gets each solution that `options` ask for, and may stop the search.
    pub fn solve(
        &self,
        options: &SolveOptions,
        report: impl FnMut(&Solution) -> ControlFlow<()> + Send,
    ) -> Result<Outcome, Message> {
        self.solve_part(options, |_| {}, report)
    }

    /// As `solve`. If the search is a shard, `on_header` is told of it before any solution.
    pub(crate) fn solve_part(
        &self,
        options: &SolveOptions,
        on_header: impl FnOnce(Header) + Send,
        mut report: impl FnMut(&Solution) -> ControlFlow<()> + Send,
    ) -> Result<Outcome, Message> {
        let started = Instant::now();
        self.in_session(|session| {
            session.keeps_tree = options.watch.needs_words();
            session.seed = options.seed;
            let mut settings = Settings { is_last: self.is_last, ..settings(options, started) };
            let prepared = unless_abandoned(settings.should_stop(), || {
                let compiled = self.compile(session)?;
                session.flatten(&compiled, output_options(options)).map(|flattened| (compiled, flattened))
            });
            let Some((mut compiled, Flattened { flat, mut printer, .. })) = prepared.transpose()? else {
                return Ok(Outcome::before_search(started.elapsed()));
            };
            options.is_compiled.store(true, Ordering::Relaxed);
            let compile_time = started.elapsed();
            let span = compiled.search_span();
            settings.spans = std::mem::take(&mut compiled.spans).into();
            if let Some(tell) = options.explain {
                tell(&how_it_runs(&compiled, &flat, &session.sources));
            }
            let interrupt = &settings.options.limits.interrupt;
            let mut onlooker =
                Onlooker::new(&options.watch, interrupt, &mut compiled, &flat, &mut printer, &session.sources)?;
            let (wanted_registers, named_variables) = (onlooker.wanted_registers(), onlooker.named_variables());
            let see = &mut |sighting: &Sighting<'_>| onlooker.see(sighting);
            let watcher = options.watch.is_wanted().then_some(Watcher { see, wanted_registers, named_variables });
            let own_options = sharding::options_of_part(options, flat.objective);
            let mut solutions = Solutions::new(&own_options, flat.objective, &mut printer, &mut report);
            let mut fault = Ok(());
            let on_warning = |warning: Diagnostic| session.warn([warning.or_at(span)]);
            let mut on_solution = |piece, values: &[i64]| {
                solutions.found(piece, values, interrupt).unwrap_or_else(|error| {
                    fault = Err(error);
                    ControlFlow::Break(())
                })
            };
            let on_division = |it| on_header(sharding::header(options, flat.objective, &session.sources, it));
            let search = divide(&flat, &settings, on_warning, on_division).and_then(|divided| match divided {
                Some(divided) => divided.run(on_warning, on_solution),
                None => run(&flat, &settings, watcher, on_warning, |values, _| on_solution(0, values)),
            });
            fault.and(solutions.finish()).map_err(|error| error.or_kind(ErrorKind::Evaluation))?;
            let recording = onlooker.finish();
            let search = search.map_err(|error| {
                pipeline::placed_error(error, session, &compiled, output_options(options), &settings).or_at(span)
            })?;
            let status = solutions.status(search.ending);
            options.is_refuted.store(status == Status::Unsatisfiable, Ordering::Relaxed);
            // FlatZinc has no source that its user would know.
            let is_heard = self.on_warning.is_some() && !self.mutes_warnings && compiled.program.flatzinc.is_none();
            if search.is_refuted_at_once() && !session.has_refuted.get() && is_heard {
                let warning = pipeline::refutation_warning(session, &compiled, output_options(options), &settings);
                session.warn([warning.or_kind(ErrorKind::Refutation)]);
            }
            let outcome = Outcome {
                status,
                ending: search.ending,
                solutions: solutions.reported,
                objective: solutions.last_objective.and_then(Score::integer),
                float_objective: solutions.last_objective.and_then(Score::float),
                score: solutions.last_objective,
                search: search.statistics,
                propagations: search.propagations,
                nogoods: search.nogoods,
                propagators: search.propagators,
                variables: search.variables,
                compile_time,
                solve_time: search.solve_time,
                recording,
            };
            self.dispose(solutions);
            self.dispose((flat, printer));
            self.dispose(compiled);
            Ok(outcome)
        })
    }

    /// Runs `work` on a large stack, and renders its diagnostics.
    pub(crate) fn in_session<T: Send>(
        &self,
        work: impl FnOnce(&mut Session) -> diagnostics::Result<T> + Send,
    ) -> Result<T, Message> {
        with_large_stack(|| {
            let on_warning = |warning: &Diagnostic, sources: &SourceMap| {
                self.on_warning
                    .iter()
                    .filter(|_| !is_abandoned())
                    .for_each(|handler| handler(&Message::new(warning, sources)));
            };
            let mut session = Session {
                has_refuted: Default::default(),
                sources: SourceMap::default(),
                max_steps: self.max_steps,
                keeps_tree: false,
                seed: 0,
                allows_reassignment: self.allows_reassignment,
                on_warning: &on_warning,
            };
            with_tracer(self.on_trace.clone(), || work(&mut session))
                .map_err(|error| Message::new(&error, &session.sources))
        })
    }

    /// The names of the files, and the data that are single integers.
    pub(super) fn title(&self) -> String {
        let file = |input: &Input| Some(Path::new(&input.name()).file_name()?.display().to_string());
        let data = self.inputs.values.iter().filter_map(|(name, value)| Some(format!("{name}={}", value.as_int()?)));
        self.inputs.parts.iter().filter_map(file).chain(data).collect::<Vec<_>>().join("  ")
    }

    fn compile(&self, session: &mut Session) -> diagnostics::Result<pipeline::Compiled> {
        let program = session.load(&self.inputs)?;
        session.compile(program, self.portable)
    }

    fn dispose<T>(&self, value: T) {
        if self.is_last {
            std::mem::forget(value);
        }
    }

    fn dispose_but_needs(&self, compiled: pipeline::Compiled) -> Needs {
        let needs = match &compiled.needs {
            pipeline::Needs::Stock => Needs::Standard,
            pipeline::Needs::Indexicals => Needs::Indexicals,
            pipeline::Needs::Kernel(feature, _) => Needs::BundledSolver(feature.to_string()),
        };
        self.dispose(compiled);
        needs
    }
}

fn output_options(options: &SolveOptions) -> OutputOptions {
    let mode = match options.output_mode {
        OutputMode::Item => pipeline::OutputMode::Item,
        OutputMode::Dzn => pipeline::OutputMode::Dzn,
        OutputMode::Json => pipeline::OutputMode::Json,
    };
    OutputOptions {
        mode,
        objective: options.output_objective,
        output_item: options.output_item,
        selection: options.selection.clone(),
        lists_sections: options.output_sections,
        lists_values: options.output_values,
        every_section: options.every_section,
        checker_inputs: options.checker_inputs.iter().map(|name| name.as_str().into()).collect(),
        ..OutputOptions::default()
    }
}

fn settings(options: &SolveOptions, started: Instant) -> Settings {
    let mut settings = Settings { free_search: options.free_search, ..Settings::default() };
    // Threads count their nodes apart, so together they would pass a limit.
    settings.threads = if options.node_limit.is_some() { 1 } else { options.threads };
    settings.shard = options.shard;
    settings.shows_nodes = options.watch.needs_words();
    let engine = &mut settings.options;
    engine.exploration = options.exploration;
    engine.restoration = options.restoration;
    engine.optimisation = options.optimisation;
    engine.learning = options.learning;
    engine.seed = options.seed;
    engine.limits.nodes = options.node_limit;
    engine.limits.deadline = options.time_limit.and_then(|limit| started.checked_add(limit));
    engine.limits.interrupt = options.interrupt.clone().unwrap_or_default();
    settings
}
