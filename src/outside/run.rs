//! Compiles a program to a temporary file, and runs one of MiniZinc's solvers on it.

use std::ops::ControlFlow;
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{fs, io};

use super::child::{Child, Event};
use super::format::{Format, Reader, Role};
use super::messages::{MODEL_FILE, Places};
use super::minizinc::{Solver, cannot_start, minizinc};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::model::load::{Inputs, Program};
use crate::pipeline::{ModelText, Needs, Session, check_types};
use crate::syntax::ast::{Item, ItemKind, Method};

/// How long after its time limit MiniZinc is interrupted. Its own clock leaves out its start-up.
const OVERTIME: Duration = Duration::from_millis(20);

const CHECKER_FILE: &str = "checker.mzc.mzn";

pub struct Request<'a> {
    pub solver: &'a str,
    /// For MiniZinc, beside those that follow from the fields below.
    pub flags: Vec<String>,
    /// The text of a solution checker.
    pub checker: Option<String>,
    pub format: Format<'a>,
    pub solution_limit: Option<u64>,
    pub deadline: Option<Instant>,
    pub interrupt: &'a AtomicBool,
}

/// Takes what a run says. Lines keep their line ends.
pub trait Listener {
    /// From here on there are files and processes to clear up, so the run must be left to end by itself.
    fn starting(&self);
    fn output(&self, line: &str) -> ControlFlow<()>;
    /// An error or a warning of a JSON stream.
    fn record(&self, line: &str);
    fn message(&self, line: &str);
    fn note(&self, text: &str);
}

/// Gives whether MiniZinc has given any answer, which it may not have if it was interrupted.
pub fn solve(session: &mut Session, inputs: &Inputs, request: &Request, listener: &dyn Listener) -> Result<bool> {
    let program = session.load(&Inputs { passes_unknown_includes: true, ..inputs.clone() })?;
    if let Some(name) = &program.flatzinc {
        let message = format!("--solver takes a model, and `{name}` is FlatZinc");
        return Err(Diagnostic::error(Span::NONE, message).with_help("give the file to `minizinc` itself"));
    }
    let solver = Solver::find(request.solver)?;
    let generated = compile_for(&solver, session, &program, request, listener)?;
    let model = ModelText::new(&program, &generated, &session.sources);
    let optimises = generated.iter().rev().chain(&program.items).find_map(|item| match &item.kind {
        ItemKind::Solve(solve) => Some(!matches!(solve.method, Method::Satisfy)),
        _ => None,
    });

    listener.starting();
    if request.interrupt.load(Ordering::Relaxed) {
        return Ok(false);
    }
    let unwritable =
        |error: io::Error| Diagnostic::error(Span::NONE, format!("cannot write a temporary file: {error}"));
    let folder = tempfile::Builder::new().prefix("clpzinc-").tempdir().map_err(unwritable)?;
    let path = folder.path().join(MODEL_FILE);
    fs::write(&path, &model.text).map_err(unwritable)?;
    if let Some(text) = &request.checker {
        fs::write(path.with_file_name(CHECKER_FILE), text).map_err(unwritable)?;
    }
    let paths = path.canonicalize().into_iter().chain([path.clone()]).map(|path| path.display().to_string()).collect();
    let places = Places { model: &model, sources: &session.sources, paths };
    let goal = program.goal.as_ref().map(|goal| goal.span);
    let reader = Reader::new(&request.format, &folder.path().file_name().unwrap_or_default().to_string_lossy());
    let run = Run { request, listener, reader, places, path: &path, optimises: optimises == Some(true), goal };
    match run.attempt(false)? {
        Some(has_answered) => Ok(has_answered),
        None => {
            let name = request.solver;
            listener
                .note(&format!("MiniZinc cannot read the library of `{name}`, so its standard one is used (-G std)"));
            Ok(run.attempt(true)?.unwrap_or_default())
        }
    }
}

/// The items that the goal becomes, in a form that the solver will follow.
fn compile_for(
    solver: &Solver,
    session: &mut Session,
    program: &Program,
    request: &Request,
    listener: &dyn Listener,
) -> Result<Vec<Item>> {
    let name = request.solver;
    let Some(goal) = &program.goal else {
        if let Some((_, span)) =
            program.solve().filter(|(solve, _)| solver.ignores_search() && !solve.annotations.is_empty())
        {
            session.warn([Diagnostic::warning(span, format!("`{name}` does not follow search annotations"))]);
        }
        return Ok(Vec::new());
    };
    if solver.ignores_search() {
        return Err(Diagnostic::error(
            goal.span,
            format!("`{name}` does not follow search annotations, so it cannot run a goal"),
        )
        .with_help("choose a constraint solver such as gecode or chuffed, or leave out --solver"));
    }
    let mut model = check_types(program)?;
    let mut encoding = session.encode(program, &mut model, false)?;
    match &encoding.needs {
        _ if solver.is_bundled() => {}
        Needs::Stock => {}
        Needs::Indexicals => {
            encoding = session.encode(program, &mut model, true)?;
            listener.note(&format!("`{name}` has no indexicals, so the goal is compiled in its portable form"));
        }
        Needs::Kernel(feature, span) => {
            return Err(Diagnostic::error(*span, format!("`{name}` cannot run {feature}"))
                .with_help("leave out --solver, and the bundled solver will run it"));
        }
    }
    session.warn(encoding.warnings);
    Ok(encoding.items)
}

struct Run<'a> {
    request: &'a Request<'a>,
    listener: &'a dyn Listener,
    reader: Reader<'a>,
    places: Places<'a>,
    path: &'a Path,
    optimises: bool,
    goal: Option<Span>,
}

impl Run<'_> {
    fn command(&self, with_standard_library: bool) -> Command {
        let request = self.request;
        let mut command = minizinc();
        command.args(["--solver", request.solver]).args(&request.flags).args(self.reader.flags()).arg(self.path);
        command.args(request.checker.as_ref().map(|_| self.path.with_file_name(CHECKER_FILE)));
        // MiniZinc's own temporary files go beside the model, and are removed with it.
        command.envs(self.path.parent().map(|folder| ("TMPDIR", folder)));
        if with_standard_library {
            command.args(["-G", "std"]);
        }
        if let Some(deadline) = request.deadline {
            command
                .arg("--time-limit")
                .arg(deadline.saturating_duration_since(Instant::now()).as_millis().max(1).to_string());
        }
        match request.solution_limit {
            // Older versions pass over -n in an optimisation, so the solutions are counted here.
            Some(_) if self.optimises => command.arg("--intermediate"),
            Some(limit) => command.arg("-n").arg(limit.to_string()),
            None => &mut command,
        };
        command
    }

    /// Gives whether there was an answer, or nothing if the fault is in the solver's own library.
    fn attempt(&self, with_standard_library: bool) -> Result<Option<bool>> {
        let mut child = Child::spawn(&mut self.command(with_standard_library)).map_err(|error| cannot_start(&error))?;
        // Messages wait for the first output, since those of an attempt that is given up are not shown.
        let mut waiting = Some(Vec::new());
        let (mut solutions, mut has_answered, mut is_wanted, mut ignored) = (0, false, true, None);
        while let Some(event) = child.next_event() {
            let is_late = self.request.deadline.is_some_and(|deadline| Instant::now() > deadline + OVERTIME);
            match event {
                Event::Quiet => {}
                Event::Message(line) if self.is_ignored_annotation(&line) => (ignored, is_wanted) = (Some(line), false),
                Event::Output(line) if self.reader.may_be_remark(&line) && self.is_ignored_annotation(&line) => {
                    (ignored, is_wanted) = (Some(line), false);
                }
                Event::Output(line) if self.reader.read(&line).0 != Role::Message => {
                    waiting.take().into_iter().flatten().for_each(|event| self.show(event));
                    let (role, text) = self.reader.read(&line);
                    solutions += u64::from(role == Role::EndOfSolution);
                    has_answered |= role != Role::Other;
                    is_wanted = is_wanted && self.listener.output(&text).is_continue();
                    is_wanted &= !self.optimises || self.request.solution_limit != Some(solutions);
                }
                message => match &mut waiting {
                    Some(waiting) => waiting.push(message),
                    None => self.show(message),
                },
            }
            if !is_wanted || is_late || self.request.interrupt.load(Ordering::Relaxed) {
                child.interrupt();
            }
        }
        let was_interrupted = child.was_interrupted();
        let succeeded = child.wait().is_ok_and(|status| status.success()) || was_interrupted;
        let waiting = waiting.unwrap_or_default();
        if !succeeded && !with_standard_library && is_fault_of_library(&waiting) {
            return Ok(None);
        }
        let lacks_reified_form = self.goal.is_some() && mentions(&waiting, "eified");
        waiting.into_iter().for_each(|event| self.show(event));
        let name = self.request.solver;
        if let Some(line) = ignored {
            return Err(Diagnostic::error(
                self.goal.unwrap_or_default(),
                format!("`{name}` cannot follow this goal's search"),
            )
            .with_note(format!("it says: {}", line.trim()))
            .with_help("leave out --solver, and the bundled solver will run it"));
        }
        if succeeded {
            Ok(Some(has_answered))
        } else {
            let help = "a global constraint in an alternative of the goal is reified; post it before the choice, or leave out --solver";
            Err(Diagnostic::error(Span::NONE, format!("MiniZinc failed with `{name}`"))
                .with_optional_help(lacks_reified_form.then(|| help.to_owned())))
        }
    }

    fn show(&self, event: Event) {
        match event {
            Event::Output(line) => self.listener.record(&self.places.rewrite(&line)),
            Event::Message(line) => self.listener.message(&self.places.rewrite(&line)),
            Event::Quiet => {}
        }
    }

    /// By the words of Gecode and of Chuffed. It matters only if there is a goal.
    fn is_ignored_annotation(&self, line: &str) -> bool {
        let complaints = ["ignored search annotation", "Type error in search annotation"];
        self.goal.is_some() && complaints.iter().any(|words| line.contains(words))
    }
}

/// A type error that is not in the model is in the library: Debian's for Gecode has one in `globals.mzn`.
fn is_fault_of_library(messages: &[Event]) -> bool {
    mentions(messages, "type error") && !mentions(messages, MODEL_FILE)
}

fn mentions(messages: &[Event], words: &str) -> bool {
    messages.iter().any(|event| matches!(event, Event::Message(line) | Event::Output(line) if line.contains(words)))
}
