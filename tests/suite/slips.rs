//! The usual slips get a message that names the mend.

use insta::assert_snapshot;

use crate::support::{Folder, Messages, Run};

const PRELUDE: &str = "var 1..3: x; int: k = 2;\n";

fn solve(text: &str, flags: &[&str]) -> Run {
    Folder::with(&[("m.clpzinc", text)]).clpzinc(&[&["solve", "m.clpzinc"], flags].concat())
}

/// Of each text after `prelude`.
#[track_caller]
fn refusals(prelude: &str, texts: &[&str]) -> Messages {
    let mut messages = Messages::default();
    texts.iter().for_each(|text| messages.refused(text, &solve(&format!("{prelude}{text}"), &[])));
    messages
}

#[track_caller]
fn warnings(prelude: &str, texts: &[&str]) -> Messages {
    let mut messages = Messages::default();
    texts.iter().for_each(|text| messages.accepted(text, &solve(&format!("{prelude}{text}"), &[])));
    messages
}

#[test]
fn habits_from_other_languages() {
    let texts = [
        "constraint x = 1 || x = 2;",
        "constraint x > 1 and x < 3;",
        "constraint x <> 1;",
        "constraint x => 1;",
        "constraint 2x = 4;",
        "// a comment",
        "solve minimise x;",
        "maximize x;",
        "x > 1;",
        "Constraint x > 1;",
        "int n = 3;",
        "var y: 1..3;",
        "var 1..3: y, z;",
        "constraint x in {1, 2 3};",
        "enum E = a, b;",
        "constraint forall i in 1..2 (x > i);",
        ";",
        "?- x = 1.",
        "output ['x = '];",
        ":- x = 1;\noutput [\"a\"];",
    ];
    assert_snapshot!(refusals(PRELUDE, &texts));
}

#[test]
fn a_percent_sign_that_causes_an_error_suggests_mod() {
    let texts = [
        "constraint x % 2 = 0;\nsolve satisfy;",
        "constraint x % 2 = 0;",
        "constraint x%k == 0\n  /\\ x > 1;",
        "constraint (x + 1) % k = 1 ->\n  x > 1;",
        "constraint (x % 2) = 0;\nsolve satisfy;",
        "constraint forall(i in 1..3 where i % k = 1)\n  (x != i);",
        "constraint if k % 2 = 0 then\n  x > 1 endif;",
        "int: r = 7 % 2;\nint: s = 1;",
        "array[1..2] of int: a = [k % 2,\n  3];",
        "array[1..2] of int: a = [k % 2,\n  -3];",
        "output [\"\\(x % 2)\"];",
        ":- x % 2 = 0.",
        "even(X) :- R is X % 2,\n  R = 0.\n:- even(x).",
    ];
    let messages = refusals(PRELUDE, &texts);
    assert_eq!(messages.to_string().matches("`x mod 2`").count(), texts.len(), "{messages}");
    assert_snapshot!(messages);
}

#[test]
fn a_percent_sign_that_causes_no_error_suggests_mod() {
    let mut messages = warnings(PRELUDE, &["int: r = k % 2;", "constraint x = k % 3\n  /\\ x > 1;"]);
    for flags in [["-D", "r = 7 % 4;"], ["--goal", "x = k % 3"]] {
        let declaration = if flags[0] == "-D" { "int: r;" } else { "" };
        messages.accepted(&flags.join(" "), &solve(&format!("{PRELUDE}{declaration}"), &flags));
    }
    assert_snapshot!(messages);
}

#[test]
fn a_true_comment_suggests_nothing() {
    for comment in
        ["the first", "2 is too few", "cost", "/\\ x < 3", "(1)", "1", "2) the second", "Done.", "k = 1: off", ""]
    {
        assert_eq!(solve(&format!("{PRELUDE}constraint x > k % {comment}\n  /\\ true;"), &[]).err, "", "{comment}");
    }
    assert_eq!(solve("int: k = 1; any: a = [k, % 1\n k % 2\n];", &[]).err, "");
    assert_eq!(solve("any: a = [| 1, 2 % 2\n | 3, 4 % 3\n |];", &[]).err, "");
    let run = solve(&format!("{PRELUDE}constraint x > k % the first\nsolve satisfy;"), &[]);
    assert!(run.status == Some(1) && !run.err.contains("`mod`"), "{run:?}");
}

#[test]
fn a_value_among_strings_suggests_show() {
    let texts = [
        r#"output ["x=" ++ x];"#,
        r#"output [x ++ "\n"];"#,
        r#"output ["x=" + x];"#,
        r#"output ["x" + "="];"#,
        r#"output ["x="] ++ [x];"#,
        r#"output ["x="] ++ show(x);"#,
        r#"output ["x=", x];"#,
        r#"output [x, "\n"];"#,
        "output [x];",
        r#"output [if k > 1 then "many" else k endif];"#,
        "string: s = k;",
        // These have no need of it.
        r#"int: n = "1";"#,
        "constraint x ++ 1 > 2;",
    ];
    assert_snapshot!(refusals(PRELUDE, &texts));
}

#[test]
fn pasted_text_that_is_in_doubt_is_named() {
    let texts = [
        "constraint true <– false;",
        "output [\"a”, \"b\"];",
        "float: f = 1e–1;",
        "int: some\u{ad}name = 1;",
        "int: n = 1；",
        "var 1…3: x;",
        "```minizinc",
        "%PDF-1.7",
        "{\\rtf1 var 1..3: x;}",
    ];
    assert_snapshot!(refusals("", &texts));
}

#[test]
fn faults_of_data() {
    let mut messages = Messages::default();
    for (declaration, data) in [
        ("int: n = 1;", "n = 2"),
        ("int: n; int: m;", "n = 1, m = 2"),
        ("int: n;", "n"),
        ("array[1..3] of int: a;", "a = [1, 2]"),
        ("array[0..1] of int: a;", "a = [1, 2]"),
        ("array[1..2, 1..1] of int: a;", "a = [| 1, 2 |]"),
        ("array[1..2, 1..1] of int: a;", "a = [[1], [2]]"),
        ("set of int: s;", "s = [1, 2]"),
        ("int: a; int: b = a + 1;", "a = b"),
        ("int: n;", r#"{"n": 1, "m": {"n": "\"n\":"}, "n": 2}"#),
        ("int: n;", r#"{"N": 1}"#),
        ("int: n;", r#"{"n": "1"}"#),
        ("int: n;", r#"{"n": –1}"#),
        ("array[1..2, 1..3] of int: a;", r#"{"a": [[1, 2], [3, 4], [5, 6]]}"#),
    ] {
        messages.refused(&format!("{declaration}\n-D {data}"), &solve(declaration, &["-D", data]));
    }
    assert_snapshot!(messages);
}

#[test]
fn mistaken_names_of_files() {
    let mut messages = refusals("", &[r#"include "M.clpzinc"; include "globals";"#]);
    for argument in ["n=1", "–a", "m"] {
        messages.refused(&format!("solve m.clpzinc {argument}"), &solve("int: n;", &[argument]));
    }
    assert_snapshot!(messages);
}

#[test]
fn one_run_reports_several_errors() {
    let texts = [
        "int: n; int: m; array[1..2] of int: a = [1]; int: k = n + m;",
        "enum E; int: n;",
        "constraint y > 1; constraint z > 1;",
        "p :- one.\nq :- other(1).\n:- p, q.",
    ];
    assert_snapshot!(refusals("", &texts));
}

#[test]
fn what_runs_but_was_hardly_meant_gets_a_warning() {
    let prelude = "var 1..3: x; var 1..3: Y; int: N = 2;\n";
    let texts = [
        "p(X, Other) :- X = 1.\n:- p(x, 1).",
        ":- Y = 2 ; Y = 1.",
        "p :- Y = 2 ; Y = 1.\n:- p.",
        "p(X) :- X = 1;\nq(2).\nq(3).\n:- p(x).",
        ":- x == 2 ; x = 1.",
        "p :- x = 2.",
    ];
    assert_snapshot!(warnings(prelude, &texts));
    for text in ["p(N) :- x = N.\n:- p(2).", "p :- length([1], N), x = N.\n:- p.", "p(X) :- X = 1;\n  X = 2.\n:- p(x)."]
    {
        let run = solve(&format!("{prelude}{text}"), &[]);
        assert_eq!((run.status, &*run.err), (Some(0), ""));
    }
}

#[test]
fn a_warning_that_explains_an_error_is_shown_with_it() {
    let (text, mut messages) = ("array[1..2] of var 1..2: Q; :- append(Q, _, _), false.", Messages::default());
    messages.refused(text, &solve(text, &["--max-steps", "10000"]));
    assert_snapshot!(messages);
}
