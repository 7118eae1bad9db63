//! The constraints that a search makes up.

use crate::View;
use crate::constraints::harness::check::{Assignment, Instance, check};
use crate::constraints::harness::draw::Draw;
use crate::constraints::{Formula, Sum, Summand};

type Meaning = Box<dyn Fn(&Assignment) -> bool>;

fn total(sum: &Sum, values: &Assignment) -> i128 {
    let value = |summand| match summand {
        Summand::View(view) => values.of(view),
        Summand::Truth(atom) => values.holds(atom).into(),
    };
    sum.constant + sum.terms.iter().map(|&(coefficient, it)| i128::from(coefficient) * value(it)).sum::<i128>()
}

fn formula(draw: &mut Draw, pool: &[View], depth: u32) -> (Formula, Meaning) {
    let term = |draw: &mut Draw| {
        let (view, value) = (draw.pick(pool), draw.number(-2, 2));
        let summands = [Summand::View(view), Summand::View(view), Summand::Truth(view.equals(value))];
        (draw.number(-3, 3), draw.pick(&summands))
    };
    let sum = Sum { terms: (0..draw.size(0, 3)).map(|_| term(draw)).collect(), constant: draw.number(-4, 4).into() };
    match draw.number(0, if depth == 0 { 2 } else { 5 }) {
        0 => (Formula::at_most_zero(sum.clone()), Box::new(move |values| total(&sum, values) <= 0)),
        1 => (Formula::is_zero(sum.clone()), Box::new(move |values| total(&sum, values) == 0)),
        2 => (
            Formula::is_among(&sum, &[[-3, -2], [1, 1], [4, 9]]),
            Box::new(move |values| matches!(total(&sum, values), -3..=-2 | 1 | 4..=9)),
        ),
        3 => {
            let (denied, holds) = formula(draw, pool, depth - 1);
            (!denied, Box::new(move |values| !holds(values)))
        }
        kind => {
            let (parts, meanings): (_, Vec<_>) = (0..draw.size(0, 3)).map(|_| formula(draw, pool, depth - 1)).unzip();
            let is_and = kind == 4;
            let holds = move |values: &Assignment| meanings.iter().all(|holds| holds(values) == is_and) == is_and;
            (Formula::joined(is_and, parts), Box::new(holds))
        }
    }
}

#[test]
fn formulas() {
    check(|draw| {
        let pool = draw.views(3, -3, 3);
        let (formula, holds) = formula(draw, &pool, 2);
        Instance::new(move |solver| solver.post(std::sync::Arc::new(formula)), holds)
    });
}
