//! Primitives that give a goal's tree as a term, for the transformers.

use std::rc::Rc;

use crate::diagnostics::{Result, check_stack};
use crate::eval::{Ordinal, Value};
use crate::horn::analysis::Cause;
use crate::horn::lower::subjects;
use crate::horn::machine::{Continuation, Equality, Machine};
use crate::horn::primitive::OnTrees;
use crate::horn::terms::{Functor, Term};
use crate::horn::tree::{Control, Images, Node, NodeKind, Symmetries, descendants, reachable};
use crate::int_set::IntSet;
use crate::syntax::ast::BinaryOp;

/// Over more values than this in all, the images of a symmetry are not listed.
const MOST_VALUES: u64 = 1_000_000;
/// A labeling of more values than this in all is transformed by the search, not value by value.
const MOST_ALTERNATIVES: u64 = 100_000;

impl Machine<'_> {
    pub fn on_trees(&mut self, primitive: OnTrees, arguments: &[Term], rest: &Continuation) -> Result<bool> {
        let answer = match primitive {
            OnTrees::Step => return self.replay(&arguments[0]).map(|()| true),
            OnTrees::Break => return self.break_symmetries(arguments).map(|()| true),
            OnTrees::AndOrTree => {
                let outer = std::mem::replace(&mut self.context.unfolds, true);
                let nodes = self.tree_of(arguments[0].clone(), Some(rest))?;
                self.context.unfolds = outer;
                self.and_term(nodes)?
            }
            OnTrees::Steady => {
                let mut nodes = self.tree_of(arguments[0].clone(), Some(rest))?;
                let verdict = self.with_analysis(true, |analysis| analysis.verdict(&mut nodes))?;
                let kind = if verdict.may_prune { "pruning" } else { "steady" };
                Term::named(if verdict.cause.is_some() { "exact" } else { kind }, [])
            }
            OnTrees::StaticTree => self.static_tree(&arguments[0], rest)?,
            OnTrees::DynamicTree => {
                let nodes = self.thinned_tree(&arguments[0], rest)?;
                self.dynamic_tree(nodes)?
            }
            OnTrees::SymmetricTree => self.symmetric_tree(&arguments[0], rest)?,
        };
        self.equate(&arguments[1], &answer, Equality::Match)
    }

    fn as_step(&mut self, nodes: Vec<Node>) -> Term {
        self.steps.push(nodes);
        Term::named("clpzinc_step", [Term::Int(self.steps.len() as i64 - 1)])
    }

    fn nodes_of(&self, number: &Term) -> Result<Vec<Node>> {
        let number = self.follow(number).number().and_then(|number| usize::try_from(number).ok());
        let nodes = number.and_then(|number| self.steps.get(number)).cloned();
        nodes.ok_or_else(|| self.error("this is not a step that `and_or_tree` gave"))
    }

    fn replay(&mut self, number: &Term) -> Result<()> {
        for mut node in self.nodes_of(number)? {
            self.context.site = node.span;
            node.is_quiet |= self.context.is_quiet;
            self.append(node)?;
        }
        Ok(())
    }

    /// Whether constraints on choice variables can stand for all of it.
    fn is_for_constraints(&self, nodes: &[Node]) -> bool {
        let needs_search = |node: &Node| match node.kind {
            NodeKind::Search(_) if !node.is_quiet => true,
            NodeKind::Control(..) | NodeKind::Call(_) | NodeKind::Each(..) => true,
            _ => node.is_dynamic() && !self.is_portable,
        };
        let width = |node: &Node| if let NodeKind::Values(it) = &node.kind { it.high.abs_diff(it.low) } else { 0 };
        self.inside.is_none()
            && !descendants(nodes).any(needs_search)
            && descendants(nodes).map(width).fold(0, u64::saturating_add) <= MOST_ALTERNATIVES
    }

    /// That of a goal whose discrepancies are to be limited.
    fn thinned_tree(&mut self, goal: &Term, rest: &Continuation) -> Result<Vec<Node>> {
        let outer = std::mem::replace(&mut self.context.is_thinned, true);
        let nodes = self.tree_of(goal.clone(), Some(rest))?;
        self.context.is_thinned = outer;
        Ok(nodes)
    }

    /// `dynamic(Step, Bindings)`: the goal without its bindings, and the goal that makes them.
    fn dynamic_tree(&mut self, mut nodes: Vec<Node>) -> Result<Term> {
        let bindings = self.take_out_bindings(&mut nodes)?;
        Ok(Term::named("dynamic", [self.as_step(nodes), bindings]))
    }

    /// The tree, or else its [dynamic form](Self::dynamic_tree).
    fn static_tree(&mut self, goal: &Term, rest: &Continuation) -> Result<Term> {
        let mut nodes = self.thinned_tree(goal, rest)?;
        if !self.is_for_constraints(&nodes) {
            return self.dynamic_tree(nodes);
        }
        if self.is_portable {
            // That moves the reads of opening tests above their choices.
            self.with_analysis(true, |analysis| analysis.verdict(&mut nodes))?;
        }
        self.and_term(nodes)
    }

    /// A tree in which each conjunction starts with the one constraint that says which solutions it has. If the search
    /// must break the symmetries as it goes, it is `dynamic(Step, Bindings, Subjects, Tree)`. Each subject is
    /// `values(X, Values)`, or `truth(C)` for a constraint.
    fn symmetric_tree(&mut self, goal: &Term, rest: &Continuation) -> Result<Term> {
        let mut nodes = self.tree_of(goal.clone(), Some(rest))?;
        if let Some(Cause { span, what, .. }) =
            self.with_analysis(false, |analysis| analysis.put_filters_first(&mut nodes))?
        {
            let error = self.error("sbds cannot tell which solutions each alternative of this goal has");
            return Err(error
                .with_label(span, what)
                .with_help("let the goal only divide domains, and do the rest outside sbds"));
        }
        let is_static = self.is_for_constraints(&nodes);
        let tree = self.and_term(nodes.clone())?;
        let constraints = reachable(&nodes, &self.procedures)
            .filter(|node| !matches!(node.kind, NodeKind::Let(..) | NodeKind::Each(..)));
        let constrained: Vec<&Term> =
            constraints.filter(|_| !is_static).flat_map(Node::terms).filter(|it| it.traits().has_variable).collect();
        let (mut listed, mut count) = (Vec::new(), 0u64);
        for subject in subjects(constrained, &self.generated) {
            let (members, ordinal) = (self.declared().values(&subject), self.declared().ordinal(&subject));
            count = count.saturating_add(members.card());
            listed.push(match ordinal {
                Ordinal::Bool => Term::named("truth", [subject]),
                _ => Term::named("values", [subject, Term::from_value(&Value::set(members, ordinal))]),
            });
        }
        if is_static {
            return Ok(tree);
        }
        let bindings = self.take_out_bindings(&mut nodes)?;
        let listed = if reachable(&nodes, &self.procedures).any(|node| node.keeps_first) {
            Term::named("transformed", [])
        } else if count > MOST_VALUES {
            Term::named("too_many", [])
        } else {
            Term::list(listed)
        };
        Ok(Term::named("dynamic", [self.as_step(nodes), bindings, listed, tree]))
    }

    /// `clpzinc_break(Step, Subjects, Images)`. For each symmetry and each subject, `Images` has a list of constraints:
    /// the image of its having each of its values.
    fn break_symmetries(&mut self, arguments: &[Term]) -> Result<()> {
        let step = self.follow(&arguments[0]);
        let nodes = self.nodes_of(step.parts().and_then(|(_, number)| number.first()).unwrap_or(&Term::Nil))?;
        let mut subjects = Vec::new();
        for listed in self.list_argument("sbds", &arguments[1])? {
            let subject =
                self.follow(&listed).parts().and_then(|(_, parts)| parts.first().cloned()).unwrap_or(Term::Int(0));
            let is_truth = self.declared().ordinal(&subject) == Ordinal::Bool;
            let values = if is_truth { IntSet::range(0, 1) } else { self.declared().values(&subject) };
            subjects.push((subject, values));
        }
        let mut images = Vec::new();
        for symmetry in self.list_argument("sbds", &arguments[2])? {
            let mut rows = Vec::new();
            for row in self.list_argument("sbds", &symmetry)? {
                let row = self.list_argument("sbds", &row)?;
                rows.push(row.iter().map(|image| self.constraint(image)).collect::<Result<Vec<_>>>()?);
            }
            let variables: Option<Vec<Term>> =
                rows.iter().zip(&subjects).map(|(row, (_, values))| moved_variable(row, values)).collect();
            images.push(variables.map_or_else(|| Images::Constraints(rows.concat()), Images::Variables));
        }
        self.emit(NodeKind::Control(Rc::new(Control::Break(Symmetries { subjects, images })), vec![nodes]))
    }

    fn and_term(&mut self, nodes: Vec<Node>) -> Result<Term> {
        check_stack(self.context.site)?;
        let mut parts = nodes.into_iter().map(|node| self.node_term(node)).collect::<Result<Vec<_>>>()?;
        Ok(if parts.len() == 1 { parts.swap_remove(0) } else { Term::named("and", [Term::list(parts)]) })
    }

    fn node_term(&mut self, node: Node) -> Result<Term> {
        self.spend(2)?;
        let kind = match node.kind {
            NodeKind::Or(alternatives) => {
                let parts: Result<Vec<Term>> = alternatives.into_iter().map(|nodes| self.and_term(nodes)).collect();
                return Ok(Term::named("or", [Term::list(parts?)]));
            }
            NodeKind::Values(ref values) if values.high.abs_diff(values.low) < MOST_VALUES => {
                return self.node_term(node.with(NodeKind::Or(node.spelt_out(values))));
            }
            NodeKind::Fail => return Ok(Term::named("constraint", [Term::Bool(false)])),
            NodeKind::Bind(variable, value) => {
                return Ok(Term::named(
                    "action",
                    [Term::structure(Functor::Binary(BinaryOp::Equal), [variable, value])],
                ));
            }
            NodeKind::Constraint(term) if !node.is_quiet => return Ok(Term::named("constraint", [term])),
            NodeKind::Search(term) if !node.is_quiet => return Ok(Term::named("search", [term])),
            NodeKind::Deferred(term) => return Ok(Term::named("action", [Term::named("deferred", [term])])),
            NodeKind::Let(..) => "read",
            NodeKind::Control(ref control, _) if matches!(**control, Control::Store { .. } | Control::Find(_)) => {
                "read"
            }
            NodeKind::Control(ref control, _) if matches!(**control, Control::Print(_)) => "action",
            NodeKind::Control(..) | NodeKind::Call(_) | NodeKind::Each(..) | NodeKind::Values(_) => "search",
            _ => "action",
        };
        Ok(Term::named(kind, [self.as_step(vec![node])]))
    }
}

/// The variable whose having each of the values is the image of a subject's having it, if there is one.
fn moved_variable(images: &[Term], values: &IntSet) -> Option<Term> {
    let variable = |(image, value): (&Term, i64)| match image.parts()? {
        (Functor::Binary(BinaryOp::Equal), [variable, own]) if own.number() == Some(value) => Some(variable.clone()),
        _ => None,
    };
    let all: Vec<Term> = images.iter().zip(values.iter()).map(variable).collect::<Option<_>>()?;
    all.first().filter(|first| !first.traits().is_partial && all.iter().all(|it| it.is_identical(first))).cloned()
}
