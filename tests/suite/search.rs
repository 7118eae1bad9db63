//! Search annotations and the engine's flags, from the command line.

use crate::support::{Folder, GECODE, Run, has_minizinc};

const COMPLETE: &str = "==========\n";

fn solve(model: &str, flags: &[&str]) -> Run {
    Folder::with(&[("model.clpzinc", model)]).clpzinc(&[&["solve", "model.clpzinc", "--non-unique"], flags].concat())
}

fn queens(annotations: &str) -> String {
    format!(
        "array[1..8] of var 1..8: q;
         constraint forall(i, j in 1..8 where i < j)(q[i] != q[j] /\\ q[i] + i != q[j] + j /\\ q[i] - i != q[j] - j);
         solve {annotations} satisfy;"
    )
}

/// The best gain is 57.
fn knapsack(annotations: &str) -> String {
    format!(
        "array[1..5] of var 0..3: take;
         constraint sum(i in 1..5)([3, 4, 5, 7, 9][i] * take[i]) <= 38;
         var int: gain = sum(i in 1..5)([4, 5, 7, 10, 14][i] * take[i]);
         solve {annotations} maximize gain;
         output [show(gain)];"
    )
}

fn statistic<'r>(run: &'r Run, name: &str) -> &'r str {
    run.answer().lines().find_map(|line| line.strip_prefix(&format!("%%%mzn-stat: {name}="))).expect(name)
}

#[test]
fn trees_are_those_of_gecode() {
    if !has_minizinc() {
        return;
    }
    let variable_orders = ["input_order", "first_fail", "anti_first_fail", "smallest", "largest", "max_regret"];
    let value_orders = ["min", "max", "median", "split", "reverse_split"];
    for (round, variable_order) in variable_orders.iter().enumerate() {
        for value_order in value_orders.iter().cycle().skip(round).step_by(2).take(3) {
            let model = format!(
                "var {{-4, -3, 0, 2}}: a; var -3..0: b; var {{-2, 1, 2, 3, 5}}: c; var -1..2: d;
                 constraint a != b /\\ b != d /\\ c != d /\\ a <= c;
                 solve :: int_search([a, b, c, d], {variable_order}, indomain_{value_order}, complete) satisfy;
                 output [\"> \\(a) \\(b) \\(c) \\(d)\\n\"];"
            );
            let folder = Folder::with(&[("model.mzn", &model)]);
            let ours = folder.clpzinc(&["solve", "model.mzn", "-a", "-s"]);
            let theirs = folder.run("minizinc", &[&GECODE[..], &["model.mzn", "-a", "-s"]].concat());
            let tree = |run: &Run| {
                let solutions = run.answer().lines().filter(|line| line.starts_with('>'));
                (solutions.collect::<String>(), statistic(run, "nodes").to_owned())
            };
            assert_eq!(tree(&ours), tree(&theirs), "{variable_order} {value_order}");
        }
    }
}

#[test]
fn searches_run_in_order_and_the_rest_is_labelled_after_them() {
    let model = "var 0..1: x; var bool: p; var 0..1: y; var 0..1: z;
        solve :: seq_search([int_search([z, 7], input_order, indomain_max), bool_search([not p, true], input_order, indomain_min)]) satisfy;
        output [\"\\(z)\\(bool2int(p))\\(x)\\(y)\"];";
    let run = solve(model, &["-n", "6"]);
    assert_eq!(run.solutions(), ["1100", "1101", "1110", "1111", "1000", "1001"]);
}

#[test]
fn a_comparison_can_be_branched_on() {
    let model = "var 1..4: x; solve :: bool_search([x > 2], input_order, indomain_max) satisfy; output [show(x)];";
    assert_eq!(solve(model, &["-a"]).solutions(), ["3", "4", "1", "2"]);
}

#[test]
fn wide_and_unbounded_domains_are_not_walked_through() {
    let model = "var int: x; var 0..1000000000000: y; constraint y div 1000000 = 77; output [show([x, y])];";
    assert_eq!(solve(model, &[]).solutions(), ["[0, 77000000]"]);
}

#[test]
fn every_engine_finds_the_same_solutions_and_the_same_optimum() {
    let search = ":: int_search(q, dom_w_deg, indomain_random)";
    let plain = solve(&queens(search), &["-a"]);
    assert_eq!(plain.solutions().len(), 92);
    for restoration in ["trailing", "copying", "recomputation"] {
        for exploration in ["depth-first", "breadth-first", "best-first", "iterative-deepening", "limited-discrepancy"]
        {
            let flags = ["--exploration", exploration, "--restoration", restoration];
            if exploration != "best-first" {
                let run = solve(&queens(search), &[&flags[..], &["-a"]].concat());
                assert_eq!(run.sorted_solutions(), plain.sorted_solutions(), "{flags:?}");
                assert!(run.out.ends_with(COMPLETE));
            }
            for method in ["branch-and-bound", "restart"] {
                let run = solve(&knapsack(""), &[&flags[..], &["--optimisation", method]].concat());
                assert_eq!(run.answer(), format!("57\n----------\n{COMPLETE}"), "{flags:?} {method}");
            }
        }
    }
}

#[test]
fn combinations_without_a_meaning_are_refused() {
    let stateful = "var 0..9: x; :- store(seen, 7), false ; retrieve(seen, V), x = V.";
    solve(stateful, &["--exploration", "breadth-first"]).assert_refused(&[
        "`store`",
        "breadth-first",
        "depth-first order",
    ]);
    solve(&queens(""), &["--exploration", "best-first"]).assert_refused(&["no objective"]);
    solve(&queens(":: restart_luby(5)"), &["--exploration", "iterative-deepening"]).assert_refused(&["more than once"]);
}

#[test]
fn restarts_neither_lose_nor_repeat_solutions() {
    let plain = solve(&queens(""), &["-a"]);
    for schedule in ["restart_constant(2)", "restart_linear(1)", "restart_luby(1)", "restart_geometric(1.5, 1)"] {
        let run = solve(&queens(&format!(":: int_search(q, input_order, indomain_min) :: {schedule}")), &["-a"]);
        assert_eq!(run.solutions().len(), 92, "{schedule}");
        assert_eq!(run.sorted_solutions(), plain.sorted_solutions());
        assert!(run.out.ends_with(COMPLETE));
    }
    assert_ne!(statistic(&solve(&queens(":: restart_luby(1)"), &["-s"]), "restarts"), "0");
    assert_eq!(statistic(&solve(&queens(":: restart_none"), &["-s"]), "restarts"), "0");
}

#[test]
fn neighbourhoods_end_on_the_optimum() {
    for hints in [":: relax_and_reconstruct(take, 100)", ":: relax_and_reconstruct(take, 60) :: restart_luby(2)"] {
        assert_eq!(solve(&knapsack(hints), &[]).answer(), format!("57\n----------\n{COMPLETE}"));
    }
}

#[test]
fn a_warm_start_is_tried_first_wherever_it_stands() {
    let (search, guess) = ("int_search(take, input_order, indomain_min)", "warm_start(take, [1, 1, 1, 1, 2])");
    for annotations in [
        format!(":: {search} :: {guess}"),
        format!(":: seq_search([{guess}, {search}])"),
        format!(":: warm_start_array([{guess}])"),
    ] {
        let run = solve(&knapsack(&annotations), &["-a"]);
        assert_eq!((run.solutions()[0], run.solutions().pop()), ("54", Some("57")), "{annotations}");
    }
}

#[test]
fn a_warm_start_does_not_come_before_a_goal() {
    let model = "var 0..3: x; var 0..3: y; solve :: warm_start([x, y], [2, 2]) satisfy;
        :- once(labeling(x, 0, 3)).
        output [\"\\(x)\\(y)\"];";
    assert_eq!(solve(model, &["-a"]).solutions(), ["02", "00", "01", "03"]);
}

#[test]
fn the_seed_decides_random_selections() {
    let model = queens(":: int_search(q, random_order, indomain_random)");
    let first = |seed| solve(&model, &["-n", "3", "-r", seed]).answer().to_owned();
    assert_eq!(first("5"), first("5"));
    assert_ne!(first("5"), first("6"));
}

#[test]
fn no_annotation_is_dropped_silently() {
    let with = |declaration: &str, annotations: &str| solve(&format!("{declaration} {}", queens(annotations)), &[]);
    with("annotation first_fall;", ":: int_search(q, first_fall, indomain_min)").assert_refused(&["`first_fail`"]);
    with("annotation beam;", ":: int_search(q, first_fail, indomain_min, beam)").assert_refused(&["`beam`"]);
    with("", ":: restart_luby(0)").assert_refused(&["positive"]);
    with("", ":: restart_luby(1) :: restart_linear(1)").assert_refused(&["two different restart"]);
    with("", ":: relax_and_reconstruct(q, 101)").assert_refused(&["percentage"]);
    for annotation in [":: research_note", ":: seq_search([research_note])"] {
        let run = with("annotation research_note;", annotation);
        assert!(run.solutions().len() == 1 && run.err.contains("`research_note`"), "{run:?}");
    }
}

#[test]
fn stepping_describes_each_node() {
    let model = "array[2..2, 0..1] of var 1..2: x; constraint x[2, 0] != x[2, 1];
        solve :: int_search([x[2, 1]], input_order, indomain_min) satisfy;";
    let run = solve(model, &["-a", "--step"]);
    let expected = ["    1  root", "    2    x[2, 1] = 1: solution", "    3    x[2, 1] != 1: solution"];
    assert_eq!(run.err.lines().collect::<Vec<_>>(), expected);
    assert_eq!(run.solutions().len(), 2);
}

#[test]
fn stepping_speaks_of_the_goal_and_not_of_its_encoding() {
    let run = solve("var 0..3: x;", &["-a", "--step", "--goal", "dichotomy(x, 0, 3)"]);
    assert!(run.err.contains("x <= 1") && !run.err.contains("choice_"), "{}", run.err);
}

#[test]
fn learning_loses_no_solution_of_a_strategy_that_reads_in_each_alternative() {
    let model = "array[1..7] of var 1..7: q;
        constraint forall(i, j in 1..7 where i < j)(q[i] != q[j] /\\ q[i] + i != q[j] + j /\\ q[i] - i != q[j] - j);
        up(N, X) :- N > 0, (X = min(X) ; X > min(X), up(N - 1, X)).
        :- maplist(up(7), q).";
    assert_eq!(solve(model, &["-a", "--learning", "on"]).solutions().len(), 40);
}

#[test]
fn learning_loses_no_solution_of_alternatives_that_read_one_domain_in_different_ways() {
    for split in [
        "X = dom_nth(X, 1) ; X > min(X)",
        "X = min(X) ; X >= dom_nth(X, 2)",
        "X = min(X) ; card(X) > 1, X = max(X) ; X > min(X) /\\ X < max(X)",
        "X > 0, X = min(X) ; X > 0, X > min(X)",
        "limit(true, X = min(X)) ; X > min(X)",
    ] {
        let model = format!(
            "array[1..7] of var 1..7: q;
            constraint forall(i, j in 1..7 where i < j)(q[i] != q[j] /\\ q[i] + i != q[j] + j /\\ q[i] - i != q[j] - j);
            step(X) :- ({split}), labeling(X, 1, 7).
            :- maplist(step, q)."
        );
        assert_eq!(solve(&model, &["-a", "--learning", "on"]).solutions().len(), 40, "{split}");
    }
}

#[test]
fn the_bound_of_an_objective_spoils_no_read() {
    let goal = "y = 0, x = min(x) ; y = 0, x > min(x), x < min(x) + 1";
    let run = solve(&format!("var 0..3: x; var 0..3: y; solve maximize x; output [show(x)]; :- {goal}."), &[]);
    assert_eq!((run.answer(), run.err.as_str()), ("1\n----------\n==========\n", ""));
}

#[test]
fn verbose_says_how_a_goal_runs() {
    let said = |goal: &str| solve(&format!("var 0..3: x;\n:- true,\n{goal}."), &["-v"]).err;
    assert!(said("labeling(x, 0, 3)").contains("static"));
    assert!(said("M = min(x), store(last, M), (x = M ; x > M)").contains("monotone"));
    assert!(said("trusted(x = min(x))").contains("trusted"));
    let exact = said("x = min(x)");
    assert!(exact.contains("exactly") && exact.contains("model.clpzinc:3:1: "), "{exact}");
}

#[test]
fn learning_that_cannot_be_on_says_so() {
    let warns = |goal: &str, learning: &str| {
        let run = solve("array[1..2] of var 0..3: x;", &["--learning", learning, "--goal", goal]);
        assert_eq!(run.solutions().len(), 1);
        run.err.contains("`--learning on` is not followed")
    };
    let greedy = "x[1] = min(x[1])";
    assert!(warns(greedy, "on") && !warns(greedy, "auto"));
    for goal in ["dichotomy_list(x, 0, 3)", "store(seen, 1)", "lds_waves(indomain_list(x, 0, 3), infinity)"] {
        assert!(!warns(goal, "on"), "{goal}");
    }
}
