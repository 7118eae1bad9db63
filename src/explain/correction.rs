//! A smallest correction, by implicit hitting sets (Davies and Bacchus, 2011).
//!
//! A correction has a member of every conflict. So a smallest set that meets the conflicts known so far is either a
//! smallest correction, or leaves another conflict.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::judge::{GROWTH, Judge, LEAST_EFFORT};
use super::shrink::Conflict;
use crate::solve::proof::{Answer, Effort};

/// Of one size, no more sets are tried one by one.
const MOST_TRIALS: usize = 2000;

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
    loop {
        answer = match answer {
            Answer::Refuted(core) => {
                let mut conflict = Conflict::new(core);
                let effort = judge.last_work().max(LEAST_EFFORT);
                conflict.trim(judge, effort);
                conflicts.push(conflict.members());
                if conflicts.iter().any(Vec::is_empty) {
                    return Correction::Impossible;
                }
                drop_one_more(judge, members, &mut dropped, &conflicts)
            }
            Answer::Solved => {
                let best = best.insert(best.clone().filter(|it| it.len() <= dropped.len()).unwrap_or(dropped));
                let mut search = HittingSet { conflicts: &conflicts, chosen: Vec::new(), barred: FxHashSet::default() };
                while least < best.len() && !search.extend(least, &|| judge.must_stop()) {
                    least += 1;
                }
                match (judge.must_stop(), least < best.len()) {
                    (true, _) => return Correction::BestSoFar(Some(best.clone())),
                    (_, false) if best.len() == 1 || is_certain && judge.is_monotone() => {
                        return Correction::Smallest(best.clone());
                    }
                    (_, false) => return try_all_smaller(judge, members, best.clone()),
                    _ => dropped = search.chosen,
                }
                judge.ask(&kept(members, &dropped), Effort::MAX)
            }
            Answer::Unfinished if !judge.must_stop() => judge.ask(&kept(members, &dropped), Effort::MAX),
            // What is left cannot be flattened, so it is of no more use than a conflict.
            Answer::Undecidable if dropped.len() < members.len() => {
                conflicts.push(kept(members, &dropped));
                is_certain = false;
                drop_one_more(judge, members, &mut dropped, &conflicts)
            }
            Answer::Unfinished | Answer::Undecidable => return Correction::BestSoFar(best),
        }
    }
}

fn kept<Member: Copy + Eq>(members: &[Member], dropped: &[Member]) -> Vec<Member> {
    members.iter().copied().filter(|it| !dropped.contains(it)).collect()
}

/// Drops a member of the last conflict too, and tells of what is left. Such a guess is far cheaper than a smallest set.
///
/// The member that is in the most conflicts gets half of the effort. The others share the rest, as the first may be hard.
fn drop_one_more<Member: Copy + Eq + Hash>(
    judge: &mut dyn Judge<Member>,
    members: &[Member],
    dropped: &mut Vec<Member>,
    conflicts: &[Vec<Member>],
) -> Answer<Vec<Member>> {
    let mut counts: FxHashMap<Member, usize> = FxHashMap::default();
    conflicts.iter().flatten().for_each(|&member| *counts.entry(member).or_default() += 1);
    let mut guesses = conflicts[conflicts.len() - 1].clone();
    tiny_sort::stable::sort_by_key(&mut guesses, |member| counts[member]);
    let mut effort = judge.last_work().max(LEAST_EFFORT);
    loop {
        for (rank, &guess) in guesses.iter().rev().enumerate() {
            dropped.push(guess);
            let shares = if rank == 0 { guesses.len() as Effort } else { 1 };
            match judge.ask(&kept(members, dropped), effort.saturating_mul(shares)) {
                Answer::Unfinished if !judge.must_stop() => dropped.pop(),
                answer => return answer,
            };
        }
        effort = effort.saturating_mul(GROWTH);
    }
}

/// For when the conflicts prove nothing, because one may hold again once more members are added to it.
fn try_all_smaller<Member: Copy + Eq>(
    judge: &mut dyn Judge<Member>,
    members: &[Member],
    best: Vec<Member>,
) -> Correction<Member> {
    // Each set is the positions of its members, in ascending order.
    let (mut sets, mut is_certain) = (vec![Vec::new()], true);
    for _ in 1..best.len() {
        let extended = |set: &Vec<usize>| {
            let (set, first) = (set.clone(), set.last().map_or(0, |last| last + 1));
            (first..members.len()).map(move |position| [&set[..], &[position]].concat())
        };
        sets = sets.iter().flat_map(extended).take(MOST_TRIALS + 1).collect();
        if sets.len() > MOST_TRIALS {
            return Correction::BestSoFar(Some(best));
        }
        for set in &sets {
            let dropped: Vec<Member> = set.iter().map(|&position| members[position]).collect();
            match judge.ask(&kept(members, &dropped), Effort::MAX) {
                Answer::Solved if is_certain || dropped.len() == 1 => return Correction::Smallest(dropped),
                Answer::Solved => return Correction::BestSoFar(Some(dropped)),
                Answer::Refuted(_) => {}
                _ if judge.must_stop() => return Correction::BestSoFar(Some(best)),
                _ => is_certain = false,
            }
        }
    }
    if is_certain { Correction::Smallest(best) } else { Correction::BestSoFar(Some(best)) }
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
