//! Evaluates a program's goal, or only checks its clauses.

use super::lessons::{Lessons, Treatment};
use super::options::Options;
use super::state::Machine;
use crate::diagnostics::{Diagnostic, Result, Span, is_abandoned};
use crate::eval::Oracle;
use crate::horn::analysis::{Analysis, Verdict};
use crate::horn::clauses::{Program, Sources, lint};
use crate::horn::terms::Scope;
use crate::horn::tree::{Node, NodeKind, Strategy, descendants, procedures_reached};
use crate::syntax::ast::{Expr, ExprKind, GoalOp, Method};

pub struct Evaluated {
    pub strategy: Strategy,
    /// `None` if the goal is static.
    pub verdict: Option<Verdict>,
    pub warnings: Vec<Diagnostic>,
}

/// `method` is that of the model's solve item.
pub fn evaluate_goal(
    sources: Sources<'_>,
    method: &Method,
    oracle: &mut dyn Oracle,
    options: Options,
) -> Result<Evaluated> {
    let mut warnings = lint(sources, oracle);
    let program = Program::new(sources, method, oracle)?;
    let mut lessons = Lessons::default();
    lessons.unfolds = options.portable;
    // Later attempts only fall back on less, so the first fault tells most, unless it is a mere lack of steps.
    let mut first: Option<(Diagnostic, bool)> = None;
    loop {
        lessons.is_outdated = false;
        let mut machine = Machine::new(&program, oracle, method, options, &mut lessons);
        let outcome = machine.goal_tree();
        let error = match outcome {
            _ if machine.lessons.is_outdated && !is_abandoned() => continue,
            Ok(mut tree) => {
                let verdict = machine.analyse(&mut tree)?;
                if options.portable
                    && let Some(refusal) = machine.unfold_procedures(&tree)?
                {
                    first = Some((refusal, false));
                    continue;
                }
                warnings.extend(machine.last_warnings(&tree)?);
                let Machine { procedures, generated, objective, .. } = machine;
                return Ok(Evaluated {
                    strategy: Strategy { tree, procedures, generated, objective },
                    verdict,
                    warnings,
                });
            }
            Err(error) => machine.with_calls(error),
        };
        let is_out_of_steps = machine.budget.is_spent();
        let (error, was_out_of_steps) =
            first.take().filter(|&(_, was)| !was || is_out_of_steps).unwrap_or((error, is_out_of_steps));
        if !is_abandoned() && machine.retreat() {
            first = Some((error, was_out_of_steps));
            continue;
        }
        // What the clauses show by themselves is often the cause, or would be the error of the next run.
        let mut others = unknown_calls(sources, &mut machine);
        others.append(&mut warnings);
        others.retain(|other| !error.points_at(other.span()));
        return Err(error.with_others(others));
    }
}

impl Machine<'_> {
    fn goal_tree(&mut self) -> Result<Vec<Node>> {
        let goal = self.instantiate(&self.program.goal.body, &mut vec![None; self.program.goal.slots])?;
        self.tree_of(goal, None)
    }

    /// Changes the lessons so that the next evaluation may get past an error, and tells whether there was a way.
    fn retreat(&mut self) -> bool {
        if self.budget.is_spent() && self.has_copied && !std::mem::replace(&mut self.lessons.shares_always, true) {
            return true;
        }
        self.blamed.is_some_and(|site| self.lessons.retreat(site))
            || (self.run_time_steps > 0 && self.lessons.unfold_all())
    }

    fn analyse(&mut self, tree: &mut Vec<Node>) -> Result<Option<Verdict>> {
        let is_dynamic = descendants(tree).any(Node::is_dynamic);
        is_dynamic.then(|| self.with_analysis(true, |analysis| analysis.verdict(tree))).transpose()
    }

    /// `believes` tells whether `trusted/1` counts.
    pub fn with_analysis<T>(&mut self, believes: bool, work: impl FnOnce(&mut Analysis<'_>) -> T) -> T {
        let mut procedures = std::mem::take(&mut self.procedures);
        let open: Vec<bool> = self.specialisations.iter().map(|it| it.is_open).collect();
        let result = work(&mut Analysis::new(self.declared(), &mut procedures, &open, believes));
        self.procedures = procedures;
        result
    }

    /// If the tree has residual calls, has them unfolded next time, and gives the error for the case that this fails.
    ///
    /// A procedure that only divides domains can be left off at any depth, since what is open is labelled later.
    fn unfold_procedures(&mut self, tree: &[Node]) -> Result<Option<Diagnostic>> {
        let mut refusal = None;
        for number in procedures_reached(tree, &self.procedures) {
            let only_divides = self.with_analysis(false, |analysis| analysis.keeps_all(number))?;
            let depth =
                self.values_to_rule_out(number).filter(|_| only_divides && self.procedures[number].results.is_empty());
            self.lessons.set_treatment(
                self.specialisations[number].predicate,
                depth.map_or(Treatment::Unfolded, Treatment::Cut),
            );
            let reason = match depth {
                Some(_) => "unfolded as deep as the declared domains allow, it is too large",
                None if only_divides => "the declared domains set no bound on its depth",
                None => "it does more than divide domains, so the declared domains set no bound on its depth",
            };
            let procedure = &self.procedures[number];
            let error = Diagnostic::error(
                procedure.span,
                format!("there is no portable form of the recursion of `{}`", procedure.name),
            );
            refusal.get_or_insert(
                error.with_note(reason).with_help("use `clpzinc solve` without --solver and --portable"),
            );
        }
        Ok(refusal)
    }

    fn last_warnings(&mut self, tree: &[Node]) -> Result<Vec<Diagnostic>> {
        let failure = if let [Node { kind: NodeKind::Fail, span, .. }] = *tree { Some(span) } else { None };
        let (faults, doubts): (Vec<_>, Vec<_>) =
            self.suspicions.drain(..).partition(|it| it.is_certain || failure.is_some());
        Diagnostic::all(faults.into_iter().map(|it| it.slip))?;
        let doubts = doubts.into_iter().map(|it| it.slip.into_warning().with_note("so this alternative fails"));
        let failure = failure.map(|span: Span| self.failure_warning(span));
        Ok(failure.into_iter().chain(doubts).chain(self.unguarded_solution(tree)).collect())
    }
}

/// Finds what can be found without data: calls of predicates that do not exist. Gives the warnings.
pub fn check_clauses(sources: Sources<'_>, oracle: &mut dyn Oracle) -> Result<Vec<Diagnostic>> {
    let warnings = lint(sources, oracle);
    let program = Program::new(sources, &Method::Satisfy, oracle)?;
    let mut lessons = Lessons::default();
    let mut machine = Machine::new(&program, oracle, &Method::Satisfy, Options::default(), &mut lessons);
    Diagnostic::all(unknown_calls(sources, &mut machine)).map(|()| warnings)
}

fn unknown_calls(sources: Sources<'_>, machine: &mut Machine<'_>) -> Vec<Diagnostic> {
    let bodies = sources.clauses.iter().flat_map(|clause| &clause.body).chain(sources.goal.map(|goal| &goal.body));
    let (mut goals, mut errors): (Vec<&Expr>, _) = (bodies.rev().collect(), Vec::new());
    while let Some(goal) = goals.pop() {
        let (name, arity) = match &goal.kind {
            ExprKind::Identifier(name) => (*name, 0),
            ExprKind::Call(call) if call.named_arguments.is_empty() => (call.name, call.arguments.len()),
            ExprKind::Goal(GoalOp::Conjunction | GoalOp::Disjunction, _)
            | ExprKind::NotProvable(_)
            | ExprKind::If(_) => {
                let first = goals.len();
                goal.for_each_child(&mut |inner| goals.push(inner));
                goals[first..].reverse();
                continue;
            }
            _ => continue,
        };
        if machine.find_callee(name, arity, Scope::Program).is_none() {
            machine.context.site = goal.span;
            errors.push(machine.unknown_predicate(name, arity));
        }
    }
    errors
}
