//! Finds MiniZinc, and asks it about its solvers.

use std::io;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::diagnostics::{Diagnostic, Result, Span, did_you_mean};

/// The id under which the bundled solver is registered.
pub const OWN_ID: &str = "org.clpzinc.clpzinc";

pub fn minizinc() -> Command {
    let mut command = Command::new("minizinc");
    command.stdin(Stdio::null());
    command
}

pub fn cannot_start(error: &io::Error) -> Diagnostic {
    Diagnostic::error(Span::NONE, format!("cannot run `minizinc`, which --solver needs: {error}"))
        .with_help("install MiniZinc from https://www.minizinc.org or with your package manager, and put it on PATH")
        .with_help("without --solver the bundled solver runs, which needs nothing else")
}

/// MiniZinc's answer to a flag such as `--solvers-json`.
pub fn ask(words: &[&str]) -> Result<Value> {
    let output = minizinc().args(words).output().map_err(|error| cannot_start(&error))?;
    serde_json::from_slice(&output.stdout).map_err(|_| {
        let reason = String::from_utf8_lossy(&output.stderr);
        Diagnostic::error(Span::NONE, format!("`minizinc {}` gave no answer: {}", words.join(" "), reason.trim()))
    })
}

/// A solver's configuration.
pub struct Solver(Value);

impl Solver {
    /// The solver that MiniZinc's `--solver name` means. MiniZinc is asked, since its configurations are not quite
    /// JSON, and its choice among several goes by the user's preferences.
    pub fn find(name: &str) -> Result<Solver> {
        let refusal = match ask(&["--solver-json", name]) {
            Ok(configuration) => return Ok(Solver(configuration)),
            Err(refusal) => refusal,
        };
        let known = ask(&["--solvers-json"])?;
        if name.ends_with(".msc") {
            return Err(
                Diagnostic::error(Span::NONE, format!("cannot read the solver `{name}`")).with_note(refusal.message())
            );
        }
        let names: Vec<String> =
            known.as_array().into_iter().flatten().map(|it| Solver(it.clone()).short_name()).collect();
        Err(Diagnostic::error(Span::NONE, format!("MiniZinc has no solver called `{name}`"))
            .with_note(format!("it has: {}", names.join(", ")))
            .with_optional_help(did_you_mean(name, &names))
            .with_help(
                "the packages at https://www.minizinc.org bundle more solvers; the path of a .msc file works too",
            ))
    }

    fn id(&self) -> &str {
        self.0["id"].as_str().unwrap_or_default()
    }

    fn short_name(&self) -> String {
        self.id().rsplit('.').next().unwrap_or_default().to_lowercase()
    }

    fn answers_to(&self, tag: &str) -> bool {
        let mut tags = self.0["tags"].as_array().into_iter().flatten();
        self.id().eq_ignore_ascii_case(tag) || self.short_name() == tag || tags.any(|own| own == tag)
    }

    pub fn is_bundled(&self) -> bool {
        self.id() == OWN_ID
    }

    /// Solvers of these kinds pass over every search annotation without a word.
    pub fn ignores_search(&self) -> bool {
        let has_any = |tags: &[&str]| tags.iter().any(|tag| self.answers_to(tag));
        has_any(&["mip", "minlp", "sat", "smt", "cbls", "ls"]) && !has_any(&["cp", "lcg"])
    }
}
