//! `-p` changes how long a search takes, and not what it prints.

use crate::support::{ENDLESS_OPTIMISATION, ENDLESS_REFUTATION, Folder, Run};

pub const QUEENS: &str = "
    int: n;
    array[1..n] of var 1..n: q;
    constraint forall(i, j in 1..n where i < j)(q[i] != q[j] /\\ q[i] + i != q[j] + j /\\ q[i] - i != q[j] - j);";

pub const IN_ORDER: &str = "solve :: int_search(q, input_order, indomain_min) satisfy;";
pub const FIRST_FAIL: &str = "solve :: int_search(q, first_fail, indomain_median) satisfy;";
pub const CHEAPEST: &str = "
    var int: cost = sum(i in 1..n)((i * i mod 7) * q[i]);
    solve :: int_search(q, input_order, indomain_max) minimize cost;";
pub const STATEFUL: [&str; 2] = ["--goal", "labeling(q[1], 1, n), store(first, [q[1]]), labeling_list(q, 1, n)"];

pub fn queens(rest: &str) -> Folder {
    Folder::with(&[("queens.mzn", &format!("{QUEENS}\n{rest}"))])
}

pub fn solve(folder: &Folder, size: u32, flags: &[&str], more: &[&str]) -> Run {
    folder.clpzinc(&[&["solve", "queens.mzn", "-D", &format!("n={size}")], flags, more].concat())
}

#[test]
fn threads_print_what_one_thread_prints() {
    let cheapest_first_fail = CHEAPEST.replace("input_order", "first_fail");
    let cases: [(&str, u32, &[&str]); 9] = [
        (IN_ORDER, 9, &["-a"]),
        (IN_ORDER, 14, &[]),
        (IN_ORDER, 10, &["-n", "7", "--json-stream"]),
        (IN_ORDER, 3, &[]),
        (FIRST_FAIL, 9, &["-a", "--learning", "off"]),
        (CHEAPEST, 9, &["-a", "--learning", "on"]),
        (&cheapest_first_fail, 9, &["-a", "--learning", "off"]),
        ("", 8, &["-a", "--goal", "labeling_list(q, 1, n)", "--learning", "on"]),
        ("", 9, &["-a", "--goal", "dichotomy_list(q, 1, n)", "--learning", "off"]),
    ];
    for (rest, size, flags) in cases {
        let folder = queens(rest);
        let shared = solve(&folder, size, flags, &["-p", "3"]);
        assert_eq!(shared.answer(), solve(&folder, size, flags, &[]).answer(), "{rest} {flags:?}");
        assert_eq!(shared.err, "", "{rest} {flags:?}");
    }
}

#[test]
fn a_search_that_cannot_be_shared_runs_on_one_thread_and_says_why() {
    let random = IN_ORDER.replace("indomain_min", "indomain_random");
    let cases: [(&str, &[&str], &str); 6] = [
        ("", &STATEFUL, "`store`"),
        ("", &["--goal", "once(labeling_list(q, 1, n))"], "it uses"),
        (FIRST_FAIL, &[], "--learning off"),
        (IN_ORDER, &["--trace"], "`--trace`"),
        (&random, &[], "random"),
        (IN_ORDER, &["--exploration", "breadth-first"], "depth-first"),
    ];
    for (rest, flags, reason) in cases {
        let folder = queens(rest);
        let run = solve(&folder, 6, flags, &["-a", "-p", "2"]);
        assert_eq!(run.answer(), solve(&folder, 6, flags, &["-a"]).answer());
        assert!(run.err.contains("one thread") && run.err.contains(reason), "{}", run.err);
    }
}

#[test]
fn free_searches_give_each_solution_once_and_the_optimum() {
    for learning in ["auto", "off"] {
        let flags = ["-f", "-p", "4", "--learning", learning];
        let folder = queens(IN_ORDER);
        let run = solve(&folder, 8, &flags, &["-a", "--non-unique"]);
        assert_eq!(run.sorted_solutions(), solve(&folder, 8, &["-a"], &[]).sorted_solutions());
        assert!(run.out.ends_with("==========\n"));

        let folder = queens(&format!("{CHEAPEST} output [show(cost)];"));
        assert_eq!(solve(&folder, 9, &flags, &[]).answer(), solve(&folder, 9, &[], &[]).answer());
    }
}

#[test]
fn a_time_limit_stops_every_thread_and_claims_nothing() {
    let refutation = format!("{ENDLESS_REFUTATION} solve :: int_search(x, input_order, indomain_min) satisfy;");
    let folder = Folder::with(&[("best.mzn", ENDLESS_OPTIMISATION), ("none.mzn", &refutation)]);
    for flags in [&["-p", "2", "-t", "300"][..], &["-p", "2", "-t", "300", "-f"]] {
        assert_eq!(folder.clpzinc(&[&["solve", "none.mzn"], flags].concat()).answer(), "=====UNKNOWN=====\n");
        assert!(!folder.clpzinc(&[&["solve", "best.mzn"], flags].concat()).answer().contains("=========="));
    }
}
