//! Answers the questions of a goal, with an evaluator of its own whose flat model is thrown away.

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::eval::{BaseType, Evaluated, Oracle, Ordinal, Origin, Set, TypeSummary, Value};
use crate::flatten::datum::Datum;
use crate::flatten::goal::Goal;
use crate::flatten::walk::Evaluator;
use crate::int_set::IntSet;
use crate::model::Model;
use crate::model::types::{Kind, Type};
use crate::syntax::ast::{Declaration, Expr, Function, FunctionKind, Inst, Name, TypeInst, TypeKind};
use std::ops::RangeInclusive;
use std::rc::Rc;

pub struct ModelOracle<'a> {
    model: &'a mut Model,
    evaluator: Evaluator,
}

fn origin(is_library: bool) -> Origin {
    if is_library { Origin::Library } else { Origin::Model }
}

fn arities(function: &Function) -> RangeInclusive<usize> {
    function.parameters.iter().filter(|parameter| parameter.value.is_none()).count()..=function.parameters.len()
}

impl ModelOracle<'_> {
    pub fn new(model: &mut Model) -> ModelOracle<'_> {
        ModelOracle { evaluator: Evaluator::new(model.checker.tables.clone()), model }
    }

    /// Outside root context, so that a question narrows no domain.
    fn evaluate(&mut self, expr: &Expr) -> Evaluated<(Datum, Type)> {
        let (code, ty, _) = self.model.checker.check_closed(expr)?;
        self.evaluator.builder.has_failed = false;
        let scope = self.evaluator.builder.open(Goal::POST.weakened());
        let datum = self.evaluator.in_frame(code.slots, &[], |evaluator| evaluator.evaluate(&code.node));
        self.evaluator.builder.discard(scope);
        Ok((datum?, ty))
    }

    fn overloads(&self, name: Name, arity: usize) -> impl Iterator<Item = (&Rc<Function>, bool)> {
        let named = self.model.checker.functions_named(name);
        named
            .filter(move |(_, function, _)| arities(function).contains(&arity))
            .map(|(_, function, is_library)| (function, is_library))
    }
}

impl Oracle for ModelOracle<'_> {
    fn declaration(&self, name: Name) -> Option<Origin> {
        let is_atom = |function: &Function| matches!(function.kind, FunctionKind::Annotation);
        let declared = self.model.checker.meaning(name).map(|(_, is_library)| is_library);
        declared.or_else(|| self.overloads(name, 0).filter(|it| is_atom(it.0)).map(|it| it.1).min()).map(origin)
    }

    fn function(&self, name: Name, arity: usize) -> Option<Origin> {
        if arity == 1 && self.model.checker.is_constructor(name) {
            return Some(Origin::Model);
        }
        self.overloads(name, arity).map(|(_, is_library)| is_library).min().map(origin)
    }

    fn yields_goal(&self, name: Name, arity: usize) -> bool {
        let Some(origin) = self.overloads(name, arity).map(|(_, is_library)| is_library).min() else { return false };
        self.overloads(name, arity).filter(|(_, is_library)| *is_library == origin).all(|(function, _)| match &function
            .kind
        {
            FunctionKind::Function(result) => matches!(result.kind, TypeKind::Bool | TypeKind::Ann),
            _ => true,
        })
    }

    fn arities(&self, name: Name) -> Vec<usize> {
        let mut all: Vec<usize> =
            self.model.checker.functions_named(name).flat_map(|(_, function, _)| arities(function)).collect();
        all.extend(self.model.checker.is_constructor(name).then_some(1));
        tiny_sort::stable::sort(&mut all);
        all.dedup();
        all
    }

    fn names(&self) -> Vec<Name> {
        self.model.checker.top_level_names().chain(self.model.checker.function_names()).collect()
    }

    fn type_of(&mut self, expr: &Expr) -> Result<TypeSummary> {
        let (_, ty, names_variable) = self.model.checker.check_closed(expr)?;
        let element = ty.element();
        let base = match element.kind {
            Kind::Bool => BaseType::Bool,
            Kind::Int(None) => BaseType::Int,
            Kind::Int(Some(_)) => BaseType::Enum,
            Kind::Float => BaseType::Float,
            Kind::String => BaseType::String,
            Kind::Set(_) => BaseType::Set,
            Kind::Ann => BaseType::Annotation,
            Kind::Bottom | Kind::Array(_) | Kind::Struct(_) => BaseType::Other,
        };
        let is_fixed = !(ty.is_var || (base == BaseType::Annotation && names_variable));
        let dimensions = ty.as_array().map_or(0, |array| array.dimensions.len());
        Ok(TypeSummary { base, dimensions, is_fixed, is_optional: element.is_optional })
    }

    fn ordinal(&mut self, expr: &Expr) -> Evaluated<Ordinal> {
        let (_, ty, _) = self.model.checker.check_closed(expr)?;
        self.evaluator.ordinal(&ty.element().kind)
    }

    fn value(&mut self, expr: &Expr) -> Evaluated<Value> {
        let (datum, ty) = self.evaluate(expr)?;
        let fixed = self.evaluator.builder.settled(&datum);
        self.evaluator
            .fixed_value(&fixed.ok_or_else(|| Diagnostic::error(expr.span, "this is not known at compile time"))?, &ty)
    }

    fn index_sets(&mut self, array: &Expr) -> Evaluated<Vec<Set>> {
        let (datum, ty) = self.evaluate(array)?;
        self.evaluator.index_sets(&datum.as_array().map_err(|fault| fault.or_at(array.span))?.index_sets, &ty)
    }

    fn domain(&mut self, expr: &Expr) -> Evaluated<Option<IntSet>> {
        let (datum, _) = self.evaluate(expr)?;
        let values = self.evaluator.builder.values(&datum).map_err(|fault| fault.or_at(expr.span))?;
        Ok(values.is_finite().then_some(values))
    }

    fn declare(&mut self, name: Name, domain: IntSet) {
        let span = Span::NONE;
        let kind = TypeKind::Domain(Set { members: domain, ordinal: Ordinal::Int }.to_expr(span));
        let declaration = Declaration {
            type_inst: TypeInst::new(Inst::Var, kind, span),
            name,
            annotations: Vec::new(),
            value: None,
            span,
        };
        // A literal domain always has a type. So this fails only at a time limit, which the next step notices too.
        let _ = self.model.checker.declare_provisionally(Rc::new(declaration));
    }
}
