//! What an include puts in sight.

use super::{outcome, shown};
use crate::support::Folder;

fn count(model: &str) -> usize {
    Folder::with(&[("m.mzn", model)]).clpzinc(&["solve", "m.mzn", "-a", "--non-unique"]).solutions().len()
}

#[test]
fn a_models_own_function_goes_before_a_global_that_it_did_not_include() {
    let pair = "array[1..2] of var 1..3: a;";
    let own = "predicate strictly_increasing(array[int] of var opt int: x) = x[1] + 1 < x[2];";
    for (include, expected) in
        [("increasing", 1), ("strictly_increasing", 3), ("strictly_decreasing", 3), ("globals", 3)]
    {
        let model = format!("include \"{include}.mzn\"; {pair} {own} constraint strictly_increasing(a);");
        assert_eq!(count(&model), expected, "{include}");
    }
    // A goal loads a global without an include.
    assert_eq!(count(&format!("{pair} {own} :- strictly_increasing(a).")), 1);
    // Where none of its own fits, and within the library, the global is still there.
    let other = "include \"increasing.mzn\"; predicate strictly_increasing(string: s) = false;";
    assert_eq!(count(&format!("{other} {pair} constraint strictly_increasing(a);")), 3);
    let inner = "include \"lex2.mzn\"; predicate lex_chain_lesseq(array[int, int] of var opt int: x) = false;";
    assert_eq!(count(&format!("{inner} array[1..2, 1..1] of var 1..2: m; constraint lex2(m);")), 3);
}

#[test]
fn gecodes_file_can_be_included() {
    let model = "include \"gecode.mzn\"; array[1..2] of var 1..2: x; output [show(x)];
        solve :: int_search(x, afc_size_max, indomain_max) satisfy;";
    assert_eq!(shown(model, &[]), "[2, 2]");
    let run =
        outcome("include \"gecode.mzn\"; var 1..1: x; solve :: int_default_search(random, indomain_min) satisfy;", &[]);
    assert_eq!((run.solutions(), run.err.contains("`int_default_search`, and ignores")), (vec!["x = 1;"], true));
    for (declarations, call, expected) in [
        ("array[1..4] of var 1..2: x", "among_seq(x, {1}, 2, 1, 1)", 2),
        ("array[0..2] of var 0..2: x", "circuit_cost([0, 1, 5, 5, 0, 1, 1, 5, 0], x, 3)", 1),
        ("array[1..3] of var 1..3: x", "circuit_cost_array([0, 1, 5, 5, 0, 2, 3, 5, 0], x, [1, 2, 3], 6)", 1),
        ("var set of 1..3: x", "gecode_array_set_element_intersect(x, [{1, 2}, {2, 3}, {2}], {2})", 5),
        ("var set of 1..2: x", "gecode_array_set_element_intersect_in(x, [{1, 2}, {2}], {1, 2}, {1, 2})", 2),
        ("var set of 1..3: x", "gecode_array_set_element_partition(x, [{1}, {2}, {1, 2}], {1, 2})", 2),
        ("array[1..2] of var 0..2: x", "gecode_schedule_unary(x, [2, 1])", 4),
        ("array[1..2] of var bool: m", "gecode_schedule_unary_optional([0, 0], [1, 1], m)", 3),
        ("array[1..2] of var bool: m", "gecode_schedule_cumulative_optional([0, 0], [1, 1], [2, 3], m, 2)", 2),
    ] {
        assert_eq!(count(&format!("include \"gecode.mzn\"; {declarations}; constraint {call};")), expected, "{call}");
    }
}

#[test]
fn the_experimental_and_internal_files_can_be_included() {
    let model = "include \"experimental/all.mzn\"; include \"experimental.mzn\"; include \"redefinitions.mzn\";
        var 1..3: x; constraint assume([x > 1]); solve :: goal_hierarchy([int_min_goal(x)]) satisfy;";
    assert_eq!(count(model), 2);
}
