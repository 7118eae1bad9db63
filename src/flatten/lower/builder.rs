//! The flat model under construction: its variables, their domains, and the tables of common subexpressions.

use crate::diagnostics::Diagnostic;
use crate::flat::{
    Atom, Body, Comparison, Constraint, FlatModel, FloatBody, Function, Literal, Operand, Role, VarId, Variable,
};
use crate::flatten::budget::Budget;
use crate::flatten::datum::Datum;
use crate::flatten::float_sum::FloatSum;
use crate::flatten::goal::Goal;
use crate::flatten::sum::Sum;
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};
use clpzinc_solver_core::floats;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use std::sync::Arc;

pub struct Builder {
    pub model: FlatModel,
    pub budget: Budget,
    /// Whether the model has been found to have no solution.
    pub has_failed: bool,
    /// Whether a global constraint of the bundled solver is to be replaced by its definition.
    pub decomposes_globals: bool,
    pub warnings: Vec<Diagnostic>,
    /// Pairs of variables that are equal in every solution.
    pub aliases: Vec<(VarId, VarId)>,
    /// What is posted holds only if all of these do.
    pub guards: Vec<Literal>,
    /// The goal of the nearest Boolean expression.
    pub context: Goal,
    /// What the partial functions under the open Boolean expressions need in order to be defined.
    pub(super) conditions: Vec<Literal>,
    pub(super) shared: Shared,
}

/// What has been defined already.
#[derive(Default)]
pub(super) struct Shared {
    /// By a hash of the constraint, which is kept only in the model.
    pub linears: FxHashMap<u64, LinearDefinition>,
    pub disjunctions: FxHashMap<Box<[Literal]>, (Literal, Directions)>,
    pub equivalences: FxHashMap<[Literal; 2], Literal>,
    pub memberships: FxHashMap<(VarId, IntSet), Literal>,
    pub booleans: FxHashMap<Atom, VarId>,
    pub sums: FxHashMap<Sum, VarId>,
    pub functions: FxHashMap<(Function, Box<[Operand]>), VarId>,
    pub float_sums: FxHashMap<FloatSum, VarId>,
    pub float_relations: FxHashMap<(FloatSum, floats::Relation), (Literal, Directions)>,
    /// By a fingerprint of the definition.
    pub float_functions: FxHashMap<u128, VarId>,
    /// The stand-in for a variable that is kept within a set.
    pub confined: FxHashMap<(VarId, IntSet), VarId>,
    pub arrays: FxHashSet<Arc<[Operand]>>,
    /// By the address of the elements, which the entry keeps alive.
    pub tables: FxHashMap<*const Vec<Datum>, (Rc<Vec<Datum>>, Table)>,
    /// By the address of the array, the index and the first index.
    pub elements: FxHashMap<(*const Operand, VarId, i64), VarId>,
}

/// The operands of an element constraint, and all the values that they may take.
#[derive(Clone)]
pub(super) struct Table {
    pub operands: Arc<[Operand]>,
    pub values: IntSet,
}

#[derive(Clone, Copy)]
pub(super) struct LinearDefinition {
    pub literal: Literal,
    pub constraint: u32,
    pub directions: Directions,
}

/// Which halves of `literal <-> formula` are in the model, or are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Directions {
    pub forward: bool,
    pub backward: bool,
}

impl Default for Builder {
    fn default() -> Builder {
        Builder {
            model: FlatModel::default(),
            budget: Budget::new(None),
            has_failed: false,
            decomposes_globals: false,
            warnings: Vec::new(),
            aliases: Vec::new(),
            guards: Vec::new(),
            context: Goal::POST,
            conditions: Vec::new(),
            shared: Shared::default(),
        }
    }
}

impl Builder {
    /// A new introduced variable. An empty domain fails the model.
    pub fn new_int(&mut self, mut domain: IntSet) -> VarId {
        if domain.is_empty() {
            self.has_failed = true;
            domain = IntSet::singleton(0);
        }
        self.budget.keep(size_of::<Variable>() + size_of_val(domain.ranges()));
        self.model.add_variable(Variable { domain, is_bool: false, is_float: false, role: Role::Introduced })
    }

    pub fn new_bool(&mut self) -> VarId {
        self.budget.keep(size_of::<Variable>());
        self.model.add_variable(Variable {
            domain: IntSet::range(0, 1),
            is_bool: true,
            is_float: false,
            role: Role::Introduced,
        })
    }

    pub fn new_literal(&mut self) -> Literal {
        Literal::is_true(self.new_bool())
    }

    #[inline]
    pub fn domain(&self, var: VarId) -> &IntSet {
        &self.model.variable(var).domain
    }

    #[inline]
    pub fn value(&self, var: VarId) -> Option<i64> {
        self.domain(var).single()
    }

    /// The datum as a fixed one, if the domains fix it.
    pub fn settled(&self, datum: &Datum) -> Option<Datum> {
        datum.settled(&|var| self.value(var), &|atom| match self.refreshed(Literal::Atom(atom)) {
            Literal::Const(value) => Some(value),
            Literal::Atom(_) => None,
        })
    }

    /// Narrows a domain in every solution.
    pub fn restrict(&mut self, var: VarId, allowed: &IntSet) {
        let narrowed = self.domain(var).intersect(allowed);
        if narrowed.is_empty() {
            self.has_failed = true;
        } else {
            self.model.variables[var.index()].domain = narrowed;
        }
    }

    /// Adds a constraint that holds whatever the guards are.
    pub fn define(&mut self, body: Body) {
        self.add(body.into());
    }

    pub fn add_guarded(&mut self, body: Body) {
        self.add(Constraint { guards: self.guards.as_slice().into(), body });
    }

    #[inline]
    pub(super) fn add(&mut self, constraint: Constraint) {
        let operands = match &constraint.body {
            Body::Clause(literals) | Body::Xor(literals) => size_of_val(&**literals),
            Body::Linear { terms, .. } => size_of_val(&**terms),
            Body::Member { set, .. } => size_of_val(set.ranges()),
            Body::Function { arguments, .. } => size_of_val(&**arguments),
            Body::Float(body) => match &**body {
                FloatBody::Linear { terms, .. } => size_of::<FloatBody>() + size_of_val(&terms[..]),
                _ => size_of::<FloatBody>(),
            },
            // The array is shared, and the arguments were paid for as they were made.
            Body::Element { .. } | Body::Global(_) => 0,
        };
        self.budget.keep(size_of::<Constraint>() + size_of_val(&*constraint.guards) + operands);
        self.model.constraints.push(constraint);
    }

    /// The literal for a comparison, which is constant if the domain decides it.
    #[inline]
    pub fn atom(&self, var: VarId, comparison: Comparison, value: i64) -> Literal {
        let variable = self.model.variable(var);
        let (low, high) = variable.domain.bounds();
        let atom = Atom { var, comparison, value };
        let is_open = match comparison {
            Comparison::Le => low <= value && value < high,
            Comparison::Ge => low < value && value <= high,
            Comparison::Eq | Comparison::Ne => low < high && variable.domain.contains(value),
        };
        match is_open {
            false => Literal::Const(atom.holds_for(low)),
            true if !variable.is_bool => Literal::Atom(atom),
            true if atom.holds_for(1) => Literal::is_true(var),
            true => !Literal::is_true(var),
        }
    }

    /// The literal in the light of what has been learnt about its variable since it was made.
    #[inline]
    pub fn refreshed(&self, literal: Literal) -> Literal {
        match literal {
            Literal::Atom(atom) => self.atom(atom.var, atom.comparison, atom.value),
            constant => constant,
        }
    }

    /// Makes the literal hold whenever the guards do.
    #[inline]
    pub fn enforce(&mut self, literal: Literal) {
        match self.refreshed(literal) {
            Literal::Const(true) => {}
            Literal::Const(false) if self.guards.is_empty() => self.has_failed = true,
            Literal::Const(false) => self.add_guarded(Body::Clause(Box::default())),
            // It is open, so other values remain.
            Literal::Atom(Atom { var, comparison: Comparison::Ne, value }) if self.guards.is_empty() => {
                self.model.variables[var.index()].domain.remove(value);
            }
            Literal::Atom(atom) if self.guards.is_empty() => self.restrict(atom.var, &values_of(atom)),
            literal => self.add_guarded(Body::Clause(Box::new([literal]))),
        }
    }
}

/// The values that make an atom true.
pub(super) fn values_of(atom: Atom) -> IntSet {
    match atom.comparison {
        Comparison::Eq => IntSet::singleton(atom.value),
        Comparison::Ne => IntSet::singleton(atom.value).complement(),
        Comparison::Le => IntSet::range(NEG_INFINITY, atom.value),
        Comparison::Ge => IntSet::range(atom.value, INFINITY),
    }
}

/// The literal if `sign` is true, and otherwise its negation.
#[inline]
pub(super) fn signed(literal: Literal, sign: bool) -> Literal {
    if sign { literal } else { !literal }
}
