//! What the user names as input, and the one place that reads it.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use rustc_hash::FxHashMap;

use super::decode::{Decoded, decode, foreign_format};
use crate::diagnostics::{Diagnostic, FileId, Result, SourceMap, Span, did_you_mean};
use crate::value::Value;

/// Spans count in 32 bits, and decoding can make three bytes of one.
const LONGEST_FILE: u64 = 1 << 30;

/// All that makes up a program.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    pub parts: Vec<Input>,
    /// Data that are not text. No name is there twice.
    pub values: Vec<(String, Arc<Value>)>,
    pub include_directories: Vec<PathBuf>,
    /// Replaces the program's own.
    pub goal: Option<String>,
    /// Leave to MiniZinc an include that is not found, since it may be part of a solver's library.
    pub passes_unknown_includes: bool,
    /// A file that is about to be overwritten, and so must not be among those read.
    pub output: Option<PathBuf>,
    pub max_model_steps: Option<u64>,
    /// An editor's texts, which are read in place of the files. Each key is an [`identity`].
    pub unsaved: FxHashMap<PathBuf, Arc<str>>,
}

/// The same for all paths to one file, also if the file is not yet written.
pub fn identity(path: &Path) -> PathBuf {
    let unwritten = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(unwritten).unwrap_or_else(|| path.to_owned())
}

impl Inputs {
    pub(super) fn unsaved_text(&self, path: &Path) -> Option<&str> {
        (!self.unsaved.is_empty()).then(|| self.unsaved.get(&identity(path)))?.map(|text| &**text)
    }

    /// The input whose name says that it is FlatZinc. JSON may also turn out to be, once it is read.
    pub fn flatzinc(&self) -> Option<&Input> {
        self.parts.iter().find(|input| input.format() == Format::FlatZinc)
    }
}

#[derive(Clone, Debug)]
pub enum Input {
    File(PathBuf),
    Stdin,
    /// Text that is read as a file of that name would be.
    Text {
        name: String,
        text: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Models, data and clauses, in any mix.
    ClpZinc,
    Json,
    /// `.csv` or `.tsv`.
    Table,
    /// In its own syntax or as JSON.
    FlatZinc,
    /// Flags or a solver's configuration, which are JSON but not data.
    Settings,
}

/// Upper and lower case are the same to it.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

impl Input {
    pub fn name(&self) -> String {
        match self {
            Input::File(path) => path.display().to_string(),
            Input::Stdin => "<stdin>".to_owned(),
            Input::Text { name, .. } => name.clone(),
        }
    }

    pub fn format(&self) -> Format {
        let name = self.name().to_ascii_lowercase();
        match Path::new(&name).extension().and_then(|extension| extension.to_str()) {
            Some("json") if !name.ends_with(".fzn.json") => Format::Json,
            Some("fzn" | "json") => Format::FlatZinc,
            Some("csv" | "tsv") => Format::Table,
            Some("mpc" | "msc") => Format::Settings,
            _ => Format::ClpZinc,
        }
    }

    /// Adds the decoded text to `sources`. A failure is reported at `named_at`.
    pub fn read(&self, sources: &mut SourceMap, named_at: Span) -> Result<FileId> {
        Ok(sources.add(self.name(), self.decoded(named_at)?.text))
    }

    pub(super) fn decoded(&self, named_at: Span) -> Result<Decoded> {
        let bytes = match self {
            Input::File(path) => fs::File::open(path).and_then(|file| {
                let length = file.metadata()?.len();
                read_all(file, length)
            }),
            Input::Stdin => read_all(io::stdin().lock(), 0),
            Input::Text { text, .. } => read_all(text.as_bytes(), text.len() as u64),
        };
        let unreadable = |cause: String| Diagnostic::error(named_at, format!("cannot read `{}`: {cause}", self.name()));
        let bytes = bytes.map_err(|error| {
            let is_missing = error.kind() == io::ErrorKind::NotFound;
            unreadable(error.to_string()).with_optional_help(is_missing.then(|| mend(&self.name())).flatten())
        })?;
        if let Some(format) = foreign_format(&bytes) {
            let help = "give the model or the data as plain text, and a spreadsheet as .csv";
            return Err(unreadable(format!("it is {format}")).with_help(help));
        }
        Ok(decode(bytes, self.format() == Format::Table))
    }
}

/// What a word of the command line that names no file may have been meant for.
fn mend(word: &str) -> Option<String> {
    if word.starts_with(['–', '—', '−']) {
        Some("this starts with a long dash; a flag starts with `-` or `--`".to_owned())
    } else if word.contains('=') {
        Some(format!("an assignment needs its flag: -D '{word}'"))
    } else {
        near_file(Path::new(word))
    }
}

/// Suggests a file in the same folder, whose name is this one misspelt or with an extension.
pub fn near_file(missing: &Path) -> Option<String> {
    let name = missing.file_name()?.to_str()?;
    let entries = fs::read_dir(Path::new(".").join(missing.parent()?)).ok()?;
    let names: Vec<String> = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect();
    let extended = names.iter().filter(|other| other.rsplit_once('.').is_some_and(|(stem, _)| stem == name)).min();
    extended.map(|other| format!("did you mean `{other}`?")).or_else(|| did_you_mean(name, &names))
}

fn read_all(reader: impl Read, expected_length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if expected_length <= LONGEST_FILE {
        bytes.reserve(expected_length as usize);
        if reader.take(LONGEST_FILE + 1).read_to_end(&mut bytes)? as u64 <= LONGEST_FILE {
            return Ok(bytes);
        }
    }
    Err(io::Error::other("it is larger than 1 GB"))
}
