//! Turns a command line as `minizinc` takes it into one that clap can read: with a command, and without parameter files.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::Command;

use super::console::failure;
use super::parameter_file;
use super::spellings::{respelt, takes_next_word};
use crate::api::Message;
use crate::model::load::has_extension;

const PARAMETER_FILE: &str = "--param-file";

/// `words` start with the name of the binary.
pub fn normalised(root: &Command, mut words: Vec<OsString>) -> Result<Vec<OsString>, Message> {
    if words.get(1).is_some_and(|first| implies_solve(root, first)) {
        words.insert(1, "solve".into());
    }
    let Some(mut command) = words.get(1).and_then(|name| root.find_subcommand(name)).cloned() else { return Ok(words) };
    command.build();
    if !takes_next_word(&command, PARAMETER_FILE) {
        return Ok(words);
    }
    let rest = words.split_off(2);
    let mut expansion = Expansion { command: &command, words, open_files: Vec::new() };
    expansion.add(rest)?;
    Ok(expansion.words)
}

/// A bare word that names no file is left to be a misspelt command.
fn implies_solve(root: &Command, first: &OsStr) -> bool {
    let is_own = root.find_subcommand(first).is_some()
        || ["help", "-h", "--help", "-V", "--version"].iter().any(|it| first == *it);
    let path = Path::new(first);
    let looks_like_path = path.extension().is_some() || path.components().count() > 1 || path.is_file();
    !is_own && (first.as_encoded_bytes().starts_with(b"-") || looks_like_path)
}

struct Expansion<'a> {
    command: &'a Command,
    words: Vec<OsString>,
    /// The parameter files that are being read, outermost first.
    open_files: Vec<PathBuf>,
}

impl Expansion<'_> {
    fn add(&mut self, words: Vec<OsString>) -> Result<(), Message> {
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            let text = word.to_string_lossy();
            let flag = respelt(&text);
            if flag == "--" {
                self.words.push(word);
                self.words.extend(words.by_ref());
            } else if !flag.starts_with('-') {
                if has_extension(Path::new(&word), &["mpc"]) {
                    self.add_file(word.into())?
                } else {
                    self.words.push(word)
                }
            } else if let Some(path) = flag.strip_prefix(PARAMETER_FILE).and_then(|rest| rest.strip_prefix('=')) {
                self.add_file(path.into())?;
            } else {
                match takes_next_word(self.command, flag).then(|| words.next()).flatten() {
                    Some(path) if flag == PARAMETER_FILE => self.add_file(path.into())?,
                    value => {
                        self.words.push(if flag == text { word.clone() } else { flag.into() });
                        self.words.extend(value);
                    }
                }
            }
        }
        Ok(())
    }

    fn add_file(&mut self, path: PathBuf) -> Result<(), Message> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
        if self.open_files.contains(&identity) {
            return Err(failure(format!("the parameter file `{}` comes to name itself", path.display())));
        }
        let words = parameter_file::words(&path, self.command)?;
        // The command learns of the file, so that it does not write over it.
        let mut named = OsString::from(format!("{PARAMETER_FILE}="));
        named.push(path);
        self.words.push(named);
        self.open_files.push(identity);
        self.add(words)?;
        self.open_files.pop();
        Ok(())
    }
}
