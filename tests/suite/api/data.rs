//! Values are read by the types that the model declares.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use clpzinc::{Array, EnumMember, ErrorKind, Program, Set, Value};

use super::{all_solutions, model, solutions};

/// A model with `x` of this type, which prints it as an assignment.
fn given(declared: &str, value: impl Into<Value>) -> Program {
    let text = format!("enum Day; int: n = 2; {declared}: x :: output;");
    model(&text).data("Day", ["Mon", "Tue"]).data("x", value)
}

fn printed(program: &Program) -> String {
    solutions(program, &all_solutions()).unwrap().remove(0).text
}

/// The model that `to_minizinc` gives must have the same data.
#[track_caller]
fn reads(declared: &str, value: impl Into<Value>, as_written: &str) {
    let program = given(declared, value);
    let expected =
        printed(&model(&format!("enum Day = {{Mon, Tue}}; int: n = 2; {declared}: x :: output = {as_written};")));
    assert_eq!(printed(&program), expected);
    assert_eq!(printed(&model(&program.to_minizinc().unwrap().text)), expected);
}

#[track_caller]
fn refuses(declared: &str, value: impl Into<Value>, cause: &str) {
    let error = solutions(&given(declared, value), &all_solutions()).unwrap_err();
    assert!(error.summary().contains(cause), "{error}");
}

#[test]
fn single_values() {
    reads("int", -3, "-3");
    reads("int", 1200.0, "1200");
    reads("int", f64::INFINITY, "infinity");
    reads("float", 2, "2.0");
    reads("float", 0.1, "0.1");
    reads("bool", true, "true");
    reads("opt int", None::<i64>, "<>");
    reads("Day", "Tue", "Tue");
    reads("Day", Value::member("Mon"), "Mon");
    reads("Day", EnumMember::Anonymous("Day".into(), 2), "Tue");
    reads("ann", "first_fail", "first_fail");
    reads("ann", Value::Annotation("restart_luby".into(), vec![5.into()]), "restart_luby(5)");
}

#[test]
fn sets_tuples_and_records() {
    reads("set of int", 2..=5, "2..5");
    reads("set of int", [7, 1, 2, 7], "{1, 2, 7}");
    reads("set of int", Set::Ints(vec![]), "{}");
    reads("set of int", Set::Ints(vec![1..=2, 9..=i64::MAX]), "1..2 union 9..infinity");
    reads("set of float", Set::Floats(vec![0.5..=1.5]), "0.5..1.5");
    reads("set of Day", BTreeSet::from(["Tue"]), "{Tue}");
    reads("tuple(Day, string, float)", ("Mon", "Mon", 1), "(Mon, \"Mon\", 1.0)");
    let fields = BTreeMap::from([("day", Value::from("Tue")), ("hours", [1, 3].into())]);
    reads("record(set of int: hours, Day: day)", fields, "(hours: {1, 3}, day: Tue)");
}

#[test]
fn arrays_take_on_the_declared_index_sets() {
    reads("array[0..2] of int", [4, 5, 6], "[0: 4, 5, 6]");
    reads("array[int] of int", 4..=6, "[4, 5, 6]");
    reads("array[1..0, Day] of int", Value::List(vec![]), "array2d(1..0, Day, [])");
    reads("array[Day, 0..2] of int", [[1, 2, 3], [4, 5, 6]], "array2d(Day, 0..2, [1, 2, 3, 4, 5, 6])");
    reads("array[Day, Day] of int", [1, 2, 3, 4], "array2d(Day, Day, [1, 2, 3, 4])");
    reads("array[Day] of set of int", [vec![1, 3], vec![]], "[{1, 3}, {}]");
    reads("array[1..n] of tuple(int, int)", [(1, 2), (3, 4)], "[(1, 2), (3, 4)]");
    reads("array[1..n, 1..n] of int", [(1, 2), (3, 4)], "[| 1, 2 | 3, 4 |]");
    reads(
        "array[1..999] of opt int",
        (1..1000).map(|it| (it != 700).then_some(it)).collect::<Value>(),
        "[if i = 700 then <> else i endif | i in 1..999]",
    );
    reads("array[1..999] of float", (1..1000).collect::<Value>(), "[i | i in 1..999]");
}

#[test]
fn keys_place_the_elements() {
    let map = |entries: &[(Value, Value)]| Value::Map(entries.to_vec());
    reads("array[Day] of int", map(&[("Tue".into(), 2.into()), ("Mon".into(), 1.into())]), "[1, 2]");
    reads("array[int] of int", BTreeMap::from([(0, 5), (-1, 4)]), "[-1: 4, 5]");
    let by_pairs = BTreeMap::from([((2, "Mon"), 3), ((1, "Tue"), 2), ((2, "Tue"), 4), ((1, "Mon"), 1)]);
    reads("array[1..n, Day] of int", by_pairs, "array2d(1..n, Day, [1, 2, 3, 4])");
    reads(
        "array[Day, 1..n] of int",
        BTreeMap::from([("Tue", [3, 4]), ("Mon", [1, 2])]),
        "array2d(Day, 1..n, [1, 2, 3, 4])",
    );
}

#[test]
fn a_solution_s_values_can_be_given_back() {
    let declarations = "enum Day = {Mon, Tue}; enum Slot = {Off} ++ On(Day) ++ _(1..2);
        array[Slot, 0..1] of tuple(Slot, set of Day, opt float): x :: output";
    let value = "array2d(Slot, 0..1, [(s, {d | d in Day where d > i}, <>) | s in Slot, i in 0..1])";
    let first = solutions(&model(&format!("{declarations} = {value};")), &all_solutions()).unwrap().remove(0);
    let again = model(&format!("{declarations};")).data("x", first.values["x"].clone());
    assert_eq!(solutions(&again, &all_solutions()).unwrap()[0].values, first.values);
}

#[test]
fn enums_may_have_constructors() {
    let constructor = |name: &str, set: Value| Value::from(EnumMember::Constructed(name.into(), set.into()));
    let cases = vec!["Off".into(), constructor("On", "Day".into()), constructor("Late", (1..=2).into())];
    let program = model("enum Day; enum Slot; Slot: x; output [\"\\(x) of \\(Slot)\"];");
    let program = program.data("Slot", cases).data("Day", ["Mon"]).data("x", constructor("On", "Mon".into()));
    assert_eq!(printed(&program), "On(Mon) of {Off, On(Mon), Late(1), Late(2)}");
}

#[test]
fn a_string_is_never_code() {
    let text = "\"; constraint false; % \\(n) \n\u{0}";
    let program = given("string", text);
    for program in [model(&program.to_minizinc().unwrap().text), program] {
        assert_eq!(solutions(&program, &all_solutions()).unwrap()[0].values["x"], text.into());
    }
    refuses("int", "n", "expected an integer, found the string \"n\"");
    refuses("Day", "n", "`n` is not a member of `Day`");
    refuses("index_set([1, 2])", "n", "`n` is not a member of an enum");
    let error = model("enum E;").data("E", ["a'}; constraint false; %"]).check().unwrap_err();
    assert!(error.summary().ends_with("cannot be a name"), "{error}");
}

#[test]
fn data_that_do_not_fit_are_refused() {
    refuses("int", 1.5, "in the data for `x`: expected an integer, found `1.5`");
    refuses("int", 1e17, "expected an integer");
    refuses("float", f64::NAN, "NaN");
    refuses("int", [1], "expected an integer, found a list");
    refuses("int", None::<i64>, "opt");
    refuses("Day", "mon", "`mon` is not a member of `Day`");
    refuses("array[1..2] of int", BTreeSet::from([1, 2]), "expected an array, found a set");
    refuses("array[1..2] of int", [1, 2, 3], "3");
    refuses("array[1..2, 1..3] of int", [[1, 2], [3, 4], [5, 6]], "does not fit");
    refuses("array[int, int] of int", [vec![1, 2], vec![3]], "one row has 2 entries and another 1");
    refuses("array[Day] of int", BTreeMap::from([("Mon", 1)]), "no entry for `Tue`");
    refuses("array[1..2] of int", BTreeMap::from([(0, 1), (1, 1)]), "index set");
    refuses("array[0..1] of int", BTreeMap::from([(1, 1), (2, 1)]), "index set");
    refuses("array[Day] of int", BTreeMap::from([(("Mon", 1), 1)]), "the keys do not fit");
    let backwards = Set::Members(vec!["Tue".into(), "Mon".into()]);
    refuses(
        "array[Day] of int",
        Array { index_sets: vec![backwards], elements: vec![1.into(), 2.into()] },
        "ascending",
    );
    let unordered = model("enum E;").data("E", BTreeSet::from(["a"])).check().unwrap_err();
    assert_eq!(unordered.kind(), Some(ErrorKind::Type));
    assert_eq!(unordered.place().unwrap().file, "<data>");
    assert!(Program::new().text("m.fzn", "solve satisfy;").data("n", 1).check().is_err());
}

#[test]
fn values_mix_with_files_and_replace_earlier_values() {
    let program = model("enum Item; int: n; array[Item] of int: w; Item: best; output [\"\\(n * w[best])\"];");
    let program = program.text("w.csv", "Item,w\nlamp,3\nrope,8\n").data("n", 1).data("best", "rope").data("n", 2);
    assert_eq!(printed(&program), "16");
    assert!(program.text("n.dzn", "n = 3;").check().is_err());
}

#[test]
fn a_name_that_the_model_lacks_gets_a_warning() {
    let warnings = Arc::new(Mutex::new(String::new()));
    let heard = Arc::clone(&warnings);
    let program =
        model("opt int: size;").data("sise", 1).on_warning(move |it| *heard.lock().unwrap() += &it.to_string());
    program.check().unwrap();
    let warnings = warnings.lock().unwrap();
    assert!(warnings.contains("does not declare `sise`") && warnings.contains("did you mean `size`?"), "{warnings}");
}
