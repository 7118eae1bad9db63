//! How a goal is run, in a sentence.

use clpzinc_solver_core::search::program::Mode;

use crate::annotations;
use crate::diagnostics::SourceMap;
use crate::flat::FlatModel;
use crate::pipeline::Compiled;

pub fn how_it_runs(compiled: &Compiled, flat: &FlatModel, sources: &SourceMap) -> String {
    const ALL: &str = "so it runs with every optimisation";
    let kind = if compiled.verdict.is_some_and(|verdict| verdict.is_trusted) { "trusted" } else { "monotone" };
    let mut text = match compiled.verdict.map(|verdict| verdict.mode).or_else(|| annotations::mode(flat)) {
        None if compiled.program.goal.is_none() => "There is no goal, so the model's own search runs.".to_owned(),
        None => format!("The goal is static: it reads nothing, {ALL}."),
        Some(Mode::Complete | Mode::Monotone) => format!("The goal is {kind}, {ALL}."),
        Some(Mode::Limited) => {
            format!("The goal is {kind}, and may prune by its counts, so it learns only with `--learning on`.")
        }
        Some(Mode::Exact) => "The goal runs exactly: it sees no nogood, and no bound of an objective.".to_owned(),
        Some(Mode::ExactWithState) => {
            "The goal runs exactly: it sees no nogood, and an objective starts it again under each better bound."
                .to_owned()
        }
    };
    if let Some(cause) = compiled.verdict.and_then(|verdict| verdict.cause) {
        let place = sources.location(cause.span).map(|at| format!("{}:{}:{}: ", at.file, at.line, at.column));
        text += &format!("\n{}{}.", place.unwrap_or_default(), cause.what);
    }
    text + "\n"
}
