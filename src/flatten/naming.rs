//! Makes decisions of what the output reads, and lists the declarations that FlatZinc can name.

use rustc_hash::FxHashSet;

use crate::eval::Evaluated;
use crate::flat::{Declaration, Literal, Operand, Role, SetDeclaration};
use crate::flatten::datum::{Datum, check_size, range_length};
use crate::flatten::lower::Builder;
use crate::flatten::printer::{OutputOptions, SolutionPrinter};
use crate::flatten::walk::State;
use crate::model::Model;
use crate::model::ir::GlobalId;
use crate::model::types::{Kind, Type};

pub fn name_variables(
    model: &Model,
    read: &FxHashSet<GlobalId>,
    printer: &mut SolutionPrinter,
    options: OutputOptions,
) -> Evaluated<()> {
    let evaluator = &mut printer.evaluator;
    for &id in &model.items.declarations {
        let global = evaluator.global_declaration(id)?;
        let (declaration, is_output) = (&global.declaration, read.contains(&id));
        let Some(State::Done(datum)) = evaluator.globals.get(id.0 as usize) else { continue };
        let (builder, element) = (&mut evaluator.builder, declaration.ty.element());
        if is_output {
            make_decisions(builder, datum);
        }
        let is_plain = !element.is_optional && matches!(element.kind, Kind::Bool | Kind::Int(_));
        let is_named =
            if is_plain { is_output || declaration.value.is_none() } else { is_output && options.for_flatzinc };
        if is_named {
            let (index_sets, elements) = match datum {
                Datum::Array(array) => (&array.index_sets[..], &array.elements[..]),
                _ => (&[][..], std::slice::from_ref(datum)),
            };
            Namer { builder, index_sets, is_output, has_sets: !options.is_basic }.name(
                declaration.name.as_str(),
                elements,
                element,
            )?;
        }
    }
    let frames = evaluator.sections.iter().flat_map(|section| &section.frame);
    for datum in frames.chain(printer.shown_locals.iter().map(|(_, local)| &local.datum)) {
        make_decisions(&mut evaluator.builder, datum);
    }
    Ok(())
}

fn make_decisions(builder: &mut Builder, datum: &Datum) {
    datum.for_each_variable(&mut |var| builder.model.variables[var.index()].role = Role::Decision);
}

/// Names the parts of one declaration.
struct Namer<'a> {
    builder: &'a mut Builder,
    index_sets: &'a [(i64, i64)],
    is_output: bool,
    /// Whether the FlatZinc may have set variables.
    has_sets: bool,
}

impl Namer<'_> {
    /// FlatZinc has no optional values, tuples or records, so each part of one gets a name of its own.
    fn name(&mut self, name: &str, elements: &[Datum], ty: &Type) -> Evaluated<()> {
        let each = |part: &dyn Fn(&Datum) -> Option<Datum>| -> Vec<Datum> {
            elements.iter().map(|element| part(element).unwrap_or(Datum::Absent)).collect()
        };
        let index_sets = self.index_sets.to_vec();
        match &ty.kind {
            _ if !ty.is_var => {}
            _ if ty.is_optional => {
                let occurs = each(&|element| Some(element.split_optional().0.into()));
                self.name(&format!("{name}.occurs"), &occurs, &Type::new(true, Kind::Bool))?;
                let values = each(&|element| element.split_optional().1.cloned());
                self.name(&format!("{name}.value"), &values, &ty.clone().with_optional(false))?;
            }
            Kind::Bool | Kind::Int(_) | Kind::Float => {
                let (is_bool, is_float) = (ty.kind == Kind::Bool, ty.kind == Kind::Float);
                let operand = |element| {
                    let value = self.builder.deopt(element, Some(&Datum::Int(0)))?;
                    if is_float {
                        self.builder.float_variable(&value).map(Operand::Var)
                    } else {
                        self.builder.operand(&value)
                    }
                };
                let elements = elements.iter().map(operand).collect::<Evaluated<_>>()?;
                let (name, is_output) = (name.into(), self.is_output);
                self.builder.model.declarations.push(Declaration {
                    name,
                    index_sets,
                    elements,
                    is_bool,
                    is_float,
                    is_output,
                });
            }
            Kind::Set(_) if !self.has_sets => {
                let bounds = elements.iter().map(Builder::possible_members).collect::<Evaluated<Vec<_>>>()?;
                let possible = || bounds.iter().flatten().map(|member| member.0);
                let (low, high) = (possible().min().unwrap_or(1), possible().max().unwrap_or(0));
                check_size(range_length((low, high)).saturating_mul(elements.len() as u64))?;
                let is_in = |members: &[(i64, Literal)], value| {
                    members.binary_search_by_key(&value, |it| it.0).map_or(Literal::FALSE, |at| members[at].1).into()
                };
                let truths: Vec<Datum> =
                    bounds.iter().flat_map(|members| (low..=high).map(|value| is_in(members, value))).collect();
                let index_sets = [&index_sets[..], &[(low, high)]].concat();
                Namer { builder: self.builder, index_sets: &index_sets, ..*self }.name(
                    name,
                    &truths,
                    &Type::new(true, Kind::Bool),
                )?;
            }
            Kind::Set(_) => {
                let elements = elements.iter().map(Builder::possible_members).collect::<Evaluated<_>>()?;
                self.builder.model.set_outputs.push(SetDeclaration { name: name.into(), index_sets, elements });
            }
            Kind::Struct(structure) => {
                for (position, field) in structure.fields.iter().enumerate() {
                    let label =
                        structure.names.as_ref().map_or((position + 1).to_string(), |it| it[position].to_string());
                    let fields = each(&|element| element.parts()?.get(position).cloned());
                    self.name(&format!("{name}.{label}"), &fields, field)?;
                }
            }
            Kind::Array(array) => {
                for (position, element) in (1..).zip(elements) {
                    let Datum::Array(inner) = element else { continue };
                    let name = if index_sets.is_empty() { name.to_owned() } else { format!("{name}.{position}") };
                    let mut namer = Namer { builder: self.builder, index_sets: &inner.index_sets, ..*self };
                    namer.name(&name, &inner.elements, &array.element)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}
