//! How models and data are found and read.

use std::fs::File;

use crate::support::{CLPZINC, Folder, Run};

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

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let model = "% café\nvar 1..3: x;\n\nbig(X) :-\n\tX > 2.\n:- big(x).\noutput [\"é \\(x)\"]";
    let utf16: Vec<u8> = format!("\u{feff}{model}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = model.chars().map(|letter| letter as u8).collect();
    let pasted = model.replace("X > 2", "X\u{a0}– 1 ≥ 2");
    let folder = Folder::with(&[]);
    for bytes in [utf16, latin1, model.replace('\n', "\r").into(), format!("\u{feff}{model}").into(), pasted.into()] {
        folder.write("M.CLPZINC", bytes);
        assert_eq!(folder.clpzinc(&["solve", "M.CLPZINC", "-a"]).solutions(), ["é 3"]);
    }
}

#[test]
fn check_needs_no_data() {
    let folder = Folder::with(&[("m.clpzinc", "int: n; var 1..n: x; :- labeling(x, 1, n).")]);
    assert_eq!(folder.clpzinc(&["check", "m.clpzinc"]).answer(), "");
}
