//! The flags of `explore` and `compare`.

use std::path::PathBuf;
use std::sync::LazyLock;

use clap::Args;

use super::input_flags::{Files, Limits, Source};
use super::search_flags::SearchFlags;
use super::seed::Seed;
use super::time_limit::time_limit;
use crate::api::{Program, SearchTree, SolveOptions};
use crate::model::load::has_extension;

static DEFAULT_SVG_SIZE: LazyLock<String> =
    LazyLock::new(|| format!("{}x{}", SearchTree::SVG_SIZE.0, SearchTree::SVG_SIZE.1));

#[derive(Args)]
pub struct Explore {
    /// Write the tree to this .html, .svg or .dot file; may be repeated
    #[arg(short, long = "output-to-file", value_name = "FILE", required = true, value_parser = tree_file)]
    pub outputs: Vec<(PathBuf, TreeFormat)>,
    /// Stop the search after this many nodes
    #[arg(long, value_name = "N", default_value_t = SearchTree::NODE_LIMIT, value_parser = clap::value_parser!(u32).range(1..))]
    pub max_nodes: u32,
    /// Collapse an SVG until it fits into so many pixels; `whole` collapses nothing
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = size, default_value = DEFAULT_SVG_SIZE.as_str())]
    pub svg_size: (u32, u32),
    #[command(flatten)]
    pub extent: Extent,
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub engine: SearchFlags,
}

#[derive(Args)]
pub struct Compare {
    /// A goal to run; give one for each row of the table
    #[arg(long = "goal", value_name = "GOAL", required = true, allow_hyphen_values = true)]
    pub goals: Vec<String>,
    /// Start with two more rows: the model's own search, and free search
    #[arg(long)]
    pub baselines: bool,
    /// Also write the results to this .csv, .json or .html file; may be repeated
    #[arg(short, long = "output-to-file", value_name = "FILE", value_parser = comparison_file)]
    pub outputs: Vec<(PathBuf, ComparisonFormat)>,
    /// Stop each search after this many nodes [default: no limit]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub max_nodes: Option<u64>,
    #[command(flatten)]
    pub extent: Extent,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub engine: SearchFlags,
}

// How far a search goes, as for `solve`.
#[derive(Args)]
pub struct Extent {
    /// Search for every solution
    #[arg(short, long)]
    all_solutions: bool,
    /// Stop a search after K solutions; 0 is no limit
    #[arg(short, long, value_name = "K")]
    num_solutions: Option<u64>,
    /// Stop a search after this many milliseconds; 0 is no limit
    #[arg(short, long, value_name = "MS")]
    time_limit: Option<u64>,
    /// The seed of random choices in the search
    #[arg(short, long, alias = "seed", value_name = "SEED", allow_negative_numbers = true)]
    random_seed: Option<Seed>,
    /// Let the solver depart from the model's search
    #[arg(short = 'f', long)]
    free_search: bool,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Clone, Copy)]
pub enum TreeFormat {
    Html,
    Svg,
    Dot,
}

#[derive(Clone, Copy)]
pub enum ComparisonFormat {
    Csv,
    Json,
    Html,
}

impl Extent {
    pub fn options(&self, engine: &SearchFlags, program: &Program) -> SolveOptions {
        let mut options = SolveOptions {
            all_solutions: self.all_solutions || self.num_solutions == Some(0),
            solution_limit: self.num_solutions.filter(|&limit| limit > 0),
            non_unique: program.inputs.flatzinc().is_some(),
            time_limit: time_limit(self.time_limit),
            seed: self.random_seed.unwrap_or_default().bits(),
            free_search: self.free_search,
            exploration: engine.exploration.into(),
            restoration: engine.restoration.into(),
            optimisation: engine.optimisation.into(),
            learning: engine.learning.into(),
            ..SolveOptions::default()
        };
        (options.watch.trace, options.watch.step) = (engine.trace, engine.step);
        options
    }
}

fn size(text: &str) -> Result<(u32, u32), String> {
    let pixels = |number: &str| number.parse().ok().filter(|&pixels| pixels > 0);
    let given = text.split_once('x').and_then(|(width, height)| pixels(width).zip(pixels(height)));
    given.or((text == "whole").then_some((u32::MAX, u32::MAX))).ok_or("give a size such as 800x600, or `whole`".into())
}

fn tree_file(path: &str) -> Result<(PathBuf, TreeFormat), String> {
    with_format(path, [("html", TreeFormat::Html), ("svg", TreeFormat::Svg), ("dot", TreeFormat::Dot)])
}

fn comparison_file(path: &str) -> Result<(PathBuf, ComparisonFormat), String> {
    use ComparisonFormat::{Csv, Html, Json};
    with_format(path, [("csv", Csv), ("json", Json), ("html", Html)])
}

fn with_format<F: Copy>(path: &str, formats: [(&str, F); 3]) -> Result<(PathBuf, F), String> {
    let path = PathBuf::from(path);
    let known = formats.iter().find(|(name, _)| has_extension(&path, &[name]));
    let [first, second, third] = formats.map(|format| format.0);
    known.map(|&(_, format)| (path, format)).ok_or(format!("the name must end in .{first}, .{second} or .{third}"))
}
