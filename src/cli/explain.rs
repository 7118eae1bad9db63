//! The `explain` command.

use std::io::{self, IsTerminal};
use std::thread;
use std::time::Duration;

use clap::Args;

use super::console::{note, print};
use super::input_flags::{Limits, Source};
use super::inputs::program;
use super::seed::Seed;
use super::signals::{end_at_second_signal, raised_by_signals};
use super::time_limit::time_limit;
use crate::api::{ExplainOptions, Message};

/// Someone who has waited so long at a terminal is told that there is no need to.
const PATIENCE: Duration = Duration::from_secs(5);

pub const EXAMPLES: &str = "\
Examples:
  clpzinc explain model.mzn data.dzn              constraints that cannot hold together
  clpzinc explain model.mzn data.dzn --drop       the fewest to do without
  clpzinc explain model.mzn data.dzn -t 10000     the best set after 10 s";

#[derive(Args)]
pub struct Explain {
    /// Give a smallest set of constraints without which there is a solution
    #[arg(long)]
    drop: bool,
    /// Name whole constraint items, and not their instances
    #[arg(long)]
    whole_items: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Give the best set so far after this many milliseconds; 0 is no limit
    #[arg(short, long, value_name = "MS")]
    time_limit: Option<u64>,
    /// The seed of random choices in the goal and in the model's functions
    #[arg(short, long, alias = "seed", value_name = "SEED", allow_negative_numbers = true)]
    random_seed: Option<Seed>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    source: Source,
}

pub fn explain(flags: &Explain) -> Result<(), Message> {
    let options = ExplainOptions {
        correction: flags.drop,
        whole_items: flags.whole_items,
        time_limit: time_limit(flags.time_limit),
        interrupt: Some(raised_by_signals()),
        seed: flags.random_seed.unwrap_or_default().bits(),
    };
    end_at_second_signal();
    if options.time_limit.is_none() && io::stderr().is_terminal() {
        thread::spawn(|| {
            thread::sleep(PATIENCE);
            note("this can take far longer than solving. Ctrl-C prints the best set so far.");
        });
    }
    let explanation = program(&flags.source, flags.limits.max_steps)?.explain(&options)?;
    print(format!("{}\n", if flags.json { explanation.to_json() } else { explanation.to_string() }).as_bytes())
}
