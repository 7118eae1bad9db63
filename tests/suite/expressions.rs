//! Random constraints, full of partial functions, have the solutions that evaluating them directly gives.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::rc::Rc;

use clpzinc::{Program, SolveOptions};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const DECLARATIONS: &str = r#"
    var -2..2: x; var {-1, 1, 2}: y; var bool: b; var opt 0..1: o; var set of 1..2: s;
    array[0..2] of int: row = array1d(0..2, [2, 0, -1]);
    array[1..2, -1..0] of int: grid = array2d(1..2, -1..0, [1, -2, 0, 3]);
    function var int: halved(var 0..3: v) = v div 2;
    function var int: root(var int: v) = let { var 0..2: r = v - 1; constraint r != 1 } in r;
    function var int: sign(var int: v) :: promise_total =
        let { var -1..1: r; constraint (r < 0 <-> v < 0) /\ (r > 0 <-> v > 0) } in r;
    predicate divides(var int: d, var int: n) = n mod d = 0;
    output ["\(x) \(y) \(b) \(o default -1) \(1 in s) \(2 in s)"];
"#;

#[derive(Clone, Copy)]
struct Point {
    x: i64,
    y: i64,
    b: bool,
    o: Option<i64>,
    s: [bool; 2],
}

impl Point {
    fn all() -> impl Iterator<Item = Point> {
        (0..5 * 3 * 2 * 3 * 4).map(|n: usize| Point {
            x: (n % 5) as i64 - 2,
            y: [-1, 1, 2][n / 5 % 3],
            b: n / 15 % 2 == 1,
            o: [None, Some(0), Some(1)][n / 30 % 3],
            s: [n / 90 % 2 == 1, n / 180 == 1],
        })
    }

    fn has(self, member: i64) -> bool {
        (1..=2).contains(&member) && self.s[member as usize - 1]
    }

    fn text(self) -> String {
        format!("{} {} {} {} {} {}", self.x, self.y, self.b, self.o.unwrap_or(-1), self.s[0], self.s[1])
    }
}

/// An expression with its meaning, which is `None` where it is undefined.
#[derive(Clone)]
struct Expr<T> {
    text: String,
    meaning: Rc<dyn Fn(Point) -> Option<T>>,
}

impl<T> Expr<T> {
    fn at(&self, point: Point) -> Option<T> {
        (self.meaning)(point)
    }
}

impl<T> std::fmt::Display for Expr<T> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "({})", self.text)
    }
}

fn int(text: String, meaning: impl Fn(Point) -> Option<i64> + 'static) -> Expr<i64> {
    Expr { text, meaning: Rc::new(meaning) }
}

/// A Boolean expression is false where a part of it is undefined.
fn truth(text: String, meaning: impl Fn(Point) -> Option<bool> + 'static) -> Expr<bool> {
    Expr { text, meaning: Rc::new(move |point| Some(meaning(point).unwrap_or(false))) }
}

fn element<T: Copy>(elements: &[T], position: i64) -> Option<T> {
    elements.get(usize::try_from(position).ok()?).copied()
}

fn power(base: i64, exponent: i64) -> Option<i64> {
    let magnitude = base.pow(exponent.unsigned_abs() as u32);
    if exponent < 0 { 1i64.checked_div(magnitude) } else { Some(magnitude) }
}

struct Generator(Xoshiro256PlusPlus);

impl Generator {
    fn leaf(&mut self) -> Expr<i64> {
        match self.0.random_range(-2..9) {
            3..6 => int("x".into(), |p| Some(p.x)),
            6..8 => int("y".into(), |p| Some(p.y)),
            8 => int("card(s)".into(), |p| Some(i64::from(p.s[0]) + i64::from(p.s[1]))),
            constant => int(constant.to_string(), move |_| Some(constant)),
        }
    }

    fn int(&mut self, depth: u32) -> Expr<i64> {
        if depth == 0 || self.0.random_ratio(1, 4) {
            return self.leaf();
        }
        let (u, v, leaf, c) = (self.int(depth - 1), self.int(depth - 1), self.leaf(), self.truth(depth - 1));
        match self.0.random_range(0..23) {
            0 => int(format!("{u} + {v}"), move |p| Some(u.at(p)? + v.at(p)?)),
            1 => int(format!("{u} - {v}"), move |p| Some(u.at(p)? - v.at(p)?)),
            2 => int(format!("{u} * {v}"), move |p| Some(u.at(p)? * v.at(p)?)),
            3 => int(format!("{u} div {v}"), move |p| u.at(p)?.checked_div(v.at(p)?)),
            4 => int(format!("{u} mod {v}"), move |p| u.at(p)?.checked_rem(v.at(p)?)),
            5 => int(format!("pow({u}, {leaf})"), move |p| power(u.at(p)?, leaf.at(p)?)),
            6 => int(format!("abs({u})"), move |p| Some(u.at(p)?.abs())),
            7 => int(format!("min({u}, {v})"), move |p| Some(u.at(p)?.min(v.at(p)?))),
            8 => int(format!("max([{u}, {v}, {leaf}])"), move |p| Some(u.at(p)?.max(v.at(p)?).max(leaf.at(p)?))),
            9 => int(format!("row[{u}]"), move |p| element(&[2, 0, -1], u.at(p)?)),
            10 => int(format!("grid[{u}, {v}]"), move |p| {
                element(&element(&[[1, -2], [0, 3]], u.at(p)? - 1)?, v.at(p)? + 1)
            }),
            11 => int(format!("[{u}, {leaf}][{v}]"), move |p| element(&[u.at(p)?, leaf.at(p)?], v.at(p)? - 1)),
            12 | 13 => {
                int(format!("if {c} then {u} else {v} endif"), move |p| if c.at(p)? { u.at(p) } else { v.at(p) })
            }
            14 => int(format!("bool2int({c})"), move |p| c.at(p).map(i64::from)),
            15 => int(format!("{u} default {v}"), move |p| u.at(p).or(v.at(p))),
            16 => int(format!("o default {u}"), move |p| p.o.or(u.at(p))),
            17 => int(format!("halved({u})"), move |p| u.at(p).filter(|u| (0..=3).contains(u)).map(|u| u / 2)),
            18 => int(format!("root({u})"), move |p| Some(u.at(p)? - 1).filter(|r| [0, 2].contains(r))),
            19 => int(format!("sign({u})"), move |p| Some(u.at(p)?.signum())),
            20 => int(format!("let {{ constraint {c} }} in {u}"), move |p| u.at(p).filter(|_| c.at(p) == Some(true))),
            21 => int(format!("floor({u} * 0.75)"), move |p| Some((3 * u.at(p)?).div_euclid(4))),
            _ => int(format!("sum(i in s where {c})(i * {leaf})"), move |p| {
                (1..=2).filter(|&i| p.has(i) && c.at(p) == Some(true)).map(|i| Some(i * leaf.at(p)?)).sum()
            }),
        }
    }

    fn comparison(&mut self, depth: u32) -> Expr<bool> {
        let (u, v, leaf) = (self.int(depth), self.int(depth), self.leaf());
        match self.0.random_range(0..14) {
            0 | 1 => truth(format!("{u} = {v}"), move |p| Some(u.at(p)? == v.at(p)?)),
            2 => truth(format!("{u} != {v}"), move |p| Some(u.at(p)? != v.at(p)?)),
            3 => truth(format!("{u} < {v}"), move |p| Some(u.at(p)? < v.at(p)?)),
            4 => truth(format!("{u} >= {v}"), move |p| Some(u.at(p)? >= v.at(p)?)),
            5 => truth(format!("{u} in {{-2, 0, 1}}"), move |p| Some([-2, 0, 1].contains(&u.at(p)?))),
            6 => truth(format!("{u} in s"), move |p| Some(p.has(u.at(p)?))),
            7 => truth(format!("divides({u}, {v})"), move |p| Some(v.at(p)?.checked_rem(u.at(p)?)? == 0)),
            8 => truth(format!("o = {u}"), move |p| Some(p.o == Some(u.at(p)?))),
            9 => truth(format!("({u}, x) < ({v}, {leaf})"), move |p| Some((u.at(p)?, p.x) < (v.at(p)?, leaf.at(p)?))),
            10 => truth(format!("[{u}, y] = [{v}, {leaf}]"), move |p| Some((u.at(p)?, p.y) == (v.at(p)?, leaf.at(p)?))),
            11 => truth(format!("s subset {{{u}, {leaf}}}"), move |p| {
                let members = [u.at(p)?, leaf.at(p)?];
                Some((1..=2).all(|i| !p.has(i) || members.contains(&i)))
            }),
            12 => truth(format!("{u} / 2 > {v} - 0.5"), move |p| Some(u.at(p)? > 2 * v.at(p)? - 1)),
            _ => truth("b".into(), |p| Some(p.b)),
        }
    }

    fn truth(&mut self, depth: u32) -> Expr<bool> {
        if depth == 0 || self.0.random_ratio(1, 3) {
            return self.comparison(depth.min(2));
        }
        let (c, d, u) = (self.truth(depth - 1), self.truth(depth - 1), self.int(depth - 1));
        // Using one operand twice puts it in two contexts.
        let e = if self.0.random_ratio(1, 2) { c.clone() } else { self.truth(depth - 1) };
        match self.0.random_range(0..13) {
            0 | 1 => truth(format!("not {c}"), move |p| Some(!c.at(p)?)),
            2 => truth(format!("{c} /\\ {d}"), move |p| Some(c.at(p)? && d.at(p)?)),
            3 => truth(format!("{c} \\/ {d} \\/ not {e}"), move |p| Some(c.at(p)? || d.at(p)? || !e.at(p)?)),
            4 => truth(format!("{c} \\/ {d}"), move |p| Some(c.at(p)? || d.at(p)?)),
            5 => truth(format!("{c} -> {d}"), move |p| Some(!c.at(p)? || d.at(p)?)),
            6 => truth(format!("{c} <-> {d}"), move |p| Some(c.at(p) == d.at(p))),
            7 => truth(format!("xorall([{c}, {d}, {e}])"), move |p| Some(c.at(p)? ^ d.at(p)? ^ e.at(p)?)),
            8 => truth(
                format!("if {d} then {c} else not {e} endif"),
                move |p| if d.at(p)? { c.at(p) } else { Some(!e.at(p)?) },
            ),
            9 => truth(format!("[{c}, {d}][{u}]"), move |p| element(&[c.at(p)?, d.at(p)?], u.at(p)? - 1)),
            10 => truth(format!("let {{ var -1..1: t = {u}; constraint {c} }} in t = 0 \\/ {d}"), move |p| {
                Some(u.at(p)?.abs() <= 1 && c.at(p)? && (u.at(p)? == 0 || d.at(p)?))
            }),
            11 => truth(format!("forall(i in s)({u} > i \\/ {c})"), move |p| {
                Some((1..=2).all(|i| !p.has(i) || u.at(p) > Some(i) || c.at(p) == Some(true)))
            }),
            _ => truth(format!("exists(i in 0..1 where {c})({u} = i)"), move |p| {
                Some(c.at(p)? && (0..=1).contains(&u.at(p)?))
            }),
        }
    }
}

fn check(seed: u64) {
    let mut generator = Generator(Xoshiro256PlusPlus::seed_from_u64(seed));
    let constraints: Vec<_> = (0..=seed % 2).map(|_| generator.truth(1 + (seed % 3) as u32)).collect();
    let model: String = constraints.iter().map(|constraint| format!("constraint {constraint};\n")).collect();
    let mut options = SolveOptions::default();
    (options.all_solutions, options.non_unique) = (true, true);
    let mut found = Vec::new();
    let solved = Program::new().text("model.mzn", format!("{DECLARATIONS}{model}")).solve(&options, |solution| {
        found.push(solution.text.trim().to_owned());
        ControlFlow::Continue(())
    });
    assert!(solved.is_ok(), "seed {seed}: {model}{}", solved.unwrap_err());
    let holds = |point: &Point| constraints.iter().all(|constraint| constraint.at(*point) == Some(true));
    let expected: BTreeSet<String> = Point::all().filter(holds).map(Point::text).collect();
    let distinct: BTreeSet<String> = found.iter().cloned().collect();
    let (lost, false_one) = (expected.difference(&distinct).next(), distinct.difference(&expected).next());
    assert_eq!((lost, false_one), (None, None), "seed {seed}: {model}");
    assert_eq!(found.len(), distinct.len(), "seed {seed} repeats a solution: {model}");
}

#[test]
fn flattening_agrees_with_direct_evaluation() {
    (0..120).for_each(check);
}

#[test]
#[ignore = "takes minutes"]
fn flattening_agrees_with_direct_evaluation_at_length() {
    (120..3000).for_each(check);
}
