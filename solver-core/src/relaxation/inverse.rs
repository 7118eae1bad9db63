//! The inverse of a basis in product form (Dantzig and Orchard-Hays, 1954): one elementary matrix for each pivot.

/// Smaller numbers are taken for rounding errors.
pub(super) const NEGLIGIBLE: f64 = 1e-12;
/// A pivot of a fresh factorisation is at least this share of its column's largest candidate, and at least the second.
const PIVOT_THRESHOLD: f64 = 0.1;
const SMALLEST_PIVOT: f64 = 1e-8;

/// The entries of a sparse vector.
pub(super) type Entries = [(u32, f64)];

struct Eta {
    row: usize,
    pivot: f64,
    /// Where the other entries of its column lie.
    others: std::ops::Range<usize>,
}

#[derive(Default)]
pub(super) struct Inverse {
    etas: Vec<Eta>,
    entries: Vec<(u32, f64)>,
    /// About the count of arithmetic operations in the last factorisation.
    pub work: usize,
}

impl Inverse {
    /// About the work of one multiplication.
    pub fn size(&self) -> usize {
        self.etas.len() + self.entries.len()
    }

    /// Puts a column in the place of `row`. Its entries have been multiplied by the inverse.
    pub fn pivot(&mut self, row: usize, column: impl Iterator<Item = (u32, f64)>) {
        let (start, mut pivot) = (self.entries.len(), 1.0);
        for (index, value) in column {
            if index as usize == row {
                pivot = value;
            } else if value.abs() > NEGLIGIBLE {
                self.entries.push((index, value));
            }
        }
        self.etas.push(Eta { row, pivot, others: start..self.entries.len() });
    }

    /// Multiplies a column by the inverse (FTRAN).
    pub fn forward(&self, column: &mut [f64]) {
        self.forward_from(0, column);
    }

    fn forward_from(&self, first: usize, column: &mut [f64]) {
        for eta in &self.etas[first..] {
            if column[eta.row].abs() > NEGLIGIBLE {
                let step = column[eta.row] / eta.pivot;
                column[eta.row] = step;
                self.entries[eta.others.clone()].iter().for_each(|&(row, value)| column[row as usize] -= step * value);
            }
        }
    }

    /// Multiplies a row by the inverse (BTRAN).
    pub fn backward(&self, row: &mut [f64]) {
        for eta in self.etas.iter().rev() {
            let others: f64 =
                self.entries[eta.others.clone()].iter().map(|&(at, value)| row[at as usize] * value).sum();
            row[eta.row] = (row[eta.row] - others) / eta.pivot;
        }
    }

    /// Starts again from the identity, and puts `columns` in the places of the rows that are open. It gives the row of each,
    /// unless that column depends on the others.
    pub fn factorise(&mut self, columns: &[&Entries], is_open: Vec<bool>) -> Vec<Option<usize>> {
        self.etas.clear();
        self.entries.clear();
        self.work = 0;
        let mut order = Triangle::new(columns, is_open);
        for (column, row) in order.row_singletons() {
            self.pivot(row, columns[column].iter().copied());
        }
        let last = order.column_singletons();
        let (first, mut dense, mut sparse) = (self.etas.len(), vec![0.0; order.is_open.len()], Vec::new());
        for column in order.nucleus() {
            columns[column].iter().for_each(|&(row, value)| dense[row as usize] = value);
            self.forward_from(first, &mut dense);
            sparse.clear();
            sparse.extend((0..).zip(&mut dense).filter(|it| *it.1 != 0.0).map(|(row, it)| (row, std::mem::take(it))));
            let open = || sparse.iter().map(|&(row, it)| (row as usize, it.abs())).filter(|it| order.is_open[it.0]);
            let least = (PIVOT_THRESHOLD * open().map(|it| it.1).fold(0.0, f64::max)).max(SMALLEST_PIVOT);
            if let Some((row, _)) = open().filter(|it| it.1 >= least).min_by_key(|it| order.row_counts[it.0]) {
                self.pivot(row, sparse.iter().copied());
                order.place(column, row);
            }
            self.work += dense.len() + 2 * (self.etas.len() - first) + 8 * sparse.len();
        }
        for &(column, row) in last.iter().rev() {
            self.pivot(row, columns[column].iter().copied());
        }
        self.work += 30 * (self.size() + dense.len());
        order.rows
    }
}

/// Finds the pivots that make no fill-in.
struct Triangle<'a> {
    columns: &'a [&'a Entries],
    is_open: Vec<bool>,
    /// The columns of each open row.
    crossing: Vec<Vec<usize>>,
    /// How many of those have no row yet, and how many open rows each column has.
    row_counts: Vec<usize>,
    column_counts: Vec<usize>,
    rows: Vec<Option<usize>>,
}

impl<'a> Triangle<'a> {
    fn new(columns: &'a [&'a Entries], is_open: Vec<bool>) -> Self {
        let (mut crossing, mut column_counts) = (vec![Vec::new(); is_open.len()], vec![0; columns.len()]);
        for (column, entries) in columns.iter().enumerate() {
            for &(row, _) in entries.iter().filter(|entry| is_open[entry.0 as usize]) {
                crossing[row as usize].push(column);
                column_counts[column] += 1;
            }
        }
        let row_counts = crossing.iter().map(Vec::len).collect();
        Triangle { columns, is_open, crossing, row_counts, column_counts, rows: vec![None; columns.len()] }
    }

    fn place(&mut self, column: usize, row: usize) {
        (self.rows[column], self.is_open[row]) = (Some(row), false);
        for &(other, _) in self.columns[column].iter().filter(|entry| self.is_open[entry.0 as usize]) {
            self.row_counts[other as usize] -= 1;
        }
        self.crossing[row].iter().for_each(|&other| self.column_counts[other] -= 1);
    }

    fn row_singletons(&mut self) -> Vec<(usize, usize)> {
        let (mut waiting, mut pivots): (Vec<usize>, _) = ((0..self.is_open.len()).collect(), Vec::new());
        while let Some(row) = waiting.pop() {
            if self.is_open[row]
                && self.row_counts[row] == 1
                && let Some(&column) = self.crossing[row].iter().find(|&&column| self.rows[column].is_none())
            {
                self.place(column, row);
                pivots.push((column, row));
                waiting.extend(self.columns[column].iter().map(|entry| entry.0 as usize));
            }
        }
        pivots
    }

    fn column_singletons(&mut self) -> Vec<(usize, usize)> {
        let (mut waiting, mut pivots): (Vec<usize>, _) = ((0..self.columns.len()).collect(), Vec::new());
        while let Some(column) = waiting.pop() {
            if self.rows[column].is_none()
                && self.column_counts[column] == 1
                && let Some(&(row, _)) = self.columns[column].iter().find(|entry| self.is_open[entry.0 as usize])
            {
                self.place(column, row as usize);
                pivots.push((column, row as usize));
                waiting.extend(&self.crossing[row as usize]);
            }
        }
        pivots
    }

    /// The other columns, shortest first.
    fn nucleus(&self) -> Vec<usize> {
        let mut rest: Vec<usize> = (0..self.columns.len()).filter(|&column| self.rows[column].is_none()).collect();
        rest.sort_by_key(|&column| self.column_counts[column]);
        rest
    }
}
