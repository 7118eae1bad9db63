//! What stands between brackets, and its readings as arguments, tuples, records and goals.

use std::rc::Rc;

use super::builder::{Builder, Statement};
use crate::diagnostics::Span;
use crate::syntax::ast::{Access, BinaryOp, Call, Expr, ExprKind, GoalOp, Name, UnaryOp};

/// What may follow an element in place of a comma.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Colon,
    Semicolon,
    Where,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    /// The position of the element that it follows.
    pub after: usize,
    pub separator: Separator,
    pub span: Span,
}

/// Expressions with separators. Commas take no room, so that a long array costs only its elements.
#[derive(Default)]
pub struct List {
    pub(super) elements: Vec<Expr>,
    pub(super) marks: Vec<Mark>,
    ends_in_comma: bool,
}

impl List {
    pub fn of(first: Expr) -> List {
        List { elements: vec![first], ..List::default() }
    }

    pub fn push(mut self, element: Expr) -> List {
        self.elements.push(element);
        self.ends_in_comma = false;
        self
    }

    pub fn integers(mut self, integers: Vec<(i64, Span)>) -> List {
        self.elements.extend(integers.into_iter().map(|(value, span)| Expr::int(value, span)));
        self
    }

    pub fn comma(mut self) -> List {
        self.ends_in_comma = true;
        self
    }

    pub fn separate(mut self, separator: Separator, span: Span) -> List {
        self.marks.push(Mark { after: self.elements.len() - 1, separator, span });
        self
    }

    pub(super) fn has(&self, separator: Separator) -> bool {
        self.marks.iter().any(|mark| mark.separator == separator)
    }
}

impl Builder {
    fn unexpected(&mut self, mark: Mark) {
        let text = match mark.separator {
            Separator::Colon => ":",
            Separator::Semicolon => ";",
            Separator::Where => "where",
        };
        self.error(mark.span, format!("syntax error: `{text}` cannot stand here"));
    }

    /// The parts between commas: each an element, or two with `separator` between them.
    pub(super) fn pairs(&mut self, list: List, separator: Separator) -> Vec<(Expr, Option<Expr>)> {
        let count = list.elements.len();
        let mut marks = list.marks.into_iter().peekable();
        let mut elements = list.elements.into_iter().enumerate();
        let mut pairs = Vec::new();
        while let Some((position, first)) = elements.next() {
            let mark = marks.next_if(|mark| mark.after == position);
            let second = mark.and_then(|_| elements.next()).map(|(_, second)| second);
            let misplaced = mark.filter(|mark| mark.separator != separator || mark.after + 1 == count);
            if let Some(mark) = misplaced.or(marks.next_if(|mark| second.is_some() && mark.after == position + 1)) {
                self.unexpected(mark);
            }
            pairs.push((first, second));
        }
        pairs
    }

    /// The parts between commas. In a clause each may be a disjunction, as in `once(A ; B)`.
    pub(super) fn plain(&mut self, list: List) -> Vec<Expr> {
        if list.marks.is_empty() {
            return list.elements;
        }
        let runs = self.runs(list, true);
        runs.into_iter().filter_map(|run| self.nest(GoalOp::Disjunction, run)).collect()
    }

    /// Cuts a list of goals at its commas, or else at its semicolons.
    fn runs(&mut self, list: List, at_commas: bool) -> Vec<Vec<Expr>> {
        let count = list.elements.len();
        let is_sound = |mark: &Mark| self.in_clause && mark.separator == Separator::Semicolon && mark.after + 1 < count;
        if let Some(&mark) = list.marks.iter().find(|mark| !is_sound(mark)) {
            self.unexpected(mark);
        }
        let mut marks = list.marks.iter().peekable();
        let (mut runs, mut run) = (Vec::new(), Vec::new());
        for (position, element) in list.elements.into_iter().enumerate() {
            run.push(element);
            if marks.next_if(|mark| mark.after == position).is_none() == at_commas || position + 1 == count {
                runs.push(std::mem::take(&mut run));
            }
        }
        runs
    }

    fn nest(&mut self, operator: GoalOp, mut goals: Vec<Expr>) -> Option<Expr> {
        let last = goals.pop()?;
        if !self.may_deepen(goals.len(), last.span) {
            return Some(last);
        }
        Some(goals.into_iter().rev().fold(last, |right, left| {
            let span = left.span.to(right.span);
            Expr::new(ExprKind::Goal(operator, Rc::new([left, right])), span)
        }))
    }

    /// A clause's body, or a part of an `if`. Outside clauses it is one expression.
    pub fn goal(&mut self, list: List) -> Expr {
        let first = list.elements[0].clone();
        if list.ends_in_comma {
            self.error(list.elements[list.elements.len() - 1].span, "syntax error: nothing follows the `,` after this");
        } else if !self.in_clause && list.elements.len() > 1 && list.marks.is_empty() {
            self.error(first.span, "syntax error: `,` cannot follow this; \"and\" is written `/\\` outside clauses");
        }
        let runs = self.runs(list, false);
        let alternatives = runs.into_iter().filter_map(|run| self.nest(GoalOp::Conjunction, run)).collect();
        self.nest(GoalOp::Disjunction, alternatives).unwrap_or(first)
    }

    /// `(e)`, a tuple, a record, or in a clause a goal. The span takes in the parentheses.
    pub fn parenthesised(&mut self, mut list: List, span: Span) -> Expr {
        let kind = if list.elements.len() == 1 && list.marks.is_empty() && !list.ends_in_comma {
            list.elements.swap_remove(0).kind
        } else if list.has(Separator::Colon) {
            let (nameless, fields) = self.arguments(list);
            if let Some(field) = nameless.first() {
                self.error(field.span, "this field of a record has no name");
            }
            ExprKind::Record(fields.into())
        } else if self.in_clause && !list.ends_in_comma {
            self.goal(list).kind
        } else {
            ExprKind::Tuple(self.plain(list).into())
        };
        Expr::new(kind, span)
    }

    /// Those without names, and then those with names.
    fn arguments(&mut self, list: List) -> (Vec<Expr>, Vec<(Name, Expr)>) {
        if !list.has(Separator::Colon) {
            return (self.plain(list), Vec::new());
        }
        let (mut positional, mut named) = (Vec::new(), Vec::<(Name, Expr)>::new());
        for (first, second) in self.pairs(list, Separator::Colon) {
            match (&first.kind, second) {
                (_, None) if named.is_empty() => positional.push(first),
                (_, None) => self.error(first.span, "this needs a name, as those before it have one"),
                (&(ExprKind::Identifier(name) | ExprKind::LogicalVariable(name)), Some(value)) => {
                    if named.iter().any(|(earlier, _)| *earlier == name) {
                        self.error(first.span, format!("`{name}` is given twice"));
                    }
                    named.push((name, value));
                }
                (_, Some(_)) => self.error(first.span, "syntax error: a name must stand before `:`"),
            }
        }
        (positional, named)
    }

    pub fn call(&mut self, name: Name, arguments: List) -> ExprKind {
        let (arguments, named_arguments) = self.arguments(arguments);
        // In a clause `subset(A, B)` may be the program's own predicate.
        let may_be_operator = !(self.in_clause && name.starts_with(char::is_alphabetic)) && named_arguments.is_empty();
        let unary = || [UnaryOp::Not, UnaryOp::Plus, UnaryOp::Minus].into_iter().find(|unary| name == unary.symbol());
        let binary = || if name == "==" { Some(BinaryOp::Equal) } else { BinaryOp::from_symbol(&name) };
        match &arguments[..] {
            [operand] if may_be_operator && let Some(operator) = unary() => {
                ExprKind::Unary(operator, Rc::new(operand.clone()))
            }
            [left, right] if may_be_operator && let Some(operator) = binary() => {
                ExprKind::Binary(operator, Rc::new([left.clone(), right.clone()]))
            }
            _ => ExprKind::Call(Rc::new(Call { name, arguments, named_arguments })),
        }
    }

    pub fn access(&mut self, array: Expr, indices: List, end: u32) -> Expr {
        let indices = self.plain(indices);
        self.postfixed(array, end, |array| ExprKind::Access(Rc::new(Access { array, indices })))
    }

    pub fn clause(&mut self, name: Name, arguments: Option<List>, body: Option<Expr>) -> Statement {
        Statement::Clause { name, arguments: self.plain(arguments.unwrap_or_default()), body }
    }
}
