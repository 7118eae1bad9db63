//! Flat models on the kernel: views, matrices, consistency, the range of integers, learning and free search.

use crate::support::{Folder, Run, sized};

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

fn answers(model: &str, flags: &[&str]) -> String {
    let run = solve(model, &[&["-t", "60000"], flags].concat());
    run.answer().replace("\n----------\n", " ").trim().to_owned()
}

#[test]
fn bounds_do_not_creep_round_a_cycle() {
    let cycles = [
        "a + d <= b /\\ b + d <= a",
        "a + d = b /\\ b <= a",
        "2 * a + d <= 2 * b /\\ 3 * b + d <= 3 * a",
        "max(a, c) < b /\\ b <= a",
        "min(a, c) < b /\\ b <= a /\\ b <= c",
        "[a, c][d] < b /\\ b <= a /\\ b <= c",
    ];
    for cycle in cycles {
        for learning in ["on", "off"] {
            let model = format!(
                "var 0..10^15: a; var 0..10^15: b; var 0..10^15: c; var 1..2: d; var bool: p; constraint p -> ({cycle});
                solve :: bool_search([p], input_order, indomain_max) satisfy; output [show(p)];"
            );
            assert_eq!(answers(&model, &["--learning", learning]), "false", "{cycle}");
        }
    }
}

#[test]
fn a_long_chase_that_ends_is_no_cycle() {
    // The bounds chase each other until `c` is the lesser.
    let model = "var 0..10^6: a; var 0..10^6: b; var 50000..10^6: c; constraint min(a, c) < b /\\ b <= a;
        solve :: int_search([a, b, c], input_order, indomain_min) satisfy; output [show([a, b, c])];";
    assert_eq!(answers(model, &[]), "[50001, 50001, 50000]");
}

#[test]
fn free_search_leaps_over_small_improvements() {
    let model = "var 0..10^12: a; var 0..10^12: b; constraint 3 * a + 2 * b <= 10^12;
        solve maximize 5 * a + 4 * b; output [show(5 * a + 4 * b)];";
    assert_eq!(answers(model, &[]), "2000000000000 ==========");
}

#[test]
fn neighbourhoods_lose_no_optimum() {
    let n = sized(7, 8);
    for seed in 1..=sized(1, 6) {
        let model = format!(
            "include \"all_different.mzn\"; array[1..{n}] of var 1..{n}: p; constraint all_different(p);
            var int: cost = sum(i, j in 1..{n} where i < j)((i * j * {seed} + i) mod 7 * abs(p[i] - p[j]));
            solve :: int_search(p, input_order, indomain_min) minimize cost; output [show(cost)];"
        );
        let expected = answers(&model, &["--learning", "off"]);
        for flags in [&["-f"][..], &["-f", "--learning", "off"], &["-f", "-p", "2"]] {
            assert_eq!(answers(&model, flags), expected, "{seed} {flags:?}");
        }
    }
}

#[test]
fn arguments_that_turn_out_fixed_choose_the_overload() {
    let model = "function var int: f(var int: a, var int: b) = 0; function var int: f(var int: a, int: b) = 1;
        function int: f(int: a, int: b) = 2; predicate p(var int: a) = a > 9; test p(int: a) = true;
        function var int: g(var int: a, var int: b) = f(a, b); predicate q(var int: a) = p(a);
        var 0..1: x; array[1..4] of var 0..2: r = [g(x, x), g(x, 1), g(1, x), g(1, 1)];
        constraint q(1) /\\ not q(x); output [show(r)];";
    assert_eq!(answers(model, &[]), "[0, 1, 0, 2]");
}

#[test]
fn a_lookup_in_a_generator_finds_every_match_and_no_other() {
    let model = "array[3..42] of int: p = array1d(3..42, [i * i mod 11 | i in 1..40]);
        function array[int] of int: places(set of int: s, int: v) = [j | j in s where p[j] = v];
        function array[int] of int: slowly(set of int: s, int: v) = [j | j in s where j in 3..42 /\\ p[j] + 0 = v];
        output [show(forall(s in [3..42, 5..30, 3..12 union 20..41, 0..50], v in -1..11)(places(s, v) = slowly(s, v))),
            show([j | j in 3..42 where 0 = p[j]])];";
    assert_eq!(answers(model, &[]), "true[13, 24, 35]");
}

#[test]
fn the_scout_frees_a_search_that_is_stuck() {
    // Unless there is a spare hole, both flocks are too large. The search's order tries to show it for the larger.
    let model = "var 0..1: spare; array[1..4] of var 1..4: few; array[1..20] of var 1..20: many;
        predicate fits(array[int] of var int: flock) =
            forall(i in index_set(flock))(flock[i] < length(flock) + spare /\\ forall(j in 1..i - 1)(flock[i] != flock[j]));
        constraint fits(few) /\\ fits(many);
        solve :: int_search([spare] ++ many ++ few, input_order, indomain_min) satisfy; output [show([spare] ++ few)];";
    assert_eq!(answers(model, &[]), "[1, 1, 2, 3, 4]");
}
