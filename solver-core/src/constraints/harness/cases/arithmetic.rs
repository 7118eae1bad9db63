//! Arithmetic functions and element.

use std::sync::Arc;

use crate::constraints::harness::check::{Instance, check};
use crate::constraints::{self, Consistency};
use crate::{Solver, View};

fn check_function(post: fn(&mut Solver, View, View, View), reach: [i64; 3], function: fn(i128, i128) -> Option<i128>) {
    check(|draw| {
        let is_natural = draw.one_in(3);
        let [left, right, result] = reach.map(|reach| draw.view(if is_natural { 0 } else { -reach }, reach));
        Instance::new(
            move |solver| post(solver, left, right, result),
            move |values| function(values.of(left), values.of(right)) == Some(values.of(result)),
        )
    });
}

#[test]
fn times() {
    check_function(constraints::times, [4, 4, 9], i128::checked_mul);
}

#[test]
fn divide() {
    check_function(constraints::divide, [12, 4, 4], i128::checked_div);
}

#[test]
fn modulo() {
    check_function(constraints::modulo, [12, 5, 4], i128::checked_rem);
}

#[test]
fn power() {
    check_function(constraints::power, [3, 4, 9], |base, exponent| {
        // Past 200, only the parity of the exponent can matter.
        let size = exponent.abs().min(200 + exponent.abs() % 2) as u32;
        if exponent >= 0 { base.checked_pow(size) } else { 1_i128.checked_div(base.saturating_pow(size)) }
    });
}

#[test]
fn absolute() {
    check_function(
        |solver, value, _, size| constraints::absolute(solver, value, size),
        [6, 0, 6],
        |value, _| Some(value.abs()),
    );
}

#[test]
fn extrema() {
    check(|draw| {
        let (result, count, is_maximum) = (draw.view(-3, 3), draw.size(0, 4), draw.one_in(2));
        let views = draw.views(count, -3, 3);
        let (posted, post) = (views.clone(), if is_maximum { constraints::maximum } else { constraints::minimum });
        Instance::new(
            move |solver| post(solver, &posted, result),
            move |values| {
                let all = values.all(&views).into_iter();
                Some(values.of(result)) == if is_maximum { all.max() } else { all.min() }
            },
        )
    });
}

#[test]
fn element() {
    check(|draw| {
        let (is_fixed, consistency) = (draw.one_in(2), draw.pick(&[Consistency::Bounds, Consistency::Domain]));
        let count = if is_fixed { draw.pick(&[0, 3, 7, 7, 150]) } else { draw.size(1, 4) };
        let (index, result) = (draw.view(-1, count as i64), draw.view(-3, 3));
        let array: Vec<View> =
            (0..count).map(|_| if is_fixed { View::constant(draw.number(-4, 4)) } else { draw.view(-3, 3) }).collect();
        let posted = array.clone();
        Instance::new(
            move |solver| constraints::element(solver, &posted, index, result, consistency),
            move |values| {
                let chosen = usize::try_from(values.of(index)).ok().and_then(|index| array.get(index));
                chosen.is_some_and(|&view| values.of(view) == values.of(result))
            },
        )
        .domain_consistent(consistency == Consistency::Domain)
    });
}

#[test]
fn element_at_sum() {
    check(|draw| {
        let (row, column, result) = (draw.view(0, 8), draw.view(-1, 3), draw.view(-3, 3));
        let index = draw.variable((0..10).collect());
        let array: Arc<[i64]> = (0..9).map(|_| draw.number(-3, 3)).collect();
        let is_narrow = |view: View| draw.solver.max(view) - draw.solver.min(view) < 64;
        let (posted, fits) = (Arc::clone(&array), is_narrow(row) && is_narrow(column));
        Instance::new(
            move |solver| assert_eq!(constraints::element_at_sum(solver, &posted, [row, column], index, result), fits),
            move |values| {
                let chosen = array.get(values.of(index) as usize).map(|&value| value.into());
                !fits || values.of(row) + values.of(column) == values.of(index) && chosen == Some(values.of(result))
            },
        )
    });
}
