//! Writes annotations and global constraints, whose arguments may be of any kind.

use super::text::{Piece, Scalar, Text, Variable};
use super::variables::Writer;
use crate::flat::constraint::{Annotation, Argument, Global};
use crate::flat::literal::{Literal, Operand};
use crate::syntax::StringLiteral;

/// The type that the variables among some arguments must have, since FlatZinc coerces nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Int,
    Bool,
    Either,
}

fn wanted_by(global: &Global) -> Wanted {
    if &*global.name == "fzn_on_restart_complete" { Wanted::Bool } else { Wanted::Int }
}

impl Writer<'_> {
    pub fn global(&mut self, global: &Global) {
        let mut text = Text::new(self.names);
        self.call(&mut text, &global.name, &global.arguments, wanted_by(global));
        global.annotations.iter().for_each(|annotation| self.annotation(&mut text, annotation));
        self.constraints.push("constraint ").push(text.buffer.as_str()).push(";\n");
    }

    /// Appends ` :: annotation`.
    pub fn annotation(&mut self, text: &mut Text, annotation: &Annotation) {
        text.push(" :: ");
        self.nested_annotation(text, annotation);
    }

    fn nested_annotation(&mut self, text: &mut Text, Annotation { name, arguments }: &Annotation) {
        let wanted = match &**name {
            "int_search" | "priority_search" => Wanted::Int,
            "bool_search" => Wanted::Bool,
            _ => Wanted::Either,
        };
        if arguments.is_empty() {
            text.push(&**name);
        } else {
            self.call(text, name, arguments, wanted);
        }
    }

    fn call(&mut self, text: &mut Text, name: &str, arguments: &[Argument], wanted: Wanted) {
        text.push(name);
        self.arguments(text, ["(", ")"], arguments, wanted);
    }

    fn arguments(&mut self, text: &mut Text, [open, close]: [&str; 2], arguments: &[Argument], wanted: Wanted) {
        text.push(open);
        for (position, argument) in arguments.iter().enumerate() {
            text.push(if position > 0 { "," } else { "" });
            self.argument(text, argument, wanted);
        }
        text.push(close);
    }

    fn argument(&mut self, text: &mut Text, argument: &Argument, wanted: Wanted) {
        let scalar = match (argument, wanted) {
            (Argument::Array(elements), _) => return self.arguments(text, ["[", "]"], elements, wanted),
            (Argument::Annotation(annotation), _) => return self.nested_annotation(text, annotation),
            (Argument::Float(value), _) => Scalar::float(*value),
            (Argument::String(value), _) => return StringLiteral(value).to_string().append_to(text),
            (Argument::Set(set), _) => return set.append_to(text),
            (&Argument::Bool(value), Wanted::Int) => Scalar::Int(value.into()),
            (&Argument::Bool(value), _) => Scalar::Bool(value),
            (&Argument::Int(value), Wanted::Bool) => Scalar::Bool(value != 0),
            (&Argument::Int(value), _) => Scalar::Int(value),
            (&Argument::Var(var), Wanted::Int) => self.integer(Operand::Var(var)),
            (&Argument::Var(var), Wanted::Bool) => self.boolean(Literal::is_true(var)),
            (&Argument::Var(var), Wanted::Either) => Scalar::Variable(Variable(var.0)),
            (&Argument::Literal(literal), _) => {
                let boolean = self.boolean(literal);
                if wanted == Wanted::Int { self.as_integer(boolean) } else { boolean }
            }
        };
        text.push(scalar);
    }
}

/// The `predicate` item that a global constraint needs.
pub fn declaration(global: &Global) -> String {
    let parameter = |(position, argument): (usize, &Argument)| {
        let kind = match argument {
            Argument::Array(_) => "array [int] of var int",
            Argument::Set(_) => "set of int",
            _ if position == 0 && global.ranked().is_some() => "var float",
            _ if wanted_by(global) == Wanted::Bool => "var bool",
            _ => "var int",
        };
        format!("{kind}: a{position}")
    };
    let parameters: Vec<String> = global.arguments.iter().enumerate().map(parameter).collect();
    format!("predicate {}({});\n", global.name, parameters.join(", "))
}
