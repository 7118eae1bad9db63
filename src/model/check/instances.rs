//! Checks the body of a function at the types of a call.

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::model::check::declarations::has_annotation;
use crate::model::check::state::{CallKey, Checker, InstanceKey, Resolution, Scope};
use crate::model::ir::{InstanceId, Shape, Slot, Use};
use crate::model::tables::Instance;
use crate::model::types::{Kind, Type, cost};
use crate::syntax::ast::{FunctionKind, Name, TypeKind};
use std::rc::Rc;

/// Types that grow with each recursive call would make instances without end.
const DEEPEST_INSTANCE: usize = 40;
/// Generic functions that call one another at ever new types can make this many without recursion.
const MOST_EXTRA_INSTANCES: usize = 5_000;

impl Checker {
    /// The instance for a call at `span`, and the type of its result. A function of variables that is given
    /// fixed arguments has a fixed result, provided that its body is then fixed too.
    pub(super) fn instance(
        &mut self,
        resolution: &Resolution,
        are_fixed: bool,
        span: Span,
    ) -> Result<(InstanceId, Type)> {
        if are_fixed && let Some(found) = self.fixed_instance(resolution, span) {
            return Ok(found);
        }
        let key = InstanceKey { function: resolution.function, parameters: resolution.parameters.clone() };
        self.instance_at(resolution, key, resolution.result.clone(), span)
    }

    /// The instance of a function of variables for fixed arguments, if its body is then fixed.
    pub(super) fn fixed_instance(&mut self, resolution: &Resolution, span: Span) -> Option<(InstanceId, Type)> {
        let function = resolution.function;
        if !resolution.result.is_var || self.functions[function].function.body.is_none() {
            return None;
        }
        let parameters = resolution.parameters.iter().map(|parameter| parameter.with_var(false)).collect();
        let key = InstanceKey { function, parameters };
        if self.never_fixed.contains(&key) {
            return None;
        }
        let found = self.instance_at(resolution, key.clone(), resolution.result.with_var(false), span).ok();
        if found.is_none() {
            self.never_fixed.insert(key);
        }
        found
    }

    fn instance_at(
        &mut self,
        resolution: &Resolution,
        key: InstanceKey,
        result: Type,
        span: Span,
    ) -> Result<(InstanceId, Type)> {
        if let Some(known) = self.instances.get(&key) {
            return Ok(known.clone());
        }
        let name = self.functions[key.function].function.name;
        if self.open_functions.iter().filter(|open| **open == key.function).count() == DEEPEST_INSTANCE {
            return Err(Diagnostic::error(span, format!("the types of the arguments of `{name}` grow without end")));
        }
        if self.tables.borrow().instances.len() > 2 * self.functions.len() + MOST_EXTRA_INSTANCES {
            return Err(Diagnostic::error(span, format!("`{name}` is called at too many different types")));
        }
        let id = InstanceId(self.tables.borrow().instances.len() as u32);
        self.tables.borrow_mut().instances.push(None);
        // Entered first, for the sake of recursive calls.
        self.instances.insert(key.clone(), (id, result.clone()));
        self.open_functions.push(key.function);
        let checked = self.check_instance(resolution, (id, &key), result);
        self.open_functions.pop();
        match checked {
            Ok(instance) => {
                let found = (id, instance.result.clone());
                self.instances.insert(key, found.clone());
                self.tables.borrow_mut().instances[id.0 as usize] = Some(Rc::new(instance));
                Ok(found)
            }
            Err(error) => {
                // Those made since may call this one.
                self.instances.retain(|_, (other, _)| other.0 < id.0);
                Err(if span.is_none() { error } else { error.in_call(span, format!("`{name}`")) })
            }
        }
    }

    fn check_instance(
        &mut self,
        resolution: &Resolution,
        (id, key): (InstanceId, &InstanceKey),
        mut result: Type,
    ) -> Result<Instance> {
        let (function, is_library) =
            (self.functions[key.function].function.clone(), self.functions[key.function].is_library);
        let scope = Scope {
            bindings: resolution.bindings.clone(),
            in_output: has_annotation(&function.annotations, "output_only"),
            ..Scope::new(is_library)
        };
        let ((parameter_shapes, result_shape, body), scope) = self.within(scope, |checker| {
            let captured_slot = function.parameters.len() as Slot;
            checker.scope.frame.slots = captured_slot + Slot::from(function.captured_annotations.is_some());
            let mut shapes = Vec::new();
            for (position, (parameter, ty)) in function.parameters.iter().zip(&key.parameters).enumerate() {
                // The shape of a parameter sees only those before it.
                let (_, shape) = checker.resolve(&parameter.type_inst)?;
                checker.scope.locals.push(parameter.name, position as Slot, ty.clone());
                if !shape.is_free() {
                    shapes.push((position, parameter.name, shape));
                }
            }
            if let Some(name) = function.captured_annotations {
                checker.scope.locals.push(name, captured_slot, Type::list(Type::ANN));
            }
            let body = function.body.as_ref().map(|body| checker.check(body)).transpose()?;
            let mut result_shape = Shape::Free;
            if let FunctionKind::Function(written) = &function.kind {
                result_shape = checker.resolve(written)?.1;
                if let (TypeKind::Inferred, Some(body)) = (&written.kind, &body) {
                    result = body.ty.clone();
                }
            }
            Ok((shapes, result_shape, body.map(|body| body.coerce(&result)).transpose()?))
        })?;
        let has = |name| has_annotation(&function.annotations, name);
        let is_predicate = result.is_var && result.is_plain_bool();
        let is_monotone = |position: &usize| {
            let slot = *position as u32;
            let reads = || scope.reads.iter().filter(|read| **read == slot).count();
            key.parameters[*position].is_plain_bool()
                && body.as_ref().is_some_and(|body| body.monotone_reads(slot, true) == reads())
        };
        let monotone_parameters = (0..key.parameters.len()).filter(|_| is_predicate).filter(is_monotone).collect();
        let mut frame = scope.frame;
        // The library's overloads agree with each other, but a model's need not.
        let narrower =
            if is_library { Vec::new() } else { self.narrower_instances(resolution, (id, key), &result, &frame)? };
        frame.uses.extend(narrower.iter().copied().map(Use::Instance));
        let mut variant = |suffix| if is_predicate { self.variant(key, suffix) } else { Ok(None) };
        Ok(Instance {
            name: function.name,
            span: function.span,
            parameters: key.parameters.clone(),
            parameter_shapes,
            monotone_parameters,
            result_shape,
            body,
            is_total: has("promise_total"),
            is_cached: has("cache_result")
                || (scope.has_free_variable && !is_predicate && result.is_var && !has("no_cse")),
            captures_annotations: function.captured_annotations.is_some(),
            reified: variant("_reif")?,
            half_reified: variant("_imp")?,
            result,
            narrower,
            frame,
        })
    }

    /// The predicate named with `suffix` that takes the same arguments as they are, and then a Boolean.
    fn variant(&mut self, key: &InstanceKey, suffix: &str) -> Result<Option<InstanceId>> {
        let entry = &self.functions[key.function];
        let (is_library, has_body) = (entry.is_library, entry.function.body.is_some());
        let name = Name::new(&format!("{}{suffix}", entry.function.name));
        let arguments = key.parameters.iter().cloned().chain([Type::new(true, Kind::Bool)]).collect();
        let call = CallKey { name, arguments, labels: Vec::new(), in_library: is_library };
        let Ok(found) = self.at_top_level(is_library, |checker| checker.resolve_call(call))? else { return Ok(None) };
        let is_unchanged =
            |(from, to): (&Type, &Type)| from.conversion_cost(to).is_some_and(|it| it < cost::BOOL_TO_INT);
        let variant = &self.functions[found.function];
        // A body-less variant in the model is a promise about some other solver.
        let is_usable = variant.function.body.is_some() && (variant.is_library == is_library || !has_body);
        if !is_usable || !key.parameters.iter().zip(&found.parameters).all(is_unchanged) {
            return Ok(None);
        }
        Ok(Some(self.instance(&found, false, Span::NONE)?.0))
    }
}
