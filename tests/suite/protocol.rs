//! What `solve` prints, and how it stops.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{CLPZINC, ENDLESS_OPTIMISATION, ENDLESS_REFUTATION, Folder, Run};

const COUNT: &str = r#"var 1..3: x; solve :: int_search([x], input_order, indomain_min) satisfy; output ["\(x)"];"#;
const CLIMB: &str = r#"var 1..3: x; solve :: int_search([x], input_order, indomain_min) maximize x;"#;

fn solve(model: &str, flags: &str) -> Run {
    let arguments: Vec<&str> = ["solve", "m.mzn"].into_iter().chain(flags.split_whitespace()).collect();
    Folder::with(&[("m.mzn", model)]).clpzinc(&arguments)
}

/// The output on one line, with `/` for the line after a solution.
fn brief(model: &str, flags: &str) -> String {
    solve(model, flags).answer().replace("----------", "/").replace('\n', " ").trim_end().to_owned()
}

#[test]
fn flags_choose_the_solutions() {
    for (model, flags, expected) in [
        (COUNT, "", "1 /"),
        (COUNT, "-i", "1 /"),
        (COUNT, "-a", "1 / 2 / 3 / =========="),
        (COUNT, "-n 0", "1 / 2 / 3 / =========="),
        (COUNT, "-n 2", "1 / 2 /"),
        (COUNT, "-a -n 3", "1 / 2 / 3 /"),
        (COUNT, "-n 4", "1 / 2 / 3 / =========="),
        (CLIMB, "", "x = 3; / =========="),
        (CLIMB, "-i", "x = 1; / x = 2; / x = 3; / =========="),
        (CLIMB, "-a", "x = 1; / x = 2; / x = 3; / =========="),
        (CLIMB, "-n 2", "x = 1; / x = 2; /"),
        (CLIMB, "--output-objective", "x = 3; _objective = 3; / =========="),
        (COUNT, "--output-mode dzn", "x = 1; /"),
        (COUNT, "--output-mode json", "{   \"x\" : 1 } /"),
        ("var 1..2: x; constraint x > 2;", "", "=====UNSATISFIABLE====="),
        ("var 1..2: x; output [];", "-a", "/ =========="),
    ] {
        assert_eq!(brief(model, flags), expected, "{model} with {flags}");
    }
}

#[test]
fn repeats_are_dropped_unless_asked_for() {
    let model = r#"var 1..4: x; solve :: int_search([x], input_order, indomain_min) satisfy; output ["\(x div 2)"];"#;
    assert_eq!(brief(model, "-a"), "0 / 1 / 2 / ==========");
    assert_eq!(brief(model, "-n 3"), "0 / 1 / 2 /");
    assert_eq!(brief(model, "-a --non-unique"), "0 / 1 / 1 / 2 / ==========");
}

#[test]
fn the_best_solution_is_last_even_if_a_worse_one_looked_the_same() {
    assert_eq!(brief(&format!(r#"{CLIMB} output ["\(x mod 2)"];"#), "-a"), "1 / 0 / 1 / ==========");
}

#[test]
fn statistics_follow_the_answer() {
    let run = solve(CLIMB, "-s");
    let (_, statistics) = run.answer().split_once("==========\n").unwrap();
    assert!(statistics.lines().all(|line| line.starts_with("%%%mzn-stat")), "{statistics}");
    for line in ["solutions=3\n", "objective=3\n", "nodes=", "failures=", "solveTime=0.", "%%%mzn-stat-end\n"] {
        assert!(statistics.contains(line), "no {line} in {statistics}");
    }
}

#[test]
fn a_json_stream_holds_solutions_status_and_errors() {
    let objects = |run: &Run| run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect::<Vec<Value>>();
    assert_eq!(
        objects(&solve(CLIMB, "--json-stream --output-mode json")),
        [
            json!({"type": "solution", "output": {"json": {"x": 3}}, "sections": ["json"]}),
            json!({"type": "status", "status": "OPTIMAL_SOLUTION"}),
        ]
    );
    let all = objects(&solve(COUNT, "--json-stream -a -s"));
    assert_eq!(all[1]["output"], json!({"default": "2", "raw": "2"}));
    assert_eq!((&all[3]["status"], &all[4]["statistics"]["solutions"]), (&json!("ALL_SOLUTIONS"), &json!(3)));
    let refused = solve("var 1..2: x;\nconstraint y;", "--json-stream");
    assert_eq!((refused.status, &objects(&refused)[0]["location"]["firstLine"]), (Some(1), &json!(2)));
    let in_library =
        solve("include \"table.mzn\"; var 1..2: x;\n\nconstraint table([x], [| 1, 2 |]);", "--json-stream");
    assert_eq!(objects(&in_library)[0]["location"]["firstLine"], 3);
}

#[test]
fn a_time_limit_ends_the_search_and_the_compilation() {
    assert_eq!(brief(ENDLESS_REFUTATION, "-t 200"), "=====UNKNOWN=====");
    let slow_to_compile = "constraint forall(i, j, k in 1..100000)(i + j + k > 0);";
    assert_eq!(brief(slow_to_compile, "-t 200"), "=====UNKNOWN=====");
}

#[cfg(unix)]
#[test]
fn a_signal_ends_the_search_with_the_best_solution() {
    // A trace in the output would only come at the end, so the test learns from the steps that a solution is found.
    let model = "array[1..30] of var 1..30: x; var 0..1: better;
        constraint forall(i, j in 1..30 where i < j)(x[i] != x[j]) /\\ forall(v in x)(v <= 30 - better);
        solve :: int_search([better] ++ x, input_order, indomain_min) maximize better; output [\"\\(better)\"];";
    for signal in ["-INT", "-TERM"] {
        let folder = Folder::with(&[("m.mzn", model)]);
        let mut command = folder.command(CLPZINC, &["solve", "m.mzn", "--step"]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut steps = BufReader::new(child.stderr.take().unwrap()).lines();
        steps.nth(200).unwrap().unwrap();
        folder.run("kill", &[signal, &child.id().to_string()]).answer();
        steps.for_each(drop);
        assert_eq!(Run::from(child.wait_with_output().unwrap()).answer(), "0\n----------\n");
    }
}

#[test]
fn solutions_come_promptly_and_a_closed_pipe_is_quiet() {
    for model in [ENDLESS_OPTIMISATION, "array[1..40] of var 0..1: x;"] {
        let folder = Folder::with(&[("m.mzn", model)]);
        let mut command = folder.command(CLPZINC, &["solve", "m.mzn", "-a", "-t", "5000"]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let run = Run::from(child.wait_with_output().unwrap());
        assert_eq!((run.status, run.err.as_str()), (Some(0), ""));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::with(&[("m.mzn", COUNT)]);
    for command in ["solve", "compile"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        Run::of(folder.command(CLPZINC, &[command, "m.mzn"]).stdout(full)).assert_refused(&["cannot write"]);
    }
}

#[test]
fn a_wrong_call_has_status_2() {
    let folder = Folder::with(&[("m.mzn", COUNT)]);
    for call in [&["solve"][..], &["solve", "m.mzn", "-n", "x"], &["solve", "m.mzn", "--solver", "a", "--step"], &[]] {
        assert_eq!(folder.clpzinc(call).status, Some(2), "{call:?}");
    }
    assert!(folder.clpzinc(&["--help"]).answer().contains("Examples:"));
    assert!(folder.clpzinc(&["--version"]).answer().contains(env!("CARGO_PKG_VERSION")));
    assert!(folder.clpzinc(&["completions", "bash"]).answer().contains("--max-steps"));
}
