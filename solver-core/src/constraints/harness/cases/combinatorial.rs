//! The global constraints on values and sequences.

use std::collections::BTreeSet;

use crate::View;
use crate::constraints::harness::check::{Instance, check};
use crate::constraints::harness::draw::Draw;
use crate::constraints::{self, Automaton, Consistency};

fn views(draw: &mut Draw, most: usize, low: i64, high: i64) -> Vec<View> {
    let count = draw.size(0, most);
    draw.views(count, low, high)
}

fn are_distinct(values: &[i128]) -> bool {
    values.iter().collect::<BTreeSet<_>>().len() == values.len()
}

fn uses(values: &[i128], value: i128) -> i128 {
    values.iter().filter(|&&other| other == value).count() as i128
}

#[test]
fn all_different() {
    check(|draw| {
        let (views, consistency) = (views(draw, 6, -2, 3), draw.consistency());
        let posted = views.clone();
        Instance::new(
            move |solver| constraints::all_different(solver, &posted, consistency),
            move |values| are_distinct(&values.all(&views)),
        )
        .domain_consistent(consistency == Consistency::Domain)
    });
}

#[test]
fn all_different_except() {
    check(|draw| {
        let (views, consistency, exempt) = (views(draw, 6, -2, 2), draw.consistency(), draw.number(-1, 1));
        let posted = views.clone();
        Instance::new(
            move |solver| constraints::all_different_except(solver, &posted, &[(exempt, exempt)], consistency),
            move |values| {
                are_distinct(&values.all(&views).into_iter().filter(|&it| it != exempt.into()).collect::<Vec<_>>())
            },
        )
        .domain_consistent(consistency == Consistency::Domain)
    });
}

#[test]
fn circuits() {
    check(|draw| {
        let (nodes, is_total, consistency) = (draw.size(0, 6), draw.one_in(2), draw.consistency());
        let successors = draw.views(nodes, 0, (nodes as i64 - 1).max(0));
        let (posted, post) =
            (successors.clone(), if is_total { constraints::circuit } else { constraints::subcircuit });
        Instance::new(
            move |solver| post(solver, &posted, consistency),
            move |values| {
                let next = values.all(&successors);
                if !are_distinct(&next) || next.iter().any(|node| !(0..nodes as i128).contains(node)) {
                    return false;
                }
                let visited: Vec<usize> = (0..nodes).filter(|&node| is_total || next[node] != node as i128).collect();
                let tour = std::iter::successors(visited.first().copied(), |&node| Some(next[node] as usize));
                tour.take(nodes).collect::<BTreeSet<_>>().len() == visited.len()
            },
        )
    });
}

#[test]
fn inverse() {
    check(|draw| {
        let (size, consistency) = (draw.size(0, 4), draw.consistency());
        let other_size = size + usize::from(draw.one_in(20));
        let (forward, backward) =
            (draw.views(size, 0, size as i64), draw.views(other_size, 0, (size as i64 - 1).max(0)));
        let posted = (forward.clone(), backward.clone());
        Instance::new(
            move |solver| constraints::inverse(solver, &posted.0, &posted.1, consistency),
            move |values| {
                let undoes = |one: &[i128], other: &[i128]| {
                    (0..).zip(one).all(|(place, &to)| usize::try_from(to).is_ok_and(|to| other.get(to) == Some(&place)))
                };
                let (forward, backward) = (values.all(&forward), values.all(&backward));
                undoes(&forward, &backward) && undoes(&backward, &forward)
            },
        )
        .domain_consistent(consistency == Consistency::Domain)
    });
}

#[test]
fn count() {
    check(|draw| {
        let (value, total, views) = (draw.view(-1, 1), draw.view(-1, 3), views(draw, 4, -1, 1));
        let posted = views.clone();
        Instance::new(
            move |solver| constraints::count(solver, &posted, value, total),
            move |values| uses(&values.all(&views), values.of(value)) == values.of(total),
        )
    });
}

#[test]
fn global_cardinality() {
    check(|draw| {
        let covered = draw.pick(&[&[1, -1, 0][..], &[0, 2], &[-1, 0, 1, 2], &[1], &[]]);
        let cover: Vec<_> = covered.iter().map(|&value| (value, draw.view(0, 2))).collect();
        let (views, consistency) = (views(draw, 5, -1, 2), draw.consistency());
        let posted = (views.clone(), cover.clone());
        Instance::new(
            move |solver| constraints::global_cardinality(solver, &posted.0, &posted.1, consistency),
            move |values| {
                cover.iter().all(|&(value, total)| uses(&values.all(&views), value.into()) == values.of(total))
            },
        )
    });
}

#[test]
fn lexicographic_order() {
    check(|draw| {
        let (left, is_strict) = (views(draw, 4, -1, 1), draw.one_in(2));
        let right = if draw.one_in(4) { views(draw, 4, -1, 1) } else { draw.views(left.len(), -1, 1) };
        let posted = (left.clone(), right.clone());
        let post = if is_strict { constraints::lex_less } else { constraints::lex_less_equal };
        Instance::new(
            move |solver| post(solver, &posted.0, &posted.1),
            move |values| {
                values.all(&left) < values.all(&right) || !is_strict && values.all(&left) == values.all(&right)
            },
        )
        .domain_consistent(true)
    });
}

#[test]
fn value_precede_chain() {
    check(|draw| {
        let (views, chain) = (views(draw, 6, -1, 2), draw.pick(&[&[0, 1][..], &[2, -1, 0], &[1], &[-1, 0, 1, 2]]));
        let posted = views.clone();
        Instance::new(
            move |solver| constraints::value_precede_chain(solver, chain, &posted),
            move |values| {
                let first = |value: i64| values.all(&views).iter().position(|&other| other == value.into());
                chain
                    .windows(2)
                    .all(|pair| first(pair[1]).is_none_or(|later| first(pair[0]).is_some_and(|it| it < later)))
            },
        )
        .domain_consistent(chain.len() == 2)
    });
}

#[test]
fn table() {
    check(|draw| {
        let (width, height) = (draw.size(1, 4), draw.pick(&[0, 5, 20, 60, 600]));
        let views = draw.views(width, -2, 3);
        let rows: Vec<i64> = (0..width * height).map(|_| draw.number(-2, 3)).collect();
        let set: BTreeSet<Vec<i128>> =
            rows.chunks(width).map(|row| row.iter().map(|&it| it.into()).collect()).collect();
        let posted = views.clone();
        Instance::new(
            move |solver| constraints::table(solver, &posted, &rows),
            move |values| set.contains(&values.all(&views)),
        )
        .domain_consistent(true)
    });
}

#[test]
fn regular() {
    check(|draw| {
        let (states, symbols) = (draw.pick(&[1, 3, 4, 5, 70]), draw.size(1, 3));
        let transitions = (0..states * symbols).map(|_| (!draw.one_in(5)).then(|| draw.size(0, states - 1))).collect();
        let accepting = (0..states).map(|_| draw.one_in(2)).collect();
        let automaton = Automaton { symbols, transitions, start: draw.size(0, states - 1), accepting };
        let views = views(draw, 6, 0, symbols as i64);
        let posted = (views.clone(), automaton.clone());
        Instance::new(
            move |solver| constraints::regular(solver, &posted.0, &posted.1),
            move |values| {
                let step = |state: usize, symbol: i128| {
                    automaton.transitions[state * symbols + usize::try_from(symbol).ok().filter(|&it| it < symbols)?]
                };
                values
                    .all(&views)
                    .into_iter()
                    .try_fold(automaton.start, step)
                    .is_some_and(|end| automaton.accepting[end])
            },
        )
        .domain_consistent(true)
    });
}

#[test]
fn bin_packing() {
    check(|draw| {
        let bins = draw.size(1, 3);
        let loads = draw.views(bins, 0, 6);
        let items: Vec<_> = (0..draw.size(0, 5)).map(|_| (draw.view(0, bins as i64), draw.number(0, 3))).collect();
        let posted = (loads.clone(), items.clone());
        Instance::new(
            move |solver| constraints::bin_packing(solver, &posted.0, &posted.1).unwrap(),
            move |values| {
                let load =
                    |bin| items.iter().filter(|item| values.of(item.0) == bin).map(|item| i128::from(item.1)).sum();
                items.iter().all(|item| (0..bins as i128).contains(&values.of(item.0)))
                    && (0..).zip(&loads).all(|(bin, &view)| values.of(view) == load(bin))
            },
        )
    });
}
