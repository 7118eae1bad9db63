//! Search expressions, from their annotations.

use clpzinc_solver_core::search::program::Op;
use clpzinc_solver_core::search::{DomainFact, Expression, Relation, SearchVariable};

use crate::annotations::operation_named;
use crate::diagnostics::{Result, Span, check_stack};
use crate::solve::search::arguments::{Given, Variables, exactly, fault, look_up, unknown};

type Statistic = fn() -> Expression;

const STATISTICS: &[(&str, Statistic)] = &[
    ("depth", Expression::depth),
    ("discrepancies", Expression::discrepancies),
    ("nodes", Expression::nodes),
    ("failures", Expression::failures),
    ("solutions", Expression::solutions),
    ("time", Expression::time),
    ("incumbent", Expression::incumbent),
];

const DOMAIN_FACTS: &[(&str, DomainFact)] =
    &[("value", DomainFact::Value), ("min", DomainFact::Min), ("max", DomainFact::Max), ("card", DomainFact::Size)];

pub(super) fn relation(given: Given) -> Result<Relation> {
    let name = given.string()?;
    if let Some(Op::Compare(relation)) = operation_named(name) {
        Ok(relation)
    } else {
        Err(unknown("a relation", name, []))
    }
}

pub(super) fn search_variable(given: Given) -> Result<SearchVariable> {
    usize::try_from(given.integer()?).map(SearchVariable).map_err(|_| given.expected("a slot that is not negative"))
}

pub(super) fn expression(given: Given, variables: &mut Variables) -> Result<Expression> {
    check_stack(Span::NONE)?;
    let annotation = given.annotation()?;
    let only = || exactly(annotation).map(|[argument]| argument);
    Ok(match &*annotation.name {
        "clpzinc_int" => only()?.integer()?.into(),
        "clpzinc_float" => only()?.float()?.into(),
        "clpzinc_infinity" => f64::INFINITY.into(),
        "clpzinc_variable" => search_variable(only()?)?.into(),
        "clpzinc_statistic" => look_up("a statistic", only()?.string()?, STATISTICS)?(),
        "clpzinc_domain" => {
            let [fact, variable] = exactly(annotation)?;
            Expression::domain(
                look_up("a fact about a domain", fact.string()?, DOMAIN_FACTS)?,
                variables.view(variable)?,
            )
        }
        "clpzinc_op" => {
            let [name, operands] = exactly(annotation)?;
            let operands = operands.elements()?.map(|operand| expression(operand, variables));
            operation(name.string()?, operands.collect::<Result<_>>()?)?
        }
        name => return Err(unknown("a search expression", name, [])),
    })
}

fn operation(name: &str, operands: Vec<Expression>) -> Result<Expression> {
    fn take<const N: usize>(name: &str, operands: Vec<Expression>) -> Result<[Expression; N]> {
        let count = operands.len();
        operands
            .try_into()
            .map_err(|_| fault(format!("`{name}` in a search expression takes {N} operands, not {count}")))
    }
    let folded = match (name, operation_named(name)) {
        (_, Some(Op::Unary(operator))) => return take(name, operands).map(|[operand]| operand.apply(operator)),
        (_, Some(Op::Compare(relation))) => {
            return take(name, operands).map(|[left, right]| left.compare(relation, right));
        }
        (_, Some(Op::If)) => {
            return take(name, operands).map(|[condition, if_true, if_false]| condition.choose(if_true, if_false));
        }
        (_, Some(Op::Binary(operator))) => operands.into_iter().reduce(|left, right| left.combine(operator, right)),
        ("and", _) => Some(operands.into_iter().fold(true.into(), Expression::and)),
        ("or", _) => Some(operands.into_iter().fold(false.into(), Expression::or)),
        _ => return Err(unknown("an operator of search expressions", name, [])),
    };
    folded.ok_or_else(|| fault(format!("`{name}` in a search expression has no operands")))
}
