//! The columns of the linear program, and rows in terms of them.

use rustc_hash::FxHashMap;

use super::certificate::Column;
use super::interval::Interval;
use super::real::Real;
use super::row::{Row, Term};
use crate::propagation::{Quantity, Rows};
use crate::{Domains, View};

/// A row is left out if its coefficients are not finite, or a tangent's is beyond this.
const LARGEST_COEFFICIENT: f64 = 1e15;

pub(super) struct Columns {
    pub all: Vec<Column>,
    /// By variable.
    numbers: Vec<Option<u32>>,
    /// Each truth that is open at the root, as `scale * column + offset`.
    truths: FxHashMap<crate::Atom, (i64, u32, i64)>,
}

impl Columns {
    /// Gives `rows` a column for each of these terms that is open.
    pub fn reserve(terms: impl Iterator<Item = Term>, rows: &mut Rows<'_>) -> Columns {
        rows.admits_unbounded = true;
        let mut truths = FxHashMap::default();
        for term in terms {
            match term {
                Term::Number(real) => real.view().into_iter().for_each(|view| {
                    rows.column(View::of_variable(view.variable()).into());
                }),
                Term::Truth(atom) if rows.domains.truth(atom).is_none() => {
                    let (scale, quantity, offset) = rows.normal_form(atom.into());
                    truths.insert(atom, (scale, rows.column(quantity), offset));
                }
                Term::Truth(_) => {}
            }
        }
        Columns { all: Vec::new(), numbers: Vec::new(), truths }
    }

    /// Takes over the columns of `rows`, of which those of `floats` hold ranks.
    pub fn adopt(&mut self, rows: &Rows<'_>, floats: impl Iterator<Item = View>) {
        self.all = rows.columns.iter().copied().map(Column::Whole).collect();
        self.numbers = vec![None; rows.domains.variable_count()];
        for (number, &quantity) in (0..).zip(&rows.columns) {
            if let Quantity::Integer(view) = quantity {
                self.numbers[view.variable()] = Some(number);
            }
        }
        for view in floats {
            self.of(view).into_iter().for_each(|column| self.all[column] = Column::Float(view));
        }
    }

    /// The column of a view's variable.
    pub fn of(&self, view: View) -> Option<usize> {
        self.numbers.get(view.variable()).copied().flatten().map(|number| number as usize)
    }

    pub fn express(&self, Row { terms, range, margin, premises }: Row, domains: &Domains) -> Option<Row<u32>> {
        let (mut entries, mut constant) = (Vec::with_capacity(terms.len()), 0.0);
        for (coefficient, term) in terms {
            let (column, scale, offset) = match term {
                Term::Number(Real::Constant(value)) => (None, 0, value),
                Term::Number(Real::Integer(view) | Real::Float(view)) => {
                    (self.numbers[view.variable()], view.slot.orient(view.scale.into()), view.offset as f64)
                }
                Term::Truth(atom) => match self.truths.get(&atom) {
                    Some(&(scale, column, offset)) => (Some(column), scale, offset as f64),
                    None => (None, 0, f64::from(u8::from(domains.is_true(atom)))),
                },
            };
            entries.extend(column.map(|column| (coefficient * scale as f64, column)));
            constant += coefficient * offset;
        }
        tiny_sort::stable::sort_by_key(&mut entries, |entry| entry.1);
        let merged =
            entries.chunk_by(|one, other| one.1 == other.1).map(|it| (it.iter().map(|it| it.0).sum(), it[0].1));
        let terms: Vec<(f64, u32)> = merged.filter(|term| term.0 != 0.0).collect();
        let range = Interval::new(range.low - constant, range.high - constant);
        let is_sound = range.low <= range.high && (range.low.is_finite() || range.high.is_finite());
        (is_sound && !terms.is_empty() && terms.iter().all(|term| term.0.abs() < LARGEST_COEFFICIENT)).then_some(Row {
            margin,
            terms,
            range,
            premises,
        })
    }
}
