//! The flags that say what the program is, which the commands share.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::flatten::DEFAULT_STEPS;
use crate::horn::{BASE_STEPS, STEPS_PER_ELEMENT};
use crate::model::load::has_extension;

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Source {
    #[command(flatten)]
    pub files: Files,
    /// A goal to use in place of the program's own
    #[arg(long, allow_hyphen_values = true)]
    pub goal: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Files {
    /// Any mix of .clpzinc, .mzn, .dzn, .json, .csv, .tsv and .mpc files, or one .fzn; `-` is standard input
    #[arg(required_unless_present_any = ["models", "input_from_stdin"], value_name = "FILE")]
    paths: Vec<PathBuf>,
    /// A model
    #[arg(short, long = "model", value_name = "FILE")]
    models: Vec<PathBuf>,
    /// Assignments, as in a .dzn file: -D 'n = 8'
    #[arg(short = 'D', long = "cmdline-data", value_name = "DATA")]
    pub assignments: Vec<String>,
    /// A data file
    #[arg(short, long, value_name = "FILE")]
    data: Vec<PathBuf>,
    /// Data, as in a .json file
    #[arg(long, value_name = "JSON", hide_short_help = true)]
    pub cmdline_json_data: Vec<String>,
    /// The same as the file `-`
    #[arg(long, hide_short_help = true)]
    input_from_stdin: bool,
    /// Read standard input as FlatZinc
    #[arg(long, hide_short_help = true)]
    pub input_is_flatzinc: bool,
    /// A JSON object of further flags; a .mpc file needs no flag
    #[arg(long = "param-file", value_name = "FILE")]
    parameter_files: Vec<PathBuf>,
    /// A folder in which to look for included files
    #[arg(short = 'I', long = "search-dir", value_name = "DIR")]
    pub include_directories: Vec<PathBuf>,
    #[arg(long, value_name = "N")]
    #[arg(help = format!("How many steps the evaluation of the model may take [default: {DEFAULT_STEPS}]"))]
    pub max_model_steps: Option<u64>,
}

impl Files {
    /// The models and the data.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let named = self.models.iter().chain(&self.paths).chain(&self.data).map(PathBuf::as_path);
        self.input_from_stdin.then_some(Path::new("-")).into_iter().chain(named)
    }

    /// All that is read.
    pub fn all_paths(&self) -> impl Iterator<Item = &Path> {
        self.paths().chain(self.parameter_files.iter().map(PathBuf::as_path))
    }

    /// Takes out the files that are named as solution checkers are, unless they are the only models.
    pub fn take_checkers(&mut self) -> Vec<PathBuf> {
        let is_checker = |path: &Path| {
            is_compiled_checker(path) || has_extension(path, &["mzn"]) && is_compiled_checker(&path.with_extension(""))
        };
        let is_model = |path: &Path| path == "-" || has_extension(path, &["mzn", "clpzinc", "fzn"]);
        if self.models.is_empty() && self.paths().all(|path| is_checker(path) || !is_model(path)) {
            return Vec::new();
        }
        self.paths.extract_if(.., |path| is_checker(path)).collect()
    }

    /// The first file that is named as a model is.
    pub fn model(&self) -> Option<&Path> {
        let is_model = |path: &&Path| has_extension(path, &["mzn", "clpzinc"]);
        self.models.first().map(PathBuf::as_path).or_else(|| self.paths().find(is_model))
    }
}

pub fn is_compiled_checker(path: &Path) -> bool {
    has_extension(path, &["mzc"])
}

#[derive(Args)]
pub struct Limits {
    #[arg(long, value_name = "N")]
    #[arg(help = format!(
        "How many steps the evaluation of the goal may take \
         [default: {BASE_STEPS}, and {STEPS_PER_ELEMENT} for each element of the arrays that it names]"
    ))]
    pub max_steps: Option<u64>,
}
