//! What changes about solving when the search is one shard of several.

use std::borrow::Cow;

use super::options::SolveOptions;
use crate::diagnostics::SourceMap;
use crate::fingerprint::fingerprint;
use crate::flat::Objective;
use crate::shard::{Goal, Header, Terms};
use crate::solve::search::Division;

/// A shard cannot tell which of its improvements improve on the other shards', so it reports them all.
pub fn options_of_part(options: &SolveOptions, objective: Objective) -> Cow<'_, SolveOptions> {
    if options.shard.is_none() || objective == Objective::Satisfy {
        return Cow::Borrowed(options);
    }
    Cow::Owned(SolveOptions { intermediate: true, non_unique: true, solution_limit: None, ..options.clone() })
}

/// The fingerprint leaves out the names of files, the time limit and the threads, which may differ between machines.
pub fn header(options: &SolveOptions, objective: Objective, sources: &SourceMap, division: Division) -> Header {
    let goal = match objective {
        Objective::Satisfy => Goal::Satisfy,
        Objective::Minimize(_) => Goal::Minimize,
        Objective::Maximize(_) => Goal::Maximize,
    };
    let optimises = goal != Goal::Satisfy;
    let (only_best, limit) = (options.wants_only_best(optimises), options.limit(optimises));
    let output =
        format!("{:?}", (options.output_mode, options.output_objective, options.output_item, &options.selection));
    let engine = format!("{:?}", (options.exploration, options.restoration, options.optimisation, options.learning));
    let texts: Vec<&str> = sources.user_texts().collect();
    let run = (env!("CARGO_PKG_VERSION"), texts, output, engine, options.seed, division.fingerprint);
    Header {
        shard: division.shard,
        pieces: division.pieces,
        fingerprint: format!("{:032x}", fingerprint(run)),
        terms: Terms { goal, only_best, limit, unique: !options.non_unique },
    }
}
