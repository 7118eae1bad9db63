//! Lists and arrays: their members, access, and the functions that only rearrange them.

use std::rc::Rc;

use crate::eval::{Ordinal, Set, Value};
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::terms::{Array, Compound, Functor, Sort, Term, Traits};
use crate::int_set::IntSet;
use crate::syntax::ast::{Expr, Name};

impl Machine<'_> {
    /// The members of a list, an array or a fixed set, as they stand.
    pub fn members(&mut self, list: &Term) -> Evaluation<Vec<Term>> {
        let (mut members, mut rest) = (Vec::new(), self.follow(list));
        loop {
            if let Some((head, tail)) = rest.uncons() {
                self.spend(1)?;
                members.push(head);
                rest = self.follow(&tail);
            } else if rest.is_list() {
                return Ok(members);
            } else {
                let settled = self.settle(&rest)?.ok_or(Stuck::Undefined)?;
                if settled.traits().is_run_time_collection() {
                    return Err(Stuck::RunTimeList(self.resolve(list)?));
                }
                rest = match self.as_list(settled.clone())? {
                    Some(list) => list,
                    None => return Err(self.evaluate(&settled).err().unwrap_or(Stuck::NotAValue(settled))),
                };
            }
        }
    }

    /// The term as a list, if it is one or has one as its value.
    fn list_operand(&mut self, term: &Term) -> Evaluation<Option<Term>> {
        let term = self.follow(term);
        if term.is_list() {
            return Ok(Some(term));
        }
        // Whatever it reads would be read again by the evaluation that follows.
        let outer = self.test.replace("this expression");
        let settled = self.deferring(|machine| machine.settle(&term));
        self.test = outer;
        match settled {
            Err(_) if std::mem::take(&mut self.test_needs_solver) => Ok(None),
            settled => Ok(settled?.filter(Term::is_list)),
        }
    }

    /// `List[Index]` with a fixed index, or with a run-time index if the members are no values. An array knows its own
    /// index sets, so it is left to `access`.
    pub fn select_member(&mut self, list: &Term, index: &Term) -> Evaluation<Option<Term>> {
        let Some(mut rest) = self.list_operand(list)?.filter(|it| !matches!(it, Term::Array(_, 0))) else {
            return Ok(None);
        };
        let known = self.evaluate_later(index)?;
        let Some(index) = known.as_ref().and_then(Term::number) else {
            let first = rest.uncons().map(|(first, _)| self.follow(&first));
            let is_data = |it: Term| it.is_list() || matches!(self.evaluate_later(&it), Err(Stuck::NotAValue(_)));
            if !known.is_some_and(|it| it.traits().is_run_time_value()) || !first.is_some_and(is_data) {
                return Ok(None);
            }
            let place = self.evaluate(index)?;
            return self.member_at(&rest, &place).map(Some);
        };
        let whole = rest.clone();
        for position in 1..=index {
            let Some((head, tail)) = rest.uncons() else { break };
            if position == index {
                self.spend(index as u64 / 8)?;
                return Ok(Some(head));
            }
            rest = self.follow(&tail);
        }
        self.members(&rest)?;
        self.bad_access = Some((whole, vec![index]));
        Err(Stuck::Undefined)
    }

    pub fn concatenate(&mut self, front: &Term, back: &Term) -> Evaluation<Option<Term>> {
        let (Some(front), Some(back)) = (self.list_operand(front)?, self.list_operand(back)?) else { return Ok(None) };
        let mut members = self.members(&front)?;
        members.extend(self.members(&back)?);
        self.spend(members.len() as u64)?;
        Ok(Some(Term::list(members)))
    }

    /// These keep the members as they are, so that `row(m, 1)` is a list of the very elements of `m`.
    pub fn list_function(&mut self, name: Name, arguments: &[Term]) -> Evaluation<Option<Term>> {
        if let ("sort_by", [list, keys], false) = (name.as_str(), arguments, self.is_models_own(name, 2)) {
            return self.structures_sorted_by(list, keys);
        }
        let is_known =
            matches!((name.as_str(), arguments.len()), ("length" | "array1d" | "reverse", 1) | ("row" | "col", 2));
        if !is_known || self.is_models_own(name, arguments.len()) {
            return Ok(None);
        }
        let Some(list) = self.list_operand(&arguments[0])? else { return Ok(None) };
        Ok(match (name.as_str(), &list) {
            ("length", Term::Array(array, skipped)) => Some(Term::Int(i64::from(array.length - skipped))),
            ("length", _) => Some(Term::Int(self.members(&list)?.len() as i64)),
            ("array1d", _) => Some(Term::list(self.members(&list)?)),
            ("reverse", Term::Array(array, 0)) if array.index_sets.len() != 1 => None,
            ("reverse", Term::Array(array, 0)) => {
                let backwards = self.members(&list)?.into_iter().rev().collect();
                Some(self.reindexed(backwards, &array.index_sets[0])?)
            }
            ("reverse", _) => Some(Term::list(self.members(&list)?.into_iter().rev())),
            (_, Term::Array(matrix, 0)) if let [rows, columns] = &matrix.index_sets[..] => {
                let (is_row, along) = if name == "row" { (true, columns) } else { (false, rows) };
                let Some(index) = self.peek(&arguments[1])?.filter(|it| !it.traits().has_variable) else {
                    return Ok(None);
                };
                let Some(fixed) = index.number() else {
                    let index = self.name(index)?;
                    let element = |other: Value| {
                        let (index, other) = (index.clone(), Term::from_value(&other));
                        Term::structure(
                            Functor::Access,
                            [list.clone()].into_iter().chain(if is_row { [index, other] } else { [other, index] }),
                        )
                    };
                    let line = self.evaluate_all(&along.values().map(element).collect::<Vec<_>>())?;
                    return self.reindexed(line, along).map(Some);
                };
                let position = |other| matrix.position(if is_row { [fixed, other] } else { [other, fixed] });
                let line: Option<_> =
                    along.members.iter().map(|it| Some(Array::element(matrix, position(it)?))).collect();
                Some(self.reindexed(line.ok_or(Stuck::Undefined)?, along)?)
            }
            _ => None,
        })
    }

    /// `None` if the members are values, which MiniZinc's `sort_by` takes.
    fn structures_sorted_by(&mut self, list: &Term, keys: &Term) -> Evaluation<Option<Term>> {
        if !matches!(self.evaluate_later(list), Err(Stuck::NotAValue(_))) {
            return Ok(None);
        }
        let Some(list) = self.settle(list)?.filter(Term::is_list) else { return Ok(None) };
        let (members, keys) = (self.members(&list)?, self.evaluate(keys)?);
        let list = Term::list(members.clone());
        let places = Term::evaluated_list((1..=members.len() as i64).map(Term::Int).collect::<Vec<_>>());
        let order = self.evaluate(&Term::named("sort_by", [places, keys]))?;
        if order.traits().is_fixed() {
            let sorted = order.members().filter_map(|place| members.get(place.number()? as usize - 1).cloned());
            return Ok(Some(Term::list(sorted.collect::<Vec<_>>())));
        }
        let ((element, _), (place, source)) = (self.mapping_of(&list)?, self.mapping_of(&order)?);
        let domain = self.declared().values(&source);
        let iterator = self.iterator(domain)?;
        let sorted = Term::comprehension(element.at(&place.at(&iterator)?)?, [[iterator, source, Term::Bool(true)]]);
        Ok(Some(self.name_list(&sorted)?))
    }

    pub fn reindexed(&mut self, elements: Vec<Term>, index_set: &Set) -> Evaluation<Term> {
        self.spend(elements.len() as u64)?;
        let list = Term::evaluated_list(elements.iter().cloned());
        if elements.is_empty() || *index_set == from_one(elements.len()) {
            return Ok(list);
        }
        let site = self.context.site;
        let expr = Expr::call("array1d", vec![index_set.to_expr(site), list.to_expr(site)?], site);
        let traits = Traits { sort: elements[0].traits().sort, ..list.traits() };
        let (index_sets, length) = (vec![index_set.clone()], elements.len() as u32);
        Ok(Term::Array(
            Rc::new(Array { expr, index_sets, length, elements: Some(elements), traits, parts: vec![list] }),
            0,
        ))
    }

    /// The index sets of a list or an array.
    pub fn index_sets(&mut self, list: &Term) -> Evaluation<Vec<Set>> {
        match list {
            Term::Array(array, 0) => Ok(array.index_sets.clone()),
            _ => Ok(vec![from_one(self.members(list)?.len())]),
        }
    }

    pub fn access(&mut self, compound: &Compound) -> Evaluation<Term> {
        let arguments = self.evaluate_all(&compound.arguments)?;
        let (array, indices) = (&arguments[0], &arguments[1..]);
        if let (Sort::Sequence, [place]) = (array.traits().sort, indices)
            && place.traits().sort.is_integral()
            && !place.traits().has_variable
        {
            return self.member_at(array, place);
        }
        let is_integer = |index: &Term| matches!(index.traits().sort, Sort::Int | Sort::Bool);
        let index_sets = if array.is_list() { self.index_sets(array)? } else { Vec::new() };
        if index_sets.len() != indices.len() || !indices.iter().all(is_integer) {
            let arguments: Vec<Term> = arguments.iter().map(|it| self.plain(it)).collect::<Result<_, _>>()?;
            let expr = compound.evaluated(Sort::Other, true, arguments.iter().cloned()).to_expr(self.context.site)?;
            return self.term_of_expr(expr, arguments);
        }
        let sort = array.uncons().ok_or(Stuck::Undefined)?.0.traits().sort;
        if let Some(numbers) = indices.iter().map(Term::number).collect::<Option<Vec<i64>>>() {
            let element = match array {
                Term::Array(array, 0) => {
                    array.position(numbers.iter().copied()).map(|position| Array::element(array, position))
                }
                _ => usize::try_from(numbers[0].saturating_sub(1))
                    .ok()
                    .and_then(|position| array.members().nth(position)),
            };
            if element.is_none() {
                self.bad_access = Some((array.clone(), numbers));
            }
            return element.or((sort == Sort::Bool).then_some(Term::Bool(false))).ok_or(Stuck::Undefined);
        }
        let mut is_partial = false;
        for (index, set) in indices.iter().zip(&index_sets) {
            is_partial |= !self.domain_of(index)?.is_subset(&set.members);
        }
        Ok(compound.evaluated(sort, is_partial, arguments))
    }
}

pub fn from_one(length: usize) -> Set {
    Set { members: IntSet::range(1, length as i64), ordinal: Ordinal::Int }
}
