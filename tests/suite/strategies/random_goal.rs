//! Random goals over three variables, and what they mean by the definition: a direct interpreter that
//! keeps the set of assignments that are still possible.

use std::fmt;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

pub const LEAST: i64 = -1;
pub const MOST: i64 = 2;
pub type Assignment = [i64; 3];

pub enum Goal {
    Test(Test),
    And(Vec<Goal>),
    Or(Vec<Goal>),
    If(Test, Box<Goal>, Box<Goal>),
    /// `(V = a ; V = b), test`, which copies the rest of the goal.
    Bind {
        name: usize,
        values: [i64; 2],
        variable: usize,
    },
    Annotation {
        variable: usize,
        descending: bool,
    },
    /// The first solution of the goal with every variable labelled.
    Once(Box<Goal>),
    /// A call of the library that splits domains by what it reads, and loses nothing.
    Dynamic(String),
}

#[derive(Clone)]
pub struct Test {
    left: usize,
    relation: &'static str,
    right: Operand,
    is_negated: bool,
}

#[derive(Clone, Copy)]
enum Operand {
    Number(i64),
    Variable(usize),
    /// `2 div v[i]`, which is undefined at 0.
    Quotient(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Constraints and choices.
    Plain,
    WithAnnotations,
    WithOnce,
    /// Every choice is between a constraint and its negation.
    Partitioning,
}

pub struct Generator {
    random: Random,
    kind: Kind,
    names: usize,
}

impl Generator {
    pub fn new(seed: u64, kind: Kind) -> Generator {
        Generator { random: Random::seed_from_u64(seed), kind, names: 0 }
    }

    fn variable(&mut self) -> usize {
        self.random.random_range(0..3)
    }

    fn number(&mut self) -> i64 {
        self.random.random_range(LEAST..=MOST)
    }

    pub fn test(&mut self) -> Test {
        let right = match self.random.random_range(0..6) {
            0 => Operand::Quotient(self.variable()),
            1 | 2 => Operand::Variable(self.variable()),
            _ => Operand::Number(self.number()),
        };
        let relation = *["=", "!=", "!=", "<", "<=", ">", ">="].choose(&mut self.random).unwrap();
        Test { left: self.variable(), relation, right, is_negated: self.random.random_bool(0.15) }
    }

    fn goals(&mut self, depth: u32) -> Vec<Goal> {
        (0..self.random.random_range(2..=3)).map(|_| self.goal(depth - 1)).collect()
    }

    pub fn goal(&mut self, depth: u32) -> Goal {
        let is_partitioning = self.kind == Kind::Partitioning;
        match self.random.random_range(if depth == 0 { 0..3 } else { 2..10 }) {
            0..=2 if is_partitioning => self.dynamic(),
            2 if self.kind == Kind::WithAnnotations => self.annotation(),
            0..=2 => Goal::Test(self.test()),
            3..=5 => Goal::And(self.goals(depth)),
            6 if self.kind == Kind::WithOnce => Goal::Once(Box::new(self.goal(depth - 1))),
            6 if !is_partitioning => {
                self.names += 1;
                Goal::Bind { name: self.names, values: [self.number(), self.number()], variable: self.variable() }
            }
            7 | 8 if !is_partitioning => Goal::Or(self.goals(depth)),
            _ => Goal::If(self.test(), Box::new(self.goal(depth - 1)), Box::new(self.goal(depth - 1))),
        }
    }

    fn annotation(&mut self) -> Goal {
        Goal::Annotation { variable: self.variable(), descending: self.random.random_bool(0.5) }
    }

    fn dynamic(&mut self) -> Goal {
        let variable = format!("v[{}]", self.variable());
        self.names += 1;
        let picked = format!("P{}", self.names);
        Goal::Dynamic(match self.random.random_range(0..6) {
            0 => format!("labeling({variable}, {LEAST}, {MOST})"),
            1 => format!("indomain({variable}, {LEAST}, {MOST})"),
            2 => format!("dichotomy({variable}, {LEAST}, {MOST})"),
            3 => format!("interval_splitting({variable}, 2, {LEAST}, {MOST})"),
            4 => format!("first_fail(v, {picked}), dichotomy({picked}, {LEAST}, {MOST})"),
            _ => format!("pick({picked}, v, [-max(e) | e in v]), indomain({picked}, {LEAST}, {MOST})"),
        })
    }
}

pub fn model(constraint: &Test) -> String {
    format!("array[0..2] of var {LEAST}..{MOST}: v; constraint {constraint}; output [show([e | e in v])];")
}

pub const LABEL_ALL: &str = "int_search(v, input_order, indomain_min, complete)";

/// In the order in which `LABEL_ALL` finds them.
pub fn assignments(constraint: &Test) -> Vec<Assignment> {
    let values = || LEAST..=MOST;
    let all = values().flat_map(|a| values().flat_map(move |b| values().map(move |c| [a, b, c])));
    all.filter(|assignment| constraint.holds(assignment)).collect()
}

pub fn texts(assignments: impl IntoIterator<Item = Assignment>) -> Vec<String> {
    assignments.into_iter().map(|assignment| format!("{assignment:?}")).collect()
}

impl Test {
    fn holds(&self, assignment: &Assignment) -> bool {
        let right = match self.right {
            Operand::Number(number) => Some(number),
            Operand::Variable(index) => Some(assignment[index]),
            Operand::Quotient(index) => 2i64.checked_div(assignment[index]),
        };
        let left = assignment[self.left];
        let holds = right.is_some_and(|right| match self.relation {
            "=" => left == right,
            "!=" => left != right,
            "<" => left < right,
            "<=" => left <= right,
            ">" => left > right,
            _ => left >= right,
        });
        holds != self.is_negated
    }
}

impl Goal {
    /// What is still possible at each leaf of the search tree, from left to right.
    pub fn leaves(&self, possible: Vec<Assignment>) -> Vec<Vec<Assignment>> {
        let keep = |holds: &dyn Fn(&Assignment) -> bool| possible.iter().copied().filter(holds).collect::<Vec<_>>();
        let mut leaves = match self {
            Goal::Test(test) => vec![keep(&|it| test.holds(it))],
            Goal::And(goals) => goals
                .iter()
                .fold(vec![possible], |leaves, goal| leaves.into_iter().flat_map(|leaf| goal.leaves(leaf)).collect()),
            Goal::Or(goals) => goals.iter().flat_map(|goal| goal.leaves(possible.clone())).collect(),
            Goal::If(test, yes, no) => {
                [yes.leaves(keep(&|it| test.holds(it))), no.leaves(keep(&|it| !test.holds(it)))].concat()
            }
            Goal::Bind { values, variable, .. } => values.map(|value| keep(&|it| it[*variable] <= value)).into(),
            Goal::Annotation { variable, descending } => (LEAST..=MOST)
                .map(|value| if *descending { LEAST + MOST - value } else { value })
                .map(|value| keep(&|it| it[*variable] == value))
                .collect(),
            Goal::Once(goal) => vec![goal.leaves(possible).concat().into_iter().take(1).collect()],
            Goal::Dynamic(_) => unimplemented!("its tree depends on propagation"),
        };
        leaves.retain(|leaf| !leaf.is_empty());
        leaves
    }
}

impl fmt::Display for Test {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let right = match self.right {
            Operand::Number(number) => number.to_string(),
            Operand::Variable(index) => format!("v[{index}]"),
            Operand::Quotient(index) => format!("2 div v[{index}]"),
        };
        write!(out, "{}(v[{}] {} {right})", if self.is_negated { "not " } else { "" }, self.left, self.relation)
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let join = |goals: &[Goal], separator| goals.iter().map(Goal::to_string).collect::<Vec<_>>().join(separator);
        match self {
            Goal::Test(test) => write!(out, "{test}"),
            Goal::And(goals) => write!(out, "({})", join(goals, ", ")),
            Goal::Or(goals) => write!(out, "({})", join(goals, " ; ")),
            Goal::If(test, yes, no) => write!(out, "if {test} then {yes} else {no} endif"),
            Goal::Bind { name, values: [a, b], variable } => {
                write!(out, "((B{name} = {a} ; B{name} = {b}), v[{variable}] <= B{name})")
            }
            Goal::Annotation { variable, descending } => {
                let order = if *descending { "indomain_max" } else { "indomain_min" };
                write!(out, "int_search([v[{variable}]], input_order, {order}, complete)")
            }
            Goal::Once(goal) => write!(out, "once(({goal}, {LABEL_ALL}))"),
            Goal::Dynamic(text) => write!(out, "({text})"),
        }
    }
}
