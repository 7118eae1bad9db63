use std::fs;
use std::path::Path;

use super::*;
use crate::diagnostics::SourceMap;
use crate::syntax::ast::ItemKind;
use crate::syntax::parse;

fn sound_texts() -> Vec<String> {
    let folders = ["examples", "benches/models", "library/globals", "library/std", "library/strategies"];
    let entries = folders.iter().flat_map(|it| fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(it)).unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    let is_program = |path: &Path| path.extension().is_some_and(|it| it == "mzn" || it == "clpzinc");
    paths.filter(|path| is_program(path)).map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn declared(sketch: &Sketch) -> Vec<(usize, &str)> {
    use SymbolKind::*;
    let symbols = sketch.symbols.iter().filter(|it| !matches!(it.kind, Case | Constraint | Solve | Output | Goal));
    symbols.map(|it| (sketch.tokens.span(it.statement.start).start, sketch.tokens.name(it.name))).collect()
}

#[test]
fn a_sketch_of_a_sound_text_agrees_with_the_parser() {
    for text in sound_texts() {
        let file = parse(&text, SourceMap::default().add("", "")).unwrap();
        let items = file.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Declaration(it) => Some((item.span, it.name)),
            ItemKind::Assignment { name, .. } => Some((item.span, *name)),
            ItemKind::Enum(it) => Some((item.span, it.name)),
            ItemKind::TypeAlias(it) => Some((item.span, it.name)),
            ItemKind::Function(it) => Some((item.span, it.name)),
            _ => None,
        });
        let named = items.chain(file.clauses.iter().map(|clause| (clause.span, clause.name)));
        let mut expected: Vec<_> = named.map(|(span, name)| (span.start as usize, name.as_str())).collect();
        expected.sort_unstable();

        let sketch = Sketch::new(text.as_str().into());
        assert_eq!(declared(&sketch), expected);
        assert_eq!(sketch.statements.len(), file.items.len() + file.clauses.len() + file.goals.len(), "{text}");
    }
}

#[test]
fn a_statement_that_is_cut_short_anywhere_hides_no_other() {
    let unfinished = [
        "constraint forall(i, j in 1..n where i < j)(let { var int: d = q[i] - q[j]; } in d != 0 /\\ p(\"\\(d)\"));",
        "function var int: f(array[int] of var int: xs) = if n > 1 then sum([x | x in xs]) else 0 endif;",
        "place([Q | Qs], N) :- (Q = 1 ; Q > 1), if N > 0 then place(Qs, N - 1) endif.",
        "weights = [| 1, 2 | 3, 4 |];",
    ];
    for (statement, rest) in unfinished.iter().flat_map(|it| [(it, "predicate last(int: k);"), (it, "last(K) :- K.")]) {
        for end in 0..statement.len() {
            let sketch = Sketch::new(format!("int: first;\n{}\n{rest}", &statement[..end]).into());
            let names: Vec<&str> = declared(&sketch).into_iter().map(|(_, name)| name).collect();
            assert_eq!((names[0], names[names.len() - 1]), ("first", "last"), "{}", &statement[..end]);
        }
    }
}

/// The names in scope at the `@`.
fn in_scope(marked: &str) -> String {
    let sketch = Sketch::new(marked.replace('@', " ").into());
    let place = sketch.tokens.count_before(marked.find('@').unwrap() + 1);
    let locals = locals_at(&sketch.tokens, sketch.statement_of(place - 1).unwrap(), place);
    locals.iter().map(|local| sketch.tokens.name(local.name)).collect::<Vec<_>>().join(" ")
}

#[test]
fn locals_are_in_scope_where_the_language_says() {
    for (marked, names) in [
        ("constraint forall(i, j in S, k in i..j)(@);", "i j k"),
        ("constraint forall(i in S, j in @ 1..2, k in T)(true);", "i"),
        ("constraint forall(i in S where @", "i"),
        ("constraint forall(i in S)(true) /\\ @;", ""),
        ("constraint assert(i in S, @);", ""),
        ("constraint sum([@ | i in S, d = 2 * i]) > 0;", "i d"),
        ("constraint sum([i | i in S]) > @;", ""),
        ("constraint let { int: a = 1; int: b = @; int: c = 2 } in true;", "a"),
        ("constraint let { int: a = 1, constraint a > 0 } in exists(i in S)(a > @", "a i"),
        ("constraint p(let { int: a = 1 } in a, @);", ""),
        ("constraint let { int: a = 1;\n  var 1..@", "a"),
        ("predicate p(int: a, array[int, int] of int: b = [||]) = @;", "a b"),
        ("var int: f(int: a) = if a > 0 then let { int: b = a } in b else @ endif;", "a"),
        ("array[i in S] of var 1..@: x;", "i"),
        ("output [\"\\(@)\" | i in S];", "i"),
        ("p([X | Xs], _) :- Ys = [y | y in Xs where @], q(Ys).", "X Xs Ys y"),
    ] {
        assert_eq!(in_scope(marked), names, "{marked}");
    }
}
