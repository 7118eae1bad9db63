//! The flags that say what the program is, which the commands share.

use std::path::PathBuf;

use clap::Args;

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
    /// Any mix of .clpzinc, .mzn, .dzn and .json files, or one .fzn; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub paths: Vec<PathBuf>,
    /// Assignments, as in a .dzn file: -D 'n = 8'
    #[arg(short = 'D', long = "cmdline-data", value_name = "DATA")]
    pub assignments: Vec<String>,
    /// A data file
    #[arg(short, long, value_name = "FILE")]
    pub data: Vec<PathBuf>,
    /// A folder in which to look for included files
    #[arg(short = 'I', long = "search-dir", value_name = "DIR")]
    pub include_directories: Vec<PathBuf>,
    /// How many steps the evaluation of the model may take
    #[arg(long, value_name = "N")]
    pub max_model_steps: Option<u64>,
}

#[derive(Args)]
pub struct Limits {
    /// How many steps the evaluation of the goal may take
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
}
