//! Reversible integers.

/// An integer that backtracking restores. Propagators and branchers keep their state in cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(u32);

impl Cell {
    /// The cell `index` places after this one, in a row made by [`Store::new_cells`](crate::Store::new_cells).
    #[inline]
    pub fn at(self, index: usize) -> Cell {
        Cell(self.0 + index as u32)
    }
}

#[derive(Clone, Copy)]
struct Stamped {
    value: i64,
    /// The epoch in which the old value was last saved: once in each is enough.
    saved_in: u64,
}

#[derive(Default)]
pub(crate) struct Cells {
    values: Vec<Stamped>,
    saved: Vec<(Cell, i64)>,
    epoch: u64,
}

impl Cells {
    pub(crate) fn add(&mut self, count: usize, value: i64) -> Cell {
        let first = Cell(self.values.len() as u32);
        self.values.resize(self.values.len() + count, Stamped { value, saved_in: 0 });
        first
    }

    #[inline]
    pub(crate) fn get(&self, cell: Cell) -> i64 {
        self.values[cell.0 as usize].value
    }

    #[inline]
    pub(crate) fn set(&mut self, cell: Cell, value: i64) {
        let stamped = &mut self.values[cell.0 as usize];
        if stamped.saved_in != self.epoch {
            stamped.saved_in = self.epoch;
            self.saved.push((cell, stamped.value));
        }
        stamped.value = value;
    }

    /// Takes `amount` from a cell and gives what is left. Unbounded variables may go on spending what is long gone.
    #[inline]
    pub(crate) fn spend(&mut self, cell: Cell, amount: i64) -> i64 {
        let left = self.get(cell).saturating_sub(amount);
        self.set(cell, left);
        left
    }

    #[inline]
    pub(crate) fn mark(&mut self) -> usize {
        self.epoch += 1;
        self.saved.len()
    }

    #[inline]
    pub(crate) fn undo_to(&mut self, mark: usize) {
        self.epoch += 1;
        for (cell, value) in self.saved.drain(mark..).rev() {
            self.values[cell.0 as usize].value = value;
        }
    }

    /// Makes the present values permanent.
    pub(crate) fn commit(&mut self) {
        self.saved.clear();
    }

    pub(crate) fn copy(&self) -> Vec<i64> {
        self.values.iter().map(|stamped| stamped.value).collect()
    }

    /// Cells made since the copy keep their values.
    pub(crate) fn restore(&mut self, copy: &[i64]) {
        self.saved.clear();
        for (stamped, &value) in self.values.iter_mut().zip(copy) {
            stamped.value = value;
        }
    }
}
