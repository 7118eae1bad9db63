//! Operators and `if`, with MiniZinc's relational semantics: what is undefined makes the nearest condition false.

use super::run_time::common_sort;
use crate::diagnostics::Span;
use crate::eval::{self, Value};
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::terms::{Arguments, Compound, Functor, Scope, Sort, State, Term, Traits};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, GoalOp, UnaryOp};

impl Machine<'_> {
    pub fn unary(&mut self, operator: UnaryOp, compound: &Compound) -> Evaluation<Term> {
        let operand = if operator == UnaryOp::Not {
            self.condition(&compound.arguments[0])?
        } else {
            self.evaluate(&compound.arguments[0])?
        };
        if let Some(value) = operand.value().and_then(|value| eval::unary(operator, &value)) {
            return Ok(Term::from_value(&value));
        }
        if let Some((Functor::Binary(BinaryOp::Equal), sides)) = operand.parts().filter(|_| operator == UnaryOp::Not)
            && sides.iter().all(|side| side.traits().sort == Sort::Int && !side.traits().is_partial)
        {
            return Ok(Term::evaluated(Functor::Binary(BinaryOp::NotEqual), Sort::Bool, sides.iter().cloned()));
        }
        let sort = if operator == UnaryOp::Not { Sort::Bool } else { arithmetic_sort([&operand]) };
        self.fold(compound.evaluated(sort, false, [operand]))
    }

    /// Evaluates a term in a place where undefined means false.
    pub fn condition(&mut self, term: &Term) -> Evaluation<Term> {
        match self.evaluate(term) {
            Err(Stuck::Undefined) => Ok(Term::Bool(false)),
            value => value,
        }
    }

    pub fn binary(&mut self, operator: BinaryOp, compound: &Compound) -> Evaluation<Term> {
        use BinaryOp::*;
        let (left, right) = (&compound.arguments[0], &compound.arguments[1]);
        if matches!(operator, And | Or | Implies | ImpliedBy | Equivalent | Xor) {
            return self.connective(operator, compound);
        }
        let is_condition = compound.functor.is_condition();
        let operands = self.evaluate(left).and_then(|left| Ok((left, self.evaluate(right)?)));
        let (left, right) = match operands {
            Err(Stuck::Undefined) if is_condition => return Ok(Term::Bool(false)),
            Err(Stuck::Undefined) if operator == Default => return self.evaluate(right),
            // Atoms and structures are no MiniZinc values, but they can be told apart.
            Err(Stuck::NotAValue(_)) if matches!(operator, Equal | NotEqual) && self.are_plain_data(left, right)? => {
                return Ok(Term::Bool(self.are_identical(left, right)? == (operator == Equal)));
            }
            operands => operands?,
        };
        if let (Some(a), Some(b)) = (left.value(), right.value())
            && let Some(result) = eval::binary(operator, &a, &b)
        {
            return Ok(Term::from_value(&result.map_err(|fault| fault.or_at(compound.span_or(self.context.site)))?));
        }
        if let (Some(a), Some(b), Equal | NotEqual) = (left.as_atom(), right.as_atom(), operator) {
            return Ok(Term::Bool((a == b) == (operator == Equal)));
        }
        match (operator, &left, &right) {
            (Add, Term::Int(0), other) | (Add | Subtract, other, Term::Int(0)) if other.traits().sort == Sort::Int => {
                return Ok(other.clone());
            }
            _ => {}
        }
        let sorts = [left.traits().sort, right.traits().sort];
        let is_run_time = left.traits().is_run_time() || right.traits().is_run_time();
        match operator {
            Concat if sorts.contains(&Sort::Sequence) => {
                let mut named = |list: Term| if list.is_list() { Ok(list) } else { self.name_list(&list) };
                let lists = [named(left)?, named(right)?];
                return self.concatenation(&lists);
            }
            // The search has no order of lists.
            Less | LessEqual | Greater | GreaterEqual if is_run_time && sorts == [Sort::List; 2] => {
                let sides = vec![self.plain(&left)?, self.plain(&right)?];
                let expr = compound.evaluated(Sort::Bool, false, sides.clone()).to_expr(self.context.site)?;
                return self.term_of_expr(expr, sides);
            }
            In if is_run_time
                && sorts[1] == Sort::Set
                && right.traits().has_variable
                && !left.traits().has_variable =>
            {
                return self.membership(&left, &right);
            }
            _ => {}
        }
        let (left, right) = if is_condition { self.comparable(left, right) } else { (left, right) };
        let (left, right) = self.ranked(operator, (left, right))?;
        let sort = match operator {
            _ if is_condition => Sort::Bool,
            Add | Subtract | Multiply | Div | Mod | Power => arithmetic_sort([&left, &right]),
            Divide if sorts.iter().all(|sort| sort.is_number()) => Sort::Float,
            Union | Intersect | Diff | SymDiff if sorts == [Sort::Set; 2] => Sort::Set,
            Range | RangeExcludingLow | RangeExcludingHigh | RangeExcludingBoth if sorts == [Sort::Int; 2] => Sort::Set,
            Default if is_run_time && sorts == [Sort::Int; 2] => Sort::Int,
            _ => Sort::Other,
        };
        let is_partial = match operator {
            Div | Mod => self.may_be_zero(&right)?,
            Power => right.number().is_none_or(|exponent| exponent < 0),
            Divide | WeakDiv | WeakDivide => true,
            _ => false,
        };
        self.fold(compound.evaluated(sort, is_partial, [left, right]))
    }

    /// Whether neither side is open, or arithmetic that lacks a value.
    fn are_plain_data(&mut self, left: &Term, right: &Term) -> Evaluation<bool> {
        let (left, right) = (self.resolve(left)?, self.resolve(right)?);
        Ok([left, right].iter().all(|it| it.youngest().is_none() && it.traits().is_fixed() && !it.is_pending()))
    }

    fn may_be_zero(&mut self, divisor: &Term) -> Evaluation<bool> {
        Ok(self.domain_of(divisor)?.contains(0))
    }

    /// The right side is not looked at if the left decides, so it may rely on the left for its meaning.
    fn connective(&mut self, operator: BinaryOp, compound: &Compound) -> Evaluation<Term> {
        use BinaryOp::*;
        let left = self.condition(&compound.arguments[0])?;
        match (operator, &left) {
            (And, Term::Bool(false)) => return Ok(left),
            (Or | ImpliedBy, Term::Bool(true)) | (Implies, Term::Bool(false)) => return Ok(Term::Bool(true)),
            _ => {}
        }
        let right = self.condition(&compound.arguments[1])?;
        let are_booleans = [&left, &right].iter().all(|side| side.traits().sort == Sort::Bool);
        let outcome = |left, right| eval::binary(operator, &Value::Bool(left), &Value::Bool(right));
        let holds = |left, right| matches!(outcome(left, right), Some(Ok(Value::Bool(true))));
        let (other, if_false, if_true) = match (&left, &right) {
            (Term::Bool(left), Term::Bool(right)) => return Ok(Term::Bool(holds(*left, *right))),
            (Term::Bool(left), _) if are_booleans => (right, holds(*left, false), holds(*left, true)),
            (_, Term::Bool(right)) if are_booleans => (left, holds(false, *right), holds(true, *right)),
            _ => {
                let joined = Compound { functor: Functor::Binary(operator), arguments: Arguments::new(), ..*compound };
                return self.fold(joined.evaluated(Sort::Bool, false, [left, right]));
            }
        };
        Ok(match (if_false, if_true) {
            (false, true) => other,
            (true, false) => Term::evaluated(Functor::Unary(UnaryOp::Not), Sort::Bool, [other]),
            (constant, _) => Term::Bool(constant),
        })
    }

    /// Inside an expression, `(A, B)` is a conjunction of conditions or else a tuple, and `(A ; B)` a disjunction.
    pub fn goal_operator(&mut self, operator: GoalOp, compound: &Compound) -> Evaluation<Term> {
        let (left, right) = (&compound.arguments[0], &compound.arguments[1]);
        match operator {
            GoalOp::Identical => Ok(self.identity(left, right)?),
            GoalOp::NotIdentical => Ok(match self.identity(left, right)? {
                Term::Bool(is_same) => Term::Bool(!is_same),
                test => test.negation(),
            }),
            GoalOp::Disjunction => self.connective(BinaryOp::Or, compound),
            GoalOp::Conjunction if self.peek(left)?.is_none_or(|it| it.traits().sort == Sort::Bool) => {
                self.connective(BinaryOp::And, compound)
            }
            GoalOp::Conjunction => self.tuple(compound),
            GoalOp::NotUnifiable | GoalOp::Univ => Err(Stuck::NotAValue(compound.to_term())),
        }
    }

    fn tuple(&mut self, pair: &Compound) -> Evaluation<Term> {
        let (mut fields, mut last) = (vec![self.evaluate(&pair.arguments[0])?], self.follow(&pair.arguments[1]));
        while let Some((Functor::Goal(GoalOp::Conjunction), [field, rest])) = last.clone().parts() {
            fields.push(self.evaluate(field)?);
            last = self.follow(rest);
        }
        fields.push(self.evaluate(&last)?);
        let fields: Vec<Term> = fields.iter().map(|it| self.plain(it)).collect::<Result<_, _>>()?;
        let span = pair.span_or(self.context.site);
        let exprs = fields.iter().map(|field| field.to_expr(span)).collect::<Result<_, _>>()?;
        self.term_of_expr(Expr::new(ExprKind::Tuple(exprs), span), fields)
    }

    pub fn if_expression(&mut self, compound: &Compound) -> Evaluation<Term> {
        let condition = self.condition(&compound.arguments[0])?;
        if let Term::Bool(holds) = condition {
            return self.evaluate(&compound.arguments[if holds { 1 } else { 2 }]);
        }
        let mut branch = |position: usize| match self.evaluate(&compound.arguments[position]) {
            Err(Stuck::Undefined) => Ok(None),
            value => value.map(Some),
        };
        let (yes, no) = (branch(1)?, branch(2)?);
        let sort = yes.as_ref().or(no.as_ref()).ok_or(Stuck::Undefined)?.traits().sort;
        let [yes, no] = [yes, no].map(|branch| branch.unwrap_or_else(|| undefined(sort)));
        let sort = if sort == no.traits().sort { sort } else { arithmetic_sort([&yes, &no]) };
        let is_list = |branch: &Term| matches!(branch.traits().sort, Sort::List | Sort::Sequence);
        if condition.traits().is_run_time_value() && is_list(&yes) && is_list(&no) && !self.context.unfolds {
            return self.either_list(condition, [yes, no]);
        }
        Ok(compound.evaluated(sort, false, [condition, yes, no]))
    }

    /// The value of an evaluated expression if nothing in it is open, or else the expression.
    pub fn fold(&mut self, term: Term) -> Evaluation<Term> {
        if !term.traits().is_fixed() {
            return Ok(term);
        }
        self.spend(u64::from(term.traits().size))?;
        let expr = term.to_expr(self.context.site)?;
        self.type_of(&expr)?;
        self.fixed_value(&expr)
    }
}

fn arithmetic_sort<const N: usize>(operands: [&Term; N]) -> Sort {
    operands.iter().map(|it| it.traits().sort).fold(Sort::Int, common_sort)
}

/// What stands for the undefined branch of an `if` whose condition is open.
fn undefined(sort: Sort) -> Term {
    if sort == Sort::Bool {
        return Term::Bool(false);
    }
    let division = State::Evaluated(Traits::fixed(Sort::Int).partial_if(true));
    Term::compound(Functor::Binary(BinaryOp::Div), [1, 0].map(Term::Int).into(), division, Scope::Library, Span::NONE)
}
