//! Reads all the data files together, since one may have labels that are members of another's enum.

use std::path::Path;

use super::columns::{self, Columns};
use super::grid::Grid;
use super::heading::Heading;
use super::json::Object;
use super::schema::Schema;
use super::sheet::Sheet;
use super::store::Store;
use super::values::Given;
use crate::diagnostics::{Diagnostic, FileId, Result, SourceMap, Span, did_you_mean};
use crate::model::load::input::Format;
use crate::model::load::program::Program;
use crate::syntax::ast::Item;

/// The assignments that the files and the values make to the program's declarations, and the warnings about them.
pub fn assignments(
    files: &[(FileId, Format)],
    given: &Given,
    program: &Program,
    sources: &SourceMap,
) -> Result<(Vec<Item>, Vec<Diagnostic>)> {
    let of_format = |wanted| files.iter().filter(move |(_, format)| *format == wanted).map(|&(file, _)| file);
    let mut store = Store::new(Schema::new(&program.items, &program.library_items));
    given.give_members(&mut store)?;
    let objects = of_format(Format::Json).map(|file| Object::new(sources.text(file), file, &mut store));
    let objects: Vec<Object> = objects.collect::<Result<_>>()?;
    let (mut tables, mut grids) = (Vec::new(), Vec::new());
    for file in of_format(Format::Table) {
        match layout(file, sources, &mut store)? {
            Layout::Columns(columns) => tables.push(columns),
            Layout::Grid(grid) => grids.push(grid),
        }
    }
    columns::give_members(&tables, &mut store)?;
    grids.iter().try_for_each(|grid| grid.give_values(&mut store))?;
    tables.iter().try_for_each(|columns| columns.give_values(&mut store))?;
    objects.iter().try_for_each(|object| object.give_values(&mut store))?;
    given.give_values(&mut store)?;
    store.give_sizes();
    objects.iter().for_each(|object| object.warn_of_unused(&mut store));
    tables.iter().for_each(|columns| columns.warn_of_unused(&mut store));
    Ok(store.finish())
}

enum Layout<'t> {
    Columns(Columns<'t>),
    Grid(Grid<'t>),
}

fn layout<'t>(file: FileId, sources: &'t SourceMap, store: &mut Store) -> Result<Layout<'t>> {
    let stem = Path::new(sources.name(file)).file_stem().unwrap_or_default().to_string_lossy();
    let whole = Span::new(file, 0..0);
    let array = store.schema.array_named_like(&stem, whole)?;
    // The labels of a grid may be named like anything, so only the array's own name makes such a file one of columns.
    let heading = |sheet: &Sheet| {
        Heading::find(sheet, &store.schema).filter(|heading| {
            array.is_none_or(|(name, dimensions)| {
                dimensions == 1 || store.schema.is_given(name) || heading.has_after_first(sheet, name)
            })
        })
    };
    let sheet = Sheet::read(sources.text(file), file, |sample| heading(sample).map(|heading| heading.merit))?;
    match (heading(&sheet), array) {
        (Some(heading), _) => Columns::new(sheet, heading.row, store).map(Layout::Columns),
        (None, Some((name, _))) => Ok(Layout::Grid(Grid::new(sheet, name))),
        (None, None) => {
            let missing = store.schema.missing();
            let mut cells = (0..sheet.height().min(2)).flat_map(|row| sheet.row(row));
            let near = cells.find_map(|cell| did_you_mean(&cell.text(), &missing));
            Err(Diagnostic::error(whole, "no column of this file is named like a parameter of the model")
                .with_note(format!("nor is there an array `{stem}`, which a grid in a file of this name would give"))
                .with_optional_help(near.or_else(|| {
                    (!missing.is_empty()).then(|| format!("the model has no value for `{}`", missing.join("`, `")))
                })))
        }
    }
}
