//! A constraint that a search makes up as it goes: atoms and linear comparisons under `and` and `or`.

use std::ops::Not;
use std::sync::Arc;

use crate::{Atom, Conflict, Domains, Explanation, Propagator, Status, Store, Subscriptions, View, because};

/// A gap of more values than this is left out of a domain only once a bound reaches it.
const WIDEST_GAP: i64 = 1 << 12;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Formula {
    Atom(Atom),
    AtMost(Box<Sum>),
    Differs(Box<Sum>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

/// What is compared with 0. The coefficients together fit 64 bits, so no total leaves 128.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Sum {
    pub terms: Vec<(i64, Summand)>,
    pub constant: i128,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Summand {
    View(View),
    /// 1 if it holds, else 0.
    Truth(Atom),
}

impl Summand {
    fn variable(self) -> usize {
        match self {
            Summand::View(view) => view.variable(),
            Summand::Truth(atom) => atom.variable(),
        }
    }

    fn bounds(self, domains: &Domains) -> (i64, i64) {
        match self {
            Summand::View(view) => domains.bounds(view),
            Summand::Truth(atom) => (domains.is_true(atom).into(), (!domains.is_false(atom)).into()),
        }
    }

    /// The atom `coefficient * self <= limit`.
    fn within(self, coefficient: i64, limit: i128) -> Atom {
        let steps = limit.div_euclid(coefficient.abs().into()).clamp(-i128::from(i64::MAX), i64::MAX.into()) as i64;
        match (self, coefficient > 0, steps) {
            (Summand::View(view), true, _) => view.at_most(steps),
            (Summand::View(view), false, _) => view.at_least(-steps),
            (Summand::Truth(atom), true, 0) => !atom,
            (Summand::Truth(atom), false, -1) => atom,
            (Summand::Truth(_), ..) => Atom::constant(steps >= 0),
        }
    }

    /// The atom `coefficient * self = value`.
    fn equals(self, coefficient: i64, value: i128) -> Atom {
        let coefficient = i128::from(coefficient);
        match (self, i64::try_from(value / coefficient).ok().filter(|_| value % coefficient == 0)) {
            (Summand::View(view), Some(value)) => view.equals(value),
            (Summand::Truth(atom), Some(1)) => atom,
            (Summand::Truth(atom), Some(0)) => !atom,
            _ => Atom::FALSE,
        }
    }
}

fn least((coefficient, summand): (i64, Summand), domains: &Domains) -> i128 {
    let (min, max) = summand.bounds(domains);
    i128::from(coefficient) * i128::from(if coefficient > 0 { min } else { max })
}

/// Adds that a term is at least what it now is at least.
fn add_least(term: (i64, Summand), why: &mut Explanation<'_>) {
    why.add(term.1.within(-term.0, -least(term, why.domains)));
}

impl Sum {
    pub fn least(&self, domains: &Domains) -> i128 {
        self.constant + self.terms.iter().map(|&term| least(term, domains)).sum::<i128>()
    }

    pub fn greatest(&self, domains: &Domains) -> i128 {
        self.constant - self.terms.iter().map(|&(factor, summand)| least((-factor, summand), domains)).sum::<i128>()
    }

    #[must_use]
    pub fn negated(mut self) -> Sum {
        self.terms.iter_mut().for_each(|term| term.0 = -term.0);
        Sum { constant: -self.constant, ..self }
    }

    #[must_use]
    pub fn plus(self, number: i128) -> Sum {
        Sum { constant: self.constant + number, ..self }
    }

    /// The same with one term for each summand, so that `x - x` is seen to be 0.
    fn merged(mut self) -> Sum {
        self.terms.sort_by_key(|term| term.1.variable());
        self.terms.dedup_by(|later, earlier| {
            let is_same = later.1 == earlier.1;
            earlier.0 += if is_same { later.0 } else { 0 };
            is_same
        });
        for &(coefficient, summand) in self.terms.iter().filter(|term| term.1.variable() == 0) {
            let value = match summand {
                Summand::View(view) => view.image(0),
                Summand::Truth(atom) => atom.holds_for(0).into(),
            };
            self.constant += i128::from(coefficient) * i128::from(value);
        }
        self.terms.retain(|term| term.0 != 0 && term.1.variable() != 0);
        self
    }

    fn add_values_but(&self, skipped: usize, why: &mut Explanation<'_>) {
        for (_, &(_, summand)) in self.terms.iter().enumerate().filter(|&(place, _)| place != skipped) {
            add_least((1, summand), why);
            add_least((-1, summand), why);
        }
    }
}

impl Formula {
    pub fn constant(truth: bool) -> Formula {
        Formula::Atom(Atom::constant(truth))
    }

    pub fn at_most_zero(sum: Sum) -> Formula {
        let sum = sum.merged();
        match sum.terms[..] {
            [] => Formula::constant(sum.constant <= 0),
            [(coefficient, summand)] => Formula::Atom(summand.within(coefficient, -sum.constant)),
            _ => Formula::AtMost(Box::new(sum)),
        }
    }

    pub fn is_zero(sum: Sum) -> Formula {
        let sum = sum.merged();
        match sum.terms[..] {
            [] => Formula::constant(sum.constant == 0),
            [(coefficient, summand)] => Formula::Atom(summand.equals(coefficient, -sum.constant)),
            _ => !Formula::Differs(Box::new(sum)),
        }
    }

    /// That the sum lies in one of these ranges, which are disjoint and in increasing order.
    pub fn is_among(sum: &Sum, ranges: &[[i64; 2]]) -> Formula {
        let (Some(&[first, _]), Some(&[_, last])) = (ranges.first(), ranges.last()) else {
            return Formula::constant(false);
        };
        let minus = |value: i64| sum.clone().plus(-i128::from(value));
        let (at_most, at_least) =
            (|value| Formula::at_most_zero(minus(value)), |value| Formula::at_most_zero(minus(value).negated()));
        let mut parts = vec![at_least(first), at_most(last)];
        for (below, above) in ranges.windows(2).map(|pair| (pair[0][1], pair[1][0])) {
            if sum.terms.len() == 1 && above.saturating_sub(below) <= WIDEST_GAP {
                parts.extend((below + 1..above).map(|value| !Formula::is_zero(minus(value))));
            } else {
                parts.push(Formula::Any(vec![at_most(below), at_least(above)]));
            }
        }
        Formula::All(parts)
    }

    /// The conjunction of the parts if `is_and`, and else their disjunction.
    pub fn joined(is_and: bool, mut parts: Vec<Formula>) -> Formula {
        let is = |part: &Formula, truth| matches!(*part, Formula::Atom(atom) if atom.variable() == 0 && atom.holds_for(0) == truth);
        parts.retain(|part| !is(part, is_and));
        match parts.len() {
            0 => Formula::constant(is_and),
            1 => parts.swap_remove(0),
            _ if parts.iter().any(|part| is(part, !is_and)) => Formula::constant(!is_and),
            _ if is_and => Formula::All(parts),
            _ => Formula::Any(parts),
        }
    }

    pub fn is_false(&self, domains: &Domains) -> bool {
        match self {
            Formula::Atom(atom) => domains.is_false(*atom),
            Formula::AtMost(sum) => sum.least(domains) > 0,
            Formula::Differs(sum) => sum.least(domains) == 0 && sum.greatest(domains) == 0,
            Formula::All(parts) => parts.iter().any(|part| part.is_false(domains)),
            Formula::Any(parts) => parts.iter().all(|part| part.is_false(domains)),
        }
    }

    pub fn is_true(&self, domains: &Domains) -> bool {
        match self {
            Formula::Atom(atom) => domains.is_true(*atom),
            Formula::AtMost(sum) => sum.greatest(domains) <= 0,
            Formula::Differs(sum) => sum.least(domains) > 0 || sum.greatest(domains) < 0,
            Formula::All(parts) => parts.iter().all(|part| part.is_true(domains)),
            Formula::Any(parts) => parts.iter().any(|part| part.is_true(domains)),
        }
    }

    fn add_why_false(&self, why: &mut Explanation<'_>) {
        match self {
            Formula::Atom(atom) => why.add(!*atom),
            Formula::AtMost(sum) => sum.terms.iter().for_each(|&term| add_least(term, why)),
            Formula::Differs(sum) => sum.add_values_but(usize::MAX, why),
            Formula::All(parts) => {
                let domains = why.domains;
                parts.iter().find(|part| part.is_false(domains)).into_iter().for_each(|part| part.add_why_false(why));
            }
            Formula::Any(parts) => parts.iter().for_each(|part| part.add_why_false(why)),
        }
    }

    /// `add_context` gives the reason why this part of the whole must hold.
    fn enforce(&self, store: &mut Store, add_context: &dyn Fn(&mut Explanation<'_>)) -> Result<(), Conflict> {
        if self.is_false(store) {
            return store.fail(because(|why| {
                add_context(why);
                self.add_why_false(why);
            }));
        }
        match self {
            Formula::Atom(atom) => store.infer(*atom, because(add_context)),
            Formula::All(parts) => parts.iter().try_for_each(|part| part.enforce(store, add_context)),
            Formula::Any(parts) => {
                let mut open = (0..parts.len()).filter(|&place| !parts[place].is_false(store));
                let (Some(only), None) = (open.next(), open.next()) else { return Ok(()) };
                parts[only].enforce(store, &|why| {
                    add_context(why);
                    parts[..only].iter().chain(&parts[only + 1..]).for_each(|other| other.add_why_false(why));
                })
            }
            Formula::AtMost(sum) => {
                // With a variable in two terms, a least value can rise meanwhile. That only leaves too much slack.
                let leasts: smallvec::SmallVec<[i128; 4]> = sum.terms.iter().map(|&term| least(term, store)).collect();
                let slack = -sum.constant - leasts.iter().sum::<i128>();
                for (place, &(coefficient, summand)) in sum.terms.iter().enumerate() {
                    let others = sum.terms[..place].iter().chain(&sum.terms[place + 1..]);
                    let reason = because(|why| {
                        add_context(why);
                        others.for_each(|&term| add_least(term, why));
                    });
                    store.infer(summand.within(coefficient, leasts[place] + slack), reason)?;
                }
                Ok(())
            }
            Formula::Differs(sum) => {
                let is_open = |&place: &usize| matches!(sum.terms[place].1.bounds(store), (min, max) if min < max);
                let mut open = (0..sum.terms.len()).filter(is_open);
                let (Some(only), None) = (open.next(), open.next()) else { return Ok(()) };
                let (coefficient, summand) = sum.terms[only];
                let rest = sum.least(store) - least(sum.terms[only], store);
                let reason = because(|why| {
                    add_context(why);
                    sum.add_values_but(only, why);
                });
                store.infer(!summand.equals(coefficient, -rest), reason)
            }
        }
    }

    fn subscribe(&self, on: &mut Subscriptions) {
        match self {
            Formula::Atom(atom) => on.domain(View::of_atom(*atom)),
            Formula::All(parts) | Formula::Any(parts) => parts.iter().for_each(|part| part.subscribe(on)),
            Formula::AtMost(sum) | Formula::Differs(sum) => {
                for &(coefficient, summand) in &sum.terms {
                    match (summand, self) {
                        (Summand::Truth(atom), _) => on.domain(View::of_atom(atom)),
                        (Summand::View(view), Formula::AtMost(_)) => on.min(if coefficient > 0 { view } else { -view }),
                        (Summand::View(view), _) => on.fixed(view),
                    }
                }
            }
        }
    }
}

impl Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        match self {
            Formula::Atom(atom) => Formula::Atom(!atom),
            Formula::AtMost(sum) => Formula::AtMost(Box::new(sum.negated().plus(1))),
            Formula::Differs(sum) => {
                Formula::All(vec![Formula::AtMost(Box::new(sum.clone().negated())), Formula::AtMost(sum)])
            }
            Formula::All(parts) => match &parts[..] {
                [Formula::AtMost(below), Formula::AtMost(sum)] if **below == sum.clone().negated() => {
                    Formula::Differs(sum.clone())
                }
                _ => Formula::Any(parts.into_iter().map(Not::not).collect()),
            },
            Formula::Any(parts) => Formula::All(parts.into_iter().map(Not::not).collect()),
        }
    }
}

impl Propagator for Arc<Formula> {
    fn subscribe(&self, on: &mut Subscriptions) {
        Formula::subscribe(self, on);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        if self.is_true(store) {
            return Ok(Status::Entailed);
        }
        self.enforce(store, &|_| {}).map(|()| Status::Active)
    }
}
