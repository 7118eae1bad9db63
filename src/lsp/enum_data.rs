//! Finds the data that list the members of a model's enums, since the model may name those members.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::sketch::{Sketch, Symbol, SymbolKind};
use super::source::Source;
use super::workspace::Workspace;
use crate::diagnostics::Span;
use crate::model::load::{Input, assignments_to, folded, has_extension};
use crate::syntax::ast::{ExprKind, ItemKind};
use crate::syntax::{Quoted, parse};

const TABLES: &[&str] = &["json", "csv", "tsv"];
const DATA: &[&str] = &["dzn", "json", "csv", "tsv"];

/// A folder may have hundreds of instances, and each request looks at them.
const MOST_CANDIDATES: usize = 32;

#[derive(Default)]
pub struct EnumData {
    /// A table is there as the `.dzn` that would list the same members.
    pub files: Vec<Arc<Source>>,
    /// Those that give the members which the program mentions, in MiniZinc.
    pub assignments: String,
}

/// Each of `enums` is taken from the file that has most of the names that `program` mentions. The program's own tables go first.
pub fn enum_data(workspace: &Workspace, program: &[Arc<Source>], mut enums: Vec<&str>) -> EnumData {
    let mut found = EnumData::default();
    if enums.is_empty() {
        return found;
    }
    let (tables, models): (Vec<_>, Vec<_>) = program.iter().cloned().partition(|it| has_extension(&it.path, TABLES));
    let mentioned: FxHashSet<&str> = models.iter().flat_map(|model| model.sketch().tokens.names()).collect();
    let mut folders = FxHashSet::default();
    let homes = models.iter().take(1).chain(models.iter().filter(|it| it.text.contains("enum")));
    let nearby = homes.filter(|it| folders.insert(it.path.parent())).flat_map(|it| workspace.data_near(it, DATA));
    let listings = tables.into_iter().chain(nearby).filter_map(|data| listing(data, &enums, &models));
    let mut candidates: Vec<_> =
        listings.take(MOST_CANDIDATES).map(|it| (mentioned_members(&it, &mentioned), it)).collect();
    tiny_sort::stable::sort_by_key(&mut candidates, |(count, _)| Reverse(*count));
    for (count, file) in candidates {
        let (tokens, lacking) = (&file.sketch().tokens, enums.len());
        for assignment in assignments(file.sketch(), &enums.clone()) {
            enums.retain(|name| *name != tokens.name(assignment.name));
            if count > 0 {
                found.assignments += &format!("{};\n", tokens.run_text(&assignment.statement));
            }
        }
        found.files.extend((enums.len() < lacking).then_some(file));
    }
    found
}

/// A data file in MiniZinc, if it gives members to any of `enums`.
fn listing(data: Arc<Source>, enums: &[&str], models: &[Arc<Source>]) -> Option<Arc<Source>> {
    let data = match data.is_data() {
        true => Some(data).filter(|data| enums.iter().any(|name| data.text.contains(name)))?,
        false => Arc::new(table_as_dzn(&data, enums, models)?),
    };
    let lists_any = assignments(data.sketch(), enums).next().is_some();
    lists_any.then_some(data)
}

fn table_as_dzn(table: &Source, enums: &[&str], models: &[Arc<Source>]) -> Option<Source> {
    let declarations: String = enums.iter().map(|name| format!("enum {};\n", Quoted(name))).collect();
    let read =
        |more| assignments_to(&format!("{declarations}{more}"), &Input::File(table.path.clone()), &table.text).ok();
    let (mut text, mut places) = (String::new(), FxHashMap::default());
    for item in namesake(table, models).and_then(read).or_else(|| read(""))? {
        let ItemKind::Assignment { name, value } = item.kind else { continue };
        if !enums.contains(&name.as_str()) {
            continue;
        }
        text += &format!("{} = {value};\n", Quoted(&name));
        value.for_each_descendant(|case| {
            let name = match &case.kind {
                ExprKind::Identifier(name) => name,
                ExprKind::Call(constructor) => &constructor.name,
                _ => return,
            };
            places.entry(name.as_str()).or_insert_with(|| table.range(case.span.range()));
        });
    }
    Some(Source::standing_for(table, &text, places))
}

/// The declaration that a file is named after. The labels of a grid give members to its index sets.
fn namesake<'m>(table: &Source, models: &'m [Arc<Source>]) -> Option<&'m str> {
    let stem = folded(&table.path.file_stem()?.to_string_lossy());
    models.iter().map(|model| model.sketch()).find_map(|sketch| {
        let mut parameters = sketch.symbols_of_kind(SymbolKind::Parameter);
        parameters.find(|it| folded(sketch.tokens.name(it.name)) == stem).map(|it| sketch.tokens.run_text(&it.head))
    })
}

/// One that is half typed is passed over.
fn assignments<'s>(sketch: &'s Sketch, enums: &[&str]) -> impl Iterator<Item = &'s Symbol> {
    let to_enums =
        sketch.symbols_of_kind(SymbolKind::Assignment).filter(|it| enums.contains(&sketch.tokens.name(it.name)));
    to_enums.filter(|it| parse(sketch.tokens.run_text(&it.statement), Span::NONE.file).is_ok())
}

fn mentioned_members(listing: &Source, mentioned: &FxHashSet<&str>) -> usize {
    let sketch = listing.sketch();
    sketch.symbols_of_kind(SymbolKind::Case).filter(|case| mentioned.contains(sketch.tokens.name(case.name))).count()
}
