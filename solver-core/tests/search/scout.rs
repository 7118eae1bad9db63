//! The scout skips only subtrees that have no solution.

use clpzinc_solver_core::constraints::{self, Comparison};
use clpzinc_solver_core::search::{Ending, Objective, Options, Search, Twin, ValueOrder, VariableOrder, label};
use clpzinc_solver_core::{Solver, View};

use crate::learning::{random_model, seeds};

/// The same model, with pairs of equal views that have other signs and scales than the variables.
fn twin(seed: u64, solver: &mut Solver, variables: &[View], cost: View) -> Twin {
    let (mut other, copies, copied_cost) = random_model(seed);
    let mut pairs = vec![(-cost, -copied_cost)];
    for (offset, (&own, copy)) in (0..).zip(variables.iter().zip(copies)).skip(seed as usize % 2) {
        let scale = [1, -1, 3, -2][offset as usize % 4];
        let image = other.new_variable(-100, 100);
        constraints::linear(&mut other, &[(scale, copy), (-1, image)], Comparison::Equal, -offset).unwrap();
        pairs.push((solver.affine(own, scale, offset).unwrap(), image));
    }
    Twin::new(other, pairs)
}

#[test]
fn the_solutions_and_their_order_stay_the_same() {
    let mut nodes = [0, 0];
    for seed in seeds() {
        let (mut solver, variables, cost) = random_model(seed);
        let value_order = [ValueOrder::Min, ValueOrder::Split, ValueOrder::Max][seed as usize % 3];
        for objective in [Some(Objective::Minimize(cost)), Some(Objective::Maximize(cost)), None] {
            let [alone, scouted] = [false, true].map(|has_scout| {
                let mut options = Options::default();
                options.objective = objective;
                let twin = twin(seed, &mut solver, &variables, cost);
                let strategy = label(variables.clone(), VariableOrder::Input, value_order);
                let mut search = Search::new(&mut solver, strategy, options).unwrap();
                if has_scout {
                    search.scout_with([10, 300][seed as usize / 2 % 2], || Some(twin));
                }
                let solutions = search.all(&variables).unwrap();
                assert_eq!(search.ending(), Some(Ending::Exhausted));
                nodes[usize::from(has_scout)] += objective.map_or(0, |_| search.statistics().nodes);
                solutions
            });
            assert!(alone == scouted, "seed {seed}, {objective:?}");
        }
    }
    assert!(10 * nodes[1] < 9 * nodes[0], "the scout has skipped too little to show anything: {nodes:?}");
}
