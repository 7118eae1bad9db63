//! Exploration, restoration, optimisation, interaction and limits, each with the others.

use std::sync::atomic::Ordering;
use std::time::Instant;

use clpzinc_solver_core::search::{
    DomainFact, Ending, Exploration, Expression, Objective, Optimisation, Options, Outcome, Restoration, Search,
    SearchError, SearchVariable, Strategy, ValueOrder, VariableOrder, Visit, assign, impose, label, limit, once,
    portfolio, read, sequence, shave, store,
};
use clpzinc_solver_core::{Domains, View};

use crate::models::{ascending, descending, free, pigeons, queens, random_model, run, run_with, try_run};

const EXPLORATIONS: [Exploration; 5] = [
    Exploration::DepthFirst,
    Exploration::BreadthFirst,
    Exploration::BestFirst,
    Exploration::IterativeDeepening,
    Exploration::LimitedDiscrepancy,
];

const RESTORATIONS: [Restoration; 3] = [Restoration::Trailing, Restoration::Copying, Restoration::Recomputation];

fn engines() -> impl Iterator<Item = Options> {
    EXPLORATIONS.into_iter().flat_map(|exploration| {
        RESTORATIONS.map(|restoration| Options::default().with_exploration(exploration).with_restoration(restoration))
    })
}

pub fn engines_without_objective() -> impl Iterator<Item = Options> {
    engines().filter(|options| options.exploration != Exploration::BestFirst)
}

/// A static strategy, an adaptive and random one, and one that changes the domains between its choices.
fn strategies(variables: &[View], scratch: View) -> [Strategy; 3] {
    let (first, rest) = variables.split_at(2);
    let reading = read(scratch, Expression::domain(DomainFact::Size, rest[0]));
    [
        ascending(variables),
        label(variables, VariableOrder::DomWDeg, ValueOrder::Random),
        sequence([descending(first), shave(rest), reading, label(rest, VariableOrder::FirstFail, ValueOrder::Split)]),
    ]
}

#[test]
fn every_exploration_with_every_restoration_finds_the_same_solutions() {
    for seed in 0..12 {
        let (mut solver, variables, expected) = random_model(seed);
        let scratch = solver.new_variable(0, 5);
        for options in engines_without_objective() {
            for strategy in strategies(&variables, scratch) {
                let found = run_with(&mut solver, &variables, strategy, options.clone());
                assert_eq!(found.ending, Ending::Exhausted);
                assert_eq!(found.sorted(), expected, "seed {seed}, {options:?}");
            }
        }
    }
}

#[test]
fn every_engine_and_method_improves_up_to_the_same_optimum() {
    for seed in 0..40 {
        let (mut solver, variables, solutions) = random_model(seed);
        let scratch = solver.new_variable(0, 5);
        let (objective, sign) = if seed % 2 == 0 {
            (Objective::Maximize(variables[4]), -1)
        } else {
            (Objective::Minimize(variables[4]), 1)
        };
        let best = solutions.iter().map(|values| sign * values[4]).min();
        for options in engines() {
            for method in [Optimisation::BranchAndBound, Optimisation::Restart] {
                for strategy in strategies(&variables, scratch) {
                    let options = options.clone().with_objective(objective).with_optimisation(method);
                    let found = run_with(&mut solver, &variables, strategy, options.clone());
                    let costs: Vec<i64> = found.solutions.iter().map(|values| sign * values[4]).collect();
                    assert!(found.solutions.iter().all(|values| solutions.binary_search(values).is_ok()));
                    assert!(costs.is_sorted_by(|earlier, later| earlier > later), "seed {seed}, {options:?}");
                    assert_eq!((costs.last().copied(), found.ending), (best, Ending::Exhausted), "{seed} {options:?}");
                }
            }
        }
    }
}

#[test]
fn restoration_changes_neither_the_tree_nor_the_order() {
    let (mut solver, rows) = queens(7);
    for options in engines_without_objective() {
        let mut tree = |options| {
            let strategy = label(rows.clone(), VariableOrder::FirstFail, ValueOrder::Median);
            let found = run_with(&mut solver, &rows, strategy, options);
            (found.solutions, found.statistics)
        };
        assert_eq!(tree(options.clone()), tree(options.with_restoration(Restoration::Trailing)));
    }
}

#[test]
fn explorations_give_their_orders() {
    let (mut solver, bits @ [x, y, z]) = free(1);
    solver.add_clause([x.equals(0), y.equals(0), z.equals(1)]);
    let mut order = |exploration| {
        run_with(&mut solver, &bits, ascending(&bits), Options::default().with_exploration(exploration)).text()
    };
    assert_eq!(order(Exploration::DepthFirst), "000 001 010 011 100 101 111");
    assert_eq!(order(Exploration::BreadthFirst), "111 000 001 010 011 100 101");
    assert_eq!(order(Exploration::IterativeDeepening), "111 000 001 010 011 100 101");
    assert_eq!(order(Exploration::LimitedDiscrepancy), "000 001 010 100 011 101 111");
}

#[test]
fn best_first_leaves_a_poor_bound_for_later() {
    let (mut solver, [x, y, cost]) = free(1);
    solver.add_clause([x.equals(1), cost.equals(1)]);
    let mut order = |exploration| {
        let options = Options::default().with_exploration(exploration).with_objective(Objective::Minimize(cost));
        run_with(&mut solver, &[x, y, cost], ascending(&[x, y]), options).text()
    };
    assert_eq!(order(Exploration::DepthFirst), "001 100");
    assert_eq!(order(Exploration::BestFirst), "100");
}

#[test]
fn combinators_keep_their_meaning_in_breadth_first_order() {
    let (mut solver, [x, y]) = free(2);
    for restoration in RESTORATIONS {
        let options = Options::default().with_exploration(Exploration::BreadthFirst).with_restoration(restoration);
        let members = [once(descending(&[y])), impose(y.equals(0))];
        let found = run_with(&mut solver, &[x, y], sequence([ascending(&[x]), portfolio(members)]), options);
        assert_eq!((&*found.text(), found.ending), ("02 00 12 10 22 20", Ending::Exhausted));
    }
}

#[test]
fn a_prune_is_not_taken_for_the_edge_of_a_wave() {
    let (mut solver, bits) = free::<3>(1);
    for options in engines_without_objective() {
        let found =
            run_with(&mut solver, &bits, limit(Expression::discrepancies().at_most(1), ascending(&bits)), options);
        assert_eq!((found.solutions.len(), found.ending), (4, Ending::Pruned));
    }
}

#[test]
fn what_has_no_meaning_is_refused_with_the_reason() {
    let (mut solver, [x]) = free(2);
    let exploring = |exploration| Options::default().with_exploration(exploration);
    let restarting = Options::default().with_optimisation(Optimisation::Restart);
    let cases = [
        (store("kept", [x]), exploring(Exploration::BreadthFirst), "`store` has no meaning under breadth-first"),
        (assign(SearchVariable(0), 1), exploring(Exploration::IterativeDeepening), "a search variable has no meaning"),
        (once(ascending(&[x])), exploring(Exploration::LimitedDiscrepancy), "`solutions` has no meaning under limited"),
        (store("kept", [x]), restarting.clone().with_objective(Objective::Minimize(x)), "more than once"),
        (ascending(&[x]), exploring(Exploration::BestFirst), "there is no objective"),
        (ascending(&[x]), restarting, "needs an objective"),
    ];
    for (strategy, options, expected) in cases {
        let error = try_run(&mut solver, &[x], strategy, options).unwrap_err();
        assert!(matches!(&error, SearchError::Refused(reason) if reason.contains(expected)), "{error}");
    }
}

#[test]
fn an_observer_sees_the_tree_that_steps_give() {
    let (mut solver, rows) = queens(6);
    let mut observed = Vec::new();
    let mut search = Search::new(&mut solver, ascending(&rows), Options::default()).unwrap();
    search.observe(|visit: &Visit, _: &Domains| observed.push(*visit));
    assert_eq!(search.last(&rows).unwrap(), Some(vec![4, 2, 0, 5, 3, 1]));
    let statistics = search.statistics();
    drop(search);

    let mut search = Search::new(&mut solver, ascending(&rows), Options::default()).unwrap();
    let stepped: Vec<Visit> = std::iter::from_fn(|| search.step().unwrap()).collect();
    assert_eq!(stepped, observed);
    let count = |outcome| stepped.iter().filter(|visit| visit.outcome == outcome).count() as u64;
    assert_eq!((stepped.len() as u64, count(Outcome::Failed)), (statistics.nodes, statistics.failures));
    assert_eq!(count(Outcome::Solution), 4);
    for parent in &stepped {
        let children: Vec<_> = stepped.iter().filter(|child| child.parent == Some(parent.number)).collect();
        match children[..] {
            [left, right] => assert_eq!(left.decision.map(|atom| !atom), right.decision),
            _ => assert!(children.is_empty() && parent.outcome != Outcome::Branched),
        }
    }
}

#[test]
fn a_search_that_is_stopped_says_so_and_leaves_the_solver_usable() {
    let (mut solver, hard) = pigeons(5);
    let whole = run(&mut solver, &[], ascending(&hard)).statistics;
    let limits: [fn(&mut Options); 4] = [
        |options| options.limits.nodes = Some(10),
        |options| options.limits.failures = Some(10),
        |options| options.limits.deadline = Some(Instant::now()),
        |options| options.limits.interrupt.store(true, Ordering::Relaxed),
    ];
    for (set_limit, restoration) in limits.into_iter().flat_map(|limit| RESTORATIONS.map(|policy| (limit, policy))) {
        let mut options = Options::default().with_restoration(restoration);
        set_limit(&mut options);
        let stopped = run_with(&mut solver, &[], ascending(&hard), options);
        assert!(stopped.ending == Ending::Stopped && stopped.statistics.failures <= 10);
        assert_eq!(run(&mut solver, &[], ascending(&hard)).statistics, whole);
    }
}

#[test]
fn a_limit_reached_at_the_last_node_still_ends_exhausted() {
    let (mut solver, [x]) = free(1);
    let mut options = Options::default();
    options.limits.nodes = Some(3);
    assert_eq!(run_with(&mut solver, &[x], ascending(&[x]), options).ending, Ending::Exhausted);
}

#[test]
fn a_root_that_fails_is_no_node() {
    let (mut solver, hard) = pigeons(1);
    let found = run(&mut solver, &hard, ascending(&hard));
    assert_eq!((found.statistics.nodes, found.ending), (0, Ending::Exhausted));
}
