//! Each primitive and statistic, and some of what can be derived from them.

use clpzinc_solver_core::search::{
    BinaryOperator, DomainFact, Ending, Expression, Options, Relation, SearchError, SearchVariable, assign, choice,
    count_discrepancies, fail, if_then_else, impose, limit, once, portfolio, post, prune, read, read_nth, restart,
    retrieve, sequence, shave, store, when,
};
use clpzinc_solver_core::{Solver, View};

use crate::models::{ascending, descending, forbid, free, pigeons, run, try_run};

const COUNTER: SearchVariable = SearchVariable(7);

#[test]
fn limits_count_from_the_start_of_their_combinator() {
    let (mut solver, variables @ [x, y, z]) = free(1);
    let mut limited = |condition| {
        let found = run(&mut solver, &variables, sequence([ascending(&[x]), limit(condition, ascending(&[y, z]))]));
        (found.text(), found.ending)
    };
    assert_eq!(limited(Expression::depth().at_most(1)), (String::new(), Ending::Pruned));
    assert_eq!(limited(Expression::depth().at_most(2)).1, Ending::Exhausted);
    assert_eq!(limited(Expression::discrepancies().at_most(1)).0, "000 001 010 100 101 110");
    assert_eq!(limited(Expression::nodes().less_than(4)).0, "000 001 100 101");
    assert_eq!(limited(Expression::solutions().less_than(1)).0, "000 100");
    assert_eq!(limited(Expression::time().less_than(0)).0, "");
    assert_eq!(limited(Expression::time().less_than(f64::INFINITY)).1, Ending::Exhausted);
}

#[test]
fn a_limit_does_not_count_what_follows_it() {
    let (mut solver, hard) = pigeons(3);
    let x = solver.new_variable(0, 3);
    let within = run(&mut solver, &[], limit(Expression::failures().less_than(2), ascending(&hard)));
    assert_eq!((within.statistics.failures, within.ending), (2, Ending::Pruned));

    let before = sequence([limit(Expression::failures().less_than(2), ascending(&[x])), ascending(&hard)]);
    assert_eq!(run(&mut solver, &[], before).ending, Ending::Exhausted);
}

#[test]
fn if_then_else_hands_whole_subtrees_to_the_second_strategy() {
    let (mut solver, variables) = free::<3>(1);
    let strategy = if_then_else(Expression::depth().less_than(1), ascending(&variables), descending(&variables));
    let found = run(&mut solver, &variables, strategy);
    assert_eq!((&*found.text(), found.ending), ("011 010 001 000 111 110 101 100", Ending::Exhausted));
}

#[test]
fn a_condition_sees_propagated_domains() {
    let (mut solver, [x, y]) = free(2);
    forbid(&mut solver, x, y, |a, b| a != b);
    let strategy = limit(Expression::domain(DomainFact::Min, y).less_than(2), ascending(&[x]));
    assert_eq!(run(&mut solver, &[x], strategy).text(), "0 1");
}

#[test]
fn committed_choice_is_exhaustive_and_once_is_not() {
    let (mut solver, [x]) = free(3);
    let committed = run(&mut solver, &[x], if_then_else(Expression::solutions().less_than(1), ascending(&[x]), fail()));
    assert_eq!((&*committed.text(), committed.ending), ("0", Ending::Exhausted));
    let tested = run(&mut solver, &[x], sequence([once(ascending(&[x])), impose(x.at_least(1))]));
    assert_eq!((&*tested.text(), tested.ending), ("", Ending::Pruned));
}

#[test]
fn a_portfolio_stops_at_the_first_exhaustive_member() {
    let (mut solver, [x]) = free(2);
    let found = run(&mut solver, &[x], portfolio([once(descending(&[x])), ascending(&[x]), impose(x.equals(1))]));
    assert_eq!((&*found.text(), found.ending), ("2 0 1 2", Ending::Exhausted));
    assert_eq!(run(&mut solver, &[x], portfolio([prune(), once(ascending(&[x]))])).ending, Ending::Pruned);
    assert_eq!(run(&mut solver, &[x], portfolio([])).ending, Ending::Pruned);
}

#[test]
fn a_prune_after_a_portfolio_is_not_its_own() {
    let (mut solver, [x, y]) = free(1);
    let strategy = sequence([portfolio([ascending(&[x]), descending(&[x])]), once(ascending(&[y]))]);
    let found = run(&mut solver, &[x, y], strategy);
    assert_eq!((&*found.text(), found.ending), ("00 10", Ending::Pruned));
}

#[test]
fn a_member_that_is_not_needed_is_no_node() {
    let (mut solver, [x]) = free(2);
    let found = run(&mut solver, &[x], once(portfolio([impose(x.equals(1)), ascending(&[x])])));
    assert_eq!((&*found.text(), found.ending, found.statistics.nodes), ("1", Ending::Exhausted, 1));
}

#[test]
fn restart_runs_until_exhaustive_or_told_to_stop() {
    let (mut solver, [x]) = free(3);
    let mut deepening = |condition| {
        let one_more = assign(COUNTER, Expression::from(COUNTER).combine(BinaryOperator::Add, 1));
        let body = sequence([one_more, limit(Expression::depth().at_most(COUNTER), ascending(&[x]))]);
        let found = run(&mut solver, &[x], restart(condition, body));
        (found.text(), found.ending, found.statistics.restarts)
    };
    assert_eq!(deepening(true.into()), ("0 0 1 0 1 2 3".into(), Ending::Exhausted, 2));
    assert_eq!(deepening(false.into()).0, "0");
    let (text, ending, _) = deepening(Expression::solutions().less_than(2));
    assert_eq!((&*text, ending), ("0 0 1", Ending::Pruned));
}

#[test]
fn post_and_assign_make_branch_and_bound() {
    let (mut solver, [x, cost]) = free(4);
    forbid(&mut solver, x, cost, |x, cost| cost != [3, 4, 1, 2, 0][x as usize]);
    let improve = sequence([ascending(&[x]), assign(COUNTER, Expression::domain(DomainFact::Value, cost))]);
    let strategy = sequence([assign(COUNTER, f64::INFINITY), post(cost, Relation::Less, COUNTER, improve)]);
    let found = run(&mut solver, &[cost], strategy);
    assert_eq!((&*found.text(), found.ending), ("3 1 0", Ending::Exhausted));
}

#[test]
fn post_takes_any_number() {
    let holds = |relation, x: f64, bound: f64| match relation {
        Relation::Less => x < bound,
        Relation::AtMost => x <= bound,
        Relation::Greater => x > bound,
        Relation::AtLeast => x >= bound,
        Relation::Equal => x == bound,
        Relation::Different => x != bound,
    };
    let mut solver = Solver::new();
    let x = solver.new_variable(-2, 2);
    use Relation::*;
    for relation in [Less, AtMost, Greater, AtLeast, Equal, Different] {
        for bound in [f64::NEG_INFINITY, -1e30, -2.5, -2.0, -0.5, 0.0, 1.5, 2.0, 3.0, f64::INFINITY] {
            let expected: Vec<i64> = (-2..=2).filter(|&x| holds(relation, x as f64, bound)).collect();
            let found = run(&mut solver, &[x], post(x, relation, bound, ascending(&[x])));
            assert_eq!(found.solutions.concat(), expected, "{relation:?} {bound}");
        }
    }
}

#[test]
fn a_choice_is_one_level_whatever_propagation_rules_out() {
    let mut solver = Solver::new();
    let alternative = solver.new_variable_in(&[(0, 0), (2, 3)]);
    let mut limited = |condition| run(&mut solver, &[alternative], limit(condition, choice(alternative))).text();
    assert_eq!(limited(Expression::depth().at_most(1)), "0 2 3");
    assert_eq!(limited(Expression::depth().at_most(0)), "");
    assert_eq!(limited(Expression::discrepancies().at_most(1)), "0");
    assert_eq!(limited(Expression::discrepancies().at_most(2)), "0 2");
}

#[test]
fn counted_discrepancies_give_waves() {
    let (mut solver, bits) = free::<3>(1);
    let count = solver.new_variable(0, 2);
    let found = run(&mut solver, &bits, sequence([ascending(&[count]), count_discrepancies(count, ascending(&bits))]));
    assert_eq!((&*found.text(), found.ending), ("000 001 010 100 011 101 110", Ending::Exhausted));
}

#[test]
fn when_skips_unless_its_guard_is_known() {
    let (mut solver, [x, y]) = free(1);
    let guarded = || when(x.equals(1), descending(&[y]));
    assert_eq!(run(&mut solver, &[x, y], sequence([ascending(&[x]), guarded()])).text(), "00 11 10");
    assert_eq!(run(&mut solver, &[x, y], sequence([guarded(), ascending(&[x])])).text(), "00 10");
}

#[test]
fn reads_fix_their_target_without_a_node() {
    let mut solver = Solver::new();
    let x = solver.new_variable_in(&[(1, 1), (4, 4), (6, 7)]);
    let [target, rank] = [(); 2].map(|()| solver.new_variable(-1, 9));
    for (fact, expected) in [(DomainFact::Min, "1"), (DomainFact::Max, "7"), (DomainFact::Size, "4")] {
        let found = run(&mut solver, &[target], read(target, Expression::domain(fact, x)));
        assert_eq!((&*found.text(), found.statistics.nodes), (expected, 1));
    }
    assert_eq!(
        run(&mut solver, &[target], sequence([ascending(&[rank]), read_nth(target, x, rank)])).text(),
        "1 4 6 7"
    );
    assert_eq!(run(&mut solver, &[target], read(target, i64::MAX)).text(), "");
}

#[test]
fn records_outlive_backtracking_and_start_at_zero() {
    let (mut solver, [x, previous]) = free(3);
    let strategy = sequence([descending(&[x]), retrieve("last", [previous]), store("last", [x])]);
    assert_eq!(run(&mut solver, &[x, previous], strategy).text(), "30 23 12 01");
}

#[test]
fn faults_are_errors_and_not_failures() {
    let (mut solver, [x, y]) = free(3);
    let mut fault = |strategy| try_run(&mut solver, &[], strategy, Options::default()).unwrap_err();
    assert_eq!(fault(store("open", [x])), SearchError::StoredUnfixed("open".into()));
    assert_eq!(
        fault(sequence([store("short", [View::constant(1)]), retrieve("short", [x, y])])),
        SearchError::LengthMismatch { name: "short".into(), stored: 1, retrieved: 2 }
    );
    for strategy in [read(x, 0.5), read(x, Expression::domain(DomainFact::Value, y)), read_nth(x, x, y)] {
        assert!(matches!(fault(strategy), SearchError::Expression(_)));
    }
}

#[test]
fn shaving_goes_on_to_a_fixpoint() {
    let (mut solver, [x, y, witness, seen]) = free(3);
    // y = 0 is refuted only by trying it, and x = 0 only after that.
    for value in 0..=3 {
        solver.add_clause([y.at_least(1), witness.differs_from(value)]);
        solver.add_clause([x.at_least(1), y.at_most(0), witness.differs_from(value)]);
    }
    let strategy = sequence([shave([x, y]), read(seen, Expression::domain(DomainFact::Min, x))]);
    let found = run(&mut solver, &[seen], strategy);
    assert_eq!((&*found.text(), found.statistics.nodes), ("1", 1));
}
