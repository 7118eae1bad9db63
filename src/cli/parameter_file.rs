//! Reads a `.mpc` file: a JSON object whose keys are flags.

use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, Command, ValueHint};
use jsonc_parser::{JsonValue, ParseOptions, parse_to_value};

use super::spellings::{flag_named, respelt};
use crate::api::Message;
use crate::diagnostics::{Diagnostic, Result, SourceMap, Span, did_you_mean};
use crate::model::load::Input;

/// What `false` means for a switch that has an opposite. Any other is left out.
const OPPOSITES: [(&str, &str); 2] =
    [("intermediate", "--no-intermediate"), ("all-satisfaction", "--disable-all-satisfaction")];

/// The words of a command line that the file stands for.
pub fn words(path: &Path, command: &Command) -> Result<Vec<OsString>, Message> {
    let mut sources = SourceMap::default();
    read(path, command, &mut sources).map_err(|error| Message::new(&error, &sources))
}

fn read(path: &Path, command: &Command, sources: &mut SourceMap) -> Result<Vec<OsString>> {
    let file = Input::File(path.to_owned()).read(sources, Span::NONE)?;
    let content = parse_to_value(sources.text(file), &ParseOptions::default()).map_err(|error| {
        let span = Span::new(file, error.range().start..error.range().end);
        Diagnostic::error(span, format!("this parameter file is not JSON: {}", error.kind().to_string().to_lowercase()))
    })?;
    let mut reader = Reader { path, command, words: Vec::new() };
    let Some(JsonValue::Object(entries)) = content else {
        return Err(reader.fault("must be a JSON object").with_help(r#"write it as {"all-solutions": true}"#));
    };
    for (key, value) in entries {
        let name = if key.starts_with('-') { respelt(&key).to_owned() } else { format!("--{key}") };
        reader.entry(&name, value)?;
    }
    Ok(reader.words)
}

struct Reader<'a> {
    path: &'a Path,
    command: &'a Command,
    words: Vec<OsString>,
}

impl Reader<'_> {
    fn fault(&self, what: &str) -> Diagnostic {
        Diagnostic::error(Span::NONE, format!("the parameter file `{}` {what}", self.path.display()))
    }

    fn entry(&mut self, name: &str, value: JsonValue) -> Result<()> {
        let Some(flag) = flag_named(self.command, name) else { return self.unknown(name, &value) };
        let long = flag.get_long().unwrap_or_default();
        match (value, flag.get_action().takes_values()) {
            (JsonValue::Array(values), _) => values.into_iter().try_for_each(|value| self.entry(name, value))?,
            (JsonValue::Boolean(false), _) => {
                self.words.extend(OPPOSITES.iter().filter(|(switch, _)| *switch == long).map(|it| it.1.into()));
            }
            (JsonValue::Boolean(true), false) => self.words.push(name.into()),
            (_, false) => return Err(self.fault(&format!("must give `{name}` true or false"))),
            (JsonValue::String(text), true) => self.valued(name, self.located(flag, &text)),
            (JsonValue::Number(number), true) => self.valued(name, number.into()),
            (JsonValue::Object(flags), true) if long == "fzn-flags" => {
                flags.into_iter().try_for_each(|(name, value)| self.solver_flag(&name, value))?;
            }
            (_, true) => return Err(self.fault(&format!("must give `{name}` a string or a number"))),
        }
        Ok(())
    }

    /// A key such as `-O2` has its value in it.
    fn unknown(&mut self, name: &str, value: &JsonValue) -> Result<()> {
        let first = name.get(..2).and_then(|first| flag_named(self.command, first));
        if let (JsonValue::Boolean(is_set), Some(_)) = (value, first.filter(|flag| flag.get_action().takes_values())) {
            self.words.extend(is_set.then(|| name.into()));
            return Ok(());
        }
        let known = self.command.get_arguments().filter_map(Arg::get_long);
        Err(self
            .fault(&format!("sets `{name}`, which is no flag of `{}`", self.command.get_name()))
            .with_optional_help(did_you_mean(name.trim_start_matches('-'), known)))
    }

    fn solver_flag(&mut self, name: &str, value: JsonValue) -> Result<()> {
        let words = match &value {
            JsonValue::Boolean(false) => vec![],
            JsonValue::Boolean(true) => vec![name],
            JsonValue::String(text) => vec![name, text],
            JsonValue::Number(number) => vec![name, number],
            _ => return Err(self.fault(&format!("must give `{name}` a string, a number, true or false"))),
        };
        words.into_iter().for_each(|word| self.valued("--fzn-flag", word.into()));
        Ok(())
    }

    /// One word, so that a value that starts with a dash is no flag.
    fn valued(&mut self, name: &str, value: OsString) {
        let mut word = OsString::from(format!("{name}="));
        word.push(value);
        self.words.push(word);
    }

    /// As in MiniZinc, each path but that of `-o` starts from the folder of the parameter file.
    fn located(&self, flag: &Arg, value: &str) -> OsString {
        let is_path = match flag.get_long() {
            Some("output-to-file") => false,
            Some("solver") => value.ends_with(".msc"),
            _ => flag.get_value_hint() == ValueHint::AnyPath && value != "-",
        };
        if is_path { self.path.parent().unwrap_or(Path::new("")).join(value).into() } else { value.into() }
    }
}
