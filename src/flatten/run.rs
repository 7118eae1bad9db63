//! Flattens a whole model: its declarations, its constraints and its solve item.

use crate::diagnostics::{Diagnostic, Result, SourceMap, Span};
use crate::eval::{Evaluated, Fault};
use crate::flat::{Body, FlatModel, ItemSort, Literal, Objective, ObjectiveScale, Operand};
use crate::flatten::datum::Datum;
use crate::flatten::local_names::local_names;
use crate::flatten::lower::Builder;
use crate::flatten::naming::name_variables;
use crate::flatten::printer::{OutputOptions, SolutionPrinter};
use crate::flatten::tracker::Tracker;
use crate::flatten::unify::{Representatives, unify};
use crate::flatten::walk::Evaluator;
use crate::model::Model;
use crate::model::tables::{Code, Solve};

const MOST_FAULTS_OF_DATA: usize = 10;

pub struct Flattened {
    pub flat: FlatModel,
    pub printer: SolutionPrinter,
    pub warnings: Vec<Diagnostic>,
}

/// With a tracker, the flat model has its origins, and is otherwise the same.
pub fn flatten(
    model: &Model,
    sources: &SourceMap,
    options: OutputOptions,
    tracker: Option<Box<Tracker>>,
) -> Result<Flattened> {
    let mut printer = SolutionPrinter::new(model, options.clone());
    printer.evaluator.builder.decomposes_globals = options.is_basic;
    printer.evaluator.tracker = tracker;
    let outcome = flatten_items(model, &mut printer.evaluator).and_then(|()| {
        if let (Some(solve), false) = (&model.items.solve, printer.evaluator.builder.has_failed) {
            flatten_solve(solve, &mut printer.evaluator)?;
        }
        let read = printer.find_reads(model)?;
        if printer.needs_assignments() {
            let locals = std::mem::take(&mut printer.evaluator.local_outputs);
            printer.shown_locals = local_names(&locals, sources).into_iter().zip(locals).collect();
        }
        name_variables(model, &read, &mut printer, options)
    });
    let mut builder = std::mem::take(&mut printer.evaluator.builder);
    std::mem::swap(&mut builder.budget, &mut printer.evaluator.builder.budget);
    let warnings = std::mem::take(&mut builder.warnings);
    let (has_failed, mut tracker) = (builder.has_failed, printer.evaluator.tracker.take());
    let (mut flat, representatives) = finish(builder, outcome, tracker.as_deref_mut())?;
    flat.origins = tracker.map(|tracker| tracker.origins).unwrap_or_default();
    if has_failed {
        flat.objective = match model.items.solve.as_ref().and_then(|solve| solve.objective.as_ref()) {
            Some((_, true)) => Objective::Maximize(Operand::Const(0)),
            Some((_, false)) => Objective::Minimize(Operand::Const(0)),
            None => Objective::Satisfy,
        };
    } else {
        printer.representatives = representatives;
        (printer.objective, printer.objective_scale) = (flat.objective, flat.objective_scale);
    }
    Ok(Flattened { flat, printer, warnings })
}

/// Flattens what the tracker's excerpt asks for, without the search, the objective and the output. The origins stay
/// with the tracker.
pub fn flatten_excerpt(model: &Model, tracker: &mut Box<Tracker>) -> Result<FlatModel> {
    let mut evaluator = Evaluator::new(model.checker.tables.clone());
    evaluator.tracker = Some(std::mem::take(tracker));
    let objective = model.items.solve.as_ref().and_then(|solve| solve.objective.as_ref());
    let outcome = flatten_items(model, &mut evaluator).and_then(|()| match objective {
        // Its value is of no interest, but it has to have one.
        Some((code, _)) if !evaluator.builder.has_failed => {
            evaluator.in_item((ItemSort::Objective, code.node.span), |it| objective_value(code, it).map(drop))
        }
        _ => Ok(()),
    });
    *tracker = evaluator.tracker.unwrap_or_default();
    finish(evaluator.builder, outcome, Some(tracker)).map(|(flat, _)| flat)
}

fn finish(
    builder: Builder,
    outcome: Evaluated<()>,
    tracker: Option<&mut Tracker>,
) -> Result<(FlatModel, Representatives)> {
    let Builder { model: mut flat, aliases, has_failed, .. } = builder;
    if has_failed {
        // Whatever went wrong after that may be a mere consequence.
        if let Some(Tracker { origins, failure, switched, .. }) = tracker {
            (origins.constraints, origins.variables) = Default::default();
            origins.constraints.extend_to(1, *failure);
            switched.clear();
        }
        let flat = FlatModel { constraints: vec![Body::Clause(Box::default()).into()], ..FlatModel::default() };
        return Ok((flat, Representatives::default()));
    }
    outcome?;
    let (representatives, clash) = unify(&mut flat, &aliases)?;
    if let Some(alias) = clash {
        flat.constraints.push(Body::Clause(Box::default()).into());
        if let Some(Tracker { origins, aliases, .. }) = tracker {
            origins.constraints.extend_to(flat.constraints.len() - 1, None);
            origins.constraints.extend_to(flat.constraints.len(), aliases.at(alias));
        }
    }
    Ok((flat, representatives))
}

fn flatten_items(model: &Model, evaluator: &mut Evaluator) -> Evaluated<()> {
    let enums: Vec<_> = evaluator.tables.borrow().enums.keys().copied().collect();
    for name in enums {
        evaluator.enumeration(name).map_err(|fault| with_faults_of_data(fault, model, evaluator))?;
    }
    let chosen = evaluator.tracker.as_ref().and_then(|tracker| tracker.excerpt.declarations.clone());
    // Parameters go first, so that faults in the data are reported even if the model has no solution.
    for wants_variables in [false, true] {
        for &id in model.items.declarations.iter().filter(|id| chosen.as_ref().is_none_or(|it| it.contains(id))) {
            let global = evaluator.global_declaration(id)?;
            if global.declaration.ty.is_var == wants_variables && !global.marks.output_only {
                evaluator.global(id, Span::NONE).map_err(|fault| with_faults_of_data(fault, model, evaluator))?;
            }
        }
    }
    evaluator.section_origins.resize(evaluator.sections.len(), None);
    let items = &model.items.constraints;
    let goal_spans = evaluator.tracker.as_ref().map_or(Vec::new(), |tracker| tracker.goal_spans.clone());
    for (number, Code { node, slots }) in
        items.iter().chain(model.items.solve.iter().flat_map(|it| &it.constraints)).enumerate()
    {
        if evaluator.builder.has_failed {
            return Ok(());
        }
        let item = match (number + goal_spans.len()).checked_sub(items.len()).and_then(|it| goal_spans.get(it)) {
            Some(&span) => (ItemSort::Goal, span),
            None => (ItemSort::Constraint, node.span),
        };
        evaluator.in_item(item, |evaluator| evaluator.in_frame(*slots, &[], |it| it.post(node)))?;
        evaluator.section_origins.resize(evaluator.sections.len(), Some(node.span));
    }
    Ok(())
}

/// Adds the other parameters that are missing or wrongly given, so that one run shows all that the data lack.
fn with_faults_of_data(fault: Fault, model: &Model, evaluator: &mut Evaluator) -> Fault {
    let Fault::Error(first) = fault else { return fault };
    let mut errors = vec![first];
    for &id in &model.items.declarations {
        let Ok(global) = evaluator.global_declaration(id) else { continue };
        let is_data = global.marks.assigned || global.declaration.value.is_none();
        if is_data
            && !global.declaration.ty.is_var
            && errors.len() < MOST_FAULTS_OF_DATA
            && let Err(Fault::Error(error)) = evaluator.global(id, Span::NONE)
            && errors.iter().all(|known| known.span() != error.span())
        {
            errors.push(error);
        }
    }
    Fault::Error(errors.remove(0).with_others(errors))
}

/// There is none if it is undefined, which leaves no solution.
fn objective_value(code: &Code, evaluator: &mut Evaluator) -> Evaluated<Option<Datum>> {
    match evaluator.in_frame(code.slots, &[], |evaluator| evaluator.evaluate(&code.node)) {
        Err(Fault::Undefined(cause)) => {
            evaluator.builder.warn_undefined(&cause);
            evaluator.builder.enforce(Literal::FALSE);
            Ok(None)
        }
        objective => objective.map(Some),
    }
}

fn flatten_solve(solve: &Solve, evaluator: &mut Evaluator) -> Evaluated<()> {
    if let Some((code, is_maximised)) = &solve.objective {
        evaluator.in_item((ItemSort::Objective, code.node.span), |evaluator| {
            let Some(objective) = objective_value(code, evaluator)? else { return Ok(()) };
            let builder = &mut evaluator.builder;
            let operand =
                objective_operand(&objective, *is_maximised, builder).map_err(|fault| fault.or_at(code.node.span))?;
            builder.model.objective =
                if *is_maximised { Objective::Maximize(operand) } else { Objective::Minimize(operand) };
            Ok(())
        })?;
        if evaluator.builder.has_failed {
            return Ok(());
        }
    }
    for code in &solve.annotations {
        let warned = evaluator.builder.warnings.len();
        for annotation in evaluator
            .in_frame(code.slots, &[], |evaluator| evaluator.annotation_list(std::slice::from_ref(&code.node)))?
        {
            let annotation = evaluator.builder.annotation(&annotation).map_err(|fault| fault.or_at(code.node.span))?;
            evaluator.builder.model.search.push(annotation);
        }
        for warning in &mut evaluator.builder.warnings[warned..] {
            *warning = warning.clone().or_at(code.node.span);
        }
    }
    Ok(())
}

/// Sets the objective's scale too. An absent objective is worse than any other.
fn objective_operand(objective: &Datum, is_maximised: bool, builder: &mut Builder) -> Evaluated<Operand> {
    let (occurs, value) = objective.split_optional();
    let worst = match value.filter(|value| value.is_float()).map(|value| builder.float_bounds(value)).transpose()? {
        Some(bounds) => Datum::Float(if is_maximised { bounds.low - 1.0 } else { bounds.high + 1.0 }),
        None if is_maximised => Datum::Int(builder.bounds(objective)?.0.saturating_sub(1)),
        None => Datum::Int(builder.bounds(objective)?.1.saturating_add(1)),
    };
    let objective = builder.choose(occurs, value.unwrap_or(&worst).clone(), worst)?;
    if !objective.is_float() {
        return builder.operand(&objective);
    }
    if let Some((numerators, denominator)) = builder.numerators(std::slice::from_ref(&objective)) {
        builder.model.objective_scale = ObjectiveScale::Fraction(denominator);
        return builder.operand(&numerators[0]);
    }
    builder.model.objective_scale = ObjectiveScale::Rank;
    builder.own_float_variable(&objective).map(Operand::Var)
}
