//! The portable form of a read: the bounds that the declaration and the goal's earlier constraints give.
//!
//! Each constraint of the form `x relation value` is noted with its guard. A read of `x` combines all those noted
//! so far. The guards of other branches are false, so only those on the path count, and no state is kept for a path.

use clpzinc_solver_core::search::program::{Op, Read};
use rustc_hash::FxHashMap;

use super::build;
use super::output::Output;
use crate::diagnostics::{Diagnostic, Result, Span, check_stack};
use crate::eval::Value;
use crate::horn::complement::{comparison, mirrored, opposite};
use crate::horn::{Functor, Node, SymbolKind, Term, Traits, descendants};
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
    pub fn new(tree: &[Node]) -> Result<Portable> {
        let mut read = Vec::new();
        for term in descendants(tree).flat_map(Node::terms) {
            term.has_run_time_part(&mut |part| {
                read.extend(as_read(part).map(|(_, operands)| unshifted(&operands[0]).clone()));
                false
            });
        }
        let members = read
            .into_iter()
            .flat_map(|subject| selection(&subject).map_or(vec![subject.clone()], |(members, ..)| members));
        Ok(Portable {
            subjects: members.map(|subject| Ok((subject.text()?, Subject::default()))).collect::<Result<_>>()?,
        })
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
                if let Some(known) = self.subjects.get_mut(&member.text()?) {
                    known.facts.push(Fact { guard, ..fact.clone() });
                }
            }
        } else if let Some(known) = self.subjects.get_mut(&subject.text()?) {
            known.facts.push(fact.clone());
        }
        // `x + c <= v` is a fact about `x` too.
        let Some((inner, operator, offset)) = as_shift(subject) else { return Ok(()) };
        let undo = if operator == BinaryOp::Add { BinaryOp::Subtract } else { BinaryOp::Add };
        let value = build::binary(fact.value, undo, output.expr(offset, span)?);
        self.add(inner, Fact { value, ..fact }, output, span)
    }

    /// A value with an expression over the choice variables in the place of each read.
    pub fn without_reads(
        &mut self,
        value: &Term,
        guard: &Option<Expr>,
        output: &mut Output<'_>,
        span: Span,
    ) -> Result<Term> {
        value.replace(&mut |part| {
            let Some((read, operands)) = as_read(part) else { return Ok(None) };
            let operands: Vec<Term> =
                operands.iter().map(|it| self.without_reads(it, guard, output, span)).collect::<Result<_>>()?;
            let expr = self.value(read, &operands, guard, output, span)?;
            let traits = Traits { has_read: false, is_foreign: false, ..part.traits() };
            Ok(Some(Term::symbol(expr, SymbolKind::Opaque, traits, Vec::new())))
        })
    }

    fn value(
        &mut self,
        read: Read,
        operands: &[Term],
        guard: &Option<Expr>,
        output: &mut Output<'_>,
        span: Span,
    ) -> Result<Expr> {
        // So that what is read of `x + c` agrees with what is read of `x`.
        if let Some((inner, operator, offset)) = as_shift(&operands[0]).filter(|it| !it.2.traits().is_partial) {
            let value =
                self.value(read, &[std::slice::from_ref(inner), &operands[1..]].concat(), guard, output, span)?;
            let offset = output.expr(offset, span)?;
            return Ok(if read == Read::Size { value } else { build::binary(value, operator, offset) });
        }
        let (subject, rank) = (&operands[0], operands.get(1).map(|rank| output.expr(rank, span)).transpose()?);
        let mut ask = |read| match selection(subject) {
            Some((members, index, first)) => {
                let values = members.iter().map(|member| self.answer(read, member, &rank, guard, output, span));
                let values = Expr::array(values.collect::<Result<Vec<_>>>()?, span);
                let index = output.expr(index, span)?;
                let index = if first == 1 { index } else { build::compare(index, BinaryOp::Subtract, first - 1) };
                Ok(Expr::access(values, vec![index], span))
            }
            None => self.answer(read, subject, &rank, guard, output, span),
        };
        let value = ask(read)?;
        let Some(rank) = rank.clone() else { return Ok(value) };
        let is_within = build::binary(rank.clone(), BinaryOp::LessEqual, ask(Read::Size)?);
        let is_in_range = build::both(Some(build::compare(rank, BinaryOp::GreaterEqual, 1)), is_within);
        // An index of 0 leaves it undefined.
        Ok(Expr::access(Expr::array([value], span), vec![Expr::call("bool2int", vec![is_in_range], span)], span))
    }

    fn answer(
        &mut self,
        read: Read,
        subject: &Term,
        rank: &Option<Expr>,
        guard: &Option<Expr>,
        output: &mut Output<'_>,
        span: Span,
    ) -> Result<Expr> {
        let expr = output.expr(subject, span)?;
        if !subject.traits().has_variable {
            return Ok(match read {
                Read::Size => Expr::int(1, span),
                _ if !subject.traits().is_partial => expr,
                _ => build::choose(guard.clone(), expr.clone(), declared_domain(&expr, output)?.bounds().0),
            });
        }
        let known = self.subjects.entry(subject.text()?).or_default();
        let (domain, [lower, upper]) = known.current_bounds(&expr, output)?;
        let call = |name, arguments| Expr::call(name, arguments, span);
        let is_interval = known.removals.is_empty() && domain.is_range();
        Ok(match (read, rank.clone()) {
            (Read::Min, _) => lower,
            (Read::Max, _) => upper,
            (_, rank)
                if is_interval || (known.removals.is_empty() && domain.card() > MOST_VALUES && read == Read::Size) =>
            {
                let width = build::binary(upper.clone(), BinaryOp::Subtract, lower.clone());
                match rank.filter(|_| read == Read::Nth) {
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
                match rank.filter(|_| read == Read::Nth) {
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

fn as_read(term: &Term) -> Option<(Read, &[Term])> {
    let compound = term.as_compound()?;
    if let Functor::Run(Op::Read(read)) = compound.functor { Some((read, &compound.arguments)) } else { None }
}

/// For `x + c` and `x - c`, where `c` mentions no variable: `x`, the operator, and `c`.
fn as_shift(subject: &Term) -> Option<(&Term, BinaryOp, &Term)> {
    match subject.parts()? {
        (Functor::Binary(BinaryOp::Add), [inner, offset] | [offset, inner]) if !offset.traits().has_variable => {
            Some((inner, BinaryOp::Add, offset))
        }
        (Functor::Binary(BinaryOp::Subtract), [inner, offset]) if !offset.traits().has_variable => {
            Some((inner, BinaryOp::Subtract, offset))
        }
        _ => None,
    }
}

fn unshifted(subject: &Term) -> &Term {
    as_shift(subject).filter(|it| !it.2.traits().is_partial).map_or(subject, |(inner, ..)| unshifted(inner))
}

/// For `list[index]` with an index that earlier reads decide: the members, the index, and its first value.
fn selection(subject: &Term) -> Option<(Vec<Term>, &Term, i64)> {
    let (Functor::Access, [list, index]) = subject.parts()? else { return None };
    if index.number().is_some() || index.traits().has_variable || !list.is_list() {
        return None;
    }
    let first = if let Term::Array(array, 0) = list { array.index_sets[0].members.bounds().0 } else { 1 };
    Some((list.members().collect(), index, first))
}
