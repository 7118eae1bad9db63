//! The commands and their flags. A flag that MiniZinc has keeps its name and meaning.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::explain::{self, Explain};
use super::explore_flags::{Compare, Explore};
use super::input_flags::{Limits, Source};
use super::output_flags::Lines;
use super::solve_flags::Solve;

const EXAMPLES: &str = "\
Examples:
  clpzinc model.mzn data.dzn
  clpzinc solve queens.clpzinc -D n=8 -a
  clpzinc solve model.mzn data.dzn --goal 'dichotomy_list(x, 0, 100)'
  clpzinc compile queens.clpzinc -D n=8 --portable -o compiled.mzn

The exit status is 0 for any answer, 1 for a fault in the input, and 2 for a wrong call.";

const SOLVE_EXAMPLES: &str = "\
Examples:
  clpzinc solve queens.clpzinc -D n=8 -a              every solution
  clpzinc solve model.mzn data.dzn -i -t 10000        each improvement, for 10 s
  clpzinc solve model.mzn --goal 'once(labeling_list(x, 1, 9))'
  clpzinc solve queens.clpzinc -D n=8 --solver gecode

MiniZinc's flags for its own compiler, such as -O2 and -G, are taken too, and reach it with --solver.";

const COMPILE_EXAMPLES: &str = "\
Examples:
  clpzinc compile queens.clpzinc -D n=8 -o compiled.mzn
  clpzinc compile queens.clpzinc -D n=8 --portable    for any constraint solver
  clpzinc compile queens.clpzinc -D n=4 --emit tree   what the goal comes to";

const EXPLORE_EXAMPLES: &str = "\
Examples:
  clpzinc explore queens.clpzinc -D n=8 -a -o tree.html
  clpzinc explore queens.clpzinc -D n=5 -o tree.svg -o tree.dot";

const COMPARE_EXAMPLES: &str = "\
Examples:
  clpzinc compare queens.mzn -D n=8 -a --goal 'indomain_list(q, 1, n)' --goal 'dichotomy_list(q, 1, n)'
  clpzinc compare model.clpzinc data.dzn -t 10000 --goal greedy --goal 'lds_waves(greedy, 3)' -o runs.html";

const CHECK_EXAMPLES: &str = "\
Examples:
  clpzinc check queens.clpzinc
  clpzinc check queens.clpzinc -D n=8                 with data, the goal is compiled too";

const MERGE_EXAMPLES: &str = "\
Examples:
  clpzinc solve queens.clpzinc -D n=8 -a --json-stream --shard 1/2 > part-1.json
  clpzinc solve queens.clpzinc -D n=8 -a --json-stream --shard 2/2 > part-2.json
  clpzinc merge part-1.json part-2.json";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  clpzinc completions bash > ~/.local/share/bash-completion/completions/clpzinc
  clpzinc completions fish > ~/.config/fish/completions/clpzinc.fish";

/// Programmable search for MiniZinc
#[derive(Parser)]
#[command(name = "clpzinc", version, after_help = EXAMPLES, args_override_self = true)]
#[command(override_usage = "clpzinc <COMMAND>\n       clpzinc [OPTIONS] <FILE>...    the same as `clpzinc solve`")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

// A run needs the flags of one command, so those of the others are never built. A doc comment on a struct
// of flags would then replace its command's description.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Solve a model, with the search that its goal describes
    #[command(after_help = SOLVE_EXAMPLES)]
    Solve(Box<Solve>),
    /// Turn a program into one MiniZinc model, or into FlatZinc
    #[command(after_help = COMPILE_EXAMPLES)]
    Compile(Compile),
    /// Say why a model has no solution
    #[command(after_help = explain::EXAMPLES)]
    Explain(Explain),
    /// Draw the search tree, as a page to browse or as a picture
    #[command(after_help = EXPLORE_EXAMPLES)]
    Explore(Explore),
    /// Run several goals under the same limits, and print a table of how they did
    #[command(after_help = COMPARE_EXAMPLES)]
    Compare(Compare),
    /// Look for faults in a program without solving it; it needs no data
    #[command(after_help = CHECK_EXAMPLES)]
    Check(Source),
    /// Put the outputs of `solve --shard I/N --json-stream` together, as the answer of a single run
    #[command(after_help = MERGE_EXAMPLES)]
    Merge(Merge),
    /// Serve an editor with errors, hover, definitions and completion, by the Language Server Protocol
    Lsp {
        /// A folder in which to look for included files
        #[arg(short = 'I', long = "search-dir", value_name = "DIR")]
        include_directories: Vec<PathBuf>,
        /// Some editors ask for standard input and output, which are used in any case
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Register the bundled solver with MiniZinc, for `minizinc --solver clpzinc`
    InstallSolver {
        /// Write to this folder, and not to MiniZinc's folder for the user's solvers
        #[arg(long, value_name = "DIR")]
        dir: Option<PathBuf>,
    },
    /// Print a script that completes these commands in a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell that the script is for
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Compile {
    /// Write to this file, and not to standard output
    #[arg(short, long = "output-to-file", value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Use only search annotations that stock solvers have
    #[arg(long)]
    pub portable: bool,
    /// What to print
    #[arg(long, value_enum, default_value_t)]
    pub emit: Emit,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub source: Source,
}

#[derive(ValueEnum, Clone, Copy, Default, PartialEq, Eq)]
pub enum Emit {
    /// One self-contained MiniZinc model
    #[default]
    Mzn,
    /// FlatZinc
    Fzn,
    /// FlatZinc with only the basic builtins, for any solver
    FznBasic,
    /// The goal's and/or tree
    Tree,
}

#[derive(Args)]
pub struct Merge {
    /// The shards' outputs, in any order; a file may hold several, and `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    pub json_stream: bool,
    #[command(flatten)]
    pub lines: Lines,
}
