//! The local names that are in scope at a place in a statement.

use rustc_hash::FxHashSet;

use super::statements::Statement;
use super::tokens::{Run, Tokens};
use crate::syntax::{Bracket, LexemeKind};

#[derive(Clone, Debug)]
pub struct Local {
    /// The token that declares it, which for a logical variable is its first mention.
    pub name: usize,
    pub binding: Binding,
}

#[derive(Clone, Debug)]
pub enum Binding {
    /// `type: name = value`, as a parameter or in a `let`.
    Declaration(Run),
    /// `in source` or `= value`, without any `where`.
    Generator(Run),
    LogicalVariable,
}

/// Outermost first, so that a later one hides an earlier one. A name is in scope on its own declaration too.
pub fn locals_at(tokens: &Tokens, statement: &Statement, place: usize) -> Vec<Local> {
    let mut finder = Finder { tokens, place, locals: Vec::new() };
    if statement.is_clausal {
        finder.logical_variables(statement.tokens.clone());
    } else {
        finder.parameters(statement.tokens.clone());
    }
    let mut group = Some(statement.tokens.clone());
    while let Some(run) = group {
        group = finder.enter(run);
    }
    finder.locals
}

struct Finder<'a> {
    tokens: &'a Tokens,
    place: usize,
    locals: Vec<Local>,
}

impl Finder<'_> {
    /// A cursor at the end of a run is still in it.
    fn is_in(&self, run: &Run) -> bool {
        (run.start..=run.end).contains(&self.place)
    }

    fn logical_variables(&mut self, clause: Run) {
        let mut seen = FxHashSet::from_iter(["_"]);
        let tokens = self.tokens;
        let names = clause.filter(|&token| tokens.is_capitalised(token) && seen.insert(tokens.text(token)));
        self.locals.extend(names.map(|name| Local { name, binding: Binding::LogicalVariable }));
    }

    fn parameters(&mut self, item: Run) {
        let tokens = self.tokens;
        let name = match tokens.text(item.start) {
            "predicate" | "test" | "annotation" => Some(item.start + 1),
            "constraint" | "solve" | "output" => None,
            _ => tokens.find(item.clone(), &[":", "="]).filter(|&it| tokens.text(it) == ":").map(|colon| colon + 1),
        };
        if let Some(name) = name.filter(|&name| tokens.text(name + 1) == "(") {
            let parameters = tokens.inside(name + 1, item.end);
            let captured = parameters.end + 1..parameters.end + 4;
            self.declarations(parameters);
            if tokens.text(captured.start) == "ann" {
                self.declarations(captured);
            }
        }
    }

    /// Adds what the outermost tokens of a run bind at the place, and gives the inside of the bracket that holds it.
    fn enter(&mut self, run: Run) -> Option<Run> {
        let tokens = self.tokens;
        // A `let` reaches to the end of the expression that it stands in.
        let outer_count = self.locals.len();
        for token in tokens.outermost(run.start..run.end.min(self.place)) {
            let LexemeKind::Open(bracket) = tokens.kind(token) else {
                if [",", ";", "|", "where", "then", "elseif", "else"].contains(&tokens.text(token)) {
                    self.locals.truncate(outer_count);
                }
                continue;
            };
            let inside = tokens.inside(token, run.end);
            let is_here = self.is_in(&inside);
            match (bracket, tokens.text_before(token)) {
                (Bracket::Curly, "let") => self.declarations(inside.clone()),
                (Bracket::Square, "array") => self.generators(inside.clone(), !is_here),
                (Bracket::Square | Bracket::Curly, _) if is_here => {
                    if let Some(bar) = tokens.find(inside.clone(), &["|"]) {
                        self.generators(bar + 1..inside.end, self.place <= bar);
                    }
                }
                (Bracket::Round, _) if self.holds_generators(token, &inside) => {
                    let is_in_body = !is_here && self.is_in(&tokens.inside(inside.end + 1, run.end));
                    if is_here || is_in_body {
                        self.generators(inside.clone(), is_in_body);
                    }
                }
                _ => {}
            }
            if is_here {
                return Some(inside);
            }
        }
        None
    }

    /// Whether a parenthesis is the first of `forall(...)(...)`, or is on its way to being so.
    fn holds_generators(&self, open: usize, inside: &Run) -> bool {
        let tokens = self.tokens;
        let is_call = tokens.kind(open.wrapping_sub(1)) == LexemeKind::Name;
        let has_body = tokens.partner(open).is_some_and(|close| tokens.text(close + 1) == "(");
        let is_unfinished = || tokens.partner(open).is_none() || tokens.find(inside.clone(), &["where"]).is_some();
        is_call && (has_body || (self.is_in(inside) && is_unfinished()))
    }

    fn declarations(&mut self, list: Run) {
        let tokens = self.tokens;
        for item in tokens.split(list, &[",", ";"]) {
            let Some(colon) = tokens.find(item.clone(), &[":"]) else { continue };
            let name = colon + 1;
            if tokens.kind(name) == LexemeKind::Name && (self.place > item.end || self.place == name) {
                self.locals.push(Local { name, binding: Binding::Declaration(item) });
            }
        }
    }

    /// The body sees them all, and a generator those to its left.
    fn generators(&mut self, list: Run, is_in_body: bool) {
        let tokens = self.tokens;
        let mut names = Vec::new();
        for part in tokens.split(list, &[","]) {
            if part.is_empty() || tokens.kind(part.start) != LexemeKind::Name {
                names.clear();
                continue;
            }
            names.push(part.start);
            if part.len() > 1 {
                let source = part.start + 1..tokens.find(part.clone(), &["where"]).unwrap_or(part.end);
                let binds = matches!(tokens.text(source.start), "in" | "∈" | "=");
                let is_seen = |&name: &usize| binds && (is_in_body || self.place > source.end || self.place == name);
                let local = |name| Local { name, binding: Binding::Generator(source.clone()) };
                self.locals.extend(names.drain(..).filter(is_seen).map(local));
            }
        }
    }
}
