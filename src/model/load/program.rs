//! A program once all of it is read.

use std::path::PathBuf;

use crate::diagnostics::{Diagnostic, FileId, Span};
use crate::syntax::UnparsedFunction;
use crate::syntax::ast::{Clause, Goal, Item, ItemKind, Name, Solve};

#[derive(Debug, Default)]
pub struct Program {
    /// The user's items and data, without the includes. As in MiniZinc, a file's own items
    /// come before those of the files that it includes.
    pub items: Vec<Item>,
    /// The prelude, and the global constraints that are included or that a clause or the goal names.
    pub library_functions: Vec<UnparsedFunction>,
    /// The few items of those files that are not functions.
    pub library_items: Vec<Item>,
    pub clauses: Vec<Clause>,
    /// Empty for a program with neither clauses nor a goal.
    pub library_clauses: Vec<Clause>,
    pub goal: Option<Goal>,
    /// The user's files, in the order of their items.
    pub files: Vec<UserFile>,
    /// The global constraints that were loaded only because a clause or the goal names them.
    pub implied_includes: Vec<Name>,
    /// Those of Chuffed's annotations that the model neither includes nor declares.
    pub implied_annotations: Vec<Name>,
    /// The name of the input, if it is FlatZinc.
    pub flatzinc: Option<String>,
    pub warnings: Vec<Diagnostic>,
    pub max_model_steps: Option<u64>,
}

/// What it takes to print a file again as part of one MiniZinc model.
#[derive(Debug)]
pub struct UserFile {
    pub id: FileId,
    /// Empty for text that is in no file.
    pub path: PathBuf,
    /// Whether it is data in another format, so that only its items can be printed.
    pub is_json: bool,
    /// Its clauses, its goal, and the includes of other files of the user's.
    pub foreign: Vec<Span>,
    pub standard_includes: Vec<Span>,
    /// See [`File::respellings`](crate::syntax::ast::File::respellings).
    pub respellings: Vec<(Span, String)>,
}

impl UserFile {
    pub(super) fn new(id: FileId) -> UserFile {
        UserFile {
            id,
            path: PathBuf::new(),
            is_json: false,
            foreign: Vec::new(),
            standard_includes: Vec::new(),
            respellings: Vec::new(),
        }
    }
}

impl Program {
    /// The solve item, and its span.
    pub fn solve(&self) -> Option<(&Solve, Span)> {
        self.items.iter().find_map(|item| match &item.kind {
            ItemKind::Solve(solve) => Some((&**solve, item.span)),
            _ => None,
        })
    }
}
