//! FlatZinc with only the builtins that every solver has.

use clpzinc::Program;

use crate::support::Folder;

const BASIC: [&str; 24] = [
    "array_int_element",
    "array_var_int_element",
    "bool2int",
    "bool_clause",
    "bool_eq",
    "bool_not",
    "bool_xor",
    "int_abs",
    "int_eq",
    "int_eq_reif",
    "int_le",
    "int_le_reif",
    "int_lin_eq",
    "int_lin_eq_reif",
    "int_lin_le",
    "int_lin_le_reif",
    "int_lin_ne",
    "int_lin_ne_reif",
    "int_lt",
    "int_lt_reif",
    "int_max",
    "int_min",
    "int_ne",
    "int_ne_reif",
];

fn basic(model: &str) -> String {
    Program::new().text("m.mzn", model).to_basic_flatzinc().unwrap().text
}

#[test]
fn functions_and_globals_keep_their_solutions() {
    for constraint in [
        "x * y = z",
        "x div y = z",
        "x mod y = z",
        "x div 2 = z mod -3 \\/ y = 4",
        "pow(x, 3) = y * z + x * x",
        "pow(x, y) = z",
        "x in {-3, 0, 1, 4} <-> y in -infinity..0 union 2..3",
        "max([x, y, z, 1]) = 2 - min([x, y, z])",
        "all_different([x, y, z]) /\\ lex_less([x, y], [z, x])",
        "circuit([x, y, z])",
        "cumulative([x, y, z], [2, 3, 2], [1, 2, 2], 3)",
        "table([x, y], [| 1, 2 | -3, 0 |]) /\\ count([x, y, z], 2) = 2",
        "regular([x, y, z], 2, 2, [| 1, 2 | 2, 0 |], 1, {2})",
    ] {
        let model =
            format!("include \"globals.mzn\"; var -4..4: x; var -3..4: y; var -4..4: z; constraint {constraint};");
        let flat = basic(&model);
        let mut names = flat.lines().filter_map(|line| line.strip_prefix("constraint ")?.split('(').next());
        assert!(names.all(|name| name == "int_times" || BASIC.contains(&name)), "{constraint}:\n{flat}");
        let folder = Folder::with(&[("m.mzn", &model), ("m.fzn", &flat)]);
        let [direct, written] = ["m.mzn", "m.fzn"].map(|file| folder.clpzinc(&["solve", file, "-a"]));
        assert!(!direct.solutions().is_empty(), "{constraint}");
        assert_eq!(written.sorted_solutions(), direct.sorted_solutions(), "{constraint}");
    }
}

#[test]
fn a_set_is_shown_as_the_truths_of_its_members() {
    let flat = basic("var set of 2..4: s; constraint card(s) = 2 /\\ not (3 in s);");
    let run = Folder::with(&[("m.fzn", &flat)]).clpzinc(&["solve", "m.fzn"]);
    assert_eq!(run.solutions(), ["s = array1d(2..4, [true, false, true]);"]);
}
