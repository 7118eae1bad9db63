//! Makes the program that the flags name.

use std::path::Path;

use super::console::{failure, show};
use super::input_flags::{Files, Source};
use crate::api::{Message, Program};
use crate::diagnostics::{SourceMap, Span};
use crate::model::load::Input;

/// Its warnings are shown on standard error.
pub fn program(source: &Source, max_steps: Option<u64>) -> Result<Program, Message> {
    let program = program_without_goal(&source.files, max_steps)?;
    Ok(source.goal.iter().map(|goal| unquoted(goal)).fold(program, Program::goal))
}

pub fn program_without_goal(source: &Files, max_steps: Option<u64>) -> Result<Program, Message> {
    let mut program = Program::new().on_warning(show);
    program.is_last = true;
    for path in source.paths() {
        program.inputs.parts.push(match path.as_os_str() == "-" {
            false => Input::File(path.to_owned()),
            true if source.input_is_flatzinc => standard_input(".fzn")?,
            true => Input::Stdin,
        });
    }
    let json = source.cmdline_json_data.iter().map(|text| (text.as_str(), ".json"));
    let texts = source.assignments.iter().map(|text| (unquoted(text), "")).chain(json);
    for (number, (text, extension)) in (1..).zip(texts) {
        let name = if number == 1 { "<command line>".to_owned() } else { format!("<command line {number}>") };
        program = program.text(name + extension, text);
    }
    program = source.include_directories.iter().fold(program, Program::include_directory);
    program = source.max_model_steps.into_iter().fold(program, Program::max_model_steps);
    Ok(max_steps.into_iter().fold(program, Program::max_steps))
}

/// An argument without the quotes that a shell has left around it: curly ones, or under Windows single ones.
pub fn unquoted(argument: &str) -> &str {
    let inside =
        |(opener, closer)| argument.strip_prefix(opener)?.strip_suffix(closer).filter(|it| !it.contains(closer));
    let inner = [('\'', '\''), ('‘', '’'), ('“', '”')].into_iter().find_map(inside);
    inner.filter(|inner| inner.contains(['=', '('])).unwrap_or(argument)
}

/// Standard input can be read only once, so a program that is loaded twice must hold its text.
pub fn keep_standard_input(program: &mut Program) -> Result<(), Message> {
    for input in program.inputs.parts.iter_mut().filter(|input| matches!(input, Input::Stdin)) {
        *input = standard_input("")?;
    }
    Ok(())
}

fn standard_input(extension: &str) -> Result<Input, Message> {
    let mut sources = SourceMap::default();
    let file = Input::Stdin.read(&mut sources, Span::NONE).map_err(|error| Message::new(&error, &sources))?;
    Ok(Input::Text { name: Input::Stdin.name() + extension, text: sources.text(file).to_owned() })
}

/// Loading notices this too, and of included files as well, but a time limit may not let it get that far.
pub fn refuse_to_overwrite(inputs: &[&Path], output: &Path) -> Result<(), Message> {
    let Some(identity) = output.canonicalize().ok().filter(|path| path.is_file()) else { return Ok(()) };
    if inputs.iter().any(|path| path.canonicalize().is_ok_and(|path| path == identity)) {
        return Err(failure(format!("`{}` is an input, and the output would overwrite it", output.display())));
    }
    Ok(())
}
