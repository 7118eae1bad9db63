//! How models and data are found and read.

mod includes;
mod json;
mod tables;

use std::fs::File;

use crate::support::{CLPZINC, Folder, GECODE, Run, has_minizinc, sized};

fn with_model(command: &str, model: &str, files: &[(&str, &str)]) -> Run {
    let names = files.iter().map(|file| file.0);
    let arguments: Vec<&str> = [command, "m.mzn"].into_iter().chain(names).collect();
    Folder::with(&[files, &[("m.mzn", model)]].concat()).clpzinc(&arguments)
}

fn outcome(model: &str, files: &[(&str, &str)]) -> Run {
    with_model("solve", model, files)
}

/// The solution of a run that gives no warning. The compiled model must have it too, without the files.
#[track_caller]
fn shown(model: &str, files: &[(&str, &str)]) -> String {
    let run = outcome(model, files);
    assert_eq!(run.err, "", "{files:?}");
    assert_eq!(outcome(with_model("compile", model, files).answer(), &[]).answer(), run.answer(), "{files:?}");
    run.solutions().concat()
}

#[track_caller]
fn refusal(model: &str, files: &[(&str, &str)], words: &[&str]) {
    outcome(model, files).assert_refused(words);
}

#[test]
fn data_come_from_files_flags_and_standard_input() {
    let folder = Folder::with(&[
        ("m.mzn", r#"int: a; int: b; int: c; int: d; int: e; output ["\([a, b, c, d, e])"];"#),
        ("a.dzn", "a = 1"),
        ("b.JSON", r#"{"b": 2, "unknown": 0}"#),
        ("c.DZN", "c = 3;"),
        ("piped", "e = 5;"),
    ]);
    let mut command = folder.command(CLPZINC, &["solve", "b.JSON", "m.mzn", "a.dzn", "-d", "c.DZN", "-D", "d=4", "-"]);
    assert_eq!(Run::of(command.stdin(File::open(folder.path("piped")).unwrap())).solutions(), ["[1, 2, 3, 4, 5]"]);
}

#[test]
fn json_is_read_by_the_declared_types() {
    let model = r#"
        enum Colour; enum Paint = Plain(Colour) ++ {Gold};
        type Job = record(string: name, Colour: colour, set of int: days);
        array[Colour, 0..1] of int: cost; array[int, int] of float: grid; array[int] of Job: jobs;
        tuple(opt int, bool): pair; set of Colour: liked; Paint: paint;
        output ["\(cost[Blue, 0]) \(grid[1, 2]) \(jobs[1].name) \(jobs[1].colour) \(card(jobs[1].days)) "];
        output ["\(pair) \(Red in liked) \(paint)"];"#;
    let data = r#"{"Colour": ["Red", {"e": "Blue"}], "cost": [[1, 2], [3, 4]], "grid": [[0.5, 2]],
        "jobs": [{"name": "Red", "colour": "Red", "days": {"set": [[1, 3], 7]}}],
        "pair": [null, true], "liked": ["Blue"], "paint": {"c": "Plain", "e": "Red"}}"#;
    let folder = Folder::with(&[("m.mzn", model), ("d.json", data), ("bad.json", "{\n\"cost\": [1,,]}")]);
    let expected = [r#"3 2.0 "Red" Red 4 (<>, true) false Plain(Red)"#];
    assert_eq!(folder.clpzinc(&["solve", "m.mzn", "d.json"]).solutions(), expected);
    folder.clpzinc(&["compile", "m.mzn", "d.json", "-o", "whole.mzn"]).answer();
    assert_eq!(folder.clpzinc(&["solve", "whole.mzn"]).solutions(), expected);
    folder.clpzinc(&["solve", "m.mzn", "bad.json"]).assert_refused(&["bad.json:2", "not JSON"]);
}

#[test]
fn includes_are_found_beside_the_file_then_by_flag_then_in_the_library() {
    let folder = Folder::with(&[
        (
            "my models/table.mzn",
            r#"include "a.mzn"; include "b.clpzinc"; include "table.mzn"; output ["\(a) \(b) \(x)"];"#,
        ),
        ("my models/a.mzn", "int: a = 1; array[1..1] of var 1..9: x; constraint table(x, [| 4 | 5 |]);"),
        ("más/a.mzn", "this is never read"),
        ("más/b.clpzinc", r#"include "../my models/a.mzn"; int: b = 2; high(X) :- X > 4."#),
    ]);
    let run = folder.clpzinc(&["solve", "my models/table.mzn", "-I", "más", "--goal", "high(x[1])"]);
    assert_eq!(run.solutions(), ["1 2 [5]"]);
}

#[test]
fn faults_of_files_name_the_mend() {
    let folder = Folder::with(&[
        ("a.mzn", "include \"b.mzn\";"),
        ("b.mzn", "\ninclude \"a.mzn\";"),
        ("typo.mzn", "include \"cumulativ.mzn\";"),
        ("two.clpzinc", ":- true.\n:- true."),
        ("bare.mzn", "array[1..2] of var 1..2: x; constraint alldifferent(x);"),
    ]);
    folder.clpzinc(&["check", "a.mzn"]).assert_refused(&["cycle", "b.mzn:2"]);
    folder.clpzinc(&["check", "typo.mzn"]).assert_refused(&["cannot find", "`cumulative.mzn`"]);
    folder.clpzinc(&["check", "two.clpzinc"]).assert_refused(&["one goal", "two.clpzinc:2"]);
    folder.clpzinc(&["check", "bare.mzn"]).assert_refused(&["alldifferent.mzn"]);
    folder.clpzinc(&["check", "absent.mzn"]).assert_refused(&["cannot read `absent.mzn`"]);
    folder.clpzinc(&["check", "two.clpzinc", "--goal", "true"]).answer();
}

fn ways_to_save(text: &str) -> [Vec<u8>; 7] {
    let marked = format!("\u{feff}{text}");
    [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|letter| letter as u8).collect(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "\r\n").into(),
        text.replace(' ', "\t").into(),
        marked.into(),
    ]
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let files = [
        (
            "mes modèles/M.CLPZINC",
            "% café\ninclude \"parts\\\\é.mzn\";\nbig(X) :-\n X > low.\n:- big(x).\noutput [a, b, c, \"\\(x)\"]",
        ),
        ("mes modèles/parts/é.mzn", "% à\nvar 1..3: x; int: low; string: a = \"é\"; string: b; string: c"),
        ("D.DZN", "% ü\nb = \"ü\""),
        ("D.JSON", "{\n\"c\": \"ñ\"\n}"),
        ("piped", "% ß\nlow = 2"),
    ];
    let folder = Folder::with(&[]);
    for way in 0..ways_to_save("").len() {
        files.iter().for_each(|(name, text)| folder.write(name, &ways_to_save(text)[way]));
        let mut command = folder.command(CLPZINC, &["solve", "mes modèles/M.CLPZINC", "D.DZN", "D.JSON", "-", "-a"]);
        let run = Run::of(command.stdin(File::open(folder.path("piped")).unwrap()));
        assert_eq!(run.solutions(), ["éüñ3"], "way {way}");
        // Only a code page is a guess, and only in the three files that have such letters in a string.
        let guesses = if way == 2 { 3 } else { 0 };
        let warnings = ["Warning", "a guess by Windows-1252"].map(|words| run.err.matches(words).count());
        assert_eq!((warnings, run.err.is_empty()), ([guesses; 2], guesses == 0), "way {way}: {}", run.err);
    }
}

#[test]
fn a_guessed_code_page_is_told_only_for_cells_that_are_used() {
    let folder = Folder::with(&[("m.mzn", "enum Town; output [show(Town)];")]);
    folder.write("used.csv", b"Town,Note\nBern,\nK\xf6ln,\n");
    folder.write("spare.csv", b"Town,Note\nBern,sch\xf6n\n");
    let run = folder.clpzinc(&["solve", "m.mzn", "used.csv"]);
    assert!(run.answer().contains("Köln") && run.err.contains("used.csv:3:1"), "{run:?}");
    assert_eq!(folder.clpzinc(&["solve", "m.mzn", "spare.csv"]).err, "");
}

#[test]
fn places_in_a_second_text_are_right() {
    let model = format!("% {}\n\u{c}\n/* é */ int: n = 1;", "é".repeat(40));
    refusal(&model, &[("d.dzn", "% ü\n/* ü */ n = 2;")], &["d.dzn:2:9", "m.mzn:3:18"]);
    let folder = Folder::with(&[("m.mzn", "int: n;")]);
    folder.clpzinc(&["solve", "m.mzn", "-D", "n = 1000", "-D", "n=2"]).assert_refused(&["n = 1000", "n=2"]);
}

#[test]
fn pasted_text_is_read_and_compiled_to_plain_minizinc() {
    let pasted = "include “alldifferent.mzn”;
        var –3..3:\u{a0}δ; var 1..3:\u{3000}x₁; var bool: cafe\u{301}; % a comment\u{2028}constraint x₁ ⩾ 2;
        constraint alldiﬀerent([δ, x₁]) ∧ δ <−1 ∧ (cafe\u{301} <–> δ ∗ x₁ = −2ˆ1 × 3) ∧ (true –> ¬(δ ≠ –3));
        ﬁrst(X) :– int_search([X], ﬁrst_fail, indomain_min).\u{200e}
        :– ﬁrst(‘x₁’).
        output [“it’s \\(δ) \\(“and ” ++ \"“\\(x₁)”\") ”, show(cafe\u{301})];\u{1a}";
    let folder = Folder::with(&[("m.clpzinc", pasted)]);
    let expected = [r#"it’s -3 "and “2”" true"#, r#"it’s -3 "and “3”" false"#];
    assert_eq!(folder.clpzinc(&["solve", "m.clpzinc", "-a"]).solutions(), expected);
    folder.clpzinc(&["compile", "m.clpzinc", "-o", "plain.mzn"]).answer();
    assert_eq!(folder.clpzinc(&["solve", "plain.mzn", "-a"]).solutions(), expected);
    if has_minizinc() {
        let run = folder.run("minizinc", &[&GECODE[..], &["plain.mzn", "-a"]].concat());
        assert_eq!(run.solutions().len(), 2);
    }
}

#[test]
fn flags_and_standard_input_take_what_files_take() {
    let folder = Folder::with(&[("m.mzn", r#"int: n; var –3..n: x; output ["\(x)"];"#), ("piped", r#" {"n": 2}"#)]);
    for (data, goal) in
        [("n = 3 – 1", "x ≥ n % the last\r; x = 1"), ("'n=2'", "'x = n ; x = 1'"), ("“n=2”", ":– x = n ; x = 1.")]
    {
        assert_eq!(folder.clpzinc(&["solve", "m.mzn", "-a", "-D", data, "--goal", goal]).solutions(), ["2", "1"]);
    }
    let mut command = folder.command(CLPZINC, &["solve", "m.mzn", "-", "--goal", "x = n"]);
    assert_eq!(Run::of(command.stdin(File::open(folder.path("piped")).unwrap())).solutions(), ["2"]);
}

#[test]
fn check_needs_no_data() {
    let folder = Folder::with(&[("m.clpzinc", "int: n; var 1..n: x; :- labeling(x, 1, n).")]);
    assert_eq!(folder.clpzinc(&["check", "m.clpzinc"]).answer(), "");
}

/// Long arrays of plain constants are read in a way of their own.
#[test]
fn long_arrays_mean_what_short_ones_do() {
    let shown = |declared: &str, name: &str, data: &str| {
        let model = format!("array[{declared}: a; output [showJSON(a)];");
        let folder = Folder::with(&[("m.mzn", &model), (name, data)]);
        let run = folder.clpzinc(&["solve", "m.mzn", name]);
        folder.clpzinc(&["compile", "m.mzn", name, "-o", "whole.mzn"]).answer();
        assert_eq!(folder.clpzinc(&["solve", "whole.mzn"]).answer(), run.answer());
        run.solutions().concat()
    };
    for (element, row, expected) in [
        ("int", "1, -2,3 ,-9223372036854775806", "1, -2, 3, -9223372036854775806"),
        ("float", "1, -2.5, 3e2, 4", "1.0, -2.5, 300.0, 4.0"),
        ("float", "1, 2, 3, 4", "1.0, 2.0, 3.0, 4.0"),
        ("bool", "true, false, false, true", "true, false, false, true"),
    ] {
        let (rows, expected) = ([row; 100], [expected; 100]);
        let (list, matrix) = (format!("[{}]", expected.join(", ")), format!("[[{}]]", expected.join("], [")));
        let (one, two) = (format!("int] of {element}"), format!("1..100, int] of {element}"));
        assert_eq!(shown(&one, "d.dzn", &format!("a = [{},];", rows.join(", % row\n"))), list);
        assert_eq!(shown(&one, "d.json", &format!(r#"{{"a": [{}]}}"#, rows.join(",\n"))), list);
        assert_eq!(shown(&two, "d.dzn", &format!("a = [| {} |];", rows.join("\n| "))), matrix);
        assert_eq!(shown(&two, "d.json", &format!(r#"{{"a": [ [{}] ]}}"#, rows.join("], ["))), matrix);
    }
    let ones = "1, ".repeat(300);
    assert!(shown("int] of int", "d.dzn", &format!("a = [{ones} 2 + 3];")).ends_with("1, 5]"));
    assert!(shown("int] of int", "d.dzn", &format!("a = [{ones} –3];")).ends_with("1, -3]"));

    let folder = Folder::with(&[("m.mzn", "array[int, int] of 0..9: a;")]);
    for (name, data, cause) in [
        ("d.dzn", format!("a = [| {ones} 1 | {ones} 1, 1 |];"), "this row has 302 elements"),
        ("d.dzn", format!("a = [| {ones} 10 |];"), "the value 10 of `a` lies outside"),
        ("d.json", format!(r#"{{"a": [[{ones} 1], [1]]}}"#), "differ in length"),
        ("d.json", format!("{{\n\"a\":\n[[{ones} 1e999]]}}"), "d.json:3"),
    ] {
        folder.write(name, data);
        folder.clpzinc(&["solve", "m.mzn", name]).assert_refused(&[cause]);
    }
}

#[test]
fn long_arrays_of_sets_mean_what_short_ones_do() {
    let model = |element: &str| {
        format!(
            r#"enum E = {{A}}; array[int] of set of {element}: a; output ["\(length(a)) \(a[1..4]) \(a[length(a)])"];"#
        )
    };
    let written = "{3, -1, 3,}, -2..5 union {9} union 7..7, {}, 1..0, ".repeat(100);
    let listed = r#"[3, -1, 3], {"set": [[-2, 5], 9, [7]]}, [], [[1, 0]], "#.repeat(100);
    let expected = "401 [{-1,3}, {-2,-1,0,1,2,3,4,5,7,9}, {}, {}] 4..4";
    for (name, data) in [
        ("d.dzn", format!("a = [{written} {{4}}];")),
        ("d.dzn", format!("a = [{written} {{2 + 2}}];")),
        ("d.json", format!(r#"{{"a": [{listed} [4]]}}"#)),
    ] {
        assert_eq!(shown(&model("int"), &[(name, &data)]), expected);
        refusal(&model("0..9"), &[(name, &data)], &["outside"]);
    }
    for (name, data) in [
        ("d.dzn", format!("a = [{}];", "{}, ".repeat(300))),
        ("d.json", format!(r#"{{"a": [{} []]}}"#, "[],".repeat(299))),
    ] {
        assert_eq!(shown(&model("E"), &[(name, &data)]), "300 [{}, {}, {}, {}] {}");
    }
    let late = format!(r#"{{"a": [{} ["A"]]}}"#, "[],".repeat(299));
    assert_eq!(shown(&model("E"), &[("d.json", &late)]), "300 [{}, {}, {}, {}] {A}");

    let odd = (0..1000).map(|half| (2 * half + 1).to_string()).collect::<Vec<_>>().join(", ");
    let model =
        format!(r#"set of int: s; var {{{odd}}}: x; constraint x > 1997; output ["\(card(s)) \(max(s)) \(x)"];"#);
    assert_eq!(shown(&model, &[("d.dzn", &format!("s = {{{odd}}} diff {{1}};"))]), "999 1999 1999");
    assert_eq!(shown(&model, &[("d.json", &format!(r#"{{"s": [{odd}, [3000, 3009]]}}"#))]), "1010 3009 1999");
}

#[test]
fn long_arrays_of_sets_of_names_mean_what_short_ones_do() {
    let model = r#"enum E = {A, 'b c'} ++ {D}; array[int] of set of E: a; output ["\(a[1..3]) \(a[length(a)])"];"#;
    let (written, listed) =
        ("{D, A}, {'b c'} union {D}, {}, ".repeat(100), r#"["D", "A"], ["b c", "D"], [], "#.repeat(100));
    for (name, data) in [
        ("d.dzn", format!("a = [{written} {{A, 'b c'}}];")),
        ("d.dzn", format!("a = [{written} A..'b c'];")),
        ("d.json", format!(r#"{{"a": [{listed} ["A", "b c"]]}}"#)),
        ("d.json", format!(r#"{{"a": [{listed} [["A", "b c"]]]}}"#)),
    ] {
        assert_eq!(shown(model, &[(name, &data)]), "[{A, D}, {b c, D}, {}] {A, b c}", "{name}");
    }
    refusal(model, &[("d.dzn", &format!("a = [{written}\n {{Z}}];"))], &["d.dzn:2:3", "`Z`"]);
    // An integer is not taken for a position among the names, where `D` comes first.
    assert!(shown(model, &[("d.json", &format!(r#"{{"a": [{listed} [1]]}}"#))]).ends_with("] {A}"));
    let of_variables =
        format!("var 1..2: x; array[int] of var set of int: a = [{}]; constraint 2 in a[200];", "{x}, ".repeat(200));
    assert_eq!(shown(&of_variables, &[]), "x = 2;");
}

/// The run waits at a full pipe while the system is asked for its peak.
#[cfg(target_os = "linux")]
#[test]
fn sets_of_data_take_at_most_fifteen_times_their_text() {
    use std::io::Read;

    let peak_bytes = |member: &str, name: &str, data: &str| {
        let names: Vec<String> = (0..997).map(|number| format!("task{number}")).collect();
        let model = format!(
            r#"enum E = {{{}}}; array[int] of set of {member}: a; output [concat(i in 1..20000)("a line of text\n")];"#,
            names.join(",")
        );
        let folder = Folder::with(&[("m.mzn", &model), (name, data)]);
        let mut command = folder.command(CLPZINC, &["solve", "m.mzn", name]);
        let mut child = command.stdout(std::process::Stdio::piped()).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        assert!(child.wait_with_output().unwrap().status.success());
        let kilobytes = status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap();
        1024 * kilobytes.parse::<usize>().unwrap()
    };
    let idle = peak_bytes("int", "d.dzn", "a = [];");
    for (member, name, [before, after], [open, close], [prefix, suffix]) in [
        ("int", "d.dzn", ["a=[", "]"], ["{", "}"], ["", ""]),
        ("int", "d.json", ["{\"a\":[", "]}"], ["[", "]"], ["", ""]),
        ("E", "d.dzn", ["a=[", "]"], ["{", "}"], ["task", ""]),
        ("E", "d.json", ["{\"a\":[", "]}"], ["[", "]"], ["\"task", "\""]),
    ] {
        let set = |seed: usize| {
            let members = [997, 991, 983, 977, 971, 967].map(|prime| format!("{prefix}{}{suffix}", seed * 31 % prime));
            [open, &members.join(","), close].concat()
        };
        let data = [before, &(0..sized(30_000, 100_000)).map(set).collect::<Vec<_>>().join(","), after].concat();
        let used = peak_bytes(member, name, &data).saturating_sub(idle);
        assert!(used <= 15 * data.len(), "{used} bytes for {} of sets of {member} in {name}", data.len());
    }
}
