//! What the checker knows: the top-level names, and the scope of the expression at hand.

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::model::builtin::Builtin;
use crate::model::check::locals::Locals;
use crate::model::check::strings::conversion_mend;
use crate::model::ir::{GlobalId, InstanceId, Node, NodeKind, Slot};
use crate::model::tables::{Frame, Tables};
use crate::model::types::{Tag, Type};
use crate::syntax::ast::{self, Expr, Name};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{LazyCell, RefCell};
use std::rc::Rc;

#[derive(Default)]
pub struct Checker {
    pub tables: Rc<RefCell<Tables>>,
    pub(super) model_names: FxHashMap<Name, (Meaning, Span)>,
    pub(super) library_names: FxHashMap<Name, (Meaning, Span)>,
    pub(super) globals: Vec<GlobalEntry>,
    /// The declarations and enums that assignment items have given a value.
    pub(super) assigned_names: Vec<Name>,
    pub(super) functions: Vec<FunctionEntry>,
    /// Positions in `functions`.
    pub(super) overloads: FxHashMap<Name, Vec<usize>>,
    /// The enum and the part, by the name of the constructor or of its inverse.
    pub(super) constructors: FxHashMap<Name, Constructor>,
    pub(super) enums: FxHashMap<Name, EnumEntry>,
    pub(super) resolutions: FxHashMap<CallKey, Rc<Resolution>>,
    /// With the type of the result.
    pub(super) instances: FxHashMap<InstanceKey, (InstanceId, Type)>,
    /// The functions whose result stays a variable although their arguments are fixed.
    pub(super) never_fixed: FxHashSet<InstanceKey>,
    /// The instances whose value may change if they are checked again with fixed arguments.
    pub(super) tell_fixed_apart: FxHashSet<InstanceId>,
    /// The functions being checked, each for a call in the one before.
    pub(super) open_functions: Vec<usize>,
    /// The aliases being expanded.
    pub(super) open_aliases: Vec<Name>,
    pub(super) scope: Scope,
}

#[derive(Clone, Debug)]
pub enum Meaning {
    Global(GlobalId),
    Enum,
    /// A case of an enum: its part, and its position from 1 in that part.
    Case {
        enumeration: Name,
        part: u32,
        position: i64,
    },
    Alias(Rc<ast::TypeAlias>),
}

pub(super) struct GlobalEntry {
    pub declaration: Rc<ast::Declaration>,
    /// From an assignment item.
    pub assigned: Option<Expr>,
    pub is_library: bool,
    pub ty: Progress<Type>,
    pub is_started: bool,
}

pub(super) enum Progress<T> {
    Waiting,
    Started,
    Done(T),
}

pub(super) type FunctionSource = Box<dyn FnOnce() -> Rc<ast::Function>>;

pub(super) struct FunctionEntry {
    /// The library's are parsed when they are first looked at.
    pub function: LazyCell<Rc<ast::Function>, FunctionSource>,
    pub is_library: bool,
    /// See [`UnparsedFunction::is_last_resort`](crate::syntax::UnparsedFunction::is_last_resort).
    pub is_last_resort: bool,
}

pub(super) struct EnumEntry {
    pub span: Span,
    pub parts: Option<Vec<PartEntry>>,
}

#[derive(Clone)]
pub(super) enum PartEntry {
    Names(Rc<[Name]>),
    Constructor(Name, Expr),
    /// `_(set)` or `anon_enum(count)`.
    Anonymous(Expr),
}

#[derive(Clone, Copy)]
pub(super) struct Constructor {
    pub enumeration: Name,
    pub part: u32,
    pub is_inverse: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct CallKey {
    pub name: Name,
    pub arguments: Vec<Type>,
    /// The names of the last arguments.
    pub labels: Vec<Name>,
    pub in_library: bool,
}

/// The overload that a call means.
pub(super) struct Resolution {
    pub function: usize,
    pub builtin: Option<Builtin>,
    pub bindings: Bindings,
    pub parameters: Vec<Type>,
    pub result: Type,
    /// For each parameter, the position of its argument; none where it takes its default.
    pub sources: Vec<Option<usize>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct InstanceKey {
    pub function: usize,
    pub parameters: Vec<Type>,
}

/// What the type-inst variables of a function stand for.
#[derive(Clone, Default)]
pub(super) struct Bindings {
    pub types: Vec<(Name, Type)>,
    /// A `$T` that stands for all the dimensions of an array.
    pub dimensions: Vec<(Name, Vec<Tag>)>,
}

#[derive(Default)]
pub(super) struct Scope {
    pub locals: Locals,
    /// How many of `locals` are out of sight, as they are inside an alias.
    pub hidden: usize,
    /// Every local that was read, in order.
    pub reads: Vec<Slot>,
    pub frame: Frame,
    pub bindings: Bindings,
    pub in_library: bool,
    /// In the output every variable is fixed.
    pub in_output: bool,
    /// Whether a `let` has declared a variable without a definition.
    pub has_free_variable: bool,
}

/// A checked expression.
#[derive(Clone)]
pub struct Typed {
    pub node: Node,
    pub ty: Type,
}

impl Typed {
    pub(super) fn new(kind: NodeKind, ty: Type, span: Span) -> Typed {
        Typed { node: Node::new(kind, &ty, span), ty }
    }

    pub(super) fn builtin(builtin: Builtin, arguments: impl Into<Box<[Node]>>, ty: Type, span: Span) -> Typed {
        Typed::new(NodeKind::Builtin(builtin, arguments.into()), ty, span)
    }

    pub(super) fn mismatch(&self, expected: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::error(self.node.span, format!("type error: expected {expected}, found `{}`", self.ty))
    }

    /// The same for a value that has no type in common with those before it, which `others` names.
    pub(super) fn differs_from(&self, expected: &Type, others: &str) -> Diagnostic {
        let mend = conversion_mend(expected, &self.ty).or_else(|| conversion_mend(&self.ty, expected));
        self.mismatch(format_args!("`{expected}`, {others}")).with_optional_help(mend)
    }
}

impl Scope {
    pub fn new(in_library: bool) -> Scope {
        Scope { in_library, ..Scope::default() }
    }

    pub fn new_slot(&mut self) -> Slot {
        self.frame.slots += 1;
        self.frame.slots - 1
    }

    pub fn bind(&mut self, name: Name, ty: Type) -> Slot {
        let slot = self.new_slot();
        self.locals.push(name, slot, ty);
        slot
    }

    pub fn local(&self, name: Name) -> Option<(Slot, &Type)> {
        self.locals.find(name, self.hidden)
    }
}

impl Checker {
    /// Runs `work` in a scope of its own, and gives that back as `work` left it.
    pub(super) fn within<T>(&mut self, scope: Scope, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, Scope)> {
        let outer = std::mem::replace(&mut self.scope, scope);
        let outcome = work(self);
        let inner = std::mem::replace(&mut self.scope, outer);
        Ok((outcome?, inner))
    }

    /// Runs `work` in the present frame, but with only the top-level names in sight.
    pub(super) fn at_top_level<T>(&mut self, in_library: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.scope.hidden, self.scope.in_library);
        (self.scope.hidden, self.scope.in_library) = (self.scope.locals.len(), in_library);
        let outcome = work(self);
        (self.scope.hidden, self.scope.in_library) = outer;
        outcome
    }

    /// What a top-level name means here, and whether it is the library's. The library does not see the model's names.
    pub fn meaning(&self, name: Name) -> Option<(&Meaning, bool)> {
        let own = if self.scope.in_library { None } else { self.model_names.get(&name) };
        own.map(|entry| (&entry.0, false)).or_else(|| self.library_names.get(&name).map(|entry| (&entry.0, true)))
    }

    /// The functions of a name that are in sight, with whether each is the library's.
    pub fn functions_named(&self, name: Name) -> impl Iterator<Item = (usize, &Rc<ast::Function>, bool)> {
        let entries = self.overloads.get(&name).into_iter().flatten().map(|&index| (index, &self.functions[index]));
        entries
            .filter(|(_, entry)| entry.is_library || !self.scope.in_library)
            .map(|(index, entry)| (index, &*entry.function, entry.is_library))
    }

    pub fn is_constructor(&self, name: Name) -> bool {
        self.constructors.contains_key(&name)
    }

    pub fn top_level_names(&self) -> impl Iterator<Item = Name> {
        self.model_names.keys().chain(self.library_names.keys()).copied()
    }

    pub fn function_names(&self) -> impl Iterator<Item = Name> {
        self.overloads.keys().chain(self.constructors.keys()).copied().filter(|name| !name.starts_with("fzn_"))
    }
}
