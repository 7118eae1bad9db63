//! Chuffed's search annotations, and MiniZinc's `on_restart` functions.

use crate::support::{ENDLESS_REFUTATION, Folder, Run, has_minizinc};

const COMPLETE: &str = "==========\n";
const CHUFFED: &str = "include \"chuffed.mzn\";\n";
const ON_RESTART: &str = "include \"experimental/on_restart.mzn\";\n";

/// None of these may change an answer.
const ENGINES: [&[&str]; 6] = [
    &["--learning", "off"],
    &["--learning", "on"],
    &["-p", "2"],
    &["--restoration", "copying"],
    &["--restoration", "recomputation"],
    &["--exploration", "breadth-first"],
];

fn solve(model: &str, flags: &[&str]) -> Run {
    Folder::with(&[("m.clpzinc", model)]).clpzinc(&[&["solve", "m.clpzinc"], flags].concat())
}

fn steered(model: &str, flags: &[&str]) -> Run {
    solve(&format!("{ON_RESTART}{model}"), &[&["-a"], flags].concat())
}

#[track_caller]
fn assert_answer(run: &Run, solutions: &[&str], is_complete: bool) {
    assert_eq!((&run.solutions()[..], run.out.ends_with(COMPLETE)), (solutions, is_complete), "{}", run.err);
}

const BITS: &str = r#"
    var 0..1: a; var 0..1: b; var 0..1: c;
    var {0, 4, 8}: da; var {1, 2, 6, 7}: db; var {4, 9}: dc;
    function ann: up(var int: x) = int_search([x], input_order, indomain_min);
    output ["\(a)\(b)\(c)"];
"#;

/// The order in which a search of `BITS` labels: the last to be labelled is the first to change.
fn order(run: &Run) -> String {
    assert_eq!((run.solutions().len(), run.err.as_str()), (8, ""));
    [4, 2, 1].map(|place| ['a', 'b', 'c'][run.solutions()[place].find('1').unwrap()]).iter().collect()
}

#[test]
fn priority_search_selects_by_the_delegates() {
    for (selection, expected) in [
        ("input_order", "abc"),
        ("smallest", "abc"),
        ("largest", "cab"),
        ("smallest_largest", "bac"),
        ("largest_smallest", "cba"),
        ("first_fail", "cab"),
        ("anti_first_fail", "bac"),
        ("max_regret", "cab"),
    ] {
        let search = format!("priority_search([da, db, dc], [up(a), up(b), up(c)], {selection}, complete)");
        assert_eq!(order(&solve(&format!("{CHUFFED}{BITS} solve :: {search} satisfy;"), &["-a"])), expected);
    }
    for (search, expected) in [
        ("priority_search([da, db, 3], [up(a), up(b), up(c)], first_fail)", "cab"),
        ("priority_search([2, 1], [up(a), priority_search([2, 1], [up(b), up(c)], smallest)], smallest)", "cba"),
        ("priority_search([1, 2, 3], [seq_search([up(c), up(a)]), seq_search([]), up(b)], smallest)", "cab"),
        // The delegate of `c` is the least only once `b` has been labelled.
        (
            "priority_search([1, 0, 2 + 3 * b - 2 * (b = 0) - 5 * (b = 1)], [up(a), up(b), up(c)], smallest_largest)",
            "bca",
        ),
    ] {
        assert_eq!(order(&solve(&format!("{BITS} solve :: {search} satisfy;"), &["-a"])), expected, "{search}");
    }
}

#[test]
fn priority_search_loses_no_solution() {
    let model = |selection: &str| {
        format!(
            "array[1..6] of var 1..6: q; var set of 1..2: s; var bool: p; constraint p = (1 in s);
             constraint forall(i, j in 1..6 where i < j)(q[i] != q[j] /\\ q[i] + i != q[j] + j /\\ q[i] - i != q[j] - j);
             solve :: priority_search([q[1], q[4], card(s), 2],
                 [int_search(q[1..3], smallest_largest, indomain_split), int_search(q[4..6], largest_smallest, indomain_max),
                  set_search([s], first_fail, indomain_min), bool_search([not p], input_order, indomain_min)],
                 {selection}) satisfy;"
        )
    };
    let selections = ["occurrence", "most_constrained", "dom_w_deg", "impact", "random_order", "max_regret", "largest"];
    for (selection, flags) in selections.into_iter().zip(ENGINES.into_iter().chain([&["-f"][..]])) {
        let run = solve(&model(selection), &[&["-a", "--non-unique"], flags].concat());
        let mut solutions = run.sorted_solutions();
        assert!(solutions.len() == 16 && run.out.ends_with(COMPLETE), "{selection} {flags:?}");
        solutions.dedup();
        assert_eq!(solutions.len(), 16);
    }
}

const BY_PRIORITY: &str = "priority_search([da, db, dc], [up(a), up(b), up(c)], largest_smallest, complete)";

#[test]
fn priority_search_may_be_declared_or_be_a_goal() {
    let declared = "annotation priority_search(array[int] of var int, array[int] of ann, ann, ann);
                    annotation largest_smallest;";
    for head in ["", CHUFFED, declared] {
        let folder = Folder::with(&[
            ("m.mzn", &format!("{head}{BITS} solve :: {BY_PRIORITY} satisfy;")),
            ("g.clpzinc", &format!("{head}{BITS} :- {BY_PRIORITY}.")),
        ]);
        folder.clpzinc(&["compile", "g.clpzinc", "-o", "g.mzn"]).answer();
        folder.clpzinc(&["install-solver", "--dir", "solvers"]).answer();
        for file in ["m.mzn", "g.clpzinc", "g.mzn"] {
            assert_eq!(order(&folder.clpzinc(&["solve", file, "-a"])), "cba", "{file}");
        }
        for file in ["g.mzn", "m.mzn"].into_iter().take(if head.is_empty() { 1 } else { 2 }).filter(|_| has_minizinc())
        {
            let mut command = folder.command("minizinc", &["--solver", "clpzinc", "-a", file]);
            assert_eq!(order(&Run::of(command.env("MZN_SOLVER_PATH", folder.path("solvers")))), "cba", "{file}");
        }
    }
    let goal = |goal: &str| solve(&format!("{BITS} :- {}.", goal.replace('@', BY_PRIORITY)), &["-a"]);
    assert_answer(&goal("lds(@, 1)"), &["100", "010", "001"], true);
    assert_eq!(goal("limit(stat(discrepancies) <= 1, @)").solutions(), ["000", "100", "010", "001"]);
    assert_eq!(goal("once(@)").solutions(), ["000"]);
    assert_eq!(goal("(a = 1, @ ; a = 0, c = 1)").solutions(), ["100", "110", "101", "111", "001", "011"]);
    assert_eq!(order(&goal("priority_search([da, db, dc], [up(a), up(b), up(c)], smallest_largest)")), "bac");
    assert_eq!(order(&goal("M = min(db), priority_search([2, M, 0], [up(a), up(b), up(c)], smallest)")), "cba");
}

#[test]
fn a_programs_own_names_win() {
    let own = "function ann: priority_search(array[$X] of var float: x, array[$X] of ann: s, ann: o) = seq_search(reverse(s));
               solve :: priority_search([1, 2, 3], [up(a), up(b), up(c)], smallest) satisfy;";
    assert_eq!(order(&solve(&format!("{BITS}{own}"), &["-a"])), "cba");
    let clauses = "priority_search(smallest_largest, X, Y) :- up(X), up(Y).
                   :- W = smallest_largest, W == smallest_largest, priority_search(W, c, a).";
    assert_eq!(order(&solve(&format!("{BITS}{clauses}"), &["-a"])), "cab");
    let run = solve(
        "annotation priority_search(int: n); annotation on_restart(string: s); enum STATUS = {SAT, largest_smallest};
         var STATUS: smallest_largest; predicate complete() = smallest_largest = largest_smallest; constraint complete();
         solve :: priority_search(1) :: on_restart(\"none\") satisfy;",
        &[],
    );
    assert_eq!(run.solutions(), ["smallest_largest = largest_smallest;"]);
    assert_eq!(run.err.matches("ignores it").count(), 2);
}

#[test]
fn a_priority_search_without_a_meaning_is_refused() {
    let with = |search: &str| solve(&format!("{BITS} solve :: priority_search({search}) satisfy;"), &[]);
    with("[a, b], [up(a)], smallest").assert_refused(&["has 1 for 2"]);
    with("[a], [up(a)], indomain_min").assert_refused(&["not a variable selection"]);
    with("[a], [up(a)], smallest, smallest").assert_refused(&["not an exploration"]);
    with("[a], [seq_search([warm_start([a], [1])])], smallest").assert_refused(&["`warm_start` cannot be a part"]);
}

/// Each run improves `x` by one, and is to give `y` a value.
fn climb(declarations: &str, step: &str) -> String {
    format!(
        "var 1..4: x; {declarations}; predicate step() = {step}; output [show(y)];
         solve :: on_restart(\"step\") :: int_search([x], input_order, indomain_min, complete) maximize x;"
    )
}

#[test]
fn each_type_has_its_earlier_values() {
    let colour = "enum C = {R, G, B, W}; var C: y; var C: z = to_enum(C, x)";
    let optional = "var opt 1..4: y; var opt 1..4: z = if x = 2 then <> else x endif";
    let cases: [(&str, &str, &str, [&str; 4]); 12] = [
        ("var int: y", "0", "sol(x) * 10", ["0", "10", "20", "30"]),
        ("var int: y", "0", "sum(sol([| x, 1 | x + 1, 2 |]))", ["0", "6", "8", "10"]),
        ("var int: y", "5", "last_val(y) + 2", ["5", "7", "9", "11"]),
        ("var bool: y", "true", "sol(x = 2)", ["true", "false", "true", "false"]),
        ("var bool: y", "true", "not last_val(y)", ["true", "false", "true", "false"]),
        (colour, "W", "sol(z)", ["W", "R", "G", "B"]),
        (colour, "R", "enum_next(C, last_val(y))", ["R", "G", "B", "W"]),
        (optional, "4", "sol(z)", ["4", "1", "<>", "3"]),
        (optional, "<>", "last_val(z)", ["<>", "1", "<>", "3"]),
        (
            "var opt bool: y; var opt bool: z = if x = 2 then <> else x = 1 endif",
            "<>",
            "sol(z)",
            ["<>", "true", "<>", "false"],
        ),
        ("var set of 1..4: y", "{}", "sol(y) union {x}", ["{}", "2..2", "2..3", "2..4"]),
        ("var set of 1..8: y", "{1}", "{2 * max(last_val(y))}", ["1..1", "2..2", "4..4", "8..8"]),
    ];
    for (declarations, first, later, expected) in cases {
        let model = climb(declarations, &format!("if status() = START then y = {first} else y = ({later}) endif"));
        assert_answer(&steered(&model, &["--non-unique"]), &expected, true);
    }
    assert_answer(
        &steered(&climb("var STATUS: y", "y = status()"), &["--non-unique"]),
        &["START", "SAT", "SAT", "SAT"],
        true,
    );
}

#[test]
fn draws_cover_their_set_and_follow_the_seed() {
    let model = "enum C = {R, G, B}; var 0..9: x; var 0..9: y; var C: z; var 0..200: run; output [\"\\(x)\\(y)\\(z)\"];
        predicate draw() = x = uniform_on_restart({2, 7}) /\\ y = uniform_on_restart({2, 7}) /\\ z = uniform_on_restart(G, B)
            /\\ run = last_val(run) + 1 /\\ (run = 150 -> complete());
        solve :: on_restart(\"draw\") satisfy;";
    let run = steered(model, &["-r", "1"]);
    assert_eq!(run.sorted_solutions(), ["22B", "22G", "27B", "27G", "72B", "72G", "77B", "77G"]);
    assert!(run.out.ends_with(COMPLETE));
    assert_eq!(run.out, steered(model, &["-r", "1"]).out);
    assert_ne!(run.out, steered(model, &["-r", "2"]).out);
}

#[test]
fn complete_makes_a_run_the_last() {
    for flags in ENGINES {
        let model = climb("var int: y = x", "x >= 2 -> complete()");
        assert_answer(&steered(&model, flags), &["1", "2"], true);
        // The last run fails at once, and must still be seen to be the last.
        let descent = "var 1..4: x; output [show(x)];
            predicate down() = (status() != START -> x < sol(x)) /\\ (status() = UNSAT -> complete());
            solve :: on_restart(\"down\") :: int_search([x], input_order, indomain_max) satisfy;";
        assert_answer(&steered(descent, flags), &["4", "3", "2", "1"], true);
    }
    // Before there is a solution, `sol` has no value that could end the search.
    assert_answer(&steered(&climb("var int: y = x", "sol(x) in 1..2 -> complete()"), &[]), &["1", "2"], true);
    // Under the bound, the second run could only have a solution that calls `complete()`. It has none.
    let model = "var 1..3: x; array[1..3] of var 1..3: p; output [show(x)];
        constraint forall(i, j in 1..3 where i < j)(p[i] != p[j]);
        predicate step() = (x = 3 -> complete()) /\\ (status() = START -> x = 2) /\\ (status() = SAT -> max(p) < 3);
        solve :: on_restart(\"step\") maximize x;";
    for flags in [&[][..], &["-f"], &["--learning", "off"]] {
        assert_answer(&steered(model, flags), &["2", "3"], true);
    }
}

#[test]
fn status_tells_a_cutoff_from_an_exhausted_run() {
    let model = |restart: &str| {
        format!(
            "array[1..8] of var 1..8: p; var STATUS: seen; output [show(seen)];
             constraint forall(i, j in 1..8 where i < j)(p[i] != p[j]);
             predicate step() = seen = status() /\\ if seen = START then max(p) < 8 else complete() endif;
             solve :: on_restart(\"step\") {restart} satisfy;"
        )
    };
    for flags in [&["--learning", "off"][..], &["--learning", "on"], &["-f"], &["-f", "-p", "2"]] {
        assert_answer(&steered(&model(""), flags), &["UNSAT"], true);
        assert_answer(&steered(&model(":: restart_constant(5)"), flags), &["UNKNOWN"], true);
    }
}

#[test]
fn an_exhausted_neighbourhood_proves_nothing() {
    for flags in ENGINES {
        let stuck = climb("var int: y = x", "basic_lns(x <= 2)").replace("var 1..4", "var 1..9");
        assert!(!steered(&stuck, flags).out.contains("====="), "{flags:?}");
        assert_eq!(steered(&stuck, flags).solutions(), ["1", "2"]);
        let empty = "var 1..3: x; predicate step() = status() != OPT -> x > 3; solve :: on_restart(\"step\") satisfy;";
        assert_eq!(steered(empty, flags).answer(), "=====UNKNOWN=====\n");
    }
}

#[test]
fn round_robin_passes_empty_neighbourhoods() {
    let model = climb("var 0..9: y; constraint y < 8 \\/ x = 1", "round_robin([y = 5, y = 9, false, y = 7])");
    for flags in ENGINES {
        assert_answer(&steered(&model, flags), &["0", "5", "7", "5"], true);
    }
}

/// The best gain is 57.
fn knapsack(constraint: &str, annotations: &str) -> String {
    format!(
        "array[1..5] of var 0..3: take; constraint {constraint};
         constraint sum(i in 1..5)([3, 4, 5, 7, 9][i] * take[i]) <= 38;
         var int: gain = sum(i in 1..5)([4, 5, 7, 10, 14][i] * take[i]);
         predicate lns() = basic_lns(forall(i in 1..5)(uniform_on_restart(1, 100) <= 50 -> take[i] = sol(take[i])));
         solve :: on_restart(\"lns\") {annotations} maximize gain;
         output [show(gain)];"
    )
}

#[test]
fn a_neighbourhood_search_ends_with_a_real_proof() {
    for restart in ["", ":: restart_constant(2)", ":: restart_luby(1) :: int_search(take, first_fail, indomain_min)"] {
        for flags in ENGINES.into_iter().chain([&["-f"][..], &["-f", "-p", "2"]]) {
            let run = steered(&knapsack("true", restart), flags);
            assert!(run.answer().ends_with("57\n----------\n==========\n"), "{restart} {flags:?}: {}", run.out);
            let crowded = knapsack("forall(i, j in 1..5 where i < j)(take[i] != take[j])", restart);
            assert_eq!(steered(&crowded, flags).answer(), "=====UNSATISFIABLE=====\n", "{restart} {flags:?}");
        }
    }
}

#[test]
fn on_restart_runs_from_flatzinc_in_shards_and_under_a_goal() {
    let folder = Folder::with(&[("m.mzn", &format!("{ON_RESTART}{}", knapsack("true", "")))]);
    folder.clpzinc(&["compile", "m.mzn", "--emit", "fzn", "-o", "m.fzn"]).answer();
    assert!(folder.clpzinc(&["solve", "m.fzn"]).answer().ends_with(COMPLETE));
    folder.write("last.mzn", format!("{ON_RESTART}{}", climb("var int: y = x", "x >= 2 -> complete()")));
    folder.clpzinc(&["compile", "last.mzn", "--emit", "fzn", "-o", "last.fzn"]).answer();
    assert_answer(&folder.clpzinc(&["solve", "last.fzn"]), &["y = 2;"], true);
    assert!(folder.clpzinc(&["solve", "m.mzn", "-p", "2"]).err.contains("one thread: it uses `on_restart`"));
    for shard in ["1", "2"] {
        let run = folder.clpzinc(&["solve", "m.mzn", "--json-stream", "--shard", &format!("{shard}/2")]);
        folder.write(shard, run.answer());
    }
    assert_answer(&folder.clpzinc(&["merge", "1", "2"]), &["57"], true);
    for goal in ["labeling_list(take, 0, 3)", "int_search(take, first_fail, indomain_max, complete)"] {
        assert_answer(&folder.clpzinc(&["solve", "m.mzn", "--goal", goal]), &["57"], true);
    }
    let own_sol = "var 1..5: x; output [show(x)];
                   :- int_search([x], input_order, indomain_min, complete), if has_sol then x = sol(x) + 2 endif.";
    assert_answer(&steered(own_sol, &[]), &["1", "3", "5"], true);
    let in_goal = "var 1..3: x; predicate up() = basic_lns(x = sol(x) - 1); output [show(x)];
                   :- on_restart(\"up\"), int_search([x], input_order, indomain_max).";
    assert_answer(&steered(in_goal, &[]), &["3", "2", "1"], false);

    let flatzinc = "var set of 1..2: s :: output_var; var set of 1..2: before; var 1..5: status; var bool: is_last;
        constraint fzn_on_restart_status(status); constraint fzn_on_restart_sol_set(s, before);
        constraint set_card(s, 1); constraint set_ne(s, before);
        constraint int_eq_reif(status, 4, is_last); constraint fzn_on_restart_complete(is_last); solve satisfy;";
    folder.write("sets.fzn", flatzinc);
    let run = folder.clpzinc(&["solve", "sets.fzn", "-a"]);
    assert!(run.sorted_solutions() == ["s = 1..1;", "s = 2..2;"] && run.out.ends_with(COMPLETE), "{}", run.out);
}

#[test]
fn a_time_limit_ends_the_runs() {
    let idle = "var 1..9: x; predicate step() = basic_lns(x = uniform_on_restart(1, 2)); output [show(x)];
                solve :: on_restart(\"step\") :: int_search([x], input_order, indomain_min) maximize x;";
    let run = steered(idle, &["-t", "300"]);
    assert!(!run.answer().contains(COMPLETE));
    let endless = format!(
        "{ENDLESS_REFUTATION} predicate step() = basic_lns(x[1] = uniform_on_restart(1, 2));
         solve :: on_restart(\"step\") :: restart_luby(10) satisfy;"
    );
    assert_eq!(steered(&endless, &["-t", "300"]).answer(), "=====UNKNOWN=====\n");
}

#[test]
fn what_on_restart_cannot_do_is_refused() {
    let with = |step: &str, annotations: &str| {
        steered(&format!("var 1..3: x; predicate step() = {step}; solve {annotations} maximize x;"), &[])
    };
    let (plain, step) = (":: on_restart(\"step\")", "basic_lns(x > sol(x))");
    with("x < uniform_on_restart(0.0, 4.0)", plain).assert_refused(&["`uniform_on_restart` of floats"]);
    with("x < sol(x / 2)", plain).assert_refused(&["`sol` of floats"]);
    with("x = uniform_on_restart(2, 1)", plain).assert_refused(&["no value to draw"]);
    with(step, ":: on_restart(\"stop\")").assert_refused(&["`stop`"]);
    with(step, ":: seq_search([on_restart(\"step\")])").assert_refused(&["directly on the solve item"]);
    with(step, &format!("{plain} :: relax_and_reconstruct([x], 50)")).assert_refused(&["keep one of them"]);
    steered(&knapsack("true", ""), &["--optimisation", "restart"]).assert_refused(&["`on_restart` has no meaning"]);
    steered(&knapsack("true", ""), &["--goal", "take[1] = min(take[1])"]).assert_refused(&["runs exactly"]);
    steered("enum STATUS = {A};", &[]).assert_refused(&["`STATUS`"]);
    solve("constraint status() = 1;", &[]).assert_refused(&["experimental/on_restart.mzn"]);
}
