//! Lists and sets. A set is the list of the two ends of each of its ranges.

use std::ops::ControlFlow;

use crate::search::machine::code::{Word, entry, from_bits, ranges, to_bits};
use crate::search::machine::compiler::{Code, Compiler, Resolved};
use crate::search::program::{Base, Expr, Op, Read, Sort};
use crate::search::protocol::{List, Node, Value};

/// As many as an array of the model may have.
const MOST_MEMBERS: usize = 50_000_000;

type Fill = dyn Fn(&mut Node, &mut Vec<i64>) -> Option<()>;

pub(crate) enum ListCode {
    /// It gives a list that exists.
    Shared(Code<List>),
    /// It puts the members into an empty vector.
    Filled(Box<Fill>),
}

impl ListCode {
    pub(super) fn shared(code: impl Fn(&mut Node) -> Option<List> + 'static) -> ListCode {
        ListCode::Shared(Box::new(code))
    }

    fn filled(code: impl Fn(&mut Node, &mut Vec<i64>) -> Option<()> + 'static) -> ListCode {
        ListCode::Filled(Box::new(code))
    }

    fn constant(list: List) -> ListCode {
        ListCode::shared(move |_| Some(list.clone()))
    }

    #[inline]
    pub fn get(&self, node: &mut Node) -> Option<List> {
        let mut list = List::default();
        self.get_into(node, &mut list).map(|()| list)
    }

    #[inline]
    fn get_into(&self, node: &mut Node, list: &mut List) -> Option<()> {
        match self {
            ListCode::Shared(code) => code(node).map(|value| *list = value),
            ListCode::Filled(fill) => list.refill(|members| fill(node, members)),
        }
    }
}

/// Code for anything that a register can hold.
pub(crate) enum ValueCode {
    Word(Word),
    List(ListCode),
}

impl ValueCode {
    #[inline]
    pub fn get(&self, node: &mut Node) -> Option<Value> {
        match self {
            ValueCode::Word(word) => word.get(node).map(Value::Word),
            ValueCode::List(list) => list.get(node).map(Value::List),
        }
    }

    /// The expression must not read that register.
    #[inline(always)]
    pub fn get_into(&self, node: &mut Node, register: u32) -> Option<()> {
        match self {
            ValueCode::Word(word) => word.get(node).map(|value| node.registers.words[register as usize] = value),
            ValueCode::List(code) => {
                let mut list = std::mem::take(&mut node.registers.lists[register as usize]);
                code.get_into(node, &mut list).map(|()| node.registers.lists[register as usize] = list)
            }
        }
    }
}

/// Adds a range that starts no lower than those before it.
fn push_range(set: &mut Vec<i64>, [low, high]: [i64; 2]) {
    match set.last_mut() {
        _ if low > high => {}
        Some(last) if low <= last.saturating_add(1) => *last = high.max(*last),
        _ => set.extend([low, high]),
    }
}

fn combine_sets(op: Op, left: &[[i64; 2]], right: &[[i64; 2]], result: &mut Vec<i64>) {
    if op == Op::Union {
        let mut all = [left, right].concat();
        all.sort_unstable();
        return all.into_iter().for_each(|range| push_range(result, range));
    }
    for &[low, high] in left {
        let mut rest = Some(low);
        let later = &right[right.partition_point(|range| range[1] < low)..];
        for &[start, end] in later.iter().take_while(|range| range[0] <= high) {
            match rest.filter(|&rest| rest < start) {
                _ if op == Op::Intersect => push_range(result, [start.max(low), end.min(high)]),
                Some(rest) => push_range(result, [rest, start - 1]),
                None => {}
            }
            rest = end.checked_add(1);
        }
        rest.filter(|_| op == Op::Difference).into_iter().for_each(|rest| push_range(result, [rest, high]));
    }
}

impl Compiler<'_> {
    /// As a value of that sort, of which an integer can stand for a float.
    pub fn value(&mut self, expr: &Expr, sort: Sort) -> ValueCode {
        match sort {
            Sort::INT | Sort::FLOAT => ValueCode::Word(self.member(expr, sort.base)),
            _ => ValueCode::List(self.list_of(expr, sort)),
        }
    }

    /// A number as a register or a list keeps it.
    fn member(&mut self, expr: &Expr, base: Base) -> Word {
        if base == Base::Int {
            return self.word(expr);
        }
        let number = self.number(expr);
        Word::code(move |node| number(node).map(to_bits))
    }

    pub fn list(&mut self, expr: &Expr) -> ListCode {
        self.list_of(expr, self.sort(expr))
    }

    fn list_of(&mut self, expr: &Expr, sort: Sort) -> ListCode {
        let (op, arguments) = match expr {
            Expr::Loop(_) | Expr::Apply(Op::List, _) => return self.collected(expr, sort.base),
            _ if self.sort(expr) != sort => return self.collected(expr, sort.base),
            Expr::Set(set) => return ListCode::constant(set.as_flattened().to_vec().into()),
            &Expr::Register(it) => {
                return ListCode::shared(move |node| Some(node.registers.lists[it.number as usize].clone()));
            }
            Expr::Table(number) if let Resolved::Ints(_, members) = &self.resolved[*number as usize] => {
                return ListCode::constant(members.clone());
            }
            Expr::Stored(key, default) => return self.stored_list(key, default),
            Expr::Apply(op, arguments) => (*op, &arguments[..]),
            _ => unreachable!("it is a list or a set"),
        };
        match (op, arguments) {
            (Op::If, [condition, yes, no]) => {
                let (condition, yes, no) = (self.condition(condition), self.list_of(yes, sort), self.list_of(no, sort));
                ListCode::shared(move |node| if condition.holds(node)? { &yes } else { &no }.get(node))
            }
            (Op::Entry, [Expr::Apply(Op::List, members), index]) => {
                let members: Vec<ListCode> = members.iter().map(|member| self.list_of(member, sort)).collect();
                let index = self.word(index);
                ListCode::shared(move |node| entry(&members, 1, index.get(node)?)?.get(node))
            }
            (Op::Range, [low, high]) => {
                let (low, high) = (self.word(low), self.word(high));
                ListCode::filled(move |node, set| {
                    push_range(set, [low.get(node)?, high.get(node)?]);
                    Some(())
                })
            }
            (Op::Read(Read::Domain), [subject]) => {
                let view = self.view(subject);
                ListCode::filled(move |node, set| {
                    let view = view.get(node)?;
                    set.extend(node.solver.ranges(view).flat_map(<[i64; 2]>::from));
                    Some(())
                })
            }
            (Op::Tail, [list]) => {
                let list = self.list(list);
                ListCode::shared(move |node| list.get(node)?.tail())
            }
            (_, [list]) => {
                let list = self.list(list);
                ListCode::filled(move |node, result| list.get(node).map(|list| rearrange(op, &list, result)))
            }
            (_, [left, right]) => {
                let (has_float_keys, blame) = (self.sort(right) == Sort::FLOATS, self.blame);
                let (left, right) = (self.list(left), self.list(right));
                ListCode::filled(move |node, result| {
                    let (left, right) = (left.get(node)?, right.get(node)?);
                    match op {
                        Op::Concat if left.len() + right.len() > MOST_MEMBERS => return blame.halt(node, too_long()),
                        Op::Concat => result.extend(left.iter().chain(&*right)),
                        Op::SortBy if left.len() == right.len() => sort_by(&left, &right, has_float_keys, result),
                        Op::SortBy => return blame.halt(node, "`sort_by` needs a key for each member"),
                        _ => combine_sets(op, ranges(&left), ranges(&right), result),
                    }
                    Some(())
                })
            }
            _ => unreachable!("it has a sort"),
        }
    }

    fn collected(&mut self, list: &Expr, base: Base) -> ListCode {
        let (items, blame) = (self.items(list, |compiler, member| compiler.member(member, base)), self.blame);
        ListCode::filled(move |node, members| {
            items.for_each_word(node, |node, _, member| {
                members.push(member);
                if members.len() > MOST_MEMBERS {
                    blame.halt(node, too_long())
                } else {
                    Some(ControlFlow::Continue(()))
                }
            })
        })
    }
}

fn too_long() -> String {
    format!("a list has more than {MOST_MEMBERS} members")
}

fn rearrange(op: Op, list: &[i64], result: &mut Vec<i64>) {
    if op == Op::Reverse {
        return result.extend(list.iter().rev());
    }
    let mut members = list.to_vec();
    members.sort_unstable();
    members.into_iter().for_each(|member| push_range(result, [member; 2]));
}

fn sort_by(members: &[i64], keys: &[i64], are_floats: bool, result: &mut Vec<i64>) {
    result.extend(0..members.len() as i64);
    let key = |place: &i64| keys[*place as usize];
    if are_floats {
        result.sort_by(|left, right| from_bits(key(left)).compare(from_bits(key(right))));
    } else {
        result.sort_by_key(key);
    }
    result.iter_mut().for_each(|place| *place = members[*place as usize]);
}
