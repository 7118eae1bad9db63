//! Reading the arguments of annotations as the kernel's values.

use clpzinc_solver_core::{Atom, MAX_VALUE, Solver, View};

use crate::diagnostics::{Diagnostic, Result, Span, did_you_mean};
use crate::flat::{Annotation, Argument, Comparison, Literal, Operand, VarId};
use crate::int_set::IntSet;

/// A fault in an annotation. The flat model has no spans, so the caller points it at the solve item.
pub(super) fn fault(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Span::NONE, message)
}

pub(super) fn unknown<'n>(kind: &str, name: &str, known: impl IntoIterator<Item = &'n str>) -> Diagnostic {
    fault(format!("`{name}` is not {kind} that the bundled solver knows")).with_optional_help(did_you_mean(name, known))
}

/// The entry of a table that has this name.
pub(super) fn look_up<T: Copy>(kind: &str, name: &str, table: &[(&str, T)]) -> Result<T> {
    let entry = table.iter().find(|(known, _)| *known == name);
    entry.map(|&(_, value)| value).ok_or_else(|| unknown(kind, name, table.iter().map(|&(known, _)| known)))
}

/// One argument, with the name of its annotation for messages.
#[derive(Clone, Copy)]
pub(super) struct Given<'m> {
    owner: &'m str,
    argument: &'m Argument,
}

pub(super) fn arguments(annotation: &Annotation) -> impl Iterator<Item = Given<'_>> {
    annotation.arguments.iter().map(|argument| Given { owner: &annotation.name, argument })
}

/// The arguments of an annotation that takes exactly `N`.
pub(super) fn exactly<const N: usize>(annotation: &Annotation) -> Result<[Given<'_>; N]> {
    let Annotation { name, arguments } = annotation;
    let arguments: &[Argument; N] = arguments[..]
        .try_into()
        .map_err(|_| fault(format!("the annotation `{name}` takes {N} arguments, not {}", arguments.len())))?;
    Ok(arguments.each_ref().map(|argument| Given { owner: name, argument }))
}

impl<'m> Given<'m> {
    pub fn new(owner: &'m str, argument: &'m Argument) -> Self {
        Given { owner, argument }
    }

    pub fn expected(self, what: &str) -> Diagnostic {
        fault(format!("the annotation `{}` needs {what} as an argument", self.owner))
    }

    pub fn integer(self) -> Result<i64> {
        match *self.argument {
            Argument::Int(value) => Ok(value),
            Argument::Bool(value) => Ok(value.into()),
            _ => Err(self.expected("a fixed integer")),
        }
    }

    pub fn float(self) -> Result<f64> {
        match *self.argument {
            Argument::Float(value) => Ok(value),
            Argument::Int(value) => Ok(value as f64),
            _ => Err(self.expected("a fixed number")),
        }
    }

    pub fn percentage(self) -> Result<u32> {
        match self.integer()? {
            percent @ 0..=100 => Ok(percent as u32),
            percent => Err(self.expected(&format!("a percentage from 0 to 100, not {percent},"))),
        }
    }

    pub fn string(self) -> Result<&'m str> {
        if let Argument::String(text) = self.argument { Ok(text) } else { Err(self.expected("a string")) }
    }

    pub fn set(self) -> Result<&'m IntSet> {
        if let Argument::Set(set) = self.argument { Ok(set) } else { Err(self.expected("a fixed set")) }
    }

    pub fn annotation(self) -> Result<&'m Annotation> {
        if let Argument::Annotation(inner) = self.argument { Ok(inner) } else { Err(self.expected("an annotation")) }
    }

    pub fn elements(self) -> Result<impl ExactSizeIterator<Item = Given<'m>>> {
        let Argument::Array(elements) = self.argument else { return Err(self.expected("an array")) };
        Ok(elements.iter().map(move |argument| Given { argument, ..self }))
    }

    pub fn variable(self) -> Option<VarId> {
        if let Argument::Var(variable) = *self.argument { Some(variable) } else { None }
    }
}

/// The kernel's side of the flat model's variables.
pub(super) struct Variables<'s> {
    pub solver: &'s mut Solver,
    /// By flat variable.
    pub views: &'s [View],
}

impl Variables<'_> {
    pub fn operand(&self, operand: Operand) -> Result<View> {
        match operand {
            Operand::Var(variable) => Ok(self.views[variable.index()]),
            Operand::Const(value) if (-MAX_VALUE..=MAX_VALUE).contains(&value) => Ok(View::constant(value)),
            Operand::Const(value) => Err(fault(format!("{value} is beyond the solver's range of ±{MAX_VALUE}"))),
        }
    }

    /// An integer or a Boolean. A literal gets a variable of its own to be branched on.
    pub fn view(&mut self, given: Given) -> Result<View> {
        match *given.argument {
            Argument::Var(variable) => self.operand(Operand::Var(variable)),
            Argument::Int(value) => self.operand(Operand::Const(value)),
            Argument::Bool(value) | Argument::Literal(Literal::Const(value)) => Ok(View::constant(value.into())),
            Argument::Literal(literal) => {
                let (atom, truth) = (self.literal(literal), self.solver.new_boolean());
                self.solver.add_clause([!truth, atom]);
                self.solver.add_clause([truth, !atom]);
                Ok(View::of_atom(truth))
            }
            _ => Err(given.expected("integer or Boolean variables")),
        }
    }

    pub fn views(&mut self, given: Given) -> Result<Vec<View>> {
        given.elements()?.map(|element| self.view(element)).collect()
    }

    pub fn atom(&self, given: Given) -> Result<Atom> {
        match *given.argument {
            Argument::Var(variable) => Ok(self.literal(Literal::is_true(variable))),
            Argument::Bool(value) => Ok(Atom::constant(value)),
            Argument::Literal(literal) => Ok(self.literal(literal)),
            _ => Err(given.expected("a Boolean")),
        }
    }

    fn literal(&self, literal: Literal) -> Atom {
        let atom = match literal {
            Literal::Const(value) => return Atom::constant(value),
            Literal::Atom(atom) => atom,
        };
        let view = self.views[atom.var.index()];
        match atom.comparison {
            Comparison::Eq => view.equals(atom.value),
            Comparison::Ne => view.differs_from(atom.value),
            Comparison::Le => view.at_most(atom.value),
            Comparison::Ge => view.at_least(atom.value),
        }
    }
}
