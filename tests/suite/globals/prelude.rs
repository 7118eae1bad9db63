//! The functions that need no include.

use crate::globals::harness::{check, solutions};
use crate::globals::inputs::{Inputs, Kind};

fn optional(inputs: &mut Inputs) -> Option<i64> {
    inputs.scalar(Kind::Optional, -2..=2).first().copied()
}

#[test]
fn arithmetic_on_optional_values() {
    /// `None` is undefined, and `Some(None)` is absent.
    type Operator = fn(Option<i64>, Option<i64>) -> Option<Option<i64>>;
    let operators: [(&str, Operator); 7] = [
        ("+", |x, y| Some(Some(x.unwrap_or(0) + y.unwrap_or(0)))),
        ("*", |x, y| Some(Some(x.unwrap_or(1) * y.unwrap_or(1)))),
        ("-", |x, y| Some(x.map(|x| x - y.unwrap_or(0)))),
        ("div", |x, y| x.map_or(Some(None), |x| x.checked_div(y.unwrap_or(1)).map(Some))),
        ("mod", |x, y| x.zip(y).map_or(Some(None), |(x, y)| x.checked_rem(y).map(Some))),
        ("~+", |x, y| Some(x.zip(y).map(|(x, y)| x + y))),
        ("~*", |x, y| Some(x.zip(y).map(|(x, y)| x * y))),
    ];
    for (symbol, apply) in operators {
        check(&format!("$3 = $1 {symbol} $2"), |inputs| {
            apply(optional(inputs), optional(inputs)) == Some(optional(inputs))
        });
    }
    check("$1 < $2", |inputs| optional(inputs).zip(optional(inputs)).is_none_or(|(x, y)| x < y));
    check("$1 ~= $2", |inputs| optional(inputs).zip(optional(inputs)).is_none_or(|(x, y)| x == y));
}

#[test]
fn folds_of_optional_values_and_sets() {
    let present = |inputs: &mut Inputs| inputs.some(Kind::Optional, 3, -2..=1).concat().into_iter();
    check("$2 = min($1)", |inputs| present(inputs).min() == Some(inputs.int(-2..=1)));
    check("$2 = max_weak($1)", |inputs| present(inputs).max() == optional(inputs));
    check("$2 = product($1)", |inputs| present(inputs).product::<i64>() == inputs.int(-2..=2));
    check("$2 = max($1)", |inputs| inputs.scalar(Kind::Set, -2..=1).last() == Some(&inputs.int(-2..=1)));
    check("$2 = array2set($1)", |inputs| {
        let values = present(inputs).collect::<Vec<_>>();
        (-2..=1).filter(|value| values.contains(value)).eq(inputs.scalar(Kind::Set, -2..=1))
    });
    for (call, least) in [("$2 = array_union($1)", 1), ("$2 = array_intersect($1)", 2)] {
        check(call, |inputs| {
            let sets = inputs.array(Kind::Set, 2, -1..=1);
            let members = (-1..=1).filter(|value| sets.iter().filter(|set| set.contains(value)).count() >= least);
            members.eq(inputs.scalar(Kind::Set, -1..=1))
        });
    }
}

#[test]
fn fixed_functions_give_what_minizinc_does() {
    let cases = [
        ("show({1, 2, 3, 5} union 7..infinity)", "{1,2,3,5} union 7..infinity"),
        ("show([A..B, {B}])", "[{A, B}, {B}]"),
        ("show((b: 1, a: (<>,)))", "(a: (<>,), b: 1)"),
        ("showJSON(({1, 2, 3, 5}, [| A | B |]))", r#"[{ "set" : [[1,3],5]}, [[{"e":"A"}], [{"e":"B"}]]]"#),
        ("show2d(array2d(E, 1..1, [1, 20]))", "[| A:  1\n | B: 20\n |]"),
        ("show3d(array3d(1..2, 1..1, 1..2, [1, 2, 30, 4]))", "[| |  1,  2 |,\n\n   | 30,  4 | |]\n"),
        ("show_int(-3, 1) ++ show_float(6, 2, 3.14159) ++ format(3, A)", "1    3.14  A"),
        (r#"show(string_split("a,,b", ",")) ++ join("-", ["a", "b"])"#, r#"["a", "", "b"]a-b"#),
        ("show([round(-2.5), ceil(sqrt(10)), floor(log(2, 9))])", "[-3, 4, 3]"),
        ("show(arg_sort([3: 2, 1]) ++ [arg_max([1, 3, 3])] ++ sort_by([7, 8], [2, 1]))", "[4, 3, 2, 8, 7]"),
        ("show(concat_index_2([| 1 | 2 |], [| 3 | 4 |]))", "[1, 3, 2, 4]"),
        ("show([count([1, 2, 1], 1), table([1], [| 1 |]), lex_less([1], [1, 0])])", "[2, 1, 1]"),
        ("show(uniform(3..3))", "3"),
    ];
    for (expression, text) in cases {
        let model = format!("enum E = {{A, B}}; output [\"<\", {expression}, \">\"];");
        assert_eq!(solutions(&model), [format!("<{text}>")], "{expression}");
    }
}

#[test]
fn an_option_switches_off_marked_constraints() {
    let model = r#"var 1..3: x; constraint symmetry_breaking_constraint(x > 1); constraint redundant_constraint(x < 3);
        output ["\(x)"];"#;
    assert_eq!(solutions(model), ["2"]);
    assert_eq!(solutions(&format!("{model} mzn_ignore_symmetry_breaking_constraints = true;")), ["1", "2"]);
    assert_eq!(solutions(&format!("{model} mzn_ignore_redundant_constraints = true;")), ["2", "3"]);
}
