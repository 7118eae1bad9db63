//! Data as the arguments of global constraints and annotations. Searches on sets become searches on their members.

use crate::diagnostics::{Span, check_stack};
use crate::eval::{Evaluated, Fault};
use crate::flat::{Annotation, Argument, Literal, Operand};
use crate::flatten::datum::Datum;
use crate::flatten::lower::builder::Builder;
use crate::flatten::lower::sets::has_member;
use crate::int_set::IntSet;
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

/// A search in a fixed order is a plain `bool_search`, which every solver knows.
fn set_search(sets: &[Datum], [selection, choice, exploration]: [&Datum; 3]) -> Datum {
    let is_in_order = name_of(selection) == "input_order";
    let (from_greatest, value) = match name_of(choice) {
        "indomain" | "indomain_min" if is_in_order => (false, "indomain_max"),
        "indomain_max" if is_in_order => (true, "indomain_max"),
        "outdomain_min" if is_in_order => (false, "indomain_min"),
        "outdomain_max" if is_in_order => (true, "indomain_min"),
        _ => {
            let candidates = |set| Datum::from(members(set).iter().map(|member| member.0).collect::<IntSet>());
            let lists = [booleans(sets, false), Datum::list(sets.iter().map(candidates).collect())];
            let orders = [selection, choice, exploration].map(Datum::clone);
            return call("clpzinc_set_search", lists.into_iter().chain(orders).collect());
        }
    };
    let booleans = booleans(sets, from_greatest);
    call("bool_search", vec![booleans, selection.clone(), call(value, Vec::new()), exploration.clone()])
}

/// Whether each possible member is one, set by set.
fn booleans(sets: &[Datum], from_greatest: bool) -> Datum {
    let mut booleans: Vec<Datum> = Vec::new();
    for set in sets {
        let first = booleans.len();
        booleans.extend(members(set).iter().map(|member| Datum::from(member.1)));
        if from_greatest {
            booleans[first..].reverse();
        }
    }
    Datum::list(booleans)
}

impl Builder {
    /// A Boolean expression stays a literal only `in_annotation`.
    pub fn argument(&mut self, datum: &Datum, in_annotation: bool) -> Evaluated<Argument> {
        if let Some(parts) = datum.parts() {
            check_stack(Span::NONE)?;
            self.budget.allocate::<Argument>(parts.len())?;
        }
        Ok(match datum {
            Datum::Bool(value) => Argument::Bool(*value),
            Datum::Int(value) => Argument::Int(*value),
            Datum::Float(value) => Argument::Float(*value),
            Datum::Fraction(_) | Datum::FloatSum(_) => match self.settled(datum) {
                Some(fixed) => Argument::Float(fixed.as_float()?),
                None => Argument::Var(self.float_variable(datum)?),
            },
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
                self.annotation(&set_search(&sets.elements, [selection, choice, exploration]))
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
}
