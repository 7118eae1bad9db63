//! Several threads, or pieces explored apart, give what one search gives.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Barrier};

use clpzinc_solver_core::search::parallel::{Hindrance, Member, Piece, cut, race, share};
use clpzinc_solver_core::search::{
    Cutoff, DomainFact, Ending, Exploration, Expression, Objective, Options, SearchError, Strategy, ValueOrder,
    VariableOrder, branch_on, label, label_by_activity, once, prune, read, restart_on_schedule, sequence, store, when,
};
use clpzinc_solver_core::{Learning, Solver, View};

use crate::learning::random_model;
use crate::models::{ascending, descending, free, pigeons, queens, run_with};

/// A solver, a strategy and the variables to show.
type Job = (Solver, Strategy, Vec<View>);
type Answer = (Vec<Vec<i64>>, Ending);

fn alone(job: impl Fn() -> Job, options: &Options) -> Answer {
    let (mut solver, strategy, shown) = job();
    let run = run_with(&mut solver, &shown, strategy, options.clone());
    (run.solutions, run.ending)
}

fn pieces(job: impl Fn() -> Job, options: &Options, wanted: usize) -> Vec<Piece> {
    let (mut solver, strategy, _) = job();
    cut(&mut solver, strategy, options, wanted).unwrap().pieces
}

fn join(member: Member, (mut solver, strategy, shown): Job) {
    member.search(&mut solver, strategy, &shown);
}

fn keep(solutions: &mut Vec<Vec<i64>>, values: &[i64]) -> ControlFlow<()> {
    solutions.push(values.to_vec());
    ControlFlow::Continue(())
}

/// The members start together, so that even a small tree is shared.
fn shared(job: impl Fn() -> Job + Sync, options: &Options, pieces: Vec<Piece>, threads: usize) -> Answer {
    let (mut solutions, start) = (Vec::new(), Barrier::new(threads));
    let work = |member: Member| {
        let job = job();
        start.wait();
        join(member, job);
    };
    let summary = share(pieces, threads, options, work, |_, values| keep(&mut solutions, values)).unwrap();
    assert_eq!(summary.statistics.solutions, solutions.len() as u64);
    (solutions, summary.ending)
}

/// A random model in which the cost is optimised, or else has one value so that the solutions are few.
fn random_job(seed: u64, strategy: impl Fn(&[View]) -> Strategy + Sync) -> (impl Fn() -> Job + Sync, Options) {
    let cost = random_model(seed).2;
    let objective = [None, Some(Objective::Minimize(cost)), Some(Objective::Maximize(cost))][seed as usize % 3];
    let job = move || {
        let (mut solver, mut variables, cost) = random_model(seed);
        if objective.is_none() {
            solver.add_clause([cost.equals(7)]);
            variables[..4].iter().for_each(|variable| solver.add_clause([variable.at_most(1)]));
        }
        let strategy = strategy(&variables);
        variables.push(cost);
        (solver, strategy, variables)
    };
    (job, objective.into_iter().fold(Options::default(), Options::with_objective))
}

/// Each variable decides the direction of the next. A replay that left one open would miss its guards.
fn zigzag(all: &[View]) -> Strategy {
    let pair = |pair: &[View]| sequence([when(pair[0].at_most(2), descending(&pair[1..])), ascending(&pair[1..])]);
    sequence([ascending(&all[..1])].into_iter().chain(all.windows(2).map(pair)))
}

#[test]
fn a_static_search_gives_the_same_sequence_with_and_without_learning() {
    for seed in 0..45 {
        let (job, options) = random_job(seed, zigzag);
        let expected = alone(&job, &options.clone().with_learning(Learning::Off));
        for (learning, wanted) in [(Learning::Off, 1), (Learning::On, 1), (Learning::On, 40), (Learning::Auto, 7)] {
            let options = options.clone().with_learning(learning);
            assert_eq!(shared(&job, &options, pieces(&job, &options, wanted), 3), expected, "{seed} {learning:?}");
        }
    }
}

#[test]
fn a_search_that_reads_domains_gives_the_same_sequence_under_a_moving_bound() {
    for seed in 0..45 {
        let (job, options) = random_job(seed, |all| label(all, VariableOrder::FirstFail, ValueOrder::Median));
        let options = options.with_learning(Learning::Off);
        let expected = alone(&job, &options);
        assert_eq!(shared(&job, &options, pieces(&job, &options, 1), 4), expected, "{seed}");
    }
}

#[test]
fn pieces_explored_apart_hold_each_solution_once_even_if_the_search_adapts_and_learns() {
    for seed in (0..45).step_by(3) {
        let (job, options) = random_job(seed, |all| label(all, VariableOrder::DomWDeg, ValueOrder::Random));
        let options = options.with_learning(Learning::On);
        let share_of = |index| pieces(&job, &options, 30).into_iter().skip(index).step_by(3).collect();
        let mut found: Vec<_> = (0..3).flat_map(|index| shared(&job, &options, share_of(index), 2).0).collect();
        let mut expected = alone(&job, &options).0;
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{seed}");
    }
}

fn queens_job() -> Job {
    let (solver, rows) = queens(8);
    (solver, ascending(&rows), rows)
}

#[test]
fn the_cut_is_as_fine_as_was_asked() {
    assert_eq!(pieces(queens_job, &Options::default(), 50).len(), 50);
}

#[test]
fn the_caller_can_stop_an_endless_search() {
    let job = || {
        let (solver, variables) = free::<40>(9);
        (solver, ascending(&variables), variables[37..].to_vec())
    };
    let (options, mut solutions) = (Options::default(), Vec::new());
    let on_solution = |_, values: &[i64]| {
        solutions.push(100 * values[0] + 10 * values[1] + values[2]);
        if solutions.len() < 1000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let summary = share(pieces(job, &options, 1), 3, &options, |member| join(member, job()), on_solution).unwrap();
    assert_eq!((solutions, summary.ending), ((0..1000).collect(), Ending::Stopped));
}

#[test]
fn an_interrupt_ends_the_search_without_a_claim() {
    let options = Options::default().with_learning(Learning::Off);
    let nodes = Arc::new(AtomicUsize::new(0));
    let job = || {
        let (solver, pigeons) = pigeons(14);
        let (nodes, interrupt, open) = (Arc::clone(&nodes), Arc::clone(&options.limits.interrupt), pigeons.clone());
        let strategy = branch_on(move |solver| {
            interrupt.fetch_or(nodes.fetch_add(1, Ordering::Relaxed) > 500, Ordering::Relaxed);
            open.iter().find(|&&pigeon| !solver.is_fixed(pigeon)).map(|&pigeon| pigeon.at_most(solver.min(pigeon)))
        });
        (solver, strategy, pigeons)
    };
    assert_eq!(shared(job, &options, pieces(job, &options, 1), 2), (vec![], Ending::Stopped));
}

#[test]
fn prunes_and_errors_count_only_in_their_turn() {
    let options = Options::default().with_learning(Learning::Off);
    let job = |is_faulty: bool| {
        let (solver, [x, y, z]) = free(20);
        let trouble = if is_faulty { read(y, Expression::domain(DomainFact::Value, z)) } else { prune() };
        (solver, sequence([ascending(&[x]), when(x.equals(15), trouble), ascending(&[y])]), vec![x, y])
    };
    let pruning = || job(false);
    assert_eq!(shared(pruning, &options, pieces(pruning, &options, 30), 3), alone(pruning, &options));

    for (wanted, expected) in [(15 * 21, Ok(Ending::Stopped)), (usize::MAX, Err(15 * 21))] {
        let mut count = 0;
        let on_solution = |_, _: &[i64]| {
            count += 1;
            if count < wanted { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let outcome = share(pieces(|| job(true), &options, 30), 3, &options, |it| join(it, job(true)), on_solution);
        assert!(matches!(outcome, Ok(_) | Err(SearchError::Expression(_))));
        assert_eq!(outcome.map(|summary| summary.ending).map_err(|_| count), expected);
    }
}

#[test]
fn hindrances_are_named() {
    let hindrance = |strategy: fn(&[View]) -> Strategy, options: Options| {
        let (mut solver, rows) = queens(5);
        cut(&mut solver, strategy(&rows), &options, 4).unwrap().hindrance
    };
    let first_fail = |rows: &[View]| label(rows, VariableOrder::FirstFail, ValueOrder::Min);
    let default = Options::default;
    assert_eq!(hindrance(ascending, default()), None);
    assert_eq!(hindrance(first_fail, default()), Some(Hindrance::Learning));
    assert_eq!(hindrance(first_fail, default().with_learning(Learning::Off)), None);
    let random = |rows: &[View]| label(rows, VariableOrder::Input, ValueOrder::Random);
    assert_eq!(hindrance(random, default()), Some(Hindrance::Adaptive));
    assert_eq!(hindrance(|rows| store("rows", rows), default()), Some(Hindrance::Indivisible("`store`")));
    assert!(matches!(hindrance(|rows| once(ascending(rows)), default()), Some(Hindrance::Indivisible(_))));
    let by_level = default().with_exploration(Exploration::BreadthFirst);
    assert!(matches!(hindrance(ascending, by_level), Some(Hindrance::Indivisible(_))));
}

#[test]
fn a_race_finds_each_solution_once_or_the_optimum() {
    for seed in 0..60 {
        let (job, options) = random_job(seed, ascending);
        let options = options.with_learning(Learning::On);
        let (mut expected, mut found, start) = (alone(&job, &options).0, Vec::new(), Barrier::new(3));
        let work = |member: Member| {
            let (solver, _, shown) = job();
            let body = match member.number() {
                0 => descending(&shown),
                1 => label(shown.clone(), VariableOrder::Random, ValueOrder::Random),
                _ => sequence([label_by_activity(shown.clone()), ascending(&shown)]),
            };
            start.wait();
            join(member, (solver, restart_on_schedule(Cutoff::Luby(5), [], body), shown));
        };
        let summary = race(3, &options, work, |values| keep(&mut found, values)).unwrap();
        assert_eq!(summary.ending, Ending::Exhausted);
        if options.objective.is_some() {
            let cost = |values: &Vec<i64>| if seed % 3 == 1 { values[10] } else { -values[10] };
            assert!(found.windows(2).all(|pair| cost(&pair[1]) < cost(&pair[0])), "{seed}");
            assert_eq!(found.last().map(cost), expected.last().map(cost), "{seed}");
        } else {
            found.sort();
            expected.sort();
            assert_eq!(found, expected, "{seed}");
        }
    }
}
