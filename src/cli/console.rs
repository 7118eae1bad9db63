//! How the commands show text, messages and failures.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use crate::api::Message;
use crate::diagnostics::{Diagnostic, SourceMap, Span};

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
