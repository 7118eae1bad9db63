//! Whether a goal is steady: a constraint added before it only filters its solutions, and brings in no others.
//!
//! `X = min(X)` is not, since a narrower domain gives another solution. A goal that uses what it reads only to divide
//! the search is. Where this cannot be seen from the tree, the answer is no.

use rustc_hash::FxHashMap;

use crate::diagnostics::{Result, check_stack};
use crate::horn::machine::Machine;
use crate::horn::terms::complement::{are_complements, comparison};
use crate::horn::terms::{Functor, GeneratedId, SymbolKind, Term};
use crate::horn::tree::{Indexical, Node, NodeKind, Read};
use crate::int_set::IntSet;
use crate::syntax::ast::BinaryOp;

/// The goal's own reads. Those before it are constants as far as it is concerned.
#[derive(Default)]
struct Reads<'t> {
    /// Each with the number of its run. The reads of one run follow each other, and so see the same domains.
    by_target: FxHashMap<GeneratedId, (&'t Read, usize)>,
    run: usize,
    first: Option<GeneratedId>,
}

impl Reads<'_> {
    fn affect(&self, term: &Term) -> bool {
        self.first.is_some() && term.traits().last_read >= self.first
    }

    /// The indexical and the run, if `value` is a read of `subject`.
    fn of(&self, subject: &Term, value: &Term) -> Option<(Indexical, usize)> {
        let Term::Symbol(symbol) = value else { return None };
        let SymbolKind::Generated(id) = symbol.kind else { return None };
        let &(read, run) = self.by_target.get(&id)?;
        read.subject.is_identical(subject).then_some((read.indexical, run))
    }

    fn bound(&self, subject: &Term, value: &Term) -> Option<(Indexical, usize)> {
        self.of(subject, value).filter(|(indexical, _)| matches!(indexical, Indexical::Min | Indexical::Max))
    }

    /// Whether `subject` has a value of this rank, however few it has left.
    fn is_in_range(&self, subject: &Term, rank: &Term) -> bool {
        let is_size = |term: &Term| self.of(subject, term) == Some((Indexical::Card, self.run));
        let (inner, added) = without_offset(rank);
        let Some((Functor::Binary(BinaryOp::Div), [dividend, divisor])) = inner.parts() else {
            return rank.number() == Some(1) || is_size(rank);
        };
        // `(size + offset) div divisor + added` grows no faster than the size, so it need only be 1 at size 1.
        let ((size, offset), divisor) = (without_offset(dividend), divisor.number().filter(|&it| it > 0));
        is_size(size) && divisor.is_some_and(|it| (1 + offset) / i128::from(it) + added == 1 && offset >= -1)
    }
}

/// A term as another plus a number.
fn without_offset(term: &Term) -> (&Term, i128) {
    match term.parts() {
        Some((Functor::Binary(BinaryOp::Add), [rest, number] | [number, rest])) if let Some(it) = number.number() => {
            (rest, it.into())
        }
        Some((Functor::Binary(BinaryOp::Subtract), [rest, number])) if let Some(it) = number.number() => {
            (rest, -i128::from(it))
        }
        _ => (term, 0),
    }
}

impl Machine<'_> {
    pub fn is_steady(&mut self, nodes: &[Node]) -> Result<bool> {
        self.all_steady(nodes, &mut Reads::default(), false)
    }

    /// Below a choice that depends on a read, a goal `must_keep_all` solutions.
    fn all_steady<'t>(&mut self, nodes: &'t [Node], reads: &mut Reads<'t>, must_keep_all: bool) -> Result<bool> {
        for node in nodes {
            check_stack(node.span)?;
            reads.run += usize::from(!matches!(node.kind, NodeKind::Read(_)));
            let is_steady = match &node.kind {
                NodeKind::Constraint(constraint) => !must_keep_all && !reads.affect(constraint),
                NodeKind::Read(read) => {
                    let may_fail = read.operands.get(1).is_some_and(|rank| !reads.is_in_range(&read.subject, rank));
                    reads.by_target.insert(read.target, (read, reads.run));
                    reads.first = Some(reads.first.map_or(read.target, |first| first.min(read.target)));
                    !may_fail
                }
                NodeKind::Or(alternatives) => self.is_steady_choice(alternatives, reads, must_keep_all)?,
                NodeKind::Control(control) => control.predicate == "shave",
                NodeKind::Declare(_) | NodeKind::Search(_) => true,
                NodeKind::Bind(..) | NodeKind::Fail => !must_keep_all,
                NodeKind::Deferred(_) => false,
            };
            if !is_steady {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_steady_choice<'t>(
        &mut self,
        alternatives: &'t [Vec<Node>],
        reads: &mut Reads<'t>,
        must_keep_all: bool,
    ) -> Result<bool> {
        let lead = |nodes: &'t Vec<Node>| match &nodes.first()?.kind {
            NodeKind::Constraint(constraint) => Some(constraint),
            _ => None,
        };
        let leads: Vec<&Term> = alternatives.iter().filter_map(lead).collect();
        let must_divide = must_keep_all || leads.iter().any(|lead| reads.affect(lead));
        if must_divide && !(leads.len() == alternatives.len() && self.leave_nothing_out(&leads, reads)?) {
            return Ok(false);
        }
        for nodes in alternatives {
            if !self.all_steady(&nodes[usize::from(must_divide)..], reads, must_divide)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether one of these constraints is sure to hold.
    fn leave_nothing_out(&mut self, leads: &[&Term], reads: &Reads<'_>) -> Result<bool> {
        if are_complements(leads[0], leads[1]) {
            return Ok(true);
        }
        let Some(comparisons) = leads.iter().map(|lead| comparison(lead)).collect::<Option<Vec<_>>>() else {
            return Ok(false);
        };
        let (subject, _, pivot) = comparisons[0];
        if !comparisons.iter().all(|(left, ..)| left.is_identical(subject)) {
            return Ok(false);
        }
        let bound = reads.bound(subject, pivot);
        let is_pivot =
            |value: &Term| value.is_identical(pivot) || bound.is_some() && reads.bound(subject, value) == bound;
        if comparisons.iter().all(|(.., right)| is_pivot(right)) {
            use BinaryOp::*;
            let has = |relations: [BinaryOp; 3]| comparisons.iter().any(|(_, it, _)| relations.contains(it));
            let end = bound.map(|(indexical, _)| indexical);
            return Ok((has([Less, LessEqual, NotEqual]) || end == Some(Indexical::Min))
                && has([Equal, LessEqual, GreaterEqual])
                && (has([Greater, GreaterEqual, NotEqual]) || end == Some(Indexical::Max)));
        }
        let equalities = comparisons.iter().filter(|(_, relation, _)| *relation == BinaryOp::Equal);
        let values: IntSet = equalities.filter_map(|(.., right)| right.number()).collect();
        Ok(self.domain_of(subject)?.is_subset(&values))
    }
}
