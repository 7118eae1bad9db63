//! The constraint graph, in which variables are joined by the constraints that they share.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::core::Solver;
use crate::propagation::{Subscriber, Topic};
use crate::variables::View;

impl Solver {
    /// By variable, the length of the shortest path from `origin`. A constraint is as long as it has variables, so that a
    /// sum of everything does not make all variables neighbours. Clauses do not count.
    pub(crate) fn distances_from(&self, origin: View) -> Vec<u32> {
        let (mut distances, mut is_crossed) = (vec![u32::MAX; self.variable_count()], vec![false; self.posted.len()]);
        let mut frontier = BinaryHeap::from([Reverse((0, origin.variable()))]);
        distances[origin.variable()] = 0;
        while let Some(Reverse((distance, variable))) = frontier.pop() {
            if distance > distances[variable] || self.is_fixed(View::of_variable(variable)) {
                continue;
            }
            let mut reach = |other: usize, length: usize| {
                let further = distance.saturating_add(length as u32);
                if further < distances[other] {
                    distances[other] = further;
                    frontier.push(Reverse((further, other)));
                }
            };
            for &subscriber in
                self.subscribers[variable * Topic::PER_VARIABLE..][..Topic::PER_VARIABLE].iter().flatten()
            {
                match subscriber {
                    Subscriber::Wake { propagator }
                    | Subscriber::Tell { propagator, .. }
                    | Subscriber::Spend { propagator, .. } => {
                        if !std::mem::replace(&mut is_crossed[propagator as usize], true) {
                            let scope = &self.posted[propagator as usize].variables;
                            scope.iter().for_each(|&other| reach(other as usize, scope.len()));
                        }
                    }
                    Subscriber::Differ { other, .. }
                    | Subscriber::Push { other, .. }
                    | Subscriber::PushIfGuarded { other, .. } => reach(other.variable(), 2),
                }
            }
        }
        distances
    }
}
