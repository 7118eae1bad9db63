//! The table and the files of `compare`.

use std::fs::File;

use serde_json::Value;

use super::models::{SBDS, folder, statistic};
use crate::support::{CLPZINC, Run};

fn cells(row: &str) -> Vec<&str> {
    row.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

#[test]
fn each_row_is_what_solve_reports() {
    let (folder, goals) = (folder(), ["dichotomy_list(q, 1, n)", SBDS]);
    let run = folder.clpzinc(&["compare", "queens.mzn", "-Dn=6", "-a", "--goal", goals[0], "--goal", goals[1]]);
    let rows: Vec<Vec<&str>> = run.answer().lines().map(cells).collect();
    assert_eq!(rows[0], ["goal", "status", "objective", "solutions", "nodes", "failures", "first (s)", "total (s)"]);
    assert_eq!(rows.len(), 3);
    for (row, goal) in rows[1..].iter().zip(goals) {
        let solved = folder.clpzinc(&["solve", "queens.mzn", "-Dn=6", "-a", "-s", "--goal", goal]);
        assert_eq!(row[..3], [goal, "all solutions", "-"]);
        assert_eq!(row[3..6], ["solutions", "nodes", "failures"].map(|name| statistic(&solved, name).to_string()));
    }
}

#[test]
fn the_baselines_are_the_model_s_search_with_and_without_free_search() {
    let folder = folder();
    folder
        .write("own.mzn", "include \"queens.mzn\"; n = 9; solve :: int_search(q, input_order, indomain_max) satisfy;");
    let run = folder.clpzinc(&["compare", "own.mzn", "-a", "--baselines", "--goal", "label(q)"]);
    let rows: Vec<Vec<&str>> = run.answer().lines().skip(1).map(cells).collect();
    assert_eq!(
        rows.iter().map(|row| row[0]).collect::<Vec<_>>(),
        ["(the model's search)", "(free search)", "label(q)"]
    );
    for (row, flags) in rows.iter().zip([&[][..], &["-f"]]) {
        let solved = folder.clpzinc(&[&["solve", "own.mzn", "-a", "-s"], flags].concat());
        assert_eq!(row[4], statistic(&solved, "nodes").to_string());
    }
}

#[test]
fn json_has_the_history_of_the_objective_even_from_standard_input() {
    let folder = folder();
    let goals = ["--goal", "labeling(x, 1, 4)", "--goal", "labeling(y, 1, 4)"];
    let mut command = folder.command(CLPZINC, &[&["compare", "-", "-o", "runs.json"], &goals[..]].concat());
    Run::of(command.stdin(File::open(folder.path("best.mzn")).unwrap())).answer();
    let json: Value = serde_json::from_str(&folder.read("runs.json")).unwrap();
    for (run, expected) in [(&json["runs"][0], &[6, 7, 8, 9][..]), (&json["runs"][1], &[9])] {
        let history = run["history"].as_array().unwrap().iter().map(|point| point["objective"].as_i64().unwrap());
        assert_eq!(history.collect::<Vec<_>>(), expected);
        assert!(run["status"] == "optimal" && run["objective"] == 9);
    }
}

#[test]
fn every_goal_has_the_same_limit() {
    let goals = ["--goal", "labeling_list(q, 1, n)", "--goal", "indomain_list(q, 1, n)"];
    let run = folder().clpzinc(&[&["compare", "queens.mzn", "-Dn=8", "-a", "--max-nodes", "30"], &goals[..]].concat());
    assert_eq!(run.answer().lines().skip(1).map(|row| cells(row)[4]).collect::<Vec<_>>(), ["30", "30"]);
}

#[test]
fn a_faulty_goal_spoils_only_its_row_and_is_no_formula() {
    let folder = folder();
    let goals = ["--goal", "=cmd(\"a\")", "--goal", "-x = -2"];
    let run = folder.clpzinc(&[&["compare", "best.mzn", "-o", "runs.csv"], &goals[..]].concat());
    run.assert_refused(&["1 of the goals"]);
    let csv = folder.read("runs.csv");
    let rows: Vec<&str> = csv.lines().collect();
    assert_eq!(rows[0], "goal,status,objective,solutions,nodes,failures,first_seconds,total_seconds");
    assert!(rows[1].starts_with(r#""'=cmd(""a"")","error","#), "{csv}");
    assert!(rows[2].starts_with(r#""'-x = -2","optimal",7,1,"#), "{csv}");
}

#[test]
fn a_data_file_is_not_overwritten() {
    let folder = folder();
    folder.write("data.json", r#"{"n": 4}"#);
    let run = folder.clpzinc(&["compare", "queens.mzn", "data.json", "--goal", "true", "-o", "data.json"]);
    run.assert_refused(&["data.json"]);
    assert_eq!(folder.read("data.json"), r#"{"n": 4}"#);
}
