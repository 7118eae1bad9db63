//! The usual slips get a message that names the mend.

use crate::support::{Folder, Run};

fn solve(text: &str, flags: &[&str]) -> Run {
    Folder::with(&[("m.clpzinc", text)]).clpzinc(&[&["solve", "m.clpzinc"], flags].concat())
}

#[test]
fn habits_from_other_languages() {
    for (text, mend) in [
        ("constraint x = 1 || x = 2;", "`\\/`"),
        ("constraint x > 1 and x < 3;", "`/\\`"),
        ("constraint x <> 1;", "`!=`"),
        ("constraint x => 1;", "`>=`"),
        ("constraint 2x = 4;", "`2 * x`"),
        ("// a comment", "starts with `%`"),
        ("solve minimise x;", "`minimize`"),
        ("maximize x;", "`solve maximize`"),
        ("x > 1;", "the word `constraint`"),
        ("Constraint x > 1;", "lower case"),
        ("int n = 3;", "a type, a colon and a name"),
        ("var y: 1..3;", "a type, a colon and a name"),
        ("var 1..3: y, z;", "of its own"),
        ("constraint x in {1, 2 3};", "`,` or an operator missing"),
        ("enum E = a, b;", "braces"),
        ("constraint forall i in 1..2 (x > i);", "`forall(i in S)(...)`"),
        (";", "remove this `;`"),
        ("?- x = 1.", "starts with `:-`"),
        ("output ['x = '];", "double quotes"),
        (":- x = 1;\noutput [\"a\"];", "m.clpzinc:2:9"),
    ] {
        solve(&format!("var 1..3: x;\n{text}"), &[]).assert_refused(&[mend, "m.clpzinc:2:"]);
    }
}

#[test]
fn pasted_text_that_is_in_doubt_is_named() {
    for (text, mend) in [
        ("constraint true <– false;", "`< -` or `<-`"),
        ("output [\"a”, \"b\"];", "curly quote"),
        ("float: f = 1e–1;", "U+2013"),
        ("int: some\u{ad}name = 1;", "invisible"),
        ("int: n = 1；", "write `;`"),
        ("var 1…3: x;", "`1..n`"),
        ("```minizinc", "Markdown"),
        ("%PDF-1.7", "it is a PDF"),
        ("{\\rtf1 var 1..3: x;}", "plain text"),
    ] {
        solve(text, &[]).assert_refused(&[mend]);
    }
}

#[test]
fn faults_of_data() {
    let given = |declaration: &str, data: &str| solve(declaration, &["-D", data]);
    for (declaration, data, mend) in [
        ("int: n = 1;", "n = 2", "remove one"),
        ("int: n; int: m;", "n = 1, m = 2", "separated by `;`"),
        ("int: n;", "n", "`n = VALUE;`"),
        ("array[1..3] of int: a;", "a = [1, 2]", "number of elements"),
        ("array[0..1] of int: a;", "a = [1, 2]", "array1d(0..1, ...)"),
        ("array[1..2, 1..1] of int: a;", "a = [| 1, 2 |]", "number of rows"),
        ("array[1..2, 1..1] of int: a;", "a = [[1], [2]]", "`[| a, b | c, d |]`"),
        ("set of int: s;", "s = [1, 2]", "braces"),
        ("int: a; int: b = a + 1;", "a = b", "in the cycle"),
        ("int: n;", r#"{"n": 1, "m": {"n": "\"n\":"}, "n": 2}"#, "given a value twice"),
        ("int: n;", r#"{"N": 1}"#, "did you mean `n`"),
        ("int: n;", r#"{"n": "1"}"#, "without quotes"),
        ("int: n;", r#"{"n": –1}"#, "write `-`"),
        ("array[1..2, 1..3] of int: a;", r#"{"a": [[1, 2], [3, 4], [5, 6]]}"#, "length 3, which does not fit 1..2"),
    ] {
        given(declaration, data).assert_refused(&[mend]);
    }
    solve("int: n;", &["n=1"]).assert_refused(&["-D 'n=1'"]);
    solve("", &["–a"]).assert_refused(&["long dash"]);
    solve("", &["m"]).assert_refused(&["did you mean `m.clpzinc`"]);
    solve("include \"M.clpzinc\"; include \"globals\";", &[]).assert_refused(&["`m.clpzinc`?", "`globals.mzn`?"]);
}

#[test]
fn one_run_reports_several_errors() {
    solve("int: n; int: m; array[1..2] of int: a; int: k = n + m;", &["-D", "a = [1]"]).assert_refused(&[
        "`n` has no value",
        "`m` has no value",
        "`a` is declared over",
    ]);
    solve("enum E; int: n;", &[]).assert_refused(&["`E` has no cases", "`n` has no value"]);
    solve("constraint y > 1; constraint z > 1;", &[]).assert_refused(&["`y`", "`z`"]);
    let run = solve("p :- one.\nq :- other(1).\n:- p, q.", &[]);
    run.assert_refused(&["`one/0`", "`other/1`"]);
    assert_eq!(run.err.matches("Error").count(), 2, "{}", run.err);
}

#[test]
fn what_runs_but_was_hardly_meant_gets_a_warning() {
    let warnings = |text: &str| {
        let run = solve(&format!("var 1..3: x; var 1..3: Y; int: N = 2;\n{text}"), &[]);
        run.answer();
        run.err
    };
    for (text, mend) in [
        ("p(X, Other) :- X = 1.\n:- p(x, 1).", "`_Other`"),
        (":- Y = 2 ; Y = 1.", "write 'Y'"),
        ("p :- Y = 2 ; Y = 1.\n:- p.", "write 'Y'"),
        ("p(X) :- X = 1;\nq(2).\nq(3).\n:- p(x).", "end the clause with `.`"),
        (":- x == 2 ; x = 1.", "write `=`"),
        ("p :- x = 2.", "no goal"),
    ] {
        assert!(warnings(text).contains(mend), "{text}\n{}", warnings(text));
    }
    for text in ["p(N) :- x = N.\n:- p(2).", "p :- length([1], N), x = N.\n:- p.", "p(X) :- X = 1;\n  X = 2.\n:- p(x)."]
    {
        assert_eq!(warnings(text), "");
    }
}

#[test]
fn a_warning_that_explains_an_error_is_shown_with_it() {
    solve("array[1..2] of var 1..2: Q; :- append(Q, _, _), false.", &["--max-steps", "10000"])
        .assert_refused(&["steps", "write 'Q'"]);
}
