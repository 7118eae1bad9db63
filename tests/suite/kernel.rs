//! Flat models on the kernel: views, matrices, consistency, the range of integers, learning and free search.

use crate::support::{Folder, Run};

fn solve(model: &str, flags: &[&str]) -> Run {
    Folder::with(&[("model.clpzinc", model)]).clpzinc(&[&["solve", "model.clpzinc"], flags].concat())
}

fn statistic(run: &Run, name: &str) -> u64 {
    let line = run.out.lines().find_map(|line| line.strip_prefix(&format!("%%%mzn-stat: {name}=")));
    line.unwrap_or_else(|| panic!("no {name} in {}{}", run.out, run.err)).parse().unwrap()
}

#[test]
fn variables_that_are_images_of_each_other_keep_their_own_domains() {
    let model = r#"
        var 0..9: a; var {1, 2, 4, 7, 8}: b; var -20..20: c; var 3..3: fixed;
        constraint b = a + 1 /\ c = 10 - 3 * b /\ a + fixed = b + 2 /\ c != 4;
        output ["\(a) \(b) \(c)"];"#;
    assert_eq!(solve(model, &["-a"]).sorted_solutions(), ["0 1 7", "3 4 -2", "6 7 -11", "7 8 -14"]);
}

#[test]
fn a_choice_that_mirrors_a_variable_takes_no_variable_of_its_own() {
    let model = |goal: &str| format!("var 0..9: x; output [show(x)];\n:- {goal}.");
    let mirrored = solve(&model("(x = 2 ; x = 3 ; x = 4)"), &["-a", "-s"]);
    assert_eq!((statistic(&mirrored, "solutions"), statistic(&mirrored, "variables")), (3, 1));
    assert_eq!(solve(&model("(x = 2 ; x = 3 ; x = 4)"), &["-a"]).solutions(), ["2", "3", "4"]);
    assert_eq!(solve(&model("(x = 2 ; x = 3 ; x > 7)"), &["-a"]).solutions(), ["2", "3", "8", "9"]);
}

#[test]
fn an_access_to_a_matrix_reads_the_right_entries() {
    let model = r#"
        array[2..4, -1..1] of int: m = array2d(2..4, -1..1, [5, 1, 9, 3, 7, 2, 8, 4, 6]);
        var 0..6: i; var -3..3: j; var 0..1: k;
        constraint m[i, j] + m[6 - i, -j] + k = 12;
        output ["\(i) \(j) \(k)"];"#;
    assert_eq!(solve(model, &["-a"]).sorted_solutions(), ["2 -1 1", "4 1 1"]);
}

#[test]
fn a_consistency_annotation_sets_the_strength_of_all_different() {
    let nodes = |annotation: &str| {
        let model = format!(
            r#"include "alldifferent.mzn"; array[1..4] of var {{1, 3, 5}}: x;
            constraint alldifferent(x) :: {annotation};"#
        );
        statistic(&solve(&model, &["-s"]), "nodes")
    };
    assert!(nodes("domain_propagation") <= 1);
    assert!(nodes("value_propagation") > 1);
}

#[test]
fn unbounded_integers_reach_far_and_never_wrap() {
    let model = r#"var int: x; var int: y; constraint x = 3000000000 /\ y = x * 1000000000 + 7; output [show(y)];"#;
    assert_eq!(solve(model, &[]).solutions(), ["3000000000000000007"]);
    let cycle = solve("var int: x; var int: y; constraint x < y /\\ y < x;", &[]);
    assert!(cycle.out.contains("UNSATISFIABLE"), "{}", cycle.out);
    solve("var 0..9000000000000000000: x;", &[]).assert_refused(&["9000000000000000000", "range"]);
}

#[test]
fn learning_skips_the_choices_that_a_conflict_does_not_involve() {
    let model = "
        array[1..12] of var bool: idle; array[1..4] of var 1..3: pigeon;
        constraint forall(i, j in 1..4 where i < j)(pigeon[i] != pigeon[j]);
        solve :: seq_search([bool_search(idle, input_order, indomain_min), int_search(pigeon, input_order, indomain_min)])
            satisfy;";
    let failures = |flags: &[&str]| statistic(&solve(model, &[&["-s"], flags].concat()), "failures");
    assert_eq!(failures(&["--learning", "off"]), 6 << 12);
    assert!(failures(&["--learning", "on"]) < 50);
    assert!(failures(&[]) < 400 && failures(&["-f"]) < 400);
    solve(model, &["--learning", "on", "--restoration", "copying"]).assert_refused(&["learning", "trailing"]);
}

#[test]
fn free_search_lists_each_solution_once() {
    let model = "
        array[1..8] of var 1..8: q;
        constraint forall(i, j in 1..8 where i < j)(q[i] != q[j] /\\ abs(q[i] - q[j]) != j - i);
        solve :: int_search(q, input_order, indomain_min) :: restart_constant(2) satisfy;";
    for learning in ["on", "off"] {
        assert_eq!(solve(model, &["-a", "--non-unique", "-f", "--learning", learning]).solutions().len(), 92);
    }
}

#[test]
fn free_search_leaves_a_strategy_that_reads_domains_alone() {
    let run = solve("var 3..9: x; output [show(x)];\n:- Top = max(x), x = Top.", &["-a", "-f"]);
    assert!(run.out.starts_with("9\n----------\n=========="), "{}{}", run.out, run.err);
    assert!(run.err.contains("free search is not used"), "{}", run.err);
}
