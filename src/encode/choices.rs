//! Choice variables. The n-th or-node on every path gets the n-th variable, so that or-nodes in exclusive
//! branches share one, and there are only as many as the longest path has or-nodes.

use rustc_hash::FxHashSet;

use super::build;
use super::output::Output;
use crate::diagnostics::{Result, Span, check_stack};
use crate::horn::{Functor, Generated, GeneratedId, Node, NodeKind, Role, SymbolKind, Term};
use crate::int_set::IntSet;
use crate::syntax::ast::{BinaryOp, Expr};

/// The choice variables of one static tree.
#[derive(Default)]
pub struct Choices {
    slots: Vec<Slot>,
    own_indices: FxHashSet<GeneratedId>,
}

#[derive(Default)]
struct Slot {
    width: usize,
    users: usize,
    variable: Option<Expr>,
    /// When each of its or-nodes is reached.
    reached: Vec<Option<Expr>>,
}

/// Decides whether an or-node can do without a choice variable.
#[derive(Clone, Copy)]
pub struct OwnIndex<'a> {
    pub generated: &'a [Generated],
    pub occurrences: &'a [u32],
}

impl OwnIndex<'_> {
    /// The goal's own variable for the number of the alternative, as in `domain(D, 0, 1), (D = 0, A ; D = 1, B)`.
    /// `before` are the nodes to the left of the or-node.
    pub fn find(self, before: &[Node], alternatives: &[Vec<Node>]) -> Option<GeneratedId> {
        let id = numbering(alternatives[0].first()?, 0)?;
        let Generated { role: Role::Local, domain, .. } = &self.generated[id.index()] else { return None };
        let mut since_last_choice = before.iter().rev().take_while(|node| !matches!(node.kind, NodeKind::Or(_)));
        (self.occurrences[id.index()] == 1
            && *domain == IntSet::range(0, alternatives.len() as i64 - 1)
            && (0..)
                .zip(alternatives)
                .all(|(number, nodes)| nodes.first().and_then(|it| numbering(it, number)) == Some(id))
            && since_last_choice.any(|node| matches!(node.kind, NodeKind::Declare(declared) if declared == id)))
        .then_some(id)
    }
}

fn numbering(node: &Node, number: i64) -> Option<GeneratedId> {
    let NodeKind::Constraint(constraint) = &node.kind else { return None };
    match constraint.parts()? {
        (Functor::Binary(BinaryOp::Equal), [Term::Symbol(symbol), Term::Int(value)]) if *value == number => {
            match symbol.kind {
                SymbolKind::Generated(id) => Some(id),
                _ => None,
            }
        }
        _ => None,
    }
}

impl Choices {
    pub fn plan(nodes: &[Node], own_index: OwnIndex<'_>) -> Result<Choices> {
        let mut choices = Choices::default();
        choices.count(nodes, 0, own_index)?;
        Ok(choices)
    }

    /// Gives the first slot that no path through the nodes uses.
    fn count(&mut self, nodes: &[Node], mut next: usize, own_index: OwnIndex<'_>) -> Result<usize> {
        for (position, node) in nodes.iter().enumerate() {
            let NodeKind::Or(alternatives) = &node.kind else { continue };
            check_stack(node.span)?;
            if let Some(id) = own_index.find(&nodes[..position], alternatives) {
                self.own_indices.insert(id);
            } else {
                if next == self.slots.len() {
                    self.slots.push(Slot::default());
                }
                self.slots[next].users += 1;
                self.slots[next].width = self.slots[next].width.max(alternatives.len());
                next += 1;
            }
            let first = next;
            for alternative in alternatives {
                next = next.max(self.count(alternative, first, own_index)?);
            }
        }
        Ok(next)
    }

    /// The variable of an or-node that is reached under a condition, and whether other or-nodes use it too.
    pub fn take(
        &mut self,
        slot: usize,
        width: usize,
        reached: Option<Expr>,
        output: &mut Output<'_>,
        span: Span,
    ) -> (Expr, bool) {
        let slot = &mut self.slots[slot];
        let domain = build::integers(&IntSet::range(0, slot.width as i64 - 1), span);
        let variable = slot.variable.get_or_insert_with(|| output.variable("choice", domain, span)).clone();
        if width < slot.width {
            output.constrain(
                build::implied(reached.clone(), build::compare(variable.clone(), BinaryOp::Less, width as i64)),
                span,
            );
        }
        slot.reached.push(reached);
        if slot.reached.len() == slot.users {
            pin(&variable, 0, std::mem::take(&mut slot.reached), output);
        }
        (variable, slot.users > 1)
    }

    pub fn is_own_index(&self, id: GeneratedId) -> bool {
        self.own_indices.contains(&id)
    }

    pub fn into_variables(self) -> Vec<Expr> {
        self.slots.into_iter().filter_map(|slot| slot.variable).collect()
    }
}

/// Fixes a variable wherever none of the places that use it is reached, so that it repeats no solution there.
pub fn pin(variable: &Expr, value: i64, places: Vec<Option<Expr>>, output: &mut Output<'_>) {
    let Some(mut places) = places.into_iter().collect::<Option<Vec<Expr>>>() else { return };
    let span = variable.span;
    let reached = if places.len() == 1 {
        places.swap_remove(0)
    } else {
        Expr::call("exists", vec![Expr::array(places, span)], span)
    };
    output.constrain(
        build::implied(Some(build::negation(reached)), build::compare(variable.clone(), BinaryOp::Equal, value)),
        span,
    );
}
