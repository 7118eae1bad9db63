//! Distinct values, occurrences, and sets that share members.

use crate::globals::harness::check;
use crate::globals::inputs::{Inputs, Kind, at, count, every_pair};
use std::cmp::Ordering;
use std::collections::BTreeSet;

const KINDS: [Kind; 4] = [Kind::Int, Kind::Bool, Kind::Optional, Kind::Set];

#[test]
fn all_different() {
    for kind in KINDS {
        check("all_different($*)", |inputs| {
            let xs = inputs.some(kind, 4, -1..=2);
            every_pair(xs.len(), |i, j| xs[i] != xs[j] || (kind == Kind::Optional && xs[i].is_empty()))
        });
    }
    let except = |xs: Vec<i64>, free: Vec<i64>| every_pair(xs.len(), |i, j| xs[i] != xs[j] || free.contains(&xs[i]));
    check("alldifferent_except($*)", |inputs| except(inputs.some_ints(4, -1..=2), inputs.fixed_set(-1..=1)));
    check("alldifferent_except_0($*)", |inputs| except(inputs.some_ints(4, -1..=2), vec![0]));
}

#[test]
fn all_equal() {
    for kind in [Kind::Int, Kind::Set] {
        check("all_equal($*)", |inputs| inputs.some(kind, 3, -1..=1).windows(2).all(|pair| pair[0] == pair[1]));
    }
}

#[test]
fn nvalue() {
    for (kind, values) in [(Kind::Int, -1..=2), (Kind::Optional, -1..=1)] {
        for call in ["nvalue($*)", "$1 = nvalue($2)", "$1 = nvalue([x ~* 100 | x in $2])"] {
            check(call, |inputs| {
                inputs.int(0..=3) == BTreeSet::from_iter(inputs.some(kind, 3, values.clone()).concat()).len() as i64
            });
        }
    }
}

/// How the last argument compares with the number of occurrences.
fn compare_count(inputs: &mut Inputs, kind: Kind) -> Ordering {
    let xs = inputs.some(kind, 3, -1..=0);
    let value = inputs.scalar(if kind == Kind::Optional { Kind::Int } else { kind }, -1..=1);
    inputs.int(-1..=3).cmp(&count(&xs, |x| *x == value))
}

#[test]
fn counts() {
    let relations = [
        ("count_eq($*)", Ordering::is_eq as fn(Ordering) -> bool),
        ("count_neq($*)", Ordering::is_ne),
        ("count_leq($*)", Ordering::is_le),
        ("count_lt($*)", Ordering::is_lt),
        ("count_geq($*)", Ordering::is_ge),
        ("count_gt($*)", Ordering::is_gt),
        ("count($*)", Ordering::is_eq),
        ("$3 = count($1, $2)", Ordering::is_eq),
    ];
    for ((call, holds), other_kind) in relations.into_iter().zip([Kind::Set, Kind::Bool, Kind::Optional].iter().cycle())
    {
        let other_kind = if call.starts_with("count_") { *other_kind } else { Kind::Optional };
        for kind in [Kind::Int, other_kind] {
            check(call, |inputs| holds(compare_count(inputs, kind)));
        }
    }
}

#[test]
fn bounds_on_a_count() {
    let relations = [
        ("at_least($*)", Ordering::is_le as fn(Ordering) -> bool),
        ("at_most($*)", Ordering::is_ge),
        ("exactly($*)", Ordering::is_eq),
    ];
    for (call, holds) in relations {
        for kind in [Kind::Int, Kind::Set] {
            check(call, |inputs| {
                let (n, xs) = (inputs.fixed_int(0..=2), inputs.some(kind, 3, -1..=0));
                let value = inputs.fixed(kind, &[], -1..=0).concat();
                holds(n.cmp(&count(&xs, |x| *x == value)))
            });
        }
    }
}

#[test]
fn among_and_distribute() {
    for call in ["among($*)", "$1 = among($2, $3)"] {
        check(call, |inputs| {
            let (n, xs, values) = (inputs.int(0..=3), inputs.some_ints(3, -1..=2), inputs.fixed_set(-1..=1));
            n == count(&xs, |x| values.contains(x))
        });
    }
    for call in ["distribute($*)", "$1 = distribute($2, $3)"] {
        check(call, |inputs| {
            let length = inputs.length(2);
            let (counts, cover, xs) =
                (inputs.ints(length, 0..=2), inputs.ints(length, -1..=0), inputs.some_ints(3, -1..=0));
            cover.iter().map(|value| count(&xs, |x| x == value)).eq(counts)
        });
    }
}

#[test]
fn sliding_windows() {
    let window =
        |inputs: &mut Inputs| (inputs.fixed_int(-1..=1)..=inputs.fixed_int(0..=2), inputs.fixed_int(1..=3) as usize);
    check("sliding_sum($*)", |inputs| {
        let (allowed, size) = window(inputs);
        inputs.some_ints(5, -1..=1).windows(size).all(|part| allowed.contains(&part.iter().sum()))
    });
    check("sliding_among($*)", |inputs| {
        let ((allowed, size), xs, values) = (window(inputs), inputs.some_ints(5, -1..=1), inputs.fixed_set(-1..=1));
        xs.windows(size).all(|part| allowed.contains(&count(part, |x| values.contains(x))))
    });
    check("sliding_among($*)", |inputs| {
        let ((allowed, size), xs, value) = (window(inputs), inputs.bools(5), inputs.fixed(Kind::Bool, &[], 0..=1));
        xs.windows(size).all(|part| allowed.contains(&count(part, |&x| x == (value[0][0] == 1))))
    });
}

/// The occurrences of each value of the cover, unless the constraint is closed and a value is not covered.
fn cardinalities(inputs: &mut Inputs, kind: Kind, closed: bool, length: usize) -> Option<Vec<i64>> {
    let (xs, cover) = (inputs.some(kind, 3, -1..=1).concat(), inputs.fixed_ints(length, -1..=2));
    let allowed = !closed || xs.iter().all(|x| cover.contains(x));
    allowed.then(|| cover.iter().map(|value| count(&xs, |x| x == value)).collect())
}

#[test]
fn global_cardinality() {
    for (name, closed) in [("global_cardinality", false), ("global_cardinality_closed", true)] {
        for kind in [Kind::Int, Kind::Optional, Kind::Set] {
            check(&format!("{name}($*)"), |inputs| {
                let length = inputs.length(3);
                cardinalities(inputs, kind, closed, length) == Some(inputs.ints(length, 0..=2))
            });
            check(&format!("{name}($*)"), |inputs| {
                let length = inputs.length(3);
                let counts = cardinalities(inputs, kind, closed, length);
                let (least, most) = (inputs.fixed_ints(length, -1..=1), inputs.fixed_ints(length, 0..=2));
                counts.is_some_and(|counts| (0..length).all(|i| (least[i]..=most[i]).contains(&counts[i])))
            });
        }
        check(&format!("$3 = {name}($1, $2)"), |inputs| {
            cardinalities(inputs, Kind::Int, closed, 2) == Some(inputs.ints(2, 0..=2))
        });
    }
}

fn shared(left: &[i64], right: &[i64]) -> i64 {
    count(left, |member| right.contains(member))
}

#[test]
fn sets_that_share_members() {
    check("disjoint($*)", |inputs| shared(&inputs.scalar(Kind::Set, -1..=1), &inputs.scalar(Kind::Set, 0..=2)) == 0);
    for (call, most) in [("all_disjoint($*)", 0), ("at_most1($*)", 1)] {
        check(call, |inputs| {
            let sets = inputs.some(Kind::Set, 3, -1..=1);
            every_pair(sets.len(), |i, j| shared(&sets[i], &sets[j]) <= most)
        });
    }
    check("partition_set($*)", |inputs| {
        let mut members = inputs.some(Kind::Set, 3, -1..=1).concat();
        members.sort_unstable();
        members == inputs.fixed_set(-1..=1)
    });
}

#[test]
fn sums_over_sets() {
    check("sum_set($*)", |inputs| {
        let length = inputs.length(3);
        let (values, weights) = (inputs.fixed_ints(length, -1..=2), inputs.fixed_ints(length, -1..=2));
        let selected = inputs.scalar(Kind::Set, -1..=1);
        inputs.int(-1..=3) == (0..length).filter(|&i| selected.contains(&values[i])).map(|i| weights[i]).sum::<i64>()
    });
    check("sum_pred($*)", |inputs| {
        let first = inputs.new_first_index();
        let (index, sets) = (inputs.int(first - 1..=first + 2), inputs.fixed(Kind::Set, &[2], first..=first + 2));
        let (coefficients, total) = (inputs.fixed_ints(3, -1..=2), inputs.int(-1..=3));
        at(&sets, first, index).map(|set| set.iter().map(|i| coefficients[(i - first) as usize]).sum()) == Some(total)
    });
}
