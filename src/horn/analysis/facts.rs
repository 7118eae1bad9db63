//! What is known on the path to a node, and the inequalities that follow from it.

use clpzinc_solver_core::search::BinaryOperator;
use clpzinc_solver_core::search::program::{Op, Read};
use rustc_hash::{FxHashMap, FxHashSet};

use super::forms::{Condition, Form, Terms};
use super::numbering::{Id, Key, Numbering};
use crate::horn::declared::Declared;
use crate::horn::terms::Functor;
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};
use crate::syntax::ast::BinaryOp;

/// How many values in a form may give way to their bounds.
const MOST_SUBSTITUTIONS: u32 = 4;

pub struct Facts<'a> {
    pub numbering: Numbering,
    pub declared: Declared<'a>,
    declared_values: FxHashMap<Id, IntSet>,
    ranges: FxHashMap<Terms, IntSet>,
    defined: FxHashSet<Id>,
    trail: Vec<Change>,
}

enum Change {
    Range(Terms, Option<IntSet>),
    Defined(Id),
}

impl<'a> Facts<'a> {
    pub fn new(declared: Declared<'a>) -> Self {
        let (declared_values, ranges, defined) = Default::default();
        Facts { numbering: Numbering::default(), declared, declared_values, ranges, defined, trail: Vec::new() }
    }

    /// Forgets all but the taints of the shared registers.
    pub fn clear(&mut self) {
        self.undo(0);
        self.declared_values.clear();
        self.numbering.shared_taints = std::mem::take(&mut self.numbering).shared_taints;
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for change in self.trail.drain(mark..).rev() {
            match change {
                Change::Range(terms, Some(old)) => _ = self.ranges.insert(terms, old),
                Change::Range(terms, None) => _ = self.ranges.remove(&terms),
                Change::Defined(id) => _ = self.defined.remove(&id),
            }
        }
    }

    pub fn assume(&mut self, Condition { terms, allowed }: &Condition) {
        let narrower = self.ranges.get(terms).map_or_else(|| allowed.clone(), |known| known.intersect(allowed));
        self.trail.push(Change::Range(terms.clone(), self.ranges.insert(terms.clone(), narrower)));
    }

    pub fn assume_defined(&mut self, id: Id) {
        self.trail.extend(self.defined.insert(id).then_some(Change::Defined(id)));
    }

    pub fn is_known_defined(&self, id: Id) -> bool {
        self.defined.contains(&id)
    }

    /// The values whose being among a set is assumed.
    pub fn assumed(&self) -> impl Iterator<Item = (Id, &IntSet)> {
        self.ranges.iter().filter_map(|(terms, range)| if let [(id, 1)] = terms[..] { Some((id, range)) } else { None })
    }

    /// The values that the sum of the terms of a [`Condition`] can have.
    pub fn range(&mut self, terms: &Terms) -> IntSet {
        let own = match terms[..] {
            [(id, 1)] => {
                self.declared_values.entry(id).or_insert_with(|| self.declared.values(&self.numbering[id].term)).clone()
            }
            _ => {
                let negated: Terms = terms.iter().map(|&(id, coefficient)| (id, -coefficient)).collect();
                let bound = |least: Option<i128>| least.and_then(|it| i64::try_from(it).ok());
                let low = bound(self.least_sum(terms)).unwrap_or(NEG_INFINITY);
                IntSet::range(low, bound(self.least_sum(&negated).map(|it| -it)).unwrap_or(INFINITY))
            }
        };
        self.ranges.get(terms).map_or(own.clone(), |known| known.intersect(&own))
    }

    fn least_sum(&mut self, terms: &Terms) -> Option<i128> {
        terms.iter().try_fold(0i128, |sum, &(id, coefficient)| {
            let range = self.range(&vec![(id, 1)]);
            let bound = if coefficient > 0 { range.min() } else { range.max() };
            sum.checked_add(coefficient.checked_mul(bound.filter(|&it| it != INFINITY && it != NEG_INFINITY)?.into())?)
        })
    }

    pub fn is_at_most(&mut self, low: &Form, high: &Form) -> bool {
        self.is_nonnegative(high.minus(low), MOST_SUBSTITUTIONS)
    }

    fn is_nonnegative(&mut self, form: Form, substitutions: u32) -> bool {
        if !form.is_exact() {
            return false;
        }
        let negative = form.clone().among(&IntSet::range(NEG_INFINITY, -1));
        if self.range(&negative.terms).intersect(&negative.allowed).is_empty() {
            return true;
        }
        for &(id, coefficient) in form.terms.iter().take(if substitutions > 0 { 8 } else { 0 }) {
            let others = Form { terms: form.terms.iter().copied().filter(|term| term.0 != id).collect(), ..form };
            for (bound, divisor) in self.bounds(id, coefficient < 0) {
                // The form is an integer, so it need only be greater than -1.
                let weaker = Form::constant(divisor - 1).plus(divisor, &others).plus(coefficient, &bound);
                if self.is_nonnegative(weaker, substitutions - 1) {
                    return true;
                }
            }
        }
        false
    }

    /// Upper or lower bounds on a value, each as a form and what that is to be divided by.
    fn bounds(&mut self, id: Id, is_upper: bool) -> Vec<(Form, i128)> {
        let numbering = &mut self.numbering;
        let (functor, parts) = match numbering[id].key.clone() {
            Key::Operation(functor, parts, _) => (functor, parts),
            Key::Member(source, _) => match numbering.operation(source) {
                Some((functor @ Functor::Binary(BinaryOp::Range), ends)) => (functor, ends.to_vec()),
                _ => return Vec::new(),
            },
            _ => return Vec::new(),
        };
        let whole = |forms: Vec<Form>| forms.into_iter().map(|form| (form, 1)).collect();
        match (functor, is_upper) {
            (Functor::Run(Op::Read(Read::Min)), true)
            | (Functor::Run(Op::Read(Read::Max)), false)
            | (Functor::Run(Op::Read(Read::Value)), _) => whole(vec![numbering.form(parts[0])]),
            (Functor::Run(Op::Random) | Functor::Binary(BinaryOp::Range), _) => {
                whole(vec![numbering.form(parts[usize::from(is_upper)])])
            }
            (Functor::Run(Op::ArgMin | Op::ArgMax), true) => whole(vec![numbering.length(parts[0])]),
            (Functor::Run(Op::Binary(BinaryOperator::Min)), true)
            | (Functor::Run(Op::Binary(BinaryOperator::Max)), false) => {
                whole(parts.iter().map(|&part| numbering.form(part)).collect())
            }
            (Functor::Binary(operator @ (BinaryOp::Div | BinaryOp::Mod)), _) => {
                let (dividend, divisor) = (numbering.form(parts[0]), numbering.form(parts[1]));
                if !self.is_nonnegative(dividend.clone(), 2) || !self.is_nonnegative(divisor.clone().shifted(-1), 2) {
                    return Vec::new();
                }
                match (operator, divisor.terms.is_empty().then_some(divisor.constant), is_upper) {
                    (BinaryOp::Mod, _, true) => whole(vec![divisor.shifted(-1)]),
                    (BinaryOp::Div, Some(divisor), true) => vec![(dividend, divisor)],
                    (BinaryOp::Div, Some(divisor), false) => vec![(dividend.shifted(1 - divisor), divisor)],
                    (_, _, false) => whole(vec![Form::default()]),
                    _ => whole(vec![dividend]),
                }
            }
            _ => Vec::new(),
        }
    }
}
