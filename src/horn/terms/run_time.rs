//! The terms that the search evaluates: operations of its machine, and comprehensions.
//!
//! A list of unknown length is a comprehension `[element | ITEM in source]`, whose source is a list of integers. The
//! element may be any term, so a list of decision variables is kept as the list of their indices.

use clpzinc_solver_core::search::program::{Function, Op, Read};
use clpzinc_solver_core::search::{BinaryOperator, Relation, UnaryOperator};

use super::term::{Arguments, Compound, Functor, Scope, State, SymbolKind, Term};
use super::traits::{Sort, Traits};
use crate::diagnostics::{Result, Span, check_stack};
use crate::eval::{Ordinal, Value};
use crate::int_set::IntSet;
use crate::syntax::ast::{BinaryOp, Expr, Name, UnaryOp};

/// `iterator in source where filter`.
pub type Generator = [Term; 3];

impl Traits {
    /// Those of an operation, from those of its arguments.
    fn of_operation(functor: Functor, sort: Sort, arguments: &[Term]) -> Traits {
        let traits = Traits::of(sort, arguments.iter().map(Term::traits));
        let foreign = Traits { has_register: true, is_foreign: true, ..traits };
        let read = Traits { has_read: true, has_variable: false, ..foreign };
        match functor {
            Functor::Run(Op::Function(Function::Rank | Function::OfRank)) => foreign,
            Functor::Run(Op::Read(Read::Nth | Read::Solution) | Op::Random) => read.partial_if(true),
            Functor::Run(Op::Read(_)) | Functor::Stored(_) => read,
            Functor::Run(Op::Statistic(_) | Op::Recall) => Traits { has_search_value: true, ..foreign },
            Functor::Run(Op::Tail | Op::Within | Op::Unary(UnaryOperator::Luby)) => foreign.partial_if(true),
            Functor::Run(op) => {
                let is_written = arguments.first().is_some_and(|list| list.uncons().is_some());
                let is_partial = match op {
                    Op::Least | Op::Greatest | Op::ArgMin | Op::ArgMax => !is_written,
                    _ => matches!(op, Op::Entry | Op::Function(_) | Op::Binary(BinaryOperator::Power)),
                };
                Traits { has_register: true, ..traits }.partial_if(is_partial)
            }
            Functor::Loop => foreign,
            _ => traits,
        }
    }
}

impl Term {
    /// An expression over evaluated arguments.
    pub fn evaluated(functor: Functor, sort: Sort, arguments: impl IntoIterator<Item = Term>) -> Term {
        let arguments: Arguments = arguments.into_iter().collect();
        let traits = Traits::of_operation(functor, sort, &arguments);
        Term::compound(functor, arguments, State::Evaluated(traits), Scope::Library, Span::NONE)
    }

    pub fn run(op: Op, sort: Sort, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::evaluated(Functor::Run(op), sort, arguments)
    }

    /// A comparison, a connective or an operation on integers.
    pub fn binary(left: Term, operator: BinaryOp, right: Term) -> Term {
        let functor = Functor::Binary(operator);
        let sort = match operator {
            _ if functor.is_condition() => Sort::Bool,
            BinaryOp::Range => Sort::Set,
            _ => Sort::Int,
        };
        Term::evaluated(functor, sort, [left, right])
    }

    pub fn negation(self) -> Term {
        Term::evaluated(Functor::Unary(UnaryOp::Not), Sort::Bool, [self])
    }

    /// The conjunction or the disjunction of these constraints, as a balanced tree.
    pub fn joined(operator: BinaryOp, parts: &[Term]) -> Term {
        match parts {
            [] => Term::Bool(operator == BinaryOp::And),
            [only] => only.clone(),
            _ => {
                let (front, back) = parts.split_at(parts.len() / 2);
                Term::binary(Term::joined(operator, front), operator, Term::joined(operator, back))
            }
        }
    }

    /// The operands of a nest of one operator, from left to right. Any other term is its one operand.
    pub fn operands_of(&self, operator: BinaryOp) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                let term = pending.pop()?;
                match term.as_compound().filter(|it| it.functor == Functor::Binary(operator)) {
                    Some(nest) => pending.extend(nest.arguments.iter().rev()),
                    None => return Some(term),
                }
            }
        })
    }

    /// An integer plus a number.
    pub fn plus(self, number: i64) -> Term {
        match self {
            _ if number == 0 => self,
            Term::Int(own) => Term::Int(own.saturating_add(number)),
            _ => Term::binary(self, BinaryOp::Add, Term::Int(number)),
        }
    }

    pub fn set(members: IntSet) -> Term {
        Term::from_value(&Value::set(members, Ordinal::Int))
    }

    /// An integer as the Boolean or the case of an enum that it stands for.
    pub fn typed_as(self, ordinal: &Ordinal) -> Term {
        match ordinal {
            Ordinal::Int => self,
            Ordinal::Bool => Term::run(Op::Compare(Relation::Different), Sort::Bool, [self, Term::Int(0)]),
            Ordinal::Enum(enumeration) => {
                let name = Expr::identifier(enumeration.name, Span::NONE);
                let traits = Traits::fixed(Sort::Other);
                let cases = Term::symbol(name, SymbolKind::Model(enumeration.name), traits, Vec::new());
                Term::evaluated(Functor::Named(Name::new("to_enum")), Sort::Int, [cases, self])
            }
        }
    }

    /// The term without any conversion between integers, Booleans and enums around it.
    pub fn untyped(&self) -> &Term {
        let Some(compound) = self.as_compound() else { return self };
        match (compound.functor, &compound.arguments[..]) {
            (Functor::Run(Op::Compare(_)), [inner, _]) => inner.untyped(),
            (Functor::Named(name), [_, inner]) if name == "to_enum" && !inner.traits().has_variable => inner.untyped(),
            (Functor::Named(name), [inner]) if matches!(name.as_str(), "bool2int" | "enum2int") => inner.untyped(),
            _ => self,
        }
    }

    /// What stands for a member of the source in the element of a list.
    pub fn item() -> Term {
        let traits = Traits { has_register: true, is_foreign: true, ..Traits::fixed(Sort::Int) };
        Term::symbol(Expr::identifier("item", Span::NONE), SymbolKind::Item, traits, Vec::new())
    }

    pub fn is_item(&self) -> bool {
        matches!(self, Term::Symbol(symbol) if symbol.kind == SymbolKind::Item)
    }

    pub fn comprehension(body: Term, generators: impl IntoIterator<Item = Generator>) -> Term {
        Term::evaluated(Functor::Loop, Sort::Sequence, [body].into_iter().chain(generators.into_iter().flatten()))
    }

    pub fn as_comprehension(&self) -> Option<(&Term, &[Generator])> {
        let (body, generators) =
            self.as_compound().filter(|it| it.functor == Functor::Loop)?.arguments.split_first()?;
        Some((body, generators.as_chunks().0))
    }

    /// `[element | ITEM in source]`.
    pub fn mapping(element: Term, source: Term) -> Term {
        Term::comprehension(element, [[Term::item(), source, Term::Bool(true)]])
    }

    /// The element and the source of a [`mapping`](Term::mapping).
    pub fn as_mapping(&self) -> Option<(&Term, &Term)> {
        match self.as_comprehension()? {
            (element, [[iterator, source, _]]) if iterator.is_item() => Some((element, source)),
            _ => None,
        }
    }

    /// An element, at one member of its source.
    pub fn at(&self, member: &Term) -> Result<Term> {
        self.replace(&mut |part| {
            Ok(match part.as_mapping() {
                Some((element, source)) => Some(Term::mapping(element.clone(), source.at(member)?)),
                None => part.is_item().then(|| member.clone()),
            })
        })
    }

    /// Whether it is known without the search, and has no logical variable.
    pub fn is_static(&self) -> bool {
        self.youngest().is_none() && !self.has_run_time_part(&mut |_| true)
    }

    /// Whether it is part of an element, and so has no value by itself.
    pub fn has_free_item(&self) -> bool {
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            match term.as_mapping() {
                Some((_, source)) => pending.push(source),
                None if term.is_item() => return true,
                None => pending.extend(term.run_time_arguments()),
            }
        }
        false
    }

    /// Whether any part that depends on the search passes the test. The parts of structures count too.
    pub fn has_run_time_part(&self, test: &mut dyn FnMut(&Term) -> bool) -> bool {
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            if term.traits().is_run_time() && test(term) {
                return true;
            }
            pending.extend(term.run_time_arguments());
        }
        false
    }

    /// Its arguments, unless it is sure that none depends on the search.
    fn run_time_arguments(&self) -> &[Term] {
        match self.as_compound() {
            Some(Compound { state: State::Evaluated(traits), .. }) if !traits.is_run_time() => &[],
            Some(compound) => &compound.arguments,
            None => &[],
        }
    }

    /// Replaces the outermost run-time parts for which `change` gives something.
    pub fn replace(&self, change: &mut dyn FnMut(&Term) -> Result<Option<Term>>) -> Result<Term> {
        check_stack(Span::NONE)?;
        if self.traits().is_run_time()
            && let Some(changed) = change(self)?
        {
            return Ok(changed);
        }
        match (self.as_compound(), self.run_time_arguments()) {
            (Some(compound), arguments @ [_, ..]) => {
                Ok(compound.with_arguments(arguments.iter().map(|it| it.replace(change)).collect::<Result<_>>()?))
            }
            _ => Ok(self.clone()),
        }
    }
}

impl Compound {
    /// The same structure or operation over other arguments.
    pub fn with_arguments(&self, arguments: Arguments) -> Term {
        let State::Evaluated(old) = self.state else {
            return Term::compound(self.functor, arguments, self.state, self.scope, self.span);
        };
        let mut traits = Traits::of_operation(self.functor, old.sort, &arguments);
        traits.has_variable |= old.has_variable && matches!(self.functor, Functor::Named(_));
        let was_partial_itself = old.is_partial && !self.arguments.iter().any(|it| it.traits().is_partial);
        let may_be_partial_itself = match self.functor {
            Functor::Binary(operator) => !matches!(operator, BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply),
            functor => matches!(functor, Functor::Access | Functor::Named(_)),
        };
        let state =
            State::Evaluated(traits.partial_if(was_partial_itself || (old.is_partial && may_be_partial_itself)));
        Term::compound(self.functor, arguments, state, self.scope, self.span)
    }
}
