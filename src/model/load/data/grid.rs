//! Reads a sheet as the one array that its file is named after. The rows and the columns may have labels.

use rustc_hash::FxHashSet;

use super::axis::{Axis, shaped, sorted};
use super::cells::{CellReader, Notation, Target, check_is_no_total, enum_cases};
use super::elements::Elements;
use super::form::{Form, Index, Scalar};
use super::numerals::whole;
use super::schema::{Schema, folded};
use super::sheet::{Cell, Sheet};
use super::store::Store;
use crate::diagnostics::{Diagnostic, Result};
use crate::syntax::ast::{ExprKind, Name};

pub struct Grid<'t> {
    sheet: Sheet<'t>,
    name: Name,
}

/// The rows or the columns of a grid.
struct Side<'t> {
    /// Their numbers in the sheet.
    lines: Vec<usize>,
    labels: Option<Vec<Cell<'t>>>,
}

impl<'t> Grid<'t> {
    pub fn new(sheet: Sheet<'t>, name: Name) -> Grid<'t> {
        Grid { sheet, name }
    }

    pub fn give_values(&self, store: &mut Store) -> Result<()> {
        let (name, span) = (self.name, self.sheet.span());
        let Form::Array(indices, element) = store.schema.form(name)? else { return Ok(()) };
        let target = Target::new(name, &element, &store.schema, span)?;
        let [rows, columns] = self.extent(&target, &store.schema);
        let (axes, [rows, columns]) = match &indices[..] {
            [_] if rows.len() <= 1 || columns.len() <= 1 => {
                (vec![Axis::in_order(rows.len() * columns.len())], [rows, columns])
            }
            [row_index, column_index] => {
                let sides = self.sides(rows, columns, [row_index, column_index], &target, &store.schema)?;
                check_same_order(&sides, &indices, &store.schema)?;
                let [rows, columns] = sides;
                let (row_axis, rows) = self.ordered(rows, row_index, store)?;
                let (column_axis, columns) = self.ordered(columns, column_index, store)?;
                (vec![row_axis, column_axis], [rows, columns])
            }
            _ => {
                let message =
                    format!("this is a grid of {} by {}, which does not fit `{name}`", rows.len(), columns.len());
                let help = format!("give it a heading, with a column `{name}` and one for each of its index sets");
                return Err(Diagnostic::error(span, message).with_help(help));
            }
        };
        if rows.is_empty() || columns.is_empty() {
            return Err(Diagnostic::error(span, format!("this file has no values for `{name}`")));
        }
        let cells = || rows.iter().flat_map(|&row| columns.iter().map(move |&column| self.sheet.cell(row, column)));
        let notation = Notation::of(cells().filter(|_| target.holds_numbers()), self.sheet.separator);
        let (reader, mut elements) = (CellReader { schema: &store.schema, notation: &notation }, Elements::default());
        for cell in cells() {
            elements.push(reader.value(cell, &target)?);
        }
        store.warnings.extend(notation.guess.into_inner());
        indices.iter().zip(&axes).for_each(|(index, axis)| store.note_size(index, axis.size, span));
        store.assign(name, shaped(elements.into_array(span), &axes, &indices, span)?, span);
        Ok(())
    }

    /// The rows and columns without titles, blank rows and blank margins. Those stay if a blank is a value.
    fn extent(&self, target: &Target, schema: &Schema) -> [Vec<usize>; 2] {
        let sheet = &self.sheet;
        let width = (0..sheet.height()).map(|row| sheet.width(row)).max().unwrap_or(0);
        let is_title = |row: usize| {
            let mut filled = sheet.row(row).filter(|cell| !cell.is_blank());
            let is_words = |cell| {
                let is_alone = target.scalar == Scalar::String && sheet.width(row) == 1;
                is_alone || !CellReader::may_be_value(cell, target, schema)
            };
            let is_label = width == 2 && sheet.cell(row, 0).is_blank();
            width > 1 && !is_label && filled.next().is_some_and(is_words) && filled.next().is_none()
        };
        let opening = (0..sheet.height()).take_while(|&row| sheet.is_blank(row) || is_title(row));
        let start = opening.filter(|&row| !sheet.is_blank(row)).last().map_or(0, |title| title + 1);
        let keeps_blanks = target.blank.as_ref().is_some_and(|blank| !matches!(blank, ExprKind::String(_)));
        let is_kept = |&row: &usize| !sheet.is_blank(row) || (keeps_blanks && sheet.width(row) > 1);
        let rows: Vec<usize> = (start..sheet.height()).filter(is_kept).collect();
        let mut is_used = vec![false; width];
        for &row in &rows {
            sheet.row(row).zip(&mut is_used).for_each(|(cell, is_used)| *is_used |= keeps_blanks || !cell.is_blank());
        }
        let first = is_used.iter().position(|&is_used| is_used).unwrap_or(0);
        let end = is_used.iter().rposition(|&is_used| is_used).map_or(0, |last| last + 1);
        [rows, (first..end).collect()]
    }

    /// Tells whether the first row and the first column are labels.
    fn sides(
        &self,
        rows: Vec<usize>,
        columns: Vec<usize>,
        indices: [&Index; 2],
        target: &Target,
        schema: &Schema,
    ) -> Result<[Side<'t>; 2]> {
        let (Some(&top), Some(&left)) = (rows.first(), columns.first()) else {
            return Ok([rows, columns].map(|lines| Side { lines, labels: None }));
        };
        let corner = self.sheet.cell(top, left);
        let edges: [Vec<Cell>; 2] = [
            rows.iter().map(|&row| self.sheet.cell(row, left)).collect(),
            columns.iter().map(|&column| self.sheet.cell(top, column)).collect(),
        ];
        let is_member = |cell: Cell, side: usize| {
            schema.members(indices[side].scalar).map(|members| members.position(&cell.text()).is_some())
        };
        let is_word = |cell: Cell, side: usize| {
            let is_named = target.scalar == Scalar::String && is_member(cell, side) == Some(true);
            !cell.is_blank() && (is_named || !CellReader::may_be_value(cell, target, schema))
        };
        let are_words =
            [0, 1].map(|side| edges[side].len() > 1 && edges[side][1..].iter().all(|&it| is_word(it, side)));
        let names = indices.iter().filter_map(|index| index.name).chain([self.name]);
        let is_named = names.map(|name| folded(&name)).any(|name| name == folded(&corner.text()));
        let is_heading = is_named || (corner.is_blank() && target.blank.is_none());
        let has_labels = match are_words {
            [true, true] => [true; 2],
            [false, false] => {
                // Labels that look like values show themselves by the corner.
                let fit = |side: usize| match (&edges[side][1..], indices[side].scalar) {
                    ([], _) => false,
                    (labels, Scalar::Enum(_)) => labels.iter().all(|&it| is_member(it, side) != Some(false)),
                    (labels, _) => is_numbering(labels),
                };
                [(is_heading || corner.is_blank() || is_word(corner, 0)) && fit(0) && fit(1); 2]
            }
            _ => {
                // The corner is the first of the words, or else stands over labels that look like values.
                let (worded, other) = if are_words[0] { (0, 1) } else { (1, 0) };
                let is_label = is_member(corner, worded);
                let has_both = is_heading || corner.is_blank() || is_label == Some(false);
                let is_open = indices[worded].set.is_none()
                    || indices[worded].scalar.enumeration().is_some()
                    || schema.open_size(indices[worded]).is_some();
                if !has_both
                    && is_label.is_none()
                    && is_open
                    && edges[other].len() > 2
                    && is_numbering(&edges[other][1..])
                {
                    let message = format!("the numbers after `{}` may be labels or data", corner.text());
                    let help = "if they are labels, leave this cell blank; if not, label both the rows and the columns";
                    return Err(Diagnostic::error(corner.span, message).with_help(help));
                }
                are_words.map(|are_words| are_words || has_both)
            }
        };
        let side = |side: usize, lines: &[usize]| {
            let first = usize::from(has_labels[1 - side]);
            Side { lines: lines[first..].to_vec(), labels: has_labels[side].then(|| edges[side][first..].to_vec()) }
        };
        Ok([side(0, &rows), side(1, &columns)])
    }

    /// The axis of a side, and its lines in the order of the index set. Labels give their members to an enum without any.
    fn ordered(&self, side: Side<'t>, index: &Index, store: &mut Store) -> Result<(Axis, Vec<usize>)> {
        let Some(labels) = side.labels else { return Ok((Axis::in_order(side.lines.len()), side.lines)) };
        labels.last().map_or(Ok(()), |&last| check_is_no_total(last))?;
        if let Some(blank) = labels.iter().find(|label| label.is_blank()) {
            return Err(Diagnostic::error(blank.span, "this cell is blank, but the others beside it are labels"));
        }
        let span = labels.first().map_or(self.sheet.span(), |first| first.span);
        if let Some(name) = index.scalar.enumeration().filter(|&name| !store.schema.is_given(name)) {
            store.assign(name, enum_cases(labels.iter().copied(), span)?, span);
        }
        if !places_lines(&labels, index, &store.schema) {
            return Ok((Axis::in_order(side.lines.len()), side.lines));
        }
        let (axis, order) = sorted(index, labels.into_iter().map(Cell::label).collect(), &store.schema, span)?;
        Ok((axis, order.into_iter().map(|label| side.lines[label]).collect()))
    }
}

fn numbers(labels: &[Cell]) -> Option<Vec<i64>> {
    labels.iter().map(|label| whole(&label.text())).collect()
}

/// Whether they are the integers of a range, in any order.
fn is_numbering(labels: &[Cell]) -> bool {
    numbers(labels).is_some_and(|mut numbers| {
        numbers.sort_unstable();
        numbers.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1)
    })
}

/// Whether labels say where their lines go. Words mean nothing to a range of integers, and numbers that rise
/// may well start elsewhere.
fn places_lines(labels: &[Cell], index: &Index, schema: &Schema) -> bool {
    match index.scalar {
        Scalar::Enum(_) => schema.members(index.scalar).is_none_or(|members| !members.names.is_empty()),
        _ => numbers(labels).is_some_and(|numbers| !numbers.is_sorted_by(|left, right| left < right)),
    }
}

/// Labels that place nothing still show if the columns of a square grid are in another order than its rows.
fn check_same_order(sides: &[Side; 2], indices: &[Index], schema: &Schema) -> Result<()> {
    let [Some(rows), Some(columns)] = sides.each_ref().map(|side| side.labels.as_ref()) else { return Ok(()) };
    let texts = |labels: &[Cell]| labels.iter().map(|label| label.text().into_owned()).collect::<FxHashSet<_>>();
    let is_placed = places_lines(rows, &indices[0], schema) || places_lines(columns, &indices[1], schema);
    match rows.iter().zip(columns).find(|(row, column)| row.text() != column.text()) {
        Some((row, column)) if !is_placed && texts(rows) == texts(columns) => {
            Err(Diagnostic::error(column.span, "the columns have the labels of the rows, but in another order")
                .with_label(row.span, "the row at this position")
                .with_help("put them in one order, or index the array by an enum"))
        }
        _ => Ok(()),
    }
}
