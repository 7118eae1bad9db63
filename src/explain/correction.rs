//! A smallest correction, by implicit hitting sets (Davies and Bacchus, 2011).
//!
//! A correction has a member of every conflict. So a smallest set that meets the conflicts known so far is either a
//! smallest correction, or leaves another conflict.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::judge::{Judge, LEAST_EFFORT};
use super::shrink::Conflict;
use crate::solve::proof::{Answer, Effort};

pub enum Correction<Member> {
    Smallest(Vec<Member>),
    /// The judge had to stop, or could not tell of every set.
    BestSoFar(Option<Vec<Member>>),
    /// There is no solution even without any member.
    Impossible,
}

/// `core` is a conflict among the members.
pub fn smallest_correction<Member: Copy + Eq + Hash>(
    judge: &mut dyn Judge<Member>,
    members: &[Member],
    core: Vec<Member>,
) -> Correction<Member> {
    let (mut conflicts, mut best, mut least) = (Vec::new(), None::<Vec<Member>>, 0);
    let (mut dropped, mut answer, mut is_certain) = (Vec::new(), Answer::Refuted(core), true);
    let kept = |dropped: &[Member]| members.iter().copied().filter(|it| !dropped.contains(it)).collect::<Vec<_>>();
    loop {
        match answer {
            Answer::Refuted(core) => {
                let mut conflict = Conflict::new(core);
                let effort = judge.last_work().max(LEAST_EFFORT);
                conflict.trim(judge, effort);
                conflicts.push(conflict.members());
                // A guess is far cheaper than a smallest set, and leads to more conflicts or to a correction.
                let Some(member) = commonest(&conflicts) else { return Correction::Impossible };
                dropped.push(member);
            }
            Answer::Solved => {
                let best = best.insert(best.clone().filter(|it| it.len() <= dropped.len()).unwrap_or(dropped));
                let mut search = HittingSet { conflicts: &conflicts, chosen: Vec::new(), barred: FxHashSet::default() };
                while least < best.len() && !search.extend(least, &|| judge.must_stop()) {
                    least += 1;
                }
                match (judge.must_stop(), least < best.len()) {
                    (true, _) => return Correction::BestSoFar(Some(best.clone())),
                    (_, false) if is_certain || best.len() == 1 => return Correction::Smallest(best.clone()),
                    (_, false) => return Correction::BestSoFar(Some(best.clone())),
                    _ => dropped = search.chosen,
                }
            }
            Answer::Unfinished if !judge.must_stop() => {}
            // What is left cannot be flattened, so it is of no more use than a conflict.
            Answer::Undecidable if dropped.len() < members.len() => {
                conflicts.push(kept(&dropped));
                dropped.extend(commonest(&conflicts));
                is_certain = false;
            }
            Answer::Unfinished | Answer::Undecidable => return Correction::BestSoFar(best),
        }
        answer = judge.ask(&kept(&dropped), Effort::MAX);
    }
}

/// The member of the last conflict that is in the most conflicts.
fn commonest<Member: Copy + Eq + Hash>(conflicts: &[Vec<Member>]) -> Option<Member> {
    let mut counts: FxHashMap<Member, usize> = FxHashMap::default();
    conflicts.iter().flatten().for_each(|&member| *counts.entry(member).or_default() += 1);
    conflicts.last()?.iter().copied().max_by_key(|member| counts[member])
}

/// A depth-first search for a set that meets every conflict.
struct HittingSet<'a, Member> {
    conflicts: &'a [Vec<Member>],
    chosen: Vec<Member>,
    /// Each of these has been tried in an earlier branch.
    barred: FxHashSet<Member>,
}

impl<Member: Copy + Eq + Hash> HittingSet<'_, Member> {
    /// Whether at most `room` more members will do. If so, they are left in `chosen`.
    fn extend(&mut self, room: usize, must_stop: &dyn Fn() -> bool) -> bool {
        let missed = self.conflicts.iter().filter(|conflict| conflict.iter().all(|it| !self.chosen.contains(it)));
        let mut choices: Vec<Vec<Member>> =
            missed.map(|conflict| conflict.iter().copied().filter(|it| !self.barred.contains(it)).collect()).collect();
        tiny_sort::stable::sort_by_key(&mut choices, Vec::len);
        let Some(fewest) = choices.first() else { return true };
        if disjoint_count(&choices) > room || must_stop() {
            return false;
        }
        let is_found = fewest.iter().any(|&member| {
            self.chosen.push(member);
            self.extend(room - 1, must_stop) || {
                self.chosen.pop();
                self.barred.insert(member);
                false
            }
        });
        fewest.iter().for_each(|member| _ = self.barred.remove(member));
        is_found
    }
}

/// A lower bound on the members that it takes to meet the sets.
fn disjoint_count<Member: Copy + Eq + Hash>(sets: &[Vec<Member>]) -> usize {
    let (mut taken, mut count) = (FxHashSet::<Member>::default(), 0);
    for set in sets {
        if set.iter().all(|member| !taken.contains(member)) {
            taken.extend(set);
            count += 1;
        }
    }
    count
}
