//! The functions that need no include.

use crate::globals::harness::{check, solutions};
use crate::globals::inputs::{Inputs, Kind};
use crate::support::Folder;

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
    check("$2 = -$1", |inputs| optional(inputs).map(|x| -x) == optional(inputs));
    check("$2 = abs($1)", |inputs| optional(inputs).map(i64::abs) == optional(inputs));
}

#[test]
fn comparisons_of_optional_values() {
    type Relation = fn(&i64, &i64) -> bool;
    let relations: [(&str, Relation); 6] =
        [("<", i64::lt), ("<=", i64::le), (">", i64::gt), (">=", i64::ge), ("~=", i64::eq), ("~!=", i64::ne)];
    for (symbol, holds) in relations {
        check(&format!("$1 {symbol} $2"), |inputs| {
            optional(inputs).zip(optional(inputs)).is_none_or(|(x, y)| holds(&x, &y))
        });
    }
}

#[test]
fn an_absent_element_satisfies_a_parity_or_a_clause() {
    type Definition = fn(bool, bool) -> bool;
    let calls: [(&str, Definition); 3] =
        [("xorall([x, y])", |x, y| x != y), ("iffall([x, y])", |x, y| x == y), ("clause([x], [y])", |x, y| x || !y)];
    let values = [None, Some(false), Some(true)];
    let text = |value: Option<bool>| value.map_or("<>".to_owned(), |value| value.to_string());
    for (call, holds) in calls {
        let pairs = values.iter().flat_map(|&x| values.map(|y| (x, y)));
        let line = |(x, y): (Option<_>, _)| {
            format!("{} {} {2} {2}", text(x), text(y), x.zip(y).is_none_or(|(x, y)| holds(x, y)))
        };
        let model = format!(
            r#"var opt bool: x; var opt bool: y; var bool: b = {call}; output ["\(x) \(y) \(b) ", show({call})];"#
        );
        assert_eq!(solutions(&model), pairs.map(line).collect::<Vec<_>>(), "{call}");
    }
}

#[test]
fn an_optional_case_has_neighbours() {
    let model = r#"enum E = {A, B}; var opt E: x; var opt E: y = STEP(x); output ["\(x) \(y)"];"#;
    assert_eq!(solutions(&model.replace("STEP", "enum_next")), ["<> <>", "A B"]);
    assert_eq!(solutions(&model.replace("STEP", "enum_prev")), ["<> <>", "B A"]);
}

#[test]
fn the_extremes_of_floats_may_have_a_condition_on_variables() {
    let model = r#"var 0..3: n; constraint CALL(i in 1..3 where i > n)([2.5, 0.5, 1.5][i]) = 1.5; output ["\(n)"];"#;
    assert_eq!(solutions(&model.replace("CALL", "min")), ["2"]);
    assert_eq!(solutions(&model.replace("CALL", "max")), ["1", "2"]);
}

#[test]
fn arrays_are_cut_joined_and_shifted_along_any_dimension() {
    let model = |expression: &str| {
        let arrays =
            "enum E = {A, B, C}; any: m = array2d(0..1, 5..7, 1..6); any: h = array4d(A..B, 1..1, 3..4, 0..1, 1..8);";
        format!("{arrays} any: r = {expression}; output [show_index_sets(r), show(r)];")
    };
    let cases = [
        ("select_from_index_2(m, {5, 7})", "[0..1, 1..2][1, 3, 4, 6]"),
        ("select_from_index_3(h, {4})", "[A..B, 1..1, 1..1, 0..1][3, 4, 7, 8]"),
        ("select_from_index_1(h, {B})", "[1..1, 1..1, 3..4, 0..1][5, 6, 7, 8]"),
        ("select_from_index_1([1, 2], {3}) default [0]", "[1..1][0]"),
        ("concat_index_1([3: 1, 2], [7: 3])", "[1..3][1, 2, 3]"),
        ("concat_index_2(array2d(0..1, 3..3, [8, 9]), m)", "[0..1, 1..4][8, 1, 2, 3, 9, 4, 5, 6]"),
        ("concat_index_2(m[.., 1..0], m)", "[0..1, 1..3][1, 2, 3, 4, 5, 6]"),
        ("concat_index_3(h[.., .., 4..4, ..], h)", "[A..B, 1..1, 1..3, 0..1][3, 4, 1, 2, 3, 4, 7, 8, 5, 6, 7, 8]"),
        ("array_index_shift({B}, {-1, 9}, m)", "[B..C, -1..1][1, 2, 3, 4, 5, 6]"),
        ("array_index_shift({0}, {C}, {A}, {5}, h)", "[0..1, C..C, A..B, 5..6][1, 2, 3, 4, 5, 6, 7, 8]"),
        ("[shift_index_set({B, C}, {5, 9}), shift_index_set({C}, 1..2) default {A}]", "[1..2][{B, C}, {A}]"),
        ("sort([B: 2.5, C: 1.5])", "[A..B][1.5, 2.5]"),
    ];
    for (expression, text) in cases {
        assert_eq!(solutions(&model(expression)), [text], "{expression}");
    }
    let run = Folder::with(&[("m.mzn", &model("concat_index_2(m, [| 1 | 2 |])"))]).clpzinc(&["solve", "m.mzn"]);
    run.assert_refused(&["must agree in their other index sets"]);
}

#[test]
fn schedules_and_boards_are_drawn() {
    let drawn = |call: &str| solutions(&format!("var 5..5: five; output [\"|\\n\", {call}, \"|\"];")).concat();
    let axis = "    0         2         4         6         8         10        12        14        15";
    let (rule, bar) = (format!("    {}", "•".repeat(80)), |from, to| " ".repeat(from) + &"█".repeat(to - from));
    assert_eq!(
        drawn(r#"show_gantt([0, five, 3], [5, 10, 2], ["a", "bcd", "ef"])"#),
        format!(
            "|\n{axis}\n{rule}\n  a {} 0 - 5\n ef {} 3 - 5\nbcd {}  5 - 15\n{rule}\n{axis}|",
            bar(0, 25),
            bar(10, 25),
            bar(20, 75),
        ),
    );
    assert!(drawn("show_gantt([7: five], [7: 0])").contains("\n7 "));
    assert_eq!(
        drawn("show_array2d_bool(array2d(-1..0, 8..11, [i mod five = 1 | i in 1..8]))"),
        "|\n     11\n   8901\n-1 █   \n 0  █  \n|"
    );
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
        ("show([ln(<>), ln(1.0), acosh(<>), sqrt(4.0)] ++ [sqrt(x) | x in [<>, 9.0]])", "[<>, 0.0, <>, 2.0, <>, 3.0]"),
        ("show(['..<o'(A), 'o<..'(B), '..o'(A)])", "[{A}, {B}, {A, B}]"),
        ("show([had_zero(0), had_zero(<>), had_zero([1, <>, 0])])", "[true, false, true]"),
        ("show([float_dom(2.5, [0.0, 1.0, 2.0, 3.0]), float_dom(1.5, [0.0, 1.0, 2.0, 3.0])])", "[true, false]"),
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
