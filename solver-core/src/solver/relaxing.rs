//! Where the linear relaxation meets the solver: the rows of all constraints, and inferences from outside a propagator.

use super::core::{Halt, Solver};
use crate::propagation::{Rows, Subscriber, Topic};
use crate::relaxation::Consequence;
use crate::state::{Conflict, because};
use crate::variables::{Atom, Slot, View};

impl Solver {
    /// The rows that the constraints imply within the present domains. The variable of `first` is the first column.
    pub(crate) fn rows(&self, first: View) -> Rows<'_> {
        self.rows_after(|rows| rows.column(View::of_variable(first.variable()).into())).0
    }

    /// The same, where `prepare` adds the first columns.
    pub(crate) fn rows_after<T>(&self, prepare: impl FnOnce(&mut Rows<'_>) -> T) -> (Rows<'_>, T) {
        let mut rows = Rows::new(self);
        let prepared = prepare(&mut rows);
        for posted in self.posted.iter().filter(|posted| self.is_true(posted.gate)) {
            posted.propagator.relax(&mut rows);
        }
        let mut add_precedence = |guard, before, gap: i64, after| {
            rows.at_most(guard, [(1, View::of_slot(before).into()), (-1, View::of_slot(after).into())], (-gap).into());
        };
        self.precedences.iter().for_each(|it| add_precedence(it.guard, it.before, it.gap, it.after));
        for before in (0..2 * self.variable_count() as u32).map(Slot) {
            for &subscriber in &self.subscribers[Topic::bound(before).index()] {
                // Each is subscribed from both ends.
                if let Subscriber::Push { other, offset } = subscriber
                    && before.variable() < other.variable()
                {
                    add_precedence(Atom::TRUE, before, offset, other);
                }
            }
        }
        self.watches.for_each_implication(|premise, conclusion| {
            if !premise < conclusion {
                rows.clause([!premise, conclusion]);
            }
        });
        let posted = self.clauses.numbers().filter(|&clause| !self.nogoods.is_learnt(clause));
        posted.for_each(|clause| rows.clause(self.clauses.atoms(clause)));
        rows.link_atoms();
        (rows, prepared)
    }

    /// Makes inferences whose reason is true, and propagates them.
    pub(crate) fn accept(&mut self, Consequence { reason, inferred }: &Consequence) -> Result<(), Halt> {
        if inferred.is_empty() {
            return Ok(());
        }
        debug_assert!(reason.iter().all(|&atom| self.is_true(atom)));
        self.store.note(because(|why| reason.iter().for_each(|&atom| why.add(atom))));
        let cause = self.store.cause;
        for &atom in inferred {
            if let Err(Conflict) = self.impose(atom, cause) {
                self.learn_from_conflict();
                return Err(Halt::Conflict);
            }
        }
        self.propagate()
    }

    /// Counts work that was done outside propagation, and looks at the clock.
    pub(crate) fn add_work(&mut self, amount: usize) -> Result<(), Halt> {
        if self.interrupt.work(amount) && self.interrupt.is_due() { Err(Halt::Interrupted) } else { Ok(()) }
    }
}
