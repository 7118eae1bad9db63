//! Writes an expression of the compiled goal without the names that compilation made up.

use rustc_hash::FxHashMap;

use crate::diagnostics::{Span, check_stack};
use crate::eval::{Oracle, Value};
use crate::flatten::ModelOracle;
use crate::syntax::ast::{Expr, ExprKind, Name};

/// How many names one text may replace by their definitions. Definitions can double in size at each step.
const EXPANSIONS: u32 = 6;
const LONGEST_TEXT: usize = 160;
/// Stands for a value that is not known yet.
const GAP: &str = "…";
const LARGEST_CACHE: usize = 1 << 16;

/// What a generated name stands for.
pub enum Meaning {
    /// A value that is known once the search has got there, and how it was found, if that is worth showing.
    Read(Option<Expr>),
    Alias(Expr),
    /// A variable of the goal's own, by the name that it has in its clause.
    Local(Name),
}

pub struct Wording<'a> {
    pub oracle: ModelOracle<'a>,
    pub meanings: FxHashMap<Name, Meaning>,
    /// Texts with their arithmetic done, by the text before.
    simplified: FxHashMap<String, String>,
}

struct Substitution<'a> {
    value_of: &'a dyn Fn(Name) -> Option<i64>,
    expansions: u32,
    has_values: bool,
    /// Something in the result is not MiniZinc.
    has_gaps: bool,
}

impl<'a> Wording<'a> {
    pub fn new(oracle: ModelOracle<'a>, meanings: FxHashMap<Name, Meaning>) -> Self {
        Wording { oracle, meanings, simplified: FxHashMap::default() }
    }

    /// A read becomes its value if `value_of` knows it, and otherwise what it reads.
    pub fn text(&mut self, expr: &Expr, value_of: &dyn Fn(Name) -> Option<i64>) -> String {
        let mut substitution = Substitution { value_of, expansions: EXPANSIONS, has_values: false, has_gaps: false };
        let mut expr = expr.clone();
        self.substitute(&mut expr, &mut substitution);
        let text = expr.to_string();
        if !substitution.has_values || substitution.has_gaps {
            return shortened(text, LONGEST_TEXT);
        }
        if let Some(known) = self.simplified.get(&text) {
            return known.clone();
        }
        self.simplify_parts(&mut expr);
        if self.simplified.len() >= LARGEST_CACHE {
            self.simplified.clear();
        }
        self.simplified.entry(text).or_insert(shortened(expr.to_string(), LONGEST_TEXT)).clone()
    }

    fn substitute(&self, expr: &mut Expr, substitution: &mut Substitution<'_>) {
        let ExprKind::Identifier(name) = expr.kind else {
            if check_stack(Span::NONE).is_ok() {
                expr.for_each_child_mut(&mut |child| self.substitute(child, substitution));
            }
            return abridge_open_choice(expr);
        };
        let Some(meaning) = self.meanings.get(&name) else { return };
        match meaning {
            Meaning::Read(_) if let Some(value) = (substitution.value_of)(name) => {
                expr.kind = ExprKind::Int(value);
                substitution.has_values = true;
            }
            Meaning::Read(Some(definition)) | Meaning::Alias(definition) if substitution.expansions > 0 => {
                substitution.expansions -= 1;
                substitution.has_gaps |= matches!(meaning, Meaning::Read(_));
                *expr = definition.clone();
                self.substitute(expr, substitution);
            }
            Meaning::Local(own_name) => expr.kind = ExprKind::LogicalVariable(*own_name),
            _ => {
                expr.kind = ExprKind::LogicalVariable(Name::new(GAP));
                substitution.has_gaps = true;
            }
        }
    }

    /// Evaluates what is fixed inside `expr`. The whole stays, since `5 > 3` tells more than `true`.
    fn simplify_parts(&mut self, expr: &mut Expr) {
        // Under a binder, a name may not mean what the model declares.
        if matches!(expr.kind, ExprKind::Comprehension(_) | ExprKind::Let(_)) || check_stack(Span::NONE).is_err() {
            return;
        }
        expr.for_each_child_mut(&mut |part| match self.value(part) {
            Some(value) => *part = value.to_expr(part.span),
            None => self.simplify_parts(part),
        });
        if let ExprKind::Access(access) = &expr.kind
            && let (ExprKind::Array(members), [Expr { kind: ExprKind::Int(index @ 1..), .. }]) =
                (&access.array.kind, &access.indices[..])
            && let Some(member) = members.get(*index as usize - 1)
        {
            *expr = member.clone();
        }
    }

    fn value(&mut self, expr: &Expr) -> Option<Value> {
        let mut mentions_local = false;
        expr.for_each_descendant(|inner| mentions_local |= matches!(inner.kind, ExprKind::LogicalVariable(_)));
        if mentions_local || matches!(expr.kind, ExprKind::Int(_) | ExprKind::Identifier(_)) {
            return None;
        }
        self.oracle.type_of(expr).ok().filter(|summary| summary.is_fixed && summary.dimensions == 0)?;
        self.oracle.value(expr).ok()
    }
}

/// Of a list from which the search has yet to pick a member, keeps the ends: `[a, …, z][…]`.
fn abridge_open_choice(expr: &mut Expr) {
    if let ExprKind::Access(access) = &expr.kind
        && let [gap @ Expr { kind: ExprKind::LogicalVariable(name), .. }] = &access.indices[..]
        && *name == GAP
        && let ExprKind::Array(members) = &access.array.kind
        && let [first, _, _, .., last] = &members[..]
    {
        let ends = Expr::array(vec![first.clone(), gap.clone(), last.clone()], access.array.span);
        *expr = Expr::access(ends, vec![gap.clone()], expr.span);
    }
}

/// One line of at most `length` characters.
pub fn shortened(text: String, length: usize) -> String {
    let mut text = if text.contains(char::is_control) { text.replace(char::is_control, " ") } else { text };
    if text.chars().count() > length {
        text = text.chars().take(length - 1).chain(['…']).collect();
    }
    text
}
