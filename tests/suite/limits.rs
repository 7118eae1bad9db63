//! The limits in `docs/limits.md`. Every run has a cap on its memory and its processor time, which kills it.

#![cfg(target_os = "linux")]

use crate::support::{CLPZINC, Folder, Run, sized};

/// Of address space, of which the front end's stack takes 512.
const MEGABYTES: usize = 1400;
/// Generous for linear work in an unoptimised build, and far too little for what these tests rule out.
const SECONDS: usize = 40;

fn capped(folder: &Folder, arguments: &[&str]) -> Run {
    let script = format!(r#"ulimit -c 0 && ulimit -v {} && ulimit -t {SECONDS} && exec "$@""#, MEGABYTES << 10);
    folder.run("sh", &[&["-c", &script, "sh", CLPZINC], arguments].concat())
}

fn solve(model: &str, flags: &[&str]) -> Run {
    capped(&Folder::with(&[("m.clpzinc", model)]), &[&["solve", "m.clpzinc"], flags].concat())
}

#[track_caller]
fn assert_refused(model: &str, flags: &[&str], cause: &str) {
    solve(model, flags).assert_refused(&[cause, "m.clpzinc:1"]);
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (1..=count).map(part).collect::<Vec<_>>().join(separator)
}

/// Declares `a0` to `a40`, each made of two of the one before, for which `@` stands.
fn doubling(kind: &str, first: &str, next: &str) -> String {
    let later = joined(40, "", |at| format!("{kind} a{at} = {};", next.replace('@', &format!("a{}", at - 1))));
    format!("{kind} a0 = {first}; {later}")
}

#[test]
fn help_gives_the_default_of_each_limit() {
    let help = Folder::with(&[]).clpzinc(&["explore", "-h"]);
    let limits = help.answer().split(" --").filter(|flag| flag.starts_with("max-"));
    let in_one_line =
        |flag: &str| flag.split_inclusive(']').next().unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
    insta::assert_snapshot!(limits.map(in_one_line).collect::<Vec<_>>().join("\n"));
}

#[test]
fn deep_nesting_is_refused() {
    for (open, close) in [("(", ")"), ("[", "]"), ("{", "}"), ("abs(", ")"), (r#""\("#, r#")""#), ("if true then ", "")]
    {
        let nested = format!("{}1{}", open.repeat(100_000), close.repeat(100_000));
        assert_refused(&format!("any: a = {nested};"), &[], "nested more than 10000 deep");
        assert_refused(&format!(":- X = {nested}."), &[], "nested more than 10000 deep");
    }
    assert_refused(&format!("int: a = {}1;", "- ".repeat(1_000_100)), &[], "operators stand in a row");
    assert_refused(&format!("{}int: a;", "list of ".repeat(10_100)), &[], "more than 10000 parts");
    let deepest = format!("output [show({}7{})];", "(".repeat(9_998), ")".repeat(9_998));
    assert_eq!(solve(&deepest, &[]).solutions(), ["7"]);
}

#[test]
fn types_that_double_are_refused() {
    for model in
        [doubling("any:", "1", "(@, @)"), doubling("any:", "(1,)", "@ ++ @"), doubling("type", "int", "tuple(@, @)")]
    {
        assert_refused(&model, &[], "more than 10000 parts");
    }
    let calls = joined(14, "", |at| format!("function int: f{at}($T: x) = f{0}((x, 1)) + f{0}((x, true));", at + 1));
    assert_refused(&format!("{calls} function int: f15($T: x) = 1; int: a = f1(1);"), &[], "too many different types");
}

#[test]
fn huge_collections_are_refused_at_once() {
    for model in [
        "array[1..1000000000000] of var 1..2: x;",
        "var set of 1..1000000000000: x;",
        "any: a = [i | i, j in 1..1000000];",
        "int: a = sum(1..1000000000000);",
        "var 1..1000000000000: x; constraint card(1..x) = 3;",
    ] {
        assert_refused(model, &[], "more than 50000000 elements");
    }
    for model in [
        "constraint forall(i in 1..1000000000000)(i > 0);",
        "int: a = sum(i in 1..1000000000000)(1);",
        "set of int: all = 1..1000000000000; any: a = {i | i in all where i < 0};",
    ] {
        assert_refused(model, &[], "more than 250000000 steps");
    }
    assert_refused("enum E = anon_enum(1000000000000);", &[], "too many cases");
    assert_refused(":- L = [I | I in 1..1000000000000], length(L, _).", &[], "--max-steps");
    let text = r#"string: s = concat(["0123456789" | i in 1..1000]); string: t = join(s, ["" | i in 1..200000]);"#;
    assert_refused(text, &[], "longer than 1 GB");
}

#[test]
fn huge_sets_are_fine_until_they_are_listed() {
    let model = r#"enum E = anon_enum(4000000000); set of int: s = {-5} union 1..1000000000000;
        output ["\(s) \(card(s)) \(exists(i in s)(i = 9)) \(E) ", showJSON(array2d(1..1000000000000, 1..0, []))];"#;
    let expected = "-5..-5 union 1..1000000000000 1000000000001 true to_enum(E,1)..to_enum(E,4000000000) []";
    assert_eq!(solve(model, &[]).solutions(), [expected]);
    let model = "set of int: s = 1..1000000000000; output [show(slice_1d(array2d(s, 1..0, []), [s, 1..0], 1..0))];";
    assert_eq!(solve(model, &[]).solutions(), ["[]"]);
}

#[test]
fn a_function_that_never_returns_is_refused() {
    assert_refused("function int: f(int: n) = f(n + 1); int: a = f(0);", &[], "too deep");
    assert_refused("predicate p(var int: x) = x = 0 \\/ p(x + 1); var int: y; constraint p(y);", &[], "too deep");
    assert_refused("p(N) :- p(N + 1). :- p(0).", &["--max-steps", "100000"], "more than 100000 steps");
}

/// Each would run, or take memory, for ever, though it never recurses deeply.
const ENDLESS: [&str; 12] = [
    "function int: f(int: n) = if n = 0 then 1 else f(n - 1) * f(n - 1) endif; int: a = f(100);",
    "function int: f(int: n) = if n = 0 then 1 else f(n - 1) * f(n - 1) endif; :- f(100) = 1.",
    r#"function int: f(string: s) = f(s ++ s); int: a = f("a");"#,
    "function int: f(array[int] of int: a) = f(a ++ [1]); int: a = f([]);",
    "function int: f(set of int: s) = f(s union {max(s) + 2}); int: a = f({0});",
    "constraint forall(i, j, k in 1..100000)(i > 0);",
    "constraint exists(i in 1..1000000000000)(i < 0);",
    "var int: x; var int: y; constraint forall(i, j in 1..100000)(x != y + i * j);",
    "array[1..10000] of tuple(array[1..1000000] of var bool): x;",
    "array[1..10000] of var set of 1..1000000: x;",
    "any: a = [([j | j in 1..10000],) | i in 1..100000];",
    r#"string: s = concat(["0123456789" | i in 1..1000]); output [s | i in 1..100000];"#,
];

#[test]
fn endless_work_meets_the_limit_on_steps() {
    let searches = doubling("ann:", "seq_search([])", "seq_search([@, @])") + "solve :: a40 satisfy;";
    for model in ENDLESS.into_iter().chain([searches.as_str()]) {
        assert_refused(model, &["--max-model-steps", "100000"], "more than 100000 steps");
    }
}

#[test]
fn each_solution_has_all_the_steps_for_its_output() {
    let model = "var 1..20: x; output [show(sum(i in 1..600)(fix(x)))];";
    assert_eq!(solve(model, &["-a", "--max-model-steps", "1000"]).solutions().len(), 20);
    assert_refused(model, &["--max-model-steps", "500"], "--max-model-steps");
}

#[test]
fn a_cap_on_memory_is_an_error_and_no_crash() {
    for model in [ENDLESS[2], ENDLESS[11], "array[1..49000000] of var 1..2: x;"] {
        assert_refused(model, &[], "more memory than the system allows");
    }
}

#[test]
fn integers_have_64_bits_and_never_wrap() {
    let model = "output [show([9223372036854775806, -9223372036854775806])];";
    assert_eq!(solve(model, &[]).solutions(), ["[9223372036854775806, -9223372036854775806]"]);
    assert_refused("int: a = 9223372036854775808;", &[], "does not fit in 64 bits");
    for value in ["9223372036854775806 + 2", "3037000500 * 3037000500", "pow(2, 63)", "round(1e19)"] {
        assert_refused(&format!("int: a = {value};"), &[], "overflow");
        assert_refused(&format!("var int: x; :- x = {value}."), &[], "overflow");
    }
}

#[test]
fn runs_of_100000_operators_take_linear_time() {
    const TERMS: usize = 100_000;
    let run = |separator, part: fn(usize) -> String| joined(TERMS, separator, part);
    let bits = format!("array[1..{TERMS}] of var 0..1: x; output [show(sum(x))];");
    for (model, expected) in [
        (format!("{bits} constraint {} = {};", run(" + ", |at| format!("2 * x[{at}]")), 2 * TERMS), "100000"),
        (format!("{bits} constraint {} >= 50000.0;", run(" + ", |at| format!("0.5 * x[{at}]"))), "100000"),
        (format!("output [show({})];", run(" + ", |at| at.to_string())), "5000050000"),
        (format!("output [show(({})[77777])];", run(" ++ ", |at| format!("[{at}]"))), "77777"),
        (format!("output [show(card({}))];", run(" union ", |at| format!("{{{}}}", 2 * at))), "100000"),
        (format!("var 0..200000: y; constraint forall(i in 1..{TERMS})(y != 2 * i) /\\ y > 199998;"), "y = 199999;"),
    ] {
        assert_eq!(solve(&model, &[]).solutions(), [expected]);
    }
}

#[test]
fn up_to_fifty_megabytes_of_data_fit_under_the_cap() {
    let (row, rows) = (joined(1000, ",", |at| (at % 900 + 100).to_string()), sized(400, 12_500));
    let model = format!("array[int, 1..1000] of 0..999: a; output [show([length(a), a[{rows}, 899]])];");
    let folder = Folder::with(&[("m.mzn", &model)]);
    folder.write("d.dzn", format!("a = [|{}|];", vec![row.as_str(); rows].join("|")));
    folder.write("d.json", format!(r#"{{"a": [[{}]]}}"#, vec![row.as_str(); rows].join("],[")));
    for data in ["d.dzn", "d.json"] {
        assert_eq!(capped(&folder, &["solve", "m.mzn", data]).solutions(), [format!("[{rows}000, 999]")]);
    }
}
