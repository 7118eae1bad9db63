//! The class of an or-node.
//!
//! In Prolog both reads of `X = min(X) ; X > min(X)` see one domain. In a solver the second may come after a nogood has
//! narrowed it. So the reads that alternatives start with are moved above their choice, where they mean the same.

use clpzinc_solver_core::search::program::{Op, Read};

use super::classes::{Analysis, FILTERS, is_prune};
use super::forms::Condition;
use super::partition::Claim;
use super::verdict::{Class, Taint};
use crate::diagnostics::Result;
use crate::horn::terms::{Functor, Term};
use crate::horn::tree::{Node, NodeKind, Role};

/// What the analysis finds of one alternative.
struct Alternative {
    /// Of the tests and constraints that it starts with.
    conditions: Vec<Condition>,
    /// The same with each taken as a whole, so that `A /\ B` is the opposite of its negation.
    wholes: Vec<Condition>,
    taint: Taint,
    /// That of those as steps of their own.
    opening: Class,
    rest: Class,
    prunes: bool,
}

impl Analysis<'_> {
    /// `before` are the nodes to its left, which get the reads.
    pub(super) fn choice(&mut self, node: &mut Node, before: &mut Vec<Node>) -> Result<Class> {
        let (is_believed, span, shared) = (self.is_believed(node), node.span, self.shared.len());
        node.goals_mut().iter_mut().try_for_each(|nodes| self.move_reads(nodes, false, before))?;
        node.is_conditional = self.are_exclusive(node.goals())?;
        let moment = node.is_conditional.then(|| self.facts.numbering.moment());
        if moment.is_none() {
            node.goals_mut().iter_mut().try_for_each(|nodes| self.move_reads(nodes, true, before))?;
        }
        let (mut live, mut taint) = (Vec::new(), Taint::None);
        for nodes in node.goals_mut() {
            let mark = self.facts.mark();
            self.facts.numbering.move_to(moment);
            let alternative = self.alternative(nodes)?;
            self.facts.undo(mark);
            // One that has no solution can only change the state.
            if alternative.prunes || !nodes.last().is_some_and(|last| matches!(last.kind, NodeKind::Fail)) {
                taint = taint.max(alternative.taint);
                live.push(alternative);
            }
        }
        self.facts.numbering.move_to(None);
        (shared..self.shared.len()).for_each(|position| self.taint(self.shared[position], taint));
        let rests = live.iter().fold(Class::Total, |all, it| all.and(it.rest));
        if is_believed {
            return Ok(live.iter().fold(rests, |all, it| all.and(it.opening)));
        }
        let mut divides = |with_pruning: bool| {
            let counted = live.iter().filter(|it| with_pruning || !it.prunes);
            let (parts, wholes): (Vec<_>, Vec<_>) = counted.map(|it| (&it.conditions[..], &it.wholes[..])).unzip();
            self.facts.proves(Claim::ExactlyOne, &parts) || self.facts.proves(Claim::ExactlyOne, &wholes)
        };
        let divides = (rests.is_total() || taint > Taint::None)
            && (divides(true) || (live.iter().any(|it| it.prunes) && divides(false)));
        Ok(match rests {
            Class::Total if divides => Class::Total,
            Class::Unsteady(_) if divides => rests,
            _ if divides => Class::of_filter(taint, span, "the alternatives of this choice depend on what the search reads, and not all that follows keeps all solutions"),
            _ => Class::of_filter(taint, span, "the alternatives of this choice depend on what the search reads, and may leave out or repeat solutions").and(rests),
        })
    }

    fn alternative(&mut self, nodes: &mut Vec<Node>) -> Result<Alternative> {
        let (mut conditions, mut taint, mut opening, mut rest) = (Vec::new(), Taint::None, Class::Total, Class::Total);
        let mut wholes = Vec::new();
        let length = nodes.iter().take_while(|node| node.is_straight()).count();
        for node in &mut nodes[..length] {
            match &node.kind {
                NodeKind::Constraint(constraint) => {
                    let id = self.facts.numbering.number(constraint)?;
                    let (own, (held, is_implied)) = (self.facts.numbering[id].taint, self.facts.require(id));
                    if !self.is_believed(node) && !is_implied {
                        wholes.push(self.facts.as_whole(id, true));
                        (taint, opening) = (taint.max(own), opening.and(Class::of_filter(own, node.span, FILTERS)));
                        conditions.extend(held);
                    }
                    if node.as_test().is_none() {
                        self.facts.numbering.move_to(None);
                    }
                }
                _ => {
                    let own = self.step(node)?;
                    (node.keeps_all, rest) = (own.is_total(), rest.and(own));
                }
            }
        }
        rest = rest.and(self.sequence(nodes, length)?);
        let prunes = nodes.get(length).is_some_and(is_prune);
        Ok(Alternative { conditions, wholes, taint, opening, rest: if prunes { Class::Total } else { rest }, prunes })
    }

    fn are_exclusive(&mut self, alternatives: &[Vec<Node>]) -> Result<bool> {
        let (mut all, mut firsts) = (Vec::new(), Vec::new());
        for nodes in alternatives {
            let (mark, mut conditions) = (self.facts.mark(), Vec::new());
            for test in nodes.iter().map_while(Node::as_pure_test) {
                let id = self.facts.numbering.number(test)?;
                firsts.extend(conditions.is_empty().then(|| self.facts.as_whole(id, true)));
                conditions.extend(self.facts.assume_truth(id, true));
            }
            self.facts.undo(mark);
            if conditions.is_empty() {
                return Ok(false);
            }
            all.push(conditions);
        }
        Ok(self.facts.proves(Claim::AtMostOne, &all.iter().map(Vec::as_slice).collect::<Vec<_>>())
            || self.facts.proves(Claim::AtMostOne, &firsts.iter().map(std::slice::from_ref).collect::<Vec<_>>()))
    }

    /// Moves out the reads that come before an opening test, or else before the first constraint, if they cannot fail.
    fn move_reads(&mut self, nodes: &mut Vec<Node>, to_constraint: bool, before: &mut Vec<Node>) -> Result<()> {
        let is_decision = |node: &Node| matches!(node.kind, NodeKind::Constraint(_)) && node.as_test().is_none();
        let opening = nodes.iter().take_while(|node| node.is_straight() && !is_decision(node)).count();
        let end = match nodes.get(opening) {
            Some(next) if to_constraint && is_decision(next) => opening,
            _ => nodes[..opening].iter().rposition(|node| node.as_test().is_some()).unwrap_or(0),
        };
        let (mut staying, mut position) = (Vec::new(), 0);
        for _ in 0..end {
            let NodeKind::Let(register, value) = &nodes[position].kind else {
                position += 1;
                continue;
            };
            let mut may_move = sees_only_domains(value)
                && matches!(self.facts.declared.generated[register.index()].role, Role::Register(_));
            value.for_each_generated(&mut |id| may_move &= !staying.contains(&id));
            let id = may_move.then(|| self.facts.numbering.number(value)).transpose()?;
            if let Some(id) = id.filter(|&id| self.facts.is_defined(id)) {
                self.facts.numbering.set(*register, id);
                before.push(Node { keeps_all: true, ..nodes.remove(position) });
            } else {
                staying.push(*register);
                position += 1;
            }
        }
        Ok(())
    }
}

fn sees_only_domains(value: &Term) -> bool {
    !value.traits().has_search_value
        && !value.has_run_time_part(&mut |part| {
            let functor = part.as_compound().map(|it| it.functor);
            matches!(
                functor,
                Some(
                    Functor::Stored(_)
                        | Functor::Run(
                            Op::Random | Op::Read(Read::Weight | Read::Degree | Read::Solution | Read::Value)
                        )
                )
            )
        })
}
