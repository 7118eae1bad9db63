//! A goal in, MiniZinc items out.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::build;
use super::choices::OwnIndex;
use super::output::Output;
use super::portable::Portable;
use super::survey::{Needs, Survey};
use super::tree_text::write;
use super::walk::{Walk, is_setting};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::eval::{Oracle, Origin};
use crate::horn::{Sources, Strategy, evaluate_goal};
use crate::syntax::ast::{Expr, ExprKind, Item, ItemKind, Method, Name, Solve};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub portable: bool,
    /// The limit on partial evaluation, if not the default.
    pub max_steps: Option<u64>,
    /// Fill in [`Encoding::tree`].
    pub keeps_tree: bool,
}

pub struct Encoding {
    /// What the goal adds to the model. The last is the solve item, which replaces the model's.
    pub items: Vec<Item>,
    pub needs: Needs,
    /// The items cannot have a type error.
    pub is_plainly_typed: bool,
    pub warnings: Vec<Diagnostic>,
    pub tree: Option<GoalTree>,
}

/// What it takes to trace a decision of the search back to the goal.
pub struct GoalTree {
    pub strategy: Strategy,
    /// The variable of each or-node, parents first and from left to right.
    pub choice_variables: Vec<Name>,
}

/// `support` are the items of the library's `clpzinc_search.mzn`, of which the result has those that it uses.
pub fn compile_goal(
    sources: Sources<'_>,
    solve: Option<&Solve>,
    support: &[Item],
    oracle: &mut dyn Oracle,
    options: Options,
) -> Result<Encoding> {
    let mut strategy = evaluate(sources, solve, oracle, options.max_steps)?;
    let span = sources.goal.map_or(Span::NONE, |goal| goal.body.span);
    let survey = Survey::of(&strategy);
    let (needs, portable) = match survey.needs {
        Needs::Kernel(what, span) if options.portable => {
            return Err(Diagnostic::error(span, format!("there is no portable form of {}", quoted(what))).with_help(
                "only the bundled kernel runs this goal: use `clpzinc solve` without --solver and --portable",
            ));
        }
        Needs::Indexicals if options.portable => (Needs::Stock, Some(Portable::new(&survey.reads)?)),
        needs => (needs, None),
    };
    let output = Output::new(oracle, &strategy.generated, needs != Needs::Stock);
    let own_index = OwnIndex { generated: &strategy.generated, occurrences: &survey.occurrences };
    let mut walk = Walk::new(output, own_index, needs == Needs::Stock, portable);
    walk.needs_same_domains = strategy.reads_again && needs != Needs::Stock;
    walk.choice_variables = options.keeps_tree.then(Vec::new);
    let (mut searches, locals) = walk.goal(&strategy.tree, span)?;
    let choice_variables = walk.choice_variables.take();

    let own_annotations = solve.iter().flat_map(|solve| solve.annotations.iter().cloned());
    let (settings, own_searches): (Vec<Expr>, Vec<Expr>) =
        own_annotations.partition(|it| head(it).is_some_and(is_setting));
    searches.extend(own_searches.into_iter().chain(locals));

    let annotations = [build::sequence(searches, span)].into_iter().chain(walk.settings).chain(settings).collect();
    let method = match &strategy.objective {
        Some((objective, span)) => Method::Minimize(walk.output.expr(objective, *span)?),
        None => solve.map_or(Method::Satisfy, |solve| solve.method.clone()),
    };
    let is_plainly_typed = walk.output.is_plainly_typed && !options.portable;
    let mut items = walk.output.into_items();
    items.push(Item { kind: ItemKind::Solve(Rc::new(Solve { annotations, method })), span });
    items.splice(..0, used_support(&items, support, options.portable, oracle));
    let warnings = std::mem::take(&mut strategy.warnings);
    let tree = choice_variables.map(|choice_variables| GoalTree { strategy, choice_variables });
    Ok(Encoding { items, needs, is_plainly_typed, warnings, tree })
}

/// The goal's and/or tree as text, and the warnings.
pub fn tree_text(
    sources: Sources<'_>,
    solve: Option<&Solve>,
    oracle: &mut dyn Oracle,
    max_steps: Option<u64>,
) -> Result<(String, Vec<Diagnostic>)> {
    let strategy = evaluate(sources, solve, oracle, max_steps)?;
    Ok((write(&strategy)?, strategy.warnings))
}

fn evaluate(
    sources: Sources<'_>,
    solve: Option<&Solve>,
    oracle: &mut dyn Oracle,
    max_steps: Option<u64>,
) -> Result<Strategy> {
    evaluate_goal(sources, solve.map_or(&Method::Satisfy, |solve| &solve.method), oracle, max_steps)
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
            ItemKind::Declaration(declaration) => {
                used.extend(declaration.annotations.last().and_then(head));
                declaration.value.as_slice()
            }
            ItemKind::Solve(solve) => &solve.annotations,
            ItemKind::Constraint(constraint) if is_portable => std::slice::from_ref(constraint),
            _ => &[],
        };
        exprs.iter().for_each(|expr| expr.for_each_descendant(|inner| used.extend(head(inner))));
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
