//! Membership, and sets that are variables: a literal for each possible member.

use crate::eval::{Evaluated, FloatSet};
use crate::flat::{Body, Comparison, Literal, VarId};
use crate::flatten::datum::{Datum, check_size};
use crate::flatten::goal::{Goal, Mode};
use crate::flatten::lower::builder::{Builder, signed};
use crate::flatten::lower::linear::shifted;
use crate::flatten::lower::logic::Literals;
use crate::flatten::sum::Sum;
use crate::int_set::IntSet;
use crate::syntax::ast::BinaryOp;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Whether a set, fixed or not, has the member.
pub(super) fn has_member(set: &Datum, member: i64) -> Literal {
    match set {
        Datum::Set(set) => Literal::Const(set.contains(member)),
        Datum::VarSet(members) => {
            members.binary_search_by_key(&member, |it| it.0).map_or(Literal::FALSE, |at| members[at].1)
        }
        _ => Literal::FALSE,
    }
}

/// The numbers of a set that is small enough to go through.
pub(super) fn listed(set: &IntSet) -> Evaluated<impl DoubleEndedIterator<Item = i64> + '_> {
    check_size(set.card()).map(|_| set.iter())
}

fn float_set_operation(operator: BinaryOp, left: &FloatSet, right: &FloatSet) -> FloatSet {
    match operator {
        BinaryOp::Union => left.union(right),
        BinaryOp::Intersect => left.intersect(right),
        BinaryOp::Diff => left.difference(right),
        _ => left.difference(right).union(&right.difference(left)),
    }
}

impl Builder {
    /// The numbers that a set may hold, or those that it is known to.
    pub fn set_bound(&self, set: &Datum, is_upper: bool) -> Evaluated<IntSet> {
        let Datum::VarSet(members) = set else { return Ok((**set.as_set()?).clone()) };
        let counts = |literal| if let Literal::Const(value) = self.refreshed(literal) { value } else { is_upper };
        Ok(members.iter().filter(|member| counts(member.1)).map(|member| member.0).collect())
    }

    /// Each number that a set may hold, with whether it does. An absent set holds none.
    pub fn possible_members(set: &Datum) -> Evaluated<Vec<(i64, Literal)>> {
        Ok(match set {
            Datum::VarSet(members) => members.to_vec(),
            Datum::Set(set) => listed(set)?.map(|member| (member, Literal::TRUE)).collect(),
            _ => Vec::new(),
        })
    }

    /// Meets `goal` for `number in set`.
    pub fn within(&mut self, number: &Datum, set: &IntSet, goal: Goal) -> Evaluated<Literal> {
        if let Datum::Int(value) = *number {
            return Ok(Literal::Const(set.contains(value) == goal.sign));
        }
        let (low, high) = self.bounds(number)?;
        if set.contains_range(low, high) {
            return Ok(Literal::Const(goal.sign));
        }
        Ok(match self.view(number)? {
            Err(value) => Literal::Const(set.contains(value) == goal.sign),
            Ok((var, offset)) => self.variable_within(var, &shifted(set, -offset), goal),
        })
    }

    fn variable_within(&mut self, var: VarId, set: &IntSet, goal: Goal) -> Literal {
        let (inside, outside) = (self.domain(var).intersect(set), self.domain(var).difference(set));
        let literal = match (inside.bounds(), outside.bounds()) {
            _ if inside.is_empty() || outside.is_empty() => Literal::Const(outside.is_empty()),
            ((_, last), (first, _)) if last < first => self.atom(var, Comparison::Le, last),
            ((first, _), (_, last)) if last < first => self.atom(var, Comparison::Ge, first),
            ((first, last), _) if first == last => self.atom(var, Comparison::Eq, first),
            (_, (first, last)) if first == last => self.atom(var, Comparison::Ne, first),
            _ if goal.mode == Mode::Post => {
                let set = if goal.sign { inside } else { outside };
                if self.guards.is_empty() {
                    self.restrict(var, &set);
                } else {
                    self.add_guarded(Body::Member { var, set, truth: Literal::TRUE });
                }
                return Literal::TRUE;
            }
            _ => {
                let key = (var, inside);
                self.shared.memberships.get(&key).copied().unwrap_or_else(|| {
                    let truth = self.new_literal();
                    self.define(Body::Member { var, set: key.1.clone(), truth });
                    self.shared.memberships.insert(key, truth);
                    truth
                })
            }
        };
        signed(literal, goal.sign)
    }

    /// Requires `number in allowed`, and gives a number that always is in it and that equals `number` when that is.
    pub fn confine(
        &mut self,
        number: &Datum,
        allowed: &IntSet,
        otherwise: impl FnOnce() -> String,
    ) -> Evaluated<Datum> {
        let is_root = self.is_root(self.context);
        let is_inside = self.within(number, allowed, if is_root { Goal::POST } else { Goal::EXACT })?;
        self.require(is_inside, otherwise)?;
        if is_inside == Literal::TRUE && !(is_root && matches!(number, Datum::Sum(_))) {
            return Ok(number.clone());
        }
        let (var, offset) = match self.view(number)? {
            Ok(view) => view,
            Err(value) => return Ok(Datum::Int(value)),
        };
        let key = (var, self.domain(var).intersect(&shifted(allowed, -offset)));
        if key.1 == *self.domain(var) || key.1.is_empty() {
            return Ok(Datum::Var(var, offset));
        }
        if let Some(&known) = self.shared.confined.get(&key) {
            return Ok(Datum::Var(known, offset));
        }
        let stand_in = self.new_int(key.1.clone());
        let (low, high) = key.1.bounds();
        let spare = [low, high, 0, 1, -1]
            .into_iter()
            .filter(|value| key.1.contains(*value))
            .min_by_key(|value| value.unsigned_abs());
        let guards = std::mem::replace(&mut self.guards, vec![is_inside]);
        let equal = self.compare(BinaryOp::Equal, &Datum::Var(stand_in, 0), &Datum::Var(var, 0), Goal::POST)?;
        self.enforce(equal);
        self.guards[0] = !is_inside;
        self.enforce(Literal::new(stand_in, Comparison::Eq, spare.unwrap_or(low)));
        self.guards = guards;
        self.shared.confined.insert(key, stand_in);
        Ok(Datum::Var(stand_in, offset))
    }

    /// Meets `goal` for `item in collection`, where that is any set or an array.
    pub fn member(&mut self, item: &Datum, collection: &Datum, goal: Goal) -> Evaluated<Literal> {
        match (item, collection) {
            (_, Datum::Array(array)) => {
                if let Some(set) = array
                    .elements
                    .iter()
                    .map(|it| if let Datum::Int(value) = it { Some(*value) } else { None })
                    .collect()
                    && matches!(item, Datum::Var(..) | Datum::Sum(_))
                {
                    return self.within(item, &set, goal);
                }
                let equalities =
                    array.elements.iter().map(|it| self.compare(BinaryOp::Equal, item, it, goal.part(false)));
                let equalities = equalities.collect::<Evaluated<_>>()?;
                Ok(self.combine(false, equalities, goal))
            }
            _ if item.is_open_float() => {
                let (mut alternatives, set) = (Literals::new(), collection.as_float_set()?);
                // To rule out each gap narrows the bounds, which an alternative for each range does not.
                if let (true, &[(low, _), .., (_, high)]) = (self.is_root(goal), set.ranges()) {
                    self.tie_float(item, Literal::TRUE, &set)?;
                    return self.member(item, &Datum::FloatSet(Rc::new(FloatSet::from_ranges([(low, high)]))), goal);
                }
                let outer = if set.ranges().len() == 1 { goal } else { goal.part(false) };
                for &(low, high) in set.ranges() {
                    let part = outer.part(true);
                    let above = self.compare(BinaryOp::GreaterEqual, item, &Datum::Float(low), part)?;
                    let below = self.compare(BinaryOp::LessEqual, item, &Datum::Float(high), part)?;
                    alternatives.push(self.combine(true, Literals::from_slice(&[above, below]), outer));
                }
                Ok(self.combine(false, alternatives, goal))
            }
            _ if item.is_float() => {
                Ok(Literal::Const(collection.as_float_set()?.contains(item.as_float()?) == goal.sign))
            }
            (Datum::Int(value), _) => Ok(signed(has_member(collection, *value), goal.sign)),
            (_, Datum::VarSet(members)) => {
                let (var, offset) = match self.view(item)? {
                    Ok(view) => view,
                    Err(value) => return Ok(signed(has_member(collection, value), goal.sign)),
                };
                // Whichever possible member the item is, that one has to be in the set, or out of it.
                let mut literals = Literals::new();
                if goal.sign {
                    literals.push(self.within(item, &self.set_bound(collection, true)?, goal)?);
                }
                for &(member, is_in) in members.iter() {
                    let differs = self.atom(var, Comparison::Ne, member.saturating_sub(offset));
                    literals.push(self.either(differs, signed(is_in, goal.sign), goal.mode));
                }
                Ok(self.all(literals, goal.mode))
            }
            _ => self.within(item, collection.as_set()?, goal),
        }
    }

    pub fn subset(&mut self, left: &Datum, right: &Datum, goal: Goal) -> Evaluated<Literal> {
        let holds = match (left, right) {
            (Datum::Set(left), Datum::Set(right)) => left.is_subset(right),
            (Datum::FloatSet(_), _) | (_, Datum::FloatSet(_)) => {
                left.as_float_set()?.difference(&*right.as_float_set()?).ranges().is_empty()
            }
            _ if !self.set_bound(left, false)?.is_subset(&self.set_bound(right, true)?) => false,
            _ => {
                let mut literals = Literals::new();
                for member in listed(&self.set_bound(left, true)?)? {
                    let sides =
                        [!has_member(left, member), has_member(right, member)].map(|side| signed(side, goal.sign));
                    literals.push(self.combine(false, Literals::from_slice(&sides), goal.part(true)));
                }
                return Ok(self.combine(true, literals, goal));
            }
        };
        Ok(Literal::Const(holds == goal.sign))
    }

    fn joint_bound(&self, left: &Datum, right: &Datum) -> Evaluated<IntSet> {
        Ok(self.set_bound(left, true)?.union(&self.set_bound(right, true)?))
    }

    pub(super) fn equal_sets(&mut self, left: &Datum, right: &Datum, goal: Goal) -> Evaluated<Literal> {
        let members = self.joint_bound(left, right)?;
        let agreements =
            listed(&members)?.map(|it| self.equivalence(has_member(left, it), has_member(right, it), goal.part(true)));
        let agreements = agreements.collect();
        Ok(self.combine(true, agreements, goal))
    }

    /// The exact literal for the lexicographic order of the sorted members.
    pub(super) fn set_precedes(&mut self, left: &Datum, right: &Datum, is_strict: bool) -> Evaluated<Literal> {
        let mut precedes = Literal::Const(!is_strict);
        let (mut left_goes_on, mut right_goes_on) = (Literal::FALSE, Literal::FALSE);
        for member in listed(&self.joint_bound(left, right)?)?.rev() {
            let (in_left, in_right) = (has_member(left, member), has_member(right, member));
            let agree = self.equivalence(in_left, in_right, Goal::EXACT);
            let cases = [
                [agree, precedes, Literal::TRUE],
                [in_left, !in_right, right_goes_on],
                [!in_left, in_right, !left_goes_on],
            ];
            let cases = cases.map(|case| self.all(Literals::from_slice(&case), Mode::Exact));
            precedes = self.any(Literals::from_slice(&cases), Mode::Exact);
            left_goes_on = self.either(left_goes_on, in_left, Mode::Exact);
            right_goes_on = self.either(right_goes_on, in_right, Mode::Exact);
        }
        Ok(precedes)
    }

    pub fn set_operation(&mut self, operator: BinaryOp, left: &Datum, right: &Datum) -> Evaluated<Datum> {
        let candidates = match (left, right, operator) {
            (Datum::FloatSet(_), ..) | (_, Datum::FloatSet(_), _) => {
                return Ok(Datum::FloatSet(Rc::new(float_set_operation(
                    operator,
                    &*left.as_float_set()?,
                    &*right.as_float_set()?,
                ))));
            }
            (Datum::Set(a), Datum::Set(b), BinaryOp::Union) => return Ok(a.union(b).into()),
            (Datum::Set(a), Datum::Set(b), BinaryOp::Intersect) => return Ok(a.intersect(b).into()),
            (Datum::Set(a), Datum::Set(b), BinaryOp::Diff) => return Ok(a.difference(b).into()),
            (Datum::Set(a), Datum::Set(b), _) => return Ok(a.difference(b).union(&b.difference(a)).into()),
            (.., BinaryOp::Intersect) => self.set_bound(left, true)?.intersect(&self.set_bound(right, true)?),
            (.., BinaryOp::Diff) => self.set_bound(left, true)?,
            _ => self.joint_bound(left, right)?,
        };
        let members = listed(&candidates)?.map(|member| {
            let (in_left, in_right) = (has_member(left, member), has_member(right, member));
            let is_in = match operator {
                BinaryOp::Union => self.either(in_left, in_right, Mode::Exact),
                BinaryOp::Intersect => self.both(in_left, in_right),
                BinaryOp::Diff => self.both(in_left, !in_right),
                _ => self.equivalence(in_left, !in_right, Goal::EXACT),
            };
            (member, is_in)
        });
        Ok(Datum::var_set(members.collect()))
    }

    pub fn cardinality(&mut self, set: &Datum) -> Evaluated<Datum> {
        let Datum::VarSet(members) = set else {
            return Ok(Datum::Int(i64::try_from(set.as_set()?.card()).unwrap_or(i64::MAX)));
        };
        let mut sum = Sum::default();
        members.iter().try_for_each(|member| self.add_literal(&mut sum, 1, member.1))?;
        self.sum_datum(sum)
    }

    /// `low..high`.
    pub fn range(&mut self, low: &Datum, high: &Datum) -> Evaluated<Datum> {
        if low.is_float() || high.is_float() {
            return Ok(Datum::FloatSet(Rc::new(FloatSet::from_ranges([(low.as_float()?, high.as_float()?)]))));
        }
        let ((least, greatest_low), (least_high, greatest)) = (self.bounds(low)?, self.bounds(high)?);
        let candidates = IntSet::range(least, greatest);
        if least == greatest_low && least_high == greatest {
            return Ok(candidates.into());
        }
        let (low, high) = (Datum::from(self.operand(low)?), Datum::from(self.operand(high)?));
        let mut members = Vec::new();
        for member in listed(&candidates)? {
            let is_above = self.compare(BinaryOp::LessEqual, &low, &Datum::Int(member), Goal::EXACT)?;
            let is_below = self.compare(BinaryOp::GreaterEqual, &high, &Datum::Int(member), Goal::EXACT)?;
            members.push((member, self.both(is_above, is_below)));
        }
        Ok(Datum::var_set(members))
    }

    /// The set of those of `items` that occur.
    pub fn set_of(&mut self, items: &[Datum]) -> Evaluated<Datum> {
        if items.iter().all(|item| matches!(item, Datum::Int(_) | Datum::Bool(_))) {
            return Ok(items.iter().map(Datum::as_int).collect::<Evaluated<IntSet>>()?.into());
        }
        if items.iter().any(Datum::is_float) {
            let points =
                items.iter().filter(|item| **item != Datum::Absent).map(|item| item.as_float().map(|it| (it, it)));
            return Ok(Datum::FloatSet(Rc::new(FloatSet::from_ranges(points.collect::<Evaluated<Vec<_>>>()?))));
        }
        let mut reasons: BTreeMap<i64, Literals> = BTreeMap::new();
        for item in items {
            let (occurs, Some(value)) = item.split_optional() else { continue };
            let number = Datum::from(self.operand(value)?);
            for member in listed(&self.values(item)?)? {
                let is_member = self.compare(BinaryOp::Equal, &number, &Datum::Int(member), Goal::EXACT)?;
                let reason = self.both(occurs, is_member);
                reasons.entry(member).or_default().push(reason);
            }
        }
        Ok(Datum::var_set(
            reasons.into_iter().map(|(member, reasons)| (member, self.any(reasons, Mode::Exact))).collect(),
        ))
    }

    /// Takes each number in `datum` from `from` to the number of the same rank in `to`. Others are undefined.
    pub fn renumber(&mut self, datum: &Datum, from: &IntSet, to: &IntSet) -> Evaluated<Datum> {
        let outside = || format!("the value lies outside {from}");
        let image = |value| from.rank(value).and_then(|rank| to.nth(rank));
        match datum {
            Datum::Absent => Ok(Datum::Absent),
            Datum::Array(_) => datum.map_parts(|element| self.renumber(element, from, to)),
            Datum::Optional(optional) => {
                let Some(spare) = from.min() else {
                    return self.require(!optional.occurs, outside).map(|()| Datum::Absent);
                };
                let value = self.choose(optional.occurs, optional.value.clone(), Datum::Int(spare))?;
                Ok(Datum::optional(optional.occurs, self.renumber(&value, from, to)?, false))
            }
            Datum::Set(_) | Datum::VarSet(_) => {
                let fits = self.subset(datum, &from.clone().into(), self.condition_goal())?;
                self.require(fits, outside)?;
                let members = self.set_bound(datum, true)?;
                Ok(Datum::var_set(
                    listed(&members)?.filter_map(|it| Some((image(it)?, has_member(datum, it)))).collect(),
                ))
            }
            _ => {
                let number = self.confine(datum, from, outside)?;
                if from == to {
                    return Ok(number);
                }
                let ((first, last), (first_image, _)) = (from.bounds(), to.bounds());
                if let Datum::Int(value) = number {
                    return Ok(Datum::Int(image(value).unwrap_or(first_image)));
                }
                if from.is_range() && to.is_range() {
                    return self.affine(1, &number, first_image.saturating_sub(first));
                }
                let images = listed(&IntSet::range(first, last))?
                    .map(|it| Datum::Int(image(it).unwrap_or(first_image)))
                    .collect();
                self.select(&number, first, &Rc::new(images))
            }
        }
    }
}
