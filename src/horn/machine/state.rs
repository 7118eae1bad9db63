//! All that partial evaluation keeps, and the few operations that every part of it uses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::Budget;
use super::calls::{Calls, Context, Progress};
use super::continuation::{Continuation, Task};
use super::fork::Path;
use super::lessons::{Lessons, Site};
use super::options::Options;
use super::specialisation::{Inside, Specialisation};
use super::stuck::Suspicion;
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::eval::Oracle;
use crate::horn::clauses::Program;
use crate::horn::declared::{ArrayDomains, Declared};
use crate::horn::draft::{Draft, SequenceId};
use crate::horn::lower::Operands;
use crate::horn::names::FreshNames;
use crate::horn::terms::{Bindings, Term};
use crate::horn::tree::{Generated, Node, NodeKind, Procedure};
use crate::syntax::ast::{Method, Name};

/// What a node of the tree costs, with the items that it will become.
const STEPS_PER_NODE: u64 = 4;

pub struct Machine<'a> {
    pub program: &'a Program,
    pub oracle: &'a mut dyn Oracle,
    pub method: &'a Method,
    pub is_portable: bool,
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
    /// The nodes that were handed out by number, as steps of a tree.
    pub steps: Vec<Vec<Node>>,
    pub new_atoms: u32,
    pub suspicions: Vec<Suspicion>,
    /// For each place, the first call there that matched no clause.
    pub unmatched: FxHashMap<Span, String>,
    /// For each place in the program, the latest call there of a predicate of the library.
    pub library_calls: FxHashMap<Span, Term>,
    /// An array that the latest goal asked for indices that it does not have, and those indices.
    pub bad_access: Option<(Term, Vec<i64>)>,

    pub lessons: &'a mut Lessons,
    /// This evaluation is outdated, and not worth finishing.
    pub gives_up: bool,
    pub has_copied: bool,
    /// By `SiteId`.
    pub sites: Vec<Site>,
    /// Where less generalisation might avoid the error in hand.
    pub blamed: Option<Site>,
    pub path: Path,
    pub forks: u32,
    pub run_time_steps: u32,
    pub procedures: Vec<Procedure>,
    /// One for each procedure.
    pub specialisations: Vec<Specialisation>,
    pub inside: Option<Inside>,

    /// The term in hand is evaluated elsewhere or many times, so no part of it may be put into a register now.
    pub is_deferring: bool,
    /// What is undefined here only makes a condition false, or stands in a branch, so no step may fail for it.
    pub is_guarded: bool,
    /// It is the argument of a combinator, in which `nodes` means `stat(nodes)`.
    pub is_in_combinator: bool,
    /// Only to see what the search's machine can do.
    pub operands: Operands,
    pub array_domains: ArrayDomains,
    /// Whether the last `store` of each name was of a list.
    pub stores_list: FxHashMap<Name, bool>,
    pub retrieved: FxHashSet<Name>,
    /// A number for each decision variable that has needed one, by its text.
    pub variable_numbers: FxHashMap<String, i64>,

    /// What the unification under way leaves to the solver.
    pub conditions: Vec<Term>,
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
    pub fn new(
        program: &'a Program,
        oracle: &'a mut dyn Oracle,
        method: &'a Method,
        options: Options,
        lessons: &'a mut Lessons,
    ) -> Self {
        let mut draft = Draft::default();
        Machine {
            program,
            oracle,
            method,
            bindings: Bindings::default(),
            budget: Budget::new(options.max_steps),
            is_portable: options.portable,
            calls: Calls::new(program.predicate_count()),
            context: Context { site: program.goal.span, unfolds: lessons.unfolds, ..Context::default() },
            model_names: FxHashMap::default(),
            sequence: draft.new_sequence(),
            draft,
            generated: Vec::new(),
            fresh_names: FreshNames::default(),
            objective: None,
            steps: Vec::new(),
            new_atoms: 0,
            suspicions: Vec::new(),
            unmatched: FxHashMap::default(),
            library_calls: FxHashMap::default(),
            bad_access: None,
            lessons,
            gives_up: false,
            has_copied: false,
            sites: Vec::new(),
            blamed: None,
            path: Path::default(),
            forks: 0,
            run_time_steps: 0,
            procedures: Vec::new(),
            specialisations: Vec::new(),
            inside: None,
            is_deferring: false,
            is_guarded: false,
            is_in_combinator: false,
            operands: Operands::default(),
            array_domains: ArrayDomains::default(),
            stores_list: FxHashMap::default(),
            retrieved: FxHashSet::default(),
            variable_numbers: FxHashMap::default(),
            conditions: Vec::new(),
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

    pub fn declared(&mut self) -> Declared<'_> {
        Declared { oracle: self.oracle, generated: &self.generated, arrays: &mut self.array_domains }
    }

    pub fn progress(&self) -> Progress {
        Progress { forks: self.forks, run_time_steps: self.run_time_steps, tested_fork: self.path.tested_fork }
    }

    /// A step of the goal that is running.
    pub fn node(&self, kind: NodeKind) -> Node {
        Node {
            is_quiet: self.context.is_quiet,
            keeps_first: self.context.keeps_first,
            is_trusted: self.context.trust > 0,
            ..Node::new(kind, self.context.site)
        }
    }

    pub fn emit(&mut self, kind: NodeKind) -> Result<()> {
        self.append(self.node(kind))
    }

    /// Appends a node to the tree.
    pub fn append(&mut self, node: Node) -> Result<()> {
        if let Some(test) = self.test {
            self.test_needs_solver = true;
            return Err(self.node_in_test(&node.kind, test));
        }
        if self.inside.is_some() && matches!(node.kind, NodeKind::Declare(_)) {
            return Err(self.not_in_procedure("a new decision variable cannot be made"));
        }
        self.run_time_steps += u32::from(node.is_dynamic() || matches!(node.kind, NodeKind::Values(_)));
        if node.as_test().is_some() {
            self.path.tested_fork = self.path.fork;
        }
        self.draft.push(self.sequence, node);
        self.spend(STEPS_PER_NODE)
    }
}
