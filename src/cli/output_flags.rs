//! The flags that say how solutions and messages are written.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::api::{OutputMode, Status};
use crate::pipeline::Selection;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// Write the solutions to this file, and not to standard output
    #[arg(short = 'o', long = "output-to-file", value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// How a solution is written
    #[arg(long, value_enum, value_name = "MODE", default_value_t)]
    pub output_mode: OutputModeFlag,
    /// Add `_objective` to each solution
    #[arg(long)]
    pub output_objective: bool,
    /// Add `_output`, the text of the output items, to a solution in dzn or JSON
    #[arg(long, hide_short_help = true)]
    pub output_output_item: bool,
    /// Print only these sections of the output
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub only_sections: Vec<String>,
    /// Leave out these sections of the output
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub not_sections: Vec<String>,
    /// Add the time so far to each solution
    #[arg(long)]
    pub output_time: bool,
    /// Print a solution even if an earlier one had the same text
    #[arg(long, overrides_with = "unique")]
    pub non_unique: bool,
    #[arg(long, hide = true)]
    unique: bool,
    /// Print the solutions at the end, sorted by their text
    #[arg(long, hide_short_help = true)]
    pub canonicalize: bool,
    /// Print one JSON object a line
    #[arg(long)]
    pub json_stream: bool,
    /// -Werror turns warnings into errors
    #[arg(short = 'W', value_name = "error", value_parser = ["error"], hide_possible_values = true)]
    strictness: Option<String>,
    /// Show no warnings
    #[arg(short = 'w', long)]
    pub disable_warnings: bool,
    #[command(flatten)]
    pub lines: Lines,
}

impl OutputFlags {
    pub fn selection(&self) -> Selection {
        Selection { only: self.only_sections.clone(), excluded: self.not_sections.clone() }
    }

    pub fn warnings_are_errors(&self) -> bool {
        self.strictness.is_some()
    }
}

// The lines between and after the solutions. An empty one is left out.
#[derive(Args, Clone)]
#[command(next_help_heading = "Output")]
pub struct Lines {
    /// The line after each solution
    #[arg(long, aliases = ["soln-separator", "solution-separator"], value_name = "LINE", allow_hyphen_values = true)]
    #[arg(default_value = "----------")]
    pub soln_sep: String,
    /// A line between two solutions
    #[arg(long, alias = "solution-comma", value_name = "LINE", allow_hyphen_values = true)]
    #[arg(default_value = "", hide_default_value = true, hide_short_help = true)]
    pub soln_comma: String,
    /// The line after a complete search
    #[arg(long, value_name = "LINE", allow_hyphen_values = true)]
    #[arg(default_value = "==========", hide_short_help = true)]
    pub search_complete_msg: String,
    /// The line that says that there is no solution
    #[arg(long, alias = "unsatisfiable-msg", value_name = "LINE", allow_hyphen_values = true)]
    #[arg(default_value = "=====UNSATISFIABLE=====", hide_short_help = true)]
    pub unsat_msg: String,
    /// The line after a search that stopped without a solution
    #[arg(long, value_name = "LINE", allow_hyphen_values = true)]
    #[arg(default_value = "=====UNKNOWN=====", hide_short_help = true)]
    pub unknown_msg: String,
    /// The line that says that the objective has no bound
    #[arg(long, value_name = "LINE", allow_hyphen_values = true)]
    #[arg(default_value = "=====UNBOUNDED=====", hide_short_help = true)]
    pub unbounded_msg: String,
    /// The line that says that there is no solution, or no bound
    #[arg(long, value_name = "LINE", allow_hyphen_values = true)]
    #[arg(default_value = "=====UNSATorUNBOUNDED=====", hide_short_help = true)]
    pub unsatorunbnd_msg: String,
    /// The line that says that another solver has failed
    #[arg(long, value_name = "LINE", allow_hyphen_values = true)]
    #[arg(default_value = "=====ERROR=====", hide_short_help = true)]
    pub error_msg: String,
}

impl Lines {
    pub fn of_status(&self, status: Status) -> &str {
        match status {
            Status::Satisfied => "",
            Status::AllSolutions | Status::Optimal => &self.search_complete_msg,
            Status::Unsatisfiable => &self.unsat_msg,
            Status::Unknown => &self.unknown_msg,
        }
    }
}

#[derive(ValueEnum, Clone, Copy, Default, PartialEq, Eq)]
pub enum OutputModeFlag {
    /// By the model's output items
    #[default]
    Item,
    /// As MiniZinc assignments
    Dzn,
    /// As a JSON object
    Json,
}

impl From<OutputModeFlag> for OutputMode {
    fn from(flag: OutputModeFlag) -> Self {
        match flag {
            OutputModeFlag::Item => Self::Item,
            OutputModeFlag::Dzn => Self::Dzn,
            OutputModeFlag::Json => Self::Json,
        }
    }
}
