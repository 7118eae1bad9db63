//! Picks from the shards' solutions those that a single run would print.
//!
//! A shard prints each solution that is new or better among its own pieces. So the shards together print all that are
//! new or better among all pieces, and some more.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::format::{Goal, Marks, Terms};
use super::gather::Gathered;
use crate::diagnostics::Result;
use crate::fingerprint::fingerprint;

/// What the shards have shown together.
pub struct Merged {
    pub is_complete: bool,
    pub has_solution: bool,
    pub optimises: bool,
}

/// Calls `print` with the JSON record and the text of each solution, until it breaks.
pub fn merge(gathered: Gathered, mut print: impl FnMut(&Value, String) -> ControlFlow<()>) -> Result<Merged> {
    let Terms { goal, only_best, limit, unique } = gathered.header()?.terms;
    let optimises = goal != Goal::Satisfy;
    let mut is_complete = gathered.is_exhaustive();
    let (mut best, mut held_back, mut seen, mut counted) = (None, None, FxHashSet::default(), 0);
    gathered.replay(|record, Marks { objective, text, .. }| {
        if let (Some(value), Some(best)) = (objective, best)
            && if goal == Goal::Minimize { value >= best } else { value <= best }
        {
            return ControlFlow::Continue(());
        }
        best = objective;
        if only_best {
            held_back = Some((record, text));
            return ControlFlow::Continue(());
        }
        let fingerprint = fingerprint((&text, record["output"].to_string()));
        // An optimisation drops a text only directly after itself.
        if optimises {
            seen.retain(|&last| last == fingerprint);
        }
        let is_new = !unique || seen.insert(fingerprint);
        counted += u64::from(is_new || optimises);
        if is_new && print(&record, text).is_break() || limit.is_some_and(|limit| counted >= limit) {
            is_complete = false;
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    })?;
    let has_solution = counted > 0 || held_back.is_some();
    if let Some((record, text)) = held_back {
        let _ = print(&record, text);
    }
    Ok(Merged { is_complete, has_solution, optimises })
}
