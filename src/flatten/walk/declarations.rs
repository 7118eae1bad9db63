//! Evaluates declarations: those of a `let`, and the top-level ones and enums when they are first needed.

use crate::diagnostics::{Diagnostic, Span, check_stack};
use crate::eval::{self, Enumeration, Evaluated, Fault, Random, Set};
use crate::flat::{ItemSort, Role};
use crate::flatten::datum::{Datum, check_size, element_count};
use crate::flatten::float_sum::FloatSum;
use crate::flatten::lower::{Extent, Subject};
use crate::flatten::tracker::Aspect;
use crate::flatten::walk::evaluator::{Evaluator, LocalOutput, State};
use crate::model::ir::{Declaration, Dimension, GlobalId, LetItem, Shape};
use crate::model::tables::{EnumPart, Global};
use crate::model::types::{Kind, Type};
use crate::syntax::ast::Name;
use std::rc::Rc;

fn circular(name: Name, span: Span) -> Fault {
    Diagnostic::error(span, format!("circular definition of `{name}`"))
        .with_help(
            "give one of the names in the cycle a value of its own; for variables, write the equation as a constraint",
        )
        .into()
}

impl Evaluator {
    pub(super) fn bind(&mut self, items: &[LetItem]) -> Evaluated<()> {
        for item in items {
            match item {
                LetItem::Constraint(constraint) => {
                    let goal = self.builder.condition_goal();
                    let holds = if self.is_part(constraint, goal) {
                        self.in_part(constraint, (&[], 1), |evaluator| evaluator.truth(constraint, goal))?
                    } else {
                        self.truth(constraint, goal)?
                    };
                    let required = self.builder.require(holds, || "this constraint of a `let` is false".into());
                    required.map_err(|fault| fault.or_at(constraint.span))?;
                }
                LetItem::Declaration(slot, declaration) => {
                    if declaration.value.is_none() && !self.builder.context.is_positive() {
                        self.wants_positive_context = true;
                        let message = format!(
                            "the free variable `{}` is declared in a context that is not positive",
                            declaration.name
                        );
                        let help =
                            "give it a definition, or mark a function that always has a result `::promise_total`";
                        return Err(Diagnostic::error(declaration.span, message).with_help(help).into());
                    }
                    if let (Some(tracker), None, true) = (&mut self.tracker, &declaration.value, declaration.ty.is_var)
                    {
                        tracker.note_local_variable();
                    }
                    let datum = self.declare(declaration)?;
                    self.set_local(*slot, datum.clone());
                    if declaration.is_output {
                        let (path, ty) = (vec![(declaration.name, declaration.span)], declaration.ty.clone());
                        self.local_outputs.push(LocalOutput { path, datum: datum.clone(), ty });
                    }
                    for annotation in self.annotation_list(&declaration.annotations)? {
                        self.attached.insert([datum.clone(), annotation]);
                    }
                }
            }
        }
        Ok(())
    }

    fn declare(&mut self, declaration: &Declaration) -> Evaluated<Datum> {
        let Declaration { name, span, ref ty, ref shape, .. } = *declaration;
        let declared = match &declaration.value {
            Some(value) => match self.evaluate(value)? {
                datum if shape.is_free() && !matches!(datum, Datum::Array(_) | Datum::Struct(_)) => Ok(datum),
                datum => {
                    self.conform(datum, ty, shape, Subject { name, span }).map_err(|fault| fault.or_at(value.span))
                }
            },
            None => self.extent(shape).and_then(|extent| self.builder.fresh(ty, &extent, Subject { name, span })),
        };
        declared.map_err(|fault| fault.or_at(span))
    }

    pub(super) fn conform(&mut self, datum: Datum, ty: &Type, shape: &Shape, subject: Subject) -> Evaluated<Datum> {
        let extent = self.extent(shape)?;
        self.builder.conform(datum, ty, &extent, subject)
    }

    fn extent(&mut self, shape: &Shape) -> Evaluated<Extent> {
        Ok(match shape {
            Shape::Free => Extent::Free,
            Shape::Domain(set) => Extent::Domain(self.evaluate(set)?),
            Shape::Cardinality(parts) => {
                Extent::Cardinality(self.evaluate(&parts.0)?.as_set()?.clone(), Box::new(self.extent(&parts.1)?))
            }
            Shape::Struct(fields) => {
                Extent::Struct(fields.iter().map(|field| self.extent(field)).collect::<Evaluated<_>>()?)
            }
            Shape::Array(dimensions, element) => self.array_extent(dimensions, element)?,
        })
    }

    fn array_extent(&mut self, dimensions: &[Dimension], element: &Shape) -> Evaluated<Extent> {
        let mut ranges = Vec::with_capacity(dimensions.len());
        for dimension in dimensions {
            ranges.push(dimension.index_set.as_ref().map(|set| self.index_range(set)).transpose()?);
        }
        if dimensions.iter().all(|dimension| dimension.binder.is_none()) {
            return Ok(Extent::Array(ranges, vec![self.extent(element)?]));
        }
        let known: Vec<(i64, i64)> = ranges.iter().flatten().copied().collect();
        if known.len() < ranges.len() {
            return Err(Fault::error("an array whose type names an index needs all its index sets"));
        }
        let mut extents = Vec::new();
        for mut position in 0..check_size(element_count(&known))? as i64 {
            self.builder.budget.allocate::<Extent>(1)?;
            for (dimension, &(low, high)) in dimensions.iter().zip(&known).rev() {
                if let Some(slot) = dimension.binder {
                    self.set_local(slot, Datum::Int(low + position % (high - low + 1)));
                }
                position /= high - low + 1;
            }
            extents.push(self.extent(element)?);
        }
        Ok(Extent::Array(ranges, extents))
    }

    /// The value of a top-level declaration that is named at `span`.
    #[inline]
    pub fn global(&mut self, id: GlobalId, span: Span) -> Evaluated<Datum> {
        match self.globals.get(id.0 as usize) {
            Some(State::Done(datum)) => Ok(datum.clone()),
            _ => self.start_global(id, span),
        }
    }

    fn start_global(&mut self, id: GlobalId, span: Span) -> Evaluated<Datum> {
        check_stack(span)?;
        let (global, index) = (self.global_declaration(id)?, id.0 as usize);
        if self.globals.len() <= index {
            self.globals.resize(index + 1, State::Waiting);
        }
        if let State::Started = std::mem::replace(&mut self.globals[index], State::Started) {
            return Err(circular(global.declaration.name, span));
        }
        let annotations = std::mem::take(&mut self.annotations);
        // Its value must not depend on which declarations were needed before it.
        let random = std::mem::replace(&mut self.random, Random::new(self.tables.borrow().seed, u64::from(id.0) + 1));
        let reflections = self.tracker.as_ref().map(|tracker| tracker.reflections.len());
        let mut datum = Datum::Absent;
        let outcome = self.in_root(|evaluator| {
            evaluator.in_item((ItemSort::Declaration, global.declaration.span), |evaluator| {
                let defined = evaluator.in_frame(global.frame.slots, &[], |it| it.define_global(id, &global));
                datum = defined.map_err(|fault| evaluator.fault_of_global(fault, &global))?;
                Ok(())
            })
        });
        (self.annotations, self.random) = (annotations, random);
        if let Some(tracker) = &mut self.tracker {
            tracker.declarations.push(id);
            tracker.reflecting.extend((reflections != Some(tracker.reflections.len())).then_some(id));
        }
        outcome.map(|()| datum).inspect_err(|_| self.globals[index] = State::Waiting)
    }

    /// A variable without a value leaves no solution, whereas a parameter without one is a mistake.
    fn fault_of_global(&mut self, fault: Fault, global: &Global) -> Fault {
        match fault {
            Fault::Undefined(cause) if global.declaration.ty.is_var => {
                self.builder.warn_undefined(&cause);
                self.builder.has_failed = true;
                Fault::Undefined(cause)
            }
            fault => Fault::Error(fault.into()),
        }
    }

    /// The declaration without what the excerpt leaves out of it, if that is anything.
    fn loosened(&self, id: GlobalId, declaration: &Declaration) -> Option<Declaration> {
        let loosened = &self.tracker.as_ref()?.excerpt.loosened;
        let [domain, definition] = [Aspect::Domain, Aspect::Definition].map(|aspect| loosened.contains(&(id, aspect)));
        (domain || definition).then(|| Declaration {
            shape: if domain { declaration.shape.without_domains() } else { declaration.shape.clone() },
            value: declaration.value.clone().filter(|_| !definition),
            ..declaration.clone()
        })
    }

    fn define_global(&mut self, id: GlobalId, global: &Global) -> Evaluated<Datum> {
        let loosened = self.loosened(id, &global.declaration);
        let declaration = loosened.as_ref().unwrap_or(&global.declaration);
        let mut datum = self.declare(declaration)?;
        let is_annotation = declaration.ty.element().kind == Kind::Ann;
        if is_annotation {
            self.pay_to_walk(&datum).map_err(|fault| fault.or_at(declaration.span))?;
        }
        if declaration.value.is_some() && declaration.ty.is_var {
            datum = self.named(&datum)?;
        } else if !global.marks.introduced && (declaration.ty.is_var || is_annotation) {
            datum.for_each_variable(&mut |var| self.builder.model.variables[var.index()].role = Role::Decision);
        }
        self.globals[id.0 as usize] = State::Done(datum.clone());
        for annotation in self.annotation_list(&declaration.annotations)? {
            self.attached.insert([datum.clone(), annotation.clone()]);
            let annotation = self.builder.annotation(&annotation)?;
            datum.for_each_variable(&mut |var| self.builder.model.variable_annotations.push((var, annotation.clone())));
        }
        Ok(datum)
    }

    /// Annotations share their parts, so one may be far larger than the work that made it.
    fn pay_to_walk(&mut self, datum: &Datum) -> Evaluated<()> {
        check_stack(Span::NONE)?;
        self.builder.budget.spend(1)?;
        datum.parts().unwrap_or_default().iter().try_for_each(|part| self.pay_to_walk(part))
    }

    /// Gives each sum a variable, since what has a name is likely to be used more than once.
    fn named(&mut self, datum: &Datum) -> Evaluated<Datum> {
        match datum {
            Datum::Sum(_) => self.builder.operand(datum).map(Datum::from),
            Datum::FloatSum(sum) if sum.terms.len() > 1 && sum.terms.iter().any(|term| term.is_float) => {
                self.builder.float_variable(datum).map(|var| Datum::FloatSum(Rc::new(FloatSum::of_float(var))))
            }
            Datum::Array(array) if array.elements.iter().any(|it| matches!(it, Datum::Sum(_) | Datum::FloatSum(_))) => {
                datum.map_parts(|element| self.named(element))
            }
            _ => Ok(datum.clone()),
        }
    }

    pub fn enumeration(&mut self, name: Name) -> Evaluated<Rc<Enumeration>> {
        if let Some(State::Done(known)) = self.enums.get(&name) {
            return Ok(known.clone());
        }
        let declared = self.tables.borrow().enums.get(&name).cloned();
        let span = declared.as_ref().map_or(Span::NONE, |declared| declared.span);
        let Some(parts) = declared.as_ref().and_then(|declared| declared.parts.as_ref()) else {
            let help = format!("give them in a data file, or with -D '{name} = {{...}}'");
            return Err(Diagnostic::error(span, format!("the enum `{name}` has no cases")).with_help(help).into());
        };
        if let Some(State::Started) = self.enums.insert(name, State::Started) {
            return Err(circular(name, span));
        }
        let parts: Evaluated<Vec<_>> =
            self.in_root(|evaluator| parts.iter().map(|part| evaluator.enum_part(part)).collect());
        self.enums.remove(&name);
        let enumeration =
            Rc::new(Enumeration { name, parts: parts.map_err(|fault| Fault::Error(fault.or_at(span).into()))? });
        self.enums.insert(name, State::Done(enumeration.clone()));
        Ok(enumeration)
    }

    fn enum_part(&mut self, part: &EnumPart) -> Evaluated<eval::EnumPart> {
        let part = match part {
            EnumPart::Names(names) => eval::EnumPart::Names(names.clone()),
            EnumPart::Anonymous(count) => {
                let count = self.in_frame(count.slots, &[], |evaluator| evaluator.int(&count.node))?;
                eval::EnumPart::Anonymous(count.max(0).unsigned_abs())
            }
            EnumPart::Constructor(name, arguments, ty) => {
                let members = self.in_frame(arguments.slots, &[], |evaluator| evaluator.evaluate(&arguments.node))?;
                eval::EnumPart::Constructor(
                    *name,
                    Set { members: (**members.as_set()?).clone(), ordinal: self.ordinal(&ty.kind)? },
                )
            }
        };
        if part.card() > u64::from(u32::MAX) { Err(Fault::error("the enum has too many cases")) } else { Ok(part) }
    }
}
