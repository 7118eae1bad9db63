//! Gives the same command lines to MiniZinc, to the bundled solver and to `--solver`, and compares what comes out.

use serde_json::Value;

use crate::support::{CLPZINC, ENDLESS_REFUTATION, Folder, Run, has_minizinc, sized};

const FILES: &[(&str, &str)] = &[
    (
        "down.mzn",
        r#"int: n; var 1..n: x; solve :: int_search([x], input_order, indomain_max) satisfy; output ["x\(x)"];"#,
    ),
    ("climb.mzn", "var 1..3: x; solve :: int_search([x], input_order, indomain_min) maximize x;"),
    (
        "repeats.mzn",
        r#"var 1..4: x; solve :: int_search([x], input_order, indomain_min) satisfy; output ["\(x div 2)"];"#,
    ),
    ("none.mzn", "var 1..2: x; var 1..2: y; var 1..2: z; constraint x != y /\\ y != z /\\ x != z;"),
    ("endless.mzn", ENDLESS_REFUTATION),
    ("warns.mzn", "var 1..1: x; constraint x = [1, 2][3];"),
    ("three.dzn", "n = 3;"),
    ("two.json", r#"{"n": 2}"#),
    ("includes.mzn", r#"include "part.mzn";"#),
    ("parts/part.mzn", "var 7..7: seven;"),
    (
        "shapes.mzn",
        r#"include "circuit.mzn"; include "parts/part.mzn"; enum E; enum F = {P, Q}; int: n; int: m = 2; string: s;
           array[E, 1..n] of float: w; set of E: chosen; opt bool: maybe;
           array[F] of var set of 1..3: x; var opt F: y; var int: z = 2 * card(x[P]); array[1..3] of var 1..3: next;
           constraint circuit(next); solve minimize z;"#,
    ),
    (
        "sections.mzn",
        r#"var 1..2: x; solve :: int_search([x], input_order, indomain_min) satisfy;
           output :: "a" ["a\(x)\n"]; output ["default\n"]; output :: "b" ["b\n"]; output :: "a" ["again\n"];"#,
    ),
    (
        "traces.mzn",
        r#"var 1..1: x; constraint trace_stdout("plain\n"); constraint trace_to_section("a", "of a\n");
           constraint trace("aside\n"); output ["\(x)"];"#,
    ),
    (
        "pick.mzn",
        "enum E; int: n; array[E] of var E: x; var 1..n: y; constraint forall(e in E)(x[e] != e); solve maximize y;",
    ),
    ("pick.dzn", "E = {A, B}; n = 2;"),
    (
        "pick.mzc.mzn",
        r#"enum E; int: n; array[E] of E: x; int: _objective; var 1..9: hidden; constraint hidden = n + _objective;
           constraint trace_stdout("checking\n"); output ["CORRECT \(x[A])\n\n\(hidden)"];"#,
    ),
    ("climb.mzc.mzn", r#"int: x; constraint x != 2; output ["CORRECT \(x)\n"];"#),
    ("down.mzc.mzn", r#"int: n; int: x; output [if x < n then "CORRECT" else "INCORRECT" endif];"#),
    ("silent.mzc.mzn", "int: x;"),
    ("all.mpc", r#"{"all-solutions": true, "soln-sep": "--", "-O2": true, "non-unique": false}"#),
    ("runs/instance.mpc", r#"{"model": "../down.mzn", "data": ["../three.dzn",], "-n": 2}"#),
    ("runs/best.mpc", r#"{"intermediate-solutions": false}"#),
];

/// Each line, with JSON in one form, and without what no two runs or programs share: times and wording.
fn comparable(text: &str) -> Vec<String> {
    let line = |line: &str| match serde_json::from_str::<Value>(line) {
        Ok(Value::Object(mut record)) => {
            record.get_mut("time").into_iter().for_each(|time| *time = time.is_u64().into());
            if record["type"] == "error" || record["type"] == "warning" {
                record.retain(|key, value| key == "type" || key == "what" && value != "warning");
            }
            if let Some(Value::Array(files)) = record.get_mut("included_files") {
                files.iter_mut().for_each(|it| *it = it.as_str().unwrap().rsplit(['/', '\\']).next().into());
                files.sort_by_key(Value::to_string);
            }
            let mut record = Value::Object(record);
            record.sort_all_objects();
            record.to_string()
        }
        _ if line.starts_with("% time elapsed: ") => line.replace(char::is_numeric, ""),
        _ => line.to_owned(),
    };
    text.lines().map(line).collect()
}

/// `''` is an empty word, and `<` gives a file as standard input.
fn run(program: &str, first: &[&str], line: &str) -> (Run, Folder) {
    let folder = Folder::with(FILES);
    let (line, input) = line.split_once(" < ").map_or((line, None), |(line, input)| (line, Some(input)));
    let words = line.split(' ').map(|word| if word == "''" { "" } else { word });
    // Some packages of MiniZinc warn of their own library for Gecode.
    let words: Vec<&str> = first.iter().copied().chain(["-G", "std"]).chain(words).collect();
    let mut command = folder.command(program, &words);
    if let Some(input) = input {
        command.stdin(std::fs::File::open(folder.path(input)).unwrap());
    }
    (Run::of(&mut command), folder)
}

/// Checks that the three runs of each line agree in what `observe` sees. A quick run has `--solver` for the first line only.
#[track_caller]
fn assert_alike_in<T: PartialEq + std::fmt::Debug>(lines: &[&str], observe: impl Fn(&Run, &Folder) -> T) {
    if !has_minizinc() {
        return;
    }
    for (number, line) in lines.iter().enumerate() {
        let (theirs, folder) = run("minizinc", &["--solver", "gecode"], line);
        let expected = observe(&theirs, &folder);
        let forwarded = sized(number == 0, true).then_some(&["--solver", "gecode"][..]);
        for first in [&[][..]].into_iter().chain(forwarded) {
            let (ours, folder) = run(CLPZINC, first, line);
            assert_eq!(observe(&ours, &folder), expected, "{first:?} {line}\n{}\n{}", ours.err, theirs.err);
        }
    }
}

#[track_caller]
fn assert_same_answers(lines: &[&str]) {
    assert_alike_in(lines, |run, _| comparable(run.answer()));
}

#[test]
fn the_input_is_named_in_each_way() {
    assert_same_answers(&[
        "down.mzn three.dzn",
        "-m down.mzn -d two.json",
        "--model down.mzn --data three.dzn",
        "down.mzn -Dn=4",
        "down.mzn --cmdline-data n=5",
        r#"down.mzn --cmdline-json-data {"n":6}"#,
        "--input-from-stdin -D n=2 < down.mzn",
        "includes.mzn -I parts",
        "down.mzn three.dzn -D n=3 --allow-multiple-assignments",
        "down.mzn three.dzn -D n=2 --allow-multiple-assignments",
        "climb.mzn -D _objective=2 --allow-multiple-assignments",
    ]);
}

#[test]
fn the_last_flag_says_which_solutions_are_wanted() {
    assert_same_answers(&[
        "down.mzn three.dzn --all --all-solns -a",
        "down.mzn three.dzn -n 1 --num-solutions 2",
        "down.mzn three.dzn --all-satisfaction",
        "down.mzn three.dzn -a --disable-all-satisfaction",
        "climb.mzn --all-satisfaction",
        "climb.mzn --intermediate-solutions",
        "climb.mzn -a -n-i",
        "climb.mzn --no-intermediate -a",
        "repeats.mzn -a --non-unique",
        "repeats.mzn -a --non-unique --unique",
        "down.mzn three.dzn -a --canonicalize --soln-comma ,",
    ]);
}

#[test]
fn the_lines_around_solutions_can_be_set() {
    assert_same_answers(&[
        "down.mzn three.dzn -a --soln-sep --- --soln-comma , --search-complete-msg done",
        "down.mzn three.dzn -a --solution-separator '' --search-complete-msg ''",
        "none.mzn --unsat-msg no --unbounded-msg a --unsatorunbnd-msg b --error-msg c",
        "none.mzn --unsatisfiable-msg ''",
        "endless.mzn --solver-time-limit 100 --unknown-msg later",
        "climb.mzn -a --output-time",
        "climb.mzn --output-time --json-stream",
        "climb.mzn --output-mode json --output-mode dzn --output-objective",
    ]);
}

#[test]
fn flags_for_minizincs_compiler_change_no_answer() {
    assert_same_answers(&[
        "climb.mzn -O0 -O2 -v",
        "climb.mzn -l --two-pass --no-optimize --no-half-reifications --no-chain-compression --only-range-domains",
        "climb.mzn -O- --no-flush-output --no-output-comments --keep-paths -p 1 -r 18446744073709551615 -Werror",
    ]);
}

#[test]
fn parameter_files_stand_for_their_flags() {
    assert_same_answers(&[
        "all.mpc down.mzn three.dzn",
        "runs/instance.mpc",
        "--param-file runs/instance.mpc -n 1",
        "climb.mzn -i runs/best.mpc",
    ]);
}

#[test]
fn solutions_go_to_the_file_of_o() {
    let lines = ["climb.mzn -a -o answer", "none.mzn --output-to-file answer", "climb.mzn --json-stream -o answer"];
    assert_alike_in(&lines, |run, folder| (run.answer().to_owned(), comparable(&folder.read("answer"))));
}

#[test]
fn compiling_leaves_flatzinc_where_minizinc_does() {
    let lines = [
        "-c down.mzn three.dzn",
        "--compile down.mzn three.dzn -o named.fzn",
        "-c down.mzn three.dzn --output-base named -O-",
        "-c down.mzn three.dzn --fzn named.fzn --no-output-ozn",
        "down.mzn three.dzn --fzn named.fzn",
    ];
    assert_alike_in(&lines, |run, folder| {
        let solved = |name| folder.path(name).exists().then(|| folder.clpzinc(&[name, "-a"]).answer().to_owned());
        let answers = ["down.fzn", "named.fzn"].map(solved);
        assert!(answers.iter().any(Option::is_some));
        (run.answer().to_owned(), answers)
    });
    assert_alike_in(&["-c down.mzn three.dzn --output-to-stdout"], |run, folder| {
        folder.write("printed.fzn", run.answer());
        folder.clpzinc(&["printed.fzn", "-a"]).answer().to_owned()
    });
}

#[test]
fn a_model_is_described_and_checked_without_solving() {
    assert_same_answers(&[
        "shapes.mzn --model-interface-only",
        "includes.mzn -I parts --model-interface-only",
        "down.mzn three.dzn --model-interface-only",
        "down.mzn -e",
        "down.mzn three.dzn --instance-check-only",
    ]);
    assert_alike_in(&["shapes.mzn --model-types-only"], |run, _| {
        let mut types: Value = serde_json::from_str(run.answer()).unwrap();
        // Versions of MiniZinc differ in whether an enum is of its own type.
        for name in ["E", "F"] {
            types["var_types"]["vars"][name].as_object_mut().unwrap().remove("enum_type");
        }
        types
    });
}

#[test]
fn faults_are_refused_alike() {
    let lines =
        ["warns.mzn -Werror", "down.mzn --instance-check-only", "down.mzn three.dzn two.json", "includes.mzn -e"];
    assert_alike_in(&lines, |run, _| {
        assert_eq!(run.status, Some(1), "{run:?}");
        run.out.clone()
    });
}

#[test]
fn an_error_in_a_json_stream_has_its_kind() {
    let lines = [
        "down.mzn -D n= --json-stream",
        "down.mzn -D n=true+\"a\" --json-stream",
        "down.mzn --json-stream",
        "down.mzn -D n=[1][2] --json-stream",
        "down.mzn -D n=assert(false,\"no\",1) --json-stream",
        "down.mzn -D n=bool2int(abort(\"no\")) --json-stream",
    ];
    assert_alike_in(&lines, |run, _| {
        assert_eq!(run.status, Some(1), "{run:?}");
        comparable(&run.out).remove(0)
    });
}

#[test]
fn sections_are_chosen_and_keep_their_order() {
    assert_same_answers(&[
        "sections.mzn",
        "sections.mzn -a --only-sections b,a",
        "sections.mzn -a --only-sections b --only-sections default",
        "sections.mzn --not-sections default,b",
        "sections.mzn --only-sections a --not-sections a",
        "sections.mzn -a --only-sections b --json-stream",
        "sections.mzn --output-mode json --json-stream",
        "sections.mzn --output-mode json --output-output-item",
        "sections.mzn --output-mode dzn --output-output-item --not-sections a --json-stream",
        "climb.mzn --only-sections a",
    ]);
}

#[test]
fn traces_go_with_their_sections() {
    assert_same_answers(&["traces.mzn", "traces.mzn --not-sections a", "traces.mzn --not-sections a --json-stream"]);
}

#[test]
fn a_checker_reports_on_each_solution() {
    assert_same_answers(&[
        "pick.mzn pick.mzc.mzn pick.dzn",
        "climb.mzc.mzn climb.mzn -a",
        "climb.mzn climb.mzc.mzn --output-mode json --output-objective",
        "climb.mzn climb.mzc.mzn --output-mode dzn",
        "down.mzn down.mzc.mzn three.dzn -a",
        "climb.mzn silent.mzc.mzn",
    ]);
    assert_alike_in(&["down.mzn down.mzc.mzn three.dzn -a --json-stream"], |run, _| {
        let records = run.answer().lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        // Older versions have no `messages`.
        records.map(|record| ["type", "output", "sections"].map(|key| record[key].clone())).collect::<Vec<_>>()
    });
}
