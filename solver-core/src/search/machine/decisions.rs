//! Decision variables, linear sums of them, and constraints.

use std::ops::ControlFlow;
use std::rc::Rc;

use crate::constraints::{Formula, Sum, Summand};
use crate::search::machine::code::{ViewCode, Word, entry, ranges};
use crate::search::machine::compiler::{Blame, Code, Compiler, Resolved};
use crate::search::number::Number;
use crate::search::operator::{BinaryOperator, Relation, UnaryOperator};
use crate::search::program::{Base, Expr, Op, Sort};
use crate::search::protocol::Node;
use crate::{Atom, Domains, View};

/// Code that gives a constraint. It gives none only if the search must halt.
pub(crate) enum Constraint {
    /// The variable stands in the relation to the integer.
    Unary(ViewCode, Relation, Word),
    Code(Code<Formula>),
}

impl Constraint {
    #[inline]
    pub fn get(&self, node: &mut Node) -> Option<Formula> {
        match self {
            Constraint::Unary(..) => {
                let atom = self.atom(node).or_else(|| node.halt.is_none().then_some(Atom::FALSE));
                atom.map(Formula::Atom)
            }
            Constraint::Code(code) => code(node),
        }
    }

    /// `None` also if it is undefined, or is no atom.
    #[inline(always)]
    pub fn atom(&self, node: &mut Node) -> Option<Atom> {
        match self {
            Constraint::Unary(view, relation, value) => {
                let (view, value) = (view.get(node)?, value.get(node)?);
                Some(match relation {
                    Relation::Less => !view.at_least(value),
                    Relation::AtMost => view.at_most(value),
                    Relation::Greater => !view.at_most(value),
                    Relation::AtLeast => view.at_least(value),
                    Relation::Equal => view.equals(value),
                    Relation::Different => view.differs_from(value),
                })
            }
            Constraint::Code(code) => {
                code(node).and_then(|it| if let Formula::Atom(atom) = it { Some(atom) } else { None })
            }
        }
    }
}

/// An equation at an end of the domain as a bound, which says the same and is cheaper to set and to negate.
#[inline(always)]
pub(crate) fn bounded(atom: Atom, domains: &Domains) -> Atom {
    use crate::variables::Relation::{AtLeast, Equal};
    let Atom { slot, relation, value } = atom;
    let bound = match relation {
        AtLeast => return atom,
        _ if value <= domains.lower(slot) => Atom::at_least(slot.negated(), -value),
        _ if value >= domains.upper(slot) => Atom::at_least(slot, value),
        _ => return atom,
    };
    if relation == Equal { bound } else { !bound }
}

/// A sum under construction.
#[derive(Default)]
struct Partial {
    sum: Sum,
    /// The part of the constant that is no integer. It may be infinite.
    fraction: f64,
    /// The coefficients together, without their signs.
    weight: i64,
}

/// Adds so many times an expression.
type Addition = Box<dyn Fn(&mut Node, i64, &mut Partial) -> Option<()>>;

impl Partial {
    fn add(&mut self, coefficient: i64, summand: Summand, blame: Blame, node: &mut Node) -> Option<()> {
        let weight = coefficient.checked_abs().and_then(|size| self.weight.checked_add(size));
        self.weight = weight.or_else(|| blame.halt(node, TOO_LARGE))?;
        self.sum.terms.push((coefficient, summand));
        Some(())
    }

    /// That the sum stands in the relation to 0.
    fn compared(self, relation: Relation) -> Formula {
        let Partial { sum, fraction, .. } = self;
        if fraction.abs() > 1e36 {
            return Formula::constant(relation.holds(fraction.total_cmp(&0.0)));
        }
        let (floor, ceiling) = (fraction.floor() as i128, fraction.ceil() as i128);
        match relation {
            Relation::AtMost => Formula::at_most_zero(sum.plus(ceiling)),
            Relation::Less => Formula::at_most_zero(sum.plus(floor + 1)),
            Relation::AtLeast => Formula::at_most_zero(sum.plus(floor).negated()),
            Relation::Greater => Formula::at_most_zero(sum.plus(ceiling - 1).negated()),
            Relation::Equal | Relation::Different if floor < ceiling => {
                Formula::constant(relation == Relation::Different)
            }
            Relation::Equal => Formula::is_zero(sum.plus(floor)),
            Relation::Different => !Formula::is_zero(sum.plus(floor)),
        }
    }
}

const TOO_LARGE: &str = "the numbers of a constraint are too large";

impl Compiler<'_> {
    /// Of a variable or an integer.
    pub fn view(&mut self, expr: &Expr) -> ViewCode {
        if let Some(plain) = self.plain_view(expr) {
            return plain;
        }
        let (sum, blame) = (self.whole_sum(expr), self.blame);
        ViewCode::Code(Box::new(move |node| {
            let Sum { terms, constant } = sum(node)?;
            let (scale, view) = match terms[..] {
                [(scale, Summand::View(view))] => (scale, view),
                _ => (0, View::constant(0)),
            };
            let view = i64::try_from(constant).ok().and_then(|offset| node.solver.affine(view, scale, offset));
            view.or_else(|| blame.halt(node, "an expression over a variable leaves the solver's range"))
        }))
    }

    fn plain_view(&mut self, expr: &Expr) -> Option<ViewCode> {
        if let Expr::Variable(part) = expr {
            return Some(ViewCode::Fixed(self.variables[part.0 as usize]));
        }
        let [Expr::Table(number), index] = expr.arguments_of(Op::Entry)? else { return None };
        let Resolved::Variables(first, views) = &self.resolved[*number as usize] else { return None };
        let (first, views) = (*first, Rc::clone(views));
        Some(match self.word(index) {
            Word::Register(index) => ViewCode::Picked { first, views, index },
            Word::Constant(index) if let Some(&view) = entry(&views, first, index) => ViewCode::Fixed(view),
            index => ViewCode::Code(Box::new(move |node| entry(&views, first, index.get(node)?).copied())),
        })
    }

    pub(super) fn whole_sum(&mut self, expr: &Expr) -> impl Fn(&mut Node) -> Option<Sum> + use<> {
        let (addition, blame) = (self.addition(expr), self.blame);
        move |node| {
            let mut partial = Partial::default();
            addition(node, 1, &mut partial)?;
            (partial.fraction == 0.0).then_some(partial.sum).or_else(|| blame.halt(node, "an integer is needed"))
        }
    }

    fn addition(&mut self, expr: &Expr) -> Addition {
        let (blame, sort) = (self.blame, self.sort(expr));
        if sort.is_number() {
            let number = self.number(expr);
            return Box::new(move |node, times, partial| {
                match number(node)? {
                    Number::Int(value) => {
                        let total = partial.sum.constant + i128::from(times) * i128::from(value);
                        partial.sum.constant =
                            (total.abs() < 1 << 120).then_some(total).or_else(|| blame.halt(node, TOO_LARGE))?;
                    }
                    Number::Float(value) => partial.fraction += times as f64 * value,
                }
                (!partial.fraction.is_nan()).then_some(())
            });
        }
        if let Some(view) = self.plain_view(expr) {
            return Box::new(move |node, times, partial| {
                partial.add(times, Summand::View(view.get(node)?), blame, node)
            });
        }
        let Expr::Apply(op, arguments) = expr else { unreachable!("it is linear") };
        match (*op, &arguments[..]) {
            (Op::Unary(UnaryOperator::Negate), [operand]) => self.scaled(operand, &Expr::Int(-1)),
            (Op::Binary(BinaryOperator::Multiply), [factor, operand] | [operand, factor])
                if self.sort(factor).is_number() =>
            {
                self.scaled(operand, factor)
            }
            (Op::Binary(operator), [left, right]) => {
                let sign = if operator == BinaryOperator::Add { 1 } else { -1 };
                let (left, right) = (self.addition(left), self.addition(right));
                Box::new(move |node, times, sum| left(node, times, sum).and_then(|()| right(node, sign * times, sum)))
            }
            (Op::Sum, [list]) => {
                let items = self.items(list, Self::addition);
                Box::new(move |node, times, sum| {
                    items.for_each(node, |node, member| member(node, times, sum).map(ControlFlow::Continue))
                })
            }
            (Op::If | Op::Entry, _) => {
                let (position, members) = self.selection(*op, arguments, Self::addition);
                Box::new(move |node, times, sum| entry(&members, 1, position.get(node)?)?(node, times, sum))
            }
            _ => {
                let condition = self.constraint(expr);
                Box::new(move |node, times, partial| {
                    let atom = condition.atom(node).or_else(|| node.halt.is_none().then_some(Atom::FALSE))?;
                    partial.add(times, Summand::Truth(atom), blame, node)
                })
            }
        }
    }

    fn scaled(&mut self, operand: &Expr, factor: &Expr) -> Addition {
        let (operand, factor, blame) = (self.addition(operand), self.word(factor), self.blame);
        Box::new(move |node, times, partial| {
            let times = times.checked_mul(factor.get(node)?).filter(|&times| times != i64::MIN);
            let times = times.or_else(|| blame.halt(node, TOO_LARGE))?;
            operand(node, times, partial)
        })
    }

    /// An `if`, or an entry of any list but a table, as the position of one among several expressions.
    fn selection<T>(&mut self, op: Op, arguments: &[Expr], compile: fn(&mut Self, &Expr) -> T) -> (Word, Vec<T>) {
        if op == Op::If {
            let condition = self.condition(&arguments[0]);
            let position = Word::code(move |node| condition.holds(node).map(|holds| 2 - i64::from(holds)));
            return (position, arguments[1..].iter().map(|branch| compile(self, branch)).collect());
        }
        let members = arguments[0].arguments_of(Op::List).unwrap_or_default();
        (self.word(&arguments[1]), members.iter().map(|member| compile(self, member)).collect())
    }

    /// Of a test too. A variable stands for its being positive.
    pub fn constraint(&mut self, expr: &Expr) -> Constraint {
        fn defined(code: impl Fn(&mut Node) -> Option<Formula> + 'static) -> Constraint {
            let code =
                move |node: &mut Node| code(node).or_else(|| node.halt.is_none().then(|| Formula::constant(false)));
            Constraint::Code(Box::new(code))
        }
        let sort = self.sort(expr);
        if sort.is_number() {
            let test = self.condition(expr);
            return defined(move |node| test.holds(node).map(Formula::constant));
        }
        let (Expr::Apply(op, arguments), true) = (expr, sort.base != Base::Variable) else {
            return Constraint::Unary(self.view(expr), Relation::AtLeast, Word::Constant(1));
        };
        match (*op, &arguments[..]) {
            (Op::Compare(relation), [left, right]) => {
                for (subject, relation, value) in [(left, relation, right), (right, relation.mirrored(), left)] {
                    if self.sort(value) == Sort::INT
                        && let Some(view) = self.plain_view(subject)
                    {
                        return Constraint::Unary(view, relation, self.word(value));
                    }
                }
                let (left, right) = (self.addition(left), self.addition(right));
                defined(move |node| {
                    let mut difference = Partial::default();
                    left(node, 1, &mut difference)?;
                    right(node, -1, &mut difference).map(|()| difference.compared(relation))
                })
            }
            (Op::Unary(_), [operand]) => {
                let operand = self.constraint(operand);
                defined(move |node| operand.get(node).map(|formula| !formula))
            }
            (Op::In, [member, set]) => {
                let (sum, set) = (self.whole_sum(member), self.list(set));
                defined(move |node| Some(Formula::is_among(&sum(node)?, ranges(&set.get(node)?))))
            }
            (Op::All | Op::Any, [list]) => {
                let (items, is_and) = (self.items(list, Self::constraint), *op == Op::All);
                defined(move |node| {
                    let mut parts = Vec::new();
                    items.for_each(node, |node, part| {
                        part.get(node).map(|part| parts.push(part)).map(ControlFlow::Continue)
                    })?;
                    Some(Formula::joined(is_and, parts))
                })
            }
            _ => {
                let (position, members) = self.selection(*op, arguments, Self::constraint);
                defined(move |node| entry(&members, 1, position.get(node)?)?.get(node))
            }
        }
    }
}
