//! Reads a sheet whose columns are named after the model's arrays, enums and other parameters.

use rustc_hash::FxHashSet;

use super::axis::{Axis, Label, arrangement, shaped};
use super::cells::{CellReader, Notation, Target, check_is_no_total, enum_cases};
use super::elements::Elements;
use super::form::{Form, Index};
use super::schema::{Schema, folded};
use super::sheet::{Cell, Sheet};
use super::store::Store;
use crate::diagnostics::{Diagnostic, Result, Span, did_you_mean};
use crate::model::load::sets::union;
use crate::syntax::ast::{Expr, Name};

pub struct Columns<'t> {
    sheet: Sheet<'t>,
    heading: usize,
    /// Those below the heading that are not blank.
    rows: Vec<usize>,
    columns: Vec<Column>,
}

#[derive(Clone, Copy, Default)]
struct Column {
    /// The enum or set whose members it holds. They label the rows for the arrays over that.
    set: Option<Name>,
    /// The array or single value that it gives.
    value: Option<Name>,
}

impl Column {
    fn is_spare(self) -> bool {
        self.set.or(self.value).is_none()
    }

    /// A column `Colour` may give both an enum `Colour` and an array `colour`.
    fn new(label: Cell, is_exact: bool, store: &mut Store) -> Result<Column> {
        let (schema, (text, span)) = (&store.schema, label.label());
        let (mut sets, mut arrays, mut singles, mut variables) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for &name in schema.named_like(&text).iter().filter(|&&name| !is_exact || name == &*text) {
            match schema.form(name)? {
                _ if schema.is_variable(name) => variables.push(name),
                Form::Set(_) => sets.push(name),
                Form::Array(..) => arrays.push(name),
                _ => singles.push(name),
            }
        }
        let set = schema.choose(sets, &text, span)?;
        arrays.retain(|&name| set.is_none() || !schema.is_given(name));
        let values = if set.is_none() && arrays.is_empty() { singles } else { arrays };
        let column = Column { set, value: schema.choose(values, &text, span)? };
        if let Some(variable) = variables.first().filter(|_| column.is_spare()) {
            let message = format!("this column is not used, because `{variable}` is for the solver to find");
            store.warnings.push(Diagnostic::warning(span, message));
        }
        Ok(column)
    }
}

/// Gives each enum or set that has no members those of a column.
pub fn give_members(tables: &[Columns], store: &mut Store) -> Result<()> {
    let mut offers = Vec::new();
    for table in tables {
        for (position, column) in table.columns.iter().enumerate() {
            // A column that lists the members goes before one that only refers to them.
            let refers = || column.value.is_some() || table.has_repeats(position);
            offers.extend(column.set.map(|name| (refers(), name, table, position)));
        }
    }
    tiny_sort::stable::sort_by_key(&mut offers, |&(refers, name, ..)| (!store.schema.is_enum(name), refers));
    for (_, name, table, position) in offers {
        if !store.schema.is_given(name) {
            let span = table.label(position).span;
            let members = if store.schema.is_enum(name) {
                enum_cases(table.cells(position), span)?
            } else {
                table.members(position, name, &store.schema)?
            };
            store.assign(name, members, span);
        }
    }
    Ok(())
}

impl<'t> Columns<'t> {
    pub fn new(sheet: Sheet<'t>, heading: usize, store: &mut Store) -> Result<Columns<'t>> {
        let rows = (heading + 1..sheet.height()).filter(|&row| !sheet.is_blank(row)).collect();
        let mut table = Columns { sheet, heading, rows, columns: Vec::new() };
        for label in table.sheet.row(heading) {
            let twin = table.twin(label, &store.schema);
            let column = Column::new(label, twin.is_some(), store)?;
            if let Some(twin) = twin.filter(|twin| column.is_spare() || twin.text() == label.text()) {
                return Err(Diagnostic::error(label.span, format!("two columns are named `{}`", label.text()))
                    .with_label(twin.span, "the other"));
            }
            table.columns.push(column);
        }
        table.check_rows()?;
        table.settle_roles(&store.schema)?;
        Ok(table)
    }

    /// A column `Machine` gives an array `machine` besides only if the rows are those of that array, as in a table of
    /// jobs. In a table of machines it just labels the rows.
    fn settle_roles(&mut self, schema: &Schema) -> Result<()> {
        let mut arrays = Vec::new();
        for (position, column) in self.columns.iter().enumerate() {
            if let Some(Form::Array(indices, _)) = column.value.map(|name| schema.form(name)).transpose()? {
                arrays.push((position, indices));
            }
        }
        let written = |index: &Index| index.set.as_ref().map(Expr::to_string);
        for (position, own) in &arrays {
            let others = || arrays.iter().filter(|other| other.0 != *position).flat_map(|other| &other.1);
            let has_rows = |index| self.named_key(index).is_some() || others().any(|it| written(it) == written(index));
            let is_key = |index| self.named_key(index) == Some(*position);
            let is_only_key = !own.iter().all(has_rows) || (others().any(is_key) && !own.iter().any(is_key));
            if self.columns[*position].set.is_some() && is_only_key {
                self.columns[*position].value = None;
            }
        }
        Ok(())
    }

    /// Another column that is named like the same declaration.
    fn twin(&self, label: Cell, schema: &Schema) -> Option<Cell<'t>> {
        let name = Some(label.text()).filter(|text| !schema.named_like(text).is_empty()).map(|text| folded(&text))?;
        let twins =
            self.sheet.row(self.heading).filter(|other| other.span != label.span && folded(&other.text()) == name);
        twins.min_by_key(|other| other.text() != label.text())
    }

    /// A cell too many may come of a decimal comma without quotes, which moves all that follows it.
    fn check_rows(&self) -> Result<()> {
        let (sheet, width) = (&self.sheet, self.columns.len());
        let is_ragged = self.rows.windows(2).any(|pair| sheet.width(pair[0]) != sheet.width(pair[1]));
        for &row in &self.rows {
            let is_suspect = |cell: &Cell| !cell.is_blank() || (is_ragged && sheet.separator == b',');
            if let Some(cell) = sheet.row(row).skip(width).find(is_suspect) {
                let message = format!("this row has {} cells, but the heading has {width}", sheet.width(row));
                let help = format!("put quotes around a value that has a `{}` in it", char::from(sheet.separator));
                return Err(Diagnostic::error(cell.span, message).with_help(help));
            }
        }
        let first_filled = self.rows.last().and_then(|&last| sheet.row(last).find(|cell| !cell.is_blank()));
        first_filled.map_or(Ok(()), check_is_no_total)
    }

    fn label(&self, column: usize) -> Cell<'t> {
        self.sheet.cell(self.heading, column)
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = Cell<'t>> {
        self.rows.iter().map(move |&row| self.sheet.cell(row, column))
    }

    fn filled(&self, column: usize) -> impl Iterator<Item = Cell<'t>> {
        self.cells(column).filter(|cell| !cell.is_blank())
    }

    fn has_repeats(&self, column: usize) -> bool {
        let mut seen = FxHashSet::default();
        !self.filled(column).all(|cell| seen.insert(cell.text()))
    }

    fn members(&self, column: usize, name: Name, schema: &Schema) -> Result<Expr> {
        let span = self.label(column).span;
        let target = Target::new(name, &schema.form(name)?, schema, span)?;
        let reader = CellReader { schema, notation: &Notation::of(self.cells(column), self.sheet.separator) };
        let (mut sets, mut members) = (Vec::new(), Vec::new());
        for cell in self.filled(column) {
            match cell.text() {
                text if text.starts_with('{') || text.contains("..") => sets.push(reader.value(cell, &target)?),
                text => members.push(reader.scalar(&text, &target, cell.span)?),
            }
        }
        Ok(union(sets, members, span))
    }

    pub fn give_values(&self, store: &mut Store) -> Result<()> {
        let mut targets = Vec::new();
        for (position, name) in self.columns.iter().enumerate().filter_map(|(at, it)| Some((at, it.value?))) {
            let (indices, element) = match store.schema.form(name)? {
                Form::Array(indices, element) => (indices, *element),
                single => (Vec::new(), single),
            };
            targets.push((position, indices, Target::new(name, &element, &store.schema, self.label(position).span)?));
        }
        let numbers = targets.iter().filter(|it| it.2.holds_numbers()).flat_map(|it| self.cells(it.0));
        let notation = Notation::of(numbers, self.sheet.separator);
        for (position, indices, target) in targets {
            let (reader, span) = (CellReader { schema: &store.schema, notation: &notation }, self.label(position).span);
            let value = if indices.is_empty() {
                self.single(position, &target, &reader)?
            } else {
                let (axes, rows) = self.arranged(position, &indices, &target, &store.schema)?;
                let mut elements = Elements::default();
                for row in rows {
                    elements.push(reader.value(self.sheet.cell(row, position), &target)?);
                }
                indices.iter().zip(&axes).for_each(|(index, axis)| store.note_size(index, axis.size, span));
                shaped(elements.into_array(span), &axes, &indices, span)?
            };
            store.assign(target.name, value, span);
        }
        store.warnings.extend(notation.guess.into_inner());
        Ok(())
    }

    /// Tells of columns that seem meant for something, and of a file that gives nothing.
    pub fn warn_of_unused(&self, store: &mut Store) {
        let missing = store.schema.missing();
        for label in (0..self.columns.len()).filter(|&it| self.columns[it].is_spare()).map(|it| self.label(it)) {
            let text = label.text();
            let without_unit = text.split(['(', '[']).next().unwrap_or_default().trim();
            let bare = missing.iter().find(|name| folded(name) == folded(without_unit));
            let help = bare.map(|name| format!("did you mean `{name}`?")).or_else(|| did_you_mean(&text, &missing));
            store.warnings.extend(help.map(|help| {
                let message = format!("the model does not declare `{text}`, so this column is not used");
                Diagnostic::warning(label.span, message).with_help(help)
            }));
        }
        if self.rows.is_empty() {
            store.warnings.push(Diagnostic::warning(self.label(0).span, "there are no rows below this heading"));
        } else if !store.has_value_from(self.sheet.span().file) {
            let message = "no column of this file gives a value that the model lacks, so nothing in it is used";
            store.warnings.push(Diagnostic::warning(self.label(0).span, message));
        }
    }

    /// The value may stand in one row, or be the same in several.
    fn single(&self, column: usize, target: &Target, reader: &CellReader) -> Result<Expr> {
        let mut filled = self.filled(column);
        let first =
            filled.next().unwrap_or_else(|| self.sheet.cell(*self.rows.first().unwrap_or(&self.heading), column));
        if first.span == self.label(column).span {
            return Err(Diagnostic::error(first.span, format!("there is no value for `{}` below this", target.name)));
        }
        if let Some(other) = filled.find(|other| other.text() != first.text()) {
            let message = format!("`{}` is a single value, but its column has several", target.name);
            return Err(Diagnostic::error(other.span, message).with_label(first.span, "the first"));
        }
        reader.value(first, target)
    }

    /// The axes of the array that a column gives, and the row of each of its elements.
    fn arranged(
        &self,
        column: usize,
        indices: &[Index],
        target: &Target,
        schema: &Schema,
    ) -> Result<(Vec<Axis>, Vec<usize>)> {
        let (name, span) = (target.name, self.label(column).span);
        let keys: Vec<Option<usize>> = indices.iter().map(|index| self.key(index, schema)).collect::<Result<_>>()?;
        if keys == [None] {
            return Ok((vec![Axis::in_order(self.rows.len())], self.rows.clone()));
        }
        let keys: Vec<usize> = keys.into_iter().flatten().collect();
        if FxHashSet::from_iter(&keys).len() < indices.len() {
            let message = format!("`{name}` has {} dimensions, and needs a column of labels for each", indices.len());
            let help = format!("name those after its index sets, or give a matrix as a grid in `{name}.csv`");
            return Err(Diagnostic::error(span, message).with_help(help));
        }
        // Columns over different sets may stand side by side, and end at different rows.
        let is_used = |&row: &usize| keys.iter().chain([&column]).any(|&it| !self.sheet.cell(row, it).is_blank());
        let rows: Vec<usize> = self.rows.iter().copied().filter(is_used).collect();
        let labels: Vec<Vec<Label>> = keys.iter().map(|&key| self.labels(&rows, key, name)).collect::<Result<_>>()?;
        let axes = indices.iter().zip(&labels).zip(&keys);
        let axes = axes.map(|((index, labels), &key)| Axis::labelled(index, labels, schema, self.label(key).span));
        let axes: Vec<Axis> = axes.collect::<Result<_>>()?;
        let order = arrangement(&axes, &labels, span)?;
        Ok((axes, order.into_iter().map(|entry| rows[entry]).collect()))
    }

    fn labels(&self, rows: &[usize], column: usize, array: Name) -> Result<Vec<Label<'t>>> {
        let unlabelled = |span: Span| {
            Diagnostic::error(span, format!("this cell is blank, so the row's value has no place in `{array}`"))
        };
        let cells = rows.iter().map(|&row| self.sheet.cell(row, column));
        cells.map(|cell| if cell.is_blank() { Err(unlabelled(cell.span)) } else { Ok(cell.label()) }).collect()
    }

    fn named_key(&self, index: &Index) -> Option<usize> {
        let named = |name: Name| self.columns.iter().position(|column| column.set == Some(name));
        index.name.and_then(named).or_else(|| named(index.scalar.enumeration()?))
    }

    /// The column that says which member of an index set each row is for.
    fn key(&self, index: &Index, schema: &Schema) -> Result<Option<usize>> {
        if let Some(column) = self.named_key(index) {
            return Ok(Some(column));
        }
        // Members under another heading, such as `Name`, must not be passed over: their order may differ.
        let (Some(members), Some(enumeration)) = (schema.members(index.scalar), index.scalar.enumeration()) else {
            return Ok(None);
        };
        let positions = |column: usize| self.cells(column).map(|cell| members.position(&cell.text()));
        let mut spare = (0..self.columns.len()).filter(|&column| self.columns[column].is_spare());
        let first = (0..self.columns.len()).find(|&column| self.filled(column).next().is_some());
        let has_members = |&column: &usize| {
            2 * positions(column).flatten().count() >= self.rows.len().max(1)
                && (Some(column) == first || !self.has_repeats(column))
        };
        match spare.find(has_members) {
            Some(column) if Some(column) != first && !positions(column).is_sorted() => {
                let message = format!("this column has members of `{enumeration}` in another order, but is not used");
                let help = format!("if they label the rows, name it `{enumeration}`; if not, add such a column");
                Err(Diagnostic::error(self.label(column).span, message).with_help(help))
            }
            column => Ok(column),
        }
    }
}
