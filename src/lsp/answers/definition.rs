//! Where the name, the field or the included file under the cursor is defined.

use std::io;
use std::sync::Arc;

use lsp_types::{Location, Range};
use rustc_hash::FxHashSet;

use crate::lsp::library::{LIBRARY, copy_of};
use crate::lsp::names::{Definition, Meaning, Scope, field_declarations};
use crate::lsp::sketch::SymbolKind;
use crate::lsp::source::Source;
use crate::lsp::workspace::Workspace;
use crate::syntax::LexemeKind;

/// It fails if a file of the library cannot be written for the editor to open.
pub fn definitions(workspace: &Workspace, files: &[Arc<Source>], offset: usize) -> io::Result<Vec<Location>> {
    let location = |file: &Arc<Source>, range: Range| {
        let path = if LIBRARY.has(file) { copy_of(file)? } else { file.path.clone() };
        Ok(Location { uri: workspace.uri(&path), range })
    };
    let name_in = |file: &Arc<Source>, token| location(file, file.range_of_name(token));
    let sketch = files[0].sketch();
    let Some(token) = sketch.tokens.at(offset) else { return Ok(Vec::new()) };
    if let Some(name) = sketch.included_at(token) {
        let file = workspace.included(&files[0], name).or_else(|| LIBRARY.included(name).cloned());
        return file.iter().map(|file| location(file, Range::default())).collect();
    }
    let scope = Scope::on(files, token);
    if sketch.tokens.kind(token) == LexemeKind::Field {
        let declarations = field_declarations(&scope, token).into_iter();
        return declarations.map(|(file, name)| name_in(file, name)).collect();
    }
    match scope.meaning(token) {
        None => Ok(Vec::new()),
        Some(Meaning::Local(position)) => Ok(vec![name_in(&files[0], scope.locals[position].name)?]),
        Some(Meaning::Global(mut definitions, _)) => {
            // A predicate is found at its first clause.
            let mut arities = FxHashSet::default();
            definitions
                .retain(|it| it.symbol.kind != SymbolKind::Clause || arities.insert(it.tokens().arity(it.symbol.name)));
            definitions.iter().map(|it: &Definition| name_in(it.file, it.symbol.name)).collect()
        }
    }
}
