//! What the harness's small instances cannot show: wide domains, many nodes, long propagations and dormancy.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use clpzinc_solver_core::constraints::{self, Comparison, Consistency};
use clpzinc_solver_core::search::{Options, Search, ValueOrder, VariableOrder, label};
use clpzinc_solver_core::{Conflict, Halt, MAX_VALUE, Propagator, Solver, Status, Store, Subscriptions, View};

fn unbounded(solver: &mut Solver) -> View {
    solver.new_variable(i64::MIN, i64::MAX)
}

#[test]
fn a_cycle_of_precedences_fails_without_walking_the_range() {
    let mut solver = Solver::new();
    let views = [(); 3].map(|()| unbounded(&mut solver));
    for (before, after) in [(0, 1), (1, 2), (2, 0)] {
        constraints::linear(&mut solver, &[(1, views[before]), (-1, views[after])], Comparison::Less, 0).unwrap();
    }
    assert_eq!(solver.propagate(), Err(Halt::Conflict));
}

#[test]
fn an_endless_propagation_stops_at_the_deadline() {
    let mut solver = Solver::new();
    let [x, y] = [(); 2].map(|()| unbounded(&mut solver));
    let slack = solver.new_variable(1, 2);
    constraints::linear(&mut solver, &[(1, x), (1, slack), (-1, y)], Comparison::Equal, 0).unwrap();
    constraints::less_equal(&mut solver, y, x);
    solver.set_deadline(Some(Instant::now()));
    assert_eq!(solver.propagate(), Err(Halt::Interrupted));
}

#[test]
fn a_product_beyond_the_range_is_reported() {
    for (most, is_exceeded) in [(1 << 30, false), (1 << 40, true)] {
        let mut solver = Solver::new();
        let [left, right] = [(); 2].map(|()| solver.new_variable(1, most));
        let product = unbounded(&mut solver);
        constraints::times(&mut solver, left, right, product);
        solver.propagate().unwrap();
        assert!(!solver.range_was_exceeded() && solver.max(left) == most, "nothing has been cut off yet");
        [left, right].iter().for_each(|factor| solver.assume(factor.equals(most)).unwrap());
        assert_eq!((solver.propagate().is_err(), solver.range_was_exceeded()), (is_exceeded, is_exceeded));
    }
}

#[test]
fn a_chosen_element_has_the_domain_of_the_result_however_wide() {
    let mut solver = Solver::new();
    let ranges = [(-MAX_VALUE, -7), (3, 3), (1 << 40, 1 << 41)];
    let array = [solver.new_variable(0, 9), solver.new_variable_in(&ranges)];
    let (index, result) = (solver.new_variable(0, 1), unbounded(&mut solver));
    constraints::element(&mut solver, &array, index, result, Consistency::Bounds);
    solver.propagate().unwrap();
    let level = solver.checkpoint();
    solver.assume(index.equals(1)).unwrap();
    solver.propagate().unwrap();
    assert_eq!(solver.ranges(result).collect::<Vec<_>>(), ranges);
    assert_eq!(solver.nth_value(result, solver.size(result) - 1), Some(1 << 41));
    solver.backtrack_to(level);
    assert!(solver.contains(result, 5));
}

#[test]
fn a_ring_of_several_words_has_two_circuits() {
    const NODES: i64 = 150;
    let mut solver = Solver::new();
    let neighbours = |node: i64| {
        let (one, other) = ((node + 1) % NODES, (node + NODES - 1) % NODES);
        [one.min(other), one.max(other)].map(|value| (value, value))
    };
    let successors: Vec<View> = (0..NODES).map(|node| solver.new_variable_in(&neighbours(node))).collect();
    constraints::circuit(&mut solver, &successors, Consistency::Domain);
    let strategy = label(successors.clone(), VariableOrder::Input, ValueOrder::Min);
    let found = Search::new(&mut solver, strategy, Options::default()).unwrap().all(&successors[..2]).unwrap();
    assert_eq!(found, [[1, 2], [NODES - 1, 0]]);
}

#[test]
fn hall_intervals_are_found_in_narrow_and_in_wide_spans() {
    for top in [9, 1000] {
        let mut solver = Solver::new();
        let views = [(1, 3), (2, 2), (1, 3), (2, top), (top - 1, top), (top - 1, top)]
            .map(|(min, max)| solver.new_variable(min, max));
        constraints::all_different(&mut solver, &views, Consistency::Bounds);
        solver.propagate().unwrap();
        assert_eq!(solver.bounds(views[3]), (4, top - 2));
    }
}

#[test]
fn edge_finding_puts_a_task_after_two_that_it_could_precede_singly() {
    let mut solver = Solver::new();
    let tasks = [(0, 20, 4), (1, 7, 3), (1, 7, 3), (30, 40, 1)];
    let tasks = tasks.map(|(min, max, duration)| (solver.new_variable(min, max), View::constant(duration)));
    solver.require(tasks[0].0.at_least(1));
    constraints::disjunctive(&mut solver, &tasks);
    solver.propagate().unwrap();
    assert_eq!(solver.min(tasks[0].0), 7);
}

#[test]
fn overload_is_seen_before_any_task_has_a_compulsory_part() {
    let mut solver = Solver::new();
    let (duration, demand) = (View::constant(2), View::constant(1));
    let tasks = [(); 5].map(|()| constraints::Task { start: solver.new_variable(0, 2), duration, demand });
    constraints::cumulative(&mut solver, &tasks, View::constant(2));
    assert_eq!(solver.propagate(), Err(Halt::Conflict));
}

struct CountRuns(View, Arc<AtomicUsize>);

impl Propagator for CountRuns {
    fn subscribe(&self, on: &mut Subscriptions) {
        on.domain(self.0);
    }

    fn propagate(&mut self, _: &mut Store) -> Result<Status, Conflict> {
        self.1.fetch_add(1, Ordering::Relaxed);
        Ok(Status::Active)
    }
}

#[test]
fn a_dormant_propagator_runs_only_while_its_gate_is_true() {
    let (mut solver, runs) = (Solver::new(), Arc::new(AtomicUsize::new(0)));
    let (x, gate) = (solver.new_variable(0, 9), solver.new_boolean());
    solver.when(gate, |solver| solver.post(CountRuns(x, Arc::clone(&runs))));
    solver.propagate().unwrap();
    let mut runs_after = |atoms: &[_]| {
        let level = solver.checkpoint();
        for &atom in atoms {
            solver.assume(atom).unwrap();
            solver.propagate().unwrap();
        }
        solver.backtrack_to(level);
        runs.swap(0, Ordering::Relaxed)
    };
    assert_eq!(runs_after(&[x.at_least(1), gate, x.differs_from(5)]), 2);
    assert_eq!(runs_after(&[x.at_least(1), x.differs_from(5)]), 0);
}
