//! Comprehensions, and the functions that fold a list. A fold of a comprehension makes no list.

use std::cmp::Ordering;
use std::ops::ControlFlow;
use std::rc::Rc;

use crate::search::machine::code::{ViewCode, Word, absorbed, entry, ranges};
use crate::search::machine::compiler::{Compiler, Resolved};
use crate::search::machine::lists::ListCode;
use crate::search::machine::numbers::{NumberCode, checked};
use crate::search::machine::words::fixedness;
use crate::search::number::Number;
use crate::search::operator::BinaryOperator;
use crate::search::program::{Expr, Generator, Loop, Op, Read, Register, Sort};
use crate::search::protocol::{Node, Stop};
use crate::{Cell, View};

/// A loop over a range looks at the time limit this often.
const TURNS_BETWEEN_LOOKS: i64 = 1 << 14;

/// `None` if the loop is undefined, or must halt.
type Turn = Option<ControlFlow<()>>;
const GO_ON: Turn = Some(ControlFlow::Continue(()));

/// The members of a list, each as code of type `T`.
pub(crate) enum Items<T> {
    Written(Vec<T>),
    Looped(Vec<Level>, T),
}

pub(crate) struct Level {
    register: usize,
    source: Source,
    /// The register is an index into these variables, and those that are fixed are passed over.
    open: Option<(i64, Rc<[View]>)>,
    filter: Option<Word>,
}

enum Source {
    Range(Word, Word),
    /// A range within the table of `Level::open`. The cell counts the variables at its start that are known to be fixed.
    Table(Cell, [i64; 2]),
    Set(ListCode),
    List(ListCode),
}

impl Level {
    #[inline(always)]
    fn run(&self, node: &mut Node, mut body: impl FnMut(&mut Node) -> Turn) -> Turn {
        self.scan(node, |node, value| {
            node.registers.words[self.register] = value;
            if self.filter.as_ref().map_or(Some(true), |filter| filter.holds(node))? { body(node) } else { GO_ON }
        })
    }

    /// Goes through the source, and leaves the register and the filter to the caller.
    #[inline(always)]
    fn scan(&self, node: &mut Node, mut turn: impl FnMut(&mut Node, i64) -> Turn) -> Turn {
        let is_wanted = |node: &Node, value: i64| match &self.open {
            Some((first, views)) => entry(views, *first, value).is_some_and(|&view| !node.solver.is_fixed(view)),
            None => true,
        };
        let (set, range);
        let ranges = match (&self.source, &self.open) {
            (&Source::Table(cell, [low, last]), Some((first, views))) => {
                let start = low + node.solver.cell(cell);
                let views = &views[(start - first) as usize..(last + 1 - first) as usize];
                let skipped = views.iter().position(|&view| !node.solver.is_fixed(view)).unwrap_or(views.len());
                if skipped > 0 {
                    node.solver.set_cell(cell, start - low + skipped as i64);
                }
                for (value, &view) in (start + skipped as i64..).zip(&views[skipped..]) {
                    if !node.solver.is_fixed(view) && turn(node, value)?.is_break() {
                        return Some(ControlFlow::Break(()));
                    }
                }
                return GO_ON;
            }
            (Source::List(list), _) => {
                for &value in list.get(node)?.iter() {
                    if is_wanted(node, value) && turn(node, value)?.is_break() {
                        return Some(ControlFlow::Break(()));
                    }
                }
                return GO_ON;
            }
            (Source::Range(low, high), _) => {
                range = [[low.get(node)?, high.get(node)?]];
                &range[..]
            }
            (Source::Set(code), _) => {
                set = code.get(node)?;
                ranges(&set)
            }
            (Source::Table(..), None) => unreachable!("such a source has its variables"),
        };
        for value in ranges.iter().flat_map(|&[low, high]| low..=high) {
            if value % TURNS_BETWEEN_LOOKS == 0 {
                look_at_limit(node)?;
            }
            if is_wanted(node, value) && turn(node, value)?.is_break() {
                return Some(ControlFlow::Break(()));
            }
        }
        GO_ON
    }
}

fn look_at_limit(node: &mut Node) -> Option<()> {
    if node.guard.is_interrupted() {
        node.halt = Some(Stop::Limit);
        return None;
    }
    Some(())
}

fn nest(levels: &[Level], node: &mut Node, body: &mut impl FnMut(&mut Node) -> Turn) -> Turn {
    match levels {
        [] => body(node),
        [innermost] => innermost.run(node, body),
        [outer, inner @ ..] => outer.run(node, |node| look_at_limit(node).and_then(|()| nest(inner, node, body))),
    }
}

impl<T> Items<T> {
    /// Calls `visit` with the code of each member, once the registers are set for it.
    #[inline]
    pub fn for_each(&self, node: &mut Node, mut visit: impl FnMut(&mut Node, &T) -> Turn) -> Option<()> {
        match self {
            Items::Looped(levels, body) => nest(levels, node, &mut |node| visit(node, body)).map(drop),
            Items::Written(members) => {
                for member in members {
                    if visit(node, member)?.is_break() {
                        break;
                    }
                }
                Some(())
            }
        }
    }
}

impl Items<Word> {
    /// Calls `visit` with the item of the innermost generator, or else 0, and the value of each member.
    ///
    /// Selections spend their time in loops that list variables or compare their sizes, so those have their own code.
    #[inline(always)]
    pub fn for_each_word(&self, node: &mut Node, mut visit: impl FnMut(&mut Node, i64, i64) -> Turn) -> Option<()> {
        let (levels, body) = match self {
            Items::Looped(levels, body) => (&levels[..], Some(body)),
            Items::Written(_) => (&[][..], None),
        };
        match (levels, body) {
            ([level @ Level { filter: None, .. }], Some(&Word::Register(own))) if own as usize == level.register => {
                level.scan(node, |node, item| visit(node, item, item)).map(drop)
            }
            ([level @ Level { filter: None, .. }], Some(Word::Size(ViewCode::Picked { first, views, index })))
                if *index as usize == level.register =>
            {
                let sized = |node: &mut Node, item| {
                    let size = node.solver.size(*entry(views, *first, item)?);
                    visit(node, item, size as i64)
                };
                level.scan(node, sized).map(drop)
            }
            _ => self.for_each(node, |node, member| {
                let value = member.get(node)?;
                visit(node, levels.last().map_or(0, |level| node.registers.words[level.register]), value)
            }),
        }
    }
}

/// The variable that a condition asks to be open.
fn open_subject(condition: &Expr) -> Option<&Expr> {
    let Expr::Apply(Op::Compare(relation), sides) = condition else { return None };
    fixedness(*relation, &sides[0], &sides[1]).filter(|&(_, is_open)| is_open).map(|(subject, _)| subject)
}

/// The conjuncts of a filter.
fn conjuncts(filter: &Expr) -> &[Expr] {
    let listed = filter.arguments_of(Op::All).and_then(|list| list[0].arguments_of(Op::List));
    listed.unwrap_or(std::slice::from_ref(filter))
}

impl Compiler<'_> {
    pub fn items<T>(&mut self, list: &Expr, mut compile: impl FnMut(&mut Self, &Expr) -> T) -> Items<T> {
        if let Some(members) = list.arguments_of(Op::List) {
            return Items::Written(members.iter().map(|member| compile(self, member)).collect());
        }
        let Expr::Loop(list) = list else {
            let list = self.as_loop(list);
            return self.items(&list, compile);
        };
        Items::Looped(
            list.generators.iter().map(|generator| self.level(generator)).collect(),
            compile(self, &list.body),
        )
    }

    /// A comprehension that goes through any other list.
    fn as_loop(&mut self, list: &Expr) -> Expr {
        let register = self.scratch(Sort::INT);
        let (source, body) = match list {
            Expr::Table(number) if let Resolved::Variables(first, views) = &self.resolved[*number as usize] => {
                let indices = [*first, first + views.len() as i64 - 1].map(Expr::Int);
                (Expr::apply(Op::Range, indices), Expr::apply(Op::Entry, [list.clone(), Expr::Register(register)]))
            }
            _ if self.sort(list) == Sort::INTS => (list.clone(), Expr::Register(register)),
            // The source gives the bits of each float.
            _ => (list.clone(), Expr::Register(Register { sort: Sort::FLOAT, ..register })),
        };
        Expr::Loop(Box::new(Loop { generators: vec![Generator { register, source, filter: None }], body }))
    }

    fn level(&mut self, Generator { register, source, filter }: &Generator) -> Level {
        let mut tests = filter.as_ref().map_or(&[][..], conjuncts);
        let open = match tests.first().and_then(open_subject).map(|subject| self.view(subject)) {
            Some(ViewCode::Picked { first, views, index }) if index == register.number => Some((first, views)),
            _ => None,
        };
        tests = &tests[usize::from(open.is_some())..];
        let filter = (!tests.is_empty()).then(|| self.condition(&Expr::joined(Op::All, tests.to_vec())));
        let source = match (constant_range(source), &open) {
            (Some([low, high]), Some((first, views)))
                if *first <= low
                    && low <= high
                    && high < first + views.len() as i64
                    && let Some(cell) = self.cells.pop() =>
            {
                Source::Table(cell, [low, high])
            }
            (Some([low, high]), ..) => Source::Range(Word::Constant(low), Word::Constant(high)),
            _ if let Some([low, high]) = source.arguments_of(Op::Range) => {
                Source::Range(self.word(low), self.word(high))
            }
            _ if self.sort(source) == Sort::SET => Source::Set(self.list(source)),
            _ => Source::List(self.list(source)),
        };
        Level { register: register.number as usize, source, open, filter }
    }

    /// A function of a list that gives an integer.
    pub(super) fn fold(&mut self, op: Op, list: &Expr) -> Word {
        let (blame, is_strict) = (self.blame, self.is_strict);
        match (op, list) {
            (Op::Length, &Expr::Register(it)) => {
                Word::code(move |node| Some(node.registers.lists[it.number as usize].len() as i64))
            }
            (Op::Length, _) => {
                let list = self.list(list);
                Word::code(move |node| Some(list.get(node)?.len() as i64))
            }
            (Op::All | Op::Any, _) => {
                let (items, wanted) = (self.items(list, Self::condition), op == Op::Any);
                Word::code(move |node| {
                    let mut is_found = false;
                    let outcome = items.for_each(node, |node, member| {
                        is_found = member.holds(node)? == wanted;
                        Some(if is_found { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
                    });
                    absorbed(outcome.map(|()| is_found == wanted), is_strict, node)
                })
            }
            (Op::ArgMin | Op::ArgMax, _) => self.best_position(op, list),
            _ => {
                let (items, (operator, unit)) = (self.items(list, Self::word), folding(op));
                Word::code(move |node| {
                    let mut total = unit;
                    items.for_each(node, |node, member| {
                        let value = member.get(node)?;
                        let next = total.map_or(Some(value), |total| operator.on_integers(total, value));
                        total = Some(next.or_else(|| blame.halt(node, "a sum or a product overflows 64 bits"))?);
                        GO_ON
                    })?;
                    total
                })
            }
        }
    }

    pub(super) fn fold_numbers(&mut self, op: Op, list: &Expr) -> NumberCode {
        let (items, (operator, unit), rules) =
            (self.items(list, Self::number), folding(op), (self.blame, self.is_strict));
        Box::new(move |node| {
            let mut total = unit.map(Number::Int);
            items.for_each(node, |node, member| {
                let value = member(node)?;
                total = Some(total.map_or(Some(value), |total| checked(operator.apply(total, value), rules, node))?);
                GO_ON
            })?;
            total
        })
    }

    fn best_position(&mut self, op: Op, list: &Expr) -> Word {
        let better = if op == Op::ArgMin { Ordering::Less } else { Ordering::Greater };
        if let Some((first, open)) = among_open(op, list) {
            return self.best_among_open(better, first, open);
        }
        if self.sort(list) == Sort::INTS {
            let (items, flip) = (self.items(list, Self::word), reversal(better));
            return Word::code(move |node| {
                let (mut best, mut found, mut position) = (i64::MAX, 1, 0);
                items.for_each_word(node, |_, _, key| {
                    position += 1;
                    if key ^ flip < best {
                        (best, found) = (key ^ flip, position);
                    }
                    GO_ON
                })?;
                (position > 0).then_some(found)
            });
        }
        let items = self.items(list, Self::number);
        Word::code(move |node| {
            let (mut best, mut position) = (None, 0);
            items.for_each(node, |node, key| {
                let key = key(node)?;
                position += 1;
                if best.is_none_or(|(best, _)| key.compare(best) == better) {
                    best = Some((key, position));
                }
                GO_ON
            })?;
            best.map(|(_, position)| position)
        })
    }

    /// The loop has one generator, over a range that starts at `first`. What it leaves out is infinitely bad.
    fn best_among_open(&mut self, better: Ordering, first: i64, open: Loop) -> Word {
        let (register, is_int) = (open.generators[0].register.number as usize, self.sort(&open.body) == Sort::INT);
        let worst = if better == Ordering::Less { i64::MAX } else { i64::MIN };
        let subject = open.generators[0].filter.as_ref().and_then(|filter| open_subject(&conjuncts(filter)[0]));
        let is_size =
            subject.is_some_and(|it| open.body.arguments_of(Op::Read(Read::Size)) == Some(std::slice::from_ref(it)));
        let unbeatable = match open.body {
            Expr::Int(only) => only ^ reversal(better),
            _ if is_size && better == Ordering::Less => 2,
            _ => i64::MIN,
        };
        let list = Expr::Loop(Box::new(open));
        if is_int {
            let (items, flip) = (self.items(&list, Self::word), reversal(better));
            return Word::code(move |node| {
                let (mut best, mut index) = (i64::MAX, first);
                items.for_each_word(node, |_, item, key| {
                    if key ^ flip < best {
                        (best, index) = (key ^ flip, item);
                        if best == unbeatable {
                            return Some(ControlFlow::Break(()));
                        }
                    }
                    GO_ON
                })?;
                Some(index - first + 1)
            });
        }
        let items = self.items(&list, Self::number);
        Word::code(move |node| {
            let (mut best, mut index) = (Number::of_word(worst), first);
            items.for_each(node, |node, key| {
                let key = key(node)?;
                if key.compare(best) == better {
                    (best, index) = (key, node.registers.words[register]);
                }
                GO_ON
            })?;
            Some(index - first + 1)
        })
    }
}

fn constant_range(source: &Expr) -> Option<[i64; 2]> {
    match source {
        Expr::Set(set) if let [range] = set[..] => Some(range),
        _ if let Some(&[Expr::Int(low), Expr::Int(high)]) = source.arguments_of(Op::Range) => Some([low, high]),
        _ => None,
    }
}

/// For `arg_min([if C then key else infinity endif | i in first..last])`: `first`, and the loop with `C` as its filter.
fn among_open(op: Op, list: &Expr) -> Option<(i64, Loop)> {
    let Expr::Loop(list) = list else { return None };
    let ([generator @ Generator { filter: None, .. }], [condition, key, Expr::Int(otherwise)]) =
        (&list.generators[..], list.body.arguments_of(Op::If)?)
    else {
        return None;
    };
    let [first, last] = constant_range(&generator.source)?;
    (first <= last && *otherwise == if op == Op::ArgMin { i64::MAX } else { i64::MIN }).then(|| {
        let generators = vec![Generator { filter: Some(condition.clone()), ..generator.clone() }];
        (first, Loop { generators, body: key.clone() })
    })
}

/// What to XOR keys with, so that the best is the least.
fn reversal(better: Ordering) -> i64 {
    if better == Ordering::Less { 0 } else { !0 }
}

/// The operator of a fold, and its value for an empty list.
fn folding(op: Op) -> (BinaryOperator, Option<i64>) {
    match op {
        Op::Sum => (BinaryOperator::Add, Some(0)),
        Op::Product => (BinaryOperator::Multiply, Some(1)),
        Op::Least => (BinaryOperator::Min, None),
        _ => (BinaryOperator::Max, None),
    }
}
