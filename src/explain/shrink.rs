//! Makes a conflict minimal by deletion, with refinement by cores (Marques-Silva and Lynce, 2011).

use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::judge::{GROWTH, Judge, LEAST_EFFORT};
use crate::solve::proof::{Answer, Effort};

/// Members that cannot hold together.
pub struct Conflict<Member> {
    /// Without any one of these, the others can.
    needed: Vec<Member>,
    /// Those that more effort may tell about.
    open: Vec<Member>,
    undecidable: Vec<Member>,
}

impl<Member: Copy + Eq + Hash> Conflict<Member> {
    pub fn new(members: Vec<Member>) -> Self {
        Conflict { needed: Vec::new(), open: members, undecidable: Vec::new() }
    }

    pub fn members(&self) -> Vec<Member> {
        [&self.needed[..], &self.undecidable, &self.open].concat()
    }

    pub fn is_minimal(&self) -> bool {
        self.open.is_empty() && self.undecidable.is_empty()
    }

    /// Goes on until it is minimal or the judge must stop. The easy questions come first, so that a hard one does not
    /// hold them up. The judge is of no use for any other conflict afterwards.
    pub fn minimise(&mut self, judge: &mut dyn Judge<Member>) {
        let mut effort = judge.last_work().max(LEAST_EFFORT);
        while !self.open.is_empty() && !judge.must_stop() {
            let size = self.members().len();
            self.pass(judge, effort, true);
            effort = effort.saturating_mul(GROWTH);
            if self.members().len() < size && !judge.is_monotone() {
                *self = Conflict::new(self.members());
            }
        }
    }

    /// Drops the members whose absence can be refuted with so much effort.
    pub fn trim(&mut self, judge: &mut dyn Judge<Member>, effort: Effort) {
        self.pass(judge, effort, false);
    }

    /// Tries to do without each open member, from the last. After a success it tries twice as many at once, which is what
    /// keeps the questions few for a judge whose cores are no smaller than the question.
    fn pass(&mut self, judge: &mut dyn Judge<Member>, effort: Effort, settles: bool) {
        let (mut unfinished, mut count) = (Vec::new(), 1);
        while !self.open.is_empty() && !judge.must_stop() {
            count = count.min(self.open.len());
            let rest = &self.open[..self.open.len() - count];
            let answer = judge.ask(&[&self.needed[..], &self.undecidable, &unfinished, rest].concat(), effort);
            if let Answer::Refuted(core) = answer {
                let core: FxHashSet<Member> = core.into_iter().collect();
                let dropped = [&mut self.open, &mut unfinished, &mut self.undecidable]
                    .map(|list| list.extract_if(.., |member| !core.contains(member)).collect::<Vec<_>>());
                dropped.into_iter().flatten().filter(|_| settles).for_each(|member| judge.settle(member, false));
                count *= 2;
            } else if count > 1 {
                count = count.div_ceil(4);
            } else if let Some(member) = self.open.pop() {
                match answer {
                    Answer::Solved => self.needed.push(member),
                    Answer::Unfinished => unfinished.push(member),
                    _ => self.undecidable.push(member),
                }
                if settles && answer == Answer::Solved {
                    judge.settle(member, true);
                }
            }
        }
        self.open.extend(unfinished.into_iter().rev());
    }
}
