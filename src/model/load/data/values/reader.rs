//! Writes one value of a Rust program's as an expression of the type that the model declares.

use std::ops::RangeInclusive;
use std::rc::Rc;

use crate::diagnostics::{Diagnostic, Result, Span, check_stack, did_you_mean};
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};
use crate::model::load::data::form::{Form, Scalar};
use crate::model::load::data::schema::Schema;
use crate::model::load::sets::{joined, range, union};
use crate::syntax::ast::{BinaryOp, Constants, Expr, ExprKind, Name, UnaryOp};
use crate::value::{EnumMember, Set, Value};

pub struct Reader<'a> {
    pub schema: &'a Schema,
    pub span: Span,
}

impl<'a> Reader<'a> {
    pub fn new(schema: &'a Schema, span: Span) -> Reader<'a> {
        Reader { schema, span }
    }

    pub fn value(&self, value: &Value, form: &Form) -> Result<Expr> {
        check_stack(self.span)?;
        let node = |kind| Ok(Expr::new(kind, self.span));
        match (value, form) {
            (Value::Absent, _) => node(ExprKind::Absent),
            (Value::Array(array), Form::Array(_, element)) => self.indexed_array(array, element),
            (Value::Array(array), Form::Scalar(Scalar::Inferred)) => self.indexed_array(array, &Form::INFERRED),
            (_, Form::Array(indices, element)) => self.array(value, indices, element),
            (Value::Set(set), Form::Set(_) | Form::Scalar(Scalar::Inferred)) => self.set(set, form.leaf()),
            (Value::List(members) | Value::Tuple(members), Form::Set(scalar)) => self.listed_set(members, *scalar),
            (Value::List(fields) | Value::Tuple(fields), Form::Tuple(forms)) => self.tuple(fields.iter(), forms),
            (Value::Record(fields), Form::Tuple(forms)) => self.tuple(fields.iter().map(|field| &field.1), forms),
            (Value::Record(_) | Value::Map(_), Form::Record(forms)) => self.record(value, forms),
            (Value::List(elements), Form::Scalar(Scalar::Inferred)) => {
                Ok(Expr::array(self.each(elements, form)?, self.span))
            }
            (Value::Tuple(fields), Form::Scalar(Scalar::Inferred)) => self.tuple(fields.iter(), &[]),
            (Value::Record(_) | Value::Map(_), Form::Scalar(Scalar::Inferred)) => self.record(value, &[]),
            (_, Form::Scalar(scalar)) => self.scalar(value, *scalar),
            _ => Err(self.mismatch(value, form)),
        }
    }

    /// New names, and constructors with their sets.
    pub fn enum_cases(&self, value: &Value) -> Result<Expr> {
        let (Value::List(cases) | Value::Tuple(cases)) = value else {
            return Err(self
                .error(format!("expected a list of names in their order, found {}", described(value)))
                .with_optional_help(map_help(value)));
        };
        let name = |case: &Value| match case.as_str() {
            Some(name) => Ok(Expr::identifier(self.name(name)?, self.span)),
            None => Err(self.error(format!("expected a name for a member, found {}", described(case)))),
        };
        let is_constructor = |case: &Value| matches!(case, Value::Member(EnumMember::Constructed(..)));
        let part = |run: &[Value]| match run {
            [Value::Member(EnumMember::Constructed(constructor, set))] => {
                // A string names the enum whose members the constructor takes.
                let set = match set.as_str().map(Name::new).filter(|&name| self.schema.is_enum(name)) {
                    Some(enumeration) => Expr::identifier(enumeration, self.span),
                    None => self.value(set, &Form::Set(Scalar::Unclear))?,
                };
                Ok(Expr::call(self.name(constructor)?, vec![set], self.span))
            }
            _ => Ok(Expr::new(ExprKind::Set(run.iter().map(name).collect::<Result<_>>()?), self.span)),
        };
        let runs = cases.chunk_by(|left, right| !is_constructor(left) && !is_constructor(right));
        let parts: Vec<Expr> = runs.map(part).collect::<Result<_>>()?;
        if parts.is_empty() { part(&[]) } else { Ok(joined(BinaryOp::Concat, &parts, self.span)) }
    }

    fn each(&self, values: &[Value], form: &Form) -> Result<Vec<Expr>> {
        values.iter().map(|value| self.value(value, form)).collect()
    }

    fn scalar(&self, value: &Value, scalar: Scalar) -> Result<Expr> {
        use Scalar::{Bool, Enum, Float, Inferred, Int, String, Unclear};
        let span = self.span;
        Ok(match (value, scalar) {
            (&Value::Bool(truth), Bool | Int | Float | Unclear | Inferred) => Expr::bool(truth, span),
            (Value::Int(_), Enum(_)) if self.has_names(scalar) => return Err(self.number_for_name(value, scalar)),
            (&Value::Int(number), Int | Float | Enum(_) | Unclear | Inferred) => self.integer(number),
            (Value::Float(number), _) if number.is_nan() => return Err(self.error("NaN is not a value".to_owned())),
            (&Value::Float(number), Int | Unclear) if let Some(number) = whole(number) => self.integer(number),
            (&Value::Float(number), Float | Unclear | Inferred) => Expr::new(ExprKind::Float(number), span),
            (Value::String(text), String | Inferred) => Expr::string(text, span),
            (Value::String(name), Enum(_) | Unclear)
            | (Value::Member(EnumMember::Named(name)), Enum(_) | Unclear | Inferred) => {
                Expr::identifier(self.constant(name, scalar)?, span)
            }
            (Value::Member(EnumMember::Constructed(name, argument)), Enum(_) | Unclear | Inferred) => {
                Expr::call(self.name(name)?, vec![self.value(argument, &Form::Scalar(Unclear))?], span)
            }
            (Value::Member(EnumMember::Anonymous(name, position)), Enum(_) | Unclear | Inferred) => {
                Expr::call("to_enum", vec![Expr::identifier(self.name(name)?, span), Expr::int(*position, span)], span)
            }
            (Value::Annotation(name, arguments), Unclear | Inferred) => match &arguments[..] {
                [] => Expr::identifier(self.constant(name, scalar)?, span),
                _ => Expr::call(self.name(name)?, self.each(arguments, &Form::INFERRED)?, span),
            },
            _ => return Err(self.mismatch(value, &Form::Scalar(scalar))),
        })
    }

    fn has_names(&self, scalar: Scalar) -> bool {
        matches!(scalar, Scalar::Enum(_)) && self.schema.members(scalar).is_some_and(|it| !it.names.is_empty())
    }

    /// The caller's own numbers for the members need not count from 1.
    fn number_for_name(&self, value: &Value, scalar: Scalar) -> Diagnostic {
        self.mismatch(value, &Form::Scalar(scalar)).with_help("give each member by its name")
    }

    fn integer(&self, number: i64) -> Expr {
        let infinity = Expr::new(ExprKind::Infinity, self.span);
        match number {
            INFINITY => infinity,
            NEG_INFINITY => Expr::unary(UnaryOp::Minus, infinity, self.span),
            _ => Expr::int(number, self.span),
        }
    }

    /// A member of an enum or an annotation. A string must never come to mean one of the model's parameters.
    fn constant(&self, text: &str, scalar: Scalar) -> Result<Name> {
        let name = self.name(text)?;
        match (scalar, self.schema.members(scalar)) {
            (_, Some(members)) if members.position(text).is_some_and(|at| members.names[at] == name) => Ok(name),
            (Scalar::Enum(enumeration), Some(members)) => Err(self
                .error(format!("`{name}` is not a member of `{enumeration}`"))
                .with_optional_help(did_you_mean(text, &members.names))),
            (Scalar::Enum(enumeration), None) => Err(self.error(format!("`{enumeration}` is given no members"))),
            _ if self.schema.is_declared(name) => Err(self.error(format!("`{name}` is not a member of an enum"))),
            _ => Ok(name),
        }
    }

    /// Only a name that can be printed in quotes, and that reads back as itself.
    fn name(&self, text: &str) -> Result<Name> {
        if matches!(text, "" | "_") || text.ends_with("⁻¹") || text.contains(|it: char| it == '\'' || it.is_control())
        {
            let help = "a name is not empty or `_`, and has no `'` and no control character in it";
            return Err(self.error(format!("{text:?} cannot be a name")).with_help(help));
        }
        Ok(Name::new(text))
    }

    pub fn set(&self, set: &Set, scalar: Scalar) -> Result<Expr> {
        let float_range = |it: &RangeInclusive<f64>| {
            let end = |end: f64| self.scalar(&Value::Float(end), Scalar::Float);
            Ok(range(end(*it.start())?, end(*it.end())?))
        };
        match set {
            Set::Ints(ranges)
                if self.has_names(scalar)
                    && let Some(range) = ranges.iter().find(|it| !it.is_empty()) =>
            {
                Err(self.number_for_name(&Value::Int(*range.start()), scalar))
            }
            Set::Ints(ranges) => Ok(self.integer_set(ranges.iter().filter(|it| !it.is_empty()).map(bounds))),
            Set::Floats(ranges) => Ok(union(ranges.iter().map(float_range).collect::<Result<_>>()?, vec![], self.span)),
            Set::Members(members) => self.listed_set(members, scalar),
        }
    }

    fn listed_set(&self, members: &[Value], scalar: Scalar) -> Result<Expr> {
        match members.iter().map(Value::as_int).collect::<Option<Vec<i64>>>().filter(|_| scalar == Scalar::Int) {
            Some(numbers) => Ok(self.integer_set(numbers.into_iter().map(|number| (number, number)))),
            None => Ok(union(Vec::new(), self.each(members, &Form::Scalar(scalar))?, self.span)),
        }
    }

    fn integer_set(&self, ranges: impl Iterator<Item = (i64, i64)>) -> Expr {
        let set = IntSet::from_ranges(ranges).shrunk();
        if set.ranges().len() > 1 && set.is_finite() {
            return Expr::new(ExprKind::Constants(Rc::new(Constants::Members(Rc::new(set)))), self.span);
        }
        let ranges = set.ranges().iter().map(|&(low, high)| range(self.integer(low), self.integer(high)));
        union(ranges.collect(), Vec::new(), self.span)
    }

    fn tuple<'v>(&self, fields: impl ExactSizeIterator<Item = &'v Value>, forms: &[Form]) -> Result<Expr> {
        if fields.len() == 0 {
            return Err(self.error("a tuple needs at least one field".to_owned()));
        }
        let forms = forms.iter().chain(std::iter::repeat(&Form::INFERRED));
        let fields = fields.zip(forms).map(|(field, form)| self.value(field, form));
        Ok(Expr::new(ExprKind::Tuple(fields.collect::<Result<_>>()?), self.span))
    }

    fn record(&self, record: &Value, forms: &[(Name, Form)]) -> Result<Expr> {
        let field = |name: Option<&str>, value| {
            let name = self.name(name.ok_or_else(|| self.error("the keys of a record must be names".to_owned()))?)?;
            let declared = forms.iter().find(|declared| declared.0 == name);
            Ok((name, self.value(value, declared.map_or(&Form::INFERRED, |declared| &declared.1))?))
        };
        let fields: Result<_> = match record {
            Value::Record(fields) if !fields.is_empty() => fields.iter().map(|it| field(Some(&it.0), &it.1)).collect(),
            Value::Map(fields) if !fields.is_empty() => fields.iter().map(|it| field(it.0.as_str(), &it.1)).collect(),
            _ => Err(self.error("a record needs at least one field".to_owned())),
        };
        Ok(Expr::new(ExprKind::Record(fields?), self.span))
    }

    fn mismatch(&self, value: &Value, form: &Form) -> Diagnostic {
        let expected = match form {
            Form::Scalar(Scalar::Bool) => "a Boolean",
            Form::Scalar(Scalar::Int) => "an integer",
            Form::Scalar(Scalar::Float) => "a float",
            Form::Scalar(Scalar::String) => "a string",
            Form::Scalar(Scalar::Enum(name)) => &format!("a member of `{name}`"),
            Form::Scalar(Scalar::Unclear | Scalar::Inferred) => "a single value",
            Form::Set(_) => "a set",
            Form::Array(..) => "an array",
            Form::Tuple(_) => "a tuple",
            Form::Record(_) => "a record",
        };
        let help = map_help(value).filter(|_| matches!(form, Form::Set(_)));
        self.error(format!("expected {expected}, found {}", described(value))).with_optional_help(help)
    }

    pub fn error(&self, message: String) -> Diagnostic {
        Diagnostic::error(self.span, message)
    }
}

fn bounds(range: &RangeInclusive<i64>) -> (i64, i64) {
    (*range.start(), *range.end())
}

/// Many programs keep integers as floats. Beyond 2^53 a float may be a rounded one, so that is refused.
fn whole(number: f64) -> Option<i64> {
    let is_exact = number.fract() == 0.0 && number.abs() <= (1u64 << f64::MANTISSA_DIGITS) as f64;
    (is_exact || number.is_infinite()).then_some(number as i64)
}

pub fn described(value: &Value) -> String {
    match value {
        Value::Absent => "no value".to_owned(),
        Value::Bool(truth) => format!("`{truth}`"),
        Value::Int(number) => format!("`{number}`"),
        Value::Float(number) => format!("`{number:?}`"),
        Value::String(text) => format!("the string {text:?}"),
        Value::Member(_) => "a member of an enum".to_owned(),
        Value::Set(_) => "a set".to_owned(),
        Value::Array(_) => "an array".to_owned(),
        Value::Tuple(_) => "a tuple".to_owned(),
        Value::Record(_) => "a record".to_owned(),
        Value::Annotation(..) => "an annotation".to_owned(),
        Value::List(_) => "a list".to_owned(),
        Value::Map(_) => "a map from labels to values".to_owned(),
    }
}

fn map_help(value: &Value) -> Option<String> {
    matches!(value, Value::Map(_)).then(|| "either may be meant, so give the labels or the values as a list".to_owned())
}
