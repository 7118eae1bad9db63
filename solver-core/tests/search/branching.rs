//! Variable and value orders, and what the search adds to a strategy.

use clpzinc_solver_core::search::{
    Ending, Objective, Options, Search, SearchError, ValueOrder, VariableOrder, branch_on, label, probe_completion,
    sequence, warm_start,
};
use clpzinc_solver_core::{Learning, MAX_VALUE, Solver};

use crate::models::{ascending, descending, forbid, free, pigeons, queens, random_model, run, run_with, try_run};

const VARIABLE_ORDERS: [VariableOrder; 13] = {
    use VariableOrder::*;
    [
        Input,
        FirstFail,
        AntiFirstFail,
        Smallest,
        Largest,
        SmallestLargest,
        LargestSmallest,
        Occurrence,
        MostConstrained,
        MaxRegret,
        DomWDeg,
        Impact,
        Random,
    ]
};

const VALUE_ORDERS: [ValueOrder; 16] = {
    use ValueOrder::*;
    [
        Min,
        Max,
        Ascending,
        Middle,
        Median,
        Random,
        Split,
        ReverseSplit,
        RandomSplit,
        FirstInterval,
        NotMin,
        NotMax,
        NotMedian,
        NotRandom,
        SplitThenMin,
        NearZero,
    ]
};

#[test]
fn every_pair_of_orders_finds_each_solution_once() {
    for (seed, variable_order) in (0..).zip(VARIABLE_ORDERS) {
        let (mut solver, variables, expected) = random_model(seed);
        for value_order in VALUE_ORDERS {
            let found = run(&mut solver, &variables, label(variables.clone(), variable_order, value_order));
            assert_eq!(found.ending, Ending::Exhausted);
            assert_eq!(found.sorted(), expected, "{variable_order:?} {value_order:?}");
        }
    }
}

#[test]
fn value_orders_give_their_sequences() {
    let cases = [
        (ValueOrder::Min, [-3, 0, 1, 2, 9]),
        (ValueOrder::Max, [9, 2, 1, 0, -3]),
        (ValueOrder::Middle, [2, 1, 0, -3, 9]),
        (ValueOrder::Median, [1, 0, 2, -3, 9]),
        (ValueOrder::Split, [-3, 0, 1, 2, 9]),
        (ValueOrder::ReverseSplit, [9, 2, 1, 0, -3]),
        (ValueOrder::NotMin, [9, 2, 1, 0, -3]),
        (ValueOrder::NotMedian, [9, -3, 2, 0, 1]),
        (ValueOrder::NearZero, [0, 1, 2, 9, -3]),
    ];
    for (order, expected) in cases {
        let mut solver = Solver::new();
        let x = solver.new_variable_in(&[(-3, -3), (0, 2), (9, 9)]);
        assert_eq!(run(&mut solver, &[x], label([x], VariableOrder::Input, order)).solutions.concat(), expected);
    }
}

#[test]
fn splits_round_towards_zero_and_always_divide() {
    let cases = [
        (ValueOrder::Split, vec![(-3, 0)], -1),
        (ValueOrder::Split, vec![(-2, -1)], -2),
        (ValueOrder::Split, vec![(0, 3)], 1),
        (ValueOrder::FirstInterval, vec![(0, 6), (8, 8)], 6),
        (ValueOrder::FirstInterval, vec![(0, 6)], 3),
    ];
    for (order, ranges, point) in cases {
        let mut solver = Solver::new();
        let x = solver.new_variable_in(&ranges);
        let mut search = Search::new(&mut solver, label([x], VariableOrder::Input, order), Options::default()).unwrap();
        search.step().unwrap();
        assert_eq!(search.step().unwrap().unwrap().decision, Some(x.at_most(point)), "{order:?} {ranges:?}");
    }
}

#[test]
fn variable_orders_pick_the_first_of_the_best() {
    let domains = [vec![(5, 5)], vec![(2, 4)], vec![(3, 4)], vec![(0, 3)], vec![(1, 1), (9, 9)], vec![(0, 3)]];
    let cases = [
        (VariableOrder::Input, 1),
        (VariableOrder::FirstFail, 2),
        (VariableOrder::AntiFirstFail, 3),
        (VariableOrder::Smallest, 3),
        (VariableOrder::Largest, 4),
        (VariableOrder::SmallestLargest, 3),
        (VariableOrder::LargestSmallest, 2),
        (VariableOrder::MaxRegret, 4),
        (VariableOrder::Occurrence, 5),
        (VariableOrder::MostConstrained, 4),
    ];
    for (order, expected) in cases {
        let mut solver = Solver::new();
        let variables = domains.each_ref().map(|ranges| solver.new_variable_in(ranges));
        solver.add_clause([variables[4].equals(1), variables[5].equals(0)]);
        solver.add_clause([variables[1].equals(2), variables[5].equals(1)]);
        let mut search =
            Search::new(&mut solver, label(variables, order, ValueOrder::Min), Options::default()).unwrap();
        search.step().unwrap();
        let decision = search.step().unwrap().unwrap().decision.unwrap();
        assert_eq!(decision.variable(), variables[expected].variable(), "{order:?}");
    }
}

#[test]
fn ascending_stays_with_its_variable() {
    let (mut solver, variables) = free::<2>(2);
    let by_largest_domain = |values| label(variables, VariableOrder::AntiFirstFail, values);
    let stays = run(&mut solver, &variables, by_largest_domain(ValueOrder::Ascending));
    assert_eq!(stays.text(), "00 01 02 10 11 12 20 21 22");
    let moves = run(&mut solver, &variables, by_largest_domain(ValueOrder::Min));
    assert_eq!(moves.text(), "00 01 02 10 20 11 12 21 22");
}

#[test]
fn adaptive_orders_find_the_hard_part() {
    for order in [VariableOrder::DomWDeg, VariableOrder::Impact] {
        let (mut solver, hard) = pigeons(4);
        let easy: Vec<_> = (0..12).map(|_| solver.new_variable(0, 1)).collect();
        for pair in easy.chunks(2) {
            solver.add_clause([pair[0].equals(0), pair[1].equals(0)]);
        }
        let variables = [easy, hard].concat();
        let [blind, adaptive] = [VariableOrder::FirstFail, order].map(|order| {
            let options = Options::default().with_learning(Learning::Off);
            run_with(&mut solver, &[], label(variables.clone(), order, ValueOrder::Min), options)
        });
        assert!(adaptive.statistics.nodes * 10 < blind.statistics.nodes, "{order:?} {adaptive:?} {blind:?}");
    }
}

#[test]
fn the_seed_decides_random_orders() {
    let (mut solver, rows) = queens(6);
    let mut tree = |seed| {
        let strategy = label(rows.clone(), VariableOrder::Random, ValueOrder::Random);
        let found = run_with(&mut solver, &rows, strategy, Options::default().with_seed(seed));
        (found.text(), found.statistics)
    };
    assert_eq!(tree(1), tree(1));
    assert_ne!(tree(1), tree(2));
}

#[test]
fn open_variables_get_their_least_completion_once() {
    let (mut solver, [x, y, z]) = free(2);
    // Propagation does not see that y = 0 leaves z no value, nor that x = 2 leaves y none.
    for value in 0..=2 {
        solver.add_clause([y.at_least(1), z.differs_from(value)]);
        solver.add_clause([x.at_most(1), y.at_most(0), z.differs_from(value)]);
    }
    assert_eq!(run(&mut solver, &[x, y, z], ascending(&[x])).text(), "010 110");

    let probed = sequence([ascending(&[x]), probe_completion([y, z]), descending(&[y])]);
    assert_eq!(run(&mut solver, &[x, y, z], probed).text(), "020 010 120 110");
}

#[test]
fn an_open_objective_is_labelled_towards_its_best() {
    let mut solver = Solver::new();
    let gain = solver.new_variable(-MAX_VALUE, MAX_VALUE);
    let found =
        run_with(&mut solver, &[gain], sequence([]), Options::default().with_objective(Objective::Maximize(gain)));
    assert_eq!((found.solutions, found.ending), (vec![vec![MAX_VALUE]], Ending::Exhausted));
}

#[test]
fn a_warm_start_comes_first_and_loses_nothing() {
    let (mut solver, [x, y]) = free(2);
    forbid(&mut solver, x, y, |a, b| a == b);
    let guessed = |a, b| sequence([warm_start([x.equals(a), y.equals(b)]), ascending(&[x, y])]);
    assert_eq!(run(&mut solver, &[x, y], guessed(2, 1)).text(), "21 20 01 02 10 12");
    assert_eq!(run(&mut solver, &[x, y], guessed(1, 1)).text(), "10 12 01 02 20 21");
}

#[test]
fn a_branching_that_decides_nothing_is_an_error() {
    let (mut solver, [x]) = free(2);
    let error = try_run(&mut solver, &[x], branch_on(move |_| Some(x.at_most(1))), Options::default()).unwrap_err();
    assert_eq!(error, SearchError::SettledDecision(x.at_most(1)));
}
