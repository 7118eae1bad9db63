//! Search variables and statistics. The kernel evaluates expressions over them itself, so those are written as
//! annotations; a constraint that mentions one is either enforced by the kernel or posted on a copy of the value.

use std::rc::Rc;

use crate::diagnostics::{Result, check_stack};
use crate::eval::Value;
use crate::horn::clauses::is_statistic;
use crate::horn::machine::{Machine, Stuck};
use crate::horn::terms::{Functor, Sort, State, SymbolKind, Term};
use crate::horn::tree::{Argument, Control, Node, NodeKind, Role};
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};
use crate::syntax::ast::{BinaryOp, GoalOp, Name, UnaryOp};

/// `variable relation value`: the one form of constraint that the kernel can enforce with a changing value.
pub struct Bound {
    variable: Term,
    relation: BinaryOp,
    value: Term,
}

impl Bound {
    /// Enforces it at every node of `goal`.
    pub fn around(self, goal: Vec<Node>, is_sequence_point: bool) -> NodeKind {
        let terms = [self.variable, Term::string(self.relation.symbol()), self.value].map(Argument::Term);
        let arguments = terms.into_iter().chain([Argument::Goal(goal)]).collect();
        let control = Control {
            predicate: "post",
            annotation: "clpzinc_post",
            arguments,
            targets: Vec::new(),
            is_sequence_point,
        };
        NodeKind::Control(Rc::new(control))
    }
}

impl Machine<'_> {
    /// The annotation that computes a term during search. Indexicals in it are read each time that it is computed.
    pub fn search_expression(&mut self, term: &Term) -> Result<Term> {
        check_stack(self.context.site)?;
        self.spend(1)?;
        let term = self.follow(term);
        let statistic = |name: Name| annotation("clpzinc_statistic", [Term::string(&name)]);
        if let Some(name) = term.as_atom().filter(|name| is_statistic(name) && *name != "incumbent") {
            return Ok(statistic(name));
        }
        let known = match self.peek(&term) {
            Ok(value) => value,
            Err(Stuck::NotAValue(_)) => None,
            Err(stuck) => return Err(self.explain(stuck)),
        };
        match &known {
            Some(Term::Symbol(symbol)) if let SymbolKind::Statistic(name) = symbol.kind => return Ok(statistic(name)),
            Some(Term::Symbol(symbol)) if let SymbolKind::SearchVariable(slot) = symbol.kind => {
                return Ok(annotation("clpzinc_variable", [Term::Int(slot.into())]));
            }
            Some(value) if value.traits().is_fixed() => return self.search_constant(value),
            _ => {}
        }
        let term = known.clone().unwrap_or(term);
        if let Some(compound) = term.as_compound() {
            if let (Functor::Named(name), [subject]) = (compound.functor, &compound.arguments[..])
                && matches!(name.as_str(), "min" | "max" | "card")
                && let Ok(Some(subject)) = self.peek(subject)
                && subject.traits().sort != Sort::List
            {
                return self.domain_expression(&name, &subject);
            }
            if let (Functor::Access, [list, index]) = (compound.functor, &compound.arguments[..])
                && let Ok(Some(list)) = self.peek(list)
                && list.is_list()
                && list.traits().is_fixed()
                && let Ok([index_set]) = self.index_sets(&list).as_deref()
            {
                let (members, index) = (list.members().collect::<Vec<_>>(), self.search_expression(index)?);
                return self.lookup(&members, index_set.members.bounds().0, &index);
            }
            if let Some(operation) = operation_name(compound.functor, compound.arguments.len()) {
                let operands: Result<Vec<Term>> =
                    compound.arguments.iter().map(|it| self.search_expression(it)).collect();
                return Ok(self::operation(operation, operands?));
            }
        }
        let value = self.value(&term)?;
        self.domain_expression("value", &value)
    }

    /// A fixed member by bisection on its index. Out of range it divides by zero, which is an error of the search.
    fn lookup(&mut self, members: &[Term], first: i64, index: &Term) -> Result<Term> {
        self.spend(16)?;
        let number = |value| annotation("clpzinc_int", [Term::Int(value)]);
        let test = |relation, value| operation(relation, vec![index.clone(), number(value)]);
        let undefined = || operation("div", vec![number(1), number(0)]);
        let (low, high) = members.split_at(members.len() / 2);
        let middle = first + low.len() as i64;
        Ok(match members {
            [] => undefined(),
            [only] => operation("ite", vec![test("=", first), self.search_constant(only)?, undefined()]),
            _ => operation(
                "ite",
                vec![test("<", middle), self.lookup(low, first, index)?, self.lookup(high, middle, index)?],
            ),
        })
    }

    fn search_constant(&self, value: &Term) -> Result<Term> {
        let infinity = || annotation("clpzinc_infinity", []);
        match (value.number(), value.value()) {
            (Some(INFINITY), _) => Ok(infinity()),
            (Some(NEG_INFINITY), _) => Ok(operation("neg", vec![infinity()])),
            (Some(number), _) => Ok(annotation("clpzinc_int", [Term::Int(number)])),
            (_, Some(Value::Float(_))) => Ok(annotation("clpzinc_float", [value.clone()])),
            _ => Err(self.error(format!("a combinator computes with numbers, not with `{}`", self.show(value)))),
        }
    }

    fn domain_expression(&mut self, fact: &str, subject: &Term) -> Result<Term> {
        let traits = subject.traits();
        if traits.has_search_value || !matches!(traits.sort, Sort::Int | Sort::Bool) {
            return Err(self.error(format!("a combinator cannot compute `{}`", self.show(subject))).with_note(
                "it knows arithmetic, comparisons, logic and `if` over numbers, statistics, search variables, \
                 fixed decision variables and their min, max and card",
            ));
        }
        Ok(annotation("clpzinc_domain", [Term::string(fact), self.always_defined(subject)?]))
    }

    /// Replaces the search values in an evaluated term by variables that get those values now.
    pub fn read_search_values(&mut self, term: &Term) -> Result<Term> {
        let traits = term.traits();
        if !traits.has_search_value {
            return Ok(term.clone());
        }
        check_stack(self.context.site)?;
        let is_computable =
            term.as_compound().is_none_or(|it| operation_name(it.functor, it.arguments.len()).is_some());
        if let Some(compound) = term.as_compound().filter(|_| traits.has_variable || !is_computable) {
            let arguments = compound.arguments.iter().map(|it| self.read_search_values(it)).collect::<Result<_>>()?;
            return self.value(&Term::compound(
                compound.functor,
                arguments,
                State::Inert,
                compound.scope,
                compound.span,
            ));
        }
        let expression = self.search_expression(term)?;
        let domain = if traits.sort == Sort::Bool { IntSet::range(0, 1) } else { IntSet::all() };
        let (target, value) = self.generate("read", Role::Target, domain)?;
        self.emit(NodeKind::Control(Rc::new(Control {
            predicate: "a search variable",
            annotation: "clpzinc_read",
            arguments: vec![Argument::Term(value.clone()), Argument::Term(expression)],
            targets: vec![target],
            is_sequence_point: false,
        })))?;
        let is_one = || Term::evaluated(Functor::Binary(BinaryOp::Equal), Sort::Bool, [value.clone(), Term::Int(1)]);
        Ok(if traits.sort == Sort::Bool { is_one() } else { value })
    }

    /// A bound can be infinite or fractional, which a copy in an integer variable cannot.
    pub fn post_with_search_values(&mut self, constraint: &Term) -> Result<()> {
        if let Some((Functor::Binary(BinaryOp::And), both)) = constraint.parts() {
            return both.iter().try_for_each(|side| self.post(side).map(drop));
        }
        let node = match self.as_bound(constraint)? {
            Some(bound) => bound.around(Vec::new(), false),
            None => NodeKind::Constraint(self.read_search_values(constraint)?),
        };
        self.emit(node)
    }

    /// Gathers the decision variables of a constraint on one side, and its search values on the other.
    pub fn as_bound(&mut self, constraint: &Term) -> Result<Option<Bound>> {
        use BinaryOp::*;
        let constraint = self.follow(constraint);
        if self.mentions(&constraint)? == (false, true) {
            let value = self.search_expression(&constraint)?;
            return Ok(Some(Bound { variable: Term::Int(1), relation: Equal, value }));
        }
        let Some((Functor::Binary(relation @ (Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual)), sides)) =
            constraint.parts()
        else {
            return Ok(None);
        };
        let (mut variable, mut value) = (Term::Int(0), Term::Int(0));
        let mut addends = vec![(sides[1].clone(), Subtract), (sides[0].clone(), Add)];
        let opposite = |sign| if sign == Add { Subtract } else { Add };
        while let Some((addend, sign)) = addends.pop() {
            let addend = self.follow(&addend);
            match (self.mentions(&addend)?, addend.parts()) {
                ((true, false), _) => variable = Term::structure(Functor::Binary(sign), [variable, addend]),
                ((false, _), _) => value = Term::structure(Functor::Binary(opposite(sign)), [value, addend]),
                (_, Some((Functor::Binary(inner @ (Add | Subtract)), [left, right]))) => {
                    addends.extend([
                        (right.clone(), if inner == Add { sign } else { opposite(sign) }),
                        (left.clone(), sign),
                    ]);
                }
                _ => return Ok(None),
            }
        }
        let variable = self.value(&variable)?;
        Ok(Some(Bound { variable: self.always_defined(&variable)?, relation, value: self.search_expression(&value)? }))
    }

    /// Whether a term, evaluated or not, mentions a decision variable or a read, and whether a search value.
    pub fn mentions(&mut self, term: &Term) -> Result<(bool, bool)> {
        let (mut has_variable, mut has_search_value, mut pending) = (false, false, vec![term.clone()]);
        while let Some(term) = pending.pop() {
            self.spend(1)?;
            let term = self.follow(&term);
            match term.as_compound().filter(|compound| !matches!(compound.state, State::Evaluated(_))) {
                Some(_) if let Some(name) = term.as_atom() => has_search_value |= is_statistic(&name),
                Some(compound) if matches!(compound.functor, Functor::Closure(_)) => {
                    has_variable |= !matches!(self.peek(&term), Ok(Some(value)) if value.traits().is_fixed());
                    pending.extend(compound.arguments.iter().cloned());
                }
                Some(compound) => pending.extend(compound.arguments.iter().cloned()),
                None => {
                    has_variable |= term.traits().has_variable || term.traits().last_read.is_some();
                    has_search_value |= term.traits().has_search_value;
                }
            }
        }
        Ok((has_variable, has_search_value))
    }
}

fn annotation(name: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
    Term::evaluated(Functor::Named(Name::new(name)), Sort::Annotation, arguments)
}

fn operation(name: &str, operands: Vec<Term>) -> Term {
    annotation("clpzinc_op", [Term::string(name), Term::evaluated_list(operands)])
}

/// What `clpzinc_op` calls the operation.
fn operation_name(functor: Functor, arity: usize) -> Option<&'static str> {
    use BinaryOp::*;
    Some(match functor {
        Functor::Binary(And) | Functor::Goal(GoalOp::Conjunction) => "and",
        Functor::Binary(Or) | Functor::Goal(GoalOp::Disjunction) => "or",
        Functor::Binary(Implies) => "<=",
        Functor::Binary(ImpliedBy) => ">=",
        Functor::Binary(Equivalent) | Functor::Goal(GoalOp::Identical) => "=",
        Functor::Binary(Xor) => "!=",
        Functor::Binary(Power) => "pow",
        Functor::Binary(
            operator @ (Add | Subtract | Multiply | Divide | Div | Mod | Equal | NotEqual | Less | LessEqual | Greater
            | GreaterEqual),
        ) => operator.symbol(),
        Functor::Unary(UnaryOp::Not) => "not",
        Functor::Unary(UnaryOp::Minus) => "neg",
        Functor::If => "ite",
        Functor::Named(name) => match (name.as_str(), arity) {
            (name @ ("abs" | "floor" | "ceil" | "luby"), 1) | (name @ ("min" | "max" | "pow"), 2) => name,
            _ => return None,
        },
        _ => return None,
    })
}
