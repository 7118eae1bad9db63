//! Small models whose answers are known.

use super::{is_complete, json_solutions, solve};
use crate::support::Folder;

#[track_caller]
fn assert_all(model: &str, expected: &[&str]) {
    let run = solve(model, &["-a"]);
    assert_eq!(run.sorted_solutions(), expected, "{model}");
    assert!(is_complete(&run) || expected.is_empty() && run.out.contains("UNSATISFIABLE"), "{model}");
}

#[track_caller]
fn assert_optimum(model: &str, expected: f64) {
    let run = solve(model, &["--output-mode", "json", "--output-objective"]);
    let found = json_solutions(&run)[0]["_objective"].as_f64().unwrap();
    assert!(is_complete(&run) && (found - expected).abs() < 3e-6, "{model}: {}", run.out);
}

#[test]
fn equations_give_each_isolated_solution_once() {
    assert_all("var float: x; var float: y; constraint x + y = 0.3 /\\ x - y = 0.1;", &["x = 0.2;\ny = 0.1;"]);
    assert_all(
        "var float: x; constraint x * x * x - 7 * x + 6 = 0 /\\ abs(x) < 99;",
        &["x = -3.0;", "x = 1.0;", "x = 2.0;"],
    );
    let waves = "var 0.0..15.0: x; constraint cos(x) = 0.5; output [show_float(0, 3, x)];";
    assert_all(waves, &["1.047", "11.519", "13.614", "5.236", "7.330"]);
    assert_all(
        "var 0.0..1e-9: x; var 0.0..1e-9: y; constraint x + y = 3e-10 /\\ x = 2 * y;",
        &["x = 2e-10;\ny = 1e-10;"],
    );
}

#[test]
fn a_set_of_integers_has_no_floats_between_its_members() {
    for set in ["{1, 2}", "1..2", "{j | j in 1..2}"] {
        assert_all(&format!("var 0.5..3.5: x; constraint x in {set};"), &["x = 1.0;", "x = 2.0;"]);
        assert_all(&format!("set of float: s = {set}; var s: x;"), &["x = 1.0;", "x = 2.0;"]);
        assert_all(&format!("constraint 1.5 in {set} \\/ 1.0..2.0 subset {set};"), &[]);
    }
    assert_optimum("var 0.0..50000.0: x; constraint x in 0..1000 /\\ x >= 2.5; solve minimize x;", 3.0);
    assert_all("var 1.0..3.0: x; constraint not (x in {1, 2}) /\\ x in 1..3;", &["x = 3.0;"]);
    for (ranges, expected) in [("[[0, 1], [2.5, 3]]", "true"), ("[[0, 1]]", "false")] {
        let data = format!(r#"{{"s": {{"set": {ranges}}}}}"#);
        let folder = Folder::with(&[("m.mzn", "set of float: s; output [show(0.5 in s)];"), ("d.json", &data)]);
        assert_eq!(folder.clpzinc(&["m.mzn", "d.json"]).out.lines().next(), Some(expected));
    }
    let run = solve("var 0.5..3.5: x; constraint x in 0..infinity;", &[]);
    assert!(run.out.is_empty() && run.err.contains("write the ends as floats"), "{}", run.err);
}

#[test]
fn a_continuum_gives_one_solution_and_no_claim_to_have_all() {
    let run = solve("var 0.0..1.0: x; var 1..2: k; constraint x * k <= 0.5;", &["-a"]);
    assert_eq!((run.solutions().len(), is_complete(&run)), (2, false));
}

#[test]
fn strict_comparisons_are_strict() {
    assert_all("var float: x; var float: y; constraint x < y /\\ y < x;", &[]);
    assert_all("var 0.0..1.0: x; constraint x >= 1.0 \\/ x <= 0.0; constraint x != 1.0;", &["x = 0.0;"]);
    assert_all(
        "var 1..9: a; var 1..9: b; constraint a / b > 0.5 /\\ a / b < 0.6;",
        &["a = 4;\nb = 7;", "a = 5;\nb = 9;"],
    );
    assert_all("var 2..17: a; constraint sqrt(a) = floor(sqrt(a));", &["a = 16;", "a = 4;", "a = 9;"]);
}

#[test]
fn an_undefined_value_makes_only_the_nearest_condition_false() {
    assert_all("var -1..1: k; constraint not (ln(k) >= 0.0);", &["k = -1;", "k = 0;"]);
    assert_all("var 0.0..0.4: x; constraint not (1.0 / x > 2.0);", &["x = 0.0;"]);
    assert_all("var -2..2: k; constraint k = -2 \\/ asin(k) > 0.0;", &["k = -2;", "k = 1;"]);
}

#[test]
fn optima_are_global() {
    assert_optimum(
        "var -2.0..2.0: x; var -2.0..2.0: y; constraint x * x + y * y <= 1; solve maximize x + 2 * y;",
        5_f64.sqrt(),
    );
    assert_optimum("var 0.0..20.0: x; solve maximize sin(x) - abs(x - 14.137166941154069);", 1.0);
    assert_optimum("var float: x; solve minimize pow(x - 3, 2.0) + 1;", 1.0);
    assert_optimum("var 0.5..4.0: x; var 1.0..2.0: y; solve maximize pow(x, y) - exp(ln(x));", 12.0);
    assert_optimum("var 1..3: i; var 0.5..1.0: x; solve minimize [7.1, sqrt(2.0), 3.3][i] * x;", 0.5_f64.sqrt());
    assert_optimum("var 1..9: k; solve maximize 0.1 * k;", 0.9);
    assert_optimum(
        "var opt 1.0..2.0: x; var {0.5} union 2.0..3.0: y; constraint y > 0.6; solve minimize y + (x default 5.0);",
        3.0,
    );
    assert_optimum("array[1..3] of var 1.0..4.0: x; solve maximize min(i in 1..3 where x[i] >= 2.0)(x[i] / i);", 4.0);
    assert_optimum("var float: x; var float: y; constraint x <= 1e9 + y /\\ y <= 2e9; solve maximize x;", 3e9);
}

#[test]
fn absolute_values_and_maxima_need_no_search() {
    let model = "array[1..60] of var -9.0..9.0: x; constraint sum(x) = 0.0;
                 solve minimize sum(i in 1..60)(abs(x[i] - (i mod 3 - 1))) + max(x);";
    assert_optimum(model, 1.0);
}

#[test]
fn an_unbounded_objective_is_an_error() {
    solve("var float: x; var float: y; constraint x + y <= 3.0; solve maximize x;", &[]).assert_refused(&["unbounded"]);
}

#[test]
fn float_search_orders_the_boxes() {
    let model = "var 0.0..4.0: x; solve :: float_search([x], 1.1, input_order, indomain_reverse_split) satisfy;
                 output [show(round(x))];";
    assert_eq!(solve(model, &["-a"]).solutions(), ["3", "2", "1", "0"]);
}

#[test]
fn every_engine_finds_the_optimum() {
    let model = "var 0.0..9.0: x; var 0..5: k; constraint x * x <= 2 * k + 6 /\\ x + k <= 7.5; solve maximize x; output [show_float(0, 3, x)];";
    for flags in [&["-f"][..], &["-p", "2"], &["--learning", "on"], &["--learning", "off"]] {
        assert_eq!(solve(model, flags).answer(), "3.500\n----------\n==========\n", "{flags:?}");
    }
}

#[test]
fn floats_survive_the_way_through_flatzinc() {
    let model = "var 0.0..9.0: x; var float: y; var 1..3: k; array[1..1] of var float: z :: output = [x + k];
                 constraint y >= 0.25 /\\ (x * y <= [1.5, sqrt(2.0), 0.1][k] \\/ sqrt(x) < y / 100 - 9) /\\ y <= 4 / k;
                 solve maximize x;";
    let folder = Folder::with(&[("m.mzn", model)]);
    folder.clpzinc(&["compile", "m.mzn", "--emit", "fzn", "-o", "m.fzn"]).answer();
    assert_eq!(
        folder.clpzinc(&["solve", "m.fzn"]).answer(),
        "x = 6.0;\ny = 0.25;\nk = 1;\nz = array1d(1..1, [7.0]);\n----------\n==========\n"
    );
}

#[test]
fn tiny_numbers_are_above_zero() {
    assert_optimum("var 0.0..1.0: h; var 0.0..14.0: ph; constraint ph = -log10(h); solve maximize ph;", 14.0);
    assert_optimum("var 0.0..1.0: x; constraint ln(x) >= -20; solve minimize ln(x);", -20.0);
    assert_optimum("var 1..3: n; constraint [0.5, 1e-7, 1e-9][n] > 0.0; solve maximize n;", 3.0);
    assert_optimum("var 1..60: n; constraint pow(0.5, n) > 1e-12; solve maximize n;", 39.0);
    assert_all("var 0.0..1.0: x; var bool: b; constraint (b <-> x > 0) /\\ x * 1e10 = 1;", &["x = 1e-10;\nb = true;"]);
    assert_optimum("var float: x; constraint ln(x) <= -30; solve maximize ln(x);", -30.0);
    assert_all("var {0.5, 1e-7, 1e-9, 0.0}: p; constraint p > 0.0;", &["p = 0.5;", "p = 1e-07;", "p = 1e-09;"]);
    let narrow = "var 0.0..9.0: x; var 0.0..9.0: y; constraint x - y >= 1e-8 /\\ x - y <= 5e-7; solve maximize x > y;";
    assert_optimum(narrow, 1.0);
}

#[test]
fn rounding_is_not_above_zero() {
    assert_all(
        "var 0.0..9.0: x; var 0.0..9.0: y; var float: d = x + y - 0.3; constraint 3 * x = 0.3 /\\ 3 * y = 0.6 /\\ d != 0;",
        &[],
    );
    assert_optimum(
        "array[1..3] of var 0.0..1.0: x; constraint sum(x) = 1 /\\ x[1] + x[2] >= 1; solve maximize x[3] > 0;",
        0.0,
    );
}

#[test]
fn wide_and_unbounded_domains_are_solved() {
    let ridge = "var int: a; var int: b; var 0.0..1.0: x; constraint a + b + x <= 10.5 /\\ a - b <= 3;";
    assert_optimum(&format!("{ridge} solve maximize 2.5 * a + 2 * b + x;"), 23.5);
    assert_optimum("var 0.0..1e12: x; constraint x >= 5e11 + 0.25 /\\ x <= 5e11 + 0.5; solve maximize floor(x);", 5e11);
    assert_optimum("var 0.0..1e25: x; solve maximize x;", 1e25);
}
