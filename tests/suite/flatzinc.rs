//! FlatZinc in and out, and the bundled solver as one of MiniZinc's.

use crate::support::{Folder, GECODE, Run, has_minizinc, has_tool, sized};

/// Each builtin with arguments over the variables of `declarations`, and what it means.
const BUILTINS: &[(&str, &str, &str)] = &[
    ("int_eq", "x, y", "x = y"),
    ("int_ne", "x, y", "x != y"),
    ("int_le", "x, y", "x <= y"),
    ("int_lt", "x, 1", "x < 1"),
    ("int_lin_eq", "[2, -1], [x, y], 1", "2 * x - y = 1"),
    ("int_lin_ne", "[2, -1], [x, y], 1", "2 * x - y != 1"),
    ("int_lin_le", "[2, -1], [x, y], 1", "2 * x - y <= 1"),
    ("int_abs", "x, y", "abs(x) = y"),
    ("int_plus", "x, y, z", "x + y = z"),
    ("int_times", "x, y, z", "x * y = z"),
    ("int_div", "x, y, z", "x div y = z"),
    ("int_mod", "x, y, z", "x mod y = z"),
    ("int_min", "x, y, z", "min(x, y) = z"),
    ("int_max", "x, y, z", "max(x, y) = z"),
    ("int_pow", "x, 2, z", "x * x = z"),
    ("int_pow_fixed", "x, 3, z", "x * x * x = z"),
    ("array_int_minimum", "z, [x, y]", "min(x, y) = z"),
    ("array_int_maximum", "z, [x, y]", "max(x, y) = z"),
    ("array_int_element", "x, [2, -1], z", "[2, -1][x] = z"),
    ("array_var_int_element", "x, [y, 0], z", "[y, 0][x] = z"),
    ("array_bool_element", "x, [true, false], a", "x in 1..2 /\\ (a <-> x = 1)"),
    ("array_var_bool_element", "x, [true, b], a", "x in 1..2 /\\ (a <-> x = 1 \\/ b)"),
    ("array_set_element", "x, [{1}, 1..2], s", "[{1}, 1..2][x] = s"),
    ("array_var_set_element", "x, [{1}, t], s", "[{1}, t][x] = s"),
    ("bool2int", "a, x", "bool2int(a) = x"),
    ("bool_eq", "a, b", "a = b"),
    ("bool_not", "a, b", "a != b"),
    ("bool_le", "a, b", "a -> b"),
    ("bool_lt", "a, b", "not a /\\ b"),
    ("bool_xor", "a, b", "a xor b"),
    ("bool_xor", "a, b, c", "(a xor b) = c"),
    ("bool_and", "a, b, c", "(a /\\ b) = c"),
    ("bool_or", "a, b, c", "(a \\/ b) = c"),
    ("bool_clause", "[a], [b, c]", "b /\\ c -> a"),
    ("bool_lin_eq", "[2, -1], [a, b], x", "2 * a - b = x"),
    ("bool_lin_le", "[2, -1], [a, b], 0", "2 * a - b <= 0"),
    ("array_bool_and", "[a, b], c", "(a /\\ b) = c"),
    ("array_bool_or", "[a, b], c", "(a \\/ b) = c"),
    ("array_bool_xor", "[a, b, c]", "a xor b xor c"),
    ("set_in", "x, {-1, 1}", "abs(x) = 1"),
    ("set_in", "x, s", "x in s"),
    ("set_card", "s, x", "card(s) = x"),
    ("set_eq", "s, t", "s = t"),
    ("set_ne", "s, t", "s != t"),
    ("set_le", "s, t", "s <= t"),
    ("set_lt", "s, t", "s < t"),
    ("set_subset", "s, t", "s subset t"),
    ("set_superset", "s, t", "s superset t"),
    ("set_union", "s, {1}, t", "s union {1} = t"),
    ("set_intersect", "s, {1}, t", "s intersect {1} = t"),
    ("set_diff", "s, {1}, t", "s diff {1} = t"),
    ("set_symdiff", "s, {1}, t", "s symdiff {1} = t"),
];

/// Declares the variables that `arguments` use, and `r` and `q`.
fn declarations(arguments: &str, annotation: &str) -> String {
    let kinds = [("xyz", "-2..2"), ("abcrq", "bool"), ("st", "set of 1..2")];
    let is_used = |name: &char| {
        matches!(name, 'r' | 'q') || arguments.split([',', ' ', '[', ']']).any(|word| word == name.to_string())
    };
    let declare = |(names, kind): (&'static str, &'static str)| {
        names.chars().filter(is_used).map(move |name| format!("var {kind}: {name}{annotation};\n"))
    };
    kinds.into_iter().flat_map(declare).collect()
}

#[test]
fn every_builtin_means_what_it_should_in_every_form() {
    let folder = Folder::with(&[]);
    let solve = |file: &str, text: String| {
        folder.write(file, text);
        folder.clpzinc(&["solve", file, "-a"])
    };
    for (name, arguments, meaning) in BUILTINS {
        let flat =
            |constraints: String| format!("{}{constraints}\nsolve satisfy;", declarations(arguments, " :: output_var"));
        let model = format!("{}constraint (r <-> ({meaning})) /\\ (q -> r);", declarations(arguments, ""));
        let model = solve("m.mzn", model);
        let mut expected = model.sorted_solutions();
        let reified = solve(
            "m.fzn",
            flat(format!("constraint {name}_reif({arguments}, r); constraint {name}_imp({arguments}, q);")),
        );
        assert_eq!(reified.sorted_solutions(), expected, "{name}, reified");
        expected.retain(|solution| solution.contains("q = true"));
        let plain = solve("m.fzn", flat(format!("constraint {name}({arguments}); constraint bool_and(r, q, true);")));
        assert_eq!(plain.sorted_solutions(), expected, "{name}");
        assert!(!expected.is_empty(), "{name}");
    }
    // Where the plain form ends in a Boolean result, the control of the `_imp` form may stand in its place.
    let constraints = "constraint bool_and_imp(a, b, r); constraint array_bool_or_imp([a, b], q);";
    let flat = solve("m.fzn", format!("{}{constraints}", declarations("a, b", " :: output_var")));
    let model = solve("m.mzn", format!("{}constraint (r -> a /\\ b) /\\ (q -> a \\/ b);", declarations("a, b", "")));
    assert_eq!(flat.sorted_solutions(), model.sorted_solutions());
}

#[test]
fn the_output_is_in_flatzincs_format() {
    let model = "predicate unused(var int: x);
        array [1..2] of int: weights = [1, -1];
        var 1..3: x :: output_var :: odd_hint; var 1..3: X_1 :: var_is_introduced :: is_defined_var;
        var set of 1..2: s :: output_var = 1..2;
        array [1..2] of var int: grid :: output_array([0..0, 1..2]) = [X_1, 7];
        constraint int_lin_eq(weights, [x, X_1], 1) :: defines_var(X_1) :: domain;
        solve :: int_search([x], input_order, indomain_min, complete) maximize x;";
    let folder = Folder::with(&[("m.FZN", model), ("float.fzn", "var 0.0..1.5: f :: output_var; solve maximize f;")]);
    let run = folder.clpzinc(&["solve", "m.FZN"]);
    assert_eq!(run.answer(), "x = 3;\ns = 1..2;\ngrid = array2d(0..0, 1..2, [2, 7]);\n----------\n==========\n");
    assert!(run.err.contains("`odd_hint` has no effect") && run.err.matches("Warning").count() == 1, "{}", run.err);
    folder.clpzinc(&["solve", "m.FZN", "-D", "n=1"]).assert_refused(&["takes no other"]);
    assert_eq!(folder.clpzinc(&["solve", "float.fzn"]).solutions(), ["f = 1.5;"]);
}

/// Between them they reach every kind of flat constraint but the globals.
const MODELS: &[&str] = &[
    "var -3..3: x; var -3..3: y; constraint x * y > 1 \\/ x div y = -1 \\/ abs(x) = y mod 2;",
    "var {-2, 0, 1, 3}: x; var 0..3: y; var bool: b; constraint b <-> x + 2 * y >= 3; constraint not b <-> x != y \\/ y = 0;",
    "array[0..2] of var bool: b; var 0..4: x; constraint xorall(b) /\\ (x > 2 -> b[0] xor b[1]) /\\ sum(b) <= x;",
    "array[-1..1] of var 0..2: a; var -2..2: x; constraint a[x] = max(a) - min(a[0], 1) /\\ [3, 1, 2][a[1]] > 1;",
    "var int: x; var 0..1: y; constraint x > -3 /\\ x < 3 /\\ (y = 1 <-> x in -100000..-1 union 2..100000);",
    "var 0..3: x; var 0..9: y; var bool: b; constraint y = if b then pow(x, 2) else x endif /\\ (b -> x in {1, 3});",
    "var 1..2: x; var bool: b; constraint b /\\ x = 2;",
    "var 1..2: x; constraint x > 2;",
];

#[test]
fn written_flatzinc_has_the_models_solutions() {
    let has_gecode = has_tool("fzn-gecode", &["-help"]);
    // Solvers differ in the order of the lines and in how they write an array.
    let values = |run: &Run| {
        let value = |line: &str| {
            let (name, value) = line.split_once(" = ").unwrap();
            let elements = value.rsplit('[').next().unwrap().trim_end_matches([';', ')', ']']).split(", ");
            format!("{name} {:?}", elements.map(|element| element.rsplit(": ").next().unwrap()).collect::<Vec<_>>())
        };
        let solutions = run.solutions().into_iter().map(|solution| solution.lines().map(value).collect());
        let mut solutions: Vec<std::collections::BTreeSet<String>> = solutions.collect();
        solutions.sort();
        solutions
    };
    for model in MODELS {
        let folder = Folder::with(&[("m.mzn", model)]);
        let expected = values(&folder.clpzinc(&["solve", "m.mzn", "-a"]));
        folder.clpzinc(&["compile", "m.mzn", "--emit", "fzn", "-o", "m.fzn"]).answer();
        assert_eq!(values(&folder.clpzinc(&["solve", "m.fzn", "-a"])), expected, "{}", folder.read("m.fzn"));
        if has_gecode {
            assert_eq!(values(&folder.run("fzn-gecode", &["-a", "m.fzn"])), expected, "{}", folder.read("m.fzn"));
        }
    }
}

/// Goals with indexicals, state and combinators.
const GOALS: &[&str] = &[
    "dichotomy(x, 0, 5), (y = max(y) ; y = min(y))",
    "domain(V, 0, 5), (x = 3, store(kept, x), fail ; retrieve(kept, V), y = V - 1, x = 5)",
    "once(labeling(x, 2, 5)), labeling(y, 0, 5)",
    "once(labeling(x, 2, 5)), x > 2 ; x = 1, y = 0",
    "lds(labeling_list([x, y], 0, 5), 2)",
    "portfolio([limit(solutions < 2, labeling_list([x, y], 0, 5)), (x = 5, y = 4)])",
    "bab(y, (labeling(x, 5, 5), (y = 3 ; y = 4 ; y = 1)))",
];
const PAIR: &str = "include \"alldifferent.mzn\"; var 0..5: x; var 0..5: y; constraint alldifferent([x, y]);";

#[test]
fn a_goal_survives_the_way_through_flatzinc() {
    let folder = Folder::with(&[("m.mzn", PAIR)]);
    for goal in GOALS {
        folder.clpzinc(&["compile", "m.mzn", "--goal", goal, "--emit", "fzn", "-o", "m.fzn"]).answer();
        let direct = folder.clpzinc(&["solve", "m.mzn", "--goal", goal, "-a", "--non-unique"]);
        assert_eq!(folder.clpzinc(&["solve", "m.fzn", "-a"]).answer(), direct.answer(), "{goal}");
    }
}

fn with_solver_installed(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(files);
    folder.clpzinc(&["install-solver", "--dir", "solvers"]).answer();
    folder
}

fn minizinc(folder: &Folder, arguments: &[&str]) -> Run {
    let mut command = folder.command("minizinc", &[&["--solver", "clpzinc"], arguments].concat());
    Run::of(command.env("MZN_SOLVER_PATH", folder.path("solvers")))
}

#[test]
fn minizinc_runs_compiled_goals_on_the_installed_solver() {
    if !has_minizinc() {
        return;
    }
    let folder = with_solver_installed(&[("m.mzn", PAIR)]);
    for goal in GOALS {
        folder.clpzinc(&["compile", "m.mzn", "--goal", goal, "-o", "compiled.mzn"]).answer();
        let direct = folder.clpzinc(&["solve", "m.mzn", "--goal", goal, "-a"]);
        assert_eq!(minizinc(&folder, &["compiled.mzn", "-a"]).answer(), direct.answer(), "{goal}");
    }
}

#[test]
fn the_solver_library_keeps_the_meaning_of_each_global() {
    if !has_minizinc() {
        return;
    }
    let folder = with_solver_installed(&[]);
    let calls = [
        "alldifferent(x)",
        "alldifferent_except_0(x)",
        "alldifferent_except(x, {2})",
        "circuit(x)",
        "subcircuit(x)",
        "inverse(x, array1d(0..2, [x[1], x[0], x[2]]))",
        "cumulative([x[0], x[1]], [2, x[2]], [1, 2], 2) /\\ cumulative(array1d(x), [2, 1, 1], [1, 1, 1], 2)",
        "disjunctive([x[0], x[1]], [2, x[2]])",
        "disjunctive_strict([x[0], x[1]], [2, x[2]])",
        "diffn([x[0], x[1]], [0, x[2]], [2, 1], [1, 1])",
        "table(array1d(x), [| 0, 1, 2 | 2, 2, 0 |]) /\\ table([x[0] > 0, x[1] > 0], [| false, true | true, true |])",
        "regular([v + 1 | v in x], 2, 3, [| 1, 2, 0 | 0, 2, 1 |], 1, {2})",
        "count_eq(x, x[0], x[1])",
        "global_cardinality(x, [0, 2], [x[1], 1])",
        "global_cardinality_closed(x, [0, 2], [x[1], 1])",
        "global_cardinality(x, [0, 2], [1, 0], [2, 1])",
        "global_cardinality_closed(x, [0, 2], [1, 0], [2, 1])",
        "lex_less([x[0], x[1], 0], [x[1], x[2], 0]) /\\ lex_lesseq([v > 0 | v in x], [true, false, true])",
        "lex_lesseq([x[0], x[1], 0], [x[1], x[2], 0]) /\\ lex_less([v > 0 | v in x], [true, false, true])",
        "value_precede(2, 0, x)",
        "value_precede_chain([1, 2, 0], x)",
        "seq_precede_chain(x)",
        "bin_packing(3, array1d(x), [2, 2, 1])",
        "bin_packing_capa(array1d(0..2, [1, 2, 4]), array1d(x), [2, 2, 1])",
        "bin_packing_load(array1d(0..2, [x[0], 2, 3 - x[0]]), array1d(x), [2, 2, 1])",
        "not alldifferent(x) /\\ max(x) > min(x)",
    ];
    for call in calls.into_iter().step_by(sized(4, 1)) {
        folder.write("m.mzn", format!("include \"globals.mzn\"; array[0..2] of var 0..2: x; constraint {call};"));
        let reference = folder.run("minizinc", &[&GECODE[..], &["m.mzn", "-a"]].concat());
        assert_eq!(minizinc(&folder, &["m.mzn", "-a"]).sorted_solutions(), reference.sorted_solutions(), "{call}");
    }
}

#[test]
fn a_reified_global_loses_no_solution_under_minizinc() {
    if !has_minizinc() {
        return;
    }
    let calls = [
        "regular(x, 2, 2, [| 1, 2 | 0, 2 |], 1, {2})",
        "regular(x, 2, 2..3, array2d(1..2, 2..3, [1, 2, 0, 2]), 1, {2})",
        "regular(x, \"1* 2+\")",
        "regular_nfa(x, 2, 2, [| {1, 2}, {2} | {}, {2} |], 1, {2})",
        "regular_nfa(x, 2, 2..3, array2d(1..2, 2..3, [{1, 2}, {2}, {}, {2}]), 1, {2})",
        "cost_regular(x, 2, 2, [| 1, 2 | 0, 2 |], 1, {2}, [| 1, 0 | 0, 1 |], x[1])",
        "mdd(x, 3, [1, 2, 3], 3, [1, 2, 3], [{1}, {1, 2}, {2}], [2, 3, 0])",
        "mdd_nondet(x, 4, [1, 2, 2, 3], 5, [1, 1, 2, 3, 4], [{1}, {1, 2}, {1}, {2}, {2}], [2, 3, 4, 4, 0])",
        "cost_mdd(x, 3, [1, 2, 3], 3, [1, 2, 3], [{1}, {1, 2}, {2}], [1, 0, 1], [2, 3, 0], x[2])",
        "table(x, [| 1, 2, 3 | 0, 0, 1 |])",
        "table([v > 1 | v in x], [| true, false, true |])",
        "circuit(x)",
        "subcircuit(x)",
        "cumulative(x, [2, 2, 2], [1, 1, 1], 2)",
        "value_precede(1, 2, x)",
        "value_precede_chain([1, 2, 3], x)",
        "seq_precede_chain(x)",
    ];
    let model = format!(
        r#"include "globals.mzn"; array[1..3] of var 0..3: x; array[int] of var bool: b = [{}]; output ["\(x) \(b)"];"#,
        calls.join(", ")
    );
    let folder = with_solver_installed(&[("m.mzn", &model)]);
    let direct = folder.clpzinc(&["solve", "m.mzn", "-a"]);
    assert_eq!(direct.solutions().len(), 64);
    assert_eq!(minizinc(&folder, &["m.mzn", "-a"]).sorted_solutions(), direct.sorted_solutions());
}

#[test]
fn a_reified_automaton_rejects_values_outside_its_alphabet() {
    for name in ["fzn_regular_reif", "clpzinc_whole_regular_reif"] {
        let model = format!(
            "var 0..2: x :: output_var; var bool: b :: output_var; constraint {name}([x], 1, 1, [1], 1, {{1}}, b);"
        );
        let run = Folder::with(&[("m.fzn", &model)]).clpzinc(&["solve", "m.fzn", "-a"]);
        assert_eq!(run.sorted_solutions(), ["x = 0;\nb = false;", "x = 1;\nb = true;", "x = 2;\nb = false;"]);
    }
}

#[test]
fn an_unknown_annotation_of_the_solve_item_is_passed_over() {
    let model = "var 1..2: x :: output_var;
        solve :: tuning(3, [odd]) :: seq_search([probe(x), int_search([x], afc_max, indomain_max, complete)]) satisfy;";
    let run = Folder::with(&[("m.fzn", model)]).clpzinc(&["solve", "m.fzn", "-a"]);
    assert_eq!(run.solutions(), ["x = 2;", "x = 1;"]);
    assert!(run.err.contains("`tuning`, and ignores") && run.err.contains("`probe`, and ignores"), "{}", run.err);
}

#[test]
fn the_python_package_drives_the_installed_solver() {
    if !has_minizinc() || !has_tool("python3", &["-c", "import minizinc"]) {
        return;
    }
    let script = "
import datetime, minizinc
solver = minizinc.Solver.lookup('clpzinc')
model = minizinc.Model()
model.add_string('int: n; var 1..n: x; var set of 1..n: s; constraint s = {x};')
instance = minizinc.Instance(solver, model)
instance['n'] = 3
result = instance.solve(all_solutions=True, random_seed=1)
print(result.status.name, sorted(solution.x for solution in result.solution))
instance.add_string('solve maximize x;')
result = instance.solve(time_limit=datetime.timedelta(seconds=60))
print(result.status.name, result.objective, list(result['s']), 'nodes' in result.statistics)
";
    let folder = with_solver_installed(&[]);
    let run = Run::of(folder.command("python3", &["-c", script]).env("MZN_SOLVER_PATH", folder.path("solvers")));
    assert_eq!(run.answer(), "ALL_SOLUTIONS [1, 2, 3]\nOPTIMAL_SOLUTION 3 [3] True\n");
}
