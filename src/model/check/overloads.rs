//! Chooses among the functions of one name: the one whose parameters the arguments convert to most cheaply.

use crate::diagnostics::{Diagnostic, Result, Span, did_you_mean};
use crate::model::builtin::Builtin;
use crate::model::check::state::{Bindings, CallKey, Checker, Resolution, Scope};
use crate::model::check::strings::operator_mends;
use crate::model::load::include_for;
use crate::model::types::{Kind, Type, cost};
use crate::syntax::ast::{BinaryOp, Function, FunctionKind, Inst, Name, TypeInst, TypeKind};
use std::rc::Rc;

/// How many overloads an error lists.
const OVERLOADS_SHOWN: usize = 6;

/// For each parameter, the position of its argument; `None` if the arguments do not fit the parameters.
fn sources(function: &Function, key: &CallKey) -> Option<Vec<Option<usize>>> {
    let positional = key.arguments.len() - key.labels.len();
    let mut sources = Vec::with_capacity(function.parameters.len());
    for (position, parameter) in function.parameters.iter().enumerate() {
        let labelled = || key.labels.iter().position(|label| *label == parameter.name).map(|found| positional + found);
        let source = if position < positional { Some(position) } else { labelled() };
        if source.is_none() && parameter.value.is_none() {
            return None;
        }
        sources.push(source);
    }
    (sources.iter().flatten().count() == key.arguments.len()).then_some(sources)
}

impl Bindings {
    fn widen(&mut self, name: Name, ty: Type) -> Option<()> {
        match self.types.iter_mut().find(|bound| bound.0 == name) {
            Some(bound) => bound.1 = bound.1.join(&ty)?,
            None => self.types.push((name, ty)),
        }
        Some(())
    }

    /// Binds the type-inst variables in `written` so that it may take an argument of type `ty`, and gives the cost.
    fn bind(&mut self, written: &TypeInst, ty: &Type) -> Option<u32> {
        let own_part = || if written.inst == Inst::Any { ty.clone() } else { ty.with_var(false).with_optional(false) };
        Some(match (&written.kind, &ty.kind) {
            (TypeKind::Variable(name), kind) => {
                self.widen(*name, own_part())?;
                let is_loose = u32::from(written.inst == Inst::Any) + u32::from(matches!(kind, Kind::Array(_)));
                cost::TYPE_VARIABLE * (2 + is_loose)
            }
            (TypeKind::EnumVariable(name), kind) if kind.is_integral() => {
                self.widen(*name, own_part())?;
                cost::TYPE_VARIABLE
            }
            (TypeKind::Set { element, .. }, Kind::Set(member)) => {
                self.bind(element, &Type::fixed((**member).clone()))?
            }
            (TypeKind::Array { .. } | TypeKind::List(_), Kind::Set(_)) => self.bind(written, &ty.set_as_list()?)?,
            (TypeKind::List(element), Kind::Array(array)) => self.bind(element, &array.element)?,
            (TypeKind::Array { dimensions, element }, Kind::Array(array)) => {
                let mut total = self.bind(element, &array.element)?;
                for (dimension, tag) in dimensions.iter().zip(&array.dimensions) {
                    total += match dimension.index.kind {
                        TypeKind::Variable(name) if dimensions.len() == 1 => {
                            self.dimensions.push((name, array.dimensions.clone()));
                            2 * cost::TYPE_VARIABLE
                        }
                        _ => self.bind(&dimension.index, &Type::fixed(Kind::Int(*tag)))?,
                    };
                }
                total
            }
            (TypeKind::Tuple(fields), Kind::Struct(tuple)) => {
                fields.iter().zip(&tuple.fields).map(|(field, ty)| self.bind(field, ty)).sum::<Option<u32>>()?
            }
            (TypeKind::Record(fields), Kind::Struct(record)) => {
                let names = record.names.as_ref()?;
                let type_of =
                    |name: &Name| names.iter().position(|known| known == name).map(|found| &record.fields[found]);
                fields.iter().map(|(name, field)| self.bind(field, type_of(name)?)).sum::<Option<u32>>()?
            }
            _ => 0,
        })
    }
}

/// Whether a type mentions a type-inst variable.
pub(super) fn is_generic(written: &TypeInst) -> bool {
    match &written.kind {
        TypeKind::Variable(_) | TypeKind::EnumVariable(_) | TypeKind::Inferred => true,
        TypeKind::Set { element, .. } | TypeKind::List(element) => is_generic(element),
        TypeKind::Array { dimensions, element } => {
            is_generic(element)
                || dimensions.iter().any(|dimension| {
                    !matches!(dimension.index.kind, TypeKind::Inferred) && is_generic(&dimension.index)
                })
        }
        TypeKind::Tuple(fields) => fields.iter().any(is_generic),
        TypeKind::Record(fields) => fields.iter().any(|field| is_generic(&field.1)),
        TypeKind::Concat(sides) => sides.iter().any(is_generic),
        _ => false,
    }
}

impl Checker {
    /// The overload that a call means, if one fits.
    pub(super) fn resolve_call(&mut self, key: CallKey) -> Result<Result<Rc<Resolution>, CallKey>> {
        if let Some(known) = self.resolutions.get(&key) {
            return Ok(Ok(known.clone()));
        }
        let candidates: Vec<usize> = self.functions_named(key.name).map(|(index, ..)| index).collect();
        let mut best = None;
        for index in candidates {
            let Some((cost, resolution)) = self.fit(index, &key)? else { continue };
            let entry = &self.functions[index];
            // A definition beats a bare declaration, and the model's beats the library's.
            let is_bare = entry.function.body.is_none() && resolution.builtin.is_none();
            let rank = (entry.is_last_resort && !key.in_library, cost, is_bare, entry.is_library);
            if best.as_ref().is_none_or(|(best_rank, _)| rank < *best_rank) {
                best = Some((rank, resolution));
            }
        }
        let Some((_, resolution)) = best else { return Ok(Err(key)) };
        let resolution = Rc::new(resolution);
        self.resolutions.insert(key, resolution.clone());
        Ok(Ok(resolution))
    }

    /// Whether a function of the model's takes arguments of these types.
    pub(super) fn model_defines(&mut self, name: Name, arguments: &[Type]) -> bool {
        let key =
            CallKey { name, arguments: arguments.to_vec(), labels: Vec::new(), in_library: self.scope.in_library };
        matches!(self.resolve_call(key), Ok(Ok(found)) if !self.functions[found.function].is_library)
    }

    pub(super) fn fit(&mut self, index: usize, key: &CallKey) -> Result<Option<(u32, Resolution)>> {
        let function = self.functions[index].function.clone();
        let Some(sources) = sources(&function, key) else { return Ok(None) };
        let mut bindings = Bindings::default();
        let mut total = 0;
        for (parameter, source) in function.parameters.iter().zip(&sources) {
            let Some(source) = source else {
                total += cost::TYPE_VARIABLE;
                continue;
            };
            let Some(cost) = bindings.bind(&parameter.type_inst, &key.arguments[*source]) else { return Ok(None) };
            total += cost;
        }
        let mut resolution = self.signature(index, bindings)?;
        for ((parameter, written), source) in resolution.parameters.iter_mut().zip(&function.parameters).zip(&sources) {
            let Some(source) = source else { continue };
            if matches!(written.type_inst.kind, TypeKind::Inferred) {
                *parameter = key.arguments[*source].clone();
            }
            let Some(cost) = key.arguments[*source].conversion_cost(parameter) else { return Ok(None) };
            total += cost;
        }
        resolution.sources = sources;
        Ok(Some((total, resolution)))
    }

    /// The types of a function under `bindings`.
    pub(super) fn signature(&mut self, index: usize, bindings: Bindings) -> Result<Resolution> {
        let (function, is_library) = (self.functions[index].function.clone(), self.functions[index].is_library);
        let ((parameters, result), scope) = self.within(Scope { bindings, ..Scope::new(is_library) }, |checker| {
            let mut parameters = Vec::with_capacity(function.parameters.len());
            for parameter in &function.parameters {
                let (ty, _) = checker.resolve(&parameter.type_inst)?;
                checker.scope.bind(parameter.name, ty.clone());
                parameters.push(ty);
            }
            let result = match &function.kind {
                FunctionKind::Predicate => Type::new(true, Kind::Bool),
                FunctionKind::Test => Type::BOOL,
                FunctionKind::Annotation => Type::ANN,
                FunctionKind::Function(result) => checker.resolve(result)?.0,
            };
            Ok((parameters, result))
        })?;
        let builtin = if is_library && function.body.is_none() { Builtin::named(&function.name) } else { None };
        Ok(Resolution { function: index, builtin, bindings: scope.bindings, parameters, result, sources: Vec::new() })
    }

    pub(super) fn no_overload(&self, key: &CallKey, span: Span) -> Diagnostic {
        let name = key.name;
        let types: Vec<String> = key.arguments.iter().map(Type::to_string).collect();
        if BinaryOp::from_symbol(&name).is_some() || name == "not" {
            let error =
                Diagnostic::error(span, format!("type error: `{name}` does not apply to `{}`", types.join("` and `")));
            return match (BinaryOp::from_symbol(&name), &key.arguments[..]) {
                (Some(operator), [left, right]) => {
                    operator_mends(operator, left, right).fold(error, Diagnostic::with_help)
                }
                _ => error,
            };
        }
        let include = include_for(&name).map(|file| format!("add `include \"{file}\";`"));
        let count = self.functions_named(name).count();
        if count == 0 {
            return Diagnostic::error(span, format!("no function or predicate is named `{name}`"))
                .with_optional_help(include.or_else(|| did_you_mean(&name, self.function_names())));
        }
        let labels = std::iter::repeat_n(String::new(), types.len() - key.labels.len());
        let labels = labels.chain(key.labels.iter().map(|label| format!("{label}: ")));
        let arguments: Vec<String> = labels.zip(types).map(|(label, ty)| label + &ty).collect();
        let mut error = Diagnostic::error(span, format!("type error: no `{name}` takes `({})`", arguments.join(", ")));
        for (_, function, _) in self.functions_named(name).take(OVERLOADS_SHOWN) {
            let parameters: Vec<String> = function.parameters.iter().map(|one| one.type_inst.to_string()).collect();
            error = error.with_note(format!("there is `{name}({})`", parameters.join(", ")));
        }
        if count > OVERLOADS_SHOWN { error.with_note(format!("and {} more", count - OVERLOADS_SHOWN)) } else { error }
    }
}
