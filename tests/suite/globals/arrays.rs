//! Looking into an array, and changing one.

use crate::globals::harness::check;
use crate::globals::inputs::{Inputs, Kind, at};

#[test]
fn element_and_member() {
    for kind in [Kind::Int, Kind::Bool, Kind::Set] {
        check("element($*)", |inputs| {
            let first = inputs.new_first_index();
            let (index, xs) = (inputs.int(first - 1..=first + 2), inputs.some(kind, 3, -1..=0));
            at(&xs, first, index) == Some(&inputs.scalar(kind, -1..=0))
        });
        check("member($*)", |inputs| inputs.some(kind, 3, -1..=0).contains(&inputs.scalar(kind, -1..=1)));
    }
    check("member($*)", |inputs| inputs.scalar(Kind::Set, -1..=1).contains(&inputs.int(-2..=1)));
}

/// The first index of the present element for which `sign` times its value is least.
fn first_extreme(inputs: &mut Inputs, kind: Kind, sign: i64) -> (Option<i64>, i64) {
    let (first, length) = (inputs.new_first_index(), inputs.length(3).max(1));
    let xs = inputs.array(kind, length, -1..=1);
    ((first..).zip(xs).filter(|(_, x)| !x.is_empty()).min_by_key(|(_, x)| sign * x[0]).map(|(index, _)| index), first)
}

#[test]
fn extremes() {
    for (name, sign) in [("min", 1), ("max", -1)] {
        check(&format!("{name}imum($*)"), |inputs| {
            let length = inputs.length(3).max(1);
            Some(inputs.int(-2..=1)) == inputs.ints(length, -1..=1).into_iter().min_by_key(|x| sign * x)
        });
        let (function, predicate) = (format!("$2 = arg_{name}($1)"), format!("{name}imum_arg($*)"));
        for (call, kind) in
            [(&function, Kind::Int), (&function, Kind::Bool), (&function, Kind::Optional), (&predicate, Kind::Int)]
        {
            check(call, |inputs| {
                let (best, first) = first_extreme(inputs, kind, sign);
                best == Some(inputs.int(first - 1..=first + 2))
            });
        }
        check(&format!("$2 = arg_{name}_weak($1)"), |inputs| {
            let (best, first) = first_extreme(inputs, Kind::Optional, sign);
            best == inputs.scalar(Kind::Optional, first..=first + 2).first().copied()
        });
    }
}

#[test]
fn index_of_a_value() {
    for (call, result) in [("$3 = arg_val($1, $2)", Kind::Int), ("$3 = arg_val_weak($1, $2)", Kind::Optional)] {
        for kind in [Kind::Int, Kind::Bool, Kind::Optional] {
            check(call, |inputs| {
                let first = inputs.new_first_index();
                let (xs, value) = (inputs.some(kind, 3, -1..=0), inputs.scalar(kind, -1..=0));
                let found = (first..).zip(xs).find(|(_, x)| *x == value).map(|(index, _)| index);
                found == inputs.scalar(result, first..=first + 2).first().copied()
            });
        }
    }
}

#[test]
fn writing() {
    let calls = [
        ("writes($*)", true),
        ("$4 = writes($1, $2, $3)", true),
        ("writes_seq($*)", false),
        ("$4 = writes_seq($1, $2, $3)", false),
    ];
    for (call, at_once) in calls {
        check(call, |inputs| {
            let (first, writes) = (inputs.new_first_index(), inputs.length(2));
            let mut array = inputs.ints(2, -1..=0);
            let (positions, values) = (inputs.ints(writes, first..=first + 2), inputs.ints(writes, -1..=0));
            let result = inputs.ints(2, -1..=0);
            for (position, &value) in positions.iter().zip(&values) {
                let Some(element) = array.get_mut((position - first) as usize) else { return false };
                *element = value;
            }
            let all_stay =
                positions.iter().zip(&values).all(|(&position, value)| at(&array, first, position) == Some(value));
            array == result && (all_stay || !at_once)
        });
    }
    for call in ["write($*)", "$4 = write($1, $2, $3)"] {
        check(call, |inputs| {
            let first = inputs.new_first_index();
            let (array, position, value) = (inputs.ints(2, -1..=0), inputs.int(first..=first + 2), inputs.int(-1..=1));
            let written = (first..).zip(array).map(|(index, old)| if index == position { value } else { old });
            written.eq(inputs.ints(2, -1..=1)) && position < first + 2
        });
    }
}
