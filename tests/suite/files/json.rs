//! JSON as data, as FlatZinc, and as neither.

use std::fs::File;

use super::{outcome, refusal, shown};
use crate::support::{CLPZINC, Folder, Run};

#[test]
fn a_whole_float_is_an_integer_where_one_is_declared() {
    let model = r#"int: n; 0..n: m; set of int: s; array[int] of int: a; float: f; tuple(int, 0.0..2.0): t;
        output ["\(n) \(m) \(s) \(a[1]) \(sum(a)) \(f) \(t)"];"#;
    let long = "1.0, ".repeat(300);
    let data = format!(
        r#"{{"n": 1200.0, "m": 1.2e3, "s": [[1.0, 3]], "a": [9007199254740993.0, {long} -9007199254740993],
        "f": 2.0, "t": [1.0, 1.0]}}"#
    );
    assert_eq!(shown(model, &[("d.json", &data)]), "1200 1200 1..3 9007199254740993 300 2.0 (1, 1.0)");
    refusal("array[int] of 0..9: a;", &[("d.json", r#"{"a": [1, 2.5]}"#)], &["d.json:1:11", "expected an integer"]);
    refusal("int: n;", &[("d.json", r#"{"n": 1e19}"#)], &["d.json:1:7", "64 bits"]);
}

#[test]
fn the_keys_of_an_object_say_where_its_values_go() {
    let model = r#"enum Day; enum Shift = {early, late}; array[Day] of int: pay; array[Day, Shift] of int: need;
        array[Day, 1..2] of set of int: free; array[int] of record(int: e): r;
        output ["\(pay) \(need) \(free) \(index_set(r)) \(r[0].e)"];"#;
    let data = r#"{"pay": {"Tue": 2, "Mon": 1}, "need": {"Tue": {"late": 4, "early": 3}, "Mon": [1, 2]},
        "free": [{"2": [5], "1": {"set": []}}, [[6], [7]]], "r": {"1": {"e": 9}, "0": {"e": 8}}, "Day": ["Mon", "Tue"]}"#;
    assert_eq!(shown(model, &[("d.json", data)]), "[1, 2] [1, 2, 3, 4] [{}, 5..5, 6..6, 7..7] 0..1 8");

    let model = "enum Day = {Mon, Tue, Wed}; array[Day] of int: pay;";
    for (object, words) in [
        (r#"{"Mon": 1, "Tue": 2}"#, ["d.json:1:9", "no entry for `Wed`"]),
        (r#"{"Mon": 1, "Tue": 2, "Wen": 3}"#, ["d.json:1:30", "did you mean `Wed`"]),
        (r#"{"Mon": 1, "Tue": 2, "Wed": 3, "Mon": 4}"#, ["d.json:1:40", "two entries for `Mon`"]),
    ] {
        refusal(model, &[("d.json", &format!(r#"{{"pay": {object}}}"#))], &words);
    }
    let part = "enum Day = {Mon, Tue, Wed}; array[Tue..Wed] of int: pay; output [show(pay)];";
    assert_eq!(shown(part, &[("d.json", r#"{"pay": {"Wed": 3, "Tue": 2}}"#)]), "[2, 3]");
    refusal(part, &[("d.json", r#"{"pay": {"Mon": 3, "Tue": 2}}"#)], &["index set"]);
}

#[test]
fn no_json_is_dropped_in_silence() {
    let settings = r#"{"solver": "gecode", "all-solutions": true}"#;
    let run = outcome("var 1..1: x;", &[("flags.json", settings)]);
    assert!(run.err.contains("flags.json:1:2") && run.err.contains("nothing in it is used"), "{}", run.err);
    let folder =
        Folder::with(&[("flags.json", settings), ("flags.mpc", settings), ("m.mzn", "include \"flags.mpc\";")]);
    folder.clpzinc(&["solve", "flags.json"]).assert_refused(&["no model"]);
    folder.clpzinc(&["solve", "m.mzn"]).assert_refused(&["holds settings"]);
    refusal("set of int: s;", &[("d.json", r#"{"s": {"set": [1], "sets": [2]}}"#)], &["type error"]);
    refusal("int: n;", &[("d.json", "[1]")], &["not JSON data"]);
    refusal("any: a;", &[("d.json", &format!(r#"{{"a": {}{}}}"#, "[".repeat(500), "]".repeat(500)))], &["nested"]);
    // The library's own parameters are data too.
    let model = "var 1..2: x; constraint x = 1; constraint symmetry_breaking_constraint(x = 2); output [show(x)];";
    assert_eq!(shown(model, &[("d.json", r#"{"mzn_ignore_symmetry_breaking_constraints": true}"#)]), "1");
}

const FLAT: &str = r#"{
  "variables": {
    "x": {"type": "int", "domain": [[1, 1], [3, 4]]},
    "y": {"type": "int", "domain": [[0, 9]], "introduced": true, "defined": true},
    "z": {"type": "int", "rhs": "y"},
    "b": {"type": "bool", "ann": [{"id": "mzn_path", "args": [{"string": "m.mzn"}]}]},
    "s": {"type": "set of int", "domain": [[1, 2]]}
  },
  "arrays": {"weights": {"a": [2, -1]}, "none": {"a": []}, "pair": {"a": ["z", 7]}},
  "constraints": [
    {"id": "int_lin_eq", "args": ["weights", ["x", "y"], 0], "ann": ["domain"], "defines": "y"},
    {"id": "set_in_reif", "args": ["x", {"set": [[4, 5]]}, "b"]},
    {"id": "bool_clause", "args": ["none", ["b", true]]},
    {"id": "set_eq", "args": ["s", {"set": [[2, 2]]}]}
  ],
  "output": ["x", "s", "pair"],
  "solve": {"method": "maximize", "objective": "y",
    "ann": [{"id": "int_search", "args": [["x"], "input_order", "indomain_min", "complete"]}]},
  "version": "1.0"
}"#;

#[test]
fn flatzinc_json_is_a_model_whatever_its_name() {
    let answer = |x: u32| format!("x = {x};\ns = 2..2;\npair = array1d(1..2, [{}, 7]);\n----------\n", 2 * x);
    let expected = format!("{}{}==========\n", answer(1), answer(3));
    let folder = Folder::with(&[("m.fzn.json", FLAT), ("m.json", FLAT), ("m.fzn", FLAT), ("m.mzn", "int: n;")]);
    for name in ["m.fzn.json", "m.json", "m.fzn", "-"] {
        let mut command = folder.command(CLPZINC, &["solve", name, "-a"]);
        let run = Run::of(command.stdin(File::open(folder.path("m.json")).unwrap()));
        assert_eq!((run.answer(), &*run.err), (&*expected, ""), "{name}");
    }
    folder.clpzinc(&["solve", "m.mzn", "m.json"]).assert_refused(&["takes no other"]);
    folder.clpzinc(&["compile", "m.json"]).assert_refused(&["compiled already"]);
    folder.write("m.json", FLAT.replace("[[0, 9]]", "[[3, 5]]"));
    assert_eq!(folder.clpzinc(&["solve", "m.json"]).answer(), "=====UNSATISFIABLE=====\n");
}

#[test]
fn faults_in_flatzinc_json_have_places() {
    let folder = Folder::with(&[]);
    for (right, wrong, words) in [
        (r#""domain": [[0"#, r#""domian": [[0"#, ["m.json:4:26", "did you mean `domain`"]),
        ("int_lin_eq", "int_lin_ek", ["m.json:11:5", "int_lin_ek"]),
        (r#"["x", "s""#, r#"["w", "s""#, ["m.json:16:14", "`w` is neither"]),
        ("maximize", "maximise", ["m.json:17:23", "the method is"]),
        (r#""objective": "y","#, "", ["m.json:17:12", "`objective`"]),
        ("1.0", "2.0", ["m.json:19:14", "version 1"]),
    ] {
        folder.write("m.json", FLAT.replace(right, wrong));
        folder.clpzinc(&["solve", "m.json"]).assert_refused(&words);
    }
}

#[test]
fn flatzinc_json_may_have_floats() {
    let model = r#"{"variables": {"f": {"type": "float", "domain": [[0, 1], [2.5, 3]]}}, "arrays": {"c": {"a": [2.0]}},
        "constraints": [{"id": "float_eq", "args": ["f", 2.5]}], "output": ["f"], "solve": {"method": "satisfy"}}"#;
    assert_eq!(Folder::with(&[("m.json", model)]).clpzinc(&["solve", "m.json"]).solutions(), ["f = 2.5;"]);
}
