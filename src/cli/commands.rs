//! Reads the command line and runs the command.

use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser};

use super::arguments::{Arguments, Command};
use super::compile::compile;
use super::console::{exit_status, print, program, tell, written};
use super::explore::{compare, explore};
use super::merge::merge;
use super::solve::solve;
use crate::api::Message;
use crate::diagnostics::SourceMap;
use crate::outside::install;

/// Runs the `clpzinc` command with the arguments of this process.
pub fn run() -> ExitCode {
    let command = match Arguments::try_parse() {
        Ok(arguments) => arguments.command,
        Err(mut error) if error.use_stderr() => {
            if lacks_command() {
                let tip = "to solve a model, start with `clpzinc solve`";
                error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
            }
            error.exit()
        }
        Err(help) => return exit_status(written(help.print())),
    };
    exit_status(match command {
        Command::Solve(flags) => solve(&flags),
        Command::Compile(flags) => compile(&flags),
        Command::Explore(flags) => explore(&flags),
        Command::Compare(flags) => compare(&flags),
        Command::Check(source) => program(&source, None).check(),
        Command::Merge(flags) => merge(&flags),
        Command::InstallSolver { dir } => install_solver(dir.as_deref()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "clpzinc", &mut script);
            print(&script)
        }
    })
}

/// Whether this is a call as `minizinc` takes it: files and flags, with no command before them.
fn lacks_command() -> bool {
    let words: Vec<_> = std::env::args_os().skip(1).collect();
    words.first().is_some_and(|first| Arguments::command().find_subcommand(first).is_none())
        && words.iter().any(|word| Path::new(word).is_file())
}

fn install_solver(folder: Option<&Path>) -> Result<(), Message> {
    let path = install(folder).map_err(|error| Message::new(&error, &SourceMap::default()))?;
    let name = if folder.is_some() { path.display().to_string() } else { "clpzinc".to_owned() };
    tell(&format!("Wrote {}. Run a model with `minizinc --solver {name} model.mzn`.\n", path.display()));
    Ok(())
}
