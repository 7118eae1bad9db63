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
    let endless_goal = "var 1..3: x; again :- again. :- again.";
    assert_eq!(brief(endless_goal, "-t 100 --max-steps 100000000000"), "=====UNKNOWN=====");

    let folder = Folder::with(&[("m.mzn", slow_to_compile)]);
    let compared = folder.clpzinc(&["compare", "m.mzn", "-t", "100", "--goal", "true", "--goal", "1 = 1"]);
    assert_eq!((compared.answer().matches("unknown").count(), compared.err.as_str()), (2, ""));
    assert!(folder.clpzinc(&["explore", "m.mzn", "-t", "100", "-o", "tree.dot"]).err.contains("time limit"));
}

#[test]
fn a_time_limit_ends_a_wait_for_the_next_step() {
    let folder = Folder::with(&[("m.mzn", CLIMB)]);
    let mut command = folder.command(CLPZINC, &["solve", "m.mzn", "--step", "-t", "300"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _open_input = child.stdin.take();
    assert_eq!(Run::from(child.wait_with_output().unwrap()).answer(), "=====UNKNOWN=====\n");
}

#[cfg(unix)]
#[test]
fn a_signal_ends_explore_and_compare_with_what_they_have() {
    let folder = Folder::with(&[("m.mzn", ENDLESS_REFUTATION)]);
    let interrupted = |arguments: &[&str]| {
        let mut command = folder.command(CLPZINC, &[arguments, &["m.mzn", "--trace"]].concat());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut trace = BufReader::new(child.stderr.take().unwrap()).lines();
        trace.next().unwrap().unwrap();
        folder.signal("-TERM", &child).answer();
        trace.for_each(drop);
        Run::from(child.wait_with_output().unwrap()).answer().to_owned()
    };
    interrupted(&["explore", "-o", "tree.dot"]);
    assert!(folder.read("tree.dot").contains("interrupt"));
    assert_eq!(interrupted(&["compare", "--goal", "true", "--goal", "1 = 1"]).matches("unknown").count(), 1);
}

#[cfg(unix)]
#[test]
fn a_second_signal_ends_a_run_whose_reader_does_not_read() {
    let model = r#"var 1..2: x; output ["\(x)", concat(i in 1..20000)("a line of the solution\n")];"#;
    let folder = Folder::with(&[("m.mzn", model)]);
    let mut child = folder.command(CLPZINC, &["solve", "m.mzn"]).stdout(Stdio::piped()).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 1]).unwrap();
    while child.try_wait().unwrap().is_none() {
        folder.signal("-TERM", &child);
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
    assert_eq!(child.wait().unwrap().code(), None);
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
        folder.signal(signal, &child).answer();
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
    let calls: [&[&str]; 6] = [
        &["solve", "m.mzn"],
        &["compile", "m.mzn"],
        &["compile", "m.mzn", "-o", "/dev/full"],
        &["compare", "m.mzn", "--goal", "true"],
        &["completions", "zsh"],
        &["--help"],
    ];
    for call in calls {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        Run::of(folder.command(CLPZINC, call).stdout(full)).assert_refused(&["cannot write"]);
    }
}

#[test]
fn a_wrong_call_has_status_2() {
    let folder = Folder::with(&[("m.mzn", COUNT)]);
    for call in [&["solve"][..], &["solve", "m.mzn", "-n", "x"], &["solve", "m.mzn", "--solver", "a", "--step"], &[]] {
        assert_eq!(folder.clpzinc(call).status, Some(2), "{call:?}");
    }
    let misspelt = folder.clpzinc(&["slove", "m.mzn"]);
    assert!(misspelt.status == Some(2) && misspelt.err.contains("'solve'"), "{misspelt:?}");
    assert!(folder.clpzinc(&["--help"]).answer().contains("Examples:"));
    assert!(folder.clpzinc(&["--version"]).answer().contains(env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(folder.clpzinc(&["completions", shell]).answer().contains("max-steps"), "{shell}");
    }
}

#[test]
fn a_flag_that_the_bundled_solver_cannot_honour_is_refused() {
    for flags in ["-a-o", "--fzn-flags -x", "--ozn m.ozn", "--debug"] {
        let run = solve(COUNT, flags);
        assert!(run.status == Some(2) && run.err.contains("--solver"), "{flags}: {run:?}");
    }
    let record: Value = serde_json::from_str(&solve(COUNT, "--json-stream --no-such-flag").out).unwrap();
    assert_eq!((&record["type"], &record["what"]), (&json!("error"), &json!("argument parsing error")));
}

#[test]
fn a_seed_has_64_bits_with_or_without_a_sign() {
    let drawn = |seed: &str| brief(r#"int: k = uniform(1, 1000000000); output ["\(k)"];"#, &format!("-r {seed}"));
    assert_eq!(drawn("18446744073709551615"), drawn("-1"));
    assert_ne!(drawn("18446744073709551615"), drawn("9223372036854775807"));
    assert_eq!(solve(COUNT, "-r 18446744073709551616").status, Some(2));
}

#[test]
fn a_location_has_both_ends() {
    let record: Value = serde_json::from_str(&solve("int: n = 1;\nconstraint größe;", "--json-stream").out).unwrap();
    let expected = json!({"filename": "m.mzn", "firstLine": 2, "firstColumn": 12, "lastLine": 2, "lastColumn": 16});
    assert_eq!((&record["what"], &record["location"]), (&json!("type error"), &expected));
}

#[test]
fn warnings_can_be_errors_or_be_hidden() {
    // The first is found in compiling, and the second only by the solver.
    let own_search = "var 1..1: x; annotation own_search; solve :: own_search satisfy;";
    let undefined = "var 1..1: x; constraint x = [1, 2][3];";
    for (model, answer) in [(undefined, "=====UNSATISFIABLE=====\n"), (own_search, "x = 1;\n----------\n")] {
        assert!(solve(model, "").err.contains("Warning"));
        let (strict, quiet) = (solve(model, "-Werror"), solve(model, "-w"));
        strict.assert_refused(&["-Werror"]);
        assert_eq!((strict.out.as_str(), quiet.answer(), quiet.err.as_str()), ("", answer, ""));
    }
}

#[test]
fn a_parameter_file_is_used_whole_or_refused() {
    let folder = Folder::with(&[("m.mzn", COUNT), ("inner.mpc", r#"{"-a": true}"#)]);
    let with = |content: &str| {
        folder.write("p.mpc", content);
        folder.clpzinc(&["m.mzn", "p.mpc"])
    };
    assert_eq!(with("\u{feff}{\"param-file\": \"inner.mpc\", \"goal\": \"x > 1\",}").solutions(), ["2", "3"]);
    with(r#"{"all-solution": true}"#).assert_refused(&["p.mpc", "did you mean `all-solutions`"]);
    with(r#"{"all-solutions": 1}"#).assert_refused(&["true or false"]);
    with(r#"{"soln-sep": true}"#).assert_refused(&["a string or a number"]);
    with(r#"{"param-file": "p.mpc"}"#).assert_refused(&["itself"]);
    with("{\n\"-a\": }").assert_refused(&["p.mpc:2"]);
    with("[]").assert_refused(&["JSON object"]);
    assert_eq!(folder.clpzinc(&["m.mzn", "--soln-sep", "p.mpc"]).answer(), "1\np.mpc\n");
}

#[test]
fn the_file_of_the_answer_is_no_input_and_survives_a_fault() {
    let folder =
        Folder::with(&[("m.mzn", "include \"part.mzn\";"), ("part.mzn", COUNT), ("p.mpc", "{}"), ("old", "old")]);
    for input in ["m.mzn", "part.mzn", "p.mpc"] {
        let before = folder.read(input);
        for flags in [&["-o"][..], &["-c", "-o"], &["--fzn"]] {
            folder.clpzinc(&[&["m.mzn", "p.mpc"], flags, &[input]].concat()).assert_refused(&["is an input"]);
        }
        assert_eq!(folder.read(input), before);
    }
    folder.clpzinc(&["m.mzn", "-D", "y = 1", "-o", "old"]).assert_refused(&["`y`"]);
    assert_eq!(folder.read("old"), "old");
    folder.write("endless.mzn", ENDLESS_REFUTATION);
    folder.clpzinc(&["endless.mzn", "-o", "missing/answer"]).assert_refused(&["cannot write", "missing/answer"]);
}

#[test]
fn standard_input_may_be_flatzinc() {
    let folder = Folder::with(&[("in", "var 1..2: x :: output_var; var 1..2: y; solve satisfy;")]);
    let mut command = folder.command(CLPZINC, &["-", "--input-is-flatzinc", "-a"]);
    let run = Run::of(command.stdin(std::fs::File::open(folder.path("in")).unwrap()));
    assert!(run.solutions().iter().all(|text| text.starts_with("x = ") && !text.contains('y')), "{run:?}");
    assert!(run.answer().ends_with("----------\n==========\n"));
}

fn records(run: &Run) -> Vec<Value> {
    run.answer().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_section_holds_json_by_its_annotation_and_not_by_its_name() {
    let model = r#"var 1..1: x; output :: "a_json" ["[\(x)]"]; output :: "json" ["7"];
        output :: json_section("real") (v: x); constraint output_to_json_section("called", [x]);"#;
    let raw = "[1]7{\"v\": 1}\n[1]\n";
    let output = json!({"a_json": "[1]", "json": "7", "real": {"v": 1}, "called": [1], "raw": raw});
    let sections = ["a_json", "json", "real", "called", "raw"];
    assert_eq!(
        records(&solve(model, "--json-stream")),
        [json!({"type": "solution", "output": output, "sections": sections})]
    );

    // Such a section holds one value, and does not replace the default output.
    let twice = solve(r#"var 1..1: x; output :: json_section("j") x; output :: json_section("j") x + 1;"#, "");
    assert_eq!((twice.answer(), twice.err.contains("JSON section")), ("x = 1;\n1\n----------\n", true));
}

#[test]
fn sections_are_written_in_the_order_of_the_items() {
    let model = r#"test say(string: section) = output_to_section(section, section);
        output :: "a" ["a"]; constraint say("c"); output ["d"]; constraint output_to_section("default", "e");
        bool: b = say("b"); output :: "z" ["z"];"#;
    assert_eq!(brief(model, ""), "bacdez /");
}

#[test]
fn traces_are_objects_of_a_json_stream_and_stay_out_of_a_compiled_model() {
    let model = r#"var 1..2: x; int: k = trace_to_section("s", "two\n", 2); constraint trace_to_json_section("j", [1, k]);
        solve :: int_search([x], input_order, indomain_min) satisfy; output [trace_stdout("at \(x)\n", "\(x)")];"#;
    let trace = |section: &str, message: Value| json!({"type": "trace", "section": section, "message": message});
    let all = records(&solve(model, "-a --json-stream"));
    assert_eq!(all[..3], [trace("s", json!("two\n")), trace("j", json!([1, 2])), trace("default", json!("at 1\n"))]);
    assert_eq!((&all[3]["type"], &all[4], all.len()), (&json!("solution"), &trace("default", json!("at 2\n")), 7));
    assert_eq!(brief(model, "-a"), "two [1, 2] at 1 1 / at 2 2 / ==========");
    let compiled = Folder::with(&[("m.mzn", model)]).clpzinc(&["compile", "m.mzn", "--emit", "fzn"]);
    assert!(!compiled.answer().contains("two") && compiled.err.contains("two"), "{compiled:?}");
}

#[test]
fn a_checker_gets_the_models_values_and_reports_its_own_faults() {
    let model = r#"enum E = {A, B} ++ C(1..2); int: n = 2; array[E, 0..1] of var E: grid; var opt 1..1: o;
        var set of E: s; record(var E: e, bool: b): r = (e: grid[A, 0], b: true); array[1..0, 1..2] of var int: nothing;
        constraint forall(cell in grid)(cell = C(2)) /\ absent(o) /\ s = {B}; output ["answer"];"#;
    let folder = Folder::with(&[("m.mzn", model)]);
    let with = |checker: &str, flags: &[&str]| {
        folder.write("own", checker);
        folder.clpzinc(&[&["m.mzn", "--checker", "own"], flags].concat())
    };
    let report = |line: &str| format!("% Solution checker report:\n% {line}\nanswer\n----------\n");
    let typed = r#"enum E; int: n; array[E, int] of E: grid; opt int: o; set of E: s; record(E: e, bool: b): r;
        array[int, int] of int: nothing; output ["\(n) \(grid[B, 0]) \(o) \(s) \(r.e) \(length(nothing))"];"#;
    assert_eq!(with(typed, &[]).answer(), report("2 C(2) <> {B} C(2) 0"));
    assert_eq!(with(r#"array[int, int] of int: grid; output ["\(grid[4, 1])"];"#, &[]).answer(), report("4"));
    let failing = r#"int: n; constraint assert(n = 3, "too few");"#;
    assert!(
        with(failing, &[]).answer().starts_with("% Solution checker report:\n% Error: assertion failed: too few\n")
    );
    assert_eq!(records(&with(failing, &["--json-stream"]))[0]["messages"][0]["what"], "assertion failed");
    for lacking in ["int: other;", "enum F;", "int: _objective;"] {
        with(lacking, &[]).assert_refused(&["solution checker needs"]);
    }
    assert_eq!(folder.clpzinc(&["m.mzn", "m.mzc"]).status, Some(2));
    folder.write("alone.mzc.mzn", r#"int: n; output ["\(n)"];"#);
    assert_eq!(folder.clpzinc(&["alone.mzc.mzn", "-D", "n = 5"]).solutions(), ["5"]);
}

#[test]
fn faults_in_files_have_their_kinds() {
    let folder = Folder::with(&[
        ("lost.mzn", r#"include "nowhere.mzn";"#),
        ("a.mzn", r#"include "b.mzn";"#),
        ("b.mzn", r#"include "a.mzn";"#),
        ("n.mzn", "int: n;"),
        ("broken.json", r#"{"n": ]"#),
    ]);
    for (files, kind) in [
        (&["lost.mzn"][..], "include error"),
        (&["a.mzn"], "cyclic include error"),
        (&["n.mzn", "broken.json"], "JSON parsing error"),
        (&["n.mzn", "missing.dzn"], "error"),
    ] {
        let run = folder.clpzinc(&[files, &["--json-stream"]].concat());
        assert_eq!(serde_json::from_str::<Value>(&run.out).unwrap()["what"], kind, "{files:?}");
    }
}
