//! Primitives that the kernel runs: global state and the search combinators.

use std::rc::Rc;

use crate::diagnostics::Result;
use crate::eval::Value;
use crate::horn::machine::{Equality, Machine};
use crate::horn::primitive::OnSearch;
use crate::horn::terms::{Functor, Sort, SymbolKind, Term, Traits};
use crate::horn::tree::{Argument, Control, Node, NodeKind, Role};
use crate::int_set::IntSet;
use crate::syntax::ast::{BinaryOp, Expr, GoalOp, Name};

impl Machine<'_> {
    pub fn on_search(&mut self, primitive: OnSearch, arguments: &[Term]) -> Result<bool> {
        use Argument::{Goal, Goals, InterruptibleGoal, Term as Value};
        let control = match (primitive, arguments) {
            (OnSearch::Store, [id, value]) => self.store(id, value)?,
            (OnSearch::Retrieve, [id, value]) => return self.retrieve(id, value),
            (OnSearch::Post, [constraint, goal]) => return self.post_during(constraint, goal),
            (OnSearch::Let, [variable, initial, goal]) => self.with_search_variable(variable, initial, goal)?,
            (OnSearch::Assign, [variable, value]) => {
                let arguments = [self.search_variable(variable)?, self.search_expression(value)?];
                sequence_point("assign", "clpzinc_assign", arguments.map(Value))
            }
            (OnSearch::IfThenElse, [condition, first, second]) => {
                let condition = self.search_condition(condition)?;
                let (first, second) = (self.tree_of(first.clone(), None)?, self.tree_of(second.clone(), None)?);
                let first = if gives_up(&second) { Goal(first) } else { InterruptibleGoal(first) };
                sequence_point("ifthenelse", "clpzinc_ifthenelse", [Value(condition), first, Goal(second)])
            }
            (OnSearch::Portfolio, [goals]) => {
                let goals = self.list_argument("portfolio", goals)?;
                let trees = goals.into_iter().map(|goal| self.tree_of(goal, None)).collect::<Result<_>>()?;
                sequence_point("portfolio", "clpzinc_portfolio", [Goals(trees)])
            }
            (OnSearch::Restart, [condition, goal]) => {
                let arguments = [Value(self.search_condition(condition)?), Goal(self.tree_of(goal.clone(), None)?)];
                sequence_point("restart", "clpzinc_restart", arguments)
            }
            (OnSearch::CountDiscrepancies, [count, goal]) => {
                let count = self.operand("count_discrepancies", count)?;
                let tree = self.tree_of(goal.clone(), None)?;
                let is_sequence_point = tree.iter().any(Node::has_effect);
                let control =
                    sequence_point("lds over a search annotation", "clpzinc_discrepancies", [Value(count), Goal(tree)]);
                Control { is_sequence_point, ..control }
            }
            (OnSearch::Shave, [variables]) => {
                let control = sequence_point("shave", "clpzinc_shave", [Value(self.operands("shave", variables)?)]);
                Control { is_sequence_point: false, ..control }
            }
            (OnSearch::Keep, [variables, percent]) => {
                let percent = self.integer("keep", percent)?;
                if !percent.number().is_some_and(|percent| (0..=100).contains(&percent)) {
                    return Err(
                        self.error(format!("the share to keep must lie in 0..100, but is `{}`", self.show(&percent)))
                    );
                }
                sequence_point("keep", "clpzinc_keep", [self.operands("keep", variables)?, percent].map(Value))
            }
            (OnSearch::LabelRest, []) => sequence_point("label_rest", "clpzinc_label_rest", []),
            (OnSearch::Prune, []) => sequence_point("prune", PRUNE, []),
            _ => unreachable!("a primitive is found by its arity"),
        };
        self.emit(NodeKind::Control(Rc::new(control)))?;
        Ok(true)
    }

    /// A bare number would count as true for ever, where a limit was surely meant.
    fn search_condition(&mut self, condition: &Term) -> Result<Term> {
        if let Ok(Some(Term::Int(number))) = self.peek(condition) {
            return Err(self
                .error(format!("a combinator needs a condition, not the number {number}"))
                .with_help(format!("say what it limits, as in `nodes < {number}` or `failures < {number}`")));
        }
        self.search_expression(condition)
    }

    fn operand(&mut self, predicate: &str, term: &Term) -> Result<Term> {
        let value = self.integer(predicate, term)?;
        self.always_defined(&value)
    }

    fn operands(&mut self, predicate: &str, list: &Term) -> Result<Term> {
        let members = self.list_argument(predicate, list)?;
        let operands: Result<Vec<Term>> = members.iter().map(|member| self.operand(predicate, member)).collect();
        Ok(Term::evaluated_list(operands?))
    }

    fn state_identifier(&mut self, id: &Term) -> Result<Name> {
        let id = self.settle(id)?.unwrap_or(Term::Nil);
        match (id.as_atom(), id.value()) {
            (Some(name), _) => Ok(name),
            (_, Some(Value::String(text))) => Ok(Name::new(&text)),
            _ => Err(self
                .error(format!("the state is named by an atom or a string, not by `{}`", self.show(&id)))
                .with_help("a name that the model declares means that declaration, so write it as a string")),
        }
    }

    fn store(&mut self, id: &Term, value: &Term) -> Result<Control> {
        let (id, value) = (self.state_identifier(id)?, self.value(value)?);
        let values =
            self.operands("store", &if value.is_list() { value.clone() } else { Term::list([value.clone()]) })?;
        self.stored_lengths.insert(id, value.is_list().then(|| values.members().count()));
        Ok(sequence_point("store", "clpzinc_store", [Term::string(&id), values].map(Argument::Term)))
    }

    fn retrieve(&mut self, id: &Term, pattern: &Term) -> Result<bool> {
        let id = self.state_identifier(id)?;
        let Some(pattern) = self.settle(pattern)? else { return Ok(false) };
        let length = match &pattern {
            Term::Variable(_) => self.stored_lengths.get(&id).copied().flatten(),
            list if list.is_list() => Some(self.list_argument("retrieve", list)?.len()),
            _ => None,
        };
        let targets = (0..length.unwrap_or(1)).map(|_| self.generate("read", Role::Target, IntSet::all()));
        let (targets, values): (Vec<_>, Vec<_>) = targets.collect::<Result<_>>()?;
        let list = Term::evaluated_list(values.iter().cloned());
        let control =
            sequence_point("retrieve", "clpzinc_retrieve", [Term::string(&id), list.clone()].map(Argument::Term));
        self.emit(NodeKind::Control(Rc::new(Control { targets, ..control })))?;
        self.equate(&pattern, if length.is_some() { &list } else { &values[0] }, Equality::Match)
    }

    fn with_search_variable(&mut self, variable: &Term, initial: &Term, goal: &Term) -> Result<Control> {
        let Term::Variable(variable) = self.follow(variable) else {
            return Err(self.error(format!(
                "a new search variable is an unbound logical variable, not `{}`",
                self.show(variable)
            )));
        };
        let initial = self.search_expression(initial)?;
        self.search_variables += 1;
        let (slot, mark) = (self.search_variables, self.bindings.mark());
        let (name, span) = self.bindings.origin(variable);
        let traits = Traits { has_search_value: true, ..Traits::fixed(Sort::Int) };
        let symbol = Term::symbol(Expr::identifier(name, span), SymbolKind::SearchVariable(slot), traits, Vec::new());
        self.bindings.bind(variable, symbol);
        let tree = self.tree_of(goal.clone(), None)?;
        self.bindings.undo(mark);
        let arguments = [Argument::Term(Term::Int(slot.into())), Argument::Term(initial), Argument::Goal(tree)];
        Ok(sequence_point("let", "clpzinc_let", arguments))
    }

    fn search_variable(&self, variable: &Term) -> Result<Term> {
        match self.follow(variable) {
            Term::Symbol(symbol) if let SymbolKind::SearchVariable(slot) = symbol.kind => Ok(Term::Int(slot.into())),
            other => {
                Err(self.error(format!("`assign` needs a search variable made by `let`, not `{}`", self.show(&other))))
            }
        }
    }

    /// `post(C, G)`. A part of `C` without search values is the same at every node, so it is posted once.
    fn post_during(&mut self, constraint: &Term, goal: &Term) -> Result<bool> {
        let (mut goal, mut bounds, mut parts) = (goal.clone(), Vec::new(), vec![constraint.clone()]);
        let mut repeated = Vec::new();
        while let Some(part) = parts.pop() {
            let part = self.follow(&part);
            if let Some((Functor::Binary(BinaryOp::And) | Functor::Goal(GoalOp::Conjunction), both)) = part.parts() {
                parts.extend(both.iter().cloned());
            } else if !self.mentions(&part)?.1 {
                goal = Term::structure(Functor::Goal(GoalOp::Conjunction), [part, goal]);
            } else if let Some(bound) = self.as_bound(&part)? {
                bounds.push(bound);
            } else {
                repeated.push(part);
            }
        }
        let (span, is_quiet) = (self.context.site, self.context.is_quiet);
        let mut tree = self.tree_of(goal, None)?;
        for part in repeated {
            tree = self.interleaved(tree, &part)?;
        }
        let Some(outermost) = bounds.pop() else {
            let control = sequence_point("post", "clpzinc_portfolio", [Argument::Goals(vec![tree])]);
            return self.emit(NodeKind::Control(Rc::new(control))).map(|()| true);
        };
        for bound in bounds {
            tree = vec![Node { kind: bound.around(tree, true), span, is_quiet }];
        }
        self.emit(outermost.around(tree, true)).map(|()| true)
    }

    /// Posts a constraint afresh at the start of the goal and of each alternative, and after each other search.
    fn interleaved(&mut self, nodes: Vec<Node>, constraint: &Term) -> Result<Vec<Node>> {
        let mut result = self.tree_of(constraint.clone(), None)?;
        for mut node in nodes {
            let searches = matches!(node.kind, NodeKind::Search(_) | NodeKind::Control(_));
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

const PRUNE: &str = "clpzinc_prune";

fn sequence_point<const N: usize>(
    predicate: &'static str,
    annotation: &'static str,
    arguments: [Argument; N],
) -> Control {
    Control { predicate, annotation, arguments: arguments.into(), targets: Vec::new(), is_sequence_point: true }
}

/// Whether a goal ends its branch at once.
fn gives_up(tree: &[Node]) -> bool {
    tree.first().is_some_and(|first| match &first.kind {
        NodeKind::Control(control) => control.annotation == PRUNE,
        kind => matches!(kind, NodeKind::Fail),
    })
}
