//! Prints types, items and clauses.

use std::fmt::{Display, Formatter, Result};

use super::expressions::{annotations, operand};
use super::words::{Quoted, StringLiteral, separated};
use crate::syntax::ast::{
    Clause, Declaration, Expr, Function, FunctionKind, Goal, Inst, Item, ItemKind, LetItem, Method, Solve, TypeInst,
    TypeKind,
};
use crate::syntax::operator::Precedence;

fn definition(f: &mut Formatter<'_>, value: &Option<Expr>) -> Result {
    value.iter().try_for_each(|value| write!(f, " = {value}"))
}

impl Display for TypeInst {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(match (self.inst, &self.kind) {
            (Inst::Any, TypeKind::Inferred) => return f.write_str("any"),
            (Inst::Any, _) => "any ",
            (Inst::Par, _) => "par ",
            (Inst::Var, _) => "var ",
            (Inst::Unstated, _) => "",
        })?;
        if self.is_optional {
            f.write_str("opt ")?;
        }
        self.kind.fmt(f)
    }
}

impl Display for TypeKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            TypeKind::Bool => f.write_str("bool"),
            TypeKind::Int => f.write_str("int"),
            TypeKind::Float => f.write_str("float"),
            TypeKind::String => f.write_str("string"),
            TypeKind::Ann => f.write_str("ann"),
            TypeKind::Inferred => f.write_str("_"),
            TypeKind::Domain(domain) => operand(f, domain, Precedence::Union),
            TypeKind::Variable(name) => write!(f, "${name}"),
            TypeKind::EnumVariable(name) => write!(f, "$${name}"),
            TypeKind::Set { cardinality: None, element } => write!(f, "set of {element}"),
            TypeKind::Set { cardinality: Some(cardinality), element } => write!(f, "set({cardinality}) of {element}"),
            TypeKind::Array { dimensions, element } => {
                f.write_str("array[")?;
                separated(f, ", ", dimensions, |f, dimension| {
                    dimension.binder.iter().try_for_each(|binder| write!(f, "{} in ", Quoted(binder)))?;
                    dimension.index.fmt(f)
                })?;
                write!(f, "] of {element}")
            }
            TypeKind::List(element) => write!(f, "list of {element}"),
            TypeKind::Tuple(fields) => {
                f.write_str("tuple(")?;
                separated(f, ", ", fields, |f, field| field.fmt(f))?;
                f.write_str(")")
            }
            TypeKind::Record(fields) => {
                f.write_str("record(")?;
                separated(f, ", ", fields, |f, (name, field)| write!(f, "{field}: {}", Quoted(name)))?;
                f.write_str(")")
            }
            TypeKind::Concat(sides) => write!(f, "{} ++ {}", sides[0], sides[1]),
        }
    }
}

impl Display for Declaration {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.type_inst.fmt(f)?;
        if self.name != "_" {
            write!(f, ": {}", Quoted(&self.name))?;
        }
        annotations(f, &self.annotations)?;
        definition(f, &self.value)
    }
}

impl Display for LetItem {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            LetItem::Declaration(declaration) => declaration.fmt(f),
            LetItem::Constraint(condition) => write!(f, "constraint {condition}"),
        }
    }
}

impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.kind {
            FunctionKind::Predicate => f.write_str("predicate ")?,
            FunctionKind::Test => f.write_str("test ")?,
            FunctionKind::Annotation => f.write_str("annotation ")?,
            FunctionKind::Function(result) => write!(f, "function {result}: ")?,
        }
        Quoted(&self.name).fmt(f)?;
        if !(self.parameters.is_empty() && matches!(self.kind, FunctionKind::Annotation)) {
            f.write_str("(")?;
            separated(f, ", ", &self.parameters, |f, parameter| parameter.fmt(f))?;
            f.write_str(")")?;
        }
        self.captured_annotations.iter().try_for_each(|name| write!(f, " ann: {}", Quoted(name)))?;
        annotations(f, &self.annotations)?;
        definition(f, &self.body)
    }
}

impl Display for Solve {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str("solve")?;
        annotations(f, &self.annotations)?;
        match &self.method {
            Method::Satisfy => f.write_str(" satisfy"),
            Method::Minimize(objective) => write!(f, " minimize {objective}"),
            Method::Maximize(objective) => write!(f, " maximize {objective}"),
        }
    }
}

/// With the closing `;`.
impl Display for Item {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.kind {
            ItemKind::Include(file) => write!(f, "include {}", StringLiteral(file)),
            ItemKind::Declaration(declaration) => declaration.fmt(f),
            ItemKind::Assignment { name, value } => write!(f, "{} = {value}", Quoted(name)),
            ItemKind::Enum(declaration) => {
                write!(f, "enum {}", Quoted(&declaration.name))?;
                annotations(f, &declaration.annotations)?;
                definition(f, &declaration.cases)
            }
            ItemKind::TypeAlias(alias) => {
                write!(f, "type {}", Quoted(&alias.name))?;
                annotations(f, &alias.annotations)?;
                write!(f, " = {}", alias.type_inst)
            }
            ItemKind::Constraint(condition) => write!(f, "constraint {condition}"),
            ItemKind::Solve(solve) => solve.fmt(f),
            ItemKind::Output { section: None, value } => write!(f, "output {value}"),
            ItemKind::Output { section: Some(section), value } => write!(f, "output :: ({section}) {value}"),
            ItemKind::Function(function) => function.fmt(f),
        }?;
        f.write_str(";")
    }
}

impl Display for Clause {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.arguments[..] {
            [] => Quoted(&self.name).fmt(f)?,
            arguments => Expr::call(self.name, arguments.to_vec(), self.span).fmt(f)?,
        }
        self.body.iter().try_for_each(|body| write!(f, " :- {body}"))?;
        f.write_str(".")
    }
}

impl Display for Goal {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, ":- {}.", self.body)
    }
}
