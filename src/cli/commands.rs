//! Reads the command line and runs the command.

use std::ffi::OsString;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches};
use serde_json::Value;

use super::arguments::{Arguments, Command};
use super::compile::compile;
use super::console::{exit_status, failure, print, written};
use super::explain::explain;
use super::explore::{compare, explore};
use super::inputs::program;
use super::install::install_solver;
use super::merge::merge;
use super::records;
use super::solve::solve;
use super::words::normalised;
use crate::lsp::serve;

/// Runs the `clpzinc` command with the arguments of this process.
pub fn run() -> ExitCode {
    let mut root = Arguments::command();
    let given: Vec<OsString> = std::env::args_os().collect();
    let words = match normalised(&root, given.clone()) {
        Ok(words) => words,
        Err(error) => {
            add_to_stream(&given, &records::error(&error));
            return exit_status(Err(error));
        }
    };
    let command = match parse(&mut root, &words) {
        Ok(command) => command,
        Err(error) if error.use_stderr() => {
            let text = error.render().to_string();
            let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            add_to_stream(&words, &records::wrong_call(cause.trim_end()));
            error.exit()
        }
        Err(help) => return exit_status(written(help.print())),
    };
    exit_status(match command {
        Command::Solve(flags) => solve(&flags),
        Command::Compile(flags) => compile(&flags),
        Command::Explain(flags) => explain(&flags),
        Command::Explore(flags) => explore(&flags),
        Command::Compare(flags) => compare(&flags),
        Command::Check(source) => program(&source, None).and_then(|program| program.check()),
        Command::Merge(flags) => merge(&flags),
        Command::Lsp { include_directories, .. } => serve(include_directories).map_err(|it| failure(it.to_string())),
        Command::InstallSolver { dir } => install_solver(dir.as_deref()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "clpzinc", &mut script);
            print(&script)
        }
    })
}

fn parse(root: &mut clap::Command, words: &[OsString]) -> Result<Command, clap::Error> {
    let matches = root.try_get_matches_from_mut(words)?;
    let mut command = Arguments::from_arg_matches(&matches)?.command;
    if let (Command::Solve(flags), Some((_, own))) = (&mut command, matches.subcommand()) {
        flags.settle(own);
        if let Some(cause) = flags.conflict() {
            return Err(root.error(ErrorKind::ArgumentConflict, cause));
        }
    }
    Ok(command)
}

/// A program that reads the JSON stream learns of a fault there, even if the flags could not be read.
fn add_to_stream(words: &[OsString], record: &Value) {
    if words.iter().any(|word| word == "--json-stream") {
        let _ = print(format!("{record}\n").as_bytes());
    }
}
