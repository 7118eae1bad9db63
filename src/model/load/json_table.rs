//! Reads long nested lists of numbers or Booleans without a JSON value for each.

use serde_json::Number;
use serde_json::value::RawValue;

use crate::syntax::ast::{Constants, FEWEST_CONSTANTS};

pub struct Table {
    /// The length of the lists at each level.
    pub sizes: Vec<usize>,
    pub constants: Constants,
}

/// Gives nothing unless the text is long, regular lists of constants, nested at most `most_levels` deep.
pub fn table(text: &str, most_levels: usize) -> Option<Table> {
    let levels = text.bytes().filter(|byte| !byte.is_ascii_whitespace()).take_while(|byte| *byte == b'[').count();
    if !(1..=most_levels).contains(&levels) {
        return None;
    }
    let mut table = Table { sizes: Vec::new(), constants: Constants::default() };
    let mut rows = vec![text];
    for level in 1..levels {
        let mut inner = Vec::new();
        for row in rows {
            let parts: Vec<&RawValue> = serde_json::from_str(row).ok()?;
            table.note_size(level, parts.len())?;
            inner.extend(parts.into_iter().map(RawValue::get));
        }
        rows = inner;
    }
    for row in rows {
        let before = table.constants.len();
        table.push_row(row)?;
        table.note_size(levels, table.constants.len() - before)?;
    }
    (table.constants.len() >= FEWEST_CONSTANTS).then_some(table)
}

impl Table {
    /// Gives nothing if another list at the level, which counts from 1, has another size.
    fn note_size(&mut self, level: usize, size: usize) -> Option<()> {
        if self.sizes.len() < level {
            self.sizes.push(size);
        }
        (self.sizes.last() == Some(&size)).then_some(())
    }

    fn push_row(&mut self, row: &str) -> Option<()> {
        let Ok(numbers) = serde_json::from_str::<Vec<Number>>(row) else {
            let truths: Vec<bool> = serde_json::from_str(row).ok()?;
            return truths.into_iter().try_for_each(|truth| self.constants.push_bool(truth));
        };
        numbers.into_iter().try_for_each(|number| match number.is_f64() {
            true => self.constants.push_float(number.as_f64()?),
            false => self.constants.push_int(number.as_i64()?),
        })
    }
}
