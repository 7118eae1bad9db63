//! The search combinators.

use std::rc::Rc;

use clpzinc_solver_core::search::program::{self, Measure, Op, Statistic};

use crate::diagnostics::Result;
use crate::horn::machine::Machine;
use crate::horn::primitive::OnSearch;
use crate::horn::terms::{Functor, Sort, Term};
use crate::horn::tree::{Control, Node, NodeKind, Role};
use crate::int_set::{INFINITY, IntSet};
use crate::syntax::ast::{BinaryOp, GoalOp};

impl Machine<'_> {
    pub fn on_search(&mut self, primitive: OnSearch, arguments: &[Term]) -> Result<bool> {
        let (control, goals) = match (primitive, arguments) {
            (OnSearch::Post, [constraint, goal]) => return self.post_during(constraint, goal).map(|()| true),
            (OnSearch::Let, [variable, initial, goal]) => {
                return self.with_search_variable(variable, initial, goal).map(|()| true);
            }
            (OnSearch::Assign, [variable, value]) => {
                (Control::Assign(self.search_variable(variable)?, self.search_expression(value)?), Vec::new())
            }
            (OnSearch::IfThenElse, [condition, goals @ ..]) => {
                (Control::IfThenElse(self.search_condition(condition)?), goals.to_vec())
            }
            (OnSearch::Portfolio, [goals]) => (Control::Portfolio, self.list_argument("portfolio", goals)?),
            (OnSearch::Restart, [condition, goal]) => {
                (Control::Restart(self.search_condition(condition)?), vec![goal.clone()])
            }
            (OnSearch::CountDiscrepancies, [count, goal]) => {
                let count = self.integer("count_discrepancies", count)?;
                (Control::Count(self.variable_operand(&count)?), vec![goal.clone()])
            }
            (OnSearch::Waves, [measure, most, goal]) => {
                let is_by_depth = self.follow(measure).as_atom().is_some_and(|name| name == "last_discrepancy");
                let measure = if is_by_depth { Measure::LastDiscrepancy } else { Measure::Discrepancies };
                let most = self.integer("lds_waves", most)?;
                match most.number() {
                    Some(..0) => return Ok(false),
                    Some(most) => (
                        Control::Waves(measure, u32::try_from(most).ok().filter(|_| most < INFINITY)),
                        vec![goal.clone()],
                    ),
                    None => {
                        return Err(self.error(format!(
                            "the last wave must be known at compile time, not `{}`",
                            self.show(&most)
                        )));
                    }
                }
            }
            (OnSearch::Shave, [variables]) => (Control::Shave(self.operands("shave", variables)?), Vec::new()),
            (OnSearch::Keep, [variables, percent]) => {
                let percent = self.integer("keep", percent)?;
                if percent.traits().has_variable
                    || percent.number().is_some_and(|percent| !(0..=100).contains(&percent))
                {
                    return Err(
                        self.error(format!("the share to keep must lie in 0..100, but is `{}`", self.show(&percent)))
                    );
                }
                (Control::Keep(self.operands("keep", variables)?, self.search_expression(&percent)?), Vec::new())
            }
            (OnSearch::LabelRest, []) => (Control::LabelRest, Vec::new()),
            (OnSearch::Prune, []) => (Control::Prune, Vec::new()),
            _ => unreachable!("a primitive is found by its arity"),
        };
        let outer = self.context.is_thinned;
        self.context.is_thinned |= thins(&control);
        let trees = goals.into_iter().map(|goal| self.tree_of(goal, None)).collect::<Result<_>>()?;
        self.context.is_thinned = outer;
        self.emit(NodeKind::Control(Rc::new(control), trees)).map(|()| true)
    }

    /// A bare number would count as true for ever, where a limit was surely meant.
    fn search_condition(&mut self, condition: &Term) -> Result<Term> {
        if let Ok(Some(Term::Int(number))) = self.evaluate_later(condition) {
            return Err(self
                .error(format!("a combinator needs a condition, not the number {number}"))
                .with_help(format!("say what it limits, as in `nodes < {number}` or `failures < {number}`")));
        }
        self.search_expression(condition)
    }

    fn operands(&mut self, predicate: &str, list: &Term) -> Result<Term> {
        let mut operands = Vec::new();
        for member in self.list_argument(predicate, list)? {
            let value = self.integer(predicate, &member)?;
            operands.push(self.in_model(&value)?);
        }
        Ok(Term::evaluated_list(operands))
    }

    fn with_search_variable(&mut self, variable: &Term, initial: &Term, goal: &Term) -> Result<()> {
        let Term::Variable(variable) = self.follow(variable) else {
            return Err(self.error(format!(
                "a new search variable is an unbound logical variable, not `{}`",
                self.show(variable)
            )));
        };
        let (initial, mark) = (self.search_expression(initial)?, self.bindings.mark());
        let name = self.bindings.origin(variable).0.as_str();
        let stem = if name.starts_with(|first: char| first.is_ascii_uppercase()) { name } else { "Value" };
        let (id, handle) = self.generate(stem, Role::Register(program::Sort::INT), IntSet::all())?;
        self.bindings.bind(variable, Term::run(Op::Recall, Sort::Int, [handle]));
        let tree = self.tree_of(goal.clone(), None)?;
        self.bindings.undo(mark);
        self.emit(NodeKind::Control(Rc::new(Control::Let(id, initial)), vec![tree]))
    }

    fn search_variable(&self, variable: &Term) -> Result<Term> {
        match self.follow(variable) {
            variable
                if matches!(variable.parts(), Some((Functor::Run(Op::Recall), _)))
                    && variable.as_generated().is_none() =>
            {
                Ok(variable)
            }
            other => {
                Err(self.error(format!("`assign` needs a search variable made by `let`, not `{}`", self.show(&other))))
            }
        }
    }

    /// `post(C, G)`. A part of `C` without search values is the same at every node, so it is posted once.
    fn post_during(&mut self, constraint: &Term, goal: &Term) -> Result<()> {
        let whole = self.with_statistics(constraint)?;
        let whole = self.constraint(&whole)?;
        let (mut goal, mut watched, mut repeated) = (goal.clone(), Vec::new(), Vec::new());
        for part in whole.operands_of(BinaryOp::And) {
            if !part.traits().has_search_value {
                goal = Term::goal(part.clone(), GoalOp::Conjunction, goal);
                continue;
            }
            let part = self.make_reads(part)?;
            if self.lowering().constraint(&part).is_some() { &mut watched } else { &mut repeated }.push(part);
        }
        let mut tree = self.tree_of(goal, None)?;
        for part in repeated {
            tree = self.interleaved(tree, &part)?;
        }
        let control =
            if watched.is_empty() { Control::Portfolio } else { Control::Post(Term::joined(BinaryOp::And, &watched)) };
        self.emit(NodeKind::Control(Rc::new(control), vec![tree]))
    }

    /// Posts a constraint afresh at the start of the goal and of each alternative, and after each other search.
    fn interleaved(&mut self, nodes: Vec<Node>, constraint: &Term) -> Result<Vec<Node>> {
        let mut result = self.tree_of(constraint.clone(), None)?;
        for mut node in nodes {
            let searches = !matches!(
                node.kind,
                NodeKind::Or(_) | NodeKind::Constraint(_) | NodeKind::Let(..) | NodeKind::Declare(_)
            );
            if let NodeKind::Or(alternatives) = &mut node.kind {
                for alternative in alternatives {
                    *alternative = self.interleaved(std::mem::take(alternative), constraint)?;
                }
            }
            result.push(node);
            if searches {
                result.extend(self.tree_of(constraint.clone(), None)?);
            }
        }
        Ok(result)
    }
}

fn thins(control: &Control) -> bool {
    let mut is_of_path = |part: &Term| {
        let functor = part.as_compound().map(|it| it.functor);
        matches!(functor, Some(Functor::Run(Op::Statistic(Statistic::Depth | Statistic::Discrepancies))))
    };
    match control {
        Control::IfThenElse(condition) => condition.has_run_time_part(&mut is_of_path),
        other => matches!(other, Control::Count(_) | Control::Waves(..)),
    }
}
