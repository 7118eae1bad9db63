//! Or-nodes as instructions.

use clpzinc_solver_core::search::UnaryOperator;
use clpzinc_solver_core::search::program::{Alternative, Block, Expr, Kind, Op};

use super::builder::Builder;
use crate::diagnostics::{Result, check_stack};
use crate::horn::complement::are_complements;
use crate::horn::{Node, NodeKind, Term};
use crate::syntax::ast::BinaryOp;

fn decision(node: &Node) -> Option<&Term> {
    if let NodeKind::Constraint(constraint) = &node.kind {
        Some(constraint).filter(|it| it.traits().has_variable)
    } else {
        None
    }
}

impl Builder<'_, '_> {
    /// The constraint that an alternative starts with, if this node can be one.
    pub fn lead(&mut self, node: &Node) -> Option<Expr> {
        self.posted(decision(node)?)
    }

    pub fn choice(&mut self, alternatives: &[Vec<Node>]) -> Result<Kind> {
        let mut leads = self.opposite_leads(alternatives).into_iter().flatten();
        alternatives.iter().map(|nodes| self.alternative(nodes, leads.next())).collect::<Result<_>>().map(Kind::Choice)
    }

    /// A constraint and its negation are one Boolean, on which the search branches.
    fn opposite_leads(&mut self, alternatives: &[Vec<Node>]) -> Option<[Expr; 2]> {
        let [first, second] = alternatives else { return None };
        let (first, second) = (decision(first.first()?)?, decision(second.first()?)?);
        let lead = are_complements(first, second).then(|| self.direct(|lowering| lowering.constraint(first)))??;
        Some([lead.clone(), Expr::apply(Op::Unary(UnaryOperator::Not), [lead])])
    }

    fn alternative(&mut self, nodes: &[Node], known_lead: Option<Expr>) -> Result<Alternative> {
        let mut opening = Vec::new();
        for node in nodes {
            let kind = match (&node.kind, node.as_test()) {
                (NodeKind::Let(register, value), _) => {
                    self.direct(|it| it.expr(value)).map(|value| Kind::Set(self.register(*register), value))
                }
                (_, test) => test.and_then(|test| self.posted(test)).map(Kind::Require),
            };
            let Some(kind) = kind else { break };
            opening.push(self.instruction(kind, node));
        }
        let lead = known_lead.or_else(|| self.lead(nodes.get(opening.len())?));
        if lead.is_none() {
            opening.truncate(
                opening.iter().rposition(|it| matches!(it.kind, Kind::Require(_))).map_or(0, |last| last + 1),
            );
        }
        let (done, mut body) = (opening.len() + usize::from(lead.is_some()), Vec::new());
        let ordered = self.ordered(nodes, done);
        self.nested(&ordered[done..], &mut body).map(|()| Alternative { opening, lead, body })
    }

    /// Alternatives of which the opening tests allow at most one.
    pub fn conditional(&mut self, alternatives: &[Vec<Node>], node: &Node, block: &mut Block) -> Result<()> {
        check_stack(node.span)?;
        let tests = |nodes: &[Node]| nodes.iter().map_while(Node::as_pure_test).cloned().collect::<Vec<_>>();
        let Some((first, others)) = alternatives.split_first() else { return Ok(()) };
        let (own, mut yes, mut no) = (tests(first), Vec::new(), Vec::new());
        let ordered = self.ordered(first, own.len());
        self.nested(&ordered[own.len()..], &mut yes)?;
        if let [last] = others {
            let other = tests(last);
            let is_implied = matches!((&own[..], &other[..]), ([own], [other, ..]) if are_complements(own, other));
            let ordered = self.ordered(last, other.len());
            self.nested(&ordered[usize::from(is_implied)..], &mut no)?;
        } else {
            self.conditional(others, node, &mut no)?;
        }
        let test = self.lowered(node, block, |lowering| lowering.constraint(&Term::joined(BinaryOp::And, &own)))?;
        block.push(self.instruction(Kind::If(test, yes, no), node));
        Ok(())
    }
}
