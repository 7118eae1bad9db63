//! The `solve` command.

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use super::compile::deliver;
use super::console::{note, tell, written};
use super::inputs::{keep_standard_input, program, refuse_to_overwrite};
use super::inspect::inspect;
use super::sink::is_standard_output;
use super::solve_flags::Solve;
use super::watched_run::Run;
use super::{forwarding, records};
use crate::api::{Message, Program, SolveOptions, Status};
use crate::explore::Watch;
use crate::outside;
use crate::shard::{End, Header};

pub fn solve(flags: &Solve) -> Result<(), Message> {
    let run = Run::new(flags);
    let mut outputs = flags.answer_file().into_iter().chain(flags.flatzinc_file());
    let outcome = outputs.try_for_each(|path| refuse_to_overwrite(&flags.source.files, &path)).and_then(|()| {
        run.start_watching();
        answer(&run, flags)
    });
    let mut protocol = run.finish();
    let outcome = outcome.inspect_err(|error| protocol.message(&records::error(error)));
    outcome.and(written(protocol.close()))
}

fn answer(run: &Arc<Run>, flags: &Solve) -> Result<(), Message> {
    let warned = Arc::clone(run);
    let mut program = program(&flags.source, flags.limits.max_steps)?.on_warning(move |warning| warned.warn(warning));
    program.allows_reassignment = flags.allow_multiple_assignments;
    program.inputs.output = flags.answer_file().or_else(|| flags.flatzinc_file());
    if let Some(text) = inspect(&program, &flags.compiling).transpose()? {
        run.conclude()?.aside(&text);
        return Ok(());
    }
    if let Some(solver) = &flags.solver {
        return with_outside_solver(run, &program, solver, flags);
    }
    match flags.flatzinc_file() {
        Some(path) if flags.compiling.compile => {
            write_flatzinc(run, &program, &path, flags)?;
            if !flags.compiling.no_output_ozn && !is_standard_output(&path) {
                note(
                    "there is no .ozn file, so a solver's answer is in FlatZinc's form. With --solver, -c writes one.",
                );
            }
            return Ok(());
        }
        Some(path) => {
            keep_standard_input(&mut program)?;
            // What there is to say is said when the program is compiled again, for the solver.
            write_flatzinc(run, &program.clone().on_warning(|_| ()), &path, flags)?;
        }
        None => {}
    }
    with_bundled_solver(run, &program, flags)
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

fn with_bundled_solver(run: &Run, program: &Program, flags: &Solve) -> Result<(), Message> {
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
        has_solution: Arc::clone(&run.must_finish),
    };
    if flags.shard.is_some() && !flags.output.json_stream {
        note("`clpzinc merge` can read the output of a shard only with --json-stream.");
    }
    let on_header = |header: Header| run.protocol().object(&header.to_json());
    let outcome =
        program.solve_part(&options, on_header, |solution| run.print(|protocol| protocol.solution(solution)))?;
    let mut protocol = run.conclude()?;
    protocol.begin();
    protocol.status(outcome.status);
    let with_search = flags.statistics || flags.solver_statistics;
    if with_search || flags.compiler_statistics {
        protocol.statistics(&outcome, with_search);
    }
    if flags.shard.is_some() {
        protocol.object(&End { ending: outcome.ending, solutions: outcome.solutions }.to_json());
    }
    Ok(())
}

fn with_outside_solver(run: &Run, program: &Program, solver: &str, flags: &Solve) -> Result<(), Message> {
    let request = forwarding::request(flags, solver, run.deadline, &run.interrupt);
    let has_answered = program.in_session(|session| outside::solve(session, &program.inputs, &request, run))?;
    let mut protocol = run.conclude()?;
    protocol.begin();
    if !has_answered && !flags.compiling.compile {
        protocol.status(Status::Unknown);
    }
    Ok(())
}
