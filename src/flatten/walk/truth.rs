//! Evaluates a Boolean expression for a goal.

use crate::diagnostics::check_stack;
use crate::eval::Evaluated;
use crate::eval::arithmetic::{is_finite, satisfies};
use crate::flat::Literal;
use crate::flatten::datum::Datum;
use crate::flatten::goal::{Goal, Mode};
use crate::flatten::lower::{Literals, Scope};
use crate::flatten::sum::Sum;
use crate::flatten::walk::evaluator::Evaluator;
use crate::flatten::walk::generators::{Element, Need};
use crate::flatten::walk::numbers::Weight;
use crate::model::builtin::Builtin;
use crate::model::ir::{Class, Node, NodeKind};
use crate::syntax::ast::BinaryOp;

/// The last operand of a longer disjunction gets a literal of its own, as each of its constraints would repeat the guards.
const MOST_NEW_GUARDS: usize = 3;

impl Evaluator {
    /// Makes the node hold whenever the guards do.
    pub fn post(&mut self, node: &Node) -> Evaluated<()> {
        let literal = self.truth(node, Goal::POST)?;
        self.builder.enforce(literal);
        Ok(())
    }

    /// Meets `goal` for a Boolean expression, which is never undefined.
    pub fn truth(&mut self, node: &Node, goal: Goal) -> Evaluated<Literal> {
        check_stack(node.span)?;
        match &node.kind {
            NodeKind::Bool(value) => Ok(Literal::Const(*value == goal.sign)),
            NodeKind::Not(operand) => self.truth(operand, goal.negated()),
            NodeKind::And(operands) => self.junction(true, operands, goal),
            NodeKind::Or(operands) => self.junction(false, operands, goal),
            NodeKind::Equivalent(sides) => self.equivalent(sides, goal),
            NodeKind::If(parts) => self.conditional_truth(parts, goal),
            NodeKind::Named(parts) => {
                self.name_part(node.span, &parts[1]);
                self.truth(&parts[0], goal)
            }
            _ => {
                let scope = self.builder.open(goal);
                let core = self.relation(node, &scope).map_err(|fault| fault.or_at(node.span));
                self.builder.close(scope, core)
            }
        }
    }

    /// The exact literal for a Boolean that is used as a value. One with a free variable has none,
    /// and a literal that implies it will do where `is_monotone` says that true is never worse than false.
    pub(super) fn truth_value(&mut self, node: &Node, is_monotone: bool) -> Evaluated<Literal> {
        match self.truth(node, Goal::EXACT) {
            Err(_) if is_monotone && std::mem::take(&mut self.wants_positive_context) => {
                self.truth(node, Goal::POST.weakened())
            }
            outcome => outcome,
        }
    }

    /// The forms whose operands may be undefined.
    fn relation(&mut self, node: &Node, scope: &Scope) -> Evaluated<Literal> {
        match &node.kind {
            NodeKind::Compare(operator, sides) => self.comparison(*operator, sides, scope, None),
            NodeKind::Call(id, arguments) => {
                self.predicate(*id, arguments, node.span, scope).inspect(|&it| self.note_reflection(node, || it.into()))
            }
            NodeKind::Let(block) => {
                self.bind(&block.items)?;
                self.truth(&block.body, self.builder.core_goal(scope))
            }
            NodeKind::Annotated(parts) => {
                self.annotated(&parts[1..], |evaluator| evaluator.truth(&parts[0], evaluator.builder.core_goal(scope)))
            }
            NodeKind::Builtin(Builtin::Forall, arguments) => self.quantifier(true, &arguments[0], scope),
            NodeKind::Builtin(Builtin::Exists, arguments) => self.quantifier(false, &arguments[0], scope),
            NodeKind::Builtin(Builtin::Xorall, arguments) => {
                let array = self.evaluate(&arguments[0])?;
                let literals =
                    array.as_array()?.elements.iter().map(Datum::as_literal).collect::<Evaluated<Vec<_>>>()?;
                Ok(self.builder.parity(&literals, self.builder.core_goal(scope)))
            }
            NodeKind::Builtin(builtin @ (Builtin::In | Builtin::Subset), sides) => {
                let (left, right) = (self.evaluate(&sides[0])?, self.evaluate(&sides[1])?);
                let goal = self.builder.core_goal(scope);
                if *builtin == Builtin::In {
                    self.builder.member(&left, &right, goal)
                } else {
                    self.builder.subset(&left, &right, goal)
                }
            }
            NodeKind::Builtin(builtin @ (Builtin::Assert | Builtin::Trace | Builtin::TraceStdout), arguments) => {
                match self.remark(*builtin, arguments)? {
                    Some(rest) => self.truth(rest, self.builder.core_goal(scope)),
                    None => Ok(Literal::Const(self.builder.context.sign)),
                }
            }
            _ => {
                let literal = self.term(node)?.as_literal()?;
                Ok(self.builder.refreshed(if self.builder.context.sign { literal } else { !literal }))
            }
        }
    }

    /// With a `target`, the result may be that, made equivalent to the comparison under the guards.
    fn comparison(
        &mut self,
        operator: BinaryOp,
        [left, right]: &[Node; 2],
        scope: &Scope,
        target: Option<Literal>,
    ) -> Evaluated<Literal> {
        if left.class != Class::Int || right.class != Class::Int {
            let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
            return self.builder.compare(operator, &left, &right, self.builder.core_goal(scope));
        }
        let sign = self.builder.context.sign;
        if left.is_fixed && right.is_fixed {
            return Ok(Literal::Const(satisfies(operator, self.int(left)?.cmp(&self.int(right)?)) == sign));
        }
        let mut difference = Sum::default();
        let mut infinite_difference = None;
        let helpful_sign = match operator {
            _ if !self.builder.context.is_positive() => 0,
            BinaryOp::Greater | BinaryOp::GreaterEqual => 1,
            BinaryOp::Less | BinaryOp::LessEqual => -1,
            _ => 0,
        };
        for (side, coefficient) in [(left, 1), (right, -1)] {
            match side.is_fixed.then(|| self.int(side)).transpose()? {
                Some(value) if is_finite(value) => difference.add_constant(coefficient, value)?,
                Some(value) => infinite_difference = Some(coefficient * value.signum()),
                None => self.gather(side, Weight { coefficient, helpful_sign }, &mut difference)?,
            }
        }
        if let Some(difference) = infinite_difference {
            return Ok(Literal::Const(satisfies(operator, difference.cmp(&0)) == sign));
        }
        let target = target.filter(|_| self.builder.is_total(scope));
        let (goal, earlier) = (self.builder.core_goal(scope), self.builder.model.constraints.len());
        let literal = self.builder.linear(difference, operator, goal, target)?;
        if self.annotations.iter().any(|annotation| matches!(annotation, Datum::Annotation(it) if it.0 == "domain")) {
            self.builder.demand_domain_consistency(earlier);
        }
        Ok(literal)
    }

    fn junction(&mut self, is_and: bool, operands: &[Node], goal: Goal) -> Evaluated<Literal> {
        let (needs_all, part) = (is_and == goal.sign, goal.part(is_and));
        let mut literals = Literals::new();
        for (position, operand) in operands.iter().enumerate() {
            let is_last_chance = !needs_all && position + 1 == operands.len();
            if is_last_chance && goal.mode == Mode::Post && literals.len() <= MOST_NEW_GUARDS {
                return self.post_unless(&literals, operand, goal);
            }
            let literal = if self.is_part(operand, part) {
                self.in_part(operand, (&[], position + 1), |evaluator| evaluator.truth(operand, part))?
            } else {
                self.truth(operand, part)?
            };
            match literal {
                Literal::Const(value) if value == needs_all => {}
                decisive @ Literal::Const(_) => return Ok(decisive),
                literal if part.mode == Mode::Post => self.builder.enforce(literal),
                literal => literals.push(literal),
            }
        }
        Ok(self.builder.combine(is_and, literals, goal))
    }

    /// Posts the node for when all of `escapes` are false.
    fn post_unless(&mut self, escapes: &[Literal], node: &Node, goal: Goal) -> Evaluated<Literal> {
        let outer = self.builder.guards.len();
        self.builder.guards.extend(escapes.iter().map(|escape| !*escape));
        let posted = self.truth(node, goal).map(|literal| self.builder.enforce(literal));
        self.builder.guards.truncate(outer);
        posted.map(|()| Literal::TRUE)
    }

    fn quantifier(&mut self, is_and: bool, array: &Node, scope: &Scope) -> Evaluated<Literal> {
        let sign = self.builder.context.sign;
        let needs_all = is_and == sign;
        let (mut literals, mut count) = (Literals::new(), 0);
        let need = if is_and && sign { Need::All } else { Need::Some };
        self.for_each_element(array, need, &mut |evaluator, element| {
            let part = evaluator.builder.core_goal(scope).part(is_and);
            let truth = |evaluator: &mut Self| match element {
                Element::Node(node, _) if node.class == Class::Bool => evaluator.truth(node, part),
                Element::Node(node, _) => {
                    let datum = evaluator.evaluate(node)?;
                    evaluator.present_truth(&datum, is_and, sign)
                }
                Element::Datum(datum) => evaluator.present_truth(datum, is_and, sign),
            };
            count += 1;
            let literal = match element {
                Element::Node(node, generators) if evaluator.is_part(node, part) => {
                    evaluator.in_part(node, (generators, count), truth)?
                }
                _ => truth(evaluator)?,
            };
            match literal {
                Literal::Const(value) if value == needs_all => {}
                Literal::Atom(_) if part.mode == Mode::Post => evaluator.builder.enforce(literal),
                _ => literals.push(literal),
            }
            Ok(literal != Literal::Const(!needs_all) && !evaluator.builder.has_failed)
        })?;
        Ok(self.builder.combine(is_and, literals, self.builder.core_goal(scope)))
    }

    /// The literal for an element of `forall` or `exists`, where one that is absent makes no difference.
    fn present_truth(&mut self, datum: &Datum, is_and: bool, sign: bool) -> Evaluated<Literal> {
        let literal = match datum.split_optional() {
            (_, None) => Literal::Const(is_and),
            (Literal::TRUE, Some(value)) => value.as_literal()?,
            (occurs, Some(value)) if is_and => !self.builder.both(occurs, !value.as_literal()?),
            (occurs, Some(value)) => self.builder.both(occurs, value.as_literal()?),
        };
        Ok(if sign { literal } else { !literal })
    }

    fn equivalent(&mut self, sides: &[Node; 2], goal: Goal) -> Evaluated<Literal> {
        // The simpler side goes first, so that the other may be tied to its literal.
        let effort = |side: &Node| match &side.kind {
            _ if side.is_fixed => 0,
            NodeKind::Local(_) | NodeKind::Global(_) | NodeKind::Access(_) => 1,
            _ => 2,
        };
        let [first, second] =
            if effort(&sides[1]) < effort(&sides[0]) { [&sides[1], &sides[0]] } else { [&sides[0], &sides[1]] };
        let known = match self.truth(first, Goal::EXACT.with_sign(goal.sign))? {
            Literal::Const(value) => return self.truth(second, goal.with_sign(value)),
            open => open,
        };
        let other = match &second.kind {
            NodeKind::Compare(operator, operands) if goal.mode == Mode::Post => {
                let scope = self.builder.open(Goal::EXACT);
                let core = self.comparison(*operator, operands, &scope, Some(known));
                self.builder.close(scope, core.map_err(|fault| fault.or_at(second.span)))?
            }
            _ => self.truth(second, Goal::EXACT)?,
        };
        Ok(self.builder.equivalence(known, other, goal.with_sign(true)))
    }

    fn conditional_truth(&mut self, [condition, then, otherwise]: &[Node; 3], goal: Goal) -> Evaluated<Literal> {
        let condition = match self.truth(condition, Goal::EXACT)? {
            Literal::Const(value) => return self.truth(if value { then } else { otherwise }, goal),
            open => open,
        };
        let mut cases = Literals::new();
        for (escape, branch) in [(!condition, then), (condition, otherwise)] {
            if goal.mode == Mode::Post {
                self.post_unless(&[escape], branch, goal)?;
            } else {
                let holds = self.truth(branch, goal)?;
                cases.push(self.builder.either(escape, holds, goal.mode));
            }
        }
        Ok(self.builder.all(cases, goal.mode))
    }
}
