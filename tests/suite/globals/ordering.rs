//! Monotone arrays, sorting, lexicographic order and the precedence of values.

use crate::globals::harness::check;
use crate::globals::inputs::{Inputs, Kind};
use std::cmp::Ordering;

type Relation = fn(Ordering) -> bool;

const LESS: Relation = Ordering::is_lt;
const AT_MOST: Relation = Ordering::is_le;
const GREATER: Relation = Ordering::is_gt;
const AT_LEAST: Relation = Ordering::is_ge;

fn chained<T: Ord>(items: &[T], relation: Relation) -> bool {
    items.windows(2).all(|pair| relation(pair[0].cmp(&pair[1])))
}

fn transposed(rows: &[Vec<i64>], columns: usize) -> Vec<Vec<i64>> {
    (0..columns).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

#[test]
fn monotone_arrays() {
    let calls = [
        ("increasing($*)", AT_MOST),
        ("strictly_increasing($*)", LESS),
        ("decreasing($*)", AT_LEAST),
        ("strictly_decreasing($*)", GREATER),
    ];
    for (call, relation) in calls {
        for kind in [Kind::Int, Kind::Bool, Kind::Optional] {
            check(call, |inputs| chained(&inputs.some(kind, 4, -1..=1).concat(), relation));
        }
        check(call, |inputs| chained(&inputs.some(Kind::Set, 3, -1..=1), relation));
    }
}

#[test]
fn sorting() {
    for call in ["sort($*)", "array1d($2) = sort($1)"] {
        check(call, |inputs| {
            let mut xs = inputs.some_ints(3, -1..=1);
            xs.sort_unstable();
            xs == inputs.ints(xs.len(), -1..=1)
        });
    }
    for call in ["arg_sort($*)", "$2 = arg_sort($1)"] {
        check(call, |inputs| {
            let first = inputs.new_first_index();
            let mut indexed: Vec<(i64, i64)> = inputs.some_ints(3, -1..=1).into_iter().zip(first..).collect();
            indexed.sort_unstable();
            inputs.index_from(1);
            let permutation = inputs.ints(indexed.len(), first..=first + 2);
            indexed.iter().map(|pair| pair.1).eq(permutation)
        });
    }
}

#[test]
fn lexicographic_order() {
    for (name, relation) in [("less", LESS), ("lesseq", AT_MOST), ("greater", GREATER), ("greatereq", AT_LEAST)] {
        for kind in [Kind::Int, Kind::Bool, Kind::Set] {
            check(&format!("lex_{name}($*)"), |inputs| {
                let xs = inputs.some(kind, 3, -1..=1);
                inputs.new_first_index();
                relation(xs.cmp(&inputs.some(kind, 3, -1..=1)))
            });
        }
        check(&format!("lex_chain_{name}($*)"), |inputs| {
            let (rows, columns) = (inputs.length(2), inputs.length(3));
            chained(&transposed(&inputs.matrix(rows, columns, -1..=1), columns), relation)
        });
    }
}

#[test]
fn ordered_matrices() {
    for (call, relation) in [("lex2($*)", AT_MOST), ("lex2_strict($*)", LESS)] {
        check(call, |inputs| {
            let (rows, columns) = (inputs.length(3), inputs.length(3));
            let matrix = inputs.matrix(rows, columns, -1..=0);
            chained(&matrix, relation) && chained(&transposed(&matrix, columns), relation)
        });
    }
    for (call, relation) in [("lex_chain_lesseq_orbitope($*)", AT_MOST), ("lex_chain_greatereq_orbitope($*)", AT_LEAST)]
    {
        check(call, |inputs| {
            let (matrix, kind) = (inputs.matrix(3, 2, 0..=1), inputs.fixed_int(0..=2));
            let allowed = &[0..=2, 1..=1, 0..=1][kind as usize];
            chained(&transposed(&matrix, 2), relation)
                && matrix.iter().all(|row| allowed.contains(&row.iter().sum::<i64>()))
        });
    }
}

#[test]
fn least_under_symmetries() {
    check("var_sqr_sym($*)", |inputs| {
        let size = inputs.length(3);
        let square = inputs.matrix(size, size, -1..=0);
        let mut image = square.clone();
        (0..8).all(|step| {
            if step % 2 == 0 {
                image = transposed(&image, size)
            } else {
                image.reverse()
            }
            square <= image
        })
    });
    check("var_perm_sym($1, [| 1, 2, 3 | 2, 3, 1 | 3, 1, 2 |])", |inputs| {
        inputs.index_from(1);
        let xs = inputs.ints(3, -1..=1);
        (1..3).all(|turn| xs <= [&xs[turn..], &xs[..turn]].concat())
    });
}

fn precedes(before: i64, after: i64, xs: &[Vec<i64>], kind: Kind) -> bool {
    let position =
        |value, other| xs.iter().position(|x| x.contains(&value) && !(kind == Kind::Set && x.contains(&other)));
    position(after, before).is_none_or(|second| position(before, after).is_some_and(|first| first < second))
}

#[test]
fn value_precedence() {
    for kind in [Kind::Int, Kind::Optional, Kind::Set] {
        let sequence = |inputs: &mut Inputs| inputs.some(kind, 4, -1..=1);
        check("value_precede($*)", |inputs| {
            precedes(inputs.fixed_int(-1..=1), inputs.fixed_int(-1..=2), &sequence(inputs), kind)
        });
        check("value_precede_chain($*)", |inputs| {
            let length = inputs.length(3);
            let (order, xs) = (inputs.fixed_ints(length, -1..=2), sequence(inputs));
            order.windows(2).all(|pair| precedes(pair[0], pair[1], &xs, kind))
        });
    }
    for (kind, values) in [(Kind::Int, -1..=3), (Kind::Set, 1..=3)] {
        check("seq_precede_chain($*)", |inputs| {
            let xs = inputs.some(kind, 4, values.clone());
            (1..3).all(|value| precedes(value, value + 1, &xs, Kind::Int))
        });
    }
}
