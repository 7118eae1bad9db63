//! Reads JSON data as assignments. JSON has too few kinds of value, so each is read by its declared type.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::json_keys::outer_keys;
use super::json_table::table;
use crate::diagnostics::{Diagnostic, FileId, Result, Span, check_stack, did_you_mean};
use crate::syntax::ast::{BinaryOp, Dimension, Expr, ExprKind, Item, ItemKind, Name, TypeInst, TypeKind};
use crate::syntax::disguise_in;

/// The values are read one by one, as a long one may take a shorter way.
type Object<'a> = BTreeMap<String, &'a RawValue>;

/// An assignment for each key that `model` declares. As in MiniZinc, other keys are passed over.
pub fn assignments(text: &str, file: FileId, model: &[Item], warnings: &mut Vec<Diagnostic>) -> Result<Vec<Item>> {
    let object: Object = serde_json::from_str(text).map_err(|error| malformed(text, 0, file, &error))?;
    let mut reader = Reader { aliases: FxHashMap::default(), span: Span::NONE };
    // An enum has no type.
    let mut declared: FxHashMap<&str, Option<&TypeKind>> = FxHashMap::default();
    for item in model {
        match &item.kind {
            ItemKind::Declaration(declaration) => {
                _ = declared.insert(&declaration.name, Some(&declaration.type_inst.kind))
            }
            ItemKind::Enum(declaration) => _ = declared.insert(&declaration.name, None),
            ItemKind::TypeAlias(alias) => _ = reader.aliases.insert(alias.name, &alias.type_inst.kind),
            _ => {}
        }
    }
    let mut items = Vec::new();
    let keys = outer_keys(text);
    let mut places = FxHashMap::default();
    let unassigned = unassigned_parameters(model, &object);
    for (key, place) in &keys {
        reader.span = Span::new(file, place.clone());
        let Some((&kind, value)) = declared.get(key.as_str()).zip(object.get(key)) else {
            warnings.extend(did_you_mean(key, &unassigned).map(|help| {
                let message = format!("the model does not declare `{key}`, so its value is not used");
                Diagnostic::warning(reader.span, message).with_help(help)
            }));
            continue;
        };
        if let Some(earlier) = places.insert(key, reader.span) {
            return Err(Diagnostic::error(reader.span, format!("`{key}` is given a value twice"))
                .with_label(earlier, "the first value")
                .with_help("remove one of them"));
        }
        let value = match kind.map(|kind| reader.long_array(value.get(), kind)).transpose()?.flatten() {
            Some(array) => array,
            None => {
                let start = value.get().as_ptr().addr() - text.as_ptr().addr();
                let value = serde_json::from_str(value.get()).map_err(|error| malformed(text, start, file, &error))?;
                kind.map_or_else(|| reader.enum_cases(&value), |kind| reader.value(&value, kind))?
            }
        };
        items.push(Item { kind: ItemKind::Assignment { name: Name::new(key), value }, span: reader.span });
    }
    Ok(items)
}

fn unassigned_parameters(model: &[Item], object: &Object) -> Vec<Name> {
    let mut names = FxHashSet::default();
    for item in model {
        match &item.kind {
            ItemKind::Declaration(it) if it.value.is_none() && !object.contains_key(it.name.as_str()) => {
                names.extend((!it.type_inst.is_variable()).then_some(it.name));
            }
            ItemKind::Assignment { name, .. } => _ = names.remove(name),
            _ => {}
        }
    }
    names.into_iter().collect()
}

/// The error's lines and columns count from `origin`.
fn malformed(text: &str, origin: usize, file: FileId, error: &serde_json::Error) -> Diagnostic {
    let lines_before = text[origin..].split_inclusive('\n').take(error.line().saturating_sub(1));
    let line_start = origin + lines_before.map(str::len).sum::<usize>();
    let start = text.floor_char_boundary(line_start + error.column().saturating_sub(1));
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    Diagnostic::error(
        Span::new(file, start..text.ceil_char_boundary(start + 1)),
        format!("this is not JSON data: {cause}"),
    )
    .with_optional_help(disguise_in(&text[start..text.ceil_char_boundary(start + 1)]))
}

struct Reader<'a> {
    aliases: FxHashMap<Name, &'a TypeKind>,
    /// Of the key whose value is being read.
    span: Span,
}

impl<'a> Reader<'a> {
    fn expr(&self, kind: ExprKind) -> Expr {
        Expr::new(kind, self.span)
    }

    fn error<T>(&self, message: &str) -> Result<T> {
        Err(Diagnostic::error(self.span, message))
    }

    fn alias(&self, expr: &Expr) -> Option<&'a TypeKind> {
        if let ExprKind::Identifier(name) = &expr.kind { self.aliases.get(name).copied() } else { None }
    }

    /// The types that `kind` joins by `++`, or itself alone, with aliases looked up.
    fn parts<'t>(&self, kind: &'t TypeKind, parts: &mut Vec<&'t TypeKind>) -> Result<()>
    where
        'a: 't,
    {
        check_stack(self.span)?;
        match kind {
            TypeKind::Concat(sides) => sides.iter().try_for_each(|side| self.parts(&side.kind, parts)),
            TypeKind::Domain(domain) => {
                let mut aliases = Vec::new();
                if self.alias(domain).is_some() || matches!(domain.kind, ExprKind::Binary(BinaryOp::Concat, _)) {
                    domain.for_each_descendant(|inner| aliases.extend(self.alias(inner)));
                }
                if aliases.is_empty() {
                    parts.push(kind);
                }
                aliases.into_iter().try_for_each(|alias| self.parts(alias, parts))
            }
            _ => {
                parts.push(kind);
                Ok(())
            }
        }
    }

    fn value(&self, value: &Value, kind: &TypeKind) -> Result<Expr> {
        let mut parts = Vec::new();
        if !value.is_number() {
            self.parts(kind, &mut parts)?;
        }
        Ok(match (value, parts.first().copied().unwrap_or(kind)) {
            (Value::Null, _) => self.expr(ExprKind::Absent),
            (Value::Bool(value), _) => Expr::bool(*value, self.span),
            (Value::Number(number), _) => match (number.as_i64(), number.as_f64()) {
                (Some(value), _) => Expr::int(value, self.span),
                (None, Some(value)) if number.is_f64() => self.expr(ExprKind::Float(value)),
                _ => return self.error("an integer here does not fit in 64 bits"),
            },
            (Value::String(text), TypeKind::String | TypeKind::Inferred) => Expr::string(text, self.span),
            (Value::String(text), _) => Expr::identifier(text.as_str(), self.span),
            (Value::Array(members), TypeKind::Set { element, .. }) => self.set(members, &element.kind)?,
            (Value::Array(rows), TypeKind::Array { dimensions, element }) => self.array(rows, dimensions, element)?,
            (Value::Array(elements), TypeKind::List(element)) => {
                Expr::array(self.values(elements, &element.kind)?, self.span)
            }
            (Value::Array(fields), TypeKind::Tuple(_)) => {
                let types =
                    parts.iter().flat_map(|part| if let TypeKind::Tuple(types) = part { &types[..] } else { &[] });
                let kinds = types.map(|field| &field.kind).chain(std::iter::repeat(&TypeKind::Inferred));
                let fields = fields.iter().zip(kinds).map(|(field, kind)| self.value(field, kind));
                self.expr(ExprKind::Tuple(fields.collect::<Result<_>>()?))
            }
            (Value::Array(elements), _) => Expr::array(self.values(elements, &TypeKind::Inferred)?, self.span),
            (Value::Object(fields), TypeKind::Record(_)) => self.record(fields, &parts)?,
            (Value::Object(fields), kind) => self.object(fields, kind)?,
        })
    }

    fn values<'v>(&self, values: impl IntoIterator<Item = &'v Value>, kind: &TypeKind) -> Result<Vec<Expr>> {
        values.into_iter().map(|value| self.value(value, kind)).collect()
    }

    fn record(&self, fields: &Map<String, Value>, parts: &[&TypeKind]) -> Result<Expr> {
        let types = parts.iter().flat_map(|part| if let TypeKind::Record(types) = part { &types[..] } else { &[] });
        let fields = fields.iter().map(|(key, value)| {
            let declared = types.clone().find(|(name, _)| *name == key.as_str());
            Ok((Name::new(key), self.value(value, declared.map_or(&TypeKind::Inferred, |(_, field)| &field.kind))?))
        });
        Ok(self.expr(ExprKind::Record(fields.collect::<Result<_>>()?)))
    }

    /// A set, or a member of an enum: by name, by position, or made by a constructor.
    fn object(&self, fields: &Map<String, Value>, kind: &TypeKind) -> Result<Expr> {
        let member = |value| self.value(value, &TypeKind::Int);
        match (fields.get("set"), fields.get("c"), fields.get("e"), fields.get("i")) {
            (Some(Value::Array(members)), None, None, None) => {
                self.set(members, if let TypeKind::Set { element, .. } = kind { &element.kind } else { &TypeKind::Int })
            }
            (None, Some(Value::String(constructor)), Some(argument), None) => {
                Ok(Expr::call(constructor.as_str(), vec![member(argument)?], self.span))
            }
            (None, None, Some(name), Some(position)) => {
                Ok(Expr::call("to_enum", vec![member(name)?, member(position)?], self.span))
            }
            (None, None, Some(name), None) => member(name),
            _ => self.record(fields, &[]),
        }
    }

    /// A pair among the members is a range.
    fn set(&self, members: &[Value], element: &TypeKind) -> Result<Expr> {
        let (mut singles, mut sets) = (Vec::new(), Vec::new());
        for member in members {
            match member.as_array().map(Vec::as_slice) {
                Some([low, high]) => {
                    sets.push(Expr::binary(
                        BinaryOp::Range,
                        self.value(low, element)?,
                        self.value(high, element)?,
                        self.span,
                    ));
                }
                Some([single]) => singles.push(self.value(single, element)?),
                Some(_) => return self.error("a range in a set is written `[low, high]`"),
                None => singles.push(self.value(member, element)?),
            }
        }
        if sets.is_empty() || !singles.is_empty() {
            sets.push(self.expr(ExprKind::Set(singles.into())));
        }
        Ok(self.joined(BinaryOp::Union, &sets))
    }

    /// Balanced, so that the tree is shallow. There is at least one operand.
    fn joined(&self, operator: BinaryOp, operands: &[Expr]) -> Expr {
        match operands.split_at(operands.len() / 2) {
            ([], only) => only[0].clone(),
            (left, right) => {
                Expr::binary(operator, self.joined(operator, left), self.joined(operator, right), self.span)
            }
        }
    }

    /// Nested lists take on the declared index sets.
    fn array(&self, rows: &[Value], dimensions: &[Dimension], element: &TypeInst) -> Result<Expr> {
        let mut elements: Vec<&Value> = rows.iter().collect();
        let mut sizes = vec![rows.len()];
        while sizes.len() < dimensions.len() && elements.iter().all(|row| row.is_array()) {
            let rows: Vec<&Vec<Value>> = elements.iter().filter_map(|row| row.as_array()).collect();
            let size = rows.first().map_or(0, |row| row.len());
            if rows.iter().any(|row| row.len() != size) {
                return self.error("the rows of this array differ in length");
            }
            sizes.push(size);
            elements = rows.into_iter().flatten().collect();
        }
        self.shaped(Expr::array(self.values(elements, &element.kind)?, self.span), &sizes, dimensions)
    }

    /// The array that a text gives, if it is a long one of plain constants.
    fn long_array(&self, text: &str, kind: &TypeKind) -> Result<Option<Expr>> {
        let mut parts = Vec::new();
        self.parts(kind, &mut parts)?;
        let list = |constants| self.expr(ExprKind::Constants(Rc::new(constants)));
        match parts.first() {
            Some(TypeKind::List(_)) => Ok(table(text, 1).map(|table| list(table.constants))),
            Some(TypeKind::Array { dimensions, .. }) => table(text, dimensions.len())
                .map(|table| self.shaped(list(table.constants), &table.sizes, dimensions))
                .transpose(),
            _ => Ok(None),
        }
    }

    /// Gives index sets to the elements of lists that had these lengths, level by level.
    fn shaped(&self, elements: Expr, sizes: &[usize], dimensions: &[Dimension]) -> Result<Expr> {
        let mut arguments = Vec::new();
        for (position, dimension) in dimensions.iter().enumerate() {
            let mut parts = Vec::new();
            self.parts(&dimension.index.kind, &mut parts)?;
            arguments.push(match (parts.first(), sizes.get(position)) {
                (Some(TypeKind::Domain(index_set)), Some(&size)) if sizes.len() > 1 && !sizes.contains(&0) => {
                    self.of_size(index_set, size, position)
                }
                (Some(TypeKind::Domain(index_set)), _) => index_set.clone(),
                (_, Some(&size)) if sizes.len() == dimensions.len() => {
                    Expr::binary(BinaryOp::Range, Expr::int(1, self.span), Expr::int(size as i64, self.span), self.span)
                }
                _ => return self.error(&format!("this array needs {} levels of lists", dimensions.len())),
            });
        }
        arguments.push(elements);
        Ok(Expr::call(format!("array{}d", dimensions.len()).as_str(), arguments, self.span))
    }

    /// The index set, if it has that size. The number of elements alone would let a transposed matrix through.
    fn of_size(&self, index_set: &Expr, size: usize, dimension: usize) -> Expr {
        let count = Expr::call("card", vec![index_set.clone()], self.span);
        let fits = Expr::binary(BinaryOp::Equal, count, Expr::int(size as i64, self.span), self.span);
        let level = dimension + 1;
        let message = format!("level {level} of these lists has length {size}, which does not fit {index_set}");
        Expr::call("assert", vec![fits, Expr::string(&message, self.span), index_set.clone()], self.span)
    }

    /// A list of new names and of constructors with their arguments.
    fn enum_cases(&self, value: &Value) -> Result<Expr> {
        let Some(cases) = value.get("set").unwrap_or(value).as_array() else {
            return self.error("an enum is given as a list of names");
        };
        let cases = self.values(cases, &TypeKind::Int)?;
        let is_name = |case: &Expr| matches!(case.kind, ExprKind::Identifier(_));
        let runs = cases.chunk_by(|left, right| is_name(left) && is_name(right));
        let parts: Vec<Expr> = runs
            .map(|run| if is_name(&run[0]) { self.expr(ExprKind::Set(run.into())) } else { run[0].clone() })
            .collect();
        Ok(if parts.is_empty() { self.expr(ExprKind::Set(Rc::new([]))) } else { self.joined(BinaryOp::Concat, &parts) })
    }
}
