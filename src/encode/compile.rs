//! A goal in, MiniZinc items out.

use std::rc::Rc;

use clpzinc_solver_core::search::program::{Mode, Register};
use rustc_hash::{FxHashMap, FxHashSet};

use super::choices::OwnIndex;
use super::output::Output;
use super::portable::Portable;
use super::survey::{Needs, Survey};
use super::tree_text::write;
use super::walk::{Walk, names_setting};
use super::{build, program};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::eval::{Oracle, Origin};
use crate::horn::{self, Evaluated, GeneratedId, Sources, Strategy, Verdict, evaluate_goal};
use crate::syntax::ast::{Expr, ExprKind, Item, ItemKind, Method, Name, Solve};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub evaluation: horn::Options,
    /// Fill in [`Encoding::tree`].
    pub keeps_tree: bool,
}

#[derive(Default)]
pub struct Encoding {
    /// What the goal adds to the model. The last is the solve item, which replaces the model's.
    pub items: Vec<Item>,
    pub needs: Needs,
    /// `None` if all of the goal has become constraints.
    pub verdict: Option<Verdict>,
    /// By site, where each instruction of the search program comes from.
    pub spans: Vec<Span>,
    pub warnings: Vec<Diagnostic>,
    pub tree: Option<GoalTree>,
}

/// What it takes to trace a decision of the search back to the goal. A node is known by its address.
pub struct GoalTree {
    pub strategy: Strategy,
    /// Of the or-nodes that have one.
    pub choice_variables: FxHashMap<usize, Name>,
    /// By site, the node of each instruction.
    pub nodes: Vec<usize>,
    pub registers: Vec<(GeneratedId, Register)>,
}

/// `support` are the items of the library's `clpzinc_search.mzn`, of which the result has those that it uses.
pub fn compile_goal(
    sources: Sources<'_>,
    solve: Option<&Solve>,
    support: &[Item],
    oracle: &mut dyn Oracle,
    options: Options,
) -> Result<Encoding> {
    let Evaluated { strategy, verdict, warnings } = evaluate(sources, solve, oracle, options.evaluation)?;
    let (span, is_portable) = (sources.goal.map_or(Span::NONE, |goal| goal.body.span), options.evaluation.portable);
    let survey = Survey::of(&strategy, is_portable);
    let (needs, portable) = match survey.needs {
        Needs::Kernel(what, span) if is_portable => {
            return Err(Diagnostic::error(span, format!("there is no portable form of {}", quoted(what))).with_help(
                "only the bundled kernel runs this goal: use `clpzinc solve` without --solver and --portable",
            ));
        }
        Needs::Indexicals if is_portable => (Needs::Stock, Some(Portable::new(&strategy.tree)?)),
        needs => (needs, None),
    };
    let own_index = OwnIndex { generated: &strategy.generated, occurrences: &survey.occurrences };
    let mut walk = Walk::new(Output::new(oracle, &strategy.generated), own_index, portable);
    walk.choice_variables = options.keeps_tree.then(FxHashMap::default);
    let verdict = verdict.filter(|_| needs != Needs::Stock);
    let (mut searches, labelling, sites, registers) = if needs == Needs::Stock {
        (walk.goal(&strategy.tree, span)?, None, Vec::new(), Vec::new())
    } else {
        let encoded = program::encode(&strategy, verdict.map_or(Mode::Monotone, |it| it.mode), &mut walk, span)?;
        (vec![encoded.search], encoded.labelling, encoded.sites, encoded.registers)
    };
    let locals = (!walk.locals.is_empty()).then(|| build::enumeration(std::mem::take(&mut walk.locals), span));

    let own_annotations = solve.iter().flat_map(|solve| solve.annotations.iter().cloned());
    let (settings, own_searches): (Vec<Expr>, Vec<Expr>) =
        own_annotations.partition(|it| head(it).is_some_and(names_setting));
    searches.extend(own_searches.into_iter().chain(locals).chain(labelling));

    let annotations = [build::sequence(searches, span)].into_iter().chain(walk.settings).chain(settings).collect();
    let method = match &strategy.objective {
        Some((objective, span)) => Method::Minimize(walk.output.expr(objective, *span)?),
        None => solve.map_or(Method::Satisfy, |solve| solve.method.clone()),
    };
    let (mut items, choice_variables) = (walk.output.into_items(), walk.choice_variables);
    items.push(Item { kind: ItemKind::Solve(Rc::new(Solve { annotations, method })), span });
    items.splice(..0, used_support(&items, support, is_portable, oracle));
    let (nodes, spans) = sites.into_iter().unzip();
    let tree = choice_variables.map(|choice_variables| GoalTree { strategy, choice_variables, nodes, registers });
    Ok(Encoding { items, needs, verdict, spans, warnings, tree })
}

/// The goal's and/or tree as text, and the warnings.
pub fn tree_text(
    sources: Sources<'_>,
    solve: Option<&Solve>,
    oracle: &mut dyn Oracle,
    max_steps: Option<u64>,
) -> Result<(String, Vec<Diagnostic>)> {
    let Evaluated { strategy, warnings, .. } =
        evaluate(sources, solve, oracle, horn::Options { portable: false, max_steps })?;
    Ok((write(&strategy)?, warnings))
}

fn evaluate(
    sources: Sources<'_>,
    solve: Option<&Solve>,
    oracle: &mut dyn Oracle,
    options: horn::Options,
) -> Result<Evaluated> {
    let method = solve.map_or(&Method::Satisfy, |solve| &solve.method);
    evaluate_goal(sources, method, oracle, options).map_err(|error| {
        let is_unexplained = options.portable && !error.message().contains("portable");
        let plainly = horn::Options { portable: false, ..options };
        if is_unexplained && evaluate_goal(sources, method, oracle, plainly).is_ok() {
            error.with_note("this is so only in the portable form: the bundled solver can run the goal")
        } else {
            error
        }
    })
}

fn quoted(what: &str) -> String {
    if what.contains(' ') { what.to_owned() } else { format!("`{what}`") }
}

fn head(expr: &Expr) -> Option<Name> {
    match &expr.kind {
        ExprKind::Identifier(name) => Some(*name),
        ExprKind::Call(call) => Some(call.name),
        _ => None,
    }
}

/// A model that was compiled before has some of them already.
fn used_support(items: &[Item], support: &[Item], is_portable: bool, oracle: &dyn Oracle) -> Vec<Item> {
    let mut used = FxHashSet::default();
    for item in items {
        let exprs = match &item.kind {
            ItemKind::Declaration(declaration) => declaration.value.as_slice(),
            ItemKind::Solve(solve) => &solve.annotations,
            ItemKind::Constraint(constraint) if is_portable => std::slice::from_ref(constraint),
            _ => &[],
        };
        exprs.iter().for_each(|expr| expr.for_each_descendant(|inner| used.extend(head(inner))));
    }
    for item in support {
        if let ItemKind::Function(function) = &item.kind
            && used.contains(&function.name)
        {
            function.body.iter().for_each(|body| body.for_each_descendant(|inner| used.extend(head(inner))));
        }
    }
    let is_needed = |item: &&Item| {
        let (name, arity) = match &item.kind {
            ItemKind::Function(function) => (function.name, function.parameters.len()),
            ItemKind::Declaration(declaration) => (declaration.name, 0),
            _ => return false,
        };
        used.contains(&name) && oracle.function(name, arity).or(oracle.declaration(name)) != Some(Origin::Model)
    };
    support.iter().filter(is_needed).cloned().collect()
}
