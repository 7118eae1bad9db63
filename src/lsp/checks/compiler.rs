//! Runs the stages of `clpzinc check`, and keeps what they find.

use std::cell::RefCell;
use std::sync::Arc;

use crate::diagnostics::{Diagnostic, SourceMap, with_tracer};
use crate::model::load::{Inputs, Program};
use crate::pipeline::Session;
use crate::syntax::ast::{Clause, ItemKind, Name};

pub struct Findings {
    pub sources: SourceMap,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the files were read, and proved to leave no decision variable open.
    pub lacks_model: bool,
}

impl Findings {
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// Evaluates nothing.
    Types,
    /// With a model and all its data, compiles the goal too.
    Goal,
}

pub fn check(inputs: &Inputs, depth: Depth) -> Findings {
    let warnings = RefCell::new(Vec::new());
    let on_warning = |warning: &Diagnostic, _: &SourceMap| warnings.borrow_mut().push(warning.clone());
    let mut session = Session {
        has_refuted: Default::default(),
        sources: SourceMap::default(),
        max_steps: None,
        keeps_tree: false,
        seed: 0,
        allows_reassignment: false,
        on_warning: &on_warning,
    };
    let mut lacks_model = false;
    // Standard output belongs to the protocol.
    let outcome = with_tracer(Some(Arc::new(|_| {})), || {
        let mut program = session.load(inputs)?;
        lacks_model = !program.items.iter().any(|item| match &item.kind {
            ItemKind::Declaration(declaration) => declaration.type_inst.is_variable() && declaration.value.is_none(),
            ItemKind::TypeAlias(alias) => alias.type_inst.is_variable(),
            _ => false,
        });
        if depth == Depth::Types || lacks_model {
            make_goal_a_clause(&mut program);
        }
        session.check(program, false)
    });
    let sources = session.sources;
    let diagnostics = outcome.err().into_iter().chain(warnings.take()).flat_map(Diagnostic::into_each).collect();
    Findings { sources, diagnostics, lacks_model }
}

/// The body of a clause is checked for unknown predicates, and is not run.
fn make_goal_a_clause(program: &mut Program) {
    if let Some(goal) = program.goal.take() {
        program.clauses.push(Clause {
            name: Name::new(":-"),
            arguments: Vec::new(),
            body: Some(goal.body),
            span: goal.span,
        });
    }
}
