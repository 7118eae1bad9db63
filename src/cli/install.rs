//! The `install-solver` command.

use std::path::Path;

use clap::{Arg, Args, Command};

use super::console::tell;
use super::search_flags::SearchFlags;
use crate::api::Message;
use crate::diagnostics::SourceMap;
use crate::outside::install;

pub fn install_solver(folder: Option<&Path>) -> Result<(), Message> {
    let engine = SearchFlags::augment_args(Command::new("solve"));
    // A solver that MiniZinc runs has no terminal from which to read a step.
    let offered: Vec<_> = engine.get_arguments().filter(|flag| flag.get_id() != "step").map(described).collect();
    let path = install(folder, &offered).map_err(|error| Message::new(&error, &SourceMap::default()))?;
    let name = if folder.is_some() { path.display().to_string() } else { "clpzinc".to_owned() };
    tell(&format!("Wrote {}. Run a model with `minizinc --solver {name} model.mzn`.\n", path.display()));
    Ok(())
}

/// The name, the description, the type and the default.
fn described(flag: &Arg) -> [String; 4] {
    let choices: String = flag.get_possible_values().iter().map(|value| format!(":{}", value.get_name())).collect();
    let default = flag.get_default_values().first().map(|value| value.display().to_string());
    let (kind, default) = match flag.get_action().takes_values() {
        false => ("bool".to_owned(), "false".to_owned()),
        true if choices.is_empty() => ("string".to_owned(), default.unwrap_or_default()),
        true => (format!("opt{choices}"), default.unwrap_or_default()),
    };
    let help = flag.get_help().map(ToString::to_string).unwrap_or_default();
    [format!("--{}", flag.get_long().unwrap_or_default()), help, kind, default]
}
