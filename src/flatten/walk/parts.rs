//! Tells the tracker of each part of the model that the walk enters. Without a tracker, none of this runs.

use std::sync::Arc;

use crate::diagnostics::Span;
use crate::eval::{Evaluated, show};
use crate::fingerprint::fingerprint;
use crate::flat::{Binding, ItemSort, Literal, Origin};
use crate::flatten::datum::Datum;
use crate::flatten::goal::Goal;
use crate::flatten::tracker::Treatment;
use crate::flatten::walk::evaluator::Evaluator;
use crate::model::builtin::Builtin;
use crate::model::ir::{Generator, Node, NodeKind};

impl Evaluator {
    /// Runs `post` for an item, unless that is omitted.
    pub fn in_item(
        &mut self,
        (sort, span): (ItemSort, Span),
        post: impl FnOnce(&mut Self) -> Evaluated<()>,
    ) -> Evaluated<()> {
        if self.tracker.is_none() {
            return post(self);
        }
        let origin = Origin { parent: None, sort, span, bindings: Arc::default() };
        self.in_origin(origin, |evaluator| post(evaluator).map(|()| Literal::TRUE)).map(drop)
    }

    /// Whether an operand of a conjunction, which is to meet `goal`, has an origin of its own. One that holds only under
    /// a condition has none, because it would read as if it always held.
    #[inline]
    pub(super) fn is_part(&self, node: &Node, goal: Goal) -> bool {
        self.tracker.as_ref().is_some_and(|tracker| {
            let sort = tracker.present().map(|present| tracker.origins.get(present).sort);
            self.is_root_but_for_switch(goal)
                && self.shared_depth == 0
                && sort == Some(ItemSort::Constraint)
                && tracker.is_users(node.span)
                && tracker.has_room()
        })
    }

    /// Runs `truth` for such an operand, and posts what it gives unless that is false. It is the operand number `count`,
    /// from 1, of a conjunction over these generators.
    #[cold]
    pub(super) fn in_part(
        &mut self,
        node: &Node,
        (generators, count): (&[Generator], usize),
        truth: impl FnOnce(&mut Self) -> Evaluated<Literal>,
    ) -> Evaluated<Literal> {
        let bindings = self.bindings(generators, count)?.into();
        let parent = self.tracker.as_ref().and_then(|tracker| tracker.present());
        self.in_origin(Origin { parent, sort: ItemSort::Constraint, span: node.span, bindings }, truth)
    }

    fn in_origin(&mut self, origin: Origin, truth: impl FnOnce(&mut Self) -> Evaluated<Literal>) -> Evaluated<Literal> {
        let treatment = self.tracker.as_mut().map(|tracker| tracker.enter(origin, &mut self.builder));
        if treatment == Some(Treatment::Omit) {
            return Ok(Literal::TRUE);
        }
        let is_switched = self.tracker.as_ref().is_some_and(|tracker| tracker.switch().is_some());
        let outcome = truth(self).map(|literal| {
            // It ends the conjunction, just as it does without a tracker.
            if literal == Literal::FALSE && !is_switched {
                return literal;
            }
            self.builder.enforce(literal);
            Literal::TRUE
        });
        if let Some(tracker) = &mut self.tracker {
            tracker.leave(matches!(outcome, Ok(Literal::FALSE)), &mut self.builder);
        }
        outcome
    }

    /// A generator over variables has no value to show, so the instance is told by its number.
    fn bindings(&mut self, generators: &[Generator], count: usize) -> Evaluated<Vec<Binding>> {
        let (mut bindings, mut needs_number) = (Vec::new(), false);
        for generator in generators.iter().filter(|generator| !generator.is_assignment) {
            match &generator.binder {
                Some(binder) if !binder.1.is_var && binder.0 != "_" => {
                    let value = self.fixed_value(&self.local(generator.slot).clone(), &binder.1)?;
                    bindings.push((binder.0.as_str().into(), show(&value).into()));
                }
                _ => needs_number = true,
            }
        }
        bindings.extend(needs_number.then(|| ("instance".into(), count.to_string().into())));
        Ok(bindings)
    }

    /// Names the present part, if it is the expression at `span`. A name that has no value is left out.
    pub(super) fn name_part(&mut self, span: Span, name: &Node) {
        let Some(tracker) = &self.tracker else { return };
        if let Some(part) = tracker.present().filter(|&part| tracker.origins.get(part).span == span)
            && let Ok(name) = self.evaluate(name)
            && let (Ok(name), Some(tracker)) = (name.as_str(), &mut self.tracker)
        {
            tracker.origins.set_name(part, name);
        }
    }

    /// Notes the value of a call, if that is a reflection in the user's code. The shape of an array is none.
    #[inline]
    pub(super) fn note_reflection(&mut self, call: &Node, value: impl FnOnce() -> Datum) {
        if let Some(tracker) = &mut self.tracker
            && let NodeKind::Call(_, arguments) | NodeKind::Builtin(_, arguments) = &call.kind
            && call.is_fixed
            && !matches!(call.kind, NodeKind::Builtin(Builtin::Length | Builtin::IndexSet(_), _))
            && !arguments.iter().all(|argument| argument.is_fixed)
            && tracker.is_users(call.span)
        {
            let value = value();
            // These hold the numbers of variables, and say nothing of their domains.
            let first = value.parts().and_then(|parts| parts.first()).unwrap_or(&value);
            if ![&value, first].iter().any(|it| matches!(it, Datum::Annotation(_) | Datum::String(_))) {
                tracker.note_reflection(call.span, fingerprint(&value));
            }
        }
    }

    /// Whether nothing but a switch keeps what `goal` posts from holding in every solution.
    #[inline]
    pub(super) fn is_root_but_for_switch(&self, goal: Goal) -> bool {
        goal == Goal::POST
            && match self.builder.guards[..] {
                [] => true,
                [guard] => self.tracker.as_ref().is_some_and(|tracker| tracker.switch() == Some(guard)),
                _ => false,
            }
    }
}
