//! Reads of domains, of statistics and of the state.

use crate::search::machine::code::{Word, ranges};
use crate::search::machine::compiler::{Code, Compiler};
use crate::search::machine::lists::ListCode;
use crate::search::program::{Base, Expr, Op, Read, StateKey, Statistic};
use crate::search::protocol::{Demand, Indices, List, Node, Value};

impl Compiler<'_> {
    pub(super) fn read(&mut self, read: Read, arguments: &[Expr]) -> Word {
        let blame = self.blame;
        let value = move |node: &mut Node, (min, max): (i128, i128)| match read {
            Read::Value if min < max => {
                blame.halt(node, format!("a value is needed of a variable that is not fixed: it can be {min} to {max}"))
            }
            _ => i64::try_from(if read == Read::Max { max } else { min })
                .ok()
                .or_else(|| blame.halt(node, "a bound does not fit 64 bits")),
        };
        if !matches!(self.sort(&arguments[0]).base, Base::Int | Base::Variable) {
            let sum = self.whole_sum(&arguments[0]);
            return Word::code(move |node| {
                let sum = sum(node)?;
                value(node, (sum.least(node.solver), sum.greatest(node.solver)))
            });
        }
        let view = self.view(&arguments[0]);
        match read {
            Read::Min => Word::code(move |node| view.get(node).map(|view| node.solver.min(view))),
            Read::Max => Word::code(move |node| view.get(node).map(|view| node.solver.max(view))),
            Read::Size => Word::Size(view),
            Read::Value => Word::code(move |node| {
                let (min, max) = view.get(node).map(|view| node.solver.bounds(view))?;
                value(node, (min.into(), max.into()))
            }),
            Read::Nth => {
                let rank = self.word(&arguments[1]);
                Word::code(move |node| {
                    let (view, rank) = (view.get(node)?, rank.get(node)?);
                    node.solver.nth_value(view, u64::try_from(rank).ok()?.checked_sub(1)?)
                })
            }
            Read::Weight => {
                self.needs.is_adaptive = true;
                Word::code(move |node| view.get(node).map(|view| node.solver.weighted_degree(view).max(1) as i64))
            }
            Read::Degree => Word::code(move |node| view.get(node).map(|view| node.solver.degree(view) as i64)),
            Read::Solution => {
                self.needs.wants_solutions = true;
                self.needs.demands.push(Demand::OneThread("`sol`"));
                Word::code(move |node| {
                    let view = view.get(node)?;
                    node.memory.solution.get(view.variable()).map(|&value| view.image(view.slot.orient(value)))
                })
            }
            Read::Domain => unreachable!("it is a set"),
        }
    }

    pub(super) fn membership(&mut self, member: &Expr, set: &Expr) -> Code<bool> {
        let member = self.word(member);
        if let Some([subject]) = set.arguments_of(Op::Read(Read::Domain)) {
            let view = self.view(subject);
            return Box::new(move |node| {
                let (view, member) = (view.get(node)?, member.get(node)?);
                Some(node.solver.contains(view, member))
            });
        }
        let set = self.list(set);
        Box::new(move |node| {
            let (member, set) = (member.get(node)?, set.get(node)?);
            let ranges = ranges(&set);
            Some(ranges.get(ranges.partition_point(|range| range[1] < member)).is_some_and(|range| range[0] <= member))
        })
    }

    pub(super) fn statistic(&mut self, statistic: Statistic) -> Word {
        type Count = fn(&Node) -> u64;
        let (demand, count): (_, Count) = match statistic {
            Statistic::Depth => (None, |node| node.depth_in_scope().into()),
            Statistic::Discrepancies => (None, |node| node.discrepancies_in_scope().into()),
            Statistic::Nodes => (Some("the statistic `nodes`"), |node| node.counts_in_scope().nodes),
            Statistic::Failures => (Some("the statistic `failures`"), |node| node.counts_in_scope().failures),
            Statistic::Solutions => (Some("the statistic `solutions`"), |node| node.counts_in_scope().solutions),
            Statistic::Time => (Some("the statistic `time`"), |node| node.scope().started.elapsed().as_millis() as u64),
            Statistic::HasSolution => {
                self.needs.demands.push(Demand::OneThread("`has_sol`"));
                (None, |node| u64::from(node.statistics.solutions > 0))
            }
            Statistic::Incumbent => unreachable!("it may be infinite"),
        };
        self.needs.demands.extend(demand.map(Demand::SinglePass));
        Word::code(move |node| Some(count(node) as i64))
    }

    /// The number of the name, and code for the indices.
    pub fn key(&mut self, key: &StateKey) -> (u32, impl Fn(&mut Node) -> Option<Indices> + use<>) {
        let indices: Vec<Word> = key.indices.iter().map(|index| self.word(index)).collect();
        let code = move |node: &mut Node| {
            let mut values = Indices::new();
            for index in &indices {
                values.push(index.get(node)?);
            }
            Some(values)
        };
        (self.state_number(&key.name), code)
    }

    pub(super) fn stored_word(&mut self, key: &StateKey, default: &Expr) -> Word {
        let (number, default) = (self.state_number(&key.name), self.word(default));
        let (blame, name) = (self.blame, key.name.clone());
        let read = move |node: &mut Node, indices: &[i64]| match node.memory.state.get(number, indices) {
            None => default.get(node),
            Some(&Value::Word(word)) => Some(word),
            Some(Value::List(list)) if list.len() == 1 => Some(list[0]),
            Some(Value::List(list)) => {
                let reason = format!("`{name}` is read as a number, but a list of {} was stored", list.len());
                blame.halt(node, reason)
            }
        };
        // Scores are read in the inner loops of selections, so the short keys have their own code.
        match &key.indices[..] {
            [] => Word::code(move |node| read(node, &[])),
            [index] => {
                let index = self.word(index);
                Word::code(move |node| index.get(node).and_then(|index| read(node, &[index])))
            }
            _ => {
                let (_, indices) = self.key(key);
                Word::code(move |node| indices(node).and_then(|indices| read(node, &indices)))
            }
        }
    }

    pub(super) fn stored_list(&mut self, key: &StateKey, default: &Expr) -> ListCode {
        let ((number, indices), default) = (self.key(key), self.list(default));
        ListCode::shared(move |node| {
            let indices = indices(node)?;
            match node.memory.state.get(number, &indices) {
                None => default.get(node),
                Some(&Value::Word(word)) => Some(List::from(vec![word])),
                Some(Value::List(list)) => Some(list.clone()),
            }
        })
    }
}
