//! Integers and conditions.

use rand::RngExt;

use crate::search::machine::code::{Word, absorbed, entry, ranges};
use crate::search::machine::compiler::{Compiler, Resolved};
use crate::search::number::Number;
use crate::search::operator::{BinaryOperator, Relation, UnaryOperator};
use crate::search::program::{Expr, Op, Read, Sort};
use crate::search::protocol::Node;

impl Compiler<'_> {
    /// Any number as a truth value.
    pub fn condition(&mut self, expr: &Expr) -> Word {
        match expr {
            Expr::Apply(Op::Compare(_) | Op::In | Op::All | Op::Any | Op::Unary(UnaryOperator::Not), _) => {
                self.word(expr)
            }
            _ => self.comparison(Relation::Different, expr, &Expr::Int(0)),
        }
    }

    /// An integer, or a float that must be whole.
    pub fn word(&mut self, expr: &Expr) -> Word {
        match expr {
            _ if self.sort(expr) != Sort::INT => self.whole(expr),
            Expr::Int(value) => Word::Constant(*value),
            Expr::Register(register) => Word::Register(register.number),
            Expr::Stored(key, default) => self.stored_word(key, default),
            Expr::Apply(op, arguments) => self.operation(*op, arguments).unwrap_or_else(|| self.whole(expr)),
            _ => unreachable!("it is an integer"),
        }
    }

    fn whole(&mut self, expr: &Expr) -> Word {
        let (number, blame) = (self.general_number(expr), self.blame);
        Word::code(move |node| {
            let value = number(node)?;
            value.to_word().or_else(|| blame.halt(node, format!("an integer is needed, but the value is {value}")))
        })
    }

    /// `None` for one that is worked out as any number.
    fn operation(&mut self, op: Op, arguments: &[Expr]) -> Option<Word> {
        let is_strict = self.is_strict;
        Some(match (op, arguments) {
            (Op::Unary(UnaryOperator::Not), [operand]) => {
                let operand = self.condition(operand);
                Word::code(move |node| operand.holds(node).map(|holds| i64::from(!holds)))
            }
            (Op::Unary(_) | Op::Function(_), _) => return None,
            (Op::Binary(operator), [left, right]) => self.arithmetic(operator, left, right),
            (Op::Compare(relation), [left, right]) => self.comparison(relation, left, right),
            (Op::If, [condition, yes, no]) => {
                let (condition, yes, no) = (self.condition(condition), self.word(yes), self.word(no));
                Word::code(move |node| if condition.holds(node)? { &yes } else { &no }.get(node))
            }
            (Op::Within, [value, low, high]) => {
                let [value, low, high] = [value, low, high].map(|part| self.word(part));
                Word::code(move |node| {
                    let value = value.get(node)?;
                    (low.get(node)?..=high.get(node)?).contains(&value).then_some(value)
                })
            }
            (Op::In, [member, set]) => {
                let is_member = self.membership(member, set);
                Word::code(move |node| absorbed(is_member(node), is_strict, node))
            }
            (Op::Entry, [list, index]) => self.word_entry(list, index),
            (Op::Random, [low, high]) => {
                let (low, high) = (self.word(low), self.word(high));
                self.needs.is_adaptive = true;
                Word::code(move |node| {
                    let range = low.get(node)?..=high.get(node)?;
                    (!range.is_empty()).then(|| node.random.random_range(range))
                })
            }
            (Op::Read(read), _) => self.read(read, arguments),
            (Op::Statistic(statistic), []) => self.statistic(statistic),
            (Op::Card | Op::Least | Op::Greatest, [set]) if self.sort(set) == Sort::SET => {
                let set = self.list(set);
                Word::code(move |node| {
                    let set = set.get(node)?;
                    let size = |&[low, high]: &[i64; 2]| high.saturating_sub(low).saturating_add(1);
                    match op {
                        Op::Card => Some(ranges(&set).iter().map(size).fold(0, i64::saturating_add)),
                        Op::Least => set.first().copied(),
                        _ => set.last().copied(),
                    }
                })
            }
            (_, [list]) => self.fold(op, list),
            _ => unreachable!("it has a sort"),
        })
    }

    fn arithmetic(&mut self, operator: BinaryOperator, left: &Expr, right: &Expr) -> Word {
        let (operands, blame, is_strict) = ([self.word(left), self.word(right)], self.blame, self.is_strict);
        let slowly =
            move |node: &mut Node, left, right| match operator.apply(Number::of_word(left), Number::of_word(right)) {
                Ok(value) => value.to_word(),
                Err(fault) if fault.is_undefined && !is_strict => None,
                Err(fault) => blame.halt(node, fault.reason),
            };
        fn with(
            [left, right]: [Word; 2],
            quickly: impl Fn(i64, i64) -> Option<i64> + 'static,
            slowly: impl Fn(&mut Node, i64, i64) -> Option<i64> + 'static,
        ) -> Word {
            let is_finite = |value: i64| value != i64::MAX && value != i64::MIN;
            Word::code(move |node| {
                let (left, right) = (left.get(node)?, right.get(node)?);
                quickly(left, right)
                    .filter(|_| is_finite(left) && is_finite(right))
                    .or_else(|| slowly(node, left, right))
            })
        }
        match operator {
            BinaryOperator::Add => with(operands, i64::checked_add, slowly),
            BinaryOperator::Subtract => with(operands, i64::checked_sub, slowly),
            BinaryOperator::Multiply => with(operands, i64::checked_mul, slowly),
            BinaryOperator::Quotient if *right == Expr::Int(2) => with(operands, |left, _| Some(left / 2), slowly),
            BinaryOperator::Quotient => with(operands, i64::checked_div, slowly),
            _ => with(operands, move |left, right| operator.on_integers(left, right), slowly),
        }
    }

    fn comparison(&mut self, relation: Relation, left: &Expr, right: &Expr) -> Word {
        let (is_strict, sorts) = (self.is_strict, [self.sort(left), self.sort(right)]);
        fn with(is_strict: bool, test: impl Fn(&mut Node) -> Option<bool> + 'static) -> Word {
            Word::code(move |node| absorbed(test(node), is_strict, node))
        }
        if let Some((subject, is_open)) = fixedness(relation, left, right) {
            let view = self.view(subject);
            with(is_strict, move |node| view.get(node).map(|view| node.solver.is_fixed(view) != is_open))
        } else if sorts == [Sort::INT; 2] {
            let (left, right) = (self.word(left), self.word(right));
            with(is_strict, move |node| Some(relation.holds(left.get(node)?.cmp(&right.get(node)?))))
        } else if sorts[0].is_number() {
            let (left, right) = (self.number(left), self.number(right));
            with(is_strict, move |node| Some(relation.holds(left(node)?.compare(right(node)?))))
        } else {
            let (left, right) = (self.list(left), self.list(right));
            with(is_strict, move |node| Some(relation.holds(left.get(node)?.cmp(&right.get(node)?))))
        }
    }

    fn word_entry(&mut self, list: &Expr, index: &Expr) -> Word {
        let index = self.word(index);
        match list {
            Expr::Apply(Op::List, members) => {
                let members: Vec<Word> = members.iter().map(|member| self.word(member)).collect();
                Word::code(move |node| entry(&members, 1, index.get(node)?)?.get(node))
            }
            _ => self.raw_entry(list, index),
        }
    }

    /// A member of a list as it is kept, which for a float is its bits.
    pub(super) fn raw_entry(&mut self, list: &Expr, index: Word) -> Word {
        match list {
            Expr::Table(number) if let Resolved::Ints(first, members) = &self.resolved[*number as usize] => {
                let (first, members) = (*first, members.clone());
                Word::code(move |node| entry(&members, first, index.get(node)?).copied())
            }
            &Expr::Register(register) => Word::code(move |node| {
                let index = index.get(node)?;
                entry(&node.registers.lists[register.number as usize], 1, index).copied()
            }),
            _ => {
                let list = self.list(list);
                Word::code(move |node| entry(&list.get(node)?, 1, index.get(node)?).copied())
            }
        }
    }
}

/// If a comparison only asks whether a variable is fixed: the variable, and whether it asks for an open one.
pub(super) fn fixedness<'e>(relation: Relation, left: &'e Expr, right: &Expr) -> Option<(&'e Expr, bool)> {
    use Relation::{AtLeast, AtMost, Different, Equal, Greater, Less};
    let [subject] = left.arguments_of(Op::Read(Read::Size))? else { return None };
    match (relation, right) {
        (Greater | Different, Expr::Int(1)) | (AtLeast, Expr::Int(2)) => Some((subject, true)),
        (Equal | AtMost, Expr::Int(1)) | (Less, Expr::Int(2)) => Some((subject, false)),
        _ => None,
    }
}
