//! The model that `compile` prints.

use crate::support::{CLPZINC, Folder, GECODE, Run, has_minizinc};

const PROGRAM: &str = "\
% Three in a row.
include \"part.mzn\";
array[1..n] of var 1..n: x; % the row
solve maximize x[1];
/** The ends. */
ends(Xs) :- Xs[1] < Xs[n],
    alldifferent(Xs).
high(X) :- X = 2 ; X = 1. constraint größe – 1 > 0;
:- ends(x), high(x[1]).
output [“x = ”, show(x)]";

fn folder() -> Folder {
    Folder::with(&[("p.clpzinc", PROGRAM), ("part.mzn", "int: n; int: größe = 2; include \"table.mzn\" % last")])
}

#[test]
fn it_keeps_the_users_text_and_needs_no_other_file() {
    let folder = folder();
    let run = folder.clpzinc(&["compile", "p.clpzinc", "-D", "n=3", "-o", "elsewhere.mzn"]);
    assert_eq!((run.answer(), run.err.as_str()), ("", ""));
    let text = folder.read("elsewhere.mzn");
    for kept in ["% Three in a row.\n", "\narray[1..n] of var 1..n: x; % the row\n", "\n% :- ends(x)", "\nn=3;\n"] {
        assert!(text.contains(kept), "no {kept} in {text}");
    }
    let alone = Folder::with(&[("m.mzn", &text)]);
    assert_eq!(alone.clpzinc(&["solve", "m.mzn"]).solutions(), ["x = [2, 1, 3]"]);
    if has_minizinc() {
        assert_eq!(alone.run("minizinc", &[&GECODE[..], &["m.mzn"]].concat()).solutions(), ["x = [2, 1, 3]"]);
    }
}

#[test]
fn it_says_what_stock_solvers_lack() {
    let folder = Folder::with(&[("m.mzn", "var 0..7: x;")]);
    let note = |flags: &[&str]| {
        let run = folder.clpzinc(&[&["compile", "m.mzn"], flags].concat());
        assert!(run.answer().contains("solve"));
        run.err
    };
    assert_eq!(note(&["--goal", "labeling(x, 0, 7)"]), "");
    assert!(note(&["--goal", "dichotomy(x, 0, 7)"]).contains("--portable"));
    assert_eq!(note(&["--goal", "dichotomy(x, 0, 7)", "--portable"]), "");
    assert!(note(&["--goal", "once(labeling(x, 0, 7))"]).contains("install-solver"));
    folder.clpzinc(&["compile", "m.mzn", "--goal", "once(labeling(x, 0, 7))", "--portable"]).assert_refused(&[]);
}

#[test]
fn it_never_overwrites_an_input_or_leaves_half_a_file() {
    let folder = folder();
    for input in ["./p.clpzinc", "part.mzn"] {
        folder.clpzinc(&["compile", "p.clpzinc", "-D", "n=3", "-o", input]).assert_refused(&["is an input"]);
    }
    if cfg!(target_os = "linux") {
        let mut command = folder.command(CLPZINC, &["compile", "-", "-D", "n=3", "-o", "p.clpzinc"]);
        let input = std::fs::File::open(folder.path("p.clpzinc")).unwrap();
        Run::of(command.stdin(input)).assert_refused(&["is an input"]);
    }
    assert_eq!(folder.read("p.clpzinc"), PROGRAM);
    folder.write("old.mzn", "old");
    folder.clpzinc(&["compile", "p.clpzinc", "-o", "old.mzn"]).assert_refused(&["`n`"]);
    assert_eq!(folder.read("old.mzn"), "old");
    folder.clpzinc(&["compile", "p.clpzinc", "-D", "n=3", "-o", "no/such.mzn"]).assert_refused(&["cannot write"]);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn a_long_search_is_broken_into_lines() {
    let folder = Folder::with(&[("m.mzn", "array[1..200] of var 0..3: x;")]);
    let run = folder.clpzinc(&["compile", "m.mzn", "--goal", "dichotomy_list(x, 0, 3)"]);
    let (_, search) = run.answer().rsplit_once("\nsolve").unwrap();
    assert!(search.lines().all(|line| line.len() <= 120), "{search}");
}
