//! What the commands share: the program that the flags name, and how messages and failures are shown.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use super::input_flags::{Files, Source};
use crate::api::{Message, Program};
use crate::diagnostics::{Diagnostic, SourceMap, Span};
use crate::model::load::Input;

/// The program that the flags name, with its warnings shown on standard error.
pub fn program(source: &Source, max_steps: Option<u64>) -> Program {
    source.goal.iter().map(|goal| unquoted(goal)).fold(program_without_goal(&source.files, max_steps), Program::goal)
}

pub fn program_without_goal(source: &Files, max_steps: Option<u64>) -> Program {
    let mut program = Program::new().on_warning(show);
    program.is_last = true;
    for path in source.paths.iter().chain(&source.data) {
        program.inputs.parts.push(if path.as_os_str() == "-" { Input::Stdin } else { Input::File(path.clone()) });
    }
    for (number, text) in (1..).zip(&source.assignments) {
        let name = if number == 1 { "<command line>".to_owned() } else { format!("<command line {number}>") };
        program = program.text(name, unquoted(text));
    }
    program = source.include_directories.iter().fold(program, Program::include_directory);
    program = source.max_model_steps.into_iter().fold(program, Program::max_model_steps);
    max_steps.into_iter().fold(program, Program::max_steps)
}

/// An argument without the quotes that a shell has left around it: curly ones, or under Windows single ones.
pub fn unquoted(argument: &str) -> &str {
    let inside =
        |(opener, closer)| argument.strip_prefix(opener)?.strip_suffix(closer).filter(|it| !it.contains(closer));
    let inner = [('\'', '\''), ('‘', '’'), ('“', '”')].into_iter().find_map(inside);
    inner.filter(|inner| inner.contains(['=', '('])).unwrap_or(argument)
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn note(text: &str) {
    tell(&format!("Note: {text}\n"));
}

pub fn show(message: &Message) {
    let wants_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    tell(&if wants_colour { format!("{}\n", message.coloured()) } else { format!("{message}\n") });
}

/// An error that concerns no place in a file.
pub fn failure(text: String) -> Message {
    Message::new(&Diagnostic::error(Span::NONE, text), &SourceMap::default())
}

/// A reader that has gone away has all that it wanted; any other fault of standard output is an error.
pub fn written(outcome: io::Result<()>) -> Result<(), Message> {
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(failure(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn print(text: &[u8]) -> Result<(), Message> {
    written(io::stdout().write_all(text).and_then(|()| io::stdout().flush()))
}

pub fn exit_status(outcome: Result<(), Message>) -> ExitCode {
    outcome.inspect_err(show).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
