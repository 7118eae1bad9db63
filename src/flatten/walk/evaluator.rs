//! The state of the evaluator: the frames of locals, and the top-level values so far.

use crate::diagnostics::{Diagnostic, Span};
use crate::eval::{Enumeration, Evaluated, FixedFunction, Random};
use crate::flatten::budget::Budget;
use crate::flatten::datum::Datum;
use crate::flatten::goal::Goal;
use crate::flatten::lower::Builder;
use crate::flatten::tracker::Tracker;
use crate::model::ir::{GlobalId, InstanceId, Section, Slot};
use crate::model::tables::{Global, Instance, Tables};
use crate::model::types::Type;
use crate::syntax::ast::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::rc::Rc;

pub struct Evaluator {
    pub tables: Rc<RefCell<Tables>>,
    pub builder: Builder,
    pub tracker: Option<Box<Tracker>>,
    /// How many evaluations are open whose results other parts of the model may share. They have no parts of their own.
    pub(super) shared_depth: u32,
    /// By `GlobalId`; each is evaluated when it is first needed.
    pub globals: Vec<State<Datum>>,
    pub sections: Vec<DeferredSection>,
    /// For each of `sections`, the constraint that it comes from, unless it comes from a declaration.
    pub section_origins: Vec<Option<Span>>,
    pub local_outputs: Vec<LocalOutput>,
    /// Whether a string has been made from a variable that was not fixed.
    pub has_shown_variable: bool,
    /// The results of the calls that are shared.
    pub call_results: FxHashMap<(InstanceId, Vec<Datum>), Datum>,
    /// What `outputJSON` gives, once there is a solution.
    pub solution_json: Option<String>,
    /// Each datum with each annotation that it has been given.
    pub(super) attached: FxHashSet<[Datum; 2]>,
    /// The `NAME_reif` and `NAME_imp` whose bodies are being flattened.
    pub(super) open_variants: Vec<InstanceId>,
    /// Whether the error on its way out is that of a free variable in a context that is not positive.
    pub(super) wants_positive_context: bool,
    pub(super) enums: FxHashMap<Name, State<Rc<Enumeration>>>,
    pub(super) fixed_functions: FxHashMap<InstanceId, Option<FixedFunction>>,
    pub(super) random: Random,
    /// The frames, of which the last starts at `base`.
    pub(super) stack: Vec<Datum>,
    pub(super) base: usize,
    /// Those on the expressions being evaluated.
    pub(super) annotations: Vec<Datum>,
}

#[derive(Clone)]
pub enum State<T> {
    Waiting,
    Started,
    Done(T),
}

/// What a call has sent to a section of the output, with the frame to evaluate it in.
pub struct DeferredSection {
    pub name: String,
    pub section: Section,
    pub frame: Vec<Datum>,
}

/// A declaration of a `let` that is marked `::output`.
pub struct LocalOutput {
    /// The declaration, and then the calls that led to it, innermost first.
    pub path: Vec<(Name, Span)>,
    pub datum: Datum,
    pub ty: Type,
}

impl Evaluator {
    pub fn new(tables: Rc<RefCell<Tables>>) -> Evaluator {
        let random = Random::new(tables.borrow().seed, 0);
        let mut builder = Builder::default();
        builder.budget = Budget::new(tables.borrow().max_steps);
        Evaluator {
            tables,
            builder,
            tracker: None,
            shared_depth: 0,
            globals: Vec::new(),
            sections: Vec::new(),
            section_origins: Vec::new(),
            local_outputs: Vec::new(),
            has_shown_variable: false,
            call_results: FxHashMap::default(),
            solution_json: None,
            attached: FxHashSet::default(),
            open_variants: Vec::new(),
            wants_positive_context: false,
            enums: FxHashMap::default(),
            fixed_functions: FxHashMap::default(),
            random,
            stack: Vec::new(),
            base: 0,
            annotations: Vec::new(),
        }
    }

    pub fn global_declaration(&self, id: GlobalId) -> Evaluated<Rc<Global>> {
        self.tables.borrow().globals[id.0 as usize].clone().ok_or_else(|| unchecked().into())
    }

    #[inline]
    pub fn instance(&self, id: InstanceId) -> Evaluated<Rc<Instance>> {
        self.tables.borrow().instances[id.0 as usize].clone().ok_or_else(|| unchecked().into())
    }

    #[inline]
    pub(super) fn local(&self, slot: Slot) -> &Datum {
        &self.stack[self.base + slot as usize]
    }

    #[inline]
    pub(super) fn set_local(&mut self, slot: Slot, datum: Datum) {
        self.stack[self.base + slot as usize] = datum;
    }

    /// Pays for what a datum that was just made does not share with others.
    pub(super) fn paid(&mut self, datum: Datum) -> Evaluated<Datum> {
        self.builder.budget.allocate::<u8>(datum.own_bytes()).map(|()| datum)
    }

    /// Runs `work` in a new frame whose first slots hold `values`.
    pub fn in_frame<T>(&mut self, slots: u32, values: &[Datum], work: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.stack.len();
        self.stack.extend_from_slice(values);
        self.enter_frame(start, slots, work)
    }

    /// Runs `work` in a frame that begins with what has been pushed since `start`.
    #[inline]
    pub(super) fn enter_frame<T>(&mut self, start: usize, slots: u32, work: impl FnOnce(&mut Self) -> T) -> T {
        self.stack.resize(self.stack.len().max(start + slots as usize), Datum::Absent);
        let outer = std::mem::replace(&mut self.base, start);
        let outcome = work(self);
        self.base = outer;
        self.stack.truncate(start);
        outcome
    }

    /// Runs `work` so that what it posts holds in every solution.
    pub fn in_root<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let guards = std::mem::take(&mut self.builder.guards);
        let context = std::mem::replace(&mut self.builder.context, Goal::POST);
        let outcome = self.sharing(work);
        (self.builder.guards, self.builder.context) = (guards, context);
        outcome
    }

    #[inline]
    pub(super) fn sharing<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.shared_depth += 1;
        let outcome = work(self);
        self.shared_depth -= 1;
        outcome
    }
}

#[cold]
fn unchecked() -> Diagnostic {
    Diagnostic::error(Span::NONE, "this uses a definition that has a type error")
}
