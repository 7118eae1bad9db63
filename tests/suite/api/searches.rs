//! `explore` and `compare`, as methods and as the commands that call them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use clpzinc::{Program, SolveOptions, Status, Strategy};

use super::{all_solutions, model};
use crate::support::Folder;

const QUEENS: &str = include_str!("../../../examples/queens.mzn");

fn queens(n: i64) -> Program {
    Program::new().text("queens.mzn", QUEENS).data("n", n)
}

#[test]
fn the_command_writes_the_same_tree_to_each_of_its_files() {
    let tree = queens(6).goal("label(q)").explore(&all_solutions()).unwrap();
    assert_eq!((tree.solutions(), tree.outcome.status, &tree.notice), (4, Status::AllSolutions, &None));
    assert_eq!((tree.nodes() as u64, tree.title.as_str()), (tree.outcome.search.nodes, "queens.mzn  n=6"));

    let folder = Folder::with(&[("queens.mzn", QUEENS)]);
    let flags = ["explore", "queens.mzn", "-Dn=6", "--goal", "label(q)", "-a", "-o", "t.svg", "-o", "t.dot"];
    assert_eq!(folder.clpzinc(&flags).err, format!("Wrote t.svg, t.dot: {tree}.\n"));
    assert_eq!([folder.read("t.svg"), folder.read("t.dot")], [tree.to_svg(), tree.to_dot()]);
}

#[test]
fn no_file_of_a_tree_overwrites_an_input() {
    let folder = Folder::with(&[("m.mzn", "include \"part.dot\";"), ("part.dot", "var 1..2: x;")]);
    for [first, second] in [["t.svg", "part.dot"], ["part.dot", "t.svg"]] {
        let run = folder.clpzinc(&["explore", "m.mzn", "-o", first, "-o", second]);
        assert!(run.status == Some(1) && run.err.contains("would overwrite"), "{run:?}");
        assert_eq!(folder.read("part.dot"), "var 1..2: x;");
    }
}

#[test]
fn a_tree_stops_at_its_limit_whatever_the_threads() {
    let mut options = all_solutions();
    (options.node_limit, options.threads) = (Some(20), 2);
    let tree = queens(8).explore(&options).unwrap();
    assert_eq!(tree.nodes(), 20);
    assert_eq!(tree.notice.as_deref(), Some("The search stopped at its limit of 20 nodes."));
    assert!(tree.to_html().contains("its limit of 20 nodes"));
}

#[test]
fn a_comparison_goes_on_after_a_fault() {
    let goals = [Strategy::named("plain", "label(q)"), "nonsense(q)".into(), "sbds(label(q), square_board(q))".into()];
    let comparison = queens(8).compare(Strategy::baselines().into_iter().chain(goals), &all_solutions());
    let counts = comparison.trials().iter().map(|trial| Some(trial.outcome.as_ref().ok()?.solutions));
    assert_eq!(counts.collect::<Vec<_>>(), [Some(92), Some(92), Some(92), None, Some(12)]);
    assert!(comparison.trials()[2].first_solution_time.is_some_and(|it| it <= comparison.trials()[2].total_time));
    assert!(comparison.to_csv().contains("\n\"plain\",\"all solutions\",,92,"));
    assert_eq!(comparison.to_string().lines().count(), 6);
}

#[test]
fn a_time_limit_ends_one_goal_and_an_interrupt_all() {
    let (mut options, interrupt) = (SolveOptions::default(), Arc::<AtomicBool>::default());
    (options.time_limit, options.interrupt) = (Some(Duration::from_millis(1)), Some(Arc::clone(&interrupt)));
    options.all_solutions = true;
    assert_eq!(queens(30).compare(["label(q)", "label(q)"], &options).trials().len(), 2);

    // The warning about the undeclared name comes while the first goal, which would never end, is compiled.
    options.time_limit = None;
    let endless = model("array[1..60] of var bool: x;").data("unused", 1);
    let endless = endless.on_warning(move |_| interrupt.store(true, Ordering::Relaxed));
    assert_eq!(endless.compare(["true", "true"], &options).trials().len(), 1);
}
