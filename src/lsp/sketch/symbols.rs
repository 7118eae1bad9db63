//! What each statement declares.

use super::statements::Statement;
use super::tokens::{Run, Tokens};
use crate::syntax::LexemeKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Parameter,
    Variable,
    Enum,
    /// A member or a constructor of an enum. Any name in the sets of an assignment may be one.
    Case,
    Alias,
    /// A function, predicate, test or annotation.
    Function,
    Clause,
    // These declare no name.
    Assignment,
    Constraint,
    Solve,
    Output,
    Goal,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub kind: SymbolKind,
    /// The token of its name, or else its first.
    pub name: usize,
    /// All that comes before its annotations and its value or body.
    pub head: Run,
    pub statement: Run,
}

impl Symbol {
    /// What follows the `=`.
    pub fn value(&self, tokens: &Tokens) -> Option<Run> {
        tokens.find(self.head.end..self.statement.end, &["="]).map(|equal| equal + 1..self.statement.end)
    }

    /// Whether a call with so many arguments fits, given the parameters that have defaults.
    pub fn takes(&self, tokens: &Tokens, arguments: usize) -> bool {
        let Some(arity) = tokens.arity(self.name) else { return true };
        if self.kind != SymbolKind::Function || arity == 0 {
            return arguments == arity;
        }
        let parameters = tokens.split(tokens.inside(self.name + 1, self.head.end), &[","]);
        let defaults = parameters.into_iter().filter_map(|parameter| tokens.find(parameter, &["="])).count();
        (arity - defaults..=arity).contains(&arguments)
    }
}

pub fn symbols(tokens: &Tokens, statement: &Statement) -> Vec<Symbol> {
    let Some((kind, name)) = subject(tokens, statement).filter(|(_, name)| statement.tokens.contains(name)) else {
        return Vec::new();
    };
    let run = statement.tokens.clone();
    let head_end = match kind {
        SymbolKind::Function | SymbolKind::Clause if tokens.text(name + 1) == "(" => {
            tokens.partner(name + 1).map_or(run.end, |close| close + 1)
        }
        _ => name + 1,
    };
    let mut symbols = vec![Symbol { kind, name, head: run.start..head_end, statement: run.clone() }];
    if let (SymbolKind::Enum | SymbolKind::Assignment, Some(value)) = (kind, symbols[0].value(tokens)) {
        let case = |name| Symbol { kind: SymbolKind::Case, name, head: name..name + 1, statement: run.clone() };
        symbols.extend(cases(tokens, value).into_iter().map(case));
    }
    symbols
}

fn subject(tokens: &Tokens, statement: &Statement) -> Option<(SymbolKind, usize)> {
    let first = statement.tokens.start;
    let named = |kind, name| (tokens.kind(name) == LexemeKind::Name).then_some((kind, name));
    match tokens.text(first) {
        ":-" => Some((SymbolKind::Goal, first)),
        _ if statement.is_clausal => Some((SymbolKind::Clause, first)),
        "include" => None,
        "constraint" => Some((SymbolKind::Constraint, first)),
        "solve" => Some((SymbolKind::Solve, first)),
        "output" => Some((SymbolKind::Output, first)),
        "enum" => named(SymbolKind::Enum, first + 1),
        "type" => named(SymbolKind::Alias, first + 1),
        "predicate" | "test" | "annotation" => named(SymbolKind::Function, first + 1),
        _ if tokens.text(first + 1) == "=" => named(SymbolKind::Assignment, first),
        keyword => {
            let colon = tokens.find(statement.tokens.clone(), &[":"])?;
            let kind = if keyword == "function" || tokens.text(colon + 2) == "(" {
                SymbolKind::Function
            } else if (first..colon).any(|token| tokens.text(token) == "var") {
                SymbolKind::Variable
            } else {
                SymbolKind::Parameter
            };
            named(kind, colon + 1)
        }
    }
}

/// The names that `{A, B} ++ C(S)` defines.
fn cases(tokens: &Tokens, value: Run) -> Vec<usize> {
    let mut names = Vec::new();
    for part in tokens.split(value, &["++"]) {
        if matches!(tokens.text(part.start), "{" | "[") {
            let members = tokens.split(tokens.inside(part.start, part.end), &[","]);
            names.extend(members.into_iter().filter(|member| member.len() == 1).map(|member| member.start));
        } else if tokens.text(part.start + 1) == "(" && !matches!(tokens.text(part.start), "_" | "anon_enum") {
            names.push(part.start);
        }
    }
    names.retain(|&name| tokens.kind(name) == LexemeKind::Name);
    names
}
