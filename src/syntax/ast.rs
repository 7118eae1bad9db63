//! The syntax tree of MiniZinc items, clauses and goals. Children are shared, so a clone is cheap.

use std::rc::Rc;

pub use super::constants::Constants;
pub use super::name::Name;
pub use super::operator::{BinaryOp, GoalOp, UnaryOp};
use crate::diagnostics::{Diagnostic, Span};

/// A MiniZinc expression, or a term or goal of a clause. Parentheses leave no node.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Bool(bool),
    /// A minus sign directly before a number is part of the number.
    Int(i64),
    Float(f64),
    Infinity,
    String(Rc<str>),
    /// `"a\(x)b"`.
    Interpolation(Rc<[StringPart]>),
    /// `<>`.
    Absent,
    /// `_`: MiniZinc's anonymous variable, or in a clause a logical variable that occurs once.
    Anonymous,
    /// In a clause this is also an atom, or a call without arguments.
    Identifier(Name),
    Set(Rc<[Expr]>),
    Array(Rc<[Expr]>),
    /// A long array or set of plain constants, outside clauses. A matrix of them is read as a call of `array2d`.
    Constants(Rc<Constants>),
    /// `[i: a, j: b]`, `[(i, j): a]` or `[first: a, b, c]`.
    IndexedArray(Rc<IndexedArray>),
    /// `[| a, b | c, d |]`. A literal with three dimensions is read as a call of `array3d`.
    Matrix(Rc<Matrix>),
    Tuple(Rc<[Expr]>),
    /// The fields are in the order written.
    Record(Rc<[(Name, Expr)]>),
    Comprehension(Rc<Comprehension>),
    /// `a[i, j]`.
    Access(Rc<Access>),
    /// `t.1`, counting from 1.
    TupleField(Rc<Expr>, u32),
    /// `r.name`.
    RecordField(Rc<Expr>, Name),
    Unary(UnaryOp, Rc<Expr>),
    /// Also `'+'(a, b)`.
    Binary(BinaryOp, Rc<[Expr; 2]>),
    /// `a..`, `..<b`, `..` and so on: one of the four range operators with an end or both left out.
    OpenRange(BinaryOp, Rc<[Option<Expr>; 2]>),
    /// Also ``a `f` b``, and `f(i in S)(e)`, whose one argument is a comprehension.
    /// The inverse `C^-1(x)` of an enum constructor has the name `C⁻¹`, and `_(S)` the name `_`.
    Call(Rc<Call>),
    If(Rc<If>),
    Let(Rc<Let>),
    /// `e :: a :: b`.
    Annotated(Rc<Annotated>),

    // The rest occur only in clauses and goals.
    /// An unquoted name that starts with a capital or `_`, and that no generator or `let` binds.
    LogicalVariable(Name),
    /// `A , B`, `A ; B` and the comparisons of terms.
    Goal(GoalOp, Rc<[Expr; 2]>),
    /// `\+ G`.
    NotProvable(Rc<Expr>),
    /// `[A, B | Tail]`.
    Cons(Rc<Cons>),
    /// `!`.
    Cut,
}

#[derive(Clone, Debug)]
pub enum StringPart {
    Text(Rc<str>),
    Shown(Expr),
}

#[derive(Clone, Debug)]
pub struct IndexedArray {
    /// One for each element, or only the first element's. A tuple gives several dimensions.
    pub indices: Vec<Expr>,
    pub elements: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// Row by row.
    pub elements: Vec<Expr>,
    /// Empty, or one for each row.
    pub row_indices: Vec<Expr>,
    /// Empty, or one for each column.
    pub column_indices: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Comprehension {
    pub is_set: bool,
    /// The `i` of `[i: e | ...]`.
    pub index: Option<Expr>,
    pub body: Expr,
    pub generators: Vec<Generator>,
}

/// `i, j in source where condition`, or `i = source where condition`.
#[derive(Clone, Debug)]
pub struct Generator {
    /// An anonymous one has the name `_`.
    pub names: Vec<Name>,
    /// Whether it is written with `=`, so that its one name stands for `source` itself.
    pub is_assignment: bool,
    pub source: Expr,
    pub condition: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Access {
    pub array: Expr,
    pub indices: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub name: Name,
    pub arguments: Vec<Expr>,
    /// `f(x: 1)`; they follow the others.
    pub named_arguments: Vec<(Name, Expr)>,
}

#[derive(Clone, Debug)]
pub struct If {
    /// The condition and result of the `if`, and of each `elseif`.
    pub branches: Vec<(Expr, Expr)>,
    pub otherwise: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Let {
    pub items: Vec<LetItem>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub enum LetItem {
    Declaration(Rc<Declaration>),
    Constraint(Expr),
}

#[derive(Clone, Debug)]
pub struct Annotated {
    pub expr: Expr,
    pub annotations: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Cons {
    /// At least one.
    pub heads: Vec<Expr>,
    pub tail: Expr,
}

/// A type as written. In `var opt set of int` the set has `inst` and `is_optional`; in
/// `array[S] of var int` the element has them.
#[derive(Clone, Debug)]
pub struct TypeInst {
    pub inst: Inst,
    pub is_optional: bool,
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inst {
    Unstated,
    Par,
    Var,
    /// `any $T`, or a bare `any` with [`TypeKind::Inferred`].
    Any,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Bool,
    Int,
    Float,
    String,
    Ann,
    /// `any: x = ...`, and the `_` of `array[_] of`.
    Inferred,
    /// A set of values, or the name of an enum or of a type alias. `A ++ B` of two aliases is here too.
    Domain(Expr),
    /// `$T`, named without the `$`.
    Variable(Name),
    /// `$$E`, named without the `$$`.
    EnumVariable(Name),
    /// `set of T` or `set(cardinality) of T`.
    Set {
        cardinality: Option<Expr>,
        element: Rc<TypeInst>,
    },
    Array {
        dimensions: Vec<Dimension>,
        element: Rc<TypeInst>,
    },
    List(Rc<TypeInst>),
    Tuple(Vec<TypeInst>),
    Record(Vec<(Name, TypeInst)>),
    /// `A ++ B`, where a side is more than a name.
    Concat(Rc<[TypeInst; 2]>),
}

/// An index set of an array type.
#[derive(Clone, Debug)]
pub struct Dimension {
    /// The `i` of `array[i in S] of var 1..i`.
    pub binder: Option<Name>,
    pub index: TypeInst,
}

/// `type: name :: annotations = value`, as an item, in a `let`, or as a parameter with its default.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub type_inst: TypeInst,
    /// A parameter without a name has the name `_`.
    pub name: Name,
    pub annotations: Vec<Expr>,
    pub value: Option<Expr>,
    pub span: Span,
}

/// A MiniZinc item. The span takes in the closing `;`.
#[derive(Clone, Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    Include(Rc<str>),
    Declaration(Rc<Declaration>),
    Assignment {
        name: Name,
        value: Expr,
    },
    Enum(Rc<Enum>),
    TypeAlias(Rc<TypeAlias>),
    /// `constraint :: "name" e` is read as `constraint e :: mzn_constraint_name("name")`.
    Constraint(Expr),
    Solve(Rc<Solve>),
    /// `output :: section value`.
    Output {
        section: Option<Expr>,
        value: Expr,
    },
    Function(Rc<Function>),
}

#[derive(Clone, Debug)]
pub struct Enum {
    pub name: Name,
    pub annotations: Vec<Expr>,
    /// Sets of new names, constructors `C(S)` and `_(S)`, and `anon_enum(n)`, joined by `++`.
    pub cases: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct TypeAlias {
    pub name: Name,
    pub annotations: Vec<Expr>,
    pub type_inst: TypeInst,
}

#[derive(Clone, Debug)]
pub struct Solve {
    pub annotations: Vec<Expr>,
    pub method: Method,
}

#[derive(Clone, Debug)]
pub enum Method {
    Satisfy,
    Minimize(Expr),
    Maximize(Expr),
}

/// A function, predicate, test or annotation.
#[derive(Clone, Debug)]
pub struct Function {
    pub kind: FunctionKind,
    pub name: Name,
    pub parameters: Vec<Rc<Declaration>>,
    /// The `name` of `predicate p(...) ann: name = ...`, which stands for the annotations of the call.
    pub captured_annotations: Option<Name>,
    pub annotations: Vec<Expr>,
    pub body: Option<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum FunctionKind {
    Predicate,
    Test,
    Annotation,
    /// With its result type.
    Function(TypeInst),
}

/// `head :- body.` or `head.` The span takes in the closing `.`.
#[derive(Clone, Debug)]
pub struct Clause {
    pub name: Name,
    pub arguments: Vec<Expr>,
    pub body: Option<Expr>,
    pub span: Span,
}

/// `:- body.` The span takes in the `:-` and the closing `.`.
#[derive(Clone, Debug)]
pub struct Goal {
    pub body: Expr,
    pub span: Span,
}

/// What one file holds, each part in the order written.
#[derive(Clone, Debug, Default)]
pub struct File {
    pub items: Vec<Item>,
    pub clauses: Vec<Clause>,
    pub goals: Vec<Goal>,
    /// What MiniZinc itself would not read, such as a curly quote, and the text to put in its place.
    pub respellings: Vec<(Span, String)>,
    pub warnings: Vec<Diagnostic>,
}

impl TypeInst {
    /// Whether it is written as that of a variable, or of an array of them.
    pub fn is_variable(&self) -> bool {
        match &self.kind {
            TypeKind::Array { element, .. } | TypeKind::List(element) => element.is_variable(),
            _ => self.inst == Inst::Var,
        }
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        Expr { kind, span }
    }

    pub fn bool(value: bool, span: Span) -> Expr {
        Expr::new(ExprKind::Bool(value), span)
    }

    pub fn int(value: i64, span: Span) -> Expr {
        Expr::new(ExprKind::Int(value), span)
    }

    pub fn string(text: &str, span: Span) -> Expr {
        Expr::new(ExprKind::String(text.into()), span)
    }

    pub fn identifier(name: impl Into<Name>, span: Span) -> Expr {
        Expr::new(ExprKind::Identifier(name.into()), span)
    }

    pub fn array(elements: impl IntoIterator<Item = Expr>, span: Span) -> Expr {
        Expr::new(ExprKind::Array(elements.into_iter().collect()), span)
    }

    pub fn access(array: Expr, indices: Vec<Expr>, span: Span) -> Expr {
        Expr::new(ExprKind::Access(Rc::new(Access { array, indices })), span)
    }

    pub fn unary(operator: UnaryOp, operand: Expr, span: Span) -> Expr {
        Expr::new(ExprKind::Unary(operator, Rc::new(operand)), span)
    }

    pub fn binary(operator: BinaryOp, left: Expr, right: Expr, span: Span) -> Expr {
        Expr::new(ExprKind::Binary(operator, Rc::new([left, right])), span)
    }

    pub fn call(name: impl Into<Name>, arguments: Vec<Expr>, span: Span) -> Expr {
        let call = Call { name: name.into(), arguments, named_arguments: Vec::new() };
        Expr::new(ExprKind::Call(Rc::new(call)), span)
    }
}

impl TypeInst {
    /// A type that is not optional.
    pub fn new(inst: Inst, kind: TypeKind, span: Span) -> TypeInst {
        TypeInst { inst, is_optional: false, kind, span }
    }
}
