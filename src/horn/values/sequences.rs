//! Lists that the search works out or goes through, each as an element and the source of its item.

use std::rc::Rc;

use clpzinc_solver_core::search::program::{self, Function, Op};

use super::arrays::from_one;
use crate::diagnostics::Result;
use crate::eval::{Ordinal, Value};
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::shapes::{Family, select, split_list};
use crate::horn::terms::{Array, Functor, Generator, Sort, Term, Traits};
use crate::horn::tree::Role;
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};
use crate::syntax::ast::BinaryOp;

/// A source as a list, if it is a set.
pub fn listed(source: Term) -> Term {
    if source.traits().sort == Sort::Set { Term::mapping(Term::item(), source) } else { source }
}

/// The range of a source that is one, and is known at compile time.
pub fn fixed_range(source: &Term) -> Option<(i64, i64)> {
    match source.value()? {
        Value::Set(set) if set.members.is_range() => set.members.min().zip(set.members.max()),
        _ => None,
    }
}

impl Machine<'_> {
    pub fn iterator(&mut self, domain: IntSet) -> Result<Term> {
        let (id, register) = self.generate("item", Role::Register(program::Sort::INT), domain)?;
        let traits = Traits { is_foreign: true, ..register.traits() };
        Ok(self.symbol_of(id, traits, Vec::new()))
    }

    /// The element and the source of a settled list or set of any kind.
    pub fn mapping_of(&mut self, list: &Term) -> Evaluation<(Term, Term)> {
        if let Some((element, source)) = list.as_mapping().filter(|(element, _)| !element.traits().has_read) {
            return Ok((element.clone(), source.clone()));
        }
        if let Some((body, generators)) = list.as_comprehension() {
            return self.separate(body, generators);
        }
        if list.traits().sort == Sort::Set && !list.traits().has_variable {
            return Ok((Term::item().typed_as(&self.declared().ordinal(list)), list.clone()));
        }
        let whole = self.resolve(list)?;
        if matches!(whole, Term::Array(_, 0))
            && let Some((element, indices)) = select(&whole)
        {
            return Ok((element, Term::set(indices)));
        }
        let (front, rest) = split_list(&whole).ok_or_else(|| Stuck::NotAValue(whole.clone()))?;
        self.spend(front.len() as u64)?;
        let front: Option<Vec<Term>> = front.iter().map(|member| self.settle(member)).collect::<Result<_>>()?;
        let front = front.ok_or(Stuck::Undefined)?.into_iter();
        let Some((element, source)) = rest else {
            let (element, indices) = select(&Term::list(front)).ok_or_else(|| self.unlike_members(list))?;
            return Ok((element, Term::set(indices)));
        };
        let whole = front.rfold(Term::mapping(element, listed(source)), |tail, head| Term::cons(head, tail));
        let joined = self.concatenation(&[whole])?;
        self.mapping_of(&joined)
    }

    fn unlike_members(&self, list: &Term) -> Stuck {
        let error = self.error(format!("the search cannot pick among the members of `{}`", self.show(list)));
        error.with_note("they must be numbers, sets, decision variables, or compounds of one form over those").into()
    }

    /// Of lists and mappings.
    pub fn concatenation(&mut self, lists: &[Term]) -> Evaluation<Term> {
        let family = Family::of_lists(lists, &mut self.declared()).ok_or_else(|| self.unlike_members(&lists[0]))?;
        let sources: Option<Vec<Term>> = lists.iter().map(|list| family.source_of(list)).collect();
        let source =
            sources.and_then(|all| all.into_iter().reduce(|a, b| Term::run(Op::Concat, Sort::Sequence, [a, b])));
        Ok(Term::mapping(family.element, source.ok_or_else(|| self.unlike_members(&lists[0]))?))
    }

    /// The first list if a test holds, and else the second.
    pub fn either_list(&mut self, test: Term, lists: [Term; 2]) -> Evaluation<Term> {
        let mut as_mapping = |list: &Term| -> Evaluation<Term> {
            if list.is_list() {
                return Ok(list.clone());
            }
            self.deferring(|machine| machine.mapping_of(list))
                .map(|(element, source)| Term::mapping(element, listed(source)))
        };
        let lists = [as_mapping(&lists[0])?, as_mapping(&lists[1])?];
        let family = Family::of_lists(&lists, &mut self.declared()).ok_or_else(|| self.unlike_members(&lists[0]))?;
        let (yes, no) = family
            .source_of(&lists[0])
            .zip(family.source_of(&lists[1]))
            .ok_or_else(|| self.unlike_members(&lists[0]))?;
        Ok(Term::mapping(family.element, Term::evaluated(Functor::If, Sort::Sequence, [test, yes, no])))
    }

    /// Splits a comprehension into the numbers that differ among its members, and what is made of them.
    fn separate(&mut self, body: &Term, generators: &[Generator]) -> Evaluation<(Term, Term)> {
        let is_iterator = |part: &Term| generators.iter().any(|[iterator, ..]| iterator.is_identical(part));
        let is_number = |part: &Term| {
            let traits = part.traits();
            let varies =
                traits.has_read || part.has_run_time_part(&mut |it| it.as_compound().is_none() && is_iterator(it));
            varies && traits.sort.is_number() && !traits.has_variable && std::ptr::eq(part, part.untyped())
        };
        let mut numbers: Vec<Term> = Vec::new();
        body.replace(&mut |part| {
            let is_new = is_number(part) && !numbers.iter().any(|known| known.is_identical(part));
            numbers.extend(is_new.then(|| part.clone()));
            Ok(is_number(part).then(|| part.clone()))
        })?;
        let (source, columns) = match self.as_digits(&numbers) {
            Some((packed, digits)) => (Term::comprehension(packed, generators.to_vec()), digits),
            None => self.as_rows(&numbers, generators)?,
        };
        let element = body.replace(&mut |part| {
            let column = numbers.iter().position(|known| known.is_identical(part));
            let ordinal = if part.traits().sort == Sort::Bool { Ordinal::Bool } else { Ordinal::Int };
            Ok(column.map(|column| columns[column].clone().typed_as(&ordinal)))
        })?;
        if element.has_run_time_part(&mut |part| part.traits().has_read) {
            return Err(self
                .error("a list that the search works out cannot have sets or lists that are read as its members")
                .into());
        }
        Ok((element, source))
    }

    /// Bounded integers as the digits of one, and each of them from that one as the item.
    fn as_digits(&mut self, numbers: &[Term]) -> Option<(Term, Vec<Term>)> {
        numbers.iter().all(|number| number.traits().sort.is_integral()).then_some(())?;
        if let [] | [_] = numbers {
            return Some((numbers.first().cloned().unwrap_or(Term::Int(0)), vec![Term::item()]));
        }
        let (mut packed, mut digits, mut unit) = (Term::Int(0), Vec::new(), 1i64);
        for number in numbers {
            let (low, high) = self.declared().values(number).bounds();
            let base = high.checked_sub(low)?.checked_add(1).filter(|_| NEG_INFINITY < low && high < INFINITY)?;
            let own = Term::binary(number.clone().plus(-low), BinaryOp::Multiply, Term::Int(unit));
            packed = Term::binary(packed, BinaryOp::Add, own);
            let above = Term::binary(Term::item(), BinaryOp::Div, Term::Int(unit));
            digits.push(Term::binary(above, BinaryOp::Mod, Term::Int(base)).plus(low));
            unit = unit.checked_mul(base)?;
        }
        Some((packed, digits))
    }

    /// The numbers in one list, one member's after the other's: the numbers of its rows, and each entry of a row.
    fn as_rows(&mut self, numbers: &[Term], generators: &[Generator]) -> Evaluation<(Term, Vec<Term>)> {
        let has_float = numbers.iter().any(|number| number.traits().sort == Sort::Float);
        let (count, sort) = (numbers.len() as i64, if has_float { Sort::Float } else { Sort::Int });
        let column = self.iterator(IntSet::range(1, count))?;
        let columns = [column.clone(), Term::set(IntSet::range(1, count)), Term::Bool(true)];
        let number = Term::evaluated(Functor::Access, sort, [Term::evaluated_list(numbers.to_vec()), column]);
        let all = Term::comprehension(number, [generators, &[columns]].concat());
        let all = if self.is_deferring { all } else { self.register(&all)? };
        let entry = |(number, column): (&Term, i64)| {
            let place = Term::binary(Term::item(), BinaryOp::Multiply, Term::Int(count)).plus(column - count);
            let entry = Term::run(Op::Entry, sort, [all.clone(), place]);
            let is_rounded = has_float && number.traits().sort != Sort::Float;
            if is_rounded { Term::run(Op::Function(Function::Round), Sort::Int, [entry]) } else { entry }
        };
        let length = Term::binary(Term::run(Op::Length, Sort::Int, [all.clone()]), BinaryOp::Div, Term::Int(count));
        Ok((Term::binary(Term::Int(1), BinaryOp::Range, length), numbers.iter().zip(1..).map(entry).collect()))
    }

    /// A run-time list or set as a mapping of a list that needs no work.
    pub fn name_list(&mut self, list: &Term) -> Result<Term> {
        let (element, source) = self.mapping_of(list).map_err(|stuck| self.explain(stuck))?;
        let is_ready = source.as_generated().is_some() || matches!(source.parts(), Some((Functor::Run(Op::Tail), _)));
        let is_ready =
            (is_ready && source.traits().sort == Sort::Sequence && source.traits().is_pure()) || self.is_deferring;
        Ok(Term::mapping(element, if is_ready { listed(source) } else { self.register(&listed(source))? }))
    }

    /// A comprehension of so many numbers as an array whose elements are in a register.
    pub fn name_array(&mut self, list: &Term, sort: Sort, length: u32) -> Result<Term> {
        let register = self.register(list)?;
        let (expr, traits) = (register.to_expr(self.context.site)?, Traits { sort, ..register.traits() });
        let (index_sets, parts) = (vec![from_one(length as usize)], vec![register]);
        Ok(Term::Array(Rc::new(Array { expr, index_sets, length, elements: None, traits, parts }), 0))
    }

    /// The member at a run-time place, which counts from 1.
    pub fn member_at(&mut self, list: &Term, place: &Term) -> Evaluation<Term> {
        let (element, source) = self.mapping_of(list)?;
        let checks_index = matches!(element.parts(), Some((Functor::Access, [_, index])) if index.untyped().is_item());
        let index = match fixed_range(&source) {
            Some((first, _)) if checks_index => place.clone().plus(first - 1),
            _ => Term::run(Op::Entry, Sort::Int, [listed(source), place.clone()]),
        };
        let mut is_drawn = |part: &Term| part.as_compound().is_some_and(|it| it.functor == Functor::Run(Op::Random));
        let stays = element.is_item() || (self.is_guarded && !index.has_run_time_part(&mut is_drawn));
        let index = if stays { index } else { self.name(index)? };
        let member = element.at(&index)?;
        Ok(if checks_index {
            self.evaluate(&Term::structure(Functor::Access, member.parts().into_iter().flat_map(|it| it.1.to_vec())))?
        } else {
            member
        })
    }
}
