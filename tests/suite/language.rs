//! The MiniZinc language, feature by feature: what small models print, and how faulty ones are refused.

use std::ops::ControlFlow;

use clpzinc::{OutputMode, Program, SolveOptions};
use insta::assert_snapshot;

use crate::support::Messages;

use crate::support::Folder;

fn solve(model: &str, options: &SolveOptions) -> Result<Vec<String>, String> {
    let mut texts = Vec::new();
    let outcome = Program::new().text("model.mzn", model).solve(options, |solution| {
        texts.push(solution.text.trim().replace('\n', " "));
        ControlFlow::Continue(())
    });
    outcome.map(|_| texts).map_err(|message| message.to_string())
}

fn all_solutions(model: &str) -> Result<Vec<String>, String> {
    let mut options = SolveOptions::default();
    (options.all_solutions, options.non_unique) = (true, true);
    solve(model, &options)
}

/// The solutions in any order, each on one line.
#[track_caller]
fn assert_solutions(model: &str, expected: &[&str]) {
    let mut found = all_solutions(model).unwrap_or_else(|message| panic!("{message}"));
    let mut expected = expected.to_vec();
    found.sort_unstable();
    expected.sort_unstable();
    assert_eq!(found, expected);
}

#[track_caller]
fn assert_shows(declarations: &str, expression: &str, expected: &str) {
    assert_solutions(&format!("{declarations} output [show({expression})];"), &[expected]);
}

#[track_caller]
fn refusals(models: &[&str]) -> Messages {
    let mut messages = Messages::default();
    models.iter().for_each(|model| messages.add(model, &all_solutions(model).expect_err(model)));
    messages
}

#[track_caller]
fn assert_refused(model: &str, words: &[&str]) {
    let message = all_solutions(model).expect_err("the model should be refused");
    assert!(words.iter().all(|word| message.contains(word)), "not all of {words:?} in:\n{message}");
}

#[test]
fn enums_have_constructors_and_inverses() {
    let enums = "enum A = {a, b}; enum B = F(A) ++ {c} ++ G({2, 5});";
    assert_shows(enums, "[x | x in B]", "[F(a), F(b), c, G(2), G(5)]");
    assert_shows(enums, "(F^-1(F(b)), enum_next(c), c<.., card(B))", "(b, G(2), {G(2), G(5)}, 5)");
    assert_solutions(&format!("{enums} var B: x; constraint G^-1(x) > 2;"), &["x = G(5);"]);
    assert_solutions(&format!("{enums} var B: x; constraint not (F^-1(x) = a) /\\ x < c;"), &["x = F(b);"]);
}

#[test]
fn generic_functions_keep_enums() {
    let model = "enum E = {A, B}; function $T: last(array[$$I] of $T: xs) = xs[max(index_set(xs))];";
    assert_shows(model, "(last([A, B]), last([A: 1.5]), last([[1], [2]]))", "(B, 1.5, [2])");
}

#[test]
fn the_closest_overload_is_called() {
    let overloads = "function int: f(int: x) = 1; function int: f(var int: x) = 2; function int: f(float: x) = 3;
        function int: f(var opt int: x) = 4; var 1..1: v; var opt 1..0: o;
        array[int] of int: chosen = [f(1), f(true), f(v), f(1.0), f(o)];";
    assert_shows(overloads, "chosen", "[1, 1, 2, 3, 4]");
    assert_shows("function int: f(int: x, int: y = 10) = x - y;", "[f(1), f(y: 1, x: 5)]", "[-9, 4]");
    assert_shows("function int: abs(int: x) = 7;", "abs(-1)", "7");
}

#[test]
fn a_function_of_variables_is_fixed_on_fixed_arguments() {
    let factorial = "function var int: f(var int: x, int: n) = if n = 0 then x else n * f(x, n - 1) endif;";
    assert_shows(&format!("{factorial} int: k = f(1, 4);"), "k", "24");
}

/// `d`, `o` and their kin are declared as variables, and turn out fixed or present. `v` and `maybe` stay open.
#[track_caller]
fn assert_chosen(overloads: &str, calls: &str, expected: &str) {
    let model = format!(
        "{overloads} var 1..2: v; var opt 1..2: maybe; var int: d = 3; var opt int: o = 3; var opt int: gone = <>;
         var opt int: present = v; array[int] of var int: ds = [1, 2]; var set of 1..3: set_d = {{1}};
         array[int] of var opt int: chosen = {calls}; constraint v = 1 /\\ absent(maybe);"
    );
    assert_shows(&model, "chosen", expected);
}

#[test]
fn arguments_that_turn_out_fixed_choose_the_overload() {
    let pair = |ty: &str| {
        format!(
            "function var int: f({}: x) = 1; function int: f({}: x) = 2;",
            ty.replace('?', "var"),
            ty.replace('?', "")
        )
    };
    assert_chosen(&pair("? int"), "[f(v), f(d), f(d + 1), f(v - v), f(f(v)), f(ds[1])]", "[1, 2, 2, 2, 2, 2]");
    assert_chosen(&pair("? bool"), "[f(v > 1), f(v > 0), f(d = 3)]", "[1, 2, 2]");
    assert_chosen(&pair("? set of int"), "[f({v}), f(set_d), f(1..d)]", "[1, 2, 2]");
    assert_chosen(&pair("array[int] of ? int"), "[f([v, 1]), f(ds), f(ds[1..1]), f([x | x in ds])]", "[1, 2, 2, 2]");
    assert_chosen(&pair("? $T"), "[f(v), f(d)]", "[1, 2]");
    assert_chosen(&(pair("record(? int: a)") + "record(var int: a): r = (a: 1);"), "[f((a: v)), f(r)]", "[1, 2]");
    let enums = "enum E = {A}; var E: e = A; function var int: f(var E: x) = 1; function int: f(int: x) = 2;";
    assert_chosen(enums, "[f(e)]", "[2]");
    let mixed = "function var int: f(var int: x, var int: y) = 1; function var int: f(int: x, var int: y) = 2;
        function var int: f(var int: x, int: y) = 3; function int: f(int: x, int: y) = 4;";
    assert_chosen(mixed, "[f(v, v), f(d, v), f(v, d), f(d, d)]", "[1, 2, 3, 4]");
    let halves = pair("tuple(? int, ? int)")
        + "function var int: f(tuple(int, var int): x) = 3; tuple(var int, var int): t = (1, v);";
    assert_chosen(&halves, "[f(t)]", "[3]");
}

#[test]
fn arguments_that_turn_out_present_choose_the_overload() {
    let overloads = |before: &str| {
        let types = ["var opt int", "var int", "opt int", "int"].into_iter().zip(1..);
        types.map(|(ty, value)| format!("function var opt int: f({before}{ty}: x) = {value};")).collect::<String>()
    };
    assert_chosen(&overloads(""), "[f(maybe), f(present), f(gone), f(o)]", "[1, 2, 3, 4]");
    let passed =
        overloads("array[int] of ") + "function var opt int: g(array[int] of var opt int: x, var int: y) = f(x);";
    assert_chosen(&passed, "[g([maybe, 1], v), g([v, 1], v), g([<>, 1], v), g([2, 1], v)]", "[1, 2, 3, 4]");
}

#[test]
fn a_call_with_a_fixed_result_keeps_its_overload() {
    let overloads = "function int: f(var int: x) = 1; function int: f(int: x) = 2;
        function var int: g(var int: x) = f(x); function var int: h(var int: x, var int: y) = g(x) + 0 * y;
        function var int: k(var int: x, var int: y) = f(x) + 0 * y;";
    assert_chosen(overloads, "[f(d), g(v), g(d), h(3, v), k(3, v)]", "[1, 1, 2, 2, 1]");
    assert_chosen("function var int: f(var int: x) = 1; function var int: f(any $T: x) = 2;", "[f(d)]", "[1]");
}

#[test]
fn predicates_reified_forms_and_annotations_are_chosen_again() {
    let model = |items: &str| format!("var 1..3: x; var int: d = 2; var bool: b :: no_output; {items}");
    let plain = "predicate p(var int: n, var int: y) = y < n; predicate p(int: n, var int: y) = y > n;";
    assert_solutions(&model(&format!("{plain} constraint p(d, x);")), &["x = 3;", "x = 3;"]);
    assert_solutions(&model(&format!("{plain} constraint b <-> p(d, x); constraint not b;")), &["x = 1;", "x = 2;"]);
    let reified = "predicate p(var int: n, var int: y) = y = n;
        predicate p_reif(var int: n, var int: y, var bool: r) = r <-> y < n;
        predicate p_reif(int: n, var int: y, var bool: r) = r <-> y > n;";
    assert_solutions(&model(&format!("{reified} constraint b xor p(d, x); constraint not b;")), &["x = 3;"]);
    let search = "function ann: order(var int: n) = indomain_min; function ann: order(int: n) = indomain_max;
        constraint b; solve :: int_search([x], input_order, order(d)) satisfy;";
    assert_eq!(all_solutions(&model(search)).unwrap(), ["x = 3;", "x = 2;", "x = 1;"]);
}

#[test]
fn arrays_are_sliced_and_indexed() {
    assert_shows("", "[|1, 2, 3|4, 5, 6|][.., 2]", "[2, 5]");
    assert_shows("", "index_set([5: 1, 2, 3][<..])", "6..7");
    assert_shows("", "[(j, i): 10 * i + j | i in 1..2, j in 0..1]", "[10, 20, 11, 21]");
    assert_solutions("array[i in 1..2] of var i..2: x;", &["x = [1, 2];", "x = [2, 2];"]);
    assert_solutions("array[int] of var 1..2: x :: output = [2, _];", &["x = [2, 1];", "x = [2, 2];"]);
}

#[test]
fn set_variables_are_compared_as_sorted_lists() {
    let model = "var set of 1..3: s; constraint {1, 2} < s /\\ s <= {2};";
    assert_solutions(model, &["s = 1..3;", "s = {1,3};", "s = 2..2;"]);
    assert_shows("", "[{1, 2} < {1, 2, 3}, {1, 3} < {1, 2}, {} < {1}, {2} < {1, 3}]", "[true, false, true, false]");
}

#[test]
fn set_search_takes_the_least_member_first() {
    let model = "var set of 1..2: s; solve :: set_search([s], input_order, indomain_min) satisfy;";
    assert_eq!(all_solutions(model).unwrap(), ["s = 1..2;", "s = 1..1;", "s = 2..2;", "s = {};"]);
}

#[test]
fn an_absent_variable_is_one_solution() {
    assert_solutions("var opt 0..1: x;", &["x = <>;", "x = 0;", "x = 1;"]);
    assert_solutions("var opt bool: x;", &["x = <>;", "x = false;", "x = true;"]);
    assert_solutions("var opt 1..2: i; var opt 5..5: y :: output = [5, 6][i];", &["i = <>; y = <>;", "i = 1; y = 5;"]);
}

#[test]
fn generators_may_depend_on_variables() {
    let model = "var 1..2: n; any: xs :: output = [i * i | i in 1..n];";
    assert_solutions(model, &["n = 1; xs = [1, <>];", "n = 2; xs = [1, 4];"]);
}

#[test]
fn tuples_and_records_hold_variables() {
    let model = "type P = record(1..2: a, bool: b); var P: p; var 1..2: i;
        constraint p = [(b: true, a: 2), (b: false, a: 3)][i]; any: q :: output = p ++ (c: i);";
    assert_solutions(model, &["p = (a: 2, b: true); i = 1; q = (a: 2, b: true, c: 1);"]);
}

#[test]
fn a_free_variable_in_a_disjunction_repeats_nothing() {
    let model = "predicate even(var int: x) = let { var 0..9: half; var bool: spare } in x = 2 * half;
        var 1..4: x; constraint even(x) \\/ x > 2;";
    assert_solutions(model, &["x = 2;", "x = 3;", "x = 4;"]);
    assert_solutions(&model.replace("even(x) \\/ x > 2", "1 < even(x) + (x > 2)"), &["x = 4;"]);
    let either = "predicate either(var bool: a, var bool: b) = not a -> b;";
    assert_solutions(&(model.replace("even(x) \\/ x > 2", "either(even(x), false)") + either), &["x = 2;", "x = 4;"]);
    assert_refused(&model.replace("even(x) \\/ x > 2", "1 > even(x) + (x > 2)"), &["free variable `half`"]);
    assert_refused(&model.replace("even(x) \\/", "not even(x) \\/"), &["free variable `half`", "in `even`"]);
}

#[test]
fn a_reified_form_may_call_its_own_predicate() {
    let model = "predicate big(var int: x) = x > 1; predicate big_reif(var int: x, var bool: b) = b <-> big(x);";
    assert_solutions(&format!("{model} var 1..2: x; constraint not big(x);"), &["x = 1;"]);
}

#[test]
fn unbounded_integers_take_the_bounds_of_their_equations() {
    assert_shows("var 1..3: x; var int: y; constraint y = 2 * x + 1 /\\ assert(ub(y) = 7, \"\") /\\ y > 6;", "y", "7");
}

#[test]
fn floats_over_integer_variables_are_exact() {
    assert_solutions("var 1..9: x; constraint 0.1 * x <= 0.3 /\\ ceil(x / 2) = 2;", &["x = 3;"]);
    assert_solutions("var -3..3: x; constraint round(x / 2) = -2 \\/ [0.5, 0.25][x] < 0.3;", &["x = -3;", "x = 2;"]);
}

#[test]
fn the_output_follows_its_annotations_and_sections() {
    assert_solutions(
        "var 1..1: a :: no_output; var 2..2: b; int: c :: output = 3; var int: d = 4;",
        &["b = 2; c = 3;"],
    );
    assert_solutions("var 1..2: a; int: c :: output_only :: add_to_output = 2 * a;", &["c = 2;", "c = 4;"]);
    assert_solutions(r#"output :: "s" ["b"]; output ["a"]; output :: "s" ["c"];"#, &["bca"]);
    let mut options = SolveOptions::default();
    (options.output_mode, options.output_objective) = (OutputMode::Dzn, true);
    assert_eq!(
        solve("var 1..3: x; solve maximize 2 * x; output [\"no\"];", &options).unwrap(),
        ["x = 3; _objective = 6;"]
    );
}

#[test]
fn several_type_errors_are_reported_at_once() {
    let model = "int: count_a = \"a\";\nvar 1..2: x;\nconstraint x + [1] > 2;\nconstraint cont_a > 1;";
    assert_snapshot!(refusals(&[model]));
}

#[test]
fn an_error_names_the_calls_that_led_to_it() {
    let model = "function int: inner(int: n) = assert(n > 0, \"n is \\(n)\", n);\n\
        function int: outer(int: n) = inner(n - 1);\nint: k = outer(1);";
    assert_snapshot!(refusals(&[model]));
}

#[test]
fn faulty_data_is_an_error() {
    let models = [
        "int: n; var 1..n: x;",
        "1..3: n = 4;",
        "array[0..1] of int: a = [1, 2];",
        "int: n = [1, 2][3];",
        "int: n = 1; n = 2;",
        "int: n = 9223372036854775806 + 5;",
    ];
    assert_snapshot!(refusals(&models));
}

#[test]
fn what_would_never_end_is_refused() {
    let models = [
        "int: a = b; int: b = a;",
        "any: a = b; any: b = a;",
        "enum A = F(B); enum B = G(A);",
        "type T = tuple(T); T: t;",
        "function int: f($T: x) = f((x,)); int: a = f(0);",
        "array[1..1000000, 1..1000000] of var bool: x;",
        "array[int] of int: a = [i | i in 1..1000000000000];",
        "constraint forall(i in 1..infinity)(i > 0);",
    ];
    assert_snapshot!(refusals(&models));
    // Where the stack runs out depends on the build.
    assert_refused("function int: f(int: n) = f(n + 1); int: a = f(0);", &["too deep"]);
}

#[test]
fn set_search_follows_its_selection_and_choice() {
    let first_two = |orders: &str| {
        let model = format!(
            "var set of 1..3: s; var set of 2..3: t; constraint card(s) + card(t) = 1;
             solve :: set_search([s, t], {orders}) satisfy; output [show([s, t])];"
        );
        let solutions = all_solutions(&model).unwrap();
        assert_eq!(solutions.len(), 5);
        solutions[..2].join(" ")
    };
    assert_eq!(first_two("first_fail, indomain_min"), "[{}, 2..2] [{}, 3..3]");
    assert_eq!(first_two("anti_first_fail, indomain_max"), "[3..3, {}] [2..2, {}]");
    assert_eq!(first_two("input_order, indomain_median"), "[2..2, {}] [1..1, {}]");
    assert_eq!(first_two("smallest, outdomain_min"), "[{}, 3..3] [3..3, {}]");
}

#[test]
fn a_linear_equation_marked_domain_makes_holes() {
    let first = |annotation: &str| {
        let model = format!(
            "var {{0, 4}}: x; var {{0, 4}}: y; var 0..8: z; var 1..4: w; constraint (x + y = z) {annotation};
             solve :: int_search([z, w], anti_first_fail, indomain_min) satisfy; output [show([z, w])];"
        );
        all_solutions(&model).unwrap()[..2].join(" ")
    };
    assert_eq!(first(""), "[0, 1] [0, 2]");
    assert_eq!(first(":: domain"), "[0, 1] [4, 1]");
    assert_eq!(first(":: domain_propagation"), "[0, 1] [4, 1]");
    let model = "var 1..3: x; var 1..3: y; var 1..9: z; constraint (x + y = z) :: domain;";
    assert!(Program::new().text("model.mzn", model).to_flatzinc().unwrap().text.contains(") :: domain;"));
}

#[test]
fn a_variable_with_an_assignment_item_is_shown() {
    assert_solutions("array[1..2] of var 1..2: x; x = [1, _]; var int: y = x[2];", &["x = [1, 1];", "x = [1, 2];"]);
}

#[test]
fn a_variable_of_a_let_can_be_shown() {
    let model = "predicate p() = let { var 1..2: y :: output; } in true;\nconstraint p();";
    assert_solutions(model, &["'y@1.23-43|p@2.12-14' = 1;", "'y@1.23-43|p@2.12-14' = 2;"]);
    let model = "constraint forall(i in 1..2)(let { var i..i: y :: output; } in true);";
    assert_solutions(model, &["'y@1.36-56' = 1; 'y@1.36-56|2' = 2;"]);
}

#[test]
fn a_let_that_may_fail_is_not_fixed() {
    assert_solutions("var 1..3: x; constraint bool2int(let { var 2..2: y = x } in true) = 0;", &["x = 1;", "x = 3;"]);
}

#[test]
fn the_parts_of_a_concatenation_keep_their_context() {
    let model = "var 1..3: x; constraint forall([let { var 1..3: y } in x < y] ++ [x > 1]);";
    assert_solutions(model, &["x = 2;"]);
    assert_solutions("var 1..3: x; constraint not exists([x = 1] ++ [x = i | i in 3..4]);", &["x = 2;"]);
}

#[test]
fn an_anonymous_case_lies_in_its_enum() {
    assert_solutions("enum E = {A, B}; any: x :: output = [A, _];", &["x = [A, A];", "x = [A, B];"]);
}

#[test]
fn a_float_with_a_few_values_is_solved() {
    assert_solutions("var {0.1, 1.5, 2.25}: f; constraint f < 2;", &["f = 0.1;", "f = 1.5;"]);
    assert_solutions("var opt {0.0, 1.2}: f;", &["f = <>;", "f = 0.0;", "f = 1.2;"]);
}

#[test]
fn the_extremes_of_fixed_optional_values_are_fixed() {
    let model = "int: a :: output = min([<>, 4, 2]); opt int: b :: output = max_weak([<>]);";
    assert_solutions(model, &["a = 2; b = <>;"]);
    assert_solutions("var 1..1: x; bool: b :: output = occurs(x);", &["x = 1; b = true;"]);
}

#[test]
fn what_a_call_sends_to_a_section_keeps_its_place_among_the_output_items() {
    assert_solutions(r#"output ["b"]; constraint output_to_section("default", "a");"#, &["ba"]);
}

#[test]
fn slices_and_conditionals_have_functions() {
    let matrix = "array[0..1, 1..3] of int: m = array2d(0..1, 1..3, 1..6);";
    assert_shows(matrix, "slice_1d(m, [1..1, 2..3], 5..6)[6]", "6");
    assert_shows(matrix, "slice_2d(m, [0..1, {1, 3}], 1..2, 1..2)", "[1, 3, 4, 6]");
    let model = "var bool: b; var opt 1..2: y; constraint if_then_else([b, true], [<>, 2], y);";
    assert_solutions(model, &["b = true; y = <>;", "b = false; y = 2;"]);
}

#[test]
fn a_model_knows_its_file_and_may_include_fzn_files() {
    assert_solutions("output [file_path()];", &[""]);
    let folder = Folder::with(&[("where.mzn", "output [file_path()];")]);
    let path = folder.path("where.mzn").canonicalize().unwrap();
    assert_eq!(folder.clpzinc(&["solve", "where.mzn"]).solutions(), [path.to_str().unwrap()]);
    let model = r#"include "fzn_all_different_int.mzn"; var 1..2: x; constraint fzn_all_different_int([x, 1]);"#;
    assert_solutions(model, &["x = 2;"]);
}

#[test]
fn the_seed_decides_the_random_functions() {
    let draw = |seed| {
        let mut options = SolveOptions::default();
        options.seed = seed;
        solve("int: n :: output = uniform(1, 1000000000);", &options).unwrap()
    };
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn flatzinc_shows_sets_and_optional_values() {
    let model = "var set of 1..2: s; var opt 3..3: x; constraint s = {2} <-> occurs(x); constraint card(s) = 1;";
    let folder = Folder::with(&[("model.fzn", &Program::new().text("model.mzn", model).to_flatzinc().unwrap().text)]);
    let run = folder.clpzinc(&["solve", "-a", "model.fzn"]);
    let solutions: Vec<String> = run.sorted_solutions().iter().map(|text| text.trim().replace('\n', " ")).collect();
    assert_eq!(
        solutions,
        ["q_x_value = 0; q_x_occurs = false; s = 1..1;", "q_x_value = 3; q_x_occurs = true; s = 2..2;"]
    );
}

#[test]
fn an_array_of_three_dimensions_can_be_written_empty() {
    assert_shows("array[1..0, 1..0, 1..0] of int: a = [| | | |];", "length(a)", "0");
}

#[test]
fn an_assignment_may_have_two_equals_signs() {
    assert_shows("int: n; n == 3;", "n", "3");
}

#[test]
fn an_array_literal_with_blanks_is_shown() {
    let shown = |declaration: &str| all_solutions(&format!("{declaration}; var 0..0: z;")).unwrap().concat();
    assert_eq!(shown("array[1..2] of var 1..1: x = [1, _]"), "x = [1, 1]; z = 0;");
    assert_eq!(shown("array[1..2] of var 1..1: x = [1, _] :: domain"), "x = [1, 1]; z = 0;");
    assert_eq!(shown("array[1..1, 1..2] of var 1..1: x = [| 1, _ |]"), "x =  [| 1, 1  |]; z = 0;");
    assert_eq!(
        shown("array[1..1, 1..1, 1..2] of var 1..1: x = [| | 1, _ | |]"),
        "x = array3d(1..1, 1..1, 1..2, [1, 1]); z = 0;"
    );
    for hidden in [":: no_output = [1, _]", "= [1, z + 1]", "= array1d(1..2, [1, _])", "= [1: 1, 2: _]"] {
        assert_eq!(shown(&format!("array[1..2] of var 1..1: x {hidden}")), "z = 0;");
    }
    assert_eq!(shown("array[1..1, 1..1, 1..2] of var 1..1: x = array3d(1..1, 1..1, 1..2, [1, _])"), "z = 0;");
}

#[test]
fn an_annotation_may_get_its_value_from_an_assignment() {
    let model = "var 1..2: x; annotation search; annotation choice; solve :: search satisfy;
        search = int_search([x], input_order, choice); choice = indomain_max;";
    assert_eq!(all_solutions(model).unwrap(), ["x = 2;", "x = 1;"]);
    assert_refused(&format!("{model} choice = indomain_min;"), &["`choice` is given a value twice"]);
    assert_refused("annotation choice; choice = 3;", &["expected `ann`, found `int`"]);
    assert_refused("annotation choice(int: n); choice = domain;", &["does not declare it"]);
}

#[test]
fn a_local_hides_others_only_within_its_scope() {
    assert_shows(
        "int: a = 1;",
        "let { int: a = 2 } in [let { int: a = 3 } in a, a, sum(a in 4..4)(a), a]",
        "[3, 2, 4, 2]",
    );
    assert_shows("int: a = 1; function int: f(1..a: b, int: a, int: c = a) = a + c;", "f(1, 5)", "6");
    assert_refused("int: n = let { int: a = 1; int: b = let { int: a = 2 } in a; int: a = 3 } in a;", &["twice"]);
    let chain: String = (1..=50_000).map(|number| format!("int: a{number} = a{} + a0;", number - 1)).collect();
    assert_shows("", &format!("let {{ int: a0 = 1; {chain} }} in a50000"), "50001");
}

#[test]
fn the_data_can_be_shown_as_json() {
    let model = "enum E; int: n; int: own = 1; array[E] of bool: 'a b'; output outputJSONParameters();
        E = {A}; n = own + 1; 'a b' = [true];";
    assert_solutions(model, &[r#"{   "E" : {"set":[{"e":"A"}]},   "n" : 2,   "a b" : [true] }"#]);
}

#[test]
fn a_library_parameter_answers_to_its_former_name_too() {
    assert_shows("", "[product(xs: [2, 3]), product(x: [2, 4]), arg_max(x: [1, 7, 2])]", "[6, 8, 2]");
    assert_solutions("var 1..3: v; constraint int_lt(b: 2, a: v);", &["v = 1;"]);
    assert!(all_solutions("int: n = product(factors: [2, 3]);").is_err());
}
