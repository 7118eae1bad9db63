//! Data as the arguments of global constraints and annotations. Searches on sets become searches on their members.

use crate::diagnostics::{Diagnostic, Span};
use crate::eval::{Evaluated, Fault};
use crate::flat::{Annotation, Argument, Literal, Operand};
use crate::flatten::datum::Datum;
use crate::flatten::lower::builder::Builder;
use crate::flatten::lower::sets::has_member;
use crate::syntax::ast::Name;
use std::rc::Rc;

fn call(name: &str, arguments: Vec<Datum>) -> Datum {
    Datum::Annotation(Rc::new((Name::new(name), arguments)))
}

fn name_of(annotation: &Datum) -> &'static str {
    if let Datum::Annotation(annotation) = annotation { annotation.0.as_str() } else { "" }
}

fn members(set: &Datum) -> &[(i64, Literal)] {
    if let Datum::VarSet(members) = set { members } else { &[] }
}

impl Builder {
    /// A Boolean expression stays a literal only `in_annotation`.
    pub fn argument(&mut self, datum: &Datum, in_annotation: bool) -> Evaluated<Argument> {
        Ok(match datum {
            Datum::Bool(value) => Argument::Bool(*value),
            Datum::Int(value) => Argument::Int(*value),
            Datum::Float(_) | Datum::FloatVariable(_) => Argument::Float(datum.as_float()?),
            Datum::String(text) => Argument::String(text.as_str().into()),
            Datum::Set(set) => Argument::Set((**set).clone()),
            Datum::Var(..) | Datum::Sum(_) => self.operand(datum)?.into(),
            Datum::Atom(atom) => match Literal::Atom(*atom) {
                literal if in_annotation && self.as_boolean(literal).is_none_or(|(_, sign)| !sign) => {
                    Argument::Literal(literal)
                }
                literal => match self.boolean_operand(literal) {
                    Operand::Const(value) => Argument::Bool(value == 1),
                    Operand::Var(var) => Argument::Var(var),
                },
            },
            Datum::Annotation(_) => Argument::Annotation(Box::new(self.annotation(datum)?)),
            Datum::Array(_) | Datum::Struct(_) => {
                let parts = datum.parts().unwrap_or_default().iter().map(|part| self.argument(part, in_annotation));
                Argument::Array(parts.collect::<Evaluated<_>>()?)
            }
            Datum::VarSet(members) if in_annotation => {
                self.argument(&Datum::list(members.iter().map(|it| it.1.into()).collect()), true)?
            }
            Datum::Optional(optional) if in_annotation => self.argument(&optional.value, true)?,
            Datum::Absent if in_annotation => Argument::Int(0),
            _ => {
                return Err(Fault::error(
                    "the bundled solver takes no set variables, sets of floats or optional values here",
                ));
            }
        })
    }

    pub fn annotation(&mut self, datum: &Datum) -> Evaluated<Annotation> {
        let Datum::Annotation(annotation) = datum else { return Err(datum.is_not("an annotation")) };
        let is_set = |datum: &Datum| matches!(datum, Datum::Set(_) | Datum::VarSet(_));
        match (annotation.0.as_str(), &annotation.1[..]) {
            ("set_search", [Datum::Array(sets), selection, choice, exploration]) => {
                let search = self.set_search(&sets.elements, name_of(selection), name_of(choice), exploration);
                self.annotation(&search)
            }
            ("warm_start", [Datum::Array(sets), Datum::Array(values)]) if sets.elements.iter().any(is_set) => {
                let pairs = sets.elements.iter().zip(values.elements.iter());
                let hints = pairs.flat_map(|(set, value)| {
                    members(set).iter().map(|it| (it.1.into(), has_member(value, it.0).into()))
                });
                let (booleans, values) = hints.unzip();
                self.annotation(&call("warm_start", vec![Datum::list(booleans), Datum::list(values)]))
            }
            (name, arguments) => {
                let arguments =
                    arguments.iter().map(|argument| self.argument(argument, true)).collect::<Evaluated<_>>()?;
                Ok(Annotation { name: name.into(), arguments })
            }
        }
    }

    fn set_search(&mut self, sets: &[Datum], selection: &str, choice: &str, exploration: &Datum) -> Datum {
        let mut warn = |what: &str, instead: &str| {
            let message = format!("`set_search` does not support `{what}`, and uses `{instead}` in its place");
            if self.warnings.iter().all(|warning| warning.message() != message) {
                self.warnings.push(Diagnostic::warning(Span::NONE, message));
            }
        };
        if selection != "input_order" && sets.len() > 1 {
            warn(selection, "input_order");
        }
        let (from_greatest, includes_first) = match choice {
            "indomain" | "indomain_min" => (false, true),
            "indomain_max" => (true, true),
            "outdomain_min" => (false, false),
            "outdomain_max" => (true, false),
            _ => {
                warn(choice, "indomain_min");
                (false, true)
            }
        };
        let mut booleans: Vec<Datum> = Vec::new();
        for set in sets {
            let first = booleans.len();
            booleans.extend(members(set).iter().map(|member| Datum::from(member.1)));
            if from_greatest {
                booleans[first..].reverse();
            }
        }
        let value = call(if includes_first { "indomain_max" } else { "indomain_min" }, Vec::new());
        call("bool_search", vec![Datum::list(booleans), call("input_order", Vec::new()), value, exploration.clone()])
    }
}
