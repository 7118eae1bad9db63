//! Expressions after checking: names are slots, overloads are chosen and conversions are explicit.

use crate::diagnostics::Span;
use crate::model::builtin::Builtin;
use crate::model::types::{Kind, Type};
use crate::syntax::ast::{BinaryOp, Constants, Name};
use std::rc::Rc;

/// A position in `Tables::globals`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GlobalId(pub u32);

/// A position in `Tables::instances`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstanceId(pub u32);

/// A definition that an expression mentions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Use {
    Global(GlobalId),
    Instance(InstanceId),
    /// All that the default output shows.
    DefaultOutput,
}

/// A position in the frame of the enclosing function or item.
pub type Slot = u32;

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
    pub class: Class,
    /// Whether the type promises a fixed value. Other nodes may turn out fixed too.
    pub is_fixed: bool,
}

/// As much of a type as the flattener needs at every node. Optional types are `Other`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Bool,
    Int,
    Other,
}

#[derive(Clone, Debug)]
pub enum NodeKind {
    Absent,
    Anonymous,
    Bool(bool),
    Int(i64),
    Float(f64),
    String(Rc<String>),
    Local(Slot),
    Global(GlobalId),
    Array(Box<[Node]>),
    Constants(Rc<Constants>),
    /// The set of the elements of an array.
    SetOf(Box<Node>),
    /// The array with the indices of the first array and the elements of the second.
    /// A single index is that of the first element.
    Indexed(Box<[Node; 2]>),
    Comprehension(Box<Comprehension>),
    Struct(Box<[Node]>),
    Field(Box<Node>, u32),
    /// An array, then an index for each dimension.
    Access(Box<[Node]>),
    Slice(Box<Node>, Box<[SliceIndex]>),
    Negate(Box<Node>),
    /// On integers if the class says so, and otherwise on floats.
    Arithmetic(BinaryOp, Box<[Node; 2]>),
    Compare(BinaryOp, Box<[Node; 2]>),
    Not(Box<Node>),
    And(Box<[Node]>),
    Or(Box<[Node]>),
    Equivalent(Box<[Node; 2]>),
    /// The condition and the two results.
    If(Box<[Node; 3]>),
    Let(Box<Let>),
    Call(InstanceId, Box<[Node]>),
    Builtin(Builtin, Box<[Node]>),
    /// A Boolean as 0 or 1.
    ToInt(Box<Node>),
    Convert(Box<(Node, Type)>),
    /// An expression, then its annotations.
    Annotated(Box<[Node]>),
    /// A Boolean, and the string that the model names it by. Only an explanation evaluates that.
    Named(Box<[Node; 2]>),
    /// Text for a section of the output, or a value to be shown there as JSON.
    Section(Box<Section>),
}

#[derive(Clone, Debug)]
pub struct Comprehension {
    pub generators: Vec<Generator>,
    pub body: Node,
    /// Whether the body is `if condition then element else <> endif`, for a condition on variables.
    pub is_conditional: bool,
}

#[derive(Clone, Debug)]
pub struct Generator {
    pub slot: Slot,
    /// The name and type of its variable, if the user wrote one.
    pub binder: Option<Rc<(Name, Type)>>,
    pub source: Node,
    /// Whether the slot takes the source itself rather than each of its members.
    pub is_assignment: bool,
    /// Fixed conditions.
    pub filters: Vec<Node>,
}

#[derive(Clone, Debug)]
pub enum SliceIndex {
    /// One index, which drops the dimension.
    Single(Node),
    Set(Node),
    /// A range operator whose missing ends are those of the dimension.
    Open(BinaryOp, [Option<Node>; 2]),
}

#[derive(Clone, Debug)]
pub struct Let {
    pub items: Vec<LetItem>,
    pub body: Node,
}

#[derive(Clone, Debug)]
pub enum LetItem {
    Declaration(Slot, Box<Declaration>),
    Constraint(Node),
}

#[derive(Clone, Debug)]
pub struct Section {
    pub name: Node,
    pub content: Node,
    pub json_type: Option<Type>,
    pub uses: Vec<Use>,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: Name,
    pub span: Span,
    pub ty: Type,
    pub shape: Shape,
    pub value: Option<Node>,
    pub annotations: Vec<Node>,
    /// Whether it is marked `::output`.
    pub is_output: bool,
}

/// The part of a declared type that has to be evaluated.
#[derive(Clone, Debug)]
pub enum Shape {
    /// Nothing beyond the type.
    Free,
    /// The set that holds a number, or the members of a set.
    Domain(Box<Node>),
    /// The allowed sizes of a set, and the rest of its shape.
    Cardinality(Box<(Node, Shape)>),
    Array(Vec<Dimension>, Box<Shape>),
    Struct(Vec<Shape>),
}

#[derive(Clone, Debug)]
pub struct Dimension {
    pub index_set: Option<Node>,
    /// Where the shape of the elements reads the index.
    pub binder: Option<Slot>,
}

impl Node {
    pub fn new(kind: NodeKind, ty: &Type, span: Span) -> Node {
        let class = match ty.kind {
            _ if ty.is_optional => Class::Other,
            Kind::Bool => Class::Bool,
            Kind::Int(_) => Class::Int,
            _ => Class::Other,
        };
        Node { kind, span, class, is_fixed: !ty.is_var }
    }

    pub fn int(value: i64, span: Span) -> Node {
        Node::new(NodeKind::Int(value), &Type::INT, span)
    }

    pub fn negated(self) -> Node {
        match self.kind {
            NodeKind::Not(operand) if operand.class == Class::Bool => *operand,
            _ => Node {
                span: self.span,
                class: Class::Bool,
                is_fixed: self.is_fixed,
                kind: NodeKind::Not(Box::new(self)),
            },
        }
    }

    /// How many reads of a Boolean local can only help this Boolean to have the value `sign`. Some may be missed.
    pub fn monotone_reads(&self, slot: Slot, sign: bool) -> usize {
        let mut count = 0;
        let mut waiting = vec![(self, sign)];
        while let Some((node, sign)) = waiting.pop() {
            let parts = match &node.kind {
                NodeKind::Local(read) => {
                    count += usize::from(*read == slot && sign);
                    continue;
                }
                NodeKind::Not(operand) => {
                    waiting.push((operand, !sign));
                    continue;
                }
                NodeKind::And(parts) | NodeKind::Or(parts) | NodeKind::Array(parts) => &parts[..],
                NodeKind::Builtin(Builtin::Forall | Builtin::Exists, parts) => parts,
                NodeKind::If(parts) => &parts[1..],
                NodeKind::Named(parts) => &parts[..1],
                NodeKind::Let(block) => std::slice::from_ref(&block.body),
                NodeKind::Comprehension(comprehension) => std::slice::from_ref(&comprehension.body),
                _ => continue,
            };
            waiting.extend(parts.iter().map(|part| (part, sign)));
        }
        count
    }

    /// The conjunction or disjunction of Booleans, with nested ones of the same sort spliced in.
    pub fn junction(is_and: bool, operands: impl IntoIterator<Item = Node>, span: Span) -> Node {
        let mut spliced = Vec::new();
        for operand in operands {
            match operand.kind {
                NodeKind::And(inner) if is_and => spliced.extend(inner),
                NodeKind::Or(inner) if !is_and => spliced.extend(inner),
                // The antecedents of `a /\ b -> c` become guards of `c`, and need no literal for their conjunction.
                NodeKind::Not(denied)
                    if !is_and && matches!(&denied.kind, NodeKind::And(parts) if parts.len() <= 3) =>
                {
                    if let NodeKind::And(parts) = denied.kind {
                        spliced.extend(parts.into_iter().map(Node::negated));
                    }
                }
                _ => spliced.push(operand),
            }
        }
        // A fixed operand may settle the matter, and leave the one that remains in root context.
        // A call in a conjunction keeps its place, as it may trace, or ask what the operands before it have achieved.
        let keeps_place = |operand: &Node| {
            is_and
                && matches!(
                    operand.kind,
                    NodeKind::Call(..)
                        | NodeKind::Let(_)
                        | NodeKind::Builtin(
                            Builtin::Assert | Builtin::Trace | Builtin::TraceStdout | Builtin::Abort,
                            _
                        )
                )
        };
        tiny_sort::stable::sort_by_key(&mut spliced, |operand| !operand.is_fixed || keeps_place(operand));
        let is_fixed = spliced.iter().all(|operand| operand.is_fixed);
        let kind = if is_and { NodeKind::And(spliced.into()) } else { NodeKind::Or(spliced.into()) };
        Node { kind, span, class: Class::Bool, is_fixed }
    }
}

impl Shape {
    pub fn is_free(&self) -> bool {
        matches!(self, Shape::Free)
    }

    pub fn has_domain(&self) -> bool {
        match self {
            Shape::Free => false,
            Shape::Domain(_) | Shape::Cardinality(_) => true,
            Shape::Array(_, element) => element.has_domain(),
            Shape::Struct(fields) => fields.iter().any(Shape::has_domain),
        }
    }

    /// Only the index sets.
    pub fn without_domains(&self) -> Shape {
        match self {
            Shape::Free | Shape::Domain(_) | Shape::Cardinality(_) => Shape::Free,
            Shape::Array(dimensions, element) => Shape::Array(dimensions.clone(), Box::new(element.without_domains())),
            Shape::Struct(fields) => Shape::Struct(fields.iter().map(Shape::without_domains).collect()),
        }
    }
}
