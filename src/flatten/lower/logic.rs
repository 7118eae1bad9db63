//! Conjunctions, disjunctions and equivalences of literals.

use crate::flat::{Body, Comparison, Literal, Operand, VarId};
use crate::flatten::goal::{Goal, Mode};
use crate::flatten::lower::builder::{Builder, Directions, signed};
use smallvec::SmallVec;

pub type Literals = SmallVec<[Literal; 4]>;

impl Directions {
    /// What `mode` asks of a literal, or of its negation if `sign` is false.
    pub(super) fn wanted(mode: Mode, sign: bool) -> Directions {
        Directions { forward: sign || mode == Mode::Exact, backward: !sign || mode == Mode::Exact }
    }

    pub(super) fn union(self, other: Directions) -> Directions {
        Directions { forward: self.forward || other.forward, backward: self.backward || other.backward }
    }
}

impl Builder {
    /// Meets `goal` for a conjunction or disjunction, given the literals that its operands gave for [`Goal::part`].
    pub fn combine(&mut self, is_and: bool, literals: Literals, goal: Goal) -> Literal {
        if is_and == goal.sign { self.all(literals, goal.mode) } else { self.any(literals, goal.mode) }
    }

    pub fn all(&mut self, mut literals: Literals, mode: Mode) -> Literal {
        if mode == Mode::Post {
            literals.into_iter().for_each(|literal| self.enforce(literal));
            return Literal::TRUE;
        }
        literals.iter_mut().for_each(|literal| *literal = !*literal);
        !self
            .simplify_clause(&mut literals)
            .unwrap_or_else(|| self.disjunction(&literals, Directions::wanted(mode, false)))
    }

    pub fn any(&mut self, mut literals: Literals, mode: Mode) -> Literal {
        if let Some(literal) = self.simplify_clause(&mut literals) {
            return literal;
        }
        if mode != Mode::Post {
            return self.disjunction(&literals, Directions::wanted(mode, true));
        }
        self.add_guarded(Body::Clause(literals.into_boxed_slice()));
        Literal::TRUE
    }

    pub fn both(&mut self, left: Literal, right: Literal) -> Literal {
        self.all(Literals::from_slice(&[left, right]), Mode::Exact)
    }

    pub fn either(&mut self, left: Literal, right: Literal, mode: Mode) -> Literal {
        self.any(Literals::from_slice(&[left, right]), mode)
    }

    /// Leaves the open literals, sorted and distinct, and gives the clause's own literal if it needs no new one.
    fn simplify_clause(&self, literals: &mut Literals) -> Option<Literal> {
        let mut is_true = false;
        literals.retain(|literal| {
            *literal = self.refreshed(*literal);
            is_true |= *literal == Literal::TRUE;
            *literal != Literal::FALSE
        });
        if is_true {
            return Some(Literal::TRUE);
        }
        literals.sort_unstable();
        literals.dedup();
        match literals[..] {
            [] => Some(Literal::FALSE),
            [only] => Some(only),
            [first, second] if first == !second => Some(Literal::TRUE),
            _ => None,
        }
    }

    fn disjunction(&mut self, literals: &[Literal], wanted: Directions) -> Literal {
        let (truth, present) = match self.shared.disjunctions.get_mut(literals) {
            Some((truth, present)) => (*truth, std::mem::replace(present, present.union(wanted))),
            None => {
                let truth = self.new_literal();
                self.shared.disjunctions.insert(literals.into(), (truth, wanted));
                (truth, Directions { forward: false, backward: false })
            }
        };
        if wanted.forward && !present.forward {
            self.define(Body::Clause(literals.iter().copied().chain([!truth]).collect()));
        }
        if wanted.backward && !present.backward {
            literals.iter().for_each(|&literal| self.define(Body::Clause(Box::new([!literal, truth]))));
        }
        self.refreshed(truth)
    }

    /// Meets `goal` for `left <-> right`. Both are exact literals.
    pub fn equivalence(&mut self, left: Literal, right: Literal, goal: Goal) -> Literal {
        let (left, right) = (self.refreshed(left), signed(self.refreshed(right), goal.sign));
        match (left, right) {
            (Literal::Const(value), other) | (other, Literal::Const(value)) => return signed(other, value),
            _ if left == right || left == !right => return Literal::Const(left == right),
            _ => {}
        }
        if goal.mode == Mode::Post {
            match (self.as_boolean(left), self.as_boolean(right)) {
                (Some(a), Some(b)) if a.1 == b.1 && self.guards.is_empty() => self.aliases.push((a.0, b.0)),
                _ if self.guards.is_empty() => self.add_guarded(Body::Xor(Box::new([left, !right]))),
                // As clauses, the guards need no literal for their conjunction.
                _ => [[left, !right], [!left, right]]
                    .into_iter()
                    .for_each(|it| self.add_guarded(Body::Clause(Box::new(it)))),
            }
            return Literal::TRUE;
        }
        // One entry serves all four ways to negate the sides.
        let mut key = [left.min(!left), right.min(!right)];
        let sign = (key[0] == left) == (key[1] == right);
        key.sort_unstable();
        let truth = self.shared.equivalences.get(&key).copied().unwrap_or_else(|| {
            let truth = self.new_literal();
            self.define(Body::Xor(Box::new([key[0], key[1], truth])));
            self.shared.equivalences.insert(key, truth);
            truth
        });
        signed(truth, sign)
    }

    /// Meets `goal` for "an odd number of these exact literals is true".
    pub fn parity(&mut self, literals: &[Literal], goal: Goal) -> Literal {
        let mut wants_odd = goal.sign;
        let mut open = Vec::new();
        for &literal in literals {
            match self.refreshed(literal) {
                Literal::Const(value) => wants_odd ^= value,
                literal => open.push(literal),
            }
        }
        let Some(first) = open.first_mut() else { return Literal::Const(!wants_odd) };
        *first = signed(*first, wants_odd);
        match open[..] {
            [only] => only,
            [left, right] => self.equivalence(left, !right, goal.with_sign(true)),
            _ if goal.mode == Mode::Post => {
                self.add_guarded(Body::Xor(open.into()));
                Literal::TRUE
            }
            _ => {
                let truth = self.new_literal();
                self.define(Body::Xor(open.into_iter().chain([!truth]).collect()));
                truth
            }
        }
    }

    /// The Boolean variable of a literal on one, and whether the literal says that it is true.
    pub fn as_boolean(&self, literal: Literal) -> Option<(VarId, bool)> {
        match literal {
            Literal::Atom(atom) if self.model.variable(atom.var).is_bool => Some((atom.var, atom.holds_for(1))),
            _ => None,
        }
    }

    /// A Boolean variable or constant with the value of the literal.
    pub fn boolean_operand(&mut self, literal: Literal) -> Operand {
        let atom = match self.refreshed(literal) {
            Literal::Const(value) => return Operand::Const(i64::from(value)),
            Literal::Atom(atom) => atom,
        };
        if self.model.variable(atom.var).is_bool && atom.comparison == Comparison::Ge {
            return Operand::Var(atom.var);
        }
        Operand::Var(self.shared.booleans.get(&atom).copied().unwrap_or_else(|| {
            let var = self.new_bool();
            self.define(Body::Xor(Box::new([Literal::Atom(atom), !Literal::is_true(var)])));
            self.shared.booleans.insert(atom, var);
            var
        }))
    }
}
