//! Seeded models of nested functions with a planted solution. Each answer is evaluated directly, and no sampled point may
//! beat an optimum.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{is_complete, json_solutions, solve};

type Point = [f64; 3];

/// A term in MiniZinc and in Rust. It is NaN where it is undefined.
struct Term {
    text: String,
    value: Box<dyn Fn(&Point) -> f64>,
}

type Unary = (&'static str, fn(f64) -> f64);
type Binary = (&'static str, fn(f64, f64) -> f64);

/// A solution may miss the end of a function's domain by the solver's tolerance.
fn within(value: f64, low: f64, high: f64) -> f64 {
    if (value.clamp(low, high) - value).abs() <= 1e-7 { value.clamp(low, high) } else { value }
}

const UNARY: [Unary; 12] = [
    ("abs", f64::abs),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("exp", f64::exp),
    ("sqrt", |it| within(it, 0.0, f64::INFINITY).sqrt()),
    ("ln", |it| if it > 0.0 { it.ln() } else { f64::NAN }),
    ("atan", f64::atan),
    ("tanh", f64::tanh),
    ("asinh", f64::asinh),
    ("cosh", f64::cosh),
    ("acos", |it| within(it, -1.0, 1.0).acos()),
    ("sinh", f64::sinh),
];

const BINARY: [Binary; 6] = [
    ("'+'", |left, right| left + right),
    ("'-'", |left, right| left - right),
    ("'*'", |left, right| left * right),
    ("'/'", |left, right| if right.abs() < 1e-12 { f64::NAN } else { left / right }),
    ("max", |left, right| left.max(right) + 0.0 * (left + right)),
    ("min", |left, right| left.min(right) + 0.0 * (left + right)),
];

fn term(random: &mut Random, depth: u32) -> Term {
    match random.random_range(0..if depth == 0 { 1 } else { 6 }) {
        0 => {
            let (index, factor) = (random.random_range(0..3), f64::from(random.random_range(1..20)) / 10.0);
            Term {
                text: format!("({factor:?} * {})", ["x", "y", "k"][index]),
                value: Box::new(move |at| factor * at[index]),
            }
        }
        1 | 2 => {
            let ((name, function), inner) = (UNARY[random.random_range(0..UNARY.len())], term(random, depth - 1));
            Term { text: format!("{name}({})", inner.text), value: Box::new(move |at| function((inner.value)(at))) }
        }
        _ => {
            let (name, function) = BINARY[random.random_range(0..BINARY.len())];
            let (left, right) = (term(random, depth - 1), term(random, depth - 1));
            let text = format!("{name}({}, {})", left.text, right.text);
            Term { text, value: Box::new(move |at| function((left.value)(at), (right.value)(at))) }
        }
    }
}

fn point(random: &mut Random) -> Point {
    let mut float = || random.random_range(0.05..2.0) * [1.0, -1.0][random.random_range(0..2)];
    [float(), float(), random.random_range(-2..=2).into()]
}

/// A term, and its value at `planted`, where it is defined and of a moderate size.
fn defined_term(random: &mut Random, planted: &Point) -> (Term, f64) {
    let terms = std::iter::repeat_with(|| term(random, 2));
    terms
        .map(|term| ((term.value)(planted), term))
        .find(|it| it.0.abs() < 50.0)
        .map(|(value, term)| (term, value))
        .unwrap()
}

/// The floats stay clear of 0, near which no optimum of a term like `x / x` can be proved.
const VARIABLES: &str = "var -2.0..-0.05 union 0.05..2.0: x; var -2.0..-0.05 union 0.05..2.0: y; var -2..2: k;";

fn answer(model: &str, seed: u64) -> (Point, bool) {
    let run = solve(model, &["--output-mode", "json", "--learning", ["on", "off"][seed as usize % 2]]);
    let solution = json_solutions(&run).pop().unwrap_or_else(|| panic!("seed {seed}: {model}\n{}", run.out));
    (["x", "y", "k"].map(|name| solution[name].as_f64().unwrap()), is_complete(&run))
}

#[test]
fn a_planted_solution_is_never_lost() {
    for seed in 0..100 {
        let random = &mut Random::seed_from_u64(seed);
        let planted = point(random);
        let [(equal, total), (below, limit), (other, bound)] = [(); 3].map(|()| defined_term(random, &planted));
        let model = format!(
            "{VARIABLES} constraint {} = {total:?} /\\ {} < {:?} /\\ not ({} > {:?});",
            equal.text,
            below.text,
            limit + 0.01,
            other.text,
            bound + 0.01
        );
        let (found, _) = answer(&model, seed);
        let [equal, below, other] = [equal, below, other].map(|term| (term.value)(&found));
        let holds = (equal - total).abs() < 1e-5 && below < limit + 0.01 && (other.is_nan() || other < bound + 0.01001);
        assert!(holds, "seed {seed}: {model}\n{found:?}");
    }
}

#[test]
fn no_sampled_point_beats_an_optimum() {
    for seed in 0..40 {
        let random = &mut Random::seed_from_u64(seed);
        let planted = point(random);
        let [(cost, planted_cost), (limited, limit)] = [(); 2].map(|()| defined_term(random, &planted));
        // Without it, the cost could fall without end towards a pole.
        let floor = planted_cost - 3.0;
        let model = format!(
            "{VARIABLES} var {floor:?}..60.0: cost = {}; constraint {} <= {:?}; solve minimize cost;",
            cost.text,
            limited.text,
            limit + 0.01
        );
        let (found, is_optimal) = answer(&model, seed);
        assert!(is_optimal && (limited.value)(&found) < limit + 0.01001, "seed {seed}: {model}\n{found:?}");
        let is_feasible = |at: &Point| (limited.value)(at) <= limit + 0.01 && (cost.value)(at) >= floor;
        let best =
            (0..5000).map(|_| point(random)).filter(is_feasible).map(|at| (cost.value)(&at)).fold(60.0, f64::min);
        assert!((cost.value)(&found) < best + 1e-4, "seed {seed}: {model}\n{found:?} against {best}");
    }
}
