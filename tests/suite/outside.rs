//! `solve --solver`, with the real MiniZinc and with scripts that stand in for solvers.

use crate::support::{CLPZINC, ENDLESS_REFUTATION, Folder, Run, has_minizinc};

fn with_gecode(folder: &Folder, flags: &[&str]) -> Run {
    folder.clpzinc(&[&["solve", "m.mzn", "--solver", "gecode"], flags].concat())
}

#[test]
fn a_goal_and_the_flags_reach_the_solver() {
    if !has_minizinc() {
        return;
    }
    let folder = Folder::with(&[("m.mzn", r#"include "globals.mzn"; var 0..3: x; output ["\(x)"];"#)]);
    let goal = ["--goal", "x = 2 ; x = 0 ; x = 2"];
    assert_eq!(
        with_gecode(&folder, &[&goal[..], &["-a"]].concat()).answer(),
        "2\n----------\n0\n----------\n==========\n"
    );
    folder.write("m.mzn", r#"var 0..3: x; output ["\(x)"];"#);
    assert_eq!(with_gecode(&folder, &[&goal[..], &["-a", "--non-unique"]].concat()).solutions(), ["2", "0", "2"]);
    assert_eq!(
        with_gecode(&folder, &[&goal[..], &["-n", "1", "--output-mode", "dzn"]].concat()).solutions(),
        ["x = 2;"]
    );
    let portable = with_gecode(&folder, &["-a", "--goal", "dichotomy(x, 0, 3)"]);
    assert_eq!(portable.solutions(), ["0", "1", "2", "3"]);
    assert!(portable.err.contains("portable form"), "{}", portable.err);
    folder.write("m.mzn", "var 1..9: x; solve :: int_search([x], input_order, indomain_min) maximize x;");
    assert_eq!(with_gecode(&folder, &["-n", "2"]).answer(), "x = 1;\n----------\nx = 2;\n----------\n");
    folder.write("m.mzn", "var 0.5..0.5: f;");
    assert_eq!(with_gecode(&folder, &[]).solutions(), ["f = 0.5;"]);
}

#[test]
fn no_annotation_is_silently_ignored() {
    if !has_minizinc() {
        return;
    }
    let folder = Folder::with(&[
        ("m.mzn", "var 0..3: x; annotation own_search(var int: y);"),
        ("linear.msc", r#"{"id": "test.linear", "name": "linear", "version": "1", "tags": ["mip"]}"#),
    ]);
    with_gecode(&folder, &["--goal", "once(labeling(x, 0, 3))"]).assert_refused(&["cannot run", "leave out --solver"]);
    with_gecode(&folder, &["--goal", "own_search(x)"]).assert_refused(&["cannot follow", "own_search"]);
    let linear = folder.clpzinc(&["solve", "m.mzn", "--solver", "linear.msc", "--goal", "x = 1 ; x = 0"]);
    linear.assert_refused(&["does not follow search annotations"]);
}

#[test]
fn a_global_that_minizinc_cannot_reify_is_explained() {
    if has_minizinc() {
        let folder = Folder::with(&[("m.mzn", "array[1..3] of var 1..3: x;")]);
        with_gecode(&folder, &["--goal", "subcircuit(x) ; x[1] = 1"]).assert_refused(&["before the choice"]);
    }
}

#[test]
fn minizincs_errors_point_at_the_users_line() {
    if !has_minizinc() {
        return;
    }
    let folder = Folder::with(&[
        ("m.mzn", "include \"part.mzn\";\nvar 1..2: x;\np(X) :-\n  X = 1.\n:- p(x)."),
        ("part.mzn", "\n\nconstraint assert(false, \"no good\");"),
    ]);
    with_gecode(&folder, &[]).assert_refused(&["no good", "part.mzn:3."]);
    assert!(with_gecode(&folder, &["--json-stream"]).out.contains(r#""filename":"part.mzn","firstLine":3"#));
}

#[test]
fn a_missing_minizinc_or_solver_says_how_to_get_it() {
    let folder = Folder::with(&[("m.mzn", "var 1..2: x;")]);
    let mut command = folder.command(CLPZINC, &["solve", "m.mzn", "--solver", "gecode"]);
    Run::of(command.env("PATH", "")).assert_refused(&["install MiniZinc"]);
    if has_minizinc() {
        folder
            .clpzinc(&["solve", "m.mzn", "--solver", "gecod"])
            .assert_refused(&["did you mean `gecode`", "minizinc.org"]);
    }
}

#[test]
fn a_time_limit_is_passed_on() {
    if has_minizinc() {
        let folder = Folder::with(&[("m.mzn", ENDLESS_REFUTATION)]);
        assert_eq!(with_gecode(&folder, &["-t", "1000"]).answer(), "=====UNKNOWN=====\n");
    }
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_leaves_no_process_and_no_file() {
    use std::io::{BufRead, BufReader};
    use std::os::unix::fs::PermissionsExt;
    use std::process::Stdio;

    if !has_minizinc() {
        return;
    }
    let configuration =
        r#"{"id": "test.slow", "name": "slow", "version": "1", "executable": "./slow", "stdFlags": ["-a"]}"#;
    let folder = Folder::with(&[
        ("m.mzn", "var int: x;"),
        ("slow.msc", configuration),
        // Its one solution is its process id.
        ("slow", "#!/bin/sh\necho \"x = $$;\"\necho ----------\nexec sleep 100\n"),
    ]);
    std::fs::set_permissions(folder.path("slow"), PermissionsExt::from_mode(0o755)).unwrap();
    std::fs::create_dir(folder.path("temporary")).unwrap();
    for signal in ["-INT", "-TERM"] {
        let mut command = folder.command(CLPZINC, &["solve", "m.mzn", "-a", "--solver", "./slow.msc"]);
        let mut child = command.env("TMPDIR", folder.path("temporary")).stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let solver: String = lines.next().unwrap().unwrap().matches(char::is_numeric).collect();
        assert_ne!(std::fs::read_dir(folder.path("temporary")).unwrap().count(), 0);
        folder.signal(signal, &child).answer();
        assert!(child.wait().unwrap().success());
        let state = folder.run("ps", &["-o", "stat=", "-p", &solver]).out;
        assert!(state.trim().is_empty() || state.trim().starts_with('Z'), "the solver still runs: {state}");
        assert_eq!(std::fs::read_dir(folder.path("temporary")).unwrap().count(), 0);
    }
}

#[test]
fn the_models_own_output_is_never_taken_for_minizincs() {
    if !has_minizinc() {
        return;
    }
    let text = "----------\n=====UNKNOWN=====\nignored search annotation\n{\"type\": \"error\"}\n";
    let model = format!(r#"var 1..5: x; solve maximize x; output [{text:?}, "\(x)\n"];"#);
    let run = with_gecode(&Folder::with(&[("m.mzn", &model)]), &["-n", "2", "--goal", "labeling(x, 1, 5)"]);
    assert_eq!(run.answer(), format!("{text}1\n----------\n{text}2\n----------\n"));
}

#[cfg(unix)]
#[test]
fn a_configuration_is_read_as_minizinc_reads_it() {
    use std::os::unix::fs::PermissionsExt;

    if !has_minizinc() {
        return;
    }
    let with_comma = r#"{"id": "a.b", "name": "b", "version": "1", "executable": "./echo", "stdFlags": ["-r",]}"#;
    let folder = Folder::with(&[
        ("m.mzn", "var 1..2: x;"),
        ("comma.msc", with_comma),
        ("assignments.msc", r#"id = "a.c"; name = "c"; version = "1"; executable = "./echo"; tags = ["mip"];"#),
        ("broken.msc", "{"),
        ("flags.mpc", r#"{"solver": "./comma.msc", "backend-flags": {"--depth": 3, "--fast": true, "--slow": false}}"#),
        ("echo", "#!/bin/sh\necho \"% $*\"\necho 'x = 2;'\necho ----------\n"),
    ]);
    std::fs::set_permissions(folder.path("echo"), PermissionsExt::from_mode(0o755)).unwrap();
    let run = folder.clpzinc(&["m.mzn", "flags.mpc", "-r", "7", "--fzn-flags", "-x 1"]);
    for words in ["--depth 3 --fast -x 1 ", "-r 7 ", "x = 2;\n----------\n"] {
        assert!(run.answer().contains(words), "{run:?}");
    }
    folder
        .clpzinc(&["m.mzn", "--solver", "./assignments.msc", "--goal", "x = 1 ; x = 2"])
        .assert_refused(&["does not follow search annotations"]);
    folder.clpzinc(&["m.mzn", "--solver", "./broken.msc"]).assert_refused(&["cannot read the solver"]);
}

#[test]
fn the_registered_solver_takes_our_flags_and_any_seed() {
    if !has_minizinc() {
        return;
    }
    let folder = Folder::with(&[(
        "m.mzn",
        "include \"gecode.mzn\"; var 1..3: x; solve :: int_search([x], input_order, indomain_min) satisfy;",
    )]);
    folder.clpzinc(&["install-solver", "--dir", "."]).answer();
    let through_minizinc =
        |flags: &[&str]| folder.run("minizinc", &[&["--solver", "./clpzinc.msc", "m.mzn"], flags].concat());
    let flags = ["-a", "--exploration", "breadth-first", "--restoration", "copying", "--learning", "off", "--trace"];
    let (direct, run) = (folder.clpzinc(&[&["m.mzn"], &flags[..]].concat()), through_minizinc(&flags));
    assert_eq!(run.answer(), direct.answer());
    assert_eq!(run.err.lines().count(), direct.err.lines().count(), "{run:?}");
    assert!(!run.err.is_empty());
    assert_eq!(through_minizinc(&["-r", "18446744073709551615"]).solutions(), ["x = 1;"]);
}

#[test]
fn flatzinc_is_refused_whatever_its_name() {
    let json = r#"{"variables": {}, "arrays": {}, "constraints": [], "output": [], "solve": {"method": "satisfy"}, "version": "1.0"}"#;
    let folder = Folder::with(&[("m.fzn", "solve satisfy;"), ("m.json", json)]);
    for file in ["m.fzn", "m.json"] {
        folder.clpzinc(&[file, "--solver", "gecode"]).assert_refused(&["takes a model", file]);
    }
}
