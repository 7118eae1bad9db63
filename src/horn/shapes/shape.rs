//! What several terms have in common, and where registers must hold their differences.

use clpzinc_solver_core::search::program;

use super::family::{Family, split_list};
use crate::diagnostics::{Result, Span, check_stack};
use crate::horn::declared::Declared;
use crate::horn::terms::{Compound, Functor, Sort, Term, VariableId};
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};

/// Lists of one length that are longer than this go into one register, if they can.
const LONGEST_TUPLE: usize = 64;

#[derive(Clone)]
pub enum Shape {
    Fixed(Term),
    /// An unbound variable. They are numbered in the order of their first occurrences.
    Variable(usize),
    /// A register holds its index.
    Member(Family),
    /// A register holds the indices of its members.
    List(Family),
    /// A register holds the float, the set or the list of numbers itself.
    Value(program::Sort, IntSet),
    Tuple(Vec<Shape>),
    /// A compound like this one.
    Structure(Term, Vec<Shape>),
}

/// What makes a shape into a certain term.
#[derive(Default)]
pub struct Filling {
    /// For the registers.
    pub values: Vec<Term>,
    pub variables: Vec<VariableId>,
}

struct Generaliser<'a, 'd> {
    declared: &'a mut Declared<'d>,
    /// Of the first term.
    variables: Vec<VariableId>,
    widens: bool,
}

impl Shape {
    /// One that all the terms fit. If it `widens`, a bound of the first term that another passes moves so far that this
    /// can happen only a few times.
    pub fn of(terms: &[Term], widens: bool, declared: &mut Declared<'_>) -> Option<Shape> {
        let shape = Generaliser { declared, variables: Vec::new(), widens }.shape(terms, None)?;
        terms.iter().all(|term| shape.filling(term, declared).is_some()).then_some(shape)
    }

    /// `None` if the term does not fit.
    pub fn filling(&self, term: &Term, declared: &mut Declared<'_>) -> Option<Filling> {
        let mut filling = Filling::default();
        self.fill(term, &mut filling, declared).map(|()| filling)
    }

    fn fill(&self, term: &Term, filling: &mut Filling, declared: &mut Declared<'_>) -> Option<()> {
        check_stack(Span::NONE).ok()?;
        let (value, domain) = match self {
            Shape::Fixed(own) => return is_same(own, term).then_some(()),
            Shape::Variable(number) => {
                let Term::Variable(variable) = term else { return None };
                return (number_of(*variable, &mut filling.variables) == *number).then_some(());
            }
            Shape::Member(family) => (family.index_of(term)?, &family.domain),
            Shape::List(family) => (family.source_of(term)?, &family.domain),
            Shape::Value(sort, domain) => ((value_sort(term, declared)? == *sort).then(|| term.clone())?, domain),
            Shape::Tuple(shapes) => {
                let (members, None) = split_list(term)? else { return None };
                return fill_all(shapes, &members, filling, declared);
            }
            Shape::Structure(example, shapes) => {
                let compound = term
                    .as_compound()
                    .filter(|it| example.as_compound().is_some_and(|own| own.functor == it.functor))?;
                return fill_all(shapes, &compound.arguments, filling, declared);
            }
        };
        (!value.has_free_item() && values_of(&value, declared).is_subset(domain)).then(|| filling.values.push(value))
    }

    pub fn instance(&self, maker: &mut dyn Maker) -> Result<Term> {
        check_stack(Span::NONE)?;
        Ok(match self {
            Shape::Fixed(term) => term.clone(),
            Shape::Variable(number) => maker.variable(*number),
            Shape::Member(family) => family.element.at(&maker.register(program::Sort::INT, &family.domain)?)?,
            Shape::List(family) => {
                Term::mapping(family.element.clone(), maker.register(program::Sort::INTS, &family.domain)?)
            }
            Shape::Value(sort, domain) => maker.register(*sort, domain)?,
            Shape::Tuple(shapes) => Term::list(shapes.iter().map(|it| it.instance(maker)).collect::<Result<Vec<_>>>()?),
            Shape::Structure(example, shapes) => {
                let arguments = shapes.iter().map(|it| it.instance(maker)).collect::<Result<_>>()?;
                example.as_compound().map_or(example.clone(), |compound| compound.with_arguments(arguments))
            }
        })
    }
}

/// Supplies the parts of an instance, in the order of a [`Filling`].
pub trait Maker {
    fn register(&mut self, sort: program::Sort, domain: &IntSet) -> Result<Term>;
    fn variable(&mut self, number: usize) -> Term;
}

fn fill_all(shapes: &[Shape], terms: &[Term], filling: &mut Filling, declared: &mut Declared<'_>) -> Option<()> {
    (shapes.len() == terms.len()).then_some(())?;
    shapes.iter().zip(terms).try_for_each(|(shape, term)| shape.fill(term, filling, declared))
}

/// Arrays with the same elements may still differ in their indices.
fn is_same(left: &Term, right: &Term) -> bool {
    left.own_index_sets() == right.own_index_sets() && left.is_identical(right)
}

fn number_of(variable: VariableId, variables: &mut Vec<VariableId>) -> usize {
    variables.iter().position(|&known| known == variable).unwrap_or_else(|| {
        variables.push(variable);
        variables.len() - 1
    })
}

fn values_of(value: &Term, declared: &mut Declared<'_>) -> IntSet {
    if matches!(value, Term::Nil) { IntSet::empty() } else { declared.values(value) }
}

/// The sort of the register that can hold a term that is no integer.
fn value_sort(term: &Term, declared: &Declared<'_>) -> Option<program::Sort> {
    let traits = term.traits();
    (!traits.has_variable && !traits.has_search_value && !term.has_free_item()).then_some(())?;
    match traits.sort {
        Sort::Float => Some(program::Sort::FLOAT),
        Sort::Set => Some(program::Sort::SET),
        Sort::Sequence => match term.as_generated() {
            Some(id) => declared.generated[id.index()].role.register_sort(),
            None => term.as_mapping().is_none().then_some(program::Sort::INTS),
        },
        _ => None,
    }
}

impl Generaliser<'_, '_> {
    /// `likely` is a domain to give a number if that is wide enough.
    fn shape(&mut self, terms: &[Term], likely: Option<&IntSet>) -> Option<Shape> {
        check_stack(Span::NONE).ok()?;
        let first = &terms[0];
        if let Term::Variable(variable) = first {
            return Some(Shape::Variable(number_of(*variable, &mut self.variables)));
        }
        if (first.is_item() || first.is_static()) && terms.iter().all(|term| is_same(first, term)) {
            return Some(Shape::Fixed(first.clone()));
        }
        if let Some(sort) = value_sort(first, self.declared) {
            return Some(Shape::Value(sort, self.domain(terms, IntSet::empty(), None)));
        }
        let lists: Option<Vec<_>> = terms.iter().map(split_list).collect();
        if let Some(lists) = lists {
            let is_tuple = lists.iter().all(|(front, rest)| rest.is_none() && front.len() == lists[0].0.len());
            let as_list = (!is_tuple || lists[0].0.len() > LONGEST_TUPLE).then(|| self.list(terms)).flatten();
            if as_list.is_some() || !is_tuple {
                return as_list.or_else(|| self.structure(terms));
            }
            let rows: Vec<&[Term]> = lists.iter().map(|(front, _)| &front[..]).collect();
            return self.columns(&rows, |_| None).map(Shape::Tuple);
        }
        let is_number = |term: &Term| term.traits().sort.is_integral() && !term.traits().has_variable;
        let is_whole = terms.iter().all(|it| is_number(it) && !it.traits().has_search_value && !it.has_free_item());
        let as_structure = (!is_whole).then(|| self.structure(terms)).flatten();
        as_structure.or_else(|| {
            let mut family = Family::of(terms, self.declared)?;
            let indices: Vec<Term> = terms.iter().map(|term| family.index_of(term)).collect::<Option<_>>()?;
            family.domain = self.domain(&indices, family.domain, likely);
            Some(Shape::Member(family))
        })
    }

    fn list(&mut self, lists: &[Term]) -> Option<Shape> {
        let mut family = Family::of_lists(lists, self.declared)?;
        let sources: Vec<Term> = lists.iter().map(|list| family.source_of(list)).collect::<Option<_>>()?;
        family.domain = self.domain(&sources, family.domain, None);
        Some(Shape::List(family))
    }

    fn structure(&mut self, terms: &[Term]) -> Option<Shape> {
        let first = terms[0].as_compound()?;
        let is_alike = |it: &&Compound| it.functor == first.functor && it.arguments.len() == first.arguments.len();
        let rows: Vec<&[Term]> =
            terms.iter().map(|it| Some(&it.as_compound().filter(is_alike)?.arguments[..])).collect::<Option<_>>()?;
        // The machine picks from a list that it knows, and calls no function of the model's.
        let index_sets = match (first.functor, &first.arguments[..]) {
            (Functor::Access, [list, ..]) if !terms[0].is_pending() => {
                (list.is_static() && rows.iter().all(|row| is_same(list, &row[0]))).then_some(())?;
                match list {
                    Term::Array(array, 0) => array.index_sets.iter().map(|set| set.members.clone()).collect(),
                    _ => vec![IntSet::range(1, list.members().count() as i64)],
                }
            }
            _ if terms[0].traits().has_variable
                && terms.iter().all(Term::is_static)
                && first.functor != Functor::Cons =>
            {
                return None;
            }
            _ => Vec::new(),
        };
        let shapes = self.columns(&rows, |position| index_sets.get(position.checked_sub(1)?))?;
        let example = terms.iter().find(|term| term.traits().is_partial).unwrap_or(&terms[0]);
        Some(Shape::Structure(example.clone(), shapes))
    }

    fn columns<'s>(&mut self, rows: &[&[Term]], likely: impl Fn(usize) -> Option<&'s IntSet>) -> Option<Vec<Shape>> {
        let known = self.variables.len();
        let column = |position: usize| {
            self.shape(&rows.iter().map(|row| row[position].clone()).collect::<Vec<_>>(), likely(position))
        };
        let shapes: Option<Vec<Shape>> = (0..rows[0].len()).map(column).collect();
        if shapes.is_none() {
            self.variables.truncate(known);
        }
        shapes
    }

    fn domain(&mut self, values: &[Term], least: IntSet, likely: Option<&IntSet>) -> IntSet {
        let old = least.union(&values_of(&values[0], self.declared));
        let all = values[1..].iter().fold(old.clone(), |all, value| all.union(&values_of(value, self.declared)));
        if let Some(likely) = likely.filter(|likely| all.is_subset(likely)) {
            return likely.clone();
        }
        if !self.widens || old.is_empty() || all == old {
            return all;
        }
        let ((old_low, old_high), (low, high)) = (old.bounds(), all.bounds());
        let low = if low < old_low { [1, 0].into_iter().find(|&it| it <= low).unwrap_or(NEG_INFINITY) } else { low };
        IntSet::range(low, if high > old_high { INFINITY } else { high })
    }
}
