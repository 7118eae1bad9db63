//! The images of constraints under symmetries.

use rustc_hash::FxHashMap;

use crate::constraints::{Formula, Sum, Summand};
use crate::variables::Relation;
use crate::{Atom, View};

/// For each symmetry, the image of each variable that the goal may constrain.
pub(crate) struct Symmetries {
    /// By variable, its place in each of `images`.
    pub places: FxHashMap<usize, usize>,
    pub images: Vec<Vec<Image>>,
}

pub(crate) enum Image {
    View(View),
    /// For each of the variable's values, in ascending order, the image of its having that value.
    Values(Vec<(i64, Atom)>),
}

impl Symmetries {
    /// `None` if it has a variable without an image, or a sum over one whose image is no variable.
    pub fn image(&self, symmetry: usize, formula: &Formula) -> Option<Formula> {
        let all = |parts: &[Formula]| parts.iter().map(|part| self.image(symmetry, part)).collect::<Option<_>>();
        Some(match formula {
            Formula::Atom(atom) => self.of_atom(symmetry, *atom)?,
            Formula::AtMost(sum) => Formula::at_most_zero(self.of_sum(symmetry, sum)?),
            Formula::Differs(sum) => !Formula::is_zero(self.of_sum(symmetry, sum)?),
            Formula::All(parts) => Formula::joined(true, all(parts)?),
            Formula::Any(parts) => Formula::joined(false, all(parts)?),
        })
    }

    fn of_variable(&self, symmetry: usize, variable: usize) -> Option<&Image> {
        Some(&self.images[symmetry][*self.places.get(&variable)?])
    }

    fn of_atom(&self, symmetry: usize, atom: Atom) -> Option<Formula> {
        if atom.variable() == 0 {
            return Some(Formula::Atom(atom));
        }
        Some(match (self.of_variable(symmetry, atom.variable())?, atom.relation) {
            (&Image::View(view), Relation::AtLeast) => {
                Formula::Atom(if atom.slot.is_negated() { -view } else { view }.at_least(atom.value))
            }
            (Image::View(view), Relation::Equal) => Formula::Atom(view.equals(atom.value)),
            (Image::Values(values), Relation::Equal) => {
                let place = values.binary_search_by_key(&atom.value, |entry| entry.0);
                Formula::Atom(place.map_or(Atom::FALSE, |place| values[place].1))
            }
            (Image::Values(values), Relation::AtLeast) => {
                let allowed = values.iter().filter(|entry| atom.holds_for(entry.0));
                Formula::joined(false, allowed.map(|entry| Formula::Atom(entry.1)).collect())
            }
            (_, Relation::Differs) => !self.of_atom(symmetry, !atom)?,
        })
    }

    fn of_sum(&self, symmetry: usize, sum: &Sum) -> Option<Sum> {
        let mut image = Sum { terms: Vec::with_capacity(sum.terms.len()), constant: sum.constant };
        for &(coefficient, summand) in &sum.terms {
            image.terms.push(match summand {
                Summand::Truth(atom) => {
                    let Formula::Atom(atom) = self.of_atom(symmetry, atom)? else { return None };
                    (coefficient, Summand::Truth(atom))
                }
                Summand::View(view) => {
                    let Image::View(moved) = self.of_variable(symmetry, view.variable())? else { return None };
                    image.constant += i128::from(coefficient) * i128::from(view.offset);
                    (coefficient.checked_mul(view.slot.orient(view.scale.into()))?, Summand::View(*moved))
                }
            });
        }
        Some(image)
    }
}
