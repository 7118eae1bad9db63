//! Reads texts, and checks what they print as or how they are refused.

use super::ast::{Expr, ExprKind, File, ItemKind};
use super::{parse, parse_goal};
use crate::diagnostics::{SourceMap, with_large_stack};

fn read(text: &str) -> Result<File, String> {
    let mut sources = SourceMap::default();
    let file = sources.add("test.clpzinc", text);
    parse(text, file).map_err(|error| error.render(&sources, false))
}

fn printed(text: &str) -> String {
    let file = read(text).unwrap_or_else(|error| panic!("{error}"));
    let items = file.items.iter().map(ToString::to_string);
    let clauses = file.clauses.iter().map(ToString::to_string);
    items.chain(clauses).chain(file.goals.iter().map(ToString::to_string)).collect::<Vec<_>>().join(" ")
}

/// The expression with parentheses around every operator.
fn grouping(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Binary(operator, sides) => format!("({} {operator} {})", grouping(&sides[0]), grouping(&sides[1])),
        ExprKind::Goal(operator, sides) => format!("({} {operator} {})", grouping(&sides[0]), grouping(&sides[1])),
        ExprKind::Unary(operator, operand) => format!("({} {})", operator.symbol(), grouping(operand)),
        ExprKind::NotProvable(goal) => format!("(\\+ {})", grouping(goal)),
        ExprKind::Let(scope) => format!("(let {})", grouping(&scope.body)),
        _ => expr.to_string(),
    }
}

#[test]
fn printed_text_reads_back_the_same() {
    for text in [
        r#"include "a b.mzn";"#,
        "array[i in 1..n, _] of var opt 1..f(i): 'a b' :: output :: hint(1) = [| 1, 2 | 3, 4 |];",
        "var set(2..3) of S union T: s;",
        "type T = record(var int: a, list of tuple(bool, string): b) ++ U;",
        "type T = U ++ record(int: a);",
        "enum E = {A, B} ++ C(F) ++ _(1..3);",
        "function any $T: '+'(array[$$E] of any $T: x, int: y = 3, float) ann: a :: total = x[C^-1(y)];",
        "annotation plain;",
        "x = [1, -2, 30, 4 + 5, 6, 7.5, 9223372036854775807, 8, -9];",
        "x = [| 1: 2: | A: 1, 2 | B: 3, 4 |] ++ [| |] ++ [0: a, b] ++ [(1, 2): -1];",
        "x = [i: j | i, _ in S where i > 1, j = (i > 2)] ++ {t.1.2 + r.name | t in ts};",
        "x = f(a[.., 2.., ..<3, <..<], (1,), (a: 1, b: <>), y: 1.5e300);",
        r#"output :: ("raw") ["a\n\"\(f("\(x)"))b\(y)"];"#,
        "constraint forall(i in S)(if a then b elseif c then d else e endif) /\\ (x = y) :: domain;",
        "constraint (let { var int: y; constraint y > 0 } in y) > -(2^2) + (-2)^2 - (a - b);",
        "solve :: a :: b([]) minimize a union (b intersect c);",
        "p([A, B | Tail], _) :- (a ; b), \\+ c, X =.. L, A \\== B ; once((a, b)), !.",
        ":- if X > 0 then a, b else c ; d endif.",
    ] {
        assert_eq!(printed(text), text);
    }
}

#[test]
fn other_spellings_are_read() {
    for (text, plain) in [
        ("x = a ≤ b ∧ ¬c → d ∈ S ∪ T", "x = a <= b /\\ not c -> d in S union T;"),
        ("x=<>; y=[1:-1]; z = a == b;", "x = <>; y = [1: -1]; z = a = b;"),
        ("x = '+'(a `max` b, 0x1F) + 0o17 + 0x1.8p1;", "x = max(a, b) + 31 + 15 + 3.0;"),
        ("x = -9223372036854775808;", "x = (-9223372036854775807 - 1);"),
        ("x = [||1|2|,|3|4||];", "x = array3d(1..2, 1..2, 1..1, [1, 2, 3, 4]);"),
        ("x = [b | i in S, b = i > 2 /\\ c];", "x = [b | i in S, b = (i > 2 /\\ c)];"),
        ("int: f(int: a,) = a /* b */; % c", "function int: f(int: a) = a;"),
        ("größe\u{a0}= 1 – f(“a”, ‘b’);", "'größe' = 1 - f(\"a\", b);"),
        (r#"x = "\x41\101";"#, r#"x = "AA";"#),
        (":- X is 1, X =< 2, X #\\= 3 #==> X =:= 4.", ":- X = 1, X <= 2, X != 3 -> X = 4."),
        (":- once(a ; b), f(a, b ; c).", ":- once((a ; b)), f(a, (b ; c))."),
        ("let(V) :- var(V), minimize(a), subset(b, c).", "'let'(V) :- 'var'(V), 'minimize'(a), 'subset'(b, c)."),
        ("output :: raw [a];", "output :: (raw) [a];"),
    ] {
        assert_eq!(printed(text), plain);
    }
}

#[test]
fn operators_bind_as_in_minizinc() {
    for (text, grouped) in [
        ("a <-> b -> c \\/ d /\\ e = f", "(a <-> (b -> (c \\/ (d /\\ (e = f)))))"),
        ("a in b union c intersect 1..n + 1", "(a in (b union (c intersect (1 .. (n + 1)))))"),
        ("a - b - c * -d ^ 2", "((a - b) - (c * (- (d ^ 2))))"),
        ("not a = b ++ c ++ d", "((not a) = (b ++ (c ++ d)))"),
        ("a /\\ let {} in b \\/ c", "(a /\\ (let (b \\/ c)))"),
        ("a, b ; \\+ c = d, e -> f", "((a , b) ; ((\\+ (c = d)) , (e -> f)))"),
    ] {
        let goal = parse_goal(text, SourceMap::default().add("goal", text), &mut Vec::new()).unwrap();
        assert_eq!(grouping(&goal.body), grouped);
    }
}

#[test]
fn logical_variables_are_the_capitals_that_nothing_binds() {
    let file = read(":- p(A, 'N', _b, [I + J | I in I..K where I > 0], let { int: L = M } in L).").unwrap();
    let mut variables = Vec::new();
    file.goals[0].body.for_each_descendant(|expr| {
        if let ExprKind::LogicalVariable(name) = expr.kind {
            variables.push(name.as_str());
        }
    });
    assert_eq!(variables, ["A", "_b", "J", "I", "K", "M"]);
}

#[test]
fn spans_cover_whole_statements() {
    let text = "% a\nint: n = (1 + 2);\np(1).\n:- p(n).% b";
    let file = read(text).unwrap();
    assert_eq!(&text[file.items[0].span.range()], "int: n = (1 + 2);");
    assert_eq!(&text[file.clauses[0].span.range()], "p(1).");
    assert_eq!(&text[file.goals[0].span.range()], ":- p(n).");
    let ItemKind::Declaration(declaration) = &file.items[0].kind else { panic!("not a declaration") };
    assert_eq!(&text[declaration.span.range()], "int: n = (1 + 2)");
    assert_eq!(&text[declaration.type_inst.span.range()], "int");
}

#[test]
fn errors_name_the_mend() {
    for (text, words) in [
        ("p(X) :- X = 1;\nq(X) :- X = 2.", "should this be `.`?"),
        ("p(1);", "ends with `.`"),
        (":- p(1);\n", "not ended by `.`"),
        ("var 1..3: x.\n", "item ends with `;`"),
        ("constraint (x > 1).", "item ends with `;`"),
        ("int: a = 1\nint: b;", "`;` missing"),
        ("constraint f(a;\nsolve satisfy;", "not closed"),
        ("constraint if a then b else c;\nsolve satisfy;", "not closed"),
        ("constraint 1 < x < 3;", "a < b /\\ b < c"),
        ("constraint x =< 3;", "MiniZinc writes `<=`"),
        ("int: list;", "is a keyword"),
        ("x = [| 1, 2 | 3 |];", "this row has 1 elements"),
        ("x = [1 | 2];", "expected a generator"),
        ("x = f(a: 1, 2);", "needs a name"),
        ("x = (a ; b);", "`;` cannot stand here"),
        ("x = 9223372036854775808;", "64 bits"),
        ("x = \"a;\n", "not closed"),
        ("x = 1; /* a", "never closed"),
        ("x = “a\";", "curly quote"),
    ] {
        let error = read(text).err().unwrap_or_else(|| panic!("accepted: {text}"));
        assert!(error.contains(words) && error.contains("test.clpzinc:"), "{text}\n{error}");
    }
}

#[test]
fn several_errors_are_reported_at_once() {
    let error = read("int: a = ;\nint: b = 2;\np(X) :- , X.\nint: c = );").unwrap_err();
    assert_eq!(error.matches("syntax error").count(), 3, "{error}");
}

#[test]
fn depth_is_limited() {
    with_large_stack(|| {
        let nested = format!("x = {}1{};", "(".repeat(100_000), ")".repeat(100_000));
        assert!(read(&nested).unwrap_err().contains("nested more than"));
        assert!(read(&format!("x = {}", "if a then ".repeat(100_000))).unwrap_err().contains("nested more than"));
        assert!(read(&format!("x = 1{};", "+1".repeat(100_000))).is_ok());
        assert!(read(&format!("x = 1{};", "+1".repeat(1_000_001))).unwrap_err().contains("in a row"));
    });
}
