//! The assignments of `--output-mode dzn`, where an array keeps its index sets.

use crate::eval::text::show::show_dzn;
use crate::eval::value::{Array, Ordinal, Set, Value};
use crate::syntax::Quoted;
use crate::syntax::ast::Name;

/// `name = value;` and a line break.
pub fn dzn_assignment(name: Name, value: &Value) -> String {
    let text = match value {
        Value::Array(array) if !array.elements.is_empty() => match &array.index_sets[..] {
            [indices] => indexed_list(&labels(indices, show_dzn), &cells(array, show_dzn)),
            [_, _] => format!("\n{}", matrix(array, show_dzn)),
            _ => return explicit_dzn_assignment(name, value),
        },
        _ => show_dzn(value),
    };
    format!("{} = {text};\n", Quoted(&name))
}

/// The same with every array as a call of `arrayNd`, which is how MiniZinc shows an `output_only` declaration.
pub fn explicit_dzn_assignment(name: Name, value: &Value) -> String {
    match value {
        Value::Array(array) if !array.elements.is_empty() => {
            let (count, ranges) = (array.index_sets.len(), index_ranges(&array.index_sets));
            format!("{} = array{count}d({ranges}, {});\n", Quoted(&name), show_dzn(value))
        }
        _ => dzn_assignment(name, value),
    }
}

/// The index sets as ranges, with commas between them.
pub fn index_ranges(index_sets: &[Set]) -> String {
    let range = |set: &Set| {
        let (low, high) = set.members.bounds();
        format!("{}..{}", show_dzn(&set.ordinal.value(low)), show_dzn(&set.ordinal.value(high)))
    };
    index_sets.iter().map(range).collect::<Vec<_>>().join(", ")
}

pub fn cells(array: &Array, show: fn(&Value) -> String) -> Vec<String> {
    array.elements.iter().map(show).collect()
}

/// No labels are needed for integers from 1.
fn labels(indices: &Set, show: fn(&Value) -> String) -> Vec<String> {
    if indices.ordinal == Ordinal::Int && indices.members.min() == Some(1) {
        return Vec::new();
    }
    indices.values().map(|index| show(&index)).collect()
}

/// `[a: 1, b: 2]`, or `[1, 2]` without labels.
pub fn indexed_list(labels: &[String], cells: &[String]) -> String {
    let labelled = |(position, cell): (usize, &String)| match labels.get(position) {
        Some(label) => format!("{label}: {cell}"),
        None => cell.clone(),
    };
    format!("[{}]", cells.iter().enumerate().map(labelled).collect::<Vec<_>>().join(", "))
}

/// A two-dimensional array as a [`table`].
pub fn matrix(array: &Array, show: fn(&Value) -> String) -> String {
    let (rows, columns) = (&array.index_sets[0], &array.index_sets[1]);
    if array.elements.is_empty() {
        return table(&[], &[], &[], 0);
    }
    table(&labels(rows, show), &labels(columns, show), &cells(array, show), columns.members.card() as usize)
}

/// A literal with a line for each row and its columns aligned on the right. Either list of labels may be empty.
pub fn table(row_labels: &[String], column_labels: &[String], cells: &[String], columns: usize) -> String {
    if cells.is_empty() {
        return "[| |]".to_owned();
    }
    let width_of = |text: &String| text.chars().count();
    let label_width = row_labels.iter().map(width_of).max();
    let column_width = |column: usize| {
        cells[column..].iter().step_by(columns).chain(column_labels.get(column)).map(width_of).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..columns).map(column_width).collect();
    let aligned = |texts: &[String]| -> Vec<String> {
        texts.iter().zip(&widths).map(|(text, &width)| justify(text, width as i64)).collect()
    };

    let mut lines = Vec::new();
    if !column_labels.is_empty() {
        let corner = " ".repeat(label_width.map_or(0, |width| width + 2));
        lines.push(format!("{corner}{}: ", aligned(column_labels).join(": ")));
    }
    for (row, cells) in cells.chunks(columns).enumerate() {
        let label = row_labels.get(row).zip(label_width).map(|(label, width)| justify(label, width as i64) + ": ");
        lines.push(label.unwrap_or_default() + &aligned(cells).join(", "));
    }
    format!("[| {}\n |]", lines.join("\n | "))
}

/// Pads on the left to `width` characters, or on the right if that is negative.
pub fn justify(text: &str, width: i64) -> String {
    let padding = " ".repeat((width.unsigned_abs() as usize).saturating_sub(text.chars().count()));
    if width < 0 { format!("{text}{padding}") } else { padding + text }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::int_set::IntSet;
    use std::rc::Rc;

    fn assignment(ranges: &[(i64, i64)]) -> String {
        let index_set = |&(low, high): &(i64, i64)| Set { members: IntSet::range(low, high), ordinal: Ordinal::Int };
        let array = Array {
            index_sets: ranges.iter().map(index_set).collect(),
            elements: [1, 200, -30, 4].map(Value::Int).to_vec(),
        };
        dzn_assignment(Name::new("x"), &Value::Array(Rc::new(array)))
    }

    #[test]
    fn indices_are_written_unless_they_start_at_one() {
        assert_eq!(assignment(&[(1, 4)]), "x = [1, 200, -30, 4];\n");
        assert_eq!(assignment(&[(0, 3)]), "x = [0: 1, 1: 200, 2: -30, 3: 4];\n");
        assert_eq!(assignment(&[(1, 2), (1, 2)]), "x = \n[|   1, 200\n | -30,   4\n |];\n");
        assert_eq!(
            assignment(&[(9, 10), (9, 10)]),
            "x = \n[|       9:  10: \n |  9:   1, 200\n | 10: -30,   4\n |];\n"
        );
        assert_eq!(assignment(&[(1, 2), (0, 0), (1, 2)]), "x = array3d(1..2, 0..0, 1..2, [1, 200, -30, 4]);\n");
    }
}
