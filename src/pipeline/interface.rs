//! What a model takes and gives, in the JSON of MiniZinc's `--model-interface-only` and `--model-types-only`.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Map, Value, json};

use crate::diagnostics::Span;
use crate::model::Model;
use crate::model::load::{Input, Inputs, Program, include_for};
use crate::model::types::{Kind, Tag, Type};
use crate::syntax::ast::{ExprKind, Item, ItemKind, Method, Name};

/// A top-level declaration of the user's.
pub struct Declared {
    pub name: Name,
    pub span: Span,
    /// That of an enum is a set of integers.
    pub ty: Type,
    has_value: bool,
}

fn declared_types(model: &Model) -> FxHashMap<Name, Type> {
    let tables = model.checker.tables.borrow();
    let globals = model.items.declarations.iter().filter_map(|id| tables.globals[id.0 as usize].as_ref());
    globals.map(|global| (global.declaration.name, global.declaration.ty.clone())).collect()
}

fn declarations(program: &Program, model: &Model) -> impl Iterator<Item = Declared> {
    let assigned_name = |item: &Item| if let ItemKind::Assignment { name, .. } = item.kind { Some(name) } else { None };
    let assigned: FxHashSet<_> = program.items.iter().filter_map(assigned_name).collect();
    let mut types = declared_types(model);
    let all = program.items.iter().filter_map(move |item| {
        let (name, ty, has_value) = match &item.kind {
            ItemKind::Declaration(it) => (it.name, types.remove(&it.name)?, it.value.is_some()),
            ItemKind::Enum(it) => (it.name, Type::set(Kind::Int(None)), it.cases.is_some()),
            _ => return None,
        };
        Some(Declared { name, span: item.span, ty, has_value: has_value || assigned.contains(&name) })
    });
    all.filter(|declared| declared.ty.kind != Kind::Ann)
}

/// The parameters and enums that have no value yet.
pub fn open_parameters(program: &Program, model: &Model) -> Vec<Declared> {
    declarations(program, model).filter(|declared| !declared.has_value && !declared.ty.is_var).collect()
}

pub fn interface(program: &Program, model: &Model, inputs: &Inputs) -> Value {
    let entry = |name: Name, ty: &Type| (name.to_string(), described(ty, false));
    let input: Map<_, _> = open_parameters(program, model).iter().map(|it| entry(it.name, &it.ty)).collect();
    let types = declared_types(model);
    let shown = model.default_output().into_iter().filter_map(|(name, _)| Some(entry(name, types.get(&name)?)));
    let method = match program.solve().map(|(solve, _)| &solve.method) {
        Some(Method::Minimize(_)) => "min",
        Some(Method::Maximize(_)) => "max",
        _ => "sat",
    };
    let path = |input: &Input| if let Input::File(path) = input { path.canonicalize().ok() } else { None };
    let named: Vec<_> = inputs.parts.iter().filter_map(path).collect();
    // MiniZinc takes a file in a folder of -I to be part of a library.
    let libraries: Vec<_> = inputs.include_directories.iter().filter_map(|folder| folder.canonicalize().ok()).collect();
    let included = program.files.iter().map(|file| &file.path).filter(|it| it.is_file() && !named.contains(it));
    let included = included.filter(|path| !libraries.iter().any(|folder| path.starts_with(folder)));
    json!({
        "type": "interface",
        "input": input,
        "output": shown.collect::<Map<_, _>>(),
        "method": method,
        "has_output_item": !model.items.outputs.is_empty(),
        "included_files": included.map(|path| path.display().to_string()).collect::<Vec<_>>(),
        "globals": global_constraints(program),
    })
}

pub fn types(program: &Program, model: &Model) -> Value {
    let vars: Map<_, _> =
        declarations(program, model).map(|it| (it.name.to_string(), described(&it.ty, true))).collect();
    // MiniZinc has the enums among the others too, and leaves their own list empty.
    json!({"var_types": {"vars": vars, "enums": []}})
}

/// Those of the library that the user's items call.
fn global_constraints(program: &Program) -> BTreeSet<String> {
    let mut called = FxHashSet::default();
    for item in &program.items {
        item.for_each_child(&mut |child| {
            child.for_each_descendant(|expr| {
                if let ExprKind::Call(call) = &expr.kind {
                    called.insert(call.name);
                }
            });
        });
    }
    for item in &program.items {
        if let ItemKind::Function(own) = &item.kind {
            called.remove(&own.name);
        }
    }
    called.into_iter().filter(|name| include_for(name).is_some()).map(|name| name.to_string()).collect()
}

/// The detailed form names the enums and the fields too.
fn described(ty: &Type, is_detailed: bool) -> Value {
    let element = ty.element();
    let (is_set, kind) = if let Kind::Set(member) = &element.kind { (true, &**member) } else { (false, &element.kind) };
    let name = match kind {
        Kind::Bool => "bool",
        Kind::Bottom | Kind::Int(_) => "int",
        Kind::Float => "float",
        Kind::String => "string",
        Kind::Ann => "ann",
        Kind::Set(_) => "set",
        Kind::Array(_) => "array",
        Kind::Struct(structure) if structure.names.is_some() => "record",
        Kind::Struct(_) => "tuple",
    };
    let dimensions = ty.as_array().map(|array| &array.dimensions);
    let plain = [
        ("type", Some(name.into())),
        ("optional", element.is_optional.then_some(true.into())),
        ("set", is_set.then_some(true.into())),
        ("dim", dimensions.map(|all| all.len().into())),
    ];
    let index_name = |tag: &Tag| tag.map_or("int", Name::as_str);
    let fields = element.as_struct().filter(|_| is_detailed).map(|structure| {
        let fields = structure.fields.iter().map(|field| described(field, true));
        match &structure.names {
            Some(names) => Value::Object(names.iter().map(ToString::to_string).zip(fields).collect()),
            None => fields.collect(),
        }
    });
    let details = [
        ("dims", dimensions.map(|all| all.iter().map(index_name).collect())),
        ("enum_type", kind.tag().map(|name| name.as_str().into())),
        ("field_types", fields),
    ];
    let entries = plain.into_iter().chain(details.into_iter().filter(|_| is_detailed));
    Value::Object(entries.filter_map(|(key, value)| Some((key.to_owned(), value?))).collect())
}
