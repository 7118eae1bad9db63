//! Clauses, parity, membership and linear constraints, in each reified form.

use crate::constraints::harness::check::{Instance, check};
use crate::constraints::harness::draw::Draw;
use crate::constraints::{self, Comparison};
use crate::{Atom, View};

fn atoms(draw: &mut Draw, most: usize) -> Vec<Atom> {
    (0..draw.size(0, most)).map(|_| draw.atom()).collect()
}

#[test]
fn clauses() {
    check(|draw| {
        let pool = draw.views(4, -2, 2);
        let atom = |draw: &mut Draw| {
            let (view, value) = (draw.pick(&pool), draw.number(-2, 2));
            draw.pick(&[view.at_least(value), view.at_most(value), view.equals(value), view.differs_from(value)])
        };
        let clauses: Vec<Vec<Atom>> = (0..6).map(|_| (0..draw.size(2, 5)).map(|_| atom(draw)).collect()).collect();
        let posted = clauses.clone();
        Instance::new(
            move |solver| posted.into_iter().for_each(|clause| solver.add_clause(clause)),
            move |values| clauses.iter().all(|clause| clause.iter().any(|&atom| values.holds(atom))),
        )
    });
}

#[test]
fn xor() {
    check(|draw| {
        let atoms = atoms(draw, 6);
        let posted = atoms.clone();
        Instance::new(
            move |solver| constraints::xor(solver, &posted),
            move |values| atoms.iter().filter(|&&atom| values.holds(atom)).count() % 2 == 1,
        )
        .domain_consistent(true)
    });
}

#[test]
fn count_true() {
    check(|draw| {
        let (total, atoms) = (draw.view(-1, 4), atoms(draw, 5));
        let posted = atoms.clone();
        Instance::new(
            move |solver| constraints::count_true(solver, &posted, total),
            move |values| atoms.iter().filter(|&&atom| values.holds(atom)).count() as i128 == values.of(total),
        )
        .domain_consistent(true)
    });
}

#[test]
fn membership() {
    check(|draw| {
        let (view, ranges) = (draw.view(-5, 5), draw.ranges(-5, 5));
        let inside = if draw.one_in(4) { Atom::TRUE } else { draw.atom() };
        let outside = draw.pick(&[!inside, Atom::FALSE]);
        let posted = ranges.clone();
        Instance::new(
            move |solver| {
                constraints::member_if(solver, inside, view, &posted);
                constraints::not_member_if(solver, outside, view, &posted);
            },
            move |values| {
                let is_member = ranges.iter().any(|&(low, high)| (low.into()..=high.into()).contains(&values.of(view)));
                !values.holds(if is_member { outside } else { inside })
            },
        )
        .domain_consistent(true)
    });
}

fn compares(left: i128, comparison: Comparison, right: i128) -> bool {
    match comparison {
        Comparison::Equal => left == right,
        Comparison::NotEqual => left != right,
        Comparison::LessEqual => left <= right,
        Comparison::GreaterEqual => left >= right,
        Comparison::Less => left < right,
        Comparison::Greater => left > right,
    }
}

fn linear_instance(draw: &mut Draw, terms: Vec<(i64, View)>, guard: Atom) -> Instance {
    use Comparison::*;
    let comparison = draw.pick(&[Equal, Equal, Equal, NotEqual, LessEqual, GreaterEqual, Less, Greater]);
    let (constant, is_equivalence, posted) = (draw.number(-4, 4), draw.one_in(2), terms.clone());
    let post = if is_equivalence { constraints::linear_iff } else { constraints::linear_if };
    Instance::new(
        move |solver| post(solver, guard, &posted, comparison, constant).unwrap(),
        move |values| {
            let sum = terms.iter().map(|&(coefficient, view)| i128::from(coefficient) * values.of(view)).sum();
            let holds = compares(sum, comparison, constant.into());
            if values.holds(guard) { holds } else { !holds || !is_equivalence }
        },
    )
}

#[test]
fn linear() {
    check(|draw| {
        let guard = if draw.one_in(2) { Atom::TRUE } else { draw.atom() };
        let coefficients = [1, 1, 1, -1, -1, -1, 2, -2, 3, -5, 0, 1, -1, 1 << 33];
        let terms = (0..draw.size(0, 5)).map(|_| (draw.pick(&coefficients), draw.view(-3, 3))).collect();
        linear_instance(draw, terms, guard)
    });
}

#[test]
fn linear_of_two() {
    check(|draw| {
        let guard = if draw.one_in(2) { Atom::TRUE } else { draw.atom() };
        let terms = (0..2).map(|_| (draw.pick(&[1, -1]), draw.view(-4, 4))).collect();
        linear_instance(draw, terms, guard)
    });
}

#[test]
fn linear_of_many() {
    check(|draw| {
        let guard = if draw.one_in(2) { Atom::TRUE } else { draw.atom() };
        let terms = (0..9).map(|_| (draw.pick(&[1, -1, 2, -3]), draw.view(0, 1))).collect();
        linear_instance(draw, terms, guard)
    });
}

#[test]
fn linear_by_domain() {
    check(|draw| {
        let reach = draw.pick(&[3, 3, 40]);
        let terms: Vec<_> =
            (0..draw.size(1, 4)).map(|_| (draw.pick(&[1, -1, 1, 3]), draw.view(-reach, reach))).collect();
        let is_small = draw.domains.iter().flatten().all(|value| value.abs() < 1000);
        let sum_of_maxima: i128 =
            terms.iter().map(|&(by, view)| i128::from(by) * i128::from(draw.solver.max(view))).sum();
        let (posted, constant) =
            (terms.clone(), if is_small { sum_of_maxima as i64 - draw.number(0, reach) } else { 0 });
        Instance::new(
            move |solver| constraints::linear_by_domain(solver, &posted, constant).unwrap(),
            move |values| {
                terms.iter().map(|&(by, view)| i128::from(by) * values.of(view)).sum::<i128>() == constant.into()
            },
        )
        .domain_consistent(is_small)
    });
}

#[test]
fn guarded_equality() {
    check(|draw| {
        let (left, right, guard) = (draw.view(-4, 4), draw.view(-4, 4), draw.atom());
        Instance::new(
            move |solver| {
                constraints::linear_if(solver, guard, &[(1, left), (-1, right)], Comparison::Equal, 0).unwrap()
            },
            move |values| !values.holds(guard) || values.of(left) == values.of(right),
        )
        .domain_consistent(left.scale == 1 && right.scale == 1)
    });
}
