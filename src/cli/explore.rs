//! The `explore` and `compare` commands.

use std::path::PathBuf;

use super::compile::write_file;
use super::console::{failure, print, show, tell};
use super::explore_flags::{Compare, ComparisonFormat, Explore, TreeFormat};
use super::input_flags::Files;
use super::inputs::{keep_standard_input, program, program_without_goal, unquoted};
use super::signals::{end_at_second_signal, raised_by_signals};
use crate::api::{Message, Program, SolveOptions, Status, Strategy};

pub fn explore(flags: &Explore) -> Result<(), Message> {
    let mut program = program(&flags.source, flags.extent.limits.max_steps)?;
    // The run itself guards one file, which spares the usual case a second reading.
    program.inputs.output = flags.outputs.first().map(|(path, _)| path.clone());
    refuse_to_overwrite_inputs(&mut program, flags.outputs.iter().skip(1).map(|(path, _)| path))?;
    let options = interruptible(flags.extent.options(&flags.engine, &program), Some(flags.max_nodes.into()));

    let mut tree = program.explore(&options)?;
    tree.title = title(&flags.source.files);
    let is_unfinished = matches!(tree.outcome.status, Status::Satisfied | Status::Unknown);
    if is_unfinished && tree.outcome.search.nodes >= flags.max_nodes.into() {
        tree.notice = tree.notice.map(|notice| format!("{}; --max-nodes sets another.", notice.trim_end_matches('.')));
    }
    for (path, format) in &flags.outputs {
        let text = match format {
            TreeFormat::Html => tree.to_html(),
            TreeFormat::Svg => tree.to_svg_within(flags.svg_size.0, flags.svg_size.1),
            TreeFormat::Dot => tree.to_dot(),
        };
        write_file(path, &text)?;
    }
    let paths: Vec<String> = flags.outputs.iter().map(|(path, _)| path.display().to_string()).collect();
    tell(&format!("Wrote {}: {tree}.\n", paths.join(", ")));
    tree.notice.iter().for_each(|notice| tell(&format!("{notice}\n")));
    Ok(())
}

pub fn compare(flags: &Compare) -> Result<(), Message> {
    let mut program = program_without_goal(&flags.files, flags.extent.limits.max_steps)?;
    program.is_last = false;
    keep_standard_input(&mut program)?;
    refuse_to_overwrite_inputs(&mut program, flags.outputs.iter().map(|(path, _)| path))?;
    let options = interruptible(flags.extent.options(&flags.engine, &program), flags.max_nodes);

    let goals = flags.goals.iter().map(|goal| Strategy::named(goal, unquoted(goal)));
    let strategies = Strategy::baselines().into_iter().filter(|_| flags.baselines).chain(goals).collect();
    let mut comparison = program.compare_reporting(strategies, &options, |it| _ = it.outcome.as_ref().map_err(show));
    comparison.title = title(&flags.files);
    print(comparison.to_string().as_bytes())?;
    for (path, format) in &flags.outputs {
        let text = match format {
            ComparisonFormat::Csv => comparison.to_csv(),
            ComparisonFormat::Json => comparison.to_json(),
            ComparisonFormat::Html => comparison.to_html(),
        };
        write_file(path, &text)?;
    }
    match comparison.trials().iter().filter(|trial| trial.outcome.is_err()).count() {
        0 => Ok(()),
        faults => Err(failure(format!("{faults} of the goals could not be run"))),
    }
}

/// Loading refuses to read a file that is about to be overwritten.
fn refuse_to_overwrite_inputs<'a>(
    program: &mut Program,
    outputs: impl Iterator<Item = &'a PathBuf>,
) -> Result<(), Message> {
    for path in outputs {
        keep_standard_input(program)?;
        let mut inputs = program.inputs.clone();
        inputs.output = Some(path.clone());
        program.clone().on_warning(|_| ()).in_session(|session| session.load(&inputs).map(drop))?;
    }
    Ok(())
}

fn interruptible(options: SolveOptions, node_limit: Option<u64>) -> SolveOptions {
    end_at_second_signal();
    SolveOptions { interrupt: Some(raised_by_signals()), node_limit, ..options }
}

fn title(files: &Files) -> String {
    let names = files.paths().map(|path| path.file_name().unwrap_or(path.as_os_str()));
    names.map(|name| name.display().to_string()).chain(files.assignments.iter().cloned()).collect::<Vec<_>>().join("  ")
}
