//! `solve --trace`, and through it the words that all views put on an edge.

use super::models::{SBDS, folder, statistic};

/// The trace of all solutions, without the numbers of the nodes.
fn trace(model: &str, flags: &[&str]) -> Vec<String> {
    let folder = folder();
    folder.write("model.clpzinc", model);
    let run = folder.clpzinc(&[&["solve", "model.clpzinc", "-a", "--trace"], flags].concat());
    run.answer();
    run.err.lines().map(|line| line[7..].to_owned()).collect()
}

#[test]
fn the_alternatives_of_a_choice_stand_at_one_level() {
    let lines = trace("var 1..9: x; var 1..2: y; :- (x = 7 ; x = 2 ; x = 5), (y = 2 ; y = 1).", &[]);
    let below = ["    y = 2: solution", "    y = 1: solution"];
    assert_eq!(lines, [&["root", "  x = 7"][..], &below, &["  x = 2"], &below, &["  x = 5"], &below].concat());
}

#[test]
fn values_that_were_read_are_filled_in() {
    let lines = trace("var 10..13: x; :- Edge = min(x) + 2, (x < Edge ; x >= Edge).", &[]);
    assert_eq!(lines[..4], ["root", "  read min(x) = 10", "  x < 12", "    x = 10: solution"]);
    assert!(lines.contains(&"  x >= 12".to_owned()), "{lines:?}");
}

#[test]
fn a_picked_variable_is_named() {
    let lines = trace("var 1..5: a; var 1..2: b; :- first_fail([a, b], X), (X = 2 ; X = 1), a = 1.", &[]);
    assert!(lines.iter().any(|line| line.starts_with("  b = 2")), "{lines:?}");
}

#[test]
fn or_nodes_that_share_a_variable_are_told_apart() {
    let model = "var 1..2: x; var 1..4: y; :- x = 1, (y = 1 ; y = 2) ; x = 2, (y = 4 ; y = 3).";
    let solutions: Vec<String> = trace(model, &[]).into_iter().filter(|line| line.ends_with("solution")).collect();
    assert_eq!(solutions, [1, 2, 4, 3].map(|value| format!("    y = {value}: solution")));
}

#[test]
fn enums_booleans_and_sets_are_shown_as_they_are_written() {
    let lines = trace("enum E = {A, B}; array[E] of var E: x; var bool: b; var set of 1..1: s;", &[]).join("\n");
    for label in ["x[A] = A", "x[B] != A", "b = false", "b = true", " 1 in s", "not (1 in s)"] {
        assert!(lines.contains(label), "no {label} in:\n{lines}");
    }
}

#[test]
fn an_annotation_in_a_branch_names_the_variables_and_not_their_copies() {
    let model = "var 1..2: x; var 1..3: y; :- x = 1, int_search([y], input_order, indomain_max, complete) ; x = 2.";
    assert_eq!(trace(model, &[])[..3], ["root", "  x = 1", "    y = 3: solution"]);
}

#[test]
fn conditions_and_members_of_sets_are_named_in_a_branch_too() {
    let search = |name: &str, list: &str| format!("{name}_search({list}, input_order, indomain_max, complete) ; true.");
    let lines = trace(&format!("var 1..2: x; var 1..2: y; :- {}", search("bool", "[x < y]")), &[]);
    assert_eq!(lines[2..4], ["    x < y: solution", "    not (x < y)"]);
    let lines = trace(&format!("array[1..1] of var set of 1..2: s; :- {}", search("set", "s")), &[]);
    assert_eq!(lines[2..5], ["    2 in s[1]", "      1 in s[1]: solution", "      not (1 in s[1]): solution"]);
}

#[test]
fn a_constraint_on_a_statistic_is_shown_as_it_is_written() {
    assert_eq!(trace("var 1..9: x; :- x < stat(depth) + 3 ; x = 9.", &[])[1], "  x < stat(depth) + 3");
}

#[test]
fn a_node_out_of_depth_first_order_names_its_parent() {
    let lines = trace("var 1..2: x; var 1..2: y;", &["--exploration", "breadth-first"]);
    assert_eq!(lines[3], "    y = 1 (under 2): solution");
}

#[test]
fn no_generated_name_is_shown_and_the_search_is_the_same() {
    let goals = [
        SBDS,
        "sbds(indomain_list(q, 1, n), square_board(q))",
        "lds(labeling_list(q, 1, n), 7)",
        "lds_waves(dichotomy_list(q, 1, n), 4)",
        "lds_waves(int_search(q, first_fail, indomain_min, complete), 2)",
        "first_fail(q, X), indomain(X, 1, n), first_fail(q, Y), int_search([Y], input_order, indomain_max, complete)",
        "portfolio([limit(stat(nodes) < 4, indomain_list(q, 1, n)), labeling_list(q, 1, n)])",
        "minimize(labeling_list(q, 1, n), q[1], 1, n)",
    ];
    for goal in goals {
        let arguments = ["solve", "queens.mzn", "-Dn=6", "-a", "-s", "--goal", goal];
        let (plain, traced) =
            (folder().clpzinc(&arguments), folder().clpzinc(&[&arguments[..], &["--trace"]].concat()));
        assert_eq!(plain.solutions(), traced.solutions(), "{goal}");
        assert_eq!(statistic(&plain, "nodes"), statistic(&traced, "nodes"), "{goal}");
        assert_eq!(traced.err.matches("solution").count(), statistic(&plain, "solutions"), "{goal}");
        assert!(traced.err.contains("q["), "{goal}");
        // A failure's constraint is quoted from the source.
        let own_words: String = traced.err.lines().filter(|line| !line.trim_start().starts_with("at ")).collect();
        for word in ["_", "Taken", "Spent", "alternative", "without a name", "…"] {
            assert!(!own_words.contains(word), "{word} under {goal}:\n{}", traced.err);
        }
    }
}
