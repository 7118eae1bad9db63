//! All that partial evaluation keeps, and the few operations that every part of it uses.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::calls::{Calls, Context};
use super::continuation::{Continuation, Task};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::eval::{Oracle, Ordinal};
use crate::horn::clauses::Program;
use crate::horn::draft::{Draft, SequenceId};
use crate::horn::names::FreshNames;
use crate::horn::terms::{Bindings, GeneratedId, Term};
use crate::horn::tree::{Generated, Node, NodeKind, Read};
use crate::int_set::IntSet;
use crate::syntax::ast::{Method, Name};

/// What a node of the tree costs, with the items that it will become.
const STEPS_PER_NODE: u64 = 4;

pub struct Machine<'a> {
    pub program: &'a Program,
    pub oracle: &'a mut dyn Oracle,
    pub method: &'a Method,
    pub bindings: Bindings,
    pub budget: Budget,
    pub calls: Calls,
    /// Of the goal that is running.
    pub context: Context,
    /// The terms of the model's names that have been used.
    pub model_names: FxHashMap<Name, Term>,

    pub draft: Draft,
    /// Where the next node goes.
    pub sequence: SequenceId,
    pub generated: Vec<Generated>,
    pub fresh_names: FreshNames,
    pub objective: Option<(Term, Span)>,
    /// The nodes that `and_or_tree/2` handed out by number.
    pub steps: Vec<Node>,
    /// For each identifier of `store/2`, the length of the list that it last stored, if that was a list.
    pub stored_lengths: FxHashMap<Name, Option<usize>>,
    pub search_variables: u32,
    pub new_atoms: u32,
    /// Failures that are more likely slips than meant, one for each place.
    pub suspicions: Vec<Diagnostic>,
    /// An array that the latest goal asked for indices that it does not have, and those indices.
    pub bad_access: Option<(Term, Vec<i64>)>,
    /// By target, as the program wrote them.
    pub reads: FxHashMap<GeneratedId, Rc<Read>>,
    /// The branches of an `if` expression with an open condition are being evaluated.
    pub is_in_open_branch: bool,
    /// A strategy reads one variable many times in a row.
    pub last_subject: Option<(Term, IntSet, Ordinal)>,

    /// What the unification under way leaves to the solver.
    pub equations: Vec<(Term, Term)>,
    /// What it must try again once more variables are bound, and whether the sides were whole arguments.
    pub postponed: Vec<(Term, Term, bool)>,
    /// The compile-time test that is running, in which no node may be made.
    pub test: Option<&'static str>,
    /// A test ended with an error because it tried to make a node.
    pub test_needs_solver: bool,
    /// Under `matches/1`: whether a mismatch so far depended on a value read at run time.
    pub match_is_uncertain: Option<bool>,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, oracle: &'a mut dyn Oracle, method: &'a Method, max_steps: Option<u64>) -> Self {
        let mut draft = Draft::default();
        Machine {
            program,
            oracle,
            method,
            bindings: Bindings::default(),
            budget: Budget::new(max_steps),
            calls: Calls::new(program.predicate_count()),
            context: Context { call: None, site: program.goal.span, is_quiet: false },
            model_names: FxHashMap::default(),
            sequence: draft.new_sequence(),
            draft,
            generated: Vec::new(),
            fresh_names: FreshNames::default(),
            objective: None,
            steps: Vec::new(),
            stored_lengths: FxHashMap::default(),
            search_variables: 0,
            new_atoms: 0,
            suspicions: Vec::new(),
            bad_access: None,
            reads: FxHashMap::default(),
            is_in_open_branch: false,
            last_subject: None,
            equations: Vec::new(),
            postponed: Vec::new(),
            test: None,
            test_needs_solver: false,
            match_is_uncertain: None,
        }
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<()> {
        if self.budget.spend(steps) { Ok(()) } else { Err(self.out_of_steps()) }
    }

    pub fn follow(&self, term: &Term) -> Term {
        self.bindings.follow(term).clone()
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.context.site, message)
    }

    /// Runs `goal` before `rest`.
    pub fn then(&self, goal: Term, rest: Continuation) -> Continuation {
        rest.after(Task::Goal(goal, self.context), self.bindings.next_variable())
    }

    /// Appends a node to the tree.
    pub fn emit(&mut self, kind: NodeKind) -> Result<()> {
        if let Some(test) = self.test {
            self.test_needs_solver = true;
            return Err(self.node_in_test(&kind, test));
        }
        self.draft.push(self.sequence, Node { kind, span: self.context.site, is_quiet: self.context.is_quiet });
        self.spend(STEPS_PER_NODE)
    }
}
