//! What checking leaves for the flattener: declarations, functions, enums and items.

use crate::diagnostics::{FileId, Span};
use crate::model::ir::{Declaration, GlobalId, InstanceId, Node, Shape, Use};
use crate::model::types::Type;
use crate::syntax::ast::Name;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What expressions refer to. An entry is empty until it has been checked, which for the library is on first use.
#[derive(Debug, Default)]
pub struct Tables {
    pub globals: Vec<Option<Rc<Global>>>,
    pub instances: Vec<Option<Rc<Instance>>>,
    pub enums: FxHashMap<Name, Rc<Enum>>,
    /// What `file_path` gives in each of the user's files.
    pub file_paths: FxHashMap<FileId, String>,
    /// Of the model's random functions.
    pub seed: u64,
    /// The limit on evaluation, if it is not the default.
    pub max_steps: Option<u64>,
}

/// What an item or a function needs besides its expressions.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub slots: u32,
    /// What it mentions, with repeats.
    pub uses: Vec<Use>,
}

/// An expression outside any function.
#[derive(Debug)]
pub struct Code {
    pub node: Node,
    pub slots: u32,
}

#[derive(Debug)]
pub struct Global {
    pub declaration: Declaration,
    pub frame: Frame,
    pub marks: Marks,
}

/// The standard annotations of a declaration, and what else bears on its output.
#[derive(Clone, Copy, Debug, Default)]
pub struct Marks {
    pub no_output: bool,
    pub add_to_output: bool,
    pub output_only: bool,
    pub introduced: bool,
    /// Whether its value comes from an assignment item.
    pub assigned: bool,
    /// Whether its value is an array literal that leaves elements open with `_`.
    pub has_blanks: bool,
}

/// A function at the types of one call. The parameters take the first slots.
#[derive(Debug)]
pub struct Instance {
    pub name: Name,
    pub span: Span,
    pub parameters: Vec<Type>,
    /// The parameters that have a shape, by position.
    pub parameter_shapes: Vec<(usize, Name, Shape)>,
    /// The positions of the Boolean parameters that never make a predicate false by being true.
    pub monotone_parameters: Vec<usize>,
    pub result: Type,
    pub result_shape: Shape,
    pub body: Option<Node>,
    pub frame: Frame,
    /// Whether it promises to be total, so that its body is flattened in root context.
    pub is_total: bool,
    /// Whether equal arguments should share one result.
    pub is_cached: bool,
    /// Whether the slot after the parameters takes the annotations of the call.
    pub captures_annotations: bool,
    /// The overloads for arguments that turn out to be fixed or to occur, with those that ask most of them first.
    pub narrower: Vec<InstanceId>,
    /// `NAME_reif`.
    pub reified: Option<InstanceId>,
    /// `NAME_imp`.
    pub half_reified: Option<InstanceId>,
}

#[derive(Debug)]
pub struct Enum {
    pub span: Span,
    /// `None` if the data has not given them.
    pub parts: Option<Vec<EnumPart>>,
}

#[derive(Debug)]
pub enum EnumPart {
    Names(Rc<[Name]>),
    /// With the set of its arguments.
    Constructor(Name, Code, Type),
    /// With their number.
    Anonymous(Code),
}

#[derive(Debug)]
pub struct Solve {
    pub annotations: Vec<Code>,
    /// The calls that `on_restart` annotations stand for.
    pub constraints: Vec<Code>,
    /// With whether it is maximised.
    pub objective: Option<(Code, bool)>,
}

#[derive(Debug)]
pub struct Output {
    pub section: Option<Code>,
    /// An array of strings, or a value if `json_type` says so.
    pub content: Code,
    pub json_type: Option<Type>,
    pub uses: Vec<Use>,
}

/// The model's own items.
#[derive(Debug, Default)]
pub struct Items {
    pub declarations: Vec<GlobalId>,
    pub constraints: Vec<Code>,
    pub solve: Option<Solve>,
    pub outputs: Vec<Rc<Output>>,
}
