//! Terms for the model's names and for other closed MiniZinc expressions, by way of the oracle.

use std::rc::Rc;

use clpzinc_solver_core::search::program::{Op, Statistic};

use crate::diagnostics::{Result, Span};
use crate::eval::{BaseType, Fault, Origin, TypeSummary, Value};
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::terms::functions::statistic_named;
use crate::horn::terms::{Array, Compound, Functor, Scope, Sort, State, SymbolKind, Term, Traits};
use crate::int_set::IntSet;
use crate::syntax::ast::{Expr, ExprKind, Name};

/// About what the oracle takes to check and evaluate a small expression.
const STEPS_PER_QUESTION: u64 = 24;

/// The sort of a scalar, or of an array's elements.
pub fn sort_of(summary: TypeSummary) -> Sort {
    match summary.base {
        BaseType::Int | BaseType::Enum if !summary.is_optional => Sort::Int,
        BaseType::Bool if !summary.is_optional => Sort::Bool,
        BaseType::Int | BaseType::Enum | BaseType::Bool => Sort::Optional,
        BaseType::Float if !summary.is_optional => Sort::Float,
        BaseType::Set if !summary.is_optional => Sort::Set,
        BaseType::Annotation => Sort::Annotation,
        _ => Sort::Other,
    }
}

impl Machine<'_> {
    pub fn model_name(&mut self, name: Name, span: Span) -> Result<Term> {
        if let Some(term) = self.model_names.get(&name) {
            return Ok(term.clone());
        }
        let term = self.term_of_expr(Expr::identifier(name, span), Vec::new());
        let term = term.map_err(|stuck| self.explain(stuck).with_label(span, "the goal needs it here"))?;
        if let Term::Array(array, _) = &term {
            self.budget.allow_for_variables(array.length);
        }
        self.model_names.insert(name, term.clone());
        Ok(term)
    }

    /// An atom has a value only if MiniZinc's library declares it, as it does `input_order`.
    pub fn atom_value(&mut self, name: Name, atom: &Compound) -> Evaluation<Term> {
        let statistic = statistic_named(&name).filter(|&it| self.is_in_combinator && it != Statistic::Incumbent);
        match self.oracle.declaration(name) {
            _ if let Some(statistic) = statistic => Ok(Term::run(Op::Statistic(statistic), Sort::Int, [])),
            None if name == "has_sol" => Ok(Term::run(Op::Statistic(Statistic::HasSolution), Sort::Bool, [])),
            Some(Origin::Library) => Ok(self.model_name(name, atom.span)?),
            Some(Origin::Model) if atom.scope == Scope::Program => Ok(self.model_name(name, atom.span)?),
            None if self.oracle.function(name, 0).is_some() => {
                self.term_of_expr(Expr::call(name, Vec::new(), atom.span_or(self.context.site)), Vec::new())
            }
            _ => Err(Stuck::NotAValue(atom.to_term())),
        }
    }

    pub fn type_of(&mut self, expr: &Expr) -> Evaluation<TypeSummary> {
        self.spend(STEPS_PER_QUESTION)?;
        self.oracle.type_of(expr).map_err(Stuck::Mistyped)
    }

    /// `parts` are the evaluated terms that stand in the expression.
    pub fn term_of_expr(&mut self, expr: Expr, parts: Vec<Term>) -> Evaluation<Term> {
        let summary = self.type_of(&expr)?;
        let name = if let ExprKind::Identifier(name) = expr.kind { Some(name) } else { None };
        let sort = sort_of(summary);
        if summary.is_fixed && sort != Sort::Annotation {
            return self.fixed_value(&expr);
        }
        if summary.is_fixed
            && let Some(name) = name
            && matches!(self.oracle.value(&expr), Ok(Value::Annotation(own, _)) if own == name)
        {
            let state = State::Evaluated(Traits::fixed(sort));
            return Ok(Term::compound(Functor::Named(name), Default::default(), state, Scope::Program, expr.span));
        }
        if let Some(table) = self.tabulated_expr(&expr, &parts)? {
            return Ok(table);
        }
        let mut size = 0;
        expr.for_each_descendant(|_| size += 1);
        let traits = Traits { has_variable: true, size, ..Traits::of(sort, parts.iter().map(Term::traits)) };
        let traits = traits.partial_if(name.is_none() && !is_plain_selection(&expr));
        if summary.dimensions == 0 {
            return Ok(Term::symbol(expr, name.map_or(SymbolKind::Opaque, SymbolKind::Model), traits, parts));
        }
        let index_sets = self.oracle.index_sets(&expr)?;
        let length =
            index_sets.iter().try_fold(1u32, |length, set| length.checked_mul(set.members.card().try_into().ok()?));
        let length = length.ok_or_else(|| self.error(format!("the array `{expr}` is too large for a goal")))?;
        let traits = Traits { size: size + 1 + index_sets.len() as u32, ..traits };
        let array = |elements| Array {
            expr: expr.clone(),
            index_sets: index_sets.clone(),
            length,
            elements,
            traits,
            parts: parts.clone(),
        };
        let whole = Term::Array(Rc::new(array(None)), 0);
        if !traits.is_run_time() {
            return Ok(whole);
        }
        // The search cannot index it, so only the model sees into its elements.
        self.spend(u64::from(length) * u64::from(size))?;
        let opaque =
            |element: Term| Ok(Term::symbol(element.to_expr(expr.span)?, SymbolKind::Opaque, traits, parts.clone()));
        Ok(Term::Array(Rc::new(array(Some(whole.members().map(opaque).collect::<Result<_>>()?))), 0))
    }

    pub fn fixed_value(&mut self, expr: &Expr) -> Evaluation<Term> {
        Ok(match self.oracle.value(expr).map_err(|fault| fault.or_at(expr.span))? {
            Value::Array(array) if matches!(expr.kind, ExprKind::Identifier(_)) => {
                Term::fixed_array(&array, expr.clone())
            }
            value => {
                self.spend(weight(&value))?;
                Term::from_value(&value)
            }
        })
    }

    /// The values that the declarations allow an evaluated integer or Boolean.
    pub fn domain_of(&mut self, term: &Term) -> Result<IntSet> {
        if let Some(number) = term.number() {
            return Ok(IntSet::singleton(number));
        }
        let traits = term.traits();
        if traits.is_run_time() || term.as_generated().is_some() {
            return Ok(self.declared().values(term));
        }
        if !traits.sort.is_integral() {
            return Ok(IntSet::all());
        }
        self.spend(STEPS_PER_QUESTION + u64::from(traits.size))?;
        match self.oracle.domain(&term.to_expr(self.context.site)?) {
            Ok(domain) => Ok(domain.filter(|domain| !domain.is_empty()).unwrap_or_else(IntSet::all)),
            Err(Fault::Undefined(_)) => Ok(IntSet::all()),
            Err(Fault::Error(error)) => Err(error),
        }
    }
}

/// The steps that a value's memory stands for.
fn weight(value: &Value) -> u64 {
    match value {
        Value::String(text) => text.len() as u64 / 16,
        Value::Set(set) => set.members.ranges().len() as u64,
        Value::Array(array) => array.elements.iter().map(|element| 2 + weight(element)).sum(),
        Value::Tuple(fields) => fields.iter().map(|field| 1 + weight(field)).sum(),
        _ => 0,
    }
}

/// A slice or a field of something named, by fixed indices: if that was undefined, the oracle has said so.
fn is_plain_selection(expr: &Expr) -> bool {
    let is_fixed = |index: &Expr| matches!(index.kind, ExprKind::Int(_) | ExprKind::OpenRange(..));
    match &expr.kind {
        ExprKind::Identifier(_) => true,
        ExprKind::TupleField(whole, _) | ExprKind::RecordField(whole, _) => is_plain_selection(whole),
        ExprKind::Access(access) => is_plain_selection(&access.array) && access.indices.iter().all(is_fixed),
        _ => false,
    }
}
