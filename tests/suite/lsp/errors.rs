//! Which errors are shown, and where.

use serde_json::json;

use super::client::{Editor, QUEENS};

const NONE: [&str; 0] = [];

#[test]
fn an_error_comes_with_its_help_and_goes_when_it_is_mended() {
    let mut editor = Editor::with(&[]);
    let errors = editor.check("m.mzn", "var 1..3: width;\nconstraint widht > 1;\nconstraint other;");
    assert_eq!(errors, ["error 1:11-16 undefined identifier `widht`", "error 2:11-16 undefined identifier `other`"]);
    assert!(editor.last_published("m.mzn")[0]["message"].as_str().unwrap().ends_with("help: did you mean `width`?"));
    assert_eq!(editor.check("m.mzn", "var 1..3: width;\nconstraint width > 1;"), NONE);
}

#[test]
fn a_second_place_is_related_and_a_warning_is_a_warning() {
    let mut editor = Editor::with(&[]);
    assert_eq!(editor.check("m.mzn", "var 1..3: x;\nint: x;"), ["error 1:0-6 `x` is declared twice"]);
    let related = &editor.last_published("m.mzn")[0]["relatedInformation"][0];
    assert_eq!(
        (&related["message"], &related["location"]["range"]["start"]["line"]),
        (&json!("the first declaration"), &json!(0))
    );
    let warnings = editor.check("s.clpzinc", "var 1..3: x;\np(Y) :- x = 1.\n:- p(1).");
    assert_eq!(warnings, ["warning 1:2-3 the logical variable `Y` is used only once"]);
}

#[test]
fn columns_count_utf16_units_with_any_line_ends() {
    let mut editor = Editor::with(&[]);
    let text = "\u{feff}var 1..3: x; % one\u{2028}\r\n\rconstraint /* é😀 */ y > 1;\r\n";
    assert_eq!(editor.check("m.mzn", text), ["error 2:21-22 undefined identifier `y`"]);
    let replace = |line, from, to, text| json!({ "range": { "start": { "line": line, "character": from }, "end": { "line": line, "character": to } }, "text": text });
    editor.change("m.mzn", json!([replace(2, 21, 22, "x + z"), replace(2, 15, 17, "😀\r\n😀")]));
    assert_eq!(editor.diagnostics("m.mzn"), ["error 3:10-11 undefined identifier `z`"]);
}

#[test]
fn an_unsaved_include_counts_until_it_is_closed() {
    let mut editor = Editor::with(&[("my sizes.mzn", "int: n = 3;")]);
    assert_eq!(editor.check("m.mzn", "include \"my sizes.mzn\";\nvar 1..n: x;"), NONE);
    editor.put("my sizes.mzn", "int: size = 3;");
    assert_eq!(editor.wait_for_count("m.mzn", 1), ["error 1:7-8 undefined identifier `n`"]);
    editor.close("my sizes.mzn");
    editor.wait_for_count("m.mzn", 0);

    assert_eq!(editor.check("m.mzn", "include \"new.mzn\";\nvar 1..n: x;").len(), 1);
    editor.put("new.mzn", "int: n = 3;");
    editor.wait_for_count("m.mzn", 0);
}

#[test]
fn an_error_in_an_included_file_is_shown_there_and_at_the_include() {
    let mut editor = Editor::with(&[("outer.mzn", "include \"inner.mzn\";"), ("inner.mzn", "int: n = ;")]);
    let errors = editor.check("m.mzn", "var 1..3: x;\ninclude \"outer.mzn\";");
    assert!(
        matches!(&errors[..], [error] if error.starts_with("error 1:8-19 in `inner.mzn`: syntax error")),
        "{errors:?}"
    );
    assert!(editor.wait_for_count("inner.mzn", 1)[0].starts_with("error 0:9-10 syntax error"));
    editor.close("m.mzn");
    editor.wait_for_count("inner.mzn", 0);
}

#[test]
fn a_fragment_is_checked_as_a_part_of_what_includes_it() {
    let files =
        [("models/m.mzn", "var 1..3: x; include \"../parts/all.mzn\";"), ("parts/all.mzn", "include \"more.mzn\";")];
    let mut editor = Editor::with(&[files[0], files[1], ("parts/more.mzn", "")]);
    assert_eq!(editor.check("parts/more.mzn", "var 1..3: y; constraint x < y;"), NONE);
    assert_eq!(editor.check("parts/more.mzn", "constraint x < z;"), ["error 0:15-16 undefined identifier `z`"]);
}

#[test]
fn a_strategy_without_its_model_has_no_false_errors() {
    let strategy = "first :- apart(q[1], q[2]).\n:- first, sbds(label(q), square_board(q)).";
    let mut alone = Editor::with(&[]);
    assert_eq!(alone.check("s.clpzinc", strategy), ["hint 0:9-26 there is no predicate `apart/2`"]);
    assert_eq!(
        alone.check("s.mzn", "solve :: int_search(q, first_fail, indomain) satisfy;"),
        ["hint 0:20-21 undefined identifier `q`"]
    );
    assert!(alone.check("s.clpzinc", ":- label(q.")[0].starts_with("error 0:10-11 syntax error"));
    assert!(alone.check("s.mzn", "int: n = \"one\";")[0].starts_with("error 0:9-14 type error"));

    let mut beside = Editor::with(&[("queens.mzn", QUEENS)]);
    assert_eq!(beside.check("s.clpzinc", strategy), NONE);
    assert_eq!(beside.check("s.clpzinc", ":- labl(q)."), ["hint 0:3-10 there is no predicate `labl/1`"]);
}

#[test]
fn a_strategy_may_have_variables_beside_those_of_its_model() {
    let defined = "var int: total = sum(q);\n:- bab(total, label(q)).";
    assert_eq!(Editor::with(&[]).check("s.clpzinc", defined), ["hint 0:21-22 undefined identifier `q`"]);

    let mut editor = Editor::with(&[("queens.mzn", QUEENS)]);
    assert_eq!(editor.check("s.clpzinc", defined), NONE);
    assert_eq!(editor.check("s.clpzinc", "var 0..n: budget;\n:- lds(label(q), budget)."), NONE);
    assert_eq!(editor.definitions("s.clpzinc", "var 0..@n: budget;\n:- lds(label(q), budget).").len(), 1);
    // This one is a program by itself, and has forgotten its `n`.
    assert_eq!(editor.check("s.clpzinc", "var 0..n: x;\n:- indomain(x)."), ["error 0:7-8 undefined identifier `n`"]);
}

#[test]
fn a_comment_names_the_rest_of_the_program() {
    let mut editor = Editor::with(&[("far/queens.mzn", QUEENS), ("four queens.dzn", "n = 4;")]);
    let mut check = |files, goal| editor.check("s.clpzinc", &format!("% check with: {files}\n:- {goal}."));
    assert_eq!(check("far/queens.mzn", "labl(q)"), ["error 1:3-10 there is no predicate `labl/1`"]);
    assert_eq!(check("far/queens.mzn", "error([\"n is \", n])"), NONE);
    assert_eq!(check("far/queens.mzn \"four queens.dzn\"", "error([\"n is \", n])"), ["error 1:3-22 n is `4`"]);
    assert_eq!(check("queens.mzn", "true"), ["error 0:14-24 cannot find `queens.mzn`"]);
}

#[test]
fn data_is_checked_against_a_model_only_if_it_is_for_that_model() {
    let mut editor = Editor::with(&[("queens.mzn", QUEENS)]);
    assert_eq!(editor.check("data/d.dzn", "n = 8;"), NONE);
    assert!(editor.check("data/d.dzn", "n = [8];")[0].starts_with("error 0:4-7 type error"));
    assert_eq!(editor.check("data/d.dzn", "colours = {Red};"), NONE);
    let hints = editor.check("data/d.dzn", "n = [8]; k = 2;");
    assert_eq!(hints, ["hint 0:9-15 `k` is given a value, but the model does not declare it"]);
    assert!(editor.check("data/d.dzn", "n = [8;")[0].starts_with("error 0:6-7 syntax error"));
    editor.folder.write("project/other.mzn", "array[int] of int: n; var 1..2: x;");
    assert_eq!(editor.check("data/d.dzn", "n = [8];"), NONE);
}

#[test]
fn a_model_may_name_what_its_data_puts_into_an_enum() {
    for data in [
        ("data/d.dzn", "Colour = {Red, Green};"),
        ("d.json", r#"{"Colour": ["Red", {"e": "Green"}], "note": "Rde is none"}"#),
        ("data/d.csv", "Colour,price\nRed,1\nGreen,2\n"),
    ] {
        let mut editor = Editor::with(&[data]);
        let errors = editor.check("m.mzn", "enum Colour; var Colour: c;\nconstraint c != Red;\nconstraint c != Rde;");
        assert_eq!(errors, ["error 2:16-19 undefined identifier `Rde`"], "{data:?}");
        let model = "enum Colour; var Colour: c;\nconstraint c != Red;\nconstraint c = Green \\/ c = Red;\n";
        for (more, expected) in [
            ("", &[][..]),
            ("constraint c != Red /\\ c != Gren;", &["error 3:28-32 undefined identifier `Gren`"]),
            ("constraint price[c] > 0;", &["error 3:11-16 undefined identifier `price`"]),
            ("constraint note;", &["error 3:11-15 undefined identifier `note`"]),
            (":- labl([c]).", &["error 3:3-12 there is no predicate `labl/1`"]),
        ] {
            assert_eq!(editor.check("m.mzn", &format!("{model}{more}")), expected, "{data:?}");
        }
        let errors = editor.check("m.mzn", "enum Colour = {Blue}; var Colour: c;\nconstraint c != Red;");
        assert_eq!(errors, ["error 1:16-19 undefined identifier `Red`"], "{data:?}");
    }
}

#[test]
fn members_are_read_as_the_compiler_reads_them_from_the_data_that_fit_best() {
    let mut editor = Editor::with(&[
        ("a.csv", "Town,size\nOslo,1\n"),
        ("b.csv", "Town|size\nOslo|1\n\"Paris, TX\"|2\n"),
        ("c.json", r#"{"Lake": ["Z\u00fcrich"]}"#),
        ("package.json", r#"{"name": "Rome"}"#),
    ]);
    let model = "enum Town; enum Lake; var Town: t; var Lake: l;\nconstraint t != 'Paris, TX' /\\ l = Zürich;\n";
    assert_eq!(editor.check("m.mzn", model), NONE);
    let errors = editor.check("m.mzn", &format!("{model}constraint t = Rome;"));
    assert_eq!(errors, ["error 2:15-19 undefined identifier `Rome`"]);
    assert_eq!(editor.definitions("m.mzn", &format!("{model}constraint t = @Oslo;")), ["b.csv: Oslo|1"]);
}

#[test]
fn the_labels_of_a_grid_are_members_also_for_a_file_in_another_folder() {
    let model = "enum Crew; enum Day; array[Crew, Day] of int: shift_cost; var Crew: c; constraint c != Bo;";
    let mut editor =
        Editor::with(&[("m.mzn", model), ("Shift cost.csv", ",Mon,Tue\nal,1,2\nBo,2,3\n"), ("search/s.clpzinc", "")]);
    assert_eq!(editor.check("m.mzn", model), NONE);
    assert_eq!(editor.check("search/s.clpzinc", "include \"../m.mzn\"; :- c = al."), NONE);
}

#[test]
fn unfit_data_nearby_hide_no_error() {
    for data in ["E = 12;", "E = {A, B, A};", "E = {A, x};", "E = {A, B,;"] {
        let errors =
            Editor::with(&[("d.dzn", data)]).check("m.mzn", "enum E; var E: x;\nconstraint y > 1;\nconstraint x = A;");
        assert_eq!(errors[0], "error 1:11-12 undefined identifier `y`", "{data}");
    }
}

#[test]
fn includes_are_looked_for_in_the_given_folders() {
    let mut editor = Editor::with_flags(&[("shelf/sizes.mzn", "int: n = 3;")], &["--stdio", "-I", "project/shelf"]);
    assert_eq!(editor.check("untitled:1", "include \"sizes.mzn\"; var 1..n: x;"), NONE);
    assert_eq!(editor.definitions("untitled:1", "include \"sizes.mzn\"; var 1..@n: x;"), ["sizes.mzn: n = 3;"]);
}

#[test]
fn no_example_has_an_error_or_a_warning() {
    let mut editor = Editor::with(&[]);
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|it| it == "mzn" || it == "clpzinc") {
            let (name, text) = (super::wire::uri(&path), std::fs::read_to_string(&path).unwrap());
            let mut shown = editor.check(&name, &text);
            // On a slow machine a goal may take longer than the server waits.
            shown.retain(|it| !it.starts_with("information"));
            assert_eq!(shown, NONE, "{name}");
            editor.close(&name);
        }
    }
}
