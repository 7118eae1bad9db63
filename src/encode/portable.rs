//! The portable form of a read: the bounds that the declaration and the goal's earlier constraints give.
//!
//! Each constraint of the form `x relation value` is noted with its guard. A read of `x` combines all those noted
//! so far. The guards of other branches are false, so only those on the path count, and no state is kept for a path.

use rustc_hash::FxHashMap;

use super::build;
use super::output::Output;
use crate::diagnostics::{Diagnostic, Result, Span, check_stack};
use crate::eval::Value;
use crate::horn::complement::{comparison, mirrored, opposite};
use crate::horn::{Functor, Indexical, Read, Term};
use crate::int_set::IntSet;
use crate::syntax::ast::{BinaryOp, Expr, UnaryOp};

/// `card` and `dom_nth` go value by value after a `!=`, which takes the square of this in constraints.
const MOST_VALUES: u64 = 1000;

pub struct Portable {
    /// By the text of the expression that is read.
    subjects: FxHashMap<String, Subject>,
}

#[derive(Default)]
struct Subject {
    /// `None` until its first read.
    bounds: Option<(IntSet, [Expr; 2])>,
    /// Those noted since its last read.
    facts: Vec<Fact>,
    removals: Vec<Fact>,
}

#[derive(Clone)]
struct Fact {
    guard: Option<Expr>,
    relation: BinaryOp,
    value: Expr,
}

impl Portable {
    pub fn new(reads: &[&Read]) -> Result<Portable> {
        let mut subjects = FxHashMap::default();
        for read in reads {
            let members = selection(&read.subject).map(|(members, ..)| members);
            for subject in members.unwrap_or_else(|| vec![read.subject.clone()]) {
                subjects.insert(key(&subject)?, Subject::default());
            }
        }
        Ok(Portable { subjects })
    }

    /// Notes what follows for the subjects if the constraint has this truth wherever the guard holds.
    pub fn note(
        &mut self,
        constraint: &Term,
        holds: bool,
        guard: &Option<Expr>,
        output: &mut Output<'_>,
        span: Span,
    ) -> Result<()> {
        check_stack(span)?;
        match (constraint.parts(), holds) {
            (Some((Functor::Unary(UnaryOp::Not), [inner])), _) => return self.note(inner, !holds, guard, output, span),
            (Some((Functor::Binary(BinaryOp::And), both)), true)
            | (Some((Functor::Binary(BinaryOp::Or), both)), false) => {
                return both.iter().try_for_each(|side| self.note(side, holds, guard, output, span));
            }
            (Some((Functor::Binary(BinaryOp::In), [subject, values])), true)
                if let Some(Value::Set(values)) = values.value()
                    && values.members.is_finite()
                    && !subject.traits().is_partial =>
            {
                let (least, most) = values.members.bounds();
                for (relation, bound) in [(BinaryOp::GreaterEqual, least), (BinaryOp::LessEqual, most)] {
                    self.add(
                        subject,
                        Fact { guard: guard.clone(), relation, value: Expr::int(bound, span) },
                        output,
                        span,
                    )?;
                }
                return Ok(());
            }
            _ => {}
        }
        let truth = Term::Int(1);
        let as_integer = constraint.is_single_variable().then_some((constraint, BinaryOp::Equal, &truth));
        let Some((left, relation, right)) = comparison(constraint).or(as_integer) else { return Ok(()) };
        let relation = if holds { relation } else { opposite(relation) };
        let (subject, relation, value) = match (left.traits().has_variable, right.traits().has_variable) {
            (true, false) => (left, relation, right),
            (false, true) => (right, mirrored(relation), left),
            _ => return Ok(()),
        };
        let fact = Fact { guard: guard.clone(), relation, value: output.expr(value, span)? };
        self.add(subject, fact, output, span)
    }

    fn add(&mut self, subject: &Term, fact: Fact, output: &mut Output<'_>, span: Span) -> Result<()> {
        check_stack(span)?;
        if let Some((members, index, first)) = selection(subject) {
            let index = output.expr(index, span)?;
            for (number, member) in (first..).zip(members) {
                let guard =
                    Some(build::both(fact.guard.clone(), build::compare(index.clone(), BinaryOp::Equal, number)));
                if let Some(known) = self.subjects.get_mut(&key(&member)?) {
                    known.facts.push(Fact { guard, ..fact.clone() });
                }
            }
        } else if let Some(known) = self.subjects.get_mut(&key(subject)?) {
            known.facts.push(fact.clone());
        }
        // `x + c <= v` is a fact about `x` too.
        let (inner, undo, offset) = match subject.parts() {
            Some((Functor::Binary(BinaryOp::Add), [inner, offset] | [offset, inner]))
                if !offset.traits().has_variable =>
            {
                (inner, BinaryOp::Subtract, offset)
            }
            Some((Functor::Binary(BinaryOp::Subtract), [inner, offset])) if !offset.traits().has_variable => {
                (inner, BinaryOp::Add, offset)
            }
            _ => return Ok(()),
        };
        let value = build::binary(fact.value, undo, output.expr(offset, span)?);
        self.add(inner, Fact { value, ..fact }, output, span)
    }

    /// The value of a read, which is defined in every branch, and what must hold for the read to succeed.
    pub fn value(
        &mut self,
        read: &Read,
        guard: &Option<Expr>,
        output: &mut Output<'_>,
        span: Span,
    ) -> Result<(Expr, Option<Expr>)> {
        let rank = read.operands.get(1).map(|rank| output.expr(rank, span)).transpose()?;
        if read.operands.get(1).is_some_and(|rank| rank.traits().has_variable) {
            return Err(Diagnostic::error(
                span,
                "in the portable form, the rank of `dom_nth` cannot be a decision variable",
            ));
        }
        let mut ask = |indexical| match selection(&read.subject) {
            Some((members, index, first)) => {
                let values = members.iter().map(|member| self.answer(indexical, member, &rank, guard, output, span));
                let values = Expr::array(values.collect::<Result<Vec<_>>>()?, span);
                let index = output.expr(index, span)?;
                let index = if first == 1 { index } else { build::compare(index, BinaryOp::Subtract, first - 1) };
                Ok(Expr::access(values, vec![index], span))
            }
            None => self.answer(indexical, &read.subject, &rank, guard, output, span),
        };
        let value = ask(read.indexical)?;
        let Some(rank) = rank.clone() else { return Ok((value, None)) };
        let is_within = build::binary(rank.clone(), BinaryOp::LessEqual, ask(Indexical::Card)?);
        Ok((value, Some(build::both(Some(build::compare(rank, BinaryOp::GreaterEqual, 1)), is_within))))
    }

    fn answer(
        &mut self,
        indexical: Indexical,
        subject: &Term,
        rank: &Option<Expr>,
        guard: &Option<Expr>,
        output: &mut Output<'_>,
        span: Span,
    ) -> Result<Expr> {
        let expr = output.expr(subject, span)?;
        if !subject.traits().has_variable {
            return Ok(match indexical {
                Indexical::Card => Expr::int(1, span),
                _ if !subject.traits().is_partial => expr,
                _ => build::choose(guard.clone(), expr.clone(), declared_domain(&expr, output)?.bounds().0),
            });
        }
        let known = self.subjects.entry(key(subject)?).or_default();
        let (domain, [lower, upper]) = known.current_bounds(&expr, output)?;
        let call = |name, arguments| Expr::call(name, arguments, span);
        let is_interval = known.removals.is_empty() && domain.is_range();
        Ok(match (indexical, rank.clone()) {
            (Indexical::Min, _) => lower,
            (Indexical::Max, _) => upper,
            (_, rank)
                if is_interval
                    || (known.removals.is_empty() && domain.card() > MOST_VALUES && indexical == Indexical::Card) =>
            {
                let width = build::binary(upper.clone(), BinaryOp::Subtract, lower.clone());
                match rank.filter(|_| indexical == Indexical::DomNth) {
                    None => call(
                        "min",
                        vec![build::compare(width, BinaryOp::Add, 1), Expr::int(domain.card() as i64, span)],
                    ),
                    Some(rank) => {
                        let skipped =
                            call("max", vec![build::compare(rank, BinaryOp::Subtract, 1), Expr::int(0, span)]);
                        call("min", vec![build::binary(lower, BinaryOp::Add, skipped), upper])
                    }
                }
            }
            _ if domain.card() > MOST_VALUES => {
                let message = format!(
                    "the portable form cannot count the values of `{expr}`: it has holes and over {MOST_VALUES} values"
                );
                return Err(Diagnostic::error(span, message)
                    .with_help("split it by `min` and `max`, or solve on the bundled kernel"));
            }
            (_, rank) => {
                let applies = known.removals.iter().map(|fact| fact.guard.clone().unwrap_or(Expr::bool(true, span)));
                let removed = known.removals.iter().map(|fact| fact.value.clone());
                let values = build::set(&domain, span);
                let arguments =
                    vec![values.clone(), lower, upper, Expr::array(applies, span), Expr::array(removed, span)];
                let left = call("clpzinc_values_left", arguments);
                match rank.filter(|_| indexical == Indexical::DomNth) {
                    None => call("sum", vec![left]),
                    Some(rank) => call("clpzinc_nth_left", vec![values, left, rank]),
                }
            }
        })
    }
}

impl Subject {
    /// Its declared domain, and its lower and upper bounds after all the facts so far.
    fn current_bounds(&mut self, expr: &Expr, output: &mut Output<'_>) -> Result<(IntSet, [Expr; 2])> {
        let (domain, [mut lower, mut upper]) = match self.bounds.take() {
            Some(known) => known,
            None => {
                let domain = declared_domain(expr, output)?;
                let (least, most) = domain.bounds();
                (domain, [least, most].map(|bound| Expr::int(bound, expr.span)))
            }
        };
        let (removals, limits): (Vec<Fact>, Vec<Fact>) =
            self.facts.drain(..).partition(|it| it.relation == BinaryOp::NotEqual);
        let (least, most) = domain.bounds();
        for (bound, stem, combine, strict, step, idle) in [
            (&mut lower, "lower", "max", BinaryOp::Greater, BinaryOp::Add, least),
            (&mut upper, "upper", "min", BinaryOp::Less, BinaryOp::Subtract, most),
        ] {
            let mut name =
                |value| output.definition(stem, build::integers(&IntSet::range(least, most), expr.span), value);
            let mut candidates = vec![bound.clone()];
            for fact in limits.iter().filter(|it| it.relation != mirrored(strict) && it.relation != opposite(strict)) {
                let value = if fact.relation == strict {
                    build::compare(fact.value.clone(), step, 1)
                } else {
                    fact.value.clone()
                };
                candidates.push(build::choose(fact.guard.clone(), value, idle));
            }
            if candidates.len() > 1 {
                *bound = name(Expr::call(combine, vec![Expr::array(candidates, expr.span)], expr.span));
            }
            for fact in &removals {
                let is_removed =
                    build::both(fact.guard.clone(), build::binary(bound.clone(), BinaryOp::Equal, fact.value.clone()));
                *bound = name(build::binary(bound.clone(), step, Expr::call("bool2int", vec![is_removed], expr.span)));
            }
        }
        self.removals.extend(removals);
        Ok(self.bounds.insert((domain, [lower, upper])).clone())
    }
}

fn declared_domain(expr: &Expr, output: &mut Output<'_>) -> Result<IntSet> {
    output.oracle.domain(expr)?.filter(|domain| domain.is_finite() && !domain.is_empty()).ok_or_else(|| {
        Diagnostic::error(expr.span, format!("the portable form needs declared bounds for `{expr}`"))
            .with_help("give it a domain, or solve on the bundled kernel")
    })
}

fn key(subject: &Term) -> Result<String> {
    Ok(subject.to_expr(Span::NONE)?.to_string())
}

/// For `list[index]` with an index that earlier reads decide: the members, the index, and its first value.
fn selection(subject: &Term) -> Option<(Vec<Term>, &Term, i64)> {
    let (Functor::Access, [list, index]) = subject.parts()? else { return None };
    if index.number().is_some() || index.traits().has_variable || subject.traits().is_partial {
        return None;
    }
    let first = if let Term::Array(array, 0) = list { array.index_sets[0].members.bounds().0 } else { 1 };
    Some((list.members().collect(), index, first))
}
