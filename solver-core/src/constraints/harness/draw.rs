//! Drawing the arguments of a random instance.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::constraints::Consistency;
use crate::{Atom, MAX_VALUE, Solver, View};

/// No instance has more assignments than this.
const MOST_ASSIGNMENTS: usize = 3000;

pub(super) struct Draw {
    pub(super) solver: Solver,
    pub(super) random: Xoshiro256PlusPlus,
    /// The values of each variable, starting with the one behind the constants.
    pub(super) domains: Vec<Vec<i64>>,
    pub(super) has_repeated: bool,
    may_repeat: bool,
    has_outliers: bool,
}

impl Draw {
    pub(super) fn new(seed: u64) -> Draw {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (may_repeat, has_outliers) = (random.random_ratio(1, 3), random.random_ratio(1, 5));
        Draw { solver: Solver::new(), random, domains: vec![vec![0]], has_repeated: false, may_repeat, has_outliers }
    }

    pub(super) fn number(&mut self, low: i64, high: i64) -> i64 {
        self.random.random_range(low..=high)
    }

    pub(super) fn size(&mut self, low: usize, high: usize) -> usize {
        self.random.random_range(low..=high)
    }

    pub(super) fn one_in(&mut self, chances: u32) -> bool {
        self.random.random_ratio(1, chances)
    }

    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.size(0, items.len() - 1)]
    }

    pub(super) fn consistency(&mut self) -> Consistency {
        self.pick(&[Consistency::Value, Consistency::Bounds, Consistency::Domain])
    }

    /// Disjoint ranges in increasing order.
    pub(super) fn ranges(&mut self, low: i64, high: i64) -> Vec<(i64, i64)> {
        crate::constraints::member::ranges_of(&(low..=high).filter(|_| self.one_in(2)).collect::<Vec<_>>())
    }

    pub(super) fn variable(&mut self, mut values: Vec<i64>) -> View {
        values.sort_unstable();
        values.dedup();
        let view = self.solver.new_variable_in(&crate::constraints::member::ranges_of(&values));
        self.domains.push(values);
        view
    }

    /// A view whose values lie mostly in `low..=high`.
    pub(super) fn view(&mut self, low: i64, high: i64) -> View {
        let room = MOST_ASSIGNMENTS / self.domains.iter().map(Vec::len).product::<usize>();
        if self.may_repeat && self.domains.len() > 1 && self.one_in(4) {
            self.has_repeated = true;
            let index = self.size(0, self.domains.len() - 2);
            let old = self.solver.variables().nth(index).unwrap();
            let (scale, offset) = (self.pick(&[1, 1, 1, -1]), self.pick(&[0, 0, 1, -1]));
            return self.solver.affine(old, scale, offset).unwrap_or(old);
        }
        if room < 2 || self.one_in(10) {
            return View::constant(self.number(low, high));
        }
        let count = self.size(2, 8);
        let mut values: Vec<i64> = (0..count).map(|_| self.number(low, high)).collect();
        if self.one_in(2) {
            let start = if self.one_in(2) { low } else { values[0] };
            values = (start..=high).take(count).collect();
        }
        if self.has_outliers && self.one_in(2) {
            let far = self.pick(&[70, 200, 1 << 20, 1 << 40, MAX_VALUE]);
            values.insert(0, self.pick(&[far, far, -far]));
            values.truncate(room);
            return self.variable(values);
        }
        values.truncate(room);
        let (scale, offset) = (self.pick(&[1, 1, 1, 1, -1, -1, 2, -3]), self.pick(&[0, 0, 2, -70]));
        let variable = self.variable(values.iter().map(|value| (value - offset) / scale).collect());
        self.solver.affine(variable, scale, offset).unwrap()
    }

    pub(super) fn views(&mut self, count: usize, low: i64, high: i64) -> Vec<View> {
        (0..count).map(|_| self.view(low, high)).collect()
    }

    pub(super) fn atom(&mut self) -> Atom {
        let (view, value) = if self.one_in(2) { (self.view(0, 1), 1) } else { (self.view(-1, 1), self.number(-1, 1)) };
        let atom = self.pick(&[view.at_least(value), view.equals(value)]);
        self.pick(&[atom, !atom])
    }
}
