//! Linear comparisons, whichever way the flat model spells them.

use crate::flat::{Atom, Comparison, FlatModel, Relation, Term};

use super::ranges::sum_bounds;

/// `sum(terms) + constant`.
#[derive(Clone)]
pub(super) struct Linear {
    pub terms: Vec<Term>,
    pub constant: i64,
}

/// `linear relation 0`.
#[derive(Clone)]
pub(super) struct Condition {
    pub linear: Linear,
    pub relation: Relation,
}

impl Linear {
    /// `sum(terms) - constant`, unless some partial sum could leave the solver's range.
    pub fn difference(terms: &[Term], constant: i64, model: &FlatModel) -> Option<Linear> {
        let constant = constant.checked_neg()?;
        sum_bounds(terms, constant, model).map(|_| Linear { terms: terms.to_vec(), constant })
    }

    pub fn negated(mut self) -> Linear {
        self.terms.iter_mut().for_each(|term| term.coefficient = -term.coefficient);
        Linear { constant: -self.constant, ..self }
    }
}

impl Condition {
    pub fn of_atom(atom: Atom, model: &FlatModel) -> Option<Condition> {
        let linear = Linear::difference(&[Term { coefficient: 1, var: atom.var }], atom.value, model)?;
        Some(match atom.comparison {
            Comparison::Eq => Condition { linear, relation: Relation::Eq },
            Comparison::Ne => Condition { linear, relation: Relation::Ne },
            Comparison::Le => Condition { linear, relation: Relation::Le },
            Comparison::Ge => Condition { linear: linear.negated(), relation: Relation::Le },
        })
    }

    /// The condition itself if `sign` is true, and else its negation.
    pub fn signed(self, sign: bool) -> Condition {
        match self.relation {
            _ if sign => self,
            Relation::Eq => Condition { relation: Relation::Ne, ..self },
            Relation::Ne => Condition { relation: Relation::Eq, ..self },
            Relation::Le => {
                let negated = self.linear.negated();
                Condition { linear: Linear { constant: negated.constant + 1, ..negated }, relation: Relation::Le }
            }
        }
    }
}
