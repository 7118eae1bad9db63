//! Finds the row of a sheet that names its columns.

use super::schema::{Schema, folded};
use super::sheet::{OPENING_ROWS, Sheet};
use crate::syntax::ast::Name;

pub struct Heading {
    pub row: usize,
    /// How many of its cells the model knows, and whether it has more than one, as a title has not.
    pub merit: (usize, bool),
}

impl Heading {
    /// The first of the opening rows with the greatest merit.
    pub fn find(sheet: &Sheet, schema: &Schema) -> Option<Heading> {
        let headings = (0..sheet.height().min(OPENING_ROWS)).map(|row| {
            let known = sheet.row(row).filter(|cell| !schema.named_like(&cell.text()).is_empty()).count();
            Heading { row, merit: (known, sheet.row(row).filter(|cell| !cell.is_blank()).count() > 1) }
        });
        headings.filter(|heading| heading.merit.0 > 0).min_by_key(|heading| std::cmp::Reverse(heading.merit))
    }

    /// Whether a column other than the first is named like this.
    pub fn has_after_first(&self, sheet: &Sheet, name: Name) -> bool {
        let name = folded(&name);
        let mut labels = sheet.row(self.row).skip_while(|cell| cell.is_blank()).skip(1);
        labels.any(|cell| folded(&cell.text()) == name)
    }
}
