//! The reasons that the trace gives for a failure.

use std::ops::ControlFlow;

use clpzinc::{Program, SolveOptions, Status};

use crate::support::Folder;

const QUEENS: &str = "int: n = 6; array[1..n] of var 1..n: q;
constraint forall(i, j in 1..n where i < j)(q[i] != q[j] /\\ q[i] + i != q[j] + j /\\ q[i] - i != q[j] - j);
";

const GOLOMB: &str = "include \"globals.mzn\"; array[1..7] of var 0..40: m;
constraint m[1] = 0 /\\ forall(i in 1..6)(m[i] < m[i + 1]);
constraint all_different([m[j] - m[i] | i, j in 1..7 where i < j]);
solve :: int_search(m, input_order, indomain_min) minimize m[7];";

struct Failure {
    decision: String,
    cause: String,
    given: Vec<String>,
}

fn failures(model: &str, flags: &[&str]) -> Vec<Failure> {
    let run = Folder::with(&[("model.mzn", model)]).clpzinc(&[&["solve", "model.mzn", "--trace"], flags].concat());
    run.answer();
    let (mut failures, mut decision) = (Vec::<Failure>::new(), "");
    for line in run.err.lines().map(str::trim) {
        match line.split_once(' ').unwrap_or_default() {
            ("at" | "by", _) => {
                failures.push(Failure { decision: decision.into(), cause: line.into(), given: Vec::new() })
            }
            ("given", list) => {
                let given = list.split(", ").map(|it| it.rsplit_once(" (").map_or(it, |(label, _)| label).to_owned());
                failures.last_mut().unwrap().given = given.collect();
            }
            (number, rest) if number.parse::<u64>().is_ok() => decision = rest.split([':', '(']).next().unwrap().trim(),
            _ => {}
        }
    }
    failures
}

fn causes(model: &str, flags: &[&str]) -> Vec<String> {
    failures(model, flags).into_iter().map(|failure| failure.cause).collect()
}

#[test]
fn the_decisions_behind_a_failure_fail_by_themselves() {
    let model = format!("{QUEENS} solve :: int_search(q, input_order, indomain_split) satisfy;");
    for engine in [&[][..], &["--restoration", "copying"], &["--exploration", "breadth-first"]] {
        let failures = failures(&model, &[&["-a", "--learning", "off"], engine].concat());
        assert!(failures.len() > 20);
        for Failure { decision, cause, given } in &failures {
            assert!(cause.starts_with("at model.mzn:2: q[i] ") && cause.contains(", where i = "), "{cause}");
            let text = format!("{QUEENS} constraint forall([{decision}, {}]);", given.join(", "));
            let outcome = Program::new()
                .text("model.mzn", &text)
                .solve(&SolveOptions::default(), |_| ControlFlow::Break(()))
                .unwrap();
            assert_eq!(outcome.status, Status::Unsatisfiable, "{text}");
            assert_eq!(outcome.search.nodes, 0, "{text}");
        }
    }
}

#[test]
fn decisions_that_have_no_part_are_left_out() {
    let model = "var 1..2: a; var 1..2: b; var 1..2: c; var 1..2: d; var 1..2: e;
        constraint a = 1 /\\ c = 1 -> d != e;
        constraint :: \"same\" a = 1 /\\ c = 1 -> d + e != 3;
        solve :: int_search([a, b, c, d, e], input_order, indomain_min) satisfy;";
    let first = failures(model, &["--learning", "off"]).remove(0);
    assert_eq!((&*first.decision, first.given), ("d = 1", vec!["a = 1".to_owned(), "c = 1".to_owned()]));
}

#[test]
fn a_solution_that_is_found_again_rests_on_no_decision() {
    let [repeat] = &failures("var 1..3: x; var 1..3: y; constraint x != y;", &["-a"])[..] else { panic!() };
    assert!(repeat.cause.ends_with("repeating a solution") && repeat.given.is_empty(), "{}", repeat.cause);
}

#[test]
fn each_kind_of_pruning_shows_as_such() {
    let has = |causes: Vec<String>, cause: &str| assert!(causes.iter().any(|it| it == cause), "{cause} in {causes:?}");
    let by_globals = include_str!("../../../examples/queens.mzn");
    has(causes(by_globals, &["-Dn=6", "-a", "--goal", "sbds(labeling_list(q, 1, n), square_board(q))"]), "by sbds");
    has(causes(QUEENS, &["-a", "--goal", "lds(indomain_list(q, 1, n), 1)"]), "by lds");
    has(causes(QUEENS, &["-a", "--goal", "lds_waves(indomain_list(q, 1, n), 1)"]), "by lds");
    has(causes(GOLOMB, &["--learning", "off"]), "by the objective's bound");
    has(causes(GOLOMB, &["--learning", "on"]), "by a nogood");
    let helped = failures(QUEENS, &["-a", "--goal", "sbds(label(q), square_board(q))"]);
    assert!(helped.iter().any(|failure| failure.given.iter().any(|it| it == "sbds")));
}
