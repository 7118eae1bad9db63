//! The `explore` and `compare` commands.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use super::compile::write_file;
use super::console::{failure, print, show, tell};
use super::explore_flags::{Compare, ComparisonFormat, Explore, TreeFormat};
use super::input_flags::Files;
use super::inputs::{keep_standard_input, program, program_without_goal, unquoted};
use super::signals::{end_at_second_signal, raised_by_signals};
use crate::api::{Message, Program, SolveOptions, Status};
use crate::explore::comparison::{self, Run};
use crate::explore::page::{Heading, comparison_page, tree_page};
use crate::explore::{Kind, draw};

pub fn explore(flags: &Explore) -> Result<(), Message> {
    let (path, format) = &flags.output;
    let mut program = program(&flags.source, flags.extent.limits.max_steps)?;
    program.inputs.output = Some(path.clone());
    let mut options = flags.extent.options(&flags.engine, &program);
    options.watch.record = true;
    options.node_limit = Some(flags.max_nodes.into());
    end_at_second_signal();
    let stop = raised_by_signals();
    options.interrupt = Some(Arc::clone(&stop));

    let outcome = program.solve(&options, |_| ControlFlow::Continue(()))?;
    let is_stopped = stop.load(Ordering::Relaxed) || outcome.recording.is_none();
    let recording = outcome.recording.unwrap_or_default();
    let nodes = recording.nodes.len();
    let notice = match outcome.status {
        Status::Satisfied | Status::Unknown if outcome.search.nodes >= flags.max_nodes.into() => {
            Some(format!("The search stopped at its limit of {} nodes; --max-nodes sets another.", flags.max_nodes))
        }
        Status::Satisfied | Status::Unknown if is_stopped => {
            Some("The search was stopped by its time limit or an interrupt.".to_owned())
        }
        Status::Unsatisfiable if nodes == 0 => Some("Propagation alone refutes the model.".to_owned()),
        _ => None,
    };
    let (notice, status) = (notice.as_deref(), status_text(outcome.status));
    let text = match format {
        TreeFormat::Html => tree_page(&recording, &Heading { title: &title(&flags.source.files), status, notice }),
        TreeFormat::Svg => draw::svg(&recording, notice),
        TreeFormat::Dot => draw::dot(&recording, notice),
    };
    write_file(path, &text)?;
    let [failures, solutions] = [Kind::Failure, Kind::Solution].map(|kind| recording.count(kind));
    let counts = [(nodes, "node"), (failures, "failure"), (solutions, "solution")]
        .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
    tell(&format!("Wrote {}: {}.\n", path.display(), counts.join(", ")));
    notice.into_iter().for_each(|notice| tell(&format!("{notice}\n")));
    Ok(())
}

pub fn compare(flags: &Compare) -> Result<(), Message> {
    let mut program = program_without_goal(&flags.files, flags.extent.limits.max_steps)?;
    program.is_last = false;
    keep_standard_input(&mut program)?;
    for (path, _) in &flags.outputs {
        // Loading refuses to read a file that is about to be overwritten.
        let mut inputs = program.inputs.clone();
        inputs.output = Some(path.clone());
        program.clone().on_warning(|_| ()).in_session(|session| session.load(&inputs).map(drop))?;
    }
    let mut options = flags.extent.options(&flags.engine, &program);
    (options.intermediate, options.node_limit) = (true, flags.max_nodes);

    let (mut runs, mut faults) = (Vec::new(), 0);
    end_at_second_signal();
    let is_interrupted = raised_by_signals();
    let baselines = [("(the model's search)", "true", false), ("(free search)", "true", true)];
    let goals = flags.goals.iter().map(|goal| (goal.as_str(), unquoted(goal), options.free_search));
    let rows: Vec<_> = baselines.into_iter().filter(|_| flags.baselines).chain(goals).collect();
    for (name, goal, is_free) in rows.into_iter().take_while(|_| !is_interrupted.load(Ordering::Relaxed)) {
        (options.interrupt, options.free_search) = (Some(raised_by_signals()), is_free);
        let mut run = Run::new(name);
        faults += usize::from(measure(&program.clone().goal(goal), &options, &mut run).inspect_err(show).is_err());
        runs.push(run);
    }
    print(comparison::table(&runs).as_bytes())?;
    for (path, format) in &flags.outputs {
        let text = match format {
            ComparisonFormat::Csv => comparison::csv(&runs),
            ComparisonFormat::Json => format!("{:#}\n", comparison::json(&runs)),
            ComparisonFormat::Html => comparison_page(&runs, &title(&flags.files)),
        };
        write_file(path, &text)?;
    }
    if faults == 0 { Ok(()) } else { Err(failure(format!("{faults} of the goals could not be run"))) }
}

fn measure(program: &Program, options: &SolveOptions, run: &mut Run) -> Result<(), Message> {
    let started = Instant::now();
    let outcome = program.solve(options, |solution| {
        run.note_solution(started.elapsed(), solution.score);
        ControlFlow::Continue(())
    })?;
    (run.status, run.objective, run.total) = (status_text(outcome.status), outcome.score, started.elapsed());
    (run.solutions, run.nodes, run.failures) =
        (outcome.search.solutions, outcome.search.nodes, outcome.search.failures);
    Ok(())
}

fn title(files: &Files) -> String {
    let names = files.paths().map(|path| path.file_name().unwrap_or(path.as_os_str()));
    names.map(|name| name.display().to_string()).chain(files.assignments.iter().cloned()).collect::<Vec<_>>().join("  ")
}

fn status_text(status: Status) -> &'static str {
    match status {
        Status::Satisfied => "satisfied",
        Status::AllSolutions => "all solutions",
        Status::Optimal => "optimal",
        Status::Unsatisfiable => "unsatisfiable",
        Status::Unknown => "unknown",
    }
}
