//! An include brings in a whole family of global constraints, where MiniZinc brings a few. The others must not take
//! calls from the model's own functions.

use rustc_hash::FxHashSet;

use super::library::pairs_in;
use super::program::Program;
use crate::diagnostics::SourceMap;
use crate::syntax::UnparsedFunction;
use crate::syntax::ast::{Item, ItemKind, Name};

/// Marks each global constraint that has the name of a function of the model's, unless one of `includes` asks for it.
pub fn prefer_own_functions(program: &mut Program, includes: &[String], sources: &SourceMap) {
    let name = |item: &Item| if let ItemKind::Function(function) = &item.kind { Some(function.name) } else { None };
    let own: FxHashSet<Name> = program.items.iter().filter_map(name).collect();
    if own.is_empty() {
        return;
    }
    let in_sight = in_sight(includes);
    for function in program.library_functions.iter_mut().filter(|function| own.contains(&function.name)) {
        function.is_last_resort = !in_sight.contains(function.name.as_str())
            && family(function, sources).is_some_and(|it| it == "deprecated.mzn" || !in_sight.contains("globals"));
    }
}

fn family<'a>(function: &UnparsedFunction, sources: &'a SourceMap) -> Option<&'a str> {
    sources.name(function.file).rsplit_once("globals/").map(|(_, family)| family)
}

fn in_sight(includes: &[String]) -> FxHashSet<&str> {
    let brought: Vec<(&str, &str)> = pairs_in("globals/in_sight.txt").collect();
    let mut waiting: Vec<&str> = includes.iter().filter_map(|it| it.strip_suffix(".mzn")).chain(["stdlib"]).collect();
    let mut names = FxHashSet::default();
    while let Some(name) = waiting.pop() {
        if names.insert(name) {
            waiting.extend(brought.iter().filter(|(include, _)| *include == name).map(|(_, other)| other));
        }
    }
    names
}
