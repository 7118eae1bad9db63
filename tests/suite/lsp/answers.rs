//! Hover, definitions, completion and the outline. An `@` marks the cursor.

use serde_json::Value;

use super::client::{Editor, QUEENS};

fn with_queens(rest: &str) -> String {
    format!("include \"queens.mzn\";\n{rest}")
}

#[test]
fn hover_gives_the_declaration_and_its_comment() {
    let mut editor = Editor::with(&[("queens.mzn", QUEENS)]);
    for (marked, expected) in [
        ("constraint @q[1] > 1;", "array[1..n] of var 1..n: q\n\nThe column of each row's queen."),
        ("constraint /* 😀 */ q[n@", "int: n\n\nthe size of the board"),
        (":- ap@art(q[1], q[2]).", "predicate apart(var int: a, var int: b)"),
        ("/** Twice\n * as much. */\nint: m = 2 * n;\nint: k = @m;", "int: m = 2 * n\n\nTwice\nas much."),
        ("any: @ends = [q[1], q[n]];", "any: ends = [q[1], q[n]]\n\nIts type is `array[int] of var int`."),
        ("enum Colour = {Red}; :- q[1] = '@Red'.", "Colour: Red"),
        ("% Tries one.\ntry([]).\ntry([Q | _]) :- Q = 1.\n:- once(@try).", "try([])\ntry([Q | _])\n\nTries one."),
        ("% the @n of a comment", ""),
    ] {
        assert_eq!(editor.hover("s.clpzinc", &with_queens(marked)), expected, "{marked}");
    }
}

#[test]
fn hover_gives_the_types_of_locals_in_unfinished_items() {
    let mut editor = Editor::with(&[("queens.mzn", QUEENS)]);
    for (marked, expected) in [
        ("constraint forall(x in q)(@x > ", "var int: x\n\nFrom `x in q`."),
        (
            "enum C; array[C] of int: w; int: s = sum([w[@n] + | n in index_set(w)]);",
            "C: n\n\nFrom `n in index_set(w)`.",
        ),
        ("constraint forall(@i, j in 1..n)(true);", "int: i\n\nFrom `i in 1..n`."),
        (
            "predicate p(array[int] of set of int: q) = exists(s in q, d = card(s) > 1 where @d",
            "bool: d\n\nFrom `d = card(s) > 1`.",
        ),
        ("predicate p(var 0..9: n) = @n >\nint: k;", "var 0..9: n"),
        ("constraint let { any: d = q[1] / 2 } in @d", "any: d = q[1] / 2\n\nIts type is `var float`."),
        ("array[1..2] of record(var bool: on): r; constraint forall(e in r)(e.@on", "var bool: on"),
        // The model's `q` is hidden, so its type must not be given.
        ("p(Qs) :- Xs = [@x | q in Qs, x in q].", "x in q"),
        ("p(Q) :- @Q = ", "Q\n\nA logical variable."),
    ] {
        assert_eq!(editor.hover("s.clpzinc", &with_queens(marked)), expected, "{marked}");
    }
}

#[test]
fn hover_documents_the_library_by_the_number_of_arguments() {
    let mut editor = Editor::with(&[("queens.mzn", QUEENS)]);
    for (marked, present, absent) in [
        (":- @lds(label(q), 2).", "`lds(G, L)`: the solutions of `G` with exactly", "lds_waves"),
        (":- @labeling([ff], q).", "`labeling(Options, Xs)`", "Lo, Hi"),
        (":- @labeling(", "`labeling(X, Lo, Hi)`", "```"),
        (":- @minimize(label(q), q[1], 1, n).", "`minimize(G, S, Lo, Hi)`", "maximize("),
        (":- @store(best, 1).", "`store(Id, V)`", "b_store"),
        (":- X = @card(q[1]).", "`card(X)`", "]("),
        ("constraint @card({1}) = 1;", "`card(s)`: how many members", "card(X)"),
        ("constraint @all_different(q);", "predicate all_different(array[$X] of var int: xs)\n", "except"),
        ("constraint @all_different(q);", "no two of `xs` are equal", "Elements that"),
        ("solve :: int_search(q, @first_fail, indomain) satisfy;", "the fewest values", "Xs"),
        ("label(_). :- @label(q).", "label(_)", "ascending"),
    ] {
        let hover = editor.hover("s.clpzinc", &with_queens(marked));
        assert!(hover.contains(present) && !hover.contains(absent), "{marked} gives {hover}");
    }
}

#[test]
fn definitions_are_found_across_includes_and_in_the_library() {
    let mut editor = Editor::with(&[("queens.mzn", QUEENS)]);
    for (marked, expected) in [
        (":- label(@q", "queens.mzn: q;"),
        ("constraint forall(q in 1..n)(@q > 0);", "s.clpzinc: q in 1..n)(q > 0);"),
        ("p(1).\np(1, 2).\np(3, 4).\n:- @p(X, X).", "s.clpzinc: p(1, 2)."),
        ("int: N; p(N) :- @N = 'N'.", "s.clpzinc: N) :- N = 'N'."),
        ("int: N; p(N) :- N = '@N'.", "s.clpzinc: N; p(N) :- N = 'N'."),
        ("record(int: a, int: b): r;\nrecord(int: a, int: c): s;\nint: k = s.@a;", "s.clpzinc: a, int: c): s;"),
        ("type T = record(int: a);\narray[1..2] of T ++ record(int: b): r;\nint: k = r[1].@a +", "s.clpzinc: a);"),
        ("record(record(var 1..2: x): x, int: y): r;\n:- r.x.@x = 1.", "s.clpzinc: x): x, int: y): r;"),
        (":- @lds(label(q), 1).", "lds.clpzinc: lds(G, L) :-"),
        ("constraint @subcircuit(q);", "circuits.mzn: subcircuit("),
        ("include \"@queens.mzn\";", "queens.mzn: include"),
        ("include \"@cumulative.mzn\";", "scheduling.mzn: % Tasks"),
    ] {
        let found = editor.definitions("s.clpzinc", &with_queens(marked));
        assert!(matches!(&found[..], [one] if one.starts_with(expected)), "{marked} gives {found:?}");
    }
    assert_eq!(editor.definitions("s.clpzinc", ":- @priced(a, b, c)."), [""; 0], "it is not exported");
    assert_eq!(editor.definitions("d.dzn", "@n = 8;"), ["queens.mzn: n; % the size of the board"]);
    assert_eq!(editor.definitions("alone.clpzinc", ":- label(@q)."), ["queens.mzn: q;"]);
}

#[test]
fn a_copy_of_the_library_has_no_errors_and_can_be_explored() {
    let mut editor = Editor::with(&[]);
    let copy = editor.ask("definition", "s.clpzinc", ":- @lds(true, 0).")[0]["uri"].as_str().unwrap().to_owned();
    let path = copy.trim_start_matches("file://");
    assert!(std::fs::metadata(path).unwrap().permissions().readonly());
    let text = std::fs::read_to_string(path).unwrap();
    assert_eq!(editor.check(&copy, &text), [""; 0]);
    let found = editor.definitions(&copy, &text.replacen(" step(", " @step(", 1));
    assert!(found[0].starts_with("trees.clpzinc: step("), "{found:?}");
}

#[test]
fn completion_offers_what_is_in_scope_nearest_first() {
    let mut editor = Editor::with(&[("queens.mzn", QUEENS), ("parts/more.mzn", "")]);
    let has = |offered: &[String], names: &str| {
        names.split(' ').map(|name| offered.iter().any(|it| it == name)).collect::<Vec<_>>()
    };

    let in_item =
        editor.completions("s.clpzinc", &with_queens("own(1).\nconstraint forall(i in 1..n)(q[@\nint: later;"));
    assert_eq!(in_item[..5], ["i", "apart", "later", "n", "q"]);
    assert_eq!(has(&in_item, "cumulative where lds own fzn_all_different_int"), [true, true, false, false, false]);

    let in_clause = editor.completions("s.clpzinc", &with_queens("int: Size;\nown(Row) :- Ro@"));
    assert_eq!(in_clause[..6], ["Row", "'Size'", "apart", "n", "own", "q"]);
    assert_eq!(has(&in_clause, "lds store cumulative priced predicate"), [true, true, true, false, false]);

    assert_eq!(editor.completions("m.mzn", "record(int: low, int: high): r;\nint: k = r.@"), ["high", "low"]);
    assert_eq!(
        has(&editor.completions("m.mzn", "include \"@"), "queens.mzn parts/ globals.mzn q"),
        [true, true, true, false]
    );
    assert_eq!(editor.completions("m.mzn", "include \"parts/@\";"), ["parts/more.mzn"]);
    for quiet in ["int: n; % a @", "/* a @ */", "string: s = \"a @\";", "set of int: s = 1..@", "p :- true.@"] {
        assert_eq!(editor.completions("m.mzn", quiet), [""; 0], "{quiet}");
    }
}

#[test]
fn completing_a_global_constraint_adds_its_include_if_that_is_missing() {
    let mut editor = Editor::with(&[("queens.mzn", QUEENS)]);
    let mut added = |rest, label: &str| {
        let items = editor.ask("completion", "s.clpzinc", &format!("% A title.\n{}", with_queens(rest)));
        let item = items.as_array().unwrap().iter().find(|item| item["label"] == label).unwrap();
        let edit = item["additionalTextEdits"].get(0)?;
        Some(format!("{} {}", edit["range"]["start"]["line"], edit["newText"].as_str()?))
    };
    assert_eq!(added("constraint cir@", "circuit").unwrap(), "1 include \"circuit.mzn\";\n");
    assert_eq!(added("constraint all@", "all_different"), None);
    assert_eq!(added("include \"globals.mzn\"; constraint cir@", "circuit"), None);
    assert_eq!(added(":- cir@", "circuit"), None);
}

#[test]
fn the_outline_survives_an_unfinished_statement() {
    let text = "@enum Colour = {Red, Green};\nvar Colour: c;\nconstraint :: \"apart\" forall(i in\n\
                predicate p(int: k) = true;\ntry([]).\ntry([X | _]) :- X = 1.\n:- try([c]).";
    let outline = Editor::with(&[]).ask("documentSymbol", "s.clpzinc", text);
    let brief = |it: &Value| {
        format!("{} {}-{}", it["name"].as_str().unwrap(), it["range"]["start"]["line"], it["range"]["end"]["line"])
    };
    let entries = |list: &Value| list.as_array().unwrap().iter().map(brief).collect::<Vec<_>>();
    assert_eq!(
        entries(&outline),
        ["Colour 0-0", "c 1-1", "constraint \"apart\" 2-2", "p 3-3", "try/1 4-5", "goal 6-6"]
    );
    assert_eq!(entries(&outline[0]["children"]), ["Red 0-0", "Green 0-0"]);
}
