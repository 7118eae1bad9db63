//! Evaluates an expression to a datum.

use crate::diagnostics::check_stack;
use crate::eval::{Evaluated, Fault};
use crate::flat::Literal;
use crate::flatten::datum::Datum;
use crate::flatten::goal::Goal;
use crate::flatten::walk::evaluator::{DeferredSection, Evaluator};
use crate::model::ir::{Class, Node, NodeKind, Section};
use crate::syntax::ast::Constants;
use std::rc::Rc;

impl Evaluator {
    #[inline]
    pub fn evaluate(&mut self, node: &Node) -> Evaluated<Datum> {
        match node.kind {
            NodeKind::Int(value) => Ok(Datum::Int(value)),
            NodeKind::Local(slot) => Ok(self.local(slot).clone()),
            NodeKind::Global(id) => self.global(id, node.span),
            _ if node.class == Class::Bool => self.truth(node, Goal::EXACT).map(Datum::from),
            _ => self.term(node).map_err(|fault| fault.or_at(node.span)),
        }
    }

    pub(super) fn evaluate_all(&mut self, nodes: &[Node]) -> Evaluated<Vec<Datum>> {
        let mut data = Vec::with_capacity(nodes.len());
        for node in nodes {
            data.push(self.evaluate(node)?);
        }
        Ok(data)
    }

    /// What is undefined in the node is left to the enclosing Boolean expression, even if the node is a Boolean.
    pub(super) fn term(&mut self, node: &Node) -> Evaluated<Datum> {
        check_stack(node.span)?;
        match &node.kind {
            NodeKind::Absent => Ok(Datum::Absent),
            NodeKind::Anonymous => Ok(Datum::Anonymous),
            NodeKind::Bool(value) => Ok(Datum::Bool(*value)),
            NodeKind::Float(value) => Ok(Datum::Float(*value)),
            NodeKind::String(text) => Ok(Datum::String(text.clone())),
            NodeKind::Int(_) | NodeKind::Local(_) | NodeKind::Global(_) => self.evaluate(node),
            NodeKind::Array(elements) => {
                self.builder.budget.allocate::<Datum>(elements.len())?;
                self.evaluate_all(elements).map(Datum::list)
            }
            NodeKind::Constants(constants) => self.constants(constants),
            NodeKind::Struct(fields) => Ok(Datum::Struct(Rc::new(self.evaluate_all(fields)?))),
            NodeKind::Comprehension(comprehension) => self.comprehension(comprehension),
            NodeKind::SetOf(array) => {
                let array = self.evaluate(array)?;
                self.builder.set_of(&array.as_array()?.elements).and_then(|set| self.paid(set))
            }
            NodeKind::Indexed(parts) => self.indexed(&parts[0], &parts[1]),
            NodeKind::Field(owner, position) => {
                let owner = self.evaluate(owner)?;
                self.field(&owner, *position as usize, node.class)
            }
            NodeKind::Access(parts) => self.access(&parts[0], &parts[1..]),
            NodeKind::Slice(array, indices) => self.slice(array, indices),
            NodeKind::Negate(_) | NodeKind::Arithmetic(..) | NodeKind::ToInt(_) => self.number(node),
            NodeKind::If(parts) => self.conditional(parts),
            NodeKind::Let(block) => {
                self.bind(&block.items)?;
                self.evaluate(&block.body)
            }
            NodeKind::Call(id, arguments) => {
                self.call(*id, arguments, node.span).inspect(|it| self.note_reflection(node, || it.clone()))
            }
            NodeKind::Builtin(builtin, arguments) => {
                self.builtin(*builtin, arguments, node).inspect(|it| self.note_reflection(node, || it.clone()))
            }
            NodeKind::Convert(conversion) => {
                let datum = self.evaluate(&conversion.0)?;
                self.builder.convert(&datum, &conversion.1)
            }
            NodeKind::Annotated(parts) => self.annotated(&parts[1..], |evaluator| evaluator.evaluate(&parts[0])),
            NodeKind::Section(section) => self.defer(section),
            NodeKind::Compare(..)
            | NodeKind::Not(_)
            | NodeKind::And(_)
            | NodeKind::Or(_)
            | NodeKind::Equivalent(_)
            | NodeKind::Named(_) => self.truth(node, Goal::EXACT).map(Datum::from),
        }
    }

    fn constants(&mut self, constants: &Constants) -> Evaluated<Datum> {
        self.builder.budget.allocate::<Datum>(constants.len())?;
        Ok(Datum::list(match constants {
            Constants::Bools(values) => values.iter().copied().map(Datum::Bool).collect(),
            Constants::Ints(values) => values.iter().copied().map(Datum::Int).collect(),
            Constants::Floats(values) => values.iter().copied().map(Datum::Float).collect(),
            Constants::Sets(sets) => sets.iter().cloned().map(Datum::Set).collect(),
            Constants::Members(set) => return Ok(Datum::Set(set.clone())),
        }))
    }

    fn field(&mut self, owner: &Datum, position: usize, class: Class) -> Evaluated<Datum> {
        match owner {
            Datum::Struct(fields) if class == Class::Int => self.builder.numeric(fields[position].clone()),
            Datum::Struct(fields) => Ok(fields[position].clone()),
            Datum::Absent => Ok(Datum::Absent),
            Datum::Optional(optional) => {
                let field = self.field(&optional.value, position, class)?;
                self.builder.choose(optional.occurs, field, Datum::Absent)
            }
            _ => Err(owner.is_not("a tuple or a record")),
        }
    }

    fn conditional(&mut self, [condition, then, otherwise]: &[Node; 3]) -> Evaluated<Datum> {
        let condition = match self.truth(condition, Goal::EXACT)? {
            Literal::Const(value) => return self.evaluate(if value { then } else { otherwise }),
            open => open,
        };
        match (self.branch(condition, then)?, self.branch(!condition, otherwise)?) {
            (Some(then), Some(otherwise)) => self.builder.choose(condition, then, otherwise),
            (Some(only), None) | (None, Some(only)) => Ok(only),
            (None, None) => Err(Fault::undefined("both branches are undefined")),
        }
    }

    /// The value of a branch, which has to be defined only if it is taken. `None` if it never is defined.
    fn branch(&mut self, is_taken: Literal, node: &Node) -> Evaluated<Option<Datum>> {
        let goal = self.builder.condition_goal();
        let scope = self.builder.open(goal.weakened());
        let value = self.evaluate(node);
        let (is_defined, value) = self.builder.close_value(scope, value)?;
        if is_defined != Literal::TRUE {
            let is_safe = self.builder.either(!is_taken, is_defined, goal.mode);
            self.builder.require(is_safe, || "the branch that is taken is undefined".into())?;
        }
        Ok(value)
    }

    /// `preferred default fallback`.
    pub(super) fn default(&mut self, preferred: &Node, fallback: &Node) -> Evaluated<Datum> {
        let scope = self.builder.open(Goal::EXACT);
        let value = self.evaluate(preferred);
        let (is_defined, value) = self.builder.close_value(scope, value)?;
        let value = value.unwrap_or(Datum::Absent);
        let (occurs, Some(present)) = value.split_optional() else { return self.evaluate(fallback) };
        let is_usable = match self.builder.both(is_defined, occurs) {
            Literal::Const(true) => return Ok(present.clone()),
            Literal::Const(false) => return self.evaluate(fallback),
            open => open,
        };
        match (self.branch(!is_usable, fallback)?, &value) {
            (None, _) => Ok(present.clone()),
            (Some(Datum::Int(0) | Datum::Bool(false)), Datum::Optional(optional))
                if optional.is_zeroed && is_usable == occurs =>
            {
                Ok(present.clone())
            }
            (Some(fallback), _) => self.builder.choose(is_usable, present.clone(), fallback),
        }
    }

    /// Runs `work` with more annotations for the global constraints that it posts.
    pub(super) fn annotated<T>(
        &mut self,
        annotations: &[Node],
        work: impl FnOnce(&mut Self) -> Evaluated<T>,
    ) -> Evaluated<T> {
        let outer = self.annotations.len();
        let added = self.annotation_list(annotations)?;
        self.annotations.extend(added);
        let outcome = work(self);
        self.annotations.truncate(outer);
        outcome
    }

    /// The annotations that the nodes stand for, one by one.
    pub fn annotation_list(&mut self, nodes: &[Node]) -> Evaluated<Vec<Datum>> {
        let mut annotations = Vec::new();
        for node in nodes {
            match self.evaluate(node)? {
                Datum::Array(array) => annotations.extend_from_slice(&array.elements),
                single => annotations.push(single),
            }
        }
        annotations.retain(|annotation| matches!(annotation, Datum::Annotation(it) if it.0 != "empty_annotation"));
        Ok(annotations)
    }

    fn defer(&mut self, section: &Section) -> Evaluated<Datum> {
        let name = self.evaluate(&section.name)?.as_str()?.to_owned();
        self.sections.push(DeferredSection { name, section: section.clone(), frame: self.stack[self.base..].to_vec() });
        Ok(Datum::Bool(true))
    }
}
