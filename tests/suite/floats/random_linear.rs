//! Seeded mixed-integer linear models. Each solution is evaluated directly, and each optimum compared with that of HiGHS
//! if `MINIZINC_WITH_HIGHS` names a MiniZinc that has it.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{is_complete, json_solutions, numbers, solve};
use crate::support::Folder;

struct Row {
    coefficients: Vec<f64>,
    relation: &'static str,
    constant: f64,
}

struct Model {
    floats: usize,
    integers: usize,
    /// Each is a disjunction.
    constraints: Vec<Vec<Row>>,
    costs: Vec<f64>,
    /// The cost of a solution that was planted.
    planted: f64,
}

fn dot(coefficients: &[f64], values: &[f64]) -> f64 {
    coefficients.iter().zip(values).map(|(coefficient, value)| coefficient * value).sum()
}

fn random_model(seed: u64) -> Model {
    let random = &mut Random::seed_from_u64(seed);
    let (floats, integers) = (random.random_range(2..12), random.random_range(1..9));
    let point: Vec<f64> = (0..floats + integers)
        .map(|it| {
            if it < floats { f64::from(random.random_range(-40..=40)) / 4.0 } else { random.random_range(0..=6).into() }
        })
        .collect();
    let coefficients = |random: &mut Random| -> Vec<f64> {
        let scale = [1.0, 1.0, 10.0, 1000.0][random.random_range(0..4)];
        point.iter().map(|_| f64::from(random.random_range(-99..=99) * random.random_range(0..=1)) / scale).collect()
    };
    let row = |random: &mut Random, relation, slack: f64| {
        let coefficients = coefficients(random);
        let constant = ((dot(&coefficients, &point) + slack) * 1e6).round() / 1e6;
        Row { coefficients, relation, constant }
    };
    let constraint = |random: &mut Random| {
        let slack = f64::from(random.random_range(0..9));
        match random.random_range(0..8) {
            0 => vec![row(random, "=", 0.0)],
            1 | 2 => vec![row(random, "<=", slack), row(random, "<=", -slack)],
            _ => vec![row(random, "<=", slack)],
        }
    };
    let constraints = (0..random.random_range(2..14)).map(|_| constraint(random)).collect();
    let costs = coefficients(random);
    Model { floats, integers, constraints, planted: dot(&costs, &point), costs }
}

impl Model {
    fn text(&self) -> String {
        let sum = |coefficients: &[f64]| format!("sum(i in index_set(v))({coefficients:?}[i] * v[i])");
        let mut text = format!(
            "array[1..{}] of var -20.0..20.0: x; array[1..{}] of var 0..9: k; array[int] of var float: v = x ++ k;\n",
            self.floats, self.integers
        );
        for rows in &self.constraints {
            let rows: Vec<_> =
                rows.iter().map(|it| format!("{} {} {:?}", sum(&it.coefficients), it.relation, it.constant)).collect();
            text += &format!("constraint {};\n", rows.join(" \\/ "));
        }
        text + &format!("solve minimize {};", sum(&self.costs))
    }
}

#[test]
fn optima_are_feasible_and_agree_with_highs() {
    let peer = std::env::var("MINIZINC_WITH_HIGHS").ok();
    let flags = ["--output-mode", "json", "--output-objective"];
    for seed in 0..if peer.is_some() { 25 } else { 60 } {
        let model = random_model(seed);
        let run = solve(&model.text(), &[&flags[..], &["--learning", ["on", "off"][seed as usize % 2]]].concat());
        assert!(is_complete(&run), "seed {seed}: {}", run.out);
        let solution = &json_solutions(&run)[0];
        let values = [numbers(&solution["x"]), numbers(&solution["k"])].concat();
        let holds = |row: &Row| {
            let excess = dot(&row.coefficients, &values) - row.constant;
            (if row.relation == "=" { excess.abs() } else { excess }) < 1e-6
        };
        assert!(model.constraints.iter().all(|rows| rows.iter().any(holds)), "seed {seed}");
        let cost = dot(&model.costs, &values);
        assert!(
            (cost - solution["_objective"].as_f64().unwrap()).abs() < 1e-6 && cost <= model.planted + 1e-5,
            "seed {seed}"
        );

        if let Some(peer) = &peer {
            let arguments = [&["--solver", "highs", "--relGap", "1e-9", "m.mzn"], &flags[..]].concat();
            let theirs = Folder::with(&[("m.mzn", &model.text())]).run(peer, &arguments);
            let best = json_solutions(&theirs).last().unwrap()["_objective"].as_f64().unwrap();
            assert!((cost - best).abs() <= 1e-5 * best.abs().max(1.0), "seed {seed}: {cost} against {best}");
        }
    }
}
