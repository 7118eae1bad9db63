//! Each kind of term as an expression. There is none for what the search's machine cannot evaluate or post.

use clpzinc_solver_core::search::program::{self, Base, Expr, Function, Loop, Op, Read, Register, StateKey};
use clpzinc_solver_core::search::{BinaryOperator, Relation, UnaryOperator};

use rustc_hash::FxHashSet;

use super::operands::{Operand, Operands, first_index};
use crate::diagnostics::{Span, check_stack};
use crate::eval::Value;
use crate::horn::terms::complement::comparison;
use crate::horn::terms::{Compound, Functor, GeneratedId, Generator, Sort, Term};
use crate::horn::tree::Generated;
use crate::syntax::ast::{BinaryOp, UnaryOp};

pub struct Lowering<'a> {
    operands: &'a mut Operands,
    generated: &'a [Generated],
    /// Of the comprehensions around the term in hand. `None` stands for the item of a mapping.
    iterators: Vec<(Option<GeneratedId>, Register)>,
    /// The registers that the model must have copies of first. `None` where it cannot have any.
    pub copies: Option<Vec<GeneratedId>>,
}

impl<'a> Lowering<'a> {
    pub fn new(operands: &'a mut Operands, generated: &'a [Generated], may_copy: bool) -> Self {
        Lowering { operands, generated, iterators: Vec::new(), copies: may_copy.then(Vec::new) }
    }

    pub fn register(&mut self, id: GeneratedId) -> Option<Register> {
        let sort = self.generated[id.index()].role.register_sort()?;
        if let Some(&known) = self.operands.registers.get(&id) {
            return Some(known);
        }
        let register = self.operands.new_register(sort);
        Some(*self.operands.registers.entry(id).or_insert(register))
    }

    pub fn sort(&self, expr: &Expr) -> Option<program::Sort> {
        expr.sort(&self.operands.tables)
    }

    pub fn expr(&mut self, term: &Term) -> Option<Expr> {
        self.unchecked(term).filter(|expr| self.sort(expr).is_some())
    }

    pub fn constraint(&mut self, term: &Term) -> Option<Expr> {
        self.unchecked(term).filter(|expr| self.sort(expr).is_some_and(program::Sort::is_condition))
    }

    /// A search variable or a power is any number to the machine, even where the goal takes it for an integer.
    pub fn integer(&mut self, term: &Term) -> Option<Expr> {
        let expr = self.unchecked(term)?;
        let is_loose = self.sort(&expr)? == program::Sort::FLOAT && term.traits().sort == Sort::Int;
        Some(if is_loose { Expr::apply(Op::Function(Function::Round), [expr]) } else { expr })
    }

    /// As one variable of the solver.
    pub fn variable(&mut self, term: &Term) -> Option<Expr> {
        self.decision(term, Base::Variable)
    }

    pub fn variables(&mut self, list: &Term) -> Option<Expr> {
        let is_variables = |sort: program::Sort| sort.is_list && matches!(sort.base, Base::Int | Base::Variable);
        match self.unchecked(list).filter(|expr| self.sort(expr).is_some_and(is_variables)) {
            None if list.is_list() => {
                Some(Expr::Apply(Op::List, list.members().map(|it| self.variable(&it)).collect::<Option<_>>()?))
            }
            whole => whole,
        }
    }

    /// What the machine cannot make of its variables, the model does.
    fn decision(&mut self, term: &Term, most: Base) -> Option<Expr> {
        let fits = |sort: program::Sort| !sort.is_list && sort.base <= most;
        if let Some(expr) = self.integer(term).filter(|expr| self.sort(expr).is_some_and(fits)) {
            return Some(expr);
        }
        let traits = term.traits();
        (traits.sort.is_integral() && !traits.is_foreign && !traits.is_partial).then_some(())?;
        if traits.is_run_time() {
            let (copies, generated) = (self.copies.as_mut()?, self.generated);
            term.for_each_generated(&mut |id| copies.extend(generated[id.index()].role.register_sort().map(|_| id)));
        }
        self.operands.part(term).map(Expr::Variable)
    }

    fn all(&mut self, terms: &[Term]) -> Option<Vec<Expr>> {
        terms.iter().map(|term| self.unchecked(term)).collect()
    }

    fn integers(&mut self, terms: &[Term]) -> Option<Vec<Expr>> {
        terms.iter().map(|term| self.integer(term)).collect()
    }

    fn unchecked(&mut self, term: &Term) -> Option<Expr> {
        check_stack(Span::NONE).ok()?;
        let (term, traits) = (term.untyped(), term.untyped().traits());
        match term.value() {
            Some(Value::Float(value)) => return Some(Expr::Float(value)),
            Some(Value::Set(set)) => {
                return Some(Expr::Set(set.members.ranges().iter().map(|&it| it.into()).collect()));
            }
            Some(value) => return value.as_int().map(Expr::Int),
            None if term.is_list() => return self.list(term),
            None => {}
        }
        if traits.has_variable && !traits.is_run_time() && !traits.is_partial && !is_made_of_atoms(term) {
            return traits.sort.is_integral().then(|| self.operands.part(term))?.map(Expr::Variable);
        }
        match term.as_compound() {
            Some(compound) => self.compound(compound, term),
            None if term.is_item() || term.as_generated().is_some() => {
                let bound = self.iterators.iter().rfind(|(id, _)| *id == term.as_generated()).map(|it| it.1);
                bound.or_else(|| self.register(term.as_generated()?)).map(Expr::Register)
            }
            None => None,
        }
    }

    fn list(&mut self, list: &Term) -> Option<Expr> {
        if let Term::Array(array, 0) = list
            && let Some(register) = array.register()
        {
            return self.unchecked(register);
        }
        match self.operands.table(list) {
            Some(table) => Some(Expr::Table(table)),
            None => Some(Expr::Apply(Op::List, self.integers(&list.members().collect::<Vec<_>>())?)),
        }
    }

    fn compound(&mut self, compound: &Compound, term: &Term) -> Option<Expr> {
        Some(match (compound.functor, &compound.arguments[..]) {
            (Functor::Unary(UnaryOp::Plus), [operand]) => self.unchecked(operand)?,
            (Functor::Unary(UnaryOp::Minus), operand) => {
                Expr::Apply(Op::Unary(UnaryOperator::Negate), self.all(operand)?)
            }
            (Functor::Unary(UnaryOp::Not), [operand]) => not(self.unchecked(operand)?),
            (Functor::Binary(operator), [left, right]) => self.binary(operator, left, right)?,
            (Functor::If, parts) => Expr::Apply(Op::If, self.all(parts)?),
            (Functor::Access, [list, indices @ ..]) if list.is_list() => self.access(list, indices)?,
            (Functor::Run(Op::Read(read)), [subject, rank @ ..]) => {
                let most =
                    if matches!(read, Read::Min | Read::Max | Read::Value) { Base::Linear } else { Base::Variable };
                Expr::Apply(Op::Read(read), [vec![self.decision(subject, most)?], self.integers(rank)?].concat())
            }
            (Functor::Run(op @ (Op::Entry | Op::Random | Op::Within)), arguments) => {
                Expr::Apply(op, self.integers(arguments)?)
            }
            (Functor::Run(op), arguments) => Expr::Apply(op, self.all(arguments)?),
            (Functor::Stored(name), [default, indices @ ..]) => {
                let key = StateKey { name: name.to_string(), indices: self.integers(indices)? };
                Expr::Stored(key, Box::new(self.unchecked(default)?))
            }
            (Functor::Loop, _) => {
                let (outer, (body, generators)) = (self.iterators.len(), term.as_comprehension()?);
                let list = self.comprehension(body, generators);
                self.iterators.truncate(outer);
                list?
            }
            _ => return None,
        })
    }

    fn comprehension(&mut self, body: &Term, written: &[Generator]) -> Option<Expr> {
        let mut generators = Vec::new();
        for [iterator, source, filter] in written {
            let (source, register) = (self.unchecked(source)?, self.operands.new_register(program::Sort::INT));
            self.iterators.push((iterator.as_generated(), register));
            let filter = if matches!(filter, Term::Bool(true)) { None } else { Some(self.unchecked(filter)?) };
            generators.push(program::Generator { register, source, filter });
        }
        let body = self.integer(body)?;
        Some(match &generators[..] {
            [only @ program::Generator { filter: None, source: Expr::Register(_) | Expr::Apply(..), .. }]
                if body == Expr::Register(only.register) && self.sort(&only.source)? == program::Sort::INTS =>
            {
                only.source.clone()
            }
            _ => Expr::Loop(Box::new(Loop { generators, body })),
        })
    }

    fn access(&mut self, list: &Term, indices: &[Term]) -> Option<Expr> {
        let (members, mut indices) = (self.list(list)?, self.integers(indices)?);
        let index = match list {
            Term::Array(array, 0) if indices.len() > 1 => {
                let mut position = Expr::Int(0);
                for (index, set) in indices.into_iter().zip(&array.index_sets) {
                    let (low, high) = set.members.bounds();
                    let within = Expr::apply(Op::Within, [index, Expr::Int(low), Expr::Int(high)]);
                    let rows = arithmetic(position, BinaryOperator::Multiply, Expr::Int(high - low + 1));
                    position = arithmetic(rows, BinaryOperator::Add, shifted(within, -low));
                }
                shifted(position, 1)
            }
            _ if matches!(members, Expr::Table(_)) => indices.pop()?,
            _ => shifted(indices.pop()?, 1 - first_index(list)),
        };
        Some(Expr::apply(Op::Entry, [members, index]))
    }

    fn binary(&mut self, operator: BinaryOp, left: &Term, right: &Term) -> Option<Expr> {
        use BinaryOp::*;
        if matches!(operator, And | Or) {
            let mut parts = Vec::new();
            for side in [left, right] {
                side.operands_of(operator).try_for_each(|it| self.unchecked(it).map(|part| parts.push(part)))?;
            }
            return Some(Expr::joined(if operator == And { Op::All } else { Op::Any }, parts));
        }
        let is_on_integers =
            matches!(operator, In | Range | RangeExcludingLow | RangeExcludingHigh | RangeExcludingBoth);
        let lower = if is_on_integers { Self::integer } else { Self::unchecked };
        let (left, right) = (lower(self, left)?, lower(self, right)?);
        let is_empty = |set| Expr::apply(Op::Card, [set]).compare(Relation::Equal, Expr::Int(0));
        let without = |left: &Expr, right: &Expr| Expr::apply(Op::Difference, [left.clone(), right.clone()]);
        Some(match operator {
            Implies => Expr::joined(Op::Any, vec![not(left), right]),
            ImpliedBy => Expr::joined(Op::Any, vec![left, not(right)]),
            Equivalent | Equal | Xor | NotEqual if [&left, &right].iter().any(|it| self.is_formula(it)) => {
                let right = if matches!(operator, Equivalent | Equal) { right } else { not(right) };
                let cases = [[not(left.clone()), right.clone()], [left, not(right)]];
                Expr::joined(Op::All, cases.map(|case| Expr::joined(Op::Any, case.into())).into())
            }
            In if self.sort(&right)?.is_list => Expr::apply(Op::In, [left, Expr::apply(Op::SetOf, [right])]),
            In => Expr::apply(Op::In, [left, right]),
            Subset => is_empty(without(&left, &right)),
            Superset => is_empty(without(&right, &left)),
            Union => Expr::apply(Op::Union, [left, right]),
            Intersect => Expr::apply(Op::Intersect, [left, right]),
            Diff => without(&left, &right),
            SymDiff => Expr::apply(Op::Union, [without(&left, &right), without(&right, &left)]),
            Range | RangeExcludingLow | RangeExcludingHigh | RangeExcludingBoth => {
                let low = shifted(left, matches!(operator, RangeExcludingLow | RangeExcludingBoth).into());
                let high = shifted(right, -i64::from(matches!(operator, RangeExcludingHigh | RangeExcludingBoth)));
                Expr::apply(Op::Range, [low, high])
            }
            Default => Expr::apply(Op::If, [left.clone().compare(Relation::Equal, left.clone()), left, right]),
            Add => arithmetic(left, BinaryOperator::Add, right),
            Subtract => arithmetic(left, BinaryOperator::Subtract, right),
            Multiply => arithmetic(left, BinaryOperator::Multiply, right),
            Divide => arithmetic(left, BinaryOperator::Divide, right),
            Div => arithmetic(left, BinaryOperator::Quotient, right),
            Mod => arithmetic(left, BinaryOperator::Remainder, right),
            Power => arithmetic(left, BinaryOperator::Power, right),
            _ => left.compare(relation(operator)?, right),
        })
    }

    fn is_formula(&self, expr: &Expr) -> bool {
        self.sort(expr).is_some_and(|sort| sort.base == Base::Constraint && !sort.is_list)
    }
}

/// The variables of a labelling in which nothing else depends on the search, if they do.
pub fn labelled_list(search: &Term) -> Option<&Term> {
    let (Functor::Named(name), [list, orders @ ..]) = search.parts()? else { return None };
    let is_labelling = matches!(name.as_str(), "int_search" | "bool_search") && list.traits().is_run_time();
    (is_labelling && orders.iter().all(|it| it.traits().is_fixed())).then_some(list)
}

/// The expressions of the model that the search's machine sees in these terms, each once.
pub fn subjects<'t>(terms: impl IntoIterator<Item = &'t Term>, generated: &[Generated]) -> Vec<Term> {
    let mut operands = Operands::default();
    terms.into_iter().for_each(|term| _ = Lowering::new(&mut operands, generated, false).unchecked(term));
    let parts =
        operands.parts.into_iter().filter_map(|part| if let Operand::Term(term) = part { Some(term) } else { None });
    let all = parts.flat_map(|part| if part.is_list() { part.members().collect() } else { vec![part] });
    let mut seen = FxHashSet::default();
    all.filter(|it| it.traits().has_variable && it.text().is_ok_and(|text| seen.insert(text))).collect()
}

fn relation(operator: BinaryOp) -> Option<Relation> {
    Some(match operator {
        BinaryOp::Equal | BinaryOp::Equivalent => Relation::Equal,
        BinaryOp::NotEqual | BinaryOp::Xor => Relation::Different,
        BinaryOp::Less => Relation::Less,
        BinaryOp::LessEqual => Relation::AtMost,
        BinaryOp::Greater => Relation::Greater,
        BinaryOp::GreaterEqual => Relation::AtLeast,
        _ => return None,
    })
}

/// Whether the machine has a better form of a constraint than a Boolean of the model's.
fn is_made_of_atoms(constraint: &Term) -> bool {
    match constraint.as_compound().map(|it| it.functor) {
        Some(Functor::Unary(UnaryOp::Not) | Functor::Binary(BinaryOp::And | BinaryOp::Or)) => true,
        Some(_) => comparison(constraint).is_some_and(|(left, _, right)| left.number().or(right.number()).is_some()),
        None => false,
    }
}

fn not(condition: Expr) -> Expr {
    Expr::apply(Op::Unary(UnaryOperator::Not), [condition])
}

fn arithmetic(left: Expr, operator: BinaryOperator, right: Expr) -> Expr {
    match (&left, operator) {
        (Expr::Int(0), BinaryOperator::Add) => right,
        (Expr::Int(0), BinaryOperator::Multiply) if matches!(right, Expr::Int(_)) => left,
        _ => Expr::apply(Op::Binary(operator), [left, right]),
    }
}

fn shifted(integer: Expr, offset: i64) -> Expr {
    if offset == 0 { integer } else { arithmetic(integer, BinaryOperator::Add, Expr::Int(offset)) }
}
