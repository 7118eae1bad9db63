//! The `solve` command.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::checker::Checker;
use super::compile::deliver;
use super::console::{note, tell, written};
use super::input_flags::is_compiled_checker;
use super::inputs::{keep_standard_input, program, refuse_to_overwrite};
use super::inspect::inspect;
use super::sink::is_standard_output;
use super::solve_flags::Solve;
use super::watched_run::Run;
use super::{forwarding, records};
use crate::api::{Message, Program, Solution, SolveOptions, Status};
use crate::explore::Watch;
use crate::outside;
use crate::shard::{End, Header};

pub fn solve(flags: &Solve) -> Result<(), Message> {
    let run = Run::new(flags);
    let inputs: Vec<&Path> =
        flags.source.files.all_paths().chain(flags.checkers.iter().map(PathBuf::as_path)).collect();
    let mut outputs = flags.answer_file().into_iter().chain(flags.flatzinc_file());
    let outcome = outputs.try_for_each(|path| refuse_to_overwrite(&inputs, &path)).and_then(|()| {
        run.start_watching();
        answer(&run, flags)
    });
    let mut protocol = run.finish();
    let outcome = outcome.inspect_err(|error| protocol.message(&records::error(error)));
    outcome.and(written(protocol.close()))
}

fn answer(run: &Arc<Run>, flags: &Solve) -> Result<(), Message> {
    let (warned, traced) = (Arc::clone(run), Arc::clone(run));
    let mut program = program(&flags.source, flags.limits.max_steps)?.on_warning(move |warning| warned.warn(warning));
    program.on_trace = Some(Arc::new(move |trace| _ = traced.print(|protocol| protocol.trace(trace))));
    program.allows_reassignment = flags.allow_multiple_assignments;
    program.mutes_warnings = flags.output.disable_warnings;
    program.inputs.output = flags.answer_file().or_else(|| flags.flatzinc_file());
    if let Some(text) = inspect(&program, &flags.compiling).transpose()? {
        run.conclude()?.aside(&text);
        return Ok(());
    }
    let checker_file = flags.checkers.first().filter(|path| !is_compiled_checker(path));
    let flatzinc_file = flags.flatzinc_file();
    if checker_file.is_some() || flatzinc_file.is_some() {
        keep_standard_input(&mut program)?;
    }
    let checker = checker_file.map(|path| Checker::new(path, &program)).transpose()?;
    if let Some(solver) = &flags.solver {
        return with_outside_solver(run, program, checker.as_ref(), solver, flags);
    }
    match flatzinc_file {
        Some(path) if flags.compiling.compile => {
            if is_standard_output(&path) {
                program.on_trace = Some(Arc::new(|trace| tell(trace.text)));
            }
            write_flatzinc(run, &program, &path, flags)?;
            if !flags.compiling.no_output_ozn && !is_standard_output(&path) {
                note(
                    "there is no .ozn file, so a solver's answer is in FlatZinc's form. With --solver, -c writes one.",
                );
            }
            return Ok(());
        }
        // What there is to say is said when the program is compiled again, for the solver.
        Some(path) => write_flatzinc(run, &without_traces(program.clone()).on_warning(|_| ()), &path, flags)?,
        None => {}
    }
    with_bundled_solver(run, &program, checker.as_ref(), flags)
}

fn without_traces(mut program: Program) -> Program {
    program.on_trace = Some(Arc::new(|_| ()));
    program
}

fn write_flatzinc(run: &Run, program: &Program, path: &Path, flags: &Solve) -> Result<(), Message> {
    let mut program = program.clone();
    program.inputs.output = Some(path.to_owned());
    let compiled = program.to_seeded_flatzinc(flags.random_seed.unwrap_or_default().bits())?;
    // While the protocol is held, a time limit cannot end the process with half a file written.
    let mut protocol = if flags.compiling.compile { run.conclude()? } else { run.protocol() };
    protocol.flush();
    deliver(compiled, Some(path))
}

fn with_bundled_solver(run: &Run, program: &Program, checker: Option<&Checker>, flags: &Solve) -> Result<(), Message> {
    let options = SolveOptions {
        all_solutions: false,
        all_satisfaction: flags.all_satisfaction,
        intermediate: flags.intermediate,
        solution_limit: flags.solution_limit(),
        // A FlatZinc solver leaves repeats to MiniZinc, which knows the model's output.
        non_unique: flags.output.non_unique || program.inputs.flatzinc().is_some(),
        time_limit: run.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now())),
        interrupt: Some(Arc::clone(&run.interrupt)),
        seed: flags.random_seed.unwrap_or_default().bits(),
        output_mode: flags.output.output_mode.into(),
        output_objective: flags.output.output_objective,
        output_sections: flags.output.json_stream,
        output_values: false,
        every_section: flags.output.json_stream,
        selection: flags.output.selection(),
        output_item: flags.output.output_output_item,
        checker_inputs: checker.map(|checker| checker.inputs.clone()).unwrap_or_default(),
        exploration: flags.engine.exploration.into(),
        restoration: flags.engine.restoration.into(),
        optimisation: flags.engine.optimisation.into(),
        learning: flags.engine.learning.into(),
        free_search: flags.free_search,
        threads: flags.threads().unwrap_or(1),
        shard: flags.shard,
        watch: Watch {
            trace: flags.engine.trace,
            step: flags.engine.step,
            record: false,
            progress: run.live_line.as_ref().map(|line| Arc::clone(&line.progress)),
        },
        explain: flags.verbose.then_some(tell),
        node_limit: None,
        is_compiled: Arc::clone(&run.is_compiled),
        is_refuted: Arc::clone(&run.is_refuted),
        has_solution: Arc::clone(&run.must_finish),
    };
    if flags.shard.is_some() && !flags.output.json_stream {
        note("`clpzinc merge` can read the output of a shard only with --json-stream.");
    }
    let on_header = |header: Header| run.protocol().object(&header.to_json());
    let outcome = program.solve_part(&options, on_header, |solution| {
        let Some(checker) = checker else { return run.print(|protocol| protocol.solution(solution)) };
        let report = checker.check(solution, &flags.output);
        run.print(|protocol| {
            protocol.object(&records::checker(&report.records));
            protocol
                .solution(&Solution { text: report.around(&solution.text, options.output_mode), ..solution.clone() });
        })
    })?;
    let mut protocol = run.conclude()?;
    protocol.begin();
    protocol.status(outcome.status);
    if outcome.status == Status::Unsatisfiable && flags.shard.is_none() && io::stderr().is_terminal() {
        protocol.flush();
        note("`clpzinc explain`, with the same files, says why there is no solution.");
    }
    let with_search = flags.statistics || flags.solver_statistics;
    if with_search || flags.compiler_statistics {
        protocol.statistics(&outcome, with_search);
    }
    if flags.shard.is_some() {
        protocol.object(&End { ending: outcome.ending, solutions: outcome.solutions }.to_json());
    }
    Ok(())
}

fn with_outside_solver(
    run: &Run,
    program: Program,
    checker: Option<&Checker>,
    solver: &str,
    flags: &Solve,
) -> Result<(), Message> {
    let mut request = forwarding::request(flags, solver, run.deadline, &run.interrupt);
    request.checker = checker.map(|checker| checker.program.to_minizinc()).transpose()?.map(|compiled| compiled.text);
    // MiniZinc evaluates the model again, and prints its traces.
    let program = without_traces(program);
    let has_answered = program.in_session(|session| outside::solve(session, &program.inputs, &request, run))?;
    let mut protocol = run.conclude()?;
    protocol.begin();
    if !has_answered && !flags.compiling.compile {
        protocol.status(Status::Unknown);
    }
    Ok(())
}
