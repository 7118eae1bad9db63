//! Reads FlatZinc JSON as the items that the same model has in FlatZinc's own syntax.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::json::{Entry, Json, Kind};
use super::sets::{range, union};
use crate::diagnostics::{Diagnostic, FileId, Result, did_you_mean};

use crate::syntax::ast::{
    Annotated, Declaration, Expr, ExprKind, Inst, Item, ItemKind, Method, Name, Solve, TypeInst, TypeKind,
};

/// Whether a JSON text is a model. `solve` is a keyword, so it is no name for data.
pub fn is_flatzinc(text: &str, file: FileId) -> bool {
    text.contains("\"solve\"")
        && Json::parse(text, file).and_then(Json::entries).is_ok_and(|entries| {
            let has = |key, kind| entries.iter().any(|entry| entry.key == key && entry.value.kind() == kind);
            has("solve", Kind::Object) && (has("variables", Kind::Object) || has("constraints", Kind::List))
        })
}

pub fn items(text: &str, file: FileId) -> Result<Vec<Item>> {
    let whole = Json::parse(text, file)?;
    let [_, version, variables, arrays, constraints, output, solve] =
        fields(whole, ["$schema", "version", "variables", "arrays", "constraints", "output", "solve"])?;
    if let Some(version) = version
        && version.string()?.split('.').next() != Some("1")
    {
        return Err(version.error("only version 1 of FlatZinc JSON can be read"));
    }
    let mut shown = FxHashMap::default();
    for name in output.map_or(Ok(Vec::new()), Json::elements)? {
        shown.insert(name.string()?, name.span);
    }
    let mut items = Vec::new();
    for entry in variables.map_or(Ok(Vec::new()), Json::entries)? {
        items.push(variable(&entry, shown.remove(&entry.key).is_some())?);
    }
    for entry in arrays.map_or(Ok(Vec::new()), Json::entries)? {
        items.push(array(&entry, shown.remove(&entry.key).is_some())?);
    }
    if let Some((name, &span)) = shown.iter().min_by_key(|(_, span)| **span) {
        return Err(Diagnostic::error(span, format!("`{name}` is neither a variable nor an array of this model")));
    }
    for object in constraints.map_or(Ok(Vec::new()), Json::elements)? {
        items.push(constraint(object)?);
    }
    items.push(solve_item(required(solve, "solve", whole)?)?);
    Ok(items)
}

/// The values of an object that may have only these keys. To pass over another might change what the model means.
fn fields<'t, const N: usize>(object: Json<'t>, keys: [&str; N]) -> Result<[Option<Json<'t>>; N]> {
    let mut values = [None; N];
    for Entry { key, key_span, value } in object.entries()? {
        let Some(position) = keys.iter().position(|known| *known == key) else {
            let error = Diagnostic::error(key_span, format!("FlatZinc JSON has no key `{key}` here"));
            return Err(error.with_optional_help(did_you_mean(&key, keys)));
        };
        if values[position].replace(value).is_some() {
            return Err(Diagnostic::error(key_span, format!("the key `{key}` comes twice")));
        }
    }
    Ok(values)
}

fn required<'t>(value: Option<Json<'t>>, key: &str, object: Json) -> Result<Json<'t>> {
    value.ok_or_else(|| object.error(format!("this needs the key `{key}`")))
}

fn variable(entry: &Entry, is_shown: bool) -> Result<Item> {
    let [kind, domain, value, introduced, _, listed] =
        fields(entry.value, ["type", "domain", "rhs", "introduced", "defined", "ann"])?;
    let (kind, span) = (required(kind, "type", entry.value)?, entry.key_span);
    let of = |plain, is_float| domain.map_or(Ok(plain), |domain| set(domain, is_float).map(TypeKind::Domain));
    let kind = match kind.string()?.as_str() {
        "bool" => domain.map_or(Ok(TypeKind::Bool), |domain| Err(domain.error("a Boolean has no domain")))?,
        "int" => of(TypeKind::Int, false)?,
        "float" => of(TypeKind::Float, true)?,
        "set of int" => {
            let element = Rc::new(TypeInst::new(Inst::Unstated, of(TypeKind::Int, false)?, span));
            TypeKind::Set { cardinality: None, element }
        }
        _ => return Err(kind.error("the type of a variable is `bool`, `int`, `float` or `set of int`")),
    };
    let mut annotations = annotations(listed)?;
    annotations.extend(is_shown.then(|| Expr::identifier("output_var", span)));
    if introduced.is_some_and(|flag| flag.kind() == Kind::Bool(true)) {
        annotations.push(Expr::identifier("var_is_introduced", span));
    }
    Ok(declaration(entry, TypeInst::new(Inst::Var, kind, span), annotations, value.map(argument).transpose()?))
}

/// The format gives no type, so the elements settle it.
fn array(entry: &Entry, is_shown: bool) -> Result<Item> {
    let [elements, _, _, listed] = fields(entry.value, ["a", "introduced", "defined", "ann"])?;
    let (elements, span) = (required(elements, "a", entry.value)?, entry.key_span);
    let values = arguments(elements)?;
    let mut annotations = annotations(listed)?;
    if is_shown {
        let index_set = range(Expr::int(1, span), Expr::int(values.len() as i64, span));
        annotations.push(Expr::call("output_array", vec![Expr::array([index_set], span)], span));
    }
    let type_inst = TypeInst::new(Inst::Any, TypeKind::Inferred, span);
    Ok(declaration(entry, type_inst, annotations, Some(Expr::array(values, elements.span))))
}

fn declaration(entry: &Entry, type_inst: TypeInst, annotations: Vec<Expr>, value: Option<Expr>) -> Item {
    let (name, span) = (Name::new(&entry.key), entry.key_span);
    Item { kind: ItemKind::Declaration(Rc::new(Declaration { type_inst, name, annotations, value, span })), span }
}

fn constraint(object: Json) -> Result<Item> {
    let [name, given, _, listed] = fields(object, ["id", "args", "defines", "ann"])?;
    let (expr, annotations, span) = (call(name, given, object)?, annotations(listed)?, object.span);
    let condition = match annotations[..] {
        [] => expr,
        _ => Expr::new(ExprKind::Annotated(Rc::new(Annotated { expr, annotations })), span),
    };
    Ok(Item { kind: ItemKind::Constraint(condition), span })
}

fn solve_item(object: Json) -> Result<Item> {
    let [method, objective, listed] = fields(object, ["method", "objective", "ann"])?;
    let method = required(method, "method", object)?;
    let objective = || required(objective, "objective", object).and_then(argument);
    let method = match method.string()?.as_str() {
        "satisfy" => Method::Satisfy,
        "minimize" => Method::Minimize(objective()?),
        "maximize" => Method::Maximize(objective()?),
        _ => return Err(method.error("the method is `satisfy`, `minimize` or `maximize`")),
    };
    Ok(Item { kind: ItemKind::Solve(Rc::new(Solve { annotations: annotations(listed)?, method })), span: object.span })
}

fn annotations(list: Option<Json>) -> Result<Vec<Expr>> {
    list.map_or(Ok(Vec::new()), arguments)
}

fn call(name: Option<Json>, given: Option<Json>, object: Json) -> Result<Expr> {
    let name = required(name, "id", object)?.string()?;
    Ok(Expr::call(name.as_str(), arguments(required(given, "args", object)?)?, object.span))
}

fn arguments(list: Json) -> Result<Vec<Expr>> {
    list.elements()?.into_iter().map(argument).collect()
}

fn argument(value: Json) -> Result<Expr> {
    Ok(match value.kind() {
        Kind::Null => return Err(value.error("FlatZinc has no absent values")),
        Kind::Bool(truth) => Expr::bool(truth, value.span),
        Kind::Number => number(value, false)?,
        Kind::String => Expr::identifier(value.string()?.as_str(), value.span),
        Kind::List => Expr::array(arguments(value)?, value.span),
        Kind::Object => match fields(value, ["set", "string", "id", "args"])? {
            [Some(ranges), None, None, None] => set(ranges, false)?,
            [None, Some(text), None, None] => Expr::string(&text.string()?, value.span),
            [None, None, name, given] => call(name, given, value)?,
            _ => return Err(value.error("this mixes a set, a string and a call")),
        },
    })
}

fn number(value: Json, is_float: bool) -> Result<Expr> {
    if is_float || value.is_written_as_float() || value.kind() != Kind::Number {
        return Ok(Expr::new(ExprKind::Float(value.float()?), value.span));
    }
    let integer = value.integer().ok_or_else(|| value.error("this integer does not fit in 64 bits"))?;
    Ok(Expr::int(integer, value.span))
}

fn set(ranges: Json, is_float: bool) -> Result<Expr> {
    let parts = ranges.elements()?.into_iter().map(|pair| match pair.elements()?[..] {
        [low, high] => Ok(range(number(low, is_float)?, number(high, is_float)?)),
        _ => Err(pair.error("a range is written `[low, high]`")),
    });
    Ok(union(parts.collect::<Result<_>>()?, Vec::new(), ranges.span))
}
