//! Adding variables, propagators, clauses and binary constraints.
//!
//! Posting never reports failure: a model that is found infeasible fails at the next propagation.

use smallvec::SmallVec;

use super::core::Solver;
use super::owners::Culprit;
use crate::propagation::{Action, Dormant, Posted, Precedence, Propagator, Subscriber, Topic, Watch};
use crate::state::{Cause, WholeScope};
use crate::variables::{Atom, MAX_VALUE, Relation, Slot, View};

impl Solver {
    /// A new variable with the values of `min..=max` that lie within [`MAX_VALUE`] of zero. If there are none, the
    /// model is infeasible.
    pub fn new_variable(&mut self, min: i64, max: i64) -> View {
        self.expect_root();
        let (min, max) = (min.max(-MAX_VALUE), max.min(MAX_VALUE));
        if min > max {
            self.failed_at = Some(0);
            return View::constant(0);
        }
        self.grow_tables();
        View::of_slot(self.store.domains.add_variable(min, max))
    }

    /// A new variable with the values of these inclusive ranges, which are disjoint and in increasing order.
    pub fn new_variable_in(&mut self, ranges: &[(i64, i64)]) -> View {
        let (Some(first), Some(last)) = (ranges.first(), ranges.last()) else { return self.new_variable(1, 0) };
        let view = self.new_variable(first.0, last.1);
        for pair in ranges.windows(2) {
            self.remove_at_root(view, pair[0].1 + 1, pair[1].0 - 1);
        }
        view
    }

    /// A new variable with the values 0 and 1, as the atom that it is 1. [`View::of_atom`] gives the variable.
    pub fn new_boolean(&mut self) -> Atom {
        self.new_variable(0, 1).at_least(1)
    }

    fn expect_root(&self) {
        assert_eq!(self.level(), 0, "variables and constraints are added at the root");
    }

    /// Removes values whatever the gates are.
    pub(crate) fn remove_at_root(&mut self, view: View, low: i64, high: i64) {
        if self.failed_at.is_none() && self.store.remove_range(view, low, high, WholeScope).is_err() {
            self.failed_at = Some(0);
        }
    }

    /// Makes whatever `post` posts conditional on `gate`. Until the gate is true, those constraints do not touch their
    /// variables and their propagators are subscribed to nothing. Calls may nest.
    pub fn when<T>(&mut self, gate: Atom, post: impl FnOnce(&mut Solver) -> T) -> T {
        if self.is_true(gate) {
            return post(self);
        }
        self.gates.push(gate);
        let outer = self.joint_gate.take();
        let result = post(self);
        self.gates.pop();
        self.joint_gate = outer;
        result
    }

    /// Whether what is posted now is conditional.
    pub(crate) fn is_gated(&self) -> bool {
        !self.gates.is_empty()
    }

    /// An atom that is true exactly when all of `atoms` are. It may be of a new variable, and no gate applies to that.
    pub fn conjunction(&mut self, atoms: &[Atom]) -> Atom {
        let mut open: SmallVec<[Atom; 4]> = atoms.iter().copied().filter(|&atom| !self.is_true(atom)).collect();
        match open[..] {
            [] => Atom::TRUE,
            [atom] => self.canonical(atom),
            _ if open.iter().any(|&atom| self.is_false(atom)) => Atom::FALSE,
            _ => {
                let joint = self.new_boolean();
                open.iter().for_each(|&atom| self.add_ungated_clause([!joint, atom].into_iter()));
                open.iter_mut().for_each(|atom| *atom = !*atom);
                open.push(joint);
                self.add_ungated_clause(open.into_iter());
                joint
            }
        }
    }

    fn gate(&mut self) -> Atom {
        let gate = self.joint_gate.unwrap_or_else(|| self.conjunction(&self.gates.clone()));
        *self.joint_gate.insert(gate)
    }

    /// The one spelling of an atom under the root's domains, so that equivalent atoms share their watches.
    pub(crate) fn canonical(&self, atom: Atom) -> Atom {
        if let Some(truth) = self.truth(atom) {
            return Atom::constant(truth);
        }
        let Atom { slot, relation, value } = atom;
        match relation {
            Relation::AtLeast => atom,
            Relation::Equal if value == self.upper(slot) => Atom::at_least(slot, value),
            Relation::Equal if value == self.lower(slot) => Atom::at_least(slot.negated(), -value),
            Relation::Equal => atom,
            Relation::Differs => !self.canonical(!atom),
        }
    }

    /// Adds a propagator. It first runs at the next propagation.
    pub fn post(&mut self, propagator: impl Propagator + 'static) {
        self.post_boxed(Box::new(propagator));
    }

    fn post_boxed(&mut self, propagator: Box<dyn Propagator>) {
        self.expect_root();
        let gate = self.gate();
        if self.is_false(gate) || self.failed_at.is_some() {
            return;
        }
        let id = self.posted.len() as u32;
        self.own(Culprit::Propagator(id));
        let mut on = std::mem::take(&mut self.scratch);
        on.reset(id);
        propagator.subscribe(&mut on);
        let is_open = |variable: usize| !self.is_fixed(View::of_variable(variable));
        on.topics.retain(|(topic, _)| is_open(topic.variable()));
        on.variables.retain(|&variable| is_open(variable as usize));
        on.variables.sort_unstable();
        let occurrences = on.variables.len();
        on.variables.dedup();
        on.variables.iter().for_each(|&variable| self.degrees[variable as usize] += 1);
        for &atom in &on.atoms {
            if self.truth(atom).is_none() {
                self.watches.add(self.canonical(atom), Watch::new(Atom::FALSE, Action::Wake(id)));
            }
        }
        self.agenda.add(propagator.priority());
        let mut dormant = None;
        if self.is_true(gate) {
            on.topics.iter().for_each(|&(topic, subscriber)| self.subscribe(topic, subscriber));
            self.agenda.make_idle(id);
            self.agenda.wake(id);
            self.agenda.tags[id as usize].extend(&on.tags);
        } else {
            self.watches.add(gate, Watch::new(Atom::FALSE, Action::Open(id)));
            dormant = Some(Box::new(Dormant { topics: on.topics.clone(), tags: on.tags.clone() }));
        }
        let (variables, repeats_a_variable) = (on.variables[..].into(), on.variables.len() < occurrences);
        self.posted.push(Posted {
            propagator,
            gate,
            variables,
            repeats_a_variable,
            has_tags: !on.tags.is_empty(),
            dormant,
        });
        self.scratch = on;
    }

    /// Subscribes for good. The subscriptions of opened propagators stay last, where backtracking looks for them.
    fn subscribe(&mut self, topic: Topic, subscriber: Subscriber) {
        let list = &mut self.subscribers[topic.index()];
        let is_opened = |subscriber: &&Subscriber| match **subscriber {
            Subscriber::Wake { propagator }
            | Subscriber::Tell { propagator, .. }
            | Subscriber::Spend { propagator, .. } => {
                self.posted.get(propagator as usize).is_some_and(|posted| posted.dormant.is_some())
            }
            _ => false,
        };
        list.insert(list.len() - list.iter().rev().take_while(is_opened).count(), subscriber);
    }

    /// Requires `atom` to hold.
    pub fn require(&mut self, atom: Atom) {
        self.add_clause([atom]);
    }

    /// Requires at least one of `atoms` to hold.
    pub fn add_clause(&mut self, atoms: impl IntoIterator<Item = Atom>) {
        let gates = std::mem::take(&mut self.gates);
        self.add_ungated_clause(gates.iter().map(|&gate| !gate).chain(atoms));
        self.gates = gates;
    }

    fn add_ungated_clause(&mut self, atoms: impl Iterator<Item = Atom>) {
        self.expect_root();
        let mut atoms: SmallVec<[Atom; 8]> = atoms.map(|atom| self.canonical(atom)).collect();
        atoms.retain(|atom| *atom != Atom::FALSE);
        atoms.sort_unstable();
        // Of two lower bounds on one slot, the weaker says it all.
        atoms.dedup_by(|later, earlier| {
            later == earlier
                || later.slot == earlier.slot && [later.relation, earlier.relation] == [Relation::AtLeast; 2]
        });
        if atoms.iter().any(|&atom| atom == Atom::TRUE || atoms.binary_search(&!atom).is_ok()) {
            return;
        }
        match atoms[..] {
            [] => return self.failed_at = Some(0),
            [atom] => return self.impose(atom, Cause::Fact).unwrap_or_default(),
            [first, second] => {
                for (premise, conclusion) in [(!first, second), (!second, first)] {
                    self.watches.add(premise, Watch::new(conclusion, Action::Imply));
                    self.own_implication(premise, conclusion);
                }
            }
            _ => {
                let clause = self.clauses.add(&atoms, &mut self.watches);
                self.own(Culprit::Clause(clause));
            }
        }
        atoms.iter().for_each(|atom| self.degrees[atom.variable()] += 1);
    }

    /// Requires `left + offset != right` of two different variables. It takes no gate.
    pub(crate) fn add_disequality(&mut self, left: Slot, offset: i64, right: Slot) {
        for (from, to, offset) in [(left, right, offset), (right, left, -offset)] {
            if self.lower(from) == self.upper(from) {
                return self.require(Atom::differs(to, self.lower(from) + offset));
            }
        }
        for (from, to, offset) in [(left, right, offset), (right, left, -offset)] {
            // The subscriber is handed the value of the variable, not of its negation.
            let other = if from.is_negated() { to.negated() } else { to };
            let offset = from.orient(offset);
            self.subscribe(Topic::fixed(from), Subscriber::Differ { other, offset });
            self.own(Culprit::Disequality { variable: from.variable() as u32, other, offset });
            self.degrees[from.variable()] += 1;
        }
    }

    /// Requires `guard -> before + gap <= after` of two different variables. It takes no gate.
    pub(crate) fn add_precedence(&mut self, guard: Atom, before: Slot, gap: i32, after: Slot) {
        let guard = self.canonical(guard);
        let precedence = Precedence { guard, before, after, gap: i64::from(gap) };
        let id = self.precedences.len() as u32;
        for (from, other) in [(before, after), (after.negated(), before.negated())] {
            let subscriber = match guard {
                Atom::TRUE => Subscriber::Push { other, offset: precedence.gap },
                _ => Subscriber::PushIfGuarded { other, offset: gap, precedence: id },
            };
            self.subscribe(Topic::bound(from), subscriber);
            self.own(match guard {
                Atom::TRUE => Culprit::Push { slot: from, other, offset: precedence.gap },
                _ => Culprit::Precedence(id),
            });
            self.degrees[from.variable()] += 1;
        }
        if guard != Atom::TRUE {
            self.precedences.push(precedence);
            self.watches.add(guard, Watch::new(Atom::FALSE, Action::Precedence(id)));
            self.degrees[guard.variable()] += 1;
        }
        if self.failed_at.is_none() && precedence.propagate(&mut self.store).is_err() {
            self.failed_at = Some(0);
        }
    }
}
