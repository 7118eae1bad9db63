//! The predicates of the program and of the library, and which of them a name means.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::branches::{Branch, set_aside};
use super::index::{FirstArgumentIndex, Glance};
use super::structures::Structures;
use super::template::{Closure, Template};
use super::translate::{Surroundings, Translator};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::eval::{Oracle, Origin};
use crate::horn::terms::functions::is_own_function;
use crate::horn::terms::{BranchId, ClosureId, Scope, Term};
use crate::syntax::ast::{self, ExprKind, Method, Name};

/// The parts of a loaded program that are not MiniZinc.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub clauses: &'a [ast::Clause],
    pub library_clauses: &'a [ast::Clause],
    pub goal: Option<&'a ast::Goal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PredicateId(pub u32);

pub struct Predicate {
    pub name: Name,
    pub arity: usize,
    pub scope: Scope,
    pub clauses: Vec<Clause>,
    /// For each argument, whether every clause has a list or a number there.
    pub takes_value: Vec<bool>,
    /// The same for a list alone.
    pub takes_list: Vec<bool>,
    /// The library's `compact_NAME`, which has the same solutions and choices but leaves more to the search.
    pub compact: Option<PredicateId>,
    index: FirstArgumentIndex,
}

/// The goal is a clause without a head.
pub struct Clause {
    pub head: Vec<Template>,
    pub body: Template,
    /// What a call runs: the body with its branches set aside.
    pub lazy_body: Template,
    pub slots: usize,
    pub span: Span,
}

pub struct Program {
    predicates: Vec<Predicate>,
    by_signature: FxHashMap<(Name, usize, Scope), PredicateId>,
    /// The names in the library's `exports/1` facts. Its other predicates are its own business.
    exported: FxHashSet<Name>,
    structures: Structures,
    closures: Vec<Rc<Closure>>,
    branches: Vec<Branch>,
    pub goal: Clause,
    /// The objective of the solve item, as a body.
    pub objective: Option<Clause>,
}

struct Names<'a> {
    oracle: &'a dyn Oracle,
    signatures: &'a FxHashSet<(Name, usize, Scope)>,
    structures: &'a Structures,
    scope: Scope,
}

impl Surroundings for Names<'_> {
    fn is_model_name(&self, name: Name) -> bool {
        self.oracle.declaration(name) == Some(Origin::Model)
    }

    fn has_clauses(&self, name: Name, arity: usize) -> bool {
        self.signatures.contains(&(name, arity, self.scope))
    }

    fn is_function(&self, name: Name, arity: usize) -> bool {
        !self.has_clauses(name, arity) && is_function(self.oracle, self.structures, name, arity, self.scope)
    }
}

fn is_function(oracle: &dyn Oracle, structures: &Structures, name: Name, arity: usize, scope: Scope) -> bool {
    match scope {
        // A fixed list, so that no function of a model or of a later prelude can capture one of its structures.
        Scope::Library => is_own_function(&name, arity) || (arity > 0 && LIBRARY_FUNCTIONS.contains(&name.as_str())),
        Scope::Program if name == "dom_nth" && arity == 2 => true,
        Scope::Program if is_own_function(&name, arity) && oracle.function(name, arity).is_none() => {
            !structures.is_pattern(name, arity)
        }
        Scope::Program => arity > 0 && oracle.function(name, arity).is_some() && !oracle.yields_goal(name, arity),
    }
}

const LIBRARY_FUNCTIONS: &[&str] = &[
    "arg_max", "arg_min", "card", "dom", "exists", "forall", "lb", "length", "max", "min", "pow", "reverse", "sort_by",
    "sum", "ub",
];

impl Program {
    pub fn new(sources: Sources<'_>, method: &Method, oracle: &dyn Oracle) -> Result<Program> {
        let (exports, library): (Vec<_>, Vec<_>) = sources.library_clauses.iter().partition(|it| it.name == "exports");
        let mut exported = FxHashSet::default();
        for list in exports.iter().flat_map(|fact| &fact.arguments) {
            list.for_each_descendant(|expr| {
                if let ExprKind::Identifier(name) = expr.kind {
                    exported.insert(name);
                }
            });
        }
        let scoped = || {
            let own = sources.clauses.iter().map(|clause| (clause, Scope::Program));
            own.chain(library.iter().map(|&clause| (clause, Scope::Library)))
        };
        let signatures = scoped().map(|(clause, scope)| (clause.name, clause.arguments.len(), scope)).collect();
        let structures = Structures::of(sources.clauses, sources.goal);
        let (mut closures, mut branches) = (Vec::new(), Vec::new());
        let mut translate = |head: &[ast::Expr], body: Option<&ast::Expr>, scope, span| -> Result<Clause> {
            let names = Names { oracle, signatures: &signatures, structures: &structures, scope };
            let mut translator = Translator::new(&names, &mut closures, scope);
            let head: Vec<Template> = head.iter().map(|argument| translator.term(argument)).collect::<Result<_>>()?;
            let body = body.map_or(Ok(Template::Constant(Term::Bool(true))), |body| translator.goal(body))?;
            let slots = translator.slot_count();
            Ok(Clause { lazy_body: set_aside(&head, &body, slots, &mut branches)?, head, body, slots, span })
        };

        let (mut predicates, mut by_signature, mut errors) = (Vec::new(), FxHashMap::default(), Vec::new());
        for (source, scope) in scoped() {
            let (name, arity) = (source.name, source.arguments.len());
            let PredicateId(number) = *by_signature.entry((name, arity, scope)).or_insert_with(|| {
                let (clauses, index) = Default::default();
                let (takes_value, takes_list) = (vec![true; arity], vec![true; arity]);
                predicates.push(Predicate {
                    name,
                    arity,
                    scope,
                    clauses,
                    takes_value,
                    takes_list,
                    compact: None,
                    index,
                });
                PredicateId(predicates.len() as u32 - 1)
            });
            match translate(&source.arguments, source.body.as_ref(), scope, source.span) {
                Ok(clause) => predicates[number as usize].add(clause),
                Err(error) => errors.push(error),
            }
        }
        for (&(name, arity, _), &compact) in by_signature.iter().filter(|((.., scope), _)| *scope == Scope::Library) {
            let plain = name.strip_prefix("compact_").map(Name::new);
            if let Some((name, &PredicateId(plain))) =
                plain.and_then(|it| Some((it, by_signature.get(&(it, arity, Scope::Library))?)))
            {
                predicates[plain as usize].compact = Some(compact);
                predicates[compact.0 as usize].name = name;
            }
        }
        let goal_span = sources.goal.map_or(Span::NONE, |goal| goal.body.span);
        let goal = translate(&[], sources.goal.map(|goal| &goal.body), Scope::Program, goal_span);
        let objective = match method {
            Method::Minimize(own) | Method::Maximize(own) => translate(&[], Some(own), Scope::Program, own.span).ok(),
            Method::Satisfy => None,
        };
        Diagnostic::all(errors.into_iter().chain(goal.as_ref().err().cloned()))?;
        Ok(Program { predicates, by_signature, exported, structures, closures, branches, goal: goal?, objective })
    }

    pub fn predicate(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.0 as usize]
    }

    pub fn predicate_count(&self) -> usize {
        self.predicates.len()
    }

    pub fn branch(&self, id: BranchId) -> &Branch {
        &self.branches[id.0 as usize]
    }

    pub fn closure(&self, id: ClosureId) -> &Closure {
        &self.closures[id.0 as usize]
    }

    /// The predicate with clauses in the same scope as the caller.
    pub fn own_predicate(&self, name: Name, arity: usize, scope: Scope) -> Option<PredicateId> {
        self.by_signature.get(&(name, arity, scope)).copied()
    }

    pub fn exported_predicate(&self, name: Name, arity: usize) -> Option<PredicateId> {
        self.own_predicate(name, arity, Scope::Library).filter(|_| self.exported.contains(&name))
    }

    /// The predicates that a program may call.
    pub fn visible_predicates(&self) -> impl Iterator<Item = &Predicate> {
        self.predicates.iter().filter(|it| self.is_visible(it))
    }

    pub fn is_visible(&self, predicate: &Predicate) -> bool {
        predicate.scope == Scope::Program || self.exported.contains(&predicate.name)
    }

    /// Whether no clause of the program can be looking for this name.
    pub fn is_stray(&self, name: Name, arity: usize) -> bool {
        self.structures.is_stray(name, arity)
    }

    /// Whether a call is arithmetic, and not a goal or a structure.
    pub fn is_function(&self, oracle: &dyn Oracle, name: Name, arity: usize, scope: Scope) -> bool {
        self.own_predicate(name, arity, scope).is_none() && is_function(oracle, &self.structures, name, arity, scope)
    }
}

impl Predicate {
    pub fn signature(&self) -> String {
        format!("{}/{}", self.name, self.arity)
    }

    fn add(&mut self, clause: Clause) {
        self.index.add(&clause.head);
        for (position, pattern) in clause.head.iter().enumerate() {
            self.takes_list[position] &= matches!(pattern, Template::List(..) | Template::Constant(Term::Nil));
            self.takes_value[position] &=
                matches!(pattern, Template::List(..) | Template::Constant(Term::Nil | Term::Int(_)));
        }
        self.clauses.push(clause);
    }

    /// The numbers of the clauses whose first argument may match.
    pub fn candidates(&self, arguments: &[Term]) -> &[u32] {
        self.index.candidates(arguments.first())
    }
}

impl Clause {
    /// False only if calling it with these arguments is sure to fail at once.
    pub fn may_succeed(&self, arguments: &[Term], known_names: &FxHashMap<Name, Term>) -> bool {
        let glance = Glance { head: &self.head, arguments, known_names };
        glance.head_may_match() && glance.body_may_succeed(&self.body)
    }
}
