//! Calls functions and predicates.

use crate::diagnostics::{Diagnostic, Span};
use crate::eval::{Evaluated, Fault, fixed_function};
use crate::flat::{Body, Global, Literal};
use crate::flatten::budget::STEPS_PER_CALL;
use crate::flatten::datum::Datum;
use crate::flatten::goal::Goal;
use crate::flatten::lower::{Scope, Subject};
use crate::flatten::walk::evaluator::Evaluator;
use crate::model::builtin::Builtin;
use crate::model::ir::{InstanceId, Node, NodeKind};
use crate::model::tables::Instance;
use crate::model::types::{Kind, Type};
use std::rc::Rc;

impl Evaluator {
    /// Evaluates the arguments into a new frame, holds them to the declared parameters, and runs `work` there.
    #[inline]
    fn with_arguments<T>(
        &mut self,
        (id, instance): (InstanceId, &Instance),
        arguments: &[Node],
        span: Span,
        work: impl FnOnce(&mut Self, InstanceId, &Instance) -> Evaluated<T>,
    ) -> Evaluated<T> {
        self.builder.budget.spend(STEPS_PER_CALL)?;
        let start = self.stack.len();
        for (position, argument) in arguments.iter().enumerate() {
            let datum = if instance.monotone_parameters.contains(&position) && !instance.is_cached {
                self.truth_value(argument, self.builder.context.is_positive()).map(Datum::from)
            } else {
                self.evaluate(argument)
            };
            let datum = datum.inspect_err(|_| self.stack.truncate(start))?;
            self.stack.push(datum);
        }
        let overload = if instance.narrower.is_empty() { None } else { self.narrower_overload(instance, start) };
        let (id, instance) = overload.as_ref().map_or((id, instance), |(id, overload)| (*id, overload));
        let (earlier_outputs, earlier_overflows) = (self.local_outputs.len(), self.builder.model.overflows.len());
        let outcome = self.enter(instance, start, |evaluator| work(evaluator, id, instance));
        self.local_outputs[earlier_outputs..].iter_mut().for_each(|output| output.path.push((instance.name, span)));
        let in_call = |error: Diagnostic| error.in_call(span, format!("`{}`", instance.name));
        self.builder.place_overflows(earlier_overflows, in_call);
        outcome.map_err(|fault| if instance.body.is_some() { fault.map(in_call) } else { fault })
    }

    /// The first overload that takes the arguments as they have turned out. They are on the stack from `start`.
    fn narrower_overload(&mut self, instance: &Instance, start: usize) -> Option<(InstanceId, Rc<Instance>)> {
        let (id, overload, arguments) = instance.narrower.iter().find_map(|&id| {
            let overload = self.instance(id).ok()?;
            let types = overload.parameters.iter().zip(&instance.parameters);
            let argument = |((narrow, wide), datum): (_, &Datum)| {
                if narrow == wide { Some(datum.clone()) } else { self.narrowed(datum, narrow) }
            };
            let arguments: Vec<Datum> = types.zip(&self.stack[start..]).map(argument).collect::<Option<_>>()?;
            Some((id, overload, arguments))
        })?;
        self.stack.splice(start.., arguments);
        Some((id, overload))
    }

    /// The datum as a `ty`, if it is known to be fixed, and to occur, wherever that type asks for it.
    fn narrowed(&self, datum: &Datum, ty: &Type) -> Option<Datum> {
        let (occurs, value) = datum.split_optional();
        if self.builder.refreshed(occurs) != Literal::TRUE {
            let kept = || if ty.is_var { Some(datum.clone()) } else { self.builder.settled(datum) };
            return ty.is_optional.then(kept)?;
        }
        let value = value?;
        match &ty.kind {
            Kind::Array(array) => value.map_parts(|element| self.narrowed(element, &array.element).ok_or(())).ok(),
            Kind::Struct(structure) => {
                let fields = value.parts()?.iter().zip(&structure.fields).map(|(field, ty)| self.narrowed(field, ty));
                Some(value.with_parts(fields.collect::<Option<_>>()?))
            }
            _ if ty.is_var => Some(value.clone()),
            _ => self.builder.settled(value),
        }
    }

    #[inline]
    fn enter<T>(
        &mut self,
        instance: &Instance,
        start: usize,
        work: impl FnOnce(&mut Self) -> Evaluated<T>,
    ) -> Evaluated<T> {
        if instance.captures_annotations {
            self.stack.push(Datum::list(self.annotations.clone()));
        }
        self.enter_frame(start, instance.frame.slots, |evaluator| {
            for (position, name, shape) in &instance.parameter_shapes {
                let (slot, subject) = (*position as u32, Subject { name: *name, span: instance.span });
                let datum = evaluator.conform(
                    evaluator.local(slot).clone(),
                    &instance.parameters[*position],
                    shape,
                    subject,
                )?;
                evaluator.set_local(slot, datum);
            }
            work(evaluator)
        })
    }

    fn arguments(&self, instance: &Instance) -> &[Datum] {
        &self.stack[self.base..][..instance.parameters.len()]
    }

    pub(super) fn call(&mut self, id: InstanceId, arguments: &[Node], span: Span) -> Evaluated<Datum> {
        let instance = self.instance(id)?;
        self.with_arguments((id, &instance), arguments, span, |evaluator, id, instance| {
            let Some(body) = &instance.body else { return evaluator.external(id, instance) };
            if !instance.is_cached {
                return evaluator.result(instance, body);
            }
            let key = (id, evaluator.arguments(instance).to_vec());
            if let Some(known) = evaluator.call_results.get(&key) {
                return Ok(known.clone());
            }
            let result = evaluator.result(instance, body)?;
            if instance.is_total || !instance.result.is_var || evaluator.builder.is_root(evaluator.builder.context) {
                evaluator.call_results.insert(key, result.clone());
            }
            Ok(result)
        })
    }

    fn result(&mut self, instance: &Instance, body: &Node) -> Evaluated<Datum> {
        let work = |evaluator: &mut Self| {
            let result = evaluator.evaluate(body)?;
            if instance.result_shape.is_free() {
                return Ok(result);
            }
            evaluator.conform(
                result,
                &instance.result,
                &instance.result_shape,
                Subject { name: instance.name, span: instance.span },
            )
        };
        if instance.is_total { self.in_root(work) } else { self.sharing(work) }
    }

    /// A function without a body: an annotation, or a function of fixed values.
    fn external(&mut self, id: InstanceId, instance: &Instance) -> Evaluated<Datum> {
        let name = instance.name;
        let arguments = self.arguments(instance).to_vec();
        if instance.result.kind == Kind::Ann {
            return Ok(Datum::Annotation(Rc::new((name, arguments))));
        }
        let function = *self.fixed_functions.entry(id).or_insert_with(|| fixed_function(&name));
        let Some(function) = function else { return Err(Fault::error(format!("`{name}` has no definition"))) };
        let mut values = Vec::with_capacity(arguments.len());
        for (argument, ty) in arguments.iter().zip(&instance.parameters) {
            if instance.result.kind != Kind::String && ty.is_var && self.builder.settled(argument).is_none() {
                return self.builder.float_function(&name, argument);
            }
            values.push(self.fixed_value(argument, ty)?);
        }
        let result = Datum::from(&function(&values, &mut self.random)?);
        self.paid(result)
    }

    /// Meets the goal of `scope` for a call with a Boolean result.
    pub(super) fn predicate(
        &mut self,
        id: InstanceId,
        arguments: &[Node],
        span: Span,
        scope: &Scope,
    ) -> Evaluated<Literal> {
        let instance = self.instance(id)?;
        if instance.is_cached || (instance.body.is_none() && !instance.result.is_var) {
            let literal = self.call(id, arguments, span)?.as_literal()?;
            return Ok(if self.builder.context.sign { literal } else { !literal });
        }
        self.with_arguments((id, &instance), arguments, span, |evaluator, _, instance| {
            let goal = evaluator.builder.core_goal(scope);
            let is_root = evaluator.is_root_but_for_switch(goal);
            if let (true, None, Some(variant)) =
                (is_root && evaluator.builder.decomposes_globals, &instance.body, instance.reified)
            {
                return evaluator
                    .post_variant(variant, evaluator.arguments(instance).to_vec(), Literal::TRUE)
                    .map(|()| Literal::TRUE);
            }
            let variant =
                instance.half_reified.filter(|_| goal.is_positive()).or(instance.reified).filter(|_| !is_root);
            // `NAME_reif` may be defined by the body of `NAME`.
            let variant =
                variant.filter(|variant| instance.body.is_none() || evaluator.open_variants.last() != Some(variant));
            match (variant, &instance.body) {
                (Some(variant), _) => {
                    let literal = evaluator.reified_call(variant, instance)?;
                    Ok(if goal.sign { literal } else { !literal })
                }
                (None, Some(body)) if instance.is_total && !is_root => evaluator.total_truth(body, goal),
                (None, Some(body)) => evaluator.truth(body, goal),
                (None, None) if is_root => evaluator.post_global(instance).map(|()| Literal::TRUE),
                (None, None) => Err(Diagnostic::error(span, format!("`{}` has no reified form", instance.name))
                    .with_help("it has no definition, so it can only be a constraint that always holds")
                    .into()),
            }
        })
    }

    /// The literal that `NAME_reif` or `NAME_imp` ties to the call in the present frame.
    fn reified_call(&mut self, variant_id: InstanceId, called: &Instance) -> Evaluated<Literal> {
        let key = (variant_id, self.arguments(called).to_vec());
        if let Some(known) = self.call_results.get(&key) {
            return Ok(self.builder.refreshed(known.as_literal()?));
        }
        let literal = self.builder.new_literal();
        self.post_variant(variant_id, key.1.clone(), literal)?;
        self.call_results.insert(key, literal.into());
        Ok(self.builder.refreshed(literal))
    }

    fn post_variant(&mut self, variant_id: InstanceId, arguments: Vec<Datum>, truth: Literal) -> Evaluated<()> {
        let (variant, start) = (self.instance(variant_id)?, self.stack.len());
        self.stack.extend(arguments.into_iter().chain([truth.into()]));
        let variant = self.narrower_overload(&variant, start).map_or(variant, |found| found.1);
        self.open_variants.push(variant_id);
        let post_body = |evaluator: &mut Self| variant.body.iter().try_for_each(|body| evaluator.post(body));
        let posted = self.in_root(|evaluator| evaluator.enter(&variant, start, post_body));
        self.open_variants.pop();
        posted
    }

    /// The body of a predicate that promises to be total: what its `let` declares is in root context.
    fn total_truth(&mut self, node: &Node, goal: Goal) -> Evaluated<Literal> {
        match &node.kind {
            NodeKind::Let(block) => {
                self.in_root(|evaluator| evaluator.bind(&block.items))?;
                self.total_truth(&block.body, goal)
            }
            NodeKind::Named(parts) => self.total_truth(&parts[0], goal),
            NodeKind::If(parts) if parts[0].is_fixed => {
                let holds = self.truth(&parts[0], Goal::EXACT)? == Literal::TRUE;
                self.total_truth(&parts[if holds { 1 } else { 2 }], goal)
            }
            NodeKind::Builtin(Builtin::Assert, arguments) if arguments.len() == 3 => {
                self.remark(Builtin::Assert, arguments).map_err(|fault| fault.or_at(node.span))?;
                self.total_truth(&arguments[2], goal)
            }
            _ => self.truth(node, goal),
        }
    }

    fn post_global(&mut self, instance: &Instance) -> Evaluated<()> {
        let data = self.arguments(instance).to_vec();
        let arguments = data.iter().map(|datum| self.builder.argument(datum, false)).collect::<Evaluated<_>>()?;
        let annotations = self.annotations.iter().map(|it| self.builder.annotation(it)).collect::<Evaluated<_>>()?;
        self.builder.add_guarded(Body::Global(Box::new(Global {
            name: instance.name.as_str().into(),
            arguments,
            annotations,
        })));
        Ok(())
    }
}
