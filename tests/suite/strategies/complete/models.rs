//! Small models, with their solutions by brute force.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Random;

pub type Assignment = Vec<i64>;

/// Its variables are positions, from 0.
#[derive(Clone, Copy)]
pub enum Rule {
    Differ(usize, usize, i64),
    AtMost(usize, usize, i64),
    SumDiffers([usize; 3], i64),
    Not(usize, i64),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Symmetry {
    None,
    /// The array may be read backwards.
    Mirror,
    /// The values may be permuted.
    Values,
}

pub struct Model {
    pub first: i64,
    pub size: usize,
    pub values: Vec<i64>,
    pub rules: Vec<Rule>,
    pub weights: Vec<i64>,
    pub symmetry: Symmetry,
    /// It has failures enough for learning to start.
    pub is_hard: bool,
}

impl Rule {
    fn moved(self, to: impl Fn(usize) -> usize) -> Rule {
        match self {
            Rule::Differ(a, b, gap) => Rule::Differ(to(a), to(b), gap),
            Rule::AtMost(a, b, gap) => Rule::AtMost(to(a), to(b), gap),
            Rule::SumDiffers(all, total) => Rule::SumDiffers(all.map(to), total),
            Rule::Not(a, value) => Rule::Not(to(a), value),
        }
    }

    /// True while one of its variables has no value.
    pub fn allows(self, values: &[i64]) -> bool {
        let of = |position: usize| values.get(position).copied();
        let holds = || {
            Some(match self {
                Rule::Differ(a, b, gap) => of(a)? != of(b)? + gap,
                Rule::AtMost(a, b, gap) => of(a)? <= of(b)? + gap,
                Rule::SumDiffers([a, b, c], total) => of(a)? + of(b)? + of(c)? != total,
                Rule::Not(a, value) => of(a)? != value,
            })
        };
        holds().unwrap_or(true)
    }
}

impl Model {
    pub fn draw(random: &mut Random, symmetry: Symmetry) -> Model {
        let is_hard = symmetry != Symmetry::Values && random.random_ratio(1, 12);
        let (size, low) = (if is_hard { 9 } else { random.random_range(2..=4) }, random.random_range(-2..=1));
        let mut values: Vec<i64> = (low..low + if is_hard { 9 } else { random.random_range(2..=5) }).collect();
        if values.len() > 3 && !is_hard && random.random_bool(0.4) {
            values.remove(random.random_range(1..values.len() - 1));
        }
        let weights = (0..size).map(|_| random.random_range(-3..=4)).collect();
        let first = *[1, 0, 0, -1, 3].choose(random).unwrap();
        let mut model = Model { first, size, values, rules: Vec::new(), weights, symmetry, is_hard };
        for (a, b) in (0..size).flat_map(|a| (0..a).map(move |b| (a, b))).filter(|_| is_hard) {
            model.rules.extend([0, a as i64 - b as i64, b as i64 - a as i64].map(|gap| Rule::Differ(a, b, gap)));
        }
        for _ in 0..random.random_range(0..=if is_hard { 1 } else { 4 }) {
            let rule = model.rule(random);
            model.rules.push(rule);
            model.rules.extend((symmetry == Symmetry::Mirror).then(|| rule.moved(|it| size - 1 - it)));
        }
        model
    }

    pub fn rule(&self, random: &mut Random) -> Rule {
        let [a, b, c] = [(); 3].map(|()| random.random_range(0..self.size));
        let (other, value) = ((a + 1 + b % (self.size - 1)) % self.size, *self.values.choose(random).unwrap());
        match random.random_range(0..4) {
            _ if self.symmetry == Symmetry::Values => Rule::Differ(a, other, 0),
            0 => Rule::Differ(a, other, random.random_range(-1..=1)),
            1 => Rule::AtMost(a, other, random.random_range(-1..=2)),
            2 => Rule::SumDiffers([a, b, c], 2 * value),
            _ => Rule::Not(a, value),
        }
    }

    pub fn variable(&self, position: usize) -> String {
        format!("v[{}]", self.first + position as i64)
    }

    pub fn constraint(&self, rule: Rule) -> String {
        let name = |position| self.variable(position);
        match rule {
            Rule::Differ(a, b, gap) => format!("{} != {} + {gap}", name(a), name(b)),
            Rule::AtMost(a, b, gap) => format!("{} <= {} + {gap}", name(a), name(b)),
            Rule::SumDiffers(all, total) => format!("{} != {total}", all.map(name).join(" + ")),
            Rule::Not(a, value) => format!("{} != {value}", name(a)),
        }
    }

    pub fn text(&self) -> String {
        let values: Vec<String> = self.values.iter().map(i64::to_string).collect();
        let (first, last) = (self.first, self.first + self.size as i64 - 1);
        let terms: Vec<String> =
            (0..self.size).map(|it| format!("{} * {}", self.weights[it], self.variable(it))).collect();
        let rules: String = self.rules.iter().map(|&rule| format!("constraint {}; ", self.constraint(rule))).collect();
        format!(
            "int: lo = {}; int: hi = {}; int: ends = {}; array[{first}..{last}] of var {{{}}}: v;\n\
             var -200..200: cost = {};\n{rules}\noutput [show([e | e in v])];\n",
            self.values[0],
            self.values[self.values.len() - 1],
            first + last,
            values.join(", "),
            terms.join(" + ")
        )
    }

    pub fn cost(&self, solution: &[i64]) -> i64 {
        solution.iter().zip(&self.weights).map(|(value, weight)| value * weight).sum()
    }

    /// In lexicographic order.
    pub fn solutions(&self) -> Vec<Assignment> {
        (0..self.size).fold(vec![Vec::new()], |starts, _| {
            let longer =
                starts.iter().flat_map(|start| self.values.iter().map(|&value| [start, &[value][..]].concat()));
            longer.filter(|values| self.rules.iter().all(|rule| rule.allows(values))).collect()
        })
    }

    /// What the solutions of one class of symmetric ones have in common.
    pub fn class(&self, solution: &[i64]) -> Assignment {
        let first_place = |value: &i64| solution.iter().position(|it| it == value).unwrap() as i64;
        match self.symmetry {
            Symmetry::None => solution.to_vec(),
            Symmetry::Mirror => solution.to_vec().min(solution.iter().rev().copied().collect()),
            Symmetry::Values => solution.iter().map(first_place).collect(),
        }
    }
}
