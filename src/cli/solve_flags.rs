//! The flags of `solve`, which are those of `minizinc` itself.

use std::path::PathBuf;
use std::thread;

use clap::parser::ValueSource;
use clap::{ArgMatches, Args};

use super::input_flags::{Limits, Source, is_compiled_checker};
use super::output_flags::OutputFlags;
use super::passed_flags::PassedFlags;
use super::search_flags::SearchFlags;
use super::seed::Seed;
use crate::shard::Shard;

#[derive(Args)]
pub struct Solve {
    /// Print every solution; of an optimisation, each improvement
    #[arg(short, long, aliases = ["all", "all-solns"])]
    all_solutions: bool,
    /// Stop after K solutions; 0 is no limit
    #[arg(short, long, value_name = "K")]
    num_solutions: Option<u64>,
    /// Print each improvement of an optimisation
    #[arg(short, long, alias = "intermediate-solutions")]
    pub intermediate: bool,
    /// Print only the best solution of an optimisation, whatever came before
    #[arg(long, alias = "no-intermediate-solutions", hide_short_help = true)]
    no_intermediate: bool,
    /// Print every solution, unless the model optimises
    #[arg(long, hide_short_help = true)]
    pub all_satisfaction: bool,
    /// Print only one solution of a model that does not optimise, whatever came before
    #[arg(long, hide_short_help = true)]
    disable_all_satisfaction: bool,
    /// Print statistics
    #[arg(short, long)]
    pub statistics: bool,
    /// Print the statistics of the search
    #[arg(long, hide_short_help = true)]
    pub solver_statistics: bool,
    /// Print the statistics of compiling
    #[arg(long, hide_short_help = true)]
    pub compiler_statistics: bool,
    /// Say on standard error how the goal runs, and why
    #[arg(short, long, short_alias = 'l', aliases = ["verbose-compilation", "verbose-solving"])]
    pub verbose: bool,
    /// Stop after this many milliseconds; 0 is no limit
    #[arg(short, long, value_name = "MS")]
    pub time_limit: Option<u64>,
    /// The same, counted from the end of compiling
    #[arg(long, alias = "fzn-time-limit", value_name = "MS")]
    pub solver_time_limit: Option<u64>,
    /// The seed of random choices in the search and in the model's functions
    #[arg(short, long, alias = "seed", value_name = "SEED", allow_negative_numbers = true)]
    pub random_seed: Option<Seed>,
    /// Let the solver depart from the model's search, and from its order of solutions
    #[arg(short = 'f', long)]
    pub free_search: bool,
    /// Search on N threads; 0 is one for each core
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    parallel: Option<u16>,
    /// Solve part I of N, from 1/N to N/N, for `clpzinc merge`
    #[arg(long, value_name = "I/N", conflicts_with_all = ["free_search", "solver", "canonicalize"])]
    pub shard: Option<Shard>,
    /// Solve through MiniZinc, with the solver of this name, tag or .msc file
    #[arg(long, value_name = "NAME", conflicts_with = "SearchFlags")]
    pub solver: Option<String>,
    /// A model that checks each solution; a .mzc.mzn file needs no flag
    #[arg(long = "checker", alias = "solution-checker", value_name = "FILE")]
    pub checkers: Vec<PathBuf>,
    /// Read a second value for a name as a constraint that the two are equal
    #[arg(long, hide_short_help = true)]
    pub allow_multiple_assignments: bool,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub output: OutputFlags,
    #[command(flatten)]
    pub compiling: CompilingFlags,
    #[command(flatten)]
    pub engine: SearchFlags,
    #[command(flatten)]
    pub passed: PassedFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Without solving")]
pub struct CompilingFlags {
    /// Only write FlatZinc, to a .fzn file beside the model or to the file of -o
    #[arg(short, long)]
    pub compile: bool,
    /// Write FlatZinc to this file; without -c the model is solved too
    #[arg(long, alias = "output-fzn-to-file", value_name = "FILE")]
    pub fzn: Option<PathBuf>,
    /// Write FlatZinc to standard output
    #[arg(long, alias = "output-to-stdout", hide_short_help = true)]
    pub output_fzn_to_stdout: bool,
    /// The path of what -c writes, without its extension
    #[arg(long, value_name = "PATH", hide_short_help = true)]
    pub output_base: Option<PathBuf>,
    /// Have -c write no .ozn file, as it does only with --solver
    #[arg(long, hide_short_help = true)]
    pub no_output_ozn: bool,
    /// Only look for faults; parameters need no values
    #[arg(short = 'e', long)]
    pub model_check_only: bool,
    /// The same, and each parameter must have a value
    #[arg(long)]
    pub instance_check_only: bool,
    /// Only print what the model takes and gives, as JSON
    #[arg(long)]
    pub model_interface_only: bool,
    /// Only print the type of each declaration, as JSON
    #[arg(long, hide_short_help = true)]
    pub model_types_only: bool,
}

impl Solve {
    /// Leaves in `all_satisfaction` and `intermediate` what the last of the flags that bear on each has said,
    /// and in `checkers` all of those.
    pub fn settle(&mut self, matches: &ArgMatches) {
        self.checkers.extend(self.source.files.take_checkers());
        let is_given = |id| matches.value_source(id) == Some(ValueSource::CommandLine);
        let place = |id| matches.index_of(id).filter(|_| is_given(id));
        let all = place("all_solutions").max(place("num_solutions").filter(|_| self.num_solutions == Some(0)));
        self.all_satisfaction = all.max(place("all_satisfaction")) > place("disable_all_satisfaction");
        self.intermediate = all.max(place("intermediate")) > place("no_intermediate");
    }

    /// What is wrong with the call, beyond what clap can see.
    pub fn conflict(&self) -> Option<String> {
        let needs_solver = |what: &str| format!("only MiniZinc itself can {what}, so it needs '--solver <NAME>'");
        match (&self.checkers[..], self.passed.needing_minizinc, &self.solver) {
            ([_, _, ..], ..) => Some("there can be only one solution checker".to_owned()),
            ([_], ..) if self.shard.is_some() => Some("a solution checker cannot be used with '--shard'".to_owned()),
            ([path], _, None) if is_compiled_checker(path) => Some(needs_solver("read a compiled solution checker")),
            (_, Some(flag), None) => Some(needs_solver(&format!("do what '{flag}' asks"))),
            _ => None,
        }
    }

    pub fn solution_limit(&self) -> Option<u64> {
        self.num_solutions.filter(|&limit| limit > 0)
    }

    pub fn threads(&self) -> Option<usize> {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        self.parallel.map(|threads| if threads == 0 { cores() } else { threads.into() })
    }

    /// Where the solutions go, if not to standard output. With -c, -o names the FlatZinc instead.
    pub fn answer_file(&self) -> Option<PathBuf> {
        self.output.file.clone().filter(|_| !self.compiling.compile)
    }

    /// The path of what -c writes, without its extension.
    pub fn output_base(&self) -> PathBuf {
        let beside_model = || self.source.files.model().map(|model| model.with_extension(""));
        self.compiling.output_base.clone().or_else(beside_model).unwrap_or_else(|| "mznout".into())
    }

    /// Where FlatZinc is to be written; `-` is standard output.
    pub fn flatzinc_file(&self) -> Option<PathBuf> {
        let flags = &self.compiling;
        let of_compile = || self.output.file.clone().unwrap_or_else(|| self.output_base().with_added_extension("fzn"));
        let named = flags.output_fzn_to_stdout.then(|| "-".into()).or_else(|| flags.fzn.clone());
        named.or_else(|| flags.compile.then(of_compile))
    }
}
