//! Every variable of a model by its name, with what it has become in the flat model.

use crate::diagnostics::Result;
use crate::eval::{Evaluated, Ordinal, Set, show};
use crate::flat::{Literal, VarId};
use crate::flatten::datum::Datum;
use crate::flatten::float_sum::FloatTerm;
use crate::flatten::printer::SolutionPrinter;
use crate::flatten::walk::State;
use crate::model::Model;
use crate::model::types::{Kind, Type};
use crate::syntax::ast::Name;

/// One scalar or set: a variable, an element of an array or a field.
pub struct Entry {
    /// As an expression would name it.
    pub name: String,
    pub declaration: Name,
    /// Whether its declaration has a right-hand side.
    pub is_defined: bool,
    pub content: Content,
    pub ordinal: Ordinal,
}

#[derive(Clone)]
pub enum Content {
    /// The variable, if there is one, plus an offset.
    Int(Option<VarId>, i64),
    Bool(Literal),
    /// The variable holds its rank.
    Float(VarId),
    /// The possible members, each with whether it is one.
    Set(Vec<(i64, Literal)>),
}

/// The entries in the order of their declarations. `printer` must not have printed a solution yet.
pub fn inventory(model: &Model, printer: &mut SolutionPrinter) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for &id in &model.items.declarations {
        let global = printer.evaluator.global_declaration(id)?;
        let declaration = &global.declaration;
        if let (true, Some(State::Done(datum))) = (declaration.ty.is_var, printer.evaluator.globals.get(id.0 as usize))
        {
            let (datum, name) = (datum.clone(), declaration.name);
            let mut lister =
                Lister { printer, entries: &mut entries, declaration: name, is_defined: declaration.value.is_some() };
            lister.list(name.to_string(), &datum, &declaration.ty)?;
        }
    }
    Ok(entries)
}

/// The indices of the element at a position in row-major order, as they stand between brackets.
pub fn indices_text(index_sets: &[Set], position: usize) -> String {
    let (mut rest, mut indices) = (position as u64, Vec::new());
    for set in index_sets.iter().rev() {
        let length = set.members.card().max(1);
        indices.push(show(&set.ordinal.value(set.members.nth(rest % length).unwrap_or_default())));
        rest /= length;
    }
    indices.reverse();
    indices.join(", ")
}

struct Lister<'a> {
    printer: &'a mut SolutionPrinter,
    entries: &'a mut Vec<Entry>,
    declaration: Name,
    is_defined: bool,
}

impl Lister<'_> {
    fn list(&mut self, name: String, datum: &Datum, ty: &Type) -> Evaluated<()> {
        let content = match (datum, &ty.kind) {
            (Datum::Array(array), Kind::Array(_)) => {
                let index_sets = self.printer.evaluator.index_sets(&array.index_sets, ty)?;
                return array.elements.iter().enumerate().try_for_each(|(position, element)| {
                    self.list(format!("{name}[{}]", indices_text(&index_sets, position)), element, ty.element())
                });
            }
            (Datum::Struct(fields), Kind::Struct(structure)) => {
                return fields.iter().zip(&structure.fields).enumerate().try_for_each(|(position, (field, ty))| {
                    let own_name = structure.names.as_ref().map(|names| names[position].to_string());
                    self.list(format!("{name}.{}", own_name.unwrap_or((position + 1).to_string())), field, ty)
                });
            }
            (Datum::Optional(optional), _) => {
                self.list(format!("deopt({name})"), &optional.value, ty)?;
                return self.list(format!("occurs({name})"), &optional.occurs.into(), &Type::BOOL);
            }
            (Datum::Int(value), _) => Content::Int(None, *value),
            (Datum::Var(var, offset), _) => Content::Int(Some(self.printer.representatives.of(*var)), *offset),
            (Datum::Bool(value), _) => Content::Bool(Literal::Const(*value)),
            (Datum::Atom(atom), _) => Content::Bool(self.final_form(Literal::Atom(*atom))),
            (Datum::VarSet(members), _) => {
                Content::Set(members.iter().map(|&(member, literal)| (member, self.final_form(literal))).collect())
            }
            (Datum::FloatSum(sum), _) if let Some(FloatTerm { var, is_float: true, .. }) = sum.plain() => {
                Content::Float(var)
            }
            _ => return Ok(()),
        };
        let ordinal = self.printer.evaluator.ordinal(&ty.kind)?;
        self.entries.push(Entry { name, declaration: self.declaration, is_defined: self.is_defined, content, ordinal });
        Ok(())
    }

    fn final_form(&self, mut literal: Literal) -> Literal {
        if let Literal::Atom(atom) = &mut literal {
            atom.var = self.printer.representatives.of(atom.var);
        }
        literal
    }
}
