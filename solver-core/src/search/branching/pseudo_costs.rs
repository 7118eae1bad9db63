//! Branching on a fractional column of a linear program, by pseudo-costs (Bénichou and others, 1971).

use crate::Atom;
use crate::propagation::Quantity;
use crate::search::protocol::Node;

/// A value this near to an integer counts as one.
const INTEGRALITY: f64 = 1e-4;

/// What a branch on each column has added to the cost, for each unit that it moved the column.
pub(crate) struct PseudoCosts {
    /// By the column's place, for a step down and for one up.
    means: Vec<[Mean; 2]>,
    overall: Mean,
    trial: Option<Trial>,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: f64) {
        (self.sum, self.count) = (self.sum + value, self.count + 1.0);
    }

    fn or(self, default: f64) -> f64 {
        if self.count > 0.0 { self.sum / self.count } else { default }
    }
}

/// The latest branch, whose effect on the cost is yet to be seen.
struct Trial {
    place: usize,
    is_up: bool,
    distance: f64,
    cost: f64,
    failures: u64,
}

impl PseudoCosts {
    pub fn new(columns: usize) -> PseudoCosts {
        PseudoCosts { means: vec![Default::default(); columns], overall: Mean::default(), trial: None }
    }

    /// Learns from the cost after the latest branch. One that failed is taken to have gained twice the usual.
    pub fn settle(&mut self, new_cost: f64, node: &Node) {
        let Some(Trial { place, is_up, distance, cost, failures }) = self.trial.take() else { return };
        let mean = &mut self.means[place][usize::from(is_up)];
        if node.statistics.failures > failures {
            mean.add(2.0 * mean.or(0.0).max(self.overall.or(1.0)).min(50.0 * self.overall.or(1.0)));
        } else {
            let gain = (new_cost - cost).max(0.0) / distance.max(0.05);
            mean.add(gain);
            self.overall.add(gain);
        }
    }

    /// A branch on the fractional column that is likely to raise the cost most on both sides.
    pub fn split(
        &mut self,
        point: impl Iterator<Item = (usize, Quantity, f64)>,
        cost: f64,
        node: &Node,
    ) -> Option<Atom> {
        let usual = self.overall.or(1.0).max(1e-3);
        let score = |(place, quantity, value): (usize, Quantity, f64)| {
            let fraction = value - value.floor();
            if !(INTEGRALITY..1.0 - INTEGRALITY).contains(&fraction) {
                return None;
            }
            let (min, max) = quantity.bounds(node.solver);
            let unknown = usual / (max - min) as f64;
            let [down, up] = self.means[place].map(|mean| mean.or(unknown).max(1e-3 * unknown));
            ((min as f64) < value && value < max as f64).then_some((
                down * fraction * up * (1.0 - fraction),
                place,
                quantity,
                value,
            ))
        };
        let (_, place, quantity, value) = point.filter_map(score).max_by(|one, other| one.0.total_cmp(&other.0))?;
        let (is_up, distance) = (value.round() > value, (value.round() - value).abs());
        self.trial = Some(Trial { place, is_up, distance, cost, failures: node.statistics.failures });
        let up = quantity.at_least(value.ceil() as i64);
        Some(if is_up { up } else { !up }).filter(|&atom| node.solver.truth(atom).is_none())
    }
}
