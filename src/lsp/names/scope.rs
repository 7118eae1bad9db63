//! The names that are in sight at a place, looked up in the order in which the compiler does.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::manual::{ENTRIES, Entry};
use crate::lsp::library::{LIBRARY, is_copy};
use crate::lsp::sketch::{Binding, Local, Symbol, SymbolKind, Tokens, locals_at};
use crate::lsp::source::Source;
use crate::syntax::LexemeKind;

/// A symbol, with its file.
#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub file: &'a Arc<Source>,
    pub symbol: &'a Symbol,
}

impl<'a> Definition<'a> {
    pub fn tokens(self) -> &'a Tokens {
        &self.file.sketch().tokens
    }

    pub fn name(self) -> &'a str {
        self.tokens().name(self.symbol.name)
    }

    /// For a member of an enum, the enum's name.
    pub fn owner(self) -> &'a str {
        let first = self.symbol.statement.start;
        self.tokens().name(first + usize::from(self.tokens().text(first) == "enum"))
    }

    fn is_callable(self) -> bool {
        matches!(self.symbol.kind, SymbolKind::Function | SymbolKind::Clause)
    }
}

pub enum Meaning<'a> {
    /// Its position in [`Scope::locals`].
    Local(usize),
    /// The overloads or clauses that fit, and what the manual says. A primitive has only the latter.
    Global(Vec<Definition<'a>>, Vec<&'static Entry>),
}

pub struct Scope<'a> {
    /// The file that the place is in, and then the rest of its program.
    pub files: &'a [Arc<Source>],
    pub locals: Vec<Local>,
    pub is_clausal: bool,
}

impl<'a> Scope<'a> {
    /// The scope on a token of the first file.
    pub fn on(files: &'a [Arc<Source>], token: usize) -> Scope<'a> {
        Scope::within(files, token, token)
    }

    /// The scope for what is about to be typed after so many tokens.
    pub fn after(files: &'a [Arc<Source>], count: usize) -> Scope<'a> {
        Scope::within(files, count.saturating_sub(1), count)
    }

    fn within(files: &'a [Arc<Source>], token: usize, place: usize) -> Scope<'a> {
        let sketch = files[0].sketch();
        let statement = sketch.statement_of(token);
        let locals = statement.map(|statement| locals_at(&sketch.tokens, statement, place)).unwrap_or_default();
        Scope { files, locals, is_clausal: statement.is_some_and(|statement| statement.is_clausal) }
    }

    pub fn tokens(&self) -> &'a Tokens {
        &self.files[0].sketch().tokens
    }

    /// What the program's own files declare.
    pub fn own(&self) -> Vec<Definition<'a>> {
        let mut definitions: Vec<_> = self.declared_in(self.files).collect();
        let enums = definitions.iter().filter(|it| it.symbol.kind == SymbolKind::Enum);
        let enums: FxHashSet<&str> = enums.map(|it| it.name()).collect();
        definitions.retain(|it| it.symbol.kind != SymbolKind::Case || enums.contains(it.owner()));
        definitions
    }

    /// What the library offers, with or without an include.
    pub fn bundled(&self) -> impl Iterator<Item = Definition<'a>> {
        let sees_all = is_copy(&self.files[0].path);
        let is_offered =
            move |it: &Definition| it.symbol.kind != SymbolKind::Clause || sees_all || LIBRARY.exports(it.name());
        self.declared_in(&LIBRARY.files).filter(is_offered)
    }

    pub fn documented(&self) -> impl Iterator<Item = &'static Entry> {
        ENTRIES.iter().filter(|entry| self.is_clausal || !entry.is_clausal)
    }

    fn declared_in(&self, files: &'a [Arc<Source>]) -> impl Iterator<Item = Definition<'a>> {
        let all =
            files.iter().flat_map(|file| file.sketch().symbols.iter().map(move |symbol| Definition { file, symbol }));
        all.filter(|definition| match definition.symbol.kind {
            SymbolKind::Clause => self.is_clausal,
            SymbolKind::Assignment
            | SymbolKind::Constraint
            | SymbolKind::Solve
            | SymbolKind::Output
            | SymbolKind::Goal => false,
            _ => true,
        })
    }

    /// The innermost of the first `count` locals that a token means.
    pub fn local(&self, token: usize, count: usize) -> Option<usize> {
        let tokens = self.tokens();
        self.locals[..count].iter().rposition(|local| match local.binding {
            // In quotes it is the model's name.
            Binding::LogicalVariable => tokens.text(local.name) == tokens.text(token),
            _ => tokens.name(local.name) == tokens.name(token),
        })
    }

    pub fn meaning(&self, token: usize) -> Option<Meaning<'a>> {
        let tokens = self.tokens();
        let is_call = tokens.text(token + 1) == "(";
        if tokens.kind(token) != LexemeKind::Name && !(tokens.kind(token) == LexemeKind::Keyword && self.is_clausal) {
            return None;
        }
        if let Some(position) = self.local(token, self.locals.len()).filter(|_| !is_call) {
            return Some(Meaning::Local(position));
        }
        let is_named = |definition: &Definition| definition.name() == tokens.name(token);
        let own: Vec<_> = self.own().into_iter().filter(is_named).collect();
        if let Some(&value) =
            own.iter().find(|it| !it.is_callable() && (!is_call || it.symbol.kind == SymbolKind::Case))
        {
            return Some(Meaning::Global(vec![value], Vec::new()));
        }
        let bundled: Vec<_> = self.bundled().filter(is_named).collect();
        let entries: Vec<_> = self.documented().filter(|entry| entry.name == tokens.name(token)).collect();
        // A predicate that is passed as an argument, or a call that is being typed, has too few arguments.
        let arities = [tokens.arity(token), None];
        arities.into_iter().find_map(|arity| callee(&own, &bundled, &entries, arity))
    }
}

fn callee<'a>(
    own: &[Definition<'a>],
    bundled: &[Definition<'a>],
    entries: &[&'static Entry],
    arity: Option<usize>,
) -> Option<Meaning<'a>> {
    let fitting = |definitions: &[Definition<'a>], is_clause: bool| -> Vec<Definition<'a>> {
        let of_kind = definitions.iter().filter(|it| (it.symbol.kind == SymbolKind::Clause) == is_clause);
        of_kind.filter(|it| arity.is_none_or(|arity| it.symbol.takes(it.tokens(), arity))).copied().collect()
    };
    let said = |is_clausal: bool| -> Vec<&'static Entry> {
        let of_kind = entries.iter().filter(|entry| entry.is_clausal == is_clausal);
        of_kind.filter(|entry| arity.is_none_or(|arity| entry.takes(arity))).copied().collect()
    };
    let mut own_functions = fitting(own, false);
    own_functions.retain(|it| it.is_callable());
    if !own_functions.is_empty() {
        // Which overload is called depends on types, and those of the prelude are always in the running.
        own_functions.extend(fitting(bundled, false).into_iter().filter(|it| it.file.path.starts_with("std")));
    }
    let (functions, mut of_functions) = (fitting(bundled, false), said(true));
    of_functions.extend(said(false).into_iter().filter(|_| !functions.is_empty()));
    let steps = [(fitting(own, true), Vec::new()), (own_functions, Vec::new()), (fitting(bundled, true), said(true))];
    let found = steps.into_iter().find(|(definitions, _)| !definitions.is_empty());
    let (definitions, entries) = found.unwrap_or((functions, of_functions));
    (!definitions.is_empty() || !entries.is_empty()).then_some(Meaning::Global(definitions, entries))
}
