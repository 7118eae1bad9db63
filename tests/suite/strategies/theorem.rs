//! A compiled goal gives the same sequence of solutions as a direct interpreter.

use std::ops::Range;

use clpzinc::Program;

use super::random_goal::{Generator, Kind, LABEL_ALL, assignments, model, texts};
use super::run::{compiled, on_gecode, program, solutions, solve, sorted};
use crate::support::{has_minizinc, sized};

/// A quick run takes the first 25.
fn sample(seeds: Range<u64>) -> Range<u64> {
    seeds.start..sized(seeds.end.min(seeds.start + 25), seeds.end)
}

fn agrees_with_the_interpreter(kind: Kind, seeds: Range<u64>, run: impl Fn(&Program) -> Vec<String>) {
    let seeds = sample(seeds);
    let mut with_several = 0;
    for seed in seeds.clone() {
        let mut generator = Generator::new(seed, kind);
        let (constraint, goal) = (generator.test(), generator.goal(3));
        let expected = texts(goal.leaves(assignments(&constraint)).concat());
        let text = format!("{}\n:- {goal}, {LABEL_ALL}.", model(&constraint));
        assert_eq!(run(&program(&text)), expected, "{text}");
        with_several += usize::from(expected.len() > 1);
    }
    assert!(with_several * 3 > seeds.count(), "too few of the goals have solutions");
}

#[test]
fn on_the_kernel() {
    agrees_with_the_interpreter(Kind::Plain, 0..100, |program| solve(program).0);
    agrees_with_the_interpreter(Kind::WithAnnotations, 100..200, |program| solve(program).0);
}

#[test]
fn with_sequence_points() {
    agrees_with_the_interpreter(Kind::WithOnce, 200..300, |program| solve(program).0);
}

#[test]
fn when_the_printed_model_is_read_again() {
    agrees_with_the_interpreter(Kind::WithOnce, 300..325, |program| solutions(&compiled(program)));
    agrees_with_the_interpreter(Kind::WithAnnotations, 325..350, |program| solutions(&compiled(program)));
}

#[test]
fn on_a_stock_solver() {
    if has_minizinc() {
        agrees_with_the_interpreter(Kind::WithAnnotations, 400..425, on_gecode);
    }
}

fn keeps_each_solution_once(seeds: Range<u64>, run: impl Fn(Program) -> Vec<String>) {
    for seed in sample(seeds) {
        let mut generator = Generator::new(seed, Kind::Partitioning);
        let (constraint, goal) = (generator.test(), generator.goal(2));
        let text = format!("{}\n:- {goal}.", model(&constraint));
        assert_eq!(sorted(run(program(&text))), sorted(texts(assignments(&constraint))), "{text}");
    }
}

#[test]
fn a_partitioning_strategy_keeps_the_solutions() {
    keeps_each_solution_once(0..50, |program| solve(&program).0);
}

#[test]
fn so_does_its_portable_form() {
    keeps_each_solution_once(0..50, |program| solve(&program.portable(true)).0);
    if has_minizinc() {
        keeps_each_solution_once(50..60, |program| on_gecode(&program.portable(true)));
    }
}
