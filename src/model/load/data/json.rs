//! Reads a JSON object as data.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::axis::{Axis, shaped, sorted};
use super::elements::Elements;
use super::form::{Form, Index, Scalar};
use super::numerals::whole;
use super::schema::Schema;
use super::store::Store;
use crate::diagnostics::{Diagnostic, FileId, Result, Span, did_you_mean};
use crate::int_set::IntSet;
use crate::model::load::json::{Entry, Json, Kind};
use crate::model::load::sets::{joined, range, union};
use crate::syntax::ast::{BinaryOp, Constants, Expr, ExprKind, Name};

/// A set whose text is longer than this gets no node for each member, if they are integers.
const LONGEST_SET_OF_NODES: usize = 2048;

/// The outermost object of a file.
pub struct Object<'t> {
    declared: Vec<(Name, Span, Json<'t>)>,
    undeclared: Vec<Entry<'t>>,
}

impl<'t> Object<'t> {
    /// Gives the enums their members at once, because other values are read by them.
    pub fn new(text: &'t str, file: FileId, store: &mut Store) -> Result<Object<'t>> {
        let mut object = Object { declared: Vec::new(), undeclared: Vec::new() };
        let mut places = FxHashMap::default();
        let whole = Json::parse(text, file)?;
        if whole.kind() != Kind::Object {
            return Err(whole.error("this is not JSON data, which is an object with a key for each parameter"));
        }
        for entry in whole.entries()? {
            let (name, span) = (Name::new(&entry.key), entry.key_span);
            if !store.schema.is_declared(name) {
                object.undeclared.push(entry);
                continue;
            }
            if let Some(earlier) = places.insert(name, span) {
                return Err(Diagnostic::error(span, format!("`{name}` is given a value twice"))
                    .with_label(earlier, "the first value")
                    .with_help("remove one of them"));
            }
            if store.schema.is_enum(name) {
                let cases = Reader { schema: &store.schema }.enum_cases(entry.value)?;
                store.assign(name, cases, span);
            }
            store.schema.promise(name);
            object.declared.push((name, span, entry.value));
        }
        Ok(object)
    }

    pub fn give_values(&self, store: &mut Store) -> Result<()> {
        for &(name, span, value) in &self.declared {
            if !store.schema.is_enum(name) {
                let value = Reader { schema: &store.schema }.value(value, &store.schema.form(name)?)?;
                store.assign(name, value, span);
            }
        }
        Ok(())
    }

    /// As in MiniZinc, data may have more keys than a model needs. But a slip or a whole unused file is told.
    pub fn warn_of_unused(&self, store: &mut Store) {
        let missing = store.schema.missing();
        let mut warnings: Vec<Diagnostic> = Vec::new();
        for Entry { key, key_span, .. } in &self.undeclared {
            warnings.extend(did_you_mean(key, &missing).map(|help| {
                let message = format!("the model does not declare `{key}`, so its value is not used");
                Diagnostic::warning(*key_span, message).with_help(help)
            }));
        }
        if let ([], [], [first, ..]) = (&warnings[..], &self.declared[..], &self.undeclared[..]) {
            let message = "the model declares none of the keys of this JSON, so nothing in it is used";
            warnings.push(Diagnostic::warning(first.key_span, message));
        }
        store.warnings.extend(warnings);
    }
}

struct Reader<'a> {
    schema: &'a Schema,
}

/// An array that is being read.
struct Array<'a> {
    indices: &'a [Index],
    element: &'a Form,
    /// The first list or object at each level sets what the others must be like.
    axes: Vec<Option<Axis>>,
    /// How many levels there are, once an element has been reached.
    levels: Option<usize>,
    elements: Elements,
}

impl Reader<'_> {
    fn value(&self, value: Json, form: &Form) -> Result<Expr> {
        let span = value.span;
        Ok(match (value.kind(), form) {
            (Kind::Null, _) => Expr::new(ExprKind::Absent, span),
            (Kind::Bool(truth), _) => Expr::bool(truth, span),
            (Kind::Number, _) => number(value, if let Form::Scalar(scalar) = form { *scalar } else { Scalar::Float })?,
            (Kind::String, Form::Scalar(Scalar::String | Scalar::Inferred)) => Expr::string(&value.string()?, span),
            (Kind::String, _) => Expr::identifier(value.string()?.as_str(), span),
            (Kind::List, Form::Set(member)) => self.set(value, *member)?,
            (Kind::List, Form::Array(indices, element)) => self.array(value, indices, element)?,
            (Kind::List, Form::Tuple(forms)) => {
                let forms = forms.iter().chain(std::iter::repeat(&Form::INFERRED));
                let fields = value.elements()?.into_iter().zip(forms).map(|(field, form)| self.value(field, form));
                Expr::new(ExprKind::Tuple(fields.collect::<Result<_>>()?), span)
            }
            (Kind::List, _) => Expr::array(self.values(value, Scalar::Inferred)?, span),
            (Kind::Object, Form::Record(forms)) => self.record(&value.entries()?, forms, span)?,
            (Kind::Object, _) => self.object(value, form)?,
        })
    }

    fn values(&self, list: Json, scalar: Scalar) -> Result<Vec<Expr>> {
        list.elements()?.into_iter().map(|value| self.value(value, &Form::Scalar(scalar))).collect()
    }

    fn record(&self, entries: &[Entry], forms: &[(Name, Form)], span: Span) -> Result<Expr> {
        let fields = entries.iter().map(|Entry { key, value, .. }| {
            let declared = forms.iter().find(|(name, _)| *name == key.as_str());
            Ok((Name::new(key), self.value(*value, declared.map_or(&Form::INFERRED, |(_, form)| form))?))
        });
        Ok(Expr::new(ExprKind::Record(fields.collect::<Result<_>>()?), span))
    }

    /// A set, an array by its labels, or a member of an enum: by name, by position, or made by a constructor.
    fn object(&self, object: Json, form: &Form) -> Result<Expr> {
        let (mut entries, span) = (object.entries()?, object.span);
        tiny_sort::stable::sort_by(&mut entries, |left, right| left.key.cmp(&right.key));
        let member = |entry: &Entry| self.value(entry.value, &Form::Scalar(Scalar::Unclear));
        let keys: Vec<&str> = entries.iter().map(|entry| entry.key.as_str()).collect();
        match (&keys[..], form) {
            (["set"], _) if entries[0].value.kind() == Kind::List => self.set(entries[0].value, form.leaf()),
            (_, Form::Array(indices, element)) => self.array(object, indices, element),
            (["c", "e"], _) if entries[0].value.kind() == Kind::String => {
                Ok(Expr::call(entries[0].value.string()?.as_str(), vec![member(&entries[1])?], span))
            }
            (["e", "i"], _) => Ok(Expr::call("to_enum", vec![member(&entries[0])?, member(&entries[1])?], span)),
            (["e"], _) => member(&entries[0]),
            _ => self.record(&entries, &[], span),
        }
    }

    /// A pair among the members is a range. As in MiniZinc, one float in a set makes floats of all its numbers.
    fn set(&self, list: Json, scalar: Scalar) -> Result<Expr> {
        if list.text.len() > LONGEST_SET_OF_NODES
            && scalar == Scalar::Int
            && let Some(set) = integer_set(list).filter(|set| !set.is_empty())
        {
            return Ok(Expr::new(ExprKind::Constants(Rc::new(Constants::Members(Rc::new(set)))), list.span));
        }
        let (mut ranges, mut members) = (Vec::new(), Vec::new());
        let has_floats = matches!(scalar, Scalar::Float | Scalar::Inferred)
            && list.is_written_as_float()
            && !list.text.contains('"');
        let value = |member: Json| match member.kind() {
            Kind::Number if has_floats => Ok(Expr::new(ExprKind::Float(member.float()?), member.span)),
            _ => self.value(member, &Form::Scalar(scalar)),
        };
        list.for_each_element(|member| {
            match ends(member)? {
                (low, Some(high)) => ranges.push(range(value(low)?, value(high)?)),
                (single, None) => members.push(value(single)?),
            }
            Ok(())
        })?;
        Ok(union(ranges, members, list.span))
    }

    /// Nested lists take on the declared index sets, and the keys of an object say where its values go.
    fn array(&self, value: Json, indices: &[Index], element: &Form) -> Result<Expr> {
        let axes = indices.iter().map(|_| None).collect();
        let mut array = Array { indices, element, axes, levels: None, elements: Elements::default() };
        self.row(value, 0, &mut array)?;
        let mut axes: Vec<Axis> = array.axes.into_iter().flatten().collect();
        if array.levels.is_none() {
            axes.resize_with(indices.len(), || Axis::in_order(0));
        }
        shaped(array.elements.into_array(value.span), &axes, indices, value.span)
    }

    fn row(&self, row: Json, level: usize, array: &mut Array) -> Result<()> {
        let axis = if row.kind() == Kind::Object {
            let entries = row.entries()?;
            let labels = entries.iter().map(|entry| (entry.key.as_str().into(), entry.key_span)).collect();
            let (axis, order) = sorted(&array.indices[level], labels, self.schema, row.span)?;
            order.into_iter().try_for_each(|entry| self.part(entries[entry].value, level + 1, array))?;
            axis
        } else {
            let mut size = 0;
            row.for_each_element(|part| {
                size += 1;
                self.part(part, level + 1, array)
            })?;
            Axis::in_order(size)
        };
        match (&array.axes[level], &axis.labelled) {
            (Some(first), _) if first.size != axis.size => Err(row.error("the rows of this array differ in length")),
            (Some(Axis { labelled: Some((first, _)), .. }), Some((own, _))) if first != own => {
                Err(row.error("the rows of this array differ in their keys"))
            }
            (Some(_), None) => Ok(()),
            _ => {
                array.axes[level] = Some(axis);
                Ok(())
            }
        }
    }

    /// A row or an element. An array of several dimensions may also be given as one list.
    fn part(&self, part: Json, level: usize, array: &mut Array) -> Result<()> {
        if array.levels.is_none() && (level == array.indices.len() || !self.is_row(part, level, array)?) {
            array.levels = Some(level);
        }
        if array.levels != Some(level) {
            return self.row(part, level, array);
        }
        array.elements.push(self.value(part, array.element)?);
        Ok(())
    }

    fn is_row(&self, part: Json, level: usize, array: &Array) -> Result<bool> {
        if part.kind() != Kind::Object {
            return Ok(part.kind() == Kind::List);
        }
        let members = self.schema.members(array.indices[level].scalar);
        let is_label =
            |Entry { key, .. }: &Entry| members.map_or(whole(key).is_some(), |it| it.position(key).is_some());
        let is_plain =
            matches!(array.element, Form::Scalar(Scalar::Bool | Scalar::Int | Scalar::Float | Scalar::String));
        Ok(is_plain || part.entries()?.iter().all(is_label))
    }

    /// A list of new names and of constructors with their arguments.
    fn enum_cases(&self, value: Json) -> Result<Expr> {
        let list = match value.entries().as_deref() {
            Ok([only]) if only.key == "set" => only.value,
            _ => value,
        };
        if list.kind() != Kind::List {
            return Err(value.error("an enum is given as a list of names"));
        }
        let (cases, span) = (self.values(list, Scalar::Unclear)?, value.span);
        let is_name = |case: &Expr| matches!(case.kind, ExprKind::Identifier(_));
        let runs = cases.chunk_by(|left, right| is_name(left) && is_name(right));
        let names = |run: &[Expr]| Expr::new(ExprKind::Set(run.into()), span);
        let parts: Vec<Expr> = runs.map(|run| if is_name(&run[0]) { names(run) } else { run[0].clone() }).collect();
        Ok(if parts.is_empty() { names(&[]) } else { joined(BinaryOp::Concat, &parts, span) })
    }
}

/// Many programs have only one kind of number, and write `1200.0` for an integer.
fn number(value: Json, scalar: Scalar) -> Result<Expr> {
    let may_be_float = matches!(scalar, Scalar::Float | Scalar::Inferred);
    match value.integer().or_else(|| whole(value.text).filter(|_| !may_be_float)) {
        Some(integer) => Ok(Expr::int(integer, value.span)),
        None if scalar != Scalar::Float && !value.is_written_as_float() => {
            Err(value.error("this integer does not fit in 64 bits"))
        }
        None if scalar == Scalar::Int => {
            value.float()?;
            Err(value.error(format!("expected an integer of 64 bits, found `{}`", value.text)))
        }
        None => Ok(Expr::new(ExprKind::Float(value.float()?), value.span)),
    }
}

/// A member of a set, or both ends of a range in it.
fn ends(member: Json) -> Result<(Json, Option<Json>)> {
    if member.kind() != Kind::List {
        return Ok((member, None));
    }
    match member.elements()?[..] {
        [low, high] => Ok((low, Some(high))),
        [single] => Ok((single, None)),
        _ => Err(member.error("a range in a set is written `[low, high]`")),
    }
}

fn integer_set(list: Json) -> Option<IntSet> {
    let mut ranges = Vec::new();
    let integer = |end: Json| whole(end.text).ok_or_else(|| end.error("expected an integer"));
    let outcome = list.for_each_element(|member| {
        let (low, high) = ends(member)?;
        ranges.push((integer(low)?, integer(high.unwrap_or(low))?));
        Ok(())
    });
    outcome.ok().map(|()| IntSet::from_ranges(ranges).shrunk())
}
