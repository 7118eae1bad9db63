//! Terms that one integer tells apart.

use std::cell::OnceCell;
use std::rc::Rc;

use clpzinc_solver_core::search::program::Op;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::{Span, check_stack};
use crate::eval::Ordinal;
use crate::horn::declared::Declared;
use crate::horn::terms::{Array, Compound, Functor, Sort, State, Term};
use crate::int_set::IntSet;
use crate::syntax::ast::BinaryOp;

#[derive(Clone)]
pub struct Family {
    /// The member whose index is the item.
    pub element: Term,
    /// The indices that may occur.
    pub domain: IntSet,
    kind: Kind,
}

#[derive(Clone)]
enum Kind {
    /// Each is its own index.
    Numbers(Ordinal),
    Pool(Rc<Pool>),
    /// Only terms of the form of the element.
    Pattern,
}

/// Terms that are known at compile time.
struct Pool {
    members: Term,
    first: i64,
    indices: OnceCell<FxHashMap<String, i64>>,
}

impl Pool {
    fn index_of(&self, member: &Term) -> Option<i64> {
        let all = || self.members.members().zip(self.first..).filter_map(|(it, index)| Some((it.text().ok()?, index)));
        self.indices.get_or_init(|| all().collect()).get(&member.text().ok()?).copied()
    }
}

impl Family {
    /// Its domain is still empty. Each of the terms may be an element.
    pub fn of(terms: &[Term], declared: &mut Declared<'_>) -> Option<Family> {
        if terms.iter().all(is_number) {
            let ordinal = terms.first().map_or(Ordinal::Int, |first| declared.ordinal(first));
            let is_common = terms.iter().all(|term| declared.ordinal(term) == ordinal);
            let ordinal = if is_common { ordinal } else { Ordinal::Int };
            let element = Term::item().typed_as(&ordinal);
            return Some(Family { element, domain: IntSet::empty(), kind: Kind::Numbers(ordinal) });
        }
        if let Some(array) = common_array(terms) {
            return Family::pool(array);
        }
        let (mut members, mut seen) = (Vec::new(), FxHashSet::default());
        if terms.iter().all(|term| add_candidates(term, &mut members)) {
            members.retain(|member| member.text().is_ok_and(|text| seen.insert(text)));
            return Family::pool(Term::list(members));
        }
        let element = terms.iter().find(|term| term.has_free_item())?.clone();
        let mentions_register = element.has_run_time_part(&mut |part| part.as_compound().is_none() && !part.is_item());
        (!mentions_register).then_some(Family { element, domain: IntSet::empty(), kind: Kind::Pattern })
    }

    fn pool(members: Term) -> Option<Family> {
        let (element, domain) = select(&members)?;
        let pool = Pool { members, first: domain.min()?, indices: OnceCell::new() };
        Some(Family { element, domain, kind: Kind::Pool(Rc::new(pool)) })
    }

    /// That of the members of these lists.
    pub fn of_lists(lists: &[Term], declared: &mut Declared<'_>) -> Option<Family> {
        let mut members = Vec::new();
        for list in lists {
            let (front, rest) = split_list(list)?;
            members.extend(front.into_iter().chain(rest.map(|(element, _)| element)));
        }
        Family::of(&members, declared)
    }

    pub fn index_of(&self, term: &Term) -> Option<Term> {
        check_stack(Span::NONE).ok()?;
        let pool = match &self.kind {
            Kind::Numbers(ordinal) => {
                let is_alike = *ordinal != Ordinal::Bool || term.traits().sort == Sort::Bool;
                return (is_number(term) && is_alike).then(|| term.number().map_or(term.untyped().clone(), Term::Int));
            }
            _ if let Some(index) = matched(&self.element, term) => return Some(index),
            Kind::Pool(pool) => pool,
            Kind::Pattern => return None,
        };
        let Some(compound) = term.as_compound().filter(|_| !term.is_static()) else {
            return pool.index_of(term).map(Term::Int);
        };
        match (compound.functor, &compound.arguments[..]) {
            (Functor::If, [test, yes, no]) if !test.traits().has_variable => {
                Some(Term::evaluated(Functor::If, Sort::Int, [test.clone(), self.index_of(yes)?, self.index_of(no)?]))
            }
            (Functor::Access, [list, indices @ ..]) if list.is_list() && indices.iter().all(is_number) => {
                let own: Option<Vec<Term>> = list.members().map(|member| self.index_of(&member)).collect();
                Some(Term::evaluated(Functor::Access, Sort::Int, [Term::evaluated_list(own?), position(list, indices)]))
            }
            _ => None,
        }
    }

    /// The indices of the members of a list, as a list.
    pub fn source_of(&self, list: &Term) -> Option<Term> {
        if let (Kind::Numbers(_), Term::Array(array, 0)) = (&self.kind, list)
            && let Some(register) = array.register()
        {
            return Some(register.clone());
        }
        let (front, rest) = split_list(list)?;
        let front: Option<Vec<Term>> = front.iter().map(|member| self.index_of(member)).collect();
        let front = Term::evaluated_list(front?);
        let Some((element, source)) = rest else { return Some(front) };
        let index = self.index_of(&element)?;
        let rest = if index.is_item() { source } else { Term::mapping(index, source) };
        Some(if matches!(front, Term::Nil) { rest } else { Term::run(Op::Concat, Sort::Sequence, [front, rest]) })
    }
}

fn is_number(term: &Term) -> bool {
    let traits = term.traits();
    traits.sort.is_integral() && !traits.has_variable && !traits.has_search_value
}

/// An element, and the source of its item.
type Mapping = (Term, Term);

/// The members that a list starts with, and the element and the source of any that follow at run time.
pub fn split_list(list: &Term) -> Option<(Vec<Term>, Option<Mapping>)> {
    let (mut front, mut rest) = (Vec::new(), list.clone());
    while let Some((head, tail)) = rest.uncons() {
        front.push(head);
        rest = tail;
    }
    if rest.is_list() {
        return Some((front, None));
    }
    let (element, source) = rest.as_mapping()?;
    Some((front, Some((element.clone(), source.clone()))))
}

fn common_array(terms: &[Term]) -> Option<Term> {
    let array_of = |term: &Term| match term.as_compound().filter(|it| it.functor == Functor::Access)?.arguments[..] {
        [Term::Array(ref array, 0), ref index] if is_number(index) => Some(Rc::clone(array)),
        _ => None,
    };
    let array = array_of(terms.first()?).filter(|array| !array.traits.is_run_time())?;
    let is_common = terms.iter().all(|term| array_of(term).is_some_and(|own| Array::are_identical(&own, &array)));
    is_common.then_some(Term::Array(array, 0))
}

/// Adds the terms known at compile time of which this is one, and tells whether there are such.
fn add_candidates(term: &Term, candidates: &mut Vec<Term>) -> bool {
    match term.as_compound().map(|compound| (compound.functor, &compound.arguments[..])) {
        _ if term.is_static() => candidates.push(term.clone()),
        Some((Functor::If, [_, branches @ ..])) => return branches.iter().all(|it| add_candidates(it, candidates)),
        Some((Functor::Access, [list, ..])) if list.is_list() => {
            return list.members().all(|member| add_candidates(&member, candidates));
        }
        _ => return false,
    }
    true
}

/// The place in a list, from 1, of the member with these indices. It is out of range if any of them is.
pub fn position(list: &Term, indices: &[Term]) -> Term {
    let Term::Array(array, 0) = list else { return indices[0].clone() };
    if let [index] = indices {
        return index.untyped().clone().plus(1 - array.index_sets[0].members.bounds().0);
    }
    let mut place = Term::Int(0);
    for (index, set) in indices.iter().zip(&array.index_sets) {
        let (low, high) = set.members.bounds();
        let within = Term::run(Op::Within, Sort::Int, [index.clone(), Term::Int(low), Term::Int(high)]);
        let rows = Term::binary(place, BinaryOp::Multiply, Term::Int(high - low + 1));
        place = Term::binary(rows, BinaryOp::Add, within.plus(-low));
    }
    place.plus(1)
}

/// What the item must be for the pattern to be the term.
fn matched(pattern: &Term, term: &Term) -> Option<Term> {
    let (mut item, mut pending): (Option<&Term>, _) = (None, vec![(pattern, term)]);
    while let Some((pattern, term)) = pending.pop() {
        match (pattern.as_compound(), term.as_compound()) {
            _ if pattern.is_item() => (is_number(term) && item.get_or_insert(term).is_identical(term)).then_some(())?,
            (Some(own), Some(other)) if pattern.has_free_item() => {
                (own.functor == other.functor && own.arguments.len() == other.arguments.len()).then_some(())?;
                pending.extend(own.arguments.iter().zip(&other.arguments));
            }
            _ if let (Term::Array(own, 0), Term::Array(other, 0)) = (pattern, term) => {
                Array::are_identical(own, other).then_some(())?;
            }
            _ => (pattern.own_index_sets() == term.own_index_sets() && pattern.is_identical(term)).then_some(())?,
        }
    }
    item.map(|item| item.number().map_or(item.clone(), Term::Int))
}

/// The member of a list whose index is the item, and the indices. Structures must differ only in their values.
pub fn select(list: &Term) -> Option<(Term, IntSet)> {
    if let Term::Array(array, 0) = list
        && let [indices] = &array.index_sets[..]
        && array.traits.sort != Sort::Other
    {
        let element = Term::evaluated(
            Functor::Access,
            array.traits.sort,
            [list.clone(), Term::item().typed_as(&indices.ordinal)],
        );
        return Some((element, indices.members.clone()));
    }
    let members: Vec<Term> = list.members().collect();
    Some((column(&members)?, IntSet::range(1, members.len() as i64)))
}

fn column(members: &[Term]) -> Option<Term> {
    check_stack(Span::NONE).ok()?;
    let Some(first) = members.first() else { return Some(Term::item()) };
    let (sort, all) = (first.traits().sort, || members.iter());
    let is_alike =
        |member: &Term| member.traits().sort == sort || member.traits().sort.is_integral() && sort.is_integral();
    let is_value = matches!(sort, Sort::Int | Sort::Bool | Sort::Float | Sort::Set | Sort::Optional);
    if !is_value && all().all(|member| member.is_identical(first)) {
        return Some(first.clone());
    }
    if is_value {
        let sort = if all().all(|member| member.traits().sort == sort) { sort } else { Sort::Int };
        let list = Term::evaluated_list(all().cloned());
        return all().all(is_alike).then(|| Term::evaluated(Functor::Access, sort, [list, Term::item()]));
    }
    let rows: Vec<Vec<Term>> = match first.as_compound() {
        _ if all().all(Term::is_list) => all().map(|member| member.members().collect()).collect(),
        Some(own @ Compound { state: State::Inert | State::Pending, .. }) => {
            let arguments =
                |it: &Term| Some(it.as_compound().filter(|it| it.functor == own.functor)?.arguments.to_vec());
            all().map(arguments).collect::<Option<_>>()?
        }
        _ => return None,
    };
    rows.iter().all(|row| row.len() == rows[0].len()).then_some(())?;
    let argument = |position: usize| {
        let terms: Vec<Term> = rows.iter().map(|row| row[position].clone()).collect();
        if terms.iter().all(|term| term.is_identical(&terms[0])) { Some(terms[0].clone()) } else { column(&terms) }
    };
    let arguments: Vec<Term> = (0..rows[0].len()).map(argument).collect::<Option<_>>()?;
    Some(if first.is_list() { Term::list(arguments) } else { first.as_compound()?.with_arguments(arguments.into()) })
}
