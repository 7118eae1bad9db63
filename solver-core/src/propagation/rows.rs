//! The linear rows that constraints imply, of which the linear relaxation is made.

use rustc_hash::FxHashMap;

use crate::state::Domains;
use crate::variables::{Atom, Relation, View};

/// A row is left out if a coefficient or a sum could pass these. They keep any combination of rows within 128 bits.
const LARGEST_COEFFICIENT: i128 = 1 << 36;
const LARGEST_SUM: i128 = 1 << 50;
/// A constraint that would need a column for more values than this gives no such rows.
pub(crate) const MOST_VALUE_COLUMNS: u64 = 1 << 13;

/// An integer, or the truth of an atom as 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quantity {
    Integer(View),
    Truth(Atom),
}

impl From<View> for Quantity {
    fn from(view: View) -> Self {
        Quantity::Integer(view)
    }
}

impl From<Atom> for Quantity {
    fn from(atom: Atom) -> Self {
        Quantity::Truth(atom)
    }
}

impl Quantity {
    #[inline]
    pub(crate) fn bounds(self, domains: &Domains) -> (i64, i64) {
        match self {
            Quantity::Integer(view) => domains.bounds(view),
            Quantity::Truth(atom) => domains.truth(atom).map_or((0, 1), |truth| (truth.into(), truth.into())),
        }
    }

    pub(crate) fn at_least(self, value: i64) -> Atom {
        match self {
            Quantity::Integer(view) => view.at_least(value),
            Quantity::Truth(atom) if value == 1 => atom,
            Quantity::Truth(_) => Atom::constant(value < 1),
        }
    }

    pub(crate) fn at_most(self, value: i64) -> Atom {
        !self.at_least(value + 1)
    }
}

/// `low <= terms <= high`. Each term is a column with its coefficient.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) terms: Vec<(u32, i64)>,
    pub(crate) low: i64,
    pub(crate) high: i64,
}

/// Collects rows that hold in every solution within the present domains.
#[doc(hidden)]
pub struct Rows<'a> {
    pub(crate) domains: &'a Domains,
    /// Each is a plain variable, `x = v` or `x >= v`.
    pub(crate) columns: Vec<Quantity>,
    pub(crate) rows: Vec<Row>,
    /// Whether a row may have columns without bounds. A side that it lacks is then the least or the greatest `i64`.
    pub(crate) admits_unbounded: bool,
    numbers: FxHashMap<Quantity, u32>,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(domains: &'a Domains) -> Self {
        Rows { domains, columns: Vec::new(), rows: Vec::new(), admits_unbounded: false, numbers: FxHashMap::default() }
    }

    pub(crate) fn column(&mut self, quantity: Quantity) -> u32 {
        *self.numbers.entry(quantity).or_insert_with(|| {
            self.columns.push(quantity);
            self.columns.len() as u32 - 1
        })
    }

    /// An open quantity as `scale * column + offset`.
    pub(crate) fn normal_form(&self, quantity: Quantity) -> (i64, Quantity, i64) {
        let atom = match quantity {
            Quantity::Integer(view) => {
                return (view.slot.orient(view.scale.into()), View::of_variable(view.variable()).into(), view.offset);
            }
            Quantity::Truth(atom) => atom,
        };
        let variable = View::of_atom(atom);
        let (min, max) = self.domains.bounds(variable);
        let negation = |(scale, column, offset): (i64, Quantity, i64)| (-scale, column, 1 - offset);
        match atom.relation {
            _ if max - min == 1 && atom.holds_for(max) => (1, variable.into(), -min),
            _ if max - min == 1 => (-1, variable.into(), max),
            Relation::Equal => (1, quantity, 0),
            Relation::AtLeast if !atom.slot.is_negated() => match self.domains.next_value(variable, atom.value) {
                Some(least) if least == max => (1, variable.equals(max).into(), 0),
                least if least == self.domains.next_value(variable, min + 1) => (-1, variable.equals(min).into(), 1),
                least => (1, variable.at_least(least.unwrap_or(max)).into(), 0),
            },
            Relation::AtLeast | Relation::Differs => negation(self.normal_form((!atom).into())),
        }
    }

    /// `terms <= limit` if `guard` holds.
    pub(crate) fn at_most(&mut self, guard: Atom, terms: impl IntoIterator<Item = (i64, Quantity)>, limit: i128) {
        let mut terms: Vec<(i64, Quantity)> = terms.into_iter().collect();
        let greatest = |&(coefficient, quantity): &(i64, Quantity)| {
            let (min, max) = quantity.bounds(self.domains);
            i128::from(coefficient) * i128::from(if coefficient > 0 { max } else { min })
        };
        let excess = terms.iter().map(greatest).fold(-limit, i128::saturating_add);
        if self.domains.is_true(guard) {
            self.add(terms, None, limit);
        } else if !self.domains.is_false(guard) && (1..LARGEST_COEFFICIENT).contains(&excess) {
            terms.push((excess as i64, guard.into()));
            self.add(terms, None, limit + excess);
        }
    }

    pub(crate) fn equal(&mut self, terms: impl IntoIterator<Item = (i64, Quantity)>, total: i128) {
        self.add(terms, Some(total), total);
    }

    /// At least one of `atoms` holds.
    pub(crate) fn clause(&mut self, atoms: impl IntoIterator<Item = Atom>) {
        self.add(atoms.into_iter().map(|atom| (-1, atom.into())), None, -1);
    }

    /// `left <= right` if `guard` holds.
    pub(crate) fn less_equal(&mut self, guard: Atom, left: View, right: View) {
        self.at_most(guard, [(1, left.into()), (-1, right.into())], 0);
    }

    fn add(&mut self, terms: impl IntoIterator<Item = (i64, Quantity)>, low: Option<i128>, high: i128) {
        if let Some(row) = self.row(terms, low, high) {
            self.rows.push(row);
        }
    }

    /// There is none if it is too large, or says no more than the bounds do.
    fn row(&mut self, terms: impl IntoIterator<Item = (i64, Quantity)>, low: Option<i128>, high: i128) -> Option<Row> {
        let (mut open, mut constant) = (Vec::new(), 0_i128);
        for (coefficient, quantity) in terms {
            let (mut offset, max) = quantity.bounds(self.domains);
            if offset < max {
                let (scale, column, shift) = self.normal_form(quantity);
                open.push((self.column(column), i128::from(coefficient) * i128::from(scale)));
                offset = shift;
            }
            constant = constant.checked_add(i128::from(coefficient) * i128::from(offset))?;
        }
        open.sort_unstable();
        let (mut terms, mut least, mut most, mut magnitude) = (Vec::new(), 0, 0, 0);
        for same in open.chunk_by(|one, other| one.0 == other.0) {
            let coefficient: i128 = same.iter().map(|term| term.1).sum();
            let (min, max) = self.columns[same[0].0 as usize].bounds(self.domains);
            if coefficient.abs() > LARGEST_COEFFICIENT {
                return None;
            }
            let [one, other] = [min, max].map(|bound| coefficient * i128::from(bound));
            (least, most) = (least + one.min(other), most + one.max(other));
            magnitude += one.abs().max(other.abs());
            terms.extend((coefficient != 0).then_some((same[0].0, coefficient as i64)));
        }
        if self.admits_unbounded && magnitude >= LARGEST_SUM {
            let side =
                |end: i128| end.checked_sub(constant).filter(|end| end.abs() < LARGEST_SUM).map(|end| end as i64);
            return Some(Row { terms, low: low.map_or(Some(i64::MIN), side)?, high: side(high)? });
        }
        let low = low.map_or(Some(least), |low| low.checked_sub(constant))?.max(least);
        let high = high.checked_sub(constant)?.min(most);
        let is_useful = magnitude < LARGEST_SUM && low <= high && (low, high) != (least, most);
        is_useful.then_some(Row { terms, low: low as i64, high: high as i64 })
    }

    /// Ties the columns of atoms to those of their variables.
    pub(crate) fn link_atoms(&mut self) {
        let truth = |column: &Quantity| if let Quantity::Truth(atom) = *column { Some(atom) } else { None };
        let mut atoms: Vec<Atom> = self.columns.iter().filter_map(truth).collect();
        atoms.sort_unstable();
        for same in atoms.chunk_by(|one, other| (one.slot, one.relation) == (other.slot, other.relation)) {
            let variable = View::of_atom(same[0]);
            if same[0].relation == Relation::Equal {
                self.link_values(variable, same);
            } else {
                self.link_bounds(variable, same);
            }
        }
    }

    fn link_values(&mut self, variable: View, atoms: &[Atom]) {
        let (min, max) = self.domains.bounds(variable);
        let ones = atoms.iter().map(|&atom| (1, atom.into()));
        let above = |origin: i64| atoms.iter().map(move |&atom| (atom.value - origin, atom.into()));
        if atoms.len() as u64 == self.domains.size(variable) {
            self.equal(ones, 1);
            self.equal(above(min).chain([(-1, variable.into())]), (-min).into());
        } else {
            self.at_most(Atom::TRUE, ones, 1);
            self.at_most(Atom::TRUE, above(min).chain([(-1, variable.into())]), (-min).into());
            let below = above(max).map(|(distance, atom)| (-distance, atom));
            self.at_most(Atom::TRUE, below.chain([(1, variable.into())]), max.into());
        }
    }

    fn link_bounds(&mut self, variable: View, atoms: &[Atom]) {
        let (min, max) = self.domains.bounds(variable);
        atoms.windows(2).for_each(|pair| self.clause([pair[0], !pair[1]]));
        let values = || atoms.iter().map(|atom| atom.value);
        let gains = [min].into_iter().chain(values()).zip(atoms).map(|(before, &it)| (it.value - before, it.into()));
        self.at_most(Atom::TRUE, gains.chain([(-1, variable.into())]), (-min).into());
        let room = values().skip(1).chain([max + 1]).zip(atoms).map(|(after, &it)| (it.value - after, it.into()));
        self.at_most(Atom::TRUE, room.chain([(1, variable.into())]), (atoms[0].value - 1).into());
    }
}
